"""An operation's hours and people, from duration, work and number in whatever units."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import HEAD_COUNT, HOURS, CellError, FaultyCell, as_text
from wrenchplan.schema.spelling.numbers import readings, split_unit

USUAL_DAY = 8.0
IN_DAYS, NO_HOURS, DISAGREE = "in-days", "no-hours", "work-differs"
NO_UNIT, OVERRUN, BAD_ACTUAL, BAD_PEOPLE = "no-unit", "overrun", "bad-actual", "bad-people"
USED_UP = "the planned hours are used up but the work goes on, so its whole duration is planned again; set Remaining"
LARGEST_TEAM = 20  # that a list with no head counts is believed to mean


class Effort(NamedTuple):
    """A cell that cannot be read stands in place of its number, for the checks to report."""

    hours: Cell
    people: Cell
    left: float | None = None  # hours, after the actual work
    actual: float | None = None
    doubts: tuple[str, ...] = ()


def _hours(cell: Cell, unit: Cell, hours_a_day: float) -> tuple[float | None, bool]:
    """And whether it is given in days."""
    if cell is None:
        return None, False
    digits, own = split_unit(cell) if isinstance(cell, str) else (cell, "")
    is_plain = isinstance(digits, int | float) or (isinstance(digits, str) and bool(readings(digits)))
    word = bare(own or as_text(unit))
    if isinstance(cell, FaultyCell) or not (is_plain and word):
        return HOURS.read(cell), False
    factor = {"hours": 1, "minutes": 1 / 60, "days": hours_a_day}.get(meanings("units").get(word, ""))
    if (number := HOURS.read(digits)) and factor is None:
        raise CellError("has a unit that is not known")
    return number * (factor or 0), bool(number) and meanings("units").get(word) == "days"


def is_bare_number(cell: Cell) -> bool:
    """Other than 0, which needs no unit."""
    return any(readings(cell).values()) if isinstance(cell, str) else isinstance(cell, int | float) and cell != 0


def in_minutes(cell: Cell) -> Cell:
    """From a column that is headed so."""
    return f"{as_text(cell)} min" if is_bare_number(cell) else cell


def _people_in(cell: Cell) -> tuple[Cell, bool]:
    """And whether it is words alone. No word may stay, as it would pass for part of the trade's name."""
    if not isinstance(cell, str) or readings(cell):
        return cell, False
    if counted := re.fullmatch(r"\s*([0-9]{1,6}) ?[^\W\d]{1,12}\.?\s*", cell):
        return int(counted[1]), False
    return ("_".join(cell.split()), False) if re.match(r"\s*[-+]?[0-9]", cell) else (None, True)


def _agree(hours: float, labour: float, people: int) -> bool:
    return abs(hours * people - labour) <= 0.1 * people + 0.02 * labour


def _fitting_unit(duration: Cell, work: Cell, units: tuple[Cell, Cell], number: Cell, hours_a_day: float) -> Cell:
    """For whichever of the two has none: the unit that makes the work the people times the duration."""
    for unit in ("hours", units[0] or units[1], *(["minutes"] if number else [])):
        with suppress(CellError):
            hours = _hours(duration, units[0] or unit, hours_a_day)[0]
            labour = _hours(work, units[1] or unit, hours_a_day)[0]
            if hours and labour:
                people = HEAD_COUNT.read(number or 0) or min(max(1, round(labour / hours)), LARGEST_TEAM)
                if _agree(hours, labour, people):
                    return unit
    return None


def hours_left(hours: float, actual: float) -> float | None:
    """None once the planned hours are used up: work that is still going on is no milestone."""
    return round(hours - actual, 6) if 0 < round(actual, 6) < hours else None


@lru_cache(maxsize=8192, typed=True)
def effort_of(
    duration: Cell,
    duration_unit: Cell,
    work: Cell,
    work_unit: Cell,
    number: Cell,
    actual: Cell,
    actual_unit: Cell,
    has_number: bool,
    hours_a_day: float,
) -> Effort:
    found, lacks_unit = [], False
    number, is_vague = _people_in(number)
    try:
        people = HEAD_COUNT.read(number or 0) or 1
    except CellError:
        people = as_text(number)
    if (duration_unit is None) != (work_unit is None):
        unit = _fitting_unit(duration, work, (duration_unit, work_unit), number, hours_a_day)
        is_usual = meanings("units").get(bare(as_text(duration_unit or work_unit))) == "hours"
        used = work if duration_unit and not duration else None if duration_unit else duration
        lacks_unit = not unit and not is_usual and is_bare_number(used)
        duration_unit, work_unit = duration_unit or unit, work_unit or unit
    for cell, unit in ((duration, duration_unit), (work, work_unit)):
        try:
            found.append(_hours(cell, unit, hours_a_day))
        except CellError:
            if not found or not found[0][0]:  # bad work does no harm beside a good duration
                is_own = isinstance(cell, FaultyCell) or bare(as_text(unit)) in ("", *meanings("units"))
                unread = cell if is_own else f"{as_text(cell)} {as_text(unit)}"
                return Effort(unread, people, doubts=(BAD_PEOPLE,) if is_vague else ())
            found.append((None, False))
    (hours, in_days), (labour, work_in_days) = found
    if not isinstance(people, int):
        return Effort(hours or labour or 0, people)
    if hours and labour and not has_number:
        people = max(1, round(labour / hours))
    doubts = {
        IN_DAYS: in_days if hours else work_in_days,
        NO_HOURS: hours is None and labour is None,
        DISAGREE: hours and labour and not _agree(hours, labour, people),
        NO_UNIT: lacks_unit,
        BAD_PEOPLE: is_vague,
    }
    hours = round(hours or (labour or 0) / people, 6)
    try:
        done = (_hours(actual, actual_unit or work_unit, hours_a_day)[0] or 0) / people
    except CellError:
        done, doubts[BAD_ACTUAL] = 0, True
    held = tuple(doubt for doubt, holds in doubts.items() if holds)
    return Effort(hours, people, hours_left(hours, done), round(done, 6) or None, held)
