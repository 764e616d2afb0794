"""Making a whole schedule of a part of one."""

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.compilation.interpreter import IN_HASTE
from wrenchplan.scheduling.constraints.keep_running import resting_jobs
from wrenchplan.scheduling.kernel.arrays import LIMIT, UNCOVERED, Instance, State, horizon
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.order_insertion import new_insertion, reinsert_each
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, Table
from wrenchplan.scheduling.kernel.serial_generation import justify_left, place_in_turn
from wrenchplan.scheduling.kernel.undo_log import new_undo_log
from wrenchplan.scheduling.kernel.workforce import CHAIN_LENGTH
from wrenchplan.scheduling.objectives.changes import OPERATIONS_MOVED
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.priority_rule import jobs_by_rank

CHAIN_FOR_LEFT_OUT = 6  # how many teams may change to free its people
MOST_FOR_CHAINS = 2000  # operations


def complete(instance: Instance, state: State, starts: Ints) -> State:
    """Closes the gaps, and gives what is free to the work that is left out, by rank."""
    turns = jobs_by_rank(instance)
    restore(instance, state, starts)
    place_in_turn(instance, state, turns)
    justify_left(instance, state, np.zeros(len(starts), np.int64))
    has_chains = 0 < len(instance.workforce.teams) <= MOST_FOR_CHAINS and not IN_HASTE.get()
    state.teams.marks[CHAIN_LENGTH] = CHAIN_FOR_LEFT_OUT if has_chains else 0
    place_in_turn(instance, state, turns)
    state.teams.marks[CHAIN_LENGTH] = 0
    return state


def resume(instance: Instance, state: State, starts: Ints, turns: Table) -> State:
    """Puts a valid schedule in the state, or a part of one, with its people."""
    state.teams.turns[:] = state.teams.best_turns[:] = turns
    restore(instance, state, starts)
    return state


def complete_for(objective: Objective, state: State, starts: Ints) -> State:
    """As the goal would have it."""
    instance = objective.instance
    if not objective.is_workable:
        return complete(instance, state, starts)
    restore(instance, state, starts)
    units = units_by_rank(instance)
    if objective.has(OPERATIONS_MOVED):  # what stands as it was promised stays
        units = units[np.maximum.reduceat(starts != instance.ops["promised"], instance.units["ops"])[units]]
    if not state.marks[UNCOVERED]:
        reinsert_units(objective, state, units)
    return state


def holding_the_finish(objective: Objective, state: State) -> Objective:
    """Where there is a makespan, makes it the state's limit. It then need not be worked out for each move."""
    if not objective.has(MAKESPAN):
        return objective
    state.marks[LIMIT] = state.finish.max(initial=0)
    return objective.without(MAKESPAN)


def closed_up(objective: Objective, state: State, solution: Solution) -> Solution:
    """The last units first, as each makes room for those before it."""
    units = objective.instance.units
    resume(objective.instance, state, solution.starts, solution.turns)
    in_turn = np.argsort(-np.maximum.reduceat(state.finish, units["ops"]), kind="stable")
    has_shape = (units["ops_end"] - units["ops"] > 1) | (objective.instance.ops["stop"][units["ops"]] != NOWHERE)
    reinsert_units(holding_the_finish(objective, state), state, in_turn[has_shape[in_turn]])
    state.marks[LIMIT] = horizon(objective.instance)
    return objective.solution(state)


def reinsert_units(objective: Objective, state: State, units: Ints) -> None:
    instance, evaluation = objective.instance, objective.new_evaluation(state)
    reinsert_each(instance, state, new_undo_log(instance), evaluation, new_insertion(instance, evaluation), units)


def units_of(instance: Instance, ops: NDArray[np.bool_]) -> Ints:
    """Takes a flag for each operation."""
    return np.unique(instance.jobs["unit"][instance.ops["job"][ops]])


def units_by_rank(instance: Instance) -> Ints:
    """Within a rank, what is due sooner comes first."""
    first, orders = instance.units["ops"], instance.ops["order"]
    return np.lexsort(
        [np.minimum.reduceat(key, first) for key in (orders, instance.orders["due"][orders], instance.ops["rank"])]
    )


def with_predecessors(instance: Instance, jobs: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Takes a flag for each job, and adds the jobs that the flagged ones wait for."""
    kept = jobs.tolist()
    for job in np.flatnonzero(instance.jobs["before_end"] > instance.jobs["before"])[::-1].tolist():
        if kept[job]:
            for before in instance.lists[instance.jobs["before"][job] : instance.jobs["before_end"][job]].tolist():
                kept[before] = True
    return np.array(kept, bool)


def with_needed_work(instance: Instance, orders: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Takes a flag for each order. Flags its operations, and those that are pinned or that they may need."""
    jobs = np.maximum.reduceat(orders[instance.ops["order"]], instance.jobs["ops"]) | (instance.jobs["pinned"] > 0)
    return with_predecessors(instance, jobs | resting_jobs(instance)).take(instance.ops["job"])
