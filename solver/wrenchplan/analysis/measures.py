"""How the week went, and how the backlog stands."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.area_hours import AreaHours
from wrenchplan.analysis.lending import minutes_shared_out
from wrenchplan.analysis.load import Load
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.calls import Ending, endings, midnight
from wrenchplan.model.clock import HOUR, WEEK
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.preventive import is_preventive
from wrenchplan.model.records import FINISHED, Operation, Order, Promise, Status, WeekRecord
from wrenchplan.model.routines import call_of
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.model.timeline import Timeline


class ReadyWork(NamedTuple):
    trade: str
    hours: float
    weekly_hours: float | None  # None where the capacity is unlimited

    @property
    def weeks(self) -> float | None:
        return self.hours / self.weekly_hours if self.weekly_hours else None


class AreaUse(NamedTuple):
    area: str
    allocated: float
    idle: float


@dataclass(frozen=True)
class Measures:
    week: WeekRecord
    ready: list[ReadyWork]
    overdue: list[Order]
    undone: list[str]  # promised operations


def is_done_in_week(backlog: Backlog, task: Task) -> bool:
    """With no Actual finish, Done work counts as done in time."""
    finish, clock = task.operation.actual_finish, backlog.clock
    return task.status is Status.DONE and (finish is None or clock.end is None or clock.minute(finish) <= clock.end)


def _promises(backlog: Backlog) -> list[Promise]:
    orders = backlog.orders
    return [one for one in backlog.plan.baseline if not (one.order in orders and orders[one.order].break_in)]


def undone_promises(backlog: Backlog) -> dict[str, str]:
    """The order of each promised operation that is not done in the week."""
    done = {key for key, task in backlog.tasks.items() if is_done_in_week(backlog, task)}
    return {one.key: one.order for one in _promises(backlog) if one.key not in done}


def measures(backlog: Backlog) -> Measures:
    plan, tasks, clock = backlog.plan, backlog.tasks, backlog.clock
    promises, undone = _promises(backlog), undone_promises(backlog)
    promised, worked = {one.key for one in promises}, {True: 0.0, False: 0.0}
    for task in (task for task in tasks.values() if is_done_in_week(backlog, task)):
        operation, finish = task.operation, task.operation.actual_finish
        if task.key in promised or task.order.break_in or (finish and clock.closing(finish) > 0):
            hours = operation.duration_hours if operation.actual_hours is None else operation.actual_hours
            worked[task.order.break_in] += hours * task.people
    ready, overdue, orders = _ready_work(backlog), _overdue(backlog), {one.order for one in promises}
    capacity = sum(one.weekly_hours or 0 for one in ready)
    calls = [*_calls_kept(backlog), *_preventive_orders_kept(backlog)]
    week = WeekRecord(
        start=plan.settings.start,
        promised_hours=round(sum(one.labour_hours for one in promises), 4),
        kept_hours=round(sum(one.labour_hours for one in promises if one.key not in undone), 4),
        promised_orders=len(orders),
        kept_orders=len(orders.difference(undone.values())),
        worked_hours=round(sum(worked.values()), 4),
        break_in_hours=round(worked[True], 4),
        backlog_weeks=round(sum(one.hours for one in ready if one.weekly_hours) / capacity, 2) if capacity else None,
        overdue_orders=len(overdue),
        due_calls=len(calls),
        kept_calls=sum(calls),
    )
    return Measures(week, ready, overdue, list(undone))


def _calls_kept(backlog: Backlog) -> Iterator[bool]:
    """For each call that was finished or deleted in the period, or is overdue: whether it was done within tolerance."""
    plan, clock = backlog.plan, backlog.clock
    routines, start = {routine.id: routine for routine in plan.routines}, plan.settings.start
    orders = [order for order in backlog.orders.values() if order.routine in routines]
    ended = endings(plan, orders)
    calls = [(order.routine, order.call_due, ended.get(order.id)) for order in orders]
    deleted = {one.order: one for one in plan.archive if one.week == start and one.routine in routines}
    for one in deleted.values():
        day = one.actual_finish and one.actual_finish.date()
        calls.append((one.routine, one.call_due, Ending(one.status is Status.DONE, day)))
    for routine, due, ending in calls:
        if not due:
            continue
        call = call_of(routines[routine], due.date())
        if ending is None:
            if clock.closing(midnight(call.latest)) <= clock.now:
                yield False
        elif ending.day is None or ending.day >= start.date():
            yield ending.day is not None and call.earliest <= ending.day <= call.latest


def _preventive_orders_kept(backlog: Backlog) -> Iterator[bool]:
    """Likewise for preventive orders that are no routine's calls, by their Due."""
    plan, clock = backlog.plan, backlog.clock
    routines = {routine.id for routine in plan.routines}
    others = (one for one in backlog.orders.values() if not (one.routine in routines and one.call_due))
    dues = {one: one.due for one in others if one.due and is_preventive(one.type)}
    # An export also holds work that was finished long ago, with no date.
    dated = {one.order for one in plan.baseline} | {one.order for one in plan.operations if one.actual_finish}
    ended = endings(plan, dues)
    for order, due in dues.items():
        if (ending := ended.get(order.id)) is None:
            if clock.closing(due) <= clock.now:
                yield False
        elif order.id in dated and ending.day and ending.day >= plan.settings.start.date():
            yield ending.day <= due.date()


def _ready_work(backlog: Backlog) -> list[ReadyWork]:
    """Work to do, unless any of its order is suspended, waits for something or cannot start within the period."""
    minutes, week, end = Counter[str](), Timeline(backlog, WEEK), backlog.clock.end
    for tasks in backlog.tasks_of.values():
        waits = any(t.status is Status.SUSPENDED or (t.to_do and end is not None and t.earliest >= end) for t in tasks)
        waits |= any(task.order.waits_indefinitely for task in tasks)
        for task in (task for task in tasks if task.to_do and not waits):
            minutes.update({trade: amount * task.minutes for amount, trade in task.operation.needs})
    found, on_duty = [], minutes_shared_out(week, minutes, np.array([0, WEEK]))
    for trade in trade_names(backlog.plan):
        weekly = None if week.capacity(trade).is_unlimited else float(on_duty[trade][0]) / HOUR
        found.append(ReadyWork(trade, minutes[trade] / HOUR, weekly))
    return found


def _overdue(backlog: Backlog) -> list[Order]:
    """At the status date or, with none, at the Start. The oldest first."""
    clock = backlog.clock
    due = (order for order in backlog.orders.values() if order.due and clock.closing(order.due) <= clock.now)
    late = (order for order in due if any(task.status not in FINISHED for task in backlog.tasks_of[order.id]))
    return sorted(late, key=lambda order: order.due or clock.start)


def hours_by_area(timeline: Timeline, loads: Sequence[Load], until: int) -> list[AreaUse]:
    """Of all trades, for the highest TAGs of which there are several. The same idle people count for each area."""
    backlog, areas = timeline.backlog, [""]
    for _ in backlog.plan.tags:
        below = [tag for tag, parent in backlog.tag_tree.parent.items() if parent == areas[0]]
        if len(areas) > 1 or not below:
            break
        areas = below
    hours, found = AreaHours(timeline, loads, until), []
    for area in dict.fromkeys(["", *areas]):
        own = [hours.of(area, trade) for trade in backlog.trades]
        allocated, idle = sum(one.allocated for one in own), sum(one.idle or 0 for one in own)
        found.append(AreaUse(area or "Whole plant", allocated / HOUR, idle / HOUR))
    return found


def done_name(task: Task) -> str:
    return f"{task.key} done"


def with_work_done(timeline: Timeline) -> Plan:
    """Finished work leaves the schedule, but a week's loading must still count it.

    For reading loads alone: what was worked in the period stands in it as scheduled orders of its own.
    """
    backlog, plan, clock = timeline.backlog, timeline.backlog.plan, timeline.backlog.clock
    dated = ((one.key, one.start, one.finish) for one in plan.baseline if one.start and one.finish)
    promised = {key: (clock.minute(start), clock.minute(finish)) for key, start, finish in dated}
    orders, operations, spans = list(plan.orders), list(plan.operations), dict(plan.schedule.spans)
    for task in backlog.tasks.values():
        finish, minutes = _worked(timeline, task, promised.get(task.key))
        if minutes > 0 and 0 < finish <= timeline.length:
            works, own = timeline.of(task), task.operation
            start = works.moment_of(max(0, works.worked_by(finish) - minutes))
            if start is not None and start < finish:
                order, name = task.order, done_name(task)
                orders.append(Order(name, tag=order.tag, priority=order.priority, break_in=order.break_in))
                hours = works.between(start, finish) / HOUR
                operations.append(Operation(name, own.id, "", hours, own.needs, calendar=own.calendar))
                spans[operations[-1].key] = Span(clock.moment(start), clock.moment(finish))
    if len(orders) == len(plan.orders) and not clock.now:
        return plan
    whole_period = replace(plan.settings, status_date=None)
    plan = replace(plan, settings=whole_period, schedule=Schedule(spans))
    return replace(plan, orders=tuple(orders), operations=tuple(operations))


def _worked(timeline: Timeline, task: Task, promised: tuple[int, int] | None) -> tuple[int, int]:
    """Up to when, and for how many minutes."""
    operation, clock = task.operation, timeline.backlog.clock
    if task.status is Status.DONE:
        finish = clock.closing(operation.actual_finish) if operation.actual_finish else promised[1] if promised else 0
        planned = operation.duration_hours
    elif task.status is Status.STARTED:
        finish, planned = clock.now, operation.duration_hours - task.minutes / HOUR
        if planned <= 0 and promised:  # it overruns, so what remains says nothing of what is done
            planned = timeline.of(task).between(promised[0], finish) / HOUR
    else:
        return 0, 0
    return finish, round((planned if operation.actual_hours is None else operation.actual_hours) * HOUR)
