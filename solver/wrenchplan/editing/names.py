"""Naming people by hand, and what follows from the names."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from wrenchplan.analysis.people_hours import Expectation
from wrenchplan.editing.bars import refitted
from wrenchplan.editing.records import with_operations_changed
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Assignment, Operation
from wrenchplan.model.roster import teams_of


def with_names_fixed(plan: Plan, changes: Iterable[tuple[Assignment | None, Assignment]]) -> Plan:
    """A name that is typed into Names becomes a fixed name, as a bar that is dragged becomes pinned."""
    people = {person.name for person in plan.people}
    typed = [(was, now) for was, now in changes if now.person in people and (not was or was.person != now.person)]
    still = {(one.operation, one.person) for one in plan.assignments}

    def fixed(one: Operation) -> Operation:
        own = [(was, now) for was, now in typed if now.operation == one.key]
        replaced = {was.person for was, _ in own if was and (one.key, was.person) not in still}
        names = (*(name for name in one.fixed_names if name not in replaced), *(now.person for _, now in own))
        return replace(one, fixed_names=tuple(dict.fromkeys(names)))

    return with_operations_changed(plan, {now.operation for _, now in typed}, fixed)


def with_expected_hours(plan: Plan, expected: Sequence[Expectation]) -> Plan:
    """The standard is kept, so that applying twice does not count the efficiency twice.

    The hours hold only for these teams, so their names become fixed.
    """
    of_key, teams = {one.key: one for one in expected}, teams_of(plan)

    def paced(one: Operation) -> Operation:
        _, _, standard, hours = of_key[one.key]
        kept_standard = None if hours == standard else standard
        return replace(one, duration_hours=hours, standard_hours=kept_standard, fixed_names=tuple(teams[one.key]))

    changed = with_operations_changed(plan, of_key, paced)
    changed = refitted(changed, {one.order for one in plan.operations if one.key in of_key}, of_key)
    old, new = plan.schedule.spans, changed.schedule.spans

    def stretched(one: Assignment) -> Assignment:
        finish = new[one.operation].finish
        return replace(one, end=finish) if one.end == old[one.operation].finish or (one.end or finish) > finish else one

    assignments = (
        stretched(one) if one.operation in of_key and one.operation in new else one for one in plan.assignments
    )
    return replace(
        changed, assignments=tuple(one for one in assignments if not (one.start and one.end) or one.start < one.end)
    )
