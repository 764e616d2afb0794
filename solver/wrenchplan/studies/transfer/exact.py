"""The greatest flow at the least cost, in whole numbers, and the potentials that prove it."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy.sparse import coo_array, csgraph

from wrenchplan.model.graph import followers, reached
from wrenchplan.model.pacing import give_way
from wrenchplan.model.problems import refusal
from wrenchplan.model.progress import Stopped
from wrenchplan.model.timeline import Numbers
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.network import Network

MOST_DECIMALS, LARGEST_SUM = 6, 1e17
MOST_FOR_SCALING = 4_000_000  # about half a second
# A network's pivots often gain nothing. These break the ties, which saves two fifths of the time.
FOR_TIES = "perturb_costs_in_dual_simplex:true dual_price_prioritize_norm:true"


class Arcs(NamedTuple):
    tails: Numbers
    heads: Numbers
    capacities: Numbers
    costs: Numbers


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
    """Cost scaling holds the interpreter, for a time that grows with the nodes times the arcs from end to end."""
    graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(count, count)).tocsr()
    firsts = np.unique(csgraph.connected_components(graph, directed=False)[1], return_index=True)[1]
    steps = csgraph.dijkstra(graph, directed=False, indices=firsts, unweighted=True, min_only=True)
    return bool(count * steps.max() > MOST_FOR_SCALING)


def _by_simplex(arcs: Arcs, surplus: Numbers, effort: Effort) -> Numbers | None:
    """Glop lets go of the interpreter, and can be stopped. It works in floats, so its answer has to be proven."""
    from wrenchplan.studies.exact import Program

    program, is_need = Program(), (surplus < 0).astype(np.int64)
    amounts, outflows = program.variables(arcs.capacities), program.rows(surplus.clip(min=0), surplus.clip(max=0))
    program.add(outflows[arcs.tails], amounts)
    program.add(outflows[arcs.heads], amounts, -1)
    prize = 1.0 + np.sort(arcs.costs)[-len(surplus) :].sum()  # for a unit that arrives: more than any route costs
    solution = program.linear(arcs.costs + prize * (is_need[arcs.tails] - is_need[arcs.heads]), effort, FOR_TIES)
    if effort.is_cancelled():
        raise Stopped
    return np.rint(solution.values).astype(np.int64) if solution else None


def _by_scaling(arcs: Arcs, surplus: Numbers) -> Numbers:
    solver = SimpleMinCostFlow()
    tails, heads = arcs.tails.astype(np.int32), arcs.heads.astype(np.int32)
    numbers = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, arcs.capacities, arcs.costs)
    solver.set_nodes_supplies(np.arange(len(surplus), dtype=np.int32), surplus)
    if solver.solve_max_flow_with_min_cost() != solver.OPTIMAL:
        sizes = f"amounts of up to {np.abs(surplus).max():,} and costs of up to {arcs.costs.max(initial=0):,}"
        message = f"without their decimal points, {sizes} need sums of more than 18 digits; use larger units"
        raise refusal("too-large", message)
    return np.asarray(solver.flows(numbers))


def cheapest_transfer(network: Network, effort: Effort) -> Transfer:
    count, tails, heads, total = len(network.nodes), network.tails, network.heads, np.abs(network.surplus).sum() + 1
    capacities = np.minimum(network.capacities, total.round() + 1)
    units = _scale(np.concatenate([network.surplus, capacities]), total * (len(tails) + 1))
    cents = _scale(network.costs, network.costs.max(initial=0) * (count + 3) ** 2)
    scaled = network.surplus * units, capacities * units, network.costs * cents
    surplus, capacities, costs = (np.rint(values).astype(np.int64) for values in scaled)
    arcs, proof = Arcs(tails, heads, capacities, costs), None
    if _is_long(count, tails, heads) and (amounts := _by_simplex(arcs, surplus, effort)) is not None:
        proof = _proof(arcs, surplus, amounts)
    proof = proof or _proof(arcs, surplus, _by_scaling(arcs, surplus))
    assert proof, "cost scaling is exact"
    amounts, potentials, left = proof
    if not _is_whole(network.surplus * units) and -left[left < 0].sum() <= count:  # what is short is only rounding
        left = left.clip(min=0)
    return Transfer(amounts / units, potentials / cents, left / units, _starved(arcs, amounts, left))


def _proof(arcs: Arcs, surplus: Numbers, amounts: Numbers) -> tuple[Numbers, Numbers, Numbers] | None:
    """The amounts, their potentials and what is left. None unless they are the greatest flow at the least cost."""
    left = surplus.copy()
    np.subtract.at(left, arcs.tails, amounts)
    np.add.at(left, arcs.heads, amounts)
    fits = ((amounts >= 0) & (amounts <= arcs.capacities)).all()
    is_balanced = ((surplus.clip(max=0) <= left) & (left <= surplus.clip(min=0))).all()
    if not (fits and is_balanced) or (left[_starved(arcs, amounts, left)] > 0).any():
        return None
    potentials = _potentials(arcs, surplus, amounts, left)
    return None if potentials is None else (amounts, potentials, left)


def _potentials(arcs: Arcs, surplus: Numbers, amounts: Numbers, left: Numbers) -> Numbers | None:
    """Shortest paths in the residual network, by Bellman and Ford. None where it has a cycle that would save cost."""
    count, free, used = len(surplus), amounts < arcs.capacities, amounts > 0
    starts, ends = [arcs.tails[free], arcs.heads[used]], [arcs.heads[free], arcs.tails[used]]
    # At no cost, what stays goes to one more node, and what is short comes from another.
    givers, needs = np.flatnonzero(surplus > 0), np.flatnonzero((surplus < 0) & (left < 0).any())
    kept, short = np.flatnonzero(left > 0), np.flatnonzero(left < 0)
    for tails, heads in ((givers, count), (count, kept), (count + 1, needs), (short, count + 1)):
        starts.append(np.broadcast_arrays(tails, heads)[0])
        ends.append(np.broadcast_arrays(tails, heads)[1])
    start, end = np.concatenate(starts), np.concatenate(ends)
    lengths = np.concatenate([arcs.costs[free], -arcs.costs[used]])
    group, offset = _spanning_forest(count + 2, Arcs(*(part[free & used] for part in arcs)))
    lengths = np.pad(lengths, (0, len(start) - len(lengths))) + offset[start] - offset[end]
    start, end, level = group[start], group[end], np.zeros(count + 2, np.int64)
    for _ in range(len(np.unique(group)) + 1):
        if not (lowers := level[start] + lengths < level[end]).any():
            potentials = (level[group] + offset)[:count]
            return np.asarray(potentials - (potentials[givers].min() if len(givers) else 0))
        give_way()
        np.minimum.at(level, end[lowers], level[start[lowers]] + lengths[lowers])
    return None


def _spanning_forest(count: int, arcs: Arcs) -> tuple[Numbers, Numbers]:
    """Each node's root, and its cost from there. The nodes of a tree move as one, which saves most of the rounds."""
    rises = dict(zip(zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True), arcs.costs.tolist(), strict=True))
    graph, roots, offsets = nx.Graph(), list(range(count)), [0] * count
    graph.add_edges_from(rises)
    for node, other in nx.dfs_edges(graph):
        rise = rises[node, other] if (node, other) in rises else -rises[other, node]
        roots[other], offsets[other] = roots[node], offsets[node] + rise
    return np.array(roots), np.array(offsets, np.int64)


def _starved(arcs: Arcs, amounts: Numbers, left: Numbers) -> NDArray[np.bool_]:
    if not (short := np.flatnonzero(left < 0).tolist()):
        return np.zeros(len(left), np.bool_)
    ends = np.column_stack([arcs.heads, arcs.tails])
    backwards = np.concatenate([ends[amounts < arcs.capacities], ends[amounts > 0, ::-1]]).tolist()
    return np.isin(np.arange(len(left)), list(reached(short, dict(enumerate(followers(len(left), backwards))))))
