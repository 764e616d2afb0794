"""Which search gets how much of the time, for each goal and method."""

from functools import partial

import numpy as np

from wrenchplan.scheduling.bounds.finish import finish_bound
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT, OPERATIONS_LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.objective import Score
from wrenchplan.scheduling.objectives.waiting import WAITING
from wrenchplan.scheduling.options import Method
from wrenchplan.scheduling.search.annealing import Annealing
from wrenchplan.scheduling.search.completing import closed_up, units_of, with_needed_work
from wrenchplan.scheduling.search.exact_search import settle, shorten
from wrenchplan.scheduling.search.genetic import GeneticAlgorithm
from wrenchplan.scheduling.search.incumbent import LowerBound
from wrenchplan.scheduling.search.local_search import break_ties
from wrenchplan.scheduling.search.neighbourhoods import hard_jobs, let_in, never_fit, tighten_the_end
from wrenchplan.scheduling.search.ruin_and_recreate import anneal_units
from wrenchplan.scheduling.search.workers import Search, TimeSlice, WorkerPool

# Numbers of operations. CP-SAT often settles a tiny plan, sometimes a small one, and hardly ever a larger one.
TINY, SMALL = 70, 300
FIRST_LOOK_SHARE = 0.06  # a short search comes first, so that there is soon a good plan to show, and to prove
TIES_SHARE = 0.12
CLOSING_SHARE = 0.05  # for the waiting and downtime of a shutdown
LEAST_GAIN = 0.02  # of a round of that
URGENT_SHARE = 0.08
SECONDS_FOR_A_PAIR = 0.002  # of orders; a small plan gains nothing from more
ROUNDS, COOLING_ROUNDS = 24, 4
MOST_FOR_A_RANK = 500
FEW_LEFT_OUT = 30
EXACT_SHARE_OF_A_RANK = 0.7


class Strategy:
    def __init__(self, pool: WorkerPool, is_bounded: bool, sees_all_time: bool) -> None:
        self.pool, self.instance, self.incumbent = pool, pool.instance, pool.incumbent
        self.objective, self._method = pool.incumbent.objective, pool.options.method
        self._annealing, self._sees_all_time = Annealing(pool, is_bounded), sees_all_time
        self._same_work_bound = 0
        size = len(self.instance.ops)
        self._exact_share = 0 if self._method is Method.SEARCH or size > SMALL else 0.4 if size <= TINY else 0.1

    def run(self) -> None:
        objective = self.objective
        if self._method not in (Method.AUTO, Method.SEARCH):
            self._exact_alone()
        elif objective.has(MAKESPAN):
            self._shortest()
        elif objective.is_workable:
            self._workable()
        else:
            self._fullest()
        ties = objective.provable
        if objective.has(WAITING) and objective.level_of(WAITING) == ties:
            self._close_up(ties)
            ties += 1
        if any(self.incumbent.best.score[ties:]):
            self.pool.run(self.pool.seconds_left, break_ties)

    def _close_up(self, level: int) -> None:
        """In short rounds, for as long as they pay."""
        pool, incumbent, before = self.pool, self.incumbent, np.inf
        if incumbent.may_gain(level) and pool.seconds_left:
            incumbent.offer(closed_up(self.objective, pool.workers[0].spare, incumbent.best))
        while pool.seconds_left and 0 < incumbent.best.score[level] < before * (1 - LEAST_GAIN):
            before = incumbent.best.score[level]
            self._anneal_units(level, min(pool.seconds_left, pool.options.time_limit * CLOSING_SHARE))

    def _workable(self) -> None:
        """Urgent work goes in, and then as early as it can. The rest is fitted around it."""
        pool, is_urgent = self.pool, self.instance.orders["urgent"] > 0
        if not self.incumbent.work_is_settled:
            self._fill(self._first_look())
        if not self.incumbent.work_is_settled:
            self._choose_work(pool.seconds_left * URGENT_SHARE * 2)
        for level in range(self.objective.work_levels, self.objective.size):
            share = 1 if level + 1 == self.objective.size else max(URGENT_SHARE, is_urgent.mean() / 2)
            self._anneal_units(level, pool.seconds_left * share)

    def _anneal_units(self, level: int, seconds: float) -> None:
        counts = self.objective.orders_up_to(level)[self.instance.ops["order"]] & self.incumbent.possible
        seeds = units_of(self.instance, counts)
        seconds = min(seconds, SECONDS_FOR_A_PAIR * (len(seeds) + 3) ** 2)
        until = self.pool.seconds_used + seconds
        for n in range(COOLING_ROUNDS if len(seeds) else 0):
            cooling = n / COOLING_ROUNDS, (n + 1) / COOLING_ROUNDS
            self.pool.run(
                (until - self.pool.seconds_used) / (COOLING_ROUNDS - n), partial(anneal_units, level, seeds, cooling)
            )

    @property
    def _seconds_before_ties(self) -> float:
        share = CLOSING_SHARE if self.objective.has(WAITING) else TIES_SHARE
        return self.pool.seconds_left * (1 - share if self.incumbent.has_ties_to_break else 1)

    def _first_look(self) -> float:
        return min(self.pool.seconds_left * FIRST_LOOK_SHARE, 0.1 + len(self.instance.ops) / 2000)

    def _fullest(self) -> None:
        self._fill(self._first_look())
        if not self.incumbent.work_is_settled:
            self.pool.run(self._first_look() / 3, break_ties)
            self._choose_work(self._seconds_before_ties)

    def _fill(self, seconds: float) -> None:
        for _, share, search in self._annealing.ranks(seconds):
            self.pool.run(share, search)

    def _choose_work(self, seconds: float) -> None:
        pool, until = self.pool, self.pool.seconds_used + seconds
        if self._method is Method.SEARCH:
            self._annealing.bound_all_labour(seconds / 10)
            self._fill(until - pool.seconds_used)
            return
        self._see_to_hard_jobs(seconds / 4)
        self._annealing.bound_all_labour(seconds / 10)
        settles_the_rest = self.objective.has(MAKESPAN) and self._exact_share
        for rank, share, search in self._annealing.ranks(
            (until - pool.seconds_used) * (0.8 if settles_the_rest else 1)
        ):
            self._fill_rank(rank, share, search)
        if settles_the_rest:
            self._settle_in_turn(until, self.objective.level_of(OPERATIONS_LEFT_OUT))

    def _see_to_hard_jobs(self, seconds: float) -> None:
        hard, hopeless = hard_jobs(self.instance, self.incumbent, lambda: self.pool.seconds_left), list[int]()
        if hard and self._sees_all_time:
            self.pool.run(seconds / 2, None, partial(never_fit, hard, hopeless))
            self.incumbent.rule_out(hopeless)
        if hard := [job for job in hard if job not in hopeless]:
            self.pool.run(seconds / 2, None, partial(let_in, hard, seconds / 2))

    def _fill_rank(self, rank: int, seconds: float, search: Search) -> None:
        """CP-SAT takes on all the ranks so far while they are small, and else the few jobs that are left out."""
        pool, ops, incumbent = self.pool, self.instance.ops, self.incumbent
        level, until = self.objective.level_of(LABOUR_LEFT_OUT, rank), pool.seconds_used + seconds
        if with_needed_work(self.instance, self.objective.orders_up_to(level)).sum() <= MOST_FOR_A_RANK:
            pool.run(min(seconds * (1 - EXACT_SHARE_OF_A_RANK), len(ops) / 200), search)
            if incumbent.may_gain(level):
                pool.run(until - pool.seconds_used, None, partial(settle, level, self._sees_all_time))
            return
        out = np.unique(ops["job"][(incumbent.best.starts == NOWHERE) & incumbent.possible & (ops["rank"] == rank)])
        jobs = pool.workers[-1].rng.permutation(out).tolist() * 3
        pool.run(seconds, search, partial(let_in, jobs, seconds / 2) if len(out) <= FEW_LEFT_OUT else None)

    def _settle_in_turn(self, until: float, first: int) -> None:
        """CP-SAT alone. Where all the work goes in, the finish is left to a model that knows so."""
        pool, objective = self.pool, self.objective
        for level in range(first, objective.provable):
            is_finish = objective.has(MAKESPAN) and level == objective.level_of(MAKESPAN)
            if self.incumbent.may_gain(level) and not (is_finish and self.incumbent.has_all_work):
                share = 0.5 if level + 1 < objective.provable else 1
                pool.run((until - pool.seconds_used) * share, None, partial(settle, level, self._sees_all_time))

    def _shortest(self) -> None:
        if not self.incumbent.work_is_settled:
            self._fill(self._first_look())
        if not self.incumbent.work_is_settled:
            self._choose_work(self.pool.seconds_left / 2)
        self._find_bound()
        self._evolve(self._first_look(), 2)
        self._evolve(self._seconds_before_ties, ROUNDS)

    @property
    def _work(self) -> Score:
        return self.objective.before(MAKESPAN, self.incumbent.best.score)

    def _find_bound(self) -> None:
        known = self.incumbent.bound(self.objective.level_of(MAKESPAN))
        self._note_bound(known or finish_bound(self.instance, self.incumbent.best.starts, self.incumbent.finish))

    def _note_bound(self, finish: int) -> None:
        """It holds for the work of the best schedule, and so for every plan only where that is all the work."""
        self._same_work_bound = max(self._same_work_bound, finish)
        if self.incumbent.has_all_work:
            self.incumbent.add_bound(LowerBound(self._work, finish))

    @property
    def _may_shorten(self) -> bool:
        is_open = self.incumbent.finish > self._same_work_bound and not self.incumbent.is_optimal
        return is_open and self.pool.seconds_left > 0

    def _evolve(self, seconds: float, rounds: int) -> None:
        if seconds <= 0 or not self._may_shorten:
            return
        pool, work = self.pool, self._work
        algorithm, until = GeneticAlgorithm(pool, seconds, self._same_work_bound), pool.seconds_used + seconds
        turns = self._exact_turns(seconds) if rounds == ROUNDS and self._method is Method.AUTO else []
        while self._may_shorten and pool.seconds_used < until and self._work == work:
            length, besides = seconds / rounds, None
            if turns and pool.seconds_used >= algorithm.began + turns[0][0] * seconds:
                _, length, besides = turns.pop(0)
            pool.run(min(length, until - pool.seconds_used), algorithm.work, besides)
            self._note_bound(self._same_work_bound)
            algorithm.enough = self._same_work_bound
            algorithm.migrate()
        algorithm.leave_parents()
        if self._work != work:  # a shorter plan has made room for more work
            self._same_work_bound = 0
            self._evolve(until - pool.seconds_used, rounds)

    def _exact_turns(self, seconds: float) -> list[tuple[float, float, Search]]:
        """After which share of the time CP-SAT takes one worker, and for how long."""
        share = self._exact_share / (1 if len(self.pool.workers) > 1 else 2)
        if not share:
            return [(0.85, seconds / ROUNDS, partial(tighten_the_end, seconds / ROUNDS))]
        return [(0, seconds * share / 2, self._prove_finish), (0.7, seconds * share / 2, self._prove_finish)]

    def _prove_finish(self, time_slice: TimeSlice) -> None:
        self._same_work_bound = shorten(self._same_work_bound, self._method, time_slice)

    def _exact_alone(self) -> None:
        pool, has_makespan = self.pool, self.objective.has(MAKESPAN)
        if not (has_makespan and self.incumbent.work_is_settled):
            self._settle_in_turn(pool.seconds_used + self._seconds_before_ties * (0.5 if has_makespan else 1), 0)
        if has_makespan and not self.incumbent.is_optimal:
            work = self._work
            self._find_bound()
            pool.run(self._seconds_before_ties, None, self._prove_finish)
            if self._work == work:
                self._note_bound(self._same_work_bound)
