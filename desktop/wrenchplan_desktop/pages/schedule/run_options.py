"""The choices for the next run, in a panel that drops down beside the Schedule button."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QSpinBox,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
    QWidgetAction,
)

from wrenchplan.model.records import Goal
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.scheduler import EFFORTS, RunChoices, Scheduler
from wrenchplan_desktop.icons import wear_icon
from wrenchplan_desktop.widgets.plain_text import label

GOALS = {Goal.PRIORITY: "Most work by priority (a week)", Goal.SHORTEST: "Earliest finish (a shutdown)"}
TICKED = Qt.CheckState.Checked


def _state(is_ticked: bool) -> Qt.CheckState:
    return TICKED if is_ticked else Qt.CheckState.Unchecked


class RunOptions(QToolButton):
    def __init__(self, document: Document, scheduler: Scheduler) -> None:
        super().__init__(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._document, self._scheduler, self._is_filling = document, scheduler, False
        self.goal, self.effort = QComboBox(), QComboBox()
        self.goal.addItems(list(GOALS.values()))
        self.effort.addItems([f"{name} ({seconds} s)" for name, seconds in EFFORTS.items()])
        self.highest, self.lowest = QSpinBox(prefix="from "), QSpinBox(prefix="to ")
        self.types, self.tags = QListWidget(), QTreeWidget()
        self.tags.setHeaderHidden(True)
        self.types.setMaximumHeight(84)
        self.tags.setFixedSize(320, 150)
        self.repeatable = QCheckBox("Repeatable: the same plan every time")
        self.setMenu(self._menu())
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        wear_icon(self, "tune-variant")
        self.goal.activated.connect(self._set_goal)
        changes = self.highest.valueChanged, self.lowest.valueChanged, self.types.itemChanged, self.tags.itemChanged
        for changed in (self.effort.activated, self.repeatable.toggled, *changes):
            changed.connect(self._take)
        scheduler.changed.connect(self._name_choices)
        self._name_choices()

    def _menu(self) -> QMenu:
        panel, priorities = QWidget(), QHBoxLayout()
        priorities.addWidget(self.highest)
        priorities.addWidget(self.lowest)
        form = QFormLayout(panel)
        form.addRow("&Goal", self.goal)
        form.addRow("&Search", self.effort)
        form.addRow("", self.repeatable)
        form.addRow("Priorities", priorities)
        form.addRow("Only &types", self.types)
        form.addRow("Only T&AGs", self.tags)
        form.addRow("", label("With nothing ticked, all take part. Pinned orders always do.", "muted", wrap=True))
        menu = QMenu(self)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(panel)
        menu.addAction(holder)
        menu.aboutToShow.connect(self.fill)
        return menu

    def fill(self) -> None:
        plan, choices = self._document.plan, self._scheduler.choices
        self._is_filling = True
        self.goal.setCurrentIndex(list(GOALS).index(plan.goal))
        seconds: list[float] = list(EFFORTS.values())
        self.effort.setCurrentIndex(seconds.index(choices.seconds) if choices.seconds in seconds else -1)
        self.repeatable.setChecked(choices.repeatable)
        priorities = [order.priority for order in plan.orders] or [1]
        whole = min(priorities), max(priorities)
        for box, value in zip((self.highest, self.lowest), choices.priorities or whole, strict=True):
            box.setRange(*whole)
            box.setValue(value)
        self.types.clear()
        for kind in sorted({order.type for order in plan.orders} - {""}):
            QListWidgetItem(kind, self.types).setCheckState(_state(kind in choices.types))
        self._fill_tags(choices.tags)
        self._is_filling = False

    def _fill_tags(self, ticked: Collection[str]) -> None:
        tree = self._document.overview.backlog.tag_tree
        self.tags.clear()
        self._tag_items: dict[str, QTreeWidgetItem] = {}
        for tag in sorted(self._document.plan.tags, key=lambda tag: len(tree.lineage(tag.id))):
            item = QTreeWidgetItem(self._tag_items.get(tag.parent) or self.tags.invisibleRootItem())
            item.setText(0, f"{tag.id}  {tag.description}")
            item.setCheckState(0, _state(tag.id in ticked))
            self._tag_items[tag.id] = item
        self.tags.expandToDepth(0)

    def _set_goal(self, index: int) -> None:
        plan, goal = self._document.plan, list(GOALS)[index]
        if goal is not plan.goal:
            self._document.change("Change the goal", replace(plan, settings=replace(plan.settings, goal=goal)))

    def _take(self) -> None:
        if self._is_filling:
            return
        ends: Iterable[int] = self.highest.value(), self.lowest.value()
        priorities = min(ends), max(ends)
        types = (self.types.item(n) for n in range(self.types.count()))
        self._scheduler.choose(
            RunChoices(
                seconds=list(EFFORTS.values())[self.effort.currentIndex()],
                repeatable=self.repeatable.isChecked(),
                priorities=None if priorities == (self.highest.minimum(), self.lowest.maximum()) else priorities,
                types=tuple(item.text() for item in types if item.checkState() == TICKED),
                tags=tuple(tag for tag, item in self._tag_items.items() if item.checkState(0) == TICKED),
            )
        )

    def _name_choices(self) -> None:
        choices = self._scheduler.choices
        effort = next((name for name, seconds in EFFORTS.items() if seconds == choices.seconds), "Options")
        self.setText(effort + (", some orders only" if choices.is_selective else ""))
        self.setToolTip("Goal, search time, and which orders to schedule")
