"""Who goes from which job to which: a schedule as a flow of people, or tools, from the workshop and back."""

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from wrenchplan.checks.overloads import Booking
from wrenchplan.model.areas import SITE
from wrenchplan.model.timeline import Timeline

WORKSHOP = ""


class Handover(NamedTuple):
    before: str
    after: str
    people: int


def handovers(
    timeline: Timeline, resource: str, booked: Sequence[Booking], linked: set[tuple[str, str]]
) -> list[Handover]:
    """People stay with their operation over a pause, else follow a link, else keep to their order or their area."""
    backlog, areas = timeline.backlog, timeline.backlog.areas[resource]
    begins = {booking.key: booking.start for booking in sorted(booked, reverse=True)}
    in_turn = sorted(booked, key=lambda booking: (booking.start, begins[booking.key] == booking.start))
    on_duty = timeline.capacity(resource).at(np.array([booking.start for booking in in_turn], np.int64)).tolist()
    order = {key: backlog.tasks[key].order for key in begins}
    area = {key: areas.area_of(order[key].tag) for key in begins}
    flows, idle, at_work = Counter[tuple[str, str]](), Counter[str](), 0  # `idle` is in the order of becoming so
    busy: list[tuple[int, str, int]] = []

    def move(source: str, target: str, most: int) -> int:
        people = min(most, idle[source])
        flows[source, target] += people
        idle[source] -= people
        if not idle[source]:
            del idle[source]
        return people

    for (start, end, wanted, key), capacity in zip(in_turn, on_duty, strict=True):
        while busy and busy[0][0] <= start:
            _, done, people = heappop(busy)
            idle[done], at_work = idle.pop(done, 0) + people, at_work - people
        in_workshop = capacity - at_work - idle.total()
        for source in [source for source in idle if source != key] if in_workshop < 0 else ():  # some have gone home
            in_workshop += move(source, WORKSHOP, max(0, -in_workshop))
        heappush(busy, (end, key, wanted))
        at_work += wanted
        ties = {
            source: (source != key, (source, key) not in linked, order[source] is not order[key])
            for source in idle
            if source == key
            or (source, key) in linked
            or order[source] is order[key]
            or area[source] == area[key] != SITE
        }
        for source in sorted(ties, key=ties.__getitem__):
            wanted -= move(source, key, wanted)
        fresh = min(wanted, max(0, in_workshop))
        wanted -= fresh
        for source in list(idle) if wanted else ():
            wanted -= move(source, key, wanted)
        flows[WORKSHOP, key] += fresh + wanted  # in an overload, more come than there are
    for key, people in (*idle.items(), *((key, people) for _, key, people in busy)):
        flows[key, WORKSHOP] += people
    return [Handover(*pair, people) for pair, people in flows.items() if people and pair[0] != pair[1]]
