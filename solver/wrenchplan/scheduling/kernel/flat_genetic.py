"""The search for an earlier finish on the fast path."""

from wrenchplan.scheduling.kernel.arrays import FAR
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.flat import Flat, mirror_list, place_list
from wrenchplan.scheduling.kernel.population import HOPELESS, PARENT_COST, Population, admit, make_child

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
            if length > HOPELESS * (population.marks[PARENT_COST] >> TIE_BITS):
                break
            mirror_list(flat, population.child[direction], population.child[1 - direction])
            for op in range(count if direction == 0 else 0):
                population.child_times[op] = flat.finish[op] >> time_shift
            direction = 1 - direction
            if length >= last_length:
                admit(population, length << TIE_BITS | _looseness(flat, length))
                break
    return placings // PLACINGS_PER_EFFORT
