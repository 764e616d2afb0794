"""Two people swap all their work in a stretch of time, where that leaves fewer people and crews on each order."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from itertools import islice

import numpy as np

from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.assignment.timetable import OFF_DUTY, Timetable

ROUNDS = 3
MOST_TRIED = 8  # partners for one person on one order


def keep_teams_together(timetable: Timetable, earlier: Mapping[str, Collection[str]]) -> None:
    swapper = _Swapper(timetable, earlier)
    for _ in range(ROUNDS):
        if not sum(map(swapper.gather, swapper.teams)):
            return


class _Swapper:
    def __init__(self, timetable: Timetable, earlier: Mapping[str, Collection[str]]) -> None:
        self._timetable, self._earlier, self._holds = timetable, earlier, timetable.holds
        self._orders = [post.task.order.id for post in timetable.posts]
        self.teams: dict[str, Counter[int]] = defaultdict(Counter)  # how many of an order's posts each person has
        self._reach: list[dict[int, tuple[int, int]]] = []  # for each person, the spells from and to which a post goes
        for person, holds in enumerate(timetable.holds):
            spells, reach = np.flatnonzero(holds >= 0), dict[int, tuple[int, int]]()
            for spell, post in zip(spells.tolist(), holds[spells].tolist(), strict=True):
                reach[post] = reach.get(post, (spell,))[0], spell + 1
            self._reach.append(reach)
            for post in reach:
                self.teams[self._orders[post]][person] += 1

    def gather(self, order: str) -> int:
        """Tries to give what one person has of the order to another who is on it anyway."""
        team, swaps = self.teams[order], 0
        on_it = self._times_on(order)
        for leaving in sorted(on_it, key=team.__getitem__):
            give_way()
            own = on_it.get(leaving, [])
            elsewhere = (
                other
                for other, theirs in on_it.items()
                if not any(start < until and since < end for start, end in own for since, until in theirs)
            )
            if own and any(
                self._swap(leaving, other, min(own)[0], max(own)[1]) for other in islice(elsewhere, MOST_TRIED)
            ):
                on_it, swaps = self._times_on(order), swaps + 1
        return swaps

    def _times_on(self, order: str) -> dict[int, list[tuple[int, int]]]:
        return {
            person: [reach for post, reach in self._reach[person].items() if self._orders[post] == order]
            for person in +self.teams[order]
        }

    def _swap(self, one: int, other: int, first: int, last: int) -> bool:
        both, window = (*self._reach[one].values(), *self._reach[other].values()), (0, 0)
        while window != (first, last):  # it grows until it cuts through nobody's work
            window = first, last
            for start, end in both:
                if start < last and first < end:
                    first, last = min(first, start), max(last, end)
        moves = [
            (post, giver, taker)
            for giver, taker in ((one, other), (other, one))
            for post, (start, _) in self._reach[giver].items()
            if first <= start < last
        ]
        changes = Counter[tuple[str, int]]()
        for post, giver, taker in moves:
            changes[self._orders[post], giver] -= 1
            changes[self._orders[post], taker] += 1
        counts = ((self.teams[order][person], change) for (order, person), change in changes.items())
        newcomers = sum(bool(count + change) - bool(count) for count, change in counts)
        if newcomers >= 0 or newcomers + self._further_crews(changes) >= 0:
            return False
        part = self._holds[[one, other], first:last]
        if ((part == OFF_DUTY) & (part[::-1] >= 0)).any() or not all(self._may_move(*move) for move in moves):
            return False
        self._holds[[one, other], first:last] = np.where((part == OFF_DUTY).any(axis=0), part, part[::-1])
        for (post, _, taker), (start, end) in zip(moves, [self._reach[g].pop(p) for p, g, _ in moves], strict=True):
            known = self._reach[taker].get(post, (start, end))
            self._reach[taker][post] = min(start, known[0]), max(end, known[1])
        for person, order in ((person, order) for order, person in changes):
            self.teams[order][person] = sum(self._orders[post] == order for post in self._reach[person])
        return True

    def _further_crews(self, changes: Counter[tuple[str, int]]) -> int:
        """How many more crews the orders would be split among."""
        people, more = self._timetable.people, 0
        for order in {order for order, _ in changes}:
            team = self.teams[order]
            after = team + Counter({person: n for (own, person), n in changes.items() if own == order})
            more += len({people[n].crew for n in after}) - len({people[n].crew for n in +team})
        return more

    def _may_move(self, n: int, giver: int, taker: int) -> bool:
        post, people = self._timetable.posts[n], self._timetable.people
        operation, name = post.task.operation, people[giver].name
        is_kept = name in self._earlier.get(post.task.key, ())
        leaves_crew = operation.crew and people[giver].crew == operation.crew != people[taker].crew
        return bool(post.able[taker]) and not (is_kept or leaves_crew)
