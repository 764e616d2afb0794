"""The bipartite view of people against trades and qualifications, with the choice of a trade."""

from PySide6.QtWidgets import QComboBox, QWidget

from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.pictures.skills import MOST_ALONE, skills_picture
from wrenchplan_desktop.pictures.view import PictureView
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.while_shown import WhileShown
from wrenchplan_desktop.window.exports import save_view


class SkillsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._work, self.view = document, Latest(document.jobs), PictureView("Who can do what")
        self.trade, bar = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents), ToolBar()
        self.trade.setAccessibleName("Trade")
        bar.addWidget(self.trade)
        for zoom in self.view.zooms:
            bar.add(zoom, with_text=False)
        bar.add_stretch()
        bar.add(action(self, "Save picture…", lambda: save_view(self.view, document, "skills"), "image-outline"))
        self.bar = bar  # for the page to show
        column_of(self.view, inside=self)
        self.setFocusProxy(self.view)
        self._chosen: str | None = None
        self.trade.activated.connect(self._choose)
        WhileShown(self, self._refresh, document.changed)

    def _choose(self) -> None:
        self._chosen = self.trade.currentData()
        self._refresh()

    def _refresh(self) -> None:
        plan = self._document.plan
        self.trade.clear()
        self.trade.addItem("All trades", "")
        for name in sorted({trade for person in plan.people for trade in person.trades if trade}):
            self.trade.addItem(name, name)
        usual = 1 if len(plan.people) > MOST_ALONE else 0  # all the trades of a large plant are a thicket
        self.trade.setCurrentIndex(found if (found := self.trade.findData(self._chosen)) >= 0 else usual)
        trade = self.trade.currentData()
        self.view.draw_to_fit(self._work, lambda width: skills_picture(plan, trade, width))
