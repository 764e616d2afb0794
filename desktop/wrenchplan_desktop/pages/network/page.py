"""The Network page: a PERT editor for one order, or for the whole plan."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTableView, QWidget

from wrenchplan.analysis.network import Network
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Order, RuleKind
from wrenchplan.model.words import number
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.pages.network.canvas import SMALLEST_READABLE, Canvas
from wrenchplan_desktop.pages.network.edits import NetworkEdits
from wrenchplan_desktop.pictures.network_layout import Layout, laid_out
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import OneLine, tip
from wrenchplan_desktop.widgets.search_box import SearchBox
from wrenchplan_desktop.widgets.table import DISPLAY, TOOLTIP, Table, TableModel
from wrenchplan_desktop.widgets.while_shown import WhileShown

ADVICE = (
    "Drag from box to box to link them; double-click to edit. "
    "E and L are the earliest and latest dates with people to spare; the critical path is bold."
)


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
        text = f"{self.orders[row - 1].id}  {self.orders[row - 1].description}" if row else "Whole plan, orders folded"
        return text if role == DISPLAY else tip(text)


class NetworkPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._work, self._is_listing = document, Latest(document.jobs), False
        self.order: str | None = None  # None shows the whole plan
        self.network: Network | None = None
        self._unfolded: frozenset[str] = frozenset()
        self.canvas, self.list, self.orders, self.search = Canvas(), Table(), OrderList(self), SearchBox(document)
        self._edits, self._note = NetworkEdits(document, self.canvas), OneLine("muted")
        self._note.setContentsMargins(10, 3, 10, 3)
        self.list.setModel(self.orders)
        self.list.setAccessibleName("Orders")
        self.list.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.list.horizontalHeader().setStretchLastSection(True)
        self.list.horizontalHeader().hide()
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        panes = splitter(Qt.Orientation.Horizontal, (self.list, 250), (self.canvas, 1030))
        column_of(self._tool_bar(), panes, self._note, inside=self, stretching=panes)
        self.setFocusProxy(self.canvas)

        self.list.selectionModel().currentRowChanged.connect(lambda index: self._choose_order(index.row()))
        self.canvas.linked.connect(lambda *names: self._when_current(lambda: self._edits.link(*names)))
        self.canvas.opened.connect(self.edit.trigger)
        self.canvas.picked.connect(self._share_selection)
        document.opened.connect(self._start_afresh)
        document.refused.connect(self._show_circle)
        WhileShown(self, self._follow_selection, document.selection_changed)
        WhileShown(self, self._renew, document.changed, document.filter_changed)

    def _action(self, text: str, does: Callable[[], object], icon: str, *keys: str) -> QAction:
        return action(self.canvas, text, lambda: self._when_current(does), icon, *keys, local=True)

    def _when_current(self, does: Callable[[], object]) -> None:
        """The picture follows an edit after a moment, and until then its boxes stand for an older plan."""
        if self.network and self.network.backlog.plan is self._document.plan:
            does()

    def _tool_bar(self) -> ToolBar:
        bar, edits, canvas = ToolBar(), self._edits, self.canvas
        self.add = self._action("Add operation", self._add_operation, "playlist-plus", "Ins")
        self.link = self._action("Link", lambda: edits.link(*canvas.chosen), "arrow-right-thin", "Ctrl+L")
        self.apart = self._action("Not together", lambda: edits.add_rule(RuleKind.NOT_TOGETHER), "call-split")
        self.together = self._action(
            "Start together", lambda: edits.add_rule(RuleKind.START_TOGETHER), "format-horizontal-align-left"
        )
        self.edit = self._action("Edit, or unfold", self._edit, "pencil-outline", "Return", "F2")
        for one in (self.add, self.link, self.apart, self.together):
            bar.add(one)
        for one in (
            self.edit,
            self._action("Remove the link or rule", edits.unlink, "link-variant-off", "Ctrl+Shift+L"),
            self._action("Delete", edits.delete, "delete-outline", "Del"),
            self._action("Fold all orders", lambda: self._unfold(frozenset()), "unfold-less-vertical"),
            action(self, "Zoom out", lambda: canvas.zoom(1 / 1.25), "magnify-minus-outline", "Ctrl+-"),
            action(self, "Zoom in", lambda: canvas.zoom(1.25), "magnify-plus-outline", "Ctrl++", "Ctrl+="),
            action(self, "Fit the whole network", canvas.fit, "fit-to-screen-outline", "Ctrl+0"),
        ):
            bar.add(one, with_text=False)
        bar.add_stretch()
        bar.addWidget(self.search)
        return bar

    def _start_afresh(self) -> None:
        self.order, self.network, self._unfolded = None, None, frozenset()

    def _renew(self) -> None:
        plan, document = self._document.plan, self._document
        self._is_listing = True
        if (orders := [plan.orders[row] for row in document.filter.rows(plan)[0]]) != self.orders.orders:
            self.orders.set_orders(orders)
        names = [None, *(order.id for order in orders)]
        self.order = self.order if self.order in names else None
        self.list.selectRow(names.index(self.order))
        self._is_listing = False
        order, unfolded, known = self.order, self._unfolded, document.overview.backlog
        source = known if known.plan is plan else plan
        self._work.ask(lambda: _drawn(source, order, unfolded), lambda drawn: self._show(*drawn))

    def _show(self, network: Network, layout: Layout) -> None:
        is_other = self.network is None or self.network.order != network.order or not self.network.nodes
        self.network, canvas = network, self.canvas
        canvas.empty_text = "Add an order on the Backlog page first."
        if network.backlog.orders:
            canvas.empty_text = "Choose an order on the left, and press Insert to add an operation."
        canvas.show_network(network, layout)
        listed = {order.id for order in self.orders.orders}
        for box in canvas.boxes.values():
            box.is_dimmed = box.node.order.id not in listed
        more = f"{number(network.not_shown)} more are not shown; choose their orders on the left.  "
        self._note.setText(more + ADVICE if network.not_shown else ADVICE)
        if is_other:
            canvas.fit(SMALLEST_READABLE)
        self._mark_selection()

    def _mark_selection(self) -> None:
        keys, canvas = set(self._document.selection), self.canvas
        if {task.key for node in self._edits.nodes for task in node.tasks} != keys:
            names = [name for name, box in canvas.boxes.items() if any(task.key in keys for task in box.node.tasks)]
            own = sum(not box.node.is_outside for box in canvas.boxes.values())
            canvas.choose(names if len(names) == 1 or len(names) < own else ())
            if len(canvas.chosen) == 1:
                canvas.ensureVisible(canvas.boxes[canvas.chosen[0]])

    def _follow_selection(self) -> None:
        order = self._document.current_order
        is_shown = any(box.node.order.id == order for box in self.canvas.boxes.values()) and self.canvas.hasFocus()
        if order and order != self.order and not is_shown:
            self.order = order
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
            self._document.select((), self.order or "")
            self._renew()

    def _unfold(self, orders: frozenset[str]) -> None:
        self._unfolded = orders
        self._renew()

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
            self._edits.add_operation(order)

    def _show_circle(self, _: str, operations: tuple[str, ...]) -> None:
        box_of = {task.key: name for name, box in self.canvas.boxes.items() for task in box.node.tasks}
        self.canvas.show_circle([box_of[key] for key in operations if key in box_of])


def _drawn(source: Backlog | Plan, order: str | None, unfolded: frozenset[str]) -> tuple[Network, Layout]:
    network = Network(source if isinstance(source, Backlog) else Backlog(source), order, unfolded)
    links = [edge[:2] for edge in network.edges]
    linked = {name for link in links for name in link}
    near = {tie[:2] for tie in network.ties if not linked.issuperset(tie[:2])}  # a box with no link stays by its rule
    return network, laid_out(list(network.nodes), links + sorted(near))
