"""The plan's people become the arrays of a Workforce."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Task
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.records import Assignment
from wrenchplan.model.staff import Seat
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Records, Table, ranges, records
from wrenchplan.scheduling.kernel.simd import WIDTH
from wrenchplan.scheduling.kernel.team_choice import MOST_SCARCITY
from wrenchplan.scheduling.kernel.workforce import PERSON, SEAT, TEAM, Bits, Workforce


class PeopleEncoding:
    def __init__(self, timeline: Timeline, tasks: Sequence[Task], edges: Ints, earlier: Sequence[Assignment]) -> None:
        """The slots lie between the `edges`, which include the timeline's `duty_edges`."""
        self.timeline, self.tasks, self.edges = timeline, tasks, edges
        staff, self._lists = timeline.backlog.staff, list[int]()
        self.records = [one for one in timeline.backlog.plan.people if staff.people.get(one.name) is one]
        self.names = [one.name for one in self.records]
        self.number = {name: n for n, name in enumerate(self.names)}
        self._trades = {trade: n for n, trade in enumerate(staff.able_in)}
        self._crews = {crew: n for n, crew in enumerate(staff.crews(self.names))}
        self._asked = [staff.seats(task.operation) if task.minutes else _NO_SEATS for task in tasks]
        work: Counter[Seat] = Counter()
        for task, asked in zip(tasks, self._asked, strict=True):
            for seat, count in asked.items():
                work[seat] += count * task.minutes
        self._seats = {seat: n for n, seat in enumerate(seat for seat in work if seat.trade in self._trades)}
        hands = list(self._extra_hands())
        holders = [self._holders(seat, hands) for seat in self._seats]
        seats = records(
            SEAT,
            len(holders),
            holders=self._listed(holders),
            trade=[self._trades[seat.trade] for seat in self._seats],
            optional=[self._is_optional(seat) for seat in self._seats],
        )
        duties, calendars = dict[WorkingTime, int](), dict[WorkingTime, int]()
        people = self._person_records(hands, duties, holders, [work[seat] for seat in self._seats])
        self.earlier = grouped_by((one for one in earlier if one.person in self.number), lambda one: one.operation)
        teams = self._teams(seats, calendars)
        on_duty, works = self._in_slots(duties), self._in_slots(calendars)
        minutes = (on_duty @ np.diff(edges))[people["duty"]]
        # Even hours must never be worth splitting an order for.
        longest = np.bincount(teams["order"], [task.minutes for task in tasks]).max(initial=1)
        people["fair_minutes"] = np.maximum(longest, people["fair_minutes"] * minutes / max(1, minutes.mean()))
        worked = np.pad(np.cumsum(works * np.diff(edges), axis=1), ((0, 0), (1, 0))).astype(np.int32)
        rows = 1 + (teams["places_end"] - teams["places"]) * self._most_turns(teams, on_duty, works, worked)
        teams["turns"], teams["turns_end"] = rows.cumsum() - rows, rows.cumsum()
        is_holder = np.zeros((len(holders), len(people) // WIDTH + 1), np.uint32)
        for n, own in enumerate(holders):
            np.bitwise_or.at(is_holder[n], np.array(own, np.int64) // WIDTH, 1 << np.array(own, np.uint32) % WIDTH)
        self.workforce = Workforce(
            teams=teams,
            seats=seats,
            people=people,
            lists=np.array(self._lists, np.int64),
            op_of=np.repeat(np.arange(len(tasks)), rows),
            limits=np.array([self._limit(trade) for trade in self._trades], np.int64),
            holders=is_holder,
            duties=_as_bits(on_duty),
            works=_as_bits(works),
            worked=worked,
        )

    @cached_property
    def ranks(self) -> Ints:
        """By operation, the lower the more it matters that it has a team that stays."""
        of_order = self.timeline.backlog.ranks
        number = {rank: n for n, rank in enumerate(sorted(set(of_order.values())))}
        ranks = [
            -2 if t.fixed is not None else -1 if t.operation.one_team else number[of_order[t.order.id]]
            for t in self.tasks
        ]
        return np.array(ranks, np.int64)

    def _listed(self, lists: Sequence[Collection[int]]) -> tuple[Ints, Ints]:
        sizes = np.array([len(one) for one in lists], np.int64)
        ends = len(self._lists) + sizes.cumsum()
        self._lists += chain.from_iterable(lists)
        return ends - sizes, ends

    def _extra_hands(self) -> Iterator[tuple[str, WorkingTime]]:
        """Those that Availability adds to a trade that is From people are people too, with no name."""
        for seat in self._seats:
            if seat.is_plain and seat.trade in self.timeline.backlog.staff.counted_trades:
                hands = self.timeline.unnamed_hands(seat.trade)
                most = hands.values.max() and min(hands.values.max(), sum(seats[seat] for seats in self._asked))
                yield from ((seat.trade, hands.where(hands.values > n)) for n in range(most))

    def _holders(self, seat: Seat, hands: list[tuple[str, WorkingTime]]) -> list[int]:
        """A place that needs no name is not worth the hours of another trade whose people are its capacity."""
        staff, names = self.timeline.backlog.staff, self.timeline.backlog.staff.holders(seat)
        if self._is_optional(seat):
            names = frozenset(name for name in names if staff.people[name].trade not in staff.counted_trades)
        unnamed = [len(self.names) + n for n, (trade, _) in enumerate(hands) if seat == Seat(trade)]
        return sorted(map(self.number.__getitem__, names)) + unnamed

    def _is_optional(self, seat: Seat) -> bool:
        is_typed = seat.trade not in self.timeline.backlog.staff.counted_trades
        return seat.is_plain and is_typed and bool(self.timeline.unnamed_hands(seat.trade).values.any())

    def _limit(self, trade: str) -> int:
        """Elsewhere the needs alone say what counts against Load."""
        backlog = self.timeline.backlog
        is_by_name = trade in backlog.staff.counted_trades and trade in backlog.staff.shared_trades
        return self.timeline.load_limit(trade) if is_by_name and backlog.clock.end is not None else FAR * FAR

    def _person_records(
        self,
        hands: list[tuple[str, WorkingTime]],
        duties: dict[WorkingTime, int],
        holders: list[list[int]],
        work: list[int],
    ) -> Records:
        people, count = self.records, len(self.names) + len(hands)
        wanted, pair = np.zeros(count), np.arange(count)
        for own, minutes in zip(holders, work, strict=True):
            wanted[own] += minutes / max(1, len(own))
        for alike in grouped_by(people, lambda one: (one.trade, one.crew, one.calendar)).values():
            numbers = [self.number[one.name] for one in alike]
            pair[numbers[1::2]] = numbers[:-1:2]
        on_duty = [*map(self.timeline.duty, self.names), *(duty for _, duty in hands)]
        return records(
            PERSON,
            count,
            duty=[duties.setdefault(duty, len(duties)) for duty in on_duty],
            trade=[self._trades[trade] for trade in (*(one.trade for one in people), *(trade for trade, _ in hands))],
            crew=[self._crews.get(one.crew, NOWHERE) for one in people] + [NOWHERE] * len(hands),
            pair=pair,
            fair_minutes=wanted,
            scarcity=MOST_SCARCITY * wanted / max(1, wanted.max(initial=0)),
            has_no_name=np.arange(count) >= len(people),
        )

    def _teams(self, seats: Records, calendars: dict[WorkingTime, int]) -> Records:
        backlog, kinds = self.timeline.backlog, {id(asked): asked for asked in self._asked}
        optional, most = seats["optional"].tolist(), (seats["holders_end"] - seats["holders"]).tolist()
        places, trades = [], []
        for asked in kinds.values():
            own = [(self._seats[seat], count) for seat, count in asked.items() if seat in self._seats]
            places.append(sorted((n for n, count in own for _ in range(min(count, most[n]))), key=optional.__getitem__))
            trades.append(Counter(seats["trade"][places[-1]].tolist()))
        number = {key: n for n, key in enumerate(kinds)}
        kind = [number[id(asked)] for asked in self._asked]
        orders: dict[str, int] = {}
        order = [orders.setdefault(task.order.id, len(orders)) for task in self.tasks]
        sibling, in_common = _siblings(order, kind, trades)
        following = np.flatnonzero(sibling != NOWHERE)
        following = following[np.argsort(sibling[following], kind="stable")]
        followers = tuple(len(self._lists) + edge for edge in ranges(sibling[following], len(order)))
        self._lists += following.tolist()
        had = [{self.number[one.person]: None for one in self.earlier.get(t.key, ())} for t in self.tasks]
        return records(
            TEAM,
            len(order),
            places=tuple(edge[kind] for edge in self._listed(places)),
            calendar=[calendars.setdefault(self.timeline.of(task), len(calendars)) for task in self.tasks],
            order=order,
            one_team=[task.operation.one_team for task in self.tasks],
            crew=[self._crews.get(task.operation.crew, NOWHERE) for task in self.tasks],
            has_several_trades=[len(trades[n]) > 1 for n in kind],
            counts=[not task.order.break_in for task in self.tasks],
            pinned=[task.order.id in backlog.pinned_orders for task in self.tasks],
            earlier=self._listed(had),
            sibling=sibling,
            in_common=in_common,
            followers=followers,
        )

    def _in_slots(self, times: Collection[WorkingTime]) -> NDArray[np.bool_]:
        works = np.zeros((len(times), len(self.edges) - 1), np.bool_)
        for row, own in enumerate(times):
            works[row] = np.searchsorted(own.starts, self.edges[:-1], "right") > np.searchsorted(
                own.ends, self.edges[:-1], "right"
            )
        return works

    def _most_turns(self, teams: Records, on_duty: NDArray[np.bool_], works: NDArray[np.bool_], worked: Table) -> Ints:
        """For one place of each operation: a new turn begins only where somebody has gone off duty."""
        most, minutes = np.ones(len(teams), np.int64), np.array([task.minutes for task in self.tasks], np.int64)
        for calendar, slots in enumerate(map(np.flatnonzero, works)):
            leaving = worked[calendar, slots[1:][(on_duty[:, slots[:-1]] > on_duty[:, slots[1:]]).any(axis=0)]]
            own = np.flatnonzero((teams["calendar"] == calendar) & (teams["one_team"] == 0))
            lengths, which = np.unique(minutes[own], return_inverse=True)
            counts = [(np.searchsorted(leaving, leaving + n) - np.arange(len(leaving))).max(initial=0) for n in lengths]
            most[own] += np.array(counts, np.int64)[which]
        return most


_NO_SEATS = Counter[Seat]()


def _siblings(order: list[int], kind: list[int], trades: list[Counter[int]]) -> tuple[Ints, Ints]:
    """For each operation, the order's last one before it with the same needs, or else with one of its trades."""
    alike = [frozenset(own.items()) for own in trades]
    sibling, in_common = np.full(len(order), NOWHERE), np.zeros(len(order), np.int64)
    for ops in grouped_by(range(len(order)), order.__getitem__).values():
        last: dict[object, int] = {}
        for op in ops if len(ops) > 1 else ():
            own = trades[kind[op]]
            if known := [last[trade] for trade in own if trade in last]:
                sibling[op] = found = last.get(alike[kind[op]], max(known))
                in_common[op] = sum([min(count, trades[kind[found]][trade]) for trade, count in own.items()])
            last.update(dict.fromkeys((alike[kind[op]], *own), op))
    return sibling, in_common


def _as_bits(flags: NDArray[np.bool_]) -> Bits:
    padded = np.pad(flags, ((0, 0), (0, WIDTH - flags.shape[1] % WIDTH)))
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<u4")
