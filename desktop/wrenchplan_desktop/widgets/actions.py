"""Making the actions that menus, tool bars and keys share."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from wrenchplan_desktop.icons import wear_icon

_WITH_TEXT = Qt.ToolButtonStyle.ToolButtonTextBesideIcon
_MAY_CHANGE_FIT = (QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.LayoutRequest)


def action(
    owner: QWidget, text: str, does: Callable[[], object], icon: str = "", *keys: str, local: bool = False
) -> QAction:
    """With `local`, its keys work only while the focus is inside the owner."""
    made = QAction(text, owner)
    made.triggered.connect(lambda: does())
    if icon:
        wear_icon(made, icon)
    if keys:
        made.setShortcuts([QKeySequence(key) for key in keys])
        made.setToolTip(f"{made.toolTip()} ({made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
    if local:
        made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    owner.addAction(made)
    return made


def zoom_actions(owner: QWidget, zoom: Callable[[int], object], local: bool = False) -> list[QAction]:
    """`zoom` gets -1 for a step out, and 1 for a step in."""
    return [
        action(owner, "Zoom out", lambda: zoom(-1), "magnify-minus-outline", "Ctrl+-", local=local),
        action(owner, "Zoom in", lambda: zoom(1), "magnify-plus-outline", "Ctrl++", "Ctrl+=", local=local),
    ]


class ToolBar(QToolBar):
    """Where it is too narrow, its buttons drop their texts, from the right."""

    def __init__(self) -> None:
        super().__init__(movable=False, iconSize=QSize(18, 18))
        self._shortened: list[tuple[QToolButton, int]] = []  # each with the width that its text takes

    def event(self, event: QEvent) -> bool:
        if event.type() in _MAY_CHANGE_FIT and self.isVisible() and self.orientation() == Qt.Orientation.Horizontal:
            self._fit()
        return super().event(event)

    def _fit(self) -> None:
        spare = self.width() - self.sizeHint().width()
        while self._shortened and spare >= self._shortened[-1][1]:
            button, width = self._shortened.pop()
            button.setToolButtonStyle(_WITH_TEXT)
            spare -= width
        for one in reversed(self.actions()) if spare < 0 else ():
            shown = self.widgetForAction(one)
            if spare < 0 and one.isVisible() and isinstance(shown, QToolButton) and _may_drop_text(shown):
                width = shown.sizeHint().width()
                shown.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
                self._shortened.append((shown, width - shown.sizeHint().width()))
                spare += self._shortened[-1][1]

    def add(self, one: QAction, with_text: bool = True) -> QToolButton:
        """Unlike a plain tool bar's, these buttons can be reached with Tab."""
        self.addAction(one)
        button = self.widgetForAction(one)
        assert isinstance(button, QToolButton)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if with_text:
            button.setToolButtonStyle(_WITH_TEXT)
        return button

    def add_stretch(self) -> None:
        stretch = QWidget()
        stretch.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(stretch)


def _may_drop_text(button: QToolButton) -> bool:
    return button.toolButtonStyle() == _WITH_TEXT and not button.icon().isNull() and button.objectName() != "main"
