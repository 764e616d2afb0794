"""Making a whole schedule of a part of one."""

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import Instance, Ints, State
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.justification import justify_left
from wrenchplan.scheduling.kernel.serial_generation import place_in_turn
from wrenchplan.scheduling.priority_rule import turns_by_rank
from wrenchplan.scheduling.search.incumbent import Solution, solution_of


def completed(instance: Instance, state: State, starts: Ints, shortest: bool) -> Solution:
    """Closes the gaps, and gives what is free to the work that is left out, by rank."""
    turns = turns_by_rank(instance)
    restore(instance, state, starts)
    place_in_turn(instance, state, turns)
    justify_left(instance, state, np.zeros(len(starts), np.int64))
    place_in_turn(instance, state, turns)
    return solution_of(instance, state, shortest)


def with_predecessors(instance: Instance, jobs: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Takes a flag for each job, and adds the jobs that the flagged ones wait for."""
    kept = jobs.tolist()
    for job in np.flatnonzero(instance.jobs["before_end"] > instance.jobs["before"])[::-1].tolist():
        if kept[job]:
            for before in instance.lists[instance.jobs["before"][job] : instance.jobs["before_end"][job]].tolist():
                kept[before] = True
    return np.array(kept, bool)


def up_to_rank(instance: Instance, rank: int) -> NDArray[np.bool_]:
    """Flags the operations that this rank's hours depend on: no lower rank's, unless pinned or waited for."""
    return with_predecessors(instance, (instance.jobs["rank"] <= rank) | (instance.jobs["pinned"] > 0)).take(
        instance.ops["job"]
    )
