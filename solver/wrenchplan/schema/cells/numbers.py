"""Hours, amounts, percentages and counts in a cell."""

import math
import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from typing import Any

from wrenchplan.model.records import Cell
from wrenchplan.model.size_limits import LARGEST_AMOUNT, LARGEST_NUMBER
from wrenchplan.schema.cells.values import (
    EXCEL_DAY_ZERO,
    CellError,
    Kind,
    Percentage,
    as_text,
    folded,
)
from wrenchplan.schema.spelling.letters import narrow
from wrenchplan.schema.spelling.numbers import readings, split_unit

_CLOCK_HOURS = re.compile(
    r"(-?)([0-9]{1,6})(?::| ?h(?:rs?|ours?)? ?)([0-5]?[0-9])(?::([0-5][0-9])| ?m(?:ins?|inutes?)?)?"
)
_HOURS_IN = dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std"), 1) | dict.fromkeys(
    ("m", "min", "mins", "minute", "minutes"), 60
)


def read_number(cell: Cell, largest: float = LARGEST_NUMBER) -> float:
    if isinstance(cell, str):
        found = readings(cell)
        if len(set(found.values())) > 1 and "," in cell:
            raise CellError("could be thousands or a decimal; write it without the comma")
        cell = next(iter(found.values()), None)
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        raise CellError("is not a number")
    if not abs(cell) <= largest:
        raise CellError(f"is too large; the most is {largest:,}")
    return float(cell)


def read_hours(cell: Cell) -> float:
    if isinstance(cell, datetime) and cell.year <= 1900:  # Excel holds 30:00 as a moment of its first days
        cell = cell - EXCEL_DAY_ZERO - timedelta(days=cell < datetime(1900, 3, 1))
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        return read_number(cell / timedelta(hours=1))
    if isinstance(cell, str):
        if clock := _CLOCK_HOURS.fullmatch(narrow(folded(cell))):
            return (int(clock[2]) + int(clock[3]) / 60 + int(clock[4] or 0) / 3600) * (-1 if clock[1] else 1)
        digits, unit = split_unit(folded(cell))
        if unit.rstrip(".") in _HOURS_IN:
            return read_number(digits) / _HOURS_IN[unit.rstrip(".")]
    try:
        return read_number(cell)
    except CellError as error:
        raise CellError(str(error).replace("a number", "a number of hours")) from None


def read_amount(cell: Cell) -> float:
    """Hours or money. 50% is a half, as in a cell that Excel shows so."""
    if isinstance(cell, str) and cell.rstrip().endswith(("%", "％")):
        return read_percent(cell) / 100
    try:
        return read_number(cell, LARGEST_AMOUNT)
    except CellError as error:
        try:
            return read_hours(cell)
        except CellError:
            raise error from None


def read_percent(cell: Cell) -> float:
    if isinstance(cell, Percentage):
        return read_number(round(cell * 100, 8))
    return read_number(narrow(cell).strip().removesuffix("%") if isinstance(cell, str) else cell)


def read_whole(cell: Cell) -> int:
    value = read_number(cell)
    if not value.is_integer():
        raise CellError("is not a whole number")
    return int(value)


def within(read: Callable[[Cell], float], least: float, most: float = math.inf) -> Callable[[Cell], float]:
    def read_within(cell: Cell) -> float:
        value = read(cell)
        if not least <= value <= most:
            raise CellError(f"is below {least}" if value < least else f"is above {most}")
        return value

    return read_within


def read_load(cell: Cell) -> float:
    value = within(read_percent, 0, 100)(cell)
    if 0 < value <= 1:
        raise CellError(f"would plan next to nothing; for {value:.0%}, write {value * 100:.0f}")
    return value


def read_efficiency(cell: Cell) -> float:
    value = read_percent(cell)
    if not 10 <= value <= 500:
        raise CellError("is not between 10 and 500; 100 is the usual pace")
    return value


def above_nought(kind: Kind, most: float = math.inf) -> Kind:
    def read(cell: Cell) -> Any:
        if not 0 < (value := kind.read(cell)) <= most:
            raise CellError("must be above 0" if value <= 0 else f"is above {most:,}")
        return value

    return Kind(read)


def series(kind: Kind) -> Kind:
    def read(cell: Cell) -> tuple[float, ...]:
        parts = narrow(cell).rstrip("; ").split(";") if isinstance(cell, str) else [cell]
        try:
            return tuple(kind.read(part.strip() if isinstance(part, str) else part) for part in parts)
        except CellError as error:
            raise CellError(f"has a part that {error}" if len(parts) > 1 else str(error)) from None

    return Kind(read, lambda values: "; ".join(as_text(float(value)) for value in values))
