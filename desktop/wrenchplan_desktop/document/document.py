"""The open plan. Every change to it is one undo command."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from wrenchplan.checks.plan_check import all_problems
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, Severity
from wrenchplan_desktop.document.jobs import Jobs, Latest
from wrenchplan_desktop.document.overview import Overview

MOST_UNDO_STEPS = 500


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

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self.jobs, self.undo_stack = jobs, QUndoStack(self)
        self.undo_stack.setUndoLimit(MOST_UNDO_STEPS)
        self.is_open = False
        self.plan = self._on_disk = Plan()
        self.path: Path | None = None  # the file that it came from or was last saved to
        self.overview = Overview(self.plan)
        self.problems: Sequence[Problem] = ()
        self.flagged: dict[str, list[Problem]] = {}  # errors and violations, by operation
        self.selection: tuple[str, ...] = ()  # full names of operations
        self._overviews, self._checks, self._openings = Latest(jobs), Latest(jobs), 0

    @property
    def name(self) -> str:
        return self.plan.settings.name or (self.path.stem if self.path else "New plan")

    @property
    def is_modified(self) -> bool:
        return self.plan is not self._on_disk

    @property
    def is_settled(self) -> bool:
        """Whether the overview and the problems have caught up with the plan."""
        return not (self._overviews.busy or self._checks.busy)

    def open(self, overview: Overview, path: Path | None) -> None:
        self._openings += 1
        self.undo_stack.clear()
        self.plan = self._on_disk = overview.plan
        self.is_open, self.path, self.selection = True, path, ()
        self.overview, self.problems, self.flagged = overview, (), {}
        self.opened.emit()
        self.changed.emit()
        self._take_overview(self._openings, overview)
        self.problems_changed.emit()

    def change(self, name: str, plan: Plan) -> None:
        if plan is not self.plan:
            self.undo_stack.push(_Change(self, name, plan))

    def swap(self, plan: Plan) -> Plan:
        """For undo commands alone."""
        before, self.plan = self.plan, plan
        self.changed.emit()
        self.show(plan)
        return before

    def show(self, plan: Plan) -> None:
        """Has the views draw this plan. One that is not the document's is a preview, as of a running search."""
        opening = self._openings
        self._overviews.ask(lambda: Overview(plan), lambda overview: self._take_overview(opening, overview))

    def mark_saved(self, plan: Plan, path: Path) -> None:
        self._on_disk, self.path = plan, path
        self.saved.emit()

    def select(self, keys: Sequence[str]) -> None:
        if tuple(keys) != self.selection:
            self.selection = tuple(keys)
            self.selection_changed.emit()

    def _take_overview(self, opening: int, overview: Overview) -> None:
        if opening == self._openings:
            self.overview = overview
            self.overview_changed.emit()
            if overview.plan is self.plan:
                self._checks.ask(lambda: all_problems(overview.backlog), lambda found: self._take(overview.plan, found))

    def _take(self, plan: Plan, problems: Sequence[Problem]) -> None:
        if plan is self.plan:
            self.problems, self.flagged = problems, {}
            for problem in problems:
                for key in problem.operations if problem.severity is not Severity.WARNING else ():
                    self.flagged.setdefault(key, []).append(problem)
            self.problems_changed.emit()
