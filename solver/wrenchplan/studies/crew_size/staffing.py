"""A plan with more or fewer people. A head count is that of a trade's largest shift, and every shift changes alike."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Person


def _is_from_people(plan: Plan, trade: str) -> bool:
    return any(row.from_people for row in plan.resources if row.name == trade)


def shift_calendars(plan: Plan, trade: str) -> list[str]:
    """Those on which one more person would work."""
    calendars = [row.calendar for row in plan.resources if row.name == trade]
    return calendars[:1] if _is_from_people(plan, trade) else calendars


def head_count(plan: Plan, trade: str) -> int | None:
    """None where it is unlimited. A trade that is counted from its people has them all."""
    if _is_from_people(plan, trade):
        return sum(person.trade == trade for person in plan.people)
    capacities = [row.capacity for row in plan.resources if row.name == trade]
    return None if None in capacities else max(filter(None, capacities), default=0)


def with_head_counts(plan: Plan, counts: Mapping[str, int]) -> Plan:
    for trade, wanted in counts.items():
        if not (more := wanted - (head_count(plan, trade) or 0)):
            continue
        if _is_from_people(plan, trade):
            plan = _with_people(plan, trade, more)
        else:
            rows = (
                replace(row, capacity=max(0, (row.capacity or 0) + more)) if row.name == trade else row
                for row in plan.resources
            )
            plan = replace(plan, resources=tuple(rows))
    return plan


def _with_people(plan: Plan, trade: str, more: int) -> Plan:
    """Those leave first who are fixed for no job, have the fewest qualifications and stand last."""
    fixed, taken = {name for one in plan.operations for name in one.fixed_names}, {one.name for one in plan.people}
    own = [person for person in reversed(plan.people) if person.trade == trade]
    own.sort(key=lambda person: (person.name in fixed, len(person.qualifications)))
    gone = {person.name for person in own[: max(0, -more)]}
    names = (name for n in count(1) if (name := f"Extra {trade} {n}") not in taken)
    return replace(
        plan,
        people=(
            *(one for one in plan.people if one.name not in gone),
            *(Person(next(names), trade) for _ in range(more)),
        ),
        absences=tuple(one for one in plan.absences if one.person not in gone),
        assignments=(),
        origins={},
    )
