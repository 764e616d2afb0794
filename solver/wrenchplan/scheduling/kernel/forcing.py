"""Putting a job where it does not fit: whatever stands in its way is lifted, and then mended elsewhere."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, FAR, NOWHERE, Board, Net
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.jobs import lift_job, missing_predecessors, place_job
from wrenchplan.scheduling.kernel.journal import TOUCHED, WAITING, Journal, await_mending, next_waiting, touch
from wrenchplan.scheduling.kernel.placing import (
    earliest_start,
    finish_of,
    full_row,
    lift,
    pauses_wrongly,
    predecessors_placed,
    put,
    window,
)
from wrenchplan.scheduling.kernel.tools import below

MOST_TOUCHED = 200  # a move that has grown this large is given up
WIDEST_LOOK = 200  # starts that are compared for one operation
SPARE_FORCINGS = 4  # for jobs that must not be dropped
ANYWHERE, EARLY = range(2)


@inlined
def _note_latest_starts(net: Net, board: Board, job: int) -> bool:
    """Leaves in `board.floor` each operation's last start that leaves time for the rest. False where there is none."""
    first_op, end_op, possible = net.jobs[job].ops, net.jobs[job].ops_end, True
    for op in range(end_op - 1, first_op - 1, -1):
        if possible and not net.ops[op].fixed:
            first, last = window(net, board, op, 0, FAR)
            while last >= first and pauses_wrongly(net, op, last):
                last -= 1
            possible = last >= first
            if possible:  # dated for its predecessors to see, but not booked
                board.floor[op], board.start[op] = last, net.slots[net.ops[op].pattern, last]
                board.finish[op] = finish_of(net, op, board.start[op])
    for op in range(first_op, end_op):
        if not net.ops[op].fixed:
            board.start[op] = board.finish[op] = NOWHERE
    return possible


@inlined
def _least_crowded(net: Net, board: Board, journal: Journal, op: int, first: int, last: int) -> int:
    """The working slot between these at which a start is short of the fewest people, the earliest among equals."""
    task, short = net.ops[op], journal.scratch
    count = last - first + task.duration
    for n in range(count + 1):
        short[n] = 0
    for n in range(task.needs, task.needs_end):
        need = net.needs[n]
        for k in range(count):
            slot = net.slots[task.pattern, first + k]
            free = board.room[need.row, slot]
            if need.row != need.pool:
                free = min(free, board.room[need.pool, slot] + max(0, free - net.rows[need.row].threshold))
            short[k + 1] += max(0, need.amount - free)
    for n in range(count):
        short[n + 1] += short[n]
    best, least = NOWHERE, FAR
    for k in range(last - first + 1):
        shortage = short[k + task.duration] - short[k]
        if shortage < least and not pauses_wrongly(net, op, first + k):
            best, least = first + k, shortage
    board.marks[EFFORT] += 1 + count // 64
    return best


@inlined
def _counts_against(net: Net, op: int, row: int) -> bool:
    for n in range(net.ops[op].needs, net.ops[op].needs_end):
        own = net.needs[n].row
        while own != row and own != NOWHERE:
            own = net.rows[own].parent
        if own == row:
            return True
    return False


@inlined
def _someone_in_the_way(net: Net, board: Board, job: int, row: int, slot: int) -> int:
    """An operation of another job that uses this limit in this slot: the lower ranked of a few, found by chance."""
    pool = row
    while net.rows[pool].parent != NOWHERE:
        pool = net.rows[pool].parent
    first, end = net.rows[pool].users, net.rows[pool].users_end
    n, chosen, looks = first + below(board.dice, end - first), NOWHERE, 1 + below(board.dice, 3)
    for _ in range(end - first):
        other = net.lists[n]
        n = n + 1 if n + 1 < end else first
        if (board.start[other] <= slot) & (slot < board.finish[other]):
            task = net.ops[other]
            works = net.worked[task.pattern, slot + 1] > net.worked[task.pattern, slot]
            if works and not task.fixed and task.job != job and _counts_against(net, other, row):
                if chosen == NOWHERE or (task.rank, -task.labour) > (net.ops[chosen].rank, -net.ops[chosen].labour):
                    chosen = other
                looks -= 1
                if looks == 0:
                    break
    board.marks[EFFORT] += 1
    return chosen


@inlined
def _make_room(net: Net, board: Board, journal: Journal, op: int, first: int) -> bool:
    task = net.ops[op]
    for k in range(first, first + task.duration):
        slot = net.slots[task.pattern, k]
        row = full_row(net, board, op, slot)
        while row != NOWHERE:
            other = _someone_in_the_way(net, board, task.job, row, slot)
            if other == NOWHERE:
                return False
            await_mending(net, board, journal, net.ops[other].job)
            lift(net, board, other)
            row = full_row(net, board, op, slot)
    return True


@inlined
def _lift_rule_partners(net: Net, board: Board, journal: Journal, op: int) -> None:
    for n in range(net.ops[op].apart, net.ops[op].apart_end):
        rule = net.rules[net.members[net.lists[n]].rule]
        for member in range(rule.members, rule.members_end):
            for m in range(net.members[member].ops, net.members[member].ops_end):
                other = net.lists[m]
                overlaps = board.start[other] < board.finish[op] and board.start[op] < board.finish[other]
                if overlaps and net.ops[other].job != net.ops[op].job:
                    await_mending(net, board, journal, net.ops[other].job)
                    lift_job(net, board, net.ops[other].job)


@internal
def force_job(net: Net, board: Board, journal: Journal, job: int, aim: int) -> bool:
    """Places a lifted job at the cost of others, which are left waiting in the journal."""
    touch(net, board, journal, job)
    if not _note_latest_starts(net, board, job):
        return net.partial and place_job(net, board, job, 0)
    first_op, end_op, began = net.jobs[job].ops, net.jobs[job].ops_end, FAR
    for op in range(first_op, end_op):
        first, last = window(net, board, op, 0, FAR)
        last, k = min(last, board.floor[op]), NOWHERE
        if not predecessors_placed(net, board, op):
            break
        if net.ops[op].fixed:
            continue
        if first <= last:
            if aim == EARLY:
                last = first + below(board.dice, 1 + below(board.dice, min(WIDEST_LOOK, last - first + 1)))
                first += below(board.dice, last - first + 1) * below(board.dice, 2)
            elif below(board.dice, 5) < 2:  # always the least crowded place would go round in circles
                last = first + below(board.dice, 1 + below(board.dice, last - first + 1))
                first += below(board.dice, last - first + 1) * below(board.dice, 2)
            else:
                first += below(board.dice, 1 + (last - first) // (end_op - op)) * below(board.dice, 2)
            k = _least_crowded(net, board, journal, op, first, min(last, first + WIDEST_LOOK))
        if k == NOWHERE or not _make_room(net, board, journal, op, k):
            break
        put(net, board, op, net.slots[net.ops[op].pattern, k])
        began = min(began, board.start[op])
        _lift_rule_partners(net, board, journal, op)
    else:
        if not net.jobs[job].ruled:
            board.placed[job] = 1
            return True
    # Rules were passed over above: the room is made, and the ordinary placing now keeps them.
    lift_job(net, board, job)
    return place_job(net, board, job, began * below(board.dice, 2) if began != FAR else 0)


@internal
def _lift_followers(net: Net, board: Board, journal: Journal, job: int, only_orphans: bool) -> bool:
    """Lifts the other jobs that follow this one or, with `only_orphans`, follow one of its missing operations."""
    lifted = False
    for op in range(net.jobs[job].ops, net.jobs[job].ops_end):
        if board.start[op] == NOWHERE or not only_orphans:
            for n in range(net.ops[op].after, net.ops[op].after_end):
                follower = net.ops[net.links[n].op].job
                if follower != job and board.start[net.links[n].op] != NOWHERE:
                    await_mending(net, board, journal, follower)
                    lift_job(net, board, follower)
                    lifted = True
    return lifted


@internal
def force_with_predecessors(net: Net, board: Board, journal: Journal, job: int, aim: int) -> bool:
    count = missing_predecessors(net, board, job)
    for n in range(count):
        if not force_job(net, board, journal, board.pulled[n], aim if n == count - 1 else EARLY):
            return False
    _lift_followers(net, board, journal, job, True)
    return True


@inlined
def _mend_in_place(net: Net, board: Board, job: int) -> bool:
    """Finds new times for the lifted operations alone, between those of the job that still stand."""
    for op in range(net.jobs[job].ops, net.jobs[job].ops_end):
        if not predecessors_placed(net, board, op):
            return False
        if board.start[op] == NOWHERE:
            start = earliest_start(net, board, op, 0)
            if start == NOWHERE:
                return False
            put(net, board, op, start)
    board.placed[job] = 1
    return True


@internal
def mend(net: Net, board: Board, journal: Journal, forcings: int, keep_rank: int) -> bool:
    """Places the waiting jobs again, or drops them. False where the board is not valid, and must be taken back.

    Up to `forcings` of them may push others aside in their turn. To drop one ranked before `keep_rank` is to fail.
    """
    for _ in range(2 * MOST_TOUCHED):
        if journal.marks[WAITING] == 0 or journal.marks[TOUCHED] > MOST_TOUCHED:
            break
        job = next_waiting(net, journal)
        if not net.jobs[job].ruled and _mend_in_place(net, board, job):
            continue
        lift_job(net, board, job)
        placed = place_job(net, board, job, 0)
        if not placed and _lift_followers(net, board, journal, job, False):
            placed = place_job(net, board, job, 0)
        must_stay = net.jobs[job].pinned or net.jobs[job].rank < keep_rank
        if not placed and forcings > -must_stay * SPARE_FORCINGS:
            forcings -= 1
            placed = force_job(net, board, journal, job, ANYWHERE)
        if not placed and must_stay:
            return False
        _lift_followers(net, board, journal, job, True)
    return journal.marks[WAITING] == 0
