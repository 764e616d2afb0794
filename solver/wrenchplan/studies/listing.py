"""The values in a study's lists and settings, and what is wrong with them."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from wrenchplan.checks.references import unknown_name
from wrenchplan.checks.sizes import too_large
from wrenchplan.model.clock import DAY, LONGEST_PERIOD
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.records import Cell, UnreadCell
from wrenchplan.model.size_limits import MOST_MEANS, MOST_ORDER_BOOK_ROWS, MOST_STUDY_ROWS, past_limit
from wrenchplan.schema.cells import PERCENT_KINDS, as_text, column_letter, folded, is_blank, is_empty
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.names import Names
from wrenchplan.schema.references import known_names
from wrenchplan.schema.study_tables import FIGURES, KINDS, MEANS, ORDER_BOOK, PERIOD_DAYS, PERIODS, STUDY_SETTINGS

_MOST_ROWS = {MEANS.sheet: MOST_MEANS, KINDS.sheet: MOST_MEANS, ORDER_BOOK.sheet: MOST_ORDER_BOOK_ROWS}


class Line(dict[str, Any]):
    """A row's values by heading."""

    __slots__ = ("listing", "row")
    listing: Listing
    row: int

    def place(self, heading: str = "") -> Place:
        return self.listing.place(self.row, heading or self.listing.table.columns[0].heading)

    def problem(self, heading: str, code: str, message: str, severity: Severity = Severity.ERROR) -> Problem:
        return Problem(code, severity, self.place(heading), message)


@lru_cache(1 << 14, typed=True)  # most cells repeat
def _value(column: Column, cell: Cell) -> Any:
    return column.read(None if is_empty(cell) else cell)


def lines_of(table: Table, plan: Plan, problems: list[Problem]) -> list[Line]:
    """Those with a faulty cell are left out. A sheet with too many is refused."""
    listing = Listing(table, plan)
    if not (listing.count and _has_its_headings(listing, problems)):
        return []
    if (
        listing.count > (most := _MOST_ROWS.get(table.sheet, MOST_STUDY_ROWS))
        and len(rows := listing.filled_rows) > most
    ):
        message = f"the sheet has {past_limit(len(rows), 'rows', most)}"
        raise PlanError([too_large(listing.place(rows[most], table.columns[0].heading), message)])
    references = {column: one for column in table.columns for one in column.references if not one.is_open}
    known = {column: Names(known_names(plan, one)) for column, one in references.items()}
    found, first = [], dict[tuple[str, ...], Line]()
    for row in listing.filled_rows:
        line, faults = Line(), len(problems)
        line.listing, line.row = listing, row
        for column in table.columns:
            if isinstance(value := _value(column, listing.cell(row, column.heading)), UnreadCell):
                problems.append(line.problem(column.heading, "bad-cell", value.reason))
            elif value and column in known and (value := known[column](value)) not in known[column].exact:
                problems.append(line.problem(column.heading, "bad-cell", unknown_name(references[column], value)))
            line[column.heading] = value
        if len(problems) == faults:
            names = [str(line[heading]) for heading in table.identity]
            if names and (other := first.setdefault(tuple(map(folded, names)), line)) is not line:
                problems.append(line.problem("", "duplicate", f"{', '.join(names)} is already in {other.place().cell}"))
            else:
                found.append(line)
    return found


def _has_its_headings(listing: Listing, problems: list[Problem]) -> bool:
    for column, cell in enumerate(listing.sheet.rows[listing.top]):
        if not is_blank(cell) and column not in listing.column_at.values():
            place = Place(listing.sheet.name, cell=f"{column_letter(column)}{listing.top + 1}")
            problems.append(Problem("idle-column", Severity.WARNING, place, f'the column "{cell}" is not used'))
    for heading in listing.lacking:
        place = Place(listing.sheet.name, cell=f"row {listing.top + 1}")
        problems.append(Problem("missing-column", Severity.ERROR, place, f"there is no column headed {heading}"))
    return not listing.lacking


def needed_lines(table: Table, plan: Plan, problems: list[Problem]) -> list[Line]:
    faults = len(problems)
    if not (lines := lines_of(table, plan, problems)) and all(p.severity != Severity.ERROR for p in problems[faults:]):
        headings = ", ".join(column.heading for column in table.columns)
        message = f"the sheet {table.sheet} is missing or empty; its columns are {headings}"
        problems.append(Problem("missing-sheet", Severity.ERROR, Place(table.sheet), message))
    return lines


class StudySettings:
    def __init__(self, plan: Plan, problems: list[Problem]) -> None:
        self._problems = problems
        self.lines = {line["Setting"]: line for line in lines_of(STUDY_SETTINGS, plan, problems)}

    def __getitem__(self, column: Column) -> Any:
        """The default stands in for a faulty value, which is reported."""
        if (line := self.lines.get(column.heading)) is None:
            return column.default
        value, text = _value(column, line["Value"]), as_text(line["Value"])
        if isinstance(value, UnreadCell):
            self._problems.append(line.problem("Value", "bad-cell", f"{column.heading}: {value.reason}"))
            return column.default
        if column.kind in PERCENT_KINDS and 0 < value <= 1 and "%" not in text:
            message = f"{column.heading}: {text} is taken as {text}%; if you mean {value * 100:g}%, write that"
            self._problems.append(line.problem("Value", "small-share", message, Severity.WARNING))
        return value

    def place(self, column: Column) -> Place:
        line = self.lines.get(column.heading)
        return line.place("Value") if line else Place(STUDY_SETTINGS.sheet, column=column.heading)


def too_long_periods(settings: StudySettings) -> list[Problem]:
    if (days := settings[PERIODS] * settings[PERIOD_DAYS]) <= LONGEST_PERIOD // DAY:
        return []
    message = f"the periods reach beyond five years: they take {past_limit(days, 'days', LONGEST_PERIOD // DAY)}"
    return [too_large(settings.place(PERIODS), message)]


def unit_of(plan: Plan, setting: Column) -> str:
    """A fault in another study's setting does not stand in its way."""
    return str(StudySettings(plan, [])[setting])


def settings_with(plan: Plan, values: Mapping[str, Cell]) -> OtherSheet:
    """By their headings. The other settings stay."""
    listing = Listing(STUDY_SETTINGS, plan)
    rows = {one.heading: row for row, name in listing.texts("Setting").items() if (one := FIGURES.column(name))}
    rows |= {name: row for row, name in enumerate((name for name in values if name not in rows), listing.count)}
    cells: dict[tuple[int, str], Cell] = {(rows[name], "Setting"): name for name in values}
    return listing.with_cells(cells | {(rows[name], "Value"): value for name, value in values.items()})
