"""What can be done to the network's selection."""

from itertools import pairwise

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox

from wrenchplan.analysis.network import Node
from wrenchplan.editing.cells import cell_text, with_cells
from wrenchplan.editing.links import Terms, terms_of, with_link, with_links, with_rule, without_link
from wrenchplan.editing.rows import new_operation_cells
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import LinkType, RuleKind
from wrenchplan.schema import tables
from wrenchplan.schema.deleting import without_rows
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.cell_editor import CellEditor
from wrenchplan_desktop.grid.model import choices_for
from wrenchplan_desktop.pages.network.canvas import Canvas
from wrenchplan_desktop.pages.network.shapes import Line, LinkArrow, RuleLine
from wrenchplan_desktop.widgets.in_place import InPlace

LINK_TYPES = {
    LinkType.FS: "Finish to start",
    LinkType.SS: "Start to start",
    LinkType.FF: "Finish to finish",
    LinkType.SF: "Start to finish",
}
OPERATION_FIELDS = ("Description", "Duration (h)", "Needs")


class NetworkEdits:
    def __init__(self, document: Document, canvas: Canvas) -> None:
        self._document, self._canvas = document, canvas

    @property
    def nodes(self) -> list[Node]:
        return [self._canvas.boxes[name].node for name in self._canvas.chosen]

    def _below(self, point: QPointF) -> QPoint:
        return self._canvas.viewport().mapToGlobal(self._canvas.mapFromScene(point)) + QPoint(-60, 12)

    def add_operation(self, order: str) -> None:
        """It follows the selected operations of that order or, with none, the order's last."""
        plan = self._document.plan
        cells = new_operation_cells(plan, order)
        own = (node for node in self.nodes if node.order.id == order and not node.is_folded)
        if chosen := [node.tasks[0].operation.id for node in own]:
            cells["After"] = "; ".join(chosen)
        self._document.change("Add an operation", with_cells(plan, tables.OPERATIONS, {len(plan.operations): cells}))
        self._document.select([self._document.plan.operations[-1].key], order)

    def link(self, *names: str) -> None:
        """A folded order is left by its last operation, and entered by its first."""
        nodes = [self._canvas.boxes[name].node for name in names]
        if pairs := [(before.tasks[-1].key, after.tasks[0].key) for before, after in pairwise(nodes)]:
            self._document.attempt("Add a link", lambda plan: with_links(plan, pairs))
        else:
            self._document.refuse("Drag from one operation to another, or select them in turn, to link them.")

    def add_rule(self, kind: RuleKind) -> None:
        self._document.attempt(f"Add a {kind} rule", lambda plan: with_rule(plan, kind, self._canvas.chosen))

    def _lines(self) -> list[Line]:
        """Those that are meant: the selected one, or those between the two selected boxes."""
        chosen = set(self._canvas.chosen)
        return [one for one in self._canvas.lines if one is self._canvas.chosen_line or one.ends == chosen]

    def _pairs(self) -> list[tuple[str, str]]:
        return [link[:2] for one in self._lines() if isinstance(one, LinkArrow) for link in one.edge.links]

    def unlink(self) -> None:
        """Removes the selected line, or the links and rules between the two selected boxes."""
        pairs = self._pairs()
        rules = {one.tie.row for one in self._lines() if isinstance(one, RuleLine)}

        def unlinked(plan: Plan) -> Plan:
            for pair in pairs:
                plan = without_link(plan, *pair)
            return without_rows(plan, tables.RULES, rules)

        self._document.attempt("Remove a link" if pairs else "Remove a rule", unlinked)

    def delete(self) -> None:
        if self._canvas.chosen_line:
            self.unlink()
            return
        keys = {task.key for node in self.nodes if not node.is_folded for task in node.tasks}
        orders = {node.order.id for node in self.nodes if node.is_folded}

        def without(plan: Plan) -> Plan:
            rows = [row for row, one in enumerate(plan.operations) if one.key in keys]
            plan = without_rows(plan, tables.OPERATIONS, rows)
            return without_rows(plan, tables.ORDERS, [row for row, one in enumerate(plan.orders) if one.id in orders])

        self._document.attempt("Delete from the network", without)

    def edit(self) -> None:
        if pairs := self._pairs():
            line, first = self._canvas.chosen_line, self._canvas.chosen[:1]
            self._edit_link(*pairs[0], line.path.pointAtPercent(0.5) if line else self._canvas.boxes[first[0]].pos())
        elif len(self.nodes) == 1:
            self._edit_operation(self.nodes[0].tasks[0].row, self._canvas.boxes[self.nodes[0].name].pos())

    def _edit_operation(self, row: int, point: QPointF) -> None:
        plan, fields = self._document.plan, {}
        operation = plan.operations[row]
        for column in (column for column in tables.OPERATIONS.columns if column.heading in OPERATION_FIELDS):
            choices = choices_for(plan, tables.OPERATIONS, column, operation)
            fields[column.heading] = field = CellEditor(None, column.kind, choices)
            field.begin_with(cell_text(operation, column))
            field.setMinimumWidth(260)

        def apply() -> None:
            edits = {row: {heading: field.value for heading, field in fields.items()}}
            self._document.attempt(f"Edit {operation.key}", lambda plan: with_cells(plan, tables.OPERATIONS, edits))

        InPlace(self._canvas, operation.key, fields, apply).open_at(self._below(point))

    def _edit_link(self, before: str, after: str, point: QPointF) -> None:
        terms = terms_of(self._document.plan, before, after) or Terms()
        kind, setup = QComboBox(), QDoubleSpinBox(minimum=-9999, maximum=9999, singleStep=0.25, suffix=" h")
        overlap = QDoubleSpinBox(maximum=100, decimals=1, singleStep=5, suffix=" %")
        kind.addItems(list(LINK_TYPES.values()))
        kind.currentIndexChanged.connect(lambda index: overlap.setEnabled(index == 0))
        kind.setCurrentIndex(list(LINK_TYPES).index(terms.type))
        setup.setValue(terms.setup_hours)
        overlap.setValue(terms.overlap_percent)
        shown = kind.currentIndex(), setup.value(), overlap.value()

        def apply() -> None:
            percent = overlap.value() if overlap.isEnabled() else 0
            new = Terms(list(LINK_TYPES)[kind.currentIndex()], setup.value(), percent)
            if (kind.currentIndex(), setup.value(), overlap.value()) != shown:
                self._document.attempt("Edit a link", lambda plan: with_link(plan, before, after, new))

        fields = {"Type": kind, "Setup or lag": setup, "Overlap": overlap}
        InPlace(self._canvas, f"{before} → {after}", fields, apply).open_at(self._below(point))
