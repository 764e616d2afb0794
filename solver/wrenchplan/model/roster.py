"""The plan's names in minutes, by operation and by person."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Person
from wrenchplan.model.seating import Seating, Seats, fits, seating, seats_to_name
from wrenchplan.model.timeline import Numbers, Timeline
from wrenchplan.model.working_time import Stretch, WorkingTime
from wrenchplan.model.working_times import WorkingTimes, ranges

LONGEST_BREAK = 2 * HOUR  # after a longer pause, it is another shift
_NONE = -(2**62)


class Turn(NamedTuple):
    """One row of Names."""

    start: int
    end: int
    key: str
    person: str
    row: int
    worked: list[Stretch]  # without the operation's pauses


class Stints(NamedTuple):
    """Each is a person's unbroken part of an operation, from and to so many of its working minutes."""

    task: Numbers
    person: Numbers
    begun: Numbers
    left: Numbers
    row: Numbers  # the first of Names that it is made of


class Teams(NamedTuple):
    """Each is a part of an operation in which the same people are named, or nobody. They are in order."""

    task: Numbers
    begun: Numbers
    left: Numbers
    cuts: list[int]
    members: Numbers
    kind: Numbers  # teams of the same kind have the same seating
    seatings: list[Seating]  # by kind

    def stints_of(self, team: int) -> Numbers:
        return self.members[self.cuts[team] : self.cuts[team + 1]]


class Roster:
    """Rows that name nobody, or no operation, are passed over here and reported by the checks.

    The others are columns of numbers, in which `task` indexes `tasks` and `person` indexes `people`.
    """

    def __init__(self, timeline: Timeline, spans: Spans) -> None:
        backlog, names = timeline.backlog, timeline.backlog.plan.assignments
        self.timeline, self.people = timeline, list(backlog.staff.people.values())
        keys = [one.operation for one in names]
        known = (key for key in dict.fromkeys([*(spans if self.people else ()), *keys]) if key in backlog.tasks)
        task_number = {key: n for n, key in enumerate(known)}
        person_number = {person.name: n for n, person in enumerate(self.people)}
        self.tasks = [backlog.tasks[key] for key in task_number]
        starts, ends = [one.start for one in names], [one.end for one in names]
        minutes = {moment: backlog.clock.minute(moment) if moment else _NONE for moment in {*starts, *ends}}
        give_way()
        columns = np.array(
            [
                [task_number.get(key, _NONE) for key in keys],
                [person_number.get(one.person, _NONE) for one in names],
                [minutes[moment] for moment in starts],
                [minutes[moment] for moment in ends],
            ],
            np.int64,
        )
        self.row: Numbers = np.flatnonzero((columns != _NONE).all(axis=0))
        self.task, self.person, self.start, self.end = columns[:, self.row]
        dates = chain.from_iterable([spans.get(key, (0, 0)) for key in task_number])
        self.task_start, self.task_finish = np.fromiter(dates, np.int64).reshape(-1, 2).T
        self.works = WorkingTimes([timeline.of(task) for task in self.tasks])
        self.task_minutes = self.works.between(np.arange(len(self.tasks)), self.task_start, self.task_finish).clip(0)

    @cached_property
    def duties(self) -> WorkingTimes:
        return WorkingTimes([self.timeline.duty(person.name) for person in self.people])

    @cached_property
    def worked(self) -> tuple[Numbers, Numbers, Numbers]:
        """The rows without their operations' pauses: which row each stretch is of, its start and its end."""
        start, finish = self.task_start[self.task], self.task_finish[self.task]
        return self.works.within(self.task, np.maximum(self.start, start), np.minimum(self.end, finish))

    @cached_property
    def _turns(self) -> tuple[dict[str, list[Turn]], dict[str, list[Turn]]]:
        worked: list[list[Stretch]] = [[] for _ in self.row]
        for n, start, end in rows_of(*self.worked):
            worked[n].append((start, end))
        turns, columns = [], rows_of(self.start, self.end, self.task, self.person, self.row)
        for (start, end, task, person, row), stretches in zip(columns, worked, strict=True):
            give_way()
            turns.append(Turn(start, end, self.tasks[task].key, self.people[person].name, row, stretches))
        turns.sort()
        return grouped_by(turns, lambda turn: turn.key), grouped_by(turns, lambda turn: turn.person)

    @property
    def of_operation(self) -> dict[str, list[Turn]]:
        return self._turns[0]

    @property
    def of_person(self) -> dict[str, list[Turn]]:
        return self._turns[1]

    def with_turns(self) -> "Roster":
        """With the slow part of `of_operation` and `of_person` done now."""
        _ = self._turns
        return self

    @cached_property
    def stints(self) -> Stints:
        give_way()
        start, minutes = self.task_start[self.task], self.task_minutes[self.task]
        begun, left = (self.works.between(self.task, start, edge).clip(0, minutes) for edge in (self.start, self.end))
        order = np.lexsort((begun, self.person, self.task))
        order = order[begun[order] < left[order]]
        task, person, begun, left = self.task[order], self.person[order], begun[order], left[order]
        first = np.flatnonzero(begun > furthest_before(task * len(self.people) + person, left))
        ends = np.maximum.reduceat(left, first)
        return Stints(task[first], person[first], begun[first], ends, self.row[order[first]])

    def moments(self, task: Numbers, done: Numbers) -> Numbers:
        """When these operations go on after so many working minutes."""
        return self.works.after(task, self.task_start[task], done)

    @cached_property
    def hand_overs(self) -> tuple[Numbers, Numbers]:
        """The stints that end although the person is on duty in the job's next working minute, and those minutes."""
        stints = self.stints
        early = np.flatnonzero(stints.left < self.task_minutes[stints.task])
        at = self.moments(stints.task[early], stints.left[early])
        is_on_duty = self.duties.between(stints.person[early], at, at + 1) > 0
        return early[is_on_duty], at[is_on_duty]

    @cached_property
    def seats(self) -> list[Seats]:
        """By task. Equal ones are the same object."""
        staff, known = self.timeline.backlog.staff, dict[object, Seats]()
        asked = [(task.operation.needs, task.operation.qualifications) for task in self.tasks]
        for team, task in dict(zip(asked, self.tasks, strict=True)).items():
            give_way()
            known[team] = seats_to_name(staff, task.operation)
        return [known[team] for team in asked]

    def _alike(self, task: Numbers, person: Numbers) -> Numbers:
        """For each, the first person who can do the same for that task. So few seatings have to be worked out."""
        kinds = {id(seats): seats for seats in self.seats}
        number = {kind: n for n, kind in enumerate(kinds)}
        kind_of = np.array([number[id(seats)] for seats in self.seats], np.int64)
        first: dict[object, int] = {}
        like = [first.setdefault((p.trade, p.other_trades, p.qualifications), n) for n, p in enumerate(self.people)]
        pairs, pair_of = np.unique(kind_of[task] * len(like) + np.array(like, np.int64)[person], return_inverse=True)
        all_seats, found = list(kinds.values()), []
        for kind, n in rows_of(*np.divmod(pairs, max(1, len(like)))):
            one = self.people[n]
            found.append(first.setdefault((kind, one.trade, *[fits(one, seat) for seat, _ in all_seats[kind]]), n))
        return np.array(found, np.int64)[pair_of]

    @cached_property
    def teams(self) -> Teams:
        stints, staff = self.stints, self.timeline.backlog.staff
        before = np.append(0, np.cumsum(self.task_minutes))  # the operations end to end
        begun, left = before[stints.task] + stints.begun, before[stints.task] + stints.left
        edges = np.unique(np.concatenate([before, begun, left]))
        first = np.searchsorted(edges, begun)
        members, team = ranges(first, np.searchsorted(edges, left) - first)
        able = self._alike(stints.task[members], stints.person[members])
        order = np.lexsort((able, team))
        cuts = np.searchsorted(team[order], np.arange(len(edges))).tolist()
        task = np.searchsorted(before, edges[:-1], "right") - 1
        seats, people, kinds = self.seats, able[order].tolist(), dict[object, int]()
        kind, found = [], list[Seating]()
        for n, (start, end) in zip(task.tolist(), pairwise(cuts), strict=True):
            kind.append(kinds.setdefault((id(seats[n]), *people[start:end]), len(kinds)))
            if len(kinds) > len(found):
                give_way()
                found.append(seating(staff, seats[n], [self.people[one] for one in people[start:end]]))
        parts = edges[:-1] - before[task], edges[1:] - before[task]
        return Teams(task, *parts, cuts, members[order], np.array(kind, np.int64), found)

    def people_of(self, team: int) -> list[Person]:
        """In the order of their seating."""
        return [self.people[n] for n in self.stints.person[self.teams.stints_of(team)].tolist()]

    def team(self, key: str) -> list[str]:
        return list(dict.fromkeys(turn.person for turn in self.of_operation.get(key, ())))


def rows_of(*columns: Numbers) -> Iterator[tuple[int, ...]]:
    return zip(*(column.tolist() for column in columns), strict=True)


def furthest_before(group: Numbers, ends: Numbers) -> Numbers:
    """For rows that are sorted by group: the latest end of the earlier rows of each one's group, or less than 0."""
    shift = np.cumsum(np.diff(group, prepend=0) != 0) * (ends.max(initial=0) + 1)
    return np.asarray(np.append(-1, np.maximum.accumulate(ends + shift))[:-1] - shift)


def row_spans(timeline: Timeline, works: WorkingTime, name: str, start: int, end: int) -> list[Stretch]:
    """The rows of Names for someone who does all of an operation's work between two moments.

    A row spans only a short break of their own calendar, in which they cannot be elsewhere.
    """
    stretches, staff = works.within(start, end), timeline.backlog.staff
    rows = stretches[:1]
    for first, last in stretches[1:]:
        paused = rows[-1][1]
        if first - paused > LONGEST_BREAK or timeline.calendar(staff.calendar_of(staff.people[name])).between(
            paused, first
        ):
            rows.append((first, last))
        else:
            rows[-1] = rows[-1][0], last
    return rows


def teams_of(plan: Plan) -> dict[str, dict[str, None]]:
    """The names on each operation."""
    teams: dict[str, dict[str, None]] = defaultdict(dict)
    for assignment in plan.assignments:
        teams[assignment.operation][assignment.person] = None
    return dict(teams)


def minutes_of(stretches: list[Stretch]) -> int:
    return sum([end - start for start, end in stretches])
