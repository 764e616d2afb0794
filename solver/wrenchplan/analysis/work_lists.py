"""The lists that go to the workshop: each crew's week, and each crew's or person's day."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from wrenchplan.analysis.lending import trades_worked
from wrenchplan.model.backlog import Backlog, Spans, Task
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import Cell, Record
from wrenchplan.model.results import ResultTable
from wrenchplan.model.roster import LONGEST_BREAK, Roster, minutes_of
from wrenchplan.model.staff import Staff
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import date_digits, day_words
from wrenchplan.model.working_time import Stretch, WorkingTime

TICK_BOX, TO_FILL_IN = "Done", ("Actual (h)", "Remarks")  # headings of columns that are left empty for a pen
_NOTES = re.compile(r"(?i)(note|remark|comment)s?")  # the planner's own columns that are meant for the crew


class Work(NamedTuple):
    """A crew's or a person's part in one operation, for as long as the same people are at it and nowhere else."""

    worked: list[Stretch]
    task: Task
    who: str
    other_trade: str = ""  # in which a person does it


def teams_in(timeline: Timeline, roster: Roster, task: Task, span: Stretch) -> list[tuple[list[Stretch], list[str]]]:
    """An operation's work, cut where its team changes and at each pause in which one of them could be elsewhere."""
    give_way()
    staff, there = timeline.backlog.staff, defaultdict[str, list[Stretch]](list)
    for turn in roster.of_operation.get(task.key, ()):
        there[turn.person] += turn.worked
    present = {name: WorkingTime(own).without(timeline.absent_time(name)) for name, own in there.items()}
    works = WorkingTime(timeline.of(task).within(*span))
    cuts = sorted({edge for own in (works, *present.values()) for edge in (*own.starts, *own.ends)})
    found: list[tuple[list[Stretch], list[str]]] = []
    for start, end in (pair for pair in pairwise(cuts) if works.works_at(pair[0])):
        team = [name for name, own in present.items() if own.works_at(start)]
        hours = (timeline.calendar(staff.calendar_of(staff.people[name])) for name in team)
        if found and found[-1][1] == team and not any(own.between(found[-1][0][-1][1], start) for own in hours):
            found[-1][0].append((start, end))
        else:
            found.append(([(start, end)], team))
    return found or [([span], [])]


def _called(staff: Staff, name: str, trade: str, crew: str = "") -> str:
    remarks = ", ".join(filter(None, (crew, f"as {trade}" if trade != staff.people[name].trade else "")))
    return f"{name} ({remarks})" if remarks else name


def by_crew(timeline: Timeline, spans: Spans, roster: Roster, tasks: Iterable[Task]) -> dict[str, list[Work]]:
    """Where nobody is named, or they have no crew, each trade is a crew. Partners of other crews follow its own."""
    backlog, staff, found = timeline.backlog, timeline.backlog.staff, defaultdict(list)
    for task in tasks:
        for worked, team in teams_in(timeline, roster, task, spans[task.key]):
            trades = trades_worked(staff, task.operation, team)
            crew_of = {name: staff.people[name].crew or staff.people[name].trade for name in team}
            members = [
                (crew, _called(staff, n, trades[n]), _called(staff, n, trades[n], crew)) for n, crew in crew_of.items()
            ]
            for amount, trade in (need for need in task.operation.needs if need.resource in backlog.trades):
                named = [crew_of[name] for name in team if trades[name] == trade]
                if amount > len(named):
                    words = f"{amount - len(named)} {trade}{' not named' if named else ''}"
                    members.append((named[0] if named else task.operation.crew or trade, words, words))
            for crew in dict.fromkeys(crew for crew, _, _ in members):
                own = ", ".join(words for of, words, _ in members if of == crew)
                partners = ", ".join(words for of, _, words in members if of != crew)
                found[crew].append(Work(worked, task, f"{own}; with {partners}" if partners else own))
            if not members:
                found["No trade"].append(Work(worked, task, ""))
    return dict(sorted(found.items(), key=lambda group: (group[0] == "No trade", group[0].casefold())))


def by_person(timeline: Timeline, spans: Spans, roster: Roster, tasks: Iterable[Task]) -> dict[str, list[Work]]:
    staff, found = timeline.backlog.staff, defaultdict(list)
    for task in tasks:
        for worked, team in teams_in(timeline, roster, task, spans[task.key]):
            trades = trades_worked(staff, task.operation, team)
            for name, trade in trades.items():
                mates = ", ".join(_called(staff, mate, trades[mate]) for mate in team if mate != name)
                found[name].append(Work(worked, task, mates, "" if trade == staff.people[name].trade else trade))
    return {person.name: found[person.name] for person in timeline.backlog.plan.people if person.name in found}


def shifts_in(worked: list[Stretch]) -> Iterator[list[Stretch]]:
    """A day may hold the end of one night shift and the start of the next."""
    cuts = [n for n in range(1, len(worked)) if worked[n][0] - worked[n - 1][1] > LONGEST_BREAK]
    return (worked[first:last] for first, last in pairwise([0, *cuts, len(worked)]) if worked)


def _notes(record: Record) -> Iterator[str]:
    return (str(cell) for heading, cell in record.custom if _NOTES.fullmatch(heading.strip()))


def about_work(backlog: Backlog, work: Work) -> tuple[Cell, ...]:
    operation, order = work.task.operation, work.task.order
    tools = [name for _, name in operation.needs if name not in backlog.trades]
    further = ", ".join([*tools, *(name for name, _ in operation.qualifications)])
    title = f"BREAK-IN {work.task.title}" if order.break_in else work.task.title
    if work.other_trade:
        title = f"As {work.other_trade}: {title}" if title else f"As {work.other_trade}"
    if further:
        title += f" ({further})"
    title = " – ".join([title, *_notes(order), *_notes(operation)])
    return work.task.key, title, order.tag, order.priority, minutes_of(work.worked) / HOUR, work.who


def week_lists(backlog: Backlog, groups: dict[str, list[Work]]) -> Iterator[ResultTable]:
    clock = backlog.clock
    for name, works in groups.items():
        rows = [
            (clock.words(one.worked[0][0]), clock.closing_words(one.worked[-1][1]), *about_work(backlog, one))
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
            worked = WorkingTime(work.worked)
            for day in range((start - midnight) // DAY, (max(start, end - 1) - midnight) // DAY + 1):
                opens = midnight + day * DAY
                own = worked.within(opens, opens + DAY) if work.task.minutes else work.worked
                for shift in shifts_in(own):
                    days[day].append(work._replace(worked=shift))
        for day, own_works in sorted(days.items()):
            rows = []
            for one in sorted(own_works, key=lambda one: one.worked[0]):
                begins, ends = clock.words(one.worked[0][0])[-5:], clock.closing_words(one.worked[-1][1])[-5:]
                rows.append((None, f"{begins}–{ends}", *about_work(backlog, one), None, None))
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
        if promise.reason or not (span and clock.now and promise.finish and clock.minute(promise.finish) > clock.now):
            now = f"planned for {clock.words(clock.minute(span.start))}" if span else schedule.reasons.get(promise.key)
            fate = (task.title, str(task.status)) if task else ("", "Deleted")
            rows.append((promise.key, *fate, promise.finish, now, promise.reason))
    headings = ("Operation", "Job", "Status", "Promised by", "Now", "Why missed")
    return ResultTable("Promised, and not done in time", headings, rows)
