"""How far a file's sheets reach. Readers lay out every cell up to the last one, so this is asked before they do."""

from wrenchplan.model.problems import Place, refusal
from wrenchplan.model.size_limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from wrenchplan.schema.cells import column_letter


class Extent:
    def __init__(self, file: str) -> None:
        self._file, self._cells = file, 0
        self._sizes: dict[str, tuple[int, int]] = {}

    def reach(self, sheet: str, row: int, column: int) -> None:
        """Takes in a cell that holds a value, counted from 0, and refuses the one that passes a limit."""
        height, width = self._sizes.get(sheet, (0, 0))
        if row < height and column < width:
            return
        self._sizes[sheet] = rows, columns = max(height, row + 1), max(width, column + 1)
        self._cells += rows * columns - height * width
        if rows > MOST_ROWS:
            limit = f"{MOST_ROWS:,} rows"
        elif columns > MOST_COLUMNS:
            limit = f"{MOST_COLUMNS:,} columns"
        elif self._cells > MOST_CELLS:
            limit = f"{MOST_CELLS:,} cells in a file, empty ones included"
        else:
            return
        message = (
            f"with this cell the sheet spans {rows:,} rows by {columns:,} columns, and the limit is {limit}; "
            "delete what stands far below or beside the table, or export less"
        )
        place = Place(sheet, cell=f"{column_letter(column)}{row + 1}", file=self._file)
        raise refusal("too-large", message, place)
