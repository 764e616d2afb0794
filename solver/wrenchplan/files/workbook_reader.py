"""The sheets of a workbook in our layout become a plan."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from wrenchplan.checks.plan_check import data_problems
from wrenchplan.checks.values import unread_cells
from wrenchplan.files.date_ranges import with_ranges_spread
from wrenchplan.files.fingerprints import held_apart, is_merge_sheet, sheet_key, unpacked
from wrenchplan.files.grids.grid import Grid
from wrenchplan.files.matching import with_matched_names
from wrenchplan.files.near_misses import hint_for_sheet, with_near_misses
from wrenchplan.files.other_sheets import other_sheets_from
from wrenchplan.files.own_names import names_under, older_format, set_aside_note, set_own_columns_aside, why_own_sheet
from wrenchplan.files.people_trades import take_other_heading, with_trades_split
from wrenchplan.files.reopening import reopened_in_excel
from wrenchplan.files.report_sheets import is_report
from wrenchplan.files.rows import RecordReader, column_of, records_from
from wrenchplan.files.settling import settle
from wrenchplan.files.versions import WORKBOOK_FORMAT, check_version, set_aside
from wrenchplan.files.workbook_sheets import Sheet, record_sheet, settings_sheet
from wrenchplan.files.wplan import plan_from_wplan
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan, SheetOrigin
from wrenchplan.model.problems import Place, PlanError, Problem, Severity, errors_among, refuse_errors
from wrenchplan.model.records import Cell, Settings, coming_week
from wrenchplan.schema.cells import DATE_KINDS, as_text, folded, plain
from wrenchplan.schema.columns import Table
from wrenchplan.schema.listing import ROWS_SEARCHED_FOR_HEADINGS
from wrenchplan.schema.names import Names
from wrenchplan.schema.spelling.conventions import Conventions, date_orders, dates_among, texts_among
from wrenchplan.schema.spelling.dates import written_date
from wrenchplan.schema.study_tables import holds_studies
from wrenchplan.schema.tables import ORDERS, PEOPLE, RECORD_TABLES, RESOURCES, ROUTINES, SETTINGS, TAGS

# Without one of these, every reference to the sheet would be reported as well.
NAMING_COLUMNS = {table.name_column.heading for table in RECORD_TABLES if table.name_column}
DATES_SAMPLED = 300  # of each column


def is_our_layout(grids: dict[str, Grid]) -> bool:
    """As against a list from another system, whose sheets may be named Orders and Operations too."""
    tops = {
        folded(name): {folded(c) for line in grid[:ROWS_SEARCHED_FOR_HEADINGS] for c in line}
        for name, grid in grids.items()
    }
    has_ours = "orders" in tops and "duration (h)" in tops.get("operations", ())
    return (
        has_ours
        or "setting" in tops.get("plan", ())
        or {"plan", "operations"} <= tops.keys()
        or _needs_no_orders(grids, SETTINGS)
    )


def _needs_no_orders(grids: dict[str, Grid], missing: Table) -> bool:
    """A study needs only its own sheet, and routines need only the Plan sheet beside them."""
    names = set(map(folded, grids))
    is_enough = holds_studies(grids) or (folded(ROUTINES.sheet) in names and missing is not SETTINGS)
    return is_enough and {"orders", "operations"}.isdisjoint(names)


def plan_from_grids(grids: dict[str, Grid], file: str, given: Conventions) -> Plan:
    """Bad cells stay in the plan, marked. A missing sheet or column raises, with every other error beside it."""
    unclaimed, problems = {name: grid for name, grid in grids.items() if not is_report(name, grid)}, list[Problem]()
    hidden = [unclaimed.pop(name) for name in list(unclaimed) if is_merge_sheet(unclaimed[name])]
    fields: dict[str, Any] = unpacked(hidden[0]) if hidden else {}
    if scenarios := fields.pop("scenarios", ""):
        fields |= held_apart(plan_from_wplan(scenarios.encode(), file))
    sheets, version = dict[Table, Sheet](), None
    tags, trades = names_under(unclaimed, "TAG", TAGS, ORDERS), Names(names_under(unclaimed, "Resource", RESOURCES))
    for table in (SETTINGS, *RECORD_TABLES):
        name = next((name for name in unclaimed if folded(name) == folded(table.sheet)), None)
        if name is None:
            if table.required and not _needs_no_orders(grids, table):
                message = f"there is no sheet named {table.sheet}; the workbook has {', '.join(grids)}"
                message += hint_for_sheet(table.sheet, unclaimed)
                problems.append(Problem("missing-sheet", Severity.ERROR, Place(table.sheet), message))
        elif table is SETTINGS:
            sheets[table] = settings_sheet(unclaimed.pop(name), problems)
            version = _version(sheets[table], file)
        elif cause := why_own_sheet(table, unclaimed[name], version):
            own = set_aside(name, unclaimed)
            unclaimed = {own if other == name else other: grid for other, grid in unclaimed.items()}
            if sheet_key(name) in (prints := fields.get("exported", {})):
                prints[sheet_key(own)] = prints.pop(sheet_key(name))
            problems.append(set_aside_note(Place(name), own, cause))
        else:
            problems += set_own_columns_aside(table, unclaimed[name], version, tags, trades, fields)
            sheets[table] = sheet = record_sheet(table, unclaimed.pop(name), problems)
            if table is PEOPLE and not version:
                problems += take_other_heading(sheet.raw, sheet.headings, trades)
    settings, origins, custom_columns = coming_week(date.today()), {}, {}
    values, remarks, cells = (
        _setting_values(sheets.pop(SETTINGS), version, problems) if SETTINGS in sheets else (None, (), {})
    )
    order = given.dates or _date_order(sheets)
    problems += _settle_spelling(sheets, values or {}, given)
    if values is not None:
        settings = Settings(
            **RecordReader(SETTINGS).fields({k: v[0] for k, v in values.items() if v[0] is not None}), remarks=remarks
        )
        origins[SETTINGS.sheet] = SheetOrigin((), {}, cells)
    for table, sheet in sheets.items():
        fields |= records_from(table, sheet.rows())
        origins[table.sheet] = sheet.origin()
        if custom := tuple(heading for heading in sheet.headings if not column_of(table, heading)):
            custom_columns[table.sheet] = custom
    others = other_sheets_from(unclaimed, given)
    notes = (*fields.pop("import_notes", ()), *(one for one in problems if one.severity is Severity.WARNING))
    plan = Plan(
        settings, **fields, custom_columns=custom_columns, other_sheets=others, origins=origins, import_notes=notes
    )
    plan, guessed = with_ranges_spread(plan, order)
    plan = replace(plan, import_notes=(*notes, *guessed))
    plan = reopened_in_excel(with_matched_names(with_trades_split(plan)))
    if errors := errors_among(problems):
        raise PlanError(errors + _further_errors(plan, errors))
    return with_near_misses(plan)


def with_sheet_read(plan: Plan, table: Table, grid: Grid) -> Plan:
    """Its rows take the place of the table's."""
    problems: list[Problem] = []
    sheet = record_sheet(table, grid, problems)
    refuse_errors(problems)
    order = _date_order({table: sheet})
    problems += _settle_spelling({table: sheet}, {"Start": [plan.settings.start]}, Conventions())
    plan = replace(plan, **records_from(table, sheet.rows()), origins={**plan.origins, table.sheet: sheet.origin()})
    plan, guessed = with_ranges_spread(plan, order)
    return replace(plan, import_notes=(*plan.import_notes, *problems, *guessed))


def _date_order(sheets: dict[Table, Sheet]) -> str:
    """As the workbook's other dates show it, for the ranges among a calendar's Days."""
    texts = (
        text
        for table, sheet in sheets.items()
        for heading, cells in zip(sheet.headings, sheet.raw.columns, strict=True)
        if (column := column_of(table, heading)) and column.kind in DATE_KINDS
        for text in texts_among(cells[:DATES_SAMPLED])
    )
    orders = date_orders(dates_among(texts).values())
    return orders.pop() if len(orders) == 1 else ""


def _settle_spelling(
    sheets: dict[Table, Sheet], settings: dict[str, list[Cell]], given: Conventions
) -> Iterator[Problem]:
    """A cell that stays open is reported as a bad cell."""
    named = [(SETTINGS, name, cells) for name, cells in settings.items()]
    named += [
        (table, *own) for table, sheet in sheets.items() for own in zip(sheet.headings, sheet.raw.columns, strict=True)
    ]
    known = [(table, column, cells) for table, heading, cells in named if (column := column_of(table, heading))]
    near = _day_of(settings.get("Start", [None])[0])
    for doubt in settle([(column.kind, cells) for _, column, cells in known], given, near):
        (table, column, _), cell = known[doubt.column], ""
        if sheet := sheets.get(table):
            cell = sheet.raw.cell(sheet.headings.index(column.heading), doubt.rows[0])
        if not doubt.code.startswith("ambiguous"):
            yield Problem(
                doubt.code, doubt.severity, Place(table.sheet, column=column.heading, cell=cell), doubt.message
            )


def _day_of(start: Cell) -> date:
    """Today, unless the Start is beyond doubt."""
    if isinstance(start, str) and (written := written_date(start)) and written.year_first:
        return date.today()
    moment = SETTINGS.named("Start").read(start)
    return moment.date() if isinstance(moment, datetime) else date.today()


def _further_errors(plan: Plan, layout_errors: list[Problem]) -> list[Problem]:
    missing = {(error.place.sheet, error.place.column) for error in layout_errors}
    names_missing = any(sheet != "Plan" and column in ("", *NAMING_COLUMNS) for sheet, column in missing)
    found = unread_cells(plan) if names_missing else errors_among(data_problems(Backlog(plan)))
    return [problem for problem in found if (problem.place.sheet, problem.place.column) not in missing]


def _version(sheet: Sheet, file: str) -> int | None:
    stated = (row["Value"] for row in sheet.rows() if folded(row.get("Setting")) == "format" and "Value" in row)
    return next((check_version(cell, WORKBOOK_FORMAT, file) for cell in stated), None)


def _setting_values(
    sheet: Sheet, version: int | None, problems: list[Problem]
) -> tuple[dict[str, list[Cell]] | None, tuple[tuple[str, str, Cell], ...], dict[str, str]]:
    """Each setting's value as a column of one, the remarks, and each setting's cell."""
    letters, values, cells = sheet.origin().letters, dict[str, list[Cell]](), dict[str, str]()
    if not {"Setting", "Value"} <= set(letters):
        return None, (), {}
    remarks: list[tuple[str, str, Cell]] = []
    for number, row in zip(sheet.raw.rows, sheet.rows(), strict=True):
        typed = as_text(row.pop("Setting", None)).strip() or f"Row {number}"
        if (column := SETTINGS.column(typed)) and (cause := older_format(version, column.since)):
            place, typed, column = Place(SETTINGS.sheet, column=typed), set_aside(typed, cells), None
            problems.append(set_aside_note(place, typed, cause))
        setting = column.heading if column else "Format" if folded(typed) == "format" else typed
        if setting in cells:
            place = Place(SETTINGS.sheet, cell=f"{letters['Setting']}{number}")
            problems.append(Problem("duplicate", Severity.ERROR, place, f"the setting {setting} stands twice"))
        cells[setting] = f"{letters['Value']}{number}"
        if "Value" in row:
            values[setting] = [row.pop("Value")]
        elif setting == typed and not column and not row:
            remarks.append((setting, "Value", None))  # a line of free text
        remarks += [(setting, heading, plain(cell)) for heading, cell in row.items()]
    values.pop("Format", None)
    return values, tuple(remarks), cells
