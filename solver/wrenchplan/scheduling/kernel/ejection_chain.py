"""Ejection chains: a job goes where it does not fit, and whatever stands in its way is reinserted elsewhere."""

from wrenchplan.scheduling.constraints.capacity import counts_against, full_row, pool_of
from wrenchplan.scheduling.constraints.members import extent
from wrenchplan.scheduling.constraints.precedence import predecessors_placed, window
from wrenchplan.scheduling.constraints.reserve import full_reserve
from wrenchplan.scheduling.kernel.arrays import EFFORT, UNCOVERED, Instance, State
from wrenchplan.scheduling.kernel.calendars import finish_of
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.insertion import earliest_start, may_start, place, remove
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE
from wrenchplan.scheduling.kernel.serial_generation import missing_predecessors, place_job, remove_job
from wrenchplan.scheduling.kernel.tools import below
from wrenchplan.scheduling.kernel.undo_log import EJECTED, TOUCHED, UndoLog, mark_ejected, next_waiting, touch

MOST_TOUCHED = 200  # a move that has grown this large is given up
WIDEST_LOOK = 200  # starts that are compared for one operation
SPARE_EJECTIONS = 4  # for jobs that must not be dropped
ANYWHERE, EARLY = range(2)


@inlined
def _note_latest_starts(instance: Instance, state: State, job: int) -> bool:
    """Notes in `state.not_before` each operation's last start that leaves time for the rest. False with none."""
    first_op, end_op, possible = instance.jobs[job].ops, instance.jobs[job].ops_end, True
    for op in range(end_op - 1, first_op - 1, -1):
        if possible and not instance.ops[op].fixed:
            first, last = window(instance, state, op, 0, FAR)
            while last >= first and not may_start(instance, op, last):
                last -= 1
            possible = last >= first
            if possible:  # dated for its predecessors to see, but not booked
                state.not_before[op], state.start[op] = last, instance.slots[instance.ops[op].calendar, last]
                state.finish[op] = finish_of(instance, op, state.start[op])
    for op in range(first_op, end_op):
        if not instance.ops[op].fixed:
            state.start[op] = state.finish[op] = NOWHERE
    return possible


@inlined
def _least_crowded(instance: Instance, state: State, log: UndoLog, op: int, first: int, last: int) -> int:
    """The working slot between these at which a start is short of the fewest people, the earliest among equals."""
    task, short = instance.ops[op], log.scratch
    count = last - first + task.duration
    for n in range(count + 1):
        short[n] = 0
    for n in range(task.needs, task.needs_end):
        need = instance.needs[n]
        for k in range(count):
            slot = instance.slots[task.calendar, first + k]
            free = state.profile[need.row, slot]
            if need.row != need.pool:
                free = min(free, state.profile[need.pool, slot] + max(0, free - instance.rows[need.row].threshold))
            short[k + 1] += max(0, need.amount - free)
    for n in range(count):
        short[n + 1] += short[n]
    best, least = NOWHERE, FAR
    for k in range(last - first + 1):
        shortage = short[k + task.duration] - short[k]
        if shortage < least and may_start(instance, op, first + k):
            best, least = first + k, shortage
    state.marks[EFFORT] += 1 + count // 64
    return best


@inlined
def _someone_in_the_way(instance: Instance, state: State, job: int, row: int, slot: int) -> int:
    """An operation of another job that uses this limit in this slot: the lower ranked of a few, found by chance."""
    pool = pool_of(instance, row)
    first, end = instance.rows[pool].users, instance.rows[pool].users_end
    n, chosen, looks = first + below(state.rng, end - first), NOWHERE, 1 + below(state.rng, 3)
    for _ in range(end - first):
        other = instance.lists[n]
        n = n + 1 if n + 1 < end else first
        if (state.start[other] <= slot) & (slot < state.finish[other]):
            task = instance.ops[other]
            works = instance.worked[task.calendar, slot + 1] > instance.worked[task.calendar, slot]
            if works and not task.fixed and task.job != job and counts_against(instance, other, row):
                rival = instance.ops[other if chosen == NOWHERE else chosen]
                if chosen == NOWHERE or (task.rank, -task.labour) > (rival.rank, -rival.labour):
                    chosen = other
                looks -= 1
                if looks == 0:
                    break
    state.marks[EFFORT] += 1
    return chosen


@inlined
def _make_room(instance: Instance, state: State, log: UndoLog, op: int, first: int) -> bool:
    task = instance.ops[op]
    for k in range(first, first + task.duration):
        slot = instance.slots[task.calendar, k]
        row = full_row(instance, state, op, slot)
        while row != NOWHERE:
            other = _someone_in_the_way(instance, state, task.job, row, slot)
            if other == NOWHERE:
                return False
            mark_ejected(instance, state, log, instance.ops[other].job)
            remove(instance, state, other)
            row = full_row(instance, state, op, slot)
    return True


@internal
def make_load_room(instance: Instance, state: State, log: UndoLog, op: int) -> bool:
    """Ejects whole jobs until the operation leaves each trade its reserve."""
    reserve = full_reserve(instance, state, op)
    while reserve != NOWHERE:
        pool, chosen, looks = instance.rows[instance.reserves[reserve].row], NOWHERE, 1 + below(state.rng, 4)
        count, offset = pool.users_end - pool.users, below(state.rng, pool.users_end - pool.users)
        for n in range(count):
            other = instance.lists[pool.users + (offset + n) % count]
            task = instance.ops[other]
            is_movable = task.job != instance.ops[op].job and not instance.jobs[task.job].pinned
            if state.start[other] != NOWHERE and is_movable and task.loads < task.loads_end:
                chosen = task.job if chosen == NOWHERE or task.rank > instance.jobs[chosen].rank else chosen
                looks -= 1
                if looks == 0:
                    break
        if chosen == NOWHERE:
            return False
        mark_ejected(instance, state, log, chosen)
        remove_job(instance, state, chosen)
        reserve = full_reserve(instance, state, op)
    return True


@inlined
def _eject_standbys(instance: Instance, state: State, log: UndoLog, op: int) -> None:
    stop = instance.stops[instance.ops[op].stop]
    first, last = extent(instance, state, stop.member)
    for n in range(stop.standbys, stop.standbys_end):
        for m in range(instance.standbys[instance.lists[n]].stops, instance.standbys[instance.lists[n]].stops_end):
            other = instance.stops[instance.lists[m]]
            job = instance.ops[instance.lists[instance.members[other.member].ops]].job
            other_first, other_last = extent(instance, state, other.member)
            is_rival = other.tag != stop.tag and job != instance.ops[op].job
            if state.marks[UNCOVERED] and is_rival and other_first < last and first < other_last:
                mark_ejected(instance, state, log, job)
                remove_job(instance, state, job)


@inlined
def _eject_rule_partners(instance: Instance, state: State, log: UndoLog, op: int) -> None:
    for n in range(instance.ops[op].apart, instance.ops[op].apart_end):
        rule = instance.rules[instance.members[instance.lists[n]].rule]
        for member in range(rule.members, rule.members_end):
            for m in range(instance.members[member].ops, instance.members[member].ops_end):
                other = instance.lists[m]
                overlaps = state.start[other] < state.finish[op] and state.start[op] < state.finish[other]
                if overlaps and instance.ops[other].job != instance.ops[op].job:
                    mark_ejected(instance, state, log, instance.ops[other].job)
                    remove_job(instance, state, instance.ops[other].job)


@internal
def insert_by_ejection(instance: Instance, state: State, log: UndoLog, job: int, aim: int) -> bool:
    """Places a removed job at the cost of others, which are left waiting in the log."""
    touch(instance, state, log, job)
    if not _note_latest_starts(instance, state, job):
        return instance.partial and place_job(instance, state, job, 0)
    first_op, end_op, began = instance.jobs[job].ops, instance.jobs[job].ops_end, FAR
    for op in range(first_op, end_op):
        first, last = window(instance, state, op, 0, FAR)
        last, k = min(last, state.not_before[op]), NOWHERE
        if not predecessors_placed(instance, state, op):
            break
        if instance.ops[op].fixed:
            continue
        if first <= last:
            if aim == EARLY:
                last = first + below(state.rng, 1 + below(state.rng, min(WIDEST_LOOK, last - first + 1)))
                first += below(state.rng, last - first + 1) * below(state.rng, 2)
            elif below(state.rng, 5) < 2:  # always the least crowded place would go round in circles
                last = first + below(state.rng, 1 + below(state.rng, last - first + 1))
                first += below(state.rng, last - first + 1) * below(state.rng, 2)
            else:
                first += below(state.rng, 1 + (last - first) // (end_op - op)) * below(state.rng, 2)
            k = _least_crowded(instance, state, log, op, first, min(last, first + WIDEST_LOOK))
        if k == NOWHERE or not (_make_room(instance, state, log, op, k) and make_load_room(instance, state, log, op)):
            break
        place(instance, state, op, instance.slots[instance.ops[op].calendar, k])
        began = min(began, state.start[op])
        _eject_rule_partners(instance, state, log, op)
        if state.marks[UNCOVERED] and instance.ops[op].stop != NOWHERE:
            _eject_standbys(instance, state, log, op)
    else:
        if not instance.jobs[job].ruled:
            state.placed[job] = 1
            return True
    # Rules were passed over above: the room is made, and the ordinary placing now keeps them.
    remove_job(instance, state, job)
    return place_job(instance, state, job, began * below(state.rng, 2) if began != FAR else 0)


@internal
def _eject_successors(instance: Instance, state: State, log: UndoLog, job: int, only_orphans: bool) -> bool:
    """Removes the other jobs that follow this one or, with `only_orphans`, follow one of its missing operations."""
    removed = False
    for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
        if state.start[op] == NOWHERE or not only_orphans:
            for n in range(instance.ops[op].after, instance.ops[op].after_end):
                follower = instance.ops[instance.links[n].op].job
                if follower != job and state.start[instance.links[n].op] != NOWHERE:
                    mark_ejected(instance, state, log, follower)
                    remove_job(instance, state, follower)
                    removed = True
    return removed


@internal
def insert_with_predecessors(instance: Instance, state: State, log: UndoLog, job: int, aim: int) -> bool:
    count = missing_predecessors(instance, state, job)
    for n in range(count):
        if not insert_by_ejection(instance, state, log, state.pulled[n], aim if n == count - 1 else EARLY):
            return False
    _eject_successors(instance, state, log, job, True)
    return True


@inlined
def _reinsert_in_place(instance: Instance, state: State, job: int) -> bool:
    """Finds new times for the removed operations alone, between those of the job that still stand."""
    for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
        if not predecessors_placed(instance, state, op):
            return False
        if state.start[op] == NOWHERE:
            start = earliest_start(instance, state, op, 0)
            if start == NOWHERE:
                return False
            place(instance, state, op, start)
    state.placed[job] = 1
    return True


@internal
def reinsert(instance: Instance, state: State, log: UndoLog, ejections: int, keep_rank: int) -> bool:
    """Places the waiting jobs again, or drops them. False where the state is not valid, and must be taken back.

    Up to `ejections` of them may push others aside in their turn. To drop one ranked before `keep_rank` is to fail.
    """
    for _ in range(2 * MOST_TOUCHED):
        if log.marks[EJECTED] == 0 or log.marks[TOUCHED] > MOST_TOUCHED:
            break
        job = next_waiting(instance, log)
        if not instance.jobs[job].ruled and _reinsert_in_place(instance, state, job):
            continue
        remove_job(instance, state, job)
        placed = place_job(instance, state, job, 0)
        if not placed and _eject_successors(instance, state, log, job, False):
            placed = place_job(instance, state, job, 0)
        must_stay = instance.jobs[job].pinned or instance.jobs[job].rank < keep_rank
        if not placed and ejections > -must_stay * SPARE_EJECTIONS:
            ejections -= 1
            placed = insert_by_ejection(instance, state, log, job, ANYWHERE)
        if not placed and must_stay:
            return False
        _eject_successors(instance, state, log, job, True)
    return log.marks[EJECTED] == 0 and state.marks[UNCOVERED] == 0
