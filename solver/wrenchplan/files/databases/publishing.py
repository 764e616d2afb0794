"""A checked schedule goes to our own table, in place of that plan's earlier rows."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cache
from itertools import compress
from os import PathLike
from typing import Any, NamedTuple

import sqlalchemy as sql
from sqlalchemy.dialects import sqlite

from wrenchplan.checks.plan_check import all_problems
from wrenchplan.checks.sizes import size_problems
from wrenchplan.files.databases.addresses import Address, address_of
from wrenchplan.files.databases.connecting import connected
from wrenchplan.files.formats import FORMATS
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.pacing import give_way, no_collecting
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.problems import PlanError, Problem, Severity, refusal, refuse_errors
from wrenchplan.model.progress import Watch, unwatched
from wrenchplan.model.roster import teams_of
from wrenchplan.model.source import TIME_OUT
from wrenchplan.model.words import listed

LONGEST_NAME = 255
ROWS_A_STATEMENT = 5_000
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")

# SQLite keeps dates as text, and this is the form of its own date functions.
_IN_SQLITE = "%(year)04d-%(month)02d-%(day)02d %(hour)02d:%(minute)02d:%(second)02d"
_MOMENT = sql.DateTime().with_variant(sqlite.DATETIME(storage_format=_IN_SQLITE), "sqlite")  # type: ignore[no-untyped-call]
SCHEDULE = sql.Table(
    "wrenchplan_schedule",
    sql.MetaData(),
    sql.Column("plan", sql.Unicode(LONGEST_NAME), nullable=False),
    sql.Column("order_id", sql.Unicode(LONGEST_NAME), nullable=False),
    sql.Column("operation_id", sql.Unicode(LONGEST_NAME), nullable=False),
    sql.Column("start_at", _MOMENT, nullable=False),
    sql.Column("finish_at", _MOMENT, nullable=False),
    sql.Column("people", sql.UnicodeText),
    sql.Column("description", sql.UnicodeText),
    sql.Column("trades", sql.UnicodeText),
    sql.Column("scenario", sql.UnicodeText),
    sql.Column("period_start", _MOMENT),
    sql.Column("period_end", _MOMENT),
    sql.Index("wrenchplan_schedule_plan", "plan"),
)
_REQUIRED = ("plan", "order_id", "operation_id", "start_at", "finish_at", "people")

Database = str | PathLike[str] | Address


class Published(NamedTuple):
    """After a dry run, the counts are of what would happen."""

    name: str
    rows: int
    replaced: int
    warnings: Sequence[Problem]


def checked(plan: Plan) -> tuple[Backlog, list[Problem]]:
    """With its warnings. Others will work to what is published, so a schedule that breaks a rule is refused."""
    refuse_errors(size_problems(plan))
    problems = all_problems(backlog := Backlog(plan))
    if faults := [problem for problem in problems if problem.severity is not Severity.WARNING]:
        raise PlanError(faults)
    if not plan.schedule.spans:
        raise refusal("no-schedule", "nothing is scheduled, so there is nothing to publish; schedule the plan first")
    return backlog, problems


def storable(text: str) -> str:
    """PostgreSQL takes no NUL, and no database half a character."""
    return _UNSTORABLE.sub("\ufffd", text)


@no_collecting()
def publish(
    plan: Plan,
    database: Database,
    name: str = "",
    *,
    dry_run: bool = False,
    seconds: float = TIME_OUT,
    watch: Watch = unwatched,
) -> Published:
    """Writes the schedule to the table wrenchplan_schedule, under `name` or else the plan's own, or raises PlanError.

    It replaces the rows of that name whose period overlaps the plan's, whichever scenario they came from.
    """
    address, name = address_of(database), storable(name.strip() or plan.settings.name.strip())
    is_new = bool(address.file and not address.file.exists() and address.file.parent.is_dir())
    if is_new and any(str(address).lower().endswith(one.reads) for one in FORMATS):
        raise PlanError.about_file(address, "bad-address", "this is no name for a database; let it end in .db")
    backlog, warnings = checked(plan)
    if not name:
        raise refusal("no-name", "the plan needs a name, by which its rows are told from other plans'")
    rows = list(_rows(backlog, name, as_text=bool(address.file)))
    for text in {text for row in rows for text in row[:3]}:
        if len(text) > LONGEST_NAME:  # some databases would cut it short in silence
            raise refusal("too-long", f'"{text[:40]}..." has more than the {LONGEST_NAME} letters that a name may have')
    if dry_run and is_new:
        return Published(name, len(rows), 0, warnings)
    with connected(address, writes=not dry_run, seconds=seconds, watch=watch) as connection:
        if not sql.inspect(connection).has_table(SCHEDULE.name):
            if dry_run:
                return Published(name, len(rows), 0, warnings)
            SCHEDULE.create(connection)
        columns = _columns_in(connection, address)
        earlier = earlier_rows(name, *_period(backlog), {"period_start", "period_end"} <= columns)
        if dry_run:
            replaced = connection.execute(sql.select(sql.func.count()).where(earlier)).scalar_one()
            return Published(name, len(rows), replaced, warnings)
        if connection.dialect.name == "postgresql":  # or two planners at once would each miss the other's rows
            connection.exec_driver_sql(f"LOCK TABLE {SCHEDULE.name} IN SHARE ROW EXCLUSIVE MODE")
        replaced = connection.execute(SCHEDULE.delete().where(earlier)).rowcount
        for first in range(0, len(rows), ROWS_A_STATEMENT):
            watch(first / len(rows))
            give_way()
            _insert(connection, columns, rows[first : first + ROWS_A_STATEMENT])
    return Published(name, len(rows), replaced, warnings)


def earlier_rows(name: str, start: datetime, end: datetime | None, has_periods: bool) -> sql.ColumnElement[bool]:
    """A plan keeps its name when it is rolled on, and next week must not remove this one."""
    own = SCHEDULE.c
    if not (end and has_periods):
        return own.plan == name
    overlaps = (own.period_start < end) & (own.period_end > start)
    return (own.plan == name) & (own.period_end.is_(None) | overlaps)


def _period(backlog: Backlog) -> tuple[datetime, datetime | None]:
    clock = backlog.clock
    return clock.start, None if clock.end is None else clock.moment(clock.end)


def _columns_in(connection: sql.Connection, address: Address) -> set[str]:
    """An administrator may have made the table, with fewer columns or more."""
    found = {column["name"].lower() for column in sql.inspect(connection).get_columns(SCHEDULE.name)}
    if missing := [column for column in _REQUIRED if column not in found]:
        message = f"its table {SCHEDULE.name} lacks {listed(missing, 6)}; add what is missing, or rename that table"
        raise PlanError.about_file(address, "other-table", message)
    return found.intersection(SCHEDULE.columns.keys())


def _insert(connection: sql.Connection, columns: set[str], rows: list[tuple[Any, ...]]) -> None:
    names = SCHEDULE.columns.keys()
    if len(columns) < len(names):
        kept = [name in columns for name in names]
        names, rows = list(compress(names, kept)), [tuple(compress(row, kept)) for row in rows]
    if connection.dialect.name == "sqlite":  # where SQLAlchemy's work on each value takes twice as long as the insert
        connection.exec_driver_sql(str(SCHEDULE.insert().compile(connection, column_keys=names)), rows)
    else:
        connection.execute(SCHEDULE.insert(), [dict(zip(names, row, strict=True)) for row in rows])


def _rows(backlog: Backlog, name: str, *, as_text: bool) -> Iterator[tuple[Any, ...]]:
    """In the order of the table's columns. `as_text` is for the dates."""
    plan, text = backlog.plan, cache(storable)
    moment = cache(lambda one: one.isoformat(" ", "seconds") if one and as_text else one)
    teams, trades = teams_of(plan), set(trade_names(plan))
    of_plan = (text(plan.scenario), *map(moment, _period(backlog)))
    trades_in = cache(lambda needs: text("; ".join(need.resource for need in needs if need.resource in trades)))
    for key, task in backlog.tasks.items():
        if span := plan.schedule.spans.get(key):
            order, operation = task.order, task.operation
            yield (
                name,
                text(order.id),
                text(operation.id),
                moment(span.start),
                moment(span.finish),
                text("; ".join(teams.get(key, ()))),
                storable(operation.description or order.description),
                trades_in(operation.needs),
                *of_plan,
            )
