"""The search among plans that differ only in the goal's tie-breaks."""

import numpy as np

from wrenchplan.scheduling.kernel.arrays import Instance
from wrenchplan.scheduling.kernel.local_search import descend
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.evaluation import Evaluation
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.search.completing import resume
from wrenchplan.scheduling.search.workers import EFFORT_PER_CALL, TimeSlice, Worker

PATIENCE = 10_000  # effort without a gain, for each operation


def locally_improved(objective: Objective, worker: Worker, solution: Solution, effort: int) -> Solution:
    resume(objective.instance, worker.state, solution.starts, solution.turns)
    _descend(objective.instance, worker, objective.new_evaluation(worker.state), effort)
    return objective.solution(worker.state)


def _descend(instance: Instance, worker: Worker, evaluation: Evaluation, effort: int) -> None:
    out = np.minimum.reduceat(worker.state.start, instance.jobs["ops"]) == NOWHERE
    # Work that is left out rarely gets in here, so only a part of it is tried each time.
    candidates = np.flatnonzero(~out | (worker.rng.random(len(out)) < 0.2) | (len(out) < 50))
    if len(candidates):
        descend(instance, worker.state, worker.log, evaluation, candidates, effort)


def break_ties(time_slice: TimeSlice) -> None:
    instance, worker, gained_at = time_slice.instance, time_slice.worker, time_slice.worker.effort
    resume(instance, worker.state, time_slice.best.starts, time_slice.best.turns)
    evaluation = time_slice.objective.new_evaluation(worker.state)
    while time_slice.goes_on and worker.effort - gained_at < PATIENCE * len(instance.ops):
        _descend(instance, worker, evaluation, EFFORT_PER_CALL)
        time_slice.count(1e-4)
        if (score := tuple(evaluation.score.tolist())) < time_slice.best.score:
            time_slice.offer(Solution(score, worker.state.start.copy(), worker.state.teams.turns.copy()))
            gained_at = worker.effort
    time_slice.offer_completed(worker.state.start, worker.state.teams.turns)
