"""The schedule's headline figures, and the key to the chart."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from wrenchplan.model.problems import Problem, errors_among
from wrenchplan.model.records import Goal
from wrenchplan.model.words import counted, number
from wrenchplan.scheduling.outcome import Result, quality
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt.bars import IN_LINE
from wrenchplan_desktop.gantt.legend import legend_of, legend_width, paint_legend
from wrenchplan_desktop.pages.schedule.chart import Chart
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.plain_text import OneLine, label
from wrenchplan_desktop.widgets.table import line_height

PRESS_F9 = "Press F9 to find the best schedule."
NO_WORK = "There is no open work. Add orders on the Backlog page, or drop a list here."


class SummaryBar(QWidget):
    def __init__(self, search: QWidget) -> None:
        super().__init__()
        self.headline, self.details = label(size=1.2, bold=True), OneLine("muted")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 2, 10, 6)
        layout.setSpacing(12)
        layout.addWidget(self.headline)
        layout.addWidget(self.details, 1)
        layout.addWidget(search)
        self._errors = 0
        self._to_do: int | None = None  # while nothing is scheduled

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._errors = len(errors_among(problems))
        self._advise()

    def _advise(self) -> None:
        if self._to_do is not None:
            advice = f"Correct {counted(self._errors, 'error')} first; F8 shows where." if self._errors else PRESS_F9
            self.details.setText(f"{counted(self._to_do, 'operation')} to do. {advice}" if self._to_do else NO_WORK)

    def show_figures(self, overview: Overview, result: Result | None) -> None:
        """`result` is the run that made this very schedule, if one did."""
        figures = overview.figures
        self._to_do = None if overview.spans else figures.left
        if not overview.spans:
            self.headline.setText("Nothing is scheduled yet")
            self._advise()
            return
        labour, length = f"{number(figures.labour_hours)} labour hours", f"{number(figures.makespan_hours)} h"
        is_shortest = (result.goal if result else overview.plan.goal) is Goal.SHORTEST
        self.headline.setText(f"{length} from start to finish" if is_shortest else labour)
        finish = overview.clock.closing_words(round(figures.makespan_hours * 60))
        parts = [
            result and quality(result).capitalize(),
            f"{counted(figures.scheduled, 'operation')} scheduled",
            figures.left and f"{number(figures.left)} left in the backlog",
            is_shortest and f"finished {finish}",
            is_shortest and labour,
        ]
        self.details.setText("  ·  ".join(str(part) for part in parts if part))


class LoadHeading(QWidget):
    """The strip between the chart and the load, which holds the chart's key."""

    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self._chart = chart
        self.setFixedHeight(line_height(self))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            chart, title = self._chart, "Load against capacity"
            names = legend_of(chart.overview, bool(chart.document.findings.flagged), chart.floats is not None)
            left = max(10, min(chart.x() + 6, self.width() - legend_width(painter, names)))
            if left > painter.fontMetrics().horizontalAdvance(title) + 30:
                painter.setPen(colours().muted)
                painter.drawText(QRectF(10, 0, left, self.height()), IN_LINE, title)
            paint_legend(painter, QRectF(left, 0, self.width() - left, self.height()), colours(), names)
