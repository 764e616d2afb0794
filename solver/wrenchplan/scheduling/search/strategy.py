"""Which search gets how much of the time, for each goal and method."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from wrenchplan.scheduling.bounds.finish import finish_bound
from wrenchplan.scheduling.kernel.arrays import NOWHERE
from wrenchplan.scheduling.options import Method
from wrenchplan.scheduling.search.annealing import Annealing
from wrenchplan.scheduling.search.completing import up_to_rank
from wrenchplan.scheduling.search.exact_search import ExactSearch
from wrenchplan.scheduling.search.genetic import GeneticAlgorithm
from wrenchplan.scheduling.search.incumbent import LowerBound
from wrenchplan.scheduling.search.local_search import break_ties
from wrenchplan.scheduling.search.neighbourhoods import jobs_that_never_fit_greedily, let_in, never_fit, tighten_the_end
from wrenchplan.scheduling.search.workers import Search, TimeSlice, WorkerPool

# Numbers of operations. CP-SAT often settles a tiny plan, sometimes a small one, and hardly ever a larger one.
TINY, SMALL = 70, 300
FIRST_LOOK_SHARE = 0.06  # a short search comes first, so that there is soon a good plan to show, and to prove
TIES_SHARE = 0.12
ROUNDS = 24
MOST_FOR_A_RANK = 500
FEW_LEFT_OUT = 30
EXACT_SHARE_OF_A_RANK = 0.7


class Strategy:
    def __init__(self, pool: WorkerPool, is_bounded: bool, sees_all_time: bool) -> None:
        self.pool, self.instance, self.incumbent, self._sees_all_time = (
            pool,
            pool.instance,
            pool.incumbent,
            sees_all_time,
        )
        self._annealing, self._method = Annealing(pool, is_bounded), pool.options.method
        self._same_work_bound = 0
        size = len(self.instance.ops)
        self._exact_share = 0 if self._method is Method.SEARCH or size > SMALL else 0.4 if size <= TINY else 0.1

    def run(self) -> None:
        if self._method in (Method.CP_SAT, Method.FLOW):
            self._exact_alone()
        elif self.incumbent.shortest:
            self._shortest()
        else:
            self._priority()

    @property
    def _work_is_settled(self) -> bool:
        return self.incumbent.proven() >= self.instance.ranks + self.incumbent.shortest

    def _first_look(self) -> float:
        return min(self.pool.seconds_left * FIRST_LOOK_SHARE, 0.1 + len(self.instance.ops) / 2000)

    def _priority(self) -> None:
        pool, ties = self.pool, partial(break_ties, self.instance, self.incumbent)
        self._fill(self._first_look())
        if not self._work_is_settled:
            pool.run(self._first_look() / 3, ties)
            self._choose_work(pool.seconds_left * (1 - TIES_SHARE))
        pool.run(pool.seconds_left, ties)

    def _fill(self, seconds: float) -> None:
        for _, share, job in self._annealing.ranks(seconds):
            self.pool.run(share, job)

    def _choose_work(self, seconds: float) -> None:
        pool = self.pool
        until = pool.seconds_used + seconds
        if self._method is Method.SEARCH:
            self._annealing.bound_all_labour(seconds / 10)
            self._fill(until - pool.seconds_used)
            return
        self._see_to_hard_jobs(seconds / 4)
        self._annealing.bound_all_labour(seconds / 10)
        settles_the_rest = self.incumbent.shortest and self._exact_share
        for rank, share, job in self._annealing.ranks((until - pool.seconds_used) * (0.8 if settles_the_rest else 1)):
            self._fill_rank(rank, share, job)
        if settles_the_rest:
            self._settle_in_turn(until, self.instance.ranks)

    def _see_to_hard_jobs(self, seconds: float) -> None:
        instance, incumbent, hopeless = self.instance, self.incumbent, list[int]()
        hard = jobs_that_never_fit_greedily(instance, incumbent, lambda: self.pool.seconds_left)
        if hard and self._sees_all_time:
            self.pool.run(seconds / 2, None, partial(never_fit, instance, hard, hopeless))
            incumbent.rule_out(hopeless)
        if hard := [job for job in hard if job not in hopeless]:
            self.pool.run(seconds / 2, None, partial(let_in, instance, incumbent, hard, seconds / 2))

    def _fill_rank(self, rank: int, seconds: float, job: Search) -> None:
        """CP-SAT takes on all the ranks so far while they are small, and else the few jobs that are left out."""
        pool, instance, incumbent = self.pool, self.instance, self.incumbent
        if up_to_rank(instance, rank).sum() <= MOST_FOR_A_RANK:
            until = pool.seconds_used + seconds
            pool.run(min(seconds * (1 - EXACT_SHARE_OF_A_RANK), len(instance.ops) / 200), job)
            if incumbent.best.score[rank] > incumbent.bound(rank):
                pool.run(until - pool.seconds_used, None, partial(self._settle, rank))
            return
        out = np.unique(
            instance.ops["job"][
                (incumbent.best.starts == NOWHERE) & incumbent.possible & (instance.ops["rank"] == rank)
            ]
        )
        jobs = pool.workers[-1].rng.permutation(out).tolist() * 3
        pool.run(
            seconds, job, partial(let_in, instance, incumbent, jobs, seconds / 2) if len(out) <= FEW_LEFT_OUT else None
        )

    def _settle(self, figure: int, time_slice: TimeSlice) -> Iterator[LowerBound]:
        return ExactSearch(self.instance, self.incumbent, time_slice, time_slice.seconds).settle(
            figure, self._sees_all_time
        )

    def _settle_in_turn(self, until: float, first: int) -> None:
        """CP-SAT alone. Where all the work goes in, the finish is left to a model that knows so."""
        pool, incumbent = self.pool, self.incumbent
        for figure in range(first, incumbent.figures):
            is_open = incumbent.best.score[figure] > incumbent.bound(figure)
            if is_open and not (figure > self.instance.ranks and self._has_all_work):
                share = 0.5 if figure + 1 < incumbent.figures else 1
                pool.run((until - pool.seconds_used) * share, None, partial(self._settle, figure))

    @property
    def _has_all_work(self) -> bool:
        return bool((self.incumbent.best.starts != NOWHERE)[self.incumbent.possible].all())

    def _shortest(self) -> None:
        pool = self.pool
        if not self._work_is_settled:
            self._fill(self._first_look())
        if not self._work_is_settled:
            self._choose_work(pool.seconds_left / 2)
        self._find_bound()
        self._evolve(self._first_look(), 2)
        self._evolve(pool.seconds_left, ROUNDS)

    def _find_bound(self) -> None:
        known = self.incumbent.bound(self.instance.ranks + 1)
        self._note_bound(known or finish_bound(self.instance, self.incumbent.best.starts, self.incumbent.finish))

    def _note_bound(self, finish: int) -> None:
        """It holds for the work of the best schedule, and so for every plan only where that is all the work."""
        self._same_work_bound = max(self._same_work_bound, finish)
        if self._has_all_work:
            self.incumbent.add_bound(LowerBound(self.incumbent.best.score[: self.instance.ranks + 1], finish))

    @property
    def _may_shorten(self) -> bool:
        return (
            self.pool.seconds_left > 0
            and self.incumbent.finish > self._same_work_bound
            and not self.incumbent.is_optimal
        )

    def _evolve(self, seconds: float, rounds: int) -> None:
        if not self._may_shorten:
            return
        pool, work = self.pool, self.incumbent.best.score[: self.instance.ranks + 1]
        algorithm, until = GeneticAlgorithm(pool, seconds, self._same_work_bound), pool.seconds_used + seconds
        turns = self._exact_turns(seconds) if rounds == ROUNDS and self._method is Method.AUTO else []
        while self._may_shorten and pool.seconds_used < until and self.incumbent.best.score[: len(work)] == work:
            length, besides = seconds / rounds, None
            if turns and pool.seconds_used >= algorithm.began + turns[0][0] * seconds:
                _, length, besides = turns.pop(0)
            pool.run(min(length, until - pool.seconds_used), algorithm.work, besides)
            self._note_bound(self._same_work_bound)
            algorithm.enough = self._same_work_bound
            algorithm.migrate()
        if self.incumbent.best.score[: len(work)] != work:  # a shorter plan has made room for more work
            self._same_work_bound = 0
            self._evolve(until - pool.seconds_used, rounds)

    def _exact_turns(self, seconds: float) -> list[tuple[float, float, Search]]:
        """After which share of the time CP-SAT takes one worker, and for how long."""
        share = self._exact_share / (1 if len(self.pool.workers) > 1 else 2)
        if not share:
            return [(0.85, seconds / ROUNDS, partial(tighten_the_end, self.instance, self.incumbent, seconds / ROUNDS))]
        return [(0, seconds * share / 2, self._prove_finish), (0.7, seconds * share / 2, self._prove_finish)]

    def _prove_finish(self, time_slice: TimeSlice) -> None:
        search = ExactSearch(self.instance, self.incumbent, time_slice, time_slice.seconds, self._method is Method.FLOW)
        self._same_work_bound = search.shorten(self._same_work_bound)

    def _exact_alone(self) -> None:
        pool = self.pool
        if not self._work_is_settled:
            self._settle_in_turn(
                pool.seconds_used + pool.seconds_left * (0.5 if self.incumbent.shortest else 1 - TIES_SHARE), 0
            )
        if not self.incumbent.shortest:
            pool.run(pool.seconds_left, partial(break_ties, self.instance, self.incumbent))
        elif not self.incumbent.is_optimal:
            work = self.incumbent.best.score[: self.instance.ranks + 1]
            self._find_bound()
            pool.run(pool.seconds_left, None, self._prove_finish)
            if self.incumbent.best.score[: len(work)] == work:
                self._note_bound(self._same_work_bound)
