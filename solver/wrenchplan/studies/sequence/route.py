"""The order with the least changeover time: the asymmetric travelling salesman."""

import random
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from wrenchplan.schema.matrix import Values
from wrenchplan.studies.assign.matching import reduced_costs
from wrenchplan.studies.effort import Effort

UNITS_AN_HOUR = 36_000
LIKELY_ARCS = 8  # into and out of each job, for the first search
SHARE_FOR_LOCAL_SEARCH, SHARE_FOR_LIKELY_ARCS = 0.35, 0.5
MOST_ARCS = 60_000
NEIGHBOURS, LONGEST_SHAKE = 8, 50
PATIENCE = 40  # shakes in vain, for each stop
SLACK = 0.002  # a trip this much longer than the best is still worked on


class Route(NamedTuple):
    order: list[int] | None  # with a depot, it comes first
    is_proven: bool  # to be the shortest, or not to exist
    least_hours: float


def shortest_route(hours: Values, depot: int | None, effort: Effort) -> Route:
    """`hours` is infinite where one job may not follow the other. With no depot, the route starts and ends anywhere."""
    if len(hours) == 1:
        return Route([0], True, 0)
    stops = [len(hours) if depot is None else depot, *(job for job in range(len(hours)) if job != depot)]
    lengths = np.rint(np.pad(hours, (0, 1))[np.ix_(stops, stops)] * UNITS_AN_HOUR)
    np.fill_diagonal(lengths, np.inf)
    unit = int(np.gcd.reduce(lengths[np.isfinite(lengths)].astype(np.int64))) or 1
    trip, is_proven, least = _round_trip(lengths / unit, effort)
    trip = trip and _as_listed(lengths, trip, effort)
    order = trip and [stops[stop] for stop in trip[depot is None :]]
    return Route(order, is_proven, least * unit / UNITS_AN_HOUR)


def _length(lengths: Values, trip: list[int] | None) -> float:
    return float(lengths[trip, np.roll(trip, -1)].sum()) if trip else np.inf


def _as_listed(lengths: Values, trip: list[int], effort: Effort) -> list[int]:
    """Brings stops that are listed earlier to the front, by moving or reversing runs, while the trip gets no longer."""
    count, limit = len(trip), _length(lengths, trip)
    if _length(lengths, listed := list(range(count))) <= limit:
        return listed
    lengths = np.nan_to_num(lengths, posinf=limit + 1)

    def earlier(at: int) -> list[int] | None:
        ring = np.array([*trip, trip[0]])
        for first in sorted((n for n in range(at + 1, count) if trip[n] < trip[at]), key=trip.__getitem__):
            ends, beyond = ring[first:-1], ring[first + 1 :]
            more = lengths[ends, trip[at]] + lengths[trip[first - 1], beyond] - lengths[ends, beyond]
            more += lengths[trip[at - 1], trip[first]] - lengths[trip[at - 1], trip[at]]
            if len(free := np.flatnonzero(more <= lengths[trip[first - 1], trip[first]])):
                end = first + int(free[0]) + 1
                return trip[:at] + trip[first:end] + trip[at:first] + trip[end:]
            if _length(lengths, turned := trip[:at] + trip[first : at - 1 : -1] + trip[first + 1 :]) <= limit:
                return turned
        return None

    before = None
    while trip != before:
        before = trip
        for at in range(1, count - 1):
            trip = trip if effort.is_over() else earlier(at) or trip
    return trip


def _round_trip(lengths: Values, effort: Effort) -> tuple[list[int] | None, bool, float]:
    """Giving each stop a successor, in several circles if need be, is a bound, and tells which arcs are worth a try."""
    try:
        following = linear_sum_assignment(lengths)[1]
    except ValueError:
        return None, True, np.inf
    least, beyond = float(lengths[np.arange(len(lengths)), following].sum()), reduced_costs(lengths, following)
    trip, whole = _patched(lengths, following), np.nan_to_num(lengths, posinf=0).astype(np.int64)
    if trip:
        until = effort.seconds_left * (1 - SHARE_FOR_LOCAL_SEARCH)
        better = iterated_local_search(beyond, trip, least, lambda: effort.is_over() or effort.seconds_left < until)
        trip = min(trip, better, key=lambda one: _length(lengths, one))
    nearest = min(LIKELY_ARCS, len(lengths)) - 1
    likely = [np.argsort(np.argsort(beyond, axis, kind="stable"), axis) <= nearest for axis in (0, 1)]
    for wanted, share in ((likely[0] | likely[1], SHARE_FOR_LIKELY_ARCS), (np.isfinite(lengths), 1.0)):
        could_help = beyond < _length(lengths, trip) - least
        if not could_help.any():
            return trip, True, least
        allowed = wanted & could_help
        if trip:
            allowed[trip, np.roll(trip, -1)] = True
        if effort.is_over() or allowed.sum() > MOST_ARCS:
            break
        from wrenchplan.studies.sequence.exact import shortest_circuit

        found, is_final = shortest_circuit(whole, allowed, trip, effort.seconds_left * share, effort)
        trip = found if _length(lengths, found) < _length(lengths, trip) else trip
        if is_final and not (~allowed & (beyond < _length(lengths, trip) - least)).any():
            return trip, True, least
    return trip, False, least


def _patched(lengths: Values, following: NDArray[np.intp]) -> list[int] | None:
    """Joins the circles into one, each where two stops can swap successors most cheaply (Karp)."""
    following = following.copy()
    while True:
        trip = [0]
        while following[trip[-1]]:
            trip.append(int(following[trip[-1]]))
        rest = np.setdiff1d(np.arange(len(lengths)), trip)
        if not len(rest):
            return trip
        now = lengths[np.arange(len(lengths)), following]
        across = lengths[np.ix_(trip, following[rest].tolist())] + lengths[np.ix_(rest, following[trip])].T
        extra = across - now[trip, None] - now[rest]
        if not np.isfinite(extra.min()):
            return None
        inside, outside = divmod(int(extra.argmin()), len(rest))
        following[[trip[inside], rest[outside]]] = following[[rest[outside], trip[inside]]]


class _Trip:
    """Gets shorter by swapping two neighbouring runs of stops, which reverses nothing."""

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


def iterated_local_search(lengths: Values, stops: list[int], base: float, is_over: Callable[[], bool]) -> list[int]:
    """Shakes the trip and settles it, again and again. Every trip is `base` longer than `lengths` says."""
    trip, rng, in_vain = _Trip(lengths), random.Random(0), 0
    best = stops = trip.settled(stops, stops)
    least = now = trip.total(best)
    while len(stops) > 4 and least and in_vain < PATIENCE * len(stops) and not is_over():
        turn, (a, b, c) = rng.randrange(len(stops)), sorted(rng.sample(range(1, min(len(stops), LONGEST_SHAKE)), 3))
        own = stops[turn:] + stops[:turn]
        own = trip.settled(own[b:c] + own[a:b] + own[:a] + own[c:], (own[n - d] for n in (0, a, b, c) for d in (0, 1)))
        total, in_vain = trip.total(own), in_vain + 1
        if total <= max(now, least + SLACK * (base + least)):
            stops, now = own, total
        if total < least:
            best, least, in_vain = own, total, 0
    return best[best.index(0) :] + best[: best.index(0)]
