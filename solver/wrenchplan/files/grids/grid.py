"""Rows of cells."""

from collections.abc import Callable

from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import FaultyCell

Grid = list[list[Cell]]
Unwanted = Callable[[str, Grid], bool]  # by a sheet's name and its first row
ROWS_A_STEP = 1000  # between two reports of progress
ERROR_VALUES = frozenset(("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"))


def put(grid: Grid, row: int, column: int, cell: Cell) -> None:
    grid += [[] for _ in range(row + 1 - len(grid))]
    grid[row] += [None] * (column + 1 - len(grid[row]))
    grid[row][column] = cell


def text_cell(text: str) -> Cell:
    """Without what keeps Excel from taking it for a formula or a number: a leading apostrophe, or ="0010"."""
    if text.startswith('="') and text.endswith('"') and '"' not in text[2:-1]:
        return text[2:-1] or None
    if text.startswith(("'=", "'+", "'-", "'@", "'\t", "'\r")):
        return text[1:]
    return FaultyCell(text) if text in ERROR_VALUES else text or None
