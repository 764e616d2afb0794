"""The best schedule so far, and what is known about the best possible one."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.instance.critical_path import possible_operations
from wrenchplan.scheduling.kernel.arrays import new_state
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.left_out import LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import Objective, Score, Solution


class LowerBound(NamedTuple):
    """Of the schedules whose score begins with `prefix`, none has less than `least` in the next level."""

    prefix: Score
    least: int


class Incumbent:
    """Any thread may offer a schedule. Bounds are added between rounds."""

    def __init__(self, objective: Objective, first: Solution) -> None:
        self.objective, self.best = objective, first
        self._ops, self.possible = objective.instance.ops, possible_operations(objective.instance)
        self.most_labour = int(self._ops["labour"][self.possible].sum())  # of any plan that is as good
        self._bounds: dict[Score, int] = {}
        self._never_in: Score = ()
        self._lock = threading.Lock()
        self.rule_out([])

    def offer(self, solution: Solution) -> None:
        with self._lock:
            # Ties go by the starts, so that the winner does not depend on which thread came first.
            if solution.score <= self.best.score:
                self.best = min(
                    self.best, solution, key=lambda one: (one.score, one.starts.tobytes(), one.turns.tobytes())
                )

    def learn_from(self, relaxed: "Incumbent") -> None:
        """What no schedule can reach by counting heads, none can reach with people."""
        self.possible, self._never_in = relaxed.possible, relaxed._never_in
        self.most_labour, self._bounds = relaxed.most_labour, dict(relaxed._bounds)

    def rule_out(self, jobs: Sequence[int]) -> None:
        """These are proven never to fit."""
        self.possible = self.possible & ~np.isin(self._ops["job"], jobs)
        state = new_state(self.objective.instance, with_capacity=False)
        state.start[self.possible] = state.finish[self.possible] = 0
        self._never_in = self.objective.cost_of(LEFT_OUT, state)

    def add_bound(self, bound: LowerBound) -> None:
        self._bounds[bound.prefix] = max(bound.least, self._bounds.get(bound.prefix, 0))

    def bound(self, level: int, score: Score | None = None) -> int:
        return max(self._never_in[level], self._bounds.get((score or self.best.score)[:level], 0))

    def may_gain(self, level: int) -> bool:
        return self.best.score[level] > self.bound(level)

    def proven(self, score: Score | None = None) -> int:
        """How many of the score's first levels are the best possible."""
        score, levels = score or self.best.score, self.objective.provable
        return next((n for n in range(levels) if score[n] > self.bound(n, score)), levels)

    @property
    def is_optimal(self) -> bool:
        return self.proven() == self.objective.provable

    @property
    def has_ties_to_break(self) -> bool:
        return any(self.best.score[self.objective.provable :])

    @property
    def work_is_settled(self) -> bool:
        """No schedule holds better work; what is open is when it is done."""
        return self.proven() >= self.objective.work_levels

    @property
    def has_all_work(self) -> bool:
        return bool((self.best.starts != NOWHERE)[self.possible].all())

    @property
    def finish(self) -> int:
        return self.best.score[self.objective.level_of(MAKESPAN)]
