"""The list of a column's values to tick, as under Excel's filter arrow."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.layouts import column_of

MOST_LISTED = 300


def ask_for_values(
    parent: QWidget,
    heading: str,
    values: Collection[str],
    ticked: Collection[str],
    take: Callable[[frozenset[str]], None],
) -> InPlace:
    """While there is text in the search field, only the values that hold it count."""
    chosen, listed = set(ticked), list[str]()
    search, everything, boxes = QLineEdit(placeholderText="Find a value"), QCheckBox("All"), QListWidget()

    def found() -> list[str]:
        return sorted(value for value in values if search.text().casefold() in value.casefold())

    def fill() -> None:
        listed[:] = found()[:MOST_LISTED]
        boxes.blockSignals(True)
        boxes.clear()
        for value in listed:
            QListWidgetItem(value or "(blank)", boxes).setCheckState(
                Qt.CheckState.Checked if value in chosen else Qt.CheckState.Unchecked
            )
        boxes.blockSignals(False)
        everything.setChecked(chosen.issuperset(found()))

    def tick_all(state: bool) -> None:
        (chosen.update if state else chosen.difference_update)(found())
        fill()

    def tick(item: QListWidgetItem) -> None:
        (chosen.add if item.checkState() == Qt.CheckState.Checked else chosen.discard)(listed[boxes.row(item)])
        everything.setChecked(chosen.issuperset(found()))

    search.textChanged.connect(fill)
    everything.clicked.connect(tick_all)
    boxes.itemChanged.connect(tick)
    fill()
    panel = column_of(search, everything, boxes)
    panel.setFocusProxy(search)
    return InPlace(
        parent, f"Show only these of {heading}", {"": panel}, lambda: take(frozenset(chosen.intersection(found())))
    )
