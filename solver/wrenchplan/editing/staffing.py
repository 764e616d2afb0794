"""Names for bars that were moved by hand. It looks only at the people whom they touch, so the window never waits."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from wrenchplan.analysis.teams import places_of, seated
from wrenchplan.editing.records import backlog_of, possible_orders, with_records
from wrenchplan.model.backlog import Task
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Assignment
from wrenchplan.model.roster import row_spans
from wrenchplan.model.staff import Seat
from wrenchplan.model.timeline import Timeline, timeline_for
from wrenchplan.model.working_time import Stretch, WorkingTime


class Clash(NamedTuple):
    start: int
    end: int
    key: str


class Diaries:
    """What each person is named for."""

    def __init__(self, timeline: Timeline, rows: Iterable[Assignment]) -> None:
        self._timeline, self.rows_of = timeline, grouped_by(rows, lambda row: row.person)
        self._busy: dict[str, WorkingTime] = {}

    def add(self, row: Assignment) -> None:
        self.rows_of[row.person].append(row)
        self._busy.pop(row.person, None)

    def free_from(self, name: str, wanted: WorkingTime) -> int:
        """The end of their last other work within this time, or 0."""
        if name not in self._busy:
            self._busy[name] = WorkingTime(own for row in self.rows_of.get(name, ()) for own in self.worked(row))
        for stretch in reversed(wanted.stretches()):
            if taken := self._busy[name].within(*stretch):
                return taken[-1][1]
        return 0

    def worked(self, row: Assignment) -> list[Stretch]:
        """Without its operation's pauses, where the timeline knows that operation."""
        backlog = self._timeline.backlog
        if not (row.start and row.end):
            return []
        span, task = (backlog.clock.minute(row.start), backlog.clock.minute(row.end)), backlog.tasks.get(row.operation)
        return self._timeline.of(task).within(*span) if task else [span]

    def clashes(self, name: str, wanted: WorkingTime) -> Iterator[Clash]:
        if wanted.total:
            first, last = map(self._timeline.backlog.clock.moment, (wanted.starts[0], wanted.ends[-1]))
            for row in self.rows_of.get(name, ()):
                if row.start and row.end and row.start < last and first < row.end:
                    yield from (Clash(*both, row.operation) for own in self.worked(row) for both in wanted.within(*own))


def rows_for(timeline: Timeline, task: Task, name: str, worked: WorkingTime) -> list[Assignment]:
    """No row spans a time in which the work goes on without them."""
    works, moment, spells = timeline.of(task), timeline.backlog.clock.moment, list[Stretch]()
    for start, end in worked.stretches():
        goes_on = spells and not works.between(spells[-1][1], start)
        spells.append((spells.pop()[0] if goes_on else start, end))
    spans = (span for spell in spells for span in row_spans(timeline, worked, name, *spell))
    return [Assignment(task.key, name, moment(start), moment(end)) for start, end in spans]


class _Staffing:
    """One operation's people. Nobody is taken who would have to leave it for other work."""

    def __init__(self, timeline: Timeline, diaries: Diaries, task: Task, span: Stretch, had: Sequence[str]) -> None:
        self._timeline, self._diaries, self._task, self._staff = timeline, diaries, task, timeline.backlog.staff
        self._works, self._end = WorkingTime(timeline.of(task).within(*span)), span[1]
        self._places = places_of(self._staff, task.operation)
        self._had = [name for name in had if name in self._staff.people]
        self._has_shifts = len(self._had) > len(self._places) and not task.operation.one_team
        self._of_duty: dict[WorkingTime, tuple[WorkingTime, WorkingTime]] = {}

    def _on_and_off(self, name: str) -> tuple[WorkingTime, WorkingTime]:
        """The work for which someone is on duty, and the rest of it."""
        duty = self._timeline.duty(name)
        if duty not in self._of_duty:
            self._of_duty[duty] = self._works.shared_with(duty), self._works.without(duty)
        return self._of_duty[duty]

    def _leaves(self, name: str, at: int) -> int:
        off = self._on_and_off(name)[1].next_start(at)
        return self._end if off is None else off

    def _can_come(self, name: str, at: int) -> bool:
        leaves = self._leaves(name, at)
        if leaves == at or name in self._task.operation.fixed_names:  # a fixed name stays, and a clash is flagged
            return leaves > at
        if self._task.operation.one_team and leaves < self._end:
            return False
        return self._diaries.free_from(name, self._on_and_off(name)[0]) <= at

    def _team(self, at: int, present: Iterable[str], mates: Collection[str] | None) -> dict[int, str]:
        staff, places, fixed = self._staff, self._places, self._task.operation.fixed_names
        staying = (name for name in self._had if self._has_shifts or self._leaves(name, at) == self._end)
        known = dict.fromkeys(name for name in (*fixed, *present, *staying) if name in staff.people)
        team = seated(staff, places, (name for name in known if self._can_come(name, at)))
        # Someone who was put in by hand against the rules keeps that place.
        misfits = (name for name in fixed if name in self._had and not any(name in seat.fixed_names for seat in places))
        empty = [n for n in range(len(places)) if n not in team]
        team |= zip(empty, (name for name in misfits if self._can_come(name, at)), strict=False)
        if mates is None:
            return team
        hopeless = set[Seat]()
        for n in (n for n in empty if n not in team and places[n] not in hopeless):
            if name := self._best(places[n], at, team.values(), mates):
                team[n] = name
            else:
                hopeless.add(places[n])
        return self._reshuffled(at, team) if hopeless else team

    def _best(self, seat: Seat, at: int, team: Collection[str], mates: Collection[str]) -> str | None:
        people, crew, crews = self._staff.people, self._task.operation.crew, self._staff.crews([*team, *mates])

        def rank(name: str) -> tuple[object, ...]:
            person, leaves = people[name], self._leaves(name, at)
            strangeness = (name not in self._had, person.trade != seat.trade, name not in mates)
            of_crew = (bool(crew) and person.crew != crew, person.crew not in crews)
            return leaves < self._end, strangeness, of_crew, -leaves, len(self._diaries.rows_of.get(name, ())), name

        free = (name for name in self._staff.holders(seat).difference(team) if self._can_come(name, at))
        return min(free, key=rank, default=None)

    def _reshuffled(self, at: int, team: dict[int, str]) -> dict[int, str]:
        """One of the team may take the empty place, if somebody else can take theirs."""
        staff, places = self._staff, self._places
        empty = [seat for n, seat in enumerate(places) if n not in team]
        if not any(name in staff.holders(seat) for name in team.values() for seat in empty):
            return team
        others = sorted({name for seat in set(places) for name in staff.holders(seat)})
        larger = seated(staff, places, [*team.values(), *(name for name in others if self._can_come(name, at))])
        return larger if set(team.values()) < set(larger.values()) else team

    def rows(self, mates: Collection[str] | None) -> list[Assignment] | None:
        """`mates` are the order's team. With None nobody new is taken, and it gives None if that is not enough."""
        worked: dict[str, list[Stretch]] = {}
        at, team = self._works.next_start(0) if self._places else None, dict[int, str]()
        while at is not None:
            team = self._team(at, team.values(), mates)
            changes = [self._end, *(self._leaves(name, at) for name in team.values())]
            if empty := {seat for n, seat in enumerate(self._places) if n not in team}:
                if mates is None:
                    return None
                able = (name for seat in empty for name in self._staff.holders(seat))
                duties = () if self._task.operation.one_team else set(map(self._timeline.duty, able))
                changes += (start for duty in duties for start, _ in duty.within(at, self._end)[:2] if start > at)
            for name in team.values():
                worked.setdefault(name, []).extend(self._works.within(at, min(changes)))
            at = self._works.next_start(min(changes))
        task = self._task
        return [row for name, own in worked.items() for row in rows_for(self._timeline, task, name, WorkingTime(own))]


def with_names_kept(before: Plan, plan: Plan, keys: Collection[str]) -> Plan:
    """For those of these operations that have other dates than before, and so have lost their names.

    Their people stay where they are free, and others take the places that fall empty.
    """
    dated = plan.schedule.spans
    moved = {key for key in keys if key in dated and dated[key] != before.schedule.spans.get(key)}
    is_unnamed = before.schedule.spans and not before.assignments  # a few names would only hide that
    if is_unnamed or not (moved and plan.people):
        return plan
    had = grouped_by((row for row in before.assignments if row.operation in moved), lambda row: row.operation)
    people = {row.person for rows in had.values() for row in rows}
    first, last = min(dated[key].start for key in moved), max(dated[key].finish for key in moved)
    near = (one for one in plan.assignments if one.person in people and one.start and one.end)
    others = {one.operation for one in near if (one.start or last) < last and first < (one.end or first)}
    backlog = backlog_of(plan, possible_orders(moved | others))  # the others' pauses show when its people are free
    spans = backlog.spans(replace(plan.schedule, spans={key: dated[key] for key in moved}))
    timeline = timeline_for(backlog, spans)
    diaries, added = Diaries(timeline, plan.assignments), list[Assignment]()
    rows_of = grouped_by((row for row in plan.assignments if row.operation in backlog.tasks), lambda row: row.operation)

    def staff_up(key: str, takes_others: bool) -> bool:
        task, names = backlog.tasks[key], list(dict.fromkeys(row.person for row in had[key]))
        steps = backlog.tasks_of[task.order.id]
        mates = {row.person for step in steps for row in rows_of[step.key]} if takes_others else None
        rows = _Staffing(timeline, diaries, task, spans[key], names).rows(mates)
        for row in rows or ():
            added.append(row)
            rows_of[key].append(row)
            diaries.add(row)
        return rows is not None

    # First those that keep their whole team, so that none of it is taken for another's empty place.
    for key in [key for key in sorted(spans, key=lambda key: (spans[key], key)) if not staff_up(key, False)]:
        staff_up(key, True)
    return with_records(plan, assignments=(*plan.assignments, *added)) if added else plan
