"""The things that can be dragged on the Gantt chart. Each says where bars would be, and makes the edit when dropped."""

from collections.abc import Callable
from itertools import chain

from wrenchplan.analysis.dates import link_arcs, span_from, start_allowed_by
from wrenchplan.editing.bars import (
    Arrival,
    going_with,
    shifted,
    snapped,
    with_bars_following,
    with_bars_moved,
    with_length,
)
from wrenchplan.editing.trial import Permits
from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.graph import forward_order
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.timeline import Timeline

MOST_BARS_TRIED = 4000  # in looking for a place that production allows, so that the window never waits


class Drag:
    name = ""
    may_leave = False  # it can be dropped on the backlog

    def __init__(self, timeline: Timeline, spans: Spans) -> None:
        self.timeline, self.spans = timeline, spans
        self.chosen = spans  # without those that only come along
        self._permits: Permits | None = None

    def spans_at(self, minute: int) -> Spans | None:
        """None where the bars cannot go there."""
        raise NotImplementedError

    def spans_near(self, minute: int, earliest: int, latest: int, scheduled: Spans) -> Spans | None:
        """Snaps to the nearest moment between those two that dates and production allow, if there is one."""
        if not (there := self.spans_at(minute)):
            return None
        permits = self._permits = self._permits or Permits(self.timeline, scheduled, there)
        if permits.allow(there):
            return there
        step, works = self.timeline.backlog.clock.step, self.timeline.for_moving(self._task(next(iter(there))))
        moments = chain(*(range(start, end + 1, step) for start, end in works.within(earliest, latest)))
        nearest = sorted(moments, key=lambda moment: abs(works.between(minute, moment)))
        tried = map(self.spans_at, nearest[: MOST_BARS_TRIED // 10 // len(there)])
        return next((spans for spans in tried if spans and permits.allow(spans)), there)

    def edit(self, spans: Spans) -> Callable[[Plan], Plan]:
        raise NotImplementedError

    def _task(self, key: str) -> Task:
        return self.timeline.backlog.tasks[key]


class _Links:
    """The links that hold among some bars. Trades have different hours, so an equal shift alone may break them."""

    def __init__(self, timeline: Timeline, spans: Spans) -> None:
        self._timeline, keys = timeline, list(spans)
        arcs = link_arcs(timeline.backlog, spans) if len(spans) > 1 else []
        arcs = [arc for arc in arcs if start_allowed_by(timeline, arc, spans[arc.before]) <= spans[arc.after][0]]
        number, self._arcs_to = {key: n for n, key in enumerate(keys)}, grouped_by(arcs, lambda arc: arc.after)
        self._keys = [keys[n] for n in forward_order(len(keys), [(number[a.before], number[a.after]) for a in arcs])]

    def pushed(self, spans: Spans) -> Spans | None:
        spans, timeline = dict(spans), self._timeline
        for key in self._keys:
            allowed = max((start_allowed_by(timeline, arc, spans[arc.before]) for arc in self._arcs_to[key]), default=0)
            if allowed > spans[key][0]:
                if not (span := span_from(timeline, timeline.backlog.tasks[key], allowed)):
                    return None
                spans[key] = span
        return spans


def _all_shifted(timeline: Timeline, spans: Spans, minutes: int) -> Spans | None:
    moved = {key: shifted(timeline, timeline.backlog.tasks[key], start, minutes) for key, (start, _) in spans.items()}
    return {key: span for key, span in moved.items() if span} if all(moved.values()) else None


class Move(Drag):
    """The held bar follows the pointer, and the others shift by as many working hours."""

    name, may_leave = "Move", True

    def __init__(
        self, timeline: Timeline, spans: Spans, held: Task, grip: Callable[[int], int], along: Spans | None = None
    ) -> None:
        """`grip` turns the pointer's minute into the held bar's start. The bars `along` move too, but get no pin."""
        super().__init__(timeline, spans | (along or {}))
        self.chosen, self._held, self._grip, self._links = spans, held, grip, _Links(timeline, self.spans)

    def spans_at(self, minute: int) -> Spans | None:
        span = snapped(self.timeline, self._held, self._grip(minute))
        if span is None:
            return None
        works = self.timeline.for_moving(self._held)
        moved = _all_shifted(self.timeline, self.spans, works.between(self.spans[self._held.key][0], span[0]))
        return moved and self._links.pushed(moved | {self._held.key: span})

    def shifted_by(self, minutes: int) -> Spans | None:
        moved = _all_shifted(self.timeline, self.spans, minutes)
        return moved and self._links.pushed(moved)

    def edit(self, spans: Spans) -> Callable[[Plan], Plan]:
        return lambda plan: with_bars_following(plan, spans, self.chosen)


class Resize(Drag):
    name = "Resize"

    def __init__(self, timeline: Timeline, spans: Spans, along: Spans | None = None) -> None:
        """Of the bars `along`, those that come after it keep their distance from its end."""
        ((self._key, (self._start, finish)),) = spans.items()
        self._later = {key: span for key, span in (along or {}).items() if span[0] >= finish and key != self._key}
        super().__init__(timeline, spans | self._later)
        self._works = timeline.of(self._task(self._key))
        self._links = _Links(timeline, (along or {}) | spans)
        self._earlier = {key: span for key, span in (along or {}).items() if key not in self.spans}

    def spans_at(self, minute: int) -> Spans | None:
        return self.lasting(self._works.between(self._start, minute))

    def longer_by(self, minutes: int) -> Spans | None:
        return self.lasting(self._works.between(*self.spans[self._key]) + minutes)

    def lasting(self, minutes: int) -> Spans | None:
        step = self.timeline.backlog.clock.step
        finish = self._works.finish(self._start, max(1, round(minutes / step)) * step)
        if finish is None:
            return None
        later = _all_shifted(self.timeline, self._later, self._works.between(self.spans[self._key][1], finish))
        pushed = (
            None if later is None else self._links.pushed({self._key: (self._start, finish)} | later | self._earlier)
        )
        return pushed and {key: span for key, span in pushed.items() if span != self._earlier.get(key)}

    def edit(self, spans: Spans) -> Callable[[Plan], Plan]:
        minutes = self._works.between(*spans[self._key])
        return lambda plan: with_bars_following(with_length(plan, self._key, minutes), spans)


class BringIn(Drag):
    """Only its first operation is pinned, which is enough for the next run to keep the order in."""

    name = "Bring in"

    def __init__(self, timeline: Timeline, keys: list[str], scheduled: Spans) -> None:
        super().__init__(timeline, {})
        self._tasks = [task for task in going_with(timeline, keys) if task.key not in scheduled]
        self._arrival, self._scheduled = Arrival(timeline, self._tasks, scheduled), scheduled

    def spans_at(self, minute: int) -> Spans | None:
        return self._arrival.spans_from(minute) or None

    def first_allowed(self) -> Spans | None:
        """By Ready on, windows and Keep running; where they never allow it, as soon as it is ready."""
        if not self._tasks:
            return None
        clock = self.timeline.backlog.clock
        permits = Permits(self.timeline, self._scheduled, {t.key for t in self._tasks})
        ready = max(clock.now, min(task.earliest for task in self._tasks))
        ready = clock.now if clock.end is not None and ready >= clock.end else clock.round_up(ready)
        layouts = self._arrival.layouts(ready, MOST_BARS_TRIED // len(self._tasks))
        return next(filter(permits.allow, layouts), None) or self.spans_at(ready)

    def edit(self, spans: Spans) -> Callable[[Plan], Plan]:
        return lambda plan: with_bars_moved(plan, spans, {min(spans, key=spans.__getitem__)})
