"""Calendars for MS Project, in which each task's duration fills exactly the time from its start to its finish.

An operation here works only while enough of all that it needs is on duty. MS Project cannot work that out, so each
such working time becomes a calendar of its own.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from wrenchplan.files.projects.importing.names import UniqueNames
from wrenchplan.files.projects.project import Calendar, Hours, SpecialDays
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.clock import DAY, WEEK
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import ROUND_THE_CLOCK, Shift
from wrenchplan.model.timeline import Timeline, last_dated_minute
from wrenchplan.model.working_time import WorkingTime

MOST_TIMES_A_DAY, LONGEST_NAME = 5, 45  # MS Project's limits, the second with room for a number


class Calendars:
    def __init__(self, plan: Plan) -> None:
        self.rows: list[Calendar] = []
        shifts = grouped_by(plan.calendars, lambda shift: shift.calendar)
        shifts[ROUND_THE_CLOCK] = [Shift(ROUND_THE_CLOCK, tuple(range(7)), time(), time())]
        self.default = plan.settings.calendar if plan.settings.calendar in shifts else ROUND_THE_CLOCK
        self._uids = {name: self.add(_of_shifts(name, shifts[name])) for name in dict.fromkeys([self.default, *shifts])}
        self._names = UniqueNames(None, taken=shifts)
        # Whole days, ending in a week on which nothing is dated
        settings = replace(plan.settings, start=datetime.combine(plan.settings.start, time()), calendar=self.default)
        backlog = Backlog(replace(plan, settings=settings))
        self._first, self._tasks = settings.start.date(), backlog.tasks
        self.timeline = Timeline(backlog, (last_dated_minute(backlog) // DAY + 2) * DAY + WEEK)
        # Availability is written as such, and must not also thin out a resource's own calendar.
        self.rosters = Timeline(Backlog(replace(plan, settings=settings, availability=())), self.timeline.length)
        self._known = {self.timeline.calendar(name).stretches(): uid for name, uid in reversed(self._uids.items())}
        self._of_time: dict[WorkingTime, str] = {}

    def add(self, calendar: Calendar) -> str:
        self.rows.append(replace(calendar, uid=str(len(self.rows) + 1)))
        return self.rows[-1].uid

    @property
    def default_uid(self) -> str:
        return self._uids[self.default]

    def of_task(self, task: Task) -> str:
        operation, own = task.operation, self._uids.get(task.operation.calendar, "")
        if not operation.needs or not task.minutes:
            return own
        name = " + ".join(f"{need.amount} {need.resource}" for need in operation.needs)
        return self._of(self.timeline.of(self._tasks[task.key]), operation.calendar, name) or own

    def of_resource(self, name: str, calendar: str) -> str:
        """As in MS Project, each resource has a calendar of its own, which rests on a base calendar."""
        base = self._of(self.rosters.with_at_least(name, 1), calendar, f"{name} on duty")
        return self.add(Calendar("", name, base or self._uids.get(calendar, self.default_uid)))

    def _of(self, works: WorkingTime, usual: str, name: str) -> str:
        usual = usual or self.default
        if not works.total:
            return ""  # MS Project refuses a calendar that never works
        if usual in self._uids and works.stretches() == self.timeline.calendar(usual).stretches():
            return self._uids[usual]
        if works not in self._of_time:
            if works.stretches() not in self._known:
                name = self._names.claim(f"Hours of {name}"[:LONGEST_NAME])
                self._known[works.stretches()] = self.add(self._of_working_time(name, works))
            self._of_time[works] = self._known[works.stretches()]
        return self._of_time[works]

    def _of_working_time(self, name: str, works: WorkingTime) -> Calendar:
        days = {self._first + timedelta(days=n): _day(works, n * DAY) for n in range(self.timeline.length // DAY)}
        week = {day.weekday(): hours for day, hours in days.items()}  # the last week wins
        if not any(week.values()):  # the work can be done on some dates only
            counts = Counter(hours for hours in days.values() if hours)
            week = dict.fromkeys(range(7), counts.most_common(1)[0][0]) if counts else week
        changed = {day: hours for day, hours in days.items() if hours != week[day.weekday()]}
        return Calendar("", name, week=week, special_days=_runs(changed))


def _of_shifts(name: str, shifts: list[Shift]) -> Calendar:
    """A night shift is cut at midnight, and its morning belongs to the next day."""
    on_day: dict[date | int, list[tuple[int, int]]] = defaultdict(list)
    for shift in shifts:
        start, end = (one.hour * 60 + one.minute if one else 0 for one in (shift.start, shift.end))
        for day in shift.days if isinstance(shift.days, tuple) else [shift.days]:
            on_day[day] += [(start, end + DAY if end <= start else end)] if shift.start and shift.end else []

    def hours(today: date | int, yesterday: date | int) -> Hours:
        own, before = (
            on_day.get(d, on_day.get(d if isinstance(d, int) else d.weekday(), [])) for d in (today, yesterday)
        )
        return _day(WorkingTime([*own, *((start - DAY, end - DAY) for start, end in before)]), 0)

    week, one_day = {day: hours(day, (day - 1) % 7) for day in range(7)}, timedelta(days=1)
    dated = {day: hours(day, day - one_day) for day in on_day if isinstance(day, date)}
    mornings = {day + one_day: hours(day + one_day, day) for day in dated}
    dated |= {day: times for day, times in mornings.items() if times != week[day.weekday()]}
    return Calendar("", name, week=week, special_days=_runs(dated))


def _day(works: WorkingTime, midnight: int) -> Hours:
    give_way()
    times = [(start - midnight, end - midnight) for start, end in works.within(midnight, midnight + DAY)]
    while len(times) > MOST_TIMES_A_DAY:
        n = min(range(1, len(times)), key=lambda n: times[n][0] - times[n - 1][1])
        times[n - 1 : n + 1] = [(times[n - 1][0], times[n][1])]
    return tuple(times)


def _runs(days: dict[date, Hours]) -> list[SpecialDays]:
    runs: list[SpecialDays] = []
    for day, hours in sorted(days.items()):
        if runs and runs[-1].hours == hours and (day - runs[-1].last).days == 1:
            runs[-1] = runs[-1]._replace(last=day)
        else:
            runs.append(SpecialDays(day, day, hours))
    return runs
