"""An operation is one variable: the number of the working slot in which it starts.

Whatever else a constraint needs, such as its finish on the clock, is a table over that variable. On one calendar such
a table is the variable plus a constant, and costs nothing. Otherwise it has a straight piece for each working stretch.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.exact.subproblem import Subproblem, dates_of
from wrenchplan.scheduling.kernel.arrays import horizon
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints

Expression = Any  # a variable, a literal, a sum of them or a plain number


class Span(NamedTuple):
    """It covers some operations. Unless it is asked for exactly, it may be longer than they make it."""

    first: Expression
    last: Expression
    present: Expression
    interval: Expression


class Variables:
    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem, self.instance, self.model = subproblem, subproblem.instance, cp_model.CpModel()
        self.yes = self.model.new_constant(1)
        self.choices = {op: choices for op, choices in subproblem.choices.items() if len(choices)}
        self.dates = {op: dates_of(self.instance, op, choices) for op, choices in self.choices.items()}
        self.slot = {op: self._among(choices) for op, choices in self.choices.items()}
        self._tables: dict[tuple[int, bytes], Expression] = {}
        self._reached: dict[tuple[int, int], Expression] = {}
        self._present: dict[int, Expression] = {}
        self._add_presence()

    def _among(self, values: Ints) -> Expression:
        distinct = np.unique(values)
        breaks = np.flatnonzero(np.diff(distinct) > 1)
        runs = np.stack((distinct[np.append(0, breaks + 1)], distinct[np.append(breaks, -1)]), axis=1)
        return self.model.new_int_var_from_domain(cp_model.Domain.from_intervals(runs.tolist()), "")

    def _add_presence(self) -> None:
        """One literal for a job, or with partial orders one for each operation."""
        instance, shared = self.instance, {}
        for op in self.subproblem.choices:
            job = instance.ops["job"][op]
            own = (
                slice(op, op + 1)
                if instance.partial
                else slice(instance.jobs["ops"][job], instance.jobs["ops_end"][job])
            )
            # Orders that only wait for each other in a ring, or start together, share a job and go in together.
            if own.start not in shared:
                must = (
                    self.subproblem.required
                    or instance.ops["fixed"][own].any()
                    or (self.subproblem.state.start[own] != NOWHERE).any()
                )
                shared[own.start] = self.yes if must else self.model.new_bool_var("")
            self._present[op] = shared[own.start]
            if op not in self.choices:
                self.model.add_bool_or([~self._present[op]])

    def present(self, op: int) -> Expression:
        if op in self._present:
            return self._present[op]
        return self.yes if self.subproblem.state.start[op] != NOWHERE else ~self.yes

    def absent(self, op: int) -> Expression:
        """1 or 0; a plain number where there is no choice."""
        if op not in self.choices:
            return int(self.subproblem.state.start[op] == NOWHERE)
        return 1 - self._present[op] if self.when(op) else 0

    def when(self, *ops: int) -> list[Expression]:
        """The literals under which all these operations are in."""
        return [literal for literal in map(self.present, ops) if literal is not self.yes]

    def moment(self, op: int, finish: bool) -> Expression:
        """The start or the finish, in slots, of a free or a placed operation."""
        if op in self.choices:
            return self.table(op, self.dates[op][finish])
        return int((self.subproblem.state.finish if finish else self.subproblem.state.start)[op])

    def span(self, ops: Sequence[int], exactly: bool = False) -> Span:
        """Of operations that are free or placed."""
        model, present = self.model, self.model.new_bool_var("")
        first, length, last = (model.new_int_var(0, horizon(self.instance), "") for _ in range(3))
        model.add_bool_or([~present, *map(self.present, ops)])
        for op in ops:
            model.add_implication(self.present(op), present)
            model.add(first <= self.moment(op, False)).only_enforce_if(self.when(op))
            model.add(last >= self.moment(op, True)).only_enforce_if(self.when(op))
            model.add(length >= int(self.instance.ops["duration"][op])).only_enforce_if(self.when(op))
        for edge, is_finish in ((first, False), (last, True)) if exactly else ():
            sets_it = [model.new_bool_var("") for _ in ops]
            model.add_bool_or([~present, *sets_it])
            for op, literal in zip(ops, sets_it, strict=True):
                model.add_implication(literal, self.present(op))
                model.add(edge == self.moment(op, is_finish)).only_enforce_if(literal)
        return Span(first, last, present, model.new_optional_interval_var(first, length, last, present, ""))

    def at_start(self, op: int, values: Ints) -> Expression:
        """Of values by slot, the one at the start of a free or a placed operation."""
        if op in self.choices:
            return self.table(op, values[self.dates[op][0]])
        return int(values[self.subproblem.state.start[op]])

    def all_of(self, literals: Iterable[Expression]) -> Expression:
        """A literal that is true just where all these are."""
        open_ = [literal for literal in literals if literal.index != self.yes.index]
        if any(literal.index == (~self.yes).index for literal in open_):
            return ~self.yes
        if len(open_) < 2:
            return open_[0] if open_ else self.yes
        result = self.model.new_bool_var("")
        self.model.add_bool_and(open_).only_enforce_if(result)
        self.model.add_bool_or([result, *(~literal for literal in open_)])
        return result

    def any_of(self, literals: Iterable[Expression]) -> Expression:
        return ~self.all_of(~literal for literal in literals)

    def reaches_over(self, ops: Iterable[int], first: int, last: int) -> Expression:
        """A literal: one of these operations starts in the first slot or earlier, and one ends after the last slot."""

        def is_after(op: int, slot: int, finish: bool) -> Expression:
            if op in self.choices:
                return self._from(op, int(np.searchsorted(self.dates[op][finish], slot, side="right")))
            return self.yes if self.moment(op, finish) > slot else ~self.yes

        own = self.may_be_placed(ops)
        begun = self.any_of(self.all_of((self.present(op), ~is_after(op, first, False))) for op in own)
        unfinished = self.any_of(self.all_of((self.present(op), is_after(op, last, True))) for op in own)
        return self.all_of((begun, unfinished))

    def may_be_placed(self, ops: Iterable[int]) -> list[int]:
        return [op for op in ops if op in self.choices or self.subproblem.state.start[op] != NOWHERE]

    def table(self, op: int, values: Ints, least: int = -FAR, most: int = FAR) -> Expression:
        """Takes the value that stands beside the operation's choice. Values beyond `least` and `most` may be off."""
        give_way()
        choices, values = self.choices[op], np.clip(values, least, most)
        if values.min() == values.max():
            return int(values[0])
        inner = np.flatnonzero((values > least) & (values < most))
        offset = int((values - choices)[inner[0] if len(inner) else np.argmax(values)])
        if np.array_equal(np.clip(choices + offset, least, most), values):
            return self.slot[op] + offset
        key = op, values.tobytes()
        if key not in self._tables:
            self._tables[key] = self._pieces(op, values)
        return self._tables[key]

    def _pieces(self, op: int, values: Ints) -> Expression:
        choices, slot, result = self.choices[op], self.slot[op], self._among(values)
        offsets, rises = values - choices, np.diff(values)
        if not ((rises[1:] == 0) & (rises[:-1] == 0)).any():  # no level pieces: the variable plus its jumps
            jumps = np.flatnonzero(np.diff(offsets)) + 1
            steps = (int(offsets[n] - offsets[n - 1]) * self._from(op, n) for n in jumps.tolist())
            self.model.add(result == slot + int(offsets[0]) + sum(steps))
            return result
        first = 0
        while first < len(values):
            level, sloped = (_run_length(row[first:]) for row in (values, offsets))
            end = first + max(level, sloped)
            inside = [self._from(op, first), ~self._from(op, end)]
            value = int(values[first]) if level >= sloped else slot + int(offsets[first])
            self.model.add(result == value).only_enforce_if(inside)
            self.model.add(result >= int(values[first:].min())).only_enforce_if(inside[0])
            self.model.add(result <= int(values[:end].max())).only_enforce_if(inside[1])
            first = end
        return result

    def _from(self, op: int, n: int) -> Expression:
        """True where the operation takes its n-th choice or a later one."""
        if n in (0, len(self.choices[op])):
            return ~self.yes if n else self.yes
        if (op, n) not in self._reached:
            self._reached[op, n] = literal = self.model.new_bool_var("")
            self.model.add(self.slot[op] >= int(self.choices[op][n])).only_enforce_if(literal)
            self.model.add(self.slot[op] < int(self.choices[op][n])).only_enforce_if(~literal)
        return self._reached[op, n]

    def starts(self, solution: Any) -> Ints:
        """The whole schedule: the placed work, and the free work as a solver or its callback has it."""
        starts = self.subproblem.state.start.copy()
        for op, slot in self.slot.items():
            if solution.boolean_value(self._present[op]):
                starts[op] = self.instance.slots[self.instance.ops["calendar"][op], solution.value(slot)]
        return starts

    def hint(self, starts: Ints) -> None:
        for op, slot in self.slot.items():
            if starts[op] != NOWHERE:
                self.model.add_hint(slot, int(self.instance.worked[self.instance.ops["calendar"][op], starts[op]]))
        literals = {literal.index: (literal, op) for op, literal in self._present.items() if literal is not self.yes}
        for literal, op in literals.values():
            self.model.add_hint(literal, bool(starts[op] != NOWHERE))


def _run_length(row: Ints) -> int:
    return int(np.argmax(np.append(row != row[0], True)))
