"""Paints the bars, pauses, pins, links, due dates, stops and windows of some lines of a Gantt chart."""

import math
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from wrenchplan.analysis.dates import Arc
from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.teams import absent_time
from wrenchplan.model.backlog import Dependency, Task, span_over
from wrenchplan.model.words import listed
from wrenchplan.model.working_time import Stretch, WorkingTime
from wrenchplan_desktop.gantt import marks
from wrenchplan_desktop.gantt.columns import lateness_words, other_trades_of, team_of, why_no_bar
from wrenchplan_desktop.gantt.rows import Grouping, Lines, Row
from wrenchplan_desktop.gantt.scale import Scale
from wrenchplan_desktop.theme import Colours

BAR_SHARE = 0.56  # of a line's height
ELBOW = 5
GAP = "   "  # between the parts of a label
FAR_OFF = 50  # pixels beyond the edge at which shapes are cut, as Qt is slow to clip very long ones
IN_LINE = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine


@dataclass
class Bars:
    """Line `n` has its top at `n * line_height - scrolled`."""

    lines: Lines
    scale: Scale
    colours: Colours
    line_height: float
    scrolled: float = 0
    flagged: Container[str] = ()
    floats: Floats | None = None
    moved: Mapping[str, tuple[int, int]] = field(default_factory=dict)  # dates that the overview does not know yet
    selected: Container[str] = ()  # for the people's lines, each of which holds many operations

    def __post_init__(self) -> None:
        self.overview = self.lines.outline.overview
        self._minutes_seen = self.scale.seen
        tasks = self.overview.backlog.tasks
        self._moved_orders = {tasks[key].order.id for key in self.moved if key in tasks}

    def middle(self, line: int) -> float:
        return (line + 0.5) * self.line_height - self.scrolled

    def span(self, key: str) -> tuple[int, int] | None:
        return self.moved.get(key) or self.overview.spans.get(key)

    def box(self, line: int, start: int, finish: int) -> QRectF:
        left, right, height = self._x(start), self._x(finish), self.line_height * BAR_SHARE
        return QRectF(left, self.middle(line) - height / 2, max(right - left, 1.5), height)

    def _x(self, minute: int) -> float:
        return min(max(self.scale.x(minute), -FAR_OFF - 400), self.scale.width + FAR_OFF)

    def paint(self, painter: QPainter, seen: range) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for line in seen:
            self._paint_windows_and_stops(painter, line, self.lines.row(line))
        # Elsewhere, links would cross the whole chart.
        if self.lines.outline.grouping in (Grouping.ORDER, Grouping.TAG):
            self._paint_links(painter, seen)
        for line in seen:
            row = self.lines.row(line)
            span = self.span(row.id) if row.task else self._summary_span(line, row)
            if row.task and (promised := self.overview.baseline.get(row.id)):
                marks.paint_baseline(painter, self.box(line, *promised), self.colours)
            if span and row.task:
                self._paint_operation(painter, line, row, row.task, *span)
                self._veil_the_rest(painter, line, row, *span)
            elif row.person:
                self._paint_turns(painter, line, row)
            elif span:
                self._paint_summary(painter, line, row, *span)
            else:
                self._paint_text(painter, line, 8, self._why_no_bar(row), self._lateness(row))
            if span:
                self._paint_due(painter, line, row)
        if (now := self.overview.clock.now) and seen and self._minutes_seen[0] <= now <= self._minutes_seen[1]:
            top, bottom = self.middle(seen[0]) - self.line_height / 2, self.middle(seen[-1]) + self.line_height / 2
            marks.paint_status_date(painter, QLineF(self.scale.x(now), top, self.scale.x(now), bottom), self.colours)
        painter.restore()

    def band(self, line: int, start: int, finish: int, margin: float = 0) -> QRectF:
        """Like a bar's box, but as high as the line."""
        more = self.line_height * (1 - BAR_SHARE) / 2 - margin
        return self.box(line, start, finish).adjusted(0, -more, 0, more)

    def _span_of(self, keys: Iterable[str]) -> Stretch | None:
        spans = [span for key in keys if (span := self.span(key))]
        return span_over(spans) if spans else None

    def _stops(self, row: Row) -> dict[str, Stretch | None]:
        """The TAGs that a row's work stops, and when."""
        if row.task:
            return {row.task.stopped_tag: self.span(row.id)} if row.task.stopped_tag and row.task.to_do else {}
        stops = self.overview.stops_of.get(row.order.id, ()) if row.order else ()
        known = self.overview.stop_spans
        return {s.tag: self._span_of(s.operations) if s.order in self._moved_orders else known.get(s) for s in stops}

    def _paint_windows_and_stops(self, painter: QPainter, line: int, row: Row) -> None:
        """Windows are shaded on the rows that they bind: those of TAGs, and of work that stops one."""
        stops, overview = self._stops(row), self.overview
        windows = [found for tag in [row.tag, *stops] if tag and (found := overview.windows_of(tag))]
        is_own = row.tag in overview.released
        has_words = row.order is not None and not (row.span or row.order.id in self._moved_orders)
        for stretch in {part for one in windows if not has_words for part in one.within(*self._minutes_seen)}:
            marks.paint_window(painter, self.band(line, *stretch, 1 if is_own else 0), self.colours, is_own)
        stopped = [span for span in stops.values() if span and row.speaks_for_order]
        if row.tag in overview.stopped:
            stopped = overview.stopped[row.tag].within(*self._minutes_seen)
        for stretch in stopped:
            marks.paint_stop(painter, self.band(line, *stretch, 1.5 if row.task else 4), self.colours)

    def _stop_words(self, row: Row) -> str:
        tags = [tag for tag, span in self._stops(row).items() if span] if row.speaks_for_order else []
        return f"stops {listed(tags, 3)}" if tags else ""

    def _late_finish(self, row: Row) -> int | None:
        """Of the row's order, where that is past its due date. It follows a drag."""
        if not (row.order and row.speaks_for_order and row.order.id in self.overview.due):
            return None
        span = self.overview.due_spans[row.order.id]
        if row.order.id in self._moved_orders:
            span = self._span_of(task.key for task in self.overview.backlog.tasks_of[row.order.id] if task.to_do)
        return span[1] if span and span[1] > self.overview.due[row.order.id] else None

    def _lateness(self, row: Row) -> str:
        if not (row.order and row.speaks_for_order):
            return ""
        if (finish := self._late_finish(row)) is not None:
            return lateness_words(row.order, finish - self.overview.due[row.order.id])
        if row.order.id not in self.overview.late or row.order.id in self._moved_orders:
            return ""
        return "overdue" if self.overview.due[row.order.id] <= self.overview.clock.now else "will be late"

    def _clear_of_due(self, row: Row, x: float) -> float:
        """A label that would begin under the due mark begins after it."""
        due = self.overview.due.get(row.order.id) if row.order and row.speaks_for_order else None
        return self._x(due) + 7 if due is not None and x - 7 < self._x(due) < x + 8 * ELBOW else x

    def _paint_due(self, painter: QPainter, line: int, row: Row) -> None:
        if row.order and row.speaks_for_order and (due := self.overview.due.get(row.order.id)) is not None:
            top, finish = self.middle(line) - self.line_height / 2, self._late_finish(row)
            if finish is not None:
                marks.paint_lateness(painter, self._x(due), self._x(finish), top, self.colours)
            if self._minutes_seen[0] <= due <= self._minutes_seen[1]:
                marks.paint_due(
                    painter, QPointF(min(self._x(due), self.scale.width - 5), top), self.colours, finish is not None
                )

    def _why_no_bar(self, row: Row) -> str:
        """A collapsed order gives the first reason among its operations."""
        if row.order and not row.task and row.id in self.lines.collapsed:
            reasons = self.overview.plan.schedule.reasons
            return next((reasons[t.key] for t in self.overview.backlog.tasks_of[row.order.id] if t.key in reasons), "")
        return why_no_bar(self.overview, row)

    def _summary_span(self, line: int, row: Row) -> Stretch | None:
        """An order's own line follows a drag too, as it may be all that is seen of it."""
        if row.order and row.order.id in self._moved_orders:
            return self._span_of(task.key for task in self.lines.outline.tasks_under(self.lines.places[line]))
        return row.span

    def _paint_text(self, painter: QPainter, line: int, x: float, text: str, warning: str = "") -> None:
        if warning:
            self._write(painter, line, x, warning, self.colours.error)
            x += painter.fontMetrics().horizontalAdvance(warning + GAP)
        self._write(painter, line, x, text, self.colours.muted)

    def _write(self, painter: QPainter, line: int, x: float, text: str, shade: str) -> None:
        if text and 0 <= x < self.scale.width - 12:
            painter.setPen(QColor(shade))
            room = self.scale.width - x
            text = painter.fontMetrics().elidedText(text.replace("\n", " "), Qt.TextElideMode.ElideRight, int(room))
            painter.drawText(QRectF(x, self.middle(line) - self.line_height / 2, room, self.line_height), IN_LINE, text)

    def _paint_summary(self, painter: QPainter, line: int, row: Row, start: int, finish: int) -> None:
        if row.tag in self.overview.released or row.tag in self.overview.stopped:
            return  # the row shows the TAG's windows and stops
        box = self.box(line, start, finish)
        shade = self.colours.of_priority(row.order.priority).darker(125) if row.order else QColor(self.colours.link)
        top = box.center().y() - 3
        painter.fillRect(QRectF(box.left(), top, box.width(), 3), shade)
        for x in (box.left(), max(box.left(), box.right() - 2)):
            painter.fillRect(QRectF(x, top, 2, 8), shade)
        label_x, outline = box.right() + 2 * ELBOW, self.lines.outline
        hidden = outline.tasks_under(self.lines.places[line]) if row.order and row.id in self.lines.collapsed else ()
        if any(task.key in self.flagged for task in hidden):
            marks.paint_flag(painter, QPointF(label_x + 2, box.center().y()), self.colours)
            label_x += 14
        self._paint_label(
            painter, line, box, self._clear_of_due(row, label_x), self._stop_words(row), self._lateness(row)
        )

    def turn_boxes(self, line: int) -> Iterator[tuple[str, QRectF, bool]]:
        """On a person's own line: each operation's pieces, and whether the person is there for them."""
        row, (first, last) = self.lines.row(line), self._minutes_seen
        away = absent_time(self.overview.timeline, row.name)
        pieces = []
        for turn in row.turns:
            for stretch in (one for one in turn.worked or [turn[:2]] if one[0] < last and first < one[1]):
                there = away.pauses(*stretch) if turn.worked else []
                pieces += [(piece, turn.key, True) for piece in there]
                pieces += [(piece, turn.key, False) for piece in WorkingTime(there).pauses(*stretch)]
        busy_until = -math.inf
        for (start, end), key, is_there in sorted(pieces):
            box = self.box(line, start, end).adjusted(0, -2, 0, 2)
            if start < busy_until:  # double-booked: both are to be seen
                box.setTop(box.center().y())
            busy_until = max(busy_until, end)
            yield key, box, is_there

    def _paint_turns(self, painter: QPainter, line: int, row: Row) -> None:
        """A person's whole week on one line. An absence is hatched, and work that they would miss is hollow."""
        for stretch in absent_time(self.overview.timeline, row.name).stretches():
            marks.paint_absence(painter, self.box(line, *stretch), self.colours)
        for key, box, is_there in self.turn_boxes(line):
            task = self.overview.backlog.tasks[key]
            fill = self.colours.of_priority(task.order.priority) if is_there else QColor(self.colours.base)
            edge = QPen(QColor(self.colours.error), 1.6) if key in self.flagged or not is_there else None
            edge = QPen(QColor(self.colours.text), 2.2) if key in self.selected else edge
            painter.setPen(edge or QPen(fill.darker(150), 0.8))
            painter.setBrush(fill)
            painter.drawRoundedRect(box, 2, 2)
            if row.name in other_trades_of(self.overview, task):
                marks.paint_other_trade(painter, box, self.colours)
            box &= QRectF(0, box.top(), self.scale.width, box.height())
            is_whole = box.height() > self.line_height * BAR_SHARE
            if is_whole and painter.fontMetrics().horizontalAdvance(task.order.id) + 3 < box.width():
                painter.setPen(QColor("black" if fill.lightness() > 115 else "white"))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, task.order.id)

    def _veil_the_rest(self, painter: QPainter, line: int, row: Row, start: int, finish: int) -> None:
        """Under a person, the part of an operation that they do not do is faint."""
        if row.turns and row.person and row.id not in self.moved:
            veil, away = QColor(self.colours.base), absent_time(self.overview.timeline, row.person)
            veil.setAlpha(190)
            for stretch in WorkingTime(turn[:2] for turn in row.turns).without(away).pauses(start, finish):
                painter.fillRect(self.box(line, *stretch).adjusted(0, 0.5, 0, -0.5), veil)

    def _paint_operation(self, painter: QPainter, line: int, row: Row, task: Task, start: int, finish: int) -> None:
        box, fill = self.box(line, start, finish), self.colours.of_priority(task.order.priority)
        edge = QPen(QColor(self.colours.error), 2) if task.key in self.flagged else QPen(fill.darker(150), 0.8)
        label_x = box.right() + 2 * ELBOW
        if self.floats and task.key in self.floats.critical and task.key not in self.flagged:
            edge = QPen(QColor(self.colours.text), 2.2)
        elif self.floats and task.key in self.floats.latest:
            slack = QRectF(box.topRight(), QPointF(self._x(self.floats.latest[task.key][1]), box.bottom()))
            marks.paint_float(painter, slack, self.colours)
        painter.setBrush(fill)
        if finish <= start:
            painter.setPen(edge)
            marks.paint_milestone(painter, QPointF(box.left(), box.center().y()), box.height() * 0.55)
            label_x += box.height() / 2
        else:
            works = self.overview.timeline.of(task)
            stretches = works.within(start, finish) or [(start, finish)]
            if stretches != [(start, finish)]:
                marks.paint_pause(painter, box, self.colours)
            painter.setPen(edge)
            first, last = self._minutes_seen
            for begin, end in stretches:
                if begin < last and first < end:
                    painter.drawRoundedRect(self.box(line, begin, end), 2, 2)
        if task.fixed is not None:
            marks.paint_pin(painter, box, self.colours)
        if task.key in self.flagged:
            marks.paint_flag(painter, QPointF(label_x + 2, box.center().y()), self.colours)
            label_x += 14
        if task.order.break_in:
            marks.paint_break_in(painter, QPointF(label_x + 2, box.center().y()), self.colours)
            label_x += 12
        words = GAP.join(filter(None, (team_of(self.overview, task), self._stop_words(row))))
        self._paint_label(painter, line, box, self._clear_of_due(row, label_x), words, self._lateness(row))

    def _paint_label(self, painter: QPainter, line: int, box: QRectF, x: float, text: str, warning: str) -> None:
        """After the bar or, where the chart ends too soon, before it."""
        lead = painter.fontMetrics().horizontalAdvance(warning + (GAP if text else "")) if warning else 0
        width = lead + painter.fontMetrics().horizontalAdvance(text)
        room_before, room_after = box.left() - 4 * ELBOW, self.scale.width - x
        if room_after < min(width, room_before) and box.left() < self.scale.width:
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, math.ceil(room_before - lead))
            width = lead + painter.fontMetrics().horizontalAdvance(text)
            x = box.left() - width - 3 * ELBOW
            painter.fillRect(QRectF(x - 2, box.top(), width + 4, box.height()), QColor(self.colours.base))
        self._paint_text(painter, line, x, text, warning)

    def _paint_links(self, painter: QPainter, seen: range) -> None:
        painter.setPen(QPen(QColor(self.colours.link), 0.9))
        painter.setBrush(QColor(self.colours.link))
        links_of, rows = self.overview.links_of, map(self.lines.row, seen)
        keys = dict.fromkeys(row.id for row in rows if row.task)
        self._paint_arrows(painter, seen, dict.fromkeys(link for key in keys for link in links_of.get(key, ())))
        for is_link, style in ((True, Qt.PenStyle.SolidLine), (False, Qt.PenStyle.DashLine)) if self.floats else ():
            painter.setPen(QPen(QColor(self.colours.text), 1.6, style))
            painter.setBrush(QColor(self.colours.text))
            chain = self.floats.chain if self.floats else ()
            self._paint_arrows(
                painter, seen, (a for a in chain if a.is_link == is_link and (a.before in keys or a.after in keys))
            )

    def _paint_arrows(self, painter: QPainter, seen: range, links: Iterable[Dependency | Arc]) -> None:
        for link in links:
            before, after = self.span(link.before), self.span(link.after)
            ends = self.lines.of(link.before), self.lines.of(link.after)
            if before and after and all(ends):
                from_line, to_line = (min(max(lines[0], seen.start - 2), seen.stop + 1) for lines in ends)
                origin = QPointF(self._x(before[link.type.from_finish]), self.middle(from_line))
                self._paint_link(
                    painter, link, origin, QPointF(self._x(after[link.type.to_finish]), self.middle(to_line))
                )

    def _paint_link(self, painter: QPainter, link: Dependency | Arc, origin: QPointF, target: QPointF) -> None:
        """Down from the predecessor, and then along the successor's line, which keeps clear of the labels."""
        down, half_bar = 1 if target.y() > origin.y() else -1, self.line_height * BAR_SHARE / 2
        x = origin.x() + (-3 if link.type.from_finish else 3)
        if not link.type.to_finish and target.x() - x > 8:
            tip, back, side = target, QPointF(-3.5, 0), QPointF(0, 2.2)
            painter.drawPolyline([QPointF(x, origin.y()), QPointF(x, target.y()), tip])
        else:
            tip = QPointF(target.x() + (-3 if link.type.to_finish else 3), target.y() - down * half_bar)
            back, side = QPointF(0, -down * 3.5), QPointF(2.2, 0)
            painter.drawPolyline([origin, QPointF(tip.x(), origin.y()), tip])
        painter.drawPolygon([tip, tip + back + side, tip + back - side])
