"""Two ways to make an exact search smaller without losing its answer. Both need every operation to go in."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Ints, Net, new_board
from wrenchplan.scheduling.kernel.dating import follow_link
from wrenchplan.scheduling.kernel.jobs import place_block
from wrenchplan.scheduling.kernel.placing import clear
from wrenchplan.scheduling.scope import Scope, dates_of, laid_out


def progressive_pairs(net: Net) -> Iterator[tuple[int, int]]:
    """Pairs of twin operations of which the first may be made to start no later than the second.

    They come from the opening part of one order and the closing part of another, or from two whole orders. Giving
    each pair's earlier start to the first leaves the load and the finish as they were, and keeps every link.
    """
    orders = [net.lists[order["ops"] : order["ops_end"]].tolist() for order in net.orders]
    # Swaps only ever favour the order that is sorted first, so they cannot undo each other for ever.
    orders.sort(key=lambda ops: -len(ops))
    openings: dict[Hashable, list[list[int]]] = defaultdict(list)
    for ops in orders:
        for size in range(len(ops), 0, -1):
            twins = (twin for twin in reversed(openings[_shape(net, ops[-size:])]) if _may_swap(net, twin, ops[-size:]))
            if twin := next(twins, None):
                yield from zip(twin, ops[-size:], strict=True)
                break
        for size in range(1, len(ops) + 1):
            openings[_shape(net, ops[:size])].append(ops[:size])


def _links(net: Net, op: int, side: str) -> list[tuple[int, ...]]:
    return list(net.links[net.ops[side][op] : net.ops[f"{side}_end"][op]].tolist())


def _shape(net: Net, part: list[int]) -> Hashable:
    def of(op: int) -> Hashable:
        task = net.ops[op]
        needs = frozenset(net.needs[task["needs"] : task["needs_end"]].tolist())
        inner = frozenset((part.index(other), *rest) for other, *rest in _links(net, op, "before") if other in part)
        return int(task["duration"]), int(task["pattern"]), int(task["no_pause"]), needs, inner

    return tuple(map(of, part))


def _may_swap(net: Net, early: list[int], late: list[int]) -> bool:
    def outer(op: int, side: str, part: list[int]) -> set[tuple[int, ...]]:
        return {link for link in _links(net, op, side) if link[0] not in part}

    both = net.ops[early + late]
    if (both["fixed"] | both["together"] | (both["apart_end"] - both["apart"])).any():
        return False
    if any(link[0] in late for op in early for side in ("before", "after") for link in _links(net, op, side)):
        return False
    return all(
        net.ops["release"][one] <= net.ops["release"][other]
        and net.ops["deadline"][one] <= net.ops["deadline"][other]
        and outer(one, "before", early) <= outer(other, "before", late)
        and outer(other, "after", late) <= outer(one, "after", early)
        for one, other in zip(early, late, strict=True)
    )


def freely_completable(scope: Scope) -> Scope:
    """Fixes the operations that can be placed out of all others' way. The scope then has a schedule if it had one.

    It may lose its shortest one, so the result serves only to ask whether a given finish can be met.
    """
    net = scope.net
    if not all(map(len, scope.choices.values())):
        return scope
    dates = {op: dates_of(net, op, choices) for op, choices in scope.choices.items()}
    starts = _by_latest_finish(net, dates)
    while colliding := [*_link_collisions(scope, dates, starts), *_room_collisions(net, dates, starts)]:
        starts[colliding] = NOWHERE
    fixed = {
        op: net.worked[net.ops["pattern"][op], [starts[op]]].astype(np.int64) for op in dates if starts[op] != NOWHERE
    }
    return scope._replace(choices=scope.choices | fixed)


Dates = dict[int, tuple[Ints, Ints]]


def _by_latest_finish(net: Net, dates: Dates) -> Ints:
    board = new_board(net)
    clear(net, board)
    for block in dict.fromkeys(net.ops["block"][sorted(dates, key=lambda op: dates[op][1][-1])].tolist()):
        place_block(net, board, block, 0)
    starts = np.full(len(net.ops), NOWHERE)
    for op, (allowed, _) in dates.items():
        if board.start[op] in allowed and not net.jobs["ruled"][net.ops["job"][op]]:
            starts[op] = board.start[op]
    return starts


def _link_collisions(scope: Scope, dates: Dates, starts: Ints) -> Iterator[int]:
    net, first = scope.net, np.zeros(1, np.int64)

    def choice(op: int, unplaced: int) -> int:
        return unplaced if starts[op] == NOWHERE else int(np.searchsorted(dates[op][0], starts[op]))

    for op in dates:
        for n in range(net.ops["before"][op], net.ops["before_end"][op]):
            before = int(net.links["op"][n])
            if starts[op] != NOWHERE or starts[before] != NOWHERE:
                follow_link(net, n, op, dates[before][net.links["from_finish"][n]][[choice(before, -1)]], first)
                if first[0] > scope.choices[op][choice(op, 0)]:
                    yield before if starts[op] == NOWHERE else op


def _room_collisions(net: Net, dates: Dates, starts: Ints) -> Iterator[int]:
    board = laid_out(net, starts)
    may_want = np.zeros(board.room.shape, np.int64)
    needs = {op: net.needs[net.ops["needs"][op] : net.ops["needs_end"][op]].tolist() for op in dates}
    for op, (may_start, may_finish) in dates.items():
        for _, amount, pool in needs[op] if starts[op] == NOWHERE else ():
            may_want[pool, may_start[0] : may_finish[-1]] += amount
    has_areas = np.isin(np.arange(len(net.rows)), net.rows["parent"])
    tight = may_want > board.room * ~has_areas[:, None]  # under TAG limits, any meeting counts
    for op in dates:
        if starts[op] != NOWHERE and any(tight[pool, starts[op] : board.finish[op]].any() for *_, pool in needs[op]):
            yield op
