"""The best schedule so far, and what is known about the best possible one."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.dates import possible_operations
from wrenchplan.scheduling.kernel.arrays import Board, Ints, Net
from wrenchplan.scheduling.kernel.scores import fill_score, score_length

Score = tuple[int, ...]


class Entry(NamedTuple):
    score: Score
    starts: Ints


class Floor(NamedTuple):
    """Of the schedules whose score begins with `prefix`, none has a next figure below `least`."""

    prefix: Score
    least: int


def entry_of(net: Net, board: Board, shortest: bool) -> Entry:
    score = np.zeros(score_length(net), np.int64)
    fill_score(net, board, shortest, score)
    return Entry(tuple(score.tolist()), board.start.copy())


class Record:
    """Any thread may offer a schedule. Floors are added between rounds."""

    def __init__(self, net: Net, first: Entry, shortest: bool) -> None:
        self.best, self.shortest, self._ranks = first, shortest, net.ranks
        self._ops, self.possible = net.ops, possible_operations(net)
        self.rule_out([])
        self.figures = net.ranks + 2 * shortest  # how many of a score's figures a proof is about
        self.most_labour = int(net.ops["labour"][self.possible].sum())  # of any plan that is as good
        self._floors: dict[Score, int] = {}
        self._lock = threading.Lock()

    def offer(self, entry: Entry) -> None:
        with self._lock:
            best = self.best
            # Ties go by the starts, so that the winner does not depend on which thread came first.
            if entry.score <= best.score and (entry.score, entry.starts.tobytes()) < (
                best.score,
                best.starts.tobytes(),
            ):
                self.best = entry

    def rule_out(self, jobs: Sequence[int]) -> None:
        """These are proven never to fit."""
        self.possible = self.possible & ~np.isin(self._ops["job"], jobs)
        never = self._ops[~self.possible]
        self._plain_floors = [
            *np.bincount(never["rank"], never["labour"], self._ranks).astype(int).tolist(),
            len(never),
            0,
        ]

    def add_floor(self, floor: Floor) -> None:
        self._floors[floor.prefix] = max(floor.least, self._floors.get(floor.prefix, 0))

    def floor(self, figure: int, score: Score | None = None) -> int:
        return max(self._plain_floors[figure], self._floors.get((score or self.best.score)[:figure], 0))

    def proven(self, score: Score | None = None) -> int:
        """How many of the score's first figures are the best possible."""
        score = score or self.best.score
        return next((n for n in range(self.figures) if score[n] > self.floor(n, score)), self.figures)

    @property
    def is_optimal(self) -> bool:
        return self.proven() == self.figures

    @property
    def finish(self) -> int:
        """For the goal Shortest."""
        return self.best.score[self._ranks + 1]
