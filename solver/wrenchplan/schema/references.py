"""Finding and rewriting names, wherever a column declares that it refers to a table."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Cell, Need, Operation
from wrenchplan.schema.columns import Column, MatrixTable, Reference, Table
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import LABEL, Matrix, sheets_of, with_sheets
from wrenchplan.schema.names import Names
from wrenchplan.schema.study_tables import STUDY_LISTS, STUDY_MATRICES
from wrenchplan.schema.tables import RECORD_TABLES, SETTINGS

NewNames = Mapping[str, str]  # by the old name


class Use(NamedTuple):
    table: Table | MatrixTable
    column: Column
    reference: Reference

    @property
    def is_of_a_study(self) -> bool:
        return not self.column.field


TABLES = {table.sheet: table for table in (SETTINGS, *RECORD_TABLES, *STUDY_LISTS)}
USES = (
    *(Use(table, column, one) for table in TABLES.values() for column in table.columns for one in column.references),
    *(
        Use(table, column, one)
        for table in STUDY_MATRICES
        for column in dict.fromkeys((table.side, table.top))
        for one in column.references
    ),
)


def uses_of(table: Table) -> list[Use]:
    return [use for use in USES if table.sheet in use.reference.sheets]


def records_of(plan: Plan, table: Table) -> tuple[Any, ...]:
    return (plan.settings,) if table is SETTINGS else tuple(getattr(plan, table.field))


def row_names(plan: Plan, table: Table) -> dict[int, str]:
    if not table.naming:
        return {}
    if not table.field:
        return Listing(table, plan).texts(table.columns[0].heading)
    return {row: getattr(record, table.naming.field) for row, record in enumerate(records_of(plan, table))}


def known_names(plan: Plan, reference: Reference) -> list[str]:
    """All that the column may hold, in the order of their tables."""
    names = list(reference.words)
    for table in (TABLES[sheet] for sheet in reference.sheets):
        names += row_names(plan, table).values()
        names += table.naming.built_in if table.naming else ()
    return list(dict.fromkeys(filter(None, names)))


def full_name(operation: Operation, entry: str, keys: Collection[str]) -> str:
    """What one entry of After stands for."""
    own = f"{operation.order}/{entry}"
    return entry if "/" in entry and (entry in keys or own not in keys) else own


def _names_in(plan: Plan, use: Use) -> Callable[[Any], Iterable[str]]:
    """A function from a record to the names in its cell."""
    field, (where, is_relative) = use.column.field, (use.reference.where, use.reference.is_relative)
    keys = {one.key for one in plan.operations} if is_relative else set()

    def names(record: Any) -> Iterable[str]:
        if not (value := getattr(record, field)) or (where and not where(record)):
            return ()
        if isinstance(value, str):
            return (value,)
        give_way()
        if is_relative:
            return [full_name(record, entry, keys) for entry in value]
        return [need.resource for need in value] if isinstance(value[0], Need) else list(value)

    return names


def _labels(matrix: Matrix, use: Use) -> dict[tuple[int, int], str]:
    assert isinstance(use.table, MatrixTable)
    side = {(n, LABEL): name for n, name in enumerate(matrix.rows) if use.column is use.table.side}
    return side | {(LABEL, n): name for n, name in enumerate(matrix.columns) if use.column is use.table.top}


def mentions(plan: Plan, use: Use) -> Iterator[tuple[int, str]]:
    """Each name in the column, with its row. A sheet that lacks a needed column is the planner's own."""
    if isinstance(use.table, MatrixTable):
        for matrix in map(Matrix, sheets_of(plan, use.table.sheet)):
            yield from ((max(at), name) for at, name in _labels(matrix, use).items())
    elif use.is_of_a_study:
        if not (listing := Listing(use.table, plan)).lacking:
            yield from listing.texts(use.column.heading).items()
    else:
        names = _names_in(plan, use)
        yield from ((row, name) for row, record in enumerate(records_of(plan, use.table)) for name in names(record))


def meanings(plan: Plan, use: Use, table: Table, written: Collection[str]) -> dict[str, str]:
    """Of the names written in the column, those that may mean a row of this table, each with that row's name."""
    sheets = use.reference.sheets
    taken = set(known_names(plan, use.reference._replace(sheets=sheets[: sheets.index(table.sheet)])))
    # A study's sheet keeps its cells as they were typed; the plan's own names are matched when they are read.
    match = Names(known_names(plan, use.reference)) if use.is_of_a_study else str
    return {name: meant for name in written if (meant := match(name)) not in taken}


def with_names(plan: Plan, use: Use, new: NewNames, adds_up: bool = True) -> Plan:
    """An empty name drops out. Two needs that become one are added up, or else left as they are."""
    table, column = use.table, use.column
    if not new:
        return plan
    if isinstance(table, MatrixTable):
        for matrix in map(Matrix, sheets_of(plan, table.sheet)):
            labels = {at: new[name] for at, name in _labels(matrix, use).items() if name in new}
            plan = with_sheets(plan, matrix.with_cells(labels)) if labels else plan
        return plan
    if use.is_of_a_study:
        cells: dict[tuple[int, str], Cell] = {
            (row, column.heading): new[name] or None for row, name in mentions(plan, use) if name in new
        }
        return with_sheets(plan, Listing(table, plan).with_cells(cells)) if cells else plan
    names_in, old_names = _names_in(plan, use), new.keys()

    def renamed(record: Any) -> Any:
        if old_names.isdisjoint(old := names_in(record)):
            return record
        value, names = getattr(record, column.field), [new.get(name, name) for name in old]
        if isinstance(value, str):
            value = names[0]
        elif isinstance(value[0], Need):
            amounts = Counter[str]()
            for need, name in zip(value, names, strict=True):
                amounts[name] += need.amount
            if adds_up or len(amounts) == len(value):
                value = tuple(Need(amount, name) for name, amount in amounts.items() if name)
        else:
            entries = zip(value, old, names, strict=True)
            value = tuple(
                name if entry == was else name.removeprefix(was.removesuffix(entry))
                for entry, was, name in entries
                if name
            )
        return replace(record, **{column.field: value})

    records = tuple(map(renamed, records_of(plan, table)))
    changed: dict[str, Any] = {table.field: records[0] if table is SETTINGS else records}
    return replace(plan, **changed)
