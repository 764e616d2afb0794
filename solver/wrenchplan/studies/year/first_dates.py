"""Earlier first dates that flatten the programme for good, even with every call on its due date."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from wrenchplan.analysis.year import WEEKS, Year
from wrenchplan.model.calls import midnight
from wrenchplan.model.graph import components
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.routines import due_dates, first_due
from wrenchplan.model.timeline import Numbers
from wrenchplan.studies.effort import Effort

SEEN = 2 * WEEKS  # the second year shows the programme as it stays
MOST_PASSES = 6
LEAST_GAIN = 0.5  # of the squares of its own hours; to move for less would waste part of an interval for nothing


def with_earlier_first_dates(year: Year, effort: Effort) -> Plan:
    """By whole weeks and never into the past. Routines that replace one another move together."""
    plan, monday, opens = (
        year.plan,
        year.mondays[0],
        (year.plan.settings.status_date or year.plan.settings.start).date(),
    )
    last = monday + timedelta(weeks=SEEN + WEEKS, days=-1)
    held = set(year.routine[year.is_pinned | year.is_order].tolist())
    load, families = np.zeros((len(year.trades), SEEN)), []
    for members in _families(year):
        own, most = np.zeros((len(year.trades), SEEN + WEEKS)), 0 if held.intersection(members) else WEEKS
        for routine, minutes in ((year.routines[n], year.minutes[n]) for n in members):
            weeks = [(call.due - monday).days // 7 for call in year.programme.calls_of(routine, monday, last)]
            own += minutes[:, None] * np.bincount(np.array(weeks, np.int64), minlength=SEEN + WEEKS)
            is_overdue = (first_due(routine) or opens) < opens
            if routine.every and (dates := due_dates(routine, opens, last)):
                most = min(most, 0 if is_overdue or routine.on_days else (dates[0] - opens).days // 7)
            elif is_overdue or due_dates(routine, last, last + timedelta(weeks=WEEKS)):
                most = 0
        load += own[:, :SEEN]
        if most and own.any():
            trades = np.flatnonzero(own.any(axis=1))
            longest = max(routine.every.days for routine in map(year.routines.__getitem__, members) if routine.every)
            families.append((members, trades, own[trades], min(most, max(0, longest // 7 - 1))))
        if effort.is_cancelled():
            return plan
    shifts = _best_shifts(load, [family[1:] for family in families], effort)
    weeks_of = {
        year.routines[n].id: int(shift)
        for family, shift in zip(families, shifts, strict=True)
        for n in family[0]
        if shift
    }
    routines = list(plan.routines)
    for n, routine in enumerate(routines):
        if routine.id in weeks_of and (dates := due_dates(routine, opens, last)):
            routines[n] = replace(
                routine, next_due=midnight(dates[0] - timedelta(weeks=weeks_of[routine.id])), day_of_month=None
            )
    kept = tuple(row for row in plan.call_weeks if row.routine not in weeks_of)
    return replace(plan, routines=tuple(routines), call_weeks=kept, origins=plan.origins_without("Call weeks"))


def _families(year: Year) -> list[list[int]]:
    number = {routine.id: n for n, routine in enumerate(year.routines)}
    ties = [(n, number[name]) for n, routine in enumerate(year.routines) for name in routine.replaces if name in number]
    return list(grouped_by(range(len(number)), components(len(number), ties).__getitem__).values())


def _best_shifts(load: np.ndarray, families: list[tuple[Numbers, np.ndarray, int]], effort: Effort) -> Numbers:
    """Coordinate descent on each trade's variance, with the largest families first."""
    shifts = np.zeros(len(families), np.int64)
    in_turn = sorted(range(len(families)), key=lambda n: -families[n][1].max())
    for _ in range(MOST_PASSES):
        before = shifts.copy()
        for n in in_turn:
            if effort.is_over():
                return shifts
            trades, own, most = families[n]
            choices = np.lib.stride_tricks.sliding_window_view(own, SEEN, axis=1)[:, : most + 1]  # [trade, shift, week]
            others = load[trades] - choices[:, shifts[n]]
            costs = (others[:, None] + choices).var(axis=2).sum(axis=0) * SEEN
            costs[1:] += LEAST_GAIN * (choices[:, 0] ** 2).sum() * (1 + np.arange(most) / WEEKS)
            shifts[n] = costs.argmin()
            load[trades] = others + choices[:, shifts[n]]
        if (shifts == before).all():
            break
    return shifts
