"""The best schedule so far, shared by all threads."""

import threading
from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.kernel.arrays import Board, Ints, Net
from wrenchplan.scheduling.kernel.scores import fill_score, score_length

Score = tuple[int, ...]


class Entry(NamedTuple):
    score: Score
    starts: Ints


def entry_of(net: Net, board: Board, shortest: bool) -> Entry:
    score = np.zeros(score_length(net), np.int64)
    fill_score(net, board, shortest, score)
    return Entry(tuple(score.tolist()), board.start.copy())


class Record:
    def __init__(self, first: Entry) -> None:
        self.best = first
        self._lock = threading.Lock()

    def offer(self, entry: Entry) -> None:
        with self._lock:
            best = self.best
            # Ties go by the starts, so that the winner does not depend on which thread came first.
            if entry.score < best.score or (
                entry.score == best.score and entry.starts.tobytes() < best.starts.tobytes()
            ):
                self.best = entry
