"""Crews to jobs: as many jobs covered as can be, the most urgent of them first, and then the best total."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from wrenchplan.model.graph import components
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.matrix import Values, chosen_matrices
from wrenchplan.studies.answer import Answer, tidy
from wrenchplan.studies.assign.heuristics import Walk, cheapest_pair_first, fewest_options_first
from wrenchplan.studies.assign.table import Mask, Pair, Table, table_of
from wrenchplan.studies.catalogue import ASSIGN
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.job_facts import JobFacts, urgency_levels, with_facts

MOST_LISTED = 1000
MOST_PAIRS_LISTED = 100_000  # in all, which lowers the cap for large tables
NO_CREW = "No crew can do it"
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
    from wrenchplan.studies.assign.matching import cheapest, equally_cheap, urgent_first, within_shortest_longest

    kind, matrices, warnings = chosen_matrices(plan, table, "Costs", "Qualifications")
    given = table_of(plan, matrices[0], kind == "Costs", objective == "profit", warnings)
    is_longest = objective == "longest" and given.has_costs
    costs = np.where(given.allowed, given.values * (-1 if objective == "profit" else 1), np.inf)
    levels = np.array(urgency_levels(given.jobs, given.facts), float)
    short_enough = within_shortest_longest(costs, levels) if is_longest else costs
    best = cheapest(urgent_first(short_enough, levels))
    counting = urgent_first(_flat(short_enough) if is_longest else costs, levels)
    optima, more_optima = _capped(equally_cheap(counting, best), effort)
    listing, more = _capped(equally_cheap(_flat(costs), best), effort) if show == "complete" else (optima, more_optima)
    listing.sort(
        key=lambda pairs: (pairs != best, sum(levels[job] for _, job in pairs), sum(costs[pair] for pair in pairs))
    )
    walk = Walk(best, [])
    if method == "fewest-options":
        walk = fewest_options_first(given, costs)
    elif method == "cheapest-pair":
        walk = cheapest_pair_first(given, costs, is_longest, effort)
    stuck, worth = blocked(given.allowed, best), _worth(given, walk.pairs, is_longest)
    count = f"{'At least ' if more else ''}{counted(len(listing), 'way')}"
    best_worth = _worth(given, best, is_longest)
    verdict = "are equally good" if show == "optimal" else "give as many jobs a crew"
    sentences = [f"At best, {best_worth}."] if worth != best_worth else []
    if stuck.jobs and levels.any():
        sentences += (
            _by_priority(given, best) if method == "best" else ["This rule of thumb takes no heed of priority."]
        )
    sentences += reasons(given, stuck)
    if len(listing) > 1 and method == "best":
        sentences.append(f"{count} to pair them {verdict}.")
    cover = {
        "crews": [given.crews[crew] for crew in stuck.crews],
        "jobs": [given.jobs[job] for job in sorted(set(range(len(given.jobs))).difference(stuck.jobs))],
    }
    waiting = [given.jobs[job] for job in stuck.jobs]
    by = {"best": "the best possible"}.get(method) or ASSIGN.options[2].choices[method].lower()
    return Assigning(
        headline=f"{worth}: {by}",
        sentences=sentences,
        tables=[
            _pairs_table(given, walk.pairs),
            *([ResultTable("Steps", ("Step",), [(step,) for step in walk.steps])] if method != "best" else []),
            _list_table(given, listing, "Equally good" if show == "optimal" else "Every way"),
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
    )


def _flat(costs: Values) -> Values:
    return np.where(np.isfinite(costs), 0, np.inf)


def _total(table: Table, pairs: Sequence[Pair]) -> float:
    return tidy(sum(table.values[pair] for pair in pairs))


def _longest(table: Table, pairs: Sequence[Pair]) -> float:
    return tidy(max((table.values[pair] for pair in pairs), default=0))


def _worth(table: Table, pairs: Sequence[Pair], is_longest: bool) -> str:
    covered = f"{number(len(pairs))} of {counted(len(table.jobs), 'job')} get{'s' * (len(pairs) == 1)} a crew"
    longest = f", the longest takes {number(_longest(table, pairs))} {table.unit or 'h'}" if is_longest else ""
    total = f"{number(_total(table, pairs))} {table.unit or 'in hours or money'}{' in all' * bool(table.unit)}"
    return f"{covered}{longest}, {total}" if table.has_costs else covered


def _by_priority(table: Table, pairs: Sequence[Pair]) -> list[str]:
    """Says why urgent work waits all the same, where less urgent work has a crew."""
    priority, covered = [table.facts.get(job, JobFacts()).priority for job in table.jobs], {job for _, job in pairs}
    last, allowed = max((priority[job] for job in covered), default=0), table.allowed
    passed = [own for job, own in enumerate(priority) if job not in covered and own < last and allowed[:, job].any()]
    sentence = "Each crew takes one job: by priority first, then work that has begun, then by due date."
    if not passed:
        return [sentence]
    count = passed.count(min(passed))
    return [
        sentence,
        f"{counted(count, 'job')} of priority {min(passed)} must still wait: "
        f"every crew that can do {'it' if count == 1 else 'them'} has work that is as urgent.",
    ]


def why_waiting(table: Table, pairs: Sequence[Pair]) -> dict[int, str]:
    """For each job that has no crew."""
    job_of, allowed, found = dict(pairs), table.allowed, {}
    for job in sorted(set(range(len(table.jobs))).difference(job_of.values())):
        able = np.flatnonzero(allowed[:, job]).tolist()
        busy = [f"{table.crews[crew]} has {table.jobs[job_of[crew]]}" for crew in able if crew in job_of]
        is_by_rule = not np.isnan(table.values[:, job]).all()
        found[job] = listed(busy, 3) if busy else "Your forced and forbidden pairs" if is_by_rule else NO_CREW
    return found


def _pairs_table(table: Table, pairs: Sequence[Pair]) -> ResultTable:
    crew_of, why = {job: crew for crew, job in pairs}, why_waiting(table, pairs)
    jobs = range(len(table.jobs))
    columns: dict[str, Sequence[Cell]] = {
        "Job": table.jobs,
        "Crew": [table.crews[crew_of[job]] if job in crew_of else None for job in jobs],
    }
    if table.has_costs:
        heading = f"Takes ({table.unit})" if table.unit else "Hours or money"
        columns[heading] = [tidy(table.values[crew_of[job], job]) if job in crew_of else None for job in jobs]
    if why:
        columns["Why it waits"] = [why.get(job) for job in jobs]
    return with_facts(ResultTable("Pairs", tuple(columns), list(zip(*columns.values(), strict=True))), table.facts)


def _list_table(table: Table, assignments: Sequence[Sequence[Pair]], title: str) -> ResultTable:
    rows: list[tuple[Cell, ...]] = []
    for n, pairs in enumerate(assignments, 1):
        total = [_total(table, pairs)] if table.has_costs else []
        rows.append((n, *total, ", ".join(f"{crew}: {job}" for crew, job in _names(table, pairs))))
    total_heading = [f"In all ({table.unit or 'hours or money'})"] if table.has_costs else []
    return ResultTable(title, ("No.", *total_heading, "Who does what"), rows)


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
    return [*sentences, f"One more job gets a crew if {_any_of(spare)} becomes able to do {_any_of(waiting)}."]


def _any_of(names: list[str]) -> str:
    return f"any of {listed(names)}" if len(names) > 2 else " or ".join(names)
