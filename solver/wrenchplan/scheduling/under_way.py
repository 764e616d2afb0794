"""Work that is under way goes on at once, where that costs nothing in the finish.

The search would rather hold such work back until the next step of its order can follow, as that is less waiting.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from wrenchplan.model.backlog import Task
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import Status
from wrenchplan.scheduling.kernel.arrays import LIMIT, new_state
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import place_block
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.search.completing import resume

MOST_BLOCKS_PLACED = 10_000  # over all tries; the first try is always made


def without_pauses(objective: Objective, tasks: Sequence[Task], solution: Solution) -> Solution:
    """Tries all the started operations together, and then each one alone. None of them is delayed for another."""
    started = np.flatnonzero(np.array([task.status is Status.STARTED for task in tasks], bool))
    started = started[solution.starts[started] != NOWHERE]
    if not (objective.has(MAKESPAN) and len(started)):
        return solution
    instance, levels = objective.instance, objective.level_of(MAKESPAN) + 1
    ops, blocks = instance.ops[started], instance.ops["block"][started]
    at_once = instance.slots[ops["calendar"], instance.worked[ops["calendar"], ops["release"]]]
    tries = [np.ones(len(started), bool), *(blocks == block for block in np.unique(blocks))]
    tries_left = max(1, MOST_BLOCKS_PLACED // len(instance.blocks))
    for is_tried in tries:
        old = solution.starts[started]
        if not (tries_left and (old > at_once)[is_tried].any()):
            continue
        tries_left -= 1
        for found in _led_by(objective, solution, np.unique(blocks[is_tried | (old <= at_once)])):
            new = found.starts[started]
            if found.score[:levels] <= solution.score[:levels] and (new <= old).all() and (new < old).any():
                solution = found
                break
    return solution


def _led_by(objective: Objective, solution: Solution, leading: Ints) -> Iterator[Solution]:
    """The other blocks follow in their order: no earlier than they were or, in a second schedule, at their earliest."""
    instance, is_placed = objective.instance, solution.starts != NOWHERE
    starts = np.minimum.reduceat(np.where(is_placed, solution.starts, FAR), instance.blocks["ops"])
    starts[leading] = -1
    in_turn = np.argsort(starts, kind="stable")[: np.count_nonzero(starts < FAR)].tolist()
    state = resume(instance, new_state(instance), solution.starts, solution.turns)
    state.marks[LIMIT] = state.finish.max()
    for not_before in (np.maximum(starts, 0), np.zeros_like(starts)):
        resume(instance, state, np.full_like(solution.starts, NOWHERE), solution.turns)
        left, tried = in_turn, 0
        while len(left) != tried:  # a block may come before one that it waits for
            give_way()
            left, tried = [one for one in left if not place_block(instance, state, one, not_before[one])], len(left)
        if ((state.start != NOWHERE) == is_placed).all():
            yield objective.solution(state)
