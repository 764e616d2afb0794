"""Where one operation can go, given everything that is already placed."""

import numpy as np

from wrenchplan.scheduling.constraints.capacity import book, short_slots
from wrenchplan.scheduling.constraints.keep_running import last_uncovered
from wrenchplan.scheduling.constraints.members import extent
from wrenchplan.scheduling.constraints.no_pause import pauses_wrongly
from wrenchplan.scheduling.constraints.not_together import past_conflict
from wrenchplan.scheduling.constraints.people import book_people, past_lack_of_team
from wrenchplan.scheduling.constraints.precedence import window
from wrenchplan.scheduling.constraints.reserve import book_load, full_reserve
from wrenchplan.scheduling.constraints.stops import count_stop
from wrenchplan.scheduling.constraints.windows import is_outside_windows, last_unreleased
from wrenchplan.scheduling.kernel.arrays import (
    CONFLICT_END,
    CONFLICT_MEMBER,
    EFFORT,
    LIMIT,
    OVER_DAY_LIMITS,
    STOP_COST,
    UNCOVERED,
    Instance,
    State,
)
from wrenchplan.scheduling.kernel.calendars import finish_of, starts_from
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints
from wrenchplan.scheduling.kernel.simd import WIDTH, high_zeros, low_zeros, mirrored
from wrenchplan.scheduling.kernel.team_requests import CLEAR, ask
from wrenchplan.scheduling.kernel.tools import fill


@inlined
def place_inline(instance: Instance, state: State, op: int, start: int) -> None:
    task, finish = instance.ops[op], finish_of(instance, op, start)
    if task.stop != NOWHERE:
        count_stop(instance, state, op, start, finish, 1)
    state.start[op], state.finish[op] = start, finish
    book(instance, state, op, 1)
    if task.loads < task.loads_end:
        book_load(instance, state, op, 1)
    if task.staffed:
        book_people(instance, state, op, 1)


@internal
def place(instance: Instance, state: State, op: int, start: int) -> None:
    place_inline(instance, state, op, start)


@internal
def remove(instance: Instance, state: State, op: int) -> None:
    task, start, finish = instance.ops[op], state.start[op], state.finish[op]
    if start != NOWHERE:
        book(instance, state, op, -1)
        if task.loads < task.loads_end:
            book_load(instance, state, op, -1)
        if task.staffed:
            book_people(instance, state, op, -1)
        state.start[op] = state.finish[op] = NOWHERE
        if task.stop != NOWHERE:
            count_stop(instance, state, op, start, finish, -1)


@inlined
def may_start(instance: Instance, op: int, k: int) -> bool:
    """The rules that depend on no other work: whether they allow a start in this working slot."""
    return not (pauses_wrongly(instance, op, k) or is_outside_windows(instance, op, k))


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
def _last_forbidden(instance: Instance, state: State, stop: int, first: int, end: int) -> int:
    """Where the stop cannot cover all these slots: a slot that it has to begin after. Else NOWHERE."""
    slot = last_unreleased(instance, stop, first, end)
    return last_uncovered(instance, state, stop, first, end) if slot == NOWHERE else slot


@internal
def _past_rules(instance: Instance, state: State, op: int, k: int, step: int) -> int:
    """`k` where a start there keeps the rules about spans, else the next start worth trying in that direction."""
    stop, start = instance.ops[op].stop, instance.slots[instance.ops[op].calendar, k]
    if stop != NOWHERE:
        finish, member = finish_of(instance, op, start), instance.stops[stop].member
        first, last = extent(instance, state, member)
        is_alone = last == NOWHERE
        if is_alone:
            first = last = finish
        before = _last_forbidden(instance, state, stop, start, first)
        after = _last_forbidden(instance, state, stop, last, finish)
        if step < 0 and max(before, after) != NOWHERE:
            return k - 1
        if after != NOWHERE:  # no later start helps: the stop has to move as a whole
            state.marks[CONFLICT_MEMBER], state.marks[CONFLICT_END] = member, after + 1
            return FAR
        if before != NOWHERE:
            return starts_from(instance, op, before + 1 if is_alone else min(before + 1, first), 0)
    return past_conflict(instance, state, op, k, step)


@inlined
def scan(instance: Instance, state: State, op: int, k: int, end: int, step: int) -> int:
    """The first start that keeps every rule, going through the working slots from `k` to `end`."""
    task = instance.ops[op]
    if full_reserve(instance, state, op) != NOWHERE:
        return NOWHERE
    while True:
        if task.needs < task.needs_end:
            k = _first_fit(instance, state, op, k, end, step)
        if (end - k) * step < 0:
            return NOWHERE
        beyond = k + step if pauses_wrongly(instance, op, k) else k
        if beyond == k and task.ruled:
            beyond = _past_rules(instance, state, op, k, step)
        if beyond == k and task.staffed:
            beyond = past_lack_of_team(instance, state, op, k, step)
        if beyond == k:
            return instance.slots[task.calendar, k]
        k = beyond


@internal
def scan_any_way(instance: Instance, state: State, op: int, k: int, end: int, step: int) -> int:
    return scan(instance, state, op, k, end, 1) if step > 0 else scan(instance, state, op, k, end, -1)


@internal
def earliest_start(instance: Instance, state: State, op: int, not_before: int) -> int:
    state.marks[EFFORT] += 1
    first, last = window(instance, state, op, not_before, state.marks[LIMIT])
    return scan_any_way(instance, state, op, first, last, 1)


@compiled
def clear(instance: Instance, state: State) -> None:
    """Leaves only the fixed starts in the state."""
    booked = 0
    for finish in state.finish:
        booked = max(booked, finish)
    for row in range(state.profile.shape[0]):
        for slot in range(booked):
            state.profile[row, slot] = instance.capacity[row, slot]
    for row in range(len(state.tallies)):
        fill(state.tallies[row, :booked], 0)
    for reserve in range(len(state.load)):
        fill(state.load[reserve], 0)
    state.marks[UNCOVERED] = state.marks[STOP_COST] = state.marks[OVER_DAY_LIMITS] = 0
    if len(instance.workforce.teams):
        ask(instance.workforce, state.teams, CLEAR, 0, 0, booked)
    fill(state.placed, 0)
    fill(state.start, NOWHERE)
    fill(state.finish, NOWHERE)
    for op in range(len(instance.ops)):
        if instance.ops[op].fixed:
            place(instance, state, op, instance.ops[op].release)


@compiled
def restore(instance: Instance, state: State, starts: Ints) -> None:
    """Puts a valid schedule in the state. With people, its turns must be there already."""
    clear(instance, state)
    for op in range(len(instance.ops)):
        if starts[op] != NOWHERE:
            state.placed[instance.ops[op].job] = 1
            if not instance.ops[op].fixed:
                place(instance, state, op, starts[op])
