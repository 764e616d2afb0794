"""A goal applied to one instance. It alone knows where a term stands in a score."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import UNCOVERED, Instance, State
from wrenchplan.scheduling.kernel.records import FAR, Ints, Table
from wrenchplan.scheduling.objectives.evaluation import Evaluation, evaluate
from wrenchplan.scheduling.objectives.goals import TERMS, Level
from wrenchplan.scheduling.objectives.left_out import LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.term import Term
from wrenchplan.scheduling.objectives.waiting import WAITING

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


Score = tuple[int, ...]  # the smaller is the better, compared from the left

PRICE_STEPS = 6_000_000  # whole numbers stand for prices; this many make a price of 1 for an hour


class Solution(NamedTuple):
    score: Score
    starts: Ints
    turns: Table  # who does what, where the instance has people


class Objective:
    def __init__(self, instance: Instance, goal: Sequence[Level]) -> None:
        self.instance, self.goal = instance, goal
        self.size = self.provable = 0  # how many levels it has, and how many a proof is about
        self._terms: list[Term] = []
        self._places: dict[Term, list[tuple[int, bool]]] = defaultdict(list)
        self.work_levels = 0  # the first ones, which are only about what is left out
        self._is_priced: list[bool] = []  # by level
        ranks, levels, prices = np.append(instance.orders["rank"], 0), [], []
        for level in goal:
            for term, price in level.prices.items():
                by_row = np.zeros(len(ranks))
                by_row[slice(-1) if term.is_by_order else -1] = price(instance) if callable(price) else price
                # A term that has a level to itself keeps its own unit, in which the bounds are.
                prices.append(by_row * term.scale(instance) * PRICE_STEPS if len(level.prices) > 1 else by_row)
                levels.append(self.size + ranks * level.by_rank)
                self._terms.append(term)
                self._places[term].append((self.size, level.by_rank))
            is_of_work = self.work_levels == self.size and level.prices.keys() <= set(LEFT_OUT)
            self._is_priced += [len(level.prices) > 1] * (instance.ranks if level.by_rank else 1)
            self.size = len(self._is_priced)
            self.work_levels = self.size if is_of_work else self.work_levels
            self.provable = self.provable if level.is_tie_break else self.size
        self._level, self._price = np.stack(levels, axis=1), np.stack(prices, axis=1).round().astype(np.int64)

    @property
    def is_workable(self) -> bool:
        """Whether work has to pay for its shape, and may stay out although it would fit."""
        return self.has(WAITING) and not self.has(MAKESPAN)

    def has(self, term: Term) -> bool:
        return term in self._places

    def level_of(self, term: Term, rank: int = 0) -> int:
        """The first level that counts the term for this rank."""
        columns = [n for n, own in enumerate(self._terms) if own is term]
        if len(columns) > 1:
            rows = np.append(self.instance.orders["rank"] == rank, True)
            columns = [n for n in columns if self._price[rows, n].any()] or columns[-1:]
        first, by_rank = self._places[term][self._terms[: columns[0]].count(term)]
        return first + rank if by_rank else first

    def up_to(self, level: int) -> Objective:
        """Without the levels after this one."""
        sizes = np.cumsum([self.instance.ranks if one.by_rank else 1 for one in self.goal])
        return Objective(self.instance, self.goal[: int(np.searchsorted(sizes, level, side="right")) + 1])

    def without(self, term: Term) -> Objective:
        """With the same levels, in which the term is free."""
        free = ({one: 0 if one is term else price for one, price in level.prices.items()} for level in self.goal)
        return Objective(self.instance, [old._replace(prices=new) for old, new in zip(self.goal, free, strict=True)])

    def is_priced(self, level: int) -> bool:
        """Whether it adds up several terms, in PRICE_STEPS."""
        return self._is_priced[level]

    def new_evaluation(self, state: State) -> Evaluation:
        rows = len(self._price)
        evaluation = Evaluation(
            term=np.array([TERMS.index(term) for term in self._terms], np.int64),
            level=self._level,
            price=self._price,
            cost=np.zeros_like(self._price),
            trial=np.zeros_like(self._price),
            weighed=np.zeros(rows + 1, np.int64),
            weighed_in=np.zeros(rows, np.int64),
            score=np.zeros(self.size, np.int64),
            change=np.zeros(self.size, np.int64),
        )
        evaluate(self.instance, state, evaluation)
        return evaluation

    def solution(self, state: State) -> Solution:
        """A schedule that lacks a team, or the stop under which Keep running rested, is worse than any other."""
        score = [FAR * FAR] * self.size if state.marks[UNCOVERED] else self.new_evaluation(state).score.tolist()
        return Solution(tuple(score), state.start.copy(), state.teams.turns.copy())

    def cost_of(self, terms: Collection[Term], state: State) -> Score:
        """What just these terms add to the score."""
        cost = self.new_evaluation(state).cost * [term in terms for term in self._terms]
        score = np.zeros(self.size + 1, np.int64)  # one more for a plan with no ranks
        np.add.at(score, self._level, cost)
        return tuple(score[:-1].tolist())

    def before(self, term: Term, score: Score, rank: int = 0) -> Score:
        """The levels that count for more than the term."""
        return score[: self.level_of(term, rank)]

    def orders_up_to(self, level: int) -> NDArray[np.bool_]:
        """Flags the orders that count in this level or in one before it."""
        counts = ((self._level <= level) & (self._price > 0)).max(axis=1)
        return np.asarray(counts[:-1] | counts[-1])

    def values(self, state: State) -> dict[str, float]:
        """Each of its terms by name, without a price, in hours or pieces."""
        plain = Objective(self.instance, [Level({term: 1}) for term in self._places]).solution(state).score
        return {term.name: round(n * term.scale(self.instance), 4) for term, n in zip(self._places, plain, strict=True)}

    def expression(self, variables: Variables, level: int) -> Expression:
        """One level of the score, for CP-SAT."""
        counted = (self._level == level) & (self._price > 0)
        is_free = np.zeros(len(counted), bool)
        is_free[[*self.instance.ops["order"][list(variables.choices)], -1]] = True
        fixed = int(self.new_evaluation(variables.subproblem.state).cost[counted & ~is_free[:, None]].sum())
        free = np.argwhere(counted & is_free[:, None]).tolist()
        return fixed + sum(int(self._price[row, n]) * self._terms[n].expression(variables, row) for row, n in free)
