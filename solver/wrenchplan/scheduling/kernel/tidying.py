"""The tie-breaks among plans with the same hours: less lateness, then higher ranks earlier."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.forcing import EARLY, force_with_predecessors, mend
from wrenchplan.scheduling.kernel.jobs import lift_job
from wrenchplan.scheduling.kernel.journal import MOVE, TOUCHED, Journal, begin_move, take_back, touch
from wrenchplan.scheduling.kernel.placing import finish_of
from wrenchplan.scheduling.kernel.scores import counted_start
from wrenchplan.scheduling.kernel.tools import below


@inlined
def _added_lateness(net: Net, board: Board, journal: Journal, order: int) -> int:
    new, old = 0, 0
    for n in range(net.orders[order].ops, net.orders[order].ops_end):
        op = net.lists[n]
        finish = board.finish[op]
        new = max(new, counted_start(net, finish))
        if journal.touched_in[net.ops[op].job] == journal.marks[MOVE]:
            finish = NOWHERE if journal.old_start[op] == NOWHERE else finish_of(net, op, journal.old_start[op])
        old = max(old, counted_start(net, finish))
    due = net.orders[order].due
    return max(0, new * net.slot_minutes - due) - max(0, old * net.slot_minutes - due)


@inlined
def _is_no_worse(net: Net, board: Board, journal: Journal, change: Ints, weighed_in: Ints) -> bool:
    for n in range(len(change)):
        change[n] = 0
    for n in range(journal.marks[TOUCHED]):
        job = net.jobs[journal.touched[n]]
        for op in range(job.ops, job.ops_end):
            task, new, old = net.ops[op], board.start[op], journal.old_start[op]
            change[task.rank] += task.labour * ((new == NOWHERE) - (old == NOWHERE))
            change[net.ranks + 1 + task.rank] += counted_start(net, new) - counted_start(net, old)
            if weighed_in[task.order] != journal.marks[MOVE]:
                weighed_in[task.order] = journal.marks[MOVE]
                change[net.ranks] += _added_lateness(net, board, journal, task.order)
    for figure in change:
        if figure != 0:
            return figure < 0
    return True


@compiled
def tidy(net: Net, board: Board, journal: Journal, candidates: Ints, effort: int, change: Ints, by_order: Ints) -> None:
    """Forces one job at a time to an earlier place, and keeps each move that leaves the score no worse."""
    effort += board.marks[EFFORT]
    while board.marks[EFFORT] < effort:
        board.marks[EFFORT] += 1
        job = candidates[below(board.dice, len(candidates))]
        begin_move(journal)
        touch(net, board, journal, job)
        lift_job(net, board, job)
        keep = force_with_predecessors(net, board, journal, job, EARLY)
        keep = keep and mend(net, board, journal, below(board.dice, 4), net.jobs[job].rank)
        if not (keep and _is_no_worse(net, board, journal, change, by_order)):
            take_back(net, board, journal)
