"""What some bars would do at other dates. It looks only at what they touch, so that it keeps up with a drag."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from typing import NamedTuple, cast

from wrenchplan.analysis.load import Load, load_of
from wrenchplan.checks.overloads import bookings, overloads_of
from wrenchplan.checks.violations import broken_link, broken_rule, faults_of_span
from wrenchplan.model.backlog import Dependency, Spans
from wrenchplan.model.timeline import Timeline

MOST_RESOURCES, MOST_OPERATIONS = 8, 200  # a larger selection is judged in full once it is dropped


class Trial(NamedTuple):
    loads: list[Load]
    faults: list[str]
    flagged: set[str]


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
    problems = [
        *(broken_link(timeline, link, tried) for link in links),
        *(p for g in groups for p in broken_rule(backlog, g, tried)),
    ]
    found += [(problem.message, problem.operations) for problem in problems if problem]
    arriving, new_loads = dict(list(bookings(timeline, moved).items())[:MOST_RESOURCES]), list(loads)
    for n, load in enumerate(loads):
        if load.resource in arriving:
            booked = [*(booking for booking in load.booked if booking.key not in moved), *arriving[load.resource]]
            new_loads[n] = load_of(timeline, load.resource, booked, 0)._replace(
                available_minutes=load.available_minutes
            )
            first, last = min(b.start for b in arriving[load.resource]), max(b.end for b in arriving[load.resource])
            near = [booking for booking in booked if booking.start < last and first < booking.end]
            overloads = (
                one
                for one in overloads_of(timeline, load.resource, near)
                if not moved.keys().isdisjoint(one.operations)
            )
            found += [(one.describe(), one.operations) for one in overloads]
    return Trial(
        new_loads, list(dict.fromkeys(sentence for sentence, _ in found)), {key for _, keys in found for key in keys}
    )
