"""The intervals that give exactly a list's dates, or exactly the weeks that a chart has marked."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from wrenchplan.model.calls import midnight
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Interval, Routine, Status, TimeUnit
from wrenchplan.model.routines import MOST_DEFAULT_TOLERANCE, Programme, due_dates, later, monday_of
from wrenchplan.schema.spelling.intervals import written_interval

YEARLY, DAYS_A_MONTH, REST_OF_WEEK = Interval(1, TimeUnit.YEAR), 30.44, timedelta(days=6)


def in_days(days: int) -> Interval:
    return Interval(days, TimeUnit.DAY) if days % 7 else Interval(days // 7, TimeUnit.WEEK)


def _in_months(days: int) -> Interval:
    months = max(1, round(days / DAYS_A_MONTH))
    return Interval(months, TimeUnit.MONTH) if months % 12 else Interval(months // 12, TimeUnit.YEAR)


def interval_between(days: Sequence[date]) -> Interval | None:
    """They are in order, and all different."""
    if len(gaps := {(b - a).days for a, b in pairwise(days)}) == 0:
        return None
    months, usual_day = _in_months(min(gaps)), max(day.day for day in days)
    if all(day == later(days[0], months, n, usual_day) for n, day in enumerate(days)):
        return months
    return in_days(min(gaps)) if len(gaps) == 1 else None


def moved_on(routine: Routine, day: date) -> Routine:
    """To its first call from this day on. With none left, it is Done."""
    if not (routine.every and routine.next_due and routine.next_due.date() < day):
        return routine
    last = later(day, routine.every, 8 if routine.on_days else 2)
    if not (coming := due_dates(replace(routine, status=Status.OPEN), day, last)):
        return replace(routine, status=Status.DONE)
    return with_usual_day(replace(routine, next_due=midnight(coming[0])), routine.next_due.day)


def with_usual_day(routine: Routine, day: int) -> Routine:
    if not (routine.every and routine.next_due and routine.every.unit in (TimeUnit.MONTH, TimeUnit.YEAR)):
        return routine
    due = routine.next_due.date()
    return replace(routine, day_of_month=day) if day > due.day and later(due, routine.every, 0, day) == due else routine


@lru_cache(maxsize=4096)
def patterns(
    marks: tuple[tuple[str, tuple[date, ...]], ...], stated: Interval | None, last_week: date
) -> tuple[Routine, ...]:
    """Routines that fall due in exactly the marked weeks. Each has its mark as its description."""
    found, taken, end = list[Routine](), set[date](), last_week + REST_OF_WEEK
    # The rarest first, since a yearly service takes the place of that week's monthly one.
    for mark, weeks in sorted(marks, key=lambda one: (len(one[1]), -(written_interval(one[0]) or YEARLY).days)):
        meant = [one for one in (written_interval(mark), stated) if one]
        fitting = (one for one in _candidates(weeks, taken, meant, end) if _gives(one, weeks, found, end))
        if one := next(fitting, None):
            one = replace(one, id=str(len(found)), description=mark)
            if len(_weeks_of(due_dates(one, weeks[0], end))) > len(weeks):
                found = [replace(other, replaces=(*other.replaces, one.id)) for other in found]
            found.append(one)
        else:
            found += [replace(one, id=str(n), description=mark) for n, one in enumerate(_runs(weeks), len(found))]
        taken.update(weeks)
    return tuple(found)


def _weeks_of(days: Collection[date]) -> set[date]:
    return set(map(monday_of, days))


def _candidates(weeks: Sequence[date], taken: set[date], meant: Sequence[Interval], end: date) -> Iterator[Routine]:
    gaps = [min((b - a).days for a, b in pairwise(sorted(own))) for own in (weeks, {*weeks, *taken}) if len(own) > 1]
    intervals = [*meant, *(way(gap) for gap in gaps for way in (in_days, _in_months))]
    intervals[len(meant) : len(meant)] = [YEARLY] if len(weeks) == 1 else []
    for until in (None, midnight(min(end, weeks[-1] + REST_OF_WEEK))):
        for every in dict.fromkeys(intervals):
            for days in range(1 if every.unit is TimeUnit.WEEK else 7):
                yield Routine("new", every=every, next_due=midnight(weeks[0] + timedelta(days=days)), until=until)


def _gives(routine: Routine, weeks: Sequence[date], longer: Sequence[Routine], end: date) -> bool:
    if (own := _weeks_of(due_dates(routine, weeks[0], end))) == set(weeks):
        return True
    if not (longer and own > set(weeks)):
        return False
    programme = Programme(Plan(routines=(routine, *(replace(one, replaces=(routine.id,)) for one in longer))))
    return _weeks_of([call.due for call in programme.calls_of(routine, weeks[0], end)]) == set(weeks)


def _runs(weeks: Sequence[date]) -> Iterator[Routine]:
    """Evenly spaced weeks, each run ending at its last. They share one tolerance, so that no two calls meet."""
    gaps = [(b - a).days for a, b in pairwise(weeks)]
    days, first = min(min(gaps, default=YEARLY.days) // 5, MOST_DEFAULT_TOLERANCE), 0
    while first < len(weeks):
        last = first
        while last < len(gaps) and gaps[last] == gaps[first]:
            last += 1
        every, until = in_days(gaps[first]) if last > first else YEARLY, midnight(weeks[last] + REST_OF_WEEK)
        yield Routine(every=every, next_due=midnight(weeks[first]), early_days=days, late_days=days, until=until)
        first = last + 1
