"""A set of minutes, such as those in which a calendar works."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate

Stretch = tuple[int, int]


class WorkingTime:
    def __init__(self, stretches: Iterable[Stretch]) -> None:
        self.starts: list[int] = []
        self.ends: list[int] = []
        for start, end in sorted(stretches):
            if end <= start:
                continue
            if self.ends and start <= self.ends[-1]:
                self.ends[-1] = max(self.ends[-1], end)
            else:
                self.starts.append(start)
                self.ends.append(end)
        self._stretches = list(zip(self.starts, self.ends, strict=True))
        lengths = [end - start for start, end in self._stretches]
        self._before = [0, *accumulate(lengths)]
        self.total = self._before[-1]
        self.longest = max(lengths, default=0)

    def stretches(self) -> tuple[Stretch, ...]:
        return tuple(self._stretches)

    def within(self, start: int, end: int) -> list[Stretch]:
        """The unbroken stretches between two moments."""
        if end <= start:
            return []
        first, last = bisect_right(self.ends, start), bisect_left(self.starts, end)
        found = self._stretches[first:last]
        if found and found[0][0] < start:
            found[0] = start, found[0][1]
        if found and found[-1][1] > end:
            found[-1] = found[-1][0], end
        return found

    def count_within(self, start: int, end: int) -> int:
        return bisect_left(self.starts, end) - bisect_right(self.ends, start) if start < end else 0

    def pauses(self, start: int, end: int) -> list[Stretch]:
        edges = [start, *(edge for stretch in self.within(start, end) for edge in stretch), end]
        return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]

    def worked_by(self, moment: int) -> int:
        n = bisect_right(self.starts, moment)
        return self._before[n] - max(0, self.ends[n - 1] - moment) if n else 0

    def between(self, start: int, end: int) -> int:
        """Working minutes from one moment to another; negative where the second comes first."""
        return self.worked_by(end) - self.worked_by(start)

    def works_at(self, minute: int) -> bool:
        return self.between(minute, minute + 1) == 1

    def stretch_at(self, minute: int) -> Stretch | None:
        n = bisect_right(self.ends, minute)
        return self._stretches[n] if n < len(self.starts) and self.starts[n] <= minute else None

    def next_start(self, moment: int) -> int | None:
        n = bisect_right(self.ends, moment)
        return max(moment, self.starts[n]) if n < len(self.starts) else None

    def finish(self, start: int, minutes: int) -> int | None:
        """When `minutes` of work begun at `start` are done; None where the working time runs out first."""
        if minutes == 0:
            return start
        goal = self.worked_by(start) + minutes
        n = bisect_left(self._before, goal)
        return self.ends[n - 1] - (self._before[n] - goal) if goal <= self.total else None

    def moment_of(self, worked: int) -> int | None:
        """When the working minute with so many before it begins."""
        if not 0 <= worked < self.total:
            return None
        n = bisect_right(self._before, worked) - 1
        return self.starts[n] + worked - self._before[n]

    def first_stretch_for(self, moment: int, minutes: int) -> int | None:
        """The first start from `moment` on at which so many minutes run without a pause."""
        for n in range(bisect_right(self.ends, moment), len(self.ends)):
            if self.ends[n] - max(moment, self.starts[n]) >= minutes:
                return max(moment, self.starts[n])
        return None

    def shared_with(self, other: "WorkingTime") -> "WorkingTime":
        return WorkingTime(part for start, end in self.stretches() for part in other.within(start, end))

    def without(self, other: "WorkingTime") -> "WorkingTime":
        return WorkingTime(part for start, end in self.stretches() for part in other.pauses(start, end))
