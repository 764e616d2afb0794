"""Load (%): the share of each trade's hours that may be planned, so that the rest is free for break-ins."""

from collections import Counter
from collections.abc import Iterable, Iterator

from wrenchplan.model.backlog import Backlog, Spans, Task
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours, number


def planned_minutes(tasks: Iterable[Task]) -> Counter[str]:
    """By resource. Break-ins are what the reserve is for, and do not count."""
    minutes: Counter[str] = Counter()
    for task in tasks:
        for amount, resource in () if task.order.break_in else task.operation.needs:
            minutes[resource] += amount * task.minutes
    return minutes


def never_refused(backlog: Backlog) -> set[str]:
    return {operation.order for operation in backlog.plan.operations if operation.fixed_start}


def limit_words(timeline: Timeline, trade: str) -> str:
    return f"a Load of {number(timeline.load_shares[trade] * 100)}% allows {hours(timeline.load_limit(trade))}"


def broken_loads(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    if not timeline.load_shares:
        return
    backlog, plan = timeline.backlog, timeline.backlog.plan
    tasks, fixed = [backlog.tasks[key] for key in spans], never_refused(backlog)
    planned = planned_minutes(tasks)
    for trade in timeline.load_shares:
        if (excess := planned[trade] - timeline.load_limit(trade)) <= 0:
            continue
        # Pointing at all the trade's work would flag the whole chart; the least important is what would have to go.
        free = [task for task in tasks if task.order.id not in fixed and planned_minutes([task])[trade]]
        free.sort(key=lambda task: (backlog.ranks[task.order.id], spans[task.key]))
        keys = []
        while free and excess > 0:
            keys.append(free[-1].key)
            excess -= planned_minutes([free.pop()])[trade]
        if keys:
            rows = [n for n, row in enumerate(plan.resources) if row.name == trade and row.load_percent is not None]
            place = plan.place("Resources", rows[-1], "Load (%)") if rows else plan.place("Plan", None, "Load (%)")
            message = f"{trade} has {hours(planned[trade])} of planned work, and {limit_words(timeline, trade)}"
            yield Problem("load", Severity.VIOLATION, place, message, tuple(keys))
