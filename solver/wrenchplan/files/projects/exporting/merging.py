"""Lays what was edited in MS Project over the plan that the file keeps.

The kept plan is exported and imported again, which gives the file as it was `written`. Wherever the file as it is
`found` differs from that, somebody has edited it, and the edit wins. All else stays exactly as it was kept.
"""

from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from typing import TypeVar

from wrenchplan.files.projects.exporting.kept_plan import DAMAGED
from wrenchplan.files.projects.exporting.merging_resources import with_edited_resources, with_renamed_resources
from wrenchplan.files.projects.exporting.project import project_of
from wrenchplan.files.projects.importing.plan import imported_plan
from wrenchplan.files.projects.notes import Note, Notes
from wrenchplan.files.projects.project import Project
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import FINISHED, LinkType, Operation, Record, RuleKind, Status
from wrenchplan.model.schedule import Schedule

Row = TypeVar("Row", bound=Record)

REMOVED = Note(
    "removed", "task", "tasks that were deleted, or moved to another order, lose what MS Project has no field for"
)
RULES_CUT = Note("rules-cut", "rule", "rules lose the members that are no longer in the file")


def with_edits(kept: Plan, project: Project, notes: Notes) -> Plan:
    kept = with_renamed_resources(kept, project)
    usual, told = Notes(notes.file), Notes(notes.file)
    try:
        # With one start for both, a moved start does not make every dated row look edited.
        written = imported_plan(replace(project_of(kept), start=project.start), usual, as_is=True)
    except PlanError as error:
        notes.add(DAMAGED, error.problems[0].message)
        return imported_plan(project, notes)
    found = imported_plan(project, told, as_is=True)
    notes.add_new(told, usual)
    settings = _merged(kept.settings, written.settings, found.settings)
    plan = replace(kept, settings=replace(settings, start=project.start or kept.settings.start))
    if found == written:
        return plan
    orders = _merged_rows(kept.orders, written.orders, found.orders, lambda order: order.id, notes)
    operations = _merged_rows(kept.operations, written.operations, found.operations, lambda one: one.key, notes)
    plan = replace(plan, orders=orders, operations=operations)
    plan = _with_reopened_orders(plan, written, found)
    plan = _with_edited_links(plan, kept, written, found)
    plan = with_edited_resources(plan, written, found, notes)
    plan = _with_edited_schedule(plan, written, found)
    return _with_references_mended(plan, kept, written, found, notes)


def _merged(kept: Row, written: Row, found: Row) -> Row:
    give_way()
    if written == found:
        return kept
    names = [field.name for field in fields(found) if getattr(written, field.name) != getattr(found, field.name)]
    edits = {name: getattr(found, name) for name in names}
    old, new = dict(written.custom), dict(found.custom)
    changed = {heading: new.get(heading) for heading in old | new if old.get(heading) != new.get(heading)}
    cells = dict(kept.custom) | changed
    edits["custom"] = tuple((heading, cell) for heading, cell in cells.items() if cell is not None)
    return replace(kept, **edits)


def _merged_rows(
    kept: Iterable[Row], written: Iterable[Row], found: Iterable[Row], key: Callable[[Row], str], notes: Notes
) -> tuple[Row, ...]:
    old, new = ({key(row): row for row in rows} for rows in (written, found))
    rows = {}
    for row in kept:
        if (name := key(row)) in old and name not in new:
            notes.add(REMOVED, name)
        else:
            rows[name] = _merged(row, old[name], new[name]) if name in old else row
    rows |= {name: row for name, row in new.items() if name not in old and name not in rows}
    if list(old) == list(new):
        return tuple(rows.values())
    return tuple(rows[name] for name in dict.fromkeys([*new, *rows]) if name in rows)


def _with_reopened_orders(plan: Plan, written: Plan, found: Plan) -> Plan:
    """A finished order shows only on its operations, so it gives way when one of them is edited."""
    old, new = ({one.key: one.status for one in version.operations} for version in (written, found))
    touched = {one.order for one in found.operations if old.get(one.key) != one.status}
    reopened = {order.id for order in plan.orders if order.id in touched and order.status in FINISHED}
    orders = (replace(order, status=Status.OPEN) if order.id in reopened else order for order in plan.orders)
    operations = (replace(o, status=new.get(o.key, o.status)) if o.order in reopened else o for o in plan.operations)
    return replace(plan, orders=tuple(orders), operations=tuple(operations))


def _with_edited_schedule(plan: Plan, written: Plan, found: Plan) -> Plan:
    spans, reasons = {}, {}
    for key in (operation.key for operation in plan.operations):
        is_moved = written.schedule.spans.get(key) != found.schedule.spans.get(key)
        source = found.schedule if is_moved else plan.schedule
        if key in source.spans:
            spans[key] = source.spans[key]
        if key in source.reasons:
            reasons[key] = source.reasons[key]
    return plan.with_schedule(Schedule(spans, reasons))


def _with_references_mended(plan: Plan, kept: Plan, written: Plan, found: Plan, notes: Notes) -> Plan:
    def names(version: Plan) -> set[str]:
        return {order.id for order in version.orders} | {one.key for one in version.operations}

    gone, rules = names(kept) - names(plan), []
    for rule in plan.rules:
        members = tuple(member for member in rule.members if member not in gone or rule.kind is RuleKind.KEEP_RUNNING)
        if members != rule.members:
            notes.add(RULES_CUT, f"{rule.kind}: {'; '.join(rule.members)}")
        if members == rule.members or len(members) > 1:
            rules.append(replace(rule, members=members))
    needs = {one.key: one.needs for one in written.operations}
    restaffed = gone | {one.key for one in found.operations if needs.get(one.key) != one.needs}
    tags = {tag.id for tag in (*plan.tags, *written.tags)}
    columns = dict(plan.custom_columns)
    for sheet, headings in found.custom_columns.items():
        if new := [one for one in headings if one not in written.custom_columns.get(sheet, ())]:
            columns[sheet] = tuple(dict.fromkeys((*columns.get(sheet, ()), *new)))
    return replace(
        plan,
        orders=_in_column_order(plan.orders, columns.get("Orders", ())),
        operations=_in_column_order(plan.operations, columns.get("Operations", ())),
        rules=tuple(rules),
        assignments=tuple(assignment for assignment in plan.assignments if assignment.operation not in restaffed),
        tags=plan.tags + tuple(tag for tag in found.tags if tag.id not in tags),
        custom_columns=columns,
    )


def _in_column_order(rows: tuple[Row, ...], headings: tuple[str, ...]) -> tuple[Row, ...]:
    """As a workbook would give them back."""
    position = {heading: n for n, heading in enumerate(headings)}
    return tuple(
        replace(row, custom=tuple(sorted(row.custom, key=lambda cell: position.get(cell[0], len(position)))))
        if row.custom[1:]
        else row
        for row in rows
    )


def _with_edited_links(plan: Plan, kept: Plan, written: Plan, found: Plan) -> Plan:
    """All other links stay as they were typed, in After or in Links."""
    old, new = (grouped_by(one.links, lambda link: (link.before, link.after)) for one in (written, found))
    edited = {pair for pair in old.keys() | new.keys() if old.get(pair) != new.get(pair)}
    backlog = Backlog(kept)
    gone = backlog.tasks.keys() - {operation.key for operation in plan.operations}

    def stays(before: str, after: str, kind: LinkType) -> bool:
        if before in gone or after in gone:
            return False
        if (pair := (before, after)) not in edited:
            return True
        # A second link between the same two, which MS Project never saw, goes only with the first.
        return pair in new and all(link.type is not kind for link in old.get(pair, []) + new[pair])

    def without_edited(operation: Operation) -> Operation:
        named = ((name, backlog.predecessor(operation, name)) for name in operation.after)
        after = tuple(name for name, task in named if not task or stays(task.key, operation.key, LinkType.FS))
        return operation if after == operation.after else replace(operation, after=after)

    links = [link for link in plan.links if stays(link.before, link.after, link.type)]
    links += [link for link in found.links if (link.before, link.after) in edited]
    return replace(plan, links=tuple(links), operations=tuple(map(without_edited, plan.operations)))
