"""The kinds of cell and of field that several studies' sheets have."""

from collections.abc import Callable
from typing import Any

from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Cell
from wrenchplan.model.words import number
from wrenchplan.schema.cells import AMOUNT, HEAD_COUNT, NAME, SIGNED_AMOUNT, CellError, Kind, as_text
from wrenchplan.studies.listing import Field


def above_nought(kind: Kind, most: float = float("inf")) -> Kind:
    def read(cell: Cell) -> Any:
        if not 0 < (value := kind.read(cell)) <= most:
            raise CellError("must be above 0" if value <= 0 else f"is above {number(most)}")
        return value

    return Kind(read)


def _series(kind: Kind) -> Kind:
    def read(cell: Cell) -> tuple[float, ...]:
        parts = cell.rstrip("; ").split(";") if isinstance(cell, str) else [cell]
        try:
            return tuple(kind.read(part.strip() if isinstance(part, str) else part) for part in parts)
        except CellError as error:
            raise CellError(f"has a part that {error}" if len(parts) > 1 else str(error)) from None

    return Kind(read, lambda values: "; ".join(as_text(float(value)) for value in values))


POSITIVE, ORDINAL = above_nought(AMOUNT), above_nought(HEAD_COUNT)
AMOUNTS, SIGNED_AMOUNTS = _series(AMOUNT), _series(SIGNED_AMOUNT)


def name_field(heading: str, what: str, names: Callable[[Plan], Any] | None = None) -> Field:
    return Field(heading, NAME, what, is_required=True, names=names)
