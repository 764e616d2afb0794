"""Dismissing an import's warnings, and giving a misspelt column, setting or sheet its name."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from wrenchplan.editing import EditError
from wrenchplan.editing.records import with_custom_columns_listed
from wrenchplan.files.matching import with_matched_names
from wrenchplan.files.near_misses import NEAR_MISS, near_misses, own_name, with_near_misses
from wrenchplan.files.other_sheets import other_sheets_from
from wrenchplan.files.people_trades import with_trades_split
from wrenchplan.files.rows import RecordReader, RecordWriter
from wrenchplan.files.settling import settle
from wrenchplan.files.workbook_reader import with_sheet_read
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import PlanError, Problem
from wrenchplan.model.records import Settings
from wrenchplan.schema.columns import Table
from wrenchplan.schema.references import TABLES, records_of
from wrenchplan.schema.spelling.conventions import Conventions
from wrenchplan.schema.tables import SETTINGS


def dismissed(plan: Plan, notes: Collection[Problem]) -> Plan:
    """In every scenario. A near miss is the planner's own name from then on."""
    own = (own_name(note) for note in notes if note.code == NEAR_MISS)
    return replace(
        plan,
        import_notes=tuple(note for note in plan.import_notes if note not in notes),
        own_names=tuple(dict.fromkeys((*plan.own_names, *own))),
        scenarios=tuple(dismissed(one, notes) for one in plan.scenarios),
    )


def mended(plan: Plan, note: Problem) -> Plan:
    """As if the workbook had had the name that was meant."""
    place = note.place
    if not any((own_name(one), one.meant) == (own_name(note), note.meant) for one in near_misses(plan)):
        raise EditError(f'"{place.column or place.sheet}" or "{note.meant}" has changed since. Dismiss this warning.')
    if place.column:
        plan = _with_column_renamed(plan, TABLES[place.sheet], place.column, note.meant)
    else:
        plan = _with_sheet_renamed(plan, next(one for one in plan.other_sheets if one.name == place.sheet), note.meant)
    return with_near_misses(with_matched_names(with_trades_split(plan)))


def _with_column_renamed(plan: Plan, table: Table, typed: str, ours: str) -> Plan:
    rows, reader = list(map(RecordWriter(table).row, records_of(plan, table))), RecordReader(table)
    moved = [row.pop(typed, None) for row in rows]
    settle([(table.named(ours).kind, moved)], Conventions(), plan.settings.start.date())
    rows = [row if cell is None else row | {ours: cell} for row, cell in zip(rows, moved, strict=True)]
    origins = dict(plan.origins)
    if at := origins.get(table.sheet):
        letters, cells = ({**own, ours: own[typed]} if typed in own else own for own in (at.letters, at.setting_cells))
        origins[table.sheet] = at._replace(letters=letters, setting_cells=cells)
    if table is SETTINGS:
        remarks = tuple((ours if name == typed else name, at, cell) for name, at, cell in plan.settings.remarks)
        return replace(plan, settings=Settings(**reader.fields(rows[0]), remarks=remarks), origins=origins)
    custom = {
        **plan.custom_columns,
        table.sheet: tuple(one for one in plan.custom_columns[table.sheet] if one != typed),
    }
    records: dict[str, Any] = {table.field: tuple(map(reader.record, rows))}
    return replace(plan, **records, custom_columns={name: own for name, own in custom.items() if own}, origins=origins)


def _with_sheet_renamed(plan: Plan, sheet: OtherSheet, ours: str) -> Plan:
    grid, table = [list(line) for line in sheet.rows], TABLES.get(ours)
    if not (table and table.field):
        (renamed,) = other_sheets_from({ours: grid}, Conventions())
        return replace(plan, other_sheets=tuple(renamed if one is sheet else one for one in plan.other_sheets))
    try:
        plan = with_sheet_read(plan, table, grid)
    except PlanError as error:
        raise EditError(f"The sheet cannot be used as {ours}: {error.problems[0].message}.") from None
    others = tuple(one for one in plan.other_sheets if one is not sheet)
    return with_custom_columns_listed(replace(plan, other_sheets=others), table)
