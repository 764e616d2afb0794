"""The People page: who there is, what they can do, and what they are named for."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtWidgets import QCheckBox, QMenu, QSplitter, QTabWidget, QWidget

from wrenchplan.analysis.people_hours import Expectation, expectations, hours_by_person
from wrenchplan.checks.plan_check import data_problems, is_bad_input
from wrenchplan.checks.short_teams import NOT_STAFFED
from wrenchplan.editing.names import with_expected_hours
from wrenchplan.editing.people import with_capacity_from_people, with_people_for_head_counts
from wrenchplan.editing.rows import next_name
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, PlanError, Problem
from wrenchplan.model.records import ResourceKind
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, number
from wrenchplan.scheduling.assignment import with_people_named
from wrenchplan.schema import tables
from wrenchplan.schema.cells import as_text
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job, Latest
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.grid.view import CellNote
from wrenchplan_desktop.pages.people.absences import add_absence_entries, ask_for_absence
from wrenchplan_desktop.pages.people.flow_panel import FlowPanel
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


def name_people(document: Document, afresh: bool = False) -> None:
    """In the background, for the schedule as it stands."""
    asked_for = document.plan
    given = replace(asked_for, assignments=()) if afresh else asked_for

    def work(job: Job) -> tuple[Plan, list[Problem]]:
        errors = [problem for problem in data_problems(Backlog(given)) if is_bad_input(problem)]
        if errors := [problem for problem in errors if problem.place.sheet != "Names"]:  # those are replaced
            raise PlanError(errors)
        return with_people_named(given, goes_on=job.goes_on)

    def take(named: tuple[Plan, list[Problem]]) -> None:
        if job.cancel.is_set() or document.plan is not asked_for:
            document.said.emit("Naming was stopped, and the names are as they were.")
        else:
            document.change("Name people", named[0])
            short = f"{counted(len(named[1]), 'team')} could not be filled." if named[1] else "Every team is full."
            document.said.emit(f"The people are named. {short}")

    def refuse(error: PlanError) -> None:
        document.refuse(f"Correct this first: {error.problems[0]}")

    job = document.jobs.start("Naming the people", work, take, refuse, stoppable=True)


class PeopleSheet(Sheet):
    def __init__(self, document: Document) -> None:
        super().__init__(document, tables.PEOPLE)

    @property
    def selected_names(self) -> list[str]:
        return [self._document.plan.people[index].name for index in self.selected_indices()]

    def fill_menu(self, menu: QMenu, column: int) -> None:
        if names := self.selected_names:
            add_absence_entries(menu, self, self._document, names, self._below_current())
        super().fill_menu(menu, column)

    def _below_current(self) -> QPoint:
        return self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft())

    def ask_for_absence(self) -> None:
        if names := self.selected_names:
            ask_for_absence(self, self._document, names, self._below_current())
        else:
            self._document.refuse("Select a person first.")


class PeoplePage(QWidget):
    def __init__(self, document: Document, schedule: Callable[[], object]) -> None:
        super().__init__()
        self._document, self._schedule, self._work = document, schedule, Latest(document.jobs)
        self._expected: tuple[Plan, list[Expectation]] = (document.plan, [])
        self._gaps: list[Problem] = []
        self.people, self.absences = PeopleSheet(document), Sheet(document, tables.ABSENCES)
        self.names = Sheet(document, tables.NAMES)
        self.people.sheet.new_cells, self.absences.sheet.new_cells = _new_person, _new_absence
        self.qualifications, self.flow = QualificationsGrid(document), FlowPanel(document, schedule)
        self.skills, self.week = SkillsPanel(document), WeekPanel(document, schedule)
        self.hours = ResultsTable("Hours", "Once there are people, this shows how the work is shared among them.")
        self.short = ResultsTable("Not staffed", "No team is short.")
        self.paces = ResultsTable("Expected hours")
        self._all_hours = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._all_hours.addWidget(self.hours)
        self._all_hours.addWidget(self.paces)
        self.paces.hide()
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
            (self._all_hours, "Hours"),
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
        self.paces.clicked.connect(lambda index: document.select([self._expected[1][index.row()].key]))
        self.names.selectionModel().currentRowChanged.connect(self._share_operation)
        WhileShown(self, self._refresh, document.changed)
        WhileShown(self, self._count_hours, document.overview_changed)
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
        self.setFocusProxy(self.hours if tab is self._all_hours else tab or self.tabs)
        adding = {self._matrix: "a qualification", self.absences: "an absence", self.names: "a name"}
        self.add_row.setText(f"Add {next((what for widget, what in adding.items() if widget is tab), 'a person')}")
        if tab is self._matrix and not plan.people:
            self.add_row.setText("Add a person")
        self.delete_rows.setEnabled(self._sheet is not None and bool(plan.people))
        self.absent.setEnabled(tab is self._roll and bool(plan.people))
        for one in (self.name, self.rename):
            one.setEnabled(bool(plan.people and plan.schedule.spans))
        self.apply.setEnabled(self._expected[0] is plan and bool(self._expected[1]))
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
        if (
            assignment := self.names.sheet.record(index.row())
        ) and assignment.operation in self._document.overview.spans:
            self._document.select([assignment.operation])

    def _count_hours(self) -> None:
        overview = self._document.overview
        self._work.ask(lambda: _hours_and_paces(overview), lambda found: self._show_hours(overview.plan, *found))

    def _show_hours(self, plan: Plan, hours: ResultTable, paces: ResultTable, expected: list[Expectation]) -> None:
        self._expected = plan, expected
        self.hours.set_table(hours)
        self.paces.set_table(paces)
        self.paces.setVisible(bool(expected))
        self._refresh()

    def _list_gaps(self) -> None:
        self._gaps = [problem for problem in self._document.findings.problems if problem.code == NOT_STAFFED]
        rows = [(gap.message[0].upper() + gap.message[1:],) for gap in self._gaps]
        self.short.set_table(ResultTable("Not staffed", ("What is short, and why",), rows))
        count = f" ({number(len(rows))})" if rows else ""
        self.tabs.setTabText(self.tabs.indexOf(self.short), f"Not staffed{count}")

    def _apply_hours(self) -> None:
        self._document.change("Apply expected hours", with_expected_hours(*self._expected))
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


def _hours_and_paces(overview: Overview) -> tuple[ResultTable, ResultTable, list[Expectation]]:
    tasks, expected = overview.backlog.tasks, expectations(overview.backlog, overview.roster)
    rows = [
        (key, round(percent), standard, tasks[key].operation.duration_hours, hours, ", ".join(overview.teams[key]))
        for key, percent, standard, hours in expected
    ]
    headings = ("Operation", "Efficiency (%)", "Standard (h)", "Planned (h)", "Expected (h)", "Team")
    hours_of_people = hours_by_person(overview.timeline, overview.roster, overview.last_minute)
    return hours_of_people, ResultTable("Expected hours", headings, rows), expected


def _new_person(plan: Plan, typed: dict[str, str]) -> dict[str, str]:
    trades = [person.trade for person in plan.people[-1:]]
    trades += [one.name for one in plan.resources if one.kind is ResourceKind.TRADE]
    name = next_name((person.name for person in plan.people if person.name.startswith("Person ")), "Person 1")
    return {"Person": name, "Trade": "".join(trades[:1])} | typed


def _new_absence(plan: Plan, typed: dict[str, str]) -> dict[str, str]:
    day = typed.get("From", as_text(plan.settings.start))[:10]
    return {"Person": plan.people[0].name if plan.people else "", "From": day, "To": day} | typed


def _new_name(plan: Plan, key: str) -> dict[str, str]:
    span = plan.schedule.spans.get(key)
    return {"Operation": key} | ({"From": as_text(span.start), "To": as_text(span.finish)} if span else {})
