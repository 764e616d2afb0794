"""A workbook's sheets that are kept as their cells: the studies' and the planner's own."""

from collections import defaultdict
from datetime import date
from itertools import product

from wrenchplan.files.grids.grid import Grid
from wrenchplan.files.settling import settle
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import is_blank, plain
from wrenchplan.schema.columns import Column
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.spelling.conventions import Conventions
from wrenchplan.schema.study_tables import OPTIMISTIC, STUDY_LISTS


def other_sheets_from(grids: dict[str, Grid], given: Conventions) -> tuple[OtherSheet, ...]:
    """A study's list is spelt as the plan's own tables are. It stays cells, so its percentages keep their sign."""
    marked = Plan(other_sheets=tuple(OtherSheet.of(name, grid) for name, grid in grids.items()))
    places: dict[tuple[str, Column], list[tuple[int, int]]] = defaultdict(list)
    for listing in (Listing(table, marked) for table in STUDY_LISTS):
        for row, (heading, at) in product(range(listing.count), () if listing.lacking else listing.column_at.items()):
            if not is_blank(listing.cell(row, heading)):
                column = listing.column(row, heading) or OPTIMISTIC  # a misspelt setting may be a percentage
                places[listing.sheet.name, column].append((listing.top + 1 + row, at))
    columns = [
        (column.kind, [plain(grids[name][row][at], column.kind) for row, at in own])
        for (name, column), own in places.items()
    ]
    settle(columns, given, date.today())
    for ((name, _), own), (_, cells) in zip(places.items(), columns, strict=True):
        for (row, at), cell in zip(own, cells, strict=True):
            grids[name][row][at] = cell
    return tuple(OtherSheet(name, trimmed(grid)) for name, grid in grids.items())


def trimmed(grid: Grid) -> tuple[tuple[Cell, ...], ...]:
    return OtherSheet.of("", ([plain(cell) for cell in line] for line in grid)).rows
