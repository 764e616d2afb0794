"""Stops, Waiting for and Ready on, for several rows at once."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from wrenchplan.editing.cells import cell_text, with_read_cells
from wrenchplan.model.records import NO_TAG, OWN_TAG
from wrenchplan.model.words import counted, listed
from wrenchplan.schema import cells
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import ORDERS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.cell_editor import CellEditor, field_for
from wrenchplan_desktop.grid.model import Choices
from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.plain_text import label

USUAL_WAITS = ("Parts", "Permit", "Contractor")
MOST_TAGS_ABOVE = 8


def rows_of_orders(document: Document, orders: Collection[str]) -> list[int]:
    return [row for row, order in enumerate(document.plan.orders) if order.id in orders]


class _Rows:
    """The rows that a form is about."""

    def __init__(self, document: Document, table: Table, rows: Sequence[int]) -> None:
        self._document, self._table, self._rows = document, table, rows
        self._all = getattr(document.plan, table.field)
        self.records = [self._all[row] for row in rows]
        names = [getattr(one, "key", one.id) for one in self.records]
        self.name = listed(names) if len(names) < 3 else counted(len(names), table.sheet.lower().removesuffix("s"))

    def shared(self, heading: str) -> str | None:
        """None where they differ."""
        texts = {cell_text(one, self._table.named(heading)) for one in self.records}
        return texts.pop() if len(texts) == 1 else None

    def write(self, name: str, texts: Mapping[str, str]) -> bool:
        if getattr(self._document.plan, self._table.field) is not self._all:
            self._document.refuse("The rows were changed meanwhile, and nothing was set.")
            return True
        edits = dict.fromkeys(self._rows, texts)
        if is_done := self._document.attempt(name, lambda plan: with_read_cells(plan, self._table, edits)):
            typed = "; ".join(f"{heading}: {text or 'blank'}" for heading, text in texts.items())
            self._document.said.emit(f"Set for {self.name}. {typed}." if texts else "")
        return is_done


def ask_for_stops(parent: QWidget, document: Document, table: Table, rows: Sequence[int], at: QPoint) -> None:
    """For orders or for operations."""
    if not rows:
        document.refuse("Select the work that stops a machine first.")
        return
    plan, chosen, choice = document.plan, _Rows(document, table, rows), QComboBox()
    names = {getattr(one, "order", one.id) for one in chosen.records}
    own = list(dict.fromkeys(order.tag for order in plan.orders if order.id in names and order.tag))
    lineage = document.overview.backlog.tag_tree.lineage
    above = list(dict.fromkeys(tag for one in own for tag in lineage(one)[1:]))[:MOST_TAGS_ABOVE]
    described = {tag.id: f"{tag.id}  {tag.description}".strip() for tag in plan.tags}
    choice.addItem(f"Its own TAG ({listed(own, 2)})" if own else "Its own TAG", OWN_TAG)
    choice.addItem("Nothing", "" if table is ORDERS else NO_TAG)
    if table is not ORDERS:
        choice.addItem("As its order says", "")
    for tags in (above, [tag for tag in described if tag not in above]):
        choice.insertSeparator(choice.count())
        for tag in tags:
            choice.addItem(described.get(tag, tag), tag)
    choice.setStyleSheet("combobox-popup: 0")
    choice.setMaximumWidth(380)
    choice.setMaxVisibleItems(18)
    choice.view().setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
    choice.setCurrentIndex(max(0, choice.findData(chosen.shared("Stops") or OWN_TAG)))
    note = label("It stands still from the first start to the last finish, within its windows.", "muted")
    InPlace(
        parent,
        f"What must be stopped for {chosen.name}?",
        {"Stops": choice, "": note},
        lambda: chosen.write("Set Stops", {"Stops": choice.currentData()}),
    ).open_at(at)


def ask_for_readiness(parent: QWidget, document: Document, rows: Sequence[int], at: QPoint) -> None:
    if not rows:
        document.refuse("Select the orders that are waiting first.")
        return
    plan, chosen = document.plan, _Rows(document, ORDERS, rows)
    used = (one.waiting_for for one in plan.orders if one.waiting_for)
    waits = CellEditor(None, cells.NAME, Choices(list(dict.fromkeys([*USUAL_WAITS, *used])), is_closed=False))
    known, day, mixed = chosen.shared("Waiting for"), chosen.shared("Ready on"), "Blank: each keeps its own"
    waits.begin_with(USUAL_WAITS[0] if known == day == "" else known or "")
    waits.setPlaceholderText(mixed if known is None else "")
    ready = QPushButton("Ready now: waiting for nothing", autoDefault=False)
    date = field_for(plan, ORDERS, "Ready on", day or "", mixed if day is None else "Blank: it stays in the backlog")

    def apply() -> bool:
        typed = {"Waiting for": (waits.value.strip(), known), "Ready on": (date.value, day)}
        return chosen.write(
            "Set Waiting for", {name: now for name, (now, was) in typed.items() if now or was is not None}
        )

    form = InPlace(parent, f"What holds up {chosen.name}?", {"Waiting for": waits, "Ready on": date, "": ready}, apply)
    waits.finished.connect(date.setFocus)
    ready.setEnabled((known, day) != ("", ""))
    ready.clicked.connect(form.reject)
    ready.clicked.connect(lambda: chosen.write("Mark ready", {"Waiting for": "", "Ready on": ""}))
    form.open_at(at)
