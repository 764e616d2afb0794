"""Each resource's use against its capacity, and its hours by day."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from wrenchplan.checks.overloads import Booking, as_rows, bookings
from wrenchplan.checks.reserve import planned_minutes
from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import DAY, HOUR, Clock
from wrenchplan.model.timeline import Numbers, Steps, Timeline


class Load(NamedTuple):
    """`used[n]` and `capacity[n]` hold from `edges[n]` to `edges[n + 1]`. The totals are in minutes."""

    resource: str
    is_trade: bool
    booked: Sequence[Booking]
    edges: Numbers
    used: Numbers
    capacity: Numbers
    used_minutes: int
    available_minutes: int | None  # None where the capacity is unlimited


def loads(timeline: Timeline, spans: Spans, until: int) -> list[Load]:
    """Trades, equipment, and then the holders of qualifications. Capacity counts from the status date to `until`."""
    booked = bookings(timeline, spans)
    single = {name for name, pool in timeline.backlog.staff.pools.items() if pool.is_fixed_name}
    resources = (resource for resource in timeline.backlog.areas if resource not in single)
    found = [load_of(timeline, resource, booked.get(resource, []), until) for resource in resources]
    return sorted(found, key=lambda load: not load.is_trade)


class Reserve(NamedTuple):
    """What Load (%) keeps of a trade for break-ins, in minutes."""

    kept: int
    planned_into: int  # other work that has taken some of it


def reserves_of(timeline: Timeline, spans: Spans) -> dict[str, Reserve]:
    if not timeline.load_shares:
        return {}
    planned = planned_minutes(timeline.backlog.tasks[key] for key in spans)
    period = [0, timeline.backlog.clock.end or 0]
    limits = {trade: timeline.load_limit(trade) for trade in timeline.load_shares}
    on_duty = {trade: round(timeline.capacity(trade).totals(period)[0]) for trade in limits}
    return {trade: Reserve(on_duty[trade] - limit, max(0, planned[trade] - limit)) for trade, limit in limits.items()}


def load_of(timeline: Timeline, resource: str, booked: Sequence[Booking], until: int) -> Load:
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


def daily_loads(clock: Clock, loads: Sequence[Load], until: int, since: int = 0) -> tuple[list[date], list[DailyLoad]]:
    """For the days, between two minutes, on which any trade is on duty or any work is planned."""
    midnights = np.clip(np.arange(clock.first_midnight, until + DAY, DAY), max(0, since), until)

    def by_day(load: Load, values: Numbers) -> list[float]:
        return list((Steps(load.edges, values).totals(midnights) / HOUR).round(2).tolist())

    found = []
    for one in loads:
        net = None if one.available_minutes is None else by_day(one, one.capacity)
        found.append(DailyLoad(one.resource, one.is_trade, by_day(one, one.used), net))
    telling = [one.planned for one in found] + [one.net for one in found if one.is_trade and one.net]
    used = [n for n in range(len(midnights) - 1) if any(hours[n] for hours in telling)]
    days = [clock.start.date() + timedelta(days=n) for n in used]
    found = [one._replace(planned=[one.planned[n] for n in used]) for one in found]
    return days, [one._replace(net=one.net and [one.net[n] for n in used]) for one in found]
