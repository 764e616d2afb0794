"""After urgent work or an absence: the valid schedule that disturbs the promised one least."""

import threading
import time
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from wrenchplan.analysis.disturbance import promised_starts
from wrenchplan.checks.obstacles import Obstacle, obstacles, with_followers
from wrenchplan.model.backlog import Backlog, finish_of
from wrenchplan.model.clock import HOUR
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Goal, Status
from wrenchplan.model.timeline import Timeline, telling_timeline
from wrenchplan.scheduling.assignment.staffing import NAMING_SECONDS, Staffed, Staffing
from wrenchplan.scheduling.forecast import forecast_schedule
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.instance.horizons import first_timeline
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.arrays import new_state
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.goals import FEWEST_CHANGES, FEWEST_WORKABLE_CHANGES
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.objectives.teams import NAMES_CHANGED
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.outcome import Progress, Result
from wrenchplan.scheduling.replanning.mending_goal import WEEKLY_MENDING
from wrenchplan.scheduling.replanning.repair import Repair
from wrenchplan.scheduling.reporting import Reporter
from wrenchplan.scheduling.search.completing import reinsert_units, resume
from wrenchplan.scheduling.search.incumbent import Incumbent
from wrenchplan.scheduling.search.ruin_and_recreate import anneal_units
from wrenchplan.scheduling.search.workers import TimeSlice, WorkerPool
from wrenchplan.scheduling.selection import with_orders_needed

NOT_PROMISED = "not promised for this period"
SECONDS_FOR_AN_ORDER, MOST_SECONDS = 0.1, 2.0  # for keeping the disturbed orders in one piece


def replanned(
    backlog: Backlog,
    options: Options,
    warnings: list[Problem],
    progress: Callable[[Progress], None] | None,
    cancel: threading.Event,
) -> Result | None:
    """None where the fixed starts cannot be kept by mending."""
    minute = backlog.clock.minute
    promised = {key: minute(start) for key, start in promised_starts(backlog.plan).items() if key in backlog.tasks}
    telling = telling_timeline(backlog)
    blocked = obstacles(telling)
    blocked = with_followers(backlog, left_alone(backlog, promised)) | blocked
    # In a running shutdown, the fewest moves would send late work to the back of each queue, and cost days.
    is_running_shutdown = bool(options.goal is Goal.SHORTEST and backlog.plan.baseline and backlog.clock.now)
    if is_running_shutdown and (forecast := forecast_schedule(backlog.plan)):
        promised |= {key: minute(span.start) for key, span in forecast.spans.items()}
    structure = Structure(backlog, blocked)
    timeline = first_timeline(structure, telling)
    if backlog.clock.end is None:
        for_long_work = timeline.length + finish_of(backlog.spans(backlog.plan.schedule))
        timeline = Timeline(backlog, max(for_long_work, 3 * timeline.length + max(promised.values(), default=0)))
    encoding = Encoding(structure, timeline, {start for start in promised.values() if 0 < start < timeline.length})
    wanted = np.array(
        [max(0, promised[t.key]) // encoding.slot_minutes if t.key in promised else NOWHERE for t in encoding.tasks],
        np.int64,
    )
    encoding.ops["promised"] = wanted
    goal = FEWEST_WORKABLE_CHANGES if options.goal is Goal.WORKABLE else FEWEST_CHANGES
    goal = WEEKLY_MENDING if options.mends and options.goal is not Goal.SHORTEST else goal
    began, objective, names, is_proven = time.perf_counter(), Objective(encoding.instance, goal), None, True
    best = objective.solution(new_state(encoding.instance))

    def goes_on(share: float) -> bool:
        if progress:
            progress(Progress("Replanning", share))
        return not cancel.is_set() and (options.repeatable or time.perf_counter() - began < options.time_limit)

    def rest() -> Options:
        used = 0 if options.repeatable else time.perf_counter() - began
        return replace(options, time_limit=max(0, options.time_limit - used))

    if len(wanted):
        is_under_way = np.array([task.status is Status.STARTED for task in encoding.tasks])
        repair = Repair(encoding.instance, goal, is_under_way, options.seed)
        repair.complete(options.time_limit > 0, goes_on)
        if not repair.keeps_pins:
            return None
        objective, (best, is_proven) = repair.objective, _polished(repair, rest(), cancel)
        if options.names_people and backlog.staff.people:
            relaxed, free_to_move = best, Objective(encoding.instance, goal)
            for own in (objective, free_to_move):  # work under way moves only where it finds no team
                staffing = Staffing(encoding, own, backlog.plan.assignments, options.seed)
                if staffed := _with_people(staffing, relaxed, rest(), cancel):
                    break
            if not staffed:
                return None
            objective, (best, names) = staffed.objective, staffing.finished(staffed.objective, staffed.solution, 0.0)
            is_proven &= best.score == relaxed.score
    reporter = Reporter(encoding, blocked, tuple(warnings), options.goal is Goal.WORKABLE)
    found = reporter.unproven(options.goal, objective, best, names)
    bounds = dict(found.labour_hours_by_rank)
    for task, start in zip(encoding.tasks, best.starts.tolist(), strict=True):
        if start == NOWHERE and not is_proven:
            bounds[str(backlog.ranks[task.order.id])] += task.labour_minutes / HOUR
    return replace(
        found,
        status="optimal" if is_proven and not is_running_shutdown else "feasible",
        bound=sum(bounds.values()) if options.goal is not Goal.SHORTEST else 0,
        labour_bound_by_rank=bounds,
        search_seconds=time.perf_counter() - began,
    )


def _polished(repair: Repair, options: Options, cancel: threading.Event) -> tuple[Solution, bool]:
    objective, disturbed = repair.objective, repair.disturbed_units
    is_undisturbed = not (len(disturbed) if objective.is_workable else any(repair.score))
    if objective.is_workable:
        reinsert_units(objective, repair.state, disturbed)
    repaired = objective.solution(repair.state)
    if is_undisturbed or not options.time_limit or cancel.is_set():
        return repaired, is_undisturbed
    pool = WorkerPool(Incumbent(objective, repaired), options, cancel)
    if objective.is_workable:
        time_slice = TimeSlice(
            pool, pool.workers[0], min(options.time_limit, SECONDS_FOR_AN_ORDER * len(disturbed), MOST_SECONDS)
        )
        anneal_units(objective.size - 1, disturbed, (0.7, 1), time_slice)
        # Where only the old backlog has had another try, in vain, nothing changes.
        adds_work = (time_slice.best.starts[repair.promised == NOWHERE] != NOWHERE).any()
        return time_slice.best if adds_work or (repaired.starts != repair.promised).any() else repaired, False
    from wrenchplan.scheduling.replanning.polishing import polished

    time_slice = TimeSlice(pool, pool.workers[0], options.time_limit)
    is_proven = polished(time_slice)
    return time_slice.best, is_proven


def _with_people(staffing: Staffing, relaxed: Solution, options: Options, cancel: threading.Event) -> Staffed | None:
    staffed = staffing.staffed(relaxed.starts, NAMING_SECONDS)
    if not staffed:
        return None
    incumbent = Incumbent(staffed.objective, staffed.solution)
    state = resume(staffed.objective.instance, new_state(staffed.objective.instance), *staffed.solution[1:])
    is_disturbed = (state.start != relaxed.starts).any() or any(staffed.objective.cost_of([NAMES_CHANGED], state))
    if options.time_limit and is_disturbed:
        from wrenchplan.scheduling.search.with_people import search_with_people

        options = replace(options, time_limit=min(options.time_limit, MOST_SECONDS))
        search_with_people(WorkerPool(incumbent, options, cancel), staffing, relaxed, True)
    return staffed._replace(solution=staffed.or_fuller(incumbent.best))


def left_alone(backlog: Backlog, promised: Collection[str]) -> dict[str, Obstacle]:
    """The old backlog: work that has had its chance, and has not become urgent since."""
    reasons, partial = backlog.plan.schedule.reasons, backlog.plan.settings.partial_orders
    taking_part = {
        key
        for key, task in backlog.tasks.items()
        if task.to_do
        and (
            key in promised
            or key not in reasons
            or task.fixed is not None
            or task.status is Status.STARTED
            or task.order.break_in
            or task.order.priority <= 1
        )
    }
    orders = {backlog.tasks[key].order.id for key in taking_part if not (partial and key in promised)}
    orders = with_orders_needed(backlog, orders)
    return {
        key: Obstacle("not-promised", reasons.get(key, NOT_PROMISED))
        for key, task in backlog.tasks.items()
        if task.to_do and key not in taking_part and task.order.id not in orders
    }
