"""The names that a column's cells can be completed to."""

from wrenchplan.editing.people import qualifications_of
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.records import ROUND_THE_CLOCK, Operation, Record
from wrenchplan.schema import cells, tables
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.columns import Column, Table
from wrenchplan_desktop.grid.model import Choices


def choices_for(plan: Plan, table: Table, column: Column | str, record: Record | None) -> Choices:
    if isinstance(column, str):
        used = (
            as_text(value) for one in getattr(plan, table.field) for heading, value in one.custom if heading == column
        )
        return Choices(sorted(set(used)), is_closed=False)
    heading, is_own_name = column.heading, table is not tables.SETTINGS and column is table.columns[0]
    if column.kind.choices:
        return Choices(column.kind.choices)
    if heading == "Calendar":
        names = dict.fromkeys(shift.calendar for shift in plan.calendars)
        return Choices([*names] if is_own_name else [*names, ROUND_THE_CLOCK], not is_own_name)
    if heading in ("Person", "Fixed names") and table is not tables.PEOPLE:
        return Choices([person.name for person in plan.people])
    if heading == "Trade":
        return Choices(trade_names(plan))
    if heading == "Crew":
        return Choices(sorted({person.crew for person in plan.people} - {""}), is_closed=False)
    if heading == "Qualifications":
        return Choices(qualifications_of(plan), is_closed=False)
    if heading in ("Needs", "Resource"):
        return Choices(list(dict.fromkeys(one.name for one in plan.resources)), table is not tables.RESOURCES)
    if heading == "Parent" or (heading == "TAG" and table is not tables.TAGS):
        return Choices([tag.id for tag in plan.tags])
    if heading == "Type":
        return Choices(sorted({order.type for order in plan.orders} - {""}), is_closed=False)
    orders = [order.id for order in plan.orders]
    if heading == "Order" and table is tables.OPERATIONS:
        return Choices(orders)
    if heading == "After" and isinstance(record, Operation):
        own = [one.id for one in plan.operations if one.order == record.order and one is not record]
        return Choices(own + [one.key for one in plan.operations if one.order != record.order])
    if table is tables.RULES or (table in (tables.LINKS, tables.NAMES) and column.kind is cells.NAME):
        return Choices(orders * (table is tables.RULES) + [one.key for one in plan.operations])
    return Choices()
