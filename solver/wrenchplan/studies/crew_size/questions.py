"""What the trials answer: each trade's curve, the fewest people for a date, and what one more person buys."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.plan import Plan
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import listed
from wrenchplan.scheduling.assignment import with_people_named
from wrenchplan.studies.answer import tidy
from wrenchplan.studies.crew_size.inputs import Trade
from wrenchplan.studies.crew_size.staffing import shift_calendars
from wrenchplan.studies.crew_size.trials import Counts, Trials
from wrenchplan.studies.effort import Effort

MOST_POINTS = 9  # on one curve


class Point(NamedTuple):
    name: str
    plan: Plan
    people: int
    hours: float  # to the finish, or of labour

    def scenario(self) -> Plan:
        return with_people_named(self.plan)[0] if self.plan.people else self.plan


class Hire(NamedTuple):
    """One more person on each of a trade's shifts."""

    trade: str
    hours_gained: float
    shifts: int
    cost: float | None
    cost_an_hour: float | None


def head_counts_to_try(trade: Trade) -> list[int]:
    """Those nearest to the present one first, in case the time runs out."""
    spread = np.linspace(trade.fewest, trade.most, MOST_POINTS).round().astype(int).tolist()
    return sorted({*spread, trade.now, trade.now + 1}, key=lambda count: abs(count - trade.now - 0.6))


def point_of(trials: Trials, counts: Counts, people: int = 0) -> Point | None:
    """None where they were not tried, or cannot do the work."""
    if counts not in trials.known or not (trials.does_it_all(counts) and (plan := trials[counts].plan)):
        return None
    changed = [f"{n} {trade.name}" for trade, n in zip(trials.trades, counts, strict=True) if n != trade.now]
    return Point(listed(changed) or "The present people", plan, people, trials.hours(counts))


def fewest_for(trials: Trials, hours: float, effort: Effort) -> Counts | None:
    """From the most of every trade, the dearest trades give up people first, until none can."""

    def meets(counts: Counts) -> bool:
        return trials.does_it_all(counts) and trials.hours(counts) <= hours

    most = trials.most
    near = [one for one in list(trials.known) if all(map(int.__le__, one, most)) and meets(one)]
    if not (near or meets(most)):
        trials.try_harder(most)
        if not meets(most):
            return None
    best = min(
        near,
        key=lambda one: sum(n * (trade.rate or 1) for n, trade in zip(one, trials.trades, strict=True)),
        default=most,
    )
    turns = sorted(range(len(most)), key=lambda n: -(trials.trades[n].rate or 0))
    while turns and not effort.is_over():
        n = turns.pop(0)
        step = max(1, (best[n] - trials.trades[n].floor) // 4)
        for count in dict.fromkeys((best[n] - step, best[n] - 1)):
            if count >= trials.trades[n].floor and meets(fewer := trials.with_one(n, count, best)):
                best, turns = fewer, [*turns, n]
                break
    return best


def hires(trials: Trials) -> Iterator[Hire]:
    for n, trade in enumerate(trials.trades if trials.does_it_all(trials.now) else ()):
        if more := point_of(trials, trials.with_one(n, trade.now + 1)):
            gain = tidy((more.hours - trials.hours(trials.now)) * (-1 if trials.is_by_finish else 1))
            shifts = _shifts_worked(more, trade.name)
            cost = None if trade.rate is None else tidy(trade.rate * shifts)
            yield Hire(trade.name, gain, shifts, cost, tidy(cost / gain, 2) if cost is not None and gain > 0 else None)


def _shifts_worked(point: Point, trade: str) -> int:
    """A night shift counts for the day on which it begins."""
    backlog, shifts = Backlog(point.plan), 0
    timeline = Timeline(backlog, backlog.clock.end or round(point.hours * HOUR))
    for calendar in shift_calendars(point.plan, trade):
        stretches = timeline.calendar(calendar).stretches()
        shifts += len(backlog.clock.midnights((a, b if b - a >= DAY else a + 1) for a, b in stretches))
    return shifts
