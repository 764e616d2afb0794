"""What all tables have in common."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionRange,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QPoint,
    QSize,
    Qt,
)
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()

# Plain numbers: Qt asks for several roles for each cell that it paints, and comparing enums is slow.
DISPLAY, DECORATION, EDIT, TOOLTIP = 0, 1, 2, 3
FONT, ALIGNMENT, BACKGROUND, CHECK = 6, 7, 8, 10
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def line_height(widget: QWidget) -> int:
    return widget.fontMetrics().height() + 8


def selected_ranges(table: QTableView) -> list[QItemSelectionRange]:
    """Unlike a list of the selected cells, this stays short when everything is selected."""
    selection = table.selectionModel().selection()
    return [selection.at(n) for n in range(selection.count())]


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QObject, headings: Sequence[str]) -> None:
        super().__init__(parent)
        self.headings, self.count = headings, 0

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == DISPLAY and orientation == Qt.Orientation.Horizontal and section < len(self.headings):
            return self.headings[section]
        return None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        return self.cell(index.row(), index.column(), role) if index.isValid() else None

    def cell(self, row: int, column: int, role: int) -> Any:
        raise NotImplementedError


class RowHeader(QHeaderView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent, sectionsClickable=True)

    def sizeHint(self) -> QSize:
        """Qt would measure two hundred rows, even for a width that is fixed."""
        return self.minimumSize() if self.minimumWidth() == self.maximumWidth() else super().sizeHint()


class Table(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setDefaultAlignment(LEFT)
        self.horizontalHeader().setHighlightSections(False)
        self.setVerticalHeader(lines := RowHeader(self))
        lines.hide()
        lines.setHighlightSections(False)
        lines.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        lines.setMinimumSectionSize(1)
        lines.setDefaultSectionSize(line_height(self))

    def below_current(self) -> QPoint:
        """Where on the screen a form about the current row opens."""
        area = self.viewport()
        y = min(max(0, self.visualRect(self.currentIndex()).bottom()), area.height())
        return area.mapToGlobal(QPoint(area.width() // 3, y))

    def set_characters(self, widths: Sequence[int]) -> None:
        for column, characters in enumerate(widths):
            self.setColumnWidth(column, round(characters * self.fontMetrics().horizontalAdvance("0") * 0.86) + 12)
