"""Draws a crew's week as a grid, for the screen and for paper. Nothing in it is told by colour alone."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from wrenchplan.analysis.people_week import CrewWeek, Day, Entry, Line
from wrenchplan.model.pacing import give_way
from wrenchplan.model.words import day_words
from wrenchplan_desktop.pictures.shapes import CENTRE, Box, Picture, Text, font_of
from wrenchplan_desktop.widgets.lettering import wrapped
from wrenchplan_desktop.widgets.table import RIGHT

# In heights of the font
LINE, PADDING, GAP, HEADING = 1.2, 0.3, 0.3, 2
NARROWEST_NAMES, WIDEST_NAMES, IDLE_DAY, NARROWEST_DAY = 8, 12, 6.4, 9
MOST_LINES, MOST_NAME_LINES = 6, 3
HEADING_EVERY = 420  # pixels on the screen, where it scrolls out of sight


class Paragraph(NamedTuple):
    """One job, or a day's note."""

    bold: Sequence[str]
    plain: Sequence[str]
    entry: Entry | None = None
    tag: str = ""  # at the end of the last bold line
    indent: float = 0  # where the plain text runs on in the last bold line

    @property
    def lines(self) -> int:
        return len(self.bold) + len(self.plain) - bool(self.indent)


class GridRow(NamedTuple):
    line: Line
    cells: list[list[Paragraph]]  # the name's, and each day's
    height: float


class WeekGrid:
    def __init__(self, week: CrewWeek, width: float, size: int, is_dense: bool = False) -> None:
        """In a dense grid, a job's text runs on after its time and number."""
        self._is_dense = is_dense
        self.week, self._size, self._fonts = week, size, (font_of(size), font_of(size, True))
        self._measures = [lru_cache(None)(QFontMetricsF(font).horizontalAdvance) for font in self._fonts]
        self._padding, self.heading_height = PADDING * size, HEADING * size
        names = max(self._measures[True](text) for line in week.lines for text in (line.name, line.trade)) + size
        names = min(max(names, NARROWEST_NAMES * size), WIDEST_NAMES * size)
        busy = [any(line.days[n].entries for line in week.lines) for n in range(len(week.dates))]
        busy = busy if any(busy) else [True] * len(busy)
        day = (width - names - busy.count(False) * IDLE_DAY * size) / sum(busy)
        self.is_roomy = day >= NARROWEST_DAY * size
        even = (width - names) / len(busy)
        self._widths = [names, *((day if one else IDLE_DAY * size) if day >= even else even for one in busy)]
        self._lefts = [0, *accumulate(self._widths)]
        self.rows = [self._row(line, self._cells(line)) for line in week.lines]

    @property
    def height(self) -> float:
        return self.heading_height + sum(row.height for row in self.rows)

    def _lines(self, text: str, room: float, bold: bool = False, most: int = MOST_LINES) -> list[str]:
        if self._measures[bold](text) <= room - 1:
            return [text] if text else []
        return wrapped(text, self._fonts[bold], room, most)

    def _cells(self, line: Line) -> list[list[Paragraph]]:
        give_way()
        first, *rooms = (width - 2 * self._padding for width in self._widths)
        about = [part for text in line.about for part in self._lines(text, first)]
        name = Paragraph(self._lines(line.name, first, True, MOST_NAME_LINES), about)
        return [[name], *(list(self._paragraphs(day, room)) for day, room in zip(line.days, rooms, strict=True))]

    def _paragraphs(self, day: Day, room: float) -> Iterator[Paragraph]:
        for entry in day.entries:
            head, tag = f"{entry.time}  {entry.task.key}", entry.task.order.tag
            bold = [head] if self._measures[True](head) < room - 1 else [entry.time, entry.task.key]
            bold = [part for text in bold for part in self._lines(text, room, True)]
            indent = self._measures[True](f"{bold[-1]}  ")
            if self._is_dense and room - indent > NARROWEST_DAY * self._size:
                words = entry.words if tag in entry.words.replace(":", " ").split() else f"{tag} {entry.words}".strip()
                first, *rest = self._lines(words, room - indent, most=2) or [""]
                yield Paragraph(bold, [first, *self._lines("".join(rest), room)], entry, indent=indent)
            elif self._measures[True](f"{bold[-1]}   {tag}") < room:
                yield Paragraph(bold, self._lines(entry.words, room), entry, tag)
            else:
                yield Paragraph(bold, self._lines(" · ".join(filter(None, (tag, entry.words))), room), entry)
        if day.note:
            lines = self._lines(day.note, room, bool(day.absence))
            yield Paragraph(lines, ()) if day.absence else Paragraph((), lines)

    def _height(self, paragraphs: Sequence[Paragraph]) -> float:
        return self._size * sum(LINE * one.lines + GAP for one in paragraphs) + self._padding

    def _row(self, line: Line, cells: list[list[Paragraph]]) -> GridRow:
        return GridRow(line, cells, max(map(self._height, cells)))

    def _cut(self, row: GridRow, room: float) -> tuple[GridRow, GridRow]:
        """Between jobs. Both parts have the name."""
        name, *days = row.cells
        counts = [max(1, sum(1 for _ in self._fitting(cell, room))) for cell in days]
        here = [cell[:n] for cell, n in zip(days, counts, strict=True)]
        rest = [cell[n:] for cell, n in zip(days, counts, strict=True)]
        return self._row(row.line, [name, *here]), self._row(row.line, [name, *rest])

    def _fitting(self, cell: list[Paragraph], room: float) -> Iterator[Paragraph]:
        used = self._padding
        for paragraph in cell:
            if (used := used + self._height([paragraph]) - self._padding) > room:
                return
            yield paragraph

    def pages(self, height: float) -> list[list[GridRow]]:
        """Only a line that is higher than a whole page is split."""
        room, pages, used = height - self.heading_height, list[list[GridRow]]([[]]), 0.0
        for row in self.rows:
            while used + row.height > room:
                give_way()
                if not used or (row.height > room and used < room * 0.75):
                    part, rest = self._cut(row, room - used)
                    if not any(rest.cells[1:]) and not used:
                        break
                    if not used or used + part.height <= room:
                        pages[-1].append(part)
                        row = rest
                pages.append([])
                used = 0
            pages[-1].append(row)
            used += row.height
        return pages

    def draw(self, picture: Picture, rows: Sequence[GridRow], top: float, spare: float = 0) -> float:
        """With the days above them, and each `spare` higher than it needs to be. Gives where they end."""
        for left, width, text in zip(
            self._lefts, self._widths, ["Who", *map(day_words, self.week.dates)], strict=False
        ):
            box = QRectF(left, top, width, self.heading_height)
            picture.add(Box(box, "faint_line", "link", 0.8, 0), Text(box, text, "text", CENTRE, self._size, True))
        top += self.heading_height
        for row in rows:
            give_way()
            shaded = [False, *(day.is_off and not day.entries for day in row.line.days)]
            for left, width, cell, is_off in zip(self._lefts, self._widths, row.cells, shaded, strict=False):
                box = QRectF(left, top, width, row.height + spare)
                picture.add(Box(box, "off_shift" if is_off else "", "link", 0.8, 0))
                self._draw_cell(picture, box, cell, () if left else (row.line.name, *row.line.about))
            top += row.height + spare
        return top

    def _draw_cell(self, picture: Picture, box: QRectF, cell: list[Paragraph], tip: tuple[str, ...]) -> None:
        size = self._size
        at = QRectF(box.left() + self._padding, box.top() + self._padding, box.width() - 2 * self._padding, LINE * size)
        for paragraph in cell:
            bold, plain, entry, tag, indent = paragraph
            whole = at.adjusted(-2, -1, 2, (paragraph.lines - 1) * at.height() + 1)
            if entry:
                task, who = entry.task, entry.work.who
                told = (f"{task.key}  {task.order.tag}", task.title, who if entry.hands or not who else f"With {who}")
                picture.add(Box(whole, "", "", target=task.key, tip=tuple(filter(None, told))))
            elif tip:
                picture.add(Box(whole, "", "", tip=tip))
            if tag:
                picture.add(Text(at.translated(0, (len(bold) - 1) * at.height()), tag, "text", RIGHT, size, True))
            for n, text in enumerate((*bold, *plain)):
                shade = "text" if entry or n < len(bold) else "muted"
                runs_on = indent if n == len(bold) else 0
                at = at.translated(0, -at.height()) if runs_on else at
                picture.add(Text(at.adjusted(runs_on, 0, 0, 0), text, shade, size=size, bold=n < len(bold)))
                at = at.translated(0, at.height())
            at = at.translated(0, GAP * size)


def week_picture(week: CrewWeek, width: float, size: int) -> Picture:
    """For the screen."""
    grid, picture, top, rows = WeekGrid(week, width, size), Picture(week.crew), 0.0, list[GridRow]()
    for row in grid.rows:
        rows.append(row)
        if row is grid.rows[-1] or sum(one.height for one in rows) > HEADING_EVERY:
            top, rows = grid.draw(picture, rows, top), []
    return picture
