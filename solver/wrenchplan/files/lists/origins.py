"""The row and the column of its list from which each of a plan's cells came."""

from collections.abc import Sequence

from wrenchplan.files.lists.columns import Columns, Line
from wrenchplan.files.lists.fields import FIELDS, RECURRING_FIELDS, STOP_FIELDS, TRADE_HOURS, Field
from wrenchplan.model.plan import SheetOrigin
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import OPERATIONS, ORDERS

# For the headings that are worked out, rather than taken as they are
_SOURCES = {
    "Order": ("order",),
    "Operation": ("operation",),
    "Routine": ("routine", "routine_item"),
    "Duration (h)": ("duration", "work", TRADE_HOURS, "finish"),
    "Needs": ("needs", "people", "trade"),
    "Status": ("order_status",),
    "TAG": ("functional_location", "location"),
    "After": ("after",),
    "Priority": ("priority",),
    "Stops": STOP_FIELDS,
    "Every": RECURRING_FIELDS,
    "Next due": ("first_due", "call_date"),
}


def _heading_of(field: Field, table: Table) -> str:
    return field.of_order if table is ORDERS else field.of_operation if table is OPERATIONS else field.of_routine


def source_of(columns: Columns, table: Table, heading: str) -> str:
    """The list's field, or nothing."""
    first = ["operation_status"] if heading == "Status" and table is OPERATIONS else []
    own = (name for name, field in FIELDS.items() if _heading_of(field, table) == heading)
    return next(filter(columns.has, (*first, *own, *_SOURCES.get(heading, ()))), "")


def sheet_origin(table: Table, lines: Sequence[Line]) -> SheetOrigin:
    def letters(columns: Columns) -> dict[str, str]:
        sources = {column.heading: source_of(columns, table, column.heading) for column in table.columns}
        return {heading: columns.sheet.raw.letters[columns.fields.index(f)] for heading, f in sources.items() if f}

    of_list = {columns: (columns.sheet.name, letters(columns)) for columns in {line.columns for line in lines}}
    numbers = [line.columns.sheet.raw.rows[line.row] for line in lines]
    return SheetOrigin(numbers, {}, {}, [of_list[line.columns] for line in lines])
