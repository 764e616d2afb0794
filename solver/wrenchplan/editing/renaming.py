"""When something gets a new name, everything that refers to it follows."""

from dataclasses import replace
from operator import attrgetter

from wrenchplan.editing.records import entry_for, possible_orders, set_fields, with_records
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation
from wrenchplan.schema.columns import Table
from wrenchplan.schema.references import (
    NewNames,
    full_name,
    meanings,
    mentions,
    records_of,
    row_names,
    uses_of,
    with_names,
)
from wrenchplan.schema.tables import OPERATIONS


def _new_names(before: Plan, plan: Plan, table: Table) -> NewNames:
    if not table.naming:
        return {}
    if table.field and table.naming.is_unique:
        name_of = attrgetter(table.naming.field)
        pairs = zip(records_of(before, table), records_of(plan, table), strict=False)
        names = {name_of(old): name_of(new) for old, new in pairs if old is not new}
    else:  # a name that other rows share, or that is pasted into another row, is still there
        now = row_names(plan, table)
        staying = set(now.values())
        names = {name: now.get(row, "") for row, name in row_names(before, table).items() if name not in staying}
    return {old: new for old, new in names.items() if old and new and old != new}


def followed(before: Plan, plan: Plan, table: Table) -> Plan:
    """Some rows of the table have another name in `plan` than `before`."""
    if not (names := _new_names(before, plan, table)):
        return plan
    for use in uses_of(table):
        if not use.reference.is_relative and (written := {name for _, name in mentions(plan, use)}):
            meant = meanings(before, use, table, written, names)
            renamed = with_names(plan, use, {name: names[own] for name, own in meant.items()})
            # An operation's name holds its order's, and a study's list may take its names from the plan.
            if renamed is not plan and isinstance(use.table, Table) and use.column is use.table.columns[0]:
                renamed = followed(plan, renamed, use.table)
            plan = renamed
    return _with_operations_followed(before, plan, names) if table is OPERATIONS else plan


def _with_operations_followed(before: Plan, plan: Plan, names: NewNames) -> Plan:
    """After is read from its row's order, which may have changed too. The baseline has a name in two cells."""
    moved = {old.key: new for old, new in zip(before.operations, plan.operations, strict=False) if old is not new}
    keys, orders = {one.key for one in before.operations}, possible_orders(names)

    def follows(old: Operation, new: Operation) -> Operation:
        if not old.after or old.after != new.after or (old.order not in orders and names.keys().isdisjoint(old.after)):
            return new
        named = ((entry, full_name(old, entry, keys)) for entry in old.after)
        after = tuple(entry_for(new, names.get(key, key)) if key in keys else entry for entry, key in named)
        return set_fields(new, after=after)

    operations = [*map(follows, before.operations, plan.operations), *plan.operations[len(before.operations) :]]
    baseline = (
        replace(one, order=moved[one.key].order, operation=moved[one.key].id) if one.key in names else one
        for one in plan.baseline
    )
    return with_records(replace(plan, schedule=plan.schedule.renamed(names)), operations=operations, baseline=baseline)
