"""What the table beside a Gantt chart says about a row."""

import math
from collections.abc import Callable
from datetime import time
from typing import NamedTuple

from wrenchplan.model.backlog import Task
from wrenchplan.model.clock import DAY
from wrenchplan.model.records import FINISHED, Order
from wrenchplan.model.roster import minutes_of
from wrenchplan.model.words import counted, day_words, hours, number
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


def team_of(overview: Overview, task: Task) -> str:
    names = ", ".join(overview.teams.get(task.key, ()))
    return f"{needs_of(task)}: {names}" if names else needs_of(task)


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
    date = day_words(due).split(maxsplit=1)[1]
    if due.year != overview.clock.start.year:
        return f"{date} {due.year}"
    return day_words(due) if due.time() == time() else f"{date} {due:%H:%M}"


def _hours_of(row: Row) -> str:
    """Under a person, their own."""
    minutes = sum(minutes_of(turn.worked) for turn in row.turns) if row.turns else row.task and row.task.minutes
    return "" if minutes is None else number(minutes / 60)


DUE = Column("Due", 11, _due_of)
COLUMNS = (
    Column("Work", 17, lambda _, row: row.name),
    Column("Description", 36, lambda _, row: row.description),
    Column("Pri.", 4, lambda _, row: str(row.order.priority) if row.order and row.speaks_for_order else "", True),
    DUE,
    Column("Start", 11, lambda seen, row: seen.short_moment(row.span[0]) if row.span else ""),
    Column(
        "Finish", 11, lambda seen, row: seen.short_moment(row.span[1], row.span[1] > row.span[0]) if row.span else ""
    ),
    Column("TAG", 10, lambda _, row: row.order.tag if row.order and row.speaks_for_order else ""),
    Column("Hours", 6, lambda _, row: _hours_of(row), True),
)


def characters_of(column: Column, overview: Overview) -> int:
    return len(overview.short_moment(0)) + 2 if column.heading in ("Start", "Finish") else column.characters
