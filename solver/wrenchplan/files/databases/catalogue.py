"""A database's tables, how they refer to each other, and their rows."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import chain, islice
from operator import length_hint
from typing import Any, NamedTuple
from warnings import catch_warnings

import sqlalchemy as sql
from sqlalchemy.engine.reflection import ObjectKind

from wrenchplan.files.databases.addresses import Address
from wrenchplan.files.databases.connecting import connected
from wrenchplan.files.databases.extracts import Rows
from wrenchplan.files.grids.grid import ROWS_A_STEP
from wrenchplan.files.lists.headings import meaning_of
from wrenchplan.files.lists.scores import is_any_number
from wrenchplan.files.lists.synonyms import bare
from wrenchplan.model.problems import PlanError
from wrenchplan.model.progress import Watch
from wrenchplan.model.size_limits import (
    MOST_BYTES,
    MOST_CELL_BYTES,
    MOST_CELL_MEGABYTES,
    MOST_CELLS,
    MOST_MEGABYTES,
    MOST_OPERATIONS,
)
from wrenchplan.model.source import TIME_OUT

KEYS_A_QUERY = 900  # Oracle takes 1,000 in a list, and an old SQLite 999
_ROWS_FROM_A_FILE = 50  # at a time, as there is no way to a server to save
_CELL_LIMIT, _WITHOUT_IT = f"{MOST_CELL_MEGABYTES} MB in one cell", "leave out that column"
_SECRET = re.compile(r"passw|pwd|secret|token|api_?key", re.IGNORECASE)
_SERVERS_OWN = re.compile(r"information_schema|pg_.*|sys(tem)?|mysql|performance_schema|db_.*|guest", re.IGNORECASE)


class Reference(NamedTuple):
    columns: tuple[str, ...]
    table: str
    to: tuple[str, ...]


class Fetcher:
    """Keeps all that one connection fetches within the limits of a file."""

    def __init__(self, connection: sql.Connection, place: str, step: Callable[[], object]) -> None:
        self.connection, self.place, self._step = connection, place, step
        self._cells = self._letters = 0

    def rows(self, name: str, statement: sql.Executable | str, most: int | None = None) -> Rows:
        try:
            return self._rows(name, statement, most or MOST_OPERATIONS)
        except sql.exc.DBAPIError as error:
            if getattr(error.orig, "sqlite_errorname", "") != "SQLITE_TOOBIG":
                raise
        raise self._too_large(name, _CELL_LIMIT, _WITHOUT_IT)

    def _too_large(self, name: str, limit: str, cure: str = "read only the open work") -> PlanError:
        message = f"{name} passes the limit of {limit}; {cure}, with a view or a query"
        return PlanError.about_file(self.place, "too-large", message)

    def _rows(self, name: str, statement: sql.Executable | str, most: int) -> Rows:
        """A few at a time where they are large, so that a limit is seen before memory runs out."""
        options, count = {"stream_results": True}, 1
        most_at_once = _ROWS_FROM_A_FILE if self.connection.dialect.name == "sqlite" else ROWS_A_STEP
        if isinstance(statement, str):
            result = self.connection.exec_driver_sql(statement, None, options | {"no_parameters": True})
        else:
            result = self.connection.execute(statement, None, execution_options=options)
        with result:
            found = Rows(name, tuple(result.keys()), [])
            while part := result.fetchmany(count):
                self._step()
                found.values.extend(map(tuple, part))
                self._cells += len(part) * len(found.columns)
                sizes = list(map(length_hint, chain.from_iterable(found.values[-len(part) :])))
                self._letters += (letters := sum(sizes))
                if letters > MOST_CELL_BYTES and max(sizes) > MOST_CELL_BYTES:
                    column = found.columns[sizes.index(max(sizes)) % len(found.columns)]
                    raise self._too_large(f"{column} of {name}", _CELL_LIMIT, _WITHOUT_IT)
                count = min(most_at_once, 4 * count, 1 + count * MOST_CELL_BYTES // (letters + 1))
                for is_passed, limit in (
                    (len(found.values) > most, f"{most:,} rows"),
                    (self._cells > MOST_CELLS, f"{MOST_CELLS:,} cells"),
                    (self._letters > MOST_BYTES, f"{MOST_MEGABYTES:,} MB"),
                ):
                    if is_passed:
                        raise self._too_large(name, limit)
        return found

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """For what can be done without. PostgreSQL would refuse all that follows a failure."""
        mark = self.connection.begin_nested() if self.connection.dialect.name == "postgresql" else None
        try:
            yield
        except sql.exc.DBAPIError as error:
            self._step()
            if error.connection_invalidated or not _is_about_one_table(error):
                raise
            if mark:
                mark.rollback()
        else:
            if mark:
                mark.commit()


@contextmanager
def fetching(address: Address, watch: Watch, seconds: float = TIME_OUT) -> Iterator[Fetcher]:
    with connected(address, seconds=seconds, watch=watch) as connection:
        yield Fetcher(connection, str(address), lambda: watch(0))


def untyped(table: str, schema: str | None, columns: Iterable[str]) -> sql.TableClause:
    """Its values pass as the driver has them, since SQLite's columns may hold anything whatever their type."""
    return sql.table(table, *map(sql.column, columns), schema=schema)


def among(table: sql.TableClause, column: str, keys: Iterable[Any]) -> sql.ColumnElement[bool]:
    """With no type, which would be guessed from the keys and could differ from the column's."""
    return table.c[column].in_([sql.bindparam(None, key, sql.types.NullType()) for key in keys])


def _is_about_one_table(error: sql.exc.DBAPIError) -> bool:
    """Rather than a lock, damage or an interruption."""
    return bool(re.search(r"denied|no such|ORA-00942|ORA-01031", str(error.orig)))


def schemas_of(connection: sql.Connection) -> Iterator[str | None]:
    """The user's own first. In MySQL another schema is another database, which the address did not name."""
    yield None
    if connection.dialect.name in ("postgresql", "mssql", "oracle"):
        inspector = sql.inspect(connection)
        others = (name for name in inspector.get_schema_names() if name != inspector.default_schema_name)
        yield from (name for name in others if not _SERVERS_OWN.fullmatch(name))


class Catalogue:
    """Of one schema."""

    def __init__(self, fetcher: Fetcher, schema: str | None) -> None:
        self.fetcher, self.schema, self._inspector = fetcher, schema, sql.inspect(fetcher.connection)
        self.views = set(self._inspector.get_view_names(schema))
        if fetcher.connection.dialect.name in ("postgresql", "oracle"):
            self.views.update(self._inspector.get_materialized_view_names(schema))
        self.names = sorted({*self._inspector.get_table_names(schema), *self.views})
        self._spelt = {name.casefold(): name for name in self.names}
        self._reflected: dict[str, list[Any]] = {}
        self.columns, self.key, self.references = cache(self._columns), cache(self._key), cache(self._references)

    def named(self, name: str) -> str | None:
        return name if name in self.names else self._spelt.get(name.casefold())

    def in_full(self, table: str) -> str:
        return f"{self.schema}.{table}" if self.schema else table

    def reflect_all(self) -> None:
        """A server answers for all its tables at once much faster than for each."""
        if self.fetcher.connection.dialect.name in ("postgresql", "oracle"):
            with catch_warnings(action="ignore"):
                every = self._inspector.get_multi_columns(self.schema, kind=ObjectKind.ANY)
            self._reflected.update({table: columns for (_, table), columns in every.items()})

    def _columns(self, table: str) -> tuple[str, ...]:
        """Without pictures and the like, and without the passwords of the system's own users."""
        if table not in self._reflected:
            with self.fetcher.attempt(), catch_warnings(action="ignore"):  # of types that are not known
                self._reflected[table] = self._inspector.get_columns(table, self.schema)
        found = self._reflected.get(table, ())
        plain = (one["name"] for one in found if not isinstance(one["type"], sql.LargeBinary))
        return tuple(name for name in plain if not _SECRET.search(name))

    def _key(self, table: str) -> tuple[str, ...]:
        if table in self.views or not self.columns(table):
            return ()
        key = tuple(self._inspector.get_pk_constraint(table, self.schema)["constrained_columns"])
        return key if set(key) <= set(self.columns(table)) else ()

    def column(self, table: str, name: str) -> str | None:
        return next((own for own in self.columns(table) if own.casefold() == name.casefold()), None)

    def identity(self, table: str) -> tuple[str, ...]:
        """Its primary key, or else a column named id."""
        return self.key(table) or tuple(filter(None, [self.column(table, "id")]))

    def _references(self, table: str) -> list[Reference]:
        """Those that are declared, and those that a name such as status_id shows."""
        found = list[Reference]()
        with catch_warnings(action="ignore"):
            declared = [] if table in self.views else self._inspector.get_foreign_keys(table, self.schema)
        for one in declared:
            if one["referred_schema"] in (None, self.schema) and (other := self.named(one["referred_table"])):
                own = tuple(filter(None, (self.column(table, name) for name in one["constrained_columns"])))
                to = tuple(filter(None, (self.column(other, name) for name in one["referred_columns"])))
                if own and len(own) == len(to := to or self.key(other)):
                    found.append(Reference(own, other, to))
        taken = {name for one in found for name in one.columns}
        for name in (name for name in self.columns(table) if name not in taken and (name,) != self.key(table)):
            found += islice(self._named_by(table, name), 1)
        return found

    def _named_by(self, table: str, column: str) -> Iterator[Reference]:
        stem = without_id(column)
        is_order = meaning_of(column) == "order" and not is_any_number(column)
        for other in sorted((name for name in self.names if name != table), key=len):
            if stem != column and _is_table_of(bare(stem), other):
                if len(to := self.identity(other) or tuple(filter(None, [self.column(other, column)]))) == 1:
                    yield Reference((column,), other, to)
            elif is_order and (own := self.column(other, column)) and self.key(other) == (own,):
                yield Reference((column,), other, (own,))

    def clause(self, table: str) -> sql.TableClause:
        return untyped(table, self.schema, self.columns(table))

    def rows(
        self,
        table: str,
        columns: Sequence[str] = (),
        where: Callable[[sql.TableClause], sql.ColumnElement[bool]] | None = None,
        first: int | None = None,
        most: int | None = None,
    ) -> Rows:
        clause, key = self.clause(table), self.key(table)
        statement = sql.select(*(clause.c[name] for name in dict.fromkeys(columns or self.columns(table))))
        statement = statement.where(where(clause)) if where else statement
        statement = statement.limit(first) if first else statement.order_by(*(clause.c[name] for name in key))
        rows = self.fetcher.rows(table, statement, most)
        return rows._replace(schema=self.schema, key=key if set(key) <= set(rows.columns) else ())

    def rows_with(self, table: str, columns: Sequence[str], column: str, values: Collection[Any]) -> Rows:
        """Only those that are referred to."""
        wanted, found = sorted(set(values) - {None}, key=str), Rows(table, tuple(dict.fromkeys(columns)), [])
        for at in range(0, len(wanted), KEYS_A_QUERY):
            where = partial(among, column=column, keys=wanted[at : at + KEYS_A_QUERY])
            found.values.extend(self.rows(table, columns, where).values)
        return found


def without_id(column: str) -> str:
    """Status, for status_id, StatusID, id_status or fk_status."""
    return re.sub(r"(?i:^(id|fk)_|[_ ](id|fk)$)|(?<=[a-z])I[Dd]$", "", column) or column


def _is_table_of(stem: str, table: str) -> bool:
    """As order_id is of orders or tbl_work_order, and wo_id of work_orders."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W_]+", table)
    spellings = {stem, f"{stem}s", f"{stem}es", f"{stem[:-1]}ies"}
    endings = {bare("".join(words[n:])) for n in range(len(words))}
    return bool(spellings & endings) or (stem == "wo" and not endings.isdisjoint(("workorder", "workorders")))
