"""The search among plans with the same hours."""

import numpy as np

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Instance
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.local_search import descend
from wrenchplan.scheduling.kernel.scores import score_length
from wrenchplan.scheduling.search.completing import completed
from wrenchplan.scheduling.search.incumbent import Incumbent, Solution, solution_of
from wrenchplan.scheduling.search.workers import EFFORT_PER_CALL, TimeSlice, Worker

PATIENCE = 10_000  # effort without a gain, for each operation


def locally_improved(instance: Instance, worker: Worker, starts: np.ndarray, effort: int) -> Solution:
    restore(instance, worker.state, starts)
    _descend(instance, worker, effort)
    return solution_of(instance, worker.state, False)


def _descend(instance: Instance, worker: Worker, effort: int) -> None:
    out = np.minimum.reduceat(worker.state.start, instance.jobs["ops"]) == NOWHERE
    # Work that is left out rarely gets in here, so only a part of it is tried each time.
    candidates = np.flatnonzero(~out | (worker.rng.random(len(out)) < 0.2) | (len(out) < 50))
    if len(candidates):
        change, by_order = np.zeros(score_length(instance), np.int64), np.zeros(len(instance.orders), np.int64)
        descend(instance, worker.state, worker.log, candidates, effort, change, by_order)


def break_ties(instance: Instance, incumbent: Incumbent, time_slice: TimeSlice) -> None:
    worker, score, gained_at = time_slice.worker, time_slice.first_best.score, time_slice.worker.effort
    restore(instance, worker.state, time_slice.first_best.starts)
    while time_slice.goes_on and worker.effort - gained_at < PATIENCE * len(instance.ops):
        _descend(instance, worker, EFFORT_PER_CALL)
        time_slice.count(1e-4)
        if (solution := solution_of(instance, worker.state, False)).score < score:
            score, gained_at = solution.score, worker.effort
            incumbent.offer(solution)
    incumbent.offer(completed(instance, worker.state, worker.state.start.copy(), False))
