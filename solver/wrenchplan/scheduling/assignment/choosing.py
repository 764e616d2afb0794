"""Fills a timetable's posts: first those that ask for a name or a qualification, then those of a crew, then the rest.

A post stays empty only where no choice of people fills more at that moment.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from heapq import heapify, heappop, heappush

import numpy as np

from wrenchplan.model.pacing import give_way
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import Numbers
from wrenchplan.scheduling.assignment.timetable import FREE, OFF_DUTY, Timetable


class Chooser:
    def __init__(self, timetable: Timetable, earlier: Mapping[str, Collection[str]]) -> None:
        self._timetable, self._holds, self._posts = timetable, timetable.holds, timetable.posts
        self._number = {person.name: n for n, person in enumerate(timetable.people)}
        self._open = [post.spells for post in timetable.posts]
        self._of_order: dict[str, list[int]] = defaultdict(list)
        for n, post in enumerate(timetable.posts):
            self._of_order[post.task.order.id].append(n)
        self._crews = np.array([person.crew for person in timetable.people])
        self._on_duty = np.maximum(1, (timetable.holds != OFF_DUTY) @ timetable.minutes)
        self._worked = np.zeros(len(timetable.people))
        self._nobody = np.zeros(len(timetable.people), np.bool_)
        self._team_of: dict[str, list[int]] = defaultdict(list)  # by operation
        self._known_to: dict[str, list[int]] = defaultdict(list)  # by order
        self._awaited = np.zeros(timetable.holds.shape, np.bool_)  # their order, or their earlier names, want them then
        self._earlier = {post.task.key: self._numbers(earlier.get(post.task.key, ())) for post in timetable.posts}
        for post in timetable.posts:
            for person in self._earlier[post.task.key]:
                self._awaited[person, post.spells] = True
            if crew := post.task.operation.crew:
                self._awaited[np.ix_(np.flatnonzero(self._crews == crew), post.spells)] = True
        asked = {id(post.able): post.able for post in timetable.posts if not post.is_plain}
        self._versatility = np.sum([self._nobody, *asked.values()], axis=0)

    def _numbers(self, names: Iterable[str]) -> list[int]:
        return [self._number[name] for name in names if name in self._number]

    def fill(self, standing: Roster) -> None:
        """The names that are `standing` are kept, as far as they break no rule and keep no post empty."""
        hardest_first = sorted(range(len(self._posts)), key=lambda n: self._posts[n].able.sum())
        for n in hardest_first:
            for turn in standing.of_operation.get(self._posts[n].task.key, ()):
                if turn.person in self._number and len(self._open[n]):
                    self._keep(self._number[turn.person], n, turn.start, turn.end)
        stages = [post.is_plain * (1 + (not post.task.operation.crew)) for post in self._posts]
        for stage in range(3):
            self._sweep([n for n, own in enumerate(stages) if own == stage and len(self._open[n])])

    def _keep(self, person: int, n: int, start: int, end: int) -> None:
        spells, edges = self._open[n], self._timetable.edges
        kept = (self._holds[person, spells] == FREE) & (start <= edges[spells]) & (edges[spells] < end)
        if self._posts[n].able[person] and kept.any():
            self._book(person, n, spells[kept])
            self._open[n] = spells[~kept]

    def _sweep(self, posts: list[int]) -> None:
        """In order of time, so that whoever is free when work begins mostly stays free until it ends."""

        def turn(n: int) -> tuple[int, bool, int, int, int]:
            post, first = self._posts[n], self._posts[self._of_order[self._posts[n].task.order.id][0]]
            is_new = first.spells[0] == self._open[n][0]  # orders that are under way choose first
            return int(self._open[n][0]), bool(is_new), int(post.able.sum()), -int(post.spells[-1]), n

        waiting = list(map(turn, posts))
        heapify(waiting)
        while waiting:
            give_way()
            n = heappop(waiting)[-1]
            spells = self._open[n]
            self._open[n] = spells[self._take_best(n, spells) or self._take_by_swapping(n, int(spells[0])) :]
            if len(self._open[n]):
                heappush(waiting, turn(n))

    def _take_best(self, n: int, spells: Numbers) -> int:
        """Books the best free person for as long as they can stay, and says for how many spells."""
        post = self._posts[n]
        free = np.flatnonzero(post.able & (self._holds[:, spells[0]] == FREE))
        if not len(free):
            return 0
        stays = np.logical_and.accumulate(self._holds[free[:, None], spells] == FREE, axis=1).sum(axis=1)
        team, crew = self._team_of[post.task.key], post.task.operation.crew
        crew = crew or (self._crews[team[0]] if team else "")
        wishes = (
            self._worked[free] / self._on_duty[free],
            self._crews[free] != crew if crew else self._nobody[free],
            self._versatility[free] * (not post.is_plain),
            self._awaited[free[:, None], spells].any(axis=1),
            self._is_not_among(self._known_to[post.task.order.id])[free],
            self._is_not_among(self._earlier[post.task.key])[free],
            self._is_not_among(team)[free],
            -stays,
            self._crews[free] != crew if post.task.operation.crew else self._nobody[free],
        )  # the last counts most
        best = np.lexsort(wishes)[0]
        self._book(int(free[best]), n, spells[: stays[best]])
        return int(stays[best])

    def _is_not_among(self, people: list[int]) -> Numbers:
        outside = np.ones(len(self._nobody), np.int64)
        outside[people] = 0
        return outside

    def _book(self, person: int, n: int, spells: Numbers) -> None:
        task = self._posts[n].task
        self._holds[person, spells] = n
        self._worked[person] += self._timetable.minutes[spells].sum()
        self._team_of[task.key].append(person)
        if person not in self._known_to[task.order.id]:
            self._known_to[task.order.id].append(person)
            for other in self._of_order[task.order.id]:
                self._awaited[person, self._posts[other].spells] = True

    def _take_by_swapping(self, n: int, spell: int) -> int:
        """Frees a holder through a chain of people who each take over the next one's post. One spell is dealt with."""
        holds, wanted_by, posts = self._holds[:, spell], dict[int, int](), [n]
        left_by: dict[int, int] = {}
        for post in posts if not self._posts[n].is_plain else ():  # grows
            for person in np.flatnonzero(self._posts[post].able & (holds != OFF_DUTY)).tolist():
                held = int(holds[person])
                if person in wanted_by:
                    continue
                wanted_by[person] = post
                if held == FREE:
                    while wanted_by[person] != n:
                        self._relieve(left_by[wanted_by[person]], person, wanted_by[person], spell)
                        person = left_by[wanted_by[person]]
                    self._book(person, n, np.array([spell]))
                    return 1
                left_by[held] = person
                posts.append(held)
        return 1

    def _relieve(self, leaving: int, coming: int, n: int, spell: int) -> None:
        """For the whole of the work where that can be, else from now on for as long as can be."""
        spells = np.flatnonzero(self._holds[leaving] == n)
        if (self._holds[coming, spells] != FREE).any():
            spells = spells[spells >= spell]
            spells = spells[np.logical_and.accumulate(self._holds[coming, spells] == FREE)]
        self._holds[leaving, spells] = FREE
        self._worked[leaving] -= self._timetable.minutes[spells].sum()
        self._book(coming, n, spells)
