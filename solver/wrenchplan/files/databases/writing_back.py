"""Start, Finish and names go to the plant's own columns: first a preview, then just what it showed."""

import getpass
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, tzinfo
from hashlib import blake2b
from typing import Any, NamedTuple

import sqlalchemy as sql

from wrenchplan.files.databases.addresses import Address, address_of
from wrenchplan.files.databases.connecting import connected
from wrenchplan.files.databases.extracts import fingerprint, key_of
from wrenchplan.files.databases.plant_table import PlantTable, Target, is_of_orders, resolved
from wrenchplan.files.databases.publishing import LONGEST_NAME, ROWS_A_STATEMENT, Database, checked, storable
from wrenchplan.files.databases.sources import saved_mapping
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way, no_collecting
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity, refusal
from wrenchplan.model.progress import Watch, unwatched
from wrenchplan.model.records import FINISHED
from wrenchplan.model.results import ResultTable
from wrenchplan.model.roster import teams_of
from wrenchplan.model.source import TIME_OUT, RowRead, TableRead
from wrenchplan.schema.spelling.zones import named_zone

CONFLICT = "changed-since-read"
_REASONS = {
    CONFLICT: "someone has changed its row since it was read; refresh the plan to take that in",
    "no-row": "it was not read from this table",
    "row-deleted": "someone has deleted its row since it was read",
    "does-not-fit": "a value is too long for its column",
}

# What we last wrote to each row. It is kept in the database, so that it is committed or lost with those rows.
WRITTEN = sql.Table(
    "wrenchplan_written",
    sql.MetaData(),
    sql.Column("table_name", sql.Unicode(LONGEST_NAME), primary_key=True),
    sql.Column("key_hash", sql.String(32), primary_key=True),
    sql.Column("written_by", sql.Unicode(LONGEST_NAME), nullable=False),
    sql.Column("as_read", sql.String(32), nullable=False),  # the row's fingerprint in the plan
    sql.Column("as_written", sql.String(32), nullable=False),
    sql.Column("cells", sql.UnicodeText, nullable=False),
)

Value = datetime | str | None


class CellChange(NamedTuple):
    column: str
    old: Value
    new: Value
    stored: Any  # `new`, in the column's form


class RowChange(NamedTuple):
    name: str  # of the operation, or of the order
    key: tuple[Any, ...]
    as_read: str
    as_shown: str
    cells: Sequence[CellChange]


class Preview(NamedTuple):
    address: Address
    target: Target
    zone: tzinfo | None
    read: TableRead
    changes: Sequence[RowChange]
    unchanged: int
    left_alone: Sequence[Problem]
    warnings: Sequence[Problem]

    @property
    def table(self) -> ResultTable:
        rows = [(change.name, *cell[:3]) for change in self.changes for cell in change.cells]
        first = "Order" if is_of_orders(self.read) else "Operation"
        return ResultTable(f"Changes to {self.target.table}", (first, "Column", "Now", "New"), rows)


class Written(NamedTuple):
    rows: int
    left_alone: Sequence[Problem]  # the preview's, and the rows that have changed since


class _Earlier(NamedTuple):
    written_by: str = ""
    as_read: str = ""
    as_written: str = ""
    cells: Mapping[str, str] = {}


@no_collecting()
def preview(
    plan: Plan,
    database: Database,
    target: Target,
    time_zone: str = "",
    *,
    seconds: float = TIME_OUT,
    watch: Watch = unwatched,
) -> Preview:
    """Changes nothing. `time_zone` is the plant's: else the one that the plan was read with, or this computer's."""
    address, (target, read), (backlog, warnings) = address_of(database), resolved(plan, target), checked(plan)
    try:
        zone = named_zone(time_zone or (saved_mapping(plan.source).conventions.time_zone if plan.source else ""))
    except ValueError as error:
        raise refusal("usage", str(error)) from None
    with connected(address, seconds=seconds, watch=watch) as connection:
        table, earlier = PlantTable(connection, address, target, read, zone), _earlier(connection, target)
        rows = {key_of(table.key(row)): row for row in table.rows()}
    changes, left_alone, unchanged, planner = list[RowChange](), list[Problem](), 0, _planner()
    for n, (name, origin, wanted) in enumerate(_wanted(backlog, target, read)):
        give_way()
        if not n % ROWS_A_STATEMENT:
            watch(n / len(backlog.tasks))
        if not (origin and (row := rows.get(origin.key))):
            if any(wanted.values()):
                left_alone.append(_left_alone(target, name, "row-deleted" if origin else "no-row"))
            continue
        last = earlier.get(_key_hash(origin.key))
        ours, cells = last if last and last.written_by == planner else _Earlier(), list[CellChange]()
        for column, value in wanted.items():
            old, stored = table.shown(column, row[column]), table.stored(column, value)
            # We take back only what we wrote ourselves.
            may_write = value is not None or (ours.cells.get(column) == str(old) and table.takes(column, None))
            if may_write and old != (new := table.shown(column, stored)):
                cells.append(CellChange(column, old, new, stored))
        now = fingerprint(row.values())
        if not cells:
            unchanged += any(wanted.values())
        elif now != origin.fingerprint and (ours.as_read, ours.as_written) != (origin.fingerprint, now):
            left_alone.append(_left_alone(target, name, CONFLICT))
        elif not all(table.takes(cell.column, cell.stored) for cell in cells):
            left_alone.append(_left_alone(target, name, "does-not-fit"))
        else:
            changes.append(RowChange(name, table.key(row), origin.fingerprint, now, cells))
    return Preview(address, target, zone, read, changes, unchanged, left_alone, warnings)


@no_collecting()
def write_back(shown: Preview, *, seconds: float = TIME_OUT, watch: Watch = unwatched) -> Written:
    """Makes the preview's changes in one transaction, in the rows that are still as it saw them."""
    if not shown.changes:
        return Written(0, shown.left_alone)
    target, changes, late = shown.target, list[RowChange](), list[Problem]()
    with connected(shown.address, writes=True, seconds=seconds, watch=watch) as connection:
        WRITTEN.create(connection, checkfirst=True)  # first, as in MySQL and Oracle that commits
        table = PlantTable(connection, shown.address, target, shown.read, shown.zone)
        now = _locked_prints(table, shown.changes)
        for change in shown.changes:
            if now.get(change.key) == change.as_shown:
                changes.append(change)
            else:
                late.append(_left_alone(target, change.name, CONFLICT if change.key in now else "row-deleted"))
        for first in range(0, len(changes), ROWS_A_STATEMENT):
            watch(first / len(changes))
            some = changes[first : first + ROWS_A_STATEMENT]
            for columns, alike in grouped_by(some, lambda one: tuple(cell.column for cell in one.cells)).items():
                table.update(columns, [(*(cell.stored for cell in one.cells), *one.key) for one in alike])
        if changes:
            _remember(connection, target, changes, _locked_prints(table, changes))
    return Written(len(changes), [*shown.left_alone, *late])


def _wanted(
    backlog: Backlog, target: Target, read: TableRead
) -> Iterator[tuple[str, RowRead | None, dict[str, Value]]]:
    """For each row whose work is not finished. What is not scheduled has only blanks."""
    spans, teams, is_whole = backlog.plan.schedule.spans, teams_of(backlog.plan), is_of_orders(read)
    groups, names = defaultdict[RowRead | str, list[Task]](list), dict[RowRead | str, str]()
    for key, task in backlog.tasks.items():  # a row with hours for several trades has given several operations
        name = task.order.id if is_whole else key
        origin = (read.orders if is_whole else read.operations).get(name, name)
        groups[origin].append(task)
        names.setdefault(origin, name)
    for origin, tasks in groups.items():
        if not all(task.status in FINISHED for task in tasks):
            own = [spans[task.key] for task in tasks if task.key in spans]
            people = dict.fromkeys(person for task in tasks for person in teams.get(task.key, ()))
            values: dict[str, Value] = {
                target.start: min((span.start for span in own), default=None),
                target.finish: max((span.finish for span in own), default=None),
                target.names: storable("; ".join(people)) or None,
            }
            values.pop("", None)
            yield names[origin], None if isinstance(origin, str) else origin, values


def _planner() -> str:
    """Two who have read the same rows must not take each other's dates for their own."""
    with suppress(ImportError, KeyError, OSError):
        return storable(getpass.getuser())
    return "unknown"


def _key_hash(key: tuple[Any, ...]) -> str:
    return blake2b(ascii(key_of(key)).encode(), digest_size=16).hexdigest()


def _locked_prints(table: PlantTable, changes: Sequence[RowChange]) -> dict[tuple[Any, ...], str]:
    return {table.key(row): fingerprint(row.values()) for row in table.locked_rows(one.key for one in changes)}


def _left_alone(target: Target, name: str, code: str) -> Problem:
    message = f"{name} is not written: {_REASONS[code]}"
    return Problem(code, Severity.WARNING, Place(target.table), message, (name,) if "/" in name else ())


def _earlier(connection: sql.Connection, target: Target) -> dict[str, _Earlier]:
    if not sql.inspect(connection).has_table(WRITTEN.name):
        return {}
    rows = connection.execute(WRITTEN.select().where(WRITTEN.c.table_name == target.table))
    return {row.key_hash: _Earlier(row.written_by, row.as_read, row.as_written, json.loads(row.cells)) for row in rows}


def _remember(
    connection: sql.Connection, target: Target, changes: Sequence[RowChange], prints: Mapping[tuple[Any, ...], str]
) -> None:
    """The `prints` are of the rows read again, since a trigger may have changed more, such as their time of change."""
    earlier, planner, rows = _earlier(connection, target), _planner(), []
    for change in changes:
        last = earlier.get(key := _key_hash(change.key))
        cells = dict(last.cells if last and last.written_by == planner else {})
        cells |= {cell.column: str(cell.new) for cell in change.cells}
        own = {"key_hash": key, "as_read": change.as_read, "as_written": prints[change.key], "cells": json.dumps(cells)}
        rows.append({"table_name": target.table, "written_by": planner, **own})
    if again := [{"old": row["key_hash"]} for row in rows if row["key_hash"] in earlier]:
        same = (WRITTEN.c.table_name == target.table) & (WRITTEN.c.key_hash == sql.bindparam("old"))
        connection.execute(WRITTEN.delete().where(same), again)
    connection.execute(WRITTEN.insert(), rows)
