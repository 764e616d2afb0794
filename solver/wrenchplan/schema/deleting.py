"""Deleting rows, and what their columns declare for everything that names them."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from wrenchplan.model.calls import endings, midnight
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import EditError
from wrenchplan.model.records import Archived, Status
from wrenchplan.model.routines import ONLY_STEP
from wrenchplan.model.schedule import Schedule
from wrenchplan.model.words import counted
from wrenchplan.schema.columns import OnDelete, Table
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import with_sheets
from wrenchplan.schema.references import Use, meanings, mentions, records_of, row_names, uses_of, with_names
from wrenchplan.schema.tables import OPERATIONS, ORDERS


def without_rows(plan: Plan, table: Table, rows: Collection[int]) -> Plan:
    if not (rows := set(rows)):
        return plan
    names = row_names(plan, table)
    gone = {names.pop(row) for row in rows if row in names}.difference(names.values())
    if table is ORDERS:
        plan = _with_calls_archived(plan, rows)
    for use in uses_of(table) if gone else ():
        if use.reference.on_delete is not OnDelete.KEEP:
            plan = _without_mentions(plan, use, table, gone, rows)
    if table is OPERATIONS:
        spans = {key: span for key, span in plan.schedule.spans.items() if key not in gone}
        reasons = {key: reason for key, reason in plan.schedule.reasons.items() if key not in gone}
        plan = replace(plan, schedule=Schedule(spans, reasons))
    return without_just_rows(plan, table, rows)


def _with_calls_archived(plan: Plan, rows: Collection[int]) -> Plan:
    """A call whose order is deleted must not become an order again, so the Archive remembers it."""
    if not (calls := [plan.orders[row] for row in sorted(rows) if plan.orders[row].routine]):
        return plan
    known = {(one.routine, one.call_due) for one in plan.archive}
    known |= {(one.routine, one.call_due) for row, one in enumerate(plan.orders) if row not in rows}
    ended, archived = endings(plan, calls), []
    for order in (one for one in calls if one.call_due and (one.routine, one.call_due) not in known):
        day = ended[order.id].day if order.id in ended else None
        row = Archived(
            plan.settings.start, order.id, ONLY_STEP, order.description, order.tag, order.type, order.priority
        )
        row = replace(
            row, status=Status.DONE if day else Status.CANCELLED, actual_finish=midnight(day) if day else None
        )
        archived.append(replace(row, routine=order.routine, call_due=order.call_due))
    return replace(plan, archive=(*plan.archive, *archived))


def without_just_rows(plan: Plan, table: Table, rows: Collection[int]) -> Plan:
    """What still names them is left for the checks to report."""
    if not table.field:
        return with_sheets(plan, Listing(table, plan).without_rows(rows))
    kept: dict[str, Any] = {table.field: tuple(one for n, one in enumerate(records_of(plan, table)) if n not in rows)}
    return replace(plan, **kept, origins=plan.origins_without(table.sheet))


def _without_mentions(plan: Plan, use: Use, table: Table, gone: set[str], leaving: set[int]) -> Plan:
    assert isinstance(use.table, Table)  # a matrix keeps its names
    found, own_rows = mentions(plan, use), leaving if use.table is table else ()
    lost = meanings(plan, use, table, {name for _, name in found}, gone)
    if not (users := [(row, name) for row, name in found if name in lost and row not in own_rows]):
        return plan
    if use.reference.on_delete is OnDelete.REFUSE:
        first, name = users[0]
        count = counted(sum(other == name for _, other in users), "row")
        example = row_names(plan, use.table).get(first, f"row {first + 2}")
        raise EditError(f"{name} stands under {use.column.heading} in {count} of {use.table.sheet}, such as {example}.")
    rows = {row for row, _ in users}
    if use.reference.on_delete is OnDelete.DROP_NAME:
        left = Counter(row for row, name in found if row in rows and name not in lost)
        plan = with_names(plan, use, dict.fromkeys(lost, ""))
        rows = {row for row in rows if left[row] < use.reference.fewest}
    return without_rows(plan, use.table, rows)
