"""Which operations are placed in one go (blocks), and which are scheduled together or not at all (jobs)."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wrenchplan.model.graph import Arcs, followers, forward_order, knots


class Grouping(NamedTuple):
    order: list[int]  # the operations, so that blocks and jobs are ranges and links point forward
    block: list[int]  # by position in `order`
    job: list[int]
    unit: list[int]


def grouped(
    count: int, arcs: Arcs, tied: Sequence[Sequence[int]], orders: Sequence[Sequence[int]], partial: bool
) -> Grouping:
    """Operations in one `tied` list share a block, and those of one order a unit."""
    block = _merged(count, arcs, tied)
    unit = _merged(count, arcs, [*tied, *orders]) if orders else block
    # Within a block, whatever can start first goes first, so that no member's tail takes another's place.
    depth, inside = [0] * count, [(tail, head) for tail, head in arcs if block[tail] == block[head]]
    if inside:
        after = followers(count, inside)
        for op in forward_order(count, inside):
            for head in after[op]:
                depth[head] = max(depth[head], depth[op] + 1)
    order = sorted(range(count), key=lambda op: (unit[op], block[op], depth[op]))
    blocks, units = _renumbered(block[op] for op in order), [unit[op] for op in order]
    return Grouping(order, blocks, blocks if partial else units, units)


def _merged(count: int, arcs: Arcs, sets: Sequence[Sequence[int]]) -> list[int]:
    """Numbers the groups in a workable order. Groups that wait for each other become one."""
    leader = list(range(count))

    def leader_of(op: int) -> int:
        while leader[op] != op:
            leader[op] = leader[leader[op]]
            op = leader[op]
        return op

    for members in sets:
        for op in members[1:]:
            leader[leader_of(op)] = leader_of(members[0])
    group = _renumbered(map(leader_of, range(count)))
    while True:
        groups = max(group, default=-1) + 1
        between = [(group[tail], group[head]) for tail, head in arcs if group[tail] != group[head]]
        order = forward_order(groups, between)
        if len(order) == groups:
            position = {label: n for n, label in enumerate(order)}
            return [position[label] for label in group]
        knot = knots(groups, between)
        group = _renumbered(knot[label] for label in group)


def _renumbered(labels: Iterable[int]) -> list[int]:
    numbers: dict[int, int] = {}
    return [numbers.setdefault(label, len(numbers)) for label in labels]
