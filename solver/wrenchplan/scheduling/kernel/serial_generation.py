"""Placing whole blocks and jobs, and the priority rule."""

from wrenchplan.scheduling.constraints.members import hold_back
from wrenchplan.scheduling.constraints.precedence import predecessors_placed
from wrenchplan.scheduling.constraints.start_together import level_starts
from wrenchplan.scheduling.kernel.arrays import (
    CONFLICT_END,
    CONFLICT_MEMBER,
    HOPELESS,
    SETTLED,
    TRY_AGAIN,
    UNCOVERED,
    VISIT,
    Instance,
    State,
)
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.insertion import earliest_start, place, remove
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, sort


@internal
def remove_range(instance: Instance, state: State, first: int, end: int) -> None:
    for op in range(first, end):
        if not instance.ops[op].fixed:
            remove(instance, state, op)


@inlined
def remove_job(instance: Instance, state: State, job: int) -> None:
    remove_range(instance, state, instance.jobs[job].ops, instance.jobs[job].ops_end)
    state.placed[job] = 0


@internal
def try_block(instance: Instance, state: State, block: int, may_skip: int) -> int:
    for op in range(instance.blocks[block].ops, instance.blocks[block].ops_end):
        ready = predecessors_placed(instance, state, op)
        if instance.ops[op].fixed:
            if not ready:
                return HOPELESS
            continue
        state.marks[CONFLICT_MEMBER] = NOWHERE
        start = earliest_start(instance, state, op, state.not_before[op]) if ready else NOWHERE
        if start != NOWHERE:
            place(instance, state, op, start)
        elif not may_skip:
            member = state.marks[CONFLICT_MEMBER]
            moved = member != NOWHERE and hold_back(instance, state, member, state.marks[CONFLICT_END])
            return TRY_AGAIN if moved else HOPELESS
    return level_starts(instance, state, block)


@internal
def _settle_block(instance: Instance, state: State, block: int, may_skip: int) -> bool:
    """From `state.not_before` on. Each try holds an operation back, so the horizon ends them."""
    verdict = TRY_AGAIN
    while verdict == TRY_AGAIN:
        verdict = try_block(instance, state, block, may_skip)
        if verdict != SETTLED:
            remove_range(instance, state, instance.blocks[block].ops, instance.blocks[block].ops_end)
    return verdict == SETTLED


@compiled
def place_block(instance: Instance, state: State, block: int, not_before: int) -> bool:
    """Places all of a block at its earliest or, failing that and with partial orders, what fits of it."""
    first, end = instance.blocks[block].ops, instance.blocks[block].ops_end
    for may_skip in range(2 if instance.partial and end - first > 1 else 1):
        for op in range(first, end):
            state.not_before[op] = not_before
        for op in range(first, end if _settle_block(instance, state, block, may_skip) else first):
            if state.start[op] != NOWHERE:
                return True
    return False


@internal
def place_job(instance: Instance, state: State, job: int, not_before: int) -> bool:
    for block in range(instance.jobs[job].blocks, instance.jobs[job].blocks_end):
        if not place_block(instance, state, block, not_before):
            remove_range(instance, state, instance.jobs[job].ops, instance.blocks[block].ops)
            return False
    state.placed[job] = 1
    return True


@internal
def missing_predecessors(instance: Instance, state: State, job: int) -> int:
    """Lists in `state.pulled`, in a workable order, the job and the unplaced jobs that it waits for."""
    state.marks[VISIT] += 1
    state.pulled[0], count, looked_at = job, 1, 0
    while looked_at < count:
        waiting = instance.jobs[state.pulled[looked_at]]
        looked_at += 1
        for n in range(waiting.before, waiting.before_end):
            before = instance.lists[n]
            if not state.placed[before] and state.seen[before] != state.marks[VISIT]:
                state.seen[before] = state.marks[VISIT]
                state.pulled[count] = before
                count += 1
    sort(state.pulled, count)
    return count


@internal
def place_with_predecessors(instance: Instance, state: State, job: int, not_before: int) -> int:
    """Returns how many jobs were placed; they are listed in `state.pulled`. With 0, the state is as it was."""
    count = 0
    for n in range(missing_predecessors(instance, state, job)):
        candidate = state.pulled[n]
        if place_job(instance, state, candidate, not_before if candidate == job else 0):
            state.pulled[count] = candidate
            count += 1
        elif not instance.partial:
            break
    if state.placed[job]:
        return count
    for n in range(count):
        remove_job(instance, state, state.pulled[n])
    return 0


@compiled
def place_in_turn(instance: Instance, state: State, turns: Ints) -> int:
    """The priority rule: each job at its earliest, in turn. Returns a pinned job that failed, or NOWHERE."""
    for job in turns:
        if not state.placed[job] and not place_with_predecessors(instance, state, job, 0) and instance.jobs[job].pinned:
            return job
    return NOWHERE


@internal
def place_not_before(instance: Instance, state: State, job: int) -> bool:
    """Each operation of a removed job at its earliest from its own `state.not_before` on."""
    for block in range(instance.jobs[job].blocks, instance.jobs[job].blocks_end):
        if not _settle_block(instance, state, block, 0):
            remove_job(instance, state, job)
            return False
    state.placed[job] = 1
    return True


@compiled
def place_from(instance: Instance, state: State, job: int, starts: Ints, exactly: bool) -> bool:
    """Each operation at its earliest from this start on. With `exactly`, at that start, unless that is NOWHERE."""
    first, end = instance.jobs[job].ops, instance.jobs[job].ops_end
    remove_job(instance, state, job)
    for op in range(first, end):
        state.not_before[op] = max(0, starts[op])
    is_placed = place_not_before(instance, state, job)
    for op in range(first, end if exactly else first):
        is_placed = is_placed and (starts[op] == NOWHERE or starts[op] == state.start[op] or instance.ops[op].fixed > 0)
    if not is_placed:
        remove_job(instance, state, job)
    return is_placed


@compiled
def place_near(instance: Instance, state: State, turns: Ints, starts: Ints, exactly: bool) -> None:
    """Each job in turn, with those that it waits for, at these starts. Unless `exactly`, else later, or anywhere."""
    for job in turns:
        for n in range(0 if state.placed[job] else 1 if exactly else missing_predecessors(instance, state, job)):
            one = job if exactly else state.pulled[n]
            if not (place_from(instance, state, one, starts, exactly) or exactly):
                place_job(instance, state, one, 0)


@internal
def move(instance: Instance, state: State, op: int, start: int, old: int) -> None:
    """Places a removed operation, but at its old start where the other is NOWHERE or would end a rule's rest."""
    place(instance, state, op, old if start == NOWHERE else start)
    if state.marks[UNCOVERED]:
        remove(instance, state, op)
        place(instance, state, op, old)


@compiled
def justify_left(instance: Instance, state: State, keys: Ints) -> None:
    """Moves each operation to its earliest, in the order of their starts."""
    count = 0
    for op in range(len(instance.ops)):
        if state.start[op] != NOWHERE and not instance.ops[op].fixed and not instance.ops[op].together:
            keys[count] = state.start[op] << INDEX_BITS | op
            count += 1
    sort(keys, count)
    for n in range(count):
        op = keys[n] & INDEX_MASK
        old = state.start[op]
        remove(instance, state, op)
        move(instance, state, op, min(old, earliest_start(instance, state, op, 0)), old)
