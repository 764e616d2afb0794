"""A table on paper: every column fits, long texts wrap, and no row is split."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from wrenchplan.analysis.work_lists import TICK_BOX, TO_FILL_IN
from wrenchplan.model.results import ResultTable, cell_words
from wrenchplan_desktop.pictures.shapes import font_of
from wrenchplan_desktop.printing.job import TEXT, wrapped, write
from wrenchplan_desktop.theme import PAPER
from wrenchplan_desktop.widgets.table import LEFT, RIGHT

LINE, PADDING, ROOM_TO_WRITE = 13, 4, 30
NARROWEST_TEXT = 105  # a date and time, or three words
MOST_LINES = 12  # of one cell
MOST_MEASURED = 200  # of a column's longest texts; among dates, those with most letters are not the widest
PEN_WIDTHS = dict(zip(TO_FILL_IN, (70, 150), strict=True))


class TableLayout:
    def __init__(self, table: ResultTable, width: float) -> None:
        self.table, self._fonts = table, (font_of(TEXT), font_of(TEXT, True))
        self._is_form = TICK_BOX in table.headings
        measures = [lru_cache(None)(QFontMetricsF(font).horizontalAdvance) for font in self._fonts]
        self._measures, self.texts = measures, [list(map(cell_words, row)) for row in table.rows]
        self._is_number = [
            any(isinstance(row[n], int | float) for row in table.rows[:50]) for n in range(len(table.headings))
        ]
        wanted = []
        for n, heading in enumerate(table.headings):
            longest = sorted({row[n] for row in self.texts}, key=len)[-MOST_MEASURED:]
            for_a_pen = PEN_WIDTHS.get(heading, 0) if self._is_form else 0
            wanted.append(max(measures[1](heading), for_a_pen, *map(measures[0], longest)) + 2 * PADDING + 2)
        self.widths = _fitted(wanted, width)
        self.is_roomy = all(given >= min(own, NARROWEST_TEXT) for given, own in zip(self.widths, wanted, strict=True))
        if self._is_form:
            self.widths[-1] += width - sum(self.widths)
        self.heading_height = self._height(table.headings, True)

    def height(self, row: int) -> float:
        return max(self._height(self.texts[row], False), ROOM_TO_WRITE if self._is_form else 0)

    def _height(self, texts: Sequence[str], bold: bool) -> float:
        return (
            LINE * max(len(self._lines(text, width, bold)) for text, width in zip(texts, self.widths, strict=True)) + 5
        )

    def _lines(self, text: str, width: float, bold: bool) -> list[str]:
        room = width - 2 * PADDING
        if "\n" not in text and self._measures[bold](text) <= room:
            return [text]
        return wrapped(text, self._fonts[bold], room, MOST_LINES)

    def paint(self, painter: QPainter, rows: range) -> None:
        """With the headings above them."""
        width, top = sum(self.widths), self.heading_height
        painter.fillRect(QRectF(0, 0, width, top), QColor(PAPER.group))
        self._paint_row(painter, 0, top, self.table.headings, True)
        for row in rows:
            self._paint_row(painter, top, height := self.height(row), self.texts[row], False)
            top += height

    def _paint_row(self, painter: QPainter, top: float, height: float, texts: Sequence[str], bold: bool) -> None:
        left = 0.0
        painter.setFont(self._fonts[bold])
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for heading, text, width, is_number in zip(
            self.table.headings, texts, self.widths, self._is_number, strict=True
        ):
            painter.setPen(QPen(QColor(PAPER.text), 0.8))
            lines = self._lines(text, width, bold)
            first = top + ((height - LINE * len(lines)) / 2 if self._is_form else 2.5)
            for n, line in enumerate(lines):
                box = QRectF(left + PADDING, first + n * LINE, width - 2 * PADDING + 1, LINE)
                write(painter, box, line, RIGHT if is_number else LEFT)
            if heading == TICK_BOX and not bold:
                painter.drawRect(QRectF(left + width / 2 - 7, top + height / 2 - 7, 14, 14))
            painter.setPen(QPen(QColor(PAPER.line), 0.6))
            if self._is_form:
                painter.drawRect(QRectF(left, top, width, height))
            left += width
        painter.drawLine(QLineF(0, top + height, left, top + height))


def _fitted(wanted: list[float], room: float) -> list[float]:
    """The widest give way first."""
    cap, rest = max(wanted), room
    for n, width in enumerate(sorted(wanted)):
        if width > rest / (len(wanted) - n):
            cap = rest / (len(wanted) - n)
            break
        rest -= width
    return [min(width, cap) for width in wanted]
