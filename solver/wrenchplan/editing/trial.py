"""What some bars would do at other dates. It looks only at what they touch, so that it keeps up with a drag."""

from collections import ChainMap
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple, cast

from wrenchplan.analysis.load import Load, load_of, loads_after_moving
from wrenchplan.checks.overloads import Overload, bookings, overloads_of
from wrenchplan.checks.reserve import broken_loads
from wrenchplan.checks.stops import broken_standby, broken_window, members_stopped_by
from wrenchplan.checks.violations import broken_link, broken_rule, faults_of_span
from wrenchplan.model.backlog import Dependency, Spans, Stop, span_over
from wrenchplan.model.figures import placed_span
from wrenchplan.model.problems import Problem
from wrenchplan.model.timeline import Timeline

MOST_RESOURCES, MOST_OPERATIONS = 8, 200  # a larger selection is judged in full once it is dropped


class Trial(NamedTuple):
    loads: list[Load]
    faults: list[str]
    flagged: set[str]


class Permits:
    """What dates and production allow some operations: Ready on, the period, windows and Keep running."""

    def __init__(self, timeline: Timeline, spans: Spans, keys: Collection[str]) -> None:
        backlog = timeline.backlog
        self._timeline, self._spans, orders = timeline, spans, {backlog.tasks[key].order.id for key in keys}
        stops = backlog.stops if backlog.plan.windows or backlog.standbys else []
        self._own = [stop for stop in stops if stop.order in orders and any(key in keys for key in stop.operations)]
        self._standbys = {
            rule: [stop for stop in stops if stop.tag in rule.above_all or members_stopped_by(backlog, rule, stop.tag)]
            for rule in backlog.standbys
            if any(members_stopped_by(backlog, rule, stop.tag) for stop in self._own)
        }

    def problems(self, moved: Spans) -> Iterator[Problem]:
        """Of windows and Keep running."""
        tried = cast(Spans, ChainMap(moved, self._spans))

        def placed(stops: list[Stop]) -> dict[Stop, tuple[int, int]]:
            return {stop: span for stop in stops if (span := placed_span(stop.operations, tried))}

        for stop, span in placed(self._own).items():
            yield from broken_window(self._timeline, stop, span, tried)
        for rule, stops in self._standbys.items():
            found = broken_standby(self._timeline.backlog, rule, placed(stops), tried)
            yield from (problem for problem in found if not moved.keys().isdisjoint(problem.operations))

    def allow(self, moved: Spans) -> bool:
        backlog = self._timeline.backlog
        for key, (start, finish) in moved.items():
            task = backlog.tasks[key]
            if start < task.earliest or any(
                end is not None and finish > end for end in (task.deadline, backlog.clock.end)
            ):
                return False
        return not any(self.problems(moved))


def _overload_across_trades(timeline: Timeline, tried: Spans, moved: Spans) -> list[Overload]:
    """The first of people whom several trades share. They have no load of their own."""
    pools, tasks = timeline.backlog.staff.pools, timeline.backlog.tasks
    needed = (need.resource for key in list(moved)[:MOST_OPERATIONS] for need in tasks[key].needs)
    if not (shared := [name for name in dict.fromkeys(needed) if name in pools and pools[name].trades]):
        return []
    first, last = span_over(moved.values())
    booked = bookings(timeline, {key: span for key, span in tried.items() if span[0] < last and first < span[1]})
    overloads = (one for name in shared for one in overloads_of(timeline, name, booked[name]))
    return list(islice((one for one in overloads if not moved.keys().isdisjoint(one.operations)), 1))


def try_out(
    timeline: Timeline, spans: Spans, loads: Sequence[Load], links_of: Mapping[str, Sequence[Dependency]], moved: Spans
) -> Trial:
    backlog, tried = timeline.backlog, cast(Spans, ChainMap(moved, spans))
    found: list[tuple[str, tuple[str, ...]]] = []
    looked_at = list(moved)[:MOST_OPERATIONS]
    for key in looked_at:
        task, (start, finish) = backlog.tasks[key], moved[key]
        task = task._replace(fixed=None, minutes=timeline.of(task).between(start, finish))
        found += [(f"{key} {fault}", (key,)) for _, fault in faults_of_span(timeline, task, start, finish)]
    links = dict.fromkeys(link for key in looked_at for link in links_of.get(key, ()) if link.after in tried)
    groups = (group for group in backlog.groups if any(key in moved for keys in group.members for key in keys))
    problems = [broken_link(timeline, link, tried) for link in links]
    problems += (problem for group in groups for problem in broken_rule(backlog, group, tried))
    problems += Permits(timeline, spans, moved).problems(moved)
    problems += () if moved.keys() <= spans.keys() else broken_loads(timeline, tried)
    found += [(problem.message, problem.operations) for problem in problems if problem]
    shown, new_loads = {load.resource for load in loads}, list(loads)
    arriving = dict([pair for pair in bookings(timeline, moved).items() if pair[0] in shown][:MOST_RESOURCES])
    for n, load in enumerate(loads):
        if load.resource in arriving:
            booked = [*(booking for booking in load.booked if booking.key not in moved), *arriving[load.resource]]
            new_loads[n] = load_of(timeline, load.resource, booked, 0)._replace(
                available_minutes=load.available_minutes
            )
            first, last = min(b.start for b in arriving[load.resource]), max(b.end for b in arriving[load.resource])
            near = [booking for booking in booked if booking.start < last and first < booking.end]
            nearby = overloads_of(timeline, load.resource, near)
            overloads = (one for one in nearby if not moved.keys().isdisjoint(one.operations))
            found += [(one.describe(), one.operations) for one in overloads]
    found += ((one.describe(), one.operations) for one in _overload_across_trades(timeline, tried, moved))
    return Trial(
        loads_after_moving(timeline, new_loads, moved),
        list(dict.fromkeys(sentence for sentence, _ in found)),
        {key for _, keys in found for key in keys},
    )
