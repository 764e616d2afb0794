"""How each kind of value is read from a cell and written to one."""

from datetime import timedelta

from wrenchplan.model.paper import LEAST_POINTS, MOST_POINTS
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import dates, numbers, words
from wrenchplan.schema.cells.numbers import above_nought as above_nought
from wrenchplan.schema.cells.values import DAY_ZERO_OF_1904 as DAY_ZERO_OF_1904
from wrenchplan.schema.cells.values import EXCEL_DAY_ZERO as EXCEL_DAY_ZERO
from wrenchplan.schema.cells.values import CellError as CellError
from wrenchplan.schema.cells.values import FaultyCell as FaultyCell
from wrenchplan.schema.cells.values import Kind as Kind
from wrenchplan.schema.cells.values import NumberOf1904 as NumberOf1904
from wrenchplan.schema.cells.values import Percentage as Percentage
from wrenchplan.schema.cells.values import as_text as as_text
from wrenchplan.schema.cells.values import column_letter as column_letter
from wrenchplan.schema.cells.values import folded as folded
from wrenchplan.schema.cells.values import is_blank as is_blank
from wrenchplan.schema.cells.values import is_empty as is_empty
from wrenchplan.schema.cells.words import one_of as one_of
from wrenchplan.schema.cells.words import some_of as some_of
from wrenchplan.schema.cells.words import stop_word as stop_word

TEXT = Kind(as_text)
NAME = Kind(words.read_name)
NAMES = Kind(words.read_names, "; ".join)
HOURS = Kind(numbers.within(numbers.read_hours, 0))
SIGNED_HOURS = Kind(numbers.read_hours)
PERCENT = Kind(numbers.within(numbers.read_percent, 0, 100))
AMOUNT = Kind(numbers.within(numbers.read_amount, 0))
SIGNED_AMOUNT = Kind(numbers.read_amount)
EFFICIENCY = Kind(numbers.read_efficiency)
HEAD_COUNT = Kind(numbers.within(numbers.read_whole, 0))
SIGNED_COUNT = Kind(numbers.read_whole)
STEP_MINUTES = Kind(numbers.within(numbers.read_whole, 1, 24 * 60))
MOMENT = Kind(dates.read_moment)
CLOSING_MOMENT = Kind(lambda cell: dates.read_moment(cell, closes=True))
TIME_OF_DAY = Kind(dates.read_time_of_day)
YES_OR_NO = Kind(words.read_yes_or_no, lambda value: "yes" if value else "no", ("yes", "no"))
STOPS, WAITING_FOR, LOAD = Kind(words.read_stops), Kind(words.read_waiting_for), Kind(numbers.read_load)
NEEDS = Kind(words.read_needs, lambda needs: "; ".join(f"{need.amount} {need.resource}" for need in needs))
QUALIFICATIONS = Kind(words.read_qualifications, "; ".join)
REQUIREMENTS = Kind(words.read_requirements, words.requirements_cell)
DAYS = Kind(dates.read_days, dates.days_cell)
WEEKDAY_LIST, INTERVAL = Kind(dates.read_weekdays, dates.days_cell), Kind(dates.read_interval, str)
FONT_SIZE = Kind(numbers.within(numbers.read_number, LEAST_POINTS, MOST_POINTS))
DAY_OF_MONTH = Kind(numbers.within(numbers.read_whole, 1, 31))
TICK = Kind(words.read_tick, lambda value: 1.0 if value == 1 else None)
POSITIVE, POSITIVE_HOURS, ORDINAL = above_nought(AMOUNT), above_nought(HOURS), above_nought(HEAD_COUNT)
POSITIVE_PERCENT, LARGE_PERCENT = above_nought(PERCENT), above_nought(Kind(numbers.read_percent), 1000)
AMOUNTS, SIGNED_AMOUNTS = numbers.series(AMOUNT), numbers.series(SIGNED_AMOUNT)

DATE_KINDS = (MOMENT, CLOSING_MOMENT, DAYS)
PERCENT_KINDS = (PERCENT, LOAD, EFFICIENCY, POSITIVE_PERCENT, LARGE_PERCENT)
NUMBER_KINDS = (
    *(HOURS, SIGNED_HOURS, POSITIVE_HOURS, HEAD_COUNT, SIGNED_COUNT, ORDINAL),
    *(AMOUNT, SIGNED_AMOUNT, POSITIVE, *PERCENT_KINDS),
)


def plain(cell: Cell, kind: Kind | None = None) -> Cell:
    """Without the marks that reading put on it. In a column of percentages, 85% must not become 0.85."""
    if isinstance(cell, Percentage):
        return f"{as_text(round(cell * 100, 8))}%" if kind in PERCENT_KINDS else float(cell)
    if isinstance(cell, NumberOf1904):
        return DAY_ZERO_OF_1904 + timedelta(days=cell) if kind in DATE_KINDS else float(cell)
    return str(cell) if isinstance(cell, FaultyCell) else cell
