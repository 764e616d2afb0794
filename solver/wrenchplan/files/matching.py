"""References that differ from their name only in case, spacing or leading zeros, which Excel drops."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from wrenchplan.model.plan import Plan
from wrenchplan.model.records import ROUND_THE_CLOCK, Need, Operation, Record, Requirement
from wrenchplan.model.schedule import Schedule
from wrenchplan.schema.cells import folded
from wrenchplan.schema.names import Names

R = TypeVar("R", bound=Record)


def _matched(record: R, **matchers: Callable[[Any], Any]) -> R:
    changes = {field: new for field, match in matchers.items() if (new := match(old := getattr(record, field))) != old}
    return replace(record, **changes) if changes else record


def with_matched_names(plan: Plan) -> Plan:
    order, tag = Names(row.id for row in plan.orders), Names(row.id for row in plan.tags)
    resource = Names(row.name for row in plan.resources)
    calendar = Names([ROUND_THE_CLOCK, *(row.calendar for row in plan.calendars)])
    key = Names(f"{order(row.order)}/{row.id}" for row in plan.operations)
    member = Names(order.exact | key.exact)

    person = Names(row.name for row in plan.people)
    spellings = {folded(name): name for row in reversed(plan.people) for name in row.qualifications}

    def held(name: str) -> str:
        return spellings.get(folded(name), name)

    def required(typed: tuple[Requirement, ...]) -> tuple[Requirement, ...]:
        return tuple({held(name): Requirement(held(name), people) for name, people in typed}.values())

    def needs(typed: tuple[Need, ...]) -> tuple[Need, ...]:
        if all(need.resource in resource.exact for need in typed):
            return typed
        matched = tuple(Need(need.amount, resource(need.resource)) for need in typed)
        return matched if len({need.resource for need in matched}) == len(typed) else typed

    def operation(row: Operation) -> Operation:
        prefix = f"{order(row.order)}/"

        def after(names: tuple[str, ...]) -> tuple[str, ...]:
            return tuple([key(name) if "/" in name else key(prefix + name).removeprefix(prefix) for name in names])

        if row.qualifications or row.fixed_names:
            row = _matched(row, qualifications=required, fixed_names=lambda names: tuple(map(person, names)))
        return _matched(row, order=order, needs=needs, after=after, calendar=calendar)

    operations = tuple(map(operation, plan.operations))
    renamed = {old.key: new.key for old, new in zip(plan.operations, operations, strict=True) if old is not new}
    return replace(
        plan,
        settings=_matched(plan.settings, calendar=calendar),
        orders=tuple(_matched(row, tag=tag) for row in plan.orders),
        operations=operations,
        links=tuple(_matched(row, before=key, after=key) for row in plan.links),
        rules=tuple(_matched(row, members=lambda names: tuple(map(member, names))) for row in plan.rules),
        resources=tuple(_matched(row, calendar=calendar) for row in plan.resources),
        availability=tuple(_matched(row, resource=resource) for row in plan.availability),
        tags=tuple(_matched(row, parent=tag) for row in plan.tags),
        limits=tuple(_matched(row, tag=tag, resource=resource) for row in plan.limits),
        people=tuple(
            _matched(row, trade=resource, calendar=calendar, qualifications=lambda names: tuple(map(held, names)))
            for row in plan.people
        ),
        absences=tuple(_matched(row, person=person) for row in plan.absences),
        postings=tuple(_matched(row, operation=key, person=person) for row in plan.postings),
        schedule=Schedule(
            {renamed.get(name, name): span for name, span in plan.schedule.spans.items()},
            {renamed.get(name, name): reason for name, reason in plan.schedule.reasons.items()},
        ),
    )
