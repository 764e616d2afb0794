"""Places that have no name. Where a trade is From people, only its unnamed hands may take them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wrenchplan.model.pacing import give_way
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.roster import Roster, rows_of
from wrenchplan.model.seating import seatings
from wrenchplan.model.staff import Seat
from wrenchplan.model.timeline import Numbers
from wrenchplan.model.words import hours, listed

NOT_STAFFED = "not-staffed"
_FREE, _OFF_DUTY = -1, -2


class Gap(NamedTuple):
    """An unbroken stretch of work in which a team has empty seats."""

    start: int
    end: int
    team: int
    empty: tuple[Seat, ...]


class Shortages:
    def __init__(self, roster: Roster) -> None:
        self._roster, self._staff, teams = roster, roster.timeline.backlog.staff, roster.teams
        self.unnamed_minutes: dict[str, Counter[int]] = defaultdict(Counter)  # by trade and task
        short = np.flatnonzero(np.array([bool(one.empty) for one in teams.seatings], bool)[teams.kind])
        task = teams.task[short]
        edges = roster.moments(task, teams.begun[short]), roster.moments(task, teams.left[short] - 1) + 1
        n, starts, ends = roster.works.within(task, *edges)
        columns = rows_of(starts, ends, short[n], teams.kind[short[n]])
        gaps = [Gap(start, end, team, teams.seatings[kind].empty) for start, end, team, kind in columns]
        self._gaps = sorted(self._beyond_unnamed_hands(gaps))
        self._holders, self._doing = lru_cache(None)(self._sorted_holders), lru_cache(1)(self._doing_at)

    def _beyond_unnamed_hands(self, gaps: list[Gap]) -> Iterator[Gap]:
        roster, staff, task_of = self._roster, self._staff, self._roster.teams.task.tolist()
        changed = {row.resource for row in roster.timeline.backlog.plan.availability if row.change > 0 and gaps}
        hands = {trade: roster.timeline.unnamed_hands(trade) for trade in sorted(changed & staff.counted_trades)}
        sharing = []
        for gap in gaps:
            if hands and any(seat.trade in hands for seat, _ in roster.seats[task_of[gap.team]]):
                sharing.append(gap)
            else:
                yield gap
        sharing.sort(reverse=True)
        edges = {edge for gap in sharing for edge in gap[:2]}.union(*(one.edges.tolist() for one in hands.values()))
        running: list[Gap] = []
        for start, end in pairwise(sorted(edges)):
            give_way()
            running = [gap for gap in running if gap.end > start]
            while sharing and sharing[-1].start == start:
                running.append(sharing.pop())
            if not running:
                continue
            there = {trade: count for trade, steps in hands.items() if (count := int(steps.at(np.array(start))))}
            if not there:
                yield from (gap._replace(start=start, end=end) for gap in running)
                continue
            teams = [(roster.seats[task_of[gap.team]], roster.people_of(gap.team)) for gap in running]
            for gap, seating in zip(running, seatings(staff, teams, there), strict=True):
                for trade in seating.unnamed:
                    self.unnamed_minutes[trade][task_of[gap.team]] += end - start
                if seating.empty:
                    yield Gap(start, end, gap.team, seating.empty)

    def problems(self) -> Iterator[Problem]:
        """One for each operation and trade. Where nobody is named at all, one says so."""
        roster, counted = self._roster, self._staff.counted_trades
        if not len(roster.row):
            seats = dict.fromkeys((gap.start, seat) for gap in self._gaps for seat in gap.empty)
            is_due = any(seat.trade in counted for _, seat in seats)
            if is_due or any((self._doing(at)[self._holders(seat)] == _FREE).any() for at, seat in seats):
                message = 'nobody is named for this schedule yet; use "Name people", or schedule again'
                yield Problem(NOT_STAFFED, Severity.VIOLATION if is_due else Severity.WARNING, Place("Names"), message)
                return
        backlog, task_of, found = roster.timeline.backlog, roster.teams.task.tolist(), defaultdict(list)
        for gap in self._gaps:
            for trade in dict.fromkeys(seat.trade for seat in gap.empty):
                found[task_of[gap.team], trade].append(gap)
        for (number, trade), gaps in found.items():
            give_way()
            task, first = roster.tasks[number], gaps[0]
            empty = [seat for seat in first.empty if seat.trade == trade]
            wanted = sum(count for seat, count in roster.seats[number] if seat.trade == trade)
            message = (
                f"{task.key} lacks {len(empty)} of its {wanted} {trade} for "
                f"{hours(sum(gap.end - gap.start for gap in gaps))} from {backlog.clock.words(first.start)}: "
                f"{self._why(empty[0], first)}"
            )
            severity = Severity.VIOLATION if trade in counted else Severity.WARNING
            place = backlog.plan.place("Operations", task.row, "Needs")
            yield Problem(NOT_STAFFED, severity, place, message, (task.key,))

    def _sorted_holders(self, seat: Seat) -> Numbers:
        holders = self._staff.holders(seat)
        named = sorted((person.name, n) for n, person in enumerate(self._roster.people) if person.name in holders)
        return np.array([n for _, n in named], np.int64)

    def _doing_at(self, minute: int) -> Numbers:
        """For each person: their task, `_FREE` or `_OFF_DUTY`."""
        roster, (turn, starts, ends) = self._roster, self._roster.worked
        doing, now = np.full(len(roster.people), _FREE), turn[(starts <= minute) & (minute < ends)]
        doing[roster.person[now]] = roster.task[now]
        at = np.full_like(doing, minute)
        return np.where(roster.duties.between(np.arange(len(doing)), at, at + 1), doing, _OFF_DUTY)

    def _why(self, seat: Seat, gap: Gap) -> str:
        roster, holders = self._roster, self._holders(seat)
        others = holders[(holders[:, None] != roster.stints.person[roster.teams.stints_of(gap.team)]).all(axis=1)]
        doing, who = self._doing(gap.start)[others], f"{'other ' if len(others) < len(holders) else ''}{seat}"
        if free := [roster.people[n].name for n in others[doing == _FREE].tolist()]:
            return f"{listed(free, 2)} {'is' if len(free) == 1 else 'are'} free, so name the people again"
        if keys := sorted(roster.tasks[n].key for n in np.unique(doing[doing >= 0]).tolist()):
            return f"every {who} on duty is at work, on {listed(keys, 3)}"
        return f"no {who} is {'on duty then' if len(others) else 'in the People sheet'}"
