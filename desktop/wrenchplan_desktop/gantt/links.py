"""The arrows between bars. They break off where a label or a bar is in their way."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from wrenchplan.analysis.dates import Arc
from wrenchplan.analysis.floats import Floats
from wrenchplan.model.backlog import Dependency
from wrenchplan_desktop.gantt.geometry import Geometry
from wrenchplan_desktop.theme import Colours

Edges = tuple[float, float, float, float]  # left, right, top and bottom, however far the chart is scrolled


class Obstacles:
    """What has been painted on each line. Line 0 begins at `top`."""

    def __init__(self, top: float, line_height: float) -> None:
        self._top, self._line_height = top, line_height
        self.boxes: dict[int, list[Edges]] = defaultdict(list)

    def add(self, line: int, box: QRectF) -> None:
        self.boxes[line].append((box.left(), box.right(), box.top() - self._top, box.bottom() - self._top))

    def around(self, first: QPointF, second: QPointF) -> list[QLineF]:
        """The parts of an upright or a level line that are in the clear."""
        top, height = self._top, self._line_height
        (x, right), (y, bottom) = sorted((first.x(), second.x())), sorted((first.y() - top, second.y() - top))
        boxes = [box for line in range(int(y // height), int(bottom // height) + 1) for box in self.boxes.get(line, ())]
        if x == right:
            crossed = (box[2:] for box in boxes if box[0] <= x <= box[1])
            return [QLineF(x, start + top, x, end + top) for start, end in _gaps(y, bottom, crossed)]
        crossed = (box[:2] for box in boxes if box[2] <= y <= box[3])
        return [QLineF(start, first.y(), end, first.y()) for start, end in _gaps(x, right, crossed)]


def _gaps(first: float, last: float, taken: Iterable[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    for start, end in [*sorted(taken), (last, last)]:
        if first < min(start, last):
            yield first, min(start, last)
        first = max(first, end)


def paint_links(
    painter: QPainter, bars: Geometry, seen: range, obstacles: Obstacles, floats: Floats | None, colours: Colours
) -> None:
    """Those of the lines that are seen and, with `floats`, the critical chain on top."""
    tasks, links_of = bars.overview.backlog.tasks, bars.overview.links_of
    keys = dict.fromkeys(task.key for line in seen for task in bars.lines.tasks_on(line))

    def paint(links: Iterable[Dependency | Arc], pen: QPen) -> None:
        painter.setPen(pen)
        painter.setBrush(pen.color())
        for link in (link for link in links if link.before in tasks and link.after in tasks):
            order = tasks[link.before].order
            if order is tasks[link.after].order and f"order {order.id}" in bars.lines.collapsed:
                continue  # along one line, the steps' places say it
            if (before := _end_box(bars, link.before, seen)) and (after := _end_box(bars, link.after, seen)):
                _paint_link(painter, link, before, after, obstacles)

    paint(dict.fromkeys(link for key in keys for link in links_of.get(key, ())), QPen(QColor(colours.link), 0.9))
    if floats:
        chain = [arc for arc in floats.chain if arc.before in keys or arc.after in keys]
        for is_link, style in ((True, Qt.PenStyle.SolidLine), (False, Qt.PenStyle.DashLine)):
            paint((arc for arc in chain if arc.is_link == is_link), QPen(QColor(colours.text), 1.6, style))


def _end_box(bars: Geometry, key: str, seen: range) -> QRectF | None:
    """A bar that is far out of sight stands just beyond the edge."""
    lines, span = bars.lines.of(key), bars.span(key)
    if not (lines and span):
        return None
    if lines[0] in seen:
        return bars.box_of(lines[0], key)
    return bars.box(min(max(lines[0], seen.start - 2), seen.stop + 1), *span)


def _paint_link(painter: QPainter, link: Dependency | Arc, before: QRectF, after: QRectF, obstacles: Obstacles) -> None:
    """Down from the predecessor, and then along the successor's line."""
    origin = QPointF(before.right() - 3 if link.type.from_finish else before.left() + 3, before.center().y())
    target = QPointF(after.right() if link.type.to_finish else after.left(), after.center().y())
    down = 1 if target.y() > origin.y() else -1
    is_ahead, turn = not link.type.to_finish and target.x() - origin.x() > 8, QPointF(origin.x(), target.y())
    if is_ahead and obstacles.around(turn, target) == [QLineF(turn, target)]:
        tip, back, side = target, QPointF(-3.5, 0), QPointF(0, 2.2)
        corners = [origin, turn, tip]
    else:
        tip = QPointF(target.x() + (-3 if link.type.to_finish else 3), target.y() - down * after.height() / 2)
        back, side = QPointF(0, -down * 3.5), QPointF(2.2, 0)
        # A long way across is made between two lines, where nothing is in the way.
        level = tip.y() - down * 4 if abs(tip.x() - origin.x()) > 12 else origin.y()
        corners = [origin, QPointF(origin.x(), level), QPointF(tip.x(), level), tip]
    painter.drawLines([part for ends in pairwise(corners) for part in obstacles.around(*ends)])
    painter.drawPolygon([tip, tip + back + side, tip + back - side])
