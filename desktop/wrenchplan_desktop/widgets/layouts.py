"""The two arrangements that pages are made of."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget


def column_of(*widgets: QWidget, inside: QWidget | None = None, stretching: QWidget | None = None) -> QWidget:
    """One above the other with no gaps. The spare height goes to the last, or to the one `stretching`."""
    holder = inside or QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, widget is (stretching or widgets[-1]))
    return holder


def splitter(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Each part comes with its share of the room."""
    made = QSplitter(orientation, childrenCollapsible=False, handleWidth=1)
    for widget, _ in parts:
        made.addWidget(widget)
    made.setSizes([share * 10 for _, share in parts])
    return made
