"""The search for more work in the period: one left-out job at a time is forced in, and the move is weighed."""

import math

from wrenchplan.scheduling.kernel.arrays import EFFORT, NOWHERE, Board, Floats, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.forcing import ANYWHERE, force_with_predecessors, mend
from wrenchplan.scheduling.kernel.jobs import lift_job
from wrenchplan.scheduling.kernel.journal import TOUCHED, Journal, begin_move, take_back, touch
from wrenchplan.scheduling.kernel.tools import below, chance, copy, first_difference

MOST_FORCINGS = 3  # how many displaced jobs may displace others in turn
URGE_STEP = 0.03


@inlined
def _weigh(net: Net, board: Board, journal: Journal, worth: Floats, urge: Floats, change: Ints) -> float:
    """Adds to `change` the labour that the move leaves out, by rank. Returns the worth that it gains."""
    gain = 0.0
    for n in range(journal.marks[TOUCHED]):
        job = net.jobs[journal.touched[n]]
        for op in range(job.ops, job.ops_end):
            lost = (board.start[op] == NOWHERE) - (journal.old_start[op] == NOWHERE)
            change[net.ops[op].rank] += lost * net.ops[op].labour
            gain -= lost * worth[op] * (1 + urge[journal.touched[n]])
    return gain


@inlined
def _is_whole(net: Net, board: Board, job: int) -> bool:
    if not board.placed[job]:
        return False
    for op in range(net.jobs[job].ops, net.jobs[job].ops_end if net.partial else 0):
        if board.start[op] == NOWHERE:
            return False
    return True


@compiled
def fill(
    net: Net,
    board: Board,
    journal: Journal,
    candidates: Ints,
    worth: Floats,
    urge: Floats,
    rank: int,
    heat: float,
    effort: int,
    left_out: Ints,
    best_starts: Ints,
) -> bool:
    """Anneals the worth on the board, and never gives up labour of a rank before `rank`. True once all are in.

    A job's worth grows by its `urge`, which rises each time that it fails to get in.
    `left_out` has three rows of labour by rank: the board's, that of `best_starts`, and one to work in.
    """
    now, best, change = left_out[0], left_out[1], left_out[2]
    effort += board.marks[EFFORT]
    while board.marks[EFFORT] < effort:
        board.marks[EFFORT] += 1
        job = NOWHERE
        for attempt in range(2 * len(candidates)):  # by chance at first, then one by one
            n = below(board.dice, len(candidates)) if attempt < len(candidates) else attempt - len(candidates)
            if not _is_whole(net, board, candidates[n]):
                job = candidates[n]
                break
        if job == NOWHERE:
            return True
        if below(board.dice, 4) == 0:  # moving placed work opens gaps that no single newcomer would
            job = candidates[below(board.dice, len(candidates))]
        begin_move(journal)
        touch(net, board, journal, job)
        lift_job(net, board, job)
        keep = force_with_predecessors(net, board, journal, job, ANYWHERE)
        keep = keep and mend(net, board, journal, below(board.dice, MOST_FORCINGS + 1), min(rank, net.jobs[job].rank))
        if keep:
            for n in range(len(change)):
                change[n] = 0
            gain = _weigh(net, board, journal, worth, urge, change)
            decisive = 0
            for n in range(rank):
                decisive = decisive or change[n]
            keep = decisive < 0 or (decisive == 0 and gain >= heat * math.log(chance(board.dice)))
        if not keep:
            take_back(net, board, journal)
            urge[job] += URGE_STEP * (1 - board.placed[job])
            continue
        for n in range(len(change)):
            now[n] += change[n]
        if first_difference(now, best) < 0:
            copy(now, best)
            copy(board.start, best_starts)
    return False
