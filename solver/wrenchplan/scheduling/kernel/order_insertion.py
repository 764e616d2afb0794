"""Best insertion of a whole unit: its steps are dated one right after another, and the cheapest of a few times wins."""

from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.constraints.members import extent
from wrenchplan.scheduling.constraints.precedence import last_choice, window
from wrenchplan.scheduling.constraints.reserve import count_load, full_reserve
from wrenchplan.scheduling.kernel.arrays import (
    CONFLICT_END,
    CONFLICT_MEMBER,
    EFFORT,
    FAR,
    LIMIT,
    NOWHERE,
    Instance,
    Ints,
    State,
)
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.calendars import finish_of
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.insertion import earliest_start, may_start, place, remove, scan
from wrenchplan.scheduling.kernel.serial_generation import move, place_job, place_not_before, remove_job
from wrenchplan.scheduling.kernel.tools import below, copy, fill, first_difference
from wrenchplan.scheduling.kernel.undo_log import UndoLog, touch
from wrenchplan.scheduling.objectives.evaluation import Evaluation, weigh_row
from wrenchplan.scheduling.objectives.waiting import nights_between

MOST_LEAPS = 200
LATER_TRIES = 3  # mornings that are tried after a first try has crossed a night
STOPS_TRIED = 3  # other stops of its machine that are tried for company


@by_reference
class Insertion(NamedTuple):
    """What one thread's insertions work in."""

    best_starts: Ints  # by operation
    best_change: Ints  # by level
    units: Ints  # those that a move is to insert, as sort keys
    listed_in: Ints  # by unit: the last move that listed it
    predecessors: Ints


def new_insertion(instance: Instance, evaluation: Evaluation) -> Insertion:
    sizes = len(instance.ops), len(evaluation.score), len(instance.units), len(instance.units), len(instance.jobs)
    return Insertion(*(np.zeros(size, np.int64) for size in sizes))


@internal
def remove_unit(instance: Instance, state: State, log: UndoLog, unit: int) -> None:
    for job in range(instance.units[unit].jobs, instance.units[unit].jobs_end):
        touch(instance, state, log, job)
        remove_job(instance, state, job)


@inlined
def _start_of(instance: Instance, state: State, op: int, not_before: int, regardless: bool) -> int:
    if not regardless:
        return earliest_start(instance, state, op, not_before)
    first, last = window(instance, state, op, not_before, FAR)
    while first <= last and not may_start(instance, op, first):
        first += 1
    return instance.slots[instance.ops[op].calendar, first] if first <= last else NOWHERE


@internal
def date_together(instance: Instance, state: State, unit: int, slot: int, slack: int, regardless: int) -> bool:
    """The first dates from this slot on at which no step waits over `slack` minutes, left in `state.not_before`.

    Where a step has to wait, all start again that much later. The operation `regardless` takes no notice of other work.
    """
    first, end = instance.units[unit].ops, instance.units[unit].ops_end
    for _ in range(MOST_LEAPS):
        leader, busy_until, leap, is_anchored, dated = NOWHERE, NOWHERE, NOWHERE, False, first
        while dated < end and leap == NOWHERE:
            op, task = dated, instance.ops[dated]
            state.marks[CONFLICT_MEMBER] = NOWHERE
            start = state.start[op] if task.fixed else _start_of(instance, state, op, slot, op == regardless)
            if start == NOWHERE:
                leap = FAR if state.marks[CONFLICT_MEMBER] == NOWHERE else max(slot + 1, state.marks[CONFLICT_END])
                break
            state.not_before[op] = state.start[op] = start
            state.finish[op], dated = finish_of(instance, op, start), dated + 1
            if leader != NOWHERE and not is_anchored:
                wait = instance.moments[start].worked - instance.moments[busy_until].worked - task.longest_lag - slack
                if wait > 0:
                    calendar = instance.ops[leader].calendar
                    k = instance.worked[calendar, slot] + (wait - 1) // instance.slot_minutes + 1
                    leap = instance.slots[calendar, k] if k < instance.slots.shape[1] else FAR
            elif leader == NOWHERE:
                leader, slot = op, start
            busy_until, is_anchored = max(busy_until, state.finish[op]), is_anchored or task.fixed > 0
        for op in range(first, dated):
            if not instance.ops[op].fixed:
                state.start[op] = state.finish[op] = NOWHERE
        if leap == NOWHERE:
            return True
        if leap >= state.marks[LIMIT]:
            break
        slot = leap
    return False


@internal
def close_up(instance: Instance, state: State, unit: int) -> None:
    """Delays each of its operations as far as the unit's finish allows."""
    first, end, finish = instance.units[unit].ops, instance.units[unit].ops_end, 0
    for op in range(first, end):
        finish = max(finish, state.finish[op])
    for op in range(end - 1, first - 1, -1):
        task, old = instance.ops[op], state.start[op]
        if old != NOWHERE and state.finish[op] < finish and not (task.fixed or task.together):
            remove(instance, state, op)
            last = last_choice(instance, state, op, finish, task.after_end)
            state.marks[EFFORT] += 1
            move(instance, state, op, scan(instance, state, op, last, instance.worked[task.calendar, old], -1), old)


@internal
def place_dated(instance: Instance, state: State, unit: int) -> bool:
    """From `state.not_before` on. With partial orders, what does not fit is passed over."""
    is_placed = False
    for job in range(instance.units[unit].jobs, instance.units[unit].jobs_end):
        is_placed |= place_not_before(instance, state, job) or (instance.partial and place_job(instance, state, job, 0))
    return is_placed


@internal
def _weigh_and_remove(
    instance: Instance, state: State, evaluation: Evaluation, insertion: Insertion, unit: int, is_first: bool
) -> None:
    own = instance.units[unit]
    fill(evaluation.change, 0)
    weigh_row(instance, state, evaluation, len(instance.orders))
    for op in range(own.ops, own.ops_end):
        if instance.lists[instance.orders[instance.ops[op].order].ops] == op:
            weigh_row(instance, state, evaluation, instance.ops[op].order)
    if is_first or first_difference(evaluation.change, insertion.best_change) < 0:
        copy(evaluation.change, insertion.best_change)
        copy(state.start[own.ops : own.ops_end], insertion.best_starts[own.ops : own.ops_end])
    for job in range(own.jobs, own.jobs_end):
        remove_job(instance, state, job)


@inlined
def _leaves_the_reserve(instance: Instance, state: State, unit: int) -> bool:
    first, end, fits = instance.units[unit].ops, instance.units[unit].ops_end, True
    for op in range(first, end if len(instance.loads) else first):
        if not instance.ops[op].fixed:
            fits &= full_reserve(instance, state, op) == NOWHERE
            count_load(instance, state, op, 1)
    for op in range(first, end if len(instance.loads) else first):
        count_load(instance, state, op, 0 if instance.ops[op].fixed else -1)
    return fits or instance.partial


@inlined
def _beside_another_stop(instance: Instance, state: State, unit: int, length: int, nth: int) -> int:
    """A start at which its stop would begin with, end with, or follow another of the same machine or line."""
    for op in range(instance.units[unit].ops, instance.units[unit].ops_end):
        if instance.ops[op].stop != NOWHERE:
            stop = instance.stops[instance.ops[op].stop]
            for n in range(stop.related, stop.related_end):
                first, last = extent(instance, state, instance.stops[instance.lists[n]].member)
                if last != NOWHERE and instance.lists[n] != instance.ops[op].stop:
                    nth -= 1
                    if nth < 0:
                        return max(0, (first, first, last - length, first - length // 2)[below(state.rng, 4)])
            break
    return NOWHERE


@internal
def insert_unit(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    insertion: Insertion,
    unit: int,
    slot: int,
    slack: int,
    is_needed: bool,
) -> bool:
    """Places a removed unit at the best of a few times, or leaves it out where that scores better.

    The first try is from `slot`, or with NOWHERE as `state.not_before` has it. With a `slack` of FAR, its steps may
    also go wherever they fit.
    """
    own, tries, length, stops_tried, later_tries = instance.units[unit], 0, 0, 0, 0
    for job in range(own.jobs, own.jobs_end):
        touch(instance, state, log, job)
        is_needed |= instance.jobs[job].pinned > 0
    if not _leaves_the_reserve(instance, state, unit):
        return False
    is_dated, tight, has_tried_start = slot == NOWHERE, 0 if slack == FAR else slack, slot == 0
    while True:
        morning = NOWHERE
        if (is_dated or date_together(instance, state, unit, slot, tight, NOWHERE)) and place_dated(
            instance, state, unit
        ):
            first, last = FAR, 0
            for op in range(own.ops, own.ops_end):
                if state.start[op] != NOWHERE:
                    first, last = min(first, state.start[op]), max(last, state.finish[op])
            if is_dated:
                close_up(instance, state, unit)
            _weigh_and_remove(instance, state, evaluation, insertion, unit, tries == 0)
            tries, length = tries + 1, last - first
            if nights_between(instance, first, last) and later_tries < LATER_TRIES:
                morning, later_tries = instance.mornings[instance.moments[first].nights_begun], later_tries + 1
            has_tried_start |= not is_dated and slack != FAR and below(state.rng, 2) == 0
        is_dated = False
        if morning != NOWHERE:
            slot = morning
        elif not has_tried_start:
            slot, has_tried_start = 0, True
        else:
            slot = (
                _beside_another_stop(instance, state, unit, length, stops_tried)
                if tries and stops_tried < STOPS_TRIED
                else NOWHERE
            )
            stops_tried += 1
            if slot == NOWHERE:
                break
    if slack == FAR or (is_needed and not tries):
        fill(state.not_before[own.ops : own.ops_end], 0)
        if place_dated(instance, state, unit):
            close_up(instance, state, unit)
            _weigh_and_remove(instance, state, evaluation, insertion, unit, tries == 0)
            tries += 1
    if not tries:
        return False
    if not is_needed:
        _weigh_and_remove(instance, state, evaluation, insertion, unit, False)
    is_placed = False
    for op in range(own.ops, own.ops_end):
        if insertion.best_starts[op] != NOWHERE:
            state.placed[instance.ops[op].job] = is_placed = True
            if not instance.ops[op].fixed:
                place(instance, state, op, insertion.best_starts[op])
    return is_placed
