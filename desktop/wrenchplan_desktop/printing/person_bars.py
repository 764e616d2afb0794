"""A Gantt chart's bars where each person has one line: every bar has its order's number in the key below."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from wrenchplan.model.backlog import Task
from wrenchplan.model.records import Order
from wrenchplan_desktop.gantt.bars import Bars
from wrenchplan_desktop.pictures.shapes import CENTRE, font_of
from wrenchplan_desktop.printing.job import TEXT
from wrenchplan_desktop.theme import PAPER
from wrenchplan_desktop.widgets.lettering import wrapped, write_line
from wrenchplan_desktop.widgets.table import RIGHT

TEXT_LINE, ABOVE, BELOW = 12, 5, 16  # below a bar is room for the numbers that do not fit inside
NARROWEST_FOR_WORDS, BETWEEN_NUMBERS = 38, 4
KEY_COLUMN, KEY_GAP, KEY_NUMBER = 330, 8, 24


@dataclass
class PersonBars(Bars):
    numbers: Mapping[str, int] = field(default_factory=dict)  # by order

    def box(self, line: int, start: int, finish: int) -> QRectF:
        box, top = super().box(line, start, finish), self.middle(line) - self.line_height / 2
        return QRectF(box.left(), top + ABOVE, box.width(), self.line_height - ABOVE - BELOW)

    def _write_inside(self, painter: QPainter, box: QRectF, task: Task, texts: Iterable[str]) -> str:
        return ""  # `paint_line` labels the whole line at once

    def paint_line(self, painter: QPainter, line: int) -> None:
        super().paint_line(painter, line)
        painter.save()
        outside: list[tuple[str, list[QRectF]]] = []
        for key, whole, is_there in self.turn_boxes(line):
            task, box = (
                self.overview.backlog.tasks[key],
                whole & QRectF(0, whole.top(), self.scale.width, whole.height()),
            )
            is_dark = is_there and self.colours.of_priority(task.order.priority).lightness() <= 115
            painter.setPen(QColor("white" if is_dark else "black"))
            number = str(self.numbers[task.order.id])
            if box.isEmpty() or _label(painter, box, number, task):
                continue
            if outside and outside[-1][0] == number and box.left() - outside[-1][1][-1].right() < TEXT_LINE:
                outside[-1][1].append(box)
            else:
                outside.append((number, [box]))
        self._number_below(painter, outside)
        painter.restore()

    def _number_below(self, painter: QPainter, bars: Sequence[tuple[str, list[QRectF]]]) -> None:
        painter.setFont(font := font_of(TEXT, True))
        painter.setPen(QPen(QColor(self.colours.text), 0.6))
        widths = [QFontMetricsF(font).horizontalAdvance(number) + BETWEEN_NUMBERS for number, _ in bars]
        middles = [(boxes[0].left() + boxes[-1].right()) / 2 for _, boxes in bars]
        for (number, boxes), left, width in zip(bars, spread(middles, widths, self.scale.width), widths, strict=True):
            label = QRectF(left, boxes[0].bottom() + 3, width, TEXT_LINE - 1)
            if left >= 0:
                painter.drawText(label, CENTRE, number)
                for box in boxes:
                    painter.drawLine(QLineF(box.center().x(), box.bottom(), label.center().x(), label.top() + 1))


def spread(middles: Sequence[float], widths: Sequence[float], room: float) -> list[float]:
    """The left edges of labels that stand near their places and do not overlap. Any too many lie left of 0."""
    lefts, end = [], 0.0
    for middle, width in zip(middles, widths, strict=True):
        lefts.append(max(end, middle - width / 2))
        end = lefts[-1] + width
    for n in reversed(range(len(lefts))):
        room = lefts[n] = min(lefts[n], room - widths[n])
    return lefts


def _label(painter: QPainter, box: QRectF, number: str, task: Task) -> bool:
    """The number, and as much of the order, step and TAG as there is room for. False where not even that fits."""
    plain, bold = font_of(TEXT), font_of(TEXT, True)
    width_of, room = QFontMetricsF(bold).horizontalAdvance, box.width() - 4
    count = int(box.height() // TEXT_LINE)
    if width_of(number) + 1 > box.width() or not count:
        return False
    both = f"{number} · {task.order.id}"
    lines = [both if width_of(both) <= room else number]
    words = task.operation.description or task.order.description
    if count > 1 and room >= NARROWEST_FOR_WORDS and words:
        longest = max(map(QFontMetricsF(plain).horizontalAdvance, words.split()), default=0)
        lines += wrapped(words, plain, room, count - 1 if longest < room - 1 else 1)
    if len(lines) < count and task.order.tag and width_of(task.order.tag) <= room:
        lines.append(task.order.tag)
    top = box.center().y() - len(lines) * TEXT_LINE / 2
    for n, text in enumerate(lines):
        painter.setFont(plain if n else bold)
        margin = 2 if n else -2
        write_line(
            painter, QRectF(box.left() + margin, top + n * TEXT_LINE, box.width() - 2 * margin, TEXT_LINE), text, CENTRE
        )
    return True


def _key_columns(width: float) -> int:
    return max(1, int(width // KEY_COLUMN))


def key_height(orders: int, width: float) -> float:
    return KEY_GAP + TEXT_LINE * math.ceil(orders / _key_columns(width))


def paint_key(painter: QPainter, top: float, width: float, orders: Mapping[int, Order]) -> None:
    columns = _key_columns(width)
    down, across = math.ceil(len(orders) / columns), width / columns
    painter.setPen(QColor(PAPER.text))
    for n, (number, order) in enumerate(sorted(orders.items())):
        box = QRectF(n // down * across, top + KEY_GAP + n % down * TEXT_LINE, KEY_NUMBER, TEXT_LINE)
        painter.setFont(font_of(TEXT, True))
        write_line(painter, box, str(number), RIGHT)
        painter.setFont(font_of(TEXT))
        words = "  ".join(filter(None, (order.id, order.tag, order.description)))
        write_line(painter, QRectF(box.right() + 5, box.top(), across - KEY_NUMBER - 8, TEXT_LINE), words)
