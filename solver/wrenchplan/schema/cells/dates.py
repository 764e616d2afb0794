"""Moments, times of day, weekdays and intervals in a cell."""

import re
from datetime import date, datetime, time, timedelta
from typing import cast

from wrenchplan.model.clock import DAY
from wrenchplan.model.records import WEEKDAYS, Cell, Interval
from wrenchplan.model.size_limits import YEARS
from wrenchplan.schema.cells.values import DAY_ZERO_OF_1904, EXCEL_DAY_ZERO, CellError, NumberOf1904, as_text
from wrenchplan.schema.spelling.dates import written_date
from wrenchplan.schema.spelling.intervals import why_no_interval, written_interval
from wrenchplan.schema.spelling.letters import narrow
from wrenchplan.schema.spelling.numbers import readings
from wrenchplan.schema.spelling.times import times_in_number, times_in_text
from wrenchplan.schema.spelling.weekdays import written_weekdays
from wrenchplan.schema.spelling.zones import wall_clock


def _date_from_text(text: str) -> datetime:
    date = written_date(text)
    if not date:
        raise CellError("is not a date such as 2027-01-31 07:30")
    if len(set(date.days.values())) > 1 and not date.has_dots and min(max(day[1:]) for day in date.days.values()) <= 12:
        raise CellError("could be day first or month first; write it as 2027-01-31")
    try:
        return wall_clock(date.moment(next(iter(date.days))))
    except (ValueError, OverflowError):
        raise CellError("is not a date that exists") from None


def read_moment(cell: Cell, closes: bool = False) -> datetime:
    if isinstance(cell, str):
        cell = narrow(cell)
    elif isinstance(cell, NumberOf1904):
        cell = DAY_ZERO_OF_1904 + timedelta(days=cell)
    if isinstance(cell, str) and re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", cell.strip()):
        cell = float(cell.replace(",", "."))  # Excel's own count of days
    if isinstance(cell, str) or (isinstance(cell, int | float) and cell > 19_000_000):
        cell = as_text(cell)
        moment = _date_from_text(cell)
        if closes and moment.time() == time() and (written := written_date(cell)) and written.minutes == DAY:
            moment -= timedelta(days=1)  # in a closing column, 00:00 is the end of that same day
    elif isinstance(cell, datetime):
        moment = cell
    elif isinstance(cell, int | float) and 20_000 < cell < 100_000:
        moment = EXCEL_DAY_ZERO + timedelta(days=cell)
    else:
        raise CellError("is not a date such as 2027-01-31 07:30")
    if (moment.second or moment.microsecond) and moment.year in YEARS:
        moment = (moment + timedelta(seconds=30)).replace(second=0, microsecond=0)
    if moment.year not in YEARS:
        raise CellError(f"is not between the years {YEARS[0]} and {YEARS[-1]}")
    return moment


def read_time_of_day(cell: Cell) -> time:
    if isinstance(cell, datetime) and cell.year <= 1900:
        cell = cell.time()  # Excel holds 24:00 as the first day of its calendar
    if isinstance(cell, time):
        minutes = round(cell.hour * 60 + cell.minute + cell.second / 60)
    elif isinstance(cell, timedelta) and timedelta() <= cell <= timedelta(days=1):
        minutes = round(cell / timedelta(minutes=1))
    else:
        is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
        found = times_in_number(cast(float, cell)) if is_number else times_in_text(as_text(cell))
        if len(found) != 1:
            either = " or ".join(f"{one // 60:02}:{one % 60:02}" for one in sorted(found))
            raise CellError(f"could be {either}; write it with a colon" if found else "is not a time such as 07:30")
        minutes = found.pop()
    return time(minutes // 60 % 24, minutes % 60)


def read_days(cell: Cell) -> tuple[int, ...] | date:
    """A range of dates is refused here, and becomes a row for each date in `files/date_ranges.py`."""
    found = written_weekdays(cell) if isinstance(cell, str) else set()
    if len(found) > 1:
        either = " or ".join(f'"{days_cell(days)}"' for days in sorted(found))
        raise CellError(f"could be {either}; write it as one of those")
    if found:
        return found.pop()
    if isinstance(cell, str) and not (written_date(cell) or readings(cell)):
        raise CellError("is not weekdays such as Mon-Fri or Sat; Sun, nor dates such as 2027-01-30 to 2027-02-02")
    return read_moment(cell).date()


def days_cell(days: tuple[int, ...] | date) -> Cell:
    if isinstance(days, date):
        return datetime.combine(days, time())
    runs: list[list[int]] = []
    for day in days:
        if runs and runs[-1][-1] == day - 1:
            runs[-1].append(day)
        else:
            runs.append([day])
    return "; ".join(WEEKDAYS[run[0]] + (f"-{WEEKDAYS[run[-1]]}" if run[1:] else "") for run in runs)


def read_weekdays(cell: Cell) -> tuple[int, ...]:
    if not isinstance(cell, str) or not isinstance(days := read_days(cell), tuple):
        raise CellError("is not days of the week, such as Mon; Thu or Mon-Fri")
    return days


def read_interval(cell: Cell) -> Interval:
    if not (interval := written_interval(as_text(cell))):
        raise CellError(why_no_interval(as_text(cell)))
    return interval
