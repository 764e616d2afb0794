"""The year's two scrolling parts: the routines' calls, and the trades' loads. Each paints only what is in view."""

from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from wrenchplan.analysis.year import WEEKS, Hours
from wrenchplan.analysis.year_chart import Mark, YearChart
from wrenchplan_desktop.document.jobs import window_first
from wrenchplan_desktop.pictures.year import Columns, YearPainter
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.plain_text import tip

TEXT, SMALL = 12, 10
HEADING, LINE, LEAST_TRADE, LEGEND = 38, 20, 34, 20
MOST_CALLS_IN_A_TIP = 3
Key = Qt.Key


class WeeksArea(QAbstractScrollArea):
    """Its scroll bar is always there, so that the weeks of both parts stand above each other."""

    week_clicked = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.chart: YearChart | None = None
        self.week = 0  # the cursor's
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(LINE)

    @property
    def columns(self) -> Columns:
        return Columns(self.viewport().width())

    @property
    def scrolled(self) -> int:
        return self.verticalScrollBar().value()

    def whole_height(self) -> int:
        raise NotImplementedError

    def draw(self, painter: QPainter, drawing: YearPainter, chart: YearChart) -> None:
        raise NotImplementedError

    def tip_at(self, point: QPoint, chart: YearChart) -> list[str]:
        raise NotImplementedError

    def lay_out(self) -> None:
        self.verticalScrollBar().setPageStep(max(LINE, self.viewport().height() - HEADING))
        self.verticalScrollBar().setRange(0, max(0, self.whole_height() - self.viewport().height()))
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.lay_out()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        window_first()
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(colours().base))
            if self.chart:
                self.draw(painter, YearPainter(painter, self.chart, self.columns, colours(), TEXT, SMALL), self.chart)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.chart:
            QToolTip.showText(event.globalPos(), tip(*self.tip_at(event.pos(), self.chart)), self)
            return True
        return super().viewportEvent(event)

    def week_tip(self, point: QPoint, chart: YearChart) -> list[str]:
        if point.x() < self.columns.names:
            return []
        week = self.columns.week_at(point.x())
        return [chart.week_words(week), *(chart.load_words(trade, week) for trade in range(len(chart.year.trades)))]


class LoadsView(WeeksArea):
    def __init__(self) -> None:
        super().__init__("Each trade's hours by week")
        self.before: Hours | None = None  # to compare with
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def whole_height(self) -> int:
        return len(self.chart.year.trades) * LEAST_TRADE + LEGEND if self.chart else 0

    def draw(self, painter: QPainter, drawing: YearPainter, chart: YearChart) -> None:
        room, count = self.viewport().height() - LEGEND, len(chart.year.trades)
        height = max(LEAST_TRADE, room / max(1, count))
        seen = range(count)[int(self.scrolled // height) : int((self.scrolled + room) // height) + 1]
        drawing.shade_week(self.week, 0, room)
        drawing.loads(seen, seen.start * height - self.scrolled, height, self.before)
        painter.fillRect(QRectF(0, room, self.width(), LEGEND), QColor(colours().window))
        drawing.legend(QRectF(6, room, self.viewport().width() - 6, LEGEND), self.before is not None)

    def tip_at(self, point: QPoint, chart: YearChart) -> list[str]:
        return self.week_tip(point, chart)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= self.columns.names:
            self.week_clicked.emit(self.columns.week_at(event.position().x()))


class CallsView(WeeksArea):
    """It has a cursor, as a table has. The call under it is the current one."""

    cursor_moved = Signal()
    call_dropped = Signal(int, int)  # and the week
    said = Signal(str)

    def __init__(self) -> None:
        super().__init__("The routines' calls by week")
        self.lines, self.folded, self.line = list[int](), set[str](), 0
        self._chosen: int | None = None  # of several calls in one cell
        self._dragged_to: int | None = None

    def show_chart(self, chart: YearChart | None) -> None:
        if not (chart and self.chart and chart.year.calls is self.chart.year.calls):
            self._chosen = self._dragged_to = None
        self.chart = chart
        self.fold(self.folded)

    def fold(self, tags: set[str]) -> None:
        """The cursor stays with its row, or goes to the heading that hides it."""
        was = self.lines[self.line : self.line + 1]
        self.folded, self.lines = tags, self.chart.lines(tags) if self.chart else []
        if self.chart and was and was[0] >= 0 and was[0] not in self.lines:
            was = [~n for n, group in enumerate(self.chart.groups) if was[0] in group.routines]
        is_kept = bool(was) and was[0] in self.lines
        self.line = self.lines.index(was[0]) if is_kept else max(0, min(self.line, len(self.lines) - 1))
        self.lay_out()
        self.cursor_moved.emit()

    def _toggle(self, line: int) -> None:
        if self.chart:
            self.fold(self.folded ^ {self.chart.groups[~self.lines[line]].tag})

    def calls_at(self, line: int, week: int) -> list[int]:
        is_routine = 0 <= line < len(self.lines) and self.lines[line] >= 0
        return self.chart.cells(self.lines[line]).get(week, []) if self.chart and is_routine else []

    @property
    def call(self) -> int | None:
        calls = self.calls_at(self.line, self.week)
        return self._chosen if self._chosen in calls else next(iter(calls), None)

    def go_to(self, line: int, week: int, scrolls: bool = True) -> None:
        self.line, self.week = max(0, min(line, len(self.lines) - 1)), max(0, min(week, WEEKS - 1))
        if scrolls:
            lowest = HEADING + (self.line + 1) * LINE - self.viewport().height()
            self.verticalScrollBar().setValue(min(max(self.scrolled, lowest), self.line * LINE))
        self.viewport().update()
        self.cursor_moved.emit()

    def go_to_call(self, call: int) -> None:
        if chart := self.chart:
            if (routine := int(chart.year.routine[call])) not in self.lines:
                self.fold(self.folded - {chart.year.routines[routine].tag})
            if routine in self.lines:
                self._chosen = call
                self.go_to(self.lines.index(routine), int(chart.year.week[call]))

    def cell(self, line: int, week: int) -> QRectF:
        return self.columns.box(week, HEADING + line * LINE - self.scrolled, LINE)

    def _line_at(self, y: float) -> int | None:
        line = int((y - HEADING + self.scrolled) // LINE)
        return line if y >= HEADING and line < len(self.lines) else None

    def whole_height(self) -> int:
        return HEADING + len(self.lines) * LINE

    def draw(self, painter: QPainter, drawing: YearPainter, chart: YearChart) -> None:
        first, height, call = self.scrolled // LINE, self.viewport().height(), self.call
        seen, top, cursor = self.lines[first : first + height // LINE + 1], self.cell(first, 0).top(), self._cursor()
        drawing.bands(seen, top, LINE)
        drawing.shade_week(self.week, HEADING, min(height, self.whole_height()) - HEADING)
        if self.lines:
            painter.fillRect(QRectF(0, cursor.top(), self.columns.names, LINE), QColor(colours().selected))
        for week in range(chart.year.first_week[call], chart.year.last_week[call] + 1) if call is not None else ():
            has_fault = call is not None and chart.fault_in(call, week)
            drawing.shade_week(week, cursor.top(), LINE, "line" if has_fault else "load")
        drawing.rows(seen, top, LINE, self.folded)
        if self._dragged_to is not None and call is not None:
            drawing.mark(cursor, Mark.PINNED)
            drawing.frame(cursor, "error" if chart.fault_in(call, self._dragged_to) else "text")
        elif self.hasFocus() and self.lines:
            drawing.frame(cursor.adjusted(-1.5, -1.5, 1.5, 1.5), "accent")
        if not self.lines:
            painter.setPen(QColor(colours().muted))
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, "No routine has all these words.")
        drawing.heading(HEADING, self.week)

    def _cursor(self) -> QRectF:
        return self.cell(self.line, self.week if self._dragged_to is None else self._dragged_to)

    def tip_at(self, point: QPoint, chart: YearChart) -> list[str]:
        if (line := self._line_at(point.y())) is None:
            return self.week_tip(point, chart) if point.y() < HEADING else []
        if point.x() < self.columns.names:
            row = self.lines[line]
            return chart.routine_words(row) if row >= 0 else [chart.groups[~row].title]
        calls = self.calls_at(line, self.columns.week_at(point.x()))
        lines = [
            words for n, call in enumerate(calls[:MOST_CALLS_IN_A_TIP]) for words in chart.call_words(call)[n > 0 :]
        ]
        return lines + [f"and {len(calls) - MOST_CALLS_IN_A_TIP} more"] * (len(calls) > MOST_CALLS_IN_A_TIP)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x, y = event.position().toTuple()
        is_left, is_name, week = (
            event.button() == Qt.MouseButton.LeftButton,
            x < self.columns.names,
            self.columns.week_at(x),
        )
        self._dragged_to = None
        if (line := self._line_at(y)) is not None:
            self.go_to(line, self.week if is_name else week, scrolls=False)
            if is_left and is_name and self.lines[line] < 0:
                self._toggle(line)
            elif is_left and not is_name and self.call is not None:
                self._dragged_to = week
        elif is_left and y < HEADING and not is_name:
            self.week_clicked.emit(week)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= self.columns.names:
            self.week_clicked.emit(self.week)
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        week, call = self.columns.week_at(event.position().x()), self.call
        if self.chart and call is not None and self._dragged_to not in (None, week):
            self._dragged_to = week
            self.said.emit(": ".join(filter(None, (self.chart.week_words(week), self.chart.fault_in(call, week)))))
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        week, call, self._dragged_to = self._dragged_to, self.call, None
        self.viewport().update()
        if call is not None and week not in (None, self.week):
            self.call_dropped.emit(call, week)

    def event(self, event: QEvent) -> bool:
        """Esc ends a drag, before it can stop anything else."""
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        if is_key and isinstance(event, QKeyEvent) and event.key() == Key.Key_Escape and self._dragged_to is not None:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, page = event.key(), max(1, (self.viewport().height() - HEADING) // LINE)
        with_control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        down: dict[int, int] = {Key.Key_Up: -1, Key.Key_Down: 1, Key.Key_PageUp: -page, Key.Key_PageDown: page}
        across: dict[int, int] = {Key.Key_Left: -1, Key.Key_Right: 1, Key.Key_Home: -WEEKS, Key.Key_End: WEEKS}
        self._dragged_to = None
        if not (self.chart and self.lines):
            super().keyPressEvent(event)
        elif with_control and key in (Key.Key_Home, Key.Key_End):
            self.go_to(0 if key == Key.Key_Home else len(self.lines), self.week)
        elif with_control and key in across:
            self._step_to_call(self.chart, across[key])
        elif key in down or key in across or key == Key.Key_Escape:
            self.go_to(self.line + down.get(key, 0), self.week + across.get(key, 0))
        elif key == Key.Key_Space and self.lines[self.line] < 0:
            self._toggle(self.line)
        elif key in (Key.Key_Return, Key.Key_Enter):
            self.week_clicked.emit(self.week)
        else:
            super().keyPressEvent(event)

    def _step_to_call(self, chart: YearChart, step: int) -> None:
        cells = chart.cells(self.lines[self.line]) if self.lines[self.line] >= 0 else {}
        places, here = (
            sorted((week, call) for week, calls in cells.items() for call in calls),
            (self.week, self.call or 0),
        )
        if beyond := [place for place in places[::step] if (place > here if step > 0 else place < here)]:
            self.go_to_call(beyond[0][1])
