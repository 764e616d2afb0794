"""Earliest and latest dates by links, dates and working time alone, as if no work stood in any other's way."""

from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.placing import finish_of, pauses_wrongly, predecessors_placed, window


@inlined
def _date(net: Net, board: Board, op: int, finish_by: int, late: bool) -> None:
    first, last = window(net, board, op, 0, finish_by)
    if net.ops[op].fixed:
        fixed = net.worked[net.ops[op].pattern, net.ops[op].release]
        first, last = max(first, fixed), min(last, fixed)
    k = last if late else first
    while first <= k <= last and pauses_wrongly(net, op, k):
        k += -1 if late else 1
    if first <= k <= last:
        board.start[op] = net.slots[net.ops[op].pattern, k]
        board.finish[op] = finish_of(net, op, board.start[op])


@compiled
def date_early(net: Net, board: Board) -> None:
    """Overwrites the board's dates and books nothing. What cannot be done at all stays NOWHERE."""
    for op in range(len(net.ops)):
        board.start[op] = board.finish[op] = NOWHERE
    for op in range(len(net.ops)):
        if predecessors_placed(net, board, op):
            _date(net, board, op, FAR, False)


@compiled
def date_late(net: Net, board: Board, wanted: Ints, finish_by: int) -> None:
    """Like `date_early`, backwards from `finish_by`, for the operations that are not NOWHERE in `wanted`."""
    for op in range(len(net.ops)):
        board.start[op] = board.finish[op] = NOWHERE
    for op in range(len(net.ops) - 1, -1, -1):
        if wanted[op] != NOWHERE:
            _date(net, board, op, finish_by, True)
