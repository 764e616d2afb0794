"""The Year page: the 52 weeks, and the tables of routines and job plans."""

from collections.abc import Iterable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from wrenchplan.analysis.year_chart import matching_routines
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place
from wrenchplan.schema import tables
from wrenchplan.schema.columns import Table
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.filtering import Filter
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.grid.view import CellNote
from wrenchplan_desktop.pages.year.board import YearBoard
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.layouts import EmptyState, column_of
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.search_box import SearchBox
from wrenchplan_desktop.widgets.while_shown import WhileShown

PURPOSE = (
    "A routine is preventive work that comes round again, such as a monthly service. List your routines, "
    "and this page shows their 52 weeks against each trade's hours, and levels the peaks."
)
ADVICE = {
    "Routines": "Type or paste one row for each routine: its name, Every (such as 3 months), Next due, "
    "and either Duration and Needs, or a Job plan.",
    "Job plans": "A job plan is a list of steps that routines share. Type or paste one row for each step, "
    "and name the job plan in the Routines tab.",
    "Call weeks": "Level and pinning fill this table. A call with no row here is in the week of its due date.",
}


class YearPage(QWidget):
    def __init__(self, document: Document, importing: QAction) -> None:
        super().__init__()
        self._document, self.board, self.tabs = document, YearBoard(document), QTabWidget(documentMode=True)
        self._sheets: dict[str, tuple[Sheet, QWidget]] = {}
        ways = [
            action(self, "Type or paste routines", lambda: self.show_place(Place("Routines"))),
            action(self, "Import a list of routines…", importing.trigger),
            action(self, "Open the example year", lambda: document.example_wanted.emit("year")),
        ]
        self.empty, self._first = EmptyState("No routines yet", PURPOSE, ways), QStackedWidget()
        self._first.addWidget(self.empty)
        self._first.addWidget(self.board)
        self.tabs.addTab(self._first, "Year")
        self.routines, self.job_plans = self._add(tables.ROUTINES), self._add(tables.JOB_PLANS)
        self.call_weeks = self._add(tables.CALL_WEEKS)
        self.routines.sheet.shown_rows = lambda plan: matching_routines(plan, document.filter.text)
        self.job_plans.sheet.shown_rows, self.call_weeks.sheet.shown_rows = self._found_steps, self._found_weeks
        self.tabs.setCornerWidget(search := SearchBox(document))
        search.setContentsMargins(0, 2, 6, 2)
        column_of(self.tabs, inside=self)
        self.tabs.currentChanged.connect(self._refresh)
        document.opened.connect(lambda: self.tabs.setCurrentIndex(0))
        WhileShown(self, self._refresh, document.changed)

    def _add(self, table: Table) -> Sheet:
        sheet, advice = Sheet(self._document, table), label(ADVICE[table.sheet], "muted", wrap=True)
        advice.setContentsMargins(10, 6, 10, 6)
        tab = column_of(advice, sheet, CellNote("", sheet), stretching=sheet)
        tab.setFocusProxy(sheet)
        self.tabs.addTab(tab, table.sheet)
        self._sheets[table.sheet] = sheet, tab
        return sheet

    def _found_steps(self, plan: Plan) -> list[int]:
        """Whole job plans: those with the words in a step, and those of the routines that are found."""
        text = self._document.filter.text
        names = {plan.routines[row].job_plan for row in matching_routines(plan, text)}
        for step in plan.job_steps:
            if all(word in f"{step.job_plan} {step.description}".casefold() for word in text.casefold().split()):
                names.add(step.job_plan)
        return [row for row, step in enumerate(plan.job_steps) if step.job_plan in names]

    def _found_weeks(self, plan: Plan) -> Iterable[int]:
        if not (text := self._document.filter.text.strip()):
            return range(len(plan.call_weeks))
        names = {plan.routines[row].id for row in matching_routines(plan, text)}
        return [row for row, call in enumerate(plan.call_weeks) if call.routine in names]

    def _refresh(self) -> None:
        self._first.setCurrentWidget(first := self.board if self._document.plan.routines else self.empty)
        self.setFocusProxy([first, *(sheet for sheet, _ in self._sheets.values())][self.tabs.currentIndex()])

    def show_place(self, place: Place) -> None:
        sheet, tab = self._sheets[place.sheet]
        self.tabs.setCurrentWidget(tab)
        sheet.refresher.catch_up()
        if place.index is not None and place.index not in sheet.sheet.rows:
            self._document.set_filter(Filter())
        sheet.show_place(place)
