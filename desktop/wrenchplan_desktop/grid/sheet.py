"""The grid of one of the plan's tables: whole rows, sorting, filters and the choice of columns."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QMenu, QWidget

from wrenchplan.editing.cells import with_custom_column
from wrenchplan.model.problems import Place
from wrenchplan.model.words import counted
from wrenchplan.schema import tables
from wrenchplan.schema.columns import Table
from wrenchplan.schema.deleting import without_rows
from wrenchplan.schema.tables import RESULTS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.sheet_model import SheetModel
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.plain_text import menu_text
from wrenchplan_desktop.widgets.while_shown import WhileShown

CUSTOM_WIDTH = 16
MOST_LISTED = 300


class Sheet(Grid):
    def __init__(self, document: Document, table: Table, only: Collection[str] = ()) -> None:
        """With `only`, it has just those columns."""
        self.sheet = model = SheetModel(document, document, table)
        super().__init__(model, table.sheet)
        self._document, self._table, self._only = document, table, only
        self.refresher = WhileShown(self, model.refresh, document.changed, document.filter_changed)
        self.delete_rows = action(self, "Delete &rows", self._delete_rows, "delete-outline", "Ctrl+-", local=True)
        self.verticalHeader().show()
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance("000000") + 6)
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(
            lambda at: self.show_menu(header.mapToGlobal(at), header.logicalIndexAt(at))
        )
        model.modelReset.connect(self._lay_columns)
        self._lay_columns()

    def _lay_columns(self) -> None:
        columns = zip(self.sheet.columns, self.sheet.headings, strict=True)
        widths = [max(getattr(column, "width", CUSTOM_WIDTH) + 1, len(heading) + 3) for column, heading in columns]
        self.set_characters(widths)
        hidden = remembered(f"hidden in {self._table.sheet}").split("\n")
        for column, heading in enumerate(self.sheet.headings):
            self.setColumnHidden(column, heading not in self._only if self._only else heading in hidden)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self.sheet.sorted_by = None if column < 0 else (column, order == Qt.SortOrder.DescendingOrder)
        self.sheet.refresh()
        self.go_to(0, max(0, column))

    def selected_indices(self) -> list[int]:
        """The selected records, by their place in the plan's table."""
        return [self.sheet.rows[row] for row in self.selected_rows() if row < len(self.sheet.rows)]

    def add_row(self, typed: dict[str, str], name: str, then_edit: str) -> None:
        self.refresher.catch_up()
        count = len(self.sheet.rows)
        self.sheet.apply(name, {}, [typed])
        if len(self.sheet.rows) > count:
            self.go_to(count, self.sheet.headings.index(then_edit))
            self.setFocus()

    def _delete_rows(self) -> None:
        indices = self.selected_indices()
        name = f"Delete {counted(len(indices), 'row')} of {self._table.sheet}"
        if self._document.attempt(name, lambda plan: without_rows(plan, self._table, indices)):
            self.go_to(min(self.selected_rows() or [self.sheet.count - 1]), max(0, self.currentIndex().column()))

    def show_place(self, place: Place) -> None:
        self.refresher.catch_up()
        if place.index in self.sheet.rows:
            headings = list(self.sheet.headings)
            column = headings.index(place.column) if place.column in headings else 0
            self.go_to(self.sheet.rows.index(place.index), column)
        self.setFocus()

    def fill_menu(self, menu: QMenu, column: int) -> None:
        super().fill_menu(menu, column)
        menu.addAction(self.delete_rows)
        menu.addSeparator()
        heading, header = menu_text(self.sheet.headings[column]), self.horizontalHeader()
        for words, order in (("up", Qt.SortOrder.AscendingOrder), ("down", Qt.SortOrder.DescendingOrder)):
            menu.addAction(f"Sort by {heading}, {words}", partial(header.setSortIndicator, column, order))
        if self._table in (tables.ORDERS, tables.OPERATIONS) and self.sheet.columns[column] not in RESULTS.columns:
            menu.addAction(f"&Filter by {heading}…", lambda: self.filter_by(column))
        if not self._only:
            self.fill_columns_menu(menu.addMenu("C&olumns"))

    def filter_by(self, column: int) -> None:
        document, key = self._document, (self._table.sheet, self.sheet.headings[column])
        values = {self.sheet.text_of(record, column) for record in getattr(document.plan, self._table.field)}

        def take(ticked: frozenset[str]) -> None:
            columns = {other: kept for other, kept in document.filter.columns.items() if other != key}
            if ticked != values:
                columns[key] = ticked
            document.set_filter(document.filter._replace(columns=columns))

        form = ask_for_values(self, key[1], values, document.filter.columns.get(key, frozenset(values)), take)
        form.open_at(self.viewport().mapToGlobal(QPoint(max(0, self.columnViewportPosition(column)), 0)))

    def fill_columns_menu(self, menu: QMenu) -> None:
        for column, heading in enumerate(self.sheet.headings):
            choice = QAction(menu_text(heading), menu, checkable=True, checked=not self.isColumnHidden(column))
            choice.setEnabled(column > 0)
            choice.toggled.connect(lambda shown, column=column: self._show_column(column, shown))
            menu.addAction(choice)
        menu.addSeparator()
        menu.addAction("&New column…", self._ask_for_column)

    def _show_column(self, column: int, shown: bool) -> None:
        self.setColumnHidden(column, not shown)
        hidden = (heading for n, heading in enumerate(self.sheet.headings) if self.isColumnHidden(n))
        remember(f"hidden in {self._table.sheet}", "\n".join(hidden))

    def _ask_for_column(self) -> None:
        heading = QLineEdit()

        def add() -> None:
            if self._document.attempt(
                "Add a column", lambda plan: with_custom_column(plan, self._table, heading.text())
            ):
                self.go_to(0, len(self.sheet.headings) - 1)
                self.setFocus()

        form = InPlace(self, "A column of your own", {"Heading": heading}, add)
        form.open_at(self.viewport().mapToGlobal(QPoint(40, 0)))


def ask_for_values(
    parent: QWidget,
    heading: str,
    values: Collection[str],
    ticked: Collection[str],
    take: Callable[[frozenset[str]], None],
) -> InPlace:
    """As under Excel's filter arrow. While there is text in the search field, only the values that hold it count."""
    chosen, listed = set(ticked), list[str]()
    search, everything, boxes = QLineEdit(placeholderText="Find a value"), QCheckBox("All"), QListWidget()

    def found() -> list[str]:
        return sorted(value for value in values if search.text().casefold() in value.casefold())

    def fill() -> None:
        listed[:] = found()[:MOST_LISTED]
        boxes.blockSignals(True)
        boxes.clear()
        for value in listed:
            state = Qt.CheckState.Checked if value in chosen else Qt.CheckState.Unchecked
            QListWidgetItem(value or "(blank)", boxes).setCheckState(state)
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
    title = f"Show only these of {heading}"
    return InPlace(parent, title, {"": panel}, lambda: take(frozenset(chosen.intersection(found()))))
