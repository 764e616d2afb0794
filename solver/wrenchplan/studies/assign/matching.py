"""As many jobs covered as can be, and then the least cost. Costs are infinite where a crew cannot do a job."""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import connected_components, maximum_bipartite_matching

from wrenchplan.model.pacing import give_way
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.assign.table import Mask, Pair


def reduced_costs(costs: Values, column_of: NDArray[np.intp], epsilon: float = 0.0) -> Values:
    """None is below 0, and any assignment costs the best one's total plus those of its pairs.

    `costs` is square, and infinite where there is no pair. The prices are shortest paths, by Bellman and Ford.
    """
    count = len(costs)
    beyond = costs - costs[np.arange(count), column_of][:, None]
    row_of, price, changed = np.argsort(column_of), np.zeros(count), np.arange(count)
    for _ in range(count):
        give_way()
        offered = (beyond[row_of[changed]] + price[changed, None]).min(axis=0)
        changed = np.flatnonzero(offered < price - epsilon)
        if not len(changed):
            break
        price[changed] = offered[changed]
    return beyond + price[column_of, None] - price


def most_covered(allowed: Mask) -> int:
    # The tables here are dense, so scipy has them: for 1,000 by 1,000 it takes 17 ms, and networkx 900 ms.
    return int((maximum_bipartite_matching(sparse.csr_array(allowed)) >= 0).sum())


def cheapest(costs: Values) -> list[Pair]:
    try:
        crews, jobs = linear_sum_assignment(costs)
    except ValueError:  # the shorter side cannot be covered
        spare = len(costs) - most_covered(np.isfinite(costs))
        crews, jobs = linear_sum_assignment(np.pad(costs, ((0, 0), (0, spare))))
    return [(crew, job) for crew, job in zip(crews.tolist(), jobs.tolist(), strict=True) if job < costs.shape[1]]


def urgent_first(costs: Values, levels: Values) -> Values:
    """Costs under which no saving makes up for covering a job of a later level in place of an earlier one.

    The sets of jobs that can be covered form a matroid, so any prices that rise with the level choose the same sets.
    """
    finite = costs[np.isfinite(costs)]
    return costs + levels * (float(np.ptp(finite)) * min(costs.shape) + 1) if finite.size else costs


def within_shortest_longest(costs: Values, levels: Values) -> Values:
    """Without the pairs that are longer than the longest job has to be, for as many jobs that are as urgent."""

    def covered(allowed: Mask) -> object:
        if not levels.any():
            return most_covered(allowed)
        return sorted(levels[job] for _, job in cheapest(np.where(allowed, levels, np.inf)))

    lengths, most = np.unique(costs[np.isfinite(costs)]), covered(np.isfinite(costs))
    enough = bisect_left(lengths[:-1], True, key=lambda length: covered(costs <= length) == most)
    return np.where(costs <= lengths[enough], costs, np.inf) if len(lengths) else costs


def equally_cheap(costs: Values, first: list[Pair]) -> Iterator[list[Pair]]:
    """Every assignment with as many pairs as this cheapest one, and as cheap. Each comes after polynomial work."""
    yield first
    crews, jobs = costs.shape
    # Square, with a stand-in job for each idle crew and a stand-in crew for each job that is left.
    square = np.pad(costs, ((0, jobs - len(first)), (0, crews - len(first))))
    square[crews:, jobs:] = np.inf
    column_of = np.full(len(square), -1)
    column_of[[crew for crew, _ in first]] = [job for _, job in first]
    left = np.setdiff1d(np.arange(jobs), column_of)
    column_of[column_of < 0] = [*range(jobs, len(square)), *left]
    epsilon = 1e-12 * (1 + np.abs(np.nan_to_num(square, posinf=0)).max()) * len(square)
    free = reduced_costs(square, column_of, epsilon / len(square)) <= epsilon
    knot = connected_components(sparse.csr_array(free[:, column_of]), connection="strong")[1]
    free &= knot[:, None] == knot[np.argsort(column_of)]  # any other pair is in no such assignment
    options = [int.from_bytes(row.tobytes(), "little") for row in np.packbits(free, axis=1, bitorder="little")]
    for columns in _variants(options, column_of.tolist(), range(crews), jobs):
        give_way()
        yield [(crew, job) for crew, job in enumerate(columns[:crews]) if job < jobs]


def _bits(number: int) -> Iterator[int]:
    while number:
        yield (number & -number).bit_length() - 1
        number &= number - 1


def _variants(options: list[int], columns: list[int], crews: range, jobs: int) -> Iterator[list[int]]:
    """Those that first differ at one of these crews. Stand-in jobs are all alike, so only one is tried."""
    later = sum(1 << column for column in columns[crews.stop :])  # the columns that later rows hold
    for crew in reversed(crews):
        for job in _bits(options[crew] & later):
            is_idle = job >= jobs
            if is_idle and columns[crew] >= jobs:
                break
            if other := _rerouted(options, columns, crew, job, later):
                yield other
                yield from _variants(options, other, range(crew + 1, crews.stop), jobs)
            if is_idle:
                break
        later |= 1 << columns[crew]


def _rerouted(options: list[int], columns: list[int], crew: int, job: int, later: int) -> list[int] | None:
    """The crew takes the job, and later rows make way in a chain that ends at the column that it gives up."""
    row_of = {column: row for row, column in enumerate(columns[crew:], crew)}
    taker, chain, unseen = {job: crew}, [job], later & ~(1 << job)
    for column in chain:  # grows
        row = row_of[column]
        if options[row] >> columns[crew] & 1:
            other = list(columns)
            other[row] = columns[crew]
            while row != crew:
                column = columns[row]
                row = taker[column]
                other[row] = column
            return other
        for wanted in _bits(options[row] & unseen):
            taker[wanted] = row
            chain.append(wanted)
        unseen &= ~options[row]
    return None
