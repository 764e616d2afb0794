"""What stops a job that is left out."""

from wrenchplan.scheduling.kernel.arrays import LIMIT, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, internal
from wrenchplan.scheduling.kernel.placing import earliest_start, full_row, lift, predecessors_placed, put, window

NO_TIME, WAITS, FULL, APART, TIED = range(5)


@internal
def _fullest_row(net: Net, board: Board, op: int, first: int, end: int, tally: Ints) -> int:
    """The limit that most often leaves no room in these working slots."""
    for row in range(len(tally)):
        tally[row] = 0
    fullest = NOWHERE
    for k in range(first, end if net.ops[op].duration else first):
        row = full_row(net, board, op, net.slots[net.ops[op].pattern, k])
        if row != NOWHERE:
            tally[row] += 1
            if fullest == NOWHERE or tally[row] > tally[fullest]:
                fullest = row
    return fullest


@compiled
def blame(net: Net, board: Board, job: int, tally: Ints) -> tuple[int, int, int]:
    """Tries the job's missing operations one by one. Returns a cause, the operation, and for FULL the row.

    Where time runs out, the cause is whatever held an earlier operation up longest.
    """
    cause, culprit, row, longest_wait = NO_TIME, NOWHERE, NOWHERE, 0
    first_op, end_op = net.jobs[job].ops, net.jobs[job].ops_end
    for op in range(first_op, end_op):
        board.floor[op] = board.start[op]
    for op in range(first_op, end_op):
        task = net.ops[op]
        if board.start[op] != NOWHERE:
            continue
        if not predecessors_placed(net, board, op):
            cause, culprit = WAITS, op
            break
        first, last = window(net, board, op, task.release, board.marks[LIMIT])
        start = earliest_start(net, board, op, task.release)
        reached = last + 1 if start == NOWHERE else net.worked[task.pattern, start]
        if reached > first and (start == NOWHERE or reached - first > longest_wait):
            fullest = _fullest_row(net, board, op, first, min(reached, last) + task.duration, tally)
            if fullest != NOWHERE or task.apart < task.apart_end:
                cause, culprit, row, longest_wait = APART if fullest == NOWHERE else FULL, op, fullest, reached - first
        if start == NOWHERE:
            culprit = op if culprit == NOWHERE else culprit
            break
        put(net, board, op, start)
    else:
        cause, culprit = TIED, first_op
    for op in range(first_op, end_op):
        if board.floor[op] == NOWHERE:
            lift(net, board, op)
    return cause, culprit, row
