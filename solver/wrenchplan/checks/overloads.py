"""Rule 6: capacity and TAG limits, per resource and minute."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.model.areas import SITE
from wrenchplan.model.backlog import Spans
from wrenchplan.model.timeline import Numbers, Steps, Timeline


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
            for amount, resource in task.operation.needs:
                booked[resource].append(tuple.__new__(Booking, (first, last, amount, key)))  # three times as quick
    return booked


def overloads(timeline: Timeline, spans: Spans) -> Iterator[Overload]:
    for resource, booked in bookings(timeline, spans).items():
        yield from overloads_of(timeline, resource, booked)


def as_rows(booked: Sequence[Booking]) -> Numbers:
    """Start, end and amount."""
    return np.array(list(zip(*booked, strict=True))[:3], np.int64).reshape(3, -1).T


def claims_of(timeline: Timeline, resource: str, booked: Sequence[Booking], edges: Numbers) -> dict[str, Numbers]:
    """For each limited area and the site, between the edges: its own use and what the areas below it claim."""
    tasks, areas, rows = timeline.backlog.tasks, timeline.backlog.areas[resource], as_rows(booked)
    number = {area: n for n, area in enumerate((*areas.deepest_first, SITE))}
    where = np.array([number[areas.area_of(tasks[booking.key].order.tag)] for booking in booked], np.int64)
    claim = {area: Steps.summing(rows[where == n], edges).values for area, n in number.items()}
    for area in areas.deepest_first:
        claim[areas.parent[area]] += np.maximum(claim[area], areas.minimum[area])
    return claim


def overloads_of(timeline: Timeline, resource: str, booked: list[Booking]) -> Iterator[Overload]:
    backlog, rows = timeline.backlog, as_rows(booked)
    areas, on_duty = backlog.areas[resource], timeline.capacity(resource)
    edges = np.union1d(on_duty.edges, rows[:, :2])
    capacity, use = on_duty.at(edges[:-1]), Steps.summing(rows, edges).values
    claim = claims_of(timeline, resource, booked, edges) if areas.parent else {}

    def passed(area: str, by_minimums: bool, wanted: Numbers, allowed: Numbers) -> Iterator[Overload]:
        for start, end in Steps(edges, wanted).where(wanted > allowed).stretches():
            first, last = np.searchsorted(edges, (start, end))
            worst = first + np.argmax((wanted - allowed)[first:last])
            running = (booking.key for booking in booked if booking.start < end and start < booking.end)
            keys = (k for k in running if area == SITE or area in backlog.tag_tree.lineage(backlog.tasks[k].order.tag))
            figures = int(wanted[worst]), int(allowed[worst])
            yield Overload(resource, area, by_minimums, start, end, *figures, tuple(dict.fromkeys(keys)))

    yield from passed(SITE, False, use, capacity)
    if areas.reserved():
        # Minutes that are plainly double-booked were reported above.
        yield from passed(SITE, True, claim[SITE] * (use <= capacity), np.maximum(capacity, areas.reserved()))
    for area, maximum in areas.maximum.items():
        yield from passed(area, False, claim[area], np.full_like(capacity, maximum))
