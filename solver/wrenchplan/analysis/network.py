"""A PERT network: the operations of an order, or a whole plan with its orders folded, with their dates."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from wrenchplan.analysis.dates import (
    driving_arcs,
    earliest_spans,
    float_minutes,
    latest_spans,
    link_arcs,
)
from wrenchplan.model.backlog import Backlog, Dependency, Spans, Task, finish_of, span_over
from wrenchplan.model.clock import LONGEST_PERIOD, WEEK
from wrenchplan.model.records import FINISHED, Order, RuleKind
from wrenchplan.model.timeline import Timeline

MOST_NODES = 300


class Node(NamedTuple):
    name: str  # an operation's full name, or a folded order's
    order: Order
    tasks: tuple[Task, ...]
    is_folded: bool
    is_outside: bool  # it belongs to another order than the one that is shown
    earliest: tuple[int, int] | None
    latest: tuple[int, int] | None
    slack: int | None
    is_critical: bool


class Edge(NamedTuple):
    before: str
    after: str
    links: tuple[Dependency, ...]
    is_critical: bool


class Tie(NamedTuple):
    """A rule between two nodes."""

    one: str
    other: str
    kind: RuleKind
    row: int


class Surroundings:
    """What the networks of a plan's orders share, so that each is worked out from its own links alone."""

    def __init__(self, backlog: Backlog) -> None:
        self.timeline = cache(partial(Timeline, backlog))
        self.leading_to: dict[str, list[Dependency]] = defaultdict(list)
        self._typed, self._typed_at = backlog.typed_dependencies, defaultdict(list)
        for link in backlog.dependencies:
            self.leading_to[link.after].append(link)
        for n, link in enumerate(self._typed):
            self._typed_at[link.before].append(n)
            self._typed_at[link.after].append(n)

    def typed_links(self, keys: Iterable[str]) -> list[Dependency]:
        return [self._typed[n] for n in sorted({n for key in keys for n in self._typed_at.get(key, ())})]


class Network:
    """Dates go by links, dates and shifts, with people to spare. Floats count to the last finish shown."""

    def __init__(
        self, backlog: Backlog, order: str | None, unfolded: Collection[str] = (), around: Surroundings | None = None
    ) -> None:
        self.backlog, self.order, self._around = backlog, order, around or Surroundings(backlog)
        orders = [order] if order is not None else self._joined_first()
        own = [task for name in orders for task in backlog.tasks_of.get(name, ())]
        self._date({task.key for task in own})
        node_of = {
            t.key: t.key if order is not None or t.order.id in unfolded or self._is_single(t) else t.order.id
            for t in own
        }
        if order is not None:
            node_of |= self._neighbours(node_of)
        tasks_of = defaultdict(list)
        for key, name in node_of.items():
            tasks_of[name].append(backlog.tasks[key])
        self.not_shown = max(0, len(tasks_of) - MOST_NODES)
        self.nodes = {name: self._node(name, tasks) for name, tasks in list(tasks_of.items())[:MOST_NODES]}
        node_of = {key: name for key, name in node_of.items() if name in self.nodes}
        links_of = defaultdict(list)
        for link in self._around.typed_links(node_of):
            if link.before in node_of and link.after in node_of and node_of[link.before] != node_of[link.after]:
                links_of[node_of[link.before], node_of[link.after]].append(link)
        self.edges = [
            Edge(*pair, tuple(links), any(link[:2] in self._tight for link in links))
            for pair, links in links_of.items()
        ]
        self.ties: list[Tie] = []
        for row, rule in enumerate(backlog.plan.rules):
            if rule.kind is not RuleKind.KEEP_RUNNING:
                members = dict.fromkeys(filter(None, (self._first_node(name, node_of) for name in rule.members)))
                self.ties += [Tie(*pair, rule.kind, row) for pair in pairwise(members)]

    def _is_single(self, task: Task) -> bool:
        return len(self.backlog.tasks_of[task.order.id]) == 1

    def _first_node(self, member: str, node_of: dict[str, str]) -> str:
        return next((node_of[task.key] for task in self.backlog.member_tasks(member) or () if task.key in node_of), "")

    def _joined_first(self) -> list[str]:
        tasks = self.backlog.tasks
        pairs = ((tasks[link.before].order.id, tasks[link.after].order.id) for link in self.backlog.typed_dependencies)
        joined = {name for pair in pairs if pair[0] != pair[1] for name in pair}
        joined |= {tasks[keys[0]].order.id for group in self.backlog.groups for keys in group.members}
        return sorted(self.backlog.orders, key=lambda name: name not in joined)

    def _neighbours(self, own: Collection[str]) -> dict[str, str]:
        backlog = self.backlog
        found = {key: key for link in self._around.typed_links(own) for key in link[:2]}
        for rule in (rule for rule in backlog.plan.rules if rule.kind is not RuleKind.KEEP_RUNNING):
            members = {name: backlog.member_tasks(name) or () for name in rule.members}
            if any(task.key in own for tasks in members.values() for task in tasks):
                found = {task.key: name for name, tasks in members.items() for task in tasks} | found
        return {key: name for key, name in found.items() if key not in own}

    def _date(self, own: set[str]) -> None:
        backlog, links = self.backlog, list[Dependency]()
        keys = [key for key in own if backlog.tasks[key].status not in FINISHED]
        seen = set(keys)
        for key in keys:  # grows to all that they wait for
            links += (leading := self._around.leading_to.get(key, []))
            keys += [other for other in dict.fromkeys(link.before for link in leading) if other not in seen]
            seen.update(link.before for link in leading)
        arcs, length, dated = link_arcs(backlog, seen, links), 8 * WEEK, -1
        weeks_to_wait = math.ceil(max((backlog.tasks[key].earliest for key in keys), default=0) / WEEK)
        while True:
            self._timeline = self._around.timeline(length + weeks_to_wait * WEEK)
            self._earliest: Spans = earliest_spans(self._timeline, keys, arcs)
            if len(self._earliest) in (len(keys), dated) or length >= LONGEST_PERIOD:
                break
            length, dated = length * 6, len(self._earliest)
        early = {key: span for key, span in self._earliest.items() if key in own}
        arcs = [arc for arc in arcs if arc.before in early and arc.after in early]
        self._latest = latest_spans(self._timeline, early, arcs, finish_of(early))
        self._slack = {
            k: float_minutes(self._timeline, backlog.tasks[k], early[k], late) for k, late in self._latest.items()
        }
        self._critical, driving = driving_arcs(self._timeline, early, arcs)
        self._tight = {arc[:2] for arc in driving}

    def _node(self, name: str, tasks: list[Task]) -> Node:
        def hull(spans: Spans) -> tuple[int, int] | None:
            own = [spans[task.key] for task in tasks if task.key in spans]
            return span_over(own) if own else None

        order = tasks[0].order
        slack = min((self._slack[task.key] for task in tasks if task.key in self._slack), default=None)
        is_critical = any(task.key in self._critical for task in tasks)
        is_outside = self.order is not None and order.id != self.order
        is_folded, earliest, latest = name != tasks[0].key, hull(self._earliest), hull(self._latest)
        return Node(name, order, tuple(tasks), is_folded, is_outside, earliest, latest, slack, is_critical)
