"""CP-SAT on a small part of a large plan, while the rest stays where it is."""

from collections.abc import Callable

import numpy as np

from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.constraints.keep_running import resting_jobs
from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.subproblem import subproblem_of
from wrenchplan.scheduling.kernel.arrays import Instance, new_state
from wrenchplan.scheduling.kernel.insertion import clear
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import place_in_turn
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.search.completing import with_predecessors
from wrenchplan.scheduling.search.incumbent import Incumbent
from wrenchplan.scheduling.search.workers import TimeSlice

MOST_FREE = 40  # operations
LONGEST_SOLVE = 0.5  # seconds
MOST_JOBS_TO_TRY = 20_000  # in a plan of 1,000 operations


def hard_jobs(instance: Instance, incumbent: Incumbent, goes_on: Callable[[], object]) -> list[int]:
    """Left-out jobs that placing one operation after another cannot fit even into an empty plant, by rank."""
    counts = incumbent.objective.orders_up_to(incumbent.objective.work_levels - 1)[instance.ops["order"]]
    out = np.unique(instance.ops["job"][(incumbent.best.starts == NOWHERE) & incumbent.possible & counts])
    state, hard = new_state(instance), []
    for job in out[np.argsort(instance.jobs["rank"][out], kind="stable")][
        : MOST_JOBS_TO_TRY * 1000 // len(instance.ops)
    ]:
        give_way()
        if not goes_on():
            break
        clear(instance, state)
        place_in_turn(instance, state, np.array([job]))
        if (state.start[instance.jobs["ops"][job] : instance.jobs["ops_end"][job]] == NOWHERE).any():
            hard.append(int(job))
    return hard


def never_fit(jobs: list[int], found: list[int], time_slice: TimeSlice) -> None:
    """Adds to `found` those of the jobs that are proven not to fit even with only the pinned operations there."""
    instance, resting = time_slice.instance, resting_jobs(time_slice.instance)
    # A pin whose Start together partner is not there would look like a broken rule, so such pins are passed over.
    pins = np.where(instance.ops["fixed"] & ~instance.ops["together"] & 1, instance.ops["release"], NOWHERE)
    for job in jobs:
        own = np.arange(instance.jobs["ops"][job], instance.jobs["ops_end"][job])
        needed = with_predecessors(instance, (np.arange(len(instance.jobs)) == job) | resting)[instance.ops["job"]]
        if time_slice.goes_on and needed.sum() <= 4 * MOST_FREE and (len(own) == 1 or not instance.partial):
            model = Model(subproblem_of(instance, pins, np.flatnonzero(needed)))
            model.variables.model.add_bool_or([model.variables.present(int(own[0]))])
            if model.solve(time_slice, LONGEST_SOLVE).bound == FAR:
                found.append(job)


def let_in(jobs: list[int], seconds: float, time_slice: TimeSlice) -> None:
    """For each job, frees it and some work that competes with it, and asks for more hours in its rank."""
    instance, objective, until = time_slice.instance, time_slice.objective, time_slice.seconds_used + seconds
    for job in jobs:
        if not time_slice.goes_on or time_slice.seconds_used >= until:
            return
        best = time_slice.best
        free = with_rivals(instance, best.starts, job, time_slice.worker.rng)
        if len(free) > 4 * MOST_FREE:
            continue
        model = Model(subproblem_of(instance, best.starts, free))
        level = objective.level_of(LABOUR_LEFT_OUT, int(instance.jobs["rank"][job]))
        for before in range(level):
            model.hold(objective.expression(model.variables, before), best.score[before])
        model.variables.hint(best.starts)
        _solve(model, level, until, time_slice)


def with_rivals(instance: Instance, starts: Ints, job: int, rng: np.random.Generator) -> Ints:
    job_of = instance.ops["job"]
    chosen = with_predecessors(instance, np.arange(len(instance.jobs)) == job)
    own = np.flatnonzero(chosen[job_of] & ((starts == NOWHERE) | (job_of == job)))
    pools = {
        pool
        for op in own
        for pool in instance.needs["pool"][instance.ops["needs"][op] : instance.ops["needs_end"][op]].tolist()
    }
    users = np.concatenate(
        [
            own,
            *(
                instance.lists[instance.rows["users"][pool] : instance.rows["users_end"][pool]]
                for pool in sorted(pools)
            ),
        ]
    )
    users = users[starts[users] != NOWHERE]
    opens, closes = instance.ops["release"][own].min(), min(instance.ops["deadline"][own].max(), starts.max() + 1)
    nearest = users[np.argsort(np.abs(starts[users] - rng.integers(opens, max(opens, closes) + 1)), kind="stable")]
    rivals = np.array(list(dict.fromkeys(job_of[nearest].tolist())), np.int64)
    rivals = rivals[np.cumsum((instance.jobs["ops_end"] - instance.jobs["ops"])[rivals]) <= MOST_FREE]
    return np.flatnonzero(np.isin(job_of, np.concatenate((job_of[own], rivals))))


def tighten_the_end(seconds: float, time_slice: TimeSlice) -> None:
    """Frees the operations that start last, and asks for an earlier finish. Twice as many, where there is none."""
    level, until, size = time_slice.objective.level_of(MAKESPAN), time_slice.seconds_used + seconds, MOST_FREE // 2
    while time_slice.goes_on and time_slice.seconds_used < until and size <= 4 * MOST_FREE:
        best = time_slice.best
        free = np.argsort(best.starts, kind="stable")[-size:]
        free = free[best.starts[free] != NOWHERE]
        part = subproblem_of(time_slice.instance, best.starts, free, required=True, finish_by=best.score[level] - 1)
        latest = {op: choices[-50 * size :] for op, choices in part.choices.items()}
        _solve(Model(part._replace(choices=latest)), level, until, time_slice)
        size *= 2 if time_slice.best is best else 1


def _solve(model: Model, level: int, until: float, time_slice: TimeSlice) -> None:
    aim = time_slice.objective.expression(model.variables, level)
    answer = model.solve(time_slice, min(LONGEST_SOLVE, until - time_slice.seconds_used), aim)
    if answer.starts is not None:
        time_slice.offer_completed(answer.starts)
