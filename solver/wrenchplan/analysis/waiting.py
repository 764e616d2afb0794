"""Why a scheduled operation starts no earlier, while everything else stays where it is."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from wrenchplan.analysis.dates import link_arcs, span_from, start_allowed_by
from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.load import daily_loads, loads
from wrenchplan.checks.obstacles import too_early_words, waits_until_ready
from wrenchplan.checks.overloads import Booking, bookings, overloads_of
from wrenchplan.checks.stops import members_stopped_by, standby_words, too_few_running
from wrenchplan.model.areas import SITE
from wrenchplan.model.backlog import Spans, Task, span_over
from wrenchplan.model.figures import downtime_minutes, placed_span, stop_spans, waiting_minutes
from wrenchplan.model.records import FINISHED, Goal, LinkType, RuleKind
from wrenchplan.model.roster import Roster, Turn
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours, listed
from wrenchplan.model.working_time import Stretch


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
    if not span or span[0] >= start:
        return causes
    closed = list(_full_times(timeline, spans, task, ready))
    closed += [*_rule_times(timeline, spans, task), *_stop_times(timeline, spans, task)]
    blockers, roster = list[Cause](), Roster(timeline, spans)
    while span and span[0] < start:
        stretches = timeline.of(task).within(*span)
        times = ((one, [span] if one.also_when_paused else stretches) for one in closed)
        hits = [one for one, own in times for a, b in own if one.start < b and a < one.end]
        hits = hits or [
            *_covering_times(timeline, spans, task, span),
            *_times_without_team(timeline, roster, task, span),
        ]
        if not hits:
            return [*causes, *_last_few(blockers), _could_start(timeline, spans, roster, task, span)]
        last = max(hits, key=lambda one: one.end)
        blockers += [last.cause] if last.cause not in blockers else []
        span = span_from(timeline, task, last.end)
    return [*causes, *_last_few(blockers)]


def _last_few(blockers: list[Cause]) -> list[Cause]:
    if len(blockers) <= 3:
        return blockers
    return [Cause(f"It is held up {len(blockers) - 2} times before these:"), *blockers[-2:]]


def _could_start(timeline: Timeline, spans: Spans, roster: Roster, task: Task, span: Stretch) -> Cause:
    backlog = timeline.backlog
    for group in backlog.groups:
        if group.kind is RuleKind.START_TOGETHER and any(task.key in keys for keys in group.members):
            return Cause(
                f"{listed(group.names)} must start together.", tuple(k for keys in group.members for k in keys)
            )
    when = backlog.clock.words(span[0])
    if backlog.plan.goal is not Goal.PRIORITY and (price := _price_of_moving(timeline, spans, task, span)):
        return price._replace(sentence=f"It could start at {when}, but waits so that {price.sentence}.")
    stretches = timeline.of(task).within(*span)
    if busy := [turn for name in roster.team(task.key) for turn in _other_work(roster, task, name, stretches)]:
        return Cause(f"By head count it could start at {when}, but it waits for its team: {_where(busy)}.", _keys(busy))
    return Cause(f"Nothing keeps it from starting at {when}.")


def _other_work(roster: Roster, task: Task, name: str, stretches: list[Stretch]) -> list[Turn]:
    turns = (turn for turn in roster.of_person.get(name, ()) if turn.key != task.key)
    return [turn for turn in turns if any(a < d and c < b for a, b in turn.worked for c, d in stretches)]


def _where(turns: list[Turn]) -> str:
    return listed([f"{name} is on {key}" for name, key in {turn.person: turn.key for turn in turns}.items()], 3)


def _keys(turns: list[Turn]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(turn.key for turn in turns))


def _times_without_team(timeline: Timeline, roster: Roster, task: Task, span: Stretch) -> Iterator[_Closed]:
    """With One team, it is not enough that there are people in each minute: the same must be free in all of them."""
    staff, stretches = timeline.backlog.staff, timeline.of(task).within(*span)
    if not (task.operation.one_team and stretches):
        return
    seats = Counter({seat: n for seat, n in staff.seats(task.operation).items() if seat.trade in staff.counted_trades})
    for seat in [seat for seat in seats if seat.is_plain]:
        hands = timeline.unnamed_hands(seat.trade)
        fewest = (hands.values[(hands.edges[:-1] < b) & (a < hands.edges[1:])].min() for a, b in stretches)
        seats -= Counter({seat: int(min(fewest))})
    able = sorted(frozenset[str]().union(*map(staff.holders, seats)))
    on_duty = [name for name in able if not any(timeline.duty(name).pauses(*stretch) for stretch in stretches)]
    work = {name: _other_work(roster, task, name, stretches) for name in on_duty}
    if staff.most_seated(seats, [name for name in on_duty if not work[name]]) == seats.total():
        return
    # A later start helps only once somebody has left a job or come on duty.
    ends = [end for name in able for turn in roster.of_person.get(name, ()) for _, end in turn.worked]
    ends += (start for name in able for start in timeline.duty(name).starts)
    until = min((end for end in ends if end > span[0]), default=timeline.length)
    if staff.most_seated(seats, on_duty) < seats.total():
        cause = Cause("It takes One team, and too few are on duty from such a start to its finish.")
    else:
        busy = [turn for turns in work.values() for turn in turns]
        cause = Cause(f"It takes One team, and too few are free from start to finish: {_where(busy)}.", _keys(busy))
    yield _Closed(span[0], until, cause)


def _price_of_moving(timeline: Timeline, spans: Spans, task: Task, span: Stretch) -> Cause | None:
    """What the goal would lose, were this operation alone to move there."""
    backlog, moved, order = timeline.backlog, spans | {task.key: span}, task.order.id
    mates = tuple(one.key for one in backlog.tasks_of[order] if one is not task and one.key in spans)
    if (more := waiting_minutes(timeline, moved, order) - waiting_minutes(timeline, spans, order)) > 0:
        return Cause(f"its order stays in one piece: the job would stand idle for {hours(more)} more", mates)
    if tag := task.stopped_tag:
        before, after = (sum(downtime_minutes(backlog, own).values()) for own in (spans, moved))
        if after > before:
            return Cause(f"{tag} is stopped no longer than need be: that would add {hours(after - before)} of downtime")
    if backlog.plan.goal is Goal.WORKABLE:
        now, then = (span_over([own[key] for key in (task.key, *mates)]) for own in (spans, moved))
        if then[1] - then[0] > now[1] - now[0]:
            longer = hours(then[1] - then[0] - now[1] + now[0])
            return Cause(f"its order stays in one piece: the job would be open for {longer} longer", mates)
        for trade in (need.resource for need in task.needs if need.resource in timeline.load_shares):
            if _past_daily_load(timeline, moved, trade) > _past_daily_load(timeline, spans, trade):
                return Cause(f"each day keeps some {trade} hours free for break-ins")
    return None


def _past_daily_load(timeline: Timeline, spans: Spans, trade: str) -> float:
    """The hours by which single days pass the trade's Load."""
    backlog, end = timeline.backlog, timeline.backlog.clock.end or 0
    planned = {key: span for key, span in spans.items() if not backlog.tasks[key].order.break_in}
    load = next(load for load in loads(timeline, planned, end) if load.resource == trade)
    _, (days,) = daily_loads(backlog.clock, [load], end)
    away = [lent - borrowed for lent, borrowed in zip(days.lent, days.borrowed, strict=True)]
    by_day, share = zip(days.planned, days.net or (), away, strict=False), timeline.load_shares[trade]
    return round(sum(max(0, used + lent - (net + lent) * share) for used, net, lent in by_day), 2)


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
    if task.earliest and waits_until_ready(timeline.backlog, task):
        awaited = task.order.waiting_for
        opening = f"Its order is waiting for {awaited} until" if awaited else "Its order is not ready until"
    elif task.earliest and (too_early := too_early_words(timeline.backlog, task)):
        opening = f"It is {too_early}, from"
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
                if resource in backlog.staff.pools and (trades := backlog.staff.pools[resource].trades)[1:]:
                    short = f"{listed(trades)} share people, and too few of them are free"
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


def _stop_times(timeline: Timeline, spans: Spans, task: Task) -> Iterator[_Closed]:
    backlog, clock, tag, finish = timeline.backlog, timeline.backlog.clock, task.stopped_tag, spans[task.key][1]
    stop = next((stop for stop in backlog.stops if task.key in stop.operations), None) if tag else None
    rest = stop and placed_span([key for key in stop.operations if key != task.key], spans)
    if stop is None or not (task.minutes or rest):
        return

    def closed(start: int, end: int, cause: Cause) -> _Closed:
        """The TAG would stay stopped until the rest of the order's stop, so all before such a time is closed too."""
        return _Closed(-1 if rest and start < rest[0] else start, end, cause, True)

    until = max(finish, rest[0] if rest else 0)
    for start, end in timeline.released(tag).pauses(0, until) if timeline.governing_tag(tag) else ():
        sentence = f"It stops {tag}, and {timeline.governing_tag(tag)} is not released from {clock.words(start)}"
        yield closed(start, end, Cause(f"{sentence} until {clock.closing_words(end)}."))
    others = {other: span for other, span in stop_spans(backlog, spans).items() if other != stop}
    for standby in backlog.standbys:
        if not (own := members_stopped_by(backlog, standby, tag)):
            continue
        for start, end in too_few_running(backlog, standby, others | {stop: (0, until)}).within(0, until):
            meanwhile = (other for other, span in others.items() if span[0] < end and start < span[1])
            beside = [other for other in meanwhile if set(members_stopped_by(backlog, standby, other.tag)) - set(own)]
            period = f"from {clock.words(start)} until {clock.closing_words(end)}"
            see = f": see {listed(list(dict.fromkeys(other.order for other in beside)), 3)}" if beside else ""
            sentence = f"It stops {tag}, and {standby_words(standby)}. None can be spared {period}{see}."
            yield closed(start, end, Cause(sentence, tuple(key for other in beside for key in other.operations)))


def _covering_times(timeline: Timeline, spans: Spans, task: Task, span: Stretch) -> Iterator[_Closed]:
    """Where Keep running rests because this operation stops a TAG above all its members, it cannot just move away."""
    backlog = timeline.backlog
    for standby in (standby for standby in backlog.standbys if task.stopped_tag in standby.above_all):
        now, then = (
            too_few_running(backlog, standby, stop_spans(backlog, s)) for s in (spans, spans | {task.key: span})
        )
        if then.without(now).total:
            sentence = f"Other work needs it to keep {task.stopped_tag} stopped, as otherwise {standby_words(standby)}."
            yield _Closed(span[0], span[0] + backlog.clock.step, Cause(sentence))


def about_operation(timeline: Timeline, spans: Spans, floats: Floats, key: str) -> list[Cause]:
    """What the window and the command line say about one operation."""
    backlog, task = timeline.backlog, timeline.backlog.tasks[key]
    if key not in spans:
        if task.status in FINISHED:
            return [Cause(f"It is {task.status}.")]
        reason = backlog.plan.schedule.reasons.get(key)
        return [Cause(f"Left out: {reason}." if reason else "It is not scheduled.")]
    slack, latest = floats.minutes[key], backlog.clock.words(floats.latest[key][0])
    slip = f"It has {hours(slack)} of float: it can start as late as {latest}." if slack else "It has no float."
    return [*why_no_earlier(timeline, spans, key), Cause(slip)]
