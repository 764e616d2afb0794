"""Paints the year's chart for screen and paper alike. Marks differ in shape, so that they also tell in grey."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from wrenchplan.analysis.year import WEEKS, Hours
from wrenchplan.analysis.year_chart import MARK_WORDS, OUTSIDE_WORDS, Mark, YearChart
from wrenchplan.model.words import number
from wrenchplan_desktop.pictures.shapes import CENTRE, font_of
from wrenchplan_desktop.theme import Colours
from wrenchplan_desktop.widgets.lettering import write_line
from wrenchplan_desktop.widgets.table import LEFT, RIGHT

NAMES_SHARE, LEAST_WEEK = 0.29, 13
INDENT, PADDING = 16, 4
SHADES = {Mark.DUE: "accent", Mark.MOVED: "released", Mark.PINNED: "text", Mark.ORDER: "muted"}
NO_PEN, NO_BRUSH = Qt.PenStyle.NoPen, Qt.BrushStyle.NoBrush


class Columns:
    """The names, and then the weeks, across a width."""

    def __init__(self, width: float) -> None:
        self.width, self.names = width, max(width * 0.15, min(width * NAMES_SHARE, width - WEEKS * LEAST_WEEK))
        self.week = (width - self.names) / WEEKS

    def box(self, week: int, top: float, height: float, count: int = 1) -> QRectF:
        return QRectF(self.names + week * self.week, top, count * self.week, height)

    def week_at(self, x: float) -> int:
        """The nearest."""
        return min(max(int((x - self.names) // self.week), 0), WEEKS - 1)


class YearPainter:
    def __init__(self, painter: QPainter, chart: YearChart, columns: Columns, colours: Colours, size: int, small: int):
        self._painter, self._chart, self._columns, self._colours = painter, chart, columns, colours
        self._plain, self._bold, self._size = font_of(size), font_of(size, True), size
        self._small, self._small_bold = font_of(small), font_of(small, True)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _colour(self, shade: str) -> QColor:
        return QColor(self._colours.named(shade))

    def _write(self, box: QRectF, text: str, shade: str = "text", alignment: Qt.AlignmentFlag = LEFT) -> None:
        self._painter.setPen(self._colour(shade))
        write_line(self._painter, box, text, alignment)

    def _figure(self, box: QRectF, figure: int, shade: str, is_bold: bool = False) -> None:
        self._painter.setFont(self._small_bold if is_bold else self._small)
        self._painter.setPen(self._colour(shade))
        self._painter.drawText(box, CENTRE | Qt.TextFlag.TextDontClip, str(figure))

    def _rule(self, line: QLineF, shade: str) -> None:
        self._painter.setPen(QPen(self._colour(shade), 0.7))
        self._painter.drawLine(line)

    def shade_week(self, week: int, top: float, height: float, shade: str = "selected") -> None:
        self._painter.fillRect(self._columns.box(week, top, height), self._colour(shade))

    def _week_lines(self, top: float, height: float) -> None:
        firsts = {first for _, first, _ in self._chart.months()}
        for week in range(WEEKS):
            x = self._columns.names + week * self._columns.week
            self._rule(QLineF(x, top, x, top + height), "line" if week in firsts else "faint_line")

    def heading(self, height: float, chosen: int | None = None) -> None:
        """Months and week numbers. An overloaded week's number is white on dark."""
        painter, columns, half = self._painter, self._columns, height / 2
        painter.fillRect(QRectF(0, 0, columns.width, height), self._colour("window"))
        if chosen is not None:
            self.shade_week(chosen, half, half)
        painter.setFont(self._bold)
        for month, first, count in self._chart.months():
            box = columns.box(first, 0, half, count).adjusted(2, 0, 0, 0)
            self._rule(QLineF(box.left() - 2, 0, box.left() - 2, height), "line")
            fitting = (one for one in (month, month[:3]) if painter.fontMetrics().horizontalAdvance(one) < box.width())
            self._write(box, next(fitting, ""))
        painter.setFont(self._plain)
        self._write(QRectF(0, half, columns.names - PADDING, half), "Week", "muted", RIGHT)
        every = math.ceil(QFontMetricsF(self._small).horizontalAdvance("00 ") / columns.week)
        for week, is_over in enumerate(map(any, self._chart.is_overloaded.T)):
            box = columns.box(week, half, half)
            if is_over:
                painter.fillRect(box.adjusted(0.5, 1, -0.5, -1), self._colour("error"))
            if is_over or week % every == 0:
                self._figure(box, self._chart.week_number(week), "base" if is_over else "muted")
        self._rule(QLineF(0, height, columns.width, height), "line")

    def bands(self, lines: Sequence[int], top: float, height: float) -> None:
        for n, line in enumerate(lines):
            if line < 0:
                self._painter.fillRect(QRectF(0, top + n * height, self._columns.width, height), self._colour("group"))

    def rows(self, lines: Sequence[int], top: float, height: float, folded: Collection[str] | None = None) -> None:
        """Where groups can be `folded`, they have an arrow."""
        self._week_lines(top, len(lines) * height)
        for n, line in enumerate(lines):
            box = QRectF(0, top + n * height, self._columns.names - PADDING, height)
            self._rule(QLineF(0, box.top(), self._columns.width, box.top()), "line" if line < 0 else "faint_line")
            if line < 0:
                self._group(~line, box, folded)
            else:
                self._routine(line, box)

    def _group(self, number_of_group: int, box: QRectF, folded: Collection[str] | None) -> None:
        chart, group = self._chart, self._chart.groups[number_of_group]
        self._painter.setFont(self._bold)
        self._write(box.adjusted(PADDING if folded is None else INDENT, 0, 0, 0), group.title)
        if folded is None:
            return
        corners = ((-2, -4), (2, 0), (-2, 4)) if group.tag in folded else ((-4, -2), (0, 2), (4, -2))
        self._painter.setPen(QPen(self._colour("muted"), 1.5))
        self._painter.drawPolyline([QPointF(8 + x, box.center().y() + y) for x, y in corners])
        if group.tag in folded:
            counts, outside = chart.group_counts(group)
            for week, count in enumerate(counts):
                cell = self._columns.box(week, box.top(), box.height())
                if count > 99:  # no room for the figure
                    self.mark(cell, Mark.DUE)
                elif count:
                    self._figure(cell, count, "accent", True)
                if week in outside:
                    self._outside(cell)
            if not chart.overdue.keys().isdisjoint(group.routines):
                self._overdue(QRectF(box.right() - INDENT, box.top(), INDENT, box.height()))

    def _routine(self, routine: int, box: QRectF) -> None:
        chart, one = self._chart, self._chart.year.routines[routine]
        if is_overdue := routine in chart.overdue:
            self._overdue(QRectF(0, box.top(), INDENT, box.height()))
        self._painter.setFont(self._plain)
        every = 5 * self._size if box.width() > 24 * self._size else 0
        name = box.adjusted(INDENT, 0, -every, 0)
        width = min(QFontMetricsF(self._plain).horizontalAdvance(one.id) + 1, name.width())
        self._write(QRectF(name.left(), name.top(), width, name.height()), one.id, "error" if is_overdue else "muted")
        if (about := name.adjusted(max(width + PADDING, min(7 * self._size, name.width() / 3)), 0, 0, 0)).width() > 20:
            self._write(about, one.description, "error" if is_overdue else "text")
        if every:
            self._painter.setFont(self._small)
            self._write(box.adjusted(box.width() - every, 0, 0, 0), str(one.every or ""), "muted", RIGHT)
        for week, calls in chart.cells(routine).items():
            cell, (mark, is_outside) = self._columns.box(week, box.top(), box.height()), chart.mark_of(calls)
            if len(calls) > 1:
                self._figure(cell, len(calls), SHADES[mark], True)
            else:
                if (due := int(chart.year.due_week[calls[0]])) != week:
                    self._trail(cell.center(), self._columns.box(due, box.top(), box.height()).center())
                self.mark(cell, mark)
            if is_outside:
                self._outside(cell)

    def _trail(self, at: QPointF, due: QPointF) -> None:
        self._rule(QLineF(at, due), "link")
        self._painter.drawLine(QLineF(due.x(), due.y() - 2.5, due.x(), due.y() + 2.5))

    def mark(self, cell: QRectF, mark: Mark) -> None:
        painter, at, size = self._painter, cell.center(), min(cell.width(), cell.height(), 18) * 0.3
        painter.setPen(NO_PEN)
        painter.setBrush(colour := self._colour(SHADES[mark]))
        if mark is Mark.DUE:
            painter.drawEllipse(at, size, size)
        elif mark is Mark.MOVED:
            painter.drawPolygon([at + QPointF(x, y) * size * 1.3 for x, y in ((0, -1), (1, 0), (0, 1), (-1, 0))])
        elif mark is Mark.PINNED:
            painter.drawRect(QRectF(at.x() - size, at.y() - size, 2 * size, 2 * size))
        else:
            painter.setPen(QPen(colour, size / 2))
            painter.drawPolyline([at + QPointF(x, y) * size for x, y in ((-1, 0), (-0.3, 0.8), (1, -0.9))])

    def _outside(self, cell: QRectF) -> None:
        self.frame(cell, "error")

    def frame(self, cell: QRectF, shade: str) -> None:
        self._painter.setPen(QPen(self._colour(shade), 1.4))
        self._painter.setBrush(NO_BRUSH)
        self._painter.drawRect(cell.adjusted(0.7, 1, -0.7, -1))

    def _overdue(self, cell: QRectF) -> None:
        self._painter.setPen(NO_PEN)
        self._painter.setBrush(self._colour("error"))
        self._painter.drawPolygon([cell.center() + QPointF(x, y) for x, y in ((-4, 0), (4, -4.5), (4, 4.5))])

    def loads(self, trades: range, top: float, height: float, before: Hours | None = None) -> None:
        """Bars of work below a line of the hours on duty, with the hours in figures where they have room."""
        chart, columns, painter = self._chart, self._columns, self._painter
        self._week_lines(top, len(trades) * height)
        for n, trade in enumerate(trades):
            box = QRectF(0, top + n * height, columns.width, height)
            self._rule(QLineF(box.topLeft(), box.topRight()), "line")
            work, on_duty = chart.hours[trade].tolist(), chart.year.capacity[trade].tolist()
            earlier = [] if before is None else before[trade].tolist()
            self._trade_name(trade, QRectF(PADDING, box.top(), columns.names - 2 * PADDING, height))
            metrics, figures = QFontMetricsF(self._small_bold), [max(1, round(hours)) for hours in work]
            digits = max(len(f"{one}{other}") for one, other in pairwise(figures))  # of two neighbours
            has_figures = digits * metrics.horizontalAdvance("0") / 2 < columns.week
            box.setBottom(box.bottom() - metrics.height() * has_figures)
            scale = (box.height() - 4) / max(1, *work, *earlier, *filter(math.isfinite, on_duty))
            for week, hours in enumerate(work):
                cell, is_over = columns.box(week, box.bottom(), 0), bool(chart.is_overloaded[trade, week])
                self._bar(cell.adjusted(1, -hours * scale, -1, 0), is_over)
                if earlier:
                    self._ghost(cell.adjusted(1, -earlier[week] * scale, -1, 0))
                if has_figures and hours:
                    figure = columns.box(week, box.bottom(), metrics.height())
                    self._figure(figure, figures[week], "error" if is_over else "muted", is_over)
            if math.isfinite(on_duty[0]):
                steps = (columns.box(week, box.bottom() - hours * scale, 0) for week, hours in enumerate(on_duty))
                painter.setPen(QPen(self._colour("text"), 1.2))
                painter.drawPolyline([corner for step in steps for corner in (step.topLeft(), step.topRight())])

    def _trade_name(self, trade: int, box: QRectF) -> None:
        chart, line = self._chart, self._size * 1.35
        usual = Counter(chart.year.capacity[trade].tolist()).most_common(1)[0][0]
        over = int(chart.is_overloaded[trade].sum())
        words = f"Peak {number(round(chart.hours[trade].max(), 1))} h"
        words += f"; usually {number(usual)} h on duty" if math.isfinite(usual) else "; no limit"
        box = QRectF(box.left(), box.center().y() - line, box.width(), line)
        self._painter.setFont(self._small_bold)
        fault = f"{over} {'week' if over == 1 else 'weeks'} over" if over else ""
        self._write(box, fault, "error", RIGHT)
        room = QFontMetricsF(self._small_bold).horizontalAdvance(fault)
        self._painter.setFont(self._bold)
        self._write(box.adjusted(0, 0, -room - PADDING, 0), chart.year.trades[trade])
        self._painter.setFont(self._small)
        self._write(box.translated(0, line), words, "muted")

    def _bar(self, bar: QRectF, is_over: bool) -> None:
        self._painter.fillRect(bar, self._colour("error" if is_over else "load"))

    def _ghost(self, bar: QRectF) -> None:
        self._painter.setPen(QPen(self._colour("link"), 1, Qt.PenStyle.DotLine))
        self._painter.setBrush(NO_BRUSH)
        self._painter.drawRect(bar)

    def legend(self, area: QRectF, has_before: bool = False) -> None:
        """In as many lines as it takes. `area` is the first."""

        def on_duty(cell: QRectF) -> None:
            self._painter.setPen(QPen(self._colour("text"), 1.2))
            self._painter.drawLine(QLineF(cell.left(), cell.center().y(), cell.right(), cell.center().y()))

        entries: dict[str, Callable[[QRectF], object]] = {
            **{words: partial(self.mark, mark=mark) for mark, words in MARK_WORDS.items()},
            OUTSIDE_WORDS: self._outside,
            "Overdue": self._overdue,
            "Work": lambda cell: self._bar(cell.adjusted(2, 1, -2, -1), False),
            "Overloaded": lambda cell: self._bar(cell.adjusted(2, 1, -2, -1), True),
            "On duty": on_duty,
            **({"Before": lambda cell: self._ghost(cell.adjusted(2, 1, -2, -1))} if has_before else {}),
        }
        x, y, metrics = area.left(), area.center().y(), QFontMetricsF(self._small)
        for words, sample in entries.items():
            if x + (width := metrics.horizontalAdvance(words) + 18) > area.right() and x > area.left():
                x, y = area.left(), y + area.height()
            sample(QRectF(x, y - 7, 14, 14))
            self._painter.setFont(self._small)
            self._write(QRectF(x + 17, y - 8, width - 16, 16), words, "muted")
            x += width + 9
