"""The scheduler's search, begun from a week's own schedule and names instead of from the priority rule."""

import threading
from functools import partial

from wrenchplan.checks.obstacles import obstacles
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.assignment.staffing import Staffing
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.instance.horizons import first_timeline
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.arrays import new_state
from wrenchplan.scheduling.objectives.goals import GOALS
from wrenchplan.scheduling.objectives.objective import Objective
from wrenchplan.scheduling.options import Method, Options
from wrenchplan.scheduling.reporting import Reporter
from wrenchplan.scheduling.search.completing import complete_for, units_of
from wrenchplan.scheduling.search.incumbent import Incumbent
from wrenchplan.scheduling.search.ruin_and_recreate import anneal_units
from wrenchplan.scheduling.search.strategy import Strategy
from wrenchplan.scheduling.search.workers import WorkerPool

COOLING = 0.95, 1.0  # the end of it, so that the schedule is mended and not shaken up
NAMING_SHARE = 0.15


def continued(plan: Plan, seconds: float, seed: int, cancel: threading.Event) -> Plan | None:
    """Checked. None where the pinned work finds no teams."""
    backlog = Backlog(plan, from_now=True)
    spans, telling = backlog.spans(plan.schedule), telling_timeline(backlog)
    structure = Structure(backlog, blocked := obstacles(telling))
    encoding = Encoding(structure, first_timeline(structure, telling), {start for start, _ in spans.values()})
    if not encoding.tasks:
        return None
    by_heads, starts = Objective(encoding.instance, GOALS[plan.goal]), encoding.starts(spans)
    staffing = Staffing(encoding, by_heads, plan.assignments, seed)
    # The search leaves names where they are, so work that fits only once people swap jobs is tried first.
    fuller = complete_for(by_heads, new_state(encoding.instance), starts).start
    openings = staffing.staffed(starts, 0), staffing.staffed(fuller, seconds * NAMING_SHARE)
    if not (staffed := min(filter(None, openings), key=lambda one: one.solution.score, default=None)):
        return None
    objective, incumbent = staffed.objective, Incumbent(staffed.objective, staffed.solution)
    options = Options(goal=plan.goal, time_limit=seconds, seed=seed, method=Method.SEARCH)
    pool = WorkerPool(incumbent, options, cancel)
    seeds = units_of(objective.instance, incumbent.possible)
    if seconds and not objective.is_workable:
        Strategy(pool, is_bounded=True, sees_all_time=False).run()
    elif seconds and len(seeds):
        pool.run(seconds, partial(anneal_units, objective.size - 1, seeds, COOLING))
    best, names = staffing.finished(objective, incumbent.best, 0.0)
    return Reporter(encoding, blocked, (), objective.is_workable).unproven(plan.goal, objective, best, names).plan
