"""The places that no team without a hand-over was found for, filled moment by moment along augmenting paths."""

from collections import Counter
from collections.abc import Callable
from functools import cache
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.assignment.naming import Naming
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.kernel.workforce import END, WHO, Bits


class _Turn(NamedTuple):
    op: int
    person: int
    seat: int
    first: int
    end: int


class GapFiller:
    """Somebody may join a job late. They leave one only where a place that must be filled would else stay empty."""

    def __init__(self, naming: Naming, ranks: Ints) -> None:
        self._naming, self._workforce, self._ranks = naming, naming.workforce, ranks.tolist()
        self._rows, workforce = naming.turns(), naming.workforce
        self._calendar, self._one_team = workforce.teams["calendar"].tolist(), workforce.teams["one_team"].tolist()
        self._optional = workforce.seats["optional"].tolist()
        self._works, self._duties = list(map(_as_number, workforce.works)), list(map(_as_number, workforce.duties))
        self._free, self._duty = list(map(_as_number, naming.teams.free)), workforce.people["duty"].tolist()
        self._holders = cache(
            lambda seat: workforce.lists[slice(*workforce.seats[["holders", "holders_end"]][seat])].tolist()
        )
        self._of_person: dict[int, list[_Turn]] = {}
        self._by_person = self._rows[np.argsort(self._rows[:, 1 + WHO], kind="stable")]
        self._gaps: list[tuple[int, int, int, int, int, int]] = []  # `optional`, first slot, rank, op, seat, end
        self.short: set[int] = set()  # operations with a place that must be filled, and is not

    def filled(self, handed_over: Ints, goes_on: Callable[[], bool] = lambda: True) -> Ints:
        """All the turns, as `Naming.turns` gives them. Fills optional places, and every place of the `handed_over`."""
        self._find_gaps(set(handed_over.tolist()))
        while self._gaps and goes_on():
            give_way()
            _, first, _, op, seat, end = heappop(self._gaps)
            self._fill(_Turn(op, NOWHERE, seat, first, end))
        changed = np.array([turn for own in self._of_person.values() for turn in own], np.int64).reshape(-1, 5)
        return np.concatenate((self._rows[~np.isin(self._rows[:, 1 + WHO], list(self._of_person))], changed))

    def _find_gaps(self, handed_over: set[int]) -> None:
        naming, teams, rows = self._naming, self._workforce.teams, self._rows
        going_on = np.bincount(rows[:, 0], rows[:, 1 + END] == naming.end[rows[:, 0]], len(teams))
        ops = naming.ops[(going_on < teams["places_end"] - teams["places"])[naming.ops]]
        for op, since, until in zip(ops.tolist(), *np.searchsorted(rows[:, 0], [ops, ops + 1]).tolist(), strict=True):
            first, end, places = (
                int(naming.first[op]),
                int(naming.end[op]),
                slice(teams["places"][op], teams["places_end"][op]),
            )
            vacant = Counter((seat, first) for seat in self._workforce.lists[places].tolist())
            for turn in map(_Turn._make, rows[since:until].tolist()):
                vacant.update({(turn.seat, turn.first): -1, (turn.seat, turn.end): 1})
            for seat, at in vacant.elements():
                if op in handed_over or self._optional[seat]:
                    self._open(_Turn(op, NOWHERE, seat, at, end), at)

    def _slots(self, op: int, first: int, end: int) -> int:
        return self._works[self._calendar[op]] & (1 << end) - (1 << first) if first < end else 0

    def _open(self, turn: _Turn, at: int) -> None:
        if slots := self._slots(turn.op, at, turn.end):
            heappush(
                self._gaps,
                (self._optional[turn.seat], _lowest(slots), self._ranks[turn.op], turn.op, turn.seat, turn.end),
            )

    def _turns_of(self, person: int) -> list[_Turn]:
        if person not in self._of_person:
            first, end = np.searchsorted(self._by_person[:, 1 + WHO], [person, person + 1])
            self._of_person[person] = list(map(_Turn._make, self._by_person[first:end].tolist()))
        return self._of_person[person]

    def _until(self, gap: _Turn, person: int) -> int:
        missing = self._slots(gap.op, gap.first, gap.end) & ~self._free[person]
        return _lowest(missing) if missing else gap.end

    def _book(self, gap: _Turn, person: int) -> None:
        """For as long as they are free."""
        until = self._until(gap, person)
        self._turns_of(person).append(gap._replace(person=person, end=until))
        self._free[person] ^= self._slots(gap.op, gap.first, until)
        self._open(gap, until)

    def _cut(self, turn: _Turn, at: int) -> _Turn:
        """Returns the gap that is left."""
        self._turns_of(turn.person).remove(turn)
        self._turns_of(turn.person).extend([turn._replace(end=at)] if turn.first < at else [])
        self._free[turn.person] ^= self._slots(turn.op, at, turn.end)
        return turn._replace(first=at)

    def _fill(self, gap: _Turn) -> None:
        slots, is_optional = self._slots(gap.op, gap.first, gap.end), self._optional[gap.seat]
        best, furthest, next_free = NOWHERE, gap.first, 0
        for person in self._holders(gap.seat):
            free, duty = self._free[person] & slots, self._duties[self._duty[person]]
            next_free |= free
            if free >> gap.first & 1:
                until = self._until(gap, person)
                may_leave = not (self._one_team[gap.op] or (is_optional and duty >> until & 1))
                if until == gap.end or (may_leave and until > furthest):
                    best, furthest = person, until
                if until == gap.end:
                    break
        if best != NOWHERE:
            self._book(gap, best)
        elif is_optional:
            if not self._one_team[gap.op] and next_free >> gap.first + 1:
                self._open(gap, gap.first + 1 + _lowest(next_free >> gap.first + 1))
        elif self._one_team[gap.op]:
            self.short.add(gap.op)
        elif not self._augment(gap):
            self.short.add(gap.op)
            self._open(gap, gap.first + 1)

    def _augment(self, gap: _Turn) -> bool:
        """Frees a holder through a chain of people who each take over the next one's place, in the lowest ranks."""
        at, wanted_for, seen = gap.first, dict[int, _Turn](), set[int]()
        waiting = [(0, gap)]
        while waiting:
            turn = heappop(waiting)[1]
            if self._optional[turn.seat]:
                self._open(turn, at + 1)
                return self._move_over(gap, turn.person, wanted_for, turn)
            for person in () if turn.seat in seen else self._holders(turn.seat):
                if person not in wanted_for and self._duties[self._duty[person]] >> at & 1:
                    wanted_for[person] = turn
                    if self._free[person] >> at & 1:
                        return self._move_over(gap, person, wanted_for, None)
                    own = next(
                        one for one in self._turns_of(person) if self._slots(one.op, one.first, one.end) >> at & 1
                    )
                    if not self._one_team[own.op]:
                        heappush(waiting, (-self._ranks[own.op], own))
            seen.add(turn.seat)
        return False

    def _move_over(self, gap: _Turn, person: int, wanted_for: dict[int, _Turn], given_up: _Turn | None) -> bool:
        if given_up:
            self._cut(given_up, gap.first)
        while (turn := wanted_for[person]) is not gap:
            self._book(self._cut(turn, gap.first), person)
            person = turn.person
        self._book(gap, person)
        return True


def _as_number(words: Bits) -> int:
    return int.from_bytes(words.tobytes(), "little")


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
