"""Finished work leaves the schedule, but a week's loading must still count it."""

from dataclasses import replace

from wrenchplan.model.backlog import Task
from wrenchplan.model.clock import HOUR
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Order, Status
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.model.timeline import Timeline


def done_name(task: Task) -> str:
    return f"{task.key} done"


def with_work_done(timeline: Timeline) -> Plan:
    """For reading loads alone: what was worked in the period stands in it as scheduled orders of its own."""
    backlog, plan, clock = timeline.backlog, timeline.backlog.plan, timeline.backlog.clock
    promised = {
        one.key: (clock.minute(one.start), clock.minute(one.finish))
        for one in plan.baseline
        if one.start and one.finish
    }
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
    return replace(
        plan, settings=whole_period, orders=tuple(orders), operations=tuple(operations), schedule=Schedule(spans)
    )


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
