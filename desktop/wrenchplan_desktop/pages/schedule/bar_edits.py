"""Edits of the selected bars, by key or from the menu."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from wrenchplan.editing import EditError
from wrenchplan.editing.bars import going_with, movable_steps, snapped, with_bars_moved, with_pins, without_bars
from wrenchplan.editing.closing_up import closed_up
from wrenchplan.editing.drags import BringIn, Drag, Move, Resize
from wrenchplan.editing.links import with_links
from wrenchplan.editing.reassigning import Reassignment, with_names_freed
from wrenchplan.editing.trial import try_out
from wrenchplan.editing.week import with_progress
from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.figures import waiting_minutes
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Goal, Status
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import counted, hours, listed
from wrenchplan.schema.tables import ORDERS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.date_field import DateField, are_dates
from wrenchplan_desktop.pages.schedule.assign_form import AssignForm, assign
from wrenchplan_desktop.pages.schedule.chart import Chart
from wrenchplan_desktop.production import STOPS_ICON, WAITING_ICON
from wrenchplan_desktop.production.order_forms import ask_for_readiness, ask_for_stops, rows_of_orders
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.in_place import InPlace

DAY_SNAP = 2 * HOUR  # how far a move by a day goes out of its way to stay within a window


class BarEdits:
    def __init__(self, document: Document, chart: Chart, is_searching: Callable[[], bool]) -> None:
        self._document, self._chart, self._is_searching = document, chart, is_searching
        self._edited: Plan | None = None  # the plan as the last edit here left it

    def add_actions(self, owner: QWidget) -> None:
        def made(text: str, does: Callable[[], object], icon: str, *keys: str) -> QAction:
            return action(owner, text, lambda: self.is_ready and does(), icon, *keys, local=True)

        self.take_out_selected = made(
            "Take out to the backlog", lambda: self.take_out(list(self.selected_spans())), "tray-arrow-down", "Del"
        )
        self._for_left_out = [made("Bring in from the backlog", self._bring_in, "tray-arrow-up", "Ins")]
        self._assign = made("Assign to…", self._ask_for_person, "account-arrow-right-outline", "Ctrl+Shift+A")
        self._free = made("Free the fixed names", self._free_names, "account-lock-open-outline", "Ctrl+Shift+F")
        self._for_orders = [
            made("Close up this order", self._close_up, "arrow-collapse-horizontal", "Ctrl+J"),
            made("Move the whole order…", self._ask_for_start, "arrow-left-right", "Ctrl+M"),
            self.take_out_selected,
        ]
        self._for_bars = [
            made("One step earlier", lambda: self._step(-1), "", "Ctrl+Left"),
            made("One step later", lambda: self._step(1), "", "Ctrl+Right"),
            made("One day earlier", lambda: self._by_day(-1), "", "Ctrl+Shift+Left"),
            made("One day later", lambda: self._by_day(1), "", "Ctrl+Shift+Right"),
            made("Shorter", lambda: self._resize(-1), "", "Alt+Left"),
            made("Longer", lambda: self._resize(1), "", "Alt+Right"),
            made("Pin", lambda: self._pin(True), "pin-outline", "Ctrl+K"),
        ]
        self._for_any = [
            made("Unpin", lambda: self._pin(False), "pin-off-outline", "Ctrl+Shift+K"),
            made("Link in turn", lambda: self.link(*(t.key for t in self._selected())), "arrow-right-thin", "Ctrl+L"),
            made("Mark started", lambda: self._mark(Status.STARTED), "play-outline", "Ctrl+Shift+B"),
            made("Mark done", lambda: self._mark(Status.DONE), "check", "Ctrl+Shift+X"),
            made("Stops…", self._ask_for_stops, STOPS_ICON),
            made("Waiting for…", self._ask_for_readiness, WAITING_ICON),
        ]

    def fill_menu(self, menu: QMenu) -> None:
        """With what applies to the selection."""
        selected, scheduled = len(self._selected()), len(self.selected_spans())
        if scheduled and self._document.plan.people:
            menu.addAction(self._assign)
        if any(task.operation.fixed_names for task in self._selected()):
            menu.addAction(self._free)
        menu.addSeparator()
        if scheduled < selected:
            menu.addActions(self._for_left_out)
        if scheduled:
            menu.addActions(self._for_orders)
        menu.addSeparator()
        if scheduled:
            menu.addActions(self._for_bars)
        if selected:
            menu.addActions(self._for_any)
            menu.insertSeparator(self._for_any[1])

    @property
    def timeline(self) -> Timeline:
        return self._chart.overview.timeline

    @property
    def is_ready(self) -> bool:
        """The chart must show this very plan, or lag behind it only by edits of bars."""
        plan = self._document.plan
        return not self._is_searching() and (plan is self._chart.overview.plan or plan is self._edited)

    def _mark(self, status: Status) -> None:
        keys = {task.key for task in self._selected()}
        self._document.attempt(f"Mark {status.lower()}", lambda plan: with_progress(plan, keys, status))

    def _selected(self) -> list[Task]:
        tasks = self.timeline.backlog.tasks
        return [tasks[key] for key in self._document.selection if key in tasks and tasks[key].to_do]

    def spans_of(self, keys: list[str]) -> Spans:
        dated, minute = self._document.plan.schedule.spans, self.timeline.backlog.clock.minute
        return {key: (minute(dated[key].start), minute(dated[key].finish)) for key in keys if key in dated}

    def selected_spans(self) -> Spans:
        return self.spans_of([task.key for task in self._selected()])

    def _selected_orders(self) -> list[str]:
        return list(dict.fromkeys(task.order.id for task in self._selected()))

    def _steps_of(self, orders: Iterable[str]) -> Spans:
        backlog, dated = self.timeline.backlog, self._document.plan.schedule.spans
        return self.spans_of([task.key for order in orders for task in movable_steps(backlog, dated, order)])

    def coming_along(self, spans: Spans) -> Spans:
        """Under Workable, the other steps of these bars' orders."""
        if self._document.plan.goal is not Goal.WORKABLE:
            return {}
        steps = self._steps_of(dict.fromkeys(self.timeline.backlog.tasks[key].order.id for key in spans))
        return {key: span for key, span in steps.items() if key not in spans}

    @property
    def _scheduled(self) -> Spans:
        return self._chart.overview.spans | self._chart.pending

    def _change(self, name: str, edit: Callable[[Plan], Plan]) -> None:
        self._document.attempt(name, edit)
        self._edited = self._document.plan

    def drop(self, drag: Drag, spans: Spans | None) -> None:
        if spans and spans != drag.spans:
            named = drag.chosen or spans
            what = next(iter(named)) if len(named) == 1 else counted(len(named), "operation")
            self._change(f"{drag.name} {what}", drag.edit(spans))
            self._chart.show_pending(spans)

    def reassignment(self, keys: list[str], leaving: str) -> Reassignment:
        return Reassignment(self.timeline, self._document.plan, keys, leaving)

    def hand_over(self, reassignment: Reassignment, name: str, drag: Drag, spans: Spans | None) -> None:
        """Only bars that move in time too are pinned."""
        try:
            plan = reassignment.to(name)
        except EditError as error:
            self._document.refuse(str(error))
            return
        moved = spans if spans and spans != drag.spans else {}
        assign(self._document, reassignment, name, drag.edit(moved)(plan) if moved else plan)
        self._chart.show_pending(moved)

    def _ask_for_person(self) -> None:
        table, keys = self._chart.table, list(self.selected_spans())
        line = table.currentIndex().row()
        usual = table.lines.row(line).person if line >= 0 else None
        form = AssignForm(self._chart, self._document, self.timeline, keys, usual or "")
        if form.leaving.count():
            form.open_at(self._chart.table.below_current())
            form.search.setFocus()
        else:
            form.deleteLater()
            self._document.refuse("Select scheduled work that needs a trade which has people.")

    def _free_names(self) -> None:
        keys = {task.key for task in self._selected()}
        self._document.attempt("Free the fixed names", lambda plan: with_names_freed(plan, keys))

    def _move(self) -> Move | None:
        if not (spans := self.selected_spans()):
            return None
        return Move(self.timeline, spans, self.timeline.backlog.tasks[next(iter(spans))], int, self.coming_along(spans))

    def _step(self, steps: int) -> None:
        if move := self._move():
            self.drop(move, move.shifted_by(steps * self.timeline.backlog.clock.step))

    def _by_day(self, days: int) -> None:
        if move := self._move():
            key, (start, _) = next(iter(move.spans.items()))
            task, moment = self.timeline.backlog.tasks[key], start + days * DAY
            while (
                days < 0 and moment > 0 and (snapped(self.timeline, task, moment) or (start,))[0] >= start
            ):  # over a weekend
                moment -= DAY
            self.drop(move, move.spans_near(moment, moment - DAY_SNAP, moment + DAY_SNAP, self._scheduled))

    def _resize(self, steps: int) -> None:
        if len(spans := self.selected_spans()) == 1:
            resize = Resize(self.timeline, spans, self.coming_along(spans))
            self.drop(resize, resize.longer_by(steps * self.timeline.backlog.clock.step))

    def _ask_for_stops(self) -> None:
        rows = rows_of_orders(self._document, set(self._selected_orders()))
        ask_for_stops(self._chart, self._document, ORDERS, rows, self._chart.table.below_current())

    def _ask_for_readiness(self) -> None:
        rows = rows_of_orders(self._document, set(self._selected_orders()))
        ask_for_readiness(self._chart, self._document, rows, self._chart.table.below_current())

    def _ask_for_start(self) -> None:
        orders, plan, timeline = self._selected_orders(), self._document.plan, self.timeline
        if not (spans := self._steps_of(orders)):
            self._document.refuse("Select a scheduled order that has not begun.")
            return
        first, clock = min(spans, key=spans.__getitem__), timeline.backlog.clock
        move = Move(timeline, spans, timeline.backlog.tasks[first], int)
        start = DateField("Start", clock.moment(spans[first][0]), with_time=True, settings=plan.settings)

        def apply() -> bool:
            if not are_dates(self._document, start):
                return False
            if not (moved := move.spans_at(clock.minute(start.moment))):
                self._document.refuse("It finds no working time there, within the plan's period.")
            elif self._document.plan is plan:
                self.drop(move, moved)
            return bool(moved)

        InPlace(self._chart, f"Move all of {listed(orders, 3)}", {"Start": start}, apply).open_at(
            self._chart.table.below_current()
        )

    def _close_up(self) -> None:
        orders, plan, seen, spans = self._selected_orders(), self._document.plan, self._chart.overview, self._scheduled
        if len(orders) != 1:
            self._document.refuse("Select one order to close up.")
            return

        def work(_: object) -> tuple[Spans, str]:
            try:
                closed = closed_up(seen.timeline, spans, seen.loads, seen.links_of, orders[0])
            except EditError as error:
                return {}, str(error)
            before, after = (waiting_minutes(seen.timeline, one, orders[0]) for one in (spans, spans | closed))
            faults = try_out(seen.timeline, spans, seen.loads, seen.links_of, closed).faults
            advice = f" But {faults[0]}; press F9 to plan the other work around it." if faults else ""
            return closed, f"{orders[0]} waits {hours(before - after)} less.{advice}"

        def take(outcome: tuple[Spans, str]) -> None:
            closed, words = outcome
            if not closed:
                self._document.refuse(words)
            elif self._document.plan is plan and self.is_ready:
                self._change(f"Close up {orders[0]}", lambda plan: with_bars_moved(plan, closed, closed))
                self._chart.show_pending(closed)
                self._document.said.emit(words)

        self._document.jobs.start(f"Closing up {orders[0]}", work, take)

    def _pin(self, pinned: bool) -> None:
        self._change("Pin" if pinned else "Unpin", lambda plan: with_pins(plan, self._document.selection, pinned))

    def link(self, *keys: str) -> None:
        self._change("Add a link", lambda plan: with_links(plan, pairwise(keys)))

    def take_out(self, keys: list[str]) -> None:
        if leaving := [task.key for task in going_with(self.timeline, keys)]:
            self._change("Take out to the backlog", lambda plan: without_bars(plan, leaving))

    def _bring_in(self) -> None:
        try:
            arrival = BringIn(self.timeline, [task.key for task in self._selected()], self._chart.overview.spans)
            self.drop(arrival, arrival.first_allowed())
        except EditError as error:
            self._document.refuse(str(error), error.operations)
