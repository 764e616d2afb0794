"""Orderings of nodes joined by arcs, and paths between them.

networkx takes a tenth of a second to import, so what every plan is asked first looks whether there is anything to find.
"""

import heapq
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

Node = TypeVar("Node", int, str)
Arcs = Sequence[tuple[int, int]]


def followers(count: int, arcs: Arcs) -> list[list[int]]:
    after: list[list[int]] = [[] for _ in range(count)]
    for tail, head in arcs:
        after[tail].append(head)
    return after


def forward_order(count: int, arcs: Arcs) -> list[int]:
    """Each node after all its predecessors, else by number. Nodes on or behind a cycle are missing."""
    # It runs at every check and edit. For 10,000 operations it takes 7 ms, and networkx 86 ms.
    after, waiting = followers(count, arcs), [0] * count
    for _, head in arcs:
        waiting[head] += 1
    ready = [node for node in range(count) if not waiting[node]]
    order = []
    while ready:
        node = heapq.heappop(ready)
        order.append(node)
        for head in after[node]:
            waiting[head] -= 1
            if not waiting[head]:
                heapq.heappush(ready, head)
    return order


def _digraph(nodes: Iterable[Node], arcs: Iterable[tuple[Node, Node]]) -> Any:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from(arcs)
    return graph


def _is_acyclic(count: int, arcs: Arcs) -> bool:
    return len(forward_order(count, arcs)) == count


def _labels(count: int, groups: Iterable[Collection[int]]) -> list[int]:
    label = [0] * count
    for n, group in enumerate(sorted(groups, key=min)):
        for node in group:
            label[node] = n
    return label


def components(count: int, arcs: Iterable[tuple[int, int]]) -> list[int]:
    """A label from 0 for each node, shared by the nodes that arcs join in either direction."""
    import networkx as nx

    return _labels(count, nx.weakly_connected_components(_digraph(range(count), arcs)))


def knots(count: int, arcs: Arcs) -> list[int]:
    """The strongly connected components: a label from 0 for each node, shared by those that can reach each other."""
    if _is_acyclic(count, arcs):
        return list(range(count))
    import networkx as nx

    return _labels(count, nx.strongly_connected_components(_digraph(range(count), arcs)))


def cycles(count: int, arcs: Arcs) -> Iterator[list[int]]:
    """One shortest cycle through the first node of each knot, as a path that ends where it starts."""
    if _is_acyclic(count, arcs):
        return
    import networkx as nx

    label, seen = knots(count, arcs), set()
    inside = [(tail, head) for tail, head in arcs if label[tail] == label[head]]
    graph = _digraph(sorted({tail for tail, _ in inside}), inside)
    for first in list(graph):
        if label[first] not in seen:
            seen.add(label[first])
            graph.add_edges_from((tail, count + first) for tail in graph.pred[first])  # a twin, to end the path at
            yield [*nx.shortest_path(graph, first, count + first)[:-1], first]


def back_arcs(count: int, arcs: Arcs) -> set[tuple[int, int]]:
    """Those that lead back to a node on the path of a depth-first search. Without them there is no cycle."""
    if _is_acyclic(count, arcs):
        return set()
    import networkx as nx

    finished = {node: n for n, node in enumerate(nx.dfs_postorder_nodes(_digraph(range(count), arcs)))}
    return {(tail, head) for tail, head in arcs if finished[head] >= finished[tail]}


def shortest_path(after: Sequence[Sequence[int]], first: int, last: int) -> list[int]:
    """There must be one."""
    import networkx as nx

    return list(nx.shortest_path(nx.DiGraph(dict(enumerate(map(list, after)))), first, last))


def reached(nodes: Iterable[Node], neighbours: Mapping[Node, Iterable[Node]]) -> set[Node]:
    """These, and all that can be reached from them."""
    found = set(nodes)
    if all(found.issuperset(neighbours.get(node, ())) for node in found):
        return found
    import networkx as nx

    graph = _digraph(found, ((node, other) for node, others in neighbours.items() for other in others))
    return found.union(*nx.bfs_layers(graph, list(found)))
