"""Each person's hours, and the operations whose teams are expected to be faster or slower than the standard."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter

from wrenchplan.analysis.people_hours import Expectation, expectations, hours_by_person
from wrenchplan.editing.names import with_expected_hours
from wrenchplan.model.plan import Plan
from wrenchplan.model.results import ResultTable
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.widgets.results_table import ResultsTable

NOBODY = "Once there are people, this shows how the work is shared among them."
HEADINGS = ("Operation", "Efficiency (%)", "Standard (h)", "Planned (h)", "Expected (h)", "Team")


class HoursPanel(QSplitter):
    counted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._document, self._work = document, Latest(document.jobs)
        self._plan, self._expected = document.plan, list[Expectation]()
        self.by_person, self.by_operation = ResultsTable("Hours", NOBODY), ResultsTable("Expected hours")
        self.setFocusProxy(self.by_person)
        self.addWidget(self.by_person)
        self.addWidget(self.by_operation)
        self.by_operation.hide()
        self.by_operation.clicked.connect(lambda index: document.select([self._expected[index.row()].key]))

    @property
    def can_apply(self) -> bool:
        return self._plan is self._document.plan and bool(self._expected)

    def apply(self) -> None:
        self._document.change("Apply expected hours", with_expected_hours(self._plan, self._expected))

    def refresh(self) -> None:
        overview = self._document.overview
        self._work.ask(lambda: _tables(overview), lambda found: self._show(overview.plan, *found))

    def _show(self, plan: Plan, by_person: ResultTable, by_operation: ResultTable, expected: list[Expectation]) -> None:
        self._plan, self._expected = plan, expected
        self.by_person.set_table(by_person)
        self.by_operation.set_table(by_operation)
        self.by_operation.setVisible(bool(expected))
        self.counted.emit()


def _tables(overview: Overview) -> tuple[ResultTable, ResultTable, list[Expectation]]:
    tasks, expected = overview.backlog.tasks, expectations(overview.backlog, overview.roster)
    rows = [
        (key, round(percent), standard, tasks[key].operation.duration_hours, hours, ", ".join(overview.teams[key]))
        for key, percent, standard, hours in expected
    ]
    by_person = hours_by_person(overview.timeline, overview.roster, overview.last_minute)
    return by_person, ResultTable("Expected hours", HEADINGS, rows), expected
