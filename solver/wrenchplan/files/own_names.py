"""Whether a workbook's sheet or column is the planner's own, though a later format has given its name a meaning."""

from collections.abc import Collection, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from wrenchplan.checks.references import suggestion
from wrenchplan.files.fingerprints import with_heading_renamed
from wrenchplan.files.grids.grid import Grid
from wrenchplan.files.people_trades import OTHER_TRADES, is_of_trades
from wrenchplan.files.table_reader import heading_row_of
from wrenchplan.files.versions import set_aside
from wrenchplan.files.workbook_sheets import our_heading
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import NO_TAG, OWN_TAG, Cell, UnreadCell
from wrenchplan.model.words import listed
from wrenchplan.schema import cells
from wrenchplan.schema.cells import as_text, folded, is_blank, is_empty, stop_word
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.listing import ROWS_SEARCHED_FOR_HEADINGS
from wrenchplan.schema.names import Names
from wrenchplan.schema.spelling.dates import written_date
from wrenchplan.schema.tables import WINDOWS

FIRST_TOLD_BY_CELLS = 3  # with no Format, a column of an earlier format has always been read as ours
CELLS_SAMPLED = 200


def older_format(version: int | None, since: int) -> str:
    is_older = since > (version or since)
    return f"this workbook's Format is {version}; set that to {since} to have it used" if is_older else ""


def set_aside_note(place: Place, own: str, cause: str) -> Problem:
    return Problem("set-aside", Severity.WARNING, place, f'kept as "{own}" and not used, as {cause}')


def why_own_sheet(table: Table, grid: Grid, version: int | None) -> str:
    top = [cell for line in grid[:ROWS_SEARCHED_FOR_HEADINGS] for cell in line if not is_blank(cell)]
    if cause := older_format(version, table.since):
        return cause
    if table.since == 1 or not top:
        return ""
    found = {column.heading for cell in top if (column := table.column(as_text(cell)))}
    if missing := [column.heading for column in table.columns if column.required and column.heading not in found]:
        return "" if version else f"it has no column headed {listed(missing)}"
    # A list of TAGs alone would release them all for ever.
    return "it has no column headed From, To or Calendar" if table is WINDOWS and found == {"TAG"} else ""


def _why_own_column(
    column: Column, below: Iterable[Cell], tags: Collection[str], trades: Names, version: int | None
) -> str:
    """One strange value, or a few among many good ones, are slips, and are reported as bad cells."""
    if version or column.since < FIRST_TOLD_BY_CELLS:
        return older_format(version, column.since)
    filled, match = [cell for cell in below if not is_empty(cell)][:CELLS_SAMPLED], Names(tags)

    def is_strange(cell: Cell) -> bool:
        if column.kind is cells.STOPS:
            name = match(as_text(cell).strip())
            return not (stop_word(name) or name in tags or suggestion(name, tags))
        if column is OTHER_TRADES:
            return not (is_of_trades(cell, trades) or suggestion(as_text(cell), trades.exact))
        if column.kind in cells.DATE_KINDS and written_date(as_text(cell)):  # the whole column settles how it reads
            return False
        return isinstance(column.read(cell), UnreadCell)

    strange = list(filter(is_strange, filled))
    if len(set(strange)) < 2 or 2 * len(strange) <= len(filled):
        return ""
    takes = f"{OWN_TAG}, {NO_TAG} or a TAG" if column.kind is cells.STOPS else f"what {column.heading} takes"
    return f'most of its cells, such as "{as_text(strange[0])[:40]}", are not {takes}'


def _columns_in(table: Table, grid: Grid) -> Iterator[tuple[list[Cell], int, Column, Iterator[Cell]]]:
    """Each column that has one of our headings: the row of headings, its place there, and the cells below."""
    top = heading_row_of(grid, partial(our_heading, table))
    for n, cell in enumerate(grid[top] if grid else ()):
        if column := table.column(as_text(cell)):
            yield grid[top], n, column, (line[n] for line in islice(grid, top + 1, None) if n < len(line))


def names_under(grids: dict[str, Grid], heading: str, *tables: Table) -> set[str]:
    sheets = [(table, grids[name]) for table in tables for name in grids if folded(name) == folded(table.sheet)]
    columns = [list(below) for sheet in sheets for _, _, one, below in _columns_in(*sheet) if one.heading == heading]
    return {as_text(cell).strip() for cells in columns for cell in cells} - {""}


def set_own_columns_aside(
    table: Table, grid: Grid, version: int | None, tags: set[str], trades: Names, fields: dict[str, Any]
) -> Iterator[Problem]:
    for top, n, column, below in _columns_in(table, grid):
        if cause := _why_own_column(column, below, tags, trades, version):
            typed = as_text(top[n]).strip()
            top[n] = own = set_aside(typed, list(map(as_text, top)))
            for part in fields.keys() & {"exported", "imported"}:
                fields[part] = with_heading_renamed(fields[part], table, typed, own)
            yield set_aside_note(Place(table.sheet, column=typed), own, cause)
