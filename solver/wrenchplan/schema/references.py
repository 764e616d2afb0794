"""Finding and rewriting names, wherever a column declares that it refers to a table."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import groupby
from operator import attrgetter, itemgetter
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
    return dict(enumerate(map(attrgetter(table.naming.field), records_of(plan, table))))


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


def _record_mentions(plan: Plan, table: Table, use: Use) -> list[tuple[int, str]]:
    give_way()
    records, where = records_of(plan, table), use.reference.where
    filled = [(row, value) for row, value in enumerate(map(attrgetter(use.column.field), records)) if value]
    if where:
        filled = [(row, value) for row, value in filled if where(records[row])]
    if not filled or isinstance(filled[0][1], str):
        return filled
    found = [(row, one.resource if isinstance(one, Need) else one) for row, value in filled for one in value]
    if not use.reference.is_relative:
        return found
    keys = {one.key for one in plan.operations} if any("/" in entry for _, entry in found) else ()
    return [(row, full_name(records[row], entry, keys)) for row, entry in found]


def _labels(matrix: Matrix, use: Use) -> dict[tuple[int, int], str]:
    assert isinstance(use.table, MatrixTable)
    side = {(n, LABEL): name for n, name in enumerate(matrix.rows) if use.column is use.table.side}
    return side | {(LABEL, n): name for n, name in enumerate(matrix.columns) if use.column is use.table.top}


def mentions(plan: Plan, use: Use) -> list[tuple[int, str]]:
    """Each name in the column, with its row. A sheet that lacks a needed column is the planner's own."""
    if isinstance(use.table, MatrixTable):
        matrices = map(Matrix, sheets_of(plan, use.table.sheet))
        return [(max(at), name) for matrix in matrices for at, name in _labels(matrix, use).items()]
    if not use.is_of_a_study:
        return _record_mentions(plan, use.table, use)
    listing = Listing(use.table, plan)
    return [] if listing.lacking else list(listing.texts(use.column.heading).items())


def meanings(plan: Plan, use: Use, table: Table, written: Collection[str], names: Collection[str]) -> dict[str, str]:
    """Of what is written in the column, all that means one of these names of the table, each with that name."""
    # A study's sheet keeps its cells as they were typed; the plan's own names are matched when they are read.
    match = Names(known_names(plan, use.reference)) if use.is_of_a_study and written else str
    if not (meant := {one: name for one in written if (name := match(one)) in names}):
        return {}
    sheets = use.reference.sheets
    taken = set(known_names(plan, use.reference._replace(sheets=sheets[: sheets.index(table.sheet)])))
    return {one: name for one, name in meant.items() if name not in taken}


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
    records, found = list(records_of(plan, table)), mentions(plan, use)
    rows = {row for row, name in found if name in new}
    for row, own in groupby((one for one in found if one[0] in rows), itemgetter(0)):
        value = _renamed(getattr(records[row], column.field), [name for _, name in own], new, adds_up)
        records[row] = replace(records[row], **{column.field: value})
    changed: dict[str, Any] = {table.field: records[0] if table is SETTINGS else tuple(records)}
    return replace(plan, **changed)


def _renamed(value: Any, old: list[str], new: NewNames, adds_up: bool) -> Any:
    names = [new.get(name, name) for name in old]
    if isinstance(value, str):
        return names[0]
    if not isinstance(value[0], Need):  # an entry that left out its order still does
        entries = zip(value, old, names, strict=True)
        return tuple(name.removeprefix(was.removesuffix(entry)) for entry, was, name in entries if name)
    amounts: dict[str, int] = {}
    for need, name in zip(value, names, strict=True):
        amounts[name] = amounts.get(name, 0) + need.amount
    if len(amounts) < len(value) and not adds_up:
        return value
    return tuple(Need(amount, name) for name, amount in amounts.items() if name)
