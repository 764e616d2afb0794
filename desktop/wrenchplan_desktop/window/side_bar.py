"""The pages: what the window knows of each, and the side bar that switches between them."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget, QToolButton, QWidget

from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.document.jobs import window_first
from wrenchplan_desktop.help.manual import FIRST_WEEK
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.plain_text import label


class PageFacts(NamedTuple):
    name: str
    icon: str
    topic: str  # in the manual
    sheets: tuple[str, ...] = ()  # those that are edited on it
    report: str = ""  # what Ctrl+P offers


_STUDY_SHEETS = tuple(sheet for study in STUDIES.values() for sheet in study.sheets)
PAGES = (
    PageFacts("Start", "home-outline", FIRST_WEEK),
    PageFacts(
        "Backlog", "format-list-checks", "reference/window.md#backlog", ("Orders", "Operations", "Links", "Rules")
    ),
    PageFacts("Schedule", "chart-gantt", "reference/window.md#schedule", report="gantt"),
    PageFacts("Network", "graph-outline", "reference/window.md#network", report="network"),
    PageFacts("Plant", "factory", "reference/window.md#plant", ("Tags", "Limits", "Windows"), "tags"),
    PageFacts(
        "Resources",
        "account-hard-hat-outline",
        "reference/window.md#resources",
        ("Plan", "Resources", "Availability", "Calendars"),
    ),
    PageFacts("People", "account-group-outline", "tasks/people.md", ("People", "Absences", "Names")),
    PageFacts("Studies", "lightbulb-on-outline", "tasks/studies.md", _STUDY_SHEETS),
    PageFacts(
        "Week",
        "calendar-check-outline",
        "tasks/week.md",
        ("Baseline", "Earned hours", "Weeks", "Missed work", "Archive"),
        "review",
    ),
    PageFacts("Year", "calendar-refresh-outline", "tasks/routines.md", ("Routines", "Job plans", "Call weeks"), "year"),
    PageFacts("Reports", "printer-outline", "tasks/printing.md", ("Print pack",)),
)


SMALLEST_PAGE = QSize(600, 160)
NARROW_WINDOW = 1150  # below it, the pages need the room that the names take


class SideBar(ToolBar):
    """The pages, and below them the editors and views that stand on those pages."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__()
        self.setObjectName("sideBar")
        self.toggleViewAction().setVisible(False)
        self.stack = QStackedWidget()
        self.stack.setMinimumSize(SMALLEST_PAGE)  # else the highest page decides for all
        self.choices: dict[QWidget, QAction] = {}
        self.facts: dict[QWidget, PageFacts] = {}
        self.views: dict[str, QAction] = {}
        self._window, self._group, self._buttons = window, QActionGroup(self), list[QToolButton]()
        self.views_menu = QMenu("&Editors and views", self)
        self._when_wide, self._when_narrow = (
            list[QAction](),
            action(self, "Editors and views", self._offer_views, "apps"),
        )
        window.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self)

    def add_page(self, page: QWidget, facts: PageFacts) -> None:
        self.facts[page] = facts
        keys = [f"Ctrl+{len(self.choices) + 1}"] if len(self.choices) < 9 else []
        choice = action(self._window, facts.name, lambda: self.go_to(page), facts.icon, *keys)
        choice.setCheckable(True)
        self.choices[page] = self._group.addAction(choice)
        self._add_row(choice)
        self.stack.addWidget(page)

    def add_view(self, name: str, icon: str, page: QWidget, show: Callable[[], object] = lambda: None) -> None:
        def open_it() -> None:
            self.go_to(page)
            show()

        if not self.views:
            self._add_row(self._when_narrow)
            self._when_wide.append(self.addWidget(label("Editors and views", "sideHeading")))
        self.views[name] = view = action(self._window, name, open_it, icon)
        self.views_menu.addAction(view)
        # The bar has a twin of it, as hiding the action itself would take it out of the menu too.
        self._when_wide.append(twin := action(self, name, view.trigger, icon))
        view.enabledChanged.connect(twin.setEnabled)
        self._add_row(twin)

    def _add_row(self, one: QAction) -> None:
        self.removeAction(one)
        self._buttons.append(self.add(one))

    def _offer_views(self) -> None:
        button = self.widgetForAction(self._when_narrow)
        self.views_menu.popup(button.mapToGlobal(button.rect().topRight()))

    def fit(self, window: QSize) -> None:
        is_wide = window.width() >= NARROW_WINDOW
        row = self._buttons[0].sizeHint().height() + 2
        has_views = is_wide and window.height() >= row * (len(self._buttons) + 3)
        for button in self._buttons:
            button.setToolButtonStyle(
                Qt.ToolButtonStyle.ToolButtonTextBesideIcon if is_wide else Qt.ToolButtonStyle.ToolButtonIconOnly
            )
        widest = max(button.sizeHint().width() for button in self._buttons)
        for button in self._buttons:  # else each stands in the middle
            button.setFixedWidth(widest)
        for one in self._when_wide:
            one.setVisible(has_views)
        self._when_narrow.setVisible(not has_views)

    @property
    def page(self) -> QWidget:
        return next(page for page, choice in self.choices.items() if choice.isChecked())

    def go_to(self, page: QWidget) -> None:
        window_first()
        self.choices[page].setChecked(True)
        self.stack.setCurrentWidget(page)
        page.setFocus()
