"""A plan as MS Project is to see it: orders as summary tasks over their operations."""

from collections import defaultdict
from datetime import datetime
from itertools import pairwise

from wrenchplan.files.projects import project as terms
from wrenchplan.files.projects.exporting.calendars import Calendars
from wrenchplan.files.projects.importing.moments import earliest, from_closing, latest
from wrenchplan.files.projects.project import Activity, Assignment, Constraint, Period, Project, Relation, Supply
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.clock import HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem, Severity
from wrenchplan.model.records import FINISHED, Availability, Order, Record, Status
from wrenchplan.schema.cells import as_text

LONGEST_TEXT = 255  # of MS Project's names and text fields
MOST_CUSTOM_FIELDS = 30 - len(terms.OWN_FIELDS)


def project_of(plan: Plan) -> Project:
    backlog, calendars = Backlog(plan), Calendars(plan)
    _refuse_strays(backlog)
    project = Project(_text(plan.settings.name) or "Plan", plan.settings.start, calendar=calendars.default_uid)
    used = (heading for record in (*plan.orders, *plan.operations) for heading, _ in record.custom)
    headings = [one for one in dict.fromkeys(used) if one not in (terms.NOTES_FIELD, *terms.OWN_FIELDS)]
    shown = {*headings[:MOST_CUSTOM_FIELDS], terms.NOTES_FIELD}
    uids = {}
    for order in plan.orders:
        summary = _summary(order, str(len(project.activities) + 1), shown)
        project.activities.append(summary)
        for task in backlog.tasks_of[order.id]:
            uids[task.key] = str(len(project.activities) + 1)
            one = _activity(backlog, task, uids[task.key], shown)
            one.parent, one.calendar, summary.is_summary = summary.uid, calendars.of_task(task), True
            summary.start, summary.finish = earliest(summary.start, one.start), latest(summary.finish, one.finish)
            project.activities.append(one)
    # MS Project takes one link between two tasks. Of several, the first kind stays, with its longest lag.
    relations: dict[tuple[str, str], Relation] = {}
    for link in backlog.typed_dependencies:
        relation = Relation(uids[link.before], uids[link.after], link.type, link.lag)
        known = relations.setdefault(relation[:2], relation)
        if known.type is link.type and known.lag < link.lag:
            relations[relation[:2]] = relation
    project.relations = list(relations.values())
    project.supplies = _supplies(plan, calendars)
    supplies = {supply.name: supply.uid for supply in project.supplies}
    project.assignments = [
        Assignment(uids[key], supplies[need.resource], need.amount)
        for key in uids
        for need in backlog.tasks[key].operation.needs
        if need.resource in supplies
    ]
    project.calendars = calendars.rows
    return project


def _refuse_strays(backlog: Backlog) -> None:
    plan, problems, seen = backlog.plan, [], set()
    for row, order in enumerate(plan.orders):
        if not order.id or order.id in seen:
            problems.append((plan.place("Orders", row, "Order"), "the order has no number, or stands twice"))
        seen.add(order.id)
    for row, operation in enumerate(plan.operations):
        if not operation.id or operation.key not in backlog.tasks or backlog.tasks[operation.key].row != row:
            cause = f"{operation.key} has no order or number, or stands twice"
            problems.append((plan.place("Operations", row, "Operation"), cause))
    if problems:
        advice = "correct that before writing MS Project XML"
        raise PlanError(Problem("cannot-write", Severity.ERROR, at, f"{cause}; {advice}") for at, cause in problems)


def _text(text: str) -> str:
    return text.strip()[:LONGEST_TEXT].strip()


def _fields(record: Record, shown: set[str], own: dict[str, str]) -> dict[str, str]:
    custom = {heading: as_text(cell).strip() for heading, cell in record.custom if heading in shown}
    custom = {heading: text if heading == terms.NOTES_FIELD else _text(text) for heading, text in custom.items()}
    return {heading: text for heading, text in (own | custom).items() if text}


def _summary(order: Order, uid: str, shown: set[str]) -> Activity:
    own = {terms.ORDER_FIELD: order.id, terms.TAG_FIELD: order.tag, terms.TYPE_FIELD: _text(order.type)}
    if order.status in (Status.STARTED, Status.SUSPENDED):  # the others show on its operations
        own[terms.STATUS_FIELD] = order.status.value
    summary = Activity(uid, uid, _text(order.description) or _text(order.id), fields=_fields(order, shown, own))
    summary.priority, summary.deadline = min(max(order.priority, 1), 5), from_closing(order.due)
    if start := latest(order.earliest_start, order.ready_on):
        summary.constraints[Constraint.START_FROM] = start
    elif deadline := from_closing(order.deadline):
        summary.constraints[Constraint.FINISH_BY] = deadline
    return summary


def _activity(backlog: Backlog, task: Task, uid: str, shown: set[str]) -> Activity:
    """Begun work is written as the part that remains, since the plan holds no dates of the part that is done."""
    give_way()
    operation, schedule = task.operation, backlog.plan.schedule
    span = schedule.spans.get(task.key) if task.to_do else None
    own = {terms.ORDER_FIELD: operation.order, terms.OPERATION_FIELD: operation.id}
    one = Activity(uid, uid, _text(operation.description) or _text(task.key), minutes=task.minutes, is_manual=True)
    if task.status in FINISHED:
        one.status, one.minutes = task.status, backlog.clock.round_up(operation.duration_hours * HOUR)
    else:
        if operation.status is Status.STARTED and span:
            one.status, one.remaining = Status.STARTED, task.minutes
        elif operation.status in (Status.STARTED, Status.SUSPENDED):
            own[terms.STATUS_FIELD] = operation.status.value
        if operation.remaining_hours is not None:
            own[terms.WHOLE_HOURS_FIELD] = as_text(round(operation.duration_hours, 6))
            if operation.remaining_hours < operation.duration_hours:
                one.percent_done = round(100 - 100 * operation.remaining_hours / operation.duration_hours)
        if not span:
            own[terms.LEFT_OUT_FIELD] = _text(schedule.reasons.get(task.key, "")) or "not scheduled"
    one.start, one.finish = span or (None, None)
    one.fields, one.deadline = _fields(operation, shown, own), from_closing(operation.deadline)
    if operation.fixed_start:
        one.constraints[Constraint.START_ON] = operation.fixed_start
    elif operation.earliest_start:
        one.constraints[Constraint.START_FROM] = operation.earliest_start
    return one


def _supplies(plan: Plan, calendars: Calendars) -> list[Supply]:
    """MS Project has one figure for a resource, so one with several shifts has that of its fullest.

    People count in their own trade alone, as it would level them in two places at once.
    """
    shifts = grouped_by(plan.resources, lambda row: row.name)
    changes = grouped_by(plan.availability, lambda change: change.resource)
    supplies = []
    for uid, (name, (row, *_)) in enumerate(shifts.items(), 1):
        units = int(calendars.rosters.own_capacity(name).values.max()) or row.capacity or 0
        periods = _periods(min(units, terms.UNLIMITED_UNITS), changes[name])
        supplies.append(Supply(str(uid), name, row.kind, calendars.of_resource(name, row.calendar), periods, name))
    return supplies


def _periods(units: int, changes: list[Availability]) -> list[Period]:
    steps: dict[datetime, int] = defaultdict(int)
    for change in changes if units < terms.UNLIMITED_UNITS else ():
        if change.start and (end := from_closing(change.end)) and change.start < end:
            steps[change.start] += change.change
            steps[end] -= change.change
    periods = []
    for start, end in pairwise([None, *sorted(steps), None]):
        units += steps[start] if start else 0
        periods.append(Period(start, end, max(units, 0)))
    return periods
