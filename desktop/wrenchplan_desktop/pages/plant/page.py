"""The Plant page: the TAG tree, and beside it the stops, the limits and the hours by area."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QTabWidget, QWidget

from wrenchplan.analysis.area_hours import AreaHours
from wrenchplan.model.areas import SITE, TagTree
from wrenchplan.model.plan import resource_names
from wrenchplan.model.problems import Place
from wrenchplan.schema import tables
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.grid.view import CellNote, Grid
from wrenchplan_desktop.pages.plant.limits_model import LimitsModel
from wrenchplan_desktop.pages.plant.stops_panel import StopsPanel
from wrenchplan_desktop.pages.plant.tag_tree import WHOLE_PLANT, TagTreeView
from wrenchplan_desktop.widgets.actions import ToolBar
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import label, menu_text
from wrenchplan_desktop.widgets.while_shown import WhileShown

ADVICE = (
    "A Min keeps people for an area; a Max limits all work at or below it. "
    "Values in brackets are inherited. Idle hours could still go there."
)


class PlantPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._work = document, Latest(document.jobs)
        self.tree, self.trade, self.tabs = TagTreeView(document), QComboBox(), QTabWidget(documentMode=True)
        self._of_tag, self._of_trade = LimitsModel(self, document, "Trade or tool"), LimitsModel(self, document, "TAG")
        self.by_trade = Grid(self._of_tag, "Limits of one TAG")
        self.by_area = Grid(self._of_trade, "Limits of one trade")
        self._tags, self._limits = Sheet(document, tables.TAGS), Sheet(document, tables.LIMITS)
        self._windows, self.stops = Sheet(document, tables.WINDOWS), StopsPanel(document, self.tree)
        for grid in (self.by_trade, self.by_area):
            grid.set_characters((24, 6, 6, 13, 13, 10, 12))
        self.trade.setAccessibleName("Trade or tool")
        self.trade.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        chooser, bar = ToolBar(), ToolBar()
        chooser.addWidget(label("Trade or tool ", "muted"))
        chooser.addWidget(self.trade)
        self.tabs.addTab(self.by_trade, "")
        self.tabs.addTab(column_of(chooser, self.by_area), "One trade, all areas")
        self.tabs.addTab(self._tags, "List of TAGs")
        self.tabs.addTab(self._limits, "List of limits")
        self.tabs.addTab(self._windows, "List of windows")
        for one in (self.tree.add, self.tree.rename, self.tree.move_to, self.tree.delete):
            bar.add(one)
        bar.addSeparator()
        for one in (self.tree.add_window, self.tree.keep_running):
            bar.add(one)
        beside = splitter(Qt.Orientation.Vertical, (self.stops, 190), (self.tabs, 410))
        panes = splitter(Qt.Orientation.Horizontal, (self.tree, 570), (beside, 710))
        note = CellNote(ADVICE, self.by_trade, self.by_area, self._tags, self._limits, self._windows)
        column_of(bar, panes, note, inside=self, stretching=panes)
        self.setFocusProxy(self.tree)
        WhileShown(self.by_trade, self._show_tag, document.changed, self.tree.chosen)
        WhileShown(self.by_area, self._show_trade, document.changed, self.trade.activated)
        WhileShown(self, self._add_up_hours, document.overview_changed)
        self.tree.chosen.connect(
            lambda: self.tabs.setTabText(0, f"{menu_text(self.tree.tag) or WHOLE_PLANT}, all trades")
        )

    def _show_tag(self) -> None:
        self._of_tag.show({(self.tree.tag, name): name for name in resource_names(self._document.plan)})

    def _show_trade(self) -> None:
        names, chosen = resource_names(self._document.plan), self.trade.currentText()
        self.trade.clear()
        self.trade.addItems(names)
        self.trade.setCurrentText(chosen)
        tree = TagTree(self._document.plan.tags)
        number = {tag: n for n, tag in enumerate(tree.parent)}
        tags = [SITE]
        tags += sorted(tree.parent, key=lambda tag: [number.get(above, -1) for above in tree.lineage(tag)[::-1]])
        rows = {(tag, self.trade.currentText()): "   " * len(tree.lineage(tag)) + (tag or WHOLE_PLANT) for tag in tags}
        self._of_trade.show(rows if names else {})

    def _add_up_hours(self) -> None:
        seen = self._document.overview
        until = seen.clock.end or seen.last_minute
        self._work.ask(lambda: AreaHours(seen.timeline, seen.spans, seen.loads, until), self._take_hours)

    def _take_hours(self, hours: AreaHours) -> None:
        for model in (self._of_tag, self._of_trade):
            model.hours = hours
            model.say_all_changed()

    def show_place(self, place: Place) -> None:
        sheet = {"Tags": self._tags, "Windows": self._windows}.get(place.sheet, self._limits)
        self.tabs.setCurrentWidget(sheet)
        sheet.show_place(place)
