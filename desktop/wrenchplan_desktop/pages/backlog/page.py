"""The Backlog page: the orders above, and below them their operations, the links and the rules."""

from collections.abc import Collection

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QCheckBox, QMenu, QTabWidget, QToolButton, QWidget

from wrenchplan.editing.plant import with_standby
from wrenchplan.editing.rows import new_operation_cells, new_order_cells, with_order_copied
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place
from wrenchplan.model.records import Operation, Order
from wrenchplan.model.words import counted, day_words, number
from wrenchplan.schema import tables
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.filtering import Filter
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.grid.view import CellNote
from wrenchplan_desktop.icons import wear_icon
from wrenchplan_desktop.pages.backlog.job_plans import ask_for_job_plan, ask_for_new_job_plan
from wrenchplan_desktop.production import STANDBY_ICON, STOPS_ICON, WAITING_ICON, WINDOW_ICON
from wrenchplan_desktop.production.order_forms import ask_for_readiness, ask_for_stops
from wrenchplan_desktop.production.window_form import ask_for_window
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.search_box import SearchBox
from wrenchplan_desktop.widgets.table import RIGHT
from wrenchplan_desktop.widgets.while_shown import WhileShown

ADVICE = "Type or paste as in Excel. Right-click a heading to filter. F6 goes to the next table."


class BacklogPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._is_sharing = document, False
        self._passing: tuple[Plan, Filter, tuple[list[int], list[int]]] | None = None
        self.orders, self.operations = Sheet(document, tables.ORDERS), Sheet(document, tables.OPERATIONS)
        self.links, self.rules = Sheet(document, tables.LINKS), Sheet(document, tables.RULES)
        self.orders.sheet.shown_rows = lambda plan: self._filtered(plan)[0]
        self.orders.sheet.new_cells = lambda plan, typed: new_order_cells(plan) | typed
        self.orders.sheet.row_mark, self.operations.sheet.row_mark = self._order_mark, self._operation_mark
        for numbers in (self.orders.verticalHeader(), self.operations.verticalHeader()):
            numbers.setFixedWidth(numbers.width() + 16)
            numbers.setDefaultAlignment(RIGHT)
            document.overview_changed.connect(numbers.viewport().update)
        self.operations.sheet.shown_rows = self._operation_rows
        self.operations.sheet.new_cells = self._new_operation
        self.search, self.of_all = SearchBox(document), QCheckBox("Operations of all orders")
        self._count, self.tabs = label("", "muted"), QTabWidget(documentMode=True)
        for sheet, name in ((self.operations, "Operations"), (self.links, "Links"), (self.rules, "Rules")):
            self.tabs.addTab(sheet, name)
        self.of_all.setStyleSheet("QCheckBox { padding: 4px 10px; }")
        self.tabs.setCornerWidget(self.of_all)
        grids = splitter(Qt.Orientation.Vertical, (self.orders, 340), (self.tabs, 260))
        note = CellNote(ADVICE, self.orders, self.operations, self.links, self.rules)
        column_of(self._tool_bar(), grids, note, inside=self, stretching=grids)
        self.setFocusProxy(self.orders)

        self.of_all.toggled.connect(self.operations.refresher.ask)
        self.orders.selectionModel().selectionChanged.connect(self._share_orders)
        self.operations.selectionModel().selectionChanged.connect(self._share_operations)
        WhileShown(self, self._follow_selection, document.opened, document.selection_changed, document.filter_changed)
        WhileShown(self, self._count_rows, document.changed, document.filter_changed)

    def _tool_bar(self) -> ToolBar:
        bar, columns, menu = ToolBar(), QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup), QMenu(self)
        self.add_order = action(self, "Add order", self._add_order, "plus-box-outline", "Ctrl+Shift+N")
        self.add_operation = action(self, "Add operation", self._add_operation, "playlist-plus", "Ins")
        self.duplicate = action(self, "Duplicate order", self._duplicate, "content-duplicate", "Ctrl+Shift+D")
        for one in (self.add_order, self.add_operation, self.duplicate):
            bar.add(one)
        bar.add(action(self, "Delete rows", lambda: self._sheet_in_use.delete_rows.trigger(), "delete-outline"))
        bar.addSeparator()
        self.stops = action(self, "Stops…", self._ask_for_stops, STOPS_ICON)
        self.waiting = action(self, "Waiting for…", self._ask_for_readiness, WAITING_ICON)
        self.add_window = action(self, "Add a window for its TAG…", self._ask_for_window, WINDOW_ICON)
        self.keep_running = action(self, "Keep one of their TAGs running", self._keep_running, STANDBY_ICON)
        self.stops.setToolTip("Which machine must stand still for the selected work")
        self.waiting.setToolTip("The parts or permit that the selected orders wait for, and when they will be ready")
        self.orders.line_actions = [self.stops, self.waiting, self.add_window, self.keep_running]
        self.make_job_plan = action(self, "Make a job plan of it…", self._make_job_plan, "clipboard-plus-outline")
        self.apply_job_plan = action(self, "Apply a job plan…", self._apply_job_plan, "clipboard-list-outline")
        self.orders.line_actions += [self.make_job_plan, self.apply_job_plan]
        self.operations.line_actions = [self.stops]
        for one in (self.stops, self.waiting):
            bar.add(one)
        bar.addSeparator()
        columns.setText("Columns")
        columns.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        columns.setMenu(menu)
        wear_icon(columns, "view-column-outline")
        menu.aboutToShow.connect(lambda: self._fill_columns(menu))
        bar.addWidget(columns)
        bar.add_stretch()
        bar.addWidget(self._count)
        bar.addWidget(self.search)
        return bar

    def _order_mark(self, order: Order) -> tuple[str, str] | None:
        """A small screen may have no room for these columns."""
        waits = order.waiting_for and f"Waiting for {order.waiting_for}"
        ready = f"Ready on {day_words(order.ready_on)}" if order.ready_on else ""
        stops = (f"Stops {stop.tag}" for stop in self._document.overview.stops_of.get(order.id, ()))
        words = "\n".join(filter(None, (waits, ready, *stops)))
        return (WAITING_ICON if waits or ready else STOPS_ICON, words) if words else None

    def _operation_mark(self, operation: Operation) -> tuple[str, str] | None:
        task = self._document.overview.backlog.tasks.get(operation.key)
        return (STOPS_ICON, f"Stops {task.stopped_tag}") if task and task.to_do and task.stopped_tag else None

    def _fill_columns(self, menu: QMenu) -> None:
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        self.orders.fill_columns_menu(menu.addMenu("Orders"))
        self.operations.fill_columns_menu(menu.addMenu("Operations"))

    @property
    def _sheet_in_use(self) -> Sheet:
        below = self.tabs.currentWidget()
        return below if isinstance(below, Sheet) and self.focusWidget() is below else self.orders

    def _filtered(self, plan: Plan) -> tuple[list[int], list[int]]:
        if not self._passing or self._passing[0] is not plan or self._passing[1] is not self._document.filter:
            self._passing = plan, self._document.filter, self._document.filter.rows(plan)
        return self._passing[2]

    def _selected_orders(self) -> list[str]:
        self.orders.refresher.catch_up()
        return [record.id for record in map(self.orders.sheet.record, self.orders.selected_rows()) if record]

    def _operation_rows(self, plan: Plan) -> list[int]:
        rows, orders = self._filtered(plan)[1], set(self._selected_orders())
        if self.of_all.isChecked():
            return rows
        return [row for row in rows if plan.operations[row].order in orders] if orders else []

    def _new_operation(self, plan: Plan, typed: dict[str, str]) -> dict[str, str]:
        order = typed.get("Order") or next(
            iter(self._selected_orders()[-1:]), plan.orders[-1].id if plan.orders else ""
        )
        return new_operation_cells(plan, order) | typed

    def _count_rows(self) -> None:
        plan = self._document.plan
        shown = f"{number(len(self.orders.sheet.rows))} of " if self._document.filter.is_on else ""
        self._count.setText(f"{shown}{counted(len(plan.orders), 'order')}  ")
        for one in (self.add_operation, self.duplicate, *self.orders.line_actions):
            one.setEnabled(bool(plan.orders))

    def _add_order(self) -> None:
        self.orders.add_row({}, "Add an order", "Description")

    def _add_operation(self) -> None:
        self.tabs.setCurrentWidget(self.operations)
        self.operations.add_row({}, "Add an operation", "Description")

    def _duplicate(self) -> None:
        for index in self.orders.selected_indices()[:1]:
            name = f"Duplicate {self._document.plan.orders[index].id}"
            self._document.change(name, with_order_copied(self._document.plan, index))
            self.show_place(Place("Orders", len(self._document.plan.orders) - 1, "Description"))

    def _selected_tags(self) -> list[str]:
        return [order.tag for order in self._selected_records()]

    def _ask_for_stops(self) -> None:
        sheet = self.operations if self._sheet_in_use is self.operations else self.orders
        ask_for_stops(self, self._document, sheet.sheet.table, sheet.selected_indices(), sheet.below_current())

    def _ask_for_readiness(self) -> None:
        ask_for_readiness(self, self._document, self.orders.selected_indices(), self.orders.below_current())

    def _ask_for_window(self) -> None:
        ask_for_window(self, self._document, self._selected_tags(), self.orders.below_current())

    def _selected_records(self) -> list[Order]:
        return [self._document.plan.orders[row] for row in self.orders.selected_indices()]

    def _make_job_plan(self) -> None:
        ask_for_new_job_plan(self, self._document, self._selected_records(), self.orders.below_current())

    def _apply_job_plan(self) -> None:
        ask_for_job_plan(self, self._document, self._selected_records(), self.orders.below_current())

    def _keep_running(self) -> None:
        if self._document.attempt("Keep one running", lambda plan: with_standby(plan, self._selected_tags())):
            self.tabs.setCurrentWidget(self.rules)

    def _share_orders(self) -> None:
        if not self._is_sharing:
            self.operations.refresher.ask()
            self._is_sharing = True
            self.operations.clearSelection()
            orders = self._selected_orders()
            chosen = set(orders)
            self._document.select(
                [one.key for one in self._document.plan.operations if one.order in chosen], "".join(orders[:1])
            )
            self._is_sharing = False

    def _share_operations(self) -> None:
        chosen = [record for record in map(self.operations.sheet.record, self.operations.selected_rows()) if record]
        if chosen and not self._is_sharing:
            self._is_sharing = True
            self._document.select([one.key for one in chosen], chosen[0].order)
            self._is_sharing = False

    def _follow_selection(self) -> None:
        if self._is_sharing:
            return
        document, keys = self._document, set(self._document.selection)
        self._is_sharing = True
        self.orders.refresher.catch_up()
        orders = (
            {one.order for one in document.plan.operations if one.key in keys} if keys else {document.current_order}
        )
        if not self._select(self.orders, orders, "id") and self.orders.sheet.rows:
            self.orders.go_to(0, 0)
        self.operations.sheet.refresh()
        self._select(self.operations, keys if len(keys) < len(self.operations.sheet.rows) else (), "key")
        self._is_sharing = False

    def _select(self, sheet: Sheet, names: Collection[str], field: str) -> bool:
        model, selection = sheet.sheet, QItemSelection()
        records = getattr(model.plan, model.table.field)
        rows = [row for row, at in enumerate(model.rows if names else ()) if getattr(records[at], field) in names]
        if rows:
            sheet.go_to(rows[0], max(0, sheet.currentIndex().column()))
        for row in rows[:500]:
            selection.select(*[model.index(row, sheet.currentIndex().column())] * 2)
        sheet.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        return bool(rows)

    def show_place(self, place: Place) -> None:
        plan = self._document.plan
        sheet = {"Orders": self.orders, "Operations": self.operations, "Links": self.links, "Rules": self.rules}[
            place.sheet
        ]
        if sheet is not self.orders:
            self.tabs.setCurrentWidget(sheet)
        is_filtered = sheet in (self.orders, self.operations)
        if is_filtered and place.index not in self._filtered(plan)[sheet is self.operations]:
            self._document.set_filter(Filter())
        if sheet is self.operations and place.index is not None and place.index < len(plan.operations):
            operation = plan.operations[place.index]
            self._document.select([operation.key], operation.order)
            if place.index not in sheet.sheet.rows:  # its order does not exist
                self.of_all.setChecked(True)
        sheet.show_place(place)
