"""Crews to jobs: as many jobs covered as can be, and then the best total."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, number
from wrenchplan.schema.matrix import Values, chosen_matrices
from wrenchplan.studies.answer import Answer, tidy
from wrenchplan.studies.assign.blocking import Blocked, blocked, reasons
from wrenchplan.studies.assign.heuristics import Walk, cheapest_pair_first, fewest_options_first
from wrenchplan.studies.assign.table import Pair, Table, table_of
from wrenchplan.studies.catalogue import ASSIGN
from wrenchplan.studies.effort import Effort

MOST_LISTED = 1000
MOST_PAIRS_LISTED = 100_000  # in all, which lowers the cap for large tables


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
    sentences = [
        f"The best possible is {_worth(given, best, is_longest)}." if worth != _worth(given, best, is_longest) else "",
        f"{count} {'are the best possible' if show == 'optimal' else 'cover as many jobs as can be'}."
        if len(listing) > 1
        else "",
        *reasons(given, stuck),
    ]
    cover = {
        "crews": [given.crews[crew] for crew in stuck.crews],
        "jobs": [given.jobs[job] for job in sorted(set(range(len(given.jobs))).difference(stuck.jobs))],
    }
    waiting = [given.jobs[job] for job in stuck.jobs]
    by = {"best": "the best possible"}.get(method) or ASSIGN.options[2].choices[method].lower()
    return Assigning(
        headline=f"{worth}: {by}",
        sentences=list(filter(None, sentences)),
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
    crew_of, width = {job: crew for crew, job in pairs}, 2 + table.has_costs
    rows = [
        (name, table.crews[crew_of[job]], tidy(table.values[crew_of[job], job]))
        if job in crew_of
        else (name, None, None)
        for job, name in enumerate(table.jobs)
    ]
    return ResultTable("Pairs", ("Job", "Crew", "Hours or cost")[:width], [row[:width] for row in rows])


def _cover_table(cover: Mapping[str, Sequence[str]]) -> ResultTable:
    heading = "Every possible pair has one of these, so no more jobs than this can be covered"
    return ResultTable("Smallest cover", (heading,), [(name,) for names in cover.values() for name in names])


def _list_table(table: Table, assignments: Sequence[Sequence[Pair]], title: str) -> ResultTable:
    rows = []
    for n, pairs in enumerate(assignments, 1):
        crew_of = {job: table.crews[crew] for crew, job in pairs}
        rows.append(
            (n, *([_total(table, pairs)] if table.has_costs else []), *map(crew_of.get, range(len(table.jobs))))
        )
    return ResultTable(title, ("No.", *(["Total"] if table.has_costs else []), *table.jobs), rows)
