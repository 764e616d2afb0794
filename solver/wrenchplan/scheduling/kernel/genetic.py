"""The search for an earlier finish under every rule. Its units are blocks."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, FAR, LIMIT, NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.flat import Counts, Flat, mirror_list, place_list
from wrenchplan.scheduling.kernel.insertion import clear, latest_start, place
from wrenchplan.scheduling.kernel.justification import justify_left, justify_right
from wrenchplan.scheduling.kernel.population import BEST_COST, PARENT_COST, UNPROMISING, Population, admit, make_child
from wrenchplan.scheduling.kernel.serial_generation import place_block
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, copy, sort
from wrenchplan.scheduling.objectives.makespan import last_finish


@compiled
def list_by_time(instance: Instance, state: State, population: Population, blocks: Ints, direction: int) -> None:
    """Makes the child's list from the state: by start or, backwards, by finish, and yet no unit before its turn."""
    count, keys, links = len(blocks), population.keys, population.links[direction]
    keys[count] = -FAR
    for n in range(count):
        unit, time = count - 1 - n if direction else n, FAR
        for op in range(instance.blocks[blocks[unit]].ops, instance.blocks[blocks[unit]].ops_end):
            if state.start[op] != NOWHERE:
                time = min(time, -state.finish[op] if direction else state.start[op])
        for link in range(links[unit], links[unit + 1]):
            time = max(time, keys[population.link_unit[link]])
        keys[unit] = time
    for unit in range(count):
        keys[unit] = keys[unit] << INDEX_BITS | (count - 1 - unit if direction else unit)
    sort(keys, count)
    for n in range(count):
        population.child[direction, n] = count - 1 - (keys[n] & INDEX_MASK) if direction else keys[n] & INDEX_MASK


@compiled
def place_forwards(instance: Instance, state: State, blocks: Ints, order: Counts) -> int:
    """Returns how many blocks found no place."""
    clear(instance, state)
    missing = 0
    for unit in order:
        missing += not place_block(instance, state, blocks[unit], 0)
    return missing


@internal
def _place_backwards(instance: Instance, state: State, blocks: Ints, order: Counts, finish_by: int) -> bool:
    """Only where each block is one operation."""
    clear(instance, state)
    for unit in order:
        op = instance.blocks[blocks[unit]].ops
        if not instance.ops[op].fixed:
            start = latest_start(instance, state, op, finish_by)
            if start == NOWHERE:
                return False
            place(instance, state, op, start)
    return True


@inlined
def _justify(instance: Instance, state: State, population: Population, blocks: Ints, keys: Ints) -> int:
    length, last_length = last_finish(instance, state, 0), FAR
    while length < last_length:
        justify_right(instance, state, keys, length)
        list_by_time(instance, state, population, blocks, 0)
        justify_left(instance, state, keys)
        last_length, length = length, last_finish(instance, state, 0)
    return length


@compiled
def evolve(
    instance: Instance,
    state: State,
    population: Population,
    blocks: Ints,
    best_starts: Ints,
    keys: Ints,
    time_shift: int,
    effort: int,
) -> None:
    """Evolves lists of `blocks`, which are those that `best_starts` holds."""
    effort += state.marks[EFFORT]
    while state.marks[EFFORT] < effort:
        state.marks[EFFORT] += 8
        known = population.marks[BEST_COST] < FAR
        if make_child(population, 2 if known and len(instance.blocks) == len(instance.ops) else 1):
            reach = min(population.marks[PARENT_COST], 2 * population.marks[BEST_COST])
            if not _place_backwards(
                instance, state, blocks, population.child[1], min(state.marks[LIMIT], reach + reach // 4)
            ):
                continue
            list_by_time(instance, state, population, blocks, 0)
        missing = place_forwards(instance, state, blocks, population.child[0])
        for op in range(len(instance.ops)):
            missing += (state.start[op] == NOWHERE) != (best_starts[op] == NOWHERE)
        cost = missing * FAR + last_finish(instance, state, 0)
        if cost > UNPROMISING * UNPROMISING * population.marks[PARENT_COST]:
            continue
        if not missing:
            cost = _justify(instance, state, population, blocks, keys)
            if cost < population.marks[BEST_COST]:
                copy(state.start, best_starts)
        list_by_time(instance, state, population, blocks, 1)
        for unit in range(len(blocks)):
            population.child_times[unit] = state.finish[instance.blocks[blocks[unit]].ops] >> time_shift
        admit(population, cost)


PLACINGS_PER_EFFORT = 3
TIE_BITS = 20  # a cost is the length, and in its low bits the looseness


@inlined
def _looseness(flat: Flat, length: int) -> int:
    """How late the work's centre lies in the last schedule."""
    centre = 0.0
    for op in range(len(flat.weight)):
        centre += flat.weight[op] * (flat.finish[op] - flat.duration[op] / 2)
    return int(centre / (length + 1) * (1 << TIE_BITS))


@compiled
def evolve_flat(flat: Flat, population: Population, time_shift: int, effort: int) -> int:
    """Each child is placed forwards and backwards in turn while that shortens it. Returns the effort that it took."""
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
