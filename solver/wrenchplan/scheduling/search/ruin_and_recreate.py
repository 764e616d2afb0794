"""The search with whole orders, for goals that put a price on waiting."""

import numpy as np

from wrenchplan.model.clock import HOUR
from wrenchplan.scheduling.kernel.arrays import LIMIT, NOWHERE, Ints, horizon
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.order_insertion import new_insertion
from wrenchplan.scheduling.kernel.ruin_and_recreate import ruin_and_recreate
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import PRICE_STEPS
from wrenchplan.scheduling.search.completing import with_needed_work
from wrenchplan.scheduling.search.workers import EFFORT_PER_CALL, TimeSlice

FIRST_TEMPERATURE, LAST_TEMPERATURE = 0.1, 0.002  # of what a typical order is worth
FIRST_HOURS, LAST_HOURS = 3.0, 0.1  # the same for a level of finish times
LEAST_LOOSENESS = 0.1
SECONDS_BETWEEN_OFFERS = 0.3


def anneal_units(level: int, seeds: Ints, cooling: tuple[float, float], time_slice: TimeSlice) -> None:
    """Goes through this part, from 0 to 1, of the whole cooling. Only the work that the level needs takes part."""
    instance, objective, worker = time_slice.instance, time_slice.objective, time_slice.worker
    needed = with_needed_work(instance, objective.orders_up_to(level))
    best_starts = np.where(needed, time_slice.best.starts, NOWHERE)
    if not needed.all():
        objective = objective.up_to(level)
    restore(instance, worker.state, best_starts)
    evaluation = objective.new_evaluation(worker.state)
    best_score, insertion, offered = (
        evaluation.score.copy(),
        new_insertion(instance, evaluation),
        evaluation.score.copy(),
    )
    if objective.has(MAKESPAN):
        worker.state.marks[LIMIT] = best_score[objective.level_of(MAKESPAN)]
    if objective.is_priced(level):
        typical = float(np.median(np.bincount(instance.ops["order"], instance.ops["labour"]) / HOUR + 1)) * PRICE_STEPS
        first, last = FIRST_TEMPERATURE * typical, LAST_TEMPERATURE * typical
    else:
        first, last = FIRST_HOURS * HOUR / instance.slot_minutes, LAST_HOURS * HOUR / instance.slot_minutes
    looseness = max(LEAST_LOOSENESS, 1 - 2 * instance.keep_together)
    searching, offered_at = (instance, worker.state, worker.log, evaluation, insertion), time_slice.seconds_used
    while True:
        cooled = float(np.interp(time_slice.seconds_used, (0, time_slice.seconds), cooling))
        moves = seeds, level, first * (last / first) ** cooled, looseness, EFFORT_PER_CALL // 3
        ruin_and_recreate(*searching, *moves, best_score, best_starts)
        is_over = not time_slice.goes_on
        is_time = time_slice.seconds_used - offered_at > SECONDS_BETWEEN_OFFERS * max(1, len(instance.ops) / 2000)
        if (is_over or is_time) and (best_score != offered).any():
            offered[:], offered_at = best_score, time_slice.seconds_used
            time_slice.offer_completed(best_starts)
        if is_over:
            worker.state.marks[LIMIT] = horizon(instance)
            return
