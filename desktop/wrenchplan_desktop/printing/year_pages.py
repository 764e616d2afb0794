"""The year for the wall: the weeks across every page, and the loads below."""

import math
from collections.abc import Iterator

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from wrenchplan.analysis.year import WEEKS, Year
from wrenchplan.analysis.year_chart import YearChart, dated
from wrenchplan.model.paper import REPORTS
from wrenchplan_desktop.pictures.year import LEAST_WEEK, NAMES_SHARE, Columns, YearPainter
from wrenchplan_desktop.printing.job import KEY_LINE, TEXT, Pages, PrintJob, nothing_to_print
from wrenchplan_desktop.theme import PAPER

HEADING, LINE, TALLEST_LINE, TRADE, GAP = 30, 13, 26, 54, 6
LEAST_WIDTH = WEEKS * LEAST_WEEK / (1 - NAMES_SHARE)
ROOMY_WIDTH = 1300
MOST_LOAD_SHARE = 0.45  # of a page; more trades than that get pages of their own


class YearPages(Pages):
    def __init__(self, job: PrintJob) -> None:
        super().__init__(job, REPORTS["year"])
        plan = job.overview.plan
        if not plan.routines:
            raise nothing_to_print("the plan has no routines")
        job.insist(self.size.width() >= LEAST_WIDTH)
        self._chart = chart = YearChart(Year(plan), job.filter.text)
        if not (lines := chart.lines()):
            raise nothing_to_print("no routine passes the filter")
        key = KEY_LINE * (1 if self.size.width() >= LEAST_WIDTH else 2)
        trades = range(len(chart.year.trades))
        loads = len(trades) * TRADE + GAP
        # On large paper, a year that would leave its one page half empty is enlarged.
        fit = self.body.height() / (HEADING + len(lines) * LINE + loads + key + 1)
        self._zoom = max(1, min(fit, self.size.width() / ROOMY_WIDTH))
        self._room = self.body.height() / self._zoom - HEADING - key
        if fit >= 1 or loads <= self._room * MOST_LOAD_SHARE:
            self._pages = [(part, trades) for part in self._cut(lines, self._room - loads)]
        else:
            most = math.ceil(len(trades) / math.ceil(len(trades) / ((self._room - GAP) // TRADE)))
            self._pages = [(part, range(0)) for part in self._cut(lines, self._room - GAP)]
            self._pages += [([], trades[first : first + most]) for first in trades[::most]]

    def _cut(self, lines: list[int], room: float) -> Iterator[list[int]]:
        """Into pages that are about as full as each other. A TAG that runs on has its heading again."""
        most, top, heading = max(3, int(room // LINE)), 0, lines[0]
        while top < len(lines):
            part = [] if lines[top] < 0 else [heading]
            left = len(lines) - top + len(part)
            count = left if left <= most else min(most, math.ceil(left / math.ceil(left / (most - 1))) + 1)
            end = top + count - len(part)
            if end < len(lines) and lines[end] >= 0:  # a heading stays with its first rows
                end = next((n for n in (end - 1, end - 2) if n > top and lines[n] < 0), end)
            part += lines[top:end]
            top, heading = end, next(line for line in reversed(part) if line < 0)
            yield part

    def __len__(self) -> int:
        return len(self._pages)

    def period_words(self) -> str:
        return f"{WEEKS} weeks from {dated(self._chart.year.mondays[0])}"

    def paint(self, painter: QPainter, index: int) -> None:
        (lines, trades), width = self._pages[index], self.size.width()
        self.paint_margins(painter, index, self.title)
        painter.save()
        drawing = YearPainter(painter, self._chart, Columns(width / self._zoom), PAPER, TEXT, TEXT)
        painter.translate(self.body.topLeft())
        painter.scale(self._zoom, self._zoom)
        line = min(TALLEST_LINE, (self._room - GAP - len(trades) * TRADE) / max(1, len(lines)))
        drawing.heading(HEADING)
        drawing.bands(lines, HEADING, line)
        drawing.rows(lines, HEADING, line)
        top = HEADING + len(lines) * line + GAP
        drawing.loads(trades, top, (HEADING + self._room - top) / max(1, len(trades)))
        drawing.legend(QRectF(0, HEADING + self._room + 4, width / self._zoom, KEY_LINE))
        painter.restore()
