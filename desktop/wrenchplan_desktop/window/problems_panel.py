"""The list of errors, violations and warnings. A click goes to the place, or mends or dismisses an import's warning."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from wrenchplan.editing.import_notes import dismissed, mended
from wrenchplan.model.problems import Problem, Severity, tally
from wrenchplan.model.words import counted
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.icons import icon, wear_icon
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.plain_text import OneLine, menu_text, tip
from wrenchplan_desktop.widgets.table import DECORATION, DISPLAY, TOOLTIP, Table, TableModel, selected_ranges

WIDEST_CORNER = 380  # pixels for the count of problems, so that the status line keeps its room
ICONS = {
    Severity.ERROR: ("close-circle", "error"),
    Severity.VIOLATION: ("alert", "error"),
    Severity.WARNING: ("information-outline", "warning"),
}


class ProblemsModel(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, ("Kind", "Where", "What"))
        self.problems: Sequence[Problem] = ()

    def set_problems(self, problems: Sequence[Problem]) -> None:
        self.beginResetModel()
        self.problems, self.count = problems, len(problems)
        self.endResetModel()

    def cell(self, row: int, column: int, role: int) -> Any:
        problem = self.problems[row]
        if role in (DISPLAY, TOOLTIP):
            text = (problem.severity.capitalize(), str(problem.place), problem.message)[column]
            return text if role == DISPLAY else tip(text)
        return icon(*ICONS[problem.severity]) if role == DECORATION and column == 0 else None


class ProblemsPanel(QWidget):
    chosen = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.heading, self.table, self.model = OneLine(), Table(), ProblemsModel(self)
        self.table.setModel(self.model)
        self.table.setAccessibleName("Problems")
        self.table.set_characters((13, 40))
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.clicked.connect(self._choose)
        self.table.activated.connect(self._choose)
        bar = ToolBar()
        bar.addWidget(self.heading)
        bar.add_stretch()
        self.mend = action(self, "Mend", self._mend, "check-circle-outline")
        self.dismiss = action(self, "Dismiss", lambda: self._dismiss(self._selected_notes()), "", "Del", local=True)
        self.dismiss_all = action(self, "Dismiss all import warnings", lambda: self._dismiss(self._notes()))
        for one in (self.mend, self.dismiss, self.dismiss_all):
            bar.add(one)
        self.table.selectionModel().selectionChanged.connect(self._offer)
        bar.add(action(self, "Close the problems", self.hide, "close"), with_text=False)
        column_of(bar, self.table, inside=self)
        self.setFocusProxy(self.table)

    def set_problems(self, problems: Sequence[Problem], heading: str = "", counts: str = "") -> None:
        self.model.set_problems(problems)
        self.heading.setText(f"{heading}  {counts or tally(problems)}".strip())
        self._offer()

    def show_findings(self, corner: QAction) -> None:
        """Those of the plan. The status bar's `corner` counts them."""
        findings = self._document.findings
        listed = sorted([*findings.missed, *findings.problems], key=lambda one: one.severity is Severity.WARNING)
        whole = brief = tally(findings.problems)
        if findings.missed:
            lead = f"{whole}; " if findings.problems else ""
            whole, brief = lead + findings.headline, f"{lead}{counted(len(findings.missed), 'order')} late or left out"
        self.set_problems(listed, counts=whole)
        corner.setIconText(whole if self.fontMetrics().horizontalAdvance(whole) <= WIDEST_CORNER else brief)
        wear_icon(corner, *(ICONS[listed[0].severity] if listed else ("check-circle-outline",)))

    def _notes(self) -> list[Problem]:
        """Those that reading a file gave. The others are about the plan, and go when it is corrected."""
        notes = set(self._document.plan.import_notes)
        return [problem for problem in self.model.problems if problem in notes] if notes else []

    def _selected_notes(self) -> list[Problem]:
        notes, parts = set(self._document.plan.import_notes), selected_ranges(self.table)
        return [one for part in parts for one in self.model.problems[part.top() : part.bottom() + 1] if one in notes]

    def _near_miss(self) -> Problem | None:
        """The selected one, else the first."""
        return next((note for note in (*self._selected_notes(), *self._notes()) if note.meant), None)

    def _offer(self) -> None:
        if note := self._near_miss():
            self.mend.setText(menu_text(f'Rename "{note.place.column or note.place.sheet}" to "{note.meant}"'))
        self.mend.setVisible(bool(note))
        for one in (self.dismiss, self.dismiss_all):
            one.setVisible(bool(self._notes()))
        self.dismiss.setEnabled(bool(self._selected_notes()))

    def _mend(self) -> None:
        if note := self._near_miss():
            self._document.attempt(f"Rename to {note.meant}", partial(mended, note=note))

    def _dismiss(self, notes: list[Problem]) -> None:
        self._document.attempt(f"Dismiss {counted(len(notes), 'warning')}", partial(dismissed, notes=notes))

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.model.problems[index.row()])
