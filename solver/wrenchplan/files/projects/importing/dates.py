"""Constraints as earliest starts, fixed starts and deadlines, and the file's own dates as the schedule.

Dates that bind here but could be broken in the file are eased, so that the plan can always be scheduled.
"""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

from wrenchplan.checks.violations import violations
from wrenchplan.files.projects.importing.moments import (
    WorkingTimes,
    as_closing,
    earliest,
    from_closing,
    latest,
    within_years,
)
from wrenchplan.files.projects.notes import Note, Notes
from wrenchplan.files.projects.project import LEFT_OUT_FIELD, OPERATION_FIELD, Activity, Constraint
from wrenchplan.model.backlog import Backlog, Spans
from wrenchplan.model.graph import forward_order, reached
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import FINISHED, Operation, Status
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.model.timeline import Timeline

BY_DURATION = Note(
    "turned-constraint", "task", "a constraint is moved to the task's other end, and no longer follows its duration"
)
HARD = Note("deadline", "task", "deadlines bind here: work that cannot meet one is left in the backlog")
MANUAL = Note("manual", "task", "a manually scheduled task keeps its start as Earliest start")
ACTUALS = Note("actuals", "task", "actual dates and hours are not carried over; status and remaining hours are")
BACKWARDS = Note("backwards", "task", "dates that finish before they start are left out")
STILL_OUT = Note(
    "still-out", "task", "tasks that are marked as not scheduled, and dated on the plan's first day, stay unscheduled"
)
MISSED = Note("missed-deadline", "deadline", "a deadline that is missed already is now the order's Due date")
MOVED = Note("moved-start", "task", "a fixed start outside working time is moved to the next working minute")
LOOSENED = Note(
    "loosened", "task", "a fixed start is now an Earliest start, as it clashes with links, calendars or capacity"
)
BROKEN = Note(
    "broken-dates", "operation", "the file's dates are kept as the schedule, and some break a rule here; schedule again"
)


def with_dates(plan: Plan, tasks: dict[str, Activity], times: WorkingTimes, notes: Notes) -> Plan:
    """`tasks` holds the origin of each operation that has one, by its full name."""
    operations, spans, reasons = [], {}, {}
    for operation in plan.operations:
        give_way()
        key = operation.key
        if task := tasks.get(key):
            if task.status in (Status.STARTED, Status.DONE):
                notes.add(ACTUALS, task.label)
            operation = _constrained(operation, task, times, notes)
            if times.tasks[key].to_do and (span := _span(key, task, times, notes)):
                spans[key] = span
            elif task.fields.get(LEFT_OUT_FIELD) and times.tasks[key].status not in FINISHED:
                reasons[key] = task.fields[LEFT_OUT_FIELD][:255].strip()
        operations.append(operation)
    return replace(plan, operations=tuple(operations), schedule=Schedule(spans, reasons))


def _span(key: str, task: Activity, times: WorkingTimes, notes: Notes) -> Span | None:
    """That of the work which remains."""
    start, finish = task.start, task.finish
    if task.fields.get(LEFT_OUT_FIELD) and start and start.date() <= times.clock.start.date():
        notes.add(STILL_OUT, task.label)  # MS Project gives that date to a task which has none
        return None
    if task.status is Status.STARTED and task.remaining is not None and task.remaining != task.minutes:
        start = task.resume or (finish and times.start_for(key, finish))
    start, finish = start or (finish and times.start_for(key, finish)), finish or (start and times.finish(key, start))
    if not start or not finish:
        return None
    if not times.tasks[key].minutes:
        return Span(start, start)
    if finish < start:
        notes.add(BACKWARDS, task.label)
        return None
    return Span(start, finish)


def _constrained(operation: Operation, task: Activity, times: WorkingTimes, notes: Notes) -> Operation:
    key, given, is_ours = operation.key, task.constraints, OPERATION_FIELD in task.fields
    start_from, fixed = given.get(Constraint.START_FROM), given.get(Constraint.START_ON)
    deadline = earliest(given.get(Constraint.FINISH_BY), task.deadline)
    is_open = operation.status not in FINISHED
    if is_open and task.deadline:
        notes.add(HARD, task.label)
    if is_open and task.minutes and given.keys() & {Constraint.FINISH_ON, Constraint.FINISH_FROM, Constraint.START_BY}:
        notes.add(BY_DURATION, task.label)
    if finish := given.get(Constraint.FINISH_ON):
        fixed = fixed or times.start_for(key, finish)
        deadline = deadline if fixed else earliest(deadline, finish)
    if finish := given.get(Constraint.FINISH_FROM):
        start_from = latest(start_from, times.start_for(key, finish))
    if (start := given.get(Constraint.START_BY)) and task.status is Status.OPEN:
        deadline = earliest(deadline, times.finish(key, start) if start >= times.clock.start else start)
    if fixed and task.status is not Status.OPEN and not is_ours:
        fixed = None  # it has been kept or missed already
    if task.is_manual and not is_ours and task.status is Status.OPEN and _is_later(task.start, key, times):
        start_from = latest(start_from, None if fixed else task.start)
        notes.add(MANUAL, task.label)
    return replace(operation, earliest_start=start_from, fixed_start=fixed, deadline=as_closing(deadline))


def _is_later(start: datetime | None, key: str, times: WorkingTimes) -> bool:
    """Than the first moment at which it could work."""
    return bool(start and start > (times.next_start(key, times.clock.start) or times.clock.start))


def eased(plan: Plan, added: set[str], times: WorkingTimes, notes: Notes) -> Plan:
    """The operations that were `added` get dates too, if the work around them has any."""
    plan = _with_added_spans(plan, added, times)
    plan = _without_missed_deadlines(plan, times, notes)
    plan = _with_sure_fixed_starts(plan, times, notes)
    if plan.schedule.spans:
        backlog = Backlog(plan)
        broken = violations(backlog, backlog.spans(plan.schedule))
        for key in dict.fromkeys(key for problem in broken for key in problem.operations[:1]):
            notes.add(BROKEN, key)
    return plan


def _early_spans(backlog: Backlog, timeline: Timeline, known: Spans, wanted: set[str]) -> Spans:
    """The known spans, and each wanted one as early as its links allow, heedless of other work."""
    keys, spans = list(backlog.tasks), dict(known)
    row = {key: n for n, key in enumerate(keys)}
    entering = grouped_by(backlog.dependencies, lambda link: link.after)
    for n in forward_order(len(keys), [(row[link.before], row[link.after]) for link in backlog.dependencies]):
        give_way()
        task = backlog.tasks[keys[n]]
        if task.key not in wanted or not task.to_do:
            continue
        ready = task.earliest
        for link in entering[task.key]:
            if link.before in spans:
                origin = spans[link.before][link.type.from_finish]
                ready = max(ready, timeline.of(backlog.tasks[link.before]).finish(origin, max(link.lag, 0)) or origin)
        works = timeline.of(task)
        start = task.fixed if task.fixed is not None else works.next_start(ready) if task.minutes else ready
        if start is not None and (finish := works.finish(start, task.minutes)) is not None:
            spans[task.key] = start, finish
    return spans


def _with_added_spans(plan: Plan, added: set[str], times: WorkingTimes) -> Plan:
    if not added or not plan.schedule.spans:
        return plan
    backlog = Backlog(plan)
    found = _early_spans(backlog, times.timeline, backlog.spans(plan.schedule), added)
    spans = {key: Span(*(within_years(backlog.clock.moment(minute)) for minute in found[key])) for key in found}
    return replace(plan, schedule=replace(plan.schedule, spans=spans))


def _without_missed_deadlines(plan: Plan, times: WorkingTimes, notes: Notes) -> Plan:
    """Else the late work would drop out of the schedule, and all that follows it."""
    orders, operations = {order.id: order for order in plan.orders}, []
    for operation in plan.operations:
        give_way()
        order, key = orders[operation.order], operation.key
        if times.tasks[key].to_do and (operation.deadline or order.deadline):
            ready = latest(operation.earliest_start, operation.fixed_start, order.earliest_start) or times.clock.start
            span = plan.schedule.spans.get(key)
            finish = latest(ready, times.finish(key, max(ready, times.clock.start)), span and span.finish) or ready
            own, whole, due = map(from_closing, (operation.deadline, order.deadline, order.due))
            if own and own < finish:
                notes.add(MISSED, key)
                operation, due = replace(operation, deadline=None), earliest(due, own)
            if whole and whole < finish:
                notes.add(MISSED, f"order {order.id}")
                order, due = replace(order, deadline=None), earliest(due, whole)
            orders[order.id] = replace(order, due=as_closing(due))
        operations.append(operation)
    return replace(plan, orders=tuple(orders.values()), operations=tuple(operations))


def _with_sure_fixed_starts(plan: Plan, times: WorkingTimes, notes: Notes) -> Plan:
    """A fixed start stays where dates are at hand that keep it: valid ones, for it and for all work before it."""
    operations = {operation.key: operation for operation in plan.operations}
    pinned = {key: one.fixed_start for key, one in operations.items() if one.fixed_start and times.tasks[key].to_do}
    if not pinned:
        return plan
    for key, fixed in pinned.items():
        if fixed >= times.clock.start and (start := times.next_start(key, fixed)) and start != fixed:
            operations[key] = replace(operations[key], fixed_start=start)
            notes.add(MOVED, key)
    backlog = Backlog(replace(plan, operations=tuple(operations.values())))
    before, after = defaultdict(list), defaultdict(list)
    for link in backlog.dependencies:
        before[link.after].append(link.before)
        after[link.before].append(link.after)
    needed = reached(pinned, before)
    in_file = {key: span for key, span in backlog.spans(plan.schedule).items() if key in needed and key not in pinned}
    # Either set of dates is proof enough, but parts of both would not be.
    trials = (_early_spans(backlog, times.timeline, known, needed - known.keys()) for known in (in_file, {}))
    unsure = min((pinned.keys() & reached(_faulty(backlog, spans, needed), after) for spans in trials), key=len)
    for key, fixed in pinned.items():
        if key in unsure:
            one = operations[key]
            operations[key] = replace(one, fixed_start=None, earliest_start=latest(one.earliest_start, fixed))
            notes.add(LOOSENED, key)
    return replace(plan, operations=tuple(operations.values()))


def _faulty(backlog: Backlog, spans: Spans, needed: set[str]) -> set[str]:
    problems = violations(backlog, spans) if spans else []
    # A broken link names its successor first, and its predecessor is not at fault.
    named = (one.operations[: 1 if one.code in ("link", "missing-predecessor") else None] for one in problems)
    return (needed - spans.keys()).union(*named)
