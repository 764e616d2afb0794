"""Earliest and latest dates along arcs between operations, in each one's own working time."""

from collections.abc import Callable, Collection, Iterable, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from wrenchplan.model.backlog import Backlog, Spans, Task, finish_of
from wrenchplan.model.graph import forward_order
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.records import LinkType
from wrenchplan.model.timeline import Timeline


class Arc(NamedTuple):
    before: str
    after: str
    type: LinkType = LinkType.FS
    lag: int = 0
    resource: str = ""  # where the arc is a hand-over of people or tools
    is_link: bool = False


def link_arcs(backlog: Backlog, keys: Collection[str]) -> list[Arc]:
    arcs = []
    for link in backlog.dependencies:
        if link.before in keys and link.after in keys:
            arcs.append(Arc(*link[:4], is_link=True))
            if backlog.keeps_start_order(link):
                arcs.append(Arc(link.before, link.after, LinkType.SS, is_link=True))
    return arcs


def span_from(timeline: Timeline, task: Task, moment: int) -> tuple[int, int] | None:
    """The first start and finish from `moment` on that the operation's working time allows."""
    if not task.minutes:
        return moment, moment
    works = timeline.of(task)
    start = works.first_stretch_for(moment, task.minutes) if task.no_pause else works.next_start(moment)
    finish = None if start is None else works.finish(start, task.minutes)
    return None if start is None or finish is None else (start, finish)


def start_allowed_by(timeline: Timeline, arc: Arc, before: tuple[int, int]) -> int:
    """The moment before which the arc keeps its successor from starting."""
    tasks, target = timeline.backlog.tasks, before[arc.type.from_finish]
    if arc.lag:
        works = timeline.of(tasks[arc.before])
        worked = works.worked_by(target) + arc.lag
        last_minute = works.moment_of(worked - 1)
        target = 0 if worked <= 0 else timeline.length + 1 if last_minute is None else last_minute + 1
    task = tasks[arc.after]
    if not arc.type.to_finish or not task.minutes:
        return target
    works = timeline.of(task)
    needed = timeline.backlog.clock.round_up(works.worked_by(target - 1) + 1 - task.minutes)
    start = works.moment_of(max(0, needed))
    return timeline.length + 1 if start is None else start


def earliest_spans(
    timeline: Timeline, keys: list[str], arcs: Iterable[Arc], opens: Callable[[Task], int] = lambda _: 0
) -> Spans:
    """With people and tools to spare. Those that can never be done, or lie behind a cycle, are missing."""
    number, arcs_to = {key: n for n, key in enumerate(keys)}, grouped_by(arcs, lambda arc: arc.after)
    spans: Spans = {}
    for n in forward_order(len(keys), [(number[arc.before], number[key]) for key in keys for arc in arcs_to[key]]):
        task, incoming = timeline.backlog.tasks[keys[n]], arcs_to[keys[n]]
        if all(arc.before in spans for arc in incoming):
            allowed = (start_allowed_by(timeline, arc, spans[arc.before]) for arc in incoming)
            if span := span_from(timeline, task, max([task.earliest, task.fixed or 0, opens(task), *allowed])):
                spans[task.key] = span
    return spans


def _latest_span(
    timeline: Timeline, task: Task, span: tuple[int, int], moment: int, is_finish: bool
) -> tuple[int, int]:
    """The span moved on by whole steps while its start, or finish, is no later than `moment`. It never moves back."""
    step = timeline.backlog.clock.step
    if not task.minutes:
        return (max(span[0], moment),) * 2
    works = timeline.of(task)
    first = works.worked_by(span[0])
    last = works.worked_by(moment) - task.minutes if is_finish else works.worked_by(moment + 1) - 1
    for worked in range(first + (min(last, works.total - task.minutes) - first) // step * step, first, -step):
        start = works.moment_of(worked) or 0
        finish = works.finish(start, task.minutes) or 0
        if not task.no_pause or finish - start == task.minutes:
            return start, finish
    return span


def latest_allowed_by(timeline: Timeline, arc: Arc, before: tuple[int, int], after: tuple[int, int]) -> tuple[int, int]:
    task, origin = timeline.backlog.tasks[arc.before], after[arc.type.to_finish]
    if arc.lag:
        works = timeline.of(task)
        worked = works.worked_by(origin) - arc.lag
        origin = timeline.length if worked >= works.total else works.moment_of(worked) or 0
    return _latest_span(timeline, task, before, origin, arc.type.from_finish)


def latest_spans(
    timeline: Timeline, spans: Spans, arcs: Iterable[Arc], finish_by: int, limits: Mapping[str, int] | None = None
) -> Spans:
    """How late each operation can be while the arcs, pins, deadlines and `limits` hold, and all ends by `finish_by`."""
    tasks, arcs_to, latest = timeline.backlog.tasks, grouped_by(arcs, lambda arc: arc.after), {}
    for key, span in spans.items():
        task = tasks[key]
        limit = finish_by if task.deadline is None else min(finish_by, task.deadline)
        limit = min(limit, limits.get(key, limit)) if limits else limit
        latest[key] = span if task.fixed is not None else _latest_span(timeline, task, span, limit, True)
    # Latest first, so that most are settled in one go. Arcs that point back in time make some come round again.
    queue, waiting = [(-span[0], key) for key, span in spans.items()], set(spans)
    heapify(queue)
    while queue:
        key = heappop(queue)[1]
        waiting.remove(key)
        for arc in arcs_to.get(key, ()):
            allowed = latest_allowed_by(timeline, arc, spans[arc.before], latest[key])
            if allowed < latest[arc.before]:
                latest[arc.before] = allowed
                if arc.before not in waiting:
                    waiting.add(arc.before)
                    heappush(queue, (-spans[arc.before][0], arc.before))
    return latest


def float_minutes(timeline: Timeline, task: Task, span: tuple[int, int], latest: tuple[int, int]) -> int:
    return timeline.for_moving(task).between(span[0], latest[0])


def driving_arcs(timeline: Timeline, spans: Spans, arcs: Iterable[Arc]) -> tuple[set[str], list[Arc]]:
    """Back from the last finish, along the arcs that set each start. A wait for a shift does not break this chain."""
    arcs_to, last_finish = grouped_by(arcs, lambda arc: arc.after), finish_of(spans)
    path = [key for key, (_, finish) in spans.items() if finish == last_finish]
    on_path, driving = set(path), []
    for key in path:  # grows as it goes
        task = timeline.backlog.tasks[key]
        allowed = {arc: start_allowed_by(timeline, arc, spans[arc.before]) for arc in arcs_to[key]}
        ready = max([task.earliest, task.fixed or 0, *allowed.values()])
        for arc in (arc for arc, moment in allowed.items() if moment == ready):
            driving.append(arc)
            if arc.before not in on_path:
                path.append(arc.before)
                on_path.add(arc.before)
    return on_path, driving
