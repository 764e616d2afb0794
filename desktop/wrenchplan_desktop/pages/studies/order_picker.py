"""Choosing the orders that a study is filled from."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QHeaderView, QLineEdit, QPushButton, QWidget

from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.clock import HOUR
from wrenchplan.model.words import counted, number
from wrenchplan_desktop.pages.studies.dialog import StudyDialog
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import label, tip
from wrenchplan_desktop.widgets.table import (
    ALIGNMENT,
    CHECK,
    DISPLAY,
    RIGHT,
    TOOLTIP,
    Table,
    TableModel,
    selected_ranges,
)

HEADINGS, CHARACTERS = ("Order", "Title", "Priority", "TAG", "Trades", "Labour (h)"), (14, 20, 9, 11, 18, 12)
TITLE, PRIORITY, HOURS = 1, 2, 5
ALIGNED = {PRIORITY: Qt.AlignmentFlag.AlignCenter, HOURS: RIGHT}


class Line(NamedTuple):
    """An order, or one step of it."""

    name: str
    title: str
    priority: int
    tag: str
    trades: str
    hours: float
    keys: tuple[str, ...]


def _lines(backlog: Backlog, by_step: bool) -> list[Line]:
    def line(name: str, title: str, tasks: Sequence[Task]) -> Line:
        needs = (need.resource for task in tasks for need in task.operation.needs if need.resource in backlog.trades)
        order, hours = tasks[0].order, sum(task.labour_minutes for task in tasks) / HOUR
        keys = tuple(task.key for task in tasks)
        return Line(name, title, order.priority, order.tag, ", ".join(dict.fromkeys(needs)), hours, keys)

    if by_step:
        return [line(key, task.title, [task]) for key, task in backlog.tasks.items() if task.to_do]
    work = {name: [task for task in tasks if task.to_do] for name, tasks in backlog.tasks_of.items()}
    return [line(name, tasks[0].order.description, tasks) for name, tasks in work.items() if tasks]


class Lines(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, HEADINGS)
        self.shown: Sequence[Line] = ()
        self.ticked: set[str] = set()

    def show(self, lines: Sequence[Line]) -> None:
        self.beginResetModel()
        self.shown, self.count = lines, len(lines)
        self.endResetModel()

    def cell(self, row: int, column: int, role: int) -> Any:
        line = self.shown[row]
        if role == CHECK and not column:
            return Qt.CheckState.Checked if line.name in self.ticked else Qt.CheckState.Unchecked
        if role in (DISPLAY, TOOLTIP):
            text = number(line.hours) if column == HOURS else str(line[column])
            return text if role == DISPLAY else tip(text)
        return ALIGNED.get(column) if role == ALIGNMENT else None


class OrderPicker(StudyDialog):
    """It begins with the orders of the `selection` ticked or, if that is a part of one order, with those steps."""

    def __init__(
        self, parent: QWidget, backlog: Backlog, selection: Collection[str], fewest: int, most: int, has_steps: bool
    ) -> None:
        super().__init__(parent, "Choose the orders", "Fill")
        self._backlog, self._fewest, self._most = backlog, fewest, most
        self._all: list[Line] = []
        self.search = QLineEdit(placeholderText="Search by number, title, TAG or trade", clearButtonEnabled=True)
        self.search.setAccessibleName("Search")
        self.by_step, self.count = QCheckBox("Single steps"), label()
        self.tick_all, self.tick_none = (QPushButton(text, autoDefault=False) for text in ("Tick all shown", "Clear"))
        self.table, self.lines = Table(), Lines(self)
        self.table.setAccessibleName("Orders")
        self.table.setModel(self.lines)
        self.table.set_characters(CHARACTERS)
        self.header = self.table.horizontalHeader()
        self.header.setSectionResizeMode(TITLE, QHeaderView.ResizeMode.Stretch)
        self.header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.header.setSortIndicatorShown(True)
        row = QHBoxLayout(top := QWidget())
        row.setContentsMargins(0, 0, 0, 0)
        for one in (self.search, self.by_step, self.tick_all, self.tick_none):
            row.addWidget(one)
        self.advice = label(wrap=True)
        self.lay_out(self.advice, top, self.count, self.table)
        orders = {backlog.tasks[key].order.id for key in selection if key in backlog.tasks}
        self.by_step.setVisible(has_steps)
        self.by_step.setChecked(has_steps and len(orders) == 1 and len(selection) > 1)
        self._list(selection)
        self.search.textChanged.connect(self._filter)
        self.header.sortIndicatorChanged.connect(self._filter)
        self.by_step.toggled.connect(lambda: self._list(self.keys))
        self.tick_all.clicked.connect(lambda: self._tick(self.lines.shown, True))
        self.tick_none.clicked.connect(lambda: self._tick(self._all, False))
        self.table.clicked.connect(lambda index: self._turn(index.row()))
        action(self.table, "Tick", lambda: self._turn(self.table.currentIndex().row()), "", "Space", local=True)

    @property
    def names(self) -> list[str]:
        """In the plan's order."""
        return [line.name for line in self._all if line.name in self.lines.ticked]

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(key for line in self._all if line.name in self.lines.ticked for key in line.keys)

    def _list(self, keys: Collection[str]) -> None:
        self._all, chosen = _lines(self._backlog, self.by_step.isChecked()), set(keys)
        self.lines.ticked = {line.name for line in self._all if chosen.intersection(line.keys)}
        self.table.set_characters([CHARACTERS[0] + 5 * self.by_step.isChecked()])
        self._filter()
        first = next((n for n, line in enumerate(self.lines.shown) if line.name in self.lines.ticked), 0)
        self.table.scrollTo(self.lines.index(first, 0), Table.ScrollHint.PositionAtTop)

    def _filter(self) -> None:
        words, column = self.search.text().casefold().split(), self.header.sortIndicatorSection()
        texts = (f"{line.name} {line.title} {line.tag} {line.trades}".casefold() for line in self._all)
        shown = [line for line, text in zip(self._all, texts, strict=True) if all(word in text for word in words)]
        if 0 <= column < len(HEADINGS):
            shown.sort(key=lambda line: line[column], reverse=bool(self.header.sortIndicatorOrder().value))
        self.lines.show(shown)
        self._tick((), True)

    def _turn(self, row: int) -> None:
        """With the rows that are selected along with it, as by Shift and a click."""
        if row >= 0:
            parts = (part for part in selected_ranges(self.table) if part.top() <= row <= part.bottom())
            lines = next((self.lines.shown[part.top() : part.bottom() + 1] for part in parts), [self.lines.shown[row]])
            self._tick(lines, self.lines.shown[row].name not in self.lines.ticked)

    def _tick(self, lines: Sequence[Line], is_ticked: bool) -> None:
        (self.lines.ticked.update if is_ticked else self.lines.ticked.difference_update)(line.name for line in lines)
        count, noun = len(self.lines.ticked), "step" if self.by_step.isChecked() else "order"
        advice = f" Tick at least {self._fewest}." if count < self._fewest else ""
        advice += f" This study takes up to {number(self._most)}." if count > self._most else ""
        words = f"{number(count)} of {counted(len(self._all), noun)} ticked.{advice}"
        self.count.setText(words if self._all else "The plan has no orders with work to do.")
        self.confirm.setEnabled(self._fewest <= count <= self._most)
        self.table.viewport().update()
