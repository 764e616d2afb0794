"""What a cell may hold, and its text."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, time
from typing import Any

from wrenchplan.model.records import Cell

EXCEL_DAY_ZERO, DAY_ZERO_OF_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)


class CellError(ValueError):
    """Its text says what is wrong with the value, and follows that value in a sentence."""


class Percentage(float):
    """A number from a cell formatted as a percentage, where 0.5 means 50%."""


class NumberOf1904(float):
    """From a workbook that counts its days from 1904, as Excel for the Mac did. It matters only as a date."""


class FaultyCell(str):
    """An error value such as #REF!, or a formula that was never calculated. It must not pass for a blank."""


@dataclass(frozen=True)
class Kind:
    """`read` takes a cell that is not blank; `write` gives one that `read` turns into the same value."""

    read: Callable[[Any], Any]
    write: Callable[[Any], Cell] = lambda value: value
    choices: tuple[str, ...] = ()


def folded(text: object) -> str:
    """Text as it is compared: case and spacing do not count."""
    return " ".join(str(text).replace("\ufeff", "").split()).casefold()


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_empty(cell: Cell) -> bool:
    return is_blank(cell) or (isinstance(cell, str) and cell.strip() in ("-", "–", "—"))


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # Excel holds order 4711 as 4711.0
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(cell, time):
        return cell.isoformat("minutes")
    return "" if cell is None else str(cell)
