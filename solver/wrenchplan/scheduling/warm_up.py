"""Compiling the kernel, or loading it from the cache, before any time limit starts to run."""

from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module

import numpy as np

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Order
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.compilation.cache import CACHE_FOLDER, is_complete, mark_complete, write_failed
from wrenchplan.scheduling.constraints.precedence import follow_link
from wrenchplan.scheduling.exact.subproblem import whole_problem
from wrenchplan.scheduling.instance.flattening import Flattening
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.annealing import anneal
from wrenchplan.scheduling.kernel.arrays import new_state
from wrenchplan.scheduling.kernel.diagnosis import diagnose
from wrenchplan.scheduling.kernel.genetic import evolve, evolve_flat, list_by_time, place_forwards
from wrenchplan.scheduling.kernel.local_search import admit_jobs, descend
from wrenchplan.scheduling.kernel.naming import free_people_for, swap_people, sweep
from wrenchplan.scheduling.kernel.order_insertion import new_insertion, reinsert_each
from wrenchplan.scheduling.kernel.population import immigrate
from wrenchplan.scheduling.kernel.ruin_and_recreate import ruin_and_recreate
from wrenchplan.scheduling.kernel.serial_generation import place_block, place_from, place_near
from wrenchplan.scheduling.kernel.team_requests import address_of_answers
from wrenchplan.scheduling.kernel.undo_log import new_undo_log
from wrenchplan.scheduling.objectives.goals import MOST_WORK
from wrenchplan.scheduling.objectives.objective import Objective
from wrenchplan.scheduling.priority_rule import FirstPlan, first_plan
from wrenchplan.scheduling.search.completing import complete
from wrenchplan.scheduling.search.genetic import new_population


@cache
def _tiny_plan() -> FirstPlan:
    backlog = Backlog(Plan(orders=(Order("1"),), operations=(Operation("1", "10", duration_hours=1),)))
    return first_plan(Structure(backlog, ()), telling_timeline(backlog))


def _calls(shortens: bool, fills: bool, closes: bool, names: bool) -> Iterator[object]:
    """Calls each compiled function once, with nothing to do."""
    encoding, state, _ = _tiny_plan()
    instance, row = encoding.instance, np.zeros(1, np.int64)
    yield complete(instance, state, row)
    yield diagnose(instance, state, row[:0], row, np.zeros((1, 3), np.int64))
    yield whole_problem(instance, row), follow_link(instance, 0, 0, row[:0], row)
    searching = instance, state, new_undo_log(instance), Objective(instance, [MOST_WORK]).new_evaluation(state)
    if names:
        people, none = (instance.workforce, state.teams), row[:0]
        yield (
            sweep(*people, row, row, none, 0),
            free_people_for(*people, row, row, none, 0, 0),
            address_of_answers(),
        )
        yield swap_people(*people, row, row, row, 0.0, 0), place_near(instance, state, none, row, False)
    if fills:
        yield anneal(*searching, row, np.zeros(1), np.zeros(1), 0, 0.0, 0, row, row)
        yield descend(*searching, row, 0)
        yield admit_jobs(*searching, row, 0, row, row)
        yield place_from(instance, state, 0, row, False)
    if closes:
        insertion = new_insertion(instance, searching[-1])
        yield reinsert_each(*searching, insertion, row[:0])
        yield ruin_and_recreate(*searching, insertion, row, np.zeros(1), 0, 0.0, 0.0, 0, 0, row, row)
    if shortens:
        yield place_block(instance, new_state(instance), 0, 0)
        population = new_population(instance, row, 1, 0)
        yield evolve(instance, state, population, row, row, 0, 0, 0)
        yield evolve_flat(Flattening(instance, state).flat(), population, 0, 0)
        yield immigrate(population, population.lists[:0], population.times[:0], population.cost[:0])
        yield (
            list_by_time(instance, state, population, row, 0),
            place_forwards(instance, state, row, population.best, 0),
        )


def warm_up(
    goes_on: Callable[[], bool] = lambda: True,
    *,
    shortens: bool = True,
    fills: bool = True,
    closes: bool = True,
    names: bool = True,
) -> None:
    for _ in _calls(shortens, fills, closes, names):
        if not goes_on():
            return
    import_module("wrenchplan.scheduling.search.strategy")  # with it come the solvers, which are slow to load


def fill_cache() -> None:
    """Compiles for the starts that follow, as long as the code can be kept."""
    if CACHE_FOLDER and not is_complete():
        warm_up(lambda: not write_failed.is_set())
        mark_complete()
