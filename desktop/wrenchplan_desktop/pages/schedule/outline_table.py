"""The tree table beside the Gantt chart. It is a flat table underneath, which stays quick at any size."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import partial
from heapq import nlargest
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QObject, QPoint, QPointF, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPolygonF,
    QResizeEvent,
)
from PySide6.QtWidgets import QHeaderView, QMenu, QWidget

from wrenchplan.model.records import FINISHED
from wrenchplan_desktop.gantt.columns import COLUMNS, DUE
from wrenchplan_desktop.gantt.marks import pen
from wrenchplan_desktop.gantt.rows import Lines
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.lettering import lettering_of
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import (
    DISPLAY,
    LEFT,
    TOOLTIP,
    Index,
    Table,
    TableModel,
    line_height,
    selected_ranges,
)

INDENT, ARROW = 12, 18
CHOSEN = "columns beside the chart"
NARROWEST, USUAL = 22, 30  # digits of the description: beside the columns up to Due, and beside more
CLOSED = QPolygonF([QPointF(-2, -4), QPointF(2, 0), QPointF(-2, 4)])
OPEN = QPolygonF([QPointF(-4, -2), QPointF(0, 2), QPointF(4, -2)])
Cell = tuple[int, int, int, float, str]  # its column, left, right, middle and text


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


class FrozenHeader(QHeaderView):
    """Its first heading stays while the others scroll."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setDefaultAlignment(LEFT)
        self.setToolTip("Right-click to choose the columns")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.offset():
            with QPainter(self.viewport()) as painter:
                self.paintSection(painter, QRect(0, 0, self.sectionSize(0), self.height()), 0)


class OutlineTable(Table):
    toggled = Signal(int)  # a line is to be collapsed or expanded

    def __init__(self, lines: Lines) -> None:
        super().__init__()
        self.outline_model = OutlineModel(self, lines)
        self.setHorizontalHeader(FrozenHeader(self))
        self.horizontalHeader().customContextMenuRequested.connect(self._offer_columns)
        self.setModel(self.outline_model)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # so that Qt scrolls its picture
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
        return self.selectionModel().isSelected(self.outline_model.createIndex(line, 0))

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
            self.fit_columns()

    def fit_names(self, names: Collection[str], depth: int = 0) -> None:
        """Widens the first column for these headings, within reason."""
        bold = QFont(self.font())
        bold.setBold(True)
        measure = QFontMetrics(bold).horizontalAdvance
        widest = max(map(measure, nlargest(20, names, key=len)), default=0) + depth * INDENT
        wanted = min(widest, measure("0") * USUAL) + ARROW + 6
        if wanted > self.columnWidth(0):
            self.setColumnWidth(0, wanted)
            self.fit_columns()

    def fit_columns(self) -> None:
        """The chosen columns, or else as many as fit. The description takes the rest of the width."""
        room, chosen = self.viewport().width() - self.columnWidth(0), remembered(CHOSEN).split("\n")
        digit, is_full = self.fontMetrics().horizontalAdvance("0"), False
        for n, column in enumerate(COLUMNS[2:], 2):
            self.setColumnHidden(n, False)
            is_full |= room - self.columnWidth(n) < digit * (NARROWEST if n <= COLUMNS.index(DUE) else USUAL)
            self.setColumnHidden(n, column.heading not in chosen if any(chosen) else is_full)
            room -= self.columnWidth(n)
        self.setColumnWidth(1, max(room, digit * NARROWEST if any(chosen) else digit * 6))

    def _offer_columns(self, at: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        shown = {column.heading for n, column in enumerate(COLUMNS) if not self.isColumnHidden(n)}
        for column in COLUMNS[2:]:
            choice = menu.addAction(column.heading, partial(self.choose_columns, shown ^ {column.heading}))
            choice.setCheckable(True)
            choice.setChecked(column.heading in shown)
        menu.addSeparator()
        menu.addAction("All columns", partial(self.choose_columns, [column.heading for column in COLUMNS]))
        menu.addAction("As many as fit", partial(self.choose_columns, ()))
        menu.popup(self.horizontalHeader().mapToGlobal(at))

    def choose_columns(self, headings: Collection[str]) -> None:
        remember(CHOSEN, "\n".join(sorted(headings)))
        self.fit_columns()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:  # Qt has shifted the picture of the frozen column too
            self.viewport().update()
            self.horizontalHeader().viewport().update()

    def indexAt(self, point: QPoint) -> QModelIndex:
        index = super().indexAt(point)
        return index.siblingAtColumn(0) if point.x() < self.columnWidth(0) else index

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
        frozen = self.columnWidth(0)
        boxes = [(0, 0, frozen), *((n, x, wide) for n, x, wide in boxes[1:] if wide and frozen - wide < x < width)]
        top, exposed, shades = self.verticalScrollBar().value(), event.rect(), colours()
        # Qt has scrolled the rest.
        lines = [line for line in self.seen_lines() if exposed.top() - height < line * height - top <= exposed.bottom()]
        current, faint = self.currentIndex().row() if self.hasFocus() else -1, QColor(shades.faint_line)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(exposed, QColor(shades.base))
            texts: dict[tuple[bool, str], list[Cell]] = defaultdict(list)  # by boldness and shade
            for line in lines:
                row, y = self.lines.row(line), line * height - top
                if shade := self.line_shade(line):
                    painter.fillRect(0, y, width, height, shade)
                if not (row.task and row.name == row.task.operation.id):
                    painter.fillRect(0, y, width, 1, faint)
                if line == current:
                    painter.fillRect(0, y, 3, height, QColor(shades.accent))
                for look, cell in self._cells(line, y + height / 2, boxes):
                    texts[look].append(cell)
            self._paint_arrows(painter, {line: line * height - top + (height + 1) // 2 for line in lines})
            for (is_bold, colour), cells in texts.items():
                painter.setFont(bold if is_bold else self.font())
                painter.setPen(pen(colour))
                _write_cells(painter, cells, self.viewport().rect().adjusted(frozen, 0, 0, 0))
            if self.horizontalScrollBar().value():
                painter.fillRect(frozen - 1, 0, 1, self.viewport().height(), QColor(shades.line))

    def _cells(
        self, line: int, middle: float, boxes: list[tuple[int, int, int]]
    ) -> Iterator[tuple[tuple[bool, str], Cell]]:
        row, overview, shades = self.lines.row(line), self.lines.outline.overview, colours()
        shade = shades.muted if row.task and row.task.status in FINISHED else shades.text
        look = not (row.task or self.lines.has_steps(line)), shade
        due_look = False, shades.error if row.order and row.order.id in overview.late else shade
        for n, x, wide in boxes:
            if text := COLUMNS[n].text(overview, row):
                left = x + (6 if n else row.depth * INDENT + ARROW)
                yield due_look if COLUMNS[n] is DUE else look, (n, left, x + wide - 4, middle, text.replace("\n", " "))

    def _paint_arrows(self, painter: QPainter, middles: dict[int, int]) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(colours().muted, 1.5))
        for line in filter(self.lines.has_children, middles):
            row = self.lines.row(line)
            arrow = CLOSED if row.id in self.lines.collapsed else OPEN
            painter.drawPolyline(arrow.translated(row.depth * INDENT + ARROW - 9, middles[line]))
        painter.restore()

    def _on_arrow(self, event: QMouseEvent) -> int | None:
        line, x = self.rowAt(int(event.position().y())), event.position().x()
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


def _write_cells(painter: QPainter, cells: list[Cell], scrolling: QRect) -> None:
    """A column that is scrolled under the frozen one is cut off there."""
    letters, frozen = lettering_of(painter), scrolling.left()
    for column, left, right, middle, text in cells:
        if is_under := column > 0 and left < frozen:
            painter.setClipRect(scrolling)
        shown = letters.elided(text, right - left)
        letters.write(painter, right - letters.exact_width(shown) if COLUMNS[column].is_number else left, middle, shown)
        if is_under:
            painter.setClipping(False)
