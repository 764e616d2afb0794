"""Sliding all placed work as far as it goes, one way or the other. Each step leaves a valid schedule."""

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.insertion import earliest_start, latest_start, place, remove
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, sort


@inlined
def _movable_by(instance: Instance, times: Ints, keys: Ints) -> int:
    count = 0
    for op in range(len(instance.ops)):
        if times[op] != NOWHERE and not instance.ops[op].fixed and not instance.ops[op].together:
            keys[count] = times[op] << INDEX_BITS | op
            count += 1
    sort(keys, count)
    return count


@compiled
def justify_left(instance: Instance, state: State, keys: Ints) -> None:
    for n in range(_movable_by(instance, state.start, keys)):
        op = keys[n] & INDEX_MASK
        old = state.start[op]
        remove(instance, state, op)
        start = earliest_start(instance, state, op, 0)
        place(instance, state, op, old if start == NOWHERE else min(old, start))


@internal
def justify_right(instance: Instance, state: State, keys: Ints, finish_by: int) -> None:
    for n in range(_movable_by(instance, state.finish, keys) - 1, -1, -1):
        op = keys[n] & INDEX_MASK
        old = state.start[op]
        remove(instance, state, op)
        place(instance, state, op, max(old, latest_start(instance, state, op, finish_by)))
