"""The 52 weeks from the Monday of Start's week: the routines' calls, and each trade's hours against its capacity."""

from dataclasses import replace
from datetime import timedelta
from functools import cache

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.calls import midnight
from wrenchplan.model.clock import DAY, HOUR, WEEK
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.records import NO_TAG, OWN_TAG, CallWeek, Routine
from wrenchplan.model.routines import Programme, monday_of
from wrenchplan.model.timeline import Numbers, Timeline

WEEKS = 52
Hours = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Year:
    """Weeks are numbered from 0. The arrays by call are in the order of `calls`, which is routine by routine."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.programme = plan, Programme(plan)
        self.mondays = [monday_of(plan.settings.start.date()) + timedelta(weeks=n) for n in range(WEEKS)]
        self.routines = list(self.programme.routines.values())
        self.calls = list(self.programme.calls(self.mondays[0], self.mondays[-1] + timedelta(days=6)))
        settings = replace(plan.settings, start=midnight(self.mondays[0]), end=None, status_date=None)
        self._timeline = Timeline(Backlog(replace(plan, settings=settings, orders=(), operations=())), WEEKS * WEEK)
        self.trades, self.minutes = self._minutes()  # [routine, trade]: the labour of one call
        on_duty = [self._timeline.own_capacity(trade) for trade in self.trades]
        totals = [steps.totals(np.arange(WEEKS + 1) * WEEK) / HOUR for steps in on_duty]
        self.capacity: Hours = np.array(totals).reshape(-1, WEEKS)  # [trade, week]; infinite for a trade with no limit
        self.capacity[[steps.is_unlimited for steps in on_duty]] = np.inf
        number = {routine.id: n for n, routine in enumerate(self.routines)}
        self.routine: Numbers = np.array([number[call.routine.id] for call in self.calls], np.int64)
        days = np.array([[day.toordinal() for day in call[1:]] for call in self.calls], np.int64).reshape(-1, 3)
        self.due_day, earliest, latest = (days - self.mondays[0].toordinal()).clip(0, 7 * WEEKS - 1).T
        self.due_week, self.first_week, self.last_week = self.due_day // 7, earliest // 7, latest // 7
        by_day = np.array([steps.totals(np.arange(7 * WEEKS + 1) * DAY) for steps in on_duty]).reshape(-1, 7 * WEEKS)
        # A bit for each week that levelling may give it, and for those of them in which it has only days off
        self.allowed, self.days_off, self.lacks_window = self._allowed(earliest, latest, by_day.sum(axis=0) > 0)
        self.week, self.is_pinned = self._given_weeks()
        self.is_order = np.array(
            [(call.routine.id, call.due) in self.programme.orders for call in self.calls], np.bool_
        )

    def _minutes(self) -> tuple[list[str], Numbers]:
        trades, clock = {name: n for n, name in enumerate(trade_names(self.plan))}, self._timeline.backlog.clock
        minutes = np.zeros((len(self.routines), len(trades)), np.int64)
        for n, routine in enumerate(self.routines):
            give_way()
            for step in self.programme.steps(routine):
                for amount, name in step.needs:
                    if name in trades:
                        minutes[n, trades[name]] += amount * clock.round_up(step.duration_hours * HOUR)
        is_used = minutes.sum(axis=0) > 0
        return [name for name, n in trades.items() if is_used[n]], minutes[:, is_used]

    def stopped_tags(self, routine: Routine) -> set[str]:
        stops = {step.stops or routine.stops for step in self.programme.steps(routine)}
        return {routine.tag if tag == OWN_TAG else tag for tag in stops} - {"", NO_TAG}

    def _allowed(self, earliest: Numbers, latest: Numbers, is_worked: Flags) -> tuple[Numbers, Numbers, Flags]:
        """By call: the weeks with a day in its tolerance on which what it stops is released or, with none, any day.

        A weekly routine takes no week by a day off alone, as it would then be done twice in one and never in the next.
        """

        @cache
        def released_days(tag: str) -> Flags:
            released = self._timeline.released(tag)
            return np.array([released.between(day * DAY, (day + 1) * DAY) > 0 for day in range(7 * WEEKS)])

        @cache
        def weeks(tags: frozenset[str], first: int, last: int, is_weekly: bool) -> tuple[int, int, bool]:
            days = released = np.arange(first, last + 1)
            for tag in tags:
                released = released[released_days(tag)[released]]
            days = released if len(released) else days
            every, worked = (
                sum(1 << week for week in set((own // 7).tolist())) for own in (days, days[is_worked[days]])
            )
            allowed = worked if is_weekly and worked else every
            return allowed, allowed & ~worked if worked else 0, not len(released)

        stopped = (self.stopped_tags(routine) if self.plan.windows else () for routine in self.routines)
        governing = [frozenset(filter(None, map(self._timeline.governing_tag, tags))) for tags in stopped]
        weekly = [bool(routine.every and routine.every.days <= 7) for routine in self.routines]
        calls = zip(self.routine.tolist(), earliest.tolist(), latest.tolist(), strict=True)
        found = np.array([weeks(governing[n], first, last, weekly[n]) for n, first, last in calls], np.int64).reshape(
            -1, 3
        )
        return found[:, 0].copy(), found[:, 1].copy(), found[:, 2] > 0

    def _given_weeks(self) -> tuple[Numbers, Flags]:
        """A pin holds in any week of the year. A levelled week is forgotten once it is out of the call's tolerance."""
        week, is_pinned = self.due_week.copy(), np.zeros(len(self.calls), np.bool_)
        rows = {(row.routine, row.due.date()): row for row in self.plan.call_weeks if row.due}
        for n, call in enumerate(self.calls if rows else ()):
            if (row := rows.get((call.routine.id, call.due))) and row.week:
                given = (row.week.date() - self.mondays[0]).days // 7
                if 0 <= given < WEEKS if row.pinned else self.first_week[n] <= given <= self.last_week[n]:
                    week[n], is_pinned[n] = given, row.pinned
        return week, is_pinned

    def hours(self, week: Numbers | None = None) -> Hours:
        """[trade, week], with the calls where they are, or in these weeks."""
        weeks = self.week if week is None else week
        by_trade = [np.bincount(weeks, own[self.routine], WEEKS) / HOUR for own in self.minutes.T]
        return np.array(by_trade).reshape(-1, WEEKS)

    def plan_with(self, week: Numbers) -> Plan:
        """With the calls in these weeks. The rows of calls that are due outside the year stay."""
        first, end = midnight(self.mondays[0]), midnight(self.mondays[-1] + timedelta(weeks=1))
        moment = cache(midnight)
        kept = [row for row in self.plan.call_weeks if not (row.due and first <= row.due < end)]
        own = {(row.routine, row.due): row.custom for row in self.plan.call_weeks if row.custom}
        for n in np.flatnonzero((week != self.due_week) | self.is_pinned).tolist():
            key = self.calls[n].routine.id, moment(self.calls[n].due)
            kept.append(CallWeek(*key, moment(self.mondays[week[n]]), bool(self.is_pinned[n]), custom=own.get(key, ())))
        return replace(self.plan, call_weeks=tuple(kept), origins=self.plan.origins_without("Call weeks"))
