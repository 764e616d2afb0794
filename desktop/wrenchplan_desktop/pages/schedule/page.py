"""The Schedule page: the table beside the Gantt chart, and the load below."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QWidget

from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.document.scheduler import Scheduler
from wrenchplan_desktop.gantt.columns import COLUMNS, characters_of
from wrenchplan_desktop.gantt.rows import Grouping, Lines, Outline
from wrenchplan_desktop.gantt.scale import Axis
from wrenchplan_desktop.pages.schedule.chart import ZOOM_STEP, Chart
from wrenchplan_desktop.pages.schedule.load_panel import LoadPanel
from wrenchplan_desktop.pages.schedule.outline_table import OutlineTable
from wrenchplan_desktop.pages.schedule.summary_bar import LoadHeading, SummaryBar
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import label


class SchedulePage(QWidget):
    def __init__(self, document: Document, scheduler: Scheduler, run: QAction, outputs: Sequence[QAction]) -> None:
        super().__init__()
        self._document, self._scheduler = document, scheduler
        self._collapsed: set[str] = set()
        self._is_selecting = False
        self.outlines = Latest(document.jobs)
        self.table = OutlineTable(Lines(Outline(document.overview, Grouping.ORDER)))
        self.chart = Chart(document, self.table)
        self.load_panel, self.summary = LoadPanel(self.chart), SummaryBar()
        self.group_by = QComboBox()
        self.group_by.setAccessibleName("Group by")
        self.group_by.addItems(list(Grouping))
        self.fold = action(self, "Fold off-shift time", self._lay_axis, "arrow-collapse-horizontal")
        self.fold.setCheckable(True)
        self.fold.setChecked(True)

        heading = LoadHeading(self.chart)
        self.chart.scale_changed.connect(heading.update)
        beside = splitter(Qt.Orientation.Horizontal, (self.table, 440), (self.chart, 820))
        below = splitter(Qt.Orientation.Vertical, (beside, 420), (column_of(heading, self.load_panel), 190))
        below.setCollapsible(1, True)
        column_of(self._tool_bar(run, outputs), self.summary, below, inside=self)
        self.setFocusProxy(self.table)

        self.group_by.currentTextChanged.connect(self._build_outline)
        self.table.toggled.connect(self._toggle)
        self.table.selectionModel().selectionChanged.connect(self._share_selection)
        document.opened.connect(self._start_afresh)
        document.overview_changed.connect(self._build_outline)
        document.selection_changed.connect(self._reveal_selection)

    def _tool_bar(self, run: QAction, outputs: Sequence[QAction]) -> ToolBar:
        bar = ToolBar()
        bar.add(run).setObjectName("main")
        bar.addSeparator()
        bar.addWidget(label("Group by ", "muted"))
        bar.addWidget(self.group_by)
        for one in (
            action(self, "Expand all", lambda: self._collapse(set()), "unfold-more-horizontal"),
            action(self, "Collapse all", self._collapse_all, "unfold-less-horizontal"),
            action(self, "Zoom out", lambda: self.chart.zoom(1 / ZOOM_STEP), "magnify-minus-outline", "Ctrl+-"),
            action(self, "Zoom in", lambda: self.chart.zoom(ZOOM_STEP), "magnify-plus-outline", "Ctrl++", "Ctrl+="),
            action(self, "Fit the whole period", self.chart.fit, "fit-to-screen-outline", "Ctrl+0"),
            self.fold,
        ):
            bar.add(one, with_text=False)
        bar.add_stretch()
        for one in outputs:
            bar.add(one)
        return bar

    @property
    def grouping(self) -> Grouping:
        return Grouping(self.group_by.currentText())

    def _start_afresh(self) -> None:
        self._collapsed = {"part Finished"}
        self._show(Outline(self._document.overview, self.grouping, lambda _: False))
        self.table.set_characters([characters_of(column, self._document.overview) for column in COLUMNS])
        self.chart.fit()

    def _build_outline(self) -> None:
        overview, grouping = self._document.overview, self.grouping
        self.outlines.ask(lambda: Outline(overview, grouping), self._show)

    def _show(self, outline: Outline) -> None:
        overview, result = outline.overview, self._scheduler.last_result
        self._set_lines(outline)
        self._lay_axis()
        self.load_panel.set_loads(overview.loads)
        self.summary.show_figures(overview, result if result and result.plan is overview.plan else None)

    def _lay_axis(self) -> None:
        self.chart.set_axis(Axis(self.table.lines.outline.overview, self.fold.isChecked()))

    def _set_lines(self, outline: Outline) -> None:
        table = self.table
        scrolled, current = table.verticalScrollBar().value(), table.currentIndex().row()
        self._is_selecting = True
        table.outline_model.set_lines(Lines(outline, self._collapsed))
        table.updateGeometries()
        table.verticalScrollBar().setValue(scrolled)
        selected = self._select_documents()
        table.make_current(current if current in selected or not selected else selected[0])

    def _select_documents(self) -> list[int]:
        self._is_selecting = True
        lines = [line for key in self._document.selection for line in self.table.lines.of(key)]
        self.table.select_lines(lines)
        self._is_selecting = False
        return lines

    def _toggle(self, line: int) -> None:
        if self.table.lines.has_children(line):
            self._collapse(self._collapsed ^ {self.table.lines.row(line).id})
            self.table.make_current(line)

    def _collapse_all(self) -> None:
        """Down to the orders, or where there are none to the groups."""
        outline = self.table.lines.outline
        heads = [outline.rows[head] for head in outline.ends]
        self._collapse({row.id for row in heads if row.order} or {row.id for row in heads})

    def _collapse(self, collapsed: set[str]) -> None:
        self._collapsed = collapsed
        self._set_lines(self.table.lines.outline)

    def _share_selection(self) -> None:
        if not self._is_selecting:
            lines = self.table.lines
            places = [lines.places[line] for line in self.table.selected_lines() if lines.row(line).order]
            self._is_selecting = True
            self._document.select(list({task.key: None for at in places for task in lines.outline.tasks_under(at)}))
            self._is_selecting = False

    def _reveal_selection(self) -> None:
        if self._is_selecting:
            return
        outline = self.table.lines.outline
        places = [place for key in self._document.selection[:1] for place in outline.places.get(key, ())[:1]]
        above = {outline.rows[head].id for at in places for head, end in outline.ends.items() if head < at < end}
        if above & self._collapsed:
            self._collapse(self._collapsed - above)
        for line in self._select_documents()[:1]:
            self.table.make_current(line)
            if line not in self.table.seen_lines()[1:-1]:
                self.table.scrollTo(self.table.currentIndex(), QAbstractItemView.ScrollHint.PositionAtCenter)
            if span := self.table.lines.row(line).span:
                self.chart.bring_into_view(span[0])
