"""What production asks for the chosen TAG: its windows, its standby machines and what a stop costs."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QDoubleSpinBox, QListWidget, QListWidgetItem, QSpinBox, QWidget

from wrenchplan.checks.stops import standby_words
from wrenchplan.editing.cells import with_read_cells
from wrenchplan.editing.plant import with_standby
from wrenchplan.editing.windows import window_words, without_window
from wrenchplan.model.areas import TagTree
from wrenchplan.model.backlog import Standby
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import RuleKind
from wrenchplan.model.words import counted
from wrenchplan.schema import tables
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.deleting import without_rows
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.icons import icon
from wrenchplan_desktop.pages.plant.tag_tree import TagTreeView
from wrenchplan_desktop.production import STANDBY_ICON, WINDOW_ICON
from wrenchplan_desktop.production.window_form import edit_window
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.plain_text import OneLine, label, tip
from wrenchplan_desktop.widgets.while_shown import WhileShown

MOST_STOP_COST = 1e6


class Entry(NamedTuple):
    words: str
    row: int  # of Windows, or of Rules
    is_window: bool


def _entries(plan: Plan, tag: str) -> Iterator[Entry]:
    """Those that bind a stop of the TAG; for the whole plant, all."""
    lineage, with_windows = TagTree(plan.tags).lineage(tag), {one.tag for one in plan.windows}
    governing = next((above for above in lineage if above in with_windows), None)
    for row, window in enumerate(plan.windows):
        if not tag or window.tag == governing:
            whose = "" if window.tag == tag else f"{'As part of ' if tag else ''}{window.tag}: "
            yield Entry(whose + window_words(plan, window), row, True)
    for row, rule in enumerate(plan.rules):
        if rule.kind is RuleKind.KEEP_RUNNING and (not tag or set(lineage) & set(rule.members)):
            at_least = 1 if rule.at_least is None else rule.at_least
            yield Entry(standby_words(Standby(row, rule.members, at_least, frozenset())), row, False)


class StopsPanel(QWidget):
    def __init__(self, document: Document, tree: TagTreeView) -> None:
        super().__init__()
        self._document, self._tree, self._entries = document, tree, list[Entry]()
        self.heading, self.list = OneLine(), QListWidget()
        self.heading.setFont(label(bold=True).font())
        self.list.setObjectName("plain")
        self.list.setAccessibleName("Windows and standby machines")
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.cost = QDoubleSpinBox(maximum=MOST_STOP_COST)
        self.cost.setKeyboardTracking(False)
        self.cost.setAccessibleName("Stop cost")
        self.cost.setToolTip(tip(tables.TAGS.named("Stop cost").help))
        self.change = action(self.list, "Change…", self._change, "pencil-outline", "F2", local=True)
        self.remove = action(self.list, "Remove", self._remove, "delete-outline", "Del", local=True)
        bar = ToolBar()
        bar.addWidget(self.heading)
        bar.add_stretch()
        bar.addWidget(label("Stop cost ", "muted"))
        bar.addWidget(self.cost)
        bar.addSeparator()
        for one in (self.change, self.remove):
            bar.add(one)
        column_of(bar, self.list, inside=self)
        self.cost.valueChanged.connect(self._set_cost)
        self.list.currentRowChanged.connect(self._enable)
        self.list.activated.connect(self._change)
        WhileShown(self, self._fill, document.changed, tree.chosen)

    def _fill(self) -> None:
        plan, tag, current = self._document.plan, self._tree.tag, self.list.currentRow()
        self._entries = list(_entries(plan, tag))
        self.heading.setText(f"Stops of {tag or 'the whole plant'}")
        self.list.clear()
        for entry in self._entries:
            QListWidgetItem(icon(WINDOW_ICON if entry.is_window else STANDBY_ICON, "released"), entry.words, self.list)
        if not any(entry.is_window for entry in self._entries):
            words = "No windows: it may be stopped at any time." if tag else "No windows yet. Select a TAG to add one."
            QListWidgetItem(words, self.list).setFlags(Qt.ItemFlag.NoItemFlags)
        self.list.setCurrentRow(min(max(current, 0), len(self._entries) - 1))
        self.cost.blockSignals(True)
        self.cost.setValue(next((one.stop_cost for one in plan.tags if one.id == tag), 1))
        self.cost.blockSignals(False)
        self.cost.setEnabled(bool(tag))
        self._enable()

    @property
    def _current(self) -> Entry | None:
        return self._entries[row] if 0 <= (row := self.list.currentRow()) < len(self._entries) else None

    def _enable(self) -> None:
        for one in (self.change, self.remove):
            one.setEnabled(self._current is not None)

    def _set_cost(self, cost: float) -> None:
        chosen = set(self._tree.selected_tags())
        edits = {n: {"Stop cost": as_text(cost)} for n, one in enumerate(self._document.plan.tags) if one.id in chosen}
        name = f"Set the stop cost of {counted(len(edits), 'TAG')}"
        self._document.attempt(name, lambda plan: with_read_cells(plan, tables.TAGS, edits))

    def _change(self) -> None:
        entry, document = self._current, self._document
        at = self.list.mapToGlobal(QPoint(20, self.list.visualRect(self.list.currentIndex()).bottom()))
        if entry and entry.is_window:
            edit_window(self, document, entry.row, at)
        elif entry:
            rule = document.plan.rules[entry.row]
            count = QSpinBox(minimum=1, maximum=max(1, len(rule.members) - 1), value=rule.at_least or 1)
            apply = partial(
                document.attempt, "Keep running", lambda plan: with_standby(plan, rule.members, count.value())
            )
            InPlace(self, "How many must keep running?", {"At least": count}, apply).open_at(at)

    def _remove(self) -> None:
        if (entry := self._current) and entry.is_window:
            self._document.change("Delete a window", without_window(self._document.plan, entry.row))
        elif entry:
            self._document.change("Delete a rule", without_rows(self._document.plan, tables.RULES, [entry.row]))
