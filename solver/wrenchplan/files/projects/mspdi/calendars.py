"""Reads the calendars of MS Project XML."""

from datetime import date

from wrenchplan.files.projects.entry import Entry, by_uid
from wrenchplan.files.projects.mspdi.codes import WEEKDAYS
from wrenchplan.files.projects.project import (
    OFFICE_HOURS,
    Calendar,
    Hours,
    Recurrence,
    SpecialDays,
    Unit,
    Week,
    WorkWeek,
)

EVERY_DAY, WORKDAYS, WEEKEND = frozenset(range(7)), frozenset(range(5)), frozenset((5, 6))
MONTH_ITEMS = {"0": EVERY_DAY, "1": WORKDAYS, "2": WEEKEND} | {str(n): frozenset([(n - 4) % 7]) for n in range(3, 10)}
POSITIONS = {"0": 0, "1": 1, "2": 2, "3": 3, "4": -1}
UNITS = {"1": Unit.DAY, "2": Unit.YEAR, "3": Unit.YEAR, "4": Unit.MONTH, "5": Unit.MONTH, "6": Unit.WEEK}
UNITS |= dict.fromkeys("789", Unit.DAY)
BY_POSITION, ON_WORKDAYS, EVERY_FEW_DAYS = ("3", "5"), "8", "7"


def calendars_of(root: Entry) -> list[Calendar]:
    week_start = (int(root.number("WeekStartDay", most=6)) - 1) % 7
    return [_calendar(uid, one, week_start) for uid, one in by_uid(root.below("Calendars", "Calendar"), "UID").items()]


def calendar_uid(entry: Entry) -> str:
    return "" if entry.text("CalendarUID") == "-1" else entry.text("CalendarUID")


def _calendar(uid: str, entry: Entry, week_start: int) -> Calendar:
    base = entry.text("BaseCalendarUID")
    has_base = base != "-1" and not entry.flag("IsBaseCalendar", base == "0")
    # Before 2007 an exception was a weekday of type 0. Later versions write both forms.
    old_form = [day for day in entry.below("WeekDays", "WeekDay") if day.text("DayType") == "0"]
    exceptions = entry.below("Exceptions", "Exception") or old_form
    week, special_days = _week(entry), [_special_days(one, week_start) for one in exceptions]
    work_weeks = [WorkWeek(*_range(one), _week(one)) for one in entry.below("WorkWeeks", "WorkWeek")]
    return Calendar(uid, entry.text("Name"), base if has_base else "", week, special_days, work_weeks)


def _week(entry: Entry) -> Week:
    days = (day for day in entry.below("WeekDays", "WeekDay") + entry.below("WeekDay") if day.needed("DayType") != "0")
    return {day.choice("DayType", WEEKDAYS, 0): _hours(day) for day in days}


def _hours(day: Entry) -> Hours:
    times = [one for one in day.below("WorkingTimes", "WorkingTime") if one.text("FromTime") or one.text("ToTime")]
    if not day.flag("DayWorking", bool(times)):
        return ()
    return tuple(sorted({one.working_time("FromTime", "ToTime") for one in times})) or OFFICE_HOURS


def _range(entry: Entry) -> tuple[date, date]:
    period = next(iter(entry.below("TimePeriod")), entry)
    period.needed("FromDate")
    first, last = period.bound("FromDate"), period.bound("ToDate")
    if not period.text("ToDate") and not entry.flag("EnteredByOccurrences"):
        last = first
    if first and last and last.date() < first.date():
        raise period.refusal("ToDate", "is before FromDate")
    return first.date() if first else date.min, last.date() if last else date.max


def _special_days(entry: Entry, week_start: int) -> SpecialDays:
    first, last = _range(entry)
    kind, unit = entry.text("Type"), entry.choice("Type", UNITS, Unit.DAY)
    times = int(entry.number("Occurrences")) if entry.flag("EnteredByOccurrences") and last == date.max else None
    every = max(1, int(entry.number("Period"))) if unit in (Unit.WEEK, Unit.MONTH) or kind == EVERY_FEW_DAYS else 1
    weekdays, position = WORKDAYS if kind == ON_WORKDAYS else EVERY_DAY, 0
    if unit is Unit.WEEK:
        bits = int(entry.number("DaysOfWeek", most=127))
        weekdays = frozenset((bit - 1) % 7 for bit in range(7) if bits >> bit & 1) or frozenset([first.weekday()])
    elif kind in BY_POSITION:
        weekdays = entry.choice("MonthItem", MONTH_ITEMS, EVERY_DAY)
        position = entry.choice("MonthPosition", POSITIONS, 0)
    elif unit is not Unit.DAY:
        position = int(entry.number("MonthDay", first.day, 1, 31)) - 1
    month = int(entry.number("Month", first.month - 1, most=11)) + 1 if unit is Unit.YEAR else 1
    is_range = (unit, every, weekdays, times) == (Unit.DAY, 1, EVERY_DAY, None)
    recurrence = None if is_range else Recurrence(unit, every, weekdays, position, month, times, week_start)
    return SpecialDays(first, last, _hours(entry), recurrence)
