"""Sliding all placed work as far as it goes, one way or the other. Each step leaves a valid schedule."""

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.placing import earliest_start, latest_start, lift, put
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, sort


@inlined
def _movable_by(net: Net, times: Ints, keys: Ints) -> int:
    count = 0
    for op in range(len(net.ops)):
        if times[op] != NOWHERE and not net.ops[op].fixed and not net.ops[op].together:
            keys[count] = times[op] << INDEX_BITS | op
            count += 1
    sort(keys, count)
    return count


@compiled
def slide_early(net: Net, board: Board, keys: Ints) -> None:
    for n in range(_movable_by(net, board.start, keys)):
        op = keys[n] & INDEX_MASK
        old = board.start[op]
        lift(net, board, op)
        start = earliest_start(net, board, op, 0)
        put(net, board, op, old if start == NOWHERE else min(old, start))


@internal
def slide_late(net: Net, board: Board, keys: Ints, finish_by: int) -> None:
    for n in range(_movable_by(net, board.finish, keys) - 1, -1, -1):
        op = keys[n] & INDEX_MASK
        old = board.start[op]
        lift(net, board, op)
        put(net, board, op, max(old, latest_start(net, board, op, finish_by)))
