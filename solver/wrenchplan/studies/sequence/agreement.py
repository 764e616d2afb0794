"""The orders that agree best with the preferences: the linear ordering problem.

`gains[a, b]` is won with a before b, and lost the other way round.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from wrenchplan.model.graph import forward_order, knots
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.timeline import Numbers
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort

MOST_ORDERS = 100
MOST_FOR_SUBSETS = 14  # jobs
MOST_FOR_A_PROOF = 150
FINENESS = 720_720  # the mean of up to 16 people's halves stays whole

Order = tuple[int, ...]


class BestOrders(NamedTuple):
    orders: list[Order]  # equally good
    is_proven: bool
    are_all: bool


def agreement(scores: Values, order: Order) -> float:
    return float(np.triu(scores[np.ix_(order, order)], 1).sum())


def best_orders(scores: Values, effort: Effort) -> BestOrders:
    """`scores[a, b]` counts where a comes before b."""
    gains = np.rint((scores - scores.T) * FINENESS).astype(np.int64)
    gains //= np.gcd.reduce(gains, axis=None) or 1
    if len(gains) <= MOST_FOR_SUBSETS:
        orders = list(islice(_by_subsets(gains), MOST_ORDERS + 1))
        return BestOrders(orders[:MOST_ORDERS], True, len(orders) <= MOST_ORDERS)
    order, is_proven = list[int](), True
    for jobs in _knots_in_order(gains):
        own, is_best = _best_of_knot(gains[np.ix_(jobs, jobs)], effort)
        order += [jobs[n] for n in own]
        is_proven &= is_best
    return BestOrders(list(islice(_equals(gains, tuple(order)), MOST_ORDERS)), is_proven, False)


def _knots_in_order(gains: Numbers) -> list[list[int]]:
    """Preferences contradict each other only inside a knot, so each is ordered on its own."""
    arcs = [(a, b) for a, b in np.argwhere(gains > 0).tolist()]
    label = knots(len(gains), arcs)  # numbered by their first jobs, so that equals keep the table's order
    between = {(label[a], label[b]) for a, b in arcs if label[a] != label[b]}
    members = grouped_by(range(len(label)), label.__getitem__)
    return [members[knot] for knot in forward_order(len(members), sorted(between))]


def _best_of_knot(gains: Numbers, effort: Effort) -> tuple[Order, bool]:
    if len(gains) <= MOST_FOR_SUBSETS:
        return next(_by_subsets(gains)), True
    if len(gains) > MOST_FOR_A_PROOF:
        return tuple(iterated_local_search(gains, effort, patience=20 * len(gains)).tolist()), False
    from wrenchplan.studies.sequence.exact import proven_order

    order, is_proven = proven_order(gains, iterated_local_search(gains, effort, patience=4 * len(gains)), effort)
    return tuple(order.tolist()), is_proven


def _by_subsets(gains: Numbers) -> Iterator[Order]:
    """Every best order, from the best gain of every subset of the jobs."""
    count = len(gains)
    subsets = np.arange(1 << count)
    has = (subsets[:, None] >> np.arange(count)) & 1
    as_first = has @ gains.T  # of each job, against the rest of the subset
    best, sizes = np.zeros(len(subsets), np.int64), has.sum(axis=1)
    for size in range(2, count + 1):
        own = subsets[sizes == size]
        totals = as_first[own] + best[own[:, None] ^ (1 << np.arange(count))]
        best[own] = np.where(has[own], totals, np.iinfo(np.int64).min).max(axis=1)

    def orders(subset: int) -> Iterator[Order]:
        if not subset:
            yield ()
        for job in range(count):
            if subset >> job & 1 and as_first[subset, job] + best[subset ^ 1 << job] == best[subset]:
                yield from ((job, *rest) for rest in orders(subset ^ 1 << job))

    return orders(len(subsets) - 1)


def _equals(gains: Numbers, first: Order) -> Iterator[Order]:
    """The orders that are reached by moving one job at a time, and never losing or gaining by it."""
    found, seen = [first], {first}
    yield first
    for order in found:  # grows
        places = np.argwhere(shifts(gains, np.array(order)) == 0)
        for origin, target in places[np.argsort(-places.min(axis=1), kind="stable")].tolist():
            if (other := tuple(moved(np.array(order), origin, target).tolist())) not in seen:
                seen.add(other)
                found.append(other)
                yield other


def gain_of(gains: Numbers, order: Numbers) -> int:
    return int(np.triu(gains[np.ix_(order, order)], 1).sum())


def shifts(gains: Numbers, order: Numbers) -> Numbers:
    """Half of what is won by moving the job at each place to each other place."""
    own = gains[np.ix_(order, order)]
    up_to = own.cumsum(axis=1)
    return np.asarray(up_to.diagonal()[:, None] - up_to + np.tril(own), np.int64)


def moved(order: Numbers, origin: int, target: int) -> Numbers:
    jobs = order.tolist()
    jobs.insert(target, jobs.pop(origin))
    return np.array(jobs)


def improved(gains: Numbers, order: Numbers, effort: Effort) -> Numbers:
    while not effort.is_over():
        won = shifts(gains, order)
        if won.max() <= 0:
            break
        order = moved(order, *divmod(int(won.argmax()), len(order)))
    return order


def iterated_local_search(gains: Numbers, effort: Effort, patience: int) -> Numbers:
    """Shakes the order and improves it again, until so many tries in a row have brought nothing."""
    rng, best = np.random.default_rng(0), improved(gains, np.argsort(-gains.sum(axis=1), kind="stable"), effort)
    most, in_vain = gain_of(gains, best), 0
    while in_vain < patience and not effort.is_over():
        order, places = best.copy(), rng.choice(len(best), 5, replace=False)
        order[places] = best[np.roll(places, 1)]
        order = improved(gains, order, effort)
        gain = gain_of(gains, order)
        in_vain = 0 if gain > most else in_vain + 1
        if gain >= most:
            best, most = order, gain
    return best
