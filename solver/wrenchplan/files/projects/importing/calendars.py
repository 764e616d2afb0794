"""Calendars, with all that they take from their base calendars, as rows of shifts."""

from calendar import monthrange
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import islice
from typing import NamedTuple

from wrenchplan.files.projects.importing.moments import within_years
from wrenchplan.files.projects.importing.names import UniqueNames
from wrenchplan.files.projects.notes import Note, Notes
from wrenchplan.files.projects.project import (
    ALL_DAY,
    OFFICE_WEEK,
    Calendar,
    Hours,
    Project,
    Recurrence,
    SpecialDays,
    Unit,
    Week,
    time_of_day,
)
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import DAY, LONGEST_PERIOD, WEEK, Clock
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import ROUND_THE_CLOCK, Settings, Shift
from wrenchplan.model.schedule import Span
from wrenchplan.model.size_limits import MOST_EXCEPTION_DAYS, YEARS
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.working_time import WorkingTime

DEEPEST_BASE = 20
UNKNOWN = Note("unknown-calendar", "use", "a calendar that is not in the file is replaced by the plan's")
NO_BASE = Note("unknown-base", "calendar", "a base calendar is missing, so its days are Mon-Fri, 08:00-17:00")
NO_DEFAULT = Note("no-calendar", "", "the file does not hold the project's calendar, so another is the plan's")
FAR_DAYS = Note(
    "far-days", "calendar", "special days over a year before the plan's Start, or five years after it, are left out"
)
STAND_IN = " "  # no uid of a file is blank


class Days(NamedTuple):
    week: Week
    changed: dict[date, Hours]  # by a work week
    special: dict[date, Hours]


ALWAYS = Days(dict.fromkeys(range(7), ALL_DAY), {}, {})


class Calendars:
    def __init__(self, project: Project, start: datetime, notes: Notes) -> None:
        self._notes, self._given = notes, {calendar.uid: calendar for calendar in project.calendars}
        self._first = max(start.date() - timedelta(days=366), date(YEARS[0], 1, 1))
        self._last = min(start.date() + timedelta(minutes=LONGEST_PERIOD), date(YEARS[-1], 12, 31))
        self._days: dict[str, Days] = {}
        self._names: dict[str, str] = {}
        self._unique, self._days_seen = UniqueNames(notes, "", [ROUND_THE_CLOCK]), 0
        self._start, self._with_same_days = start, {ROUND_THE_CLOCK: ROUND_THE_CLOCK}
        self._named_days = {ROUND_THE_CLOCK: ALWAYS}
        self._working_times: dict[tuple[str, str], WorkingTime] = {}
        self.shifts: list[Shift] = []
        bases = [calendar.uid for calendar in project.calendars if not calendar.base]
        uid = project.calendar if project.calendar in self._given else next(iter(bases), STAND_IN)
        self._given.setdefault(uid, Calendar(uid, "Standard"))
        self.default_uid, self.default = uid, self._name(uid)
        if uid != project.calendar:
            notes.add(NO_DEFAULT, self.default if bases else "Mon-Fri, 08:00-12:00 and 13:00-17:00")
        for base in bases:
            self._name(base)

    def name_of(self, uid: str, user: str) -> str:
        """A calendar that rests on another has rows only once it is asked for, and only if it differs."""
        if uid and uid not in self._given:
            self._notes.add(UNKNOWN, user)
        return self.known_name(uid)

    def known_name(self, uid: str) -> str:
        return self._name(uid) if uid in self._given else self.default

    def first_like(self, name: str) -> str:
        """One name for all calendars that have the same hours. P6 copies calendars into each project."""
        if name not in self._with_same_days:
            days = self._named_days[name]
            self._with_same_days[name] = next(one for one, other in self._named_days.items() if other == days)
        return self._with_same_days[name]

    def week(self, of_resource: str, of_task: str) -> WorkingTime:
        """The usual week in which a resource can work on a task, by the uids of their calendars."""
        weeks = (self._named_days[name].week for name in self._both(of_resource, of_task))
        own, other = (
            WorkingTime((n * DAY + start, n * DAY + end) for n in range(-1, 7) for start, end in week[n % 7])
            for week in weeks
        )
        return WorkingTime(own.shared_with(other).within(0, WEEK))

    def span(self, begin: datetime | None, minutes: int, of_resource: str, of_task: str) -> Span | None:
        """When a resource does so many minutes on a task. None where that is outside the plan's time."""
        names, settings = self._both(of_resource, of_task), Settings(start=self._start)
        if names not in self._working_times:
            shifts = tuple(shift for name in set(names) for shift in _shifts(name, self._named_days[name]))
            timeline = Timeline(Backlog(Plan(settings, calendars=shifts)), LONGEST_PERIOD)
            self._working_times[names] = timeline.calendar(names[0]).shared_with(timeline.calendar(names[1]))
        works, clock = self._working_times[names], Clock(settings)
        start = works.next_start(clock.minute(begin or self._start))
        if start is None or (finish := works.finish(start, minutes)) is None:
            return None
        return Span(within_years(clock.moment(start)), within_years(clock.moment(finish)))

    def _both(self, of_resource: str, of_task: str) -> tuple[str, str]:
        return self.known_name(of_resource), self.known_name(of_task) if of_task else ROUND_THE_CLOCK

    def _name(self, uid: str) -> str:
        if uid not in self._names:
            calendar, days = self._given[uid], self._resolved(uid)
            if calendar.base in self._given and days == self._resolved(calendar.base):
                self._names[uid] = self._name(calendar.base)
            elif calendar.name == ROUND_THE_CLOCK and days == ALWAYS:
                self._names[uid] = ROUND_THE_CLOCK
            else:
                self._names[uid] = self._unique.claim(calendar.name or f"Calendar {uid}")
                self._count(len(days.changed) + len(days.special), calendar)
                self.shifts += _shifts(self._names[uid], days)
                self._named_days[self._names[uid]] = days
        return self._names[uid]

    def _resolved(self, uid: str, depth: int = 0) -> Days:
        if uid not in self._days:
            calendar, base = self._given[uid], Days(OFFICE_WEEK, {}, {})
            if depth > DEEPEST_BASE:
                message = f'the base calendars of "{calendar.name}" rest on each other, or are over {DEEPEST_BASE} deep'
                raise self._notes.refusal("damaged", message)
            if calendar.base in self._given:
                base = self._resolved(calendar.base, depth + 1)
            elif calendar.base and len(calendar.week) < 7:
                self._notes.add(NO_BASE, calendar.name)
            is_plain = not (calendar.week or calendar.special_days or calendar.work_weeks)
            self._days[uid] = base if is_plain else self._laid_over(calendar, base)
        return self._days[uid]

    def _laid_over(self, calendar: Calendar, base: Days) -> Days:
        self._count(len(base.changed) + len(base.special), calendar)
        changed = {day: hours for day, hours in base.changed.items() if day.weekday() not in calendar.week}
        for first, last, week in calendar.work_weeks:
            days = list(_days_between(max(first, self._first), min(last, self._last)))
            self._count(len(days), calendar)
            changed |= {day: week[day.weekday()] for day in days if day.weekday() in week}
        special = dict(base.special)
        # A single exception wins over one that recurs.
        for one in sorted(calendar.special_days, key=lambda one: one.recurrence is None):
            since = one.first if one.recurrence and one.recurrence.times else max(one.first, self._first)
            self._count((min(one.last, self._last) - since).days + 1, calendar)
            special |= dict.fromkeys(_days_of(one, self._first, self._last), one.hours)
        ranges = [one[:2] for one in calendar.special_days] + [one[:2] for one in calendar.work_weeks]
        if any(first < self._first or last > self._last for first, last in ranges):
            self._notes.add(FAR_DAYS, calendar.name)
        return Days(base.week | calendar.week, changed, special)

    def _count(self, days: int, calendar: Calendar) -> None:
        give_way()
        self._days_seen += max(days, 0)
        if self._days_seen > MOST_EXCEPTION_DAYS:
            message = (
                f'with "{calendar.name}" the calendars\' exceptions span more than {MOST_EXCEPTION_DAYS:,} days in all'
            )
            raise self._notes.refusal("too-large", message)


def _shifts(name: str, days: Days) -> Iterator[Shift]:
    weekdays_of = defaultdict(list)
    for weekday in range(7):
        for stretch in days.week[weekday]:
            weekdays_of[stretch].append(weekday)
    for (start, end), weekdays in sorted(weekdays_of.items(), key=lambda item: (item[1], item[0])):
        yield Shift(name, tuple(weekdays), time_of_day(start), time_of_day(end))
    if not weekdays_of:
        yield Shift(name, tuple(range(7)))  # a calendar exists only through its rows
    dated = {day: hours for day, hours in days.changed.items() if hours != days.week[day.weekday()]} | days.special
    for day, hours in sorted(dated.items()):
        shifts = [Shift(name, day, time_of_day(start), time_of_day(end)) for start, end in hours]
        yield from shifts or [Shift(name, day)]


def _days_between(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def _days_of(special: SpecialDays, first: date, last: date) -> Iterator[date]:
    """Those from `first` to `last`."""
    rule, last = special.recurrence, min(last, special.last)
    if rule is None:
        return _days_between(max(first, special.first), last)
    if rule.times is None:
        return (day for day in _days_between(max(first, special.first), last) if _falls_on(rule, special.first, day))
    since = max(special.first, first - timedelta(days=50 * 366))
    falling = (day for day in _days_between(since, last) if _falls_on(rule, special.first, day))
    return (day for day in islice(falling, rule.times) if day >= first)


def _falls_on(rule: Recurrence, origin: date, day: date) -> bool:
    if day.weekday() not in rule.weekdays:
        return False
    if rule.unit is Unit.DAY:
        return (day - origin).days % rule.every == 0
    if rule.unit is Unit.WEEK:
        return ((day - origin).days + (origin.weekday() - rule.week_start) % 7) // 7 % rule.every == 0
    if rule.unit is Unit.YEAR and day.month != rule.month:
        return False
    if ((day.year - origin.year) * 12 + day.month - origin.month) % rule.every:
        return False
    weekday, length = monthrange(day.year, day.month)
    days = [n + 1 for n in range(length) if (weekday + n) % 7 in rule.weekdays]
    return day.day == days[min(rule.position, len(days) - 1)]  # the 31st of a short month is its last day
