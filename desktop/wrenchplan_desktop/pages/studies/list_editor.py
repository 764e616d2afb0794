"""The grids of a study's lists, and of its settings."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from wrenchplan.editing.cells import with_study_cells
from wrenchplan.model.problems import Place, Problem
from wrenchplan.schema.cells import NAME, TEXT, Kind, as_text
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.deleting import without_rows
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.study_tables import FIGURES, STUDY_SETTINGS
from wrenchplan.studies.workload import order_titles
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.model import Choices, GridModel, Mark, Texts, choices_for
from wrenchplan_desktop.grid.regional import regional_text
from wrenchplan_desktop.grid.sheet_model import ADD_HINT
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.results_table import PADDING, WRAPPED, fit_columns
from wrenchplan_desktop.widgets.table import DISPLAY, LEFT, TOOLTIP

ROWS_MEASURED, LONGEST = 50, 48


def _usual(column: Column) -> str:
    default = column.default
    return "" if default in (None, math.inf) else regional_text(column.kind, as_text(column.kind.write(default)))


class ListModel(GridModel):
    can_grow = True

    def __init__(self, document: Document, form: Table) -> None:
        super().__init__(document, [column.heading for column in form.columns], document)
        self.form, self.listing = form, Listing(form, document.plan)
        self._marks: dict[str, Problem] = {}

    def reload(self) -> None:
        self.listing = Listing(self.form, self.document.plan)
        self.resize(self.listing.count + 1)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._marks = {one.place.cell: one for one in reversed(problems) if one.place.sheet == self.listing.sheet.name}
        self.say_all_changed()

    def described(self, row: int, column: int) -> Column:
        return self.form.columns[column]

    def sheet_row(self, row: int) -> int:
        return row

    def position_of(self, place: Place) -> tuple[int, int]:
        column = self.headings.index(place.column) if place.column in self.headings else 0
        return min(place.index or 0, self.count - 1), column

    def text(self, row: int, column: int) -> str:
        return as_text(self.listing.cell(self.sheet_row(row), self.headings[column]))

    def hint(self, row: int, column: int) -> str:
        if self.can_grow and row == self.count - 1:
            return "" if column else ADD_HINT
        return _usual(self.described(row, column))

    def kind(self, row: int, column: int) -> Kind | None:
        return self.described(row, column).kind

    def is_number(self, row: int, column: int) -> bool:
        return self.described(row, column).kind not in (NAME, TEXT)

    def choices(self, row: int, column: int) -> Choices:
        return choices_for(self.document.plan, self.form, self.described(row, column), None)

    def mark(self, row: int, column: int) -> Mark | None:
        problem = self._marks and self._marks.get(self.listing.place(self.sheet_row(row), self.headings[column]).cell)
        return Mark(problem.severity, problem.message) if problem else None

    def cell(self, row: int, column: int, role: int) -> Any:
        if role == TOOLTIP and not self.mark(row, column):  # in a narrow pane any text may be shortened
            text = self.text(row, column)
            return tip(text, *(() if column else order_titles(self.document.plan, [text]).values()))
        return super().cell(row, column, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            is_new = self.can_grow and section == self.count - 1
            return None if role != DISPLAY else "+" if is_new else str(self.listing.top + section + 2)
        if role == TOOLTIP:
            return tip(self.form.columns[section].help)
        return super().headerData(section, orientation, role)

    def write(self, texts: Texts, name: str = "") -> None:
        self.put({(row, self.headings[column]): text for (row, column), text in texts.items()}, name)

    def put(self, texts: Mapping[tuple[int, str], str], name: str) -> None:
        self.document.attempt(name or f"Edit {self.form.sheet}", lambda plan: with_study_cells(plan, self.form, texts))


class SettingsModel(ListModel):
    """One study's own, of those on the sheet."""

    can_grow = False

    def __init__(self, document: Document, figures: Sequence[Column]) -> None:
        super().__init__(document, STUDY_SETTINGS)
        self._figures, self._rows = figures, dict[str, int]()

    def reload(self) -> None:
        self.listing = Listing(self.form, self.document.plan)
        named = self.listing.texts("Setting").items()
        self._rows = {column.heading: row for row, name in named if (column := FIGURES.column(name))}
        self.resize(len(self._figures))

    def described(self, row: int, column: int) -> Column:
        return self._figures[row] if column else Column("", "", TEXT, "")

    def sheet_row(self, row: int) -> int:
        return self._rows.get(self._figures[row].heading, self.listing.count + row)

    def position_of(self, place: Place) -> tuple[int, int]:
        for row, figure in enumerate(self._figures):
            if self.sheet_row(row) == place.index or figure.heading == place.column:
                return row, 1
        return 0, 1

    def text(self, row: int, column: int) -> str:
        return super().text(row, column) if column else self._figures[row].heading

    def kind(self, row: int, column: int) -> Kind | None:
        return self._figures[row].kind if column else None

    def cell(self, row: int, column: int, role: int) -> Any:
        if role == TOOLTIP and not self.mark(row, column):
            return tip(self._figures[row].help)
        return super().cell(row, column, role)

    def write(self, texts: Texts, name: str = "") -> None:
        cells, rows = dict[tuple[int, str], str](), dict(self._rows)
        for (row, _), text in texts.items():
            figure = self._figures[row]
            at = rows.setdefault(figure.heading, self.listing.count + len(rows) - len(self._rows))
            cells |= {(at, "Setting"): figure.heading, (at, "Value"): text}
        self.put(cells, name)


class ListEditor(Grid):
    def __init__(self, table: ListModel) -> None:
        super().__init__(table, table.form.sheet)
        self.table, self._widths = table, list[tuple[int, int]]()  # of each column, wrapped and not
        self.horizontalHeader().setDefaultAlignment(LEFT | Qt.AlignmentFlag(WRAPPED))
        self.verticalHeader().setVisible(table.can_grow)
        self.delete_rows = action(self, "Delete &rows", self._delete, "delete-outline", "Ctrl+-", local=True)
        self.delete_rows.setEnabled(table.can_grow)
        self.line_actions = [self.delete_rows]

    def reload(self) -> None:
        table, before, first_rows = self.table, self.table.count, self.table.listing.sheet.rows[:2]
        table.reload()
        if abs(table.count - before) > 1 or not before or table.listing.sheet.rows[:2] != first_rows:
            letters, rows = self.fontMetrics().horizontalAdvance, range(min(table.count, ROWS_MEASURED))
            self._widths = []
            for n, heading in enumerate(table.headings):
                texts = [table.text(row, n) or table.hint(row, n) for row in rows]
                least = max(letters("0" * (5 if table.can_grow else 16)), *map(letters, heading.split())) + PADDING
                most = min(max(map(letters, (heading, *texts))), letters("0" * LONGEST)) + PADDING
                self._widths.append((least, max(least, most)))
            self._fit()

    def wanted_width(self) -> int:
        """With the headings on two lines, and long texts shortened."""
        cap = self.fontMetrics().horizontalAdvance("0" * 11)
        columns = sum(max(least, min(most, cap)) for least, most in self._widths)
        return columns + self.verticalHeader().sizeHint().width()

    def _fit(self) -> None:
        fit_columns(self, self.table.headings, self._widths)
        self.updateGeometries()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def go_to_place(self, place: Place) -> None:
        self.go_to(*self.table.position_of(place))

    def _delete(self) -> None:
        rows = self.selected_rows()
        self.table.document.attempt("Delete rows", lambda plan: without_rows(plan, self.table.form, rows))
