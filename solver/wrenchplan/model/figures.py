"""The figures by which a schedule is judged."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from wrenchplan.model.backlog import Backlog, Rank, Spans, Stop, finish_of, span_over
from wrenchplan.model.clock import HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import no_collecting
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.working_time import Stretch, WorkingTime


@dataclass(frozen=True, slots=True)
class Figures:
    scheduled: int
    left: int
    makespan_hours: float
    labour_hours: float
    labour_hours_by_rank: dict[str, float]


def figures_of(backlog: Backlog, spans: Spans) -> Figures:
    minutes: dict[Rank, int] = dict.fromkeys(sorted(set(backlog.ranks.values())), 0)
    for order, tasks in backlog.tasks_of.items():
        minutes[backlog.ranks[order]] += sum([task.labour_minutes for task in tasks if task.key in spans])
    return Figures(
        scheduled=len(spans),
        left=sum([task.to_do for key, task in backlog.tasks.items() if key not in spans]),
        makespan_hours=finish_of(spans) / HOUR,
        labour_hours=sum(minutes.values()) / HOUR,
        labour_hours_by_rank={str(rank): total / HOUR for rank, total in minutes.items()},
    )


@dataclass(frozen=True, slots=True)
class TeamFigures:
    """How well the names keep people together."""

    same_team_share: float = 1.0  # of the times that an order's next step with the same Needs has the same people
    hand_overs: int = 0  # somebody leaves an unfinished job while still on duty
    returns: int = 0  # somebody goes back to an order after working on another
    other_trade_hours: float = 0.0  # worked outside people's own Trade


@dataclass(frozen=True, slots=True)
class Workability:
    """What a supervisor and production ask. Urgent orders are the started ones and those of priority 1."""

    waiting_hours: float = 0.0
    downtime_hours: float = 0.0  # not weighed by Stop cost
    stops: int = 0  # unbroken times for which a TAG stands still
    urgent_orders: int = 0  # with work still to do
    urgent_left_out: tuple[str, ...] = ()
    urgent_not_ready: tuple[str, ...] = ()  # of those: they wait for something, or may not start in the period
    priority_1_finish_hours: float = 0.0  # the mean from Start, of those that are in
    due_orders: int = 0  # due by the End
    on_time_orders: int = 0
    late_orders: tuple[str, ...] = ()  # the other due ones: they finish after Due, or are left out
    overdue_orders: tuple[str, ...] = ()  # of those: they were due before Start
    due_left_out: tuple[str, ...] = ()  # of the late ones
    late_hours: float = 0.0  # of those that are in
    teams: TeamFigures | None = None  # where people are named


def placed_span(keys: Collection[str], spans: Spans) -> Stretch | None:
    placed = [spans[key] for key in keys if key in spans]
    return span_over(placed) if placed else None


def waiting_minutes(timeline: Timeline, spans: Spans, order: str) -> int:
    """The plan's working time in which the order is begun, unfinished and has nothing under way."""
    own = sorted([spans[task.key] for task in timeline.backlog.tasks_of[order] if task.key in spans])
    minutes, busy_until = 0, own[0][0] if own else 0
    for start, finish in own:
        if start > busy_until:
            minutes += timeline.calendar().between(busy_until, start)
        busy_until = max(busy_until, finish)
    return minutes


def stop_spans(backlog: Backlog, spans: Spans) -> dict[Stop, Stretch]:
    return {stop: span for stop in backlog.stops if (span := placed_span(stop.operations, spans))}


def stopped_times(backlog: Backlog, spans: Spans) -> dict[str, WorkingTime]:
    """When each TAG is stopped by work that names it."""
    by_tag = grouped_by(stop_spans(backlog, spans).items(), lambda pair: pair[0].tag)
    return {tag: WorkingTime(span for _, span in pairs) for tag, pairs in by_tag.items()}


def downtimes(backlog: Backlog, spans: Spans) -> dict[str, WorkingTime]:
    """By TAG. Work under a stopped TAG adds none."""
    stopped, found = stopped_times(backlog, spans), {}
    for tag, own in stopped.items():
        for above in stopped.keys() & backlog.tag_tree.lineage(tag)[1:]:
            own = own.without(stopped[above])
        found[tag] = own
    return found


def downtime_minutes(backlog: Backlog, spans: Spans) -> dict[str, int]:
    return {tag: own.total for tag, own in downtimes(backlog, spans).items()}


def _is_not_ready(backlog: Backlog, order: str) -> bool:
    record, end = backlog.orders[order], backlog.clock.end
    if record.waits_indefinitely:
        return True
    return end is not None and any(task.to_do and task.earliest >= end for task in backlog.tasks_of[order])


def workability_of(timeline: Timeline, spans: Spans) -> Workability:
    """The timeline must cover the spans."""
    backlog, clock = timeline.backlog, timeline.backlog.clock
    to_do = {o: keys for o, tasks in backlog.tasks_of.items() if (keys := [t.key for t in tasks if t.to_do])}
    placed = {o: own for o, keys in to_do.items() if (own := [spans[key][1] for key in keys if key in spans])}
    done = {order: max(own) for order, own in placed.items() if len(own) == len(to_do[order])}
    urgent = [order for order in to_do if backlog.ranks[order].is_urgent]
    left_out = tuple(order for order in urgent if order not in done)
    finishes = [done[order] for order in urgent if order in done and backlog.orders[order].priority <= 1]
    due = {order: clock.closing(date) for order in to_do if (date := backlog.orders[order].due)}
    due = {order: minute for order, minute in due.items() if clock.end is None or minute <= clock.end}
    late = tuple(order for order, minute in due.items() if order not in done or done[order] > minute)
    stopped = downtimes(backlog, spans).values()
    return Workability(
        waiting_hours=sum([waiting_minutes(timeline, spans, o) for o, own in placed.items() if own[1:]]) / HOUR,
        downtime_hours=sum(own.total for own in stopped) / HOUR,
        stops=sum(len(own.starts) for own in stopped),
        urgent_orders=len(urgent),
        urgent_left_out=left_out,
        urgent_not_ready=tuple(order for order in left_out if _is_not_ready(backlog, order)),
        priority_1_finish_hours=round(sum(finishes) / max(1, len(finishes)) / HOUR, 1),
        due_orders=len(due),
        on_time_orders=len(due) - len(late),
        late_orders=late,
        overdue_orders=tuple(order for order in late if due[order] <= 0),
        due_left_out=tuple(order for order in late if order not in done),
        late_hours=sum(done[order] - due[order] for order in late if order in done) / HOUR,
    )


@no_collecting()
def team_figures_of(timeline: Timeline, spans: Spans, roster: Roster) -> TeamFigures:
    teams = roster.teams
    order_number = {order: n for n, order in enumerate(timeline.backlog.orders)}
    orders = np.array([order_number[task.order.id] for task in roster.tasks], np.int64)
    by_person = np.lexsort((roster.start, roster.person))
    visits = (roster.person * len(order_number) + orders[roster.task])[by_person]
    away = np.zeros(len(teams.seatings), np.int64)
    for kind, n in enumerate(np.unique(teams.kind, return_index=True)[1].tolist()):
        trades = zip(roster.people_of(n), teams.seatings[kind].trades, strict=True)
        away[kind] = sum(trade not in (None, person.trade) for person, trade in trades)
    return TeamFigures(
        same_team_share=_same_team_share(roster, spans),
        hand_overs=len(roster.hand_overs[0]),
        returns=int(np.count_nonzero(np.diff(visits, prepend=-1))) - len(np.unique(visits)),
        other_trade_hours=int(away[teams.kind] @ (teams.left - teams.begun)) / HOUR,
    )


def _same_team_share(roster: Roster, spans: Spans) -> float:
    in_time = roster.task[np.argsort(roster.start, kind="stable")]
    task, person = np.divmod(np.unique(roster.task * len(roster.people) + roster.person), max(1, len(roster.people)))
    cuts, named = np.searchsorted(task, np.arange(len(roster.tasks) + 1)).tolist(), person.tolist()
    steps: dict[object, list[list[int]]] = {}
    for n in dict.fromkeys(in_time.tolist()):
        if roster.tasks[n].key in spans:
            operation = roster.tasks[n].operation
            steps.setdefault((operation.order, frozenset(operation.needs)), []).append(named[cuts[n] : cuts[n + 1]])
    same = [first == second for own in steps.values() for first, second in pairwise(own)]
    return round(sum(same) / len(same), 2) if same else 1.0
