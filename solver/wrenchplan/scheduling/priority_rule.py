"""The priority rule: fixed starts first, then the orders by rank, each operation at its earliest."""

from typing import NamedTuple

import numpy as np

from wrenchplan.checks.sizes import too_many_pauses
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.clock import LONGEST_PERIOD
from wrenchplan.model.problems import Problem, Severity, refuse_errors
from wrenchplan.model.timeline import Timeline
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.instance.horizons import first_timeline, time_for_the_rest
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.arrays import UNCOVERED, Instance, State, new_state
from wrenchplan.scheduling.kernel.insertion import clear
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import place_in_turn

TRIES_FOR_FIXED_STARTS = 20


class FirstPlan(NamedTuple):
    encoding: Encoding
    state: State
    stuck_job: int  # a job with a fixed start that could not be placed, or NOWHERE


def jobs_by_rank(instance: Instance) -> Ints:
    """Jobs with a fixed start by that start, then the others by rank, and ties in sheet order."""
    first = instance.jobs["ops"]
    fixed_at = np.minimum.reduceat(np.where(instance.ops["fixed"], instance.ops["release"], FAR), first)
    return np.lexsort((np.minimum.reduceat(instance.ops["order"], first), instance.jobs["rank"], fixed_at))


def apply_rule(instance: Instance, state: State) -> int:
    turns = jobs_by_rank(instance)
    for _ in range(TRIES_FOR_FIXED_STARTS):
        clear(instance, state)
        stuck = place_in_turn(instance, state, turns)
        if stuck == NOWHERE or stuck == turns[0]:
            break
        turns = np.concatenate(([stuck], turns[turns != stuck]))
    if stuck == NOWHERE and state.marks[UNCOVERED]:  # pins that need another order's stop to let a rule rest
        return int(turns[0])
    return int(stuck)


def first_plan(structure: Structure, timeline: Timeline, at_least: int = 0) -> FirstPlan:
    """With no End, the horizon grows until whatever is still left out has had all the time that it could use."""
    backlog = structure.backlog
    timeline = first_timeline(structure, timeline)
    timeline = Timeline(backlog, at_least) if at_least > timeline.length else timeline
    while True:
        encoding = Encoding(structure, timeline)
        state = new_state(encoding.instance)
        stuck = apply_rule(encoding.instance, state)
        refuse_errors(too_many_pauses(timeline, encoding.spans(state.start)))
        if backlog.clock.end is not None or timeline.length >= min(LONGEST_PERIOD, time_for_the_rest(encoding, state)):
            return FirstPlan(encoding, state, stuck)
        timeline = Timeline(backlog, timeline.length * 3)


def unmet_fixed_start(backlog: Backlog, task: Task, cause: str) -> Problem:
    message = (
        f"no way was found to keep the fixed start of {task.key} at {backlog.clock.words(task.fixed or 0)}: {cause}"
    )
    place = backlog.plan.place("Operations", task.row, "Fixed start")
    return Problem("fixed-start-unmet", Severity.ERROR, place, message, (task.key,))
