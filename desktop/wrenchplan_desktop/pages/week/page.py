"""The Week page: freeze, record progress, break in, replan, review and roll on."""

from collections.abc import Callable, Sequence
from datetime import datetime, time
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTabWidget, QWidget

from wrenchplan.analysis.disturbance import baseline_starts, disturbance_table
from wrenchplan.analysis.measures import undone_promises
from wrenchplan.analysis.missed import missed_work
from wrenchplan.editing import EditError
from wrenchplan.editing.cells import cell_text, with_settings
from wrenchplan.editing.records import with_records
from wrenchplan.editing.week import frozen, rolled
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place
from wrenchplan.model.records import Goal
from wrenchplan.model.words import counted
from wrenchplan.schema import tables
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.tables import SETTINGS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.document.scheduler import Scheduler
from wrenchplan_desktop.grid.cell_editor import field_for
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.pages.week.calls import CallsOffer, CallsPanel
from wrenchplan_desktop.pages.week.closing import CloseTheWeek
from wrenchplan_desktop.pages.week.estimates import EstimatesPanel
from wrenchplan_desktop.pages.week.progress import ProgressPanel
from wrenchplan_desktop.pages.week.scenarios import ScenariosPanel
from wrenchplan_desktop.pages.week.shutdown import ShutdownPanel
from wrenchplan_desktop.pictures import dashboard
from wrenchplan_desktop.pictures.view import PictureView
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.in_place import InPlace
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.results_table import ResultsTable
from wrenchplan_desktop.widgets.while_shown import WhileShown
from wrenchplan_desktop.window.exports import save_view

NO_CHANGES = "Once the week is frozen or mended, this lists what has moved, dropped out or come in."


class WeekPage(QWidget):
    def __init__(
        self, document: Document, scheduler: Scheduler, changes: Sequence[QAction], offer: CallsOffer, pack: QAction
    ) -> None:
        super().__init__()
        self._document, self._scheduler, self.tabs = document, scheduler, QTabWidget(documentMode=True)
        self._drawing, self._listing = Latest(document.jobs), Latest(document.jobs)
        self._reviewed: object = None  # another week's review opens at its top
        self.review, self.progress = PictureView("Review"), ProgressPanel(document)
        self.scenarios, self.calls = ScenariosPanel(document), CallsPanel(offer)
        self.changes = ResultsTable("Changes", NO_CHANGES)
        self._sheets = {
            table.sheet: Sheet(document, table)
            for table in (tables.BASELINE, tables.EARNED, tables.WEEKS, tables.MISSED, tables.ARCHIVE)
        }
        named = {"Review": self.review, "Progress": self.progress, "Changes": self.changes, "Scenarios": self.scenarios}
        self.estimates = EstimatesPanel(document)
        self.records = QTabWidget(documentMode=True)
        for name, sheet in self._sheets.items():
            self.records.addTab(sheet, name)
        for name, widget in (
            named | {"Calls": self.calls, "Estimates": self.estimates, "Records": self.records}
        ).items():
            self.tabs.addTab(widget, name)
        self.shutdown = ShutdownPanel(document)
        self.shutdown.setParent(self)
        self.shutdown.hide()
        self.freeze = action(self, "Freeze the week", self._freeze, "snowflake")
        self.status_date = action(
            self, "Status date…", lambda: ask_for_status_date(self, document, self._corner), "calendar-clock"
        )
        self.roll = action(self, "Roll to next week", self._roll, "calendar-arrow-right")
        action(self.review, "Save as a picture…", lambda: save_view(self.review, document, "review"), "image-outline")
        bar = ToolBar()
        for one in (self.freeze, self.status_date, *changes):
            bar.add(one)
        bar.add_stretch()
        bar.add(pack)
        bar.add(self.roll)
        column_of(bar, self.tabs, inside=self)
        self.setFocusProxy(self.tabs)
        self.changes.clicked.connect(
            lambda index: document.select([str(self.changes.results.table.rows[index.row()][0])])
        )
        WhileShown(self, self._refresh, document.changed)
        WhileShown(self, self.estimates.refresh, document.changed)
        self.estimates.count_changed.connect(self._count_estimates)
        WhileShown(self.review, self._draw_review, document.overview_changed)
        WhileShown(self.changes, self._list_changes, document.overview_changed)

    @property
    def _corner(self) -> QPoint:
        return self.tabs.mapToGlobal(QPoint(140, 0))

    def _refresh(self) -> None:
        plan, overview = self._document.plan, self._document.overview
        is_shutdown = plan.goal is Goal.SHORTEST
        self._put_first(*((self.shutdown, "Shutdown") if is_shutdown else (self.review, "Review")))
        self.roll.setVisible(not (is_shutdown and plan.baseline) or plan.settings.end is not None)
        self.freeze.setText(f"{'Unfreeze' if plan.baseline else 'Freeze'} the {'shutdown' if is_shutdown else 'week'}")
        when = plan.settings.status_date
        self.status_date.setText(
            f"Status date: {overview.clock.words(overview.clock.minute(when))}…" if when else "Status date…"
        )

    def _put_first(self, widget: QWidget, name: str) -> None:
        if self.tabs.widget(0) is not widget:
            current = self.tabs.currentIndex()
            self.tabs.insertTab(1, widget, name)
            self.tabs.removeTab(0)
            self.tabs.setCurrentIndex(current)

    def _draw_review(self) -> None:
        overview = self._document.overview
        if self._reviewed != (week := (self._document.opening, overview.plan.settings.start)):
            self._reviewed = week
            self.review.verticalScrollBar().setValue(self.review.verticalScrollBar().minimum())
        self.review.draw_to_fit(self._drawing, lambda room: dashboard.review(overview, max(600, room)))

    def _count_estimates(self, count: int) -> None:
        self.tabs.setTabText(self.tabs.indexOf(self.estimates), f"Estimates ({count})" if count else "Estimates")

    def _list_changes(self) -> None:
        overview = self._document.overview
        result = self._scheduler.last_result
        before = self._scheduler.replanned_from if result and result.plan is overview.plan else None
        spans = (before or overview.plan).schedule.spans

        def promised() -> dict[str, datetime]:
            return baseline_starts(overview.plan) or {key: span.start for key, span in spans.items()}

        self._listing.ask(lambda: disturbance_table(overview.backlog, promised(), before), self.changes.set_table)

    def _freeze(self) -> None:
        if self._document.plan.baseline:
            self._document.change("Unfreeze the week", with_records(self._document.plan, baseline=()))
        else:
            self._in_background(
                "Freeze the week",
                frozen,
                lambda plan: f"{counted(len(plan.baseline), 'operation')} are promised, and drawn as thin bars.",
            )

    def _roll(self) -> None:
        def told(plan: Plan) -> str:
            dropped = " Its other scenarios are gone." if before.scenarios else ""
            archived = counted(len(before.orders) - len(plan.orders), "finished order")
            then = "Add the new week's calls, then press F9." if plan.routines else "Press F9 to schedule the new week."
            hours = " New hours are proposed under Estimates." if self.estimates.found else ""
            return f"The week's measures are kept, and {archived} archived.{dropped}{hours} {then}"

        def roll() -> None:
            self._in_background("Roll to next week", rolled, told)

        before = self._document.plan
        waiting, others = len(before.schedule.spans), len(before.scenarios)
        doubts = []
        if waiting:
            doubts.append(f"{counted(waiting, 'scheduled operation')} not marked done will count as not done.")
        if others:
            doubts.append(f"{counted(others, 'other scenario')} will be dropped.")
        overview = self._document.overview
        backlog = overview.backlog if overview.plan is before else Backlog(before)
        unexplained = [one for one in missed_work(backlog, undone_promises(backlog), is_over=True) if not one.reason]
        if (doubts or unexplained) and before.settings.end:
            question = CloseTheWeek(self, self._document, doubts, unexplained, roll)
            question.open_at(self.tabs.mapToGlobal(QPoint(self.width(), 0)))
        else:
            roll()

    def _in_background(self, name: str, edit: Callable[[Plan], Plan], told: Callable[[Plan], str]) -> None:
        document, plan = self._document, self._document.plan

        def work(_: object) -> Plan | EditError:
            try:
                return edit(plan)
            except EditError as error:
                return error

        def take(result: Plan | EditError) -> None:
            if isinstance(result, EditError) or document.plan is not plan:
                document.refuse(
                    str(result) if isinstance(result, EditError) else "The plan was changed meanwhile; try again."
                )
            else:
                document.change(name, result)
                document.said.emit(told(result))

        document.jobs.start(name, work, take)

    def show_changes(self) -> None:
        self.tabs.setCurrentWidget(self.changes)

    def show_place(self, place: Place) -> None:
        self.tabs.setCurrentWidget(self.records)
        self.records.setCurrentWidget(self._sheets[place.sheet])
        self._sheets[place.sheet].show_place(place)


def ask_for_status_date(parent: QWidget, document: Document, at: QPoint) -> None:
    settings = document.plan.settings
    now = datetime.now().replace(minute=0, second=0, microsecond=0)
    is_this_week = settings.start <= now <= datetime.combine(settings.end or now, time.max)
    known = cell_text(settings, SETTINGS.named("Status date")) or as_text(now if is_this_week else settings.start)
    field = field_for(document.plan, SETTINGS, "Status date", known)

    def dated(plan: Plan) -> Plan:
        plan = with_settings(plan, {"Status date": field.value})
        for cell in (cell for cell in plan.settings.unread if cell.heading == "Status date"):
            raise EditError(f"{cell.reason}.")
        return plan

    apply = partial(document.attempt, "Set the status date", dated)
    InPlace(parent, "Progress is known up to", {"Status date": field}, apply).open_at(at)
