"""The sharing out of the time."""

import threading

import numpy as np

from tests.builders import op, plan_of
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Goal
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.exact.subproblem import state_with
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.goals import GOALS
from wrenchplan.scheduling.objectives.objective import Objective
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.search.genetic import GeneticAlgorithm
from wrenchplan.scheduling.search.incumbent import Incumbent
from wrenchplan.scheduling.search.strategy import Strategy
from wrenchplan.scheduling.search.workers import WorkerPool


def test_more_work_that_is_found_in_a_round_that_overruns_is_kept(monkeypatch):
    backlog = Backlog(plan_of(op("A", 2, "1 Fitter"), op("B", 2, "1 Fitter"), crew={"Fitter": 1}, end=8))
    encoding, state, _ = first_plan(Structure(backlog, ()), telling_timeline(backlog))
    objective = Objective(encoding.instance, GOALS[Goal.SHORTEST])
    whole, half = map(objective.solution, (state, state_with(encoding.instance, np.array([0, NOWHERE]))))
    options = Options(goal=Goal.SHORTEST, time_limit=1, repeatable=True)
    pool = WorkerPool(Incumbent(objective, half), options, threading.Event())

    def overrun(_, time_slice):
        time_slice.count(0.2)
        time_slice.offer(whole)

    monkeypatch.setattr(GeneticAlgorithm, "work", overrun)
    Strategy(pool, is_bounded=True, sees_all_time=True)._evolve(0.1, 2)
    assert pool.incumbent.best is whole
