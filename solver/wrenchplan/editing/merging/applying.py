"""The plan with the changes that the planner has taken."""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from wrenchplan.editing import EditError
from wrenchplan.editing.bars import refitted
from wrenchplan.editing.calls import AFTER_THE_FREEZE, with_calls_matched
from wrenchplan.editing.earned import with_earned_kept
from wrenchplan.editing.joining import joined
from wrenchplan.editing.links import without_operations
from wrenchplan.editing.merging.changes import RESULT_HEADINGS, WHOLE_SHEET, Change, Sort, order_key
from wrenchplan.editing.merging.finished_work import without_archived_again
from wrenchplan.editing.merging.sides import Sides
from wrenchplan.editing.records import set_fields, with_custom_columns_listed, with_records, with_spans
from wrenchplan.editing.routine_dates import with_calls_followed, with_dates_updated
from wrenchplan.files.fingerprints import keyed_rows
from wrenchplan.files.last_import import PROJECT, WORKBOOK, origin_of, with_origin
from wrenchplan.files.lists.hours import NO_HOURS
from wrenchplan.files.lists.listed_rows import with_later_list
from wrenchplan.files.lists.set_up import EARLY_PROPOSAL, early_proposal, needed_resources
from wrenchplan.files.matching import with_matched_names
from wrenchplan.files.near_misses import NEAR_MISS, near_misses
from wrenchplan.files.rows import RecordReader, Row
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import TO_DO, Operation, Settings
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.columns import OnDelete, Table
from wrenchplan.schema.deleting import without_just_rows, without_rows
from wrenchplan.schema.matrix import with_sheets
from wrenchplan.schema.names import by_number
from wrenchplan.schema.references import uses_of
from wrenchplan.schema.tables import OPERATIONS, ORDERS, ROUTINES, SETTINGS


def applied(sides: Sides, taken: Collection[Change]) -> Plan:
    plan, by_table = sides.plan, defaultdict[Table, list[Change]](list)
    for change in (change for change in taken if change.sort is not Sort.JOIN):
        by_table[change.table].append(change)
    steps = by_table[OPERATIONS]
    added = {one.key for one in steps if not one.heading and one.sort is not Sort.DELETED}
    for table in sides.tables:
        plan = _with_cells_and_rows(sides, plan, table, by_table[table])
    plan = _with_links_whole(sides, _with_what_is_referred_to(sides, with_matched_names(plan)), added)
    plan = without_archived_again(sides, plan)
    for table in (OPERATIONS, *(other for other in reversed(sides.tables) if other is not OPERATIONS)):
        plan = _without_deleted(plan, table, {one.key for one in by_table[table] if one.sort is Sort.DELETED})
    edited = {as_text(sides.ours[OPERATIONS][one.key].get("Order")) for one in steps if one.heading}
    edited |= {one.name for one in by_table[ORDERS] if one.heading == "Status"}
    timed = {one.name for one in steps if one.heading}
    plan = refitted(plan, edited, timed, {one.name for one in steps if one.heading == "Fixed start"})
    plan = with_dates_updated(with_calls_followed(sides.plan, with_calls_matched(plan)[0]))
    if plan.baseline:  # it waits for the next week, or for the planner to call it a break-in
        known = {one.order for rows in (sides.plan.operations, plan.baseline) for one in rows}
        late = dict.fromkeys(one.key for one in plan.operations if one.order not in known and one.status in TO_DO)
        plan = with_spans(plan, late, AFTER_THE_FREEZE)
    plan = with_earned_kept(sides.plan, plan)
    for change in (change for change in taken if change.sort is Sort.JOIN):
        with suppress(EditError):  # the new order was not taken, or one of the two is joined already
            plan = joined(plan, as_text(change.ours), as_text(change.theirs))
    sheets = {change.key for change in by_table[WHOLE_SHEET]}
    plan = with_sheets(plan, *(sheet for sheet in sides.incoming.plan.other_sheets if sheet.name in sheets))
    missing = {one.key for one in taken if one.sort is Sort.MISSING}
    if sides.incoming.carried:
        orders = (one.id for one in plan.orders)
        plan = replace(plan, listed=with_later_list(plan.listed, sides.incoming.plan.listed, orders))
    imported = sides.prints(missing) if sides.incoming.is_foreign else plan.imported
    theirs = sides.incoming.plan.source
    source = (theirs or plan.source) if sides.incoming.is_foreign else (plan.source or theirs)
    return replace(plan, imported=imported, import_notes=_notes(sides, plan, added), source=source)


def _notes(sides: Sides, plan: Plan, added: Collection[str]) -> tuple[Problem, ...]:
    """They take the place of those that the last file of this kind gave."""
    is_new = sides.theirs[ROUTINES].keys() - sides.ours[ROUTINES].keys()
    counts_as_zero = (
        is_new
        or any(not sides.theirs[OPERATIONS][key].get("Duration (h)") for key in added)
        or any("Duration (h)" in said.headings for said in sides.said.values())
    )
    idle = ("set-aside", "period", EARLY_PROPOSAL, NEAR_MISS, *(() if counts_as_zero else [NO_HOURS]))
    other, is_foreign, carried = sides.incoming.plan, sides.incoming.is_foreign, sides.incoming.carried
    origin = origin_of(carried) if carried else PROJECT if is_foreign else WORKBOOK
    # What a workbook has saved from an earlier import may have been dismissed since.
    new = [note for note in other.import_notes if note.code not in idle and (is_foreign or not note.origin)]
    new += (*sides.notes(), *(early_proposal(plan) if ORDERS.sheet in (carried or ()) else ()))
    kept = (note for note in plan.import_notes if note.origin not in ("", origin))
    return tuple(dict.fromkeys((*with_origin(new, origin), *kept, *near_misses(plan))))


def _with_links_whole(sides: Sides, plan: Plan, added: set[str]) -> Plan:
    """A chain holds across new operations that are not taken. Another system's new link needs both its ends."""
    ours, theirs = sides.ours[OPERATIONS], sides.theirs[OPERATIONS]
    if sides.incoming.carried is not None and (
        unlinked := {key for key in added if "after" not in sides.said[key].fields}
    ):
        keys = zip(keyed_rows(plan, OPERATIONS), plan.operations, strict=True)
        plan = with_chained(plan, {one.key for key, one in keys if key in unlinked})
    if new := [key for key in theirs if key not in ours]:
        present, reader = set(keyed_rows(plan, OPERATIONS)), RecordReader(OPERATIONS)
        plan = _with_gaps_closed(plan, [reader.record(theirs[key]) for key in new if key not in present])
    if sides.incoming.is_foreign and plan.links != sides.plan.links:
        names, known = {one.key for one in plan.operations}, set(sides.plan.links)
        plan = with_records(plan, links=(one for one in plan.links if {one.before, one.after} <= names or one in known))
    return plan


def _with_gaps_closed(plan: Plan, absent: list[Operation]) -> Plan:
    """After and Links as they would be if these had come in and then been deleted."""
    if not absent:
        return plan
    whole = with_matched_names(with_records(plan, operations=(*plan.operations, *absent)))
    closed = without_operations(whole, range(len(plan.operations), len(whole.operations)))
    return with_records(plan, operations=closed.operations, links=closed.links)


def _with_cells_and_rows(sides: Sides, plan: Plan, table: Table, changes: list[Change]) -> Plan:
    rows: dict[str, Row] = {}
    for change in (change for change in changes if change.sort is not Sort.DELETED):
        if change.heading:
            rows.setdefault(change.key, dict(sides.ours[table][change.key]))[change.heading] = change.theirs
        else:
            rows[change.key] = sides.theirs[table][change.key]
    reader, left_out = RecordReader(table), RESULT_HEADINGS if table is OPERATIONS else ()
    made = {
        k: reader.fields({h: c for h, c in row.items() if c is not None and h not in left_out})
        for k, row in rows.items()
    }
    if table is SETTINGS:
        return replace(plan, settings=Settings(**made[table.sheet], remarks=plan.settings.remarks)) if made else plan
    records = dict(zip(sides.ours[table], getattr(plan, table.field), strict=True))
    records |= {key: table.record(**fields) for key, fields in made.items()}
    keys = list(records)
    if table is OPERATIONS and len(records) > len(plan.operations):
        keys = _with_their_orders(keys, sides.theirs[table], len(plan.operations))
    plan = with_records(plan, **{table.field: map(records.__getitem__, keys)}) if made else plan
    return with_custom_columns_listed(plan, table)


def _with_what_is_referred_to(sides: Sides, plan: Plan) -> Plan:
    """A list's new trades come along. A new operation stays out with its order."""
    orders, other = {order.id for order in plan.orders}, sides.incoming.plan
    orders |= {one.order for one in sides.plan.operations}
    plan = with_records(plan, operations=(one for one in plan.operations if one.order in orders))
    unknown = needed_resources(plan) - {row.name for row in plan.resources}
    new = [replace(row, calendar="") for row in other.resources if row.name in unknown and sides.incoming.carried]
    return with_records(plan, resources=(*plan.resources, *new)) if new else plan


def _without_deleted(plan: Plan, table: Table, keys: set[str]) -> Plan:
    rows = [n for n, key in enumerate(keyed_rows(plan, table) if keys else ()) if key in keys]
    if rows and any(use.reference.on_delete is OnDelete.REFUSE for use in uses_of(table)):
        return without_just_rows(plan, table, set(rows))  # it may have been renamed in some sheets only
    return without_operations(plan, rows) if table is OPERATIONS else without_rows(plan, table, rows)


def _with_their_orders(keys: list[str], theirs: Collection[str], known: int) -> list[str]:
    """A new operation goes after the one that it follows in the file, where that is of its order."""
    place: dict[str, tuple[int, int]] = {key: (n, 0) for n, key in enumerate(keys[:known])}
    new, before = set(keys[known:]), ""
    for n, key in enumerate(theirs, 1):
        if key in new:
            place[key] = (place[before][0] if before and order_key(before) == order_key(key) else known, n)
        before = key if key in place else before
    return sorted(keys, key=place.__getitem__)


def with_chained(plan: Plan, new: Collection[str]) -> Plan:
    """Each new operation goes between its neighbours by number, whether or not the list still has those."""
    orders, of_order = {one.order for one in plan.operations if one.key in new}, defaultdict(list)
    for one in (one for one in plan.operations if one.order in orders):
        of_order[one.order].append(one)
    after: dict[str, tuple[str, ...]] = {}
    for steps in of_order.values():
        before = old_before = ""
        for one in sorted(steps, key=lambda one: by_number(one.id)):
            if one.key in new:
                after[one.key] = (before,) if before else ()
            elif before != old_before and old_before:
                linked = (old_before, f"{one.order}/{old_before}")
                after[one.key] = tuple(before if entry in linked else entry for entry in one.after)
            elif before != old_before:
                after[one.key] = (before, *one.after)
            before, old_before = one.id, old_before if one.key in new else one.id
    operations = (set_fields(one, after=after[one.key]) if one.key in after else one for one in plan.operations)
    return with_records(plan, operations=operations)
