"""Calendars and capacities laid out along the plan's clock, and from them each operation's working time."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from datetime import date, datetime, time, timedelta
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Backlog, Spans, Task
from wrenchplan.model.clock import DAY, HOUR, LONGEST_PERIOD, WEEK
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.records import ROUND_THE_CLOCK, Need, Shift
from wrenchplan.model.staff import Seat
from wrenchplan.model.working_time import Stretch, WorkingTime

UNLIMITED = 1_000_000
Numbers = NDArray[np.int64]


class Steps(NamedTuple):
    """A number that changes over time: `values[n]` holds from `edges[n]` to `edges[n + 1]`."""

    edges: Numbers
    values: Numbers

    @classmethod
    def summing(cls, parts: Numbers, edges: Numbers) -> "Steps":
        """The sum of rows of (start, end, amount). Their starts and ends must be among the edges."""
        give_way()
        starts, ends = (np.bincount(np.searchsorted(edges, parts[:, side]), parts[:, 2], len(edges)) for side in (0, 1))
        return cls(edges, np.cumsum(starts - ends).astype(np.int64)[:-1])

    @property
    def is_unlimited(self) -> bool:
        """For a capacity. Absences may have taken a few off UNLIMITED."""
        return bool(self.values.max() >= UNLIMITED // 2)

    @property
    def total(self) -> int:
        """Value times minutes."""
        return int(self.values @ np.diff(self.edges))

    def at(self, minutes: Numbers) -> Numbers:
        return self.values[np.searchsorted(self.edges, minutes, side="right") - 1]

    def plus(self, other: "Steps", times: int = 1) -> "Steps":
        """Both must cover the same minutes."""
        edges = np.union1d(self.edges, other.edges)
        return Steps(edges, self.at(edges[:-1]) + times * other.at(edges[:-1]))

    def totals(self, cuts: Numbers | list[int]) -> NDArray[np.float64]:
        """Value times minutes, from each cut to the next."""
        so_far = np.append(0, np.cumsum(self.values * np.diff(self.edges), dtype=float))
        return np.asarray(np.diff(np.interp(cuts, self.edges, so_far)))

    def where(self, holds: NDArray[np.bool_]) -> WorkingTime:
        return WorkingTime(zip(self.edges[:-1][holds].tolist(), self.edges[1:][holds].tolist(), strict=True))


class Timeline:
    """Covers the minutes from Start up to `length`."""

    def __init__(self, backlog: Backlog, length: int) -> None:
        self.backlog = backlog
        self.length = max(1, min(length, LONGEST_PERIOD))
        self._distinct: dict[tuple[Stretch, ...], WorkingTime] = {}
        self._calendars = {ROUND_THE_CLOCK: self._only_one(WorkingTime([(0, self.length)]))}
        self._capacities: dict[str, Steps] = {}
        self._staffed: dict[tuple[Need, str], WorkingTime] = {}
        self._with_at_least: dict[tuple[str, int], WorkingTime] = {}
        self._shared: dict[tuple[WorkingTime, WorkingTime], WorkingTime] = {}
        self._of_task: dict[str, WorkingTime] = {}
        self._duties: dict[str, WorkingTime] = {}
        self._unnamed_hands: dict[str, Steps] = {}
        self._fewest: dict[tuple[Seat, WorkingTime], int] = {}
        self._with_team: dict[tuple[int, WorkingTime], WorkingTime] = {}
        plan = backlog.plan
        self._calendar_rows = grouped_by(plan.calendars, lambda row: row.calendar)
        self._resource_rows = grouped_by(plan.resources, lambda row: row.name)
        self._window_rows = grouped_by(plan.windows, lambda row: row.tag)
        self._released: dict[str, WorkingTime] = {}
        self._availability_rows = grouped_by(plan.availability, lambda row: row.resource)

    def calendar(self, name: str = "") -> WorkingTime:
        """A calendar's working time; with no name, that of the plan's own."""
        name = name or self.backlog.plan.settings.calendar
        if name not in self._calendars:
            self._calendars[name] = self._only_one(WorkingTime(self._worked(self._calendar_rows[name])))
        return self._calendars[name]

    def _worked(self, shifts: list[Shift]) -> Iterator[Stretch]:
        on_day: dict[date | int, list[Shift]] = defaultdict(list)
        for shift in shifts:
            for day in shift.days if isinstance(shift.days, tuple) else [shift.days]:
                on_day[day].append(shift)
        clock = self.backlog.clock
        for offset in range(-1, self.length // DAY + 2):  # yesterday's night shift reaches into the plan
            today = clock.start.date() + timedelta(days=offset)
            midnight = clock.minute(datetime.combine(today, time()))
            for shift in on_day.get(today) or on_day.get(today.weekday(), []):
                if shift.start is not None and shift.end is not None:
                    start, end = (t.hour * HOUR + t.minute for t in (shift.start, shift.end))
                    yield self._clip(midnight + start), self._clip(midnight + end + (DAY if end <= start else 0))

    def _clip(self, minute: int) -> int:
        return min(max(minute, 0), self.length)

    def governing_tag(self, tag: str) -> str | None:
        """The nearest TAG at or above this one that has windows."""
        return next((above for above in self.backlog.tag_tree.lineage(tag) if self._window_rows.get(above)), None)

    def released(self, tag: str) -> WorkingTime:
        """When a TAG may be stopped."""
        governing, clock = self.governing_tag(tag), self.backlog.clock
        if governing is None:
            return self.calendar(ROUND_THE_CLOCK)
        if governing not in self._released:
            self._released[governing] = WorkingTime(
                stretch
                for row in self._window_rows[governing]
                for stretch in self.calendar(row.calendar or ROUND_THE_CLOCK).within(
                    clock.minute(row.start) if row.start else 0, clock.closing(row.end) if row.end else self.length
                )
            )
        return self._released[governing]

    def unreleased(self, tag: str) -> WorkingTime:
        return self._only_one(self.calendar(ROUND_THE_CLOCK).without(self.released(tag)))

    @cached_property
    def load_shares(self) -> dict[str, float]:
        """For each trade that keeps a reserve, the share of its hours on duty that may be planned."""
        plan = self.backlog.plan
        percents = dict.fromkeys(trade_names(plan) if self.backlog.clock.end else (), plan.settings.load_percent)
        own = (row for row in plan.resources if row.name in percents and row.load_percent is not None)
        percents |= {row.name: row.load_percent or 0 for row in own}
        return {trade: n / 100 for trade, n in percents.items() if n < 100 and not self.capacity(trade).is_unlimited}

    def load_limit(self, trade: str) -> int:
        """The most minutes of work that may be planned for a trade, or for the people whose own trade it is."""
        return int(
            self.load_shares.get(trade, 1) * self.own_capacity(trade).totals([0, self.backlog.clock.end or 0])[0]
        )

    def absent_time(self, name: str) -> WorkingTime:
        clock, absences = self.backlog.clock, self.backlog.staff.absences.get(name, ())
        return WorkingTime(
            (clock.minute(one.start), clock.closing(one.until)) for one in absences if one.start and one.until
        )

    def duty(self, name: str) -> WorkingTime:
        """When a person is on duty and not absent."""
        if name not in self._duties:
            staff = self.backlog.staff
            works = self.calendar(staff.calendar_of(staff.people[name]))
            if staff.absences[name]:
                works = self._only_one(works.without(self.absent_time(name)))
            self._duties[name] = works
        return self._duties[name]

    def duty_edges(self) -> set[int]:
        """The minutes at which one of the people, or an extra hand beside them, comes or goes."""
        staff = self.backlog.staff
        edges = {edge for duty in set(map(self.duty, staff.people)) for edge in (*duty.starts, *duty.ends)}
        return edges.union(
            *(self.capacity(trade).edges.tolist() for trade in staff.counted_trades & staff.able_in.keys())
        )

    def on_duty(self, names: Iterable[str]) -> Steps:
        """How many of these people are."""
        return self._summed(Counter(map(self.duty, names)).items())

    def _summed(self, shifts: Iterable[tuple[WorkingTime, int]]) -> Steps:
        """Takes each working time, and how many have it."""
        parts = [(start, end, count) for works, count in shifts for start, end in works.stretches()]
        edges = np.unique([0, self.length, *(edge for part in parts for edge in part[:2])])
        return Steps.summing(np.array(parts, np.int64).reshape(-1, 3), edges)

    def capacity(self, resource: str) -> Steps:
        """With From people, someone with other trades counts in each of them."""
        if resource not in self._capacities:
            self._capacities[resource] = self._capacity(resource)
        return self._capacities[resource]

    def own_capacity(self, resource: str) -> Steps:
        """Everybody counts in their own trade alone, so these can be added up."""
        staff = self.backlog.staff
        if resource not in staff.shared_trades or resource not in staff.counted_trades:
            return self.capacity(resource)
        return self._as_available(resource, self.on_duty(person.name for person in staff.of_trade.get(resource, ())))

    def unnamed_hands(self, trade: str) -> Steps:
        """Those of its capacity who are not in the People sheet."""
        if trade not in self._unnamed_hands:
            staff = self.backlog.staff
            counted = (staff.able_in if trade in staff.counted_trades else staff.of_trade).get(trade, ())
            edges, values = self.capacity(trade).plus(self.on_duty(person.name for person in counted), -1)
            self._unnamed_hands[trade] = Steps(edges, values.clip(0))
        return self._unnamed_hands[trade]

    def _capacity(self, resource: str) -> Steps:
        staff = self.backlog.staff
        if pool := staff.pools.get(resource):
            return reduce(Steps.plus, map(self.unnamed_hands, pool.trades), self.on_duty(pool.people))
        if resource in staff.counted_trades:
            return self._as_available(resource, self.on_duty(person.name for person in staff.able_in.get(resource, ())))
        rows = self._resource_rows[resource]
        shifts = ((self.calendar(row.calendar), UNLIMITED if row.capacity is None else row.capacity) for row in rows)
        return self._as_available(resource, self._summed(shifts))

    def _as_available(self, resource: str, on_duty: Steps) -> Steps:
        clock = self.backlog.clock
        dated = ((row.start, row.end, row.change) for row in self._availability_rows[resource] if row.start and row.end)
        changes = [(self._clip(clock.minute(start)), self._clip(clock.closing(end)), by) for start, end, by in dated]
        edges = np.union1d(on_duty.edges, np.array([edge for part in changes for edge in part[:2]], np.int64))
        changed = on_duty.at(edges[:-1])
        for start, end, change in changes:
            values = changed[np.searchsorted(edges, start) : np.searchsorted(edges, end)]
            values[:] = np.maximum(0, values + change) * (values > 0)
        return Steps(edges, changed)

    def staffed(self, need: Need, tag: str) -> WorkingTime:
        """When one need can be met at a TAG, were there no other work in the plant."""
        areas = self.backlog.areas.get(need.resource)
        if areas is None:
            return self._only_one(WorkingTime([]))
        key = (need, areas.area_of(tag))
        if key not in self._staffed:
            if areas.too_tight(tag, need.amount) is None:
                self._staffed[key] = self.with_at_least(need.resource, areas.on_duty_needed(tag, need.amount))
            else:
                self._staffed[key] = self._only_one(WorkingTime([]))
        return self._staffed[key]

    def with_at_least(self, resource: str, amount: int) -> WorkingTime:
        if (resource, amount) not in self._with_at_least:
            capacity = self.capacity(resource)
            self._with_at_least[resource, amount] = self._only_one(capacity.where(capacity.values >= amount))
        return self._with_at_least[resource, amount]

    def of(self, task: Task) -> WorkingTime:
        """The minutes in which an operation can work. Equal working times are the same object."""
        give_way()
        works = self._of_task.get(task.key)
        if works is None:
            operation = task.operation
            works = self.calendar(operation.calendar or (ROUND_THE_CLOCK if operation.needs else ""))
            for need in task.needs:
                pair = (works, self.staffed(need, task.order.tag))
                if pair not in self._shared:
                    self._shared[pair] = self._only_one(works.shared_with(pair[1]))
                works = self._shared[pair]
            if not self.backlog.staff.has_every_pool:
                works = self._where_filled(self.backlog.staff.seats(operation), works)
            self._of_task[task.key] = works
        return works

    def _where_filled(self, seats: Counter[Seat], works: WorkingTime) -> WorkingTime:
        """The part of a working time in which those on duty can fill these seats all at once."""
        if len(seats) > 1 and (id(seats), works) not in self._with_team:
            staff = self.backlog.staff
            if all(self._fewest_holders(seat, works) >= seats.total() for seat in seats):
                return self._with_team.setdefault((id(seats), works), works)
            of_duty = grouped_by(frozenset[str]().union(*map(staff.holders, seats)), self.duty)
            hands = {seat: self.unnamed_hands(seat.trade) for seat in seats if seat.is_plain}
            counts = [*(self._summed([(duty, 1)]) for duty in of_duty), *hands.values()]
            edges = np.unique(np.concatenate([[0, self.length], *(count.edges for count in counts)]))
            states = np.array([count.at(edges[:-1]) for count in counts]).reshape(-1, len(edges) - 1)
            kinds, kind_of = np.unique(states, axis=1, return_inverse=True)
            is_filled = []
            for state in kinds.T.tolist():
                there = {name for names, is_on in zip(of_duty.values(), state, strict=False) if is_on for name in names}
                left = seats - Counter(dict(zip(hands, state[len(of_duty) :], strict=True)))
                is_filled.append(staff.most_seated(left, there) == left.total())
            filled = Steps(edges, kind_of).where(np.array(is_filled)[kind_of.ravel()])
            self._with_team[id(seats), works] = self._only_one(works.shared_with(filled))
        return self._with_team.get((id(seats), works), works)

    def _fewest_holders(self, seat: Seat, works: WorkingTime) -> int:
        if (seat, works) not in self._fewest:
            on_duty = self.on_duty(self.backlog.staff.holders(seat)).plus(self._summed([(works, UNLIMITED)]))
            self._fewest[seat, works] = (
                int(on_duty.values[on_duty.values >= UNLIMITED].min(initial=2 * UNLIMITED)) - UNLIMITED
            )
        return self._fewest[seat, works]

    def with_names(self, plan: Plan) -> "Timeline":
        """For a plan that differs from this one's only in its schedule and its Names."""
        timeline, backlog = copy(self), copy(self.backlog)
        timeline.backlog, backlog.plan = backlog, plan
        return timeline

    def for_moving(self, task: Task) -> WorkingTime:
        """The minutes in which its moves and its float count: for a milestone, those of the plan's calendar."""
        return self.of(task) if task.minutes else self.calendar()

    def _only_one(self, works: WorkingTime) -> WorkingTime:
        return self._distinct.setdefault(works.stretches(), works)


def last_dated_minute(backlog: Backlog) -> int:
    """After this minute every week is like the one before."""
    plan, clock = backlog.plan, backlog.clock
    minutes = [max(task.earliest, task.fixed or 0) for task in backlog.tasks.values() if task.to_do]
    minutes += [clock.closing(row.end) for row in plan.availability if row.end]
    minutes += [clock.closing(row.until) for row in plan.absences if row.until]
    minutes += [clock.closing(edge) for row in plan.windows for edge in (row.start, row.end) if edge]
    dated = (shift.days for shift in plan.calendars if isinstance(shift.days, date))
    minutes += [clock.minute(datetime.combine(day, time())) + 2 * DAY for day in dated]
    return min(max([0, *minutes]), LONGEST_PERIOD)


def telling_timeline(backlog: Backlog) -> Timeline:
    """A timeline long enough to tell what can never be done: the period, or all dated events and two plain weeks."""
    if backlog.clock.end is not None:
        return Timeline(backlog, backlog.clock.end)
    longest = max((task.minutes for task in backlog.tasks.values() if task.to_do), default=0)
    # Pinned work gets room to finish even on a calendar that works one hour a week.
    pinned = max((task.minutes for task in backlog.tasks.values() if task.fixed is not None), default=0)
    return Timeline(backlog, last_dated_minute(backlog) + 2 * WEEK + longest + pinned * (WEEK // HOUR))


def timeline_for(backlog: Backlog, spans: Spans) -> Timeline:
    """A timeline that covers the period and all these spans."""
    return Timeline(backlog, max([backlog.clock.end or 0, *(max(span) for span in spans.values())]))
