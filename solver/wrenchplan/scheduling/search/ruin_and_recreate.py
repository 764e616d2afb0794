"""The search with whole orders, for goals that put a price on waiting."""

import numpy as np

from wrenchplan.model.clock import HOUR
from wrenchplan.scheduling.kernel.arrays import LIMIT, Instance, has_people, horizon
from wrenchplan.scheduling.kernel.order_insertion import new_insertion
from wrenchplan.scheduling.kernel.records import NOWHERE, Floats, Ints
from wrenchplan.scheduling.kernel.ruin_and_recreate import ruin_and_recreate
from wrenchplan.scheduling.kernel.workforce import NOISE
from wrenchplan.scheduling.objectives import prices
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import PRICE_STEPS, Objective
from wrenchplan.scheduling.objectives.timing import FINISH_TIMES
from wrenchplan.scheduling.search.completing import holding_the_finish, resume, with_needed_work
from wrenchplan.scheduling.search.workers import EFFORT_PER_CALL, SECONDS_BETWEEN_OFFERS, TimeSlice

# Of what a typical order is worth. The more time there is for each order, the hotter it starts.
FIRST_TEMPERATURES, LAST_TEMPERATURE, TEMPERATURE_BY_SECOND = (0.1, 0.6), 0.005, 15
FIRST_HOURS, LAST_HOURS = 3.0, 0.1  # the temperatures for a level of finish times
LEAST_LOOSENESS = 0.3
STAKE, TEAM_NOISE = 4000, 30  # in the choice of people: the cost of ejecting a typical unit, and of chance
NEWCOMERS = 4  # left-out units that are tried for each one that is removed


def anneal_units(level: int, seeds: Ints, cooling: tuple[float, float], time_slice: TimeSlice) -> None:
    """Goes through this part, from 0 to 1, of the whole cooling. Only the work that the level needs takes part."""
    instance, objective, worker = time_slice.instance, time_slice.objective, time_slice.worker
    needed = with_needed_work(instance, objective.orders_up_to(level))
    objective, newcomers = (objective, NEWCOMERS) if needed.all() else (objective.up_to(level), 0)
    best_starts = np.where(needed, time_slice.best.starts, NOWHERE)
    best_turns = resume(instance, worker.state, best_starts, time_slice.best.turns).teams.best_turns
    objective = holding_the_finish(objective, worker.state)
    evaluation, stakes = objective.new_evaluation(worker.state), _stakes(instance)
    if has_people(instance):
        by_op = stakes[instance.jobs["unit"][instance.ops["job"]]] / np.median(stakes)
        worker.state.teams.chain["stake"] = np.where(instance.ops["fixed"], 200, by_op.clip(max=40)) * STAKE
        worker.state.teams.marks[NOISE] = TEAM_NOISE
    best_score, offered, offered_at = evaluation.score.copy(), evaluation.score.copy(), time_slice.seconds_used
    first, last = _temperatures(objective, level, time_slice.seconds / (cooling[1] - cooling[0]) / len(seeds))
    looseness = max(LEAST_LOOSENESS, 1 - 2 * instance.keep_together)
    searching = instance, worker.state, worker.log, evaluation, new_insertion(instance, evaluation), seeds, stakes
    goes_on = True
    while goes_on:
        cooled = float(np.interp(time_slice.seconds_used, (0, time_slice.seconds), cooling))
        temperature = last + (first - last) * (1 - cooled) ** 2
        ruin_and_recreate(
            *searching, level, temperature, looseness, newcomers, EFFORT_PER_CALL // 3, best_score, best_starts
        )
        goes_on = time_slice.goes_on
        is_time = time_slice.seconds_used - offered_at > SECONDS_BETWEEN_OFFERS * max(1, len(instance.ops) / 2000)
        if (is_time or not goes_on) and (best_score != offered).any():
            offered[:], offered_at = best_score, time_slice.seconds_used
            if objective.has(MAKESPAN):  # completing would move all work to its earliest again
                resume(instance, worker.spare, best_starts, best_turns)
                time_slice.offer(time_slice.objective.solution(worker.spare))
            else:
                time_slice.offer_completed(np.where(needed, best_starts, NOWHERE), best_turns)
    worker.state.marks[LIMIT] = horizon(instance)
    worker.state.teams.chain["stake"] = worker.state.teams.marks[NOISE] = 0


def _stakes(instance: Instance) -> Floats:
    """By unit: its worth, and more where it has many steps, as it then seldom finds another place."""
    units, worth = instance.units, prices.worth(instance)[instance.ops["order"]]
    labour = np.add.reduceat(worth**0.75 * (instance.ops["labour"] + HOUR / 2), units["ops"])
    return np.asarray(labour * np.minimum(units["ops_end"] - units["ops"], 4) ** 0.7)


def _temperatures(objective: Objective, level: int, seconds_for_each: float) -> tuple[float, float]:
    ops = objective.instance.ops
    if objective.has(FINISH_TIMES) and level + 1 < objective.size:
        return FIRST_HOURS * PRICE_STEPS, LAST_HOURS * PRICE_STEPS
    typical = float(np.median(np.bincount(ops["order"], ops["labour"]) / HOUR + 1)) * PRICE_STEPS
    first = float(np.clip(TEMPERATURE_BY_SECOND * seconds_for_each, *FIRST_TEMPERATURES))
    return first * typical, LAST_TEMPERATURE * typical
