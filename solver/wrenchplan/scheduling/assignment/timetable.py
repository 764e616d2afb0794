"""One trade's people against time, cut into spells in which neither the work nor who is on duty changes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.clock import HOUR
from wrenchplan.model.timeline import Numbers, Timeline

FREE, OFF_DUTY = -1, -2
LONGEST_BREAK = 2 * HOUR  # after a longer pause, it is another shift


class Post(NamedTuple):
    """One seat of one operation, to be filled in each of its spells."""

    task: Task
    spells: Numbers
    able: NDArray[np.bool_]  # by person
    is_plain: bool  # it asks for no qualification, and has no fixed name


class Timetable:
    def __init__(self, timeline: Timeline, spans: Spans, trade: str, tasks: Sequence[Task]) -> None:
        self.staff = staff = timeline.backlog.staff
        self.people = staff.of_trade[trade]
        duties = [timeline.duty(person.name) for person in self.people]
        worked = [timeline.of(task).within(*spans[task.key]) for task in tasks]
        stretches = (stretch for own in (*worked, *(duty.stretches() for duty in set(duties))) for stretch in own)
        self.edges = np.unique([0, *(edge for stretch in stretches for edge in stretch)])
        self.minutes = np.diff(self.edges)
        # For each person and spell: FREE, OFF_DUTY, or the number of the post that they hold.
        self.holds = np.full((len(self.people), len(self.minutes)), OFF_DUTY, np.int32)
        for person, duty in enumerate(duties):
            self.holds[person, self._spells(duty.stretches())] = FREE
        self.posts: list[Post] = []
        able = {}
        for task, own in zip(tasks, worked, strict=True):
            spells = self._spells(own)
            for seat, count in staff.seats(task.operation).items() if own else ():
                if seat.trade == trade:
                    if seat not in able:
                        able[seat] = np.array([person.name in staff.holders(seat) for person in self.people])
                    self.posts += [Post(task, spells, able[seat], seat.is_plain)] * min(count, len(duties))

    def _spells(self, stretches: Sequence[tuple[int, int]]) -> Numbers:
        ends = np.searchsorted(self.edges, stretches).tolist()
        return np.concatenate([np.zeros(0, np.int64), *(np.arange(first, last) for first, last in ends)])

    def shifts(self) -> Iterator[tuple[str, str, int, int]]:
        """Operation, person, start and end."""
        edges, work = self.edges.tolist(), {post.task.key: post.spells for post in self.posts}
        for person, holds in zip(self.people, self.holds, strict=True):
            own: dict[str, set[int]] = defaultdict(set)
            for spell, post in zip(np.flatnonzero(holds >= 0).tolist(), holds[holds >= 0].tolist(), strict=True):
                own[self.posts[post].task.key].add(spell)
            for key, spells in own.items():
                shifts: list[list[int]] = []
                was_there = False
                for spell in work[key].tolist():
                    if spell in spells and was_there and edges[spell] - shifts[-1][1] <= LONGEST_BREAK:
                        shifts[-1][1] = edges[spell + 1]
                    elif spell in spells:
                        shifts.append([edges[spell], edges[spell + 1]])
                    was_there = spell in spells
                yield from ((key, person.name, start, end) for start, end in shifts)
