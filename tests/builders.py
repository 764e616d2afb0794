"""Small plans in few words. Hours count from Monday 00:00."""

from dataclasses import replace
from datetime import datetime, time, timedelta
from pathlib import Path

from wrenchplan import check
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Need, Operation, Order, Resource, Settings, Shift
from wrenchplan.model.schedule import Schedule, Span

DATA = Path(__file__).parent / "data"
MONDAY = datetime(2027, 1, 11)
WEEKDAYS = (0, 1, 2, 3, 4)
DAY_SHIFT = (Shift("Day", WEEKDAYS, time(8), time(12)), Shift("Day", WEEKDAYS, time(13), time(17)))


def at(hours):
    return MONDAY + timedelta(hours=hours)


def op(key, hours, needs="", after="", **fields):
    order, _, number = key.partition("/")
    wanted = tuple(Need(int(need.split()[0]), need.split()[1]) for need in needs.split(";") if need)
    return Operation(order, number or "10", duration_hours=hours, needs=wanted, after=tuple(after.split()), **fields)


def plan_of(*operations, crew=None, orders=(), end=None, settings=None, **tables):
    """Orders that are not given are made. `crew` maps trades to head counts."""
    given = {order.id: order for order in orders}
    names = dict.fromkeys(operation.order for operation in operations)
    tables.setdefault("resources", [Resource(name, capacity=count) for name, count in (crew or {}).items()])
    tables.setdefault("calendars", DAY_SHIFT)
    return Plan(
        Settings(start=MONDAY, end=None if end is None else at(end), **(settings or {})),
        tuple(given.get(name, Order(name)) for name in names),
        operations,
        **{name: tuple(rows) for name, rows in tables.items()},
    )


def with_spans(plan, spans):
    return replace(
        plan, schedule=Schedule({key: Span(at(start), at(finish)) for key, (start, finish) in spans.items()})
    )


def spans_of(plan):
    hour = timedelta(hours=1)
    return {key: tuple((moment - MONDAY) / hour for moment in span) for key, span in plan.schedule.spans.items()}


def rules_broken(plan):
    """Its errors and violations."""
    return [problem for problem in check(plan) if problem.severity != "warning"]
