"""Who goes from which job to which: a schedule as a flow of people, or tools, from the workshop and back."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.lending import trades_worked
from wrenchplan.checks.overloads import Booking
from wrenchplan.model.areas import SITE
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import Timeline

WORKSHOP = ""
OUTSIDE = -1  # the workshop, in place of a booking's number


class Handover(NamedTuple):
    before: str
    after: str
    people: int


def handovers(
    timeline: Timeline, resource: str, booked: Sequence[Booking], linked: set[tuple[str, str]]
) -> list[Handover]:
    """From operation to operation."""
    keys, flows = [*(booking.key for booking in booked), WORKSHOP], Counter[tuple[str, str]]()
    for (source, target), people in passes(timeline, resource, booked, linked).items():
        flows[keys[source], keys[target]] += people
    return [Handover(*pair, people) for pair, people in flows.items() if pair[0] != pair[1]]


def passes(
    timeline: Timeline, resource: str, booked: Sequence[Booking], linked: set[tuple[str, str]]
) -> Counter[tuple[int, int]]:
    """From booking to booking.

    People stay with their operation over a pause, else follow a link, else keep to their order or their area.
    """
    backlog, areas = timeline.backlog, timeline.backlog.areas[resource]
    begins = {booking.key: booking.start for booking in sorted(booked, reverse=True)}
    in_turn = sorted(range(len(booked)), key=lambda n: (booked[n].start, begins[booked[n].key] == booked[n].start))
    on_duty = timeline.capacity(resource).at(np.array([booked[n].start for n in in_turn], np.int64)).tolist()
    keys = [booking.key for booking in booked]
    order = [backlog.tasks[key].order for key in keys]
    area = [areas.area_of(one.tag) for one in order]
    flows, idle, at_work = Counter[tuple[int, int]](), Counter[int](), 0  # `idle` is in the order of becoming so
    busy: list[tuple[int, int, int]] = []
    waiting, latest = 0, dict[str, int]()  # all who are idle; each operation's last booking so far

    def move(source: int, target: int, most: int) -> int:
        nonlocal waiting
        people = min(most, idle[source])
        waiting -= people
        flows[source, target] += people
        idle[source] -= people
        if not idle[source]:
            del idle[source]
        return people

    for n, capacity in zip(in_turn, on_duty, strict=True):
        start, end, wanted, key = booked[n]
        while busy and busy[0][0] <= start:
            _, done, people = heappop(busy)
            idle[done], at_work, waiting = people, at_work - people, waiting + people
        in_workshop = capacity - at_work - waiting
        for source in [other for other in idle if keys[other] != key] if in_workshop < 0 else ():  # some have gone home
            in_workshop += move(source, OUTSIDE, max(0, -in_workshop))
        heappush(busy, (end, n, wanted))
        at_work += wanted
        if (paused := latest.get(key, OUTSIDE)) in idle:
            wanted -= move(paused, n, wanted)
        latest[key] = n
        ties = {
            source: (keys[source] != key, (keys[source], key) not in linked, order[source] is not order[n])
            for source in (idle if wanted else ())
            if (keys[source], key) in linked or order[source] is order[n] or area[source] == area[n] != SITE
        }
        for source in sorted(ties, key=ties.__getitem__):
            wanted -= move(source, n, wanted)
        fresh = min(wanted, max(0, in_workshop))
        wanted -= fresh
        for source in list(idle) if wanted else ():
            wanted -= move(source, n, wanted)
        flows[OUTSIDE, n] += fresh + wanted  # in an overload, more come than there are
    for n, people in (*idle.items(), *((n, people) for _, n, people in busy)):
        flows[n, OUTSIDE] += people
    return +flows


class Move(NamedTuple):
    source: int  # a job's number, or OUTSIDE
    target: int
    people: int
    names: tuple[str, ...]


class FlowGraph(NamedTuple):
    """An operation is one job for as long as its team stays together."""

    jobs: list[Booking]
    moves: list[Move]


def flow_graph(timeline: Timeline, roster: Roster, resource: str, booked: Sequence[Booking]) -> FlowGraph:
    """One resource's graph, in which every arc runs forward in time. It follows the names, where there are any."""
    parts = sorted(_parts(timeline, roster, resource, booked))
    teams: dict[tuple[int, int], list[str]] = defaultdict(list)
    last: dict[str, int] = {}
    for n, (part, names) in enumerate(parts):
        for name in names:
            is_free = name not in last or parts[last[name]][0].end <= part.start
            if not is_free:  # named in two places, which the checker flags
                teams[last.pop(name), OUTSIDE].append(name)
            teams[last.get(name, OUTSIDE), n].append(name)
            last[name] = n
    for name, n in last.items():
        teams[n, OUTSIDE].append(name)
    unnamed = [n for n, (part, names) in enumerate(parts) if part.amount > len(names)]
    rest = [parts[n][0]._replace(amount=parts[n][0].amount - len(parts[n][1])) for n in unnamed]
    linked, unnamed = {link[:2] for link in timeline.backlog.dependencies}, [*unnamed, OUTSIDE]
    others = {(unnamed[a], unnamed[b]): n for (a, b), n in passes(timeline, resource, rest, linked).items()}
    moves = [
        Move(*pair, len(teams[pair]) + others.get(pair, 0), tuple(teams[pair])) for pair in sorted({*teams, *others})
    ]
    return _joined([part for part, _ in parts], moves)


def _parts(
    timeline: Timeline, roster: Roster, resource: str, booked: Sequence[Booking]
) -> Iterator[tuple[Booking, list[str]]]:
    backlog = timeline.backlog
    for booking in booked:
        turns, operation = roster.of_operation.get(booking.key, []), backlog.tasks[booking.key].operation
        inside = (edge for turn in turns for edge in turn[:2] if booking.start < edge < booking.end)
        for start, end in pairwise(sorted({booking.start, booking.end, *inside})):
            team = {turn.person for turn in turns if turn.start <= start < turn.end}
            names = sorted(
                name for name, trade in trades_worked(backlog.staff, operation, team).items() if trade == resource
            )
            if amount := max(booking.amount, len(names)):
                yield Booking(start, end, amount, booking.key), names


def _joined(parts: list[Booking], moves: list[Move]) -> FlowGraph:
    """Where a whole team only pauses, the parts on both sides of the pause are one job."""
    goes_on_from = {
        move.target: move.source
        for move in moves
        if OUTSIDE not in move[:2]
        and parts[move.source][2:] == parts[move.target][2:] == (move.people, parts[move.source].key)
    }
    jobs, job_of = list[Booking](), {OUTSIDE: OUTSIDE}
    for n, part in enumerate(parts):
        job_of[n] = job = job_of[goes_on_from[n]] if n in goes_on_from else len(jobs)
        jobs[job : job + 1] = [jobs[job]._replace(end=part.end) if n in goes_on_from else part]
    between = (move for move in moves if move.target not in goes_on_from)
    return FlowGraph(jobs, [move._replace(source=job_of[move.source], target=job_of[move.target]) for move in between])
