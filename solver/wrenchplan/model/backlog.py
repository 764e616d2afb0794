"""The plan as the rules see it: statuses applied, times rounded, links bridged over finished work."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from wrenchplan.model.areas import Areas, TagTree
from wrenchplan.model.clock import HOUR, Clock
from wrenchplan.model.graph import forward_order
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.preventive import preventive_from
from wrenchplan.model.records import (
    FINISHED,
    NO_TAG,
    OWN_TAG,
    TO_DO,
    Limit,
    LinkType,
    Need,
    Operation,
    Order,
    RuleKind,
    Status,
)
from wrenchplan.model.schedule import Schedule
from wrenchplan.model.staff import Staff

Spans = dict[str, tuple[int, int]]  # start and finish in minutes, by full name


class Task(NamedTuple):
    """An operation together with what its order and the settings mean for it. Times are minutes from Start."""

    key: str
    row: int
    operation: Operation
    order: Order
    status: Status
    minutes: int
    people: int
    needs: tuple[Need, ...]  # its own, and what its qualifications and fixed names take
    no_pause: bool
    earliest: int
    deadline: int | None
    fixed: int | None

    @property
    def stopped_tag(self) -> str:
        """The TAG that it stops, if any."""
        stops = self.operation.stops or self.order.stops
        return {OWN_TAG: self.order.tag, NO_TAG: ""}.get(stops, stops)

    @property
    def to_do(self) -> bool:
        return self.status in TO_DO

    @property
    def title(self) -> str:
        return ": ".join(dict.fromkeys(filter(None, (self.order.description, self.operation.description))))

    @property
    def labour_minutes(self) -> int:
        return self.minutes * self.people


class Dependency(NamedTuple):
    """A link between unfinished operations, from After or from Links. The lag is in `before`'s working minutes."""

    before: str
    after: str
    type: LinkType
    lag: int
    link_row: int | None = None  # the row of Links that it came from; None for After


class Group(NamedTuple):
    """A rule, with each member as its name and the operations that it still has to do."""

    kind: RuleKind
    row: int
    names: tuple[str, ...]
    members: tuple[tuple[str, ...], ...]


class Stop(NamedTuple):
    """A TAG is stopped from the first start to the last finish of these operations, which are still to do."""

    order: str
    tag: str
    operations: tuple[str, ...]


class Standby(NamedTuple):
    """A Keep running rule."""

    row: int
    members: tuple[str, ...]
    at_least: int
    above_all: frozenset[str]  # the rule rests while one of these TAGs is stopped


class Rank(NamedTuple):
    """Sorts as orders compete: started ones, then by priority, and within one priority those due in the period."""

    waiting: bool
    priority: int
    later: bool

    @property
    def is_urgent(self) -> bool:
        return not self.waiting or self.priority <= 1

    def __str__(self) -> str:
        return f"{self.priority} {'later' if self.later else 'due'}" if self.waiting else "started"


class Backlog:
    """References that lead nowhere are passed over here, and reported by the checks."""

    def __init__(self, plan: Plan, from_now: bool = False) -> None:
        """With `from_now`, as for scheduling, only pinned work may start before the status date."""
        self.plan = plan
        self.clock = Clock(plan.settings)
        self._opens = self.clock.now if from_now else 0
        self.orders = {order.id: order for order in plan.orders}
        self.trades = set(trade_names(plan))
        self.tag_tree, self.staff = TagTree(plan.tags), Staff(plan)
        self.tasks: dict[str, Task] = {}
        self.tasks_of: dict[str, list[Task]] = {order: [] for order in self.orders}
        for row, operation in enumerate(plan.operations):
            key = operation.key
            if operation.order in self.orders and key not in self.tasks:
                self.tasks[key] = task = self._task(key, row, operation)
                self.tasks_of[operation.order].append(task)

    def _task(self, key: str, row: int, operation: Operation) -> Task:
        give_way()
        order, clock = self.orders[operation.order], self.clock
        left = operation.duration_hours if operation.remaining_hours is None else operation.remaining_hours
        minutes = clock.round_up(left * HOUR)
        earliest, deadline = 0 if operation.fixed_start else self._opens, None
        if order.ready_on:
            earliest = max(earliest, clock.minute(order.ready_on))
        if operation.status is not Status.STARTED and (allowed := preventive_from(order, self.plan.settings)):
            earliest = max(earliest, clock.minute(allowed))
        for dated in (operation, order):
            if dated.earliest_start:
                earliest = max(earliest, clock.minute(dated.earliest_start))
            if dated.deadline:
                closing = clock.closing(dated.deadline)
                deadline = closing if deadline is None else min(deadline, closing)
        return Task(
            key,
            row,
            operation,
            order,
            operation.status if order.status in TO_DO else order.status,
            minutes,
            sum([need.amount for need in operation.needs if need.resource in self.trades]),
            operation.needs + self.staff.pool_needs.get(key, ()),
            operation.no_pause or minutes <= self.plan.settings.no_pause_up_to_hours * HOUR,
            earliest,
            deadline,
            clock.minute(operation.fixed_start) if operation.fixed_start else None,
        )

    def predecessor(self, operation: Operation, name: str) -> Task | None:
        """The operation that one entry of After names: a full name, or a number in the same order."""
        give_way()
        return ("/" in name and self.tasks.get(name)) or self.tasks.get(f"{operation.order}/{name}")

    def member_tasks(self, name: str) -> list[Task] | None:
        if name in self.tasks:
            return [self.tasks[name]]
        return self.tasks_of.get(name)

    @cached_property
    def typed_dependencies(self) -> list[Dependency]:
        """Every link as it was typed, those of finished work too."""
        found = []
        for task in self.tasks.values():
            for name in task.operation.after:
                if before := self.predecessor(task.operation, name):
                    overlap = min(before.minutes, wanted_overlap(task, before))
                    lag = self._setup(task) + self.clock.round_up(-overlap)
                    found.append(Dependency(before.key, task.key, LinkType.FS, lag))
        for row, link in enumerate(self.plan.links):
            if link.before in self.tasks and link.after in self.tasks:
                lag = self.clock.round_up(link.lag_hours * HOUR)
                found.append(Dependency(link.before, link.after, link.type, lag, row))
        return found

    @cached_property
    def dependencies(self) -> list[Dependency]:
        """The links that bind: a finished operation drops out, and its unfinished predecessors take its place."""
        finished = {key for key, task in self.tasks.items() if task.status in FINISHED}
        before_finished = defaultdict(list)
        for link in self.typed_dependencies:
            if link.after in finished:
                before_finished[link.after].append(link.before)

        bridged: dict[str, list[str]] = {}

        def unfinished_before(key: str) -> Iterator[str]:
            seen, stack = {key}, [key]
            while stack:
                nearer = stack.pop()
                for before in bridged.get(nearer, before_finished[nearer]):
                    if before not in seen:
                        seen.add(before)
                        if before in finished:
                            stack.append(before)
                        else:
                            yield before

        # From first to last, so that a long chain of finished work is walked only once.
        ends = {link.before for link in self.typed_dependencies if link.after not in finished} & finished
        for key in self._first_to_last(finished) if ends else ():
            if key in ends:
                bridged[key] = list(unfinished_before(key))
        binding = []
        for link in self.typed_dependencies:
            if link.after in finished:
                continue
            if link.before in finished:
                setup = self._setup(self.tasks[link.after])
                bridge = link._replace(type=LinkType.FS, lag=setup)
                binding += [bridge._replace(before=before) for before in bridged[link.before]]
            else:
                binding.append(link)
        return binding

    def _first_to_last(self, keys: set[str]) -> list[str]:
        """Each after its predecessors among them. Those on or behind a cycle come last."""
        own = [key for key in self.tasks if key in keys]
        number = {key: n for n, key in enumerate(own)}
        links = (link for link in self.typed_dependencies if link.before in keys and link.after in keys)
        order = forward_order(len(own), [(number[link.before], number[link.after]) for link in links])
        return list(dict.fromkeys([*(own[n] for n in order), *own]))

    def _setup(self, task: Task) -> int:
        return self.clock.round_up(task.operation.setup_hours * HOUR)

    def keeps_start_order(self, link: Dependency) -> bool:
        """An overlap no longer than the predecessor never lets the successor start first, even across a pause."""
        return link.type is LinkType.FS and 0 < -link.lag <= self.tasks[link.before].minutes

    @cached_property
    def groups(self) -> list[Group]:
        """The rules between orders that still have two or more members with work to do."""
        groups = []
        for row, rule in enumerate(self.plan.rules):
            members = {name: tuple(t.key for t in self.member_tasks(name) or () if t.to_do) for name in rule.members}
            members = {name: keys for name, keys in members.items() if keys}
            if len(members) > 1 and rule.kind is not RuleKind.KEEP_RUNNING:
                groups.append(Group(rule.kind, row, tuple(members), tuple(members.values())))
        return groups

    @cached_property
    def stops(self) -> list[Stop]:
        stopping = (task for task in self.tasks.values() if task.to_do and task.stopped_tag)
        found = grouped_by(stopping, lambda task: (task.order.id, task.stopped_tag))
        return [Stop(order, tag, tuple(task.key for task in tasks)) for (order, tag), tasks in found.items()]

    @cached_property
    def standbys(self) -> list[Standby]:
        standbys = []
        for row, rule in enumerate(self.plan.rules):
            if rule.kind is RuleKind.KEEP_RUNNING and (members := tuple(dict.fromkeys(rule.members))):
                above = frozenset.intersection(*(frozenset(self.tag_tree.lineage(tag)[1:]) for tag in members))
                standbys.append(Standby(row, members, 1 if rule.at_least is None else rule.at_least, above))
        return standbys

    @cached_property
    def pinned_orders(self) -> set[str]:
        return {task.order.id for task in self.tasks.values() if task.to_do and task.fixed is not None}

    @cached_property
    def ranks(self) -> dict[str, Rank]:
        ranks, end = {}, self.clock.end
        for name, order in self.orders.items():
            if order.status is Status.STARTED or any(task.status is Status.STARTED for task in self.tasks_of[name]):
                ranks[name] = Rank(False, 0, False)
            else:
                due_in_period = order.due is not None and end is not None and self.clock.closing(order.due) <= end
                ranks[name] = Rank(True, order.priority, not due_in_period)
        return ranks

    @cached_property
    def areas(self) -> dict[str, Areas]:
        """The TAG limits of every resource, a mistyped one too."""
        limits: dict[str, dict[str, Limit]] = {row.name: {} for row in self.plan.resources}
        limits |= {need.resource: {} for one in self.plan.operations for need in one.needs}
        limits |= {name: {} for name in self.staff.pools}
        for limit in self.plan.limits:
            if limit.resource in limits and limit.tag in self.tag_tree.parent:
                limits[limit.resource][limit.tag] = limit
        return {resource: Areas(self.tag_tree, of_resource) for resource, of_resource in limits.items()}

    def spans(self, schedule: Schedule) -> Spans:
        minute = self.clock.minute
        return {key: (minute(s.start), minute(s.finish)) for key, s in schedule.spans.items() if key in self.tasks}


def finish_of(spans: Spans) -> int:
    return max((finish for _, finish in spans.values()), default=0)


def span_over(spans: Collection[tuple[int, int]]) -> tuple[int, int]:
    """From the first start to the last finish."""
    return min(spans)[0], max(finish for _, finish in spans)


def wanted_overlap(task: Task, before: Task) -> float:
    """The overlap in minutes that was asked for. It counts on the whole Duration, not on what remains."""
    return task.operation.overlap_percent / 100 * before.operation.duration_hours * HOUR
