"""The .wplan file: one JSON object, with one record a line so that versions of it compare well."""

import json
import sys
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from pathlib import PureWindowsPath
from typing import Any

from wrenchplan.files.databases.sources import packed_source, source_from
from wrenchplan.files.fingerprints import with_heading_renamed
from wrenchplan.files.matching import with_stop_words
from wrenchplan.files.near_misses import with_near_misses
from wrenchplan.files.rows import RecordReader, RecordWriter, Row, columns_of, custom_headings, records_from, rows_of
from wrenchplan.files.versions import WPLAN_FORMAT, check_version, set_aside
from wrenchplan.model.listed import Listed, ListedRow
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.records import Cell, Record, Settings
from wrenchplan.schema.cells import as_text, folded, is_blank
from wrenchplan.schema.tables import RECORD_TABLES, SETTINGS

MARK = "wrenchplan"
_PLACE = ("file", "source", "sheet", "cell", "column")

_line = json.JSONEncoder(ensure_ascii=False).encode


def wplan_bytes(plan: Plan) -> bytes:
    settings = RecordWriter(SETTINGS).row(plan.settings)
    packed = _packed(settings, plan.settings, {column.heading for column in SETTINGS.columns})
    parts = {"format": _line(MARK), "version": _line(WPLAN_FORMAT), SETTINGS.sheet: _line(packed)}
    if plan.settings.remarks:
        parts["remarks"] = _lines([name, heading, _tagged(cell)] for name, heading, cell in plan.settings.remarks)
    if custom := {table.sheet: headings for table in RECORD_TABLES if (headings := custom_headings(plan, table))}:
        parts["custom columns"] = _line(custom)
    for table in RECORD_TABLES:
        known = {column.heading for column in columns_of(table)}
        pairs = zip(rows_of(plan, table), getattr(plan, table.field), strict=True)
        parts[table.sheet] = _lines(_packed(row, record, known) for row, record in pairs)
    if plan.scenarios or plan.scenario != Plan().scenario:
        parts["scenario"] = _line([plan.scenario, plan.scenario_place])
        parts["other scenarios"] = (
            "[\n" + ",\n".join(wplan_bytes(one).decode().strip() for one in plan.scenarios) + "\n]"
        )
    if plan.imported:
        parts["last import"] = "{\n" + ",\n".join(f"{_line(k)}: {_line(v)}" for k, v in plan.imported.items()) + "\n}"
    if notes := [_packed_note(note) for note in plan.import_notes if note.origin]:
        parts["import warnings"] = _lines(notes)
    if plan.source:
        parts["database"] = _line(packed_source(plan.source))
    if plan.listed.rows:
        parts["listed by"], parts["listed rows"] = _line(plan.listed.system), _lines(map(_packed_row, plan.listed.rows))
    if plan.handed_back:
        parts["handed back"] = _lines(plan.handed_back.items())
    if plan.own_names:
        parts["own names"] = _line(plan.own_names)
    if plan.other_sheets:
        sheets = (f"{_line(s.name)}: {_lines(list(map(_tagged, line)) for line in s.rows)}" for s in plan.other_sheets)
        parts["other sheets"] = "{\n" + ",\n".join(sheets) + "\n}"
    text = "{\n" + ",\n".join(f"{_line(name)}: {part}" for name, part in parts.items()) + "\n}\n"
    return text.encode("utf-8", "backslashreplace")  # a lone surrogate becomes its JSON escape


def _lines(records: Iterable[object]) -> str:
    lines = ",\n".join(map(_line, records))
    return f"[\n{lines}\n]" if lines else "[]"


def _packed(row: Row, record: Record, known: set[str]) -> dict[str, Any]:
    """Known columns hold dates as plain text. Elsewhere a date is tagged, since only the cell knows its kind."""
    understood = known - {cell.heading for cell in record.unread} if record.unread else known
    return {
        heading: as_text(cell) if isinstance(cell, datetime | time) and heading in understood else _tagged(cell)
        for heading, cell in row.items()
    }


def _packed_note(note: Problem) -> dict[str, Any]:
    """Without a record's index, which edits move, and without the folders of this computer."""
    place = {name: getattr(note.place, name) for name in _PLACE} | {"file": PureWindowsPath(note.place.file).name}
    parts = {"code": note.code, "from": note.origin, **place, "message": note.message, "operations": note.operations}
    return {name: part for name, part in parts.items() if part}


def _note(parts: dict[str, Any]) -> Problem:
    texts: dict[str, Any] = {name: str(parts.get(name, "")) for name in _PLACE}
    about = str(parts["message"]), tuple(map(str, parts.get("operations", ())))
    return Problem(str(parts["code"]), Severity.WARNING, Place(**texts), *about, origin=str(parts["from"]))


def _packed_row(row: ListedRow) -> list[str | None]:
    parts = [part.isoformat() if isinstance(part, datetime) else part for part in row]
    while len(parts) > 1 and parts[-1] == ListedRow._field_defaults[ListedRow._fields[len(parts) - 1]]:
        parts.pop()
    return parts


def _listed_row(parts: list[Any]) -> ListedRow:
    start, finish, person = [*parts[4:], None, None, None][:3]
    order, operation, wonum, site = [*map(str, parts[:4]), "", "", ""][:4]
    first, last = (datetime.fromisoformat(one).replace(tzinfo=None) if one else None for one in (start, finish))
    return ListedRow(order, operation, wonum, site, first, last, None if person is None else str(person))


def _tagged(cell: Cell) -> Any:
    if isinstance(cell, datetime | time):
        return {"date" if isinstance(cell, datetime) else "time": cell.isoformat()}
    if isinstance(cell, timedelta):
        return {"seconds": cell.total_seconds()}
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53 else cell


def _cell(value: Any) -> Cell:
    match value:
        case str() | float() | None:
            return value
        case int() if abs(value) <= sys.float_info.max:
            return value
        case {"date": str(text)}:
            return datetime.fromisoformat(text).replace(tzinfo=None)
        case {"time": str(text)}:
            return time.fromisoformat(text).replace(tzinfo=None)
        case {"seconds": int(seconds) | float(seconds)}:
            return timedelta(seconds=seconds)
    raise ValueError(f"{_line(value)[:60]} is not a cell's value")


def _row(record: Any) -> Row:
    return {heading: _cell(value) for heading, value in record.items() if not is_blank(value)}


def _upgrade(document: dict[str, Any], version: int) -> None:
    """The planner's own columns and sheets step aside for those of later formats."""
    others, settings = document.get("other sheets", {}), document.get(SETTINGS.sheet, {})
    remarks = document.get("remarks", ())
    for name in dict.fromkeys([*settings, *(remark[0] for remark in remarks)]):
        if (column := SETTINGS.column(name)) and column.since > version:
            own = set_aside(name, settings)
            document[SETTINGS.sheet] = settings = {own if one == name else one: settings[one] for one in settings}
            document["remarks"] = remarks = [[own if one == name else one, *rest] for one, *rest in remarks]
    for table in RECORD_TABLES:
        custom = document.get("custom columns", {}).get(table.sheet, [])
        for n, heading in enumerate(custom):
            if (column := table.column(heading)) and column.since > version:
                custom[n] = set_aside(heading, custom)
                rows = document.get(table.sheet, ())
                document[table.sheet] = [{custom[n] if h == heading else h: row[h] for h in row} for row in rows]
                document["last import"] = with_heading_renamed(
                    document.get("last import", {}), table, heading, custom[n]
                )
        if table.since > version:
            others = {set_aside(n, others) if folded(n) == folded(table.sheet) else n: others[n] for n in others}
    document["other sheets"] = others


def is_wplan(content: bytes) -> bool:
    return content[:200].translate(None, b"\x00\xef\xbb\xbf\xfe\xff").lstrip().startswith(b"{")


def plan_from_wplan(content: bytes, file: str) -> Plan:
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        message = f"the file is damaged or cut off at line {error.lineno}, column {error.colno}"
        raise PlanError.about_file(file, "damaged", message) from error
    except RecursionError:
        message = "the file is damaged: its brackets are nested hundreds deep"
        raise PlanError.about_file(file, "damaged", message) from None
    except ValueError as error:
        raise PlanError.about_file(file, "damaged", "the file is damaged, or is not saved as UTF-8") from error
    if not isinstance(document, dict) or document.get("format") != MARK:
        raise PlanError.about_file(file, "not-a-workbook", "this JSON file is not a Wrenchplan plan")
    return with_near_misses(_plan_of(document, file))


def _plan_of(document: dict[str, Any], file: str) -> Plan:
    fields: dict[str, Any] = {}
    part = "version"
    try:
        version = check_version(str(document.get(part, "")), WPLAN_FORMAT, file)
        part = SETTINGS.sheet
        _upgrade(document, version)
        remarks = tuple((str(a), str(b), _cell(cell)) for a, b, cell in document.get("remarks", ()))
        fields["settings"] = Settings(**RecordReader(SETTINGS).fields(_row(document.get(part, {}))), remarks=remarks)
        for table in RECORD_TABLES:
            part = table.sheet
            fields |= records_from(table, map(_row, document.get(part, ())))
        part = "custom columns"
        fields["custom_columns"] = {sheet: tuple(map(str, names)) for sheet, names in document.get(part, {}).items()}
        part = "other scenarios"
        name, place = document.get("scenario", (Plan().scenario, 0))
        others = tuple(_plan_of(one | {part: ()}, file) for one in document.get(part, ()))
        fields |= {"scenario": str(name), "scenario_place": min(max(0, int(place)), len(others)), "scenarios": others}
        part = "last import"
        fields["imported"] = {name: str(prints) for name, prints in document.get(part, {}).items()}
        part = "import warnings"
        fields["import_notes"] = tuple(map(_note, document.get(part, ())))
        part = "database"
        fields["source"] = source_from(document[part]) if part in document else None
        part = "listed rows"
        fields["listed"] = Listed(str(document.get("listed by", "")), tuple(map(_listed_row, document.get(part, ()))))
        part = "handed back"
        fields["handed_back"] = {str(key): str(row) for key, row in document.get(part, ())}
        part = "own names"
        fields["own_names"] = tuple(map(str, document.get(part, ())))
        part = "other sheets"
        fields["other_sheets"] = tuple(
            OtherSheet(name, tuple(tuple(map(_cell, line)) for line in lines))
            for name, lines in document.get(part, {}).items()
        )
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError, RecursionError) as error:
        raise PlanError.about_file(file, "damaged", f'the part "{part}" of the file is damaged') from error
    return with_stop_words(Plan(**fields))
