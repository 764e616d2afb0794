"""Step one: the orders as activities, each with its hours, its greatest share of a period, and its links."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from wrenchplan.model.backlog import Task
from wrenchplan.model.clock import HOUR
from wrenchplan.model.graph import Arcs, components, followers, forward_order, knots
from wrenchplan.model.pacing import give_way
from wrenchplan.model.timeline import Numbers
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.medium_term.inputs import Outlook

MOST_ARCS_TO_TRY_ALL = 10
EPSILON = 1e-9

Cut = frozenset[tuple[int, int]]


class Activities(NamedTuple):
    """Every link leads to a higher number."""

    tasks: list[list[Task]]  # each after its predecessors
    hours: Values  # by activity and resource
    most_share: Values
    links: Numbers  # pairs


def least_periods(most_share: Values) -> Numbers:
    return np.ceil(1 / most_share - EPSILON).astype(np.int64)


def activities_of(outlook: Outlook, keys: Collection[str]) -> Activities:
    timeline, backlog = outlook.timeline, outlook.timeline.backlog
    number = {key: n for n, key in enumerate(keys)}
    links = [link for link in backlog.dependencies if link.before in number and link.after in number]
    tasks, arcs = [backlog.tasks[key] for key in keys], [(number[link.before], number[link.after]) for link in links]
    minutes = [task.minutes for task in tasks]
    for link in links:
        minutes[number[link.before]] = max(minutes[number[link.before]], tasks[number[link.before]].minutes + link.lag)
    # A length is a share of the working time that the operation has in a period.
    lengths = [minutes[n] * outlook.periods / max(1, timeline.of(task).total) for n, task in enumerate(tasks)]
    turn, order = forward_order(len(tasks), arcs), [task.order.id for task in tasks]
    crossings, apart = _crossings(order, arcs, turn), set[str]()
    while True:
        groups = [(name, crossings[n] if name in apart else 0) for n, name in enumerate(order)]
        part = _parts(groups, lengths, arcs, outlook.chain_share)
        between = list(dict.fromkeys((part[a], part[b]) for a, b in arcs if part[a] != part[b]))
        knot = knots(len(tasks), between)
        if not (tangled := {order[a] for a, b in between if knot[a] == knot[b]}):
            break
        apart |= tangled  # orders that wait for each other are cut wherever another one comes in
    place = {leader: n for n, leader in enumerate(n for n in forward_order(len(tasks), between) if part[n] == n)}
    longest = chains(lengths, [(a, b) for a, b in arcs if part[a] == part[b]])
    column = {resource: n for n, resource in enumerate(outlook.resources)}
    members: list[list[Task]] = [[] for _ in place]
    hours, chain = np.zeros((len(place), len(column))), np.full(len(place), outlook.chain_share)
    for n in turn:
        own = place[part[n]]
        members[own].append(tasks[n])
        chain[own] = max(chain[own], longest[n] - EPSILON)
        for amount, resource in (need for need in tasks[n].operation.needs if need.resource in column):
            hours[own, column[resource]] += amount * tasks[n].minutes / HOUR
    pairs = np.array(sorted((place[a], place[b]) for a, b in between), np.int64).reshape(-1, 2)
    return Activities(members, hours, outlook.chain_share / chain, pairs)


def _crossings(order: list[str], arcs: list[tuple[int, int]], turn: list[int]) -> list[int]:
    """The most links between orders on any path to each operation."""
    found, position = [0] * len(order), {node: n for n, node in enumerate(turn)}
    for tail, head in sorted(arcs, key=lambda arc: position[arc[0]]):
        found[head] = max(found[head], found[tail] + (order[tail] != order[head]))
    return found


def _parts(group: list[tuple[str, int]], lengths: list[float], arcs: list[tuple[int, int]], limit: float) -> list[int]:
    nodes: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    inside, part = defaultdict(list), [0] * len(group)
    for n, name in enumerate(group):
        nodes[name][n] = len(nodes[name])
    for tail, head in (arc for arc in arcs if group[arc[0]] == group[arc[1]]):
        inside[group[tail]].append((nodes[group[tail]][tail], nodes[group[tail]][head]))
    for name, own in nodes.items():
        give_way()
        members = list(own)
        for n, leader in zip(members, parts_of([lengths[n] for n in members], inside[name], limit), strict=True):
            part[n] = members[leader]
    return part


def parts_of(lengths: Sequence[float], arcs: Arcs, limit: float) -> list[int]:
    """Cuts a network into connected parts whose longest chain is within a limit. The parts form no cycle.

    First the fewest parts along any path, and then the fewest parts. An operation above the limit is a part by itself.
    Gives each node's part, named after its first node.
    """
    arcs, limit, back = list(dict.fromkeys(arcs)), limit + EPSILON, [(head, tail) for tail, head in arcs]
    tries = [_by_stages(lengths, arcs, limit), _turned(_by_stages(lengths, back, limit))]
    best = min(tries, key=lambda cut: judged(lengths, arcs, cut, limit))
    if best:
        height, count = judged(lengths, arcs, best, limit)
        if len({tail for tail, _ in arcs}) == len(arcs):
            tries.append(_of_tree(lengths, arcs, limit, height))
        elif len({head for _, head in arcs}) == len(arcs):
            tries.append(_turned(_of_tree(lengths, list(dict.fromkeys(back)), limit, height)))
        elif count > height and len(arcs) <= MOST_ARCS_TO_TRY_ALL:
            tries += (frozenset(cut) for size in range(1, len(best) + 2) for cut in combinations(arcs, size))
        best = min(tries, key=lambda cut: judged(lengths, arcs, cut, limit))
    return _joined(len(lengths), arcs, best)


def chains(lengths: Sequence[float], arcs: Arcs) -> list[float]:
    """The longest that ends with each node."""
    after, longest = followers(len(lengths), arcs), list(lengths)
    for node in forward_order(len(lengths), arcs):
        for head in after[node]:
            longest[head] = max(longest[head], longest[node] + lengths[head])
    return longest


def judged(lengths: Sequence[float], arcs: Arcs, cut: Cut, limit: float) -> tuple[int, int]:
    """The most parts along a path, and their number. A cut that is not allowed has more than any other."""
    count, part = len(lengths), _joined(len(lengths), arcs, cut)
    between = [(part[tail], part[head]) for tail, head in arcs if part[tail] != part[head]]
    inside = [(tail, head) for tail, head in arcs if part[tail] == part[head]]
    longest = chains(lengths, inside)
    if len(forward_order(count, between)) < count or any(longest[head] > limit for _, head in inside):
        return count + 1, count + 1
    return round(max(chains([1] * count, between))), len(set(part))


def _turned(cut: Cut) -> Cut:
    return frozenset((head, tail) for tail, head in cut)


def _joined(count: int, arcs: Arcs, cut: Cut) -> list[int]:
    first: dict[int, int] = {}
    labels = components(count, (arc for arc in arcs if arc not in cut))
    return [first.setdefault(label, node) for node, label in enumerate(labels)]


def _by_stages(lengths: Sequence[float], arcs: Arcs, limit: float) -> Cut:
    """Each node in the earliest stage that has room for it, which gives the fewest stages."""
    before, reach = followers(len(lengths), [(head, tail) for tail, head in arcs]), [(0, 0.0)] * len(lengths)
    for node in forward_order(len(lengths), arcs):
        stage, chain = max((reach[tail] for tail in before[node]), default=(0, 0.0))
        fits = not before[node] or chain + lengths[node] <= limit
        reach[node] = (stage, chain + lengths[node]) if fits else (stage + 1, lengths[node])
    return frozenset((tail, head) for tail, head in arcs if reach[tail][0] != reach[head][0])


def _of_tree(lengths: Sequence[float], arcs: Arcs, limit: float, height: int) -> Cut:
    """The smallest cut within that height, where no node has two successors."""
    branches = followers(len(lengths), [(head, tail) for tail, head in arcs])
    # For a node and a height: the smallest cut behind it for each chain that may end with it, the shortest first.
    ways: dict[tuple[int, int], list[tuple[float, Cut]]] = {}
    for node in forward_order(len(lengths), arcs):
        for level in range(1, height + 1):
            own = ways[node, level] = []
            sizes = {chain for branch in branches[node] for chain, _ in ways[branch, level]}
            for most in [-1.0, *sorted(chain for chain in sizes if chain + lengths[node] <= limit)]:
                options = [
                    [cut for chain, cut in ways[branch, level] if chain <= most][-1:]
                    + [cut | {(branch, node)} for _, cut in ways.get((branch, level - 1), [])[-1:]]
                    for branch in branches[node]
                ]
                if all(options):
                    cut = Cut().union(*(min(choices, key=len) for choices in options))
                    if not own or len(cut) < len(own[-1][1]):
                        own.append((max(0, most) + lengths[node], cut))
    roots = set(range(len(lengths))) - {tail for tail, _ in arcs}
    return Cut().union(*(ways[root, height][-1][1] for root in roots))
