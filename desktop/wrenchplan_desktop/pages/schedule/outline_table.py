"""The tree table beside the Gantt chart. It is a flat table underneath, which stays quick at any size."""

from collections.abc import Collection
from heapq import nlargest
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QObject, QPointF, QRect, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent

from wrenchplan.model.records import FINISHED
from wrenchplan_desktop.gantt.columns import COLUMNS, DUE
from wrenchplan_desktop.gantt.rows import Lines
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import (
    DISPLAY,
    LEFT,
    RIGHT,
    TOOLTIP,
    Index,
    Table,
    TableModel,
    line_height,
    selected_ranges,
)

INDENT, ARROW = 12, 18
NARROWEST, USUAL = 18, 30  # digits of the description: beside the columns up to Due, and beside more


class OutlineModel(TableModel):
    def __init__(self, parent: QObject, lines: Lines) -> None:
        super().__init__(parent, [column.heading for column in COLUMNS])
        self.lines = lines

    def set_lines(self, lines: Lines) -> None:
        self.beginResetModel()
        self.lines, self.count = lines, len(lines)
        self.endResetModel()

    def cell(self, row: int, column: int, role: int) -> Any:
        if role not in (DISPLAY, TOOLTIP):
            return None
        text = COLUMNS[column].text(self.lines.outline.overview, self.lines.row(row))
        return text if role == DISPLAY else tip(text)


class OutlineTable(Table):
    toggled = Signal(int)  # a line is to be collapsed or expanded

    def __init__(self, lines: Lines) -> None:
        super().__init__()
        self.outline_model = OutlineModel(self, lines)
        self.setModel(self.outline_model)
        self.setAccessibleName("Scheduled work")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.horizontalHeader().setFixedHeight(2 * line_height(self) - 4)
        self.horizontalHeader().setSectionsClickable(False)
        self.doubleClicked.connect(lambda index: self.toggled.emit(index.row()))

    @property
    def lines(self) -> Lines:
        return self.outline_model.lines

    def selected_lines(self) -> list[int]:
        return [line for part in selected_ranges(self) for line in range(part.top(), part.bottom() + 1)]

    def is_selected(self, line: int) -> bool:
        return self.selectionModel().isSelected(self.outline_model.index(line, 0))

    def select_lines(self, lines: list[int]) -> None:
        model, selection, last = self.outline_model, QItemSelection(), len(COLUMNS) - 1
        chosen = set(lines)
        firsts, lasts = (sorted(line for line in chosen if line + step not in chosen) for step in (-1, 1))
        for first_line, last_line in zip(firsts, lasts, strict=True):
            selection.select(model.index(first_line, 0), model.index(last_line, last))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def make_current(self, line: int) -> None:
        """Moves the keyboard's place, and nothing else."""
        self.setAutoScroll(False)
        index = self.outline_model.index(line, 0) if line >= 0 else QModelIndex()
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.setAutoScroll(True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_description()

    def fit_names(self, names: Collection[str]) -> None:
        """Widens the first column for these headings, within reason."""
        bold = QFont(self.font())
        bold.setBold(True)
        measure = QFontMetrics(bold).horizontalAdvance
        wanted = min(max(map(measure, nlargest(20, names, key=len)), default=0), measure("0") * USUAL) + ARROW + 6
        if wanted > self.columnWidth(0):
            self.setColumnWidth(0, wanted)
            self.fit_description()

    def fit_description(self) -> None:
        """It takes whatever width makes the table end between two columns."""
        room = self.viewport().width() - self.columnWidth(0)
        digit = self.fontMetrics().horizontalAdvance("0")
        for column in range(2, len(COLUMNS)):
            if room - self.columnWidth(column) < digit * (NARROWEST if column <= COLUMNS.index(DUE) else USUAL):
                break
            room -= self.columnWidth(column)
        self.setColumnWidth(1, max(room, digit * USUAL // 2))

    def scrollTo(self, index: Index, hint: Table.ScrollHint = Table.ScrollHint.EnsureVisible) -> None:
        """Up and down only, as whole rows are selected."""
        across = self.horizontalScrollBar().value()
        super().scrollTo(index, hint)
        self.horizontalScrollBar().setValue(across)

    def seen_lines(self) -> range:
        top, height = self.verticalScrollBar().value(), line_height(self)
        return range(top // height, min(len(self.lines), (top + self.viewport().height()) // height + 1))

    def line_shade(self, line: int) -> QColor | None:
        if self.is_selected(line):
            return QColor(colours().selected)
        return QColor(colours().group) if self.lines.row(line).order is None else None

    def paintEvent(self, event: QPaintEvent) -> None:
        bold = QFont(self.font())
        bold.setBold(True)
        width, height = self.viewport().width(), line_height(self)
        boxes = [(n, self.columnViewportPosition(n), self.columnWidth(n)) for n in range(len(COLUMNS))]
        boxes = [(n, x, wide) for n, x, wide in boxes if wide and -wide < x < width]
        with QPainter(self.viewport()) as painter:
            for line in self.seen_lines():
                row, y = self.lines.row(line), self.rowViewportPosition(line)
                if shade := self.line_shade(line):
                    painter.fillRect(0, y, width, height, shade)
                if not (row.task and row.name == row.task.operation.id):
                    painter.fillRect(0, y, width, 1, QColor(colours().faint_line))
                if self.hasFocus() and line == self.currentIndex().row():
                    painter.fillRect(0, y, 3, height, QColor(colours().accent))
                painter.setFont(self.font() if row.task else bold)
                self._paint_cells(painter, line, [(n, QRect(x + 6, y, wide - 10, height)) for n, x, wide in boxes])

    def _paint_cells(self, painter: QPainter, line: int, boxes: list[tuple[int, QRect]]) -> None:
        row, font = self.lines.row(line), QFont(painter.font())
        shade = colours().muted if row.task and row.task.status in FINISHED else colours().text
        is_late = row.order is not None and row.order.id in self.lines.outline.overview.late
        for column, box in boxes:
            painter.setPen(QColor(colours().error if is_late and COLUMNS[column] is DUE else shade))
            painter.setFont(self.font() if COLUMNS[column] is DUE else font)
            text = COLUMNS[column].text(self.lines.outline.overview, row).replace("\n", " ")
            if column == 0:
                box.setLeft(box.left() + row.depth * INDENT + ARROW - 6)
                if self.lines.has_children(line):
                    self._paint_arrow(painter, QPointF(box.left() - 9, box.center().y() + 1), row.id)
            if text:
                text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
                painter.drawText(box, RIGHT if COLUMNS[column].is_number else LEFT, text)

    def _paint_arrow(self, painter: QPainter, centre: QPointF, row_id: str) -> None:
        corners = ((-2, -4), (2, 0), (-2, 4)) if row_id in self.lines.collapsed else ((-4, -2), (0, 2), (4, -2))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colours().muted), 1.5))
        painter.drawPolyline([centre + QPointF(*corner) for corner in corners])
        painter.restore()

    def _on_arrow(self, event: QMouseEvent) -> int | None:
        line, x = self.rowAt(int(event.position().y())), event.position().x() - self.columnViewportPosition(0)
        if line >= 0 and self.lines.has_children(line) and x < self.lines.row(line).depth * INDENT + ARROW:
            return line
        return None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (line := self._on_arrow(event)) is None:
            super().mousePressEvent(event)
        else:
            self.toggled.emit(line)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        line = self.currentIndex().row()
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and line >= 0:
            is_collapsed = self.lines.row(line).id in self.lines.collapsed
            if self.lines.has_children(line) and is_collapsed == (event.key() == Qt.Key.Key_Right):
                self.toggled.emit(line)
        else:
            super().keyPressEvent(event)
