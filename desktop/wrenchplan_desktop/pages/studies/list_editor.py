"""The grids of a study's lists, and of its settings."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from wrenchplan.editing.cells import cell_of
from wrenchplan.editing.matrices import with_sheets
from wrenchplan.model.plan import OtherSheet
from wrenchplan.model.problems import Place, Problem
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import DATE_KINDS, NAME, TEXT, CellError, Kind, as_text
from wrenchplan.studies.listing import Field, ListForm, Listing
from wrenchplan.studies.settings import SETTINGS, setting_rows
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.model import Choices, GridModel, Mark, Texts
from wrenchplan_desktop.grid.regional import regional_text
from wrenchplan_desktop.grid.sheet_model import ADD_HINT
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import DISPLAY, TOOLTIP

ROWS_MEASURED = 50


def _typed(field: Field, text: str) -> Cell:
    """As Excel would hold it."""
    text = text.strip()
    try:
        return None if not text else field.kind.read(text) if field.kind in DATE_KINDS else cell_of(text)
    except CellError:
        return text


def _usual(field: Field) -> str:
    default = field.default
    return "" if default in (None, math.inf) else regional_text(field.kind, as_text(field.kind.write(default)))


class ListModel(GridModel):
    can_grow = True

    def __init__(self, document: Document, form: ListForm) -> None:
        super().__init__(document, [field.heading for field in form.fields], document)
        self.form, self.listing = form, Listing(form, document.plan)
        self._marks: dict[str, Problem] = {}

    def reload(self) -> None:
        self.listing = Listing(self.form, self.document.plan)
        self.resize(self.listing.count + 1)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._marks = {one.place.cell: one for one in reversed(problems) if one.place.sheet == self.listing.sheet.name}
        self.say_all_changed()

    def field(self, row: int, column: int) -> Field:
        return self.form.fields[column]

    def sheet_row(self, row: int) -> int:
        return row

    def position_of(self, place: Place) -> tuple[int, int]:
        return min(place.index or 0, self.count - 1), self.listing.number.get(place.column, 0)

    def text(self, row: int, column: int) -> str:
        return as_text(self.listing.cell(self.sheet_row(row), column))

    def hint(self, row: int, column: int) -> str:
        return _usual(self.field(row, column)) if row < self.count - self.can_grow else ADD_HINT * (not column)

    def kind(self, row: int, column: int) -> Kind | None:
        return self.field(row, column).kind

    def is_number(self, row: int, column: int) -> bool:
        return self.field(row, column).kind not in (NAME, TEXT)

    def choices(self, row: int, column: int) -> Choices:
        names = self.field(row, column).names
        return Choices(list(names(self.document.plan))) if names else super().choices(row, column)

    def mark(self, row: int, column: int) -> Mark | None:
        problem = self._marks.get(self.listing.place(self.sheet_row(row), column).cell) if self._marks else None
        return Mark(problem.severity, problem.message) if problem else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            is_new = self.can_grow and section == self.count - 1
            return None if role != DISPLAY else "+" if is_new else str(self.listing.top + section + 2)
        if role == TOOLTIP and not (field := self.form.fields[section]).names:
            return tip(field.help)
        return super().headerData(section, orientation, role)

    def write(self, texts: Texts, name: str = "") -> None:
        self.put(self.listing.with_cells({at: _typed(self.field(*at), text) for at, text in texts.items()}), name)

    def put(self, sheet: OtherSheet, name: str = "") -> None:
        self.document.attempt(name or f"Edit {self.form.sheet}", lambda plan: with_sheets(plan, sheet))


class SettingsModel(ListModel):
    """One study's own, of those on the sheet."""

    can_grow = False

    def __init__(self, document: Document, fields: Sequence[Field]) -> None:
        super().__init__(document, SETTINGS)
        self._fields, self._rows = fields, dict[str, int]()

    def reload(self) -> None:
        self.listing = Listing(self.form, self.document.plan)
        self._rows = setting_rows(self.listing)
        self.resize(len(self._fields))

    def field(self, row: int, column: int) -> Field:
        return self._fields[row] if column else Field("", TEXT, "")

    def sheet_row(self, row: int) -> int:
        return self._rows.get(self._fields[row].heading, self.listing.count + row)

    def position_of(self, place: Place) -> tuple[int, int]:
        return next(
            (
                n
                for n, one in enumerate(self._fields)
                if self.sheet_row(n) == place.index or one.heading == place.column
            ),
            0,
        ), 1

    def text(self, row: int, column: int) -> str:
        return super().text(row, column) if column else self._fields[row].heading

    def kind(self, row: int, column: int) -> Kind | None:
        return self._fields[row].kind if column else None

    def cell(self, row: int, column: int, role: int) -> Any:
        return (
            tip(self._fields[row].help)
            if role == TOOLTIP and not self.mark(row, column)
            else super().cell(row, column, role)
        )

    def write(self, texts: Texts, name: str = "") -> None:
        cells, rows = dict[tuple[int, int], Cell](), dict(self._rows)
        for (row, _), text in texts.items():
            field = self._fields[row]
            at = rows.setdefault(field.heading, self.listing.count + len(rows) - len(self._rows))
            cells |= {(at, 0): field.heading, (at, 1): _typed(field, text)}
        self.put(self.listing.with_cells(cells), name)


class ListEditor(Grid):
    def __init__(self, table: ListModel) -> None:
        super().__init__(table, table.form.sheet)
        self.table = table
        self.verticalHeader().setVisible(table.can_grow)
        self.delete_rows = action(self, "Delete &rows", self._delete, "delete-outline", "Ctrl+-", local=True)
        self.delete_rows.setEnabled(table.can_grow)

    def reload(self) -> None:
        table, before = self.table, self.table.count
        table.reload()
        if abs(table.count - before) > 1 or not before:
            rows = range(min(table.count, ROWS_MEASURED))
            longest = (
                max(len(text) for text in (heading, *(table.text(row, n) for row in rows)))
                for n, heading in enumerate(table.headings)
            )
            self.set_characters([min(max(one + 1, 7 if table.can_grow else 22), 26) for one in longest])

    def go_to_place(self, place: Place) -> None:
        self.go_to(*self.table.position_of(place))

    def fill_menu(self, menu: QMenu, column: int) -> None:
        super().fill_menu(menu, column)
        menu.addSeparator()
        menu.addAction(self.delete_rows)

    def _delete(self) -> None:
        self.table.put(self.table.listing.without_rows(set(self.selected_rows())), "Delete rows")
