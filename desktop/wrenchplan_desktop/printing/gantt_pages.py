"""Cuts a Gantt chart into pages, and paints each. Lengths are in pixels of a 96th of an inch."""

import heapq
import math
from datetime import datetime
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Task
from wrenchplan.model.words import MONTHS, counted, number
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt.bars import Bars
from wrenchplan_desktop.gantt.columns import COLUMNS, Column
from wrenchplan_desktop.gantt.legend import paint_legend
from wrenchplan_desktop.gantt.rows import Grouping, Lines, Outline
from wrenchplan_desktop.gantt.ruler import Ruler
from wrenchplan_desktop.gantt.scale import Axis, Scale
from wrenchplan_desktop.theme import PAPER, pixel_font
from wrenchplan_desktop.widgets.table import LEFT, RIGHT

TEXT, TITLE = 10, 17  # font sizes; 10 pixels are 7.5 points
LINE, HEAD, RULER, FOOT, INDENT = 17, 34, 32, 26, 8
LEAST_PIXELS_PER_HOUR = 2  # below this, the period runs on over further pages
MOST_TABLE_SHARE = 0.52
NARROWEST_DESCRIPTION = 200


class Page(NamedTuple):
    lines: Lines
    seen: range
    scale: Scale


def _font(size: int, bold: bool = False) -> QFont:
    font = pixel_font(size, bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


class GanttPages:
    def __init__(self, overview: Overview, grouping: Grouping, size: QSizeF) -> None:
        self._overview, self._size = overview, size
        self._plain, self._bold = _font(TEXT), _font(TEXT, True)
        self._flagged = {key for problem in violations(overview.backlog, overview.spans) for key in problem.operations}
        self._widths = self._column_widths(Outline(overview, grouping, lambda task: task.key in overview.spans))
        self._table_width = sum(self._widths.values())
        self.pages = self._cut(grouping)

    def _column_widths(self, outline: Outline) -> dict[Column, float]:
        """As wide as their texts. Where paper is short the description gives way, and then the last columns do."""
        plain, bold, widths = QFontMetricsF(self._plain), QFontMetricsF(self._bold), {}
        for column in COLUMNS:
            indent = INDENT if column is COLUMNS[0] else 0
            texts = {(column.text(self._overview, row), not row.task, row.depth * indent) for row in outline.rows}
            texts |= {(row.id, False, 0) for row in outline.rows if indent and row.task}
            longest = heapq.nlargest(20, texts, lambda text: len(text[0]) * (7 if text[1] else 6) + text[2])
            if needed := [(bold if big else plain).horizontalAdvance(text) + x for text, big, x in longest if text]:
                widths[column] = min(max(bold.horizontalAdvance(column.heading), *needed) + 10, self._size.width() / 4)
        room, description = self._size.width() * MOST_TABLE_SHARE, COLUMNS[1]
        if description in widths:
            widths[description] -= max(0, min(sum(widths.values()) - room, widths[description] - NARROWEST_DESCRIPTION))
        while sum(widths.values()) > room + 1 and len(widths) > 2:
            widths.popitem()
        return widths

    def _cut(self, grouping: Grouping) -> list[Page]:
        overview, width = self._overview, self._size.width() - self._table_width
        axis = Axis(overview, folded=True)
        across = math.ceil(axis.length / 60 * LEAST_PIXELS_PER_HOUR / width)
        per_page = int((self._size.height() - HEAD - RULER - FOOT) // LINE)
        pages = []
        for part in range(across):
            scale = Scale(axis, across * width / axis.length, part * width, width)
            first, last = scale.minute(0) if part else -math.inf, scale.minute(width) if part + 1 < across else math.inf

            def is_seen(task: Task, first: float = first, last: float = last) -> bool:
                span = overview.spans.get(task.key)
                return span is not None and span[0] < last and (span[1] > first or span[0] >= first)

            lines, top = Lines(Outline(overview, grouping, is_seen)), 0
            while top < len(lines):
                end = min(top + per_page, len(lines))
                while end > top + 1 and lines.has_children(end - 1):  # a heading stays with its first row
                    end -= 1
                pages.append(Page(lines, range(top, end), scale))
                top = end
        return pages

    def paint(self, painter: QPainter, index: int) -> None:
        page = self.pages[index]
        self._paint_margins(painter, index)
        painter.save()
        painter.translate(0, HEAD)
        self._paint_table(painter, page)
        height = RULER + len(page.seen) * LINE
        painter.save()
        painter.translate(self._table_width, 0)
        painter.setClipRect(QRectF(0, 0, page.scale.width, height))
        painter.setFont(self._plain)
        ruler = Ruler(self._overview.clock, page.scale, PAPER)
        ruler.paint_background(painter, 0, height)
        Bars(page.lines, page.scale, PAPER, LINE, page.seen.start * LINE - RULER, self._flagged).paint(
            painter, page.seen
        )
        ruler.paint_bands(painter, RULER)
        painter.restore()
        painter.setPen(QPen(QColor(PAPER.line), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects([QRectF(0, 0, width, height) for width in (self._table_width, self._size.width())])
        painter.restore()

    def _paint_margins(self, painter: QPainter, index: int) -> None:
        overview, width, figures = self._overview, self._size.width(), self._overview.figures
        painter.setPen(QColor(PAPER.text))
        painter.setFont(_font(TITLE, True))
        _write(painter, QRectF(0, 0, width * 0.42, HEAD - 6), overview.plan.settings.name or "Schedule")
        painter.setFont(self._plain)
        period = f"{overview.clock.words(0)} to {overview.clock.closing_words(overview.last_minute)}"
        done = f"{counted(figures.scheduled, 'operation')}, {number(figures.labour_hours)} labour hours"
        _write(painter, QRectF(width * 0.42, 0, width * 0.58, HEAD - 6), f"{period}  ·  {done}", RIGHT)
        foot, today = QRectF(0, self._size.height() - FOOT + 6, width, FOOT - 6), datetime.now()
        printed = f"Printed {today.day} {MONTHS[today.month - 1]} {today:%Y %H:%M}"
        _write(painter, foot, f"{printed}  ·  Page {index + 1} of {len(self.pages)}", RIGHT)
        paint_legend(painter, foot.adjusted(0, 0, -260, 0), PAPER)

    def _paint_table(self, painter: QPainter, page: Page) -> None:
        painter.fillRect(QRectF(0, 0, self._table_width, RULER), QColor(PAPER.window))
        self._paint_cells(painter, QRectF(0, 0, 0, RULER), [column.heading for column in self._widths], 0, True)
        for n, line in enumerate(page.seen):
            row, top = page.lines.row(line), RULER + n * LINE
            if row.order is None:
                painter.fillRect(QRectF(0, top, self._size.width(), LINE), QColor(PAPER.group))
            texts = [column.text(self._overview, row) for column in self._widths]
            if n == 0 and row.task and row.name == row.task.operation.id:  # its order's row is on the page before
                texts[0] = row.task.key
            painter.setPen(QPen(QColor(PAPER.faint_line if row.task else PAPER.line), 0.5))
            painter.drawLine(QLineF(0, top, self._size.width(), top))
            self._paint_cells(painter, QRectF(0, top, 0, LINE), texts, 0 if n == 0 else row.depth, row.task is None)

    def _paint_cells(self, painter: QPainter, box: QRectF, texts: list[str], depth: int, bold: bool) -> None:
        painter.setPen(QColor(PAPER.text))
        painter.setFont(self._bold if bold else self._plain)
        for (column, width), text in zip(self._widths.items(), texts, strict=True):
            box = QRectF(box.right(), box.top(), width, box.height())
            indent = depth * INDENT if column is COLUMNS[0] else 0
            _write(painter, box.adjusted(4 + indent, 0, -4, 0), text, RIGHT if column.is_number else LEFT)


def _write(painter: QPainter, box: QRectF, text: str, alignment: Qt.AlignmentFlag = LEFT) -> None:
    if text:
        metrics = QFontMetricsF(painter.font())
        painter.drawText(
            box, alignment, metrics.elidedText(text.replace("\n", " "), Qt.TextElideMode.ElideRight, box.width())
        )
