"""Step two: each activity's share of each period. First the least extra cost, then the least work in progress.

A linear program gives the bounds. Its solution is rounded to windows that keep the links, and then a few orders at a
time are planned again exactly.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wrenchplan.model.timeline import Numbers
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import EPSILON
from wrenchplan.studies.medium_term.activities import least_periods
from wrenchplan.studies.medium_term.model import TRACE, Model, Quarter, extents

FIRST_PART, MOST_AT_ONCE = 30, 40  # orders
SECONDS_FOR_A_PART, SECONDS_FOR_ALL = 0.5, 2.0
GOOD_ENOUGH, PATIENCE = 1e-3, 40  # a share of the bound; parts in a row with no gain


class Shares(NamedTuple):
    shares: Values  # by activity and period
    least_cost: float
    least_in_progress: float  # of any plan that costs no more


def _relaxed(quarter: Quarter, first: Numbers, last: Numbers, effort: Effort, cost: float = 0) -> Shares:
    model = Model(quarter, np.arange(len(first)), first, last, 0, True)
    least = model.program.solved(model.costs, effort).total
    model.program.hold(model.costs, max(cost, least))
    found = model.program.solved(model.progress, effort)
    return Shares(model.shares(found.values), least, found.total)


def hours_borrowed(
    quarter: Quarter, resources: list[str], lendable: Mapping[tuple[str, ...], Values], effort: Effort
) -> Values:
    """By resource and period, and below 0 for the lender: the fewest with which the relaxed plan costs least."""
    borrowed = np.zeros_like(quarter.capacity)
    if not lendable:
        return borrowed
    model, loans = Model(quarter, np.arange(len(quarter.first)), quarter.first, quarter.last, 0, True), []
    program, everyone = model.program, model.program.rows(quarter.capacity)
    for trades, hours in lendable.items():
        on_duty, lender = program.rows(hours), [resources.index(name) for name in trades[:1] if name in resources]
        for taker in map(resources.index, trades[1:]):
            loans.append((lender, taker, lent := program.variables(hours)))
            program.add(on_duty, lent)
            program.add(model.room[taker], lent, -1)
            for giver in lender:  # there is none where the own trade is unlimited
                program.add(model.room[giver], lent)
                program.add(everyone[giver], lent)
    cost = program.costs((model.extra, quarter.prices[:, :, None]))
    program.hold(cost, program.solved(cost, effort).total)
    values = program.solved(program.costs(*((lent, np.ones(len(lent))) for *_, lent in loans)), effort).values
    for lender, taker, lent in loans:
        borrowed[lender] -= values[lent]
        borrowed[taker] += values[lent]
    return borrowed


def _windows_from(quarter: Quarter, shares: Values) -> tuple[Numbers, Numbers]:
    """Each link is settled where its two activities' shares meet best."""
    first, last, done = quarter.first.copy(), quarter.last.copy(), shares.cumsum(axis=1)
    least = least_periods(quarter.most_share)
    for before in dict.fromkeys(quarter.links[:, 0].tolist()):
        after = quarter.links[quarter.links[:, 0] == before, 1]
        periods = np.arange(first[before] + least[before] - 1, last[before] + 1)
        misplaced = 1 - done[before, periods] + done[np.ix_(after, periods)].sum(axis=0)
        last[before] = periods[np.argmin(misplaced.round(6))]
        first[after] = np.maximum(first[after], last[before] + 1)
    return first, last


def _score(quarter: Quarter, shares: Values) -> tuple[float, float]:
    return quarter.cost(shares), float(quarter.in_progress(shares).sum())


def _is_near(value: float, bound: float, share: float = EPSILON) -> bool:
    return value <= bound + share * abs(bound) + 1e-4


def _planned_again(
    quarter: Quarter, shares: Values, orders: Numbers, least_cost: float, seconds: float, effort: Effort
) -> tuple[Values, bool]:
    """And whether that was proven to be the best for these orders."""
    is_own, (begins, ends), (before, after) = np.isin(quarter.order, orders), extents(shares), quarter.links.T
    first, last = quarter.first.copy(), quarter.last.copy()
    np.maximum.at(first, after[~is_own[before]], ends[before[~is_own[before]]] + 1)
    np.minimum.at(last, before[~is_own[after]], begins[after[~is_own[after]]] - 1)
    model = Model(quarter, np.flatnonzero(is_own), first, last, quarter.hours[~is_own].T @ shares[~is_own], False)
    best, is_proven = shares, True
    for aim in (model.costs, model.progress)[_is_near(quarter.cost(shares), least_cost) :]:
        if aim is model.progress:
            cost = quarter.cost(best)
            model.program.hold(model.costs, least_cost if _is_near(cost, least_cost) else cost)  # or rounding adds up
        found = model.program.whole(aim, seconds, effort)
        is_proven &= found is not None and found.is_proven
        if found:
            tried = shares.copy()
            tried[is_own] = model.shares(found.values)
            (cost, progress), (new_cost, new_progress) = _score(quarter, best), _score(quarter, tried)
            begins, ends = extents(tried)
            is_better = not _is_near(cost, new_cost) or (_is_near(new_cost, cost) and new_progress <= progress)
            best = tried if is_better and (ends[before] < begins[after]).all() else best
    return best, is_proven


def planned(quarter: Quarter, effort: Effort) -> Shares:
    relaxed, count = _relaxed(quarter, quarter.first, quarter.last, effort), len(quarter.due)
    shares = relaxed.shares
    if len(quarter.links):
        shares = _relaxed(quarter, *_windows_from(quarter, shares), effort).shares
    if count <= MOST_AT_ONCE:
        shares, is_proven = _planned_again(
            quarter, shares, np.arange(count), relaxed.least_cost, SECONDS_FOR_ALL, effort
        )
        if is_proven:
            return Shares(shares, *_score(quarter, shares))
    rng, size, in_vain = np.random.default_rng(0), float(FIRST_PART), 0
    while not effort.is_over() and in_vain < min(PATIENCE, count / 3):
        cost, progress = _score(quarter, shares)
        if _is_near(cost, relaxed.least_cost) and _is_near(progress, relaxed.least_in_progress, GOOD_ENOUGH):
            break
        orders = _related_orders(quarter, shares, math.ceil(size), rng)
        seconds = min(SECONDS_FOR_A_PART, effort.seconds_left)
        shares, is_proven = _planned_again(quarter, shares, orders, relaxed.least_cost, seconds, effort)
        size = min(max(6, size * (1.1 if is_proven else 0.8)), count)
        in_vain = in_vain + 1 if all(map(_is_near, (cost, progress), _score(quarter, shares))) else 0
    if not _is_near(cost := quarter.cost(shares), relaxed.least_cost):
        if effort.is_cancelled():
            return relaxed._replace(shares=shares, least_in_progress=0)
        relaxed = _relaxed(quarter, quarter.first, quarter.last, effort, cost)
    return relaxed._replace(shares=shares)


def _related_orders(quarter: Quarter, shares: Values, count: int, rng: np.random.Generator) -> Numbers:
    """Around an activity that is spread over periods or causes extra hours: those that need the same at about then."""
    bought = quarter.extra_hours(shares).sum(axis=0) > 0
    is_spread, is_dear = (shares > TRACE).sum(axis=1) > 1, ((quarter.hours @ bought) * shares).any(axis=1)
    can_move = quarter.last > quarter.first
    odds = (0.02 + is_spread + 0.2 * is_dear) * (1 + quarter.weights[quarter.order]) * can_move + 1e-9
    seed, periods = rng.choice(len(odds), p=odds / odds.sum()), shares @ np.arange(shares.shape[1])
    uses = quarter.hours / (quarter.capacity.mean(axis=1) + 1)
    likeness = np.sqrt(uses) @ np.sqrt(uses[seed]) + 1e-6
    fitness = likeness * (1 + 2 * is_spread) * can_move / (1 + np.abs(periods - periods[seed]))
    ranked = quarter.order[np.argsort(-fitness * rng.uniform(0.1, 1, len(odds)))]
    return np.array(list(dict.fromkeys([quarter.order[seed], *ranked.tolist()]))[:count])
