"""The rows of a Gantt chart: a tree of groups, orders and operations, as one flat list."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from wrenchplan.model.backlog import Spans, Task, span_over
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import FINISHED, Order
from wrenchplan.model.roster import Turn
from wrenchplan.model.words import counted, hours, listed
from wrenchplan.model.working_time import WorkingTime
from wrenchplan_desktop.document.overview import Overview

NEVER = (1 << 60, 0)


class Grouping(StrEnum):
    ORDER = "Order"
    TAG = "TAG"
    TRADE = "Trade"
    CREW = "Crew"
    PERSON = "Person"


WITH_ORDERS = (Grouping.ORDER, Grouping.TAG)  # the others list operations, wherever their orders are


class Row(NamedTuple):
    """A group has neither an order nor a task; an order's row has no task."""

    id: str  # the same from one schedule to the next
    depth: int
    name: str
    description: str
    span: tuple[int, int] | None
    order: Order | None = None
    task: Task | None = None
    turns: Sequence[Turn] = ()  # in a person's rows: what they do, of everything or of this operation
    tag: str = ""  # in a TAG's own row
    person: str | None = None  # in a person's rows; empty in those of the work for which nobody is named

    @property
    def speaks_for_order(self) -> bool:
        """An operation that is listed below its order's row does not."""
        return self.order is not None and not (self.task and self.name == self.task.operation.id != self.order.id)


class Outline:
    """All rows, each followed by those below it."""

    def __init__(
        self,
        overview: Overview,
        grouping: Grouping,
        keep: Callable[[Task], bool] | None = None,
        arranged_by: Spans | None = None,
    ) -> None:
        """Rows are sorted by the dates in `arranged_by`, so that a bar that was moved by hand keeps its line."""
        self._places_in_time = overview.spans | {k: s for k, s in (arranged_by or {}).items() if k in overview.spans}
        self.overview, self.grouping, self._spans = overview, grouping, overview.spans
        self._is_whole = keep is None  # then people and TAGs with no work have rows too
        self.rows: list[Row] = []
        self.ends: dict[int, int] = {}  # for each row with others below it, the first row after them
        self.places: dict[str, list[int]] = defaultdict(list)  # the rows of each operation
        self.order_places: dict[str, int] = {}  # for an operation that is listed below its order, the order's row
        of_order = ([task for task in tasks if not keep or keep(task)] for tasks in overview.backlog.tasks_of.values())
        orders = sorted(filter(None, of_order), key=self._order_key)
        getattr(self, f"_by_{grouping.lower()}")(orders)
        heads = [self.rows[head] for head in self.ends]
        has_orders = grouping in WITH_ORDERS
        self.lowest_heads = frozenset(row.id for row in heads if row.order or not has_orders)  # folded for one row each

    def _order_key(self, tasks: Sequence[Task]) -> tuple[object, ...]:
        give_way()
        return min(self._places_in_time.get(task.key, NEVER) for task in tasks)[0], tasks[0].order.priority

    def _by_order(self, orders: list[list[Task]]) -> None:
        waiting = "Left out" if self._spans else "Backlog"
        parts: dict[str, list[list[Task]]] = {"Scheduled": [], waiting: [], "Finished": []}
        for tasks in orders:
            if any(task.key in self._spans for task in tasks):
                parts["Scheduled"].append(tasks)
            else:
                parts["Finished" if all(task.status in FINISHED for task in tasks) else waiting].append(tasks)
        for name, part in parts.items():
            if part:
                head = self._open(Row(f"part {name}", 0, name, counted(len(part), "order"), None))
                self._add_orders(part, 1)
                self._close(head)

    def _by_tag(self, orders: list[list[Task]]) -> None:
        tree, at_line = self.overview.backlog.tag_tree, defaultdict[tuple[str, ...], list[list[Task]]](list)
        described = {tag.id: tag.description for tag in self.overview.plan.tags}
        number = {tag: n for n, tag in enumerate(described)}
        for tasks in orders:
            at_line[tree.lineage(tasks[0].order.tag)[::-1] or ("",)].append(tasks)
        for tag in (*self.overview.released, *self.overview.stopped) if self._is_whole else ():
            at_line.setdefault(tree.lineage(tag)[::-1], [])
        opened: list[tuple[str, int]] = []
        for line in sorted(at_line, key=lambda line: [(number.get(tag, len(number)), tag) for tag in line]):
            while tuple(tag for tag, _ in opened) != line[: len(opened)]:
                self._close(opened.pop()[1])
            for tag in line[len(opened) :]:
                row = Row(f"tag {tag}", len(opened), tag or "No TAG", described.get(tag, ""), None, tag=tag)
                opened.append((tag, self._open(row)))
            self._add_orders(at_line[line], len(line))
        for _, head in reversed(opened):
            self._close(head)

    def _by_trade(self, orders: list[list[Task]]) -> None:
        users: dict[str, list[Task]] = {load.resource: [] for load in self.overview.loads}
        for task in (task for tasks in orders for task in tasks if task.status not in FINISHED):
            for resource in [need.resource for need in task.operation.needs] or [""]:
                users.setdefault(resource, []).append(task)
        self._add_groups(users, "No trade")

    def _by_crew(self, orders: list[list[Task]]) -> None:
        staff = self.overview.backlog.staff
        work: dict[str, list[Task]] = {
            crew: [] for crew in staff.crews(person.name for person in self.overview.plan.people)
        }
        for task in (task for tasks in orders for task in tasks if task.key in self._spans):
            for crew in staff.crews(self.overview.teams.get(task.key, ())) or [task.operation.crew]:
                work.setdefault(crew, []).append(task)
        self._add_groups(dict(sorted(work.items(), key=lambda group: not group[0])), "No crew")

    def _by_person(self, orders: list[list[Task]]) -> None:
        kept = {task.key: task for tasks in orders for task in tasks if task.key in self._spans}
        for person in self.overview.plan.people:
            turns = [turn for turn in self.overview.roster.of_person.get(person.name, ()) if turn.key in kept]
            if turns or (self._is_whole and person.name):
                away, name = self.overview.timeline.absent_time(person.name), person.name
                worked = WorkingTime(stretch for turn in turns for stretch in turn.worked).without(away).total
                also = f"also {listed(person.trades[1:], 3)}" if person.trades[1:] else ""
                about = ", ".join(filter(None, (hours(worked), person.trade, person.crew, also)))
                head = self._open(Row(f"person {name}", 0, name, about, None, turns=turns, person=name))
                for key, own in grouped_by(turns, lambda turn: turn.key).items():
                    self._add_task(kept[key], 1, key, kept[key].title)
                    self.rows[-1] = self.rows[-1]._replace(span=(own[0].start, own[-1].end), turns=own, person=name)
                self._close(head)
        named = len(self.rows)
        self._add_groups(
            {"": [task for task in kept.values() if task.people and task.key not in self.places]}, "Nobody"
        )
        self.rows[named:] = [row._replace(person="") for row in self.rows[named:]]

    def _add_groups(self, groups: dict[str, list[Task]], unnamed: str) -> None:
        for name, tasks in groups.items():
            if tasks:
                about = f"{counted(sum(task.key in self._spans for task in tasks), 'operation')} scheduled"
                head = self._open(Row(f"{self.grouping} {name}", 0, name or unnamed, about, None))
                for task in sorted(tasks, key=lambda task: self._places_in_time.get(task.key, NEVER)):
                    self._add_task(task, 1, task.key, task.title)
                self._close(head)

    def _add_orders(self, orders: Iterable[list[Task]], depth: int) -> None:
        for tasks in orders:
            order = tasks[0].order
            if len(self.overview.backlog.tasks_of[order.id]) == 1:  # one row says it all
                self._add_task(tasks[0], depth, order.id, order.description or tasks[0].operation.description)
                continue
            head = self._open(Row(f"order {order.id}", depth, order.id, order.description, None, order))
            for task in tasks:
                self._add_task(task, depth + 1, task.operation.id, task.operation.description)
                self.order_places[task.key] = head
            self._close(head)

    def _add_task(self, task: Task, depth: int, name: str, description: str) -> None:
        give_way()
        self.places[task.key].append(len(self.rows))
        self.rows.append(Row(task.key, depth, name, description, self._spans.get(task.key), task.order, task))

    def _open(self, row: Row) -> int:
        self.rows.append(row)
        return len(self.rows) - 1

    def _close(self, head: int) -> None:
        if len(self.rows) > head + 1:
            self.ends[head] = len(self.rows)
        if spans := [row.span for row in self.rows[head + 1 :] if row.span]:
            self.rows[head] = self.rows[head]._replace(span=span_over(spans))

    def tasks_under(self, place: int) -> list[Task]:
        return [row.task for row in self.rows[place : self.ends.get(place, place + 1)] if row.task]


class Lines:
    """The rows that are seen, as those below a collapsed one are not."""

    def __init__(self, outline: Outline, collapsed: Collection[str] = ()) -> None:
        self.outline, self.collapsed = outline, collapsed
        self.places: list[int] = []
        shown_to = 0
        for head in sorted(head for head in outline.ends if outline.rows[head].id in collapsed) if collapsed else ():
            if head >= shown_to:
                self.places += range(shown_to, head + 1)
                shown_to = outline.ends[head]
        self.places += range(shown_to, len(outline.rows))

    def __len__(self) -> int:
        return len(self.places)

    def row(self, line: int) -> Row:
        return self.outline.rows[self.places[line]]

    def has_children(self, line: int) -> bool:
        return self.places[line] in self.outline.ends

    def has_steps(self, line: int) -> bool:
        """A collapsed order has its steps along its own line."""
        row = self.row(line)
        return row.order is not None and row.task is None and row.id in self.collapsed

    def tasks_under(self, line: int) -> list[Task]:
        return self.outline.tasks_under(self.places[line])

    def tasks_on(self, line: int) -> list[Task]:
        """Those whose bars lie on this line."""
        return self.tasks_under(line) if self.row(line).task or self.has_steps(line) else []

    def of(self, key: str) -> list[int]:
        """The lines on which an operation is seen."""
        head = self.outline.order_places.get(key)
        is_folded = head is not None and self.outline.rows[head].id in self.collapsed
        places = [head] if head is not None and is_folded else self.outline.places.get(key, ())
        found = ((bisect_left(self.places, place), place) for place in places)
        return [line for line, place in found if line < len(self.places) and self.places[line] == place]
