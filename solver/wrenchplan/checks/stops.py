"""Stops against production's windows and the machines that must keep running."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from wrenchplan.model.backlog import Backlog, Spans, Standby, Stop
from wrenchplan.model.figures import stop_spans
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours, listed
from wrenchplan.model.working_time import Stretch, WorkingTime


def broken_stops(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    backlog = timeline.backlog
    if not (backlog.plan.windows or backlog.standbys):
        return
    stopped = stop_spans(backlog, spans)
    for stop, span in stopped.items():
        yield from broken_window(timeline, stop, span, spans)
    for standby in backlog.standbys:
        yield from broken_standby(backlog, standby, stopped, spans)


def broken_window(timeline: Timeline, stop: Stop, span: Stretch, spans: Spans) -> Iterator[Problem]:
    backlog, clock, governing = timeline.backlog, timeline.backlog.clock, timeline.governing_tag(stop.tag)
    if governing is None or not (outside := timeline.released(stop.tag).pauses(max(0, span[0]), span[1])):
        return
    placed = [key for key in stop.operations if key in spans]
    # With none of them at work outside, it is the time between two windows that is at fault.
    keys = [key for key in placed if any(spans[key][0] < end and start < spans[key][1] for start, end in outside)]
    keys = keys or placed
    message = (
        f"{stop.order} stops {stop.tag} from {clock.words(span[0])} to {clock.closing_words(span[1])}, "
        f"and {governing} is not released for {hours(outside[0][1] - outside[0][0])} from {clock.words(outside[0][0])}"
    )
    place = backlog.plan.place("Operations", backlog.tasks[keys[0]].row, "Start")
    yield Problem("window", Severity.VIOLATION, place, message, tuple(keys))


def members_stopped_by(backlog: Backlog, standby: Standby, tag: str) -> list[str]:
    return [above for above in backlog.tag_tree.lineage(tag) if above in standby.members]


def too_few_running(backlog: Backlog, standby: Standby, stopped: Mapping[Stop, Stretch]) -> WorkingTime:
    """The minutes in which these stops break the rule."""
    down: dict[str, list[Stretch]] = defaultdict(list)
    for stop, span in stopped.items():
        for member in members_stopped_by(backlog, standby, stop.tag):
            down[member].append(span)
    changes: Counter[int] = Counter()
    for start, end in (stretch for own in down.values() for stretch in WorkingTime(own).stretches()):
        changes.update({start: 1, end: -1})
    edges, running, short = sorted(changes), len(standby.members), []
    for start, end in pairwise(edges):
        running -= changes[start]
        if running < standby.at_least:
            short.append((start, end))
    resting = WorkingTime(span for stop, span in stopped.items() if stop.tag in standby.above_all)
    return WorkingTime(short).without(resting)


def broken_standby(
    backlog: Backlog, standby: Standby, stopped: Mapping[Stop, Stretch], spans: Spans
) -> Iterator[Problem]:
    for start, end in too_few_running(backlog, standby, stopped).stretches():
        at_fault = {
            stop: members
            for stop, (first, last) in stopped.items()
            if max(first, start) < min(last, end) and (members := members_stopped_by(backlog, standby, stop.tag))
        }
        orders = list(dict.fromkeys(stop.order for stop in at_fault))
        down = [member for member in standby.members if any(member in members for members in at_fault.values())]
        message = (
            f"{standby_words(standby)}, and {listed(orders)} {'stop' if orders[1:] else 'stops'} {listed(down)} "
            f"for {hours(end - start)} from {backlog.clock.words(start)}"
        )
        keys = tuple(key for stop in at_fault for key in stop.operations if key in spans)
        place = backlog.plan.place("Rules", standby.row, "Members")
        yield Problem("keep-running", Severity.VIOLATION, place, message, keys)


def standby_words(standby: Standby) -> str:
    some = f"{standby.at_least} of " if standby.at_least < len(standby.members) else ""
    return f"{some}{listed(standby.members)} must keep running"
