"""Cuts a Gantt chart into pages, and paints each with the code that paints the screen."""

import heapq
import math
from collections.abc import Iterator
from datetime import datetime, time
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from wrenchplan.analysis.headline import figure_words, headline, left_out_words
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import span_over
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.paper import AS_NEEDED
from wrenchplan.model.records import Order
from wrenchplan.model.words import number
from wrenchplan_desktop.gantt.bars import Bars
from wrenchplan_desktop.gantt.columns import COLUMNS, Column
from wrenchplan_desktop.gantt.legend import legend_of, paint_legend
from wrenchplan_desktop.gantt.rows import Grouping, Lines, Outline, Row
from wrenchplan_desktop.gantt.ruler import Ruler
from wrenchplan_desktop.gantt.scale import Axis, Scale
from wrenchplan_desktop.printing.job import Pages, PrintJob, is_within, nothing_to_print
from wrenchplan_desktop.printing.person_bars import TEXT_LINE, PersonBars, key_height, paint_key
from wrenchplan_desktop.theme import PAPER
from wrenchplan_desktop.widgets.lettering import wrapped, write_line
from wrenchplan_desktop.widgets.table import LEFT, RIGHT

LINE, DOUBLE_LINE, RULER, INDENT, PADDING = 17, 26, 32, 8, 4
SUMMARY_LINE = 14
LOWEST_PERSON, HIGHEST_PERSON, PERSON_WIDTH_AN_HOUR = 32, 150, 6  # where each has one line, with labelled bars
LEAST_WIDTH_AN_HOUR = 2  # below this, the period runs on over further pages, unless it is to fit
USUAL_TABLE_SHARE, MOST_TABLE_SHARE = 0.5, 0.72
NARROWEST_DESCRIPTION, WIDEST_NAME = 120, 130
SHARE_CUT_SHORT = 0.03  # where more descriptions would be, the rows get two lines
WORK, DESCRIPTION = COLUMNS[:2]


class Page(NamedTuple):
    lines: Lines
    seen: range
    scale: Scale
    group: str
    line: float  # its height
    key: dict[int, Order] | None = None  # where each person has one line


class GanttPages(Pages):
    def __init__(self, job: PrintJob) -> None:
        super().__init__(job, "Gantt chart", has_key=True)
        self._overview = overview = job.overview
        self._keys, self._grouping = {task.key for task in job.scheduled}, Grouping(job.options.grouping)
        whole, flagged = Outline(overview, self._grouping, lambda task: task.key in self._keys), job.flagged
        if not whole.rows:
            raise nothing_to_print(f"none of this work has a row by {self._grouping}; group it by Order")
        if flagged is None:
            flagged = {key for problem in violations(overview.backlog, overview.spans) for key in problem.operations}
        self._is_keyed = self._grouping is Grouping.PERSON and job.options.only_summaries
        turns = sorted(turn for row in whole.rows if self._is_keyed and not row.task for turn in row.turns)
        orders = dict.fromkeys(overview.backlog.tasks[turn.key].order.id for turn in turns)
        self._numbers = {order: n for n, order in enumerate(orders, 1)}
        self._summary = self._summary_lines()
        self.body.setTop(self.body.top() + SUMMARY_LINE * len(self._summary))
        self._flagged, self._widths = flagged, self._column_widths(whole)
        self._table_width, self._line = sum(self._widths.values()), self._line_height(whole)
        self._pages = [page for scale, outline in self._stretches(whole) for page in self._cut(outline, scale)]

    def __len__(self) -> int:
        return len(self._pages)

    def _summary_lines(self) -> list[tuple[str, QFont]]:
        overview, width = self._overview, self.size.width()
        whole = "Whole plan: " if len(self._keys) < len(overview.spans) or self.job.options.page_for_each_group else ""
        first, hours = headline(overview.workability), f"{number(overview.figures.labour_hours)} labour hours"
        figures = " · ".join((hours, *figure_words(overview.workability)))
        lines = [(line, self.plain) for line in wrapped(figures if first else whole + figures, self.plain, width, 2)]
        if first:
            first = whole + first if whole else f"{first}. {left_out_words(overview.workability)}"
        return [*((line, self.bold) for line in wrapped(first, self.bold, width, 2) if line), *lines]

    def _lines(self, outline: Outline) -> Lines:
        """Work that has no names overlaps, so it cannot share one line as a person's does."""
        folded = outline.lowest_heads if self.job.options.only_summaries else frozenset()
        return Lines(outline, folded - {row.id for row in outline.rows if row.person == ""})

    def _printed_rows(self, outline: Outline) -> list[Row]:
        return [outline.rows[place] for place in self._lines(outline).places]

    def _column_widths(self, outline: Outline) -> dict[Column, float]:
        """As wide as their texts. Where paper is short the description gives way, and no column is left out."""
        plain, bold, widths = QFontMetricsF(self.plain), QFontMetricsF(self.bold), {}
        printed = self._printed_rows(outline)
        for column in (one for one in COLUMNS if one is WORK or one.heading in self.job.options.columns):
            indent, is_dated = INDENT if column is WORK else 0, column.heading in ("Start", "Finish")
            rows = printed
            if is_dated:
                end = 1 if column.heading == "Finish" else 0
                rows = list({(row.span and row.span[end], not row.task): row for row in rows}.values())
            texts = {(column.text(self._overview, row), not row.task, row.depth * indent) for row in rows}
            texts |= {(row.id, False, 0) for row in rows if indent and row.task}
            longest = heapq.nlargest(40, texts, lambda text: len(text[0]) * (7 if text[1] else 6) + text[2])
            if needed := [(bold if big else plain).horizontalAdvance(text) + x for text, big, x in longest if text]:
                widths[column] = min(max(bold.horizontalAdvance(column.heading), *needed) + 12, self.size.width() / 3)
        if self._is_keyed:
            widths[WORK] = min(widths[WORK], WIDEST_NAME)
        if DESCRIPTION in widths:
            excess = sum(widths.values()) - self.size.width() * (0 if self._is_keyed else USUAL_TABLE_SHARE)
            widths[DESCRIPTION] -= max(0, min(excess, widths[DESCRIPTION] - NARROWEST_DESCRIPTION))
        squeeze = min(1, self.size.width() * MOST_TABLE_SHARE / sum(widths.values()))
        self.job.insist(squeeze == 1)
        return {column: width * squeeze for column, width in widths.items()}

    def _line_height(self, outline: Outline) -> int:
        room, metrics = self._widths.get(DESCRIPTION, math.inf) - 2 * PADDING, (self.plain, self.bold)
        plain, bold = (QFontMetricsF(font).horizontalAdvance for font in metrics)
        rows = self._printed_rows(outline)
        sample = rows[:: 1 + len(rows) // 500]
        cut = sum((plain if row.task else bold)(DESCRIPTION.text(self._overview, row)) > room for row in sample)
        return DOUBLE_LINE if cut > SHARE_CUT_SHORT * len(sample) else LINE

    def _stretches(self, whole: Outline) -> Iterator[tuple[Scale, Outline]]:
        """Each part of the period that gets a page's width, with the work in it."""
        overview, width = self._overview, self.size.width() - self._table_width
        days, (first, last) = self.job.options.days_across, self.job.period
        if days == AS_NEEDED:
            an_hour = PERSON_WIDTH_AN_HOUR if self._is_keyed else LEAST_WIDTH_AN_HOUR
            across = math.ceil(Axis(overview, True, (first, last)).length / HOUR * an_hour / width)
            days = math.ceil((last - first) / DAY / across) if across > 1 else 0
        midnight = overview.clock.minute(datetime.combine(overview.clock.moment(first), time()))
        cuts = [first, *(range(midnight + days * DAY, last, days * DAY) if days else ()), last]
        axes = [Axis(overview, True, part) for part in pairwise(cuts)]
        zoom = width / max(axis.length for axis in axes)
        for n, axis in enumerate(axes):
            self.job.watch(n / len(axes))
            start, end = cuts[n] if n else -math.inf, cuts[n + 1] if axis is not axes[-1] else math.inf
            keys = {key for key in self._keys if is_within(overview.spans[key], start, end)} if len(axes) > 1 else None
            if keys is None or keys:
                outline = whole if keys is None else Outline(overview, self._grouping, lambda task: task.key in keys)  # noqa: B023
                yield Scale(axis, zoom, 0, axis.length * zoom), outline

    def _cut(self, outline: Outline, scale: Scale) -> Iterator[Page]:
        options = self.job.options
        lines, per_page = self._lines(outline), int((self.body.height() - RULER) // self._line)
        groups = self._group_lines(lines) if options.page_for_each_group else []
        for top, stop in pairwise(sorted({0, *groups[1:], len(lines)})):
            group = lines.row(groups[0] if groups and not top else top).name if groups else ""
            people = sum(bool(lines.row(line).person) for line in range(top, stop)) if self._is_keyed else 0
            yield from self._cut_people(Page(lines, range(top, top + people), scale, group, LOWEST_PERSON))
            top += people
            while top < stop:
                end = min(top + per_page, stop)
                while end > top + 1 and end < stop and lines.row(end).depth > lines.row(end - 1).depth:
                    end -= 1  # a heading stays with its first row
                yield Page(lines, range(top, end), scale, group, self._line)
                top = end

    def _cut_people(self, whole: Page) -> Iterator[Page]:
        """Into the fewest pages that hold their keys too, with about as many people on each."""
        tasks, room, seen = self._overview.backlog.tasks, self.body.height() - RULER, whole.seen
        for count in range(math.ceil(len(seen) * LOWEST_PERSON / room), len(seen) + 1):
            pages = []
            for n in range(count):
                part = seen[n * len(seen) // count : (n + 1) * len(seen) // count]
                orders = (tasks[turn.key].order for line in part for turn in whole.lines.row(line).turns)
                key = {self._numbers[order.id]: order for order in orders}
                line = min(HIGHEST_PERSON, (room - key_height(len(key), self.size.width())) / len(part))
                pages.append(whole._replace(seen=part, line=max(line, 0), key=key))
            fits = all(page.line >= LOWEST_PERSON for page in pages)
            if fits or count == len(seen):
                self.job.insist(fits)
                yield from (page._replace(line=max(page.line, LOWEST_PERSON)) for page in pages)
                return

    def _group_lines(self, lines: Lines) -> list[int]:
        """At the highest level that has several: under a single root TAG, its areas."""
        rows = [lines.row(line) for line in range(len(lines))]
        levels = ([n for n, row in enumerate(rows) if row.depth == depth and row.order is None] for depth in range(12))
        top = next(levels)
        return next(
            (level for level in (top, *levels) if len(level) > 1), top if self._grouping is not Grouping.ORDER else []
        )

    def paint(self, painter: QPainter, index: int) -> None:
        page = self._pages[index]
        legend = legend_of(self._overview, bool(self._flagged), by_person=self._grouping is Grouping.PERSON)
        title = page.group or self.title
        self.paint_margins(painter, index, title, lambda area: paint_legend(painter, area, PAPER, legend))
        painter.save()
        painter.setPen(QColor(PAPER.text))
        for n, (text, font) in enumerate(self._summary, -len(self._summary)):
            painter.setFont(font)
            write_line(
                painter, QRectF(0, self.body.top() - 5 + n * SUMMARY_LINE, self.size.width(), SUMMARY_LINE), text
            )
        painter.translate(self.body.topLeft())
        self._paint_table(painter, page)
        height = RULER + len(page.seen) * page.line
        if page.key:
            paint_key(painter, height, self.size.width(), page.key)
        painter.save()
        painter.translate(self._table_width, 0)
        painter.setClipRect(QRectF(0, 0, page.scale.width, height))
        painter.setFont(self.plain)
        ruler = Ruler(self._overview.clock, page.scale, PAPER)
        ruler.paint_background(painter, 0, height)
        bars = partial(PersonBars, numbers=self._numbers) if page.key else Bars
        scrolled = page.seen.start * page.line - RULER
        bars(page.lines, page.scale, page.line, scrolled, flagged=self._flagged).paint(painter, page.seen)
        ruler.paint_bands(painter, RULER)
        painter.restore()
        painter.setPen(QPen(QColor(PAPER.line), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects([QRectF(0, 0, self._table_width + width, height) for width in (0, page.scale.width)])
        painter.restore()

    def _paint_table(self, painter: QPainter, page: Page) -> None:
        width = self._table_width + page.scale.width
        painter.fillRect(QRectF(0, 0, self._table_width, RULER), QColor(PAPER.window))
        self._paint_cells(painter, QRectF(0, 0, 0, RULER), [column.heading for column in self._widths], 0, True)
        is_continued = True  # the order's row is on the page before
        for n, line in enumerate(page.seen):
            row, top = page.lines.row(line), RULER + n * page.line
            if row.order is None and not page.key:
                painter.fillRect(QRectF(0, top, width, page.line), QColor(PAPER.group))
            texts = [self._text(column, row) for column in self._widths]
            is_continued &= row.task is not None and row.name == row.task.operation.id
            texts[0] = row.id if is_continued else texts[0]
            painter.setPen(QPen(QColor(PAPER.faint_line if row.task else PAPER.line), 0.5))
            painter.drawLine(QLineF(0, top, width, top))
            self._paint_cells(
                painter, QRectF(0, top, 0, page.line), texts, 0 if is_continued else row.depth, row.task is None
            )

    def _text(self, column: Column, row: Row) -> str:
        """An order's dates are those of all of it, and not of the part that is printed."""
        overview, task = self._overview, row.task
        if row.order and not task:
            spans = [span for own in overview.backlog.tasks_of[row.order.id] if (span := overview.spans.get(own.key))]
            row = row._replace(span=span_over(spans))
        if column is DESCRIPTION and task and row.description == task.title:
            return "\n".join(dict.fromkeys(filter(None, (task.operation.description, task.order.description))))
        return column.text(overview, row)

    def _paint_cells(self, painter: QPainter, box: QRectF, texts: list[str], depth: int, bold: bool) -> None:
        painter.setPen(QColor(PAPER.text))
        painter.setFont(self.bold if bold else self.plain)
        most = int(box.height() // TEXT_LINE)
        for (column, width), text in zip(self._widths.items(), texts, strict=True):
            box = QRectF(box.right(), box.top(), width, box.height())
            inside = box.adjusted(PADDING + (depth * INDENT if column is WORK else 0), 0, -PADDING, 0)
            wraps = (column is DESCRIPTION or (column is WORK and self._is_keyed)) and box.height() >= DOUBLE_LINE
            lines = text.split("\n", 1) if wraps else [text.replace("\n", ": ")]
            lines = wrapped(text, painter.font(), inside.width(), most) if wraps and len(lines) == 1 else lines
            inside.setHeight(TEXT_LINE)
            first = (box.height() - len(lines) * TEXT_LINE) / 2
            for n, line in enumerate(lines):
                write_line(
                    painter, inside.translated(0, first + n * TEXT_LINE), line, RIGHT if column.is_number else LEFT
                )
