"""The Gantt chart on screen: zoom, scrolling and tooltips. Its lines and selection are the table's."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from wrenchplan.analysis.floats import Floats
from wrenchplan.model.backlog import Spans
from wrenchplan.model.words import hours
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import window_first
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt.bars import Bars
from wrenchplan_desktop.gantt.columns import team_of, why_no_bar
from wrenchplan_desktop.gantt.ruler import ruler_for
from wrenchplan_desktop.gantt.scale import Axis, Scale
from wrenchplan_desktop.pages.schedule.line_cache import LineCache
from wrenchplan_desktop.pages.schedule.outline_table import OutlineTable
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.table import line_height

MOST_PIXELS_PER_MINUTE = 6.0
ZOOM_STEP = 1.4
MOST_STEPS_IN_A_TIP = 12


class Chart(QAbstractScrollArea):
    scale_changed = Signal()  # other than by scrolling

    def __init__(self, document: Document, table: OutlineTable) -> None:
        super().__init__()
        self.document, self.table = document, table
        self.axis = Axis(document.overview, True)
        self.floats: Floats | None = None
        self.pending: Spans = {}  # bars that were edited since the rows were made
        self.painters_on_top: list[Callable[[QPainter], None]] = []
        self._line_cache = LineCache()
        self._trial: Spans = {}
        self._trial_flags: set[str] | None = None
        self._zoomed: float | None = None  # pixels per minute; None fits the whole period
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusProxy(table)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        own, tables = self.verticalScrollBar(), table.verticalScrollBar()
        own.setRange(0, 0)
        tables.rangeChanged.connect(self._follow_table)
        tables.valueChanged.connect(own.setValue)
        own.valueChanged.connect(tables.setValue)
        selected = table.selectionModel().selectionChanged
        for changed in (
            selected,
            table.outline_model.modelReset,
            document.problems_changed,
            document.selection_changed,
        ):
            changed.connect(self._repaint)

    def _repaint(self) -> None:
        self.viewport().update()

    def _follow_table(self, least: int, most: int) -> None:
        self.verticalScrollBar().setRange(least, most)
        self.verticalScrollBar().setPageStep(self.table.viewport().height())
        self.verticalScrollBar().setSingleStep(line_height(self.table))

    @property
    def scale(self) -> Scale:
        width = max(1, self.viewport().width())
        pixels = max(self._zoomed or 0, width / self.axis.length)
        return Scale(self.axis, pixels, self.horizontalScrollBar().value(), width)

    @property
    def ruler_height(self) -> int:
        return self.table.viewport().y()

    def set_floats(self, floats: Floats | None) -> None:
        self.floats = floats
        self._repaint()
        self.scale_changed.emit()

    def set_axis(self, axis: Axis) -> None:
        minute = self.scale.minute(0)
        self.axis = axis
        self._keep_at(minute, 0)

    def zoom(self, factor: float, x: float | None = None) -> None:
        scale = self.scale
        x = scale.width / 2 if x is None else x
        pixels = min(scale.pixels_per_minute * factor, MOST_PIXELS_PER_MINUTE)
        self._zoomed = pixels if pixels > scale.width / self.axis.length else None
        self._keep_at(scale.minute(x), x)

    def fit(self) -> None:
        self._zoomed = None
        self._keep_at(0, 0)

    def bring_into_view(self, minute: int) -> None:
        if not 0 <= self.scale.x(minute) <= self.scale.width - 20:
            self._keep_at(minute, self.scale.width / 4)

    def _keep_at(self, minute: int, x: float) -> None:
        scale, bar = self.scale, self.horizontalScrollBar()
        bar.setRange(0, max(0, round(self.axis.length * scale.pixels_per_minute - scale.width)))
        bar.setPageStep(int(scale.width))
        bar.setSingleStep(30)
        bar.setValue(round(self.axis.along(minute) * scale.pixels_per_minute - x))
        self._repaint()
        self.scale_changed.emit()

    def bars(self) -> Bars:
        scrolled = self.table.verticalScrollBar().value() - self.ruler_height
        flagged = self.document.findings.flagged if self._trial_flags is None else self._trial_flags
        moved, height = self.pending | self._trial, line_height(self.table)
        selected = set(self.document.selection)
        return Bars(self.table.lines, self.scale, height, scrolled, moved, colours(), flagged, self.floats, selected)

    @property
    def overview(self) -> Overview:
        return self.table.lines.outline.overview

    def show_pending(self, spans: Spans) -> None:
        self.pending |= spans
        self._repaint()

    def show_trial(self, spans: Spans, flagged: set[str] | None) -> None:
        self._trial, self._trial_flags = spans, flagged
        self._repaint()

    def scroll_towards(self, point: QPointF, vertically: bool) -> None:
        """For a drag that reaches the edge."""
        area = self.viewport().rect()
        ways = [(self.horizontalScrollBar(), point.x(), 0, area.width())]
        if vertically:
            ways.append((self.verticalScrollBar(), point.y(), self.ruler_height, area.height()))
        for bar, at, first, last in ways:
            bar.setValue(bar.value() + round(min(0, at - first) + max(0, at - last)))

    def line_at(self, point: QPointF) -> int:
        """The line under a point of the chart, or -1."""
        return self.table.rowAt(int(point.y()) - self.ruler_height) if point.y() >= self.ruler_height else -1

    def operation_at(self, point: QPointF) -> str:
        """The operation under a point of a line that holds many: a person's own, or a collapsed order's."""
        if (line := self.line_at(point)) < 0:
            return ""
        if self.table.lines.has_steps(line):
            boxes = list(self.bars().step_boxes(line).items())
        elif (row := self.table.lines.row(line)).person and not row.task:
            boxes = [(key, box) for key, box, _ in self.bars().turn_boxes(line)]
        else:
            return ""
        near = (key for key, box in boxes if box.left() - 2 <= point.x() <= box.right() + 2)
        return next((key for key, box in reversed(boxes) if box.contains(point)), next(near, ""))

    def bar_box(self, line: int, key: str = "") -> QRectF | None:
        """With a key, of that step along an order's line."""
        bars, row = self.bars(), self.table.lines.row(line)
        if key or row.task:
            return bars.box_of(line, key or row.id)
        return bars.box(line, *row.span) if row.span and row.order else None

    def paintEvent(self, event: QPaintEvent) -> None:
        window_first()
        bars, area, seen = self.bars(), self.viewport().rect(), self.table.seen_lines()
        ruler = ruler_for(bars.overview.clock, bars.scale, colours())
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, QColor(colours().base))
            ruler.paint_background(painter, 0, area.height())
            for line in seen:
                if shade := self.table.line_shade(line):
                    shade.setAlpha(170)
                    top = bars.middle(line) - bars.line_height / 2
                    painter.fillRect(QRectF(0, top, area.width(), bars.line_height), shade)
            self._line_cache.paint(painter, bars, seen)
            if event.rect().top() < self.ruler_height:
                ruler.paint_bands(painter, self.ruler_height)
            painter.fillRect(0, 0, area.width(), 1, QColor(colours().line))
            for paint in self.painters_on_top:
                paint(painter)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update(self.viewport().rect().adjusted(0, 0 if dx else self.ruler_height, 0, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_axis(self.axis)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta().y()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(ZOOM_STEP ** (turn / 120), event.position().x())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - turn)
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            point = QPointF(event.pos())
            QToolTip.showText(event.globalPos(), self.tip_of(self.line_at(point), self.operation_at(point)), self)
            return True
        return super().viewportEvent(event)

    def tip_of(self, line: int, key: str = "") -> str:
        """With a key, of that operation among those under the line."""
        outline = self.table.lines.outline
        row, overview = self.table.lines.row(line) if line >= 0 else None, outline.overview
        if row and key:
            row = next(own for at in outline.places[key] if (own := outline.rows[at]).person == row.person)
        if row is None or row.order is None:
            return ""
        lines, reasons = [f"{row.order.id} {row.order.description}"], overview.plan.schedule.reasons
        if task := row.task:
            lines.append(f"{task.operation.id} {task.operation.description}")
            lines.append(f"{hours(task.minutes)}  {team_of(overview, task)}")
        if row.span:
            lines.append(f"{overview.clock.words(row.span[0])} to {overview.clock.closing_words(row.span[1])}")
        if row.order.id in overview.due:
            lines.append(f"Due {overview.due_words(row.order.id)}")
        lines += [f"Stops {stop.tag}" for stop in overview.stops_of.get(row.order.id, ())[:4]]
        if not key and self.table.lines.has_steps(line):
            steps = [f"{one.operation.id} {one.operation.description}" for one in self.table.lines.tasks_on(line)]
            lines += steps if len(steps) <= MOST_STEPS_IN_A_TIP else [*steps[:MOST_STEPS_IN_A_TIP], "…"]
            lines += [reason for one in self.table.lines.tasks_on(line) if (reason := reasons.get(one.key))][:1]
        lines.append(why_no_bar(overview, row))
        lines += [problem.message for problem in self.document.findings.flagged.get(row.id, ())[:4]]
        return tip(*lines)
