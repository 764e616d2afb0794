"""Capacity and TAG limits, per resource and minute."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from wrenchplan.model.areas import SITE, Areas
from wrenchplan.model.backlog import Spans
from wrenchplan.model.timeline import Numbers, Steps, Timeline
from wrenchplan.model.working_times import ranges


class Booking(NamedTuple):
    """One unbroken stretch in which an operation uses a resource."""

    start: int
    end: int
    amount: int
    key: str


class Overload(NamedTuple):
    """One unbroken stretch in which a limit is passed. `area` is the TAG whose Max it is, or the site."""

    resource: str
    area: str
    by_minimums: bool  # there are enough people, but other areas' Mins keep them
    start: int
    end: int
    wanted: int
    allowed: int
    operations: tuple[str, ...]

    def describe(self) -> str:
        if self.area != SITE:
            return f"{self.wanted} {self.resource} in area {self.area}, which allows {self.allowed}"
        if self.by_minimums:
            return f"{self.wanted} {self.resource} at work or kept by areas' Mins, and {self.allowed} can be had"
        return f"{self.resource} is double-booked, with {self.wanted} needed and {self.allowed} available"


def bookings(timeline: Timeline, spans: Spans) -> dict[str, list[Booking]]:
    """Each resource's bookings. A paused operation uses nothing."""
    booked = defaultdict(list)
    tasks = timeline.backlog.tasks
    for key, (start, finish) in spans.items():
        task = tasks[key]
        for first, last in timeline.of(task).within(start, finish):
            for amount, resource in task.needs:
                booked[resource].append(Booking(first, last, amount, key))
    return booked


def as_rows(booked: Sequence[Booking]) -> Numbers:
    """Start, end and amount."""
    return np.array(list(zip(*booked, strict=True))[:3], np.int64).reshape(3, -1).T


def _area_numbers(timeline: Timeline, resource: str, keys: Iterable[str]) -> Numbers:
    tasks, areas = timeline.backlog.tasks, timeline.backlog.areas[resource]
    number = {area: n for n, area in enumerate((SITE, *areas.deepest_first))}
    return np.array([number[areas.area_of(tasks[key].order.tag)] for key in keys], np.int64)


def _claims(areas: Areas, rows: Numbers, where: Numbers, edges: Numbers) -> dict[str, Numbers]:
    claim = {area: Steps.summing(rows[where == n], edges).values for n, area in enumerate((SITE, *areas.deepest_first))}
    for area in areas.deepest_first:
        claim[areas.parent[area]] += np.maximum(claim[area], areas.minimum[area])
    return claim


def claims_of(timeline: Timeline, resource: str, booked: Sequence[Booking], edges: Numbers) -> dict[str, Numbers]:
    """For each limited area and the site, between the edges: its own use and what the areas below it claim."""
    where = _area_numbers(timeline, resource, (booking.key for booking in booked))
    return _claims(timeline.backlog.areas[resource], as_rows(booked), where, edges)


def _passed_limits(timeline: Timeline, resource: str, rows: Numbers, where: Numbers) -> Iterator[Overload]:
    """The overloads, as yet without their operations."""
    areas, on_duty = timeline.backlog.areas[resource], timeline.capacity(resource)
    edges = np.union1d(on_duty.edges, rows[:, :2])
    capacity, use = on_duty.at(edges[:-1]), Steps.summing(rows, edges).values
    claim = _claims(areas, rows, where, edges) if areas.parent else {}

    def passed(area: str, by_minimums: bool, wanted: Numbers, allowed: Numbers) -> Iterator[Overload]:
        for start, end in Steps(edges, wanted).where(wanted > allowed).stretches():
            first, last = np.searchsorted(edges, (start, end))
            worst = first + np.argmax((wanted - allowed)[first:last])
            yield Overload(resource, area, by_minimums, start, end, int(wanted[worst]), int(allowed[worst]), ())

    yield from passed(SITE, False, use, capacity)
    if areas.reserved():
        # Minutes that are plainly double-booked were reported above.
        yield from passed(SITE, True, claim[SITE] * (use <= capacity), np.maximum(capacity, areas.reserved()))
    for area, maximum in areas.maximum.items():
        yield from passed(area, False, claim[area], np.full_like(capacity, maximum))


def overloads_of(timeline: Timeline, resource: str, booked: Sequence[Booking]) -> Iterator[Overload]:
    backlog, where = timeline.backlog, _area_numbers(timeline, resource, (booking.key for booking in booked))
    rows = as_rows(booked)
    by_start = np.argsort(rows[:, 0])
    starts, all_ended = rows[by_start, 0], np.maximum.accumulate(rows[by_start, 1])
    for overload in _passed_limits(timeline, resource, rows, where):
        near = by_start[np.searchsorted(all_ended, overload.start, "right") : np.searchsorted(starts, overload.end)]
        running = (booked[n].key for n in np.sort(near[rows[near, 1] > overload.start]).tolist())
        inside = (
            key for key in running if overload.area in (SITE, *backlog.tag_tree.lineage(backlog.tasks[key].order.tag))
        )
        yield overload._replace(operations=tuple(dict.fromkeys(inside)))


def overloads(timeline: Timeline, spans: Spans) -> Iterator[Overload]:
    """Whole columns of numbers tell which resources are overloaded. Only for those are the operations looked up."""
    if timeline not in _USES:
        _USES[timeline] = _Uses(timeline)
    rows = _USES[timeline].rows(spans)
    if overloaded := [resource for resource, *columns in rows if any(_passed_limits(timeline, resource, *columns))]:
        booked = bookings(timeline, spans)
        for resource in overloaded:
            yield from overloads_of(timeline, resource, booked[resource])


class _Uses:
    """Who needs what: a row of (operation, amount, area) for each need, by resource and working time."""

    def __init__(self, timeline: Timeline) -> None:
        tasks, users = timeline.backlog.tasks, defaultdict(list)
        self._keys = list(tasks)
        for number, task in enumerate(tasks.values()):
            for amount, resource in task.needs:
                users[resource, timeline.of(task)].append((number, amount))
        self._groups: dict[str, list[tuple[Numbers, Numbers, Numbers]]] = defaultdict(list)
        for (resource, works), needs in users.items():
            where = _area_numbers(timeline, resource, (self._keys[number] for number, _ in needs))
            self._groups[resource].append(
                (np.column_stack((needs, where)), np.array(works.starts, np.int64), np.array(works.ends, np.int64))
            )

    def rows(self, spans: Spans) -> Iterator[tuple[str, Numbers, Numbers]]:
        """For each resource, `as_rows` of its bookings and their areas' numbers."""
        dates = np.fromiter(chain.from_iterable([spans.get(key, (0, 0)) for key in self._keys]), np.int64).reshape(
            -1, 2
        )
        for resource, groups in self._groups.items():
            parts = []
            for needs, starts, ends in groups:
                start, finish = dates[needs[:, 0]].T
                first = np.searchsorted(ends, start, side="right")
                count = np.maximum(0, np.searchsorted(starts, finish) - first) * (start < finish)
                need, stretch = ranges(first, count)
                edges = np.maximum(starts[stretch], start[need]), np.minimum(ends[stretch], finish[need])
                parts.append(np.column_stack((*edges, needs[need, 1:])))
            table = np.concatenate(parts)
            yield resource, table[:, :3], table[:, 3]


_USES: WeakKeyDictionary[Timeline, _Uses] = WeakKeyDictionary()
