"""Where the bars of a Gantt chart lie, also while some are being dragged."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

from PySide6.QtCore import QRectF

from wrenchplan.model.backlog import span_over
from wrenchplan.model.working_time import Stretch, WorkingTime
from wrenchplan_desktop.gantt.lanes import in_lanes
from wrenchplan_desktop.gantt.rows import Lines, Row
from wrenchplan_desktop.gantt.scale import Scale

BAR_SHARE = 0.56  # of a line's height
STEP_SHARE = 0.7  # for the steps along an order's line, which have their labels inside
FAR_OFF = 50  # pixels beyond the edge at which shapes are cut, as Qt is slow to clip very long ones


@dataclass
class Geometry:
    """Line `n` has its top at `n * line_height - scrolled`."""

    lines: Lines
    scale: Scale
    line_height: float
    scrolled: float = 0
    moved: Mapping[str, tuple[int, int]] = field(default_factory=dict)  # dates that the overview does not know yet

    def __post_init__(self) -> None:
        self.overview = self.lines.outline.overview
        self._minutes_seen, self._x = self.scale.seen, _x_on(self.scale)
        tasks = self.overview.backlog.tasks
        self._moved_orders = {tasks[key].order.id for key in self.moved if key in tasks}
        self._steps: dict[int, dict[str, QRectF]] = {}

    def middle(self, line: int) -> float:
        return (line + 0.5) * self.line_height - self.scrolled

    def span(self, key: str) -> tuple[int, int] | None:
        return self.moved.get(key) or self.overview.spans.get(key)

    def box(self, line: int, start: int, finish: int) -> QRectF:
        left, right, height = self._x(start), self._x(finish), self.line_height * BAR_SHARE
        return QRectF(left, self.middle(line) - height / 2, max(right - left, 1.5), height)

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

    def _late_finish(self, row: Row) -> int | None:
        """Of the row's order, where that is past its due date. It follows a drag."""
        if not (row.order and row.speaks_for_order and row.order.id in self.overview.due):
            return None
        span = self.overview.due_spans[row.order.id]
        if row.order.id in self._moved_orders:
            span = self._span_of(task.key for task in self.overview.backlog.tasks_of[row.order.id] if task.to_do)
        return span[1] if span and span[1] > self.overview.due[row.order.id] else None

    def _due_x(self, line: int) -> float | None:
        row = self.lines.row(line)
        due = self.overview.due.get(row.order.id) if row.order and row.speaks_for_order and row.span else None
        return None if due is None else self._x(due)

    def _summary_span(self, line: int, row: Row) -> Stretch | None:
        """An order's own line follows a drag too, as it may be all that is seen of it."""
        if row.order and row.order.id in self._moved_orders:
            return self._span_of(task.key for task in self.lines.tasks_under(line))
        return row.span

    def step_boxes(self, line: int) -> dict[str, QRectF]:
        """On a collapsed order's line, in order of time. Steps that overlap lie one above the other."""
        if line not in self._steps:
            spans = {task.key: span for task in self.lines.tasks_on(line) if (span := self.span(task.key))}
            self._steps[line] = boxes = {}
            for key, lane, lanes in in_lanes(spans):
                whole = self.line_height * (STEP_SHARE if lanes == 1 else 0.82)
                top, (left, right) = self.middle(line) + whole * (lane / lanes - 0.5), map(self._x, spans[key])
                boxes[key] = QRectF(left, top, max(right - left, 1.5), whole / lanes)
        return self._steps[line]

    def box_of(self, line: int, key: str) -> QRectF | None:
        """An operation's bar, on its own line or on its order's."""
        if self.lines.has_steps(line):
            return self.step_boxes(line).get(key)
        return self.box(line, *span) if (span := self.span(key)) else None

    def turn_boxes(self, line: int) -> Iterator[tuple[str, QRectF, bool]]:
        """On a person's own line: each operation's pieces, and whether the person is there for them."""
        row, (first, last) = self.lines.row(line), self._minutes_seen
        away = self.overview.timeline.absent_time(row.name)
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


@lru_cache(maxsize=1)
def _x_on(scale: Scale) -> Callable[[int], float]:
    """Many bars begin and end at the same few minutes."""
    return cache(lambda minute: min(max(scale.x(minute), -FAR_OFF - 400), scale.width + FAR_OFF))
