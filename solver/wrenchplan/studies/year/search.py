"""Finds each call its week, and proves how flat a trade's load can be at best."""

import time

import numpy as np
from numpy.typing import NDArray

from wrenchplan.analysis.year import WEEKS, Hours, Year
from wrenchplan.model.clock import HOUR
from wrenchplan.model.timeline import Numbers
from wrenchplan.scheduling.kernel.records import new_rng, ranges, records
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.year.annealing import CALL, Calls, anneal

MOVES_FOR_A_CALL, LEAST_MOVES, MOVES_AT_A_TIME = 1500, 600_000, 100_000  # the first two in each of the two stages
LAST_SHARE = 0.1  # of a stage, in which no move may make things worse
FIRST_GATHERING, COOLING = 3.0, 0.02
FREE_SHARE = 0.004  # of a week's hours, by which gathering may change them
CLOSED_WEEK = 1000  # the weight of a week with nobody on duty


def weights_of(year: Year) -> Hours:
    """[trade, week]: what an hour weighs there, against one in a week of the trade's mean capacity."""
    capacity = np.where(np.isfinite(year.capacity) & year.capacity.any(axis=1, keepdims=True), year.capacity, 1)
    mean = capacity.mean(axis=1, keepdims=True)
    return np.asarray(mean / np.maximum(capacity, mean / CLOSED_WEEK))


def _allowed_weeks(year: Year) -> tuple[Numbers, NDArray[np.bool_]]:
    """By call: as bits, and as a flag for each week."""
    bits = np.where(year.is_pinned | year.is_order, 1 << year.week, year.allowed)
    return bits, bits[:, None] >> np.arange(WEEKS) & 1 > 0


def level_weeks(year: Year, effort: Effort, seed: int = 0) -> Numbers:
    calls = _calls(year, seed)
    if not len(calls.movable):
        return np.array(calls.calls["week"])
    anneal(calls, False, 0.0, 0)  # it compiles
    effort.restart()
    first = calls.calls["week"].copy()
    typical = float(np.median(calls.minutes)) if len(calls.minutes) else 1.0
    _cool(calls, False, typical**2, effort.seconds_left / 2, effort)
    shares = calls.load * calls.weight
    calls.ceiling[:] = np.maximum(calls.load, shares.max(axis=1, keepdims=True) / calls.weight + 1e-6)
    calls.least[:], calls.most[:] = np.ceil(calls.load * (1 - FREE_SHARE)), calls.load * (1 + FREE_SHARE)
    _cool(calls, True, FIRST_GATHERING, effort.seconds_left, effort)
    squares = [(year.hours(week) ** 2 * weights_of(year)).sum() for week in (first, calls.calls["week"])]
    return first if effort.cancel.is_set() and squares[0] < squares[1] else np.array(calls.calls["week"])


def _cool(calls: Calls, gathers: bool, first: float, seconds: float, effort: Effort) -> None:
    """For a number of moves, or for the time if that is over sooner. It always ends with some that only gain."""
    began, total, moves, share = time.perf_counter(), max(LEAST_MOVES, MOVES_FOR_A_CALL * len(calls.movable)), 0, 0.0
    batch = min(MOVES_AT_A_TIME, total // 50)
    while share < 1 and seconds and not effort.is_over():
        anneal(calls, gathers, first * COOLING**share if share < 1 - LAST_SHARE else 0.0, batch)
        moves += batch
        share = max(moves / total, (time.perf_counter() - began) / seconds)
    anneal(calls, gathers, 0.0, 10 * len(calls.movable))


def _calls(year: Year, seed: int) -> Calls:
    count, trades = len(year.calls), len(year.trades)
    allowed, may_take = _allowed_weeks(year)
    week = np.where(may_take, np.abs(np.arange(WEEKS) - year.week[:, None]), WEEKS).argmin(axis=1)
    machines: dict[object, int] = {}
    machine = np.array([machines.setdefault(one.tag or (one.id,), len(machines)) for one in year.routines], np.int64)
    of_routine, need_trades = np.nonzero(year.minutes)
    trade = np.pad(year.minutes, ((0, 0), (1, 0))).argmax(axis=1)[year.routine]  # 0 for work with no trade
    movable = np.flatnonzero(may_take.sum(axis=1) > 1)
    room = np.array([may_take[movable[trade[movable] == n]].sum(axis=0) for n in range(trades + 1)])
    list_first, bucket = room.cumsum().reshape(room.shape) - room, (trade * WEEKS + week)[movable]
    in_turn = np.argsort(bucket, kind="stable")
    place, lists = np.zeros(count, np.int64), np.zeros(room.sum(), np.int64)
    nth = np.arange(len(movable)) - np.searchsorted(bucket[in_turn], bucket[in_turn])
    place[movable[in_turn]] = list_first.ravel()[bucket[in_turn]] + nth
    lists[place[movable]] = movable
    visits = np.zeros((len(machines), WEEKS), np.int32)
    np.add.at(visits, (machine[year.routine], week), 1)
    load = (year.hours(week) * HOUR).round().astype(np.int64)
    return Calls(
        calls=records(
            CALL,
            count,
            week=week,
            due=year.due_week,
            first=year.first_week,
            last=year.last_week,
            allowed=allowed,
            days_off=year.days_off,
            routine=year.routine,
            machine=machine[year.routine],
            trade=trade,
            place=place,
            needs=tuple(edge[year.routine] for edge in ranges(of_routine, len(year.routines))),
        ),
        movable=movable,
        trades=need_trades.copy(),
        minutes=year.minutes[of_routine, need_trades],
        weight=weights_of(year),
        load=load,
        least=load.copy(),
        most=load.copy(),
        ceiling=load.copy(),
        visits=visits,
        lists=lists,
        list_first=list_first,
        list_end=list_first + np.bincount(bucket, minlength=room.size).reshape(room.shape),
        rng=new_rng(seed),
    )


def least_peaks(year: Year, weights: Hours) -> Hours:
    """By trade: no levelling has a lower peak of hours times these weights.

    The calls that must lie within a run of weeks have to share those weeks, and one call cannot be split.
    """
    _, may_take = _allowed_weeks(year)
    first, last = may_take.argmax(axis=1), WEEKS - 1 - may_take[:, ::-1].argmax(axis=1)
    peaks = np.zeros(len(year.trades))
    for trade, weight in enumerate(weights):
        minutes, work = year.minutes[year.routine, trade], np.zeros((WEEKS, WEEKS))
        np.add.at(work, (first, last), minutes)
        inside, room = work[::-1].cumsum(axis=0)[::-1].cumsum(axis=1), np.append(0, np.cumsum(1 / weight))
        peak = (inside / np.maximum(room[1:] - room[:-1, None], 1e-9)).max()
        peak = max(peak, (minutes * np.where(may_take, weight, np.inf).min(axis=1)).max(initial=0))
        step = max(1, np.gcd.reduce(minutes, initial=0))  # a week's work is a whole number of these
        peaks[trade] = (np.ceil(peak / weight / step - 1e-9) * step * weight).min() / HOUR
    return peaks
