"""The Year tab: the calls above the loads, pinning, and levelling."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from wrenchplan.analysis.year import WEEKS, Hours, Year
from wrenchplan.analysis.year_chart import YearChart
from wrenchplan.editing.calls import with_call_in
from wrenchplan.files.year_grid import save_year_grid
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan.model.results import ResultTable
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.year import LevelYear, earlier_first_dates, levelled
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job, Latest
from wrenchplan_desktop.pages.year.side_panel import LevelPanel, WeekPanel
from wrenchplan_desktop.pages.year.view import LEAST_TRADE, LEGEND, CallsView, LoadsView
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.plain_text import OneLine
from wrenchplan_desktop.widgets.while_shown import WhileShown
from wrenchplan_desktop.window.exports import export_workbook
from wrenchplan_desktop.window.save_dialog import finish_typing

ADVICE = "Click a week's number to list its calls. Drag a call to pin it to another week."
LEAST_SECONDS, SECONDS_FOR_A_CALL = 5, 5e-4


class Outcome(NamedTuple):
    """It is shown for as long as the document has the plan that it `holds_for`."""

    found: LevelYear
    holds_for: Plan


class YearBoard(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._charts, self._lists = document, Latest(document.jobs), Latest(document.jobs)
        self._search: Job | None = None
        self._outcome: Outcome | None = None
        self._listed: tuple[YearChart, int] | None = None
        self.calls, self.loads, self.note = CallsView(), LoadsView(), OneLine("muted")
        self.week_panel, self.level_panel, self.bar = WeekPanel(), LevelPanel(), ToolBar()
        self._add_actions()
        self._side = column_of(self.week_panel, self.level_panel)
        self._side.hide()
        chart = splitter(Qt.Orientation.Vertical, (self.calls, 400), (self.loads, 5 * LEAST_TRADE + LEGEND))
        panes = splitter(Qt.Orientation.Horizontal, (chart, 920), (self._side, 360))
        self.note.setContentsMargins(10, 3, 10, 3)
        column_of(self.bar, panes, self.note, inside=self, stretching=panes)
        self.setFocusProxy(self.calls)
        for view in (self.calls, self.loads):
            view.week_clicked.connect(self._list_week)
        self.calls.cursor_moved.connect(self._follow_cursor)
        self.calls.call_dropped.connect(self._pin)
        self.calls.said.connect(self.note.setText)
        self.week_panel.call_chosen.connect(self._go_to_listed)
        self.week_panel.closed.connect(self._close_panel)
        self.level_panel.closed.connect(self._close_panel)
        self.level_panel.applied.connect(self._apply_first_dates)
        document.opened.connect(self._forget)
        document.changed.connect(self._drop_outdated)
        self._refresher = WhileShown(self, self._refresh, document.changed, document.filter_changed)

    def _add_actions(self) -> None:
        calls, bar = self.calls, self.bar
        self.level = action(self, "Level", lambda: self._start("Levelling the year", levelled))
        self.level.setToolTip("Moves calls within their tolerance, so that each trade's load is as flat as it can be")
        propose = partial(self._start, "Looking for earlier first dates", earlier_first_dates)
        self.propose = action(self, "Propose earlier first dates", propose, "calendar-arrow-left")
        self.propose.setToolTip("Flattens the programme for good. Nothing changes until you press Apply.")
        self.pin = action(calls, "Pin", self._toggle_pin, "pin-outline", "P", local=True)
        self.earlier = action(calls, "Pin a week earlier", lambda: self._shift(-1), "", "Shift+Left", local=True)
        self.later = action(calls, "Pin a week later", lambda: self._shift(1), "", "Shift+Right", local=True)
        action(calls, "List this week's calls", lambda: self._list_week(calls.week))
        calls.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.collapse = action(self, "Collapse all", self._collapse, "unfold-less-horizontal")
        self.expand = action(self, "Expand all", lambda: calls.fold(set()), "unfold-more-horizontal")
        self.export = action(self, "Export the grid…", self._export, "microsoft-excel")
        bar.add(self.level).setObjectName("main")
        bar.add(self.propose)
        bar.addSeparator()
        bar.add(self.pin)
        for one in (self.collapse, self.expand):
            bar.add(one, with_text=False)
        bar.addSeparator()
        bar.add(self.export)

    @property
    def _plan(self) -> Plan:
        """The document's, or one that is proposed."""
        return self._outcome.found.plan if self._outcome else self._document.plan

    def _forget(self) -> None:
        self.calls.folded = set()
        self._show(None)
        self.calls.go_to(0, 0)
        self._show_panel(None)

    def _drop_outdated(self) -> None:
        if self._search:
            self._search.cancel.set()
        if self._outcome and self._outcome.holds_for is not self._document.plan:
            self._outcome = self.loads.before = None
            if not self.level_panel.isHidden():
                self._show_panel(None)

    def _refresh(self) -> None:
        plan, words, known, opening = self._plan, self._document.filter.text, self.calls.chart, self._document.opening
        year = known.year if known and known.year.plan is plan else None

        def take(chart: YearChart) -> None:
            if opening == self._document.opening and plan is self._plan and words == self._document.filter.text:
                self._show(chart)

        if not (known and year and known.words == words):
            self._charts.ask(lambda: YearChart(year or Year(plan), words), take)
            self._follow_cursor()

    def _show(self, chart: YearChart | None) -> None:
        self.loads.chart, self.loads.before = chart, self._before(chart)
        self.calls.show_chart(chart)
        self.loads.lay_out()

    def _before(self, chart: YearChart | None) -> Hours | None:
        found = self._outcome.found if self._outcome else None
        return found.before if found and chart and chart.year.plan is found.plan else None

    def _follow_cursor(self) -> None:
        chart, call = self.calls.chart, self.calls.call
        self.loads.week = self.calls.week
        self.loads.viewport().update()
        for one in (self.pin, self.earlier, self.later):
            one.setEnabled(call is not None)
        self.pin.setText("Unpin" if chart and call is not None and chart.year.is_pinned[call] else "Pin")
        for one in (self.level, self.propose):
            one.setEnabled(self._search is None)
        if not chart:
            self.note.setText("Working out the year…")
            return
        self.note.setText(ADVICE if call is None else " · ".join(chart.call_words(call)))
        if not self.week_panel.isHidden() and self._listed != (asked := (chart, self.calls.week)):
            self._listed = asked
            self._lists.ask(partial(chart.week_table, self.calls.week), partial(self._take_list, *asked))

    def _take_list(self, chart: YearChart, week: int, found: tuple[list[int], ResultTable]) -> None:
        if self._listed == (chart, week):
            self.week_panel.show_week([chart.load_words(n, week) for n in range(len(chart.year.trades))], *found)

    def _go_to_listed(self, call: int) -> None:
        if not self._lists.busy:  # or the list is still that of another chart
            self.calls.go_to_call(call)

    def _list_week(self, week: int) -> None:
        if not self._is_proposing():
            self._show_panel(self.week_panel)
        self.calls.go_to(self.calls.line, week, scrolls=False)

    def _show_panel(self, panel: QWidget | None) -> None:
        self._listed = None
        for one in (self.week_panel, self.level_panel):
            one.setVisible(one is panel)
        self._side.setVisible(panel is not None)

    def _close_panel(self) -> None:
        self._outcome = self.loads.before = None
        self._show_panel(None)
        self.calls.setFocus()
        self._refresher.ask()

    def _collapse(self) -> None:
        self.calls.fold({group.tag for group in self.calls.chart.groups} if self.calls.chart else set())

    def _is_proposing(self) -> bool:
        return self._plan is not self._document.plan

    def _shift(self, step: int) -> None:
        if (call := self.calls.call) is not None and 0 <= self.calls.week + step < WEEKS:
            self._pin(call, self.calls.week + step)

    def _toggle_pin(self) -> None:
        """A call that is let go stays in its week, unless that is outside its tolerance."""
        if (chart := self.calls.chart) and (call := self.calls.call) is not None:
            year, week = chart.year, self.calls.week
            stays = not year.is_pinned[call] or year.first_week[call] <= week <= year.last_week[call]
            self._pin(call, week if stays else int(year.due_week[call]), not year.is_pinned[call])

    def _pin(self, number: int, week: int, is_pinned: bool = True) -> None:
        chart, document = self.calls.chart, self._document
        if self._is_proposing():
            document.refuse("Apply or discard the proposed first dates before you pin a call.")
        elif not chart or chart.year.plan is not document.plan:
            document.refuse("The year is still being worked out. Try again in a moment.")
        elif chart.year.is_order[number]:
            document.refuse("This call is already an order. Move it on the Schedule page.")
        else:
            call = chart.year.calls[number]
            plan = with_call_in(document.plan, call, chart.year.mondays[week], is_pinned)
            self._show(chart.after_pinning(plan, number, week, is_pinned))
            document.change(f"{'Pin' if is_pinned else 'Unpin'} a call of {call.routine.id}", plan)
            self.calls.go_to_call(number)

    def _start(self, title: str, study: Callable[[Plan, Effort], LevelYear]) -> None:
        finish_typing(self.window())
        document, plan, chart = self._document, self._document.plan, self.calls.chart
        seconds = max(LEAST_SECONDS, SECONDS_FOR_A_CALL * len(chart.year.calls) if chart else 0)

        def work(job: Job) -> LevelYear:
            return study(plan, Effort(seconds, job.cancel, partial(job.report, title)))

        def ended() -> None:
            self._search = None
            self._follow_cursor()

        def refuse(error: PlanError) -> None:
            if document.plan is plan:
                document.pointed_at.emit(error.problems[0])
                document.refuse(str(error.problems[0]))

        self._search = document.jobs.start(title, work, partial(self._take, plan), refuse, stoppable=True, ended=ended)
        self._follow_cursor()

    def _take(self, given: Plan, found: LevelYear) -> None:
        document, is_levelled = self._document, found.week is not None
        if document.plan is not given:
            document.said.emit("The plan has changed meanwhile, so the year was left as it is.")
            return
        if found.plan == given:
            found = replace(found, plan=given)
        self._outcome = Outcome(found, found.plan if is_levelled else given)
        if is_levelled:
            document.change("Level the year", found.plan)
        self.level_panel.show_found(found, self._is_proposing())
        self._show_panel(self.level_panel)
        self.loads.before = self._before(self.calls.chart)
        self._refresher.ask()

    def _apply_first_dates(self) -> None:
        self._document.change("Start routines earlier", self._plan)
        self.calls.setFocus()

    def _export(self) -> None:
        plan, words = self._document.plan, self._document.filter.text
        export_workbook(self, self._document, "year", lambda path: save_year_grid(YearChart(Year(plan), words), path))
