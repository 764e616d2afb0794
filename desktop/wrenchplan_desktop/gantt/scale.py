"""Minutes to pixels and back."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.timeline import Numbers
from wrenchplan.model.working_time import Stretch
from wrenchplan_desktop.document.overview import Overview

SHORTEST_FOLD = 3 * HOUR
FOLDED_LENGTH = 50  # the minutes' worth of width that a folded night keeps


class Axis:
    """The chart's period. Folded, its nights and weekends take little width, and the working hours get the rest."""

    def __init__(self, overview: Overview, folded: bool, period: tuple[int, int] | None = None) -> None:
        first, last = period or (overview.first_minute, overview.last_minute)
        self.first = first - (HOUR // 2 if first == overview.first_minute else 0)
        self.last = last + (HOUR if last == overview.last_minute else 0)
        self.off_shift = overview.on_shift.pauses(self.first, self.last)
        self.thin_shift = overview.on_full_shift.pauses(self.first, self.last)
        self._minutes: list[float] = [self.first]
        self._lengths: list[float] = [0]
        for start, end in self.off_shift if folded and overview.on_shift.total else ():
            if end - start >= SHORTEST_FOLD:
                self._reach(start, start - self._minutes[-1])
                self._reach(end, FOLDED_LENGTH * (2 if end - start > DAY else 1))
        self._reach(self.last, self.last - self._minutes[-1])
        self.length = self._lengths[-1]
        self._arrays = np.array(self._minutes), np.array(self._lengths)

    def _reach(self, minute: float, length: float) -> None:
        if minute > self._minutes[-1]:
            self._minutes.append(minute)
            self._lengths.append(self._lengths[-1] + length)

    def along(self, minute: float) -> float:
        return _between(self._minutes, self._lengths, minute)

    def all_along(self, minutes: Numbers) -> NDArray[np.float64]:
        return np.asarray(np.interp(minutes, *self._arrays), np.float64)

    def minute_at(self, along: float) -> float:
        return _between(self._lengths, self._minutes, along)


def _between(given: list[float], wanted: list[float], value: float) -> float:
    n = bisect_right(given, value)
    if n in (0, len(given)):
        end = max(0, n - 1)
        return wanted[end] + value - given[end]
    return wanted[n - 1] + (value - given[n - 1]) * (wanted[n] - wanted[n - 1]) / (given[n] - given[n - 1])


class Scale(NamedTuple):
    """The stretch of the axis that is seen between x = 0 and x = `width`."""

    axis: Axis
    pixels_per_minute: float
    offset: float
    width: float

    def x(self, minute: float) -> float:
        return self.axis.along(minute) * self.pixels_per_minute - self.offset

    def xs(self, minutes: Numbers) -> NDArray[np.float64]:
        return self.axis.all_along(minutes) * self.pixels_per_minute - self.offset

    def minute(self, x: float) -> int:
        return round(self.axis.minute_at((x + self.offset) / self.pixels_per_minute))

    @property
    def seen(self) -> tuple[int, int]:
        return self.minute(0) - 1, self.minute(self.width) + 1

    def spread(self, stretches: list[Stretch]) -> Iterator[tuple[float, float]]:
        """The left and right of those sorted stretches that are seen."""
        first, last = self.seen
        for start, end in stretches[max(0, bisect_right(stretches, (first, first)) - 1) :]:
            if start > last:
                break
            yield self.x(start), self.x(end)
