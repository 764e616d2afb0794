"""Placing a job as near to its promised times as the state allows."""

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled
from wrenchplan.scheduling.kernel.serial_generation import SETTLED, TRY_AGAIN, remove_job, remove_range, try_block


@compiled
def place_from(instance: Instance, state: State, job: int, floors: Ints, exactly: bool) -> bool:
    """Each operation at its earliest from its own floor on. With `exactly`, at that floor, unless that is NOWHERE."""
    remove_job(instance, state, job)
    for block in range(instance.jobs[job].blocks, instance.jobs[job].blocks_end):
        first, end = instance.blocks[block].ops, instance.blocks[block].ops_end
        for op in range(first, end):
            state.not_before[op] = max(0, floors[op])
        verdict = TRY_AGAIN
        while verdict == TRY_AGAIN:
            verdict = try_block(instance, state, block, state.placed[job])  # which is 0: no operation may be skipped
            if verdict != SETTLED:
                remove_range(instance, state, first, end)
        is_placed = verdict == SETTLED
        for op in range(first, end if exactly else first):
            is_placed = is_placed and (
                floors[op] == NOWHERE or floors[op] == state.start[op] or instance.ops[op].fixed > 0
            )
        if not is_placed:
            remove_job(instance, state, job)
            return False
    state.placed[job] = 1
    return True
