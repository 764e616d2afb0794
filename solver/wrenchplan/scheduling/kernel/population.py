"""A population of activity lists: orders of placing in which every block comes after its predecessors."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import FAR, Ints, new_dice
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.tools import below, copy

ALIVE, BEST_COST, BIRTHS = range(3)  # places in Population.marks


@by_reference
class Population(NamedTuple):
    lists: Ints  # [member, position]
    cost: Ints
    child: Ints
    taken: Ints  # by block: the last birth that used it
    marks: Ints
    dice: NDArray[np.uint64]


def new_population(size: int, length: int, blocks: int, seed: int) -> Population:
    return Population(
        lists=np.zeros((size, length), np.int64),
        cost=np.zeros(size, np.int64),
        child=np.zeros(length, np.int64),
        taken=np.zeros(blocks, np.int64),
        marks=np.array([0, FAR * FAR, 0], np.int64),
        dice=new_dice(seed),
    )


@inlined
def _parent(population: Population) -> int:
    one, other = below(population.dice, population.marks[ALIVE]), below(population.dice, population.marks[ALIVE])
    return one if population.cost[one] <= population.cost[other] else other


@internal
def breed(population: Population) -> None:
    """The child is the mother, but for one stretch that is filled in the father's order."""
    mother, father = population.lists[_parent(population)], population.lists[_parent(population)]
    child, taken, length = population.child, population.taken, len(population.child)
    population.marks[BIRTHS] += 1
    birth, first, end = population.marks[BIRTHS], below(population.dice, length), below(population.dice, length)
    count = 0
    for source, until in ((mother, min(first, end)), (father, max(first, end)), (mother, length)):
        for block in source:
            if count < until and taken[block] != birth:
                taken[block], child[count] = birth, block
                count += 1


@internal
def admit(population: Population, cost: int) -> None:
    """The child takes a free place, or that of the worst of a few members where it is no worse."""
    place = population.marks[ALIVE]
    if place < len(population.cost):
        population.marks[ALIVE] += 1
    else:
        place = below(population.dice, len(population.cost))
        for _ in range(3):
            other = below(population.dice, len(population.cost))
            place = other if population.cost[other] > population.cost[place] else place
        if cost > population.cost[place]:
            return
    population.cost[place] = cost
    copy(population.child, population.lists[place])
