"""Which jobs to take on, and when, so that the means are used best (the ELWAPOL model)."""

from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from wrenchplan.model.clock import Clock
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem
from wrenchplan.model.records import Order
from wrenchplan.model.results import ResultTable
from wrenchplan.model.timeline import Numbers
from wrenchplan.model.words import counted, day_words, listed, number
from wrenchplan.scheduling.exact.stopping import solved
from wrenchplan.scheduling.options import usable_cores
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import PERIOD_DAYS
from wrenchplan.studies.answer import Answer, named_rows, tidy, with_titles
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import EPSILON, Program
from wrenchplan.studies.listing import Line, StudySettings
from wrenchplan.studies.portfolio.filling import filled as filled
from wrenchplan.studies.portfolio.inputs import Book, book_of
from wrenchplan.studies.workload import order_titles

MOST_SHORTAGES = 20
SECONDS_FOR_THE_WHOLE, SECONDS_FOR_A_PART, JOBS_IN_A_PART, MOST_SEARCHES = 1.5, 0.4, 12, 4


@dataclass(frozen=True, kw_only=True, eq=False)
class Portfolio(Answer):
    book: Book
    counts: Values  # of each start
    fixed: Values  # by resource and period
    chosen: Values
    titles: Mapping[str, str]  # of the jobs that are orders
    periods: list[str]  # their first days, where there are such jobs; else their numbers
    opens: Mapping[str, datetime]  # the start of the first period of each order that is taken


def _shortages(book: Book, counts: Values, lacking: Values, lead: str) -> PlanError:
    problems = []
    for resource, period in np.argwhere(lacking > EPSILON)[:MOST_SHORTAGES].tolist():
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
    if (fixed > book.available + EPSILON).any():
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
    names, resources = [one["Job"] for one in book.jobs], [one["Resource"] for one in book.resources]
    value = weight - idle_cost
    taken = sorted(np.flatnonzero(counts).tolist(), key=lambda start: book.period[start])
    starts = []
    for n in taken:
        job, period, date = int(book.job[n]), int(book.period[n]), "fixed" if dated[n] else ""
        worth = tidy(book.weight[n] * counts[n])
        starts.append((names[job], int(counts[n]), period + 1, period + book.lengths[job], worth, date))
    titles, orders = order_titles(plan, names), {order.id: order for order in plan.orders}
    periods, opens = [str(n + 1) for n in range(used.shape[1])], dict[str, datetime]()
    if titles:
        start, days = Clock(plan.settings).moment(0), StudySettings(plan, [])[PERIOD_DAYS]
        firsts = [start + timedelta(days * n) for n in range(len(periods))]
        periods = [day_words(first).partition(" ")[2] for first in firsts]
        opens = {name: firsts[first - 1] for name, _, first, *_ in reversed(starts) if name in titles}
    left_out = [(names[n], _why_out(book.jobs[n], orders.get(names[n]))) for n in np.flatnonzero(done == 0)]
    last = max((row[3] for row in starts), default=len(periods))
    shares = used[:, :last].sum(axis=1) / np.maximum(EPSILON, book.available[:, :last].sum(axis=1))
    quality = "the best possible" if is_proven else f"at most {number(bound - value)} short of the best"
    idling = f", less {number(idle_cost)} for idle capacity" if idle_cost else ""
    count = counted(int(done.sum()), "job")
    headings = ("Job", "Number", "First period", "Last period", "Weight (points)", "Date")
    jobs = ResultTable("Jobs", headings, starts)
    if titles:
        rows = [
            (name, first, periods[first - 1], end, orders[name].priority if name in titles else None, n, worth)
            for name, n, first, end, worth, _ in starts
        ]
        jobs = ResultTable(
            "Jobs", ("Job", "Period", "From", "Last period", "Priority", "Number", "Weight (points)"), rows
        )
    return Portfolio(
        headline=f"{count} taken on, within {counted(last, 'period')}" if starts else "No job is taken on",
        sentences=[
            *_remarks(
                np.bincount(book.period, counts).astype(float), resources, shares, [name for name, _ in left_out]
            ),
            f"By their weights the jobs are worth {number(weight)} points{idling}: {quality}.",
            *(["Only the hours are weighed: stops and links between orders are for the schedule."] if titles else []),
        ],
        tables=[
            with_titles(jobs, 0, titles),
            ResultTable("Use", ("Resource", *periods), named_rows(resources, used)),
            ResultTable("Idle", ("Resource", *periods), named_rows(resources, idle)),
            with_titles(ResultTable("Left out", ("Job", "Why"), left_out), 0, titles),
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
        titles=titles,
        periods=periods,
        opens=opens,
    )


def _why_out(line: Line, order: Order | None) -> str:
    if line["Most"]:
        return "no room beside jobs that are worth more, or worth nothing itself"
    return f"waiting for {order.waiting_for}" if order and order.waits_indefinitely else "its Most is 0"


def _remarks(starting: Values, resources: list[str], shares: Values, left_out: list[str]) -> Iterator[str]:
    if parts := [f"{number(starting[n])} in period {n + 1}" for n in np.flatnonzero(starting)]:
        yield f"To start: {listed(parts)}."
    if left_out:
        yield f"Left out: {listed(left_out)}."
    if shares.max() > shares.min():
        most, least = resources[int(shares.argmax())], resources[int(shares.argmin())]
        yield f"In that time {most} is busiest, at {shares.max():.0%}, and {least} least busy, at {shares.min():.0%}."


class Choice(NamedTuple):
    counts: Values
    lacking: Values  # by resource and period, where the least numbers cannot be met
    bound: float
    is_proven: bool


class _Model:
    """Some starts are open, and the others have the counts that are `kept`."""

    def __init__(self, book: Book, kept: Values, open_: Numbers, may_lack: bool) -> None:
        self.program = program = Program()
        done, use = np.bincount(book.job, kept, len(book.jobs)), book.use.reshape(len(kept), -1)
        self.counts = program.variables((book.most - done)[book.job[open_]], is_whole=True)
        self.jobs = program.rows(book.most - done, book.least - done)
        self.cells = program.rows(book.available.ravel() - kept @ use)
        self.lacking = program.variables(np.full(len(self.cells), np.inf if may_lack else 0))
        start, cell = np.nonzero(use[open_])
        program.add(self.jobs[book.job[open_]], self.counts)
        program.add(self.cells[cell], self.counts[start], use[open_[start], cell])
        program.add(self.cells, self.lacking, -1)


def best_choice(book: Book, effort: Effort) -> Choice:
    """How many of each job start in each period: a linear bound, a short exact search, and then annealing."""
    counts, is_proven = _least_lacking(book, effort)
    if (lacking := _lacking(book, counts)).any():
        return Choice(counts, lacking, np.inf, is_proven)
    gains = book.weight + book.use.sum(axis=2) @ book.idle_costs  # what a job uses no longer stands idle
    model = _Model(book, 0 * counts, np.arange(len(counts)), False)
    costs = model.program.costs((model.counts, -gains))
    relaxed = model.program.solved(costs, effort)
    bound, found = -relaxed.total, model.program.whole(costs, min(SECONDS_FOR_THE_WHOLE, effort.seconds_left), effort)
    if found and not _lacking(book, found.values[model.counts]).any():
        bound, counts = min(bound, -found.bound), max(counts, found.values[model.counts], key=gains.dot)
    if bound - gains @ counts > EPSILON * max(1, abs(bound)) and not effort.is_over():
        from wrenchplan.studies.portfolio.annealing import annealed

        prices = -relaxed.prices[model.cells]
        margins = gains - book.use.reshape(len(gains), -1) @ prices + relaxed.prices[model.jobs][book.job]
        with ThreadPoolExecutor() as pool:
            seeds = range(min(usable_cores(), MOST_SEARCHES))
            searches = [pool.submit(annealed, book, gains, counts, prices, margins, seed, effort) for seed in seeds]
            results = solved(lambda: [one.result() for one in searches], effort.is_cancelled, effort.cancel.set)
        valid = [one for one in results if not _lacking(book, one).any()]
        counts = max([counts, *valid], key=gains.dot)
    all_idle = float(book.idle_costs @ book.available.sum(axis=1))
    return Choice(counts, lacking, bound - all_idle, bound - gains @ counts <= EPSILON * max(1, abs(bound)))


def _lacking(book: Book, counts: Values) -> Values:
    over = np.tensordot(counts, book.use, 1) - book.available
    return np.where(over > EPSILON * np.maximum(1, book.available), over, 0)


def _least_lacking(book: Book, effort: Effort) -> tuple[Values, bool]:
    """Only the least numbers, placed so that as little as possible is lacking; and whether none can lack nothing."""
    book, counts, rng = book._replace(most=book.least), np.zeros(len(book.job)), np.random.default_rng(0)
    counts[np.searchsorted(book.job, np.arange(len(book.jobs)))] = book.least
    needed = jobs = np.flatnonzero(book.least)
    while _lacking(book, counts).any():
        is_open = np.isin(book.job, jobs)
        model = _Model(book, counts * ~is_open, np.flatnonzero(is_open), True)
        seconds = SECONDS_FOR_THE_WHOLE if jobs is needed else SECONDS_FOR_A_PART
        found = model.program.whole(model.program.costs((model.lacking, 1)), seconds, effort)
        if found and found.total <= _lacking(book, counts).sum() + EPSILON:
            counts[is_open] = found.values[model.counts]
        if (is_proven := bool(found and jobs is needed and found.bound > EPSILON)) or effort.is_over():
            return counts, is_proven
        jobs = rng.choice(needed, JOBS_IN_A_PART)
    return counts, False
