"""One sheet of a workbook in our layout: its headings, and its rows in our own words."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from wrenchplan.files.grids.grid import Grid
from wrenchplan.files.lists.headings import unit_in
from wrenchplan.files.lists.hours import in_minutes
from wrenchplan.files.lists.mapping import NO_EFFECT, STATUSES, WAITING, ImportMapping
from wrenchplan.files.lists.values import Values
from wrenchplan.files.near_misses import hint_for_column
from wrenchplan.files.other_sheets import trimmed
from wrenchplan.files.rows import Row, column_of, columns_of
from wrenchplan.files.table_reader import RawTable, distinct, raw_table
from wrenchplan.files.totals import pass_over_totals
from wrenchplan.model.plan import SheetOrigin
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import Cell, Status
from wrenchplan.model.words import listed
from wrenchplan.schema.cells import HOURS, SIGNED_HOURS, CellError, folded
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import OPERATIONS, ORDERS, SETTINGS


class Sheet(NamedTuple):
    raw: RawTable
    headings: list[str]  # ours where they are known, and all different

    def rows(self) -> Iterator[Row]:
        for line in zip(*self.raw.columns, strict=True):
            yield {heading: cell for heading, cell in zip(self.headings, line, strict=True) if cell is not None}

    def origin(self) -> SheetOrigin:
        return SheetOrigin(self.raw.rows, dict(zip(self.headings, self.raw.letters, strict=True)), {})


def our_heading(table: Table, heading: str) -> str | None:
    return column.heading if (column := column_of(table, heading)) else None


def settings_sheet(grid: Grid, problems: list[Problem]) -> Sheet:
    known = {"setting": "Setting", "value": "Value"}
    return _sheet(SETTINGS, grid, lambda heading: known.get(folded(heading)), list(known.values()), problems)


def record_sheet(table: Table, grid: Grid, problems: list[Problem]) -> Sheet:
    known = partial(our_heading, table)
    required = [column.heading for column in columns_of(table) if column.required]
    sheet = _sheet(table, grid, known, required if table.required or trimmed(grid[:99]) else [], problems)
    if table is OPERATIONS and {"Order", "Operation"} <= set(sheet.headings):
        orders, numbers = (sheet.raw.columns[sheet.headings.index(heading)] for heading in ("Order", "Operation"))
        for n in range(1, len(orders)):
            if orders[n] is None and numbers[n] is not None:  # as above
                orders[n] = orders[n - 1]
    return sheet


def _sheet(
    table: Table, grid: Grid, known: Callable[[str], str | None], required: list[str], problems: list[Problem]
) -> Sheet:
    name, raw = table.sheet, raw_table(grid, known)
    place_of = {known(heading): n for n, heading in enumerate(raw.headings)}
    if table in (ORDERS, OPERATIONS) and set(table.identity) <= place_of.keys():
        pass_over_totals(raw, place_of["Order"], place_of.get("Operation"))
        problems += _take_known_words(table, raw)
    _take_minutes_as_hours(table, raw)
    ours = [known(heading) for heading in raw.headings]
    for rows, what in (
        (raw.titles, "stands above the headings; it is taken as a title"),
        (raw.passed_over, "is taken as a total"),
    ):
        for row, text in rows.items():
            place = Place(name, cell=f"row {row}")
            problems.append(Problem("title-row", Severity.WARNING, place, f'"{text}" {what}, and is not kept'))
    for n in (n for n, heading in enumerate(ours) if heading and heading in ours[:n]):
        place, message = Place(name, cell=f"{raw.letters[n]}{raw.heading_row}"), f"two columns are headed {ours[n]}"
        problems.append(Problem("duplicate-column", Severity.ERROR, place, f"{message}; rename or delete one"))
    for heading in (heading for heading in required if heading not in ours):
        place = Place(name, column=heading, cell=f"row {raw.heading_row}")
        hint = hint_for_column(table, heading, (typed for typed in raw.headings if not known(typed)))
        problems.append(Problem("missing-column", Severity.ERROR, place, f"there is no column headed {heading}{hint}"))
    return Sheet(raw, distinct([own or typed for own, typed in zip(ours, raw.headings, strict=True)], raw.letters))


def _take_minutes_as_hours(table: Table, raw: RawTable) -> None:
    """Beside a Duration (h), a Duration (min) is a column of the planner's own."""
    for n, heading in enumerate(raw.headings):
        column = table.column(heading.partition("(")[0]) if unit_in(heading) == "minutes" else None
        is_of_hours = column and column.kind in (HOURS, SIGNED_HOURS)
        if column and is_of_hours and column not in map(table.column, raw.headings):
            raw.headings[n], raw.columns[n] = column.heading, list(map(in_minutes, raw.columns[n]))


def _take_known_words(table: Table, raw: RawTable) -> Iterator[Problem]:
    """A word that is not known stays, and is reported as a bad cell."""
    values = Values(ImportMapping())

    def status(text: str) -> Cell:
        meant = [values.status_of(code) or "" for code in values.codes_in(text)]
        if "" in meant or set(meant) == {NO_EFFECT}:
            return None
        strongest = max(meant, key=STATUSES.index)
        return str(Status.SUSPENDED if strongest == WAITING else strongest)

    def priority(text: str) -> Cell:
        return values.priority_of(text) if any(map(str.isalpha, text)) else None

    meanings: dict[str, Callable[[str], Cell]] = {"Status": status, "Priority": priority}
    for n, column in enumerate(map(table.column, raw.headings)):
        if not column or column.heading not in meanings:
            continue
        taken: dict[Cell, Cell] = {}
        for text in (cell for cell in dict.fromkeys(raw.columns[n]) if type(cell) is str):
            try:
                column.kind.read(text)
            except CellError:
                if (meant := meanings[column.heading](text.strip())) is not None:
                    taken[text] = meant
        if taken:
            place = Place(table.sheet, column=column.heading, cell=raw.cell(n, raw.columns[n].index(next(iter(taken)))))
            words = listed([f'"{text}" as {meant}' for text, meant in taken.items()])
            yield Problem("other-words", Severity.WARNING, place, f"read {words}")
            raw.columns[n] = [taken.get(cell, cell) for cell in raw.columns[n]]
