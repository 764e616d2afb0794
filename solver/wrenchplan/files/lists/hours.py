"""An operation's hours and people, from duration, work and number in whatever units."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import HEAD_COUNT, HOURS, CellError, FaultyCell, as_text
from wrenchplan.schema.spelling.letters import narrow
from wrenchplan.schema.spelling.numbers import readings

USUAL_DAY, USUAL_HOURS = 8.0, 1.0
IN_DAYS, ELAPSED, NO_HOURS, DISAGREE = "in-days", "elapsed-time", "no-hours", "work-differs"
NO_UNIT, OVERRUN, BAD_ACTUAL, BAD_PEOPLE = "no-unit", "overrun", "bad-actual", "bad-people"
USED_UP = "the planned hours are used up but the work goes on, so its whole duration is planned again; set Remaining"
LARGEST_TEAM = 20  # that a list with no head counts is believed to mean
_AMOUNT = re.compile(r"([0-9]+(?:[.,][0-9]+)?|[0-9]* ?[¼½¾]|[.,][0-9]+) ?([^\W\d¼½¾]+)\.?")


class Effort(NamedTuple):
    """A cell that cannot be read stands in place of its number, for the checks to report."""

    hours: Cell
    people: Cell
    left: float | None = None  # hours, after the actual work
    actual: float | None = None
    doubts: tuple[str, ...] = ()


def amounts_in(text: str) -> list[tuple[str, str]]:
    """The numbers and units in 2 h, 1 day?, 1d 4h or PT1H30M. Nothing, unless every unit is known."""
    text = re.sub(r"(?i)^P(?=[0-9T])|(?<=[PDW])T(?=[0-9])|\?$", "", narrow(text[:80]).strip())
    found = [(digits, _unit(word)) for digits, word in _AMOUNT.findall(text)]
    return found if all(unit for _, unit in found) and not _AMOUNT.sub("", text).strip(" ,") else []


def _unit(word: str) -> str:
    """MS Project writes an e before elapsed time."""
    units, word = meanings("units"), bare(word)
    unit = units.get(word) or (word[:1] == "e" and word[1:] in units and f"elapsed {units[word[1:]]}")
    return unit if unit and not unit.endswith("unknown") else ""


def hours_in(cell: Cell, unit: Cell, hours_a_day: float) -> tuple[float | None, tuple[str, ...]]:
    """And what is doubtful in that. The unit is that of a plain number."""
    if cell is None:
        return None, ()
    if not (amounts := amounts_in(cell) if type(cell) is str else []):
        is_plain = isinstance(cell, int | float) or (type(cell) is str and bool(readings(cell)))
        if not (is_plain and bare(as_text(unit))):
            return HOURS.read(cell), ()
        if not _unit(as_text(unit)) and HOURS.read(cell):
            raise CellError("has a unit that is not known")
        amounts = [(as_text(cell), _unit(as_text(unit)) or "hours")]
    factors = {"hours": 1, "minutes": 1 / 60, "seconds": 1 / 3600, "days": hours_a_day, "weeks": 5 * hours_a_day}
    numbers = [(HOURS.read(cell if isinstance(cell, float) else digits), own) for digits, own in amounts]
    units = " ".join(own for number, own in numbers if number)
    doubts = {IN_DAYS: "days" in units or "weeks" in units, ELAPSED: "elapsed" in units}
    hours = sum(number * factors[own.removeprefix("elapsed ")] for number, own in numbers)
    return hours, tuple(doubt for doubt, holds in doubts.items() if holds)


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
            hours = hours_in(duration, units[0] or unit, hours_a_day)[0]
            labour = hours_in(work, units[1] or unit, hours_a_day)[0]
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
    is_actual_labour: bool = True,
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
            found.append(hours_in(cell, unit, hours_a_day))
        except CellError:
            if not found or not found[0][0]:  # bad work does no harm beside a good duration
                is_own = isinstance(cell, FaultyCell) or not as_text(unit) or _unit(as_text(unit))
                unread = cell if is_own else f"{as_text(cell)} {as_text(unit)}"
                return Effort(unread, people, doubts=(BAD_PEOPLE,) if is_vague else ())
            found.append((None, ()))
    (hours, of_duration), (labour, of_work) = found
    if not isinstance(people, int):
        return Effort(hours or labour or 0, people)
    if hours and labour and not has_number:
        people = max(1, round(labour / hours))
    doubts = {
        **dict.fromkeys(of_duration if hours else of_work, True),
        NO_HOURS: hours is None and labour is None,
        DISAGREE: hours and labour and not _agree(hours, labour, people),
        NO_UNIT: lacks_unit,
        BAD_PEOPLE: is_vague,
    }
    hours = round(hours or (labour or 0) / people, 6)
    usual_unit, shared_by = (work_unit, people) if is_actual_labour else (duration_unit, 1)
    try:
        done = (hours_in(actual, actual_unit or usual_unit, hours_a_day)[0] or 0) / shared_by
    except CellError:
        done, doubts[BAD_ACTUAL] = 0, True
    held = tuple(doubt for doubt, holds in doubts.items() if holds)
    return Effort(hours, people, hours_left(hours, done), round(done, 6) or None, held)
