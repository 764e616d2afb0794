"""Fixed starts that cannot be kept, whatever else is done. With one of these, no valid schedule exists."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from wrenchplan.checks.obstacles import Obstacle, can_rest
from wrenchplan.checks.one_team import Stays
from wrenchplan.checks.overloads import overloads
from wrenchplan.checks.sizes import too_many_pauses
from wrenchplan.checks.stops import broken_standby, broken_window
from wrenchplan.checks.violations import broken_link, broken_rule, faults_of_span
from wrenchplan.model.backlog import Spans
from wrenchplan.model.figures import stop_spans
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import RuleKind
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import listed


def fixed_start_problems(timeline: Timeline, blocked: Mapping[str, Obstacle]) -> Iterator[Problem]:
    backlog, clock = timeline.backlog, timeline.backlog.clock
    pinned = [(task, task.fixed) for task in backlog.tasks.values() if task.to_do and task.fixed is not None]
    if not pinned:
        return

    def error(code: str, keys: tuple[str, ...], message: str) -> Problem:
        place = backlog.plan.place("Operations", backlog.tasks[keys[0]].row, "Fixed start")
        return Problem(code, Severity.ERROR, place, message, keys)

    reach = {task.key: (start, timeline.of(task).finish(start, task.minutes) or start) for task, start in pinned}
    if too_large := too_many_pauses(timeline, reach):
        yield from too_large
        return
    spans: Spans = {}
    stays = Stays(timeline)
    for task, start in pinned:
        finish = timeline.of(task).finish(start, task.minutes)
        if task.key in blocked and blocked[task.key].code != "deadline":
            faults = [f"cannot be scheduled ({blocked[task.key].reason})"]
        elif finish is None:
            bound = "within five years of Start" if clock.end is None else "before the plan ends"
            faults = [f"cannot be finished {bound}"]
        else:
            faults = [message for _, message in faults_of_span(timeline, task, start, finish)]
            faults = faults or list(filter(None, [stays.why_no_team(task, start)]))
            if not faults:
                spans[task.key] = (start, finish)
        for fault in faults[:1]:
            yield error("fixed-start", (task.key,), f"{task.key} is fixed at {clock.words(start)}, but {fault}")

    for overload in overloads(timeline, spans):
        keys = overload.operations
        message = f"the fixed starts of {listed(keys)} clash at {clock.words(overload.start)}: {overload.describe()}"
        yield error("fixed-start-clash", keys, message)
    both_pinned = (link for link in backlog.dependencies if link.before in spans and link.after in spans)
    broken = [broken_link(timeline, link, spans) for link in both_pinned]
    for group in backlog.groups:
        # A member that is only partly pinned can still start earlier, but its span can only grow.
        if group.kind is RuleKind.NOT_TOGETHER or all(key in spans for keys in group.members for key in keys):
            broken += broken_rule(backlog, group, spans)
    stopped = stop_spans(backlog, spans)  # these too can only grow
    for stop, span in stopped.items():
        broken += broken_window(timeline, stop, span, spans)
    for standby in backlog.standbys:
        breaches = list(broken_standby(backlog, standby, stopped, spans))
        if not can_rest(backlog, standby, blocked):
            broken += breaches
            continue
        for problem in breaches:
            message = f"with their fixed starts, {problem.message}, unless a TAG above them all is stopped then"
            yield replace(error("fixed-start-standby", problem.operations, message), severity=Severity.WARNING)
    for problem in filter(None, broken):
        keys = tuple(key for key in problem.operations if key in spans)
        starts = "their fixed starts" if keys[1:] else "its fixed start"
        yield error("fixed-start-clash", keys, f"with {starts}, {problem.message}")
