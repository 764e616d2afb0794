"""The Studies page: a gallery of questions, and the chosen one's panel in its place."""

from typing import Any

from PySide6.QtWidgets import QStackedWidget, QWidget

from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.schema.study_tables import is_sheet_of
from wrenchplan.studies.catalogue import STUDIES, Study
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.overrides import guard_overrides
from wrenchplan_desktop.pages.studies.gallery import Gallery
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.plain_text import label


class StudiesPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._stack, self.gallery = document, QStackedWidget(), Gallery()
        self._panels: dict[str, Any] = {}
        self.study: Study = next(iter(STUDIES.values()))
        self.shows_study = False
        self.back = action(self, "All studies", self.show_gallery, "arrow-left", "Alt+Home", local=True)
        self._top, self._question = ToolBar(), label(bold=True)
        self._top.setObjectName("slim")
        self._top.add(self.back)
        self._top.addWidget(self._question)
        self._stack.addWidget(self.gallery)
        column_of(self._top, self._stack, inside=self)
        self.gallery.chosen.connect(self.turn_to)
        self.gallery.chosen.connect(lambda: self.setFocus())
        self._refresh()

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

    def _refresh(self) -> None:
        shown = self.panel if self.shows_study else self.gallery
        self._top.setVisible(self.shows_study)
        self._question.setText(self.study.question)
        self._stack.setCurrentWidget(shown)
        self.setFocusProxy(shown)

    def show_gallery(self) -> None:
        self.shows_study = False
        self._refresh()
        self.gallery.buttons[self.study.name].setFocus()

    def turn_to(self, name: str) -> None:
        if name in STUDIES:
            self.study, self.shows_study = STUDIES[name], True
            self._refresh()

    def show_place(self, place: Place) -> None:
        self.turn_to(next(study.name for study in (self.study, *STUDIES.values()) if place.sheet in study.sheets))
        self.panel.refresh()
        self.panel.go_to_problem(Problem("", Severity.WARNING, place, ""))

    def turn_to_filled(self) -> bool:
        """To a study for which the plan has a table, if it has; by choice the one that is shown."""
        names = [sheet.name for sheet in self._document.plan.other_sheets]
        for study in (self.study, *STUDIES.values()):
            if any(is_sheet_of(name, kind) for name in names for kind in study.sheets):
                self.turn_to(study.name)
                return True
        return False
