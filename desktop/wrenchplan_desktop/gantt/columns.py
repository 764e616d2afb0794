"""What the table beside a Gantt chart says about a row."""

from collections.abc import Callable
from typing import NamedTuple

from wrenchplan.model.backlog import Task
from wrenchplan.model.records import FINISHED
from wrenchplan.model.roster import minutes_of
from wrenchplan.model.words import number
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


def _of_order(row: Row) -> bool:
    """Whether the row is the one that speaks for its order: an operation listed below its order's row does not."""
    return row.order is not None and not (row.task and row.name == row.task.operation.id != row.order.id)


def _hours_of(row: Row) -> str:
    """Under a person, their own."""
    minutes = sum(minutes_of(turn.worked) for turn in row.turns) if row.turns else row.task and row.task.minutes
    return "" if minutes is None else number(minutes / 60)


COLUMNS = (
    Column("Work", 17, lambda _, row: row.name),
    Column("Description", 36, lambda _, row: row.description),
    Column("Pri.", 4, lambda _, row: str(row.order.priority) if row.order and _of_order(row) else "", True),
    Column("Start", 11, lambda seen, row: seen.short_moment(row.span[0]) if row.span else ""),
    Column(
        "Finish", 11, lambda seen, row: seen.short_moment(row.span[1], row.span[1] > row.span[0]) if row.span else ""
    ),
    Column("TAG", 10, lambda _, row: row.order.tag if row.order and _of_order(row) else ""),
    Column("Hours", 6, lambda _, row: _hours_of(row), True),
)


def characters_of(column: Column, overview: Overview) -> int:
    return len(overview.short_moment(0)) + 2 if column.heading in ("Start", "Finish") else column.characters
