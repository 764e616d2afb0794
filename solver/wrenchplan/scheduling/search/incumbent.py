"""The best schedule so far, and what is known about the best possible one."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.instance.critical_path import possible_operations
from wrenchplan.scheduling.kernel.arrays import Instance, Ints, State
from wrenchplan.scheduling.kernel.scores import fill_score, score_length

Score = tuple[int, ...]


class Solution(NamedTuple):
    score: Score
    starts: Ints


class LowerBound(NamedTuple):
    """Of the schedules whose score begins with `prefix`, none has a next figure below `least`."""

    prefix: Score
    least: int


def solution_of(instance: Instance, state: State, shortest: bool) -> Solution:
    score = np.zeros(score_length(instance), np.int64)
    fill_score(instance, state, shortest, score)
    return Solution(tuple(score.tolist()), state.start.copy())


class Incumbent:
    """Any thread may offer a schedule. Bounds are added between rounds."""

    def __init__(self, instance: Instance, first: Solution, shortest: bool) -> None:
        self.best, self.shortest, self._ranks = first, shortest, instance.ranks
        self._ops, self.possible = instance.ops, possible_operations(instance)
        self.rule_out([])
        self.figures = instance.ranks + 2 * shortest  # how many of a score's figures a proof is about
        self.most_labour = int(instance.ops["labour"][self.possible].sum())  # of any plan that is as good
        self._bounds: dict[Score, int] = {}
        self._lock = threading.Lock()

    def offer(self, solution: Solution) -> None:
        with self._lock:
            best = self.best
            # Ties go by the starts, so that the winner does not depend on which thread came first.
            if solution.score <= best.score and (solution.score, solution.starts.tobytes()) < (
                best.score,
                best.starts.tobytes(),
            ):
                self.best = solution

    def rule_out(self, jobs: Sequence[int]) -> None:
        """These are proven never to fit."""
        self.possible = self.possible & ~np.isin(self._ops["job"], jobs)
        never = self._ops[~self.possible]
        self._plain_bounds = [
            *np.bincount(never["rank"], never["labour"], self._ranks).astype(int).tolist(),
            len(never),
            0,
        ]

    def add_bound(self, bound: LowerBound) -> None:
        self._bounds[bound.prefix] = max(bound.least, self._bounds.get(bound.prefix, 0))

    def bound(self, figure: int, score: Score | None = None) -> int:
        return max(self._plain_bounds[figure], self._bounds.get((score or self.best.score)[:figure], 0))

    def proven(self, score: Score | None = None) -> int:
        """How many of the score's first figures are the best possible."""
        score = score or self.best.score
        return next((n for n in range(self.figures) if score[n] > self.bound(n, score)), self.figures)

    @property
    def is_optimal(self) -> bool:
        return self.proven() == self.figures

    @property
    def finish(self) -> int:
        """For the goal Shortest."""
        return self.best.score[self._ranks + 1]
