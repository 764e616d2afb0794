"""The cheapest way that can be found to get some jobs into a schedule."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled
from wrenchplan.scheduling.kernel.forcing import ANYWHERE, force_with_predecessors, mend
from wrenchplan.scheduling.kernel.jobs import lift_job
from wrenchplan.scheduling.kernel.journal import TOUCHED, Journal, begin_move, take_back, touch
from wrenchplan.scheduling.kernel.tools import below, copy, first_difference


@compiled
def admit_job(
    net: Net, board: Board, journal: Journal, jobs: Ints, effort: int, costs: Ints, best_starts: Ints
) -> None:
    """Leaves the board as it is. A cost is the work that leaves, by rank, and then the number of operations moved.

    `costs` has two rows: that of `best_starts`, and one to work in.
    """
    best, cost = costs[0], costs[1]
    effort += board.marks[EFFORT]
    while board.marks[EFFORT] < effort:
        board.marks[EFFORT] += 1
        begin_move(journal)
        is_in = True
        for job in jobs:
            touch(net, board, journal, job)
            lift_job(net, board, job)
            is_in = is_in and force_with_predecessors(net, board, journal, job, ANYWHERE)
        is_in = is_in and mend(net, board, journal, below(board.dice, 8), 0)
        for job in jobs:
            for op in range(net.jobs[job].ops, net.jobs[job].ops_end):
                is_in = is_in and board.start[op] != NOWHERE
        for n in range(len(cost)):
            cost[n] = 0
        for n in range(journal.marks[TOUCHED]):
            for op in range(net.jobs[journal.touched[n]].ops, net.jobs[journal.touched[n]].ops_end):
                if journal.old_start[op] != NOWHERE and board.start[op] == NOWHERE:
                    cost[net.ops[op].rank] += 1 + net.ops[op].labour
                elif journal.old_start[op] != NOWHERE:
                    cost[net.ranks] += board.start[op] != journal.old_start[op]
        if is_in and first_difference(cost, best) < 0:
            copy(cost, best)
            copy(board.start, best_starts)
        take_back(net, board, journal)
