"""The preview of a merge. The planner ticks what is to be taken."""

from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Any

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout, QListWidget, QPushButton, QVBoxLayout, QWidget

from wrenchplan.editing.merging import Change, Merge, Sort
from wrenchplan.model.words import number
from wrenchplan.schema.cells import as_text
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.dialog import Dialog
from wrenchplan_desktop.widgets.plain_text import label, tip
from wrenchplan_desktop.widgets.table import CHECK, DISPLAY, TOOLTIP, Table, TableModel, selected_ranges

MOST_NOTES = 4
WORDS = {
    Sort.CONFLICT: ("Changed on both sides", "Tick to take the file's value. Without a tick, the plan's stays."),
    Sort.JOIN: (
        "The same job?",
        "Tick where the new order is one that you entered here. That keeps its place and progress.",
    ),
    Sort.PIN: ("Start differs", "Tick to pin the operation at the file's Start."),
    Sort.NEW: ("New", "These are added."),
    Sort.REOPENED: ("Open again", "These were finished, and the file has them as work to do."),
    Sort.CHANGED: ("Changed", "These have changed in the file."),
    Sort.CLOSED: ("Closed", "These are done or cancelled, and leave the schedule."),
    Sort.MISSING: (
        "Missing",
        "The file no longer has these. Tick to mark them Done; without a tick they stay as they are.",
    ),
    Sort.DELETED: ("Deleted in the file", "Tick to delete these from the plan too."),
    Sort.KEPT: (
        "Your own changes",
        "These have changed only in the plan, and stay. Tick to go back to the file's value.",
    ),
    Sort.OTHER_COLUMN: ("Other columns", "These columns are only kept and shown. No schedule depends on them."),
}


class ChangesModel(TableModel):
    def __init__(self, parent: QObject, merge: Merge, taken: set[Change], origin: str) -> None:
        super().__init__(parent, ("Take", "Description", "Sheet", "Column", "In the plan", f"In the {origin}"))
        self._merge, self.taken, self.changes = merge, taken, list[Change]()

    def show(self, changes: list[Change]) -> None:
        self.beginResetModel()
        self.changes, self.count = changes, len(changes)
        self.endResetModel()

    def cell(self, row: int, column: int, role: int) -> Any:
        change = self.changes[row]
        if role == CHECK and column == 0:
            return Qt.CheckState.Checked if change in self.taken else Qt.CheckState.Unchecked
        heading = "Start" if change.sort is Sort.PIN else change.heading
        theirs = "not there" if change.sort in (Sort.MISSING, Sort.DELETED) else change.theirs
        about = self._merge.description_of(change)
        text = as_text((change.name, about, change.table.sheet, heading, change.ours, theirs)[column])
        return text if role == DISPLAY else tip(text) if role == TOOLTIP else None

    def tick(self, rows: range, is_on: bool) -> None:
        if rows:
            (self.taken.update if is_on else self.taken.difference_update)(self.changes[rows.start : rows.stop])
            self.dataChanged.emit(self.index(rows[0], 0), self.index(rows[-1], 0))


class MergeDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        merge: Merge,
        name: str,
        open_wizard: Callable[[], object] | None = None,
        origin: str = "file",
        asked: Collection[Sort] = tuple(Sort),
    ) -> None:
        """Changes of a sort that is not `asked` about are taken as proposed."""
        super().__init__(parent, f"Merge {name}", QSize(1200, 560))
        self._words = {sort: [text.replace("file", origin) for text in WORDS[sort]] for sort in Sort}
        self.taken, by_sort = {change for change in merge.changes if change.is_proposed}, defaultdict(list)
        for change in merge.changes:
            by_sort[change.sort].append(change)
        self._groups = [by_sort[sort] for sort in Sort if sort in by_sort and sort in asked]
        self.sorts, self.table = QListWidget(), Table()
        self.model, self._advice = ChangesModel(self, merge, self.taken, origin), label(wrap=True)
        self.sorts.setObjectName("questions")
        self.sorts.ensurePolished()  # else its rows are measured without the theme's padding
        self.sorts.setAccessibleName("Kinds of change")
        self.sorts.setFixedWidth(28 * self.fontMetrics().horizontalAdvance("0"))
        self.sorts.addItems([f"{self._words[group[0].sort][0]} ({number(len(group))})" for group in self._groups])
        self.table.setModel(self.model)
        self.table.setAccessibleName("Changes")
        self.table.set_characters((20, 32, 12, 16, 19))
        self.table.horizontalHeader().setStretchLastSection(True)
        self.all, self.none = QPushButton("Tick &all", autoDefault=False), QPushButton("Tick &none", autoDefault=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.merge = buttons.addButton("&Merge", QDialogButtonBox.ButtonRole.AcceptRole)
        if open_wizard:
            self.wizard = buttons.addButton("Open the &wizard…", QDialogButtonBox.ButtonRole.ResetRole)
            self.wizard.setToolTip("It was read as the last list was. Read it otherwise, or start a new plan from it.")
            self.wizard.clicked.connect(self.reject)
            self.wizard.clicked.connect(lambda: open_wizard())
            self.merge.setDefault(True)
        layout, middle, right, top = QVBoxLayout(self), QHBoxLayout(), QVBoxLayout(), QHBoxLayout()
        for widget in (self._advice, self.all, self.none):
            top.addWidget(widget, widget is self._advice)
        right.addLayout(top)
        right.addWidget(self.table)
        middle.addWidget(self.sorts)
        middle.addLayout(right)
        layout.addLayout(middle, 1)
        self.notes = label("\n".join(map(str, merge.notes[:MOST_NOTES])), wrap=True)
        layout.addWidget(self.notes)
        self.notes.setVisible(bool(merge.notes))
        layout.addWidget(
            label("Links, pins, limits and names that you have added stay. The merge is one undo step.", "muted")
        )
        layout.addWidget(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.all.clicked.connect(lambda: self.model.tick(range(self.model.count), True))
        self.none.clicked.connect(lambda: self.model.tick(range(self.model.count), False))
        self.table.clicked.connect(lambda index: self._turn() if index.column() == 0 else None)
        action(self.table, "Tick", self._turn, "", "Space", local=True)
        self.sorts.currentRowChanged.connect(self._show_sort)
        self.sorts.setCurrentRow(0)

    def _show_sort(self, row: int) -> None:
        self._advice.setText(self._words[self._groups[row][0].sort][1])
        self.model.show(self._groups[row])

    def _turn(self) -> None:
        if (row := self.table.currentIndex().row()) >= 0:
            is_on = self.model.changes[row] not in self.taken
            for part in selected_ranges(self.table):
                self.model.tick(range(part.top(), part.bottom() + 1), is_on)
