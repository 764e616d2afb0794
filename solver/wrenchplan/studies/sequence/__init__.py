"""One crew's sequence of jobs, from opinions or from changeover times."""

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
from wrenchplan.studies.job_facts import Facts, job_facts, with_facts
from wrenchplan.studies.sequence.agreement import Order, agreement, best_orders
from wrenchplan.studies.sequence.ranking import EPSILON, contradictions, ranking
from wrenchplan.studies.sequence.tables import DEPOT, changeovers, opinions

MOST_CIRCLES = 60


@dataclass(frozen=True, kw_only=True, eq=False)
class Sequencing(Answer):
    jobs: Sequence[str]
    values: Values  # the consensus, or the changeover hours
    has_times: bool
    facts: Facts
    depot: int | None = None
    best: Sequence[Order] = ()
    ranked: Sequence[Order] = ()
    circles: Sequence[Order] = ()
    scores_by_sheet: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # the consensus has no name

    def kept(self, order: Order) -> str:
        return _kept(self.values, order)

    def table_for(self, order: Order) -> ResultTable:
        return self.tables[0] if self.has_times else _order_table(self.jobs, self.values, order, self.facts)

    def names(self, order: Order) -> list[str]:
        """The depot is no job."""
        return [self.jobs[job] for job in order if job != self.depot]

    def changeover(self, before: str, after: str) -> float:
        hours = self.values[self.jobs.index(before), self.jobs.index(after)]
        return tidy(hours) if self.has_times and np.isfinite(hours) else 0


def answer(plan: Plan, effort: Effort, table: str | None = None) -> Sequencing:
    kind, matrices, warnings = chosen_matrices(plan, table, "Changeovers", "Preferences")
    facts = job_facts(plan, matrices[0].rows)
    if kind == "Changeovers":
        return _by_times(matrices[0], facts, effort, warnings)
    return _by_opinions(matrices, facts, effort, warnings)


def _kept(scores: Values, order: Order) -> str:
    is_preferred = scores[np.ix_(order, order)] > 0.5 + EPSILON
    kept, every = int(np.triu(is_preferred, 1).sum()), counted(int(is_preferred.sum()), "preference")
    return f"all {every}" if kept == is_preferred.sum() > 1 else f"{number(kept)} of {every}"


def _timed_jobs(jobs: Sequence[str], facts: Facts) -> str:
    timed = [job for job in jobs if job in facts and (facts[job].fixed_start or facts[job].is_started)]
    have = "has" if len(timed) == 1 else "have"
    return f"{listed(timed)} {have} begun or {have} a fixed start, which the sequence does not move." if timed else ""


def _by_opinions(matrices: Sequence[Matrix], facts: Facts, effort: Effort, warnings: list[Problem]) -> Sequencing:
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
        return ResultTable(title, ("Points", "Sequence"), rows)

    at_least = "at least " if len(circles) == MOST_CIRCLES else ""
    equals = f"{'' if best.are_all else 'At least '}{counted(len(best.orders), 'sequence')} are equally good."
    is_said = bool((scores > 0.5 + EPSILON).any())
    sentences = [
        f"This is the consensus of {len(matrices)} tables." if len(matrices) > 1 else "",
        f"The preferences hold {at_least}{counted(len(circles), 'contradiction')}, so some must give way."
        if circles
        else "",
        f"{equals} Among equals, jobs keep the table's order." if len(best.orders) > 1 and is_said else "",
        "" if is_said else "Say for some pairs of jobs which is better done first.",
        _timed_jobs(jobs, facts),
        f"It earns {number(total)} of {counted(most, 'point')}: 1 for each pair of jobs that is the preferred way "
        f"round, ½ with no preference. The ranking method earns {number(by_ranking)}{' too' * (by_ranking == total)}."
        if circles or by_ranking != total
        else "",
    ]
    headline = f"This sequence keeps {_kept(scores, best.orders[0])}"
    headline += f": {_quality(best.is_proven)}" if circles else ""
    return Sequencing(
        headline=headline if is_said else "No preferences yet, so the jobs stay as they are listed",
        sentences=list(filter(None, sentences)),
        tables=[
            _order_table(jobs, scores, best.orders[0], facts),
            ResultTable("Ranking steps", ("Step",), [(step,) for step in ranked.steps]),
            orders("Ranked sequences", ranked.orders),
            orders("Equally good", best.orders),
            ResultTable(
                "Contradictions",
                ("Preferences that run in a circle",),
                [(" before ".join(names((*c, c[0]))),) for c in circles],
            ),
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
        facts=facts,
        best=best.orders,
        ranked=ranked.orders,
        circles=circles,
        scores_by_sheet={
            name: dict(zip(jobs, own.sum(axis=1).tolist(), strict=True))
            for name, own in (tables | {"": scores}).items()
        },
    )


def _order_table(jobs: Sequence[str], scores: Values, order: Order, facts: Facts) -> ResultTable:
    rows = [(place, jobs[job], tidy(scores[job].sum())) for place, job in enumerate(order, 1)]
    return with_facts(ResultTable("List", ("Place", "Job", "Points"), rows), facts)


def _quality(is_proven: bool) -> str:
    return "the best possible" if is_proven else "the best found in the time allowed"


def _by_times(matrix: Matrix, facts: Facts, effort: Effort, warnings: list[Problem]) -> Sequencing:
    from wrenchplan.studies.sequence.route import shortest_route

    jobs, hours = matrix.rows, changeovers(matrix)
    depot = next((n for n, job in enumerate(jobs) if folded(job) == folded(DEPOT)), None)
    route, listed_order = shortest_route(hours, depot, effort), sorted(range(len(jobs)), key=lambda job: job != depot)

    def legs(order: Sequence[int]) -> list[tuple[int, int]]:
        return list(pairwise([*order, *order[: depot is not None and len(order) > 1]]))

    order = route.order or []
    total, as_listed = (float(sum(hours[leg] for leg in legs(one))) for one in (order, listed_order))
    if order and len(jobs) > 2 and len(np.unique(hours[~np.eye(len(jobs), dtype=bool)])) == 1:
        headline = "All changeovers are alike, so the jobs stay as they are listed"
        sentences = ["Type the hours that it takes to go from each job to each other one."]
    elif order:
        headline = f"{number(total)} h of changeovers: {_quality(route.is_proven)}"
        saving = f"That is {number(as_listed - total)} h less than the {number(as_listed)} h of the jobs as listed."
        priorities = [facts[jobs[job]].priority for job in order if jobs[job] in facts]
        sentences = [
            "The jobs are best as they are listed." if order == listed_order and route.is_proven else "",
            saving if np.isfinite(as_listed) and as_listed > total + EPSILON else "",
            f"No sequence takes less than {number(route.least_hours)} h." if not route.is_proven else "",
            "Only changeovers count here, so some urgent jobs come after less urgent ones."
            if priorities != sorted(priorities)
            else "",
            _timed_jobs(jobs, facts),
        ]
    else:
        headline = "No sequence takes in every job" if route.is_proven else "No sequence was found in the time allowed"
        sentences = ["A blank cell means that the column's job may not follow the row's."]
        sentences += _dead_ends(jobs, hours, depot)
    rows = [(jobs[job], None) for job in order[:1]] + [(jobs[b], tidy(hours[a, b])) for a, b in legs(order)]
    numbered = [(place, *row) for place, row in enumerate(rows, 1 if depot is None else 0)]
    statuses = ("optimal", "feasible") if order else ("infeasible", "unknown")
    return Sequencing(
        headline=headline,
        sentences=list(filter(None, sentences)),
        tables=[with_facts(ResultTable("List", ("Place", "Job", "Changeover (h)"), numbered), facts)],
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
        facts=facts,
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
