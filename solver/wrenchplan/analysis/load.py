"""Each resource's use against its capacity, and its hours by day."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.lending import Lending, Loan, lendings, named_loans
from wrenchplan.checks.overloads import Booking, as_rows, bookings
from wrenchplan.checks.reserve import planned_minutes
from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import DAY, HOUR, Clock
from wrenchplan.model.timeline import Numbers, Steps, Timeline
from wrenchplan.model.words import number


class Load(NamedTuple):
    """`used[n]` and `capacity[n]` hold from `edges[n]` to `edges[n + 1]`. The totals are in minutes.

    Someone with several trades counts in the one in which they work just then, and else in their own. So the trades
    can be added up, and what a trade has left is its own people who are idle.
    """

    resource: str
    is_trade: bool
    booked: Sequence[Booking]
    edges: Numbers
    used: Numbers
    capacity: Numbers
    used_minutes: int
    available_minutes: int | None  # None where the capacity is unlimited
    lending: Lending | None = None  # with the same edges, for a trade that shares people
    loans: Sequence[Loan] = ()  # those whom it borrows by Names

    @property
    def lent_minutes(self) -> int:
        return Steps(self.edges, self.lending.lent).total if self.lending else 0

    @property
    def borrowed_minutes(self) -> int:
        return Steps(self.edges, self.lending.borrowed).total if self.lending else 0

    @property
    def lending_words(self) -> str:
        parts = ((self.lent_minutes, "lent"), (self.borrowed_minutes, "borrowed"))
        return ", ".join(f"{number(round(minutes / HOUR, 1))} h {word}" for minutes, word in parts if minutes)


def loads(timeline: Timeline, spans: Spans, until: int) -> list[Load]:
    """Trades, equipment, and then the holders of qualifications. Capacity counts from the status date to `until`."""
    booked = bookings(timeline, spans)
    hidden = {name for name, pool in timeline.backlog.staff.pools.items() if pool.is_fixed_name or pool.trades}
    resources = (resource for resource in timeline.backlog.areas if resource not in hidden)
    found = [load_of(timeline, resource, booked.get(resource, []), until) for resource in resources]
    found = with_lending(timeline, found, named_loans(timeline, spans), until)
    return sorted(found, key=lambda load: not load.is_trade)


def with_lending(timeline: Timeline, loads: Sequence[Load], loans: Sequence[Loan], until: int) -> list[Load]:
    """Moves people from their own trade's capacity to that of the trade in which they work."""
    shared = timeline.backlog.staff.shared_trades
    use = {load.resource: Steps(load.edges, load.used) for load in loads if load.resource in shared}
    found = lendings(timeline, use, loans) if use else {}

    def shared_out(load: Load, own: Lending) -> Load:
        available = round(Steps(own.edges, own.capacity).totals([min(timeline.backlog.clock.now, until), until])[0])
        return load._replace(
            edges=own.edges,
            used=use[load.resource].at(own.edges[:-1]),
            capacity=own.capacity,
            available_minutes=None if load.available_minutes is None else available,
            lending=own,
            loans=[loan for loan in loans if loan.trade == load.resource],
        )

    return [shared_out(load, found[load.resource]) if load.resource in found else load for load in loads]


def loads_after_moving(timeline: Timeline, loads: Sequence[Load], moved: Collection[str]) -> list[Load]:
    """Takes loads that have the moved work's new bookings. Its names no longer say who is lent."""
    backlog = timeline.backlog
    if not any(need.resource in backlog.staff.shared_trades for key in moved for need in backlog.tasks[key].needs):
        return list(loads)
    loans = [loan for load in loads for loan in load.loans if loan.key not in moved]
    return with_lending(timeline, loads, loans, backlog.clock.end or timeline.length)


def planned_by_own_trade(timeline: Timeline, spans: Spans) -> Counter[str]:
    """The minutes that count against each trade's Load. With From people, they are those of its own people."""
    tasks, staff = timeline.backlog.tasks, timeline.backlog.staff
    planned = planned_minutes(tasks[key] for key in spans)
    if staff.shared_trades:
        for load in loads(timeline, {k: span for k, span in spans.items() if not tasks[k].order.break_in}, 0):
            if load.resource in staff.counted_trades:
                planned[load.resource] += load.lent_minutes - load.borrowed_minutes
    return planned


class Reserve(NamedTuple):
    """What Load (%) keeps of a trade for break-ins, in minutes."""

    kept: int
    planned_into: int  # other work that has taken some of it


def reserves_of(timeline: Timeline, spans: Spans) -> dict[str, Reserve]:
    if not timeline.load_shares:
        return {}
    planned = planned_by_own_trade(timeline, spans)
    period = [0, timeline.backlog.clock.end or 0]
    limits = {trade: timeline.load_limit(trade) for trade in timeline.load_shares}
    on_duty = {trade: round(timeline.own_capacity(trade).totals(period)[0]) for trade in limits}
    return {trade: Reserve(on_duty[trade] - limit, max(0, planned[trade] - limit)) for trade, limit in limits.items()}


def load_of(timeline: Timeline, resource: str, booked: Sequence[Booking], until: int) -> Load:
    """Against all who could work in it, whatever else they do."""
    on_duty, rows = timeline.capacity(resource), as_rows(booked)
    edges = np.union1d(on_duty.edges, rows[:, :2])
    used, capacity = Steps.summing(rows, edges).values, on_duty.at(edges[:-1])
    period = [min(timeline.backlog.clock.now, until), until]
    available = None if on_duty.is_unlimited else round(on_duty.totals(period)[0])
    is_trade = resource in timeline.backlog.trades
    return Load(resource, is_trade, booked, edges, used, capacity, int(used @ np.diff(edges)), available)


def free_minutes(timeline: Timeline, load: Load, reserve: Reserve | None) -> tuple[int, int]:
    """What is not booked: the part that could still be planned, and the part that is kept for break-ins."""
    free, tasks = max(0, (load.available_minutes or 0) - load.used_minutes), timeline.backlog.tasks
    if reserve is None:
        return free, 0
    broken_in = sum(one.amount * (one.end - one.start) for one in load.booked if tasks[one.key].order.break_in)
    kept = min(free, max(0, reserve.kept - broken_in))
    return free - kept, kept


class DailyLoad(NamedTuple):
    resource: str
    is_trade: bool
    planned: list[float]
    net: list[float] | None  # on duty, less absences; None where the capacity is unlimited
    lent: list[float]  # these are already out of the net hours
    borrowed: list[float]  # and these in them


def daily_loads(clock: Clock, loads: Sequence[Load], until: int, since: int = 0) -> tuple[list[date], list[DailyLoad]]:
    """For the days, between two minutes, on which any trade is on duty or any work is planned."""
    midnights = np.clip(np.arange(clock.first_midnight, until + DAY, DAY), max(0, since), until)

    def by_day(load: Load, values: Numbers) -> list[float]:
        return list((Steps(load.edges, values).totals(midnights) / HOUR).round(2).tolist())

    found = []
    for one in loads:
        net = None if one.available_minutes is None else by_day(one, one.capacity)
        lent, borrowed = (one.lending.lent, one.lending.borrowed) if one.lending else (0 * one.used,) * 2
        planned = by_day(one, one.used)
        found.append(DailyLoad(one.resource, one.is_trade, planned, net, by_day(one, lent), by_day(one, borrowed)))
    telling = [one.planned for one in found] + [one.net for one in found if one.is_trade and one.net]
    used = [n for n in range(len(midnights) - 1) if any(hours[n] for hours in telling)]
    days = [clock.start.date() + timedelta(days=n) for n in used]

    def kept(hours: list[float]) -> list[float]:
        return [hours[n] for n in used]

    return days, [
        DailyLoad(*one[:2], kept(one.planned), one.net and kept(one.net), kept(one.lent), kept(one.borrowed))
        for one in found
    ]
