"""Shows a table of results, which can be copied to Excel."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject, QSignalBlocker, Qt
from PySide6.QtGui import QGuiApplication, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QTableView

from wrenchplan.model.region import region
from wrenchplan.model.results import ResultTable, cell_words
from wrenchplan_desktop.grid.typed_text import block_text
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import (
    ALIGNMENT,
    DISPLAY,
    LEFT,
    RIGHT,
    TOOLTIP,
    Table,
    TableModel,
    selected_ranges,
)

MOST_WRAPPED = 200  # rows
LONGEST, ROWS_MEASURED, PADDING = 200, 60, 18
WRAPPED = int(Qt.TextFlag.TextWordWrap)


def fit_columns(view: QTableView, headings: Sequence[str], limits: list[tuple[int, int]]) -> None:
    """To each one's least and most width. Where they are too wide together, the widest give way, and headings wrap."""
    room = view.maximumViewportSize().width() - view.verticalScrollBar().sizeHint().width()  # which wrapping may bring
    caps = range(max((most for _, most in limits), default=0), -1, -4)
    choices = ([max(least, min(most, cap)) for least, most in limits] for cap in caps)
    widths, height = next((one for one in choices if sum(one) <= room), [least for least, _ in limits]), 0
    for column, (heading, width) in enumerate(zip(headings, widths, strict=False)):
        view.setColumnWidth(column, width)
        height = max(height, view.fontMetrics().boundingRect(0, 0, width - 14, 0, WRAPPED, heading).height())
    view.horizontalHeader().setFixedHeight(height + 8)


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
            return (self.cell(0, section, role) or LEFT) | Qt.AlignmentFlag(WRAPPED)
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
        self._widths: list[tuple[int, int]] = []  # of each column, wrapped and not
        self.horizontalHeader().setDefaultAlignment(LEFT | Qt.AlignmentFlag(WRAPPED))
        self.setObjectName("results")
        self.setModel(self.results)
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setWordWrap(True)
        action(self, "&Copy", self.copy, "content-copy", "Ctrl+C", local=True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalHeader().sectionResized.connect(self._wrap)

    def set_table(self, table: ResultTable) -> None:
        self.results.set_table(table)
        letters, self._widths = self.fontMetrics().horizontalAdvance, []
        for heading, *cells in zip(table.headings, *table.rows[:ROWS_MEASURED], strict=True):
            texts = [cell_words(cell)[:LONGEST] for cell in cells]
            wraps = [text for text, cell in zip(texts, cells, strict=True) if isinstance(cell, str)]
            words = [
                *heading.split(),
                *(word[:20] for text in wraps for word in text.split()),
                *set(texts) - set(wraps),
            ]
            least = max(map(letters, words), default=0)
            most = max([least, *map(letters, texts)])
            self._widths.append((least + PADDING, max(most, min(letters(heading), 2 * most)) + PADDING))
        self._fit()

    def _fit(self) -> None:
        with QSignalBlocker(self.horizontalHeader()):
            fit_columns(self, self.results.headings, self._widths)
        self._wrap()

    def _wrap(self) -> None:
        if self.results.count <= MOST_WRAPPED:
            for row in range(self.results.count):
                self.setRowHeight(row, max(self.sizeHintForRow(row) + 4, self.verticalHeader().defaultSectionSize()))
        self.updateGeometries()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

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
