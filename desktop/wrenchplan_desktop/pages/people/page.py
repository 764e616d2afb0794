"""The People page: who there is, what they can do, and what they are named for."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from wrenchplan.checks.short_teams import NOT_STAFFED
from wrenchplan.editing.people import with_capacity_from_people, with_people_for_head_counts
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import capitalised, number
from wrenchplan.schema import tables
from wrenchplan.schema.cells import as_text
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.grid.view import CellNote
from wrenchplan_desktop.pages.people.flow_panel import FlowPanel
from wrenchplan_desktop.pages.people.hours_panel import HoursPanel
from wrenchplan_desktop.pages.people.naming import name_people
from wrenchplan_desktop.pages.people.people_sheet import PeopleSheet
from wrenchplan_desktop.pages.people.qualifications import QualificationsGrid
from wrenchplan_desktop.pages.people.skills_panel import SkillsPanel
from wrenchplan_desktop.pages.people.week_panel import WeekPanel
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import ContentOrEmpty, EmptyState, column_of
from wrenchplan_desktop.widgets.results_table import ResultsTable
from wrenchplan_desktop.widgets.while_shown import WhileShown

ADVICE = "F9 schedules and then names the people. A name that you type into Names stays with its operation."
WHY = "With a list of people, each operation gets its names, and work that needs a qualification waits for its holders."
WHY_MATRIX = (
    "Once there are people, tick here which qualifications each holds, and in which other trades they can work."
)
WHY_SKILLS = (
    "Once there are people, this draws them against their trades and qualifications, and shows what nobody can do."
)
MATRIX_LEGEND = "✓ holds it, or can also work in that trade. Own: their own trade. A click or Space ticks a box."
NO_QUALIFICATIONS = "Add a qualification for a column to tick. ✓ can also work in that trade. Own: their own trade."
ABSENT = "Holidays, training and sickness. Nobody is named for work while they are absent."


class PeoplePage(QWidget):
    def __init__(self, document: Document, schedule: Callable[[], object]) -> None:
        super().__init__()
        self._document, self._schedule = document, schedule
        self._gaps: list[Problem] = []
        self.people, self.absences = PeopleSheet(document), Sheet(document, tables.ABSENCES)
        self.names = Sheet(document, tables.NAMES)
        self.absences.sheet.new_cells = _new_absence
        self.qualifications, self.flow = QualificationsGrid(document), FlowPanel(document, schedule)
        self.skills, self.week = SkillsPanel(document), WeekPanel(document, schedule)
        self.hours, self.short = HoursPanel(document), ResultsTable("Not staffed", "No team is short.")
        self.tabs = QTabWidget(documentMode=True)
        self._bar = self._tool_bar()
        ways = [action(self, "Add a person", self._add_person), self._paste, self._from_counts]
        self.empty = EmptyState("Who works here?", WHY, ways)
        action(self.empty, "Paste", self._paste_people, "", "Ctrl+V", local=True)
        self._roll = ContentOrEmpty(self.people, self.empty)
        self._matrix = ContentOrEmpty(self.qualifications, EmptyState("Who holds what?", WHY_MATRIX, ways))
        self._graph = ContentOrEmpty(self.skills, EmptyState("Who can do what?", WHY_SKILLS, ways))
        for widget, name in (
            (self._roll, "People"),
            (self._matrix, "Qualifications"),
            (self._graph, "Skills"),
            (self.absences, "Absences"),
            (self.names, "Names"),
            (self.hours, "Hours"),
            (self.short, "Not staffed"),
            (self.week, "Week"),
            (self.flow, "Flow"),
        ):
            self.tabs.addTab(widget, name)
        self._note = CellNote(ADVICE, self.people, self.absences, self.names)
        self._own_bars = {self._graph: self.skills.bar, self.week: self.week.bar, self.flow: self.flow.bar}
        column_of(self._bar, *self._own_bars.values(), self.tabs, self._note, inside=self, stretching=self.tabs)
        self._show_bar()
        self.tabs.currentChanged.connect(self._show_bar)
        self.tabs.currentChanged.connect(self._refresh)
        self.qualifications.matrix.modelReset.connect(self._refresh)
        self.short.clicked.connect(lambda index: document.select(self._gaps[index.row()].operations))
        self.hours.counted.connect(self._refresh)
        self.names.selectionModel().currentRowChanged.connect(self._share_operation)
        WhileShown(self, self._refresh, document.changed)
        WhileShown(self, self.hours.refresh, document.overview_changed)
        WhileShown(self, self._list_gaps, document.problems_changed)

    def _tool_bar(self) -> ToolBar:
        bar, attempt = ToolBar(), self._document.attempt
        self.add_row = action(self, "Add a person", self._add, "plus-box-outline", "Ins")
        self.delete_rows = action(self, "Delete rows", self._delete, "delete-outline")
        self.absent = action(self, "Absent…", self.people.ask_for_absence, "account-off-outline")
        self.absent.setToolTip("Marks the selected people absent today, or until a date")
        self.name = action(self, "Name people", lambda: name_people(self._document), "account-check-outline")
        self.name.setToolTip("Fills the places that have no name, and keeps the others")
        self.rename = action(self, "Name afresh", lambda: name_people(self._document, True), "account-sync-outline")
        self.rename.setToolTip("Shares the work out anew; only fixed names stay")
        self.apply = action(self, "Apply expected hours and reschedule", self._apply_hours, "speedometer")
        self.apply.setToolTip("The hours hold for these teams alone, so their names become fixed")
        self._paste = action(self, "Paste a list from Excel (Person, Trade, Crew…)", self._paste_people)
        numbered = "Make numbered people from the head counts"
        self._from_counts = action(self, numbered, lambda: attempt("Add people", with_people_for_head_counts))
        self.counts = QCheckBox("Trades' capacity comes from their people")
        self.counts.clicked.connect(
            lambda is_on: attempt("Capacity from people", lambda plan: with_capacity_from_people(plan, is_on))
        )
        for one in (self.add_row, self.delete_rows, self.absent, self.name, self.rename, self.apply):
            bar.add(one)
        bar.add_stretch()
        bar.addWidget(self.counts)
        return bar

    @property
    def _sheet(self) -> Sheet | None:
        tab = self.tabs.currentWidget()
        return self.people if tab is self._roll else tab if isinstance(tab, Sheet) else None

    def _show_bar(self) -> None:
        """A picture's own tool bar takes the place of the page's, which leaves it more room."""
        tab = self.tabs.currentWidget()
        shown = next((bar for own, bar in self._own_bars.items() if own is tab), self._bar)
        for bar in (self._bar, *self._own_bars.values()):
            bar.setVisible(bar is shown)
        self._note.setVisible(shown is self._bar)

    def _refresh(self) -> None:
        plan, tab = self._document.plan, self.tabs.currentWidget()
        for view in (self._roll, self._matrix, self._graph):
            view.show_content(bool(plan.people))
        self.skills.bar.setEnabled(bool(plan.people))
        legend = MATRIX_LEGEND if self.qualifications.matrix.names else NO_QUALIFICATIONS
        self._note.advise(legend if tab is self._matrix and plan.people else ABSENT if tab is self.absences else ADVICE)
        self.setFocusProxy(tab or self.tabs)
        adding = {self._matrix: "a qualification", self.absences: "an absence", self.names: "a name"}
        what = next((what for widget, what in adding.items() if widget is tab), "a person")
        self.add_row.setText(f"Add {'a person' if tab is self._matrix and not plan.people else what}")
        self.delete_rows.setEnabled(self._sheet is not None and bool(plan.people))
        self.absent.setEnabled(tab is self._roll and bool(plan.people))
        for one in (self.name, self.rename):
            one.setEnabled(bool(plan.people and plan.schedule.spans))
        self.apply.setEnabled(self.hours.can_apply)
        trades = {person.trade for person in plan.people}
        self.counts.setEnabled(bool(trades))
        self.counts.setChecked(bool(trades) and trades <= {row.name for row in plan.resources if row.from_people})

    def _add(self) -> None:
        if self.tabs.currentWidget() is self._matrix and self._document.plan.people:
            self.qualifications.ask_for_name()
        elif (sheet := self._sheet) and sheet is not self.people:
            keys = self._document.selection if sheet is self.names else ()
            sheet.add_row(_new_name(self._document.plan, keys[0]) if keys else {}, self.add_row.text(), "Person")
        else:
            self._add_person()

    def _add_person(self) -> None:
        self.tabs.setCurrentWidget(self._roll)
        self._roll.show_content()
        self.people.add_row({}, "Add a person", "Person")

    def _delete(self) -> None:
        if sheet := self._sheet:
            sheet.delete_rows.trigger()

    def _paste_people(self) -> None:
        self.tabs.setCurrentWidget(self._roll)
        self._roll.show_content()
        self.people.go_to(0, 0)
        self.people.setFocus()
        self.people.paste()

    def _share_operation(self, index: QModelIndex) -> None:
        assignment = self.names.sheet.record(index.row())
        if assignment and assignment.operation in self._document.overview.spans:
            self._document.select([assignment.operation])

    def _list_gaps(self) -> None:
        self._gaps = [problem for problem in self._document.findings.problems if problem.code == NOT_STAFFED]
        rows = [(capitalised(gap.message),) for gap in self._gaps]
        self.short.set_table(ResultTable("Not staffed", ("What is short, and why",), rows))
        count = f" ({number(len(rows))})" if rows else ""
        self.tabs.setTabText(self.tabs.indexOf(self.short), f"Not staffed{count}")

    def _apply_hours(self) -> None:
        self.hours.apply()
        self._schedule()

    def show_qualifications(self) -> None:
        self.tabs.setCurrentWidget(self._matrix)

    def show_week(self) -> None:
        self.tabs.setCurrentWidget(self.week)

    def show_flow(self) -> None:
        self.tabs.setCurrentWidget(self.flow)

    def show_place(self, place: Place) -> None:
        sheet = {"People": self.people, "Absences": self.absences, "Names": self.names}[place.sheet]
        self.tabs.setCurrentWidget(self._roll if sheet is self.people else sheet)
        sheet.show_place(place)


def _new_absence(plan: Plan, typed: dict[str, str]) -> dict[str, str]:
    day = typed.get("From", as_text(plan.settings.start))[:10]
    return {"Person": plan.people[0].name if plan.people else "", "From": day, "To": day} | typed


def _new_name(plan: Plan, key: str) -> dict[str, str]:
    span = plan.schedule.spans.get(key)
    return {"Operation": key} | ({"From": as_text(span.start), "To": as_text(span.finish)} if span else {})
