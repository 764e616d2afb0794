"""Schedules a plan with other head counts, and keeps what each gave."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import Goal
from wrenchplan.model.schedule import Schedule
from wrenchplan.scheduling.engine import schedule_unnamed
from wrenchplan.scheduling.options import MOST_THREADS, Options, usable_cores
from wrenchplan.scheduling.warm_up import warm_up
from wrenchplan.studies.crew_size.inputs import Trade
from wrenchplan.studies.crew_size.staffing import with_head_counts
from wrenchplan.studies.effort import Effort

Counts = tuple[int, ...]  # one for each trade
MOST_SECONDS, LEAST_SECONDS = 2.0, 0.15  # of one search; with less, the priority rule alone is the fairer measure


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
        own = self.known[counts]
        self.known[counts] = next(self._from_fewer(counts, own), own)
        return self.known[counts]

    def does_it_all(self, counts: Counts) -> bool:
        """A finish means nothing where work is left out that other head counts can do."""
        return self[counts].plan is not None and not (self.is_by_finish and self[counts].left > self.least_left)

    @property
    def least_left(self) -> int:
        return (
            min(trial.left for trial in (self[self.now], self[self.most]) if trial.plan) if self[self.now].left else 0
        )

    def hours(self, counts: Counts) -> float:
        return self[counts].makespan_hours if self.is_by_finish else self[counts].labour_hours

    def try_harder(self, counts: Counts) -> None:
        """For a result on which the whole answer hangs."""
        if not self[counts].is_proven:
            self.known[counts] = min(self[counts], self._tried(counts, MOST_SECONDS), key=lambda trial: trial.score)

    def _tried(self, counts: Counts, seconds: float | None = None) -> Trial:
        plan = with_head_counts(self._plan, self.named(counts))
        options = Options(
            goal=plan.goal,
            time_limit=seconds or (0.0 if self._effort.is_over() else self.seconds),
            threads=min(MOST_THREADS, usable_cores()),
        )
        try:
            result = schedule_unnamed(plan, options, cancel=self._effort.cancel)
        except PlanError:  # such as a fixed name that has gone
            return Trial(None)
        if not result.found:
            return Trial(None)
        score = (
            *(-hours for hours in result.labour_hours_by_rank.values()),
            result.makespan_hours if self.is_by_finish else 0.0,
        )
        return Trial(
            result.plan, result.left, result.makespan_hours, result.labour_hours, result.status == "optimal", score
        )

    def _from_fewer(self, counts: Counts, own: Trial) -> Iterator[Trial]:
        """A search can be unlucky, but what fewer people can do, more nearly always can."""
        fewer = (trial for other, trial in self.known.items() if all(map(int.__le__, other, counts)))
        for trial in sorted((one for one in fewer if one.score < own.score), key=lambda one: one.score):
            if trial.plan and own.plan:
                backlog = Backlog(replace(own.plan, schedule=trial.plan.schedule))
                if not violations(backlog, backlog.spans(trial.plan.schedule)):
                    yield trial._replace(plan=backlog.plan, is_proven=False)
