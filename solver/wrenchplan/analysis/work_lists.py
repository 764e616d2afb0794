"""The lists that go to the workshop: each crew's week, and each crew's or person's day."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from wrenchplan.model.backlog import Backlog, Spans, Task
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import Cell, Record
from wrenchplan.model.results import ResultTable
from wrenchplan.model.roster import Roster, minutes_of
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import date_digits, day_words
from wrenchplan.model.working_time import Stretch, WorkingTime

TICK_BOX, TO_FILL_IN = "Done", ("Actual (h)", "Remarks")  # headings of columns that are left empty for a pen
_NOTES = re.compile(r"(?i)(note|remark|comment)s?")  # the planner's own columns that are meant for the crew


class Work(NamedTuple):
    """A crew's or a person's part in one operation."""

    worked: list[Stretch]
    task: Task
    who: str


def by_crew(timeline: Timeline, spans: Spans, roster: Roster, tasks: Iterable[Task]) -> dict[str, list[Work]]:
    """Where nobody is named, or they have no crew, each trade is a crew."""
    backlog, found = timeline.backlog, defaultdict(list)
    for task in tasks:
        give_way()
        start, finish = spans[task.key]
        whole, teams = timeline.of(task).within(start, finish) or [(start, finish)], defaultdict(list)
        for turn in roster.of_operation.get(task.key, ()):
            person = backlog.staff.people[turn.person]
            teams[person.crew or person.trade].append(turn)
        for crew, turns in teams.items():
            worked = WorkingTime(stretch for turn in turns for stretch in turn.worked).stretches()
            found[crew].append(
                Work(list(worked) or whole, task, ", ".join(dict.fromkeys(turn.person for turn in turns)))
            )
        named = {backlog.staff.people[turn.person].trade for turns in teams.values() for turn in turns}
        for amount, trade in task.operation.needs:
            if trade in backlog.trades and trade not in named:
                found[task.operation.crew or trade].append(Work(whole, task, f"{amount} {trade}"))
        if not task.people:
            found["No trade"].append(Work(whole, task, ""))
    return dict(sorted(found.items(), key=lambda group: (group[0] == "No trade", group[0].casefold())))


def by_person(timeline: Timeline, roster: Roster, tasks: Iterable[Task]) -> dict[str, list[Work]]:
    kept, found = {task.key: task for task in tasks}, defaultdict(list)
    for person in timeline.backlog.plan.people:
        for turn in (turn for turn in roster.of_person.get(person.name, ()) if turn.key in kept and turn.worked):
            team = roster.of_operation[turn.key]
            mates = (other.person for other in team if other.start < turn.end and turn.start < other.end)
            found[person.name].append(
                Work(turn.worked, kept[turn.key], ", ".join(dict.fromkeys(m for m in mates if m != person.name)))
            )
    return found


def _notes(record: Record) -> Iterator[str]:
    return (str(cell) for heading, cell in record.custom if _NOTES.fullmatch(heading.strip()))


def _about(backlog: Backlog, work: Work) -> tuple[Cell, ...]:
    operation, order = work.task.operation, work.task.order
    tools = [name for _, name in operation.needs if name not in backlog.trades]
    further = ", ".join([*tools, *(name for name, _ in operation.qualifications)])
    title = f"BREAK-IN {work.task.title}" if order.break_in else work.task.title
    if further:
        title += f" ({further})"
    title = " – ".join([title, *_notes(order), *_notes(operation)])
    return work.task.key, title, order.tag, order.priority, minutes_of(work.worked) / HOUR, work.who


def week_lists(backlog: Backlog, groups: dict[str, list[Work]]) -> Iterator[ResultTable]:
    clock = backlog.clock
    for name, works in groups.items():
        rows = [
            (clock.words(one.worked[0][0]), clock.closing_words(one.worked[-1][1]), *_about(backlog, one))
            for one in sorted(works, key=lambda one: one.worked[0])
        ]
        yield ResultTable(name, ("Start", "Finish", "Operation", "Job", "TAG", "Pri.", "Hours", "Who"), rows)


def day_sheets(
    backlog: Backlog, groups: dict[str, list[Work]], first: int, last: int, who: str
) -> Iterator[ResultTable]:
    """For the work between two minutes. What runs on past midnight stands on both days."""
    clock = backlog.clock
    midnight = clock.first_midnight
    headings = (TICK_BOX, "Time", "Operation", "Job", "TAG", "Pri.", "Hours", who, *TO_FILL_IN)
    for name, works in groups.items():
        days: dict[int, list[Work]] = defaultdict(list)
        for work in works:
            give_way()
            start, end = max(first, work.worked[0][0]), min(last, work.worked[-1][1])
            for day in range((start - midnight) // DAY, (max(start, end - 1) - midnight) // DAY + 1):
                opens = midnight + day * DAY
                if own := WorkingTime(work.worked).within(opens, opens + DAY) if work.task.minutes else work.worked:
                    days[day].append(work._replace(worked=own))
        for day, own_works in sorted(days.items()):
            rows = []
            for one in sorted(own_works, key=lambda one: one.worked[0]):
                begins, ends = clock.words(one.worked[0][0])[-5:], clock.closing_words(one.worked[-1][1])[-5:]
                rows.append((None, f"{begins}–{ends}", *_about(backlog, one), None, None))
            today: date = clock.start.date() + timedelta(days=day)
            yield ResultTable(f"{name}, {day_words(today)} {today.year}", headings, rows)


def left_out(backlog: Backlog, tasks: Iterable[Task]) -> ResultTable:
    """One row for each order, with the reason of the operation that keeps it out."""
    reasons, orders = backlog.plan.schedule.reasons, grouped_by(tasks, lambda task: task.order.id)
    rows = []
    for own in sorted(orders.values(), key=lambda own: backlog.ranks[own[0].order.id]):
        order, told = own[0].order, [reasons.get(task.key, "") for task in own]
        causes = [reason for reason in told if reason.startswith("operation ")]
        why = next(filter(None, causes + told), "not scheduled yet")
        due = date_digits(order.due) if order.due else ""
        labour = sum(task.labour_minutes for task in own) / HOUR
        rows.append((order.id, order.description or own[0].title, order.tag, order.priority, due, labour, why))
    return ResultTable("Left in the backlog", ("Order", "Description", "TAG", "Pri.", "Due", "Labour (h)", "Why"), rows)


def broken_promises(backlog: Backlog, undone: Collection[str]) -> ResultTable:
    """Before the period is over, work that is still in time is not among them."""
    schedule, clock, rows, undone = backlog.plan.schedule, backlog.clock, list[tuple[Cell, ...]](), set(undone)
    for promise in (one for one in backlog.plan.baseline if one.key in undone):
        task, span = backlog.tasks.get(promise.key), schedule.spans.get(promise.key)
        if not (span and clock.now and promise.finish and clock.minute(promise.finish) > clock.now):
            now = f"planned for {clock.words(clock.minute(span.start))}" if span else schedule.reasons.get(promise.key)
            fate = (task.title, str(task.status)) if task else ("", "Deleted")
            rows.append((promise.key, *fate, promise.finish, now))
    return ResultTable("Promised, and not done in time", ("Operation", "Job", "Status", "Promised by", "Now"), rows)
