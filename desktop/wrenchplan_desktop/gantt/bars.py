"""Paints the bars, pauses, pins, labels, due dates, stops and windows of some lines of a Gantt chart."""

import math
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from wrenchplan.analysis.floats import Floats
from wrenchplan.model.backlog import Task
from wrenchplan.model.records import FINISHED
from wrenchplan.model.words import counted, listed
from wrenchplan.model.working_time import WorkingTime
from wrenchplan_desktop.gantt import marks
from wrenchplan_desktop.gantt.columns import lateness_words, other_trades_of, team_of, why_no_bar
from wrenchplan_desktop.gantt.geometry import Geometry
from wrenchplan_desktop.gantt.links import Obstacles, paint_links
from wrenchplan_desktop.gantt.rows import WITH_ORDERS, Row
from wrenchplan_desktop.theme import PAPER, Colours
from wrenchplan_desktop.widgets.lettering import lettering_of

DUE_REACH = 8  # pixels that a label keeps from a due mark
ROOM_TO_SPARE = 50  # pixels, for the gap at a due mark and an ellipsis
ELBOW = 5
NO_BREAK = "\N{NO-BREAK SPACE}"
GAP = "   "  # between the parts of a label
IN_LINE = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine


@dataclass
class Bars(Geometry):
    colours: Colours = PAPER
    flagged: Container[str] = ()
    floats: Floats | None = None
    selected: Container[str] = ()  # for the lines that hold many operations

    def __post_init__(self) -> None:
        super().__post_init__()
        self.obstacles = Obstacles(-self.scrolled, self.line_height)

    def paint(self, painter: QPainter, seen: range, paint_line: Callable[[QPainter, int], None] | None = None) -> None:
        self._letters = lettering_of(painter)
        self._width_of = self._letters.width
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for line in seen:
            (paint_line or self.paint_line)(painter, line)
        if self.lines.outline.grouping in WITH_ORDERS:  # elsewhere, links would cross the whole chart
            paint_links(painter, self, seen, self.obstacles, self.floats, self.colours)
        if (now := self.overview.clock.now) and seen and self._minutes_seen[0] <= now <= self._minutes_seen[1]:
            top, bottom = self.middle(seen[0]) - self.line_height / 2, self.middle(seen[-1]) + self.line_height / 2
            for part in self.obstacles.around(QPointF(self.scale.x(now), top), QPointF(self.scale.x(now), bottom)):
                marks.paint_status_date(painter, part, self.colours)
        painter.restore()

    def paint_line(self, painter: QPainter, line: int) -> None:
        row = self.lines.row(line)
        self._paint_windows_and_stops(painter, line, row)
        span = self.span(row.id) if row.task else self._summary_span(line, row)
        if row.task and (promised := self.overview.baseline.get(row.id)):
            marks.paint_baseline(painter, self.box(line, *promised), self.colours)
        if span and row.task:
            self._paint_operation(painter, line, row, row.task, *span)
            self._veil_the_rest(painter, line, row, *span)
        elif row.person:
            self._paint_turns(painter, line, row)
        elif span and self.lines.has_steps(line):
            self._paint_steps(painter, line, row, *span)
        elif span:
            self._paint_summary(painter, line, row, *span)
        else:
            self._paint_text(painter, line, 8, self._why_no_bar(row), self._lateness(row))
        if span:
            self._paint_due(painter, line, row)

    def _paint_windows_and_stops(self, painter: QPainter, line: int, row: Row) -> None:
        """Windows are shaded on the rows that they bind: those of TAGs, and of work that stops one."""
        stops, overview = self._stops(row), self.overview
        if not (stops or row.tag):
            return
        windows = [found for tag in [row.tag, *stops] if tag and (found := overview.windows_of(tag))]
        is_own = row.tag in overview.released
        has_words = row.order is not None and not (row.span or row.order.id in self._moved_orders)
        for stretch in {part for one in windows if not has_words for part in one.within(*self._minutes_seen)}:
            marks.paint_window(painter, self.band(line, *stretch, 1 if is_own else 0), self.colours, is_own)
        stopped = [span for span in stops.values() if span and row.speaks_for_order]
        if row.tag in overview.stopped:
            stopped = overview.stopped[row.tag].within(*self._minutes_seen)
        margin = 1.5 if row.task else 0.5 if self.lines.has_steps(line) else 4
        for stretch in stopped:
            marks.paint_stop(painter, self.band(line, *stretch, margin), self.colours)

    def _stop_words(self, row: Row) -> str:
        tags = [tag for tag, span in self._stops(row).items() if span] if row.speaks_for_order else []
        return f"stops{NO_BREAK}{listed(tags, 3)}" if tags else ""

    def _lateness(self, row: Row) -> str:
        if not (row.order and row.speaks_for_order):
            return ""
        if (finish := self._late_finish(row)) is not None:
            return lateness_words(row.order, finish - self.overview.due[row.order.id])
        if row.order.id not in self.overview.late or row.order.id in self._moved_orders:
            return ""
        return "overdue" if self.overview.due[row.order.id] <= self.overview.clock.now else "will be late"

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
            reasons, tasks = self.overview.plan.schedule.reasons, self.overview.backlog.tasks_of[row.order.id]
            if all(task.status in FINISHED for task in tasks):
                return tasks[-1].status
            return next((reasons[task.key] for task in tasks if task.key in reasons), "")
        return why_no_bar(self.overview, row)

    def _paint_text(self, painter: QPainter, line: int, x: float, text: str, warning: str = "") -> None:
        if warning:
            x = self._write(painter, line, x, warning + GAP, self.colours.error)
        self._write(painter, line, x, text.replace("\n", " "), self.colours.muted)

    def _write(self, painter: QPainter, line: int, x: float, text: str, shade: str) -> float:
        """It leaves a gap between two words for the due mark. Gives where it ends."""
        if not (text and 0 <= x < self.scale.width - 12):
            return x
        due, width = self._due_x(line), self._width_of(text)
        if due is not None and x - DUE_REACH < due < x + width + DUE_REACH and due < self.scale.width - 2 * DUE_REACH:
            fitting = self._letters.elided(text + GAP, int(due - x))
            cut = max(0, text.rfind(" ", 0, len(fitting)))
            self._write_until(painter, line, x, due, text[:cut].rstrip(), shade)
            x, text = due + DUE_REACH, text[cut:].lstrip()
        return self._write_until(painter, line, x, self.scale.width - DUE_REACH, text, shade)

    def _write_until(self, painter: QPainter, line: int, x: float, end: float, text: str, shade: str) -> float:
        if (width := self._width_of(text)) > end - x:
            text, width = self._letters.elided(text, int(end - x)), int(end - x)
        if text:
            middle, height = self.middle(line), self._letters.height
            painter.setPen(marks.pen(shade))
            self._letters.write(painter, x, middle, text)
            self.obstacles.add(line, QRectF(x - 2, middle - height / 2, width + 4, height))
        return x + width

    def _paint_summary(self, painter: QPainter, line: int, row: Row, start: int, finish: int) -> None:
        if row.tag in self.overview.released or row.tag in self.overview.stopped:
            return  # the row shows the TAG's windows and stops
        box = self.box(line, start, finish)
        shade = self.colours.of_priority(row.order.priority).darker(125) if row.order else QColor(self.colours.link)
        top = box.center().y() - 3
        painter.fillRect(QRectF(box.left(), top, box.width(), 3), shade)
        for x in (box.left(), max(box.left(), box.right() - 2)):
            painter.fillRect(QRectF(x, top, 2, 8), shade)
        label_x = box.right() + 2 * ELBOW
        self._paint_label(painter, line, box, label_x, self._stop_words(row), self._lateness(row))

    def _paint_steps(self, painter: QPainter, line: int, row: Row, start: int, finish: int) -> None:
        """Each step bears its name if that fits, or else its number. The other names follow the last step."""
        whole, boxes, tasks = self.box(line, start, finish), self.step_boxes(line), self.overview.backlog.tasks
        unnamed, end = [], whole.right()
        for key, box in boxes.items():
            if promised := self.overview.baseline.get(key):
                marks.paint_baseline(painter, self.box(line, *promised).translated(0, 1), self.colours)
            if (right := box.right()) < 0 or box.left() > self.scale.width:
                continue
            task, widest = tasks[key], self._paint_bar(painter, line, tasks[key], box, right >= end)
            number, name = task.operation.id.lstrip("0") or "0", " ".join(task.operation.description.split())
            if self._write_inside(painter, widest, task, (name, number)) != name and name:
                unnamed.append(f"{number}{NO_BREAK}{name}")
        for key in (key for key in boxes if key in self.selected):
            painter.setPen(marks.pen(self.colours.accent, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(boxes[key].adjusted(-1, -1.5, 1, 1.5), 3, 3)
        own = self.lines.tasks_on(line)
        left_out = sum(task.to_do and task.key not in boxes for task in own)
        words = [self._stop_words(row), f"{counted(left_out, 'step')} left out" if left_out else ""]
        label_x = self._paint_signs(painter, whole, own, end + 2 * ELBOW)
        text, lateness = GAP.join(filter(None, words)), self._lateness(row)
        room = max(self.scale.width - label_x, whole.left()) - self._width_of(lateness + text) - ROOM_TO_SPARE
        for n, name in enumerate(unnamed):
            room -= self._width_of(piece := (" · " if n else GAP if text else "") + name)
            text += piece if room >= 0 else " …" if text else ""
            if room < 0:
                break
        self._paint_label(painter, line, whole, label_x, text, lateness)

    def _write_inside(self, painter: QPainter, box: QRectF, task: Task, texts: Iterable[str]) -> str:
        """The first that fits whole."""
        if box.height() < self._letters.ascent:
            return ""
        left, right = max(box.left(), 0), min(box.right(), self.scale.width)
        for text in texts:
            if text and self._width_of(text) + 1 <= right - left:
                painter.setPen(self._look_of(task).inside)
                self._letters.write(
                    painter, (left + right - self._letters.exact_width(text)) / 2, box.center().y(), text
                )
                return text
        return ""

    def _look_of(self, task: Task) -> "_Look":
        return _look(self.colours.priority_shade(task.order.priority))

    def _paint_turns(self, painter: QPainter, line: int, row: Row) -> None:
        """A person's whole week on one line. An absence is hatched, and work that they would miss is hollow."""
        for stretch in self.overview.timeline.absent_time(row.name).stretches():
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
            if is_there:
                self._write_inside(painter, box, task, [task.order.id])

    def _veil_the_rest(self, painter: QPainter, line: int, row: Row, start: int, finish: int) -> None:
        """Under a person, the part of an operation that they do not do is faint."""
        if row.turns and row.person and row.id not in self.moved:
            veil, away = QColor(self.colours.base), self.overview.timeline.absent_time(row.person)
            veil.setAlpha(190)
            for stretch in WorkingTime(turn[:2] for turn in row.turns).without(away).pauses(start, finish):
                painter.fillRect(self.box(line, *stretch).adjusted(0, 0.5, 0, -0.5), veil)

    def _paint_operation(self, painter: QPainter, line: int, row: Row, task: Task, start: int, finish: int) -> None:
        box = self.box(line, start, finish)
        self._paint_bar(painter, line, task, box)
        label_x = box.right() + 2 * ELBOW + (box.height() / 2 if finish <= start else 0)
        label_x = self._paint_signs(painter, box, [task], label_x)
        words = GAP.join(filter(None, (team_of(self.overview, task), self._stop_words(row))))
        self._paint_label(painter, line, box, label_x, words, self._lateness(row))

    def _paint_bar(self, painter: QPainter, line: int, task: Task, box: QRectF, with_float: bool = True) -> QRectF:
        """Gives the widest of its pieces between pauses."""
        (start, finish), (fill, edge, _) = self.span(task.key) or (0, 0), self._look_of(task)
        edge = marks.pen(self.colours.error, 2) if task.key in self.flagged else edge
        if self.floats and self.floats.minutes.get(task.key) == 0 and task.key not in self.flagged:
            edge = marks.pen(self.colours.text, 2.2)
        elif self.floats and task.key in self.floats.latest and with_float:
            slack = self.box(line, finish, self.floats.latest[task.key][1])
            marks.paint_float(painter, slack, self.colours)
        self.obstacles.add(line, box)
        painter.setBrush(fill)
        pieces = []
        if finish <= start:
            painter.setPen(edge)
            marks.paint_milestone(painter, QPointF(box.left(), box.center().y()), self.line_height * 0.31)
        else:
            stretches = self.overview.timeline.of(task).within(start, finish) or [(start, finish)]
            if stretches == [(start, finish)]:
                pieces = [box]
            else:
                marks.paint_pause(painter, box, self.colours)
                (first, last), top, height = self._minutes_seen, box.top(), box.height()
                ends = ((self._x(begin), self._x(end)) for begin, end in stretches if begin < last and first < end)
                pieces = [QRectF(left, top, max(right - left, 1.5), height) for left, right in ends]
            painter.setPen(edge)
            for piece in pieces:
                painter.drawRoundedRect(piece, 2, 2)
        if task.fixed is not None:
            marks.paint_pin(painter, box, self.colours)
        return pieces[0] if len(pieces) == 1 else max(pieces, key=QRectF.width, default=QRectF())

    def _paint_signs(self, painter: QPainter, box: QRectF, tasks: Sequence[Task], x: float) -> float:
        """Of a broken rule and of a break-in, from `x` on. Gives where the label can begin."""
        if any(task.key in self.flagged for task in tasks):
            marks.paint_flag(painter, QPointF(x + 2, box.center().y()), self.colours)
            x += 14
        if tasks[0].order.break_in:
            marks.paint_break_in(painter, QPointF(x + 2, box.center().y()), self.colours)
            x += 12
        return x

    def _paint_label(self, painter: QPainter, line: int, box: QRectF, x: float, text: str, warning: str) -> None:
        """After the bar or, where the chart ends too soon, before it."""
        lead = self._width_of(warning + (GAP if text else "")) if warning else 0
        width = lead + self._width_of(text)
        room_before, room_after = box.left() - 4 * ELBOW, self.scale.width - x
        if room_after < min(width, room_before) and box.left() < self.scale.width:
            text = self._letters.elided(text, math.ceil(room_before - lead))
            width = lead + self._width_of(text)
            x = box.left() - width - 3 * ELBOW
        self._paint_text(painter, line, x, text, warning)


class _Look(NamedTuple):
    fill: QBrush
    edge: QPen  # it tells two bars apart where they touch
    inside: QPen


@cache
def _look(shade: str) -> _Look:
    fill = QColor(shade)
    edge = fill.darker(150) if fill.lightness() > 100 else fill.lighter(210)
    return _Look(QBrush(fill), QPen(edge, 0.8), marks.pen("black" if fill.lightness() > 115 else "white"))
