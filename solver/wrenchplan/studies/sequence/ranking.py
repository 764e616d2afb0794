"""The published ranking method, and the circles in which preferences contradict each other."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, product
from typing import NamedTuple

import numpy as np

from wrenchplan.model.graph import cycles
from wrenchplan.model.words import counted, listed
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.sequence.agreement import MOST_ORDERS, Order, best_orders

EPSILON = 1e-9


class Ranking(NamedTuple):
    orders: list[Order]
    steps: list[str]


def ranking(jobs: Sequence[str], scores: Values, effort: Effort) -> Ranking:
    sums, parts = scores.sum(axis=1).round(6), []
    steps = ["Each job gets 1 point for every job that it should come before, and ½ for no preference and for itself."]
    for total in sorted(set(sums.tolist()), reverse=True):
        tied = np.flatnonzero(sums == total).tolist()
        among = scores[np.ix_(tied, tied)]
        orders = [tuple(tied[n] for n in order) for order in best_orders(among, effort).orders]
        parts.append(orders)
        steps.append(f"{counted(total, 'point')}: {_verdict([jobs[n] for n in orders[0]], among, len(orders))}.")
    return Ranking([tuple(chain(*orders)) for orders in islice(product(*parts), MOST_ORDERS)], steps)


def _verdict(names: list[str], among: Values, orders: int) -> str:
    if len(names) == 1:
        return names[0]
    tie = f"{listed(names, 8)} are tied"
    kept = f"{counted(orders, 'sequence')}{' or more' if orders == MOST_ORDERS else ''}"
    if not (among > 0.5 + EPSILON).any():
        return f"{tie}, with no preference between them, so {'either' if len(names) == 2 else 'any'} may come first"
    if next(contradictions(among), None):
        return f"{tie}, and their own preferences run in a circle, which leaves {kept} that go against the fewest"
    if orders == 1:
        return f"{tie}; their direct preferences put {' before '.join(names)}"
    return f"{tie}; dropping what goes against a direct preference leaves {kept}"


def contradictions(scores: Values) -> Iterator[Order]:
    """Each is preferred before the next, and the last before the first. Circles of three come first."""
    before, in_triangles = scores > 0.5 + EPSILON, set[int]()
    for a in range(len(scores)):
        rest = slice(a + 1, None)
        for b, c in (np.argwhere(before[a, rest, None] & before[rest, rest] & before[rest, a]) + a + 1).tolist():
            in_triangles.update((a, b, c))
            yield a, b, c
    for path in cycles(len(scores), [(a, b) for a, b in np.argwhere(before).tolist()]):
        if not in_triangles.issuperset(path):
            yield tuple(path[:-1])
