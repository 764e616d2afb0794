"""Simulated annealing for the most labour hours, one rank after another."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from wrenchplan.scheduling.bounds.hours import HoursProgram, Share
from wrenchplan.scheduling.kernel.annealing import anneal
from wrenchplan.scheduling.kernel.records import NOWHERE, Floats
from wrenchplan.scheduling.objectives.goals import MOST_WORK
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT
from wrenchplan.scheduling.objectives.objective import Objective
from wrenchplan.scheduling.search.completing import resume, with_needed_work
from wrenchplan.scheduling.search.incumbent import LowerBound
from wrenchplan.scheduling.search.workers import EFFORT_PER_CALL, SECONDS_BETWEEN_OFFERS, Search, TimeSlice, WorkerPool

FIRST_TEMPERATURE = 0.15  # of a typical job's labour: the loss that a move may risk at first
FIRST_PRICE_SHARE = 0.7  # how much of the room's shadow price counts against a job at first
PENALTY_KEPT = 0.85  # from one call of the kernel to the next
NEXT_RANKS_SHARE = 0.5  # each rank that is not settled gets this much of the time of the one before
LP_SHARE = 0.2  # of a rank's time


class Annealing:
    def __init__(self, pool: WorkerPool, is_bounded: bool) -> None:
        """`is_bounded` says that the horizon is the plan's End, and not just as far as the engine looks."""
        self.pool, self.instance, self.incumbent, self._is_bounded = pool, pool.instance, pool.incumbent, is_bounded
        self._by_rank, self._level = (
            Objective(pool.instance, [MOST_WORK]),
            partial(pool.incumbent.objective.level_of, LABOUR_LEFT_OUT),
        )
        # Those that have a level to themselves
        self._ranks = sum(
            self._level(rank) < pool.incumbent.objective.work_levels for rank in range(pool.instance.ranks)
        )
        self._costs: dict[tuple[int, ...], Floats] = {}

    @cached_property
    def _program(self) -> HoursProgram:
        return HoursProgram(self.instance, self.incumbent.possible)

    def ranks(self, seconds: float) -> Iterator[tuple[int, float, Search]]:
        """Each rank that may still gain, with its share of the time that is then left and the search that fills it."""
        pool, incumbent = self.pool, self.incumbent
        until = pool.seconds_used + seconds
        for rank in range(self._ranks):
            out = (incumbent.best.starts == NOWHERE) & incumbent.possible
            missing = np.bincount(self.instance.ops["rank"][out], minlength=self.instance.ranks)[rank : self._ranks]
            if missing[0] and pool.seconds_left:
                weights = missing**0.25 * NEXT_RANKS_SHARE ** np.cumsum(missing > 0)
                share = weights[0] / weights.sum()
                cost = self._price(rank, (until - pool.seconds_used) * share * LP_SHARE)
                if incumbent.may_gain(self._level(rank)):
                    yield rank, (until - pool.seconds_used) * share, partial(self._fill_rank, rank, cost)

    def _reached(self, ranks: int) -> list[int]:
        placed = self.instance.ops[self.incumbent.best.starts != NOWHERE]
        return list(np.bincount(placed["rank"], placed["labour"], ranks)[:ranks].astype(np.int64).tolist())

    def _share(self, ranks: range, reached: list[int], seconds: float) -> Share:
        allowed = np.inf if self.pool.options.repeatable else min(max(seconds, 0.1), self.pool.seconds_left)
        return self._program.share(ranks, reached, allowed, self.pool.cancel.is_set)

    def _price(self, rank: int, seconds: float) -> Floats:
        """Notes the rank's bound, and returns the shadow price of each operation's room."""
        prefix = self.incumbent.best.score[: self._level(rank)]
        if self._is_bounded and prefix not in self._costs:
            most, self._costs[prefix] = self._share(range(rank, rank + 1), self._reached(rank), seconds)
            wanted = int(self.instance.ops["labour"][self.instance.ops["rank"] == rank].sum())
            self.incumbent.add_bound(LowerBound(prefix, wanted - most))
        return self._costs.get(prefix, np.zeros(len(self.instance.ops)))

    def bound_all_labour(self, seconds: float) -> None:
        """A plan that is as good has the proven ranks' hours, and no fewer in the next."""
        if self._is_bounded and self.pool.seconds_left and self._ranks == self.instance.ranks:
            proven = self.incumbent.proven()
            reached = self._reached(sum(self._level(rank) <= proven for rank in range(self.instance.ranks)))
            most = self._share(range(self.instance.ranks), reached, seconds).most
            self.incumbent.most_labour = min(self.incumbent.most_labour, most)

    def _fill_rank(self, rank: int, cost: Floats, time_slice: TimeSlice) -> None:
        instance, worker, incumbent = self.instance, time_slice.worker, self.incumbent
        best_starts = np.where(
            with_needed_work(instance, instance.orders["rank"] <= rank), time_slice.best.starts, NOWHERE
        )
        best_turns = resume(instance, worker.state, best_starts, time_slice.best.turns).teams.best_turns
        evaluation, penalty = self._by_rank.new_evaluation(worker.state), np.zeros(len(instance.jobs))
        left_out = evaluation.score.copy()
        labour, own = instance.ops["labour"] + 1.0, instance.ops["rank"] == rank
        typical = labour[own].sum() / len(np.unique(instance.ops["job"][own]))
        candidates = np.unique(instance.ops["job"][(instance.ops["rank"] <= rank) & incumbent.possible])
        enough = (*left_out[:rank], incumbent.bound(self._level(rank), time_slice.best.score))
        began = offered_at = time_slice.seconds_used
        while time_slice.goes_on:
            left = time_slice.seconds_left / max(time_slice.seconds - began, 1e-9)
            worth, temperature = (labour - cost * FIRST_PRICE_SHARE * left) * own, typical * FIRST_TEMPERATURE * left
            moves = candidates, worth, penalty, rank, temperature, EFFORT_PER_CALL
            if anneal(instance, worker.state, worker.log, evaluation, *moves, left_out, best_starts):
                best_starts, best_turns = worker.state.start, worker.state.teams.turns
                time_slice.end_round()
            elif tuple(left_out[: rank + 1]) == enough:
                time_slice.end_round()
            elif time_slice.seconds_used - offered_at > SECONDS_BETWEEN_OFFERS * max(1, len(instance.ops) / 10_000):
                offered_at = time_slice.seconds_used
                time_slice.offer_completed(best_starts, best_turns)
            penalty *= PENALTY_KEPT
        time_slice.offer_completed(best_starts, best_turns)
