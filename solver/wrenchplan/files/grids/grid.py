"""Rows of cells, and how far they may reach."""

from collections.abc import Callable, Iterator

from wrenchplan.model.problems import Place, refusal
from wrenchplan.model.records import Cell
from wrenchplan.model.size_limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from wrenchplan.schema.cells import FaultyCell, column_letter

Grid = list[list[Cell]]
Marks = Iterator[tuple[str, int, int, Cell]]  # sheet, row and column from 0, and the cell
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


class Extent:
    """Readers lay out every cell up to the last one, so this is asked before they do."""

    def __init__(self, file: str) -> None:
        self._file, self._cells = file, 0
        self._sizes: dict[str, tuple[int, int]] = {}

    def reach(self, sheet: str, row: int, column: int) -> int:
        """Takes in a cell that holds a value, counted from 0, and refuses one past a limit. Gives the sheet's width."""
        height, width = self._sizes.get(sheet, (0, 0))
        if row < height and column < width:
            return width
        self._sizes[sheet] = rows, columns = max(height, row + 1), max(width, column + 1)
        self._cells += rows * columns - height * width
        if rows > MOST_ROWS:
            limit = f"{MOST_ROWS:,} rows"
        elif columns > MOST_COLUMNS:
            limit = f"{MOST_COLUMNS:,} columns"
        elif self._cells > MOST_CELLS:
            limit = f"{MOST_CELLS:,} cells in a file, empty ones included"
        else:
            return columns
        message = (
            f"with this cell the sheet spans {rows:,} rows by {columns:,} columns, and the limit is {limit}; "
            "delete what stands far below or beside the table, or export less"
        )
        place = Place(sheet, cell=f"{column_letter(column)}{row + 1}", file=self._file)
        raise refusal("too-large", message, place)
