"""Small plans whose names are given by hand. Hours count from Monday 00:00."""

from datetime import time, timedelta

from tests.builders import DAY_SHIFT, MONDAY, WEEKDAYS, at, plan_of, with_spans
from wrenchplan.model.records import Assignment, Resource, Shift

SHIFTS = (
    *DAY_SHIFT,
    Shift("Early", WEEKDAYS, time(6), time(14)),
    Shift("Late", WEEKDAYS, time(14), time(22)),
    Shift("Night", WEEKDAYS, time(22), time(2)),
    Shift("Night", (1, 2, 3, 4, 5), time(2, 30), time(6)),
)


def named(people, work, *, calendar="Day", settings=None, **tables):
    """`work` maps each operation to its start, its finish and its names: a name for all of it, or (name, from, to)."""
    trades = dict.fromkeys(trade for person in people for trade in person.trades)
    rows = [
        Assignment(one.key, name, at(first), at(last))
        for one, (start, finish, *names) in work.items()
        for name, first, last in ((name, start, finish) if isinstance(name, str) else name for name in names)
    ]
    plan = plan_of(
        *work,
        end=118,
        settings={"calendar": calendar, **(settings or {})},
        calendars=SHIFTS,
        resources=[Resource(trade, from_people=True) for trade in trades],
        people=people,
        assignments=rows,
        **tables,
    )
    return with_spans(plan, {one.key: own[:2] for one, own in work.items() if own[0] is not None})


def rows_of(plan, key):
    hour = timedelta(hours=1)
    own = (one for one in plan.assignments if one.operation == key)
    return sorted((one.person, (one.start - MONDAY) / hour, (one.end - MONDAY) / hour) for one in own)


def team(plan, key):
    return sorted({name for name, _, _ in rows_of(plan, key)})
