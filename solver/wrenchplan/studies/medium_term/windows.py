"""Which orders belong to the periods, and between which of them each activity can lie."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.dates import earliest_spans, link_arcs
from wrenchplan.checks.obstacles import Obstacle, obstacles, with_followers
from wrenchplan.model.backlog import Task
from wrenchplan.model.clock import HOUR
from wrenchplan.model.problems import Place, Problem, Severity, refusal, refuse_errors
from wrenchplan.model.records import Status
from wrenchplan.model.timeline import Numbers, telling_timeline
from wrenchplan.model.words import counted, listed
from wrenchplan.scheduling.selection import with_orders_needed
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.listing import Line
from wrenchplan.studies.medium_term.activities import Activities, activities_of, least_periods
from wrenchplan.studies.medium_term.inputs import Outlook


class Work(NamedTuple):
    """Periods count from 0. `orders` names what `weights` and `due` are for."""

    activities: Activities
    first: Numbers
    last: Numbers
    order: Numbers
    orders: list[str]
    weights: Values
    due: Numbers  # the last period of each order
    left_out: dict[str, str]  # orders, with the reason


def _given(outlook: Outlook, order: str, heading: str) -> int | None:
    clock, moment = outlook.timeline.backlog.clock, outlook.windows.get(order, Line()).get(heading)
    return moment and (clock.closing(moment) if heading == "Latest finish" else clock.minute(moment))


def _latest(outlook: Outlook, task: Task) -> tuple[int | None, int | None]:
    """The minute by which it must be done, and that by which it should be."""
    own, due = _given(outlook, task.order.id, "Latest finish"), task.order.due
    hard = min((minute for minute in (own, task.deadline) if minute is not None), default=None)
    return hard, outlook.timeline.backlog.clock.closing(due) if due and own is None else None


def work_of(outlook: Outlook, problems: list[Problem]) -> Work:
    backlog, end = outlook.timeline.backlog, int(outlook.cuts[-1])
    to_do = {key: task for key, task in backlog.tasks.items() if task.to_do}
    found = obstacles(telling_timeline(backlog))
    out = {key: one for key, one in found.items() if one.code not in ("deadline", "follows")}
    dates = {key: [one for one in _latest(outlook, task) if one is not None] for key, task in to_do.items()}
    in_time = {to_do[key].order.id for key, own in dates.items() if min(own, default=0) <= end}
    wanted = with_orders_needed(backlog, in_time)
    later = (key for key, task in to_do.items() if task.order.id not in wanted)
    out |= dict.fromkeys(later, Obstacle("later", "due after the last period"))
    while True:
        out = with_followers(backlog, out)
        if not (keys := [key for key in to_do if key not in out]):
            raise refusal("no-work", "no order can be done within these periods", Place("Orders"))
        refuse_errors(_shorter_than_the_work(outlook, keys))
        activities = activities_of(outlook, keys)
        first, ends = _earliest(outlook, activities)
        hard, soft = (np.array([_last_period(outlook, own, side) for own in activities.tasks]) for side in (0, 1))
        refuse_errors(_with_too_few_periods(outlook, activities, ends, hard))
        if not len(beyond := np.flatnonzero(ends >= outlook.periods)):
            break
        too_long = (task.key for n in beyond for task in activities.tasks[n])
        out |= dict.fromkeys(too_long, Obstacle("too-long", "cannot end within the periods"))
    number = {name: n for n, name in enumerate(dict.fromkeys(own[0].order.id for own in activities.tasks))}
    order, due = np.array([number[own[0].order.id] for own in activities.tasks]), np.zeros(len(number), np.int64)
    np.maximum.at(due, order, np.minimum(np.minimum(hard, outlook.periods - 1), np.maximum(soft, ends)))
    if late := list(dict.fromkeys(activities.tasks[n][0].order.id for n in np.flatnonzero(soft < ends))):
        count, names = counted(len(late), "order"), listed(late, 3)
        message = f"{count} cannot be done when due, and will be as soon as can be: {names}"
        problems.append(Problem("overdue", Severity.WARNING, Place("Orders"), message))
    last, least = np.minimum(hard, due[order]), least_periods(activities.most_share)
    for n, own in enumerate(activities.tasks):
        if any(task.status is Status.STARTED or task.fixed is not None for task in own):
            last[n] = ends[n]
    for before, after in activities.links[::-1].tolist():
        last[before] = min(last[before], last[after] - least[after])
    weights = np.array([_weight(outlook, name) for name in number])
    left_out = {to_do[key].order.id: one.reason for key, one in out.items() if key in to_do}
    return Work(activities, first, last, order, list(number), weights, due, left_out)


def _weight(outlook: Outlook, order: str) -> float:
    given, tasks = outlook.windows.get(order, Line()).get("Weight"), outlook.timeline.backlog.tasks_of[order]
    return max(1, sum(task.labour_minutes for task in tasks if task.to_do) / HOUR) if given is None else float(given)


def _opening(outlook: Outlook, task: Task) -> int:
    return max(outlook.timeline.backlog.clock.now, _given(outlook, task.order.id, "Earliest start") or 0)


def _first_working_minute(outlook: Outlook, tasks: list[Task]) -> int:
    """Monday 00:00 lies in the week before, where weeks begin at 07:00."""
    moment = max(max(_opening(outlook, task), task.earliest, task.fixed or 0) for task in tasks)
    starts = (outlook.timeline.of(task).next_start(moment) for task in tasks)
    return min((start for start in starts if start is not None), default=moment)


def _earliest(outlook: Outlook, activities: Activities) -> tuple[Numbers, Numbers]:
    """The first period in which each can begin, and the first in which it can end."""
    least = least_periods(activities.most_share)
    first = np.array([_first_working_minute(outlook, own) for own in activities.tasks], np.int64) // outlook.cuts[1]
    for before, after in activities.links.tolist():
        first[after] = max(first[after], first[before] + least[before])
    return first, first + least - 1


def _last_period(outlook: Outlook, tasks: list[Task], side: int) -> int:
    minutes = (minute for task in tasks if (minute := _latest(outlook, task)[side]) is not None)
    return int((min(minutes, default=2**40) - 1) // outlook.cuts[1])


def _shorter_than_the_work(outlook: Outlook, keys: list[str]) -> Iterable[Problem]:
    backlog, found = outlook.timeline.backlog, {}
    closes = {key: minute for key in keys if (minute := _latest(outlook, backlog.tasks[key])[0]) is not None}
    keys = keys if closes else []
    spans = earliest_spans(outlook.timeline, keys, link_arcs(backlog, set(keys)), partial(_opening, outlook))
    for key in sorted(closes.keys() & spans.keys(), key=spans.__getitem__):
        if spans[key][1] > closes[key]:
            task, words = backlog.tasks[key], backlog.clock.closing_words
            why = f"it closes on {words(closes[key])}, and its work cannot end before {words(spans[key][1])}"
            found[task.order.id] = _too_short(outlook, task, why)
    return found.values()


def _with_too_few_periods(outlook: Outlook, activities: Activities, ends: Numbers, hard: Numbers) -> Iterable[Problem]:
    found = {}
    for n in np.flatnonzero(ends > hard):
        task = min(activities.tasks[n], key=lambda one: _last_period(outlook, [one], 0))
        closes = f"in period {hard[n] + 1}" if hard[n] >= 0 else "before the first period"
        why = (
            f"it closes {closes}, and its work cannot end before period {ends[n] + 1} "
            f"with a Chain safety of {outlook.chain_share:.0%}"
        )
        found[task.order.id] = _too_short(outlook, task, why)
    return found.values()


def _too_short(outlook: Outlook, task: Task, why: str) -> Problem:
    plan, name = outlook.timeline.backlog.plan, task.order.id
    if _given(outlook, name, "Latest finish") == _latest(outlook, task)[0]:
        place = outlook.windows[name].place("Latest finish")
    elif task.operation.deadline:
        place = plan.place("Operations", task.row, "Deadline")
    else:
        place = plan.place("Orders", plan.orders.index(task.order), "Deadline")
    return Problem("short-window", Severity.ERROR, place, f"the window of order {name} is too short: {why}")
