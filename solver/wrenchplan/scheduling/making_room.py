"""What would have to leave a schedule to let an order in."""

from typing import NamedTuple

import numpy as np

from wrenchplan.checks.names import bars_further_work
from wrenchplan.checks.obstacles import obstacles
from wrenchplan.checks.plan_check import all_problems
from wrenchplan.model.backlog import Backlog, finish_of
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Goal
from wrenchplan.model.timeline import Timeline, telling_timeline
from wrenchplan.model.words import counted, hours, listed
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.instance.horizons import first_timeline
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.arrays import new_state
from wrenchplan.scheduling.kernel.insertion import restore
from wrenchplan.scheduling.kernel.local_search import admit_jobs
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE
from wrenchplan.scheduling.kernel.undo_log import new_undo_log
from wrenchplan.scheduling.objectives.changes import OPERATIONS_MOVED
from wrenchplan.scheduling.objectives.goals import Level
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT, OPERATIONS_LEFT_OUT
from wrenchplan.scheduling.objectives.objective import Objective
from wrenchplan.scheduling.objectives.waiting import WAITING
from wrenchplan.scheduling.reporting import Reporter

CALLS, EFFORT_PER_CALL = 40, 50_000


class Room(NamedTuple):
    sentence: str
    leaving: tuple[str, ...] = ()  # operations
    plan: Plan | None = None  # with the order in


def make_room(backlog: Backlog, order: str) -> Room:
    """The lowest-ranked and least work that was found, which need not be the least there is."""
    if any(map(bars_further_work, all_problems(backlog))):
        return Room("The plan breaks a rule, so no room can be looked for; see the problems.")
    backlog, spans = Backlog(backlog.plan, from_now=True), backlog.spans(backlog.plan.schedule)
    if not spans and any(task.fixed is not None for task in backlog.tasks.values() if task.to_do):
        return Room("Not even the pinned work is scheduled yet; schedule first.")
    if any(start < backlog.tasks[key].earliest for key, (start, _) in spans.items()):
        return Room("Some work is still planned before the status date; record its progress, or replan, first.")
    telling = telling_timeline(backlog)
    blocked = obstacles(telling)
    if any(task.key in blocked for task in backlog.tasks_of[order] if task.to_do):
        return Room("Taking other work out would not let it in.")
    structure = Structure(backlog, blocked)
    timeline = first_timeline(structure, telling)
    if backlog.clock.end is None:
        timeline = Timeline(backlog, timeline.length + finish_of(spans))
    encoding = Encoding(structure, timeline, {start for start, _ in spans.values()})
    instance, starts = encoding.instance, encoding.starts(spans)
    jobs = np.unique(
        instance.ops["job"][[structure.number[task.key] for task in backlog.tasks_of[order] if task.to_do]]
    )
    encoding.ops["promised"], state, log = starts, new_state(instance), new_undo_log(instance)
    restore(instance, state, starts)
    # Only what leaves counts, and not what else happens to get in.
    was_in = np.bincount(instance.ops["order"], starts != NOWHERE, len(instance.orders)).clip(max=1)
    leaves = (Level({LABOUR_LEFT_OUT: lambda _: was_in}, by_rank=True), Level({OPERATIONS_LEFT_OUT: lambda _: was_in}))
    shape = [Level({WAITING: 1})] if backlog.plan.goal is Goal.WORKABLE else []
    objective = Objective(instance, (*leaves, *shape, Level({OPERATIONS_MOVED: 1})))
    evaluation, change = objective.new_evaluation(state), np.full(objective.size, FAR * FAR)
    for _ in range(CALLS):
        if change.max() > 0:
            admit_jobs(instance, state, log, evaluation, jobs, EFFORT_PER_CALL, change, starts)
    if (moved := int(change[objective.level_of(OPERATIONS_MOVED)])) == FAR * FAR:
        return Room("No way was found to fit it in, even with other work taken out.")
    plan = Reporter(encoding, blocked).plan_with(starts)
    leaving = tuple(key for key in spans if key not in plan.schedule.spans)
    orders = dict.fromkeys(backlog.tasks[key].order for key in leaving)
    names = listed([f"{one.id} (priority {one.priority})" for one in orders])
    labour = hours(sum(backlog.tasks[key].labour_minutes for key in leaving))
    changes = [f"{names} left, with {labour} of labour"] if leaving else []
    if moved:
        changes.append(f"{counted(moved, 'other operation')} moved")
    return Room(
        f"It would fit if {', and '.join(changes)}." if changes else "It fits as the schedule stands.", leaving, plan
    )
