"""Who does which operation."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wrenchplan.checks.names import name_problems
from wrenchplan.checks.sizes import too_many_pauses
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.model.records import Assignment
from wrenchplan.model.roster import teams_of
from wrenchplan.model.timeline import timeline_for
from wrenchplan.scheduling.assignment.encoding import PeopleEncoding
from wrenchplan.scheduling.assignment.gaps import GapFiller
from wrenchplan.scheduling.assignment.naming import STEPS_PER_SECOND, Naming
from wrenchplan.scheduling.assignment.rows import assignments_of, earlier_turns

SECONDS = 0.5  # for a schedule whose times are settled


def with_people_named(
    plan: Plan, earlier: Sequence[Assignment] = (), goes_on: Callable[[float], bool] = lambda _: True
) -> tuple[Plan, list[Problem]]:
    """The plan with its times as they are, and what is still wrong with its names. Names stay where they can.

    For other work, those who had it `earlier` come first. `goes_on` is told the share that is done; where it says
    no, the plan comes back as it was.
    """
    backlog = Backlog(plan)
    spans = backlog.spans(plan.schedule)
    timeline = timeline_for(backlog, spans)
    refuse_errors(too_many_pauses(timeline, spans))
    if plan.assignments and not any(name_problems(timeline, spans)):
        return plan, []
    tasks = [backlog.tasks[key] for key in sorted(spans, key=spans.__getitem__)]
    worked = [timeline.of(task).within(*spans[task.key]) or [(0, 0)] for task in tasks]
    firsts, ends = [own[0][0] for own in worked], [own[-1][1] for own in worked]
    calendars = (edge for works in set(map(timeline.of, tasks)) for edge in (*works.starts, *works.ends))
    edges = np.unique([0, timeline.length, *firsts, *ends, *calendars, *timeline.duty_edges()])
    minutes = (
        timeline.of(task).between(*span) for task, span in zip(tasks, zip(firsts, ends, strict=True), strict=True)
    )
    tasks = [task._replace(minutes=own) for task, own in zip(tasks, minutes, strict=True)]  # dates may be typed wrongly
    has_names = teams_of(plan)
    people = PeopleEncoding(
        timeline, tasks, edges, [*plan.assignments, *(one for one in earlier if one.operation not in has_names)]
    )
    first, end, steps = np.searchsorted(edges, firsts), np.searchsorted(edges, ends), int(SECONDS * STEPS_PER_SECOND)
    naming = Naming(people.workforce, first, end).prefer(earlier_turns(people, first, end))
    naming.fill(steps)
    if len(naming.unstaffed) and goes_on(0):
        naming = Naming(people.workforce, first, end).prefer(earlier_turns(people, first, end))
        naming.fill_by_rank(steps, people.ranks)
    naming.improve(steps, goes_on)
    turns = GapFiller(naming, people.ranks).filled(naming.ops, lambda: goes_on(1))
    if not goes_on(1):
        return plan, []
    named = with_assignments(plan, assignments_of(people, turns), earlier)
    return named, list(name_problems(timeline.with_names(named), spans))


def with_assignments(plan: Plan, assignments: tuple[Assignment, ...], earlier: Sequence[Assignment] = ()) -> Plan:
    """What the planner wrote beside a name stays with it."""
    if own := {(one.operation, one.person): one.custom for one in (*earlier, *plan.assignments) if one.custom}:
        assignments = tuple(replace(one, custom=own.get((one.operation, one.person), ())) for one in assignments)
    return replace(plan, assignments=assignments, origins=plan.origins_without("Names"))
