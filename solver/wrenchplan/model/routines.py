"""When routines fall due, and what their calls are."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import TO_DO, Interval, JobStep, Routine, TimeUnit

MOST_DEFAULT_TOLERANCE = 28  # days
ONLY_STEP = "10"


class Call(NamedTuple):
    routine: Routine
    due: date
    earliest: date
    latest: date


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def later(day: date, every: Interval, times: int = 1, day_of_month: int | None = None) -> date:
    """Months keep the day of the month, or take a shorter month's last. Beyond the calendar, it is its last day."""
    try:
        if every.unit in (TimeUnit.DAY, TimeUnit.WEEK):
            return day + timedelta(days=every.days * times)
        months = every.number * times * (12 if every.unit is TimeUnit.YEAR else 1)
        return day + relativedelta(months=months, day=day_of_month)
    except (OverflowError, ValueError):
        return date.max


def tolerance(routine: Routine) -> tuple[int, int]:
    """Days early and late."""
    usual = min(routine.every.days // 5, MOST_DEFAULT_TOLERANCE) if routine.every else 0
    early, late = (usual if days is None else days for days in (routine.early_days, routine.late_days))
    return early, late


def call_of(routine: Routine, due: date) -> Call:
    early, late = tolerance(routine)
    day = due.toordinal()
    return Call(
        routine, due, date.fromordinal(max(1, day - early)), date.fromordinal(min(day + late, date.max.toordinal()))
    )


def first_due(routine: Routine) -> date | None:
    """A routine that is not Open or Started, or that lacks its dates, never falls due."""
    if not routine.every or routine.status not in TO_DO:
        return None
    if routine.next_due or not routine.last_done:
        return routine.next_due and routine.next_due.date()
    return later(routine.last_done.date(), routine.every)


def due_dates(routine: Routine, first: date, last: date) -> tuple[date, ...]:
    """From the first day to the last."""
    if not ((anchor := first_due(routine)) and routine.every):
        return ()
    last = min(last, routine.until.date()) if routine.until else last
    return _due_dates(anchor, routine.every, routine.on_days, routine.day_of_month, first, last)


@lru_cache(maxsize=4096)
def _due_dates(
    anchor: date, every: Interval, on_days: tuple[int, ...], day_of_month: int | None, first: date, last: date
) -> tuple[date, ...]:
    # A Next due that has been typed since counts for more than the remembered day.
    day_of_month = day_of_month if later(anchor, every, 0, day_of_month) == anchor else None
    longest = every.days if every.unit in (TimeUnit.DAY, TimeUnit.WEEK) else every.days * 31 // 30
    times, found = max(0, ((first - anchor).days - 7) // longest), list[date]()
    while (day := later(anchor, every, times, day_of_month)) < date.max and (day - last).days < 7:
        if on_days and every.unit is TimeUnit.WEEK:
            found += (monday_of(day) + timedelta(days=weekday) for weekday in on_days)
        elif not on_days or every.unit is not TimeUnit.DAY or day.weekday() in on_days:
            found.append(day)
        times += 1
    return tuple(day for day in found if max(first, anchor) <= day <= last)


class Programme:
    """A plan's routines. References that lead nowhere are passed over here, and reported by the checks."""

    def __init__(self, plan: Plan) -> None:
        self.routines = {name: own[0] for name, own in grouped_by(plan.routines, lambda one: one.id).items() if name}
        self._steps = grouped_by(plan.job_steps, lambda step: step.job_plan)
        self.replaced_by: dict[str, list[Routine]] = defaultdict(list)
        for routine in self.routines.values():
            for name in routine.replaces:
                self.replaced_by[name].append(routine)
        # The order that each call has become, by routine and due date
        self.orders = {(one.routine, one.call_due.date()): one.order for one in plan.archive if one.call_due}
        self.orders |= {(one.routine, one.call_due.date()): one.id for one in plan.orders if one.call_due}
        self.ordered = grouped_by(sorted(self.orders), lambda call: call[0])

    def steps(self, routine: Routine) -> list[JobStep]:
        if routine.job_plan:
            return self._steps.get(routine.job_plan, [])
        return [JobStep("", ONLY_STEP, routine.description, routine.duration_hours or 0.0, routine.needs)]

    def calls(self, first: date, last: date) -> Iterator[Call]:
        """Those due from the first day to the last, routine by routine."""
        for routine in self.routines.values():
            give_way()
            yield from self.calls_of(routine, first, last)

    def calls_of(self, routine: Routine, first: date, last: date) -> list[Call]:
        """Without those that another routine replaces, even if its own call is dropped in turn, or already done."""
        calls = [call_of(routine, due) for due in due_dates(routine, first, last)]
        for other in self.replaced_by.get(routine.id, ()) if calls else ():
            ordered = (due for _, due in self.ordered.get(other.id, ()))
            days = sorted([*due_dates(other, calls[0].earliest, calls[-1].latest), *ordered, date.max])
            if not (calls := [call for call in calls if days[bisect_left(days, call.earliest)] > call.latest]):
                break
        return calls
