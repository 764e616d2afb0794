"""The unit of a list's plain numbers of time, and the hours between its starts and finishes."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from statistics import median

import numpy

from wrenchplan.files.lists.contents import MOST, number_in
from wrenchplan.files.lists.dates import moment_in
from wrenchplan.files.lists.given import Column, Given
from wrenchplan.files.lists.headings import UNKNOWN_UNIT, words_of
from wrenchplan.files.lists.hours import is_bare_number
from wrenchplan.files.settling import settle
from wrenchplan.model.problems import Severity
from wrenchplan.schema.cells import MOMENT, as_text
from wrenchplan.schema.spelling.dates import DAY_FIRST, MONTH_FIRST

ROWS_SAMPLED = 2000
LONGEST_SHIFT = timedelta(hours=16)
USUAL_MINUTES, LONG_JOB = 30, 40  # the middle job's number from which it is taken for minutes, and is doubted
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
IN_AN_HOUR = {"hours": 1, "minutes": 60, "seconds": 3600}
TO_OVERRULE = "say otherwise in the import wizard, or with --unit"

Span = tuple[datetime, datetime]


def spans_in(given: Given, rows: Sequence[int], last: str = "finish") -> dict[int, Span]:
    """These dates are not scheduled by, so none is refused. Day or month first, whichever gives the shorter jobs."""
    if not (given.has("start", "start_time") and given.has(last, f"{last}_time") and rows):
        return {}
    conventions, readings = given.mapping.conventions, []
    for order in [conventions.dates] if conventions.dates else (DAY_FIRST, MONTH_FIRST):
        dated = [field for field in ("start", last) if given.has(field)] or [""]
        days = [[given[field][n] if field else datetime(2000, 1, 3) for n in rows] for field in (dated[0], dated[-1])]
        settle([(MOMENT, cells) for cells in days], conventions._replace(dates=order), date.today())
        times = ([given[f"{field}_time"][n] for n in rows] for field in ("start", last))
        ends = (map(cache(moment_in), *both) for both in zip(days, times, strict=True))
        spans = {n: (start, finish) for n, start, finish in zip(rows, *ends, strict=True) if start and finish}
        overnight = DAY * (len(dated) == 1)
        spans = {n: (start, finish + overnight * (finish < start)) for n, (start, finish) in spans.items()}
        readings.append({n: span for n, span in spans.items() if span[0] <= span[1]})
    return min(readings, key=lambda spans: (-len(spans), sum((b - a for a, b in spans.values()), timedelta())))


def _has_times(span: Span) -> bool:
    return span[0].time() != time() or span[1].time() != time()


def hours_between(span: Span, hours_a_day: float) -> float | None:
    """Over several days, each counts as a working day. Dates alone tell when, but not how long."""
    start, finish = span
    if not _has_times(span) or start == finish:
        return None
    if finish - start <= LONGEST_SHIFT:
        return (finish - start) / HOUR
    days = max(1, int(numpy.busday_count(start.date(), finish.date())))
    on_last_day = (finish - datetime.combine(finish, start.time())) / HOUR
    return days * hours_a_day + max(1 - hours_a_day, min(hours_a_day, on_last_day))


def _units_that_fit(number: float, span: Span) -> set[str]:
    start, finish = span
    days, working = (finish.date() - start.date()).days, int(numpy.busday_count(start.date(), finish.date() + DAY))
    fits = {"days": number in (days, days + 1, working, working - 1)}
    if _has_times(span):
        hours = (finish - start) / HOUR
        fits |= {unit: abs(number / count - hours) <= 0.15 * hours for unit, count in IN_AN_HOUR.items()}
    return {unit for unit, holds in fits.items() if holds}


def _by_dates(numbers: dict[int, float], spans: dict[int, Span]) -> str:
    """A job of 1 that starts and ends on one day shows nothing."""
    fitting = {n: _units_that_fit(numbers[n], span) for n, span in spans.items()}
    for unit in (*IN_AN_HOUR, "days"):
        rows = [n for n, units in fitting.items() if unit in units]
        if len(rows) >= MOST * len(fitting) and any(unit != "days" or numbers[n] > 1 for n in rows):
            return unit
    return ""


def _look_like_minutes(numbers: Sequence[float]) -> bool:
    """Such as 30, 45 and 90. Long jobs in hours are whole days: 40, 80, 120."""
    are_round = sum(number % 5 == 0 for number in numbers) >= MOST * len(numbers)
    has_quarters = any(number % 15 == 0 and number % 8 for number in numbers)
    return len(numbers) > 1 and are_round and has_quarters and median(numbers) >= USUAL_MINUTES


def unit_of(given: Given, field: str) -> str:
    """Of the column's plain numbers: the planner's answer, else its heading's, else what its dates or sizes show."""
    words = words_of(given.heading(field))
    chosen = given.sheet.unit_chosen(given.mapping, field)
    if not given.has(field) or (chosen and (chosen != "hours" or words.unit in ("", UNKNOWN_UNIT))):
        return chosen
    if given.has(f"{field}_unit"):
        return "" if words.unit == UNKNOWN_UNIT else words.unit
    cells = enumerate(given[field][:ROWS_SAMPLED])
    numbers = {n: number_in(cell) or 0 for n, cell in cells if is_bare_number(cell)}
    rows, unit = list(numbers), words.unit
    if unit == UNKNOWN_UNIT:
        message = "the heading's unit is not known; choose hours, minutes or days in the import wizard, or with --unit"
        given.note("unknown-unit", message, field, rows[:1], Severity.ERROR)
        return ""
    if not rows or (field == "work" and given.has("duration")):
        return unit or given.mapping.unit
    spans = (
        spans_in(given, rows, "finish" if given.has("finish", "finish_time") else "due") if field == "duration" else {}
    )
    first = f'"{as_text(given[field][rows[0]])}"'
    if not unit and (unit := _by_dates(numbers, spans)) not in ("", "hours"):
        given.note("unit-guessed", f"{first} is taken as {unit}, as the dates show; {TO_OVERRULE}", field, rows)
    elif not unit and _look_like_minutes(list(numbers.values())):
        unit = "minutes"
        given.note("unit-guessed", f"{first} has no unit, and looks like minutes; {TO_OVERRULE}", field, rows)
    elif not unit and (median(numbers.values()) > LONG_JOB or (words.strange and given.sheet.is_guessed(field))):
        given.note("no-unit", f"{first} has no unit, and is taken as hours; {TO_OVERRULE}", field, rows)
    elif unit in ("", "hours") and given.has("finish", "finish_time"):
        room = {n: (span[1] - span[0] + DAY * (not _has_times(span))) / HOUR for n, span in spans.items()}
        too_long = [n for n, hours in room.items() if 0 < hours * 1.15 < numbers[n]]
        given.note("longer-than-dates", "the hours do not fit between its start and its finish", field, too_long)
    return unit


def hours_from_dates(given: Given, hours_a_day: float) -> tuple[Column, set[int]]:
    """The durations, with blanks filled where the row has no work either, and the rows that last several days."""
    cells = list(given["duration"])
    blank = [n for n, both in enumerate(zip(cells, given["work"], strict=True)) if both == (None, None)]
    spans = spans_in(given, blank)
    hours = {n: found for n, span in spans.items() if (found := hours_between(span, hours_a_day))}
    for n, found in hours.items():
        cells[n] = timedelta(hours=found)
    return cells, {n for n in hours if spans[n][1] - spans[n][0] > LONGEST_SHIFT}
