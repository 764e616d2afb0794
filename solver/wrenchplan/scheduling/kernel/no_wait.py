"""Dates for a unit at which its steps follow one another without waiting."""

from wrenchplan.scheduling.constraints.precedence import window
from wrenchplan.scheduling.kernel.arrays import CONFLICT_END, CONFLICT_MEMBER, EFFORT, LIMIT, Instance, State
from wrenchplan.scheduling.kernel.calendars import finish_of
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.insertion import may_start, scan_any_way
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE

EVERY_STEP = -2  # in place of an operation
MOST_LEAPS = 200


@inlined
def _start_of(instance: Instance, state: State, op: int, slot: int, step: int, regardless: bool) -> int:
    """Its first start from this slot on or, backwards, its last that finishes by it."""
    first, last = window(instance, state, op, slot if step > 0 else 0, FAR if step > 0 else slot)
    k, end = (first, last) if step > 0 else (last, first)
    state.marks[EFFORT] += 1
    if not regardless:
        return scan_any_way(instance, state, op, k, end, step)
    while first <= k <= last and not may_start(instance, op, k):
        k += step
    return instance.slots[instance.ops[op].calendar, k] if first <= k <= last else NOWHERE


@internal
def date_together(
    instance: Instance, state: State, unit: int, slot: int, step: int, slack: int, regardless: int
) -> bool:
    """The first dates from this slot on, or back, at which no step waits over `slack` minutes.

    Where one has to wait, all start again that much further on. The operation `regardless` takes no notice of other
    work. The dates are left in `state.not_before`.
    """
    first, end = instance.units[unit].ops, instance.units[unit].ops_end
    for _ in range(MOST_LEAPS):
        leader, reached, leap, is_anchored, dated = NOWHERE, 0, 0, False, 0
        while dated < end - first and not leap:
            op = first + dated if step > 0 else end - 1 - dated
            task, start = instance.ops[op], state.start[op]
            state.marks[CONFLICT_MEMBER] = NOWHERE
            if not task.fixed:
                start = _start_of(instance, state, op, slot, step, regardless in (op, EVERY_STEP))
            if start == NOWHERE:
                is_held_back = step > 0 and state.marks[CONFLICT_MEMBER] != NOWHERE
                leap, slot = (1, max(slot + 1, state.marks[CONFLICT_END])) if is_held_back else (FAR, slot)
                break
            state.not_before[op] = state.start[op] = start
            state.finish[op], dated = finish_of(instance, op, start), dated + 1
            near, far = (start, state.finish[op]) if step > 0 else (state.finish[op], start)
            wait = step * instance.moments[near].worked - reached - (task.lag_before if step > 0 else task.lag_after)
            if leader == NOWHERE:
                leader, slot, reached = op, near, -FAR
            elif wait > slack and not is_anchored:
                calendar, slots = instance.ops[leader].calendar, (wait - slack - 1) // instance.slot_minutes + 1
                k = instance.worked[calendar, slot] + step * slots
                leap, slot = (1, instance.slots[calendar, k]) if 0 <= k < instance.slots.shape[1] else (FAR, slot)
            reached, is_anchored = max(reached, step * instance.moments[far].worked), is_anchored or task.fixed > 0
        for op in range(first if step > 0 else end - dated, first + dated if step > 0 else end):
            if not instance.ops[op].fixed:
                state.start[op] = state.finish[op] = NOWHERE
        if leap != 1 or slot > state.marks[LIMIT]:
            return not leap
    return False
