"""What one cell leaves open, its column or its file often settles: day or month first, decimal point or comma."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from wrenchplan.model.records import Cell
from wrenchplan.schema.spelling.dates import DAY_FIRST, means_no_date, written_date
from wrenchplan.schema.spelling.numbers import readings, split_unit

DECIMALS = {"point": ".", "comma": ","}


class Conventions(NamedTuple):
    """As the planner gives them. An empty one is told from the file."""

    dates: str = ""  # DAY_FIRST or MONTH_FIRST
    decimal: str = ""  # a key of DECIMALS
    encoding: str = ""


def texts_among(cells: Iterable[Cell]) -> set[str]:
    return {cell for cell in set(cells) if type(cell) is str}


def date_orders(texts: Iterable[str]) -> set[str]:
    """Those that some text can only be read in."""
    dates = filter(None, map(written_date, texts))
    return {order for date in dates if date.shows_order and len(date.days) == 1 for order in date.days}


def decimal_marks(texts: Iterable[str]) -> set[str]:
    found = (readings(split_unit(text)[0]) for text in texts)
    return {mark for one in found if len(one) == 1 for mark in one}


def settled_dates(texts: Collection[str], given: str, of_file: Collection[str]) -> tuple[Mapping[str, Cell], list[str]]:
    """What to read in place of some texts, and the texts that could still be two dates."""
    own = date_orders(texts) or of_file
    order = given or (next(iter(own)) if len(own) == 1 else "")
    settled: dict[str, Cell] = dict.fromkeys(filter(means_no_date, texts))
    unsettled = []
    for text in sorted(set(texts).difference(settled)):
        date = written_date(text)
        if date and len(set(date.days.values())) > 1:
            if order or (date.has_dots and not own):
                with suppress(ValueError):
                    day = datetime(*date.days[order or DAY_FIRST])
                    settled[text] = f"{day.year:04}-{day:%m-%d} {date.minutes // 60:02}:{date.minutes % 60:02}"
            else:
                unsettled.append(text)
    return settled, unsettled


def settled_numbers(
    texts: Collection[str], given: str, of_file: Collection[str]
) -> tuple[Mapping[str, Cell], list[str]]:
    """The same for 1.234 and 1,234."""
    own = decimal_marks(texts) or of_file
    mark = DECIMALS.get(given) or (next(iter(own)) if len(own) == 1 else "")
    settled, unsettled = {}, []
    for text in sorted(texts):
        digits, unit = split_unit(text)
        if len(set((found := readings(digits)).values())) > 1:
            if mark:
                settled[text] = f"{found[mark]:.4f} {unit}".strip()
            else:
                unsettled.append(text)
    return settled, unsettled
