"""Where one operation can go, given everything that is already placed."""

from wrenchplan.scheduling.constraints.capacity import book, full_row
from wrenchplan.scheduling.constraints.no_pause import pauses_wrongly
from wrenchplan.scheduling.constraints.not_together import past_conflict
from wrenchplan.scheduling.constraints.precedence import window
from wrenchplan.scheduling.kernel.arrays import (
    EFFORT,
    LIMIT,
    NOWHERE,
    Instance,
    Ints,
    State,
)
from wrenchplan.scheduling.kernel.calendars import finish_of
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal


@internal
def place(instance: Instance, state: State, op: int, start: int) -> None:
    state.start[op], state.finish[op] = start, finish_of(instance, op, start)
    book(instance, state, op, start, 1)


@internal
def remove(instance: Instance, state: State, op: int) -> None:
    if state.start[op] != NOWHERE:
        book(instance, state, op, state.start[op], -1)
        state.start[op] = state.finish[op] = NOWHERE


@inlined
def may_start(instance: Instance, op: int, k: int) -> bool:
    """The rules that depend on no other work: whether they allow a start in this working slot."""
    return not pauses_wrongly(instance, op, k)


@inlined
def _scan(instance: Instance, state: State, op: int, first: int, last: int, step: int) -> int:
    """The first start that fits, going through working slots from `first` to `last` or back."""
    task = instance.ops[op]
    length, calendar = task.duration, task.calendar
    k = first if step > 0 else last
    known = 0  # how many slots at the near end of the try are already known to have room
    while first <= k <= last:
        if not may_start(instance, op, k):
            k, known = k + step, max(0, known - 1)
            continue
        if task.apart < task.apart_end:
            beyond = past_conflict(instance, state, op, k, step)
            if beyond != k:
                k, known = beyond, 0
                continue
        # Looking from the far end lets one full slot rule out all the starts before it.
        near, reach = (k if step > 0 else k + length - 1), length
        while (
            reach > known
            and full_row(instance, state, op, instance.slots[calendar, near + (reach - 1) * step]) == NOWHERE
        ):
            reach -= 1
        if reach <= known:
            return instance.slots[calendar, k]
        k, known = k + reach * step, length - reach
    return NOWHERE


@internal
def earliest_start(instance: Instance, state: State, op: int, not_before: int) -> int:
    state.marks[EFFORT] += 1
    first, last = window(instance, state, op, not_before, state.marks[LIMIT])
    return _scan(instance, state, op, first, last, 1)


@internal
def latest_start(instance: Instance, state: State, op: int, finish_by: int) -> int:
    state.marks[EFFORT] += 1
    first, last = window(instance, state, op, instance.ops[op].release, finish_by)
    return _scan(instance, state, op, first, last, -1)


@compiled
def clear(instance: Instance, state: State) -> None:
    """Leaves only the fixed starts in the state."""
    booked = 0
    for finish in state.finish:
        booked = max(booked, finish)
    for row in range(state.remaining.shape[0]):
        for slot in range(booked):
            state.remaining[row, slot] = instance.capacity[row, slot]
    for job in range(len(instance.jobs)):
        state.placed[job] = 0
    for op in range(len(instance.ops)):
        state.start[op] = state.finish[op] = NOWHERE
        if instance.ops[op].fixed:
            place(instance, state, op, instance.ops[op].release)


@compiled
def restore(instance: Instance, state: State, starts: Ints) -> None:
    """Puts a valid schedule in the state."""
    clear(instance, state)
    for op in range(len(instance.ops)):
        if starts[op] != NOWHERE:
            state.placed[instance.ops[op].job] = 1
            if not instance.ops[op].fixed:
                place(instance, state, op, starts[op])
