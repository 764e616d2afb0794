"""The side bar, and the pages that it switches between."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from wrenchplan_desktop.document.jobs import window_first
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.window.page_list import PageFacts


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
