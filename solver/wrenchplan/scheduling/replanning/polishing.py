"""CP-SAT on the work that a replan has disturbed, and on its rivals. A small plan is taken whole, which proves it."""

import numpy as np

from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.subproblem import state_with, subproblem_of
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.search.neighbourhoods import with_rivals
from wrenchplan.scheduling.search.workers import TimeSlice

MOST_FREE = 60  # operations
SECONDS_FOR_A_PART, MOST_PARTS = 0.4, 3


def polished(time_slice: TimeSlice) -> bool:
    """Improves the time slice's best schedule. True where that is proven to be the best of all."""
    instance, starts = time_slice.instance, time_slice.best.starts
    if len(starts) <= MOST_FREE:
        return _solve(np.arange(len(starts)), time_slice, time_slice.seconds_left)
    promised = instance.ops["promised"]
    disturbed = np.unique(instance.ops["job"][(starts == NOWHERE) | ((starts != promised) & (promised != NOWHERE))])
    for job in disturbed[np.argsort(instance.jobs["rank"][disturbed], kind="stable")][:MOST_PARTS].tolist():
        free = with_rivals(instance, time_slice.best.starts, job, time_slice.worker.rng)
        if time_slice.goes_on and len(free) <= 2 * MOST_FREE:
            _solve(free, time_slice, SECONDS_FOR_A_PART)
    return False


def _solve(free: Ints, time_slice: TimeSlice, seconds: float) -> bool:
    instance, objective, until = time_slice.instance, time_slice.objective, time_slice.seconds_used + seconds
    model, is_proven = Model(subproblem_of(instance, time_slice.best.starts, free)), True
    for level in range(objective.size):
        aim, share = objective.expression(model.variables, level), min(3, objective.size - level)
        if time_slice.best.score[level] and not isinstance(aim, int):
            model.variables.model.clear_hints()  # type: ignore[no-untyped-call]
            model.variables.hint(time_slice.best.starts)
            answer = model.solve(time_slice, (until - time_slice.seconds_used) / share, aim)
            is_proven &= answer.is_final
            if answer.starts is not None:
                time_slice.offer(objective.solution(state_with(instance, answer.starts)))
        model.hold(aim, time_slice.best.score[level])
    return is_proven
