"""A goal applied to one instance. It alone knows where a term stands in a score."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import Instance, Ints, State
from wrenchplan.scheduling.objectives.evaluation import Evaluation, evaluate
from wrenchplan.scheduling.objectives.goals import TERMS, Level
from wrenchplan.scheduling.objectives.term import Term

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


Score = tuple[int, ...]  # the smaller is the better, compared from the left

PRICE_STEPS = 60_000  # whole numbers stand for prices; this many make a price of 1 for an hour


class Solution(NamedTuple):
    score: Score
    starts: Ints


class Objective:
    def __init__(self, instance: Instance, goal: Sequence[Level]) -> None:
        self.instance, self.size, self.provable = (
            instance,
            0,
            0,
        )  # how many levels it has, and how many a proof is about
        self._terms: list[Term] = []
        self._places: dict[Term, tuple[int, bool]] = {}
        ranks, levels, prices = np.append(instance.orders["rank"], 0), [], []
        for level in goal:
            for term, price in level.prices.items():
                by_row = np.zeros(len(ranks))
                by_row[slice(-1) if term.is_by_order else -1] = price(instance) if callable(price) else price
                # A term that has a level to itself keeps its own unit, in which the bounds are.
                prices.append(by_row * term.scale(instance) * PRICE_STEPS if len(level.prices) > 1 else by_row)
                levels.append(self.size + ranks * level.by_rank)
                self._terms.append(term)
                self._places[term] = self.size, level.by_rank
            self.size += instance.ranks if level.by_rank else 1
            self.provable = self.provable if level.is_tie_break else self.size
        self._level, self._price = np.stack(levels, axis=1), np.stack(prices, axis=1).round().astype(np.int64)

    def has(self, term: Term) -> bool:
        return term in self._places

    def level_of(self, term: Term, rank: int = 0) -> int:
        """The last level that counts the term."""
        first, by_rank = self._places[term]
        return first + rank if by_rank else first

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
        return Solution(tuple(self.new_evaluation(state).score.tolist()), state.start.copy())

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
