"""Local search by ejection chains, under any goal."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, Instance, State
from wrenchplan.scheduling.kernel.compiling import compiled
from wrenchplan.scheduling.kernel.ejection_chain import ANYWHERE, EARLY, insert_with_predecessors, reinsert
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import remove_job
from wrenchplan.scheduling.kernel.tools import below, copy, first_difference
from wrenchplan.scheduling.kernel.undo_log import UndoLog, begin_move, touch, undo
from wrenchplan.scheduling.objectives.evaluation import Evaluation, accept, weigh


@compiled
def descend(
    instance: Instance, state: State, log: UndoLog, evaluation: Evaluation, candidates: Ints, effort: int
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
        if keep and weigh(instance, state, log, evaluation) <= 0:
            accept(evaluation)
        else:
            undo(instance, state, log)


@compiled
def admit_jobs(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    jobs: Ints,
    effort: int,
    best_change: Ints,
    best_starts: Ints,
) -> None:
    """Looks for the single move that gets these jobs in with the best score. It leaves the state as it is."""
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
        if is_in:
            weigh(instance, state, log, evaluation)
            if first_difference(evaluation.change, best_change) < 0:
                copy(evaluation.change, best_change)
                copy(state.start, best_starts)
        undo(instance, state, log)
