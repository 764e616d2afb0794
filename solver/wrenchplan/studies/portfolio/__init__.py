"""Which jobs to take on, and when, so that the means are used best (the ELWAPOL model)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.answer import Answer, named_rows, tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import DUST
from wrenchplan.studies.portfolio.choosing import best_choice
from wrenchplan.studies.portfolio.inputs import Book, book_of

MOST_SHORTAGES = 20


@dataclass(frozen=True, kw_only=True, eq=False)
class Portfolio(Answer):
    book: Book
    counts: Values  # of each start
    fixed: Values  # by resource and period
    chosen: Values


def _shortages(book: Book, counts: Values, lacking: Values, lead: str) -> PlanError:
    problems = []
    for resource, period in np.argwhere(lacking > DUST)[:MOST_SHORTAGES].tolist():
        line, users = book.resources[resource], book.job[counts * book.use[:, resource, period] > 0]
        message = (
            f"{lead} {line['Resource']} is {number(lacking[resource, period])} short in period {period + 1}, "
            f"for {listed([book.jobs[job]['Job'] for job in np.unique(users)])}"
        )
        problems.append(line.problem("By period", "least-not-met", message))
    return PlanError(problems)


def answer(plan: Plan, effort: Effort) -> Portfolio:
    problems: list[Problem] = []
    book = book_of(plan, problems)
    fixed = np.tensordot(dated := book.least[book.job] * book.is_fixed * 1.0, book.use, 1)
    if (fixed > book.available + DUST).any():
        raise _shortages(book, dated, fixed - book.available, "with the fixed dates alone,")
    counts, lacking, bound, is_proven = best_choice(book, effort)
    if lacking.any():
        lead = (
            "the least numbers cannot be met" if is_proven else "no way to meet the least numbers was found in the time"
        )
        raise _shortages(book, counts, lacking, f"{lead}; at best")
    used = np.tensordot(counts, book.use, 1)
    idle, done = np.maximum(0, book.available - used), np.bincount(book.job, counts, len(book.jobs))
    weight, idle_cost = book.weight @ counts, book.idle_costs @ idle.sum(axis=1)
    value, names, resources = (
        weight - idle_cost,
        [one["Job"] for one in book.jobs],
        [one["Resource"] for one in book.resources],
    )
    taken = sorted(np.flatnonzero(counts).tolist(), key=lambda start: book.period[start])
    starts = [
        (
            names[job],
            int(counts[n]),
            int(book.period[n]) + 1,
            int(book.period[n]) + book.lengths[job],
            tidy(book.weight[n] * counts[n]),
            "fixed" if dated[n] else "",
        )
        for n in taken
        for job in [int(book.job[n])]
    ]
    left_out, periods = [names[n] for n in np.flatnonzero(done == 0)], [str(n + 1) for n in range(used.shape[1])]
    shares = used.sum(axis=1) / np.maximum(DUST, book.available.sum(axis=1))
    return Portfolio(
        headline=f"Value {number(value)}: "
        + ("the best possible" if is_proven else f"at most {number(bound - value)} short of the best"),
        sentences=[
            f"{counted(int(done.sum()), 'job')} taken, of weight {number(weight)}. Idling costs {number(idle_cost)}.",
            *_remarks(resources, shares, left_out),
        ],
        tables=[
            ResultTable("Jobs", ("Job", "Number", "First period", "Last period", "Weight", "Date"), starts),
            ResultTable("Use", ("Resource", *periods), named_rows(resources, used)),
            ResultTable("Idle", ("Resource", *periods), named_rows(resources, idle)),
        ],
        data={
            "status": "optimal" if is_proven else "feasible",
            "value": tidy(value),
            "bound": tidy(value if is_proven else bound),
            "starts": [[name, first, count] for name, count, first, *_ in starts],
            "idle": {name: list(map(tidy, line)) for name, line in zip(resources, idle.tolist(), strict=True)},
        },
        warnings=problems,
        book=book,
        counts=counts,
        fixed=fixed,
        chosen=used - fixed,
    )


def _remarks(resources: list[str], shares: Values, left_out: list[str]) -> Iterator[str]:
    if left_out:
        yield f"Left out: {listed(left_out)}."
    if shares.max() > shares.min():
        most, least = resources[int(shares.argmax())], resources[int(shares.argmin())]
        yield f"The use runs from {shares.min():.0%} for {least} to {shares.max():.0%} for {most}."
