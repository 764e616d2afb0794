"""The greatest flow at the least cost, in whole numbers, and the potentials that prove it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy.sparse import coo_array, csgraph

from wrenchplan.model.pacing import give_way
from wrenchplan.model.problems import refusal
from wrenchplan.model.timeline import Numbers
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.network import Network

MOST_DECIMALS, LARGEST_SUM = 6, 1e17
MOST_FOR_SCALING = 4_000_000  # about half a second


class Transfer(NamedTuple):
    amounts: Values
    potentials: Values
    left: Values  # of each node's surplus; negative where a need stays open
    starved: NDArray[np.bool_]  # the nodes from which more could get to an open need, had they any


def _scale(values: Values, largest: float) -> int:
    """The power of ten that makes them whole, as far as 64 bits allow."""
    scale = 1
    while scale < 10**MOST_DECIMALS and scale * 10 * largest < LARGEST_SUM and not _is_whole(values * scale):
        scale *= 10
    return scale


def _is_whole(values: Values) -> bool:
    return bool((np.abs(values - values.round()) <= 1e-13 * np.abs(values)).all())


def _is_long(count: int, tails: Numbers, heads: Numbers) -> bool:
    """OR-Tools' time grows with the nodes, times the arcs that it takes to cross the network."""
    graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(count, count)).tocsr()
    firsts = np.unique(csgraph.connected_components(graph, directed=False)[1], return_index=True)[1]
    steps = csgraph.dijkstra(graph, directed=False, indices=firsts, unweighted=True, min_only=True)
    return bool(count * steps.max() > MOST_FOR_SCALING)


def _scaled_flows(tails: Numbers, heads: Numbers, capacities: Numbers, costs: Numbers, surplus: Numbers) -> Numbers:
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        tails.astype(np.int32), heads.astype(np.int32), capacities, costs
    )
    solver.set_nodes_supplies(np.arange(len(surplus), dtype=np.int32), surplus)
    if solver.solve_max_flow_with_min_cost() != solver.OPTIMAL:
        raise refusal("too-large", "the amounts and costs are too large to work with; use larger units")
    return np.asarray(solver.flows(arcs))


def cheapest_transfer(network: Network, effort: Effort) -> Transfer:
    count, tails, heads, total = len(network.nodes), network.tails, network.heads, np.abs(network.surplus).sum() + 1
    capacities = np.minimum(network.capacities, total.round() + 1)
    units = _scale(np.concatenate([network.surplus, capacities]), total * (len(tails) + 1))
    cents = _scale(network.costs, network.costs.max(initial=0) * (count + 3) ** 2)
    surplus, capacities, costs = (
        np.rint(values).astype(np.int64)
        for values in (network.surplus * units, capacities * units, network.costs * cents)
    )
    if _is_long(count, tails, heads):
        from wrenchplan.studies.transfer.pivoting import pivoted_flows

        amounts = pivoted_flows(tails, heads, capacities, costs, surplus, effort)
    else:
        amounts = _scaled_flows(tails, heads, capacities, costs, surplus)
    left = surplus.copy()
    np.subtract.at(left, tails, amounts)
    np.add.at(left, heads, amounts)
    is_rounding = not _is_whole(network.surplus * units) and -left[left < 0].sum() <= count
    left[(left < 0) & is_rounding] = 0
    # What stays where it is goes, at no cost, to one more node. Its potential is 0.
    givers, store = np.flatnonzero(surplus > 0), count
    free, used, kept = amounts < capacities, amounts > 0, np.flatnonzero(left > 0)
    starts = np.concatenate([tails[free], heads[used], givers, np.full(len(kept), store)])
    ends = np.concatenate([heads[free], tails[used], np.full(len(givers), store), kept])
    lengths = np.concatenate([costs[free], -costs[used], np.zeros(len(givers) + len(kept), np.int64)])
    potentials = _potentials(count + 1, starts, ends, lengths, free & used, network, costs)
    potentials = potentials[:count] - (potentials[givers].min() if len(givers) else 0)
    real = slice(len(starts) - len(givers) - len(kept))
    return Transfer(amounts / units, potentials / cents, left / units, _reaching(left < 0, starts[real], ends[real]))


def _potentials(
    count: int,
    starts: Numbers,
    ends: Numbers,
    lengths: Numbers,
    tight: NDArray[np.bool_],
    network: Network,
    costs: Numbers,
) -> Numbers:
    """Shortest paths by Bellman and Ford. Nodes that `tight` arcs join move as one, which saves most of the rounds."""
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for tail, head, cost in zip(*(part[tight].tolist() for part in (network.tails, network.heads, costs)), strict=True):
        neighbours[tail].append((head, cost))
        neighbours[head].append((tail, -cost))
    leaders, offsets = [-1] * count, [0] * count
    for leader in (node for node in range(count) if leaders[node] < 0):
        leaders[leader], reached = leader, [leader]
        for node in reached:  # grows as it goes
            for other, rise in neighbours[node]:
                if leaders[other] < 0:
                    leaders[other], offsets[other] = leader, offsets[node] + rise
                    reached.append(other)
    group, offset, level = np.array(leaders), np.array(offsets, np.int64), np.zeros(count, np.int64)
    lengths, starts, ends = lengths + offset[starts] - offset[ends], group[starts], group[ends]
    while (lowers := level[starts] + lengths < level[ends]).any():
        give_way()
        np.minimum.at(level, ends[lowers], level[starts[lowers]] + lengths[lowers])
    return np.asarray(level[group] + offset)


def _reaching(goals: NDArray[np.bool_], starts: Numbers, ends: Numbers) -> NDArray[np.bool_]:
    count, first = len(goals), np.flatnonzero(goals)
    backwards = np.concatenate([ends, np.full(len(first), count)]), np.concatenate([starts, first])
    graph = coo_array((np.ones(len(backwards[0])), backwards), shape=(count + 1, count + 1)).tocsr()
    return np.isin(np.arange(count), csgraph.breadth_first_order(graph, count, return_predecessors=False))
