"""CP-SAT on the work that a replan has disturbed, and on its rivals. A small plan is taken whole, which proves it."""

import numpy as np

from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.objectives import disturbance, labour_left_out, operations_left_out
from wrenchplan.scheduling.exact.subproblem import subproblem_of
from wrenchplan.scheduling.kernel.arrays import NOWHERE, Instance, Ints
from wrenchplan.scheduling.replanning.repair import cost_of
from wrenchplan.scheduling.search.neighbourhoods import with_rivals
from wrenchplan.scheduling.search.workers import TimeSlice

MOST_FREE = 60  # operations
SECONDS_FOR_A_PART, MOST_PARTS = 0.4, 3


def polished(instance: Instance, starts: Ints, promised: Ints, time_slice: TimeSlice) -> tuple[Ints, bool]:
    """And whether it is proven to be the best."""
    if len(starts) <= MOST_FREE:
        return _best(instance, starts, promised, np.arange(len(starts)), time_slice, time_slice.seconds_left)
    disturbed = np.unique(instance.ops["job"][(starts == NOWHERE) | ((starts != promised) & (promised != NOWHERE))])
    for job in disturbed[np.argsort(instance.jobs["rank"][disturbed], kind="stable")][:MOST_PARTS].tolist():
        free = with_rivals(instance, starts, job, time_slice.worker.rng)
        if time_slice.goes_on and len(free) <= 2 * MOST_FREE:
            starts = _best(instance, starts, promised, free, time_slice, SECONDS_FOR_A_PART)[0]
    return starts, False


def _best(
    instance: Instance, starts: Ints, promised: Ints, free: Ints, time_slice: TimeSlice, seconds: float
) -> tuple[Ints, bool]:
    model, until, is_proven = Model(subproblem_of(instance, starts, free)), time_slice.seconds_used + seconds, True
    variables = model.variables
    aims = [*(labour_left_out(variables, rank) for rank in range(instance.ranks)), operations_left_out(variables)]
    for n, aim in enumerate([*aims, disturbance(variables, promised)], 1):
        is_last = n > len(aims)
        if is_last or (cost_of(instance, starts, promised)[n] and not isinstance(aim.term, int)):
            variables.model.clear_hints()  # type: ignore[no-untyped-call]
            variables.hint(starts)
            answer = model.solve(time_slice, (until - time_slice.seconds_used) / (1 if is_last else 3), aim)
            is_proven &= answer.is_final
            if answer.starts is not None and cost_of(instance, answer.starts, promised) < cost_of(
                instance, starts, promised
            ):
                starts = answer.starts
        if not is_last:
            model.hold(aim, cost_of(instance, starts, promised)[n])
    return starts, is_proven
