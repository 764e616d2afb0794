"""Simulated annealing that moves calls from week to week, or swaps two.

It first lowers the sum of squared hours over capacity, whose least value is the flattest load as a share of capacity.
Then it gathers each machine's calls and draws calls to their due dates, by moves that leave that load as flat.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.records import NOWHERE, Floats, Ints, Records, Table, record_of
from wrenchplan.scheduling.kernel.tools import below, chance

# `trade` is its main one, `place` where it stands in that trade's list for its week, and `needs` is a range.
CALL = record_of("week due first last allowed days_off routine machine trade place needs needs_end")
FURTHER_VISIT, ON_A_DAY_OFF, TWICE_IN_A_WEEK = 9, 20, 30  # against a week's distance from the due date


@by_reference
class Calls(NamedTuple):
    calls: Records
    movable: Ints
    trades: Ints  # by need
    minutes: Ints
    weight: Floats  # [trade, week]: the trade's mean capacity over that week's
    load: Ints  # [trade, week], in minutes
    least: Ints  # the load may change freely between these
    most: Ints
    ceiling: Ints  # and is never raised above this
    visits: Table  # [machine, week]: how many calls
    lists: Ints  # the movable calls of each trade and week, from `list_first` up to `list_end`
    list_first: Ints
    list_end: Ints
    rng: NDArray[np.uint64]


@inlined
def _shift(year: Calls, n: int, source: int, target: int) -> float:
    """Moves its hours. Returns by how much the squares rise."""
    rise = 0.0
    for need in range(year.calls[n].needs, year.calls[n].needs_end):
        trade, minutes = year.trades[need], year.minutes[need]
        rise += minutes * (2 * year.load[trade, target] + minutes) * year.weight[trade, target]
        rise -= minutes * (2 * year.load[trade, source] - minutes) * year.weight[trade, source]
        year.load[trade, source] -= minutes
        year.load[trade, target] += minutes
    return rise


@inlined
def _regroup(year: Calls, n: int, target: int) -> int:
    """Gives it the week. Returns by how much the visits and the distances cost more."""
    call = year.calls[n]
    rise = abs(target - call.due) - abs(call.week - call.due)
    rise += ON_A_DAY_OFF * ((call.days_off >> target & 1) - (call.days_off >> call.week & 1))
    year.visits[call.machine, call.week] -= 1
    rise += FURTHER_VISIT * ((year.visits[call.machine, target] == 0) - (year.visits[call.machine, call.week] == 0))
    year.visits[call.machine, target] += 1
    for other in range(max(0, n - 1), min(n + 2, len(year.calls))):
        if other != n and year.calls[other].routine == call.routine:
            rise += TWICE_IN_A_WEEK * ((year.calls[other].week == target) - (year.calls[other].week == call.week))
    call.week = target
    return int(rise)


@inlined
def _relist(year: Calls, n: int, source: int, target: int) -> None:
    call = year.calls[n]
    year.list_end[call.trade, source] -= 1
    last = year.lists[year.list_end[call.trade, source]]
    year.lists[call.place], year.calls[last].place = last, call.place
    call.place = year.list_end[call.trade, target]
    year.lists[call.place] = n
    year.list_end[call.trade, target] += 1


@inlined
def _stays_flat(year: Calls, n: int, one: int, other: int, is_no_worse: bool) -> bool:
    holds = True
    for need in range(year.calls[n].needs, year.calls[n].needs_end):
        for week in (one, other):
            at = year.trades[need], week
            holds &= year.load[at] <= year.ceiling[at] and (
                is_no_worse or year.least[at] <= year.load[at] <= year.most[at]
            )
    return holds


@compiled
def anneal(year: Calls, gathers: bool, temperature: float, moves: int) -> None:
    for _ in range(moves):
        n, other = year.movable[below(year.rng, len(year.movable))], NOWHERE
        call = year.calls[n]
        source, target = call.week, call.first + below(year.rng, call.last - call.first + 1)
        if target == source or not call.allowed >> target & 1:
            continue
        listed = year.list_end[call.trade, target] - year.list_first[call.trade, target]
        for _ in range(4 if listed and below(year.rng, 3) else 0):
            candidate = year.lists[year.list_first[call.trade, target] + below(year.rng, listed)]
            if year.calls[candidate].allowed >> source & 1:
                other = candidate
                break
        rise = _shift(year, n, source, target) + (0.0 if other == NOWHERE else _shift(year, other, target, source))
        allowed = -temperature * math.log(chance(year.rng)) if temperature else 0.0
        is_kept = rise <= allowed + 1e-6
        if gathers:
            is_kept = _stays_flat(year, n, source, target, rise <= 1e-6)
            is_kept = is_kept and (other == NOWHERE or _stays_flat(year, other, source, target, rise <= 1e-6))
        if is_kept:
            cost = _regroup(year, n, target) + (0 if other == NOWHERE else _regroup(year, other, source))
            is_kept = not gathers or cost <= allowed
            if not is_kept:
                _regroup(year, n, source)
                if other != NOWHERE:
                    _regroup(year, other, target)
        if is_kept:
            _relist(year, n, source, target)
            if other != NOWHERE:
                _relist(year, other, target, source)
        else:
            _shift(year, n, target, source)
            if other != NOWHERE:
                _shift(year, other, source, target)
