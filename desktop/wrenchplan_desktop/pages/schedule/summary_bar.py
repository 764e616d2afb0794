"""The schedule's headline figures."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QGridLayout, QPushButton, QToolButton, QWidget

from wrenchplan.analysis.headline import figure_words, headline
from wrenchplan.model.clock import HOUR
from wrenchplan.model.problems import Problem, errors_among
from wrenchplan.model.records import Goal
from wrenchplan.model.words import capitalised, counted, number
from wrenchplan.scheduling.outcome import Result, quality
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.filtering import Filter
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.icons import wear_icon
from wrenchplan_desktop.widgets.plain_text import OneLine, label
from wrenchplan_desktop.widgets.search_box import SearchBox

GAPS = 40  # pixels around and between the parts of the first line
BY_ORDER = ("Orders", "Order")
PRESS_F9 = "Press F9 to find the best schedule."
NO_WORK = "There is no open work. Add orders on the Backlog page, or drop a list here."


class SummaryBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._are_details_below = document, False
        self.headline, self.details, self.figures = QToolButton(), OneLine("muted"), label(wrap=True)
        self.headline.setObjectName("headline")
        self.headline.setFont(label(size=1.2, bold=True).font())
        self.headline.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.headline.setCheckable(True)
        self.headline.setMinimumWidth(1)  # it is shortened rather than widen the window
        wear_icon(self.headline, "alert-circle-outline", "error")
        self.lead = QPushButton(flat=True)
        self.lead.setObjectName("link")
        self.lead.setCursor(Qt.CursorShape.PointingHandCursor)
        self.figures.setContentsMargins(5, 0, 0, 0)
        self._search, self._grid = SearchBox(document), QGridLayout(self)
        layout = self._grid
        layout.setContentsMargins(5, 0, 10, 4)
        layout.setVerticalSpacing(0)
        for column, widget in enumerate((self.headline, self.lead, self.details, self._search)):
            layout.addWidget(widget, 0, column)
        layout.setColumnStretch(2, 1)
        layout.addWidget(self.figures, 1, 0, 1, 4)
        self._errors = 0
        self._to_do: int | None = None  # while nothing is scheduled
        self._troubled: frozenset[str] = frozenset()
        for button in (self.headline, self.lead):
            button.clicked.connect(self._toggle_troubled)
        document.filter_changed.connect(self._show_lead)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._place_details()
        return super().event(event)

    def _place_details(self) -> None:
        """Beside the headline where they fit, and else on a line of their own."""
        beside = (one for one in (self.headline, self.lead, self._search) if not one.isHidden())
        room = self.width() - sum(one.sizeHint().width() for one in beside) - GAPS
        is_below = self.details.fontMetrics().horizontalAdvance(self.details.text()) > room
        if is_below != self._are_details_below:
            self._are_details_below = is_below
            self._grid.removeWidget(self.details)
            self._grid.addWidget(self.details, *((2, 0, 1, 4) if is_below else (0, 2, 1, 1)))
            self.details.setContentsMargins(5 if is_below else 0, 0, 0, 0)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._errors = len(errors_among(problems))
        self._advise()

    def _advise(self) -> None:
        if self._to_do is not None:
            advice = f"Correct {counted(self._errors, 'error')} first; F8 shows where." if self._errors else PRESS_F9
            self.details.setText(f"{counted(self._to_do, 'operation')} to do. {advice}" if self._to_do else NO_WORK)

    @property
    def _is_narrowed(self) -> bool:
        return BY_ORDER in self._document.filter.columns

    def _toggle_troubled(self) -> None:
        self._document.set_filter(Filter() if self._is_narrowed else Filter(columns={BY_ORDER: self._troubled}))
        self._show_lead()

    def _show_lead(self) -> None:
        styles = Qt.ToolButtonStyle
        self.headline.setToolButtonStyle(
            styles.ToolButtonTextBesideIcon if self._troubled else styles.ToolButtonTextOnly
        )
        self.headline.setEnabled(bool(self._troubled))
        self.headline.setChecked(bool(self._troubled) and self._is_narrowed)
        self.lead.setVisible(bool(self._troubled) or self._is_narrowed)
        self.lead.setText("Show all" if self._is_narrowed else "Show them" if len(self._troubled) > 1 else "Show it")

    def show_figures(self, overview: Overview, result: Result | None) -> None:
        """`result` is the run that made this very schedule, if one did."""
        figures, self._troubled = overview.figures, frozenset(overview.troubled)
        self._to_do = None if overview.is_scheduled else figures.left
        self._show_lead()
        if not overview.is_scheduled:
            self.headline.setText("Nothing is scheduled yet")
            self.figures.setText("")
            self._advise()
            return
        labour = f"{number(figures.labour_hours)} labour hours"
        length = f"{number(figures.makespan_hours)} h from start to finish"
        finish = f"finished {overview.clock.closing_words(round(figures.makespan_hours * HOUR))}"
        if (result.goal if result else overview.plan.goal) is Goal.SHORTEST:
            first = [headline(overview.workability) if self._troubled else "", length, finish, labour]
        else:
            first = [headline(overview.workability), labour]
        title, *rest = filter(None, first)
        self.headline.setText(title)
        self.figures.setText(_in_a_line([*rest, *figure_words(overview.workability)]))
        counts = f"{counted(figures.scheduled, 'operation')} scheduled", f"{number(figures.left)} left in the backlog"
        self.details.setText(_in_a_line([quality(result) if result else "", *counts[: 2 if figures.left else 1]]))


def _in_a_line(phrases: Sequence[str]) -> str:
    return capitalised("  ·  ".join(filter(None, phrases)))
