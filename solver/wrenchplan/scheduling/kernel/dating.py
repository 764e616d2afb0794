"""Earliest and latest dates by links, dates and working time alone, as if no work stood in any other's way."""

from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.placing import (
    earliest_target,
    finish_of,
    pauses_wrongly,
    predecessors_placed,
    starts_from,
    window,
)


@internal
def _window_or_pin(net: Net, board: Board, op: int, not_before: int, finish_by: int) -> tuple[int, int]:
    first, last = window(net, board, op, not_before, finish_by)
    if net.ops[op].fixed:
        fixed = net.worked[net.ops[op].pattern, net.ops[op].release]
        return max(first, fixed), min(last, fixed)
    return first, last


@inlined
def _date(net: Net, board: Board, op: int, finish_by: int, late: bool) -> None:
    first, last = _window_or_pin(net, board, op, 0, finish_by)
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


@compiled
def list_starts(net: Net, board: Board, op: int, not_before: int, finish_by: int, found: Ints) -> int:
    """Lists the working slots in which dates and the placed work's links let an operation start. Returns how many."""
    first, last = _window_or_pin(net, board, op, not_before, finish_by)
    count = 0
    for k in range(first, last + 1):
        if not pauses_wrongly(net, op, k):
            found[count] = k
            count += 1
    return count


@compiled
def follow_link(net: Net, link: int, successor: int, origins: Ints, firsts: Ints) -> None:
    """For each moment of the predecessor, the first working slot in which the link lets the successor start."""
    for n in range(len(origins)):
        bound, to_finish = earliest_target(net, link, origins[n]), net.links[link].to_finish
        firsts[n] = starts_from(net, successor, bound * (1 - to_finish), bound * to_finish)
