"""Shows a table of results, which can be copied to Excel."""

from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication, QPainter, QPaintEvent, QShowEvent

from wrenchplan.model.region import region
from wrenchplan.model.results import ResultTable, cell_words
from wrenchplan_desktop.grid.typed_text import block_text
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import ALIGNMENT, DISPLAY, RIGHT, TOOLTIP, Table, TableModel, selected_ranges

MOST_WRAPPED = 200  # rows
WIDEST, ROWS_MEASURED = 44, 60


class ResultsModel(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, ())
        self.table = ResultTable("", (), ())

    def set_table(self, table: ResultTable) -> None:
        self.beginResetModel()
        self.table, self.headings, self.count = table, table.headings, len(table.rows)
        self.endResetModel()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == ALIGNMENT and orientation == Qt.Orientation.Horizontal and self.count:
            return self.cell(0, section, role)
        return super().headerData(section, orientation, role)

    def cell(self, row: int, column: int, role: int) -> Any:
        cell = self.table.rows[row][column]
        if role == ALIGNMENT and isinstance(cell, int | float):
            return RIGHT
        return cell_words(cell) if role == DISPLAY else tip(cell_words(cell)) if role == TOOLTIP else None


class ResultsTable(Table):
    def __init__(self, name: str, if_empty: str = "") -> None:
        super().__init__()
        self.results, self._if_empty = ResultsModel(self), if_empty
        self.setObjectName("results")
        self.setModel(self.results)
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setWordWrap(True)
        action(self, "&Copy", self.copy, "content-copy", "Ctrl+C", local=True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalHeader().sectionResized.connect(self._wrap)

    def set_table(self, table: ResultTable) -> None:
        self.horizontalHeader().blockSignals(True)
        self.results.set_table(table)
        columns = zip(table.headings, *table.rows[:ROWS_MEASURED], strict=True)
        widths = [min(max(len(cell_words(cell)) for cell in column) + 4, WIDEST) for column in columns]
        has_long_end = any(len(str(row[-1])) > WIDEST / 2 for row in table.rows[:9])
        self.set_characters([*widths[:-1], WIDEST // 2] if has_long_end else widths)  # it then takes what is left
        self.horizontalHeader().blockSignals(False)
        self.horizontalHeader().setStretchLastSection(has_long_end)
        self._wrap()

    def _wrap(self) -> None:
        if self.horizontalHeader().stretchLastSection() and self.results.count <= MOST_WRAPPED:
            for row in range(self.results.count):
                self.setRowHeight(row, max(self.sizeHintForRow(row) + 4, self.verticalHeader().defaultSectionSize()))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._wrap()  # the last column has its width only now

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.results.count:
            with QPainter(self.viewport()) as painter:
                painter.setPen(colours().muted)
                area = self.viewport().rect().adjusted(12, 12, -12, 0)
                painter.drawText(area, Qt.TextFlag.TextWordWrap, self._if_empty)

    def copy(self) -> None:
        """The selected rows or, with fewer than two, all of them."""
        table = self.results.table
        rows = [table.rows[n] for part in selected_ranges(self) for n in range(part.top(), part.bottom() + 1)]
        lines = (table.headings, *(rows if len(rows) > 1 else table.rows))
        texts = (
            [str(c).replace(".", region().decimal) if isinstance(c, int | float) else cell_words(c) for c in line]
            for line in lines
        )
        QGuiApplication.clipboard().setText(block_text(texts))
