"""A population of lists: orders of placing in which each unit, an operation or a block, follows its predecessors.

Each member has a list for placing forwards and one for placing backwards. Members are kept apart by a least distance,
which the search lowers to nothing as its time runs out; without that they all soon become copies of one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.flat import Counts
from wrenchplan.scheduling.kernel.records import FAR, Ints
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, below, chance, copy, sort

Times = NDArray[np.int16]
# Places in Population.marks. SEEDED says that the child's forward list was handed in, and is to be tried as it is.
ALIVE, BEST_COST, STAMP, LEAST_DISTANCE, PARENT_COST, SEEDED, WIDEST_CUT = range(7)
VACANT = FAR * FAR  # the cost of a place whose member was crowded out
MOST_SHIFTS = 2
UNPROMISING = 1.03  # a child that is this much longer than its mother at first sight is not worked on


@by_reference
class Population(NamedTuple):
    links: Counts  # as in Flat
    link_unit: Counts
    length: Ints  # by unit
    lists: Counts  # [member, direction, position]
    times: Times  # [member, unit]
    cost: Ints
    born: Ints  # by member: the stamp of its birth
    child: Counts  # [direction, position]
    child_times: Times
    best: Counts  # the forward list of the best child so far
    seen: Ints  # by unit: a stamp
    keys: Ints
    scratch: Counts
    marks: Ints
    rng: NDArray[np.uint64]


@inlined
def _draw_list(population: Population, direction: int) -> None:
    """Long chains first, with some noise."""
    count, links, chain = len(population.length), population.links[1 - direction], population.keys
    noise, usual = 2 * chance(population.rng), 0
    for length in population.length:
        usual += length
    chain[count] = 0
    for n in range(count):
        unit, longest = n if direction else count - 1 - n, 0
        for link in range(links[unit], links[unit + 1]):
            longest = max(longest, chain[population.link_unit[link]])
        own = population.length[unit] * (1 + noise * (chance(population.rng) - 0.5))
        chain[unit] = longest + 1 + int(16 * (own + noise * usual / count * chance(population.rng)))
    for unit in range(count):
        chain[unit] = -chain[unit] << INDEX_BITS | unit
    sort(chain, count)
    for n in range(count):
        population.child[direction, n] = chain[n] & INDEX_MASK


@inlined
def _cross(population: Population, mother: Counts, father: Counts, child: Counts) -> None:
    """The child is the mother, but for one stretch that is filled in the father's order."""
    population.marks[STAMP] += 1
    count, seen, stamp = len(child), population.seen, population.marks[STAMP]
    width = below(population.rng, population.marks[WIDEST_CUT] + 1)
    end = below(population.rng, count + width)
    first, end = max(0, end - width), min(end, count)
    for n in range(first):
        child[n], seen[mother[n]] = mother[n], stamp
    filled = first
    for source, n, until in ((father, 0, end), (mother, first, count)):
        while filled < until:  # writing first and counting only what was new needs no branch
            unit = source[np.uint64(n)]
            child[np.uint64(filled)] = unit
            filled += seen[unit] != stamp
            seen[unit] = stamp
            n += 1


@inlined
def _shift_one(population: Population, direction: int, child: Counts) -> None:
    """Moves one unit to any place between its predecessors and its successors."""
    population.marks[STAMP] += 1
    place, is_earlier = below(population.rng, len(child)), below(population.rng, 2)
    unit, step, links = child[place], 1 - 2 * is_earlier, population.links[direction if is_earlier else 1 - direction]
    for link in range(links[unit], links[unit + 1]):
        population.seen[population.link_unit[link]] = population.marks[STAMP]
    reach = 0
    while 0 <= place + (reach + 1) * step < len(child):
        if population.seen[child[place + (reach + 1) * step]] == population.marks[STAMP]:
            break
        reach += 1
    for _ in range(min(reach, 1 + below(population.rng, reach))):
        child[place], child[place + step] = child[place + step], unit
        place += step


@internal
def make_child(population: Population, directions: int) -> int:
    """Makes the child's list for one direction, which it returns."""
    marks, direction = population.marks, below(population.rng, directions)
    marks[PARENT_COST] = VACANT
    if marks[SEEDED]:
        marks[SEEDED] = direction = 0
    elif marks[ALIVE] < len(population.cost):
        _draw_list(population, direction)
    else:
        mother, father = below(population.rng, marks[ALIVE]), below(population.rng, marks[ALIVE])
        marks[PARENT_COST], child = population.cost[mother], population.child[direction]
        _cross(population, population.lists[mother, direction], population.lists[father, direction], child)
        for _ in range(below(population.rng, MOST_SHIFTS + 1)):
            _shift_one(population, direction, child)
    return direction


@inlined
def _distance(one: Times, other: Times) -> int:
    total = np.int32(0)
    for unit in range(len(one)):
        total = np.int32(total + np.int16(abs(np.int16(one[unit] - other[unit]))))  # narrow, so that it vectorises
    return int(total)


@internal
def admit(population: Population, cost: int) -> None:
    """The child replaces the members that are near it if it is as good as they all are, and else the worst."""
    marks, place = population.marks, population.marks[ALIVE]
    if cost < marks[BEST_COST]:
        marks[BEST_COST] = cost
        copy(population.child[0], population.best)
    if place < len(population.cost):
        marks[ALIVE] += 1
    else:
        place = below(population.rng, marks[ALIVE])
        for member in range(marks[ALIVE]):
            place = member if population.cost[member] > population.cost[place] else place
        if cost > population.cost[place]:
            return
        for member in range(marks[ALIVE]):
            is_better = population.cost[member] < cost
            if is_better and _distance(population.times[member], population.child_times) <= marks[LEAST_DISTANCE]:
                return
        for member in range(marks[ALIVE]):
            is_better = population.cost[member] < cost
            if not is_better and _distance(population.times[member], population.child_times) <= marks[LEAST_DISTANCE]:
                population.cost[member], place = VACANT, member
    population.cost[place], population.born[place] = cost, marks[STAMP]
    copy(population.child_times, population.times[place])
    for direction in range(2):
        copy(population.child[direction], population.lists[place, direction])


@compiled
def immigrate(population: Population, lists: Counts, times: Times, cost: Ints) -> None:
    """Offers it another population's members."""
    for member in range(len(cost)):
        copy(times[member], population.child_times)
        for direction in range(2):
            copy(lists[member, direction], population.child[direction])
        admit(population, cost[member])
