"""What a grid needs of its model, and the names that a column's cells can be completed to."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt

from wrenchplan.editing.people import qualifications_of
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import JobStep, Operation, Record
from wrenchplan.schema import tables
from wrenchplan.schema.cells import Kind, as_text
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.references import known_names, row_names
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.regional import regional_text
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import DISPLAY, EDIT, TOOLTIP, Index, TableModel

Texts = Mapping[tuple[int, int], str]  # by row and column
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = READ_ONLY | Qt.ItemFlag.ItemIsEditable


class Mark(NamedTuple):
    severity: Severity
    message: str


class Choices(NamedTuple):
    names: Sequence[str] = ()
    is_closed: bool = True  # no other name is valid, so the first letters of one are enough


class GridModel(TableModel):
    """Everything in a grid is text, as in a cell that is being typed into."""

    can_grow = False  # the last row is empty, and what is written in or below it is added
    is_centred = False
    quick_keys: Mapping[str, str] = MappingProxyType({})  # each writes its text at once, with no Enter

    def __init__(self, parent: QObject, headings: Sequence[str], document: Document) -> None:
        super().__init__(parent, headings)
        self.document = document

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def shown(self, row: int, column: int) -> str:
        """With dates and numbers as this computer writes them."""
        return regional_text(self.kind(row, column), self.text(row, column))

    def write(self, texts: Texts, name: str = "") -> None:
        """One undo step."""
        raise NotImplementedError

    def kind(self, row: int, column: int) -> Kind | None:
        """None for a cell that cannot be edited."""
        return None

    def hint(self, row: int, column: int) -> str:
        """What an empty cell shows, faintly."""
        return ""

    def mark(self, row: int, column: int) -> Mark | None:
        return None

    def choices(self, row: int, column: int) -> Choices:
        kind = self.kind(row, column)
        return Choices(kind.choices if kind else ())

    def is_number(self, row: int, column: int) -> bool:
        return False

    def is_strong(self, row: int, column: int) -> bool:
        return False

    def after_click(self, row: int, column: int) -> str | None:
        """What a click writes into a cell that has a button."""
        return None

    def try_text(self, row: int, column: int, text: str | None) -> None:
        """Told what is being typed, and None when the typing ends."""

    def cell(self, row: int, column: int, role: int) -> Any:
        if role in (DISPLAY, EDIT):
            return self.shown(row, column)
        if role == TOOLTIP:
            mark, text = self.mark(row, column), self.text(row, column)
            return tip(mark.message if mark else (text if len(text) > 24 else ""))
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return EDITABLE if self.kind(index.row(), index.column()) else READ_ONLY

    def say_all_changed(self) -> None:
        if self.count and self.headings:
            self.dataChanged.emit(self.index(0, 0), self.index(self.count - 1, len(self.headings) - 1))

    def resize(self, count: int) -> None:
        """For the same rows, or nearly so: it keeps the current cell, where a reset would lose it."""
        if count > self.count:
            self.beginInsertRows(self.index(-1, -1), self.count, count - 1)
            self.count = count
            self.endInsertRows()
        elif count < self.count:
            self.beginRemoveRows(self.index(-1, -1), count, self.count - 1)
            self.count = count
            self.endRemoveRows()
        self.say_all_changed()


def choices_for(plan: Plan, table: Table, column: Column | str, record: Record | None) -> Choices:
    if isinstance(column, str):
        records = getattr(plan, table.field)
        used = (as_text(value) for one in records for heading, value in one.custom if heading == column)
        return Choices(sorted(set(used)), is_closed=False)
    if column.kind.choices:
        return Choices(column.kind.choices)
    if column in (tables.PEOPLE.named("Trade"), tables.PEOPLE.named("Other trades")):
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
    if isinstance(record, JobStep) and column.heading == "After":
        return Choices([one.id for one in plan.job_steps if one.job_plan == record.job_plan and one is not record])
    if column.heading == "Crew":
        return Choices(sorted({person.crew for person in plan.people} - {""}), is_closed=False)
    if column.heading == "Qualifications":
        return Choices(qualifications_of(plan), is_closed=False)
    if column.heading == "Type":
        return Choices(sorted({order.type for order in plan.orders} - {""}), is_closed=False)
    return Choices()
