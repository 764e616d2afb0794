"""Earliest and latest dates by links, dates and working time alone, as if no work stood in any other's way."""

from wrenchplan.scheduling.constraints.precedence import predecessors_placed, window
from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.calendars import finish_of
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.insertion import may_start
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints


@internal
def _window_or_pin(instance: Instance, state: State, op: int, not_before: int, finish_by: int) -> tuple[int, int]:
    first, last = window(instance, state, op, not_before, finish_by)
    if instance.ops[op].fixed:
        fixed = instance.worked[instance.ops[op].calendar, instance.ops[op].release]
        return max(first, fixed), min(last, fixed)
    return first, last


@inlined
def _date(instance: Instance, state: State, op: int, finish_by: int, late: bool) -> None:
    first, last = _window_or_pin(instance, state, op, 0, finish_by)
    k = last if late else first
    while first <= k <= last and not may_start(instance, op, k):
        k += -1 if late else 1
    if first <= k <= last:
        state.start[op] = instance.slots[instance.ops[op].calendar, k]
        state.finish[op] = finish_of(instance, op, state.start[op])


@compiled
def forward_pass(instance: Instance, state: State) -> None:
    """Overwrites the state's dates and books nothing. What cannot be done at all stays NOWHERE."""
    for op in range(len(instance.ops)):
        state.start[op] = state.finish[op] = NOWHERE
    for op in range(len(instance.ops)):
        if predecessors_placed(instance, state, op):
            _date(instance, state, op, FAR, False)


@compiled
def backward_pass(instance: Instance, state: State, wanted: Ints, finish_by: int) -> None:
    """Like `forward_pass`, backwards from `finish_by`, for the operations that are not NOWHERE in `wanted`."""
    for op in range(len(instance.ops)):
        state.start[op] = state.finish[op] = NOWHERE
    for op in range(len(instance.ops) - 1, -1, -1):
        if wanted[op] != NOWHERE:
            _date(instance, state, op, finish_by, True)


@compiled
def list_starts(instance: Instance, state: State, op: int, not_before: int, finish_by: int, found: Ints) -> int:
    """Lists the working slots in which dates and the placed work's links let an operation start. Returns how many."""
    first, last = _window_or_pin(instance, state, op, not_before, finish_by)
    count = 0
    for k in range(first, last + 1):
        if may_start(instance, op, k):
            found[count] = k
            count += 1
    return count
