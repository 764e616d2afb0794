"""Resources and calendars that were edited in MS Project."""

from collections.abc import Iterable
from dataclasses import replace
from operator import attrgetter
from typing import TypeVar

from wrenchplan.files.projects.importing.names import UniqueNames
from wrenchplan.files.projects.notes import Note, Notes
from wrenchplan.files.projects.project import Project
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Record
from wrenchplan.schema.references import meanings, mentions, uses_of, with_names
from wrenchplan.schema.tables import CALENDARS, RESOURCES

Row = TypeVar("Row", bound=Record)

ONE_SHIFT = Note(
    "one-shift",
    "resource",
    "a resource whose units or hours were edited is now one row, in place of its shifts or people",
)
DELETED = Note("deleted-resource", "resource", "resources that were deleted are gone with their limits and people")


def with_renamed_resources(plan: Plan, project: Project) -> Plan:
    """Each resource was written with its name as its code too, which tells what it was called."""
    old, present = {row.name for row in plan.resources}, {supply.name for supply in project.supplies}
    names = UniqueNames(None, taken=old)
    renamed = {s.code: s.name for s in project.supplies if s.code in old and s.code not in present and s.name}
    renamed = {code: name for code, name in renamed.items() if names.claim(name) == name}
    if not renamed:
        return plan
    for use in (use for use in uses_of(RESOURCES) if not use.reference.is_open):
        meant = meanings(plan, use, RESOURCES, {name for _, name in mentions(plan, use)}, renamed)
        plan = with_names(plan, use, {name: renamed[own] for name, own in meant.items()})
    return replace(plan, resources=tuple(replace(row, name=renamed.get(row.name, row.name)) for row in plan.resources))


def with_edited_resources(plan: Plan, written: Plan, found: Plan, notes: Notes) -> Plan:
    own = {shift.calendar for shift in plan.calendars}
    edited = _edited(written.calendars, found.calendars, "calendar")
    # The calendars that the export made come into the plan only once they are edited, and then bind their users.
    adopted = {shift.calendar for shift in found.calendars if shift.calendar in edited - own}
    chosen = {one.key: one.calendar for one in found.operations if one.calendar in adopted}
    operations = tuple(replace(o, calendar=chosen[o.key]) if o.key in chosen else o for o in plan.operations)
    plan = _with_resources(replace(plan, operations=operations), written, found, adopted, notes)
    used = {name for use in uses_of(CALENDARS) for _, name in mentions(plan, use)}
    there = {shift.calendar for shift in found.calendars}
    # One that was deleted stays while something that MS Project never saw still uses it.
    taken = (edited - (used - there)) | (used - own)
    return replace(plan, calendars=_replaced(plan.calendars, found.calendars, "calendar", taken))


def _with_resources(plan: Plan, written: Plan, found: Plan, adopted: set[str], notes: Notes) -> Plan:
    old, new = ({row.name: row for row in version.resources} for version in (written, found))
    retimed = _edited(written.availability, found.availability, "resource")
    rows, gone = grouped_by(plan.resources, attrgetter("name")), old.keys() - new.keys()
    for name, row in new.items():
        if name not in old or name not in rows:
            rows[name] = [row]
            continue
        shifts, was = rows[name], old[name]
        is_moved, is_resized = row.calendar != was.calendar or row.calendar in adopted, row.capacity != was.capacity
        if (is_moved or is_resized) and (shifts[1:] or shifts[0].from_people):
            notes.add(ONE_SHIFT, name)
            shifts = [replace(row, custom=shifts[0].custom)]
        elif is_moved or is_resized:
            shifts = [replace(shifts[0], capacity=row.capacity, calendar=(row if is_moved else shifts[0]).calendar)]
        rows[name] = [replace(shift, kind=row.kind) for shift in shifts] if row.kind is not was.kind else shifts
    for name in sorted(gone):
        notes.add(DELETED, name)
    left = {person.name for person in plan.people if person.trade in gone}
    is_same = rows == grouped_by(plan.resources, attrgetter("name")) and not gone
    return replace(
        plan,
        resources=plan.resources if is_same else tuple(row for name in rows if name not in gone for row in rows[name]),
        availability=_replaced(plan.availability, found.availability, "resource", retimed | gone),
        limits=tuple(limit for limit in plan.limits if limit.resource not in gone),
        people=tuple(
            replace(one, other_trades=tuple(t for t in one.other_trades if t not in gone))
            for one in plan.people
            if one.name not in left
        ),
        absences=tuple(absence for absence in plan.absences if absence.person not in left),
        assignments=tuple(assignment for assignment in plan.assignments if assignment.person not in left),
        operations=tuple(
            replace(one, fixed_names=tuple(n for n in one.fixed_names if n not in left)) if one.fixed_names else one
            for one in plan.operations
        ),
    )


def _edited(written: Iterable[Row], found: Iterable[Row], field: str) -> set[str]:
    old, new = grouped_by(written, attrgetter(field)), grouped_by(found, attrgetter(field))
    return {name for name in old | new if old.get(name) != new.get(name)}


def _replaced(kept: Iterable[Row], found: Iterable[Row], field: str, names: set[str]) -> tuple[Row, ...]:
    staying = [row for row in kept if getattr(row, field) not in names]
    return (*staying, *(row for row in found if getattr(row, field) in names))
