"""Making a whole schedule of a part of one."""

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import Instance, Ints, State
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.serial_generation import justify_left, place_in_turn
from wrenchplan.scheduling.priority_rule import turns_by_rank


def complete(instance: Instance, state: State, starts: Ints) -> State:
    """Closes the gaps, and gives what is free to the work that is left out, by rank."""
    turns = turns_by_rank(instance)
    restore(instance, state, starts)
    place_in_turn(instance, state, turns)
    justify_left(instance, state, np.zeros(len(starts), np.int64))
    place_in_turn(instance, state, turns)
    return state


def with_predecessors(instance: Instance, jobs: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Takes a flag for each job, and adds the jobs that the flagged ones wait for."""
    kept = jobs.tolist()
    for job in np.flatnonzero(instance.jobs["before_end"] > instance.jobs["before"])[::-1].tolist():
        if kept[job]:
            for before in instance.lists[instance.jobs["before"][job] : instance.jobs["before_end"][job]].tolist():
                kept[before] = True
    return np.array(kept, bool)


def with_needed_work(instance: Instance, orders: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Takes a flag for each order. Flags its operations, and those that are pinned or waited for."""
    jobs = np.maximum.reduceat(orders[instance.ops["order"]], instance.jobs["ops"]) | (instance.jobs["pinned"] > 0)
    return with_predecessors(instance, jobs).take(instance.ops["job"])
