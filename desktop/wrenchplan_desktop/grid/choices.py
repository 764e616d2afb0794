"""The names that a column's cells can be completed to."""

from wrenchplan.editing.people import qualifications_of
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.records import Operation, Record
from wrenchplan.schema import tables
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.references import known_names, row_names
from wrenchplan_desktop.grid.model import Choices


def choices_for(plan: Plan, table: Table, column: Column | str, record: Record | None) -> Choices:
    if isinstance(column, str):
        used = (
            as_text(value) for one in getattr(plan, table.field) for heading, value in one.custom if heading == column
        )
        return Choices(sorted(set(used)), is_closed=False)
    if column.kind.choices:
        return Choices(column.kind.choices)
    if column is tables.PEOPLE.named("Trade"):
        return Choices(trade_names(plan))
    if references := [one for one in column.references if not (one.where and record) or one.where(record)]:
        if references[0].is_relative:
            if not isinstance(record, Operation):
                return Choices()  # a number typed into a new row must not be completed to another order
            own = [one.id for one in plan.operations if one.order == record.order and one is not record]
            return Choices(own + [one.key for one in plan.operations if one.order != record.order])
        names = [name for one in references for name in known_names(plan, one)]
        return Choices(names, is_closed=not references[0].is_open)
    if table.naming and not table.naming.is_unique and column is table.name_column:
        return Choices(list(dict.fromkeys(row_names(plan, table).values())), is_closed=False)
    if column.heading == "Crew":
        return Choices(sorted({person.crew for person in plan.people} - {""}), is_closed=False)
    if column.heading == "Qualifications":
        return Choices(qualifications_of(plan), is_closed=False)
    if column.heading == "Type":
        return Choices(sorted({order.type for order in plan.orders} - {""}), is_closed=False)
    return Choices()
