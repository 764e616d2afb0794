"""Schedules a plan with other head counts: for each trade's curve, the fewest people for a date, and one more."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wrenchplan.checks.names import bars_further_work
from wrenchplan.checks.plan_check import all_problems
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog, finish_of
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, errors_among
from wrenchplan.model.records import Goal
from wrenchplan.model.schedule import Schedule
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import listed
from wrenchplan.scheduling.assignment import with_people_named
from wrenchplan.scheduling.engine import schedule_with
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.warm_up import warm_up
from wrenchplan.studies.answer import tidy
from wrenchplan.studies.crew_size.inputs import Trade, shift_calendars, with_head_counts
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.scheduled import badly_named, is_bound_by_names

Counts = tuple[int, ...]  # one for each trade
MOST_SECONDS, LEAST_SECONDS = 2.0, 0.15  # of one search; with less, the priority rule alone is the fairer measure
WORKABLE_TAKES = 3  # times as long
MOST_POINTS = 9  # on one curve


class Trial(NamedTuple):
    plan: Plan | None  # None where there is no valid schedule
    left: int = 0
    makespan_hours: float = 0
    labour_hours: float = 0
    is_proven: bool = False
    score: tuple[float, ...] = (float("inf"),)  # the less the better


class Trials:
    def __init__(self, plan: Plan, trades: Sequence[Trade], effort: Effort) -> None:
        self._plan, self.trades, self._effort = replace(plan, schedule=Schedule(), assignments=()), trades, effort
        self.now, self.seconds = tuple(trade.now for trade in trades), 0.0
        self.most, self.is_by_finish = tuple(trade.most for trade in trades), plan.goal is Goal.SHORTEST
        self.known: dict[Counts, Trial] = {}
        self.as_open = self._as_open(plan)

    def _as_open(self, plan: Plan) -> Trial | None:
        """The plan's own schedule, where it keeps the rules and, for a finish, has all the work."""
        backlog = Backlog(plan)
        spans = backlog.spans(plan.schedule)
        done = [task for task in backlog.tasks.values() if task.to_do and task.key in spans]
        left = sum(task.to_do for task in backlog.tasks.values()) - len(done)
        if not done or (self.is_by_finish and left):
            return None
        if errors_among(problems := all_problems(backlog)) or any(map(bars_further_work, problems)):
            return None
        finish = finish_of({task.key: spans[task.key] for task in done}) / HOUR
        labour = sum(task.labour_minutes for task in done) / HOUR
        return Trial(plan, left, finish, labour, False, self._score(left, finish, labour))

    def _score(self, left: int, makespan_hours: float, labour_hours: float) -> tuple[float, ...]:
        """By the figure that the curves show."""
        return (-round(labour_hours, 4), left, makespan_hours) if self.is_by_finish else (-round(labour_hours, 4),)

    def share_out(self, runs: int) -> None:
        """Every run gets the same time, so that their results compare."""
        warm_up(lambda: not self._effort.is_cancelled())
        self._effort.restart()
        left = self._effort.seconds_left
        self._tried(self.now)
        each = self._effort.seconds_left / runs - (left - self._effort.seconds_left)
        self.seconds = min(MOST_SECONDS, each) if each >= LEAST_SECONDS else 0.0

    def with_one(self, trade: int, count: int, others: Counts | None = None) -> Counts:
        counts = others or self.now
        return (*counts[:trade], count, *counts[trade + 1 :])

    def named(self, counts: Counts) -> Mapping[str, int]:
        return {trade.name: count for trade, count in zip(self.trades, counts, strict=True)}

    def __getitem__(self, counts: Counts) -> Trial:
        if counts not in self.known:
            self.known[counts] = self._tried(counts)
            if counts == self.now and self.as_open and self.as_open.score < self.known[counts].score:
                self.known[counts] = self.as_open
        own = self.known[counts]
        self.known[counts] = next(self._from_fewer(counts, own), own)
        return self.known[counts]

    def does_it_all(self, counts: Counts) -> bool:
        """A finish means nothing where work is left out that other head counts can do."""
        return self[counts].plan is not None and not (self.is_by_finish and self[counts].left > self.least_left)

    @property
    def least_left(self) -> int:
        now = self[self.now]
        return min(trial.left for trial in (now, self[self.most]) if trial.plan) if now.left else 0

    def hours(self, counts: Counts) -> float:
        return self[counts].makespan_hours if self.is_by_finish else self[counts].labour_hours

    def try_harder(self, counts: Counts) -> None:
        """For a result on which the whole answer hangs."""
        if not self[counts].is_proven:
            self.known[counts] = min(self[counts], self._tried(counts, MOST_SECONDS), key=lambda trial: trial.score)

    def try_as_workable(self, counts: Counts) -> None:
        """Priority settles soonest, but the plan's own goal, given longer, may find more hours."""
        if self.seconds and not self._effort.is_over():
            again = self._tried(counts, WORKABLE_TAKES * self.seconds, Goal.WORKABLE)
            self.known[counts] = min(self[counts], again, key=lambda trial: trial.score)

    def _tried(self, counts: Counts, seconds: float | None = None, goal: Goal | None = None) -> Trial:
        goal = goal or (Goal.SHORTEST if self.is_by_finish else Goal.PRIORITY)
        plan = with_head_counts(self._plan, self.named(counts))
        seconds = seconds or (0.0 if self._effort.is_over() else self.seconds)
        options = Options(goal=goal, time_limit=seconds, names_people=is_bound_by_names(plan))
        try:
            result = schedule_with(plan, options, False, None, self._effort.cancel)
        except PlanError:  # such as a fixed name that has gone
            return Trial(None)
        if not result.found:
            return Trial(None)
        score = self._score(result.left, result.makespan_hours, result.labour_hours)
        is_proven = result.status == "optimal"
        return Trial(result.plan, result.left, result.makespan_hours, result.labour_hours, is_proven, score)

    def _from_fewer(self, counts: Counts, own: Trial) -> Iterator[Trial]:
        """A search can be unlucky, but what fewer people can do, more nearly always can."""
        fewer = (trial for other, trial in self.known.items() if all(map(int.__le__, other, counts)))
        for trial in sorted((one for one in fewer if one.score < own.score), key=lambda one: one.score):
            if trial.plan and own.plan:
                backlog = Backlog(replace(own.plan, schedule=trial.plan.schedule, assignments=trial.plan.assignments))
                is_named = not (is_bound_by_names(own.plan) and badly_named(backlog.plan))
                if is_named and not violations(backlog, backlog.spans(trial.plan.schedule)):
                    yield trial._replace(plan=backlog.plan, is_proven=False)


class Point(NamedTuple):
    name: str
    plan: Plan
    people: int
    hours: float  # to the finish, or of labour

    def scenario(self) -> Plan:
        return with_people_named(self.plan)[0] if self.plan.people and not self.plan.assignments else self.plan


class Hire(NamedTuple):
    """One more person on each of a trade's shifts."""

    trade: str
    hours_gained: float
    shifts: int
    cost: float | None
    cost_an_hour: float | None


def head_counts_to_try(trade: Trade) -> list[int]:
    """Those nearest to the present one first, in case the time runs out."""
    spread = np.linspace(trade.fewest, trade.most, MOST_POINTS).round().astype(int).tolist()
    return sorted({*spread, trade.now, trade.now + 1}, key=lambda count: abs(count - trade.now - 0.6))


def point_of(trials: Trials, counts: Counts, people: int = 0) -> Point | None:
    """None where they were not tried, or cannot do the work."""
    if counts not in trials.known or not (trials.does_it_all(counts) and (plan := trials[counts].plan)):
        return None
    changed = [f"{n} {trade.name}" for trade, n in zip(trials.trades, counts, strict=True) if n != trade.now]
    return Point(listed(changed) or "The present people", plan, people, trials.hours(counts))


def fewest_for(trials: Trials, hours: float, effort: Effort) -> Counts | None:
    """From the most of every trade, the dearest trades give up people first, until none can."""

    def meets(counts: Counts) -> bool:
        return trials.does_it_all(counts) and trials.hours(counts) <= hours

    most = trials.most
    near = [one for one in list(trials.known) if all(map(int.__le__, one, most)) and meets(one)]
    if not (near or meets(most)):
        trials.try_harder(most)
        if not meets(most):
            return None
    rates = [trade.rate or 1 for trade in trials.trades]
    best = min(near, key=lambda one: sum(n * rate for n, rate in zip(one, rates, strict=True)), default=most)
    turns = sorted(range(len(most)), key=lambda n: -(trials.trades[n].rate or 0))
    while turns and not effort.is_over():
        n = turns.pop(0)
        step = max(1, (best[n] - trials.trades[n].floor) // 4)
        for count in dict.fromkeys((best[n] - step, best[n] - 1)):
            if count >= trials.trades[n].floor and meets(fewer := trials.with_one(n, count, best)):
                best, turns = fewer, [*turns, n]
                break
    return best


def hires(trials: Trials) -> Iterator[Hire]:
    for n, trade in enumerate(trials.trades if trials.does_it_all(trials.now) else ()):
        if more := point_of(trials, trials.with_one(n, trade.now + 1)):
            gain = tidy((more.hours - trials.hours(trials.now)) * (-1 if trials.is_by_finish else 1))
            shifts = _shifts_worked(more, trade.name)
            cost = None if trade.rate is None else tidy(trade.rate * shifts)
            yield Hire(trade.name, gain, shifts, cost, tidy(cost / gain, 2) if cost is not None and gain > 0 else None)


def _shifts_worked(point: Point, trade: str) -> int:
    """A night shift counts for the day on which it begins."""
    backlog, shifts = Backlog(point.plan), 0
    timeline = Timeline(backlog, backlog.clock.end or round(point.hours * HOUR))
    for calendar in shift_calendars(point.plan, trade):
        stretches = timeline.calendar(calendar).stretches()
        shifts += len(backlog.clock.midnights((a, b if b - a >= DAY else a + 1) for a, b in stretches))
    return shifts
