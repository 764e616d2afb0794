"""The list of errors, violations and warnings. A click goes to the place."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, QObject, Signal
from PySide6.QtWidgets import QWidget

from wrenchplan.model.problems import Problem, Severity, tally
from wrenchplan_desktop.icons import icon
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.plain_text import OneLine, tip
from wrenchplan_desktop.widgets.table import DECORATION, DISPLAY, TOOLTIP, Table, TableModel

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

    def __init__(self) -> None:
        super().__init__()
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
        bar.add(action(self, "Close the problems", self.hide, "close"), with_text=False)
        column_of(bar, self.table, inside=self)
        self.setFocusProxy(self.table)

    def set_problems(self, problems: Sequence[Problem], heading: str = "", counts: str = "") -> None:
        self.model.set_problems(problems)
        self.heading.setText(f"{heading}  {counts or tally(problems)}".strip())

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.model.problems[index.row()])
