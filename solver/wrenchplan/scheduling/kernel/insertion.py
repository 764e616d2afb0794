"""Where one operation can go, given everything that is already placed."""

import numpy as np

from wrenchplan.scheduling.constraints.capacity import book, short_slots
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
from wrenchplan.scheduling.kernel.simd import WIDTH, high_zeros, low_zeros, mirrored


@inlined
def place_inline(instance: Instance, state: State, op: int, start: int) -> None:
    state.start[op], state.finish[op] = start, finish_of(instance, op, start)
    book(instance, state, op, 1)


@internal
def place(instance: Instance, state: State, op: int, start: int) -> None:
    place_inline(instance, state, op, start)


@internal
def remove(instance: Instance, state: State, op: int) -> None:
    if state.start[op] != NOWHERE:
        book(instance, state, op, -1)
        state.start[op] = state.finish[op] = NOWHERE


@inlined
def may_start(instance: Instance, op: int, k: int) -> bool:
    """The rules that depend on no other work: whether they allow a start in this working slot."""
    return not pauses_wrongly(instance, op, k)


@inlined
def _ahead(instance: Instance, state: State, op: int, slot: int, step: int) -> tuple[int, int]:
    """Masks of the WIDTH slots from this one on, or back: those that work, and of them those that have no room."""
    at = slot if step > 0 else max(0, slot + 1 - WIDTH)
    works = np.int64(instance.works[instance.ops[op].calendar, at])
    short = works & short_slots(instance, state, op, at)
    if step > 0:
        return works, short  # type: ignore[return-value]
    return mirrored(works << (WIDTH - 1 - slot + at)), mirrored(short << (WIDTH - 1 - slot + at))


@inlined
def _next_working(instance: Instance, calendar: int, slot: int, step: int) -> int:
    """The number of the first working slot from this one on, or back."""
    if step > 0:
        return instance.worked[calendar, min(slot, instance.worked.shape[1] - 1)]
    return instance.worked[calendar, max(slot + 1, 0)] - 1


@inlined
def _first_fit(instance: Instance, state: State, op: int, k: int, end: int, step: int) -> int:
    """The first start from working slot `k` towards `end` that has room throughout, or one that lies beyond `end`."""
    length, calendar = instance.ops[op].duration, instance.ops[op].calendar
    reach = 0 if step > 0 else length - 1  # from the start to the slot that the scan meets first
    while (end - k) * step >= 0:
        slot = instance.slots[calendar, k + reach]
        works, short = _ahead(instance, state, op, slot, step)
        runs, covered = ~short, 1
        for _ in range(5):  # doubling up to WIDTH leaves a bit wherever a long enough run may begin
            stride = min(covered, length - covered)
            runs &= runs >> stride
            covered += stride
        skipped = min(low_zeros(runs & works), WIDTH)
        slot, short = slot + skipped * step, short >> skipped
        k = _next_working(instance, calendar, slot, step) - reach
        if skipped == WIDTH or (end - k) * step < 0:
            continue
        last, seen = instance.slots[calendar, k + length - 1 - reach], WIDTH - skipped
        while True:  # a pause, or a long duration, takes the operation further than the run
            left = (last - slot) * step + 1
            short &= (1 << min(left, WIDTH)) - 1
            if short:
                break
            if left <= seen:
                return k
            slot = instance.slots[calendar, _next_working(instance, calendar, slot + seen * step, step)]
            short, seen = _ahead(instance, state, op, slot, step)[1], WIDTH
        k = _next_working(instance, calendar, slot + (64 - high_zeros(short)) * step, step) - reach
    return k


@inlined
def scan(instance: Instance, state: State, op: int, k: int, end: int, step: int) -> int:
    """The first start that keeps every rule, going through the working slots from `k` to `end`."""
    task = instance.ops[op]
    while True:
        if task.needs < task.needs_end:
            k = _first_fit(instance, state, op, k, end, step)
        if (end - k) * step < 0:
            return NOWHERE
        beyond = k if may_start(instance, op, k) else k + step
        if beyond == k and task.ruled:
            beyond = past_conflict(instance, state, op, k, step)
        if beyond == k:
            return instance.slots[task.calendar, k]
        k = beyond


@internal
def earliest_start(instance: Instance, state: State, op: int, not_before: int) -> int:
    state.marks[EFFORT] += 1
    first, last = window(instance, state, op, not_before, state.marks[LIMIT])
    return scan(instance, state, op, first, last, 1)


@compiled
def clear(instance: Instance, state: State) -> None:
    """Leaves only the fixed starts in the state."""
    booked = 0
    for finish in state.finish:
        booked = max(booked, finish)
    for row in range(state.profile.shape[0]):
        for slot in range(booked):
            state.profile[row, slot] = instance.capacity[row, slot]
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
