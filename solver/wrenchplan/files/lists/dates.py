"""A list's dates and numbers, put into a spelling that can be read only one way."""

from contextlib import suppress
from datetime import date, datetime, time
from typing import Protocol

from wrenchplan.files.lists.fields import FIELDS
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.settling import settle
from wrenchplan.files.table_reader import RawTable
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import Cell
from wrenchplan.model.words import date_digits
from wrenchplan.schema import cells as kinds
from wrenchplan.schema.cells import CellError, FaultyCell, as_text, is_empty
from wrenchplan.schema.spelling.conventions import texts_among
from wrenchplan.schema.spelling.dates import with_year_added
from wrenchplan.schema.spelling.remarks import is_remark

ROWS_SAMPLED = 300  # of the other columns, for how the file writes its dates


class Note(Protocol):
    def __call__(self, code: str, message: str, field: str, rows: list[int], severity: Severity = ...) -> None: ...


def settle_spelling(given: dict[str, list[Cell]], raw: RawTable, mapping: ImportMapping, note: Note) -> set[str]:
    """Rewrites the cells that are `given` for each field. Returns the fields that held remarks in place of dates."""
    remarked = {"ready_on"} if _pass_over_remarks(given.get("ready_on", []), note) else set()
    fields = list(given)
    others = texts_among(cell for cells in raw.columns for cell in cells[:ROWS_SAMPLED])
    columns = [(FIELDS[field].kind, given[field]) for field in fields]
    near = mapping.start.date() if mapping.start else date.today()
    for field in (field for field in fields if FIELDS[field].kind in kinds.DATE_KINDS):
        _add_years(given[field], field, near, note)
    for doubt in settle(columns, mapping.conventions, near, others):
        note(doubt.code, doubt.message, fields[doubt.column], doubt.rows, doubt.severity)
    return remarked


def _pass_over_remarks(cells: list[Cell], note: Note) -> bool:
    """Until a date is known, a column such as Parts ETA says TBC or on order."""
    texts = {text for text in texts_among(cells) if not text[0].isdigit() and is_remark(text)}
    rows = [n for n, cell in enumerate(cells) if cell in texts and type(cell) is str] if texts else []
    if told := [n for n in rows if not is_empty(cells[n])]:
        message = f'"{cells[told[0]]}" is no date, and is only kept; to hold the order back, fill its Waiting for'
        note("no-ready-date", message, "ready_on", told)
    for n in rows:
        cells[n] = None
    return bool(told)


def _add_years(cells: list[Cell], field: str, today: date, note: Note) -> None:
    days = {text: dated for text in texts_among(cells) if (dated := with_year_added(text, today))}
    if rows := [n for n, cell in enumerate(cells) if cell in days] if days else []:
        first = as_text(cells[rows[0]])
        note("no-year", f'"{first}" has no year, and is taken as {date_digits(days[first][0])}', field, rows)
        for n in rows:
            cells[n] = days[as_text(cells[n])][1]


def moment_in(day: Cell, hour: Cell = None) -> datetime | None:
    """None where it is blank or cannot be read."""
    with suppress(CellError):
        return None if day is None else kinds.MOMENT.read(with_time(day, hour))
    return None


def with_time(day: Cell, hour: Cell) -> Cell:
    """A time of 00:00 or 24:00 adds nothing: a date alone already closes with its day."""
    if day is None or hour is None or isinstance(day, FaultyCell) or (isinstance(day, str) and is_remark(day)):
        return day
    try:
        moment, clock = kinds.MOMENT.read(day), kinds.TIME_OF_DAY.read(hour)
    except CellError:
        return f"{as_text(day)} {as_text(hour)}"
    return moment if clock == time() else datetime.combine(moment, clock)
