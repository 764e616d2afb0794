"""One crew's order of jobs, from opinions or from changeover times."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise

import numpy as np

from wrenchplan.model.graph import knots
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.cells import folded
from wrenchplan.schema.matrix import Matrix, Values, chosen_matrices
from wrenchplan.studies.answer import Answer, tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.sequence.agreement import Order, agreement, best_orders
from wrenchplan.studies.sequence.ranking import contradictions, ranking
from wrenchplan.studies.sequence.tables import DEPOT, changeovers, opinions

MOST_CIRCLES = 60


@dataclass(frozen=True, kw_only=True, eq=False)
class Sequencing(Answer):
    jobs: Sequence[str]
    values: Values  # the consensus, or the changeover hours
    has_times: bool
    depot: int | None = None
    best: Sequence[Order] = ()
    ranked: Sequence[Order] = ()
    circles: Sequence[Order] = ()
    scores_by_sheet: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # the consensus has no name

    def agreement(self, order: Order) -> float:
        return agreement(self.values, order)

    def table_for(self, order: Order) -> ResultTable:
        return self.tables[0] if self.has_times else _order_table(self.jobs, self.values, order)

    def legs(self, order: Order) -> list[tuple[str, str, float]]:
        """Each job with the next, and the changeover hours between them. The depot is no job."""
        pairs = pairwise(job for job in order if job != self.depot)
        return [(self.jobs[a], self.jobs[b], tidy(self.values[a, b]) if self.has_times else 0) for a, b in pairs]


def answer(plan: Plan, effort: Effort, table: str | None = None) -> Sequencing:
    kind, matrices, warnings = chosen_matrices(plan, table, "Changeovers", "Preferences")
    if kind == "Changeovers":
        return _by_times(matrices[0], effort, warnings)
    return _by_opinions(matrices, effort, warnings)


def _by_opinions(matrices: Sequence[Matrix], effort: Effort, warnings: list[Problem]) -> Sequencing:
    jobs, tables = matrices[0].rows, dict(zip((one.sheet.name for one in matrices), opinions(matrices), strict=True))
    scores = np.mean(list(tables.values()), axis=0)
    ranked, circles = ranking(jobs, scores, effort), list(islice(contradictions(scores), MOST_CIRCLES))
    best = best_orders(scores, effort)
    total, by_ranking = tidy(agreement(scores, best.orders[0])), tidy(agreement(scores, ranked.orders[0]))
    if by_ranking > total:  # the search was stopped early
        best, total = best._replace(orders=ranked.orders), by_ranking
    sums, most = scores.sum(axis=1), float(np.triu(np.maximum(scores, scores.T), 1).sum())

    def names(order: Order) -> list[str]:
        return [jobs[job] for job in order]

    def orders(title: str, found: Sequence[Order]) -> ResultTable:
        rows = [(tidy(agreement(scores, order)), " → ".join(names(order))) for order in found]
        return ResultTable(title, ("Agreement", "Order"), rows)

    at_least = "at least " if len(circles) == MOST_CIRCLES else ""
    equals = f"{'' if best.are_all else 'At least '}{counted(len(best.orders), 'order')} are equally good."
    sentences = [
        f"Each pair of jobs scores 1 in its preferred order, and ½ with no preference: {number(most)} at the most.",
        f"This is the consensus of {len(matrices)} tables." if len(matrices) > 1 else "",
        equals if len(best.orders) > 1 else "",
        f"The ranking method reaches {number(by_ranking)}{' too' if by_ranking == total else ''}.",
        f"The preferences hold {at_least}{counted(len(circles), 'contradiction')}, so some must give way."
        if circles
        else "No preference contradicts the others.",
    ]
    return Sequencing(
        headline=f"Agreement {number(total)}: {_quality(best.is_proven)}",
        sentences=list(filter(None, sentences)),
        tables=[
            _order_table(jobs, scores, best.orders[0]),
            ResultTable("Ranking steps", ("Step",), [(step,) for step in ranked.steps]),
            orders("Ranking orders", ranked.orders),
            orders("Equally good", best.orders),
            ResultTable("Contradictions", ("Circle",), [(" before ".join(names((*c, c[0]))),) for c in circles]),
        ],
        data={
            "scores": {job: tidy(score) for job, score in zip(jobs, sums, strict=True)},
            "ranked": list(map(names, ranked.orders)),
            "order": names(best.orders[0]),
            "total": total,
            "status": "optimal" if best.is_proven else "feasible",
            "orders": list(map(names, best.orders)),
            "contradictions": list(map(names, circles)),
        },
        warnings=warnings,
        jobs=jobs,
        values=scores,
        has_times=False,
        best=best.orders,
        ranked=ranked.orders,
        circles=circles,
        scores_by_sheet={
            name: dict(zip(jobs, own.sum(axis=1).tolist(), strict=True))
            for name, own in (tables | {"": scores}).items()
        },
    )


def _order_table(jobs: Sequence[str], scores: Values, order: Order) -> ResultTable:
    rows = [(place, jobs[job], tidy(scores[job].sum())) for place, job in enumerate(order, 1)]
    return ResultTable("List", ("Place", "Job", "Score"), rows)


def _quality(is_proven: bool) -> str:
    return "the best possible" if is_proven else "the best found in the time allowed"


def _by_times(matrix: Matrix, effort: Effort, warnings: list[Problem]) -> Sequencing:
    from wrenchplan.studies.sequence.route import shortest_route

    jobs, hours = matrix.rows, changeovers(matrix)
    depot = next((n for n, job in enumerate(jobs) if folded(job) == folded(DEPOT)), None)
    route, listed_order = shortest_route(hours, depot, effort), sorted(range(len(jobs)), key=lambda job: job != depot)

    def legs(order: Sequence[int]) -> list[tuple[int, int]]:
        return list(pairwise([*order, *order[: depot is not None and len(order) > 1]]))

    order = route.order or []
    total, as_listed = (float(sum(hours[leg] for leg in legs(one))) for one in (order, listed_order))
    if order:
        headline = f"{number(total)} h of changeovers: {_quality(route.is_proven)}"
        sentences = [
            f"In the order of the table they take {number(as_listed)} h." if np.isfinite(as_listed) else "",
            f"No order takes less than {number(route.least_hours)} h." if not route.is_proven else "",
        ]
    else:
        headline = "No order takes in every job" if route.is_proven else "No order was found in the time allowed"
        sentences = ["A blank cell means that the column's job may not follow the row's."]
        sentences += _dead_ends(jobs, hours, depot)
    rows = [(jobs[job], None) for job in order[:1]] + [(jobs[b], tidy(hours[a, b])) for a, b in legs(order)]
    numbered = [(place, *row) for place, row in enumerate(rows, 1 if depot is None else 0)]
    statuses = ("optimal", "feasible") if order else ("infeasible", "unknown")
    return Sequencing(
        headline=headline,
        sentences=list(filter(None, sentences)),
        tables=[ResultTable("List", ("Place", "Job", "Changeover (h)"), numbered)],
        data={
            "scores": {},
            "ranked": [],
            "order": [jobs[job] for job in order],
            "total": tidy(total) if order else None,
            "status": statuses[not route.is_proven],
        },
        found=bool(order),
        warnings=warnings,
        jobs=jobs,
        values=hours,
        has_times=True,
        depot=depot,
        best=[tuple(order)] if order else [],
    )


def _dead_ends(jobs: Sequence[str], hours: Values, depot: int | None) -> list[str]:
    follows, found = np.isfinite(hours), []
    for axis, words in ((1, "No job may come after {}."), (0, "No job may come before {}.")):
        stuck = [jobs[job] for job in np.flatnonzero(~follows.any(axis=axis)).tolist()]
        if len(stuck) > (depot is None):  # one job can be the first of an open route, and one the last
            found.append(words.format(listed(stuck)))
    label = knots(len(jobs), [(a, b) for a, b in np.argwhere(follows).tolist()])
    apart = [job for job, knot in zip(jobs, label, strict=True) if depot is not None and knot != label[depot]]
    return found or ([f"No way leads from the depot to {listed(apart)} and back."] if apart else [])
