"""The cheapest way that can be found to get some jobs into a schedule."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled
from wrenchplan.scheduling.kernel.ejection_chain import ANYWHERE, insert_with_predecessors, reinsert
from wrenchplan.scheduling.kernel.serial_generation import remove_job
from wrenchplan.scheduling.kernel.tools import below, copy, first_difference
from wrenchplan.scheduling.kernel.undo_log import TOUCHED, UndoLog, begin_move, touch, undo


@compiled
def admit_job(
    instance: Instance, state: State, log: UndoLog, jobs: Ints, effort: int, costs: Ints, best_starts: Ints
) -> None:
    """Leaves the state as it is. A cost is the work that leaves, by rank, and then the number of operations moved.

    `costs` has two rows: that of `best_starts`, and one to work in.
    """
    best, cost = costs[0], costs[1]
    effort += state.marks[EFFORT]
    while state.marks[EFFORT] < effort:
        state.marks[EFFORT] += 1
        begin_move(log)
        is_in = True
        for job in jobs:
            touch(instance, state, log, job)
            remove_job(instance, state, job)
            is_in = is_in and insert_with_predecessors(instance, state, log, job, ANYWHERE)
        is_in = is_in and reinsert(instance, state, log, below(state.rng, 8), 0)
        for job in jobs:
            for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
                is_in = is_in and state.start[op] != NOWHERE
        for n in range(len(cost)):
            cost[n] = 0
        for n in range(log.marks[TOUCHED]):
            for op in range(instance.jobs[log.touched[n]].ops, instance.jobs[log.touched[n]].ops_end):
                if log.old_start[op] != NOWHERE and state.start[op] == NOWHERE:
                    cost[instance.ops[op].rank] += 1 + instance.ops[op].labour
                elif log.old_start[op] != NOWHERE:
                    cost[instance.ranks] += state.start[op] != log.old_start[op]
        if is_in and first_difference(cost, best) < 0:
            copy(cost, best)
            copy(state.start, best_starts)
        undo(instance, state, log)
