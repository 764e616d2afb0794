"""The search for more work in the period: one left-out job at a time is forced in, and the move is weighed."""

import math

from wrenchplan.scheduling.kernel.arrays import EFFORT, Instance, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.ejection_chain import ANYWHERE, insert_with_predecessors, reinsert
from wrenchplan.scheduling.kernel.records import NOWHERE, Floats, Ints
from wrenchplan.scheduling.kernel.serial_generation import remove_job
from wrenchplan.scheduling.kernel.tools import below, chance
from wrenchplan.scheduling.kernel.undo_log import TOUCHED, UndoLog, begin_move, touch, undo
from wrenchplan.scheduling.objectives.evaluation import Evaluation, accept, keep_if_best, weigh

LONGEST_CHAIN = 3  # how many displaced jobs may displace others in turn
PENALTY_STEP = 0.03


@inlined
def _worth_gained(instance: Instance, state: State, log: UndoLog, worth: Floats, penalty: Floats) -> float:
    gain = 0.0
    for n in range(log.marks[TOUCHED]):
        job = instance.jobs[log.touched[n]]
        for op in range(job.ops, job.ops_end):
            lost = (state.start[op] == NOWHERE) - (log.old_start[op] == NOWHERE)
            gain -= lost * worth[op] * (1 + penalty[log.touched[n]])
    return gain


@inlined
def _is_whole(instance: Instance, state: State, job: int) -> bool:
    if not state.placed[job]:
        return False
    for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end if instance.partial else 0):
        if state.start[op] == NOWHERE:
            return False
    return True


@compiled
def anneal(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    candidates: Ints,
    worth: Floats,
    penalty: Floats,
    rank: int,
    temperature: float,
    effort: int,
    best_score: Ints,
    best_starts: Ints,
) -> bool:
    """Anneals the worth in the state, and never gives up labour of a rank before `rank`. True once all are in.

    A job's worth grows by its `penalty`, which rises each time that it fails to get in.
    The evaluation's levels are the ranks' labour that is left out, and `best_score` is that of `best_starts`.
    """
    effort += state.marks[EFFORT]
    while state.marks[EFFORT] < effort:
        state.marks[EFFORT] += 1
        job = NOWHERE
        for attempt in range(2 * len(candidates)):  # by chance at first, then one by one
            n = below(state.rng, len(candidates)) if attempt < len(candidates) else attempt - len(candidates)
            if not _is_whole(instance, state, candidates[n]):
                job = candidates[n]
                break
        if job == NOWHERE:
            return True
        if below(state.rng, 4) == 0:  # moving placed work opens gaps that no single newcomer would
            job = candidates[below(state.rng, len(candidates))]
        begin_move(log)
        touch(instance, state, log, job)
        remove_job(instance, state, job)
        keep = insert_with_predecessors(instance, state, log, job, ANYWHERE)
        keep = keep and reinsert(
            instance, state, log, below(state.rng, LONGEST_CHAIN + 1), min(rank, instance.jobs[job].rank)
        )
        if keep:
            weigh(instance, state, log, evaluation)
            gain, decisive = _worth_gained(instance, state, log, worth, penalty), 0
            for n in range(rank):
                decisive = decisive or evaluation.change[n]
            keep = decisive < 0 or (decisive == 0 and gain >= temperature * math.log(chance(state.rng)))
        if not keep:
            undo(instance, state, log)
            penalty[job] += PENALTY_STEP * (1 - state.placed[job])
            continue
        accept(evaluation)
        keep_if_best(instance, state, evaluation, best_score, best_starts)
    return False
