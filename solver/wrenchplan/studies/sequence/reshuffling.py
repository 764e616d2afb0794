"""Shorter round trips by swapping two neighbouring runs of stops, which reverses nothing."""

import random
from collections.abc import Callable, Iterable

import numpy as np

from wrenchplan.schema.matrix import Values

NEIGHBOURS, LONGEST_SHAKE = 8, 50
PATIENCE = 40  # shakes in vain, for each stop
SLACK = 0.002  # a trip this much longer than the best is still worked on


class _Trip:
    def __init__(self, lengths: Values) -> None:
        self._length = np.nan_to_num(lengths, posinf=lengths[np.isfinite(lengths)].sum() + 1).tolist()
        self._near = np.argsort(lengths, axis=1, kind="stable")[:, :NEIGHBOURS].tolist()

    def total(self, stops: list[int]) -> float:
        return float(sum([self._length[a][b] for a, b in zip(stops[-1:] + stops, stops, strict=False)]))

    def settled(self, stops: list[int], loose: Iterable[int]) -> list[int]:
        waiting, place = dict.fromkeys(loose), {stop: n for n, stop in enumerate(stops)}
        while waiting:
            a = waiting.popitem()[0]
            if cuts := self._cuts(stops, place, a):
                stops, (b, c) = stops[place[a] + 1 :] + stops[: place[a] + 1], cuts
                waiting |= dict.fromkeys([stops[0], stops[b - 1], stops[b], stops[c - 1], stops[c], a])
                stops = stops[b:c] + stops[:b] + stops[c:]
                place = {stop: n for n, stop in enumerate(stops)}
        return stops

    def _cuts(self, stops: list[int], place: dict[int, int], a: int) -> tuple[int, int] | None:
        """Where the second run begins and ends, counted from the stop after `a`."""
        length, count, first = self._length, len(stops), place[a] + 1
        after_a = stops[first % count]
        for after_b in self._near[a]:
            if (won := length[a][after_a] - length[a][after_b]) <= 0:
                break
            b, second = stops[place[after_b] - 1], (place[after_b] - first) % count
            for after_c in self._near[b]:
                if (more := won + length[b][after_b] - length[b][after_c]) <= 0:
                    break
                c, end = stops[place[after_c] - 1], (place[after_c] - first) % count
                if end > second and more + length[c][after_c] > length[c][after_a]:
                    return second, end
        return None


def reshuffled(lengths: Values, stops: list[int], base: float, is_over: Callable[[], bool]) -> list[int]:
    """Shakes the trip and settles it, again and again. Every trip is `base` longer than `lengths` says."""
    trip, dice, in_vain = _Trip(lengths), random.Random(0), 0
    best = stops = trip.settled(stops, stops)
    least = now = trip.total(best)
    while len(stops) > 4 and least and in_vain < PATIENCE * len(stops) and not is_over():
        turn, (a, b, c) = dice.randrange(len(stops)), sorted(dice.sample(range(1, min(len(stops), LONGEST_SHAKE)), 3))
        own = stops[turn:] + stops[:turn]
        own = trip.settled(own[b:c] + own[a:b] + own[:a] + own[c:], (own[n - d] for n in (0, a, b, c) for d in (0, 1)))
        total, in_vain = trip.total(own), in_vain + 1
        if total <= max(now, least + SLACK * (base + least)):
            stops, now = own, total
        if total < least:
            best, least, in_vain = own, total, 0
    return best[best.index(0) :] + best[: best.index(0)]
