"""The tie-breaks among plans with the same hours: less lateness, then higher ranks earlier."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.ejection_chain import EARLY, insert_with_predecessors, reinsert
from wrenchplan.scheduling.kernel.insertion import finish_of
from wrenchplan.scheduling.kernel.scores import counted_start
from wrenchplan.scheduling.kernel.serial_generation import remove_job
from wrenchplan.scheduling.kernel.tools import below
from wrenchplan.scheduling.kernel.undo_log import MOVE, TOUCHED, UndoLog, begin_move, touch, undo


@inlined
def _added_lateness(instance: Instance, state: State, log: UndoLog, order: int) -> int:
    new, old = 0, 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        op = instance.lists[n]
        finish = state.finish[op]
        new = max(new, counted_start(instance, finish))
        if log.touched_in[instance.ops[op].job] == log.marks[MOVE]:
            finish = NOWHERE if log.old_start[op] == NOWHERE else finish_of(instance, op, log.old_start[op])
        old = max(old, counted_start(instance, finish))
    due = instance.orders[order].due
    return max(0, new * instance.slot_minutes - due) - max(0, old * instance.slot_minutes - due)


@inlined
def _is_no_worse(instance: Instance, state: State, log: UndoLog, change: Ints, weighed_in: Ints) -> bool:
    for n in range(len(change)):
        change[n] = 0
    for n in range(log.marks[TOUCHED]):
        job = instance.jobs[log.touched[n]]
        for op in range(job.ops, job.ops_end):
            task, new, old = instance.ops[op], state.start[op], log.old_start[op]
            change[task.rank] += task.labour * ((new == NOWHERE) - (old == NOWHERE))
            change[instance.ranks + 1 + task.rank] += counted_start(instance, new) - counted_start(instance, old)
            if weighed_in[task.order] != log.marks[MOVE]:
                weighed_in[task.order] = log.marks[MOVE]
                change[instance.ranks] += _added_lateness(instance, state, log, task.order)
    for figure in change:
        if figure != 0:
            return figure < 0
    return True


@compiled
def descend(
    instance: Instance, state: State, log: UndoLog, candidates: Ints, effort: int, change: Ints, by_order: Ints
) -> None:
    """Forces one job at a time to an earlier place, and keeps each move that leaves the score no worse."""
    effort += state.marks[EFFORT]
    while state.marks[EFFORT] < effort:
        state.marks[EFFORT] += 1
        job = candidates[below(state.rng, len(candidates))]
        begin_move(log)
        touch(instance, state, log, job)
        remove_job(instance, state, job)
        keep = insert_with_predecessors(instance, state, log, job, EARLY)
        keep = keep and reinsert(instance, state, log, below(state.rng, 4), instance.jobs[job].rank)
        if not (keep and _is_no_worse(instance, state, log, change, by_order)):
            undo(instance, state, log)
