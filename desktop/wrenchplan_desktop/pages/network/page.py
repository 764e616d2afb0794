"""The Network page: a PERT editor for one order, or for the whole plan."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QComboBox, QTableView, QWidget

from wrenchplan.analysis.network import Network, PlanDates
from wrenchplan.model.records import Order, RuleKind
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.pages.network.canvas import Canvas
from wrenchplan_desktop.pages.network.edits import NetworkEdits
from wrenchplan_desktop.pages.network.legend import Legend
from wrenchplan_desktop.pages.network.zooming import Fit
from wrenchplan_desktop.widgets.actions import ToolBar, action, zoom_actions
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import tip
from wrenchplan_desktop.widgets.search_box import SearchBox
from wrenchplan_desktop.widgets.table import DISPLAY, TOOLTIP, Table, TableModel
from wrenchplan_desktop.widgets.while_shown import WhileShown

LIST_WIDTH, LEAST_WIDTH_FOR_LIST = 205, 1050


class OrderList(TableModel):
    """The list from which the network's order is chosen. Its first line stands for the whole plan."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, ("Order",))
        self.orders: Sequence[Order] = ()
        self.count = 1

    def set_orders(self, orders: Sequence[Order]) -> None:
        self.beginResetModel()
        self.orders, self.count = orders, len(orders) + 1
        self.endResetModel()

    def cell(self, row: int, column: int, role: int) -> Any:
        if role not in (DISPLAY, TOOLTIP):
            return None
        text = f"{self.orders[row - 1].id}  {self.orders[row - 1].description}" if row else "Whole plan"
        return text if role == DISPLAY else tip(text)


class NetworkPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._work, self._is_listing = document, Latest(document.jobs), False
        self.order: str | None = None  # None shows the whole plan
        self._unfolded: frozenset[str] = frozenset()
        self._dates: PlanDates | None = None
        self._shown: object = None  # which network the canvas was last given
        self.canvas, self.list, self.orders = Canvas(document.jobs), Table(), OrderList(self)
        self.search, self.legend, self.picker = SearchBox(document), Legend(), QComboBox()
        self._edits = NetworkEdits(document, self.canvas)
        self.picker.setModel(self.orders)
        self.picker.setAccessibleName("Order")
        self.picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.list.setModel(self.orders)
        self.list.setAccessibleName("Orders")
        self.list.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.list.horizontalHeader().setStretchLastSection(True)
        self.list.horizontalHeader().hide()
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        panes = splitter(Qt.Orientation.Horizontal, (self.list, LIST_WIDTH), (self.canvas, 1000))
        column_of(self._tool_bar(), self.picker, panes, self.legend, inside=self, stretching=panes)
        self.setFocusProxy(self.canvas)

        self.list.selectionModel().currentRowChanged.connect(lambda index: self._choose_order(index.row()))
        self.picker.activated.connect(self.list.selectRow)
        self.canvas.drawn.connect(self._take_drawing)
        self.canvas.linked.connect(lambda *names: self._when_current(lambda: self._edits.link(*names)))
        self.canvas.opened.connect(self.edit.trigger)
        self.canvas.picked.connect(self._share_selection)
        document.opened.connect(self._start_afresh)
        document.refused.connect(self._show_circle)
        WhileShown(self, self._follow_selection, document.selection_changed)
        WhileShown(self, self._renew, document.overview_changed, document.filter_changed)

    @property
    def network(self) -> Network | None:
        return self.canvas.drawing.network if self.canvas.drawing else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the list of orders folds into one line."""
        self.list.setVisible(self.width() >= LEAST_WIDTH_FOR_LIST)
        self.picker.setVisible(self.width() < LEAST_WIDTH_FOR_LIST)

    def _action(self, text: str, does: Callable[[], object], icon: str, *keys: str) -> QAction:
        return action(self.canvas, text, lambda: self._when_current(does), icon, *keys, local=True)

    def _when_current(self, does: Callable[[], object]) -> None:
        """The picture follows an edit after a moment, and until then its boxes stand for an older plan."""
        if self.network and self.network.backlog.plan is self._document.plan:
            does()

    def _tool_bar(self) -> ToolBar:
        bar, edits, canvas = ToolBar(), self._edits, self.canvas
        self.add = self._action("Add operation", self._add_operation, "playlist-plus", "Ins")
        self.link = self._action("Link", lambda: edits.link(*canvas.marks.chosen), "arrow-right-thin", "Ctrl+L")
        self.apart = self._action("Not together", lambda: edits.add_rule(RuleKind.NOT_TOGETHER), "call-split")
        self.together = self._action(
            "Start together", lambda: edits.add_rule(RuleKind.START_TOGETHER), "format-horizontal-align-left"
        )
        self.edit = self._action("Edit, or unfold", self._edit, "pencil-outline", "Return", "F2")
        self.critical = action(self, "Critical path", self._renew, "vector-polyline", "F7")
        self.critical.setCheckable(True)
        self.critical.setToolTip("Show only the whole plan's critical path (F7)")
        self.unfold = action(canvas, "Unfold all orders", self._unfold_all, "unfold-more-vertical")
        self._action("Copy", lambda: edits.copy(self.order is None), "content-copy", "Ctrl+C")
        paste = self._action("Paste", self._paste, "content-paste", "Ctrl+V")
        for chooser in (self.list, self.picker):  # which has the focus once an order is chosen
            chooser.addActions([self.add, paste])
        self._action("Select all", self._select_all, "", "Ctrl+A")
        self._action("Remove the link or rule", edits.unlink, "link-variant-off", "Ctrl+Shift+L")
        for one in (self.add, self.link, self.apart, self.together, self.critical):
            bar.add(one)
        action(canvas, "Readable size", lambda: canvas.fit(Fit.READABLE), "", "Ctrl+Shift+0", local=True)
        for one in (
            self.edit,
            self._action("Delete", edits.delete, "delete-outline", "Del"),
            self.unfold,
            action(canvas, "Fold all orders", lambda: self._unfold(frozenset()), "unfold-less-vertical"),
            *zoom_actions(self, lambda steps: canvas.zoom(steps > 0)),
            action(self, "Show it all", canvas.fit, "fit-to-screen-outline", "Ctrl+0"),
        ):
            bar.add(one, with_text=False)
        bar.add_stretch()
        bar.addWidget(self.search)
        return bar

    def _start_afresh(self) -> None:
        self.order, self._shown, self._unfolded = None, None, frozenset()
        self.critical.setChecked(False)

    def _renew(self) -> None:
        document, overview = self._document, self._document.overview
        if (plan := overview.plan) is not document.plan:  # its overview is still to come, or this one is a preview
            return
        self._is_listing = True
        if (orders := [plan.orders[row] for row in document.filter.rows(plan)[0]]) != self.orders.orders:
            self.orders.set_orders(orders)
        names, is_critical = [None, *(order.id for order in orders)], self.critical.isChecked()
        self.order = self.order if self.order in names and not is_critical else None
        self.list.selectRow(names.index(self.order))
        self.picker.setCurrentIndex(names.index(self.order))
        self._is_listing = False
        order, unfolded, opening = self.order, self._unfolded, document.opening
        known = self._dates if self._dates and self._dates.backlog.plan is plan else None
        self._work.ask(
            lambda: Network(known or PlanDates(overview.timeline), order, unfolded, is_critical),
            lambda network: self._show(network, (opening, order, is_critical, bool(network.nodes))),
        )

    def _show(self, network: Network, which: object) -> None:
        self._dates, is_other, self._shown = network.dates, which != self._shown, which
        self.canvas.show_network(network, is_other)

    def _take_drawing(self, is_new: bool) -> None:
        canvas, network = self.canvas, self.network
        if not (is_new and network):
            return
        canvas.empty_text = "Add an order on the Backlog page first."
        if network.critical_only:
            canvas.empty_text = "Nothing is critical: all work has float."
        elif network.backlog.orders:
            canvas.empty_text = "Choose an order, and press Insert to add an operation."
        self.legend.explain(canvas.drawing)
        listed = {order.id for order in self.orders.orders}
        found = listed if len(listed) < len(network.backlog.orders) else None
        is_new_search, canvas.marks.orders_found = found != canvas.marks.orders_found, found
        if is_new_search and found:
            for name in [name for name, node in network.nodes.items() if node.order.id in found][:1]:
                canvas.reveal(name)
        self._mark_selection()

    def _mark_selection(self) -> None:
        keys, canvas, network = self._document.selection, self.canvas, self.network
        if network and {task.key for node in self._edits.nodes for task in node.tasks} != set(keys):
            names = dict.fromkeys(network.node_of[key] for key in keys if key in network.node_of)
            own = sum(not node.is_outside for node in network.nodes.values())
            canvas.choose(names if len(names) == 1 or len(names) < own else ())
            for name in canvas.marks.chosen[:1]:
                canvas.reveal(name)

    def _select_all(self) -> None:
        nodes = self.network.nodes if self.network else {}
        self.canvas.choose([name for name, node in nodes.items() if not node.is_outside])
        self._share_selection()

    def _paste(self) -> None:
        order = self.order or next((node.order.id for node in self._edits.nodes), "")
        self._edits.paste(order)
        if not self._document.current_order:  # new orders are seen only in the whole plan
            self.order = None

    def _follow_selection(self) -> None:
        order = self._document.current_order
        nodes = self.network.nodes.values() if self.network else ()
        is_shown = any(node.order.id == order for node in nodes) and self.canvas.hasFocus()
        if order and order != self.order and not is_shown:
            self.order = order
            self.critical.setChecked(False)
            self._renew()
        self._mark_selection()

    def _share_selection(self) -> None:
        nodes = self._edits.nodes
        self.canvas.setFocus()
        order = self.order or (nodes[0].order.id if nodes else "")
        self._document.select([task.key for node in nodes for task in node.tasks], order)

    def _choose_order(self, row: int) -> None:
        if not self._is_listing:
            self.order = self.orders.orders[row - 1].id if row > 0 else None
            self.critical.setChecked(False)
            self._document.select((), self.order or "")
            self._renew()

    def _unfold(self, orders: frozenset[str]) -> None:
        self._unfolded = orders
        self._renew()

    def _unfold_all(self) -> None:
        self._unfold(frozenset(order.id for order in self._document.plan.orders))

    def _edit(self) -> None:
        nodes = self._edits.nodes
        if len(nodes) != 1 or not nodes[0].is_folded:
            self._edits.edit()
        elif nodes[0].is_outside:
            self.order = nodes[0].order.id
            self._renew()
        else:
            self._unfold(self._unfolded | {nodes[0].order.id})

    def _add_operation(self) -> None:
        order = self.order or next((node.order.id for node in self._edits.nodes), None)
        if order is None:
            self._document.refuse("Choose the order that is to get the operation.")
        else:
            self._unfolded |= {order}
            self.critical.setChecked(False)
            self._edits.add_operation(order)

    def _show_circle(self, _: str, operations: tuple[str, ...]) -> None:
        node_of = self.network.node_of if self.network else {}
        self.canvas.show_circle([node_of[key] for key in operations if key in node_of])
