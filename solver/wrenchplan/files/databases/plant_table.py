"""A table of the plant's own that takes the dates and names: whether it may be written, and in what form."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import Any, NamedTuple
from warnings import catch_warnings

import sqlalchemy as sql

from wrenchplan.files.databases.addresses import Address
from wrenchplan.files.databases.catalogue import KEYS_A_QUERY, among, untyped
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, PlanError, refusal
from wrenchplan.model.source import TableRead
from wrenchplan.model.words import listed
from wrenchplan.schema.spelling.zones import wall_clock

# Any of these sets of columns, or any of these tables in the same schema, gives the system away.
_VENDORS = {
    "Maximo": (({"rowstamp"}, {"wonum", "siteid"}), {"maxobject", "maxattribute", "maxvars"}),
    "SAP": (({"mandt"}, {"aufnr"}, {"aufpl"}), {"aufk", "afko", "afvc", "afvv", "afih", "dd02l"}),
}

_IN_UTC = ("Atlas CMMS", "Odoo Maintenance")

Row = dict[str, Any]


class Target(NamedTuple):
    """A table that the plan was read from, and its columns for the schedule. A blank one is not written."""

    table: str = ""  # that of the operations, where it is blank
    start: str = ""
    finish: str = ""
    names: str = ""
    is_utc: bool = False  # of columns that hold no time zone

    @property
    def columns(self) -> list[str]:
        return [column for column in (self.start, self.finish, self.names) if column]


def writable_columns(plan: Plan) -> dict[str, list[str]]:
    """By table. Only of what was read can it be told whether someone has changed it since."""
    return {name: [one for one in read.columns if one not in read.key] for name, read in _tables_read(plan).items()}


def _tables_read(plan: Plan) -> dict[str, TableRead]:
    tables = sorted(plan.source.read if plan.source else (), key=lambda one: not one.operations or is_of_orders(one))
    return {
        f"{one.schema}.{one.name}" if one.schema else one.name: one
        for one in tables
        if (one.orders or one.operations) and not vendor_of(one.columns, [one.name])
    }


def is_of_orders(table: TableRead) -> bool:
    """Rather than having a row for each operation."""
    return all(table.orders.get(key.rpartition("/")[0]) == row for key, row in table.operations.items())


def resolved(plan: Plan, target: Target) -> tuple[Target, TableRead]:
    """With its names as the database spells them."""
    system, tables = plan.source.system if plan.source else "", _tables_read(plan)
    _refuse_vendor(system if system in _VENDORS else vendor_of((), [target.table]), target.table)
    for read in () if tables or not plan.source else plan.source.read:
        _refuse_vendor(vendor_of(read.columns, [read.name]), read.name)
    if not tables:
        message = (
            "dates can go only to a table with a primary key that the plan was read from, and it has none; "
            "publish to wrenchplan_schedule"
        )
        raise refusal("not-read", message)
    table = _one_of(target.table, tables, "table") if target.table else next(iter(tables))
    start, finish, names = (one and _one_of(one, tables[table].columns, "column") for one in target[1:4])
    target = Target(table, start, finish, names, target.is_utc or system in _IN_UTC)
    if not target.columns:
        raise refusal("bad-target", "name a column for the Start, the Finish or the names")
    for column in target.columns:
        if column in tables[table].key or target.columns.count(column) > 1:
            raise refusal("bad-target", f'the column "{column}" is a key or is named twice, so it cannot be written')
    return target, tables[table]


def _one_of(given: str, names: Collection[str], kind: str) -> str:
    alike = [name for name in names if name.casefold() == given.casefold()]
    if given not in names and len(alike) != 1:
        message = f'the plan was read from no {kind} "{given}", but from {listed(list(names), 30)}'
        raise refusal("bad-target", message + "; refresh it if that column is new" * (kind == "column"))
    return given if given in names else alike[0]


def _refuse_vendor(vendor: str, table: str) -> None:
    if vendor:
        cure = "publish to wrenchplan_schedule, or export an upload sheet"
        message = f"the maker of {vendor} forbids writing to its tables; {cure}"
        raise refusal("vendor-table", message, Place(table))


def vendor_of(columns: Iterable[str], tables: Iterable[str]) -> str:
    columns, tables = {name.lower() for name in columns}, {name.lower() for name in tables}
    for vendor, (signs, own_tables) in _VENDORS.items():
        if any(sign <= columns for sign in signs) or own_tables & tables:
            return vendor
    return ""


def locking(table: sql.TableClause, column: str, keys: Sequence[Any]) -> sql.Select[Any]:
    query = sql.select(table).where(among(table, column, keys))
    return query.with_for_update().with_hint(table, "WITH (UPDLOCK, ROWLOCK)", "mssql")


class PlantTable:
    def __init__(
        self, connection: sql.Connection, address: Address, target: Target, read: TableRead, zone: tzinfo | None
    ) -> None:
        self._connection, self._address, self._target, self._read, self._zone = connection, address, target, read, zone
        inspector = sql.inspect(connection)
        with catch_warnings(action="ignore"):  # of types that are not known
            tables = inspector.get_table_names(read.schema)
            found = inspector.get_columns(read.name, read.schema) if read.name in tables else []
        self._columns = {column["name"]: column for column in found}
        _refuse_vendor(vendor_of(self._columns, tables), target.table)
        if missing := [column for column in read.columns if column not in self._columns]:
            lacks = f"{listed(missing)} in the table {target.table}" if found else f"the table {target.table}"
            raise PlanError.about_file(address, "bad-target", f"it lacks {lacks}, from which the plan was read")
        self._clause = untyped(read.name, read.schema, read.columns)
        for column in target.columns:
            kind, is_names = self._columns[column]["type"], column == target.names
            if not isinstance(kind, (sql.String, sql.types.NullType, *(() if is_names else (sql.DateTime, sql.Date)))):
                message = f'the column "{column}" is {kind}, and cannot take {"names" if is_names else "a date"}'
                raise PlanError.about_file(address, "bad-target", message)

    def key(self, row: Row) -> tuple[Any, ...]:
        return tuple([row[column] for column in self._read.key])

    def rows(self) -> Iterator[Row]:
        return self._rows_of(sql.select(self._clause))

    def locked_rows(self, keys: Iterable[tuple[Any, ...]]) -> Iterator[Row]:
        """These, and maybe others. Nobody else can change them until the transaction ends."""
        column, values = self._read.key[0], list(dict.fromkeys(key[0] for key in keys))
        for first in range(0, len(values), KEYS_A_QUERY):
            yield from self._rows_of(locking(self._clause, column, values[first : first + KEYS_A_QUERY]))

    def _rows_of(self, query: sql.Select[Any]) -> Iterator[Row]:
        return (dict(zip(self._read.columns, row, strict=True)) for row in self._connection.execute(query))

    def update(self, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        """Each row has the values of those columns, and then of the keys."""
        own, keys = self._clause.c, self._read.key
        marks = [f"wrenchplan_{n}" for n in range(len(columns) + len(keys))]
        bound = [sql.bindparam(mark, type_=sql.types.NullType()) for mark in marks]
        found = (own[key] == value for key, value in zip(keys, bound[len(columns) :], strict=True))
        statement = self._clause.update().where(*found).values(dict(zip(columns, bound, strict=False)))
        done = self._connection.execute(statement, [dict(zip(marks, row, strict=True)) for row in rows])
        if self._connection.dialect.supports_sane_multi_rowcount and done.rowcount != len(rows):
            message = f"{done.rowcount:,} rows would change in place of {len(rows):,}, so nothing is written"
            raise PlanError.about_file(
                self._address, "other-rows", f"{message}; a rule of the database may be the cause"
            )

    def takes(self, column: str, value: Any) -> bool:
        if value is None:
            return self._columns[column]["nullable"]
        length = None if self._address.file else getattr(self._columns[column]["type"], "length", None)
        return not (length and isinstance(value, str) and len(value) > length)

    def stored(self, column: str, value: datetime | str | None) -> Any:
        """In the form that the column holds."""
        if not isinstance(value, datetime):
            return value
        kind = self._columns[column]["type"]
        if isinstance(kind, sql.Date):  # work that ends at midnight ends on the day before
            day = (value - timedelta(minutes=column == self._target.finish)).date()
            return day.isoformat() if self._address.file else day
        has_zone = getattr(kind, "timezone", False) or type(kind).__name__ == "DATETIMEOFFSET"
        if has_zone or self._target.is_utc:
            value = value.replace(tzinfo=self._zone).astimezone(UTC).replace(tzinfo=UTC if has_zone else None)
        return value if isinstance(kind, sql.DateTime) and not self._address.file else value.isoformat(" ")

    def shown(self, column: str, value: Any) -> datetime | str | None:
        """As the planner reads it, and the same for any two forms of one value."""
        if isinstance(value, str):
            value = value.rstrip()  # CHAR columns are padded
            with suppress(ValueError):
                if column != self._target.names:
                    value = (date if len(value) <= len("2027-01-11") else datetime).fromisoformat(value)
        if isinstance(value, datetime):
            is_utc = self._target.is_utc and not value.tzinfo
            return wall_clock(value.replace(tzinfo=UTC) if is_utc else value, self._zone)
        return None if value in (None, "") else str(value)
