"""The Schedule page: the table beside the Gantt chart, and the load below."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QMenu, QWidget

from wrenchplan.model.backlog import Spans
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Goal
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.insight import Insights
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.document.scheduler import Scheduler
from wrenchplan_desktop.gantt.columns import COLUMNS, characters_of
from wrenchplan_desktop.gantt.rows import WITH_ORDERS, Grouping, Lines, Outline
from wrenchplan_desktop.gantt.scale import Axis
from wrenchplan_desktop.pages.people.absences import add_absence_entries
from wrenchplan_desktop.pages.schedule.bar_edits import BarEdits
from wrenchplan_desktop.pages.schedule.chart import ZOOM_STEP, Chart
from wrenchplan_desktop.pages.schedule.chart_mouse import ChartMouse
from wrenchplan_desktop.pages.schedule.chart_windows import ChartWindows
from wrenchplan_desktop.pages.schedule.goal_offer import GoalOffer
from wrenchplan_desktop.pages.schedule.key_strip import KeyStrip
from wrenchplan_desktop.pages.schedule.load_panel import LoadPanel
from wrenchplan_desktop.pages.schedule.outline_table import OutlineTable
from wrenchplan_desktop.pages.schedule.run_options import RunOptions
from wrenchplan_desktop.pages.schedule.summary_bar import SummaryBar
from wrenchplan_desktop.pages.schedule.why_panel import WhyPanel
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.actions import ToolBar, action, zoom_actions
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.while_shown import WhileShown

ROOM_FOR_THE_LOAD = 480  # a lower page opens with the load folded away


class SchedulePage(QWidget):
    def __init__(
        self, document: Document, scheduler: Scheduler, runs: Sequence[QAction], outputs: Sequence[QAction]
    ) -> None:
        super().__init__()
        self._document, self._scheduler = document, scheduler
        self._toggled: set[str] = set()  # the rows that were collapsed or expanded one by one
        self._is_selecting = False
        self.outlines = Latest(document.jobs)
        self.table = OutlineTable(Lines(Outline(document.overview, Grouping.ORDER)))
        self.chart = Chart(document, self.table)
        self.load_panel, self.summary = LoadPanel(self.chart), SummaryBar(document)
        self._edits = edits = BarEdits(document, self.chart, lambda: scheduler.may_replace_the_chart)
        self.mouse, self._arranged_by = ChartMouse(document, self.chart, edits), Spans()
        self.windows = ChartWindows(document, self.chart, lambda: edits.is_ready)
        self.goal_offer, self.group_by = GoalOffer(document), QComboBox()
        self.group_by.setAccessibleName("Group by")
        self.group_by.addItems(list(Grouping))
        self.fold = action(self, "Fold off-shift time", self._lay_axis, "arrow-collapse-horizontal")
        self.fold.setCheckable(True)
        self.fold.setChecked(True)
        self.critical = action(self, "Critical chain", self._renew_insight, "vector-polyline", "F7")
        self.why = action(self, "Why?", self._renew_insight, "help-circle-outline", "Ctrl+I")
        self.one_row = action(self, "One row an order", self._take_one_row, "unfold-less-horizontal", "F4")
        for toggle in (self.critical, self.why, self.one_row):
            toggle.setCheckable(True)
        self._insights = Insights(document, lambda: self.critical.isChecked() or self.why.isChecked())
        self.why_panel, self.options = WhyPanel(document, self._insights), RunOptions(document, scheduler)

        self.key = KeyStrip(self.chart)
        self.key.load_button.clicked.connect(self._toggle_load)
        beside = splitter(Qt.Orientation.Horizontal, (self.table, 490), (self.chart, 780))
        edits.add_actions(beside)
        edits.take_out_selected.triggered.connect(self.windows.delete_chosen)
        beside.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        beside.customContextMenuRequested.connect(lambda at: self.show_menu(beside.mapToGlobal(at)))
        below = splitter(
            Qt.Orientation.Vertical, (column_of(beside, self.key, stretching=beside), 480), (self.load_panel, 130)
        )
        panes = splitter(Qt.Orientation.Horizontal, (below, 1000), (self.why_panel, 280))
        column_of(self.goal_offer, self._tool_bar(runs, outputs), self.summary, panes, inside=self)
        self.why_panel.hide()
        self.setFocusProxy(self.table)

        self.group_by.currentTextChanged.connect(self._build_outline)
        self.table.toggled.connect(self._toggle)
        self.table.selectionModel().selectionChanged.connect(self._share_selection)
        self.table.clicked.connect(self._share_selection)  # the line may have been selected for one step only
        self._insights.changed.connect(self._show_floats)
        document.problems_changed.connect(lambda: self.summary.show_problems(document.findings.problems))
        document.opened.connect(self._start_afresh)
        self.mouse.picked.connect(self._select_quietly)
        self.windows.said.connect(self.mouse.said)
        self.mouse.tried.connect(lambda trial: self.load_panel.set_loads((trial or self.chart.overview).loads))
        document.undo_stack.indexChanged.connect(self._forget_pending)
        WhileShown(self, self._build_outline, document.overview_changed, document.filter_changed)
        WhileShown(self, self._reveal_selection, document.selection_changed)

    def _tool_bar(self, runs: Sequence[QAction], outputs: Sequence[QAction]) -> ToolBar:
        bar = ToolBar()
        bar.add(runs[0]).setObjectName("main")
        for one in runs[1:]:
            bar.add(one)
        bar.addWidget(self.options)
        bar.addSeparator()
        bar.addWidget(label("Group by ", "muted"))
        bar.addWidget(self.group_by)
        bar.add(self.one_row)
        for one in (
            *zoom_actions(self, lambda steps: self.chart.zoom(ZOOM_STEP**steps)),
            action(self, "Fit the whole period", self.chart.fit, "fit-to-screen-outline", "Ctrl+0"),
            self.fold,
        ):
            bar.add(one, with_text=False)
        bar.addSeparator()
        bar.add(self.critical)
        bar.add(self.why)
        bar.add_stretch()
        for one in outputs:
            bar.add(one)
        return bar

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_load(remembered(self._load_choice, "yes" if self.height() >= ROOM_FOR_THE_LOAD else "no") == "yes")

    @property
    def _load_choice(self) -> str:
        return "load shown" if self.height() >= ROOM_FOR_THE_LOAD else "load shown in a low window"

    def _toggle_load(self) -> None:
        remember(self._load_choice, "yes" if self.load_panel.isHidden() else "no")
        self._show_load(self.load_panel.isHidden())

    def _show_load(self, is_shown: bool) -> None:
        self.load_panel.setVisible(is_shown)
        self.key.show_load(is_shown)

    def show_menu(self, at: QPoint) -> None:
        menu, line = QMenu(self), self.table.currentIndex().row()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if line >= 0 and (tag := self.table.lines.row(line).tag):
            self.windows.fill_menu(menu, tag, at)
        else:
            if line >= 0 and (row := self.table.lines.row(line)).person and not row.task:
                add_absence_entries(menu, self, self._document, [row.person], at, self._day_at(at))
            self._edits.fill_menu(menu)
        if menu.isEmpty():
            menu.addAction("Select some open work first").setEnabled(False)
        menu.popup(at)

    def _day_at(self, at: QPoint) -> date | None:
        point = self.chart.viewport().mapFromGlobal(at)
        is_on_chart = self.chart.viewport().rect().contains(point)
        return self.chart.overview.clock.moment(self.chart.scale.minute(point.x())).date() if is_on_chart else None

    @property
    def grouping(self) -> Grouping:
        return Grouping(self.group_by.currentText())

    def _renew_insight(self) -> None:
        self.why_panel.setVisible(self.why.isChecked())
        self._insights.renew()

    def _show_floats(self) -> None:
        insight = self._insights.current
        self.chart.set_floats(insight.floats if insight and self.critical.isChecked() else None)

    def _start_afresh(self) -> None:
        self._toggled, self._arranged_by = {"part Finished"}, {}
        self._show(Outline(Overview(Plan(self._document.plan.settings)), self.grouping))
        self.table.set_characters([characters_of(column, self._document.overview) for column in COLUMNS])
        self.table.fit_columns()
        self.summary.show_figures(self._document.overview, None)
        self.chart.fit()

    def _build_outline(self) -> None:
        overview, grouping, shown = self._document.overview, self.grouping, self._document.filter
        result = self._scheduler.last_result
        is_fresh = self._scheduler.may_replace_the_chart or (result is not None and result.plan is overview.plan)
        self._arranged_by = arranged_by = overview.spans if is_fresh else overview.spans | self._arranged_by

        def build() -> Outline:
            rows = set(shown.rows(overview.plan)[1]) if shown.is_on else None
            keep = None if rows is None else lambda task: task.row in rows
            return Outline(overview, grouping, keep, arranged_by)

        self.outlines.ask(build, self._show)

    def _forget_pending(self) -> None:
        if self._document.undo_stack.canRedo():
            self.chart.pending = {}

    def _show(self, outline: Outline) -> None:
        overview, result = outline.overview, self._scheduler.last_result
        arrived = [key for key in self.chart.pending if key not in self.chart.overview.spans]
        if overview.plan is self._document.plan:
            self.chart.pending = {}
        old = self.table.lines.outline
        self._document.jobs.let_go(old, old.overview, old.overview.backlog, old.overview.timeline)
        if outline.grouping is not old.grouping or not old.rows:
            self._recall_one_row(outline.grouping)
        self._set_lines(outline)
        if outline.grouping is not old.grouping or not old.rows:
            if outline.grouping is Grouping.PERSON:
                self.table.fit_names(outline.overview.backlog.staff.people)
            elif outline.grouping is Grouping.TAG:
                deepest = max((outline.rows[head].depth for head in outline.ends), default=0)
                self.table.fit_names(outline.overview.backlog.tasks_of, deepest)
        if arrived:
            self._reveal_selection()
        self._lay_axis()
        self.load_panel.set_loads(overview.loads)
        self.summary.show_figures(overview, result if result and result.plan is overview.plan else None)

    def _lay_axis(self) -> None:
        self.chart.set_axis(Axis(self.table.lines.outline.overview, self.fold.isChecked()))

    def _set_lines(self, outline: Outline) -> None:
        table = self.table
        scrolled, current = table.verticalScrollBar().value(), table.currentIndex().row()
        self._is_selecting = True
        table.outline_model.set_lines(
            Lines(outline, outline.lowest_heads ^ self._toggled if self.one_row.isChecked() else self._toggled)
        )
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
            self._set_toggled(self._toggled ^ {self.table.lines.row(line).id})
            self.table.make_current(line)

    def _one_row_choice(self, grouping: Grouping) -> tuple[str, bool]:
        """The name under which it is remembered, and its default. A shutdown is read by its links."""
        is_shutdown = self._document.plan.goal is Goal.SHORTEST
        return f"one row by {grouping}{' in a shutdown' * is_shutdown}", grouping in WITH_ORDERS and not is_shutdown

    def _recall_one_row(self, grouping: Grouping) -> None:
        name, default = self._one_row_choice(grouping)
        self.one_row.setChecked(remembered(name, "yes" if default else "no") == "yes")
        self.one_row.setText("One row an order" if grouping in WITH_ORDERS else f"One row a {grouping.lower()}")
        self.one_row.setToolTip(f"{self.one_row.text()}, or one for each step (F4)")

    def _take_one_row(self) -> None:
        outline = self.table.lines.outline
        remember(self._one_row_choice(outline.grouping)[0], "yes" if self.one_row.isChecked() else "no")
        self._set_toggled(self._toggled - outline.lowest_heads)
        self._scroll_to_selection()

    def _set_toggled(self, toggled: set[str]) -> None:
        self._toggled = toggled
        self._set_lines(self.table.lines.outline)

    def _share_selection(self) -> None:
        if not self._is_selecting:
            lines = self.table.lines
            own = (line for line in self.table.selected_lines() if lines.row(line).order)
            self._select_quietly(list({task.key: None for line in own for task in lines.tasks_under(line)}))

    def _select_quietly(self, keys: list[str]) -> None:
        """The lines stay as they are."""
        self._is_selecting = True
        self._document.select(keys)
        self._is_selecting = False

    def _reveal_selection(self) -> None:
        if self._is_selecting:
            return
        outline = self.table.lines.outline
        places = [place for key in self._document.selection[:1] for place in outline.places.get(key, ())[:1]]
        heads = (outline.rows[head] for at in places for head, end in outline.ends.items() if head < at < end)
        if hiding := {row.id for row in heads if not row.order and row.id in self.table.lines.collapsed}:
            self._set_toggled(self._toggled ^ hiding)
        self._scroll_to_selection()

    def _scroll_to_selection(self) -> None:
        for line in self._select_documents()[:1]:
            self.table.make_current(line)
            if line not in self.table.seen_lines()[1:-1]:
                self.table.scrollTo(self.table.currentIndex(), QAbstractItemView.ScrollHint.PositionAtCenter)
            if span := self.chart.overview.spans.get(self._document.selection[0]) or self.table.lines.row(line).span:
                self.chart.bring_into_view(span[0])
