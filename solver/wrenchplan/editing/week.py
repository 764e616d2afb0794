"""The planner's week: freezing it, progress, break-in work, and rolling on to the next."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from wrenchplan.analysis.measures import measures
from wrenchplan.analysis.missed import missed_work
from wrenchplan.editing import EditError
from wrenchplan.editing.bars import refitted
from wrenchplan.editing.calls import with_calls_matched
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.earned import with_status_date
from wrenchplan.editing.records import (
    backlog_of,
    set_fields,
    with_custom_columns_listed,
    with_operations_changed,
    with_records,
)
from wrenchplan.editing.routine_dates import with_calls_followed, with_dates_updated
from wrenchplan.editing.rows import new_operation_cells, new_order_cells
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.clock import HOUR, WEEK
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import FINISHED, Archived, CallWeek, Link, Operation, Order, Promise, Status
from wrenchplan.model.roster import teams_of
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.model.timeline import Timeline
from wrenchplan.schema import tables
from wrenchplan.schema.deleting import without_rows


def frozen(plan: Plan) -> Plan:
    """The schedule becomes the baseline. What is done already of an earlier baseline stays in it."""
    if not plan.schedule.spans:
        raise EditError("There is nothing to freeze yet. Press F9 to schedule.")
    tasks, teams = Backlog(plan).tasks, teams_of(plan)
    kept = (one for one in plan.baseline if one.key in tasks and tasks[one.key].status is Status.DONE)
    own = ((tasks[key], span) for key, span in plan.schedule.spans.items() if key in tasks)
    new = [
        Promise(task.order.id, task.operation.id, *span, task.labour_minutes / HOUR, tuple(teams.get(task.key, ())))
        for task, span in own
    ]
    plan = with_records(plan, earned=())  # they were earned against another baseline
    return with_records(plan, baseline=(*kept, *sorted(new, key=lambda one: tasks[one.key].row)))


def with_progress(plan: Plan, keys: Collection[str], status: Status) -> Plan:
    """Done work ends as planned, but not after the status date. Started work has left what was planned after it."""
    orders = {one.order for one in plan.operations if one.key in keys}
    if not orders:
        raise EditError("First select the operations.")
    backlog, now, spans = backlog_of(plan, orders), plan.settings.status_date, plan.schedule.spans
    promised, teams = {one.key: one.finish for one in plan.baseline}, teams_of(plan)
    timeline, resumed = Timeline(backlog, backlog.clock.now + 2 * WEEK), dict[str, Span]()

    def marked(one: Operation) -> Operation:
        span, task = spans.get(one.key), backlog.tasks.get(one.key)  # it has none if its order is missing
        if status is Status.DONE:
            moments = filter(None, (span.finish if span else promised.get(one.key), now))
            finish = one.actual_finish or min(moments, default=plan.settings.start)
            names = tuple(teams.get(one.key, one.done_by))
            return replace(one, status=status, remaining_hours=None, actual_finish=finish, done_by=names)
        one = replace(one, status=status, actual_finish=None, done_by=())
        if status is Status.STARTED and task and span and now and span.start < now:
            works, clock = timeline.of(task), backlog.clock
            left = (task.minutes - works.between(clock.minute(span.start), clock.now)) / HOUR
            if left > 0 and (goes_on := works.next_start(clock.now)) is not None:
                resumed[one.key] = Span(clock.moment(goes_on), span.finish)
            return replace(one, fixed_start=None, remaining_hours=left if left > 0 else one.remaining_hours)
        return one

    marked_plan = with_operations_changed(plan, keys, marked)
    assignments = (
        replace(one, start=max(one.start, span.start)) if (span := resumed.get(one.operation)) and one.start else one
        for one in plan.assignments
        if not (one.operation in resumed and one.end and one.end <= resumed[one.operation].start)
    )
    marked_plan = replace(marked_plan, schedule=replace(plan.schedule, spans={**spans, **resumed}))
    marked_plan = with_records(marked_plan, assignments=assignments)
    if status is not Status.OPEN:
        marked_plan = with_records(marked_plan, orders=(_begun_if(one, orders) for one in plan.orders))
    return with_calls_followed(plan, refitted(marked_plan, orders, keys), orders)


def with_day_done(plan: Plan, keys: Collection[str]) -> Plan:
    """A day's work went as planned. So progress is known up to its end, and an earlier status date moves there."""
    now, spans = plan.settings.status_date, plan.schedule.spans
    if now:
        now = max([now, *(spans[key].finish for key in keys if key in spans)])
    return with_progress(with_status_date(plan, now), keys, Status.DONE)


def _begun_if(order: Order, begun: Collection[str]) -> Order:
    return set_fields(order, status=Status.STARTED) if order.id in begun and order.status is Status.OPEN else order


def with_typed_progress(before: Plan, plan: Plan, rows: Collection[int]) -> Plan:
    """In a frozen week, a Status that is typed counts as if it had been marked. Remaining hours reopen work."""
    pairs = [(before.operations[row], plan.operations[row]) for row in rows if row < len(before.operations)]
    for status in (Status.DONE, Status.STARTED) if plan.baseline else ():
        if keys := {now.key for was, now in pairs if now == replace(was, status=status) != was}:
            plan = with_progress(replace(plan, schedule=before.schedule, assignments=before.assignments), keys, status)
            before = plan
    hours_left = {
        now.key: now.remaining_hours
        for was, now in pairs
        if was.key == now.key and was.status == now.status and now.remaining_hours not in (None, 0, was.remaining_hours)
    }
    return _reopened(before, plan, hours_left) if hours_left else plan


def _reopened(before: Plan, plan: Plan, hours_left: Mapping[str, float | None]) -> Plan:
    """Done work that is given hours to do is under way again."""
    typed = [one for one in plan.operations if one.key in hours_left]
    closed = {one.id for one in plan.orders if one.status is Status.DONE}
    if order := next((one.order for one in typed if one.order in closed), None):
        raise EditError(f"Order {order} is Done, so no hours remain. First set its Status to Started.")
    if not (done := {one.key for one in typed if one.status is Status.DONE}):
        return plan
    plan = replace(plan, schedule=before.schedule, assignments=before.assignments)
    plan = with_operations_changed(plan, done, lambda one: replace(one, remaining_hours=None))
    plan = with_progress(plan, done, Status.STARTED)
    plan = with_operations_changed(plan, done, lambda one: replace(one, remaining_hours=hours_left[one.key]))
    return refitted(plan, {one.order for one in typed}, hours_left)


def as_planned(plan: Plan) -> Plan:
    """With the progress that the schedule expects by the status date, but for work that is held up."""
    held = held_up(plan)
    for keys, status in zip(due_by_status_date(plan), (Status.DONE, Status.STARTED), strict=True):
        plan = with_progress(plan, meant, status) if (meant := set(keys) - held) else plan
    return plan


def held_up(plan: Plan) -> set[str]:
    """Unfinished work that has a Why missed, and the steps of its order that were promised for after it."""
    unfinished = {one.key for one in plan.operations if one.status not in FINISHED}
    missed = grouped_by((one for one in plan.baseline if one.reason and one.key in unfinished), lambda one: one.order)
    return {
        one.key
        for one in plan.baseline
        for cause in missed.get(one.order, ())
        if one is cause or (one.start and cause.finish and one.start >= cause.finish)
    }


def due_by_status_date(plan: Plan) -> tuple[list[str], list[str]]:
    """The operations that should be done by then, and those that should be under way."""
    if (now := plan.settings.status_date) is None:
        raise EditError("First set the status date.")
    begun = {key: span for key, span in plan.schedule.spans.items() if span.start < now}
    done = [key for key, span in begun.items() if span.finish <= now]
    return done, [key for key, span in begun.items() if span.finish > now]


def with_break_in(plan: Plan, order: Mapping[str, str], operation: Mapping[str, str]) -> Plan:
    """From what is typed under the headings of Orders and of Operations."""
    filled = {heading: text for heading, text in order.items() if text.strip()}
    typed = new_order_cells(plan) | {"Priority": "1", "Break-in": "yes"} | filled
    if any(one.id == typed["Order"].strip() for one in plan.orders):
        raise EditError(f"The order {typed['Order']} is already there. To bring it in, set its Break-in to yes.")
    plan = with_cells(plan, tables.ORDERS, {len(plan.orders): typed})
    step = new_operation_cells(plan, plan.orders[-1].id) | dict(operation)
    plan = with_cells(plan, tables.OPERATIONS, {len(plan.operations): step})
    known = {row.name for row in plan.resources}
    faults = [cell.reason for record in (plan.orders[-1], plan.operations[-1]) for cell in record.bad_cells]
    faults += [f"there is no trade or tool named {name}" for _, name in plan.operations[-1].needs if name not in known]
    if faults:
        raise EditError(f"The order was not added: {faults[0]}.")
    return plan


def rolled(plan: Plan) -> Plan:
    """The period moves on by whole weeks. An order is archived once all of it is finished."""
    plan = with_dates_updated(with_calls_matched(plan)[0])
    backlog, settings = Backlog(plan), plan.settings
    if settings.end is None or backlog.clock.end is None:
        raise EditError("Only a plan with an End can be rolled on. Set one under Resources, Settings.")
    ahead = timedelta(minutes=WEEK * max(1, math.ceil(backlog.clock.end / WEEK)))
    at_the_end = replace(settings, status_date=backlog.clock.moment(backlog.clock.end))
    start, found = settings.start + ahead, measures(Backlog(replace(plan, settings=at_the_end)))
    finished = {name for name, tasks in backlog.tasks_of.items() if tasks and all(t.status in FINISHED for t in tasks)}
    archived = [
        _archived(task, settings.start)
        for name, tasks in backlog.tasks_of.items()
        if name in finished
        for task in tasks
    ]
    begun = {task.order.id for task in backlog.tasks.values() if task.status in (Status.STARTED, Status.DONE)}
    plan = with_records(plan, archive=(*plan.archive, *archived))
    plan = without_rows(plan, tables.ORDERS, [row for row, order in enumerate(plan.orders) if order.id in finished])
    still_linked = {link[:2] for link in Backlog(plan).dependencies}  # some links ran through the archived work
    lost = (link for link in backlog.dependencies if link[:2] not in still_linked)
    bridges = [Link(link.before, link.after, link.type, link.lag / HOUR) for link in lost]

    def next_number(number: re.Match[str]) -> str:
        is_of_the_year = int(number[0]) == settings.start.isocalendar().week
        return str(start.isocalendar().week if is_of_the_year else int(number[0]) + ahead.days // 7)

    next_due = {routine.id: routine.next_due for routine in plan.routines}

    def is_past(given: CallWeek) -> bool:
        due = next_due.get(given.routine)
        return bool(due and given.due and given.due < due)

    name = re.sub(r"(?i)(?<=week )[0-9]{1,4}", next_number, settings.name)
    moved = replace(settings, name=name, start=start, end=settings.end + ahead, status_date=None)
    plan = with_records(
        replace(plan, settings=moved, schedule=Schedule(), scenario=Plan().scenario, scenarios=(), scenario_place=0),
        orders=(set_fields(_begun_if(one, begun), break_in=False) for one in plan.orders),
        operations=(_carried(one, start) for one in plan.operations),
        links=(*plan.links, *bridges),
        assignments=(),
        baseline=(),
        earned=(),
        call_weeks=(one for one in plan.call_weeks if not is_past(one)),
        weeks=(*plan.weeks, found.week),
        missed=(*plan.missed, *missed_work(backlog, found.undone, is_over=True)),
    )
    return with_custom_columns_listed(plan, tables.ARCHIVE)


def _carried(one: Operation, start: datetime) -> Operation:
    is_part_done = 0 < (one.actual_hours or 0) < one.duration_hours
    if one.status is Status.STARTED and one.remaining_hours is None and is_part_done:
        one = replace(one, remaining_hours=one.duration_hours - (one.actual_hours or 0))
    return set_fields(one, fixed_start=None) if one.fixed_start and one.fixed_start < start else one


def _archived(task: Task, week: datetime) -> Archived:
    order, operation = task.order, task.operation
    own = {heading: cell for heading, cell in (*order.custom, *operation.custom) if not tables.ARCHIVE.column(heading)}
    return Archived(
        week, order.id, operation.id, task.title, order.tag, order.type, order.priority, order.break_in, task.status,
        operation.duration_hours, operation.needs, operation.actual_hours, operation.actual_finish,
        order.routine, order.call_due, operation.job_plan, custom=tuple(own.items()),
    )  # fmt: skip
