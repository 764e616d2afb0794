"""A schedule's worth as a row of numbers. The smaller row is the better, compared from the left.

It begins with each rank's labour minutes that are left out. The goal Priority goes on with the minutes of lateness,
then each rank's sum of starts; the goal Shortest with the operations left out, then the last finish.
"""

from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined


def score_length(net: Net) -> int:
    return 2 * net.ranks + 2


@inlined
def counted_start(net: Net, start: int) -> int:
    """Work that is left out counts as starting after the horizon."""
    return net.worked.shape[1] if start == NOWHERE else start


@inlined
def lateness(net: Net, board: Board, order: int) -> int:
    if net.orders[order].due == FAR:
        return 0
    finish = 0
    for n in range(net.orders[order].ops, net.orders[order].ops_end):
        finish = max(finish, counted_start(net, board.finish[net.lists[n]]))
    return max(0, finish * net.slot_minutes - net.orders[order].due)


@inlined
def last_finish(finishes: Ints) -> int:
    last = 0
    for finish in finishes:
        last = max(last, finish)
    return last


@compiled
def fill_score(net: Net, board: Board, shortest: bool, score: Ints) -> None:
    for n in range(len(score)):
        score[n] = 0
    for op in range(len(net.ops)):
        task, out = net.ops[op], board.start[op] == NOWHERE
        score[task.rank] += task.labour * out
        if shortest:
            score[net.ranks] += out
        else:
            score[net.ranks + 1 + task.rank] += counted_start(net, board.start[op])
    if shortest:
        score[net.ranks + 1] = last_finish(board.finish)
    else:
        for order in range(len(net.orders)):
            score[net.ranks] += lateness(net, board, order)
