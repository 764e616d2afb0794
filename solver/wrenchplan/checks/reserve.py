"""Load (%): the share of each trade's hours that may be planned, so that the rest is free for break-ins."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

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
    percent = number(timeline.load_shares.get(trade, 1) * 100)
    return f"a Load of {percent}% allows {hours(timeline.load_limit(trade))}"


def judged_by_names(backlog: Backlog) -> set[str]:
    """The trades whose hours depend on who is named, as they count against each person's own Trade."""
    return backlog.staff.shared_trades & backlog.staff.counted_trades


def broken_loads(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    backlog = timeline.backlog
    by_names = judged_by_names(backlog)
    if trades := [trade for trade in timeline.load_shares if trade not in by_names]:
        tasks = [backlog.tasks[key] for key in spans]
        planned = planned_minutes(tasks)
        for trade in (trade for trade in trades if planned[trade] > timeline.load_limit(trade)):
            yield from broken_load(timeline, spans, trade, {task.key: planned_minutes([task])[trade] for task in tasks})


def broken_load(timeline: Timeline, spans: Spans, trade: str, minutes: Mapping[str, int]) -> Iterator[Problem]:
    """Takes the minutes that each operation counts against the trade."""
    backlog, plan = timeline.backlog, timeline.backlog.plan
    planned, fixed = sum(minutes.values()), never_refused(backlog)
    # Pointing at all the trade's work would flag the whole chart; the least important is what would have to go.
    free = [key for key, own in minutes.items() if own and backlog.tasks[key].order.id not in fixed]
    free.sort(key=lambda key: (backlog.ranks[backlog.tasks[key].order.id], spans[key]))
    keys, excess = [], planned - timeline.load_limit(trade)
    while free and excess > 0:
        keys.append(free.pop())
        excess -= minutes[keys[-1]]
    if keys:
        rows = [n for n, row in enumerate(plan.resources) if row.name == trade and row.load_percent is not None]
        place = plan.place("Resources", rows[-1], "Load (%)") if rows else plan.place("Plan", None, "Load (%)")
        whose = f"the people whose own trade is {trade} have" if trade in judged_by_names(backlog) else f"{trade} has"
        message = f"{whose} {hours(planned)} of planned work, and {limit_words(timeline, trade)}"
        yield Problem("load", Severity.VIOLATION, place, message, tuple(keys))
