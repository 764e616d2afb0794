"""The genetic algorithm's children: each is placed forwards and backwards in turn while that shortens it.

The units of its lists are blocks or, on the fast path, operations.
"""

import numpy as np

from wrenchplan.scheduling.constraints.precedence import first_choice, last_choice
from wrenchplan.scheduling.kernel.arrays import EFFORT, LIMIT, UNCOVERED, Instance, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.flat import BATCH, Counts, Flat, mirror_list, place_list
from wrenchplan.scheduling.kernel.insertion import clear, place_inline, scan
from wrenchplan.scheduling.kernel.population import (
    BEST_COST,
    PARENT_COST,
    UNPROMISING,
    VACANT,
    Population,
    admit,
    make_child,
)
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import place_block
from wrenchplan.scheduling.kernel.tools import copy, radix_sort
from wrenchplan.scheduling.kernel.turns import keep_best_turns
from wrenchplan.scheduling.objectives.makespan import last_finish

PLACINGS_PER_EFFORT = 3  # on the fast path
TIE_BITS = 20  # there a cost is the length, and in its low bits the looseness


@compiled
def list_by_time(instance: Instance, state: State, population: Population, blocks: Ints, direction: int) -> None:
    """Makes the child's list from the state: by start or, backwards, by finish, and yet no unit before its turn."""
    count, keys, links = len(blocks), population.keys, population.links[direction]
    child, end = population.child[direction], 0
    for finish in state.finish:
        end = max(end, finish)
    keys[count] = 0
    for n in range(count):
        unit, time = count - 1 - n if direction else n, end
        for op in range(instance.blocks[blocks[unit]].ops, instance.blocks[blocks[unit]].ops_end):
            if state.start[op] != NOWHERE:
                time = min(time, end - state.finish[op] if direction else state.start[op])
        for batch in range(links[unit], links[unit + 1], BATCH):
            for link in range(BATCH):
                time = max(time, keys[population.link_unit[np.uint64(batch + link)]])
        keys[unit], child[n] = time, unit
    radix_sort(child, keys, end, population.scratch)


@compiled
def place_forwards(instance: Instance, state: State, blocks: Ints, order: Counts, most_missing: int) -> int:
    """Returns how many blocks found no place. It gives up once those are more than `most_missing`."""
    clear(instance, state)
    missing = 0
    for unit in order:
        block = instance.blocks[blocks[unit]]
        op, task = block.ops, instance.ops[block.ops]
        if (block.ops_end - op - 1) | task.fixed | task.ruled | task.before_pin | missing:
            missing += not place_block(instance, state, blocks[unit], 0)
        else:  # the same in short: all its predecessors are placed, and none of its successors
            first = first_choice(instance, state, op, 0, task.before_end)
            start = scan(instance, state, op, first, last_choice(instance, state, op, FAR, 0), 1)
            state.marks[EFFORT] += 1
            missing += start == NOWHERE
            if start != NOWHERE:
                place_inline(instance, state, op, start)
        if missing > most_missing:
            break
    return missing


@internal
def _place_backwards(
    instance: Instance, state: State, blocks: Ints, order: Counts, wanted: Ints, finish_by: int
) -> int:
    """Returns the first start, or NOWHERE. Only the order of starts is used, so pins and rules may be bent."""
    clear(instance, state)
    earliest = finish_by
    for unit in order:
        for op in range(instance.blocks[blocks[unit]].ops_end - 1, instance.blocks[blocks[unit]].ops - 1, -1):
            if instance.ops[op].fixed or wanted[op] == NOWHERE:
                continue
            first = first_choice(instance, state, op, 0, 0)
            last = last_choice(instance, state, op, finish_by, instance.ops[op].after_end)
            start = scan(instance, state, op, last, first, -1)
            state.marks[EFFORT] += 1
            if start == NOWHERE:
                if last < first or not instance.ops[op].ruled:
                    return NOWHERE
                start = instance.slots[instance.ops[op].calendar, last]
            place_inline(instance, state, op, start)
            earliest = min(earliest, start)
    return earliest


@inlined
def _a_little_after(instance: Instance, calendar: int, finish: int, horizon: int) -> int:
    """The finish beyond which a child is not worked on. A night does not count towards the margin."""
    if finish >= horizon:
        return horizon
    k = min(int(instance.worked[calendar, finish] * UNPROMISING), horizon)
    return min(horizon, max(int(finish * UNPROMISING), instance.slots[calendar, k]))


@compiled
def evolve(
    instance: Instance,
    state: State,
    population: Population,
    blocks: Ints,
    best_starts: Ints,
    calendar: int,
    time_shift: int,
    effort: int,
) -> None:
    """Evolves lists of `blocks`, which are those that `best_starts` holds. Most of them work on the `calendar`."""
    marks, horizon = population.marks, state.marks[LIMIT]
    effort += state.marks[EFFORT]
    while state.marks[EFFORT] < effort:
        state.marks[EFFORT] += 8
        is_backwards, cost = make_child(population, 2 if marks[BEST_COST] < FAR else 1), VACANT
        limit = state.marks[LIMIT] = _a_little_after(instance, calendar, marks[PARENT_COST], horizon)
        most_missing, before = 0 if marks[PARENT_COST] < FAR else FAR, FAR
        if is_backwards:
            finish_by = min(limit, 2 * marks[BEST_COST])
            first = _place_backwards(instance, state, blocks, population.child[1], best_starts, finish_by)
            if first == NOWHERE:
                continue
            list_by_time(instance, state, population, blocks, 0)
            before = finish_by - first
        while True:
            missing = place_forwards(instance, state, blocks, population.child[0], most_missing)
            for op in range(len(instance.ops) if missing <= most_missing else 0):
                missing += (state.start[op] == NOWHERE) != (best_starts[op] == NOWHERE)
            missing += state.marks[UNCOVERED] > 0
            if missing > most_missing:
                cost = VACANT
                break
            cost = missing * FAR + last_finish(instance, state, 0)
            list_by_time(instance, state, population, blocks, 1)
            for unit in range(len(blocks)):
                population.child_times[unit] = state.finish[instance.blocks[blocks[unit]].ops] >> time_shift
            if cost < min(FAR, marks[BEST_COST]):
                marks[BEST_COST] = cost
                copy(state.start, best_starts)
                keep_best_turns(instance.workforce, state.teams)
            if cost >= before or _place_backwards(instance, state, blocks, population.child[1], best_starts, cost) < 0:
                break
            list_by_time(instance, state, population, blocks, 0)
            before = cost
        if cost < VACANT:
            admit(population, cost)
    state.marks[LIMIT] = horizon


@inlined
def _looseness(flat: Flat, length: int) -> int:
    """How late the work's centre lies in the last schedule."""
    centre = 0.0
    for op in range(len(flat.weight)):
        centre += flat.weight[op] * (flat.finish[op] - flat.duration[op] / 2)
    return int(centre / (length + 1) * (1 << TIE_BITS))


@compiled
def evolve_flat(flat: Flat, population: Population, time_shift: int, effort: int) -> int:
    """Returns the effort that it took."""
    placings, count = 0, len(flat.duration)
    while placings < effort * PLACINGS_PER_EFFORT:
        direction, length = make_child(population, 2), FAR
        while True:
            last_length, length = length, place_list(flat, direction, population.child[direction])
            placings += count + 8
            if length > UNPROMISING * (population.marks[PARENT_COST] >> TIE_BITS):
                break
            mirror_list(flat, population.child[direction], population.child[1 - direction])
            for op in range(count if direction == 0 else 0):
                population.child_times[op] = flat.finish[op] >> time_shift
            direction = 1 - direction
            if length >= last_length:
                admit(population, length << TIE_BITS | _looseness(flat, length))
                break
    return placings // PLACINGS_PER_EFFORT
