"""A cell that says that somebody is qualified."""

import math

from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import YES_OR_NO, CellError, Kind, as_text


def _tick(cell: Cell) -> float:
    try:
        return 1.0 if as_text(cell).strip() in "✓✔√" or YES_OR_NO.read(cell) else math.nan
    except CellError:
        raise CellError("is not a tick: write 1, x or yes, or else 0, no or nothing") from None


TICK = Kind(_tick, lambda value: 1.0 if value == 1 else None)
