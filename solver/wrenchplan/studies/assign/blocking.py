"""Why jobs stay uncovered, by the theorems of Hall and König."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wrenchplan.model.graph import components
from wrenchplan.model.words import counted, listed, number
from wrenchplan.studies.assign.table import Mask, Pair, Table

MOST_TOLD = 5  # groups of blocked jobs


class Blocked(NamedTuple):
    """Whichever crew does what, these jobs have only these crews, which are too few."""

    jobs: list[int]
    crews: list[int]
    spare_crews: list[int]  # each can be idle while no fewer jobs are covered


def blocked(allowed: Mask, pairs: Sequence[Pair]) -> Blocked:
    """`pairs` must cover as many jobs as can be."""
    jobs, crews = _crowded(allowed, pairs)
    return Blocked(jobs, crews, _crowded(allowed.T, [(job, crew) for crew, job in pairs])[0])


def _crowded(allowed: Mask, pairs: Sequence[Pair]) -> tuple[list[int], list[int]]:
    """The columns that a chain of swaps could leave without a row, and their rows."""
    # On the dense table: for 900 crews and 1,000 jobs this takes 1 ms, and networkx 870 ms.
    column_of, columns = dict(pairs), np.ones(allowed.shape[1], np.bool_)
    columns[list(column_of.values())] = False
    rows, fresh = np.zeros(len(allowed), np.bool_), np.flatnonzero(columns).tolist()
    while fresh:
        reached = np.flatnonzero(allowed[:, fresh].any(axis=1) & ~rows)
        fresh = [column_of[row] for row in reached.tolist()]
        rows[reached], columns[fresh] = True, True
    return np.flatnonzero(columns).tolist(), np.flatnonzero(rows).tolist()


def reasons(table: Table, found: Blocked) -> list[str]:
    if not found.jobs:
        return []
    allowed = table.allowed
    among = allowed[np.ix_(found.crews, found.jobs)]
    rivals = (pair for row in among for pair in pairwise(np.flatnonzero(row).tolist()))  # for the same crew
    group = np.array(components(len(found.jobs), set(rivals)))
    is_by_choice = (allowed != ~np.isnan(table.values))[:, found.jobs].any()
    own = " under your forced and forbidden pairs" if is_by_choice else ""
    lone = [table.jobs[job] for job in found.jobs if not allowed[:, job].any()]
    sentences = [f"No crew can do {listed(lone)}{own}."] if lone else []
    for jobs in (np.array(found.jobs)[group == n] for n in range(group.max() + 1)):
        crews = np.flatnonzero(allowed[:, jobs].any(axis=1))
        if len(crews) and len(sentences) < MOST_TOLD:
            sentences.append(
                f"{number(len(jobs))} jobs ({listed([table.jobs[job] for job in jobs], 8)}) have only "
                f"{counted(len(crews), 'crew')} ({listed([table.crews[crew] for crew in crews.tolist()], 8)}){own}, "
                f"so {number(len(jobs) - len(crews))} of them must wait."
            )
    spare, waiting = [table.crews[crew] for crew in found.spare_crews], [table.jobs[job] for job in found.jobs]
    if not spare:
        return [*sentences, "Every crew has a job, so no new qualification helps: it takes another crew."]
    return [*sentences, f"One more job is covered if {_any_of(spare)} becomes able to do {_any_of(waiting)}."]


def _any_of(names: list[str]) -> str:
    return f"any of {listed(names)}" if len(names) > 2 else " or ".join(names)
