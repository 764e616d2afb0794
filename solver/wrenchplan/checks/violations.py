"""The judge of any schedule, whoever made it. It shares no placement code with the engine."""

from collections import Counter
from collections.abc import Iterator

from wrenchplan.checks.network import place_of_link
from wrenchplan.checks.obstacles import too_early_words
from wrenchplan.checks.overloads import overloads
from wrenchplan.checks.reserve import broken_loads
from wrenchplan.checks.sizes import too_many_pauses
from wrenchplan.checks.stops import broken_stops
from wrenchplan.model.backlog import Backlog, Dependency, Group, Spans, Task
from wrenchplan.model.clock import LONGEST_PERIOD
from wrenchplan.model.pacing import give_way
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import LinkType, RuleKind
from wrenchplan.model.timeline import Timeline, timeline_for
from wrenchplan.model.words import hours, listed


def violations(backlog: Backlog, spans: Spans, timeline: Timeline | None = None) -> list[Problem]:
    """Every rule that the spans break or, where they pause too often to be judged, that error.

    A given timeline must cover them.
    """
    timeline = timeline or timeline_for(backlog, spans)
    if too_large := too_many_pauses(timeline, spans):
        return too_large
    checks = (_missing_work, _broken_dates, broken_links, broken_rules, _broken_capacities, broken_loads, broken_stops)
    return [problem for check in checks for problem in check(timeline, spans)]


def _about(backlog: Backlog, task: Task, code: str, message: str, column: str = "Start") -> Problem:
    place = backlog.plan.place("Operations", task.row, column)
    return Problem(code, Severity.VIOLATION, place, f"{task.key} {message}", (task.key,))


def _missing_work(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    backlog = timeline.backlog
    begun = set() if backlog.plan.settings.partial_orders else {backlog.tasks[key].order.id for key in spans}
    for key, task in backlog.tasks.items():
        if key in spans or not task.to_do:
            continue
        if task.fixed is not None:
            yield _about(backlog, task, "fixed-start", "has a fixed start and is not scheduled", "Fixed start")
        elif task.order.id in begun:
            yield _about(backlog, task, "partial-order", "is left out, while the rest of its order is scheduled")


def _broken_dates(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    backlog = timeline.backlog
    for key, (start, finish) in spans.items():
        task = backlog.tasks[key]
        for code, message in faults_of_span(timeline, task, start, finish):
            yield _about(backlog, task, code, message)


def faults_of_span(timeline: Timeline, task: Task, start: int, finish: int) -> Iterator[tuple[str, str]]:
    """What is wrong with one operation's own dates, as codes and sentences that follow its name."""
    clock = timeline.backlog.clock
    if not task.to_do:
        yield "status", f"is {task.status} and still scheduled"
    if finish < start:
        yield "working-time", "finishes before it starts"
        return
    if start < 0:
        yield "outside-period", f"starts before the plan's Start, {clock.words(0)}"
        return
    if clock.end is not None and finish > clock.end:
        yield "outside-period", f"finishes after the plan's End, {clock.closing_words(clock.end)}"
        return
    if finish > LONGEST_PERIOD:
        yield "outside-period", "finishes more than five years after the plan's Start"
        return
    order = task.order
    if order.waits_indefinitely:
        yield "not-ready", f"is scheduled while its order is waiting for {order.waiting_for}"
    if order.ready_on and start < (ready := clock.minute(order.ready_on)):
        until = f"it is waiting for {order.waiting_for} until" if order.waiting_for else "that is on"
        yield "not-ready", f"starts before its order is ready: {until} {clock.words(ready)}"
    elif start < task.earliest and (too_early := too_early_words(timeline.backlog, task)):
        yield "earliest-start", f"starts before {clock.words(task.earliest)}: it is {too_early}"
    elif start < task.earliest:
        yield "earliest-start", f"starts before its earliest start, {clock.words(task.earliest)}"
    if task.deadline is not None and finish > task.deadline:
        yield "deadline", f"finishes after its deadline, {clock.closing_words(task.deadline)}"
    if task.fixed is not None and start != task.fixed:
        yield "fixed-start", f"does not start at its fixed start, {clock.words(task.fixed)}"
    stretches = timeline.of(task).within(start, finish)
    worked = stretches[0][1] - stretches[0][0] if len(stretches) == 1 else sum([b - a for a, b in stretches])
    if finish > start and (not stretches or stretches[0][0] != start):
        yield "working-time", f"starts at {clock.words(start)}, when it cannot be worked on"
    elif worked != task.minutes:
        yield "working-time", f"takes {hours(task.minutes)}, and its dates hold {hours(worked)} of working time"
    elif stretches and stretches[-1][1] != finish:
        yield "working-time", f"is done at {clock.words(stretches[-1][1])}, before the finish that is given"
    elif task.no_pause and len(stretches) > 1:
        yield "pause", f"must run in one stretch, and pauses at {clock.words(stretches[0][1])}"


def broken_links(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    for link in timeline.backlog.dependencies:
        if link.after in spans and (problem := broken_link(timeline, link, spans)):
            yield problem


def broken_link(timeline: Timeline, link: Dependency, spans: Spans) -> Problem | None:
    backlog = timeline.backlog
    give_way()
    if link.before not in spans:
        code, message = "missing-predecessor", f"{link.after} is scheduled, and its predecessor {link.before} is not"
    else:
        origin, target = spans[link.before][link.type.from_finish], spans[link.after][link.type.to_finish]
        gap = timeline.of(backlog.tasks[link.before]).between(origin, target) if link.lag else 0
        if gap < link.lag or (link.lag >= 0 and target < origin):
            code, message = "link", _link_sentence(link, gap if target >= origin else None)
        elif backlog.keeps_start_order(link) and target < spans[link.before][0]:
            code, message = "link", f"{link.after} starts before its predecessor {link.before} starts"
        else:
            return None
    return Problem(code, Severity.VIOLATION, place_of_link(backlog, link), message, (link.after, link.before))


def _link_sentence(link: Dependency, gap: int | None) -> str:
    event = f"{link.after} {'finishes' if link.type.to_finish else 'starts'}"
    cause = f"{link.before} {'finishes' if link.type.from_finish else 'starts'}"
    if link.lag < 0:
        return f"{event} more than the allowed {hours(-link.lag)} before {cause}"
    if gap is None:
        return f"{event} before {cause}"
    is_setup = link.link_row is None and link.type is LinkType.FS
    when = f"{hours(gap)} after" if gap else "as soon as"
    return f"{event} {when} {cause}, skipping its {'setup' if is_setup else 'lag'} of {hours(link.lag)}"


def broken_rules(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    for group in timeline.backlog.groups:
        yield from broken_rule(timeline.backlog, group, spans)


def broken_rule(backlog: Backlog, group: Group, spans: Spans) -> Iterator[Problem]:
    keys_of = dict(zip(group.names, group.members, strict=True))
    placed = {name: [spans[key] for key in keys if key in spans] for name, keys in keys_of.items()}
    extents = sorted((min(s for s, _ in p), max(f for _, f in p), name) for name, p in placed.items() if p)

    def broken(code: str, names: list[str], message: str) -> Problem:
        keys = tuple(key for name in names for key in keys_of[name])
        return Problem(code, Severity.VIOLATION, backlog.plan.place("Rules", group.row, "Members"), message, keys)

    if not extents:
        return
    if group.kind is RuleKind.START_TOGETHER:
        names = list(group.names)
        if missing := [name for name in names if not placed[name]]:
            yield broken("start-together", names, f"{listed(names)} must start together; {missing[0]} is left out")
        elif extents[0][0] != extents[-1][0]:
            yield broken("start-together", names, f"{listed(names)} must start together, and do not")
        return
    _, busy_until, busy = extents[0]
    for start, finish, name in extents[1:]:
        if start < busy_until:
            message = f"{busy} and {name} must not run together, and overlap from {backlog.clock.words(start)}"
            yield broken("not-together", [busy, name], message)
        if finish > busy_until:
            busy_until, busy = finish, name


def _broken_capacities(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    backlog = timeline.backlog
    found = list(overloads(timeline, spans))
    totals: Counter[tuple[str, str, bool]] = Counter()
    for overload in found:
        totals[overload[:3]] += overload.end - overload.start
    for overload in found:
        length, total = overload.end - overload.start, totals[overload[:3]]
        message = (
            f"{overload.describe()}, for {hours(length)} from {backlog.clock.words(overload.start)}"
            f"{f' ({hours(total)} in all)' if total > length else ''}: {listed(overload.operations)}"
        )
        code = "area-max" if overload.area else "area-min" if overload.by_minimums else "capacity"
        place = backlog.plan.place("Operations", backlog.tasks[overload.operations[-1]].row, "Start")
        yield Problem(code, Severity.VIOLATION, place, message, overload.operations)
