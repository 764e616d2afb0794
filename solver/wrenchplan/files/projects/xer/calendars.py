"""Reads Primavera's calendars, whose hours are nested in one field as (0||name(key|value|...)(children))."""

import re
from datetime import date, timedelta

from wrenchplan.files.projects.entry import Entry
from wrenchplan.files.projects.notes import Note
from wrenchplan.files.projects.project import Calendar, Hours, SpecialDays
from wrenchplan.schema.cells import EXCEL_DAY_ZERO

NO_HOURS = Note("no-hours", "calendar", "a calendar that states no week works Mon-Fri, 08:00-12:00 and 13:00-17:00")
DEEPEST = 10
_TOKEN = re.compile(r"\s*(?:\(\s*[0-9]+\|\|([^()]*)\(([^()]*)\)\s*\(|\)\s*\))")


def calendar_of(uid: str, row: Entry) -> Calendar:
    calendar = Calendar(uid, row.text("clndr_name"), row.text("base_clndr_id"))
    data = _nested(row)
    if days := data.below("CalendarData", "DaysOfWeek"):
        stated = {day.kind: _hours(day) for day in days[0].children}
        if any(stated.values()) or not calendar.base:
            calendar.week = {(code - 2) % 7: stated.get(str(code), ()) for code in range(1, 8)}  # 1 is Sunday
    elif not calendar.base:
        row.notes.add(NO_HOURS, calendar.name)
    for exceptions in data.below("CalendarData", "Exceptions"):
        calendar.special_days += [SpecialDays(_day(one), _day(one), _hours(one)) for one in exceptions.children]
    return calendar


def _nested(row: Entry) -> Entry:
    text, at = row.text("clndr_data").replace("\x7f", "").strip(), 0
    opened = [Entry(row.kind, row.line, {}, row.notes)]
    while token := _TOKEN.match(text, at):
        if token[1] is not None and len(opened) < DEEPEST:
            pairs = token[2].split("|")
            entry = Entry(token[1].strip(), row.line, dict(zip(pairs[::2], pairs[1::2], strict=False)), row.notes)
            opened[-1].children.append(entry)
            opened.append(entry)
        elif token[1] is None and len(opened) > 1:
            opened.pop()
        else:
            break
        at = token.end()
    if at < len(text) or len(opened) > 1:
        raise row.refusal("clndr_data", f"is damaged at character {at + 1}")
    return opened[0]


def _as_field(part: Entry) -> Entry:
    """So that a bad value is told by its table, and not by its number in the nest."""
    return Entry("CALENDAR clndr_data", part.line, part.values, part.notes)


def _hours(day: Entry) -> Hours:
    return tuple(sorted({_as_field(one).working_time("s", "f") for one in day.children if one.values}))


def _day(exception: Entry) -> date:
    field = _as_field(exception)
    field.needed("d")
    return (EXCEL_DAY_ZERO + timedelta(days=field.number("d"))).date()
