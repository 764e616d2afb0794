"""The Studies page: the questions on the left, and the chosen one's panel beside them."""

from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QStackedWidget, QWidget

from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.schema.study_tables import is_sheet_of
from wrenchplan.studies.catalogue import STUDIES, Study
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.overrides import guard_overrides
from wrenchplan_desktop.widgets.while_shown import WhileShown

LIST_WIDTH = 24  # digits


class StudiesPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._studies, self._stack = document, list(STUDIES.values()), QStackedWidget()
        self._panels: dict[str, Any] = {}
        self.questions = QListWidget()
        self.questions.setWordWrap(True)
        self.questions.setObjectName("questions")
        self.questions.setAccessibleName("Questions")
        self.questions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.questions.setFixedWidth(LIST_WIDTH * self.fontMetrics().horizontalAdvance("0"))
        self.questions.addItems([study.question for study in self._studies])
        for row in range(len(self._studies)):  # Qt's own measure forgets the padding
            self.questions.item(row).setSizeHint(QSize(0, 2 * self.fontMetrics().lineSpacing() + 18))
        self.questions.setCurrentRow(0)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.questions)
        layout.addWidget(self._stack, 1)
        self.setFocusProxy(self.questions)
        WhileShown(self, self._show_panel, self.questions.currentRowChanged)

    @property
    def study(self) -> Study:
        return self._studies[self.questions.currentRow()]

    @property
    def panel(self) -> Any:
        """Made when it is first wanted, so that the window starts without loading the studies."""
        study = self.study
        if study.name not in self._panels:
            from wrenchplan_desktop.pages.studies.panels import PANELS

            guard_overrides()
            self._panels[study.name] = PANELS[study.name](self._document, study)
            self._stack.addWidget(self._panels[study.name])
        return self._panels[study.name]

    def _show_panel(self, *_: object) -> None:
        self._stack.setCurrentWidget(self.panel)

    def turn_to(self, name: str) -> None:
        if name in STUDIES:
            self.questions.setCurrentRow(list(STUDIES).index(name))

    def show_place(self, place: Place) -> None:
        self.turn_to(next(study.name for study in (self.study, *self._studies) if place.sheet in study.sheets))
        self.panel.refresh()
        self.panel.go_to_problem(Problem("", Severity.WARNING, place, ""))

    def turn_to_filled(self) -> bool:
        """To a study for which the plan has a table, if it has; by choice the one that is shown."""
        names = [sheet.name for sheet in self._document.plan.other_sheets]
        for row, study in sorted(enumerate(self._studies), key=lambda one: one[0] != self.questions.currentRow()):
            if any(is_sheet_of(name, kind) for name in names for kind in study.sheets):
                self.questions.setCurrentRow(row)
                return True
        return False
