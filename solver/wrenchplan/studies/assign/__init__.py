"""Crews to jobs: as many jobs covered as can be, and then the best total."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from wrenchplan.model.graph import components
from wrenchplan.model.plan import Plan
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.matrix import Values, chosen_matrices
from wrenchplan.studies.answer import Answer, tidy
from wrenchplan.studies.assign.heuristics import Walk, cheapest_pair_first, fewest_options_first
from wrenchplan.studies.assign.table import Mask, Pair, Table, table_of
from wrenchplan.studies.catalogue import ASSIGN
from wrenchplan.studies.effort import Effort

MOST_LISTED = 1000
MOST_PAIRS_LISTED = 100_000  # in all, which lowers the cap for large tables
MOST_TOLD = 5  # groups of blocked jobs


class Blocked(NamedTuple):
    """Whichever crew does what, these jobs have only these crews, which are too few."""

    jobs: list[int]
    crews: list[int]
    spare_crews: list[int]  # each can be idle while no fewer jobs are covered


@dataclass(frozen=True, kw_only=True, eq=False)
class Assigning(Answer):
    table: Table
    assignments: Sequence[Sequence[Pair]]  # to step through; the first is the result
    blocked: Blocked

    def names(self, pairs: Sequence[Pair]) -> list[list[str]]:
        return _names(self.table, pairs)

    def table_for(self, pairs: Sequence[Pair]) -> ResultTable:
        return _pairs_table(self.table, pairs)


def _names(table: Table, pairs: Sequence[Pair]) -> list[list[str]]:
    return [[table.crews[crew], table.jobs[job]] for crew, job in sorted(pairs)]


def _capped(found: Iterator[list[Pair]], effort: Effort) -> tuple[list[list[Pair]], bool]:
    """And whether there may be more."""
    assignments = [next(found)]
    cap = min(MOST_LISTED, MOST_PAIRS_LISTED // max(1, len(assignments[0])))
    for pairs in islice(found, cap):
        if len(assignments) == cap or effort.is_over():
            return assignments, True
        assignments.append(pairs)
    return assignments, False


def answer(
    plan: Plan,
    effort: Effort,
    table: str | None = None,
    objective: str = "cost",
    method: str = "best",
    show: str = "optimal",
) -> Assigning:
    from wrenchplan.studies.assign.matching import cheapest, equally_cheap, within_shortest_longest

    kind, matrices, warnings = chosen_matrices(plan, table, "Costs", "Qualifications")
    given = table_of(plan, matrices[0], kind == "Costs", objective == "profit", warnings)
    is_longest = objective == "longest" and given.has_costs
    costs = np.where(given.allowed, given.values * (-1 if objective == "profit" else 1), np.inf)
    short_enough = within_shortest_longest(costs) if is_longest else costs
    best = cheapest(short_enough)
    optima, more_optima = _capped(equally_cheap(_flat(short_enough) if is_longest else costs, best), effort)
    listing, more = _capped(equally_cheap(_flat(costs), best), effort) if show == "complete" else (optima, more_optima)
    listing = sorted(listing, key=lambda pairs: (pairs != best, sum(costs[pair] for pair in pairs)))
    walk = Walk(best, [])
    if method == "fewest-options":
        walk = fewest_options_first(given, costs)
    elif method == "cheapest-pair":
        walk = cheapest_pair_first(given, costs, is_longest, effort)
    stuck, worth = blocked(given.allowed, best), _worth(given, walk.pairs, is_longest)
    count = f"{'At least ' if more else ''}{counted(len(listing), 'assignment')}"
    best_worth = _worth(given, best, is_longest)
    verdict = "are the best possible" if show == "optimal" else "cover as many jobs as can be"
    sentences = [f"The best possible is {best_worth}."] if worth != best_worth else []
    if len(listing) > 1:
        sentences.append(f"{count} {verdict}.")
    cover = {
        "crews": [given.crews[crew] for crew in stuck.crews],
        "jobs": [given.jobs[job] for job in sorted(set(range(len(given.jobs))).difference(stuck.jobs))],
    }
    waiting = [given.jobs[job] for job in stuck.jobs]
    by = {"best": "the best possible"}.get(method) or ASSIGN.options[2].choices[method].lower()
    return Assigning(
        headline=f"{worth}: {by}",
        sentences=[*sentences, *reasons(given, stuck)],
        tables=[
            _pairs_table(given, walk.pairs),
            *([ResultTable("Steps", ("Step",), [(step,) for step in walk.steps])] if method != "best" else []),
            _cover_table(cover if stuck.jobs else {}),
            _list_table(given, listing, "Equally good" if show == "optimal" else "All complete"),
        ],
        data={
            "pairs": _names(given, walk.pairs),
            "total": _total(given, walk.pairs),
            "longest": _longest(given, walk.pairs),
            "optima": len(optima),
            "more_optima": more_optima,
            "blocked": {"jobs": waiting, "crews": cover["crews"]},
            "cover": cover,
            "would_help": {"crews": [given.crews[crew] for crew in stuck.spare_crews if waiting], "jobs": waiting},
            "steps": walk.steps,
            "assignments": [{"pairs": _names(given, pairs), "total": _total(given, pairs)} for pairs in listing],
        },
        warnings=warnings,
        table=given,
        assignments=listing if method == "best" else [walk.pairs],
        blocked=stuck,
    )


def _flat(costs: Values) -> Values:
    return np.where(np.isfinite(costs), 0, np.inf)


def _total(table: Table, pairs: Sequence[Pair]) -> float:
    return tidy(sum(table.values[pair] for pair in pairs))


def _longest(table: Table, pairs: Sequence[Pair]) -> float:
    return tidy(max((table.values[pair] for pair in pairs), default=0))


def _worth(table: Table, pairs: Sequence[Pair], is_longest: bool) -> str:
    covered = f"{number(len(pairs))} of {counted(len(table.jobs), 'job')} covered"
    longest = f", longest {number(_longest(table, pairs))}" if is_longest else ""
    return f"{covered}{longest}, total {number(_total(table, pairs))}" if table.has_costs else covered


def _pairs_table(table: Table, pairs: Sequence[Pair]) -> ResultTable:
    width = 3 if table.has_costs else 2
    cells = {job: (table.crews[crew], tidy(table.values[crew, job])) for crew, job in pairs}
    rows = [(name, *cells.get(job, (None, None))) for job, name in enumerate(table.jobs)]
    return ResultTable("Pairs", ("Job", "Crew", "Hours or cost")[:width], [row[:width] for row in rows])


def _cover_table(cover: Mapping[str, Sequence[str]]) -> ResultTable:
    heading = "Every possible pair has one of these, so no more jobs than this can be covered"
    return ResultTable("Smallest cover", (heading,), [(name,) for names in cover.values() for name in names])


def _list_table(table: Table, assignments: Sequence[Sequence[Pair]], title: str) -> ResultTable:
    rows = []
    for n, pairs in enumerate(assignments, 1):
        crew_of = {job: table.crews[crew] for crew, job in pairs}
        total = [_total(table, pairs)] if table.has_costs else []
        rows.append((n, *total, *map(crew_of.get, range(len(table.jobs)))))
    return ResultTable(title, ("No.", *(["Total"] if table.has_costs else []), *table.jobs), rows)


def blocked(allowed: Mask, pairs: Sequence[Pair]) -> Blocked:
    """Why jobs stay uncovered, by the theorems of Hall and König. `pairs` must cover as many jobs as can be."""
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
