"""While a bar is dragged on a chart by person: who could take it, and who is under the pointer."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from wrenchplan.editing.reassigning import Reassignment
from wrenchplan.model.backlog import Spans
from wrenchplan.model.words import listed
from wrenchplan.model.working_time import Stretch
from wrenchplan_desktop.gantt import marks
from wrenchplan_desktop.pages.schedule.chart import Chart
from wrenchplan_desktop.theme import colours

HINT = "Drop it on another person's line. Those with a dashed box are free and qualified."


class NameDrag:
    def __init__(self, chart: Chart, reassignment: Reassignment) -> None:
        self._chart, self.reassignment = chart, reassignment
        self.target = ""  # the person under the pointer, unless it is the one who has the work
        self._spans: Spans = {}
        self._objections: dict[str, tuple[str, str]] = {}

    def aim_at(self, point: QPointF) -> None:
        line = self._chart.line_at(point)
        name = self._chart.table.lines.row(line).person if line >= 0 else None
        self.target = name if name and name != self.reassignment.leaving else ""

    def move_to(self, spans: Spans) -> None:
        if spans != self._spans:
            self._spans, self._objections = spans, {}

    def objections(self, name: str) -> tuple[str, str]:
        """Why they are not qualified, and why not free."""
        if name not in self._objections:
            self._objections[name] = self.reassignment.lack(name), self.reassignment.hindrance(name, self._spans)
        return self._objections[name]

    @property
    def words(self) -> str:
        if not self.target:
            return ""
        if objections := list(filter(None, self.objections(self.target))):
            return f"{self.target} {', and '.join(objections)}"
        trade, keys = self.reassignment.other_trade(self.target), [part.task.key for part in self.reassignment.parts]
        return f"{self.target} can take {listed(keys, 3)}{f', as {trade}' if trade else ''}"

    def _stretches(self) -> list[Stretch]:
        return [
            one for part in self.reassignment.parts for one in self.reassignment.worked(part, self._spans).stretches()
        ]

    def paint(self, painter: QPainter, pointer: QPointF) -> None:
        chart, shades = self._chart, colours()
        bars, stretches, veil = chart.bars(), self._stretches(), QColor(shades.base)
        veil.setAlpha(170)
        painter.save()
        painter.setClipRect(QRectF(0, chart.ruler_height, bars.scale.width, chart.viewport().height()))
        for line in chart.table.seen_lines():
            row = chart.table.lines.row(line)
            if not row.person:
                continue
            is_own = row.person == self.reassignment.leaving
            lack, hindrance = ("", "") if is_own else self.objections(row.person)
            if lack:
                top = bars.middle(line) - bars.line_height / 2
                painter.fillRect(QRectF(0, top, bars.scale.width, bars.line_height), veil)
            is_aimed_at = row.person == (self.target or self.reassignment.leaving)
            if not row.task and (is_aimed_at or not (lack or hindrance or is_own)):
                shade = QColor(shades.error if lack or hindrance else shades.accent)
                painter.setPen(QPen(shade, 1.5, Qt.PenStyle.SolidLine if is_aimed_at else Qt.PenStyle.DashLine))
                shade.setAlpha(150 if is_aimed_at else 30)
                painter.setBrush(shade)
                for stretch in stretches:
                    painter.drawRoundedRect(bars.band(line, *stretch, 2), 2, 2)
        painter.restore()
        if self.target:
            ink = shades.error if any(self.objections(self.target)) else shades.accent
            marks.paint_remark(painter, pointer, QRectF(chart.viewport().rect()), self.words, ink, shades)
