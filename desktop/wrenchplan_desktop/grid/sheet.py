"""The grid of one of the plan's tables: whole rows, sorting, filters and the choice of columns."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QMenu, QToolButton, QWidget

from wrenchplan.editing.cells import with_custom_column
from wrenchplan.editing.links import without_operations
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place
from wrenchplan.model.words import counted, listed
from wrenchplan.schema import tables
from wrenchplan.schema.columns import Table
from wrenchplan.schema.deleting import without_rows
from wrenchplan.schema.tables import OPERATIONS, RESULTS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.column_fit import PADDING, Contents
from wrenchplan_desktop.grid.sheet_model import SheetModel
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.plain_text import menu_text, tip
from wrenchplan_desktop.widgets.table import LEFT
from wrenchplan_desktop.widgets.while_shown import WhileShown

ROWS_SEARCHED = 30  # for the hidden columns that hold what is searched for
MOST_LISTED = 300


class Sheet(Grid):
    _is_fitting = True  # Qt lays the table out before it is made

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
        header.setDefaultAlignment(LEFT | Qt.AlignmentFlag(Qt.TextFlag.TextWordWrap.value))
        header.sectionResized.connect(self._keep_width)
        self.more = QToolButton(self, autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setStyleSheet("QToolButton { padding: 0; color: palette(link); } ::menu-indicator { image: none; }")
        self.more.setMenu(menu := QMenu(self.more))
        menu.aboutToShow.connect(menu.clear)
        menu.aboutToShow.connect(lambda: self.fill_columns_menu(menu))
        self._forget_columns()
        self._opening, self._is_fitting = document.opening, False
        model.modelReset.connect(self._forget_columns)
        model.refreshed.connect(self.fit_columns)

    def _forget_columns(self) -> None:
        self._contents = Contents(self.sheet, self.fontMetrics())
        self._visited: set[int] = set()  # shown for a paste or a problem, until another plan is opened
        self._dragged: dict[int, int] = {}  # widths that the planner has set

    def _chosen(self, how: str) -> set[int]:
        headings = remembered(f"{how} in {self._table.sheet}").split("\n")
        return {n for n, heading in enumerate(self.sheet.headings) if heading in headings}

    def _choose(self, shown: Collection[int], hidden: Collection[int]) -> None:
        for how, columns in (("shown", shown), ("hidden", hidden)):
            remember(f"{how} in {self._table.sheet}", "\n".join(self.sheet.headings[n] for n in columns))
        self._visited.clear()
        self.fit_columns()

    def _searched(self) -> set[int]:
        """The columns by which the rows are filtered."""
        shown, sheet = self._document.filter, self.sheet
        words, rows = shown.text.casefold().split(), range(min(len(sheet.rows), ROWS_SEARCHED))
        return {
            n
            for n, heading in enumerate(sheet.headings)
            if (self._table.sheet, heading) in shown.columns
            or any(word in sheet.text(row, n).casefold() for word in words if len(word) > 2 for row in rows)
        }

    def offered_columns(self) -> list[int]:
        if self._only:
            return [n for n, heading in enumerate(self.sheet.headings) if heading in self._only or n in self._visited]
        hidden = self._chosen("hidden") - self._visited
        return [n for n in range(len(self.sheet.headings)) if n not in hidden]

    def fit_columns(self) -> None:
        if self._is_fitting:
            return
        if self._opening != self._document.opening:
            self._opening = self._document.opening
            self._forget_columns()
        self._contents.catch_up()
        header, count, metrics = self.horizontalHeader(), len(self.sheet.headings), self.fontMetrics()
        titles = {n: self.sheet.headerData(n, Qt.Orientation.Horizontal) for n in self.offered_columns()}
        # With room for a scroll bar, whose coming and going would else shift the columns.
        room = self.contentsRect().width() - self.verticalHeader().width() - self.verticalScrollBar().sizeHint().width()
        in_use = {self.currentIndex().column()} & set(self.shown_columns()) if self.hasFocus() else set()
        kept = titles if self._only else self._chosen("shown") | self._visited | self._searched() | in_use
        self.more.setText("+00 more")
        shared, button = self._contents.fitted(titles, self._dragged, kept, room), self.more.sizeHint().width()
        if has_more := not self._only and len(shared) < count:
            shared = self._contents.fitted(titles, self._dragged, kept, room - button)
        self._is_fitting = True
        for column in range(count):
            self.setColumnHidden(column, column not in shared)
            if column in shared:
                self.setColumnWidth(column, shared[column])
        wraps = any(metrics.horizontalAdvance(titles[n]) + PADDING > width for n, width in shared.items())
        header.setFixedHeight(metrics.lineSpacing() * (1 + wraps) + 9)
        self._is_fitting = False
        hidden = [heading for n, heading in enumerate(self.sheet.headings) if n not in shared]
        self.more.setText(f"+{len(hidden)} more")
        self.more.setToolTip(tip("Show more columns:", listed(hidden, 30)))
        self.more.resize(button, header.height() - 1)
        self.more.setVisible(has_more)
        self.updateGeometries()

    def updateGeometries(self) -> None:
        """The button follows the last heading or, in a table that scrolls, stands above the row numbers."""
        super().updateGeometries()
        if not self._is_fitting:
            header = self.horizontalHeader()
            self.more.move(header.x() + header.length(), header.y())
            if header.length() + self.more.width() > header.width() + 2:
                self.more.move(self.contentsRect().left(), header.y())
                self.more.resize(self.verticalHeader().width(), self.more.height())
                self.more.setText(self.more.text().split(" ")[0])
            self.more.raise_()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_columns()

    def _keep_width(self, column: int, old: int, new: int) -> None:
        if old and new and not self._is_fitting:
            self._dragged[column] = new
            self.updateGeometries()

    def reveal(self, columns: Collection[int]) -> None:
        if hidden := {column for column in columns if self.isColumnHidden(column)}:
            self._visited |= hidden
            self.fit_columns()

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

        def without(plan: Plan) -> Plan:
            if self._table is OPERATIONS:
                return without_operations(plan, indices)
            return without_rows(plan, self._table, indices)

        if self._document.attempt(name, without):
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
        self.refresher.catch_up()
        menu.addAction("Show &all columns", lambda: self._choose(range(len(self.sheet.headings)), ()))
        menu.addAction("&Hide empty columns, and fit the rest", lambda: self._choose((), ()))
        menu.addSeparator()
        for column, heading in enumerate(self.sheet.headings):
            choice = QAction(menu_text(heading), menu, checkable=True, checked=not self.isColumnHidden(column))
            choice.setEnabled(column > 0)
            choice.toggled.connect(lambda shown, column=column: self._show_column(column, shown))
            menu.addAction(choice)
        menu.addSeparator()
        menu.addAction("&New column…", self._ask_for_column)

    def _show_column(self, column: int, shown: bool) -> None:
        others, hidden = self._chosen("shown") - {column}, self._chosen("hidden") - {column}
        self._choose(*((others | {column}, hidden) if shown else (others, hidden | {column})))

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
    chosen, offered = set(ticked), list[str]()
    search, everything, boxes = QLineEdit(placeholderText="Find a value"), QCheckBox("All"), QListWidget()

    def found() -> list[str]:
        return sorted(value for value in values if search.text().casefold() in value.casefold())

    def fill() -> None:
        offered[:] = found()[:MOST_LISTED]
        boxes.blockSignals(True)
        boxes.clear()
        for value in offered:
            state = Qt.CheckState.Checked if value in chosen else Qt.CheckState.Unchecked
            QListWidgetItem(value or "(blank)", boxes).setCheckState(state)
        boxes.blockSignals(False)
        everything.setChecked(chosen.issuperset(found()))

    def tick_all(state: bool) -> None:
        (chosen.update if state else chosen.difference_update)(found())
        fill()

    def tick(item: QListWidgetItem) -> None:
        (chosen.add if item.checkState() == Qt.CheckState.Checked else chosen.discard)(offered[boxes.row(item)])
        everything.setChecked(chosen.issuperset(found()))

    search.textChanged.connect(fill)
    everything.clicked.connect(tick_all)
    boxes.itemChanged.connect(tick)
    fill()
    panel = column_of(search, everything, boxes)
    panel.setFocusProxy(search)
    title = f"Show only these of {heading}"
    return InPlace(parent, title, {"": panel}, lambda: take(frozenset(chosen.intersection(found()))))
