"""What the table beside a Gantt chart says about a row."""

import math
from collections.abc import Callable
from datetime import datetime, time
from functools import lru_cache
from typing import NamedTuple

from wrenchplan.analysis.lending import trades_worked
from wrenchplan.model.backlog import Task
from wrenchplan.model.clock import DAY
from wrenchplan.model.records import FINISHED, Order
from wrenchplan.model.words import counted, day_words, hours, number
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.schema.cells import NEEDS
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt.rows import Row


class Column(NamedTuple):
    heading: str
    characters: int  # its usual width
    text: Callable[[Overview, Row], str]
    is_number: bool = False


def needs_of(task: Task) -> str:
    return str(NEEDS.write(task.operation.needs))


def other_trades_of(overview: Overview, task: Task) -> dict[str, str]:
    """Those of its people who work outside their own trade."""
    staff = overview.backlog.staff
    team = [name for name in overview.teams.get(task.key, ()) if name in staff.people]
    # Where people take turns, who is there with whom is not known here.
    teams = [team] if len(team) <= task.people else [[name] for name in team if staff.people[name].other_trades]
    trades = {name: trade for own in teams for name, trade in trades_worked(staff, task.operation, own).items()}
    return {name: trade for name, trade in trades.items() if trade != staff.people[name].trade}


def team_of(overview: Overview, task: Task) -> str:
    trades, names = other_trades_of(overview, task), []
    for name in overview.teams.get(task.key, ()):
        remarks = [f"as {trades[name]}"] if name in trades else []
        remarks += ["fixed"] if name in task.operation.fixed_names else []
        names.append(f"{name} ({', '.join(remarks)})" if remarks else name)
    return f"{needs_of(task)}: {', '.join(names)}" if names else needs_of(task)


def why_no_bar(overview: Overview, row: Row) -> str:
    if row.task is None or row.span:
        return ""
    return row.task.status if row.task.status in FINISHED else overview.plan.schedule.reasons.get(row.id, "")


def lateness_words(order: Order, minutes: int) -> str:
    """In days, unless the order is due at a time of day and less than a day late."""
    is_timed = order.due is not None and order.due.time() != time()
    return f"{hours(minutes) if is_timed and minutes < DAY else counted(math.ceil(minutes / DAY), 'day')} late"


def _due_of(overview: Overview, row: Row) -> str:
    if not (row.order and row.speaks_for_order and (due := row.order.due)):
        return ""
    return _due_words(due, overview.clock.start.year)


@lru_cache(maxsize=500)
def _due_words(due: datetime, this_year: int) -> str:
    date = day_words(due).split(maxsplit=1)[1]
    if due.year != this_year:
        return f"{date} {due.year}"
    return day_words(due) if due.time() == time() else f"{date} {due:%H:%M}"


def _hours_of(overview: Overview, row: Row) -> str:
    """Under a person, those for which they are there."""
    minutes = row.task.minutes if row.task else None
    if row.turns and row.person:
        worked = WorkingTime(stretch for turn in row.turns for stretch in turn.worked)
        minutes = worked.without(overview.timeline.absent_time(row.person)).total
    return "" if minutes is None else number(minutes / 60)


DUE = Column("Due", 11, _due_of)
COLUMNS = (
    Column("Work", 16, lambda _, row: row.name),
    Column("Description", 36, lambda _, row: row.description),
    Column("Pri.", 4, lambda _, row: str(row.order.priority) if row.order and row.speaks_for_order else "", True),
    DUE,
    Column("Start", 11, lambda seen, row: seen.short_moment(row.span[0]) if row.span else ""),
    Column(
        "Finish", 11, lambda seen, row: seen.short_moment(row.span[1], row.span[1] > row.span[0]) if row.span else ""
    ),
    Column("TAG", 10, lambda _, row: row.order.tag if row.order and row.speaks_for_order else ""),
    Column("Hours", 6, _hours_of, True),
)


def characters_of(column: Column, overview: Overview) -> int:
    return len(overview.short_moment(0)) + 2 if column.heading in ("Start", "Finish") else column.characters
