"""Cuts a network into connected parts whose longest chain is within a limit.

First the fewest parts along any path, and then the fewest parts. An operation above the limit is a part by itself.
"""

from collections.abc import Sequence
from itertools import combinations

from wrenchplan.model.graph import Arcs, components, followers, forward_order

MOST_ARCS_TO_TRY_ALL = 10
HAIR = 1e-9

Cut = frozenset[tuple[int, int]]


def parts_of(lengths: Sequence[float], arcs: Arcs, limit: float) -> list[int]:
    """Each node's part, named after its first node. The parts form no cycle."""
    arcs, limit, back = list(dict.fromkeys(arcs)), limit + HAIR, [(head, tail) for tail, head in arcs]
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
