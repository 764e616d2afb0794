"""The pages: what the window knows of each, and the side bar that switches between them."""

from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.document.jobs import window_first
from wrenchplan_desktop.help.manual import FIRST_WEEK
from wrenchplan_desktop.widgets.actions import ToolBar, action


class PageFacts(NamedTuple):
    name: str
    icon: str
    topic: str  # in the manual
    sheets: tuple[str, ...] = ()  # those that are edited on it
    report: str = ""  # what Ctrl+P offers


_STUDY_SHEETS = tuple(sheet for study in STUDIES.values() for sheet in study.sheets)
PAGES = (
    PageFacts("Start", "home-outline", FIRST_WEEK),
    PageFacts("Backlog", "format-list-checks", "window.md#backlog", ("Orders", "Operations", "Links", "Rules")),
    PageFacts("Schedule", "chart-gantt", "window.md#schedule", report="gantt"),
    PageFacts("Network", "graph-outline", "window.md#network", report="network"),
    PageFacts("Plant", "factory", "window.md#plant", ("Tags", "Limits", "Windows"), "tags"),
    PageFacts(
        "Resources",
        "account-hard-hat-outline",
        "window.md#resources",
        ("Plan", "Resources", "Availability", "Calendars"),
    ),
    PageFacts("People", "account-group-outline", "people.md", ("People", "Absences", "Names")),
    PageFacts("Studies", "lightbulb-on-outline", "studies.md", _STUDY_SHEETS),
    PageFacts("Week", "calendar-check-outline", "week.md", ("Baseline", "Weeks", "Archive"), "review"),
    PageFacts("Year", "calendar-refresh-outline", "routines.md", ("Routines", "Job plans", "Call weeks"), "year"),
    PageFacts("Reports", "printer-outline", "printing.md"),
)


class SideBar(ToolBar):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__()
        self.setObjectName("sideBar")
        self.setIconSize(QSize(24, 24))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        self.toggleViewAction().setVisible(False)
        self.stack = QStackedWidget()
        self.choices: dict[QWidget, QAction] = {}
        self.facts: dict[QWidget, PageFacts] = {}
        self._window, self._group = window, QActionGroup(self)
        window.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self)

    def add_page(self, page: QWidget, facts: PageFacts) -> None:
        self.facts[page] = facts
        keys = [f"Ctrl+{len(self.choices) + 1}"] if len(self.choices) < 9 else []
        choice = action(self._window, facts.name, lambda: self.go_to(page), facts.icon, *keys)
        choice.setCheckable(True)
        self.choices[page] = self._group.addAction(choice)
        self.add(choice, with_text=False)
        self.stack.addWidget(page)

    @property
    def page(self) -> QWidget:
        return next(page for page, choice in self.choices.items() if choice.isChecked())

    def go_to(self, page: QWidget) -> None:
        window_first()
        self.choices[page].setChecked(True)
        self.stack.setCurrentWidget(page)
        page.setFocus()
