"""Best insertion of a whole unit: the cheapest of a few times wins."""

from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.constraints.members import extent
from wrenchplan.scheduling.constraints.precedence import last_choice
from wrenchplan.scheduling.constraints.reserve import count_load, full_reserve
from wrenchplan.scheduling.kernel.arrays import EFFORT, LIMIT, UNCOVERED, Instance, State
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.insertion import place, remove, scan_any_way
from wrenchplan.scheduling.kernel.no_wait import date_together
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Table
from wrenchplan.scheduling.kernel.serial_generation import (
    missing_predecessors,
    move,
    place_job,
    place_not_before,
    remove_job,
)
from wrenchplan.scheduling.kernel.tools import below, copy, fill, first_difference
from wrenchplan.scheduling.kernel.turns import copy_turns
from wrenchplan.scheduling.kernel.undo_log import TOUCHED, UndoLog, begin_move, touch, undo
from wrenchplan.scheduling.kernel.workforce import no_turns
from wrenchplan.scheduling.objectives.evaluation import Evaluation, accept, weigh, weigh_row
from wrenchplan.scheduling.objectives.waiting import nights_between

# Where a first try begins, in which direction it looks, and for how many minutes a step may wait. With FAR for those,
# the steps are also tried wherever they fit.
Wish = tuple[int, int, int]
AS_DATED = -2  # in place of a slot: as `state.not_before` has it
MORNINGS_TRIED = 3  # after a try has crossed a night
STOPS_TRIED = 3  # other stops of its machine that are tried for company


@by_reference
class Insertion(NamedTuple):
    """What one thread's insertions work in."""

    best_starts: Ints  # by operation
    best_change: Ints  # by level
    units: Ints  # those that a move is to insert, as sort keys
    listed_in: Ints  # by unit: the last move that listed it
    predecessors: Ints
    best_turns: Table


def new_insertion(instance: Instance, evaluation: Evaluation) -> Insertion:
    sizes = len(instance.ops), len(evaluation.score), len(instance.units), len(instance.units), len(instance.jobs)
    return Insertion._make([*(np.zeros(size, np.int64) for size in sizes), no_turns(instance.workforce)])


@inlined
def wish_of(slot: int, step: int, slack: int) -> Wish:
    """A tuple of constants would be a type of its own to numba."""
    return slot, step, slack


@inlined
def span_of(instance: Instance, state: State, unit: int) -> tuple[int, int]:
    """(FAR, NOWHERE) while none of it is placed."""
    first, last = FAR, NOWHERE
    for op in range(instance.units[unit].ops, instance.units[unit].ops_end):
        if state.start[op] != NOWHERE:
            first, last = min(first, state.start[op]), max(last, state.finish[op])
    return first, last


@inlined
def date_as(instance: Instance, state: State, unit: int, starts: Ints) -> None:
    for op in range(instance.units[unit].ops, instance.units[unit].ops_end):
        state.not_before[op] = max(0, starts[op])


@internal
def remove_unit(instance: Instance, state: State, log: UndoLog, unit: int) -> None:
    for job in range(instance.units[unit].jobs, instance.units[unit].jobs_end):
        touch(instance, state, log, job)
        remove_job(instance, state, job)


@inlined
def _close_up(instance: Instance, state: State, unit: int) -> None:
    """Delays each of its operations as far as the unit's finish allows. A started order goes on at once."""
    finish = span_of(instance, state, unit)[1]
    for op in range(instance.units[unit].ops_end - 1, instance.units[unit].ops - 1, -1):
        task, old = instance.ops[op], state.start[op]
        if 0 <= state.finish[op] < finish and not (task.fixed or task.together or instance.orders[task.order].started):
            remove(instance, state, op)
            last = last_choice(instance, state, op, finish, task.after_end)
            state.marks[EFFORT] += 1
            move(
                instance,
                state,
                op,
                scan_any_way(instance, state, op, last, instance.worked[task.calendar, old], -1),
                old,
            )


@internal
def _place_dated(instance: Instance, state: State, unit: int, may_have_gaps: bool) -> bool:
    """From `state.not_before` on. With partial orders, what does not fit is passed over."""
    is_placed = False
    for job in range(instance.units[unit].jobs, instance.units[unit].jobs_end):
        is_placed |= place_not_before(instance, state, job) or (instance.partial and place_job(instance, state, job, 0))
    if is_placed and may_have_gaps:
        _close_up(instance, state, unit)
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
        copy_turns(instance.workforce, state.teams.turns, insertion.best_turns, own.ops, own.ops_end)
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
def _insert(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    insertion: Insertion,
    unit: int,
    wish: Wish,
    is_needed: bool,
) -> None:
    """Places a removed unit at the best of a few times, or leaves it out where that scores better."""
    (slot, step, slack), own = wish, instance.units[unit]
    for job in range(own.jobs, own.jobs_end):
        touch(instance, state, log, job)
        is_needed |= instance.jobs[job].pinned > 0
    if not _leaves_the_reserve(instance, state, unit):
        return
    tries, length, stops_tried, mornings_tried, has_tried_edge = 0, 0, 0, 0, False
    while True:
        morning, edge, is_dated = NOWHERE, 0 if step > 0 else state.marks[LIMIT], slot == AS_DATED
        has_tried_edge |= slot == edge
        is_found = is_dated or date_together(instance, state, unit, slot, step, 0 if slack == FAR else slack, NOWHERE)
        if is_found and _place_dated(instance, state, unit, is_dated):
            first, last = span_of(instance, state, unit)
            _weigh_and_remove(instance, state, evaluation, insertion, unit, tries == 0)
            tries, length = tries + 1, last - first
            if nights_between(instance, first, last) and mornings_tried < (MORNINGS_TRIED if slack == FAR else 1):
                morning, mornings_tried = instance.mornings[instance.moments[first].nights_begun], mornings_tried + 1
            has_tried_edge |= not is_dated and slack != FAR and below(state.rng, 2) == 0
        if morning != NOWHERE:
            slot, step, has_tried_edge = morning, 1, has_tried_edge or step < 0
        elif not has_tried_edge:
            slot = edge
        elif tries and stops_tried < STOPS_TRIED:
            slot, step, stops_tried = (
                _beside_another_stop(instance, state, unit, length, stops_tried),
                1,
                stops_tried + 1,
            )
            if slot == NOWHERE:
                break
        else:
            break
    if slack == FAR or (is_needed and not tries):
        fill(state.not_before[own.ops : own.ops_end], 0)
        if _place_dated(instance, state, unit, True):
            _weigh_and_remove(instance, state, evaluation, insertion, unit, tries == 0)
            tries += 1
    if tries and not is_needed:
        _weigh_and_remove(instance, state, evaluation, insertion, unit, False)
    for op in range(own.ops, own.ops_end if tries else 0):
        if insertion.best_starts[op] != NOWHERE:
            state.placed[instance.ops[op].job] = 1
            if not instance.ops[op].fixed:
                copy_turns(instance.workforce, insertion.best_turns, state.teams.turns, op, op + 1)
                place(instance, state, op, insertion.best_starts[op])


@internal
def insert_unit(
    instance: Instance, state: State, log: UndoLog, evaluation: Evaluation, insertion: Insertion, unit: int, wish: Wish
) -> None:
    """With the units that it waits for."""
    for job in range(instance.units[unit].jobs, instance.units[unit].jobs_end):
        if instance.jobs[job].before < instance.jobs[job].before_end:
            count = missing_predecessors(instance, state, job)
            copy(state.pulled[:count], insertion.predecessors)
            for before in insertion.predecessors[:count]:
                other = instance.jobs[before].unit
                if other != unit and not state.placed[before]:
                    remove_unit(instance, state, log, other)
                    _insert(instance, state, log, evaluation, insertion, other, wish_of(0, 1, wish[2]), True)
    _insert(instance, state, log, evaluation, insertion, unit, wish, False)


@internal
def is_valid(instance: Instance, state: State, log: UndoLog) -> bool:
    """Whether nothing that other work needs, and no pinned job, has stayed out."""
    for job in log.touched[: log.marks[TOUCHED]]:
        if instance.jobs[job].pinned and not state.placed[job]:
            return False
        for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
            for n in range(instance.ops[op].after, instance.ops[op].after_end if state.start[op] == NOWHERE else 0):
                if state.start[instance.links[n].op] != NOWHERE:
                    return False
    return state.marks[UNCOVERED] == 0


@compiled
def reinsert_each(
    instance: Instance, state: State, log: UndoLog, evaluation: Evaluation, insertion: Insertion, units: Ints
) -> None:
    """Takes each unit out and puts it in at its best, in turn, where that leaves the score no worse."""
    for unit in units:
        begin_move(log)
        wish = wish_of(AS_DATED if state.placed[instance.units[unit].jobs] else 0, 1, FAR)
        date_as(instance, state, unit, state.start)
        remove_unit(instance, state, log, unit)
        insert_unit(instance, state, log, evaluation, insertion, unit, wish)
        if is_valid(instance, state, log) and weigh(instance, state, log, evaluation) <= 0:
            accept(evaluation)
        else:
            undo(instance, state, log)
