"""What keeps an operation out of any schedule, whatever other work there is."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from wrenchplan.checks.one_team import Stays
from wrenchplan.checks.reserve import judged_by_names, limit_words, never_refused, planned_minutes
from wrenchplan.checks.stop_work import StopWork
from wrenchplan.checks.stops import members_stopped_by, standby_words
from wrenchplan.model.backlog import Backlog, Standby, Task
from wrenchplan.model.clock import DAY, WEEK
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.preventive import preventive_from
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import Need, RuleKind, Status
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import counted, day_words, hours, listed

NOT_RELEASED = ("no-window", "window", "keep-running")  # the codes of what production could lift
NOT_FOR_LACK_OF_PEOPLE = ("waiting", "not-ready", *NOT_RELEASED)


class Obstacle(NamedTuple):
    code: str
    reason: str


def obstacles(timeline: Timeline) -> dict[str, Obstacle]:
    """Every unfinished operation that can never be scheduled, for its own reason or through another's."""
    backlog = timeline.backlog
    own = {key: obstacle for key, task in backlog.tasks.items() if (obstacle := _own_obstacle(timeline, task))}
    stays = Stays(timeline)
    for task in (task for task in backlog.tasks.values() if task.operation.one_team and task.to_do):
        if task.key not in own and (reason := stays.why_no_team(task)):
            own[task.key] = Obstacle("one-team", reason)
    for tasks, obstacle in (*_outside_windows(timeline), *_past_load(timeline)):
        if not any(task.key in own for task in tasks):
            own |= dict.fromkeys((task.key for task in tasks), obstacle)
    found = with_followers(backlog, own)
    if needed := {key: obstacle for key, obstacle in _must_keep_running(backlog, found) if key not in found}:
        return with_followers(backlog, own | needed)
    return found


def can_rest(backlog: Backlog, standby: Standby, blocked: Collection[str]) -> bool:
    """Whether any work that might be scheduled stops a TAG above all the rule's members."""
    return any(key not in blocked for stop in backlog.stops if stop.tag in standby.above_all for key in stop.operations)


def obstacle_warnings(backlog: Backlog, blocked: Mapping[str, Obstacle]) -> Iterator[Problem]:
    for key, obstacle in blocked.items():
        if obstacle.code in ("needs", "no-pause", "one-team"):
            column = "One team" if obstacle.code == "one-team" else "Needs"
            place = backlog.plan.place("Operations", backlog.tasks[key].row, column)
            message = f"{key} stays in the backlog: {obstacle.reason}"
            yield Problem("never-fits", Severity.WARNING, place, message, (key,))


def period_words(backlog: Backlog) -> str:
    end = backlog.clock.end
    if end is None:
        return "the next five years"
    return "this week" if 4 * DAY <= end <= WEEK else "this period"


def with_followers(backlog: Backlog, causes: Mapping[str, Obstacle]) -> dict[str, Obstacle]:
    """Adds the operations that must stay out with these: successors, rule partners and the rest of the order."""
    followers: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for link in backlog.dependencies:
        followers[link.before].append((link.after, "waits for"))
    partial = backlog.plan.settings.partial_orders
    members_of = defaultdict(list)
    for group in backlog.groups:
        if group.kind is RuleKind.START_TOGETHER:
            for keys in group.members:
                for key in keys:
                    members_of[key].append((keys, group))

    whole_orders = {} if partial else dict(backlog.tasks_of)
    found = dict(causes)
    queue = deque((key, key) for key in causes)
    while queue:
        key, cause = queue.popleft()
        task = backlog.tasks[key]
        mates = whole_orders.pop(task.order.id, []) if task.to_do else []
        rules = [group for keys, group in members_of.get(key, ()) if all(own in found for own in keys)]
        partners = [(other, "must start together with") for group in rules for keys in group.members for other in keys]
        for other, relation in (*followers.get(key, ()), *partners, *((mate.key, "waits for") for mate in mates)):
            if other not in found and backlog.tasks[other].to_do:
                if backlog.tasks[other].order is backlog.tasks[cause].order:
                    reason = f"operation {backlog.tasks[cause].operation.id}: {causes[cause].reason}"
                else:
                    reason = f"{relation} {cause}: {causes[cause].reason}"
                found[other] = Obstacle("follows", reason)
                queue.append((other, cause))
    return found


def _own_obstacle(timeline: Timeline, task: Task) -> Obstacle | None:
    if task.status is Status.SUSPENDED:
        return Obstacle("suspended", "suspended")
    if not task.to_do:
        return None
    backlog, clock = timeline.backlog, timeline.backlog.clock
    if task.order.waits_indefinitely:
        return Obstacle("waiting", f"waiting for {task.order.waiting_for}")
    if task.earliest + task.minutes > timeline.length and task.earliest >= timeline.length:
        return Obstacle("not-ready", f"{not_ready_words(backlog, task)}, after {period_words(backlog)}")
    works = timeline.of(task)
    if task.minutes and not works.total:
        return Obstacle("needs", _never_staffed(timeline, task))
    if task.no_pause and task.minutes > works.longest and works.longest < timeline.length:
        reason = f"needs {hours(task.minutes)} without a pause; its longest working stretch is {hours(works.longest)}"
        return Obstacle("no-pause", reason)
    finish = works.finish(task.earliest, task.minutes)
    if task.deadline is not None and (timeline.length + 1 if finish is None else finish) > task.deadline:
        return Obstacle("deadline", f"cannot be finished by its deadline, {clock.closing_words(task.deadline)}")
    if finish is None and clock.end is not None:
        left = hours(works.between(task.earliest, clock.end))
        since = f" from its earliest start, {clock.words(task.earliest)}" if task.earliest else ""
        if task.earliest and (waits_until_ready(backlog, task) or too_early_words(backlog, task)):
            since = f", as it is {not_ready_words(backlog, task)}"
        reason = f"takes {hours(task.minutes)}; {period_words(backlog)} has {left} of working time for it{since}"
        return Obstacle("too-long", reason)
    return None


def waits_until_ready(backlog: Backlog, task: Task) -> bool:
    """Whether Ready on is the last of the dates before which it cannot start."""
    return task.order.ready_on is not None and backlog.clock.minute(task.order.ready_on) == task.earliest


def too_early_words(backlog: Backlog, task: Task) -> str:
    """Nothing, unless the setting Preventive early gives the last of the dates before which it cannot start."""
    settings = backlog.plan.settings
    allowed = preventive_from(task.order, settings)
    if not (allowed and task.order.due) or backlog.clock.minute(allowed) != task.earliest:
        return ""
    days = counted(settings.preventive_early_days or 0, "day")
    return f"preventive work due on {day_words(task.order.due)}, which may be done at most {days} early"


def not_ready_words(backlog: Backlog, task: Task) -> str:
    if too_early := too_early_words(backlog, task):
        return f"{too_early}, from {backlog.clock.words(task.earliest)}"
    awaited = task.order.waiting_for if waits_until_ready(backlog, task) else ""
    return f"{f'waiting for {awaited}' if awaited else 'not ready'} until {backlog.clock.words(task.earliest)}"


def _going_together(backlog: Backlog, tasks: list[Task]) -> list[list[Task]]:
    """Some operations of one order, in the parts that are scheduled whole or not at all."""
    return [[task] for task in tasks] if backlog.plan.settings.partial_orders else [tasks]


def _outside_windows(timeline: Timeline) -> Iterator[tuple[list[Task], Obstacle]]:
    backlog, tasks = timeline.backlog, timeline.backlog.tasks
    if not backlog.plan.windows:
        return
    # With Partial orders each operation is tried by itself, and links prove nothing.
    links = () if backlog.plan.settings.partial_orders else backlog.dependencies
    inner = (link for link in links if tasks[link.before].order is tasks[link.after].order)
    links_of = grouped_by(inner, lambda link: tasks[link.after].order.id)
    for stop in backlog.stops:
        if (governing := timeline.governing_tag(stop.tag)) is None:
            continue
        for part in _going_together(backlog, [tasks[key] for key in stop.operations]):
            if timeline.released(stop.tag).total:
                if reason := StopWork(timeline, part, links_of.get(stop.order, ())).why_no_window(stop.tag):
                    yield part, Obstacle("window", reason)
            elif any(task.minutes for task in part):
                when = "from Start on" if backlog.clock.end is None else period_words(backlog)
                yield part, Obstacle("no-window", f"{governing} has no window {when}")


def _past_load(timeline: Timeline) -> Iterator[tuple[list[Task], Obstacle]]:
    if not timeline.load_shares:
        return
    backlog, fixed = timeline.backlog, never_refused(timeline.backlog)
    limits = {trade: timeline.load_limit(trade) for trade in timeline.load_shares.keys() - judged_by_names(backlog)}
    for order, tasks in backlog.tasks_of.items():
        for part in () if order in fixed else _going_together(backlog, [task for task in tasks if task.to_do]):
            for trade, minutes in planned_minutes(part).items():
                if minutes > limits.get(trade, minutes):
                    yield part, Obstacle("load", f"needs {hours(minutes)} of {trade}; {limit_words(timeline, trade)}")


def _must_keep_running(backlog: Backlog, blocked: Collection[str]) -> Iterator[tuple[str, Obstacle]]:
    for standby in backlog.standbys:
        spare = len(standby.members) - standby.at_least
        # One stop takes several members only where they lie one within another.
        if spare >= max(len(members_stopped_by(backlog, standby, member)) for member in standby.members):
            continue
        for stop in () if can_rest(backlog, standby, blocked) else backlog.stops:
            if len(members_stopped_by(backlog, standby, stop.tag)) > max(0, spare):
                obstacle = Obstacle("keep-running", f"stops {stop.tag}, and {standby_words(standby)}")
                yield from ((key, obstacle) for key in stop.operations if backlog.tasks[key].minutes)


def _never_staffed(timeline: Timeline, task: Task) -> str:
    operation = task.operation
    for need in task.needs:
        if not timeline.staffed(need, task.order.tag).total:
            return f"needs {need.amount} {need.resource}; {_shortage(timeline, need, task.order.tag)}"
    names = [need.resource for need in task.needs]
    if operation.calendar or not names:
        names.append(f"calendar {operation.calendar or timeline.backlog.plan.settings.calendar}")
    return f"{listed(names)} never work at the same time" if len(names) > 1 else f"{names[0]} has no working time"


def _shortage(timeline: Timeline, need: Need, tag: str) -> str:
    areas = timeline.backlog.areas[need.resource]
    area = areas.too_tight(tag, need.amount)
    if area is not None:
        allowed = areas.maximum[area]
        kept = areas.lone_claims(tag, need.amount)[area] - need.amount
        return f"area {area} allows {allowed}" + (f", and Mins keep {kept} of them" if need.amount <= allowed else "")
    most = int(timeline.capacity(need.resource).values.max())
    if most < need.amount:
        return f"at most {most} available" if most else "none is on duty"
    kept = areas.on_duty_needed(tag, need.amount) - need.amount
    return f"at most {most} available, and other areas' Mins keep {kept}"
