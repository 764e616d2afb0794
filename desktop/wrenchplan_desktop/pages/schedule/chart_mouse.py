"""The mouse on the Gantt chart: selecting, dragging bars in time and between people, and drawing links."""

from PySide6.QtCore import QEvent, QLineF, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication

from wrenchplan.editing import EditError
from wrenchplan.editing.drags import BringIn, Drag, Move, Resize
from wrenchplan.editing.trial import Trial, try_out
from wrenchplan.model.backlog import Spans, span_over
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.pages.schedule.bar_edits import BarEdits
from wrenchplan_desktop.pages.schedule.bar_parts import CURSORS, KNOB, Part, part_at
from wrenchplan_desktop.pages.schedule.chart import Chart
from wrenchplan_desktop.pages.schedule.name_drag import HINT, NameDrag
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.plain_text import label

SNAP = 20  # pixels
UPRIGHT = 14  # pixels sideways within which a drag to another line keeps its time
ALONE = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier


class ChartMouse(QObject):
    tried = Signal(object)  # a Trial while bars are dragged, and None afterwards
    said = Signal(str)
    picked = Signal(list)  # some of the operations on lines that hold many

    def __init__(self, document: Document, chart: Chart, edits: BarEdits) -> None:
        super().__init__(chart)
        self._document, self._chart, self._edits, self._table = document, chart, edits, chart.table
        self._pressed: tuple[QPointF, int, Part] | None = None
        self._drag: Drag | None = None
        self._spans: Spans | None = None
        self._range: list[int] = []  # what a Shift+click selects, unless it becomes a drag
        self._drags: dict[bool, Drag | None] = {}  # by whether the bar goes alone, which may change on the way
        self._pressed_key = ""  # the operation that was pressed on a line that holds many
        self._hovered_key = ""
        self._trial_words = ""
        self._names: NameDrag | None = None
        self.tray_words = label("", "trayWords", wrap=True)  # over the table's headings, so as not to hide the days
        self.tray_words.setParent(chart.table)
        self.tray_words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.tray_words.hide()
        self._pointer, self._hovered, self._is_dragging = QPointF(), -1, False
        chart.viewport().setMouseTracking(True)
        chart.viewport().installEventFilter(self)
        chart.table.installEventFilter(self)
        chart.painters_on_top.append(self._paint)
        document.changed.connect(self._end)
        chart.table.outline_model.modelReset.connect(self._forget_lines)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and watched is not self._table:
            kinds = QEvent.Type
            {kinds.MouseMove: self._move, kinds.MouseButtonRelease: self._release}.get(event.type(), self._press)(event)
            return True
        if self._is_dragging and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            self._end()
            return True
        return False

    def _press(self, event: QMouseEvent) -> None:
        (line, part, self._pressed_key), table, keys = (
            part_at(self._chart, event.position()),
            self._table,
            event.modifiers(),
        )
        table.setFocus()
        selected, anchor = table.selected_lines(), max(0, table.currentIndex().row())
        self._range, chosen = [], list(self._document.selection)
        step = self._pressed_key if self._pressed_key and table.lines.has_steps(line) else ""
        if line >= 0 and keys & Qt.KeyboardModifier.ShiftModifier and (step or not self._pressed_key):
            self._range = list(range(min(line, anchor), max(line, anchor) + 1))
            if part in (Part.BAR, Part.END) and event.button() == Qt.MouseButton.LeftButton:
                self._pressed = event.position(), line, part
            else:
                table.select_lines(self._range)
            return
        table.make_current(line)
        if line >= 0 and keys & Qt.KeyboardModifier.ControlModifier:
            if not step and table.lines.row(line).task and any(map(table.lines.has_steps, selected)):
                step = table.lines.row(line).id  # the steps that were picked are not to become their whole orders
            if step:
                self._pick([key for key in chosen if key != step] if step in chosen else [*chosen, step])
            else:
                table.select_lines(list(set(selected) ^ {line}))
            return
        if step:
            if step not in chosen or part is not Part.BAR:
                self._pick([step])
        elif line not in selected or part is not Part.BAR or self._pressed_key:
            self._select_line(line)
        if line >= 0 and (row := table.lines.row(line)).person and not row.task:
            self.picked.emit([self._pressed_key] if self._pressed_key else [])
        if event.button() == Qt.MouseButton.LeftButton and line >= 0:
            self._pressed = event.position(), line, part

    def _pick(self, keys: list[str]) -> None:
        self._table.select_lines([line for key in keys for line in self._table.lines.of(key)])
        self.picked.emit(keys)

    def _select_line(self, line: int) -> None:
        """All of it, even where it was selected for one of its steps."""
        self._table.select_lines([line] if line >= 0 else [])
        if line >= 0 and self._table.lines.has_steps(line):
            self.picked.emit([task.key for task in self._table.lines.tasks_under(line)])

    def _move(self, event: QMouseEvent) -> None:
        self._pointer = point = event.position()
        if self._pressed is None:
            line, part, key = part_at(self._chart, point)
            self._chart.viewport().setCursor(CURSORS.get(part, Qt.CursorShape.ArrowCursor))
            if (line, key) == (self._hovered, self._hovered_key):
                return
            self._hovered, self._hovered_key = line, key
        elif self._is_dragging or (point - self._pressed[0]).manhattanLength() >= QApplication.startDragDistance():
            try:
                self._drag_on(point, bool(event.modifiers() & ALONE), *self._pressed)
            except EditError as error:
                self.said.emit(str(error))
        self._chart.viewport().update()

    def _drag_on(self, point: QPointF, is_alone: bool, origin: QPointF, line: int, part: Part) -> None:
        chart, table = self._chart, self._table
        if not self._is_dragging:
            if part is not Part.NOTHING and not self._edits.is_ready:
                return
            if part is Part.NOTHING and table.lines.row(line).tag:  # that would draw a window
                return
            if self._range and self._pressed_key:
                self._pick([self._pressed_key])
            elif self._range and not table.is_selected(line):
                table.select_lines([line])
            self._is_dragging, self._drags = True, {}
            self._drags = {alone: self._begin(origin, line, part, alone) for alone in (False, True)}
            if (
                (move := self._drags[False])
                and part is Part.BAR
                and (person := table.lines.row(line).person) is not None
            ):
                reassignment = self._edits.reassignment(list(move.chosen), person)
                self._names = NameDrag(chart, reassignment) if reassignment.parts else None
        self._drag, names = self._drags.get(is_alone), self._names
        chart.scroll_towards(point, vertically=part in (Part.KNOB, Part.NOTHING) or names is not None)
        self._show_tray()
        if part is Part.NOTHING and (last := chart.line_at(point)) >= 0:
            table.select_lines(list(range(min(line, last), max(line, last) + 1)))
        if names:
            names.aim_at(point)
        if names and abs(point.x() - origin.x()) < UPRIGHT and chart.line_at(point) != line:
            self._drop_trial()
        elif self._drag and not self._is_over_tray:
            self._try(self._drag, point)
        if names:
            names.move_to(self._spans or {})
            self.said.emit("; ".join(filter(None, (names.words, self._trial_words))) or HINT)

    def _try(self, drag: Drag, point: QPointF) -> None:
        chart, seen = self._chart, self._chart.overview
        minute, earliest, latest = (chart.scale.minute(point.x() + off) for off in (0, -SNAP, SNAP))
        scheduled = seen.spans | chart.pending if chart.pending else seen.spans
        spans = drag.spans_near(minute, earliest, latest, scheduled)
        if spans and spans != self._spans:
            self._spans = spans
            trial: Trial = try_out(seen.timeline, scheduled, seen.loads, seen.links_of, spans)
            chart.show_trial(spans, trial.flagged)
            self.tried.emit(trial)
            start, finish = span_over(spans.values())
            dates = f"{seen.clock.words(start)} to {seen.clock.closing_words(finish)}"
            self._trial_words = "; ".join([dates, *trial.faults[:3]])
            self.said.emit(self._trial_words)

    def _drop_trial(self) -> None:
        if self._spans:
            self._chart.show_trial({}, None)
            self.tried.emit(None)
        self._spans, self._trial_words = None, ""

    def _begin(self, origin: QPointF, line: int, part: Part, is_alone: bool) -> Drag | None:
        edits, chart, keys = (
            self._edits,
            self._chart,
            [task.key for task in self._table.lines.tasks_under(line) if task.to_do],
        )
        own = edits.spans_of([self._pressed_key] if self._pressed_key else keys)
        if part is Part.LEFT_OUT:
            return BringIn(edits.timeline, keys, chart.overview.spans)
        if not own or part not in (Part.BAR, Part.END):
            return None
        if part is Part.END:
            return Resize(edits.timeline, own, {} if is_alone else edits.coming_along(own))
        held, axis = min(own, key=own.__getitem__), chart.axis
        lead = axis.along(chart.scale.minute(origin.x())) - axis.along(own[held][0])
        task = edits.timeline.backlog.tasks[held]
        spans = edits.selected_spans() | own
        along = {} if is_alone else edits.coming_along(spans)
        return Move(edits.timeline, spans, task, lambda minute: round(axis.minute_at(axis.along(minute) - lead)), along)

    @property
    def tray(self) -> QRectF:
        """Where a bar is dropped to take it out: along the top, over the time scale, where no bar can be."""
        return QRectF(0, 0, self._chart.viewport().width(), self._chart.ruler_height / 2)

    @property
    def _is_over_tray(self) -> bool:
        depth = self._chart.ruler_height if self._pointer.x() < 0 else self.tray.bottom()
        return bool(self._drag and self._drag.may_leave and self._pointer.y() < depth)

    def _show_tray(self) -> None:
        if self._drag and self._drag.may_leave:
            alone = "\nHold Shift to move one step alone." if len(self._drag.spans) > len(self._drag.chosen) else ""
            self.tray_words.setText(f"Drop here or on the days to take it out to the backlog.{alone}")
            self.tray_words.setGeometry(0, 0, self._table.width(), self._chart.ruler_height)
            self.tray_words.show()

    def _release(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        pressed, drag, spans, was_dragging = self._pressed, self._drag, self._spans, self._is_dragging
        leaves, names = self._is_over_tray, self._names
        self._end()
        if pressed and not was_dragging:
            if self._range:
                self._table.select_lines(self._range)
            elif self._pressed_key and self._table.lines.has_steps(pressed[1]):
                self._pick([self._pressed_key])
            else:
                self._select_line(pressed[1])
        elif drag and leaves:
            self._edits.take_out(list(drag.chosen))
        elif drag and names and names.target:
            self._edits.hand_over(names.reassignment, names.target, drag, spans)
        elif drag:
            self._edits.drop(drag, spans)
        elif pressed and pressed[2] is Part.KNOB:
            target, lines = self._chart.line_at(self._pointer), self._table.lines
            if target >= 0 and lines.row(target).order:
                before, step = self._pressed_key or lines.row(pressed[1]).id, self._chart.operation_at(self._pointer)
                if (step or target != pressed[1]) and step != before:
                    self._edits.link(before, step or self._table.lines.tasks_under(target)[0].key)

    def _forget_lines(self) -> None:
        self._hovered = -1
        if self._drag is None:  # a drag that has begun knows its operations, and goes on
            self._end()

    def _end(self) -> None:
        if self._spans or self._names:
            self.said.emit("")
        self._drop_trial()
        self.tray_words.hide()
        self._pressed, self._drag, self._names, self._is_dragging = None, None, None, False
        self._chart.viewport().update()

    def _paint(self, painter: QPainter) -> None:
        shades, line = colours(), self._pressed[1] if self._pressed else self._hovered
        step = self._pressed_key if self._pressed else self._hovered_key
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(shades.accent), 1.5))
        if self._drag and self._drag.may_leave:
            tint = QColor(shades.accent)
            tint.setAlpha(110 if self._is_over_tray else 35)
            painter.fillRect(self.tray, tint)
            if self._names:
                self._names.paint(painter, self._pointer)
        elif (
            not self._drag
            and line in self._table.seen_lines()
            and (self._table.lines.row(line).task or (step and self._table.lines.has_steps(line)))
            and (box := self._chart.bar_box(line, step))
            and not (step and self._chart.operation_at(QPointF(box.right() + KNOB, box.center().y())))
        ):
            knob = QPointF(box.right() + KNOB, box.center().y())
            painter.setBrush(QColor(shades.base))
            painter.drawEllipse(knob, 3.5, 3.5)
        if (
            self._is_dragging
            and self._pressed
            and self._pressed[2] is Part.KNOB
            and (box := self._chart.bar_box(line, step))
        ):
            painter.drawLine(QLineF(QPointF(box.right() + KNOB, box.center().y()), self._pointer))
