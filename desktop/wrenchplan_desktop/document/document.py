"""The open plan. Every change to it is one undo command."""

import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from wrenchplan.analysis.disturbance import has_schedule_to_mend
from wrenchplan.analysis.headline import headline
from wrenchplan.checks.plan_check import all_problems
from wrenchplan.editing import EditError
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.schema.tables import RECORD_TABLES, SETTINGS
from wrenchplan_desktop.document.filtering import Filter
from wrenchplan_desktop.document.jobs import Jobs, Latest, window_first
from wrenchplan_desktop.document.overview import Overview

MOST_UNDO_STEPS = 500
HEAD_START_SECONDS = 1e-5  # for each operation: the chart is to be ready before the checks compete with it


class Findings:
    """A plan's problems, indexed for the views."""

    def __init__(self, backlog: Backlog) -> None:
        self.plan, self.problems = backlog.plan, all_problems(backlog)
        self.missed: list[Problem] = []  # urgent work that is out and work that is late, which break no rule
        self.headline = ""  # that counts them
        self.flagged: dict[str, list[Problem]] = defaultdict(list)  # errors and violations, by operation
        # By the record's identity, which outlasts edits to other rows until the next check is done.
        self.at_cell: dict[tuple[int, str], Problem] = {}
        records = {table.sheet: getattr(self.plan, table.field) for table in RECORD_TABLES}
        for problem in self.problems:
            place = problem.place
            for key in problem.operations if problem.severity is not Severity.WARNING else ():
                self.flagged[key].append(problem)
            if place.sheet == SETTINGS.sheet:
                self.at_cell.setdefault((id(self.plan.settings), place.column), problem)
            elif place.sheet in records and place.index is not None:
                self.at_cell.setdefault((id(records[place.sheet][place.index]), place.column), problem)


def _after_the_views(overview: Overview) -> Findings:
    time.sleep(HEAD_START_SECONDS * len(overview.plan.operations))
    findings = Findings(overview.backlog)
    findings.missed = [_missed(overview, order) for order in overview.troubled]
    findings.headline = headline(overview.workability)
    return findings


def _missed(overview: Overview, name: str) -> Problem:
    order, tasks = overview.backlog.orders[name], [task for task in overview.backlog.tasks_of[name] if task.to_do]
    due = f"is due {overview.due_words(name)}" if name in overview.due else ""
    if left_out := [task.key for task in tasks if task.key not in overview.spans]:
        reason = overview.plan.schedule.reasons.get(left_out[0])
        what = "is urgent" if overview.backlog.ranks[name].is_urgent else due
        words = f"{what}, and is left out" + (f": {reason}" if reason else "")
    else:
        words = (
            f"{due}, and finishes {overview.clock.closing_words(max(overview.spans[task.key][1] for task in tasks))}"
        )
    message = f"{name} ({order.description}) {words}" if order.description else f"{name} {words}"
    return Problem("missed", Severity.WARNING, Place("Schedule"), message, tuple(task.key for task in tasks))


class _Change(QUndoCommand):
    """Plans never change and share all records that are the same, so a step holds little of its own."""

    def __init__(self, document: "Document", name: str, plan: Plan) -> None:
        super().__init__(name)
        self._document, self._other = document, plan

    def redo(self) -> None:
        self._other = self._document.swap(self._other)

    def undo(self) -> None:
        self.redo()


class Document(QObject):
    opened = Signal()
    changed = Signal()
    saved = Signal()
    overview_changed = Signal()
    problems_changed = Signal()
    selection_changed = Signal()
    filter_changed = Signal()
    said = Signal(str)
    pointed_at = Signal(object)  # a problem, whose place is to be shown
    absences_marked = Signal(object)
    example_wanted = Signal(str)
    print_wanted = Signal(object)  # a study's result
    refused = Signal(str, tuple)  # why, and the operations to point at

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self.jobs, self.undo_stack = jobs, QUndoStack(self)
        self.undo_stack.setUndoLimit(MOST_UNDO_STEPS)
        self.is_open = False
        self.plan = self._on_disk = Plan()
        self.path: Path | None = None  # the file that it came from or was last saved to
        self.overview = Overview(self.plan)
        self.findings = Findings(self.overview.backlog)
        self.selection: tuple[str, ...] = ()  # full names of operations
        self.current_order, self.filter = "", Filter()
        self.opening = 0  # counts the plans that were opened
        self._overviews, self._checks = Latest(jobs), Latest(jobs)

    @property
    def name(self) -> str:
        return self.plan.settings.name or (self.path.stem if self.path else "New plan")

    @property
    def f9_hint(self) -> str:
        return "Press F9 to mend the schedule." if has_schedule_to_mend(self.plan) else "Press F9 to schedule."

    @property
    def is_modified(self) -> bool:
        return self.plan is not self._on_disk

    def open(self, overview: Overview, path: Path | None, is_saved: bool = True) -> None:
        self.opening += 1
        self.undo_stack.clear()
        self.plan, self._on_disk = overview.plan, overview.plan if is_saved else Plan()
        self.is_open, self.path, self.selection, self.current_order = True, path, (), ""
        self.overview, self.findings, self.filter = overview, Findings(Backlog(Plan())), Filter()
        self.opened.emit()
        self.changed.emit()
        self.filter_changed.emit()
        self._take_overview(self.opening, overview)
        self.problems_changed.emit()

    def attempt(self, name: str, edit: Callable[[Plan], Plan]) -> bool:
        """Makes the change, or says why not."""
        window_first()
        try:
            plan = edit(self.plan)
        except EditError as error:
            self.refuse(str(error), error.operations)
            return False
        self.change(name, plan)
        return True

    def refuse(self, message: str, operations: tuple[str, ...] = ()) -> None:
        self.refused.emit(message, operations)

    def change(self, name: str, plan: Plan) -> None:
        if plan != self.plan or plan.import_notes != self.plan.import_notes:
            self.undo_stack.push(_Change(self, name, plan))

    def amend(self, plan: Plan) -> None:
        """Makes this the outcome of the last change, which stays one undo step."""
        if plan != self.plan:
            self.swap(plan)

    def swap(self, plan: Plan) -> Plan:
        """For undo commands alone."""
        window_first()
        before, self.plan = self.plan, plan
        self.changed.emit()
        self.show(plan)
        return before

    def show(self, plan: Plan) -> None:
        """Has the views draw this plan. One that is not the document's is a preview, as of a running search."""
        opening = self.opening
        self._overviews.ask(lambda: Overview(plan), lambda overview: self._take_overview(opening, overview))

    def mark_saved(self, plan: Plan, path: Path) -> None:
        self._on_disk, self.path = plan, path
        self.saved.emit()

    def select(self, keys: Sequence[str], order: str | None = None) -> None:
        """The current order is that of the first operation, unless one is given."""
        if order is None:
            task = self.overview.backlog.tasks.get(keys[0]) if keys else None
            order = task.order.id if task else ""
        if (tuple(keys), order) != (self.selection, self.current_order):
            window_first()
            self.selection, self.current_order = tuple(keys), order
            self.selection_changed.emit()

    def set_filter(self, wanted: Filter) -> None:
        if wanted != self.filter:
            window_first()
            self.filter = wanted
            self.filter_changed.emit()

    def _take_overview(self, opening: int, overview: Overview) -> None:
        if opening == self.opening:
            self.jobs.let_go(self.overview, self.overview.backlog, self.overview.timeline)
            self.overview = overview
            self.overview_changed.emit()
            if overview.plan is self.plan:
                self._checks.ask(lambda: _after_the_views(overview), self._take)

    def _take(self, findings: Findings) -> None:
        if findings.plan is self.plan:
            self.findings = findings
            self.problems_changed.emit()
