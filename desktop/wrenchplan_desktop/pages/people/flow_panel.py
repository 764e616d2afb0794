"""The flow view, with the choice of a resource, a day, an area or an order."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QCheckBox, QComboBox

from wrenchplan.model.words import day_words
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.pictures.flow import Extract, flow_picture
from wrenchplan_desktop.pictures.view import PictureView
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import ContentOrEmpty, EmptyState
from wrenchplan_desktop.widgets.while_shown import WhileShown
from wrenchplan_desktop.window.exports import save_view

WIDEST_CHOICE = 170
MOST_AT_FIRST = 80  # stretches of work; with more, one day is shown
WHY = "Once work that needs a trade or a tool is scheduled, this shows who goes from which job to which, day by day."


class FlowPanel(ContentOrEmpty):
    """Its `bar` is for the page to show."""

    def __init__(self, document: Document, schedule: Callable[[], object]) -> None:
        view = PictureView("Flow")
        super().__init__(view, EmptyState("Who goes where?", WHY, [action(view.viewport(), "Schedule (F9)", schedule)]))
        self._document, self._work, self.view = document, Latest(document.jobs), view
        self.resource, self.day, self.area = QComboBox(), QComboBox(), QComboBox()
        self.only_order, self._drawn = QCheckBox("Only the selected order"), Extract("")
        self._is_day_chosen = self._is_clicking = False
        self.bar = bar = ToolBar()
        for box, name in ((self.resource, "Trade or tool"), (self.day, "Day"), (self.area, "Area")):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setMaximumWidth(WIDEST_CHOICE)
            box.activated.connect(self._choose)
            bar.addWidget(box)
        bar.addWidget(self.only_order)
        for zoom in self.view.zooms:
            bar.add(zoom, with_text=False)
        bar.add_stretch()
        self.save = action(self, "Save picture…", lambda: save_view(view, document, "flow"), "image-outline")
        bar.add(self.save)
        self.only_order.toggled.connect(self._refresh)
        self.view.clicked.connect(self._select)
        document.opened.connect(lambda: setattr(self, "_is_day_chosen", False))
        WhileShown(self, self._follow_selection, document.selection_changed)
        WhileShown(self, self._refresh, document.overview_changed)

    def _choose(self) -> None:
        self._is_day_chosen |= self.sender() is self.day
        self._refresh()

    def _offer_choices(self, resource: str | None = None, minute: int | None = None) -> None:
        overview = self._document.overview
        backlog, clock = overview.backlog, overview.clock
        loads = {one.resource: one for one in overview.loads if one.booked and one.resource not in backlog.staff.pools}
        _offer(self.resource, {name: name for name in loads}, resource)
        booked = loads[self.resource.currentData()].booked if loads else ()
        names = {day_words(clock.moment(midnight)): midnight for midnight in clock.midnights(one[:2] for one in booked)}
        is_by_day = self.day.currentData() is not None or (len(booked) > MOST_AT_FIRST and not self._is_day_chosen)
        own = self.day.currentData() if minute is None else clock.midnights([(minute, minute + 1)])[0]
        own = own if own in names.values() else min(names.values(), default=None)
        _offer(self.day, {"Whole period": None, **names}, own if is_by_day else None)
        used = {tag for one in booked for tag in backlog.tag_tree.lineage(backlog.tasks[one.key].order.tag)}
        _offer(self.area, {"Whole plant": "", **{tag: tag for tag in sorted(used)}}, None)

    def _refresh(self) -> None:
        self._offer_choices()
        self._draw()

    def _draw(self) -> None:
        overview, order = self._document.overview, self._document.current_order if self.only_order.isChecked() else ""
        self.day.setEnabled(not order)
        self.area.setEnabled(not order)
        self.bar.setEnabled(self.resource.count() > 0)
        self.save.setEnabled(self.resource.count() > 0)
        self.show_content(self.resource.count() > 0)
        where = (None, "", order) if order else (self.day.currentData(), self.area.currentData(), "")
        self._drawn = extract = Extract(self.resource.currentData() or "", *where)
        if extract.resource:
            self.view.draw_to_fit(self._work, lambda width: flow_picture(overview, extract, width), self._mark)

    def _mark(self) -> None:
        self.view.mark(self._document.selection, reveal=True)

    def _select(self, key: str) -> None:
        self._is_clicking = True
        self._document.select([key])
        self._is_clicking = False

    def _follow_selection(self) -> None:
        """Turns to where the selected work can be seen."""
        overview, keys = self._document.overview, self._document.selection
        self.view.mark(keys, reveal=not self._is_clicking)
        scheduled = (overview.backlog.tasks[key] for key in keys if key in overview.spans)
        tasks = [task for task in scheduled if task.operation.needs]
        if tasks and not self._is_clicking:
            using = [task for task in tasks if any(need.resource == self._drawn.resource for need in task.needs)]
            task = (using or tasks)[0]
            if self.area.currentData() not in overview.backlog.tag_tree.lineage(task.order.tag):
                self.area.setCurrentIndex(0)
            self._offer_choices(None if using else task.needs[0].resource, overview.spans[task.key][0])
            self._draw()


def _offer(box: QComboBox, choices: Mapping[str, object], wanted: object) -> None:
    """Keeps the current choice, where none is wanted."""
    current = box.currentData() if wanted is None else wanted
    box.clear()
    for words, value in choices.items():
        box.addItem(words, value)
    box.setCurrentIndex(max(0, box.findData(current)))
