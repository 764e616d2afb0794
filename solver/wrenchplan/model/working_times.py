"""Many working times, asked about whole columns of moments at once."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from wrenchplan.model.timeline import Numbers
from wrenchplan.model.working_time import WorkingTime


def ranges(first: Numbers, count: Numbers) -> tuple[Numbers, Numbers]:
    """Every number of the ranges that begin at `first`, each with the index of its range before it."""
    which = np.repeat(np.arange(len(count)), count)
    return which, np.arange(len(which)) + (first - np.cumsum(count) + count)[which]


class WorkingTimes:
    """`which` indexes the given ones. The distinct ones lie end to end on one axis, so one search serves all."""

    def __init__(self, each: Sequence[WorkingTime]) -> None:
        distinct = dict.fromkeys(each)
        self._length = max((works.ends[-1] for works in distinct if works.ends), default=0) + 1
        offsets = {works: n * self._length for n, works in enumerate(distinct)}
        self._offset = np.array([offsets[works] for works in each], np.int64)
        shift = np.repeat(np.fromiter(offsets.values(), np.int64), [len(works.starts) for works in distinct])
        starts = np.fromiter(chain.from_iterable(works.starts for works in distinct), np.int64) + shift
        ends = np.fromiter(chain.from_iterable(works.ends for works in distinct), np.int64) + shift
        self._starts, self._ends = np.append(-1, starts), np.append(-1, ends)  # so that every moment follows one
        self._done = np.cumsum(self._ends - self._starts)

    def _on_axis(self, which: Numbers, moments: Numbers) -> Numbers:
        return np.asarray(self._offset[which] + moments.clip(0, self._length - 1))

    def _worked_by(self, which: Numbers, moments: Numbers) -> Numbers:
        at = self._on_axis(which, moments)
        n = np.searchsorted(self._starts, at, "right") - 1
        return np.asarray(self._done[n] - (self._ends[n] - at).clip(0))

    def between(self, which: Numbers, start: Numbers, end: Numbers) -> Numbers:
        return self._worked_by(which, end) - self._worked_by(which, start)

    def after(self, which: Numbers, start: Numbers, minutes: Numbers) -> Numbers:
        """The working minute that follows so many from `start` on. There must be one."""
        goal = self._worked_by(which, start) + minutes
        n = np.searchsorted(self._done, goal, "right")
        return np.asarray(self._ends[n] - (self._done[n] - goal) - self._offset[which])

    def within(self, which: Numbers, start: Numbers, end: Numbers) -> tuple[Numbers, Numbers, Numbers]:
        """The unbroken stretches between the moments: the index of each one's question, its start and its end."""
        start, end = self._on_axis(which, start), self._on_axis(which, end)
        first = np.searchsorted(self._ends, start, "right")
        asked, n = ranges(first, (np.searchsorted(self._starts, end) - first).clip(0) * (start < end))
        offset = self._offset[which][asked]
        return asked, np.maximum(self._starts[n], start[asked]) - offset, np.minimum(self._ends[n], end[asked]) - offset
