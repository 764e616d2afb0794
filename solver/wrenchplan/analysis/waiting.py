"""Why a scheduled operation starts no earlier, while everything else stays where it is."""

from collections.abc import Iterator
from typing import NamedTuple

from wrenchplan.analysis.dates import link_arcs, span_from, start_allowed_by
from wrenchplan.checks.overloads import Booking, bookings, overloads_of
from wrenchplan.model.areas import SITE
from wrenchplan.model.backlog import Spans, Task, span_over
from wrenchplan.model.records import LinkType, RuleKind
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours, listed


class Cause(NamedTuple):
    sentence: str
    operations: tuple[str, ...] = ()


class _Closed(NamedTuple):
    """A time in which the operation cannot work or, by a rule, cannot even be under way."""

    start: int
    end: int
    cause: Cause
    also_when_paused: bool = False


def why_no_earlier(timeline: Timeline, spans: Spans, key: str) -> list[Cause]:
    """First what sets its earliest moment, and then what stands between that and its start."""
    backlog, task = timeline.backlog, timeline.backlog.tasks[key]
    words, start = backlog.clock.words, spans[key][0]
    if task.fixed is not None:
        return [Cause(f"It is pinned at {words(task.fixed)}.")]
    ready, first_cause = max(_readiness(timeline, spans, task), key=lambda one: one[0])
    causes, span = [first_cause], span_from(timeline, task, ready)
    if span and ready < span[0] <= start:
        is_first_chance = span[0] == timeline.of(task).next_start(ready)
        whole = "" if is_first_chance else f" for {hours(task.minutes)} without a pause"
        causes.append(Cause(f"From then, it cannot be worked on{whole} until {words(span[0])}."))
    closed = (
        [*_full_times(timeline, spans, task, ready), *_rule_times(timeline, spans, task)]
        if span and span[0] < start
        else []
    )
    blockers: list[Cause] = []
    while span and span[0] < start:
        stretches = timeline.of(task).within(*span)
        hits = [
            one
            for one in closed
            for a, b in ([span] if one.also_when_paused else stretches)
            if one.start < b and a < one.end
        ]
        if not hits:
            return [*causes, *_last_few(blockers), _could_start(timeline, task, span[0])]
        last = max(hits, key=lambda one: one.end)
        blockers.append(last.cause)
        span = span_from(timeline, task, last.end)
    return [*causes, *_last_few(blockers)]


def _last_few(blockers: list[Cause]) -> list[Cause]:
    return (
        blockers
        if len(blockers) <= 3
        else [Cause(f"Other work is in the way {len(blockers) - 2} times before these:"), *blockers[-2:]]
    )


def _could_start(timeline: Timeline, task: Task, moment: int) -> Cause:
    backlog = timeline.backlog
    for group in backlog.groups:
        if group.kind is RuleKind.START_TOGETHER and any(task.key in keys for keys in group.members):
            return Cause(
                f"{listed(group.names)} must start together.", tuple(k for keys in group.members for k in keys)
            )
    return Cause(f"Nothing keeps it from starting at {backlog.clock.words(moment)}.")


def _readiness(timeline: Timeline, spans: Spans, task: Task) -> Iterator[tuple[int, Cause]]:
    clock = timeline.backlog.clock
    for arc in link_arcs(timeline.backlog, spans):
        if arc.after == task.key:
            moment = start_allowed_by(timeline, arc, spans[arc.before])
            event = "finishes" if arc.type.from_finish else "starts"
            when = (clock.closing_words if arc.type.from_finish else clock.words)(
                spans[arc.before][arc.type.from_finish]
            )
            lag = (
                f", with {hours(arc.lag)} to wait after that" if arc.lag > 0 else f", less {hours(-arc.lag)} of overlap"
            )
            subject = "It follows" if arc.type in (LinkType.FS, LinkType.SS) else "Its finish follows"
            yield moment, Cause(f"{subject} {arc.before}, which {event} {when}{lag if arc.lag else ''}.", (arc.before,))
    opening = "Its earliest start is" if task.earliest else "The plan starts"
    yield task.earliest, Cause(f"{opening} {clock.words(task.earliest)}.")


def _full_times(timeline: Timeline, spans: Spans, task: Task, ready: int) -> Iterator[_Closed]:
    backlog, finish = timeline.backlog, spans[task.key][1]
    wanted = {need.resource for need in task.needs}
    near = {key: span for key, span in spans.items() if span[0] < finish and ready < span[1] and key != task.key}
    booked = bookings(
        timeline, {k: s for k, s in near.items() if any(n.resource in wanted for n in backlog.tasks[k].needs)}
    )
    for amount, resource in task.needs:
        trial = [Booking(*stretch, amount, task.key) for stretch in timeline.of(task).within(ready, finish)]
        for overload in overloads_of(timeline, resource, [*booked.get(resource, ()), *trial]):
            if task.key in overload.operations:
                others = tuple(key for key in overload.operations if key != task.key)
                holders = sorted(others, key=lambda key: abs(spans[key][1] - overload.end))
                limit = f"Area {overload.area} is at its Max of {overload.allowed} {resource}"
                short = f"Fewer than {amount} {resource} are free" if amount > 1 else f"No {resource} is free"
                if overload.by_minimums:
                    short += ", as other areas' Mins keep some,"
                period = f"from {backlog.clock.words(overload.start)} until {backlog.clock.closing_words(overload.end)}"
                sentence = f"{short if overload.area == SITE else limit} {period}: see {listed(holders, 3)}."
                yield _Closed(overload.start, overload.end, Cause(sentence, others))


def _rule_times(timeline: Timeline, spans: Spans, task: Task) -> Iterator[_Closed]:
    backlog = timeline.backlog
    for group in backlog.groups:
        own = next((keys for keys in group.members if task.key in keys), None)
        for name, keys in (
            zip(group.names, group.members, strict=True) if own and group.kind is RuleKind.NOT_TOGETHER else ()
        ):
            if keys is not own and (placed := [spans[key] for key in keys if key in spans]):
                start, end = span_over(placed)
                start = 0 if end <= spans[task.key][0] and len(own or ()) > 1 else start  # the rest of it lies beyond
                sentence = (
                    f"It must not run together with {name}, which lasts until {backlog.clock.closing_words(end)}."
                )
                yield _Closed(start, end, Cause(sentence, keys), True)
