"""People's trades and qualifications."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from wrenchplan.editing import EditError
from wrenchplan.editing.records import set_fields, with_records
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Person, Resource, ResourceKind
from wrenchplan.schema.cells import folded
from wrenchplan.schema.names import Names


def qualifications_of(plan: Plan) -> list[str]:
    """All that anybody holds, or any operation requires."""
    held = {name for person in plan.people for name in person.qualifications}
    required = {one.qualification for operation in plan.operations for one in operation.qualifications}
    return sorted(held | required, key=str.casefold)


def with_qualifications(plan: Plan, ticks: Mapping[tuple[int, str], bool]) -> Plan:
    """`ticks` is keyed by the person's row and the qualification."""
    people = list(plan.people)
    for (row, name), holds in ticks.items():
        held = people[row].qualifications
        if holds != (name in held):
            now = (*held, name) if holds else tuple(other for other in held if other != name)
            people[row] = replace(people[row], qualifications=now)
    return with_records(plan, people=people)


def with_qualification_renamed(plan: Plan, old: str, new: str) -> Plan:
    new = checked_qualification(plan, new)
    people = (
        set_fields(one, qualifications=tuple(new if name == old else name for name in one.qualifications))
        for one in plan.people
    )
    operations = (
        set_fields(
            one,
            qualifications=tuple(q._replace(qualification=new) if q[0] == old else q for q in one.qualifications),
        )
        for one in plan.operations
    )
    return with_records(plan, people=people, operations=operations)


def checked_qualification(plan: Plan, typed: str) -> str:
    name = " ".join(typed.split())
    if not name or ";" in name or "," in name:
        raise EditError("A qualification needs a name, without a comma or a semicolon.")
    if name in qualifications_of(plan):
        raise EditError(f"{name} is already there.")
    return name


def with_trades_added(plan: Plan, trades: Iterable[str]) -> Plan:
    """Those that the plan does not know yet. Their people are their capacity."""
    match = Names(row.name for row in plan.resources)
    unknown = (trade for trade in trades if trade and match(trade) not in match.exact)
    new = {folded(trade): Resource(trade, from_people=True) for trade in unknown}
    plan = with_records(plan, resources=(*plan.resources, *new.values()))
    match = Names(row.name for row in plan.resources)
    return with_records(plan, people=(set_fields(person, trade=match(person.trade)) for person in plan.people))


def with_capacity_from_people(plan: Plan, is_on: bool) -> Plan:
    """For every trade that has people."""
    trades = {person.trade for person in plan.people}
    rows = (
        set_fields(row, from_people=is_on and row.name in trades) if row.kind is ResourceKind.TRADE else row
        for row in plan.resources
    )
    return with_records(plan, resources=rows)


def with_people_for_head_counts(plan: Plan) -> Plan:
    """A numbered person for each place of each trade that has no people yet, for the planner to rename."""
    staffed, numbers, people = {person.trade for person in plan.people}, Counter[str](), list(plan.people)
    for row in plan.resources:
        for _ in range(row.capacity or 0) if row.kind is ResourceKind.TRADE and row.name not in staffed else ():
            numbers[row.name] += 1
            name = f"{row.name} {numbers[row.name]}".replace(";", ",")
            people.append(Person(name, row.name, calendar=row.calendar or plan.settings.calendar))
    if not numbers:
        raise EditError("No trade has a head count and no people yet. Add trades on the Resources page.")
    return with_records(plan, people=people)
