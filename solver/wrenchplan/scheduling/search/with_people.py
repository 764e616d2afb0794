"""The search that goes on, person by person, from the best schedule that counts heads."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from wrenchplan.scheduling.assignment.naming import STEPS_PER_SECOND
from wrenchplan.scheduling.assignment.staffing import Staffing
from wrenchplan.scheduling.kernel.workforce import STEPS
from wrenchplan.scheduling.objectives.changes import OPERATIONS_MOVED
from wrenchplan.scheduling.objectives.goals import Level
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.objectives.teams import NAMES_CHANGED
from wrenchplan.scheduling.options import Method
from wrenchplan.scheduling.search.completing import resume, units_of
from wrenchplan.scheduling.search.ruin_and_recreate import anneal_units
from wrenchplan.scheduling.search.strategy import Strategy
from wrenchplan.scheduling.search.workers import TimeSlice, WorkerPool

ROUNDS, FIRST_COOLED = 6, 0.45  # the annealing begins this far down, as its plan is good already
MENDING_ROUNDS = 3  # in a replan
MENDING_SHARE, RENAMING_SHARE = 0.1, 0.05
SECONDS_FOR_A_PAIR = 0.01  # of operations; a small plan gains nothing from more


def search_with_people(pool: WorkerPool, staffing: Staffing, relaxed: Solution, is_bounded: bool) -> None:
    instance, incumbent = pool.instance, pool.incumbent
    seconds = min(pool.options.time_limit, SECONDS_FOR_A_PAIR * (len(instance.ops) + 3) ** 2)
    pool.options = replace(pool.options, time_limit=seconds, method=Method.SEARCH)
    if incumbent.objective.has(OPERATIONS_MOVED):
        for n in range(MENDING_ROUNDS):
            _mend(pool, relaxed, pool.seconds_left / (MENDING_ROUNDS - n))
    elif incumbent.objective.is_workable:
        _mend(pool, relaxed, seconds * MENDING_SHARE)
        seeds = units_of(instance, incumbent.possible)
        for n, cooling in enumerate(pairwise(np.linspace(FIRST_COOLED, 1, ROUNDS + 1).tolist()) if len(seeds) else ()):
            length = pool.seconds_left / (ROUNDS - n)
            pool.run(length * (1 - RENAMING_SHARE), partial(anneal_units, incumbent.objective.size - 1, seeds, cooling))
            pool.run(length * RENAMING_SHARE, partial(_rename, staffing))
    elif incumbent.best.score > relaxed.score or not incumbent.is_optimal:
        Strategy(pool, is_bounded, sees_all_time=False).run()


def _mend(pool: WorkerPool, relaxed: Solution, seconds: float) -> None:
    """Around the work that had to move, to leave or to change its names, for want of a team."""
    instance = pool.instance
    best = pool.incumbent.best
    state = resume(instance, pool.workers[0].spare, best.starts, best.turns)
    is_renamed = (
        Objective(instance, [Level({NAMES_CHANGED: 1})]).new_evaluation(state).cost[:, 0][instance.ops["order"]] > 0
    )
    seeds = units_of(instance, (best.starts != relaxed.starts) | is_renamed)
    if len(seeds):
        search = partial(anneal_units, pool.incumbent.objective.size - 1, seeds, (0.9, 1))
        pool.run(min(seconds, 0.1 * len(seeds)), search)


def _rename(staffing: Staffing, time_slice: TimeSlice) -> None:
    best, worker = time_slice.best, time_slice.worker
    naming = staffing.renamed(time_slice.objective, best, time_slice.seconds * 0.8, worker.new_seed())
    time_slice.count(naming.teams.marks[STEPS] / STEPS_PER_SECOND)
    time_slice.offer(
        time_slice.objective.solution(resume(time_slice.instance, worker.spare, best.starts, naming.teams.turns))
    )
