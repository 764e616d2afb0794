"""A race: many trainings get a short search, and the best get more with new seeds.

The plan without training runs in every round, with the same effort and seeds. Short searches of a large week differ by
more than one person's hours. So later rounds all go on from the best schedule without training.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog, Rank
from wrenchplan.model.figures import Figures, figures_of
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, refusal
from wrenchplan.model.progress import Stopped
from wrenchplan.model.records import Goal
from wrenchplan.model.schedule import Schedule
from wrenchplan.scheduling.assignment import with_people_named
from wrenchplan.scheduling.continuing import continued
from wrenchplan.scheduling.engine import schedule
from wrenchplan.scheduling.objectives.prices import RANK_FACTOR
from wrenchplan.scheduling.warm_up import warm_up
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.scheduled import badly_named
from wrenchplan.studies.training.candidates import Training, likeliest_first


class Round(NamedTuple):
    share: float  # of the time that is left
    trainings: int  # the first round of its kind takes more, where there is time
    seeds: int = 1
    goes_on: bool = False


FINALISTS, FINAL_SEEDS, BASE_RUNS = 3, 3, 4
FOR_A_SHUTDOWN = (Round(0.3, 14), Round(0.25, 6), Round(0.95, FINALISTS, FINAL_SEEDS))
FOR_A_WEEK = (
    Round(0.2, 5),
    Round(0.2, 1, FINAL_SEEDS),
    Round(0.55, 14, goes_on=True),
    Round(0.95, FINALISTS, FINAL_SEEDS, goes_on=True),
)
SECONDS_AN_OPERATION, LEAST_SECONDS = 0.004, 0.05  # the most that a search is given; with less, there is none


class Trial(NamedTuple):
    score: tuple[float, ...]  # the less the better
    plan: Plan
    figures: Figures
    is_proven: bool = False
    round: Round | None = None


def _score(trial: Trial) -> tuple[float, ...]:
    return trial.score


class Race:
    def __init__(self, backlog: Backlog, effort: Effort) -> None:
        self._plan, self._effort, self._ranks = backlog.plan, effort, sorted(set(backlog.ranks.values()))
        self._most_seconds = max(2 * LEAST_SECONDS, SECONDS_AN_OPERATION * len(backlog.tasks))
        self._worth: dict[Rank, float] = {rank: RANK_FACTOR**n for n, rank in enumerate(reversed(self._ranks))}
        self.trials: dict[Training, list[Trial]] = {}
        self._sifted: set[int] = set()
        self.has_searched, self._seed, self._base = False, 0, self._plan
        warm_up(lambda: not effort.is_cancelled())
        effort.restart()
        began = time.perf_counter()
        if not (first := self._run(self._plan, 0)):
            if effort.is_cancelled():
                raise Stopped
            raise refusal("no-schedule", "the present people have no valid schedule; F9 says why", Place("Operations"))
        self._overhead = time.perf_counter() - began
        self._untrained = [first, *self._if_valid(self._plan)]
        self._derived: list[Trial] = []  # from the trainings' schedules

    @property
    def baseline(self) -> Trial:
        """The best schedule that is known without training."""
        return min((*self._untrained, *self._derived), key=_score)

    def best(self, training: Training) -> Trial:
        return min(self._sure(training) or self.trials[training], key=_score)

    def gains(self, training: Training) -> bool:
        return self.best(training).score < self.baseline.score

    def is_sure(self, training: Training) -> bool:
        return bool(self._sure(training))

    def _sure(self, training: Training) -> list[Trial]:
        """Gains where nothing better exists without it, or where all of a final's searches beat all without it."""
        trials, untrained = self.trials[training], min(self._untrained, key=_score).score
        if not any(one.is_proven for one in self._untrained):
            by_round = grouped_by((one for one in trials if one.score < untrained), lambda one: one.round)
            trials = [one for own in by_round.values() if len(own) == FINAL_SEEDS for one in own]
        return [one for one in trials if one.score < self.baseline.score]

    def ranked(self) -> list[Training]:
        return sorted(self.trials, key=lambda one: (not self.is_sure(one), self.best(one).score))

    def run(self, trainings: Sequence[Training]) -> None:
        kinds = set[bool]()
        for now in FOR_A_SHUTDOWN if self._plan.goal is Goal.SHORTEST or not self._plan.settings.end else FOR_A_WEEK:
            if kinds and self._effort.is_over():
                break
            if now.goes_on in kinds:
                self._run_again(now)
            else:
                self._run_first(now, trainings)
            kinds.add(now.goes_on)
            self._sift()
            is_all = len(self.trials) == len(trainings)
            if is_all and all(any(one.is_proven for one in own) for own in (self._untrained, *self.trials.values())):
                break

    def _seconds_each(self, now: Round, runs: int) -> float:
        overhead = self._overhead / (3 if now.goes_on else 1)  # most of it is for naming everybody anew
        each = min(self._most_seconds * now.seeds, self._effort.seconds_left * now.share / runs - overhead)
        return each if each >= LEAST_SECONDS else 0.0

    def _run_first(self, now: Round, trainings: Sequence[Training]) -> None:
        base_runs = BASE_RUNS if now.goes_on else 1
        seconds = self._seconds_each(now, min(len(trainings), now.trainings) + base_runs)
        ends_at = self._effort.seconds_left * (1 - now.share)
        for _ in range(base_runs):  # the base should have no room left that needs no training
            self._base, self._seed = self.baseline.plan, self._seed + 1
            self._try(None, now, seconds)
        for training in likeliest_first(Backlog(self.baseline.plan), list(trainings), self._worth):
            self._try(training, now, seconds)
            if self._effort.seconds_left <= ends_at or self._effort.is_cancelled():
                break

    def _run_again(self, now: Round) -> None:
        tried = ((name, one) for name, own in self.trials.items() for one in own)
        of_kind = [(one.score, name) for name, one in tried if one.round and one.round.goes_on == now.goes_on]
        in_turn = (
            name for score, name in sorted(of_kind, key=itemgetter(0)) if now.seeds == 1 or score < self.baseline.score
        )
        running = list(dict.fromkeys(in_turn))[: now.trainings]
        seconds = self._seconds_each(now, (len(running) + 1) * now.seeds)
        for _ in range(now.seeds if running else 0):
            self._seed += 1
            for training in (None, *running):
                if not self._effort.is_over():
                    self._try(training, now, seconds)

    def _sift(self) -> None:
        while best := [self.best(one).plan for one in self.ranked()[:FINALISTS] if self.gains(one)]:
            if (plan := next((one for one in best if id(one) not in self._sifted), None)) is None:
                break
            self._derived += self._without(plan)
            self._sifted.add(id(plan))

    def _try(self, training: Training | None, now: Round, seconds: float) -> None:
        plan = self._base if now.goes_on else self._plan
        if trial := self._run(training.given_in(plan) if training else plan, seconds, now.goes_on):
            (self.trials.setdefault(training, []) if training else self._untrained).append(trial._replace(round=now))
            self.has_searched |= seconds > 0

    def _run(self, plan: Plan, seconds: float, goes_on: bool = False) -> Trial | None:
        """None where it was stopped, as it then had less effort than the others."""
        if self._effort.is_cancelled():
            return None
        if goes_on:
            start = _trimmed(plan)  # work that paused for want of a holder may no longer do so
            found, is_proven = start and continued(start, seconds, self._seed, self._effort.cancel), False
        else:
            result = schedule(plan, time_limit=seconds, seed=self._seed, cancel=self._effort.cancel)
            found, is_proven = result.plan if result.found else None, result.status == "optimal"
        return self._trial(found)._replace(is_proven=is_proven) if found and not self._effort.is_cancelled() else None

    def _trial(self, plan: Plan) -> Trial:
        backlog = Backlog(plan)
        figures = figures_of(backlog, backlog.spans(plan.schedule))
        hours = {rank: figures.labour_hours_by_rank[str(rank)] for rank in self._ranks}
        if plan.goal is Goal.WORKABLE:
            others = sum(own * self._worth[rank] for rank, own in hours.items() if not rank.is_urgent)
            score = (*(-own for rank, own in hours.items() if rank.is_urgent), -round(others, 3))
        else:
            finish = (figures.left, figures.makespan_hours) if plan.goal is Goal.SHORTEST else ()
            score = (*(-own for own in hours.values()), *finish)
        return Trial(score, plan, figures)

    def _if_valid(self, plan: Plan) -> Iterator[Trial]:
        """Only where it keeps every rule, and everybody whom it needs can be named."""
        if plan.schedule.spans and not _badly_dated(plan):
            if badly_named(plan):
                plan = with_people_named(replace(plan, assignments=()), earlier=plan.assignments)[0]
            if not badly_named(plan):
                yield self._trial(plan)

    def _without(self, trained: Plan) -> Iterator[Trial]:
        """What a lucky search found beside the training belongs to the baseline: all but the orders that need it."""
        plan = replace(trained, people=self._plan.people)
        yield from self._if_valid(plan)
        yield from map(self._trial, filter(None, [_trimmed(plan)]))


def _badly_dated(plan: Plan) -> set[str]:
    backlog = Backlog(plan, from_now=True)
    spans = backlog.spans(plan.schedule)
    return {key for problem in violations(backlog, spans) for key in problem.operations or spans}


def _trimmed(plan: Plan) -> Plan | None:
    """Without the orders that break a rule. None where that is not enough, as when they are pinned."""
    order_of = {one.key: one.order for one in plan.operations}
    while wrong := {order_of[key] for key in badly_named(plan) or _badly_dated(plan)}:
        spans = {key: span for key, span in plan.schedule.spans.items() if order_of.get(key) not in wrong}
        if len(spans) == len(plan.schedule.spans):
            return None
        plan = plan.with_schedule(Schedule(spans))
    return plan
