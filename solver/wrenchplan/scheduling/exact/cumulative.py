"""Capacities and TAG limits as cumulative constraints.

An area with a Min passes up only the use above it. So a limit holds exactly when, for every *subset* of areas below it,
their use together stays within the limit's room plus what their Mins keep. There can be very many subsets, and only
those that a solution overfills are added.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from wrenchplan.scheduling.exact.subproblem import state_with
from wrenchplan.scheduling.exact.variables import Expression, Variables
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, Table

Subset = tuple[int, ...]  # rows; the first is the limit, and each other's parent stands before it


class Cumulatives:
    def __init__(self, variables: Variables) -> None:
        self._variables, self._instance = variables, variables.instance
        self._room = variables.subproblem.state.remaining
        self._users: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._below: dict[int, list[int]] = defaultdict(list)
        self._added: set[Subset] = set()
        self._intervals: dict[tuple[int, bytes], Expression] = {}
        instance, rows = self._instance, set()
        for op in variables.choices:
            for row, amount, _ in instance.needs[instance.ops["needs"][op] : instance.ops["needs_end"][op]].tolist():
                self._users[row].append((op, amount))
                while row != NOWHERE and row not in rows:
                    rows.add(row)
                    self._below[int(instance.rows["parent"][row])].append(row)
                    row = int(instance.rows["parent"][row])
        self._rows = sorted(rows)
        unreserved = {row for row in rows if not self._kept(row).any()}
        for row in self._rows:
            self.add({tuple(self._subset(row, rows)), tuple(self._subset(row, unreserved))})

    def _kept(self, row: int) -> Ints:
        return np.asarray(self._room[row] - self._instance.rows["threshold"][row], np.int64).clip(0)

    def _subset(self, row: int, among: set[int]) -> Iterator[int]:
        yield row
        for child in self._below[row]:
            if child in among:
                yield from self._subset(child, among)

    def overfilled(self, starts: Ints) -> set[Subset]:
        """The subsets that this solution overfills. With none, it keeps every limit."""
        room: Table = state_with(self._instance, starts).remaining
        subsets = set()
        for row in self._rows:
            for slot in np.flatnonzero(room[row] < 0).tolist():
                spilling = np.flatnonzero(room[:, slot] <= self._instance.rows["threshold"])
                subsets.add(tuple(self._subset(row, set(spilling.tolist()))))
        return subsets

    def add(self, subsets: set[Subset]) -> None:
        for subset in sorted(subsets - self._added):
            self._added.add(subset)
            if users := [user for row in subset for user in self._users[row]]:
                self._limit(users, self._room[subset[0]].astype(np.int64) + sum(map(self._kept, subset[1:])))

    def _limit(self, users: list[tuple[int, int]], room: Ints) -> None:
        """A paused operation uses nothing, so slots in which the same operations can work get their own clock."""
        instance, dates = self._instance, self._variables.dates
        first, end = min(dates[op][0][0] for op, _ in users), max(dates[op][1][-1] for op, _ in users)
        calendars = sorted({int(instance.ops["calendar"][op]) for op, _ in users})
        kinds, kind_of = np.unique(np.diff(instance.worked[calendars, first : end + 1]), axis=1, return_inverse=True)
        for kind, works in enumerate(kinds.T):
            active = [(op, amount) for op, amount in users if works[calendars.index(instance.ops["calendar"][op])]]
            inside = np.zeros(len(room), bool)
            inside[first:end] = kind_of.reshape(-1) == kind
            wanted = sum(amount for _, amount in active)
            if wanted > room[inside].min():
                self._cumulative(active, np.concatenate(([0], np.cumsum(inside))), np.minimum(room[inside], wanted))

    def _cumulative(self, users: list[tuple[int, int]], clock: Ints, room: Ints) -> None:
        model, most = self._variables.model, int(room.max())
        intervals, amounts = [self._interval(op, clock) for op, _ in users], [amount for _, amount in users]
        edges = np.flatnonzero(np.diff(room, prepend=-1, append=-1)).tolist()
        for start, end in pairwise(edges):
            if room[start] < most:
                intervals.append(model.new_fixed_size_interval_var(start, end - start, ""))
                amounts.append(most - int(room[start]))
        model.add_cumulative(intervals, amounts, most)
        if not self._variables.subproblem.required:  # implied, but it gives the bound on what can go in
            least = ((self._variables.present(op), amount * self._least_size(op, clock)) for op, amount in users)
            model.add(sum(present * work for present, work in least) <= int(room.sum()))

    def _least_size(self, op: int, clock: Ints) -> int:
        starts, finishes = self._variables.dates[op]
        return int((clock[finishes] - clock[starts]).min())

    def _interval(self, op: int, clock: Ints) -> Expression:
        variables = self._variables
        starts, finishes = (clock[dates] for dates in variables.dates[op])
        key = op, starts.tobytes() + finishes.tobytes()
        if key not in self._intervals:
            start, present, sizes = variables.table(op, starts), variables.present(op), finishes - starts
            if sizes.min() == sizes.max():
                made = variables.model.new_optional_fixed_size_interval_var(start, int(sizes[0]), present, "")
            else:
                size = variables.model.new_int_var(int(sizes.min()), int(sizes.max()), "")
                made = variables.model.new_optional_interval_var(
                    start, size, variables.table(op, finishes), present, ""
                )
            self._intervals[key] = made
        return self._intervals[key]
