"""Tables and pictures, one below the other, running on from page to page.

Every column of a table fits, long texts wrap, and no row is split.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from wrenchplan.analysis.work_lists import TICK_BOX, TO_FILL_IN
from wrenchplan.model.paper import LEAST_POINTS
from wrenchplan.model.results import ResultTable, cell_words
from wrenchplan_desktop.pictures.painting import paint_shapes
from wrenchplan_desktop.pictures.shapes import Picture, Shape, Text, font_of
from wrenchplan_desktop.printing.job import TEXT, Pages, PrintJob
from wrenchplan_desktop.theme import PAPER
from wrenchplan_desktop.widgets.lettering import wrapped, write_line
from wrenchplan_desktop.widgets.table import LEFT, RIGHT

LINE, PADDING, ROOM_TO_WRITE = 13, 4, 30
NARROWEST_TEXT = 105  # a date and time, or three words
MOST_LINES = 12  # of one cell
MOST_MEASURED = 200  # of a column's longest texts; among dates, those with most letters are not the widest
PEN_WIDTHS = dict(zip(TO_FILL_IN, (70, 150), strict=True))
CAPTION, CAPTION_SIZE, GAP = 22, 12, 14
PICTURE_ROOM = 1.2  # a picture's pixels in a page's unit, as its letters are larger
MOST_ZOOM, NEARLY = 1.4, 0.85  # for a study's picture
SHORT_TABLE = 8  # rows, which stay on one page
OVERLAP = 0.12  # of a tile, so that what one edge cuts is whole on the next page


class TableLayout:
    def __init__(self, table: ResultTable, width: float, fills: bool = False) -> None:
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
        self.widths, self._spare = _fitted(wanted, width), 0.0  # which stands to the right of each column
        self.is_roomy = all(given >= min(own, NARROWEST_TEXT) for given, own in zip(self.widths, wanted, strict=True))
        if self._is_form:
            self.widths[-1] += width - sum(self.widths)
        elif fills:
            self._spare = max(0, width - sum(self.widths)) / len(self.widths)
            self.widths = [own + self._spare for own in self.widths]
        self.least_height = ROOM_TO_WRITE if self._is_form else 0
        self.heading_height = self._height(table.headings, True)

    def height(self, row: int) -> float:
        return max(self._height(self.texts[row], False), self.least_height)

    def _height(self, texts: Sequence[str], bold: bool) -> float:
        return (
            LINE * max(len(self._lines(text, width, bold)) for text, width in zip(texts, self.widths, strict=True)) + 5
        )

    def _lines(self, text: str, width: float, bold: bool) -> list[str]:
        room = width - 2 * PADDING
        if "\n" not in text and self._measures[bold](text) <= room:
            return [text]
        return wrapped(text, self._fonts[bold], room, MOST_LINES)

    def paint(self, painter: QPainter, rows: range, zoom: float = 1) -> None:
        """With the headings above them."""
        painter.scale(zoom, zoom)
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
                box = QRectF(left + PADDING, first + n * LINE, width - self._spare - 2 * PADDING + 1, LINE)
                write_line(painter, box, line, RIGHT if is_number else LEFT)
            if heading == TICK_BOX and not text:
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


class NewPage(NamedTuple):
    title: str


class OnePage(NamedTuple):
    """A form that gets a page of its own, and gives up room to write and then font size to stay on it."""

    table: ResultTable


Block = ResultTable | Picture | NewPage | OnePage


class FlowingPages(Pages):
    def __init__(self, job: PrintJob, title: str, blocks: Iterable[Block]) -> None:
        super().__init__(job, title)
        self._pages: list[tuple[str, list[tuple[float, Callable[[QPainter], object]]]]] = []
        self._title, self._used = title, math.inf
        for block in blocks:
            job.watch(0)
            if isinstance(block, NewPage):
                self._title, self._used = block.title, math.inf
            elif isinstance(block, OnePage):
                self._add_on_one_page(block.table)
            elif isinstance(block, Picture):
                self._add_picture(block)
            else:
                self._add_table(block)

    def __len__(self) -> int:
        return len(self._pages)

    def _make_room(self, height: float) -> None:
        if self._used + height > self.body.height() and self._used:
            self._pages.append((self._title, []))
            self._used = 0

    def _put(self, height: float, paint: Callable[[QPainter], object]) -> None:
        self._pages[-1][1].append((self._used, paint))
        self._used += height

    def _add_caption(self, text: str, following: float) -> None:
        is_shown = bool(text) and text != self._title
        if self._used and is_shown:
            self._used += GAP
        self._make_room(CAPTION + following if is_shown else following)
        if is_shown:
            self._put(CAPTION, partial(self._paint_caption, text))

    def _paint_caption(self, text: str, painter: QPainter) -> None:
        painter.setFont(font_of(CAPTION_SIZE, True))
        painter.setPen(QColor(PAPER.text))
        write_line(painter, QRectF(0, 0, self.body.width(), CAPTION - 4), text)

    def _add_table(self, table: ResultTable) -> None:
        layout, first = TableLayout(table, self.body.width(), fills=self.job.result is not None), 0
        self.job.insist(layout.is_roomy)
        if 0 < len(table.rows) <= SHORT_TABLE:
            self._make_room(GAP + CAPTION + layout.heading_height + sum(map(layout.height, range(len(table.rows)))))
        while first < len(table.rows):
            end, height = first + 1, layout.heading_height + layout.height(first)
            self._add_caption(table.title, height)
            while end < len(table.rows) and self._used + height + (more := layout.height(end)) <= self.body.height():
                end, height = end + 1, height + more
            # Rows with an empty first cell belong to the one above, and go to the next page with it.
            heads = (n for n in range(end, max(first, end - SHORT_TABLE), -1) if table.rows[n][0] is not None)
            end = next(heads, end) if end < len(table.rows) else end
            self._put(height, partial(layout.paint, rows=range(first, end)))
            first = end
            self._used = math.inf if first < len(table.rows) else self._used

    def _add_on_one_page(self, table: ResultTable) -> None:
        self._title, self._used = table.title, math.inf
        points, rows = self.job.options.points, range(len(table.rows))
        for zoom in (half / 2 / points for half in range(int(2 * points), 2 * LEAST_POINTS - 1, -1)):
            layout = TableLayout(table, self.body.width() / zoom)
            for layout.least_height in range(ROOM_TO_WRITE, LINE, -4):
                if (
                    layout.is_roomy
                    and (layout.heading_height + sum(map(layout.height, rows))) * zoom <= self.body.height()
                ):
                    self._make_room(self.body.height())
                    self._put(self.body.height(), partial(layout.paint, rows=rows, zoom=zoom))
                    return
        self._add_table(table)

    def _add_picture(self, picture: Picture) -> None:
        """It shrinks to fit, but never to letters that are too small. Then it runs on over further pages."""
        whole, room = picture.bounds, self.body.size()
        if picture.title:
            room.setHeight(room.height() - CAPTION)
        smallest = min((shape.size for shape in picture.shapes if isinstance(shape, Text)), default=TEXT)
        least = (LEAST_POINTS + 0.05) / (smallest * self.job.points_a_unit)
        zoom = max(least, min(1 / PICTURE_ROOM, room.width() / whole.width()))
        fitting = room.height() / whole.height()
        if self.job.result and self._pages:
            zoom = self._zoom_below_the_words(picture, room, zoom, least)
        elif fitting >= least:
            zoom = min(zoom, fitting)
        width, height = room.width() / zoom, room.height() / zoom
        left_over = (room.height() - GAP - self._used) / zoom if self.job.result and self._pages else 0
        begun = max((at for at in picture.breaks if at <= whole.top() + left_over < whole.bottom() - 1), default=None)
        rows = [] if begun is None else [(whole.top(), begun)]
        rows += _tiles(whole.top() if begun is None else begun, whole.bottom(), height, picture.breaks)
        columns = _tiles(whole.left(), whole.right(), width, ())
        count = len(rows) * len(columns)
        for n, ((top, bottom), (left, right)) in enumerate(product(rows, columns)):
            tile = QRectF(left, top, right - left, bottom - top)
            place = f", row {n // len(columns) + 1}" if min(len(rows), len(columns)) > 1 else ""
            part = f" (part {n + 1} of {count}{place})" if count > 1 else ""
            self._add_caption(picture.title + part, tile.height() * zoom)
            self._put(tile.height() * zoom, partial(_paint_tile, picture, tile, zoom))

    def _zoom_below_the_words(self, picture: Picture, room: QSizeF, zoom: float, least: float) -> float:
        """A study's picture takes the page's width, and shares the page with what is on it where it nearly fits."""
        across = max(zoom, min(room.width() / picture.bounds.width(), MOST_ZOOM))
        here, alone = ((room.height() - used) / picture.bounds.height() for used in (self._used + GAP + 1, 0))
        if here >= max(least, NEARLY * zoom):
            return min(across, here)
        return min(across, alone) if alone >= least and not picture.breaks else zoom

    def paint(self, painter: QPainter, index: int) -> None:
        title, parts = self._pages[index]
        self.paint_margins(painter, index, title)
        for top, paint in parts:
            painter.save()
            painter.translate(0, self.body.top() + top)
            paint(painter)
            painter.restore()


def _tiles(start: float, end: float, size: float, breaks: Sequence[float]) -> list[tuple[float, float]]:
    """Each ends at a break where it can. Otherwise the next one overlaps it."""
    tiles = []
    while end - start > size + 1:
        clean = max((at for at in breaks if start < at <= start + size), default=None)
        tiles.append((start, clean or start + size))
        start = clean or start + size * (1 - OVERLAP)
    return [*tiles, (start, min(end, start + size))]


def _paint_tile(picture: Picture, tile: QRectF, zoom: float, painter: QPainter) -> None:
    def inside(shape: Shape) -> Shape | None:
        """A text that the edge would cut is shortened, or left to the next tile."""
        if not isinstance(shape, Text):
            return shape
        kept = shape.bounds & tile
        is_whole = kept.height() > shape.bounds.height() - 0.5 and kept.width() >= min(30, shape.bounds.width() - 0.5)
        return shape._replace(bounds=kept) if is_whole else None

    painter.scale(zoom, zoom)
    painter.translate(-tile.topLeft())
    painter.setClipRect(tile.adjusted(-1, 0, 1, 0))
    seen = (shape for shape, at in zip(picture.shapes, picture.places, strict=True) if tile.intersects(at))
    paint_shapes(painter, filter(None, map(inside, seen)), PAPER)
