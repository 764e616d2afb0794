"""Which search gets how much of the time, for each goal and method."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from wrenchplan.scheduling.bounds.finish import finish_bound
from wrenchplan.scheduling.kernel.arrays import NOWHERE
from wrenchplan.scheduling.options import Method
from wrenchplan.scheduling.search.breeding import Breeding
from wrenchplan.scheduling.search.completing import up_to_rank
from wrenchplan.scheduling.search.filling import Filling
from wrenchplan.scheduling.search.neighbourhoods import let_in, never_fit, stubborn_jobs, tighten_the_end
from wrenchplan.scheduling.search.proving import Proving
from wrenchplan.scheduling.search.record import Floor
from wrenchplan.scheduling.search.team import Job, Stint, Team
from wrenchplan.scheduling.search.tidying import break_ties

# Numbers of operations. CP-SAT often settles a tiny plan, sometimes a small one, and hardly ever a larger one.
TINY, SMALL = 70, 300
FIRST_LOOK_SHARE = 0.06  # a short search comes first, so that there is soon a good plan to show, and to prove
TIES_SHARE = 0.12
ROUNDS = 24
MOST_FOR_A_RANK = 500
FEW_LEFT_OUT = 30
EXACT_SHARE_OF_A_RANK = 0.7


class Programme:
    def __init__(self, team: Team, is_bounded: bool, sees_all_time: bool) -> None:
        self.team, self.net, self.record, self._sees_all_time = team, team.net, team.record, sees_all_time
        self._filling, self._method = Filling(team, is_bounded), team.options.method
        self._same_work_floor = 0
        size = len(self.net.ops)
        self._exact_share = 0 if self._method is Method.SEARCH or size > SMALL else 0.4 if size <= TINY else 0.1

    def run(self) -> None:
        if self._method in (Method.CP_SAT, Method.FLOW):
            self._exact_alone()
        elif self.record.shortest:
            self._shortest()
        else:
            self._priority()

    @property
    def _work_is_settled(self) -> bool:
        return self.record.proven() >= self.net.ranks + self.record.shortest

    def _first_look(self) -> float:
        return min(self.team.seconds_left * FIRST_LOOK_SHARE, 0.1 + len(self.net.ops) / 2000)

    def _priority(self) -> None:
        team, ties = self.team, partial(break_ties, self.net, self.record)
        self._fill(self._first_look())
        if not self._work_is_settled:
            team.run(self._first_look() / 3, ties)
            self._choose_work(team.seconds_left * (1 - TIES_SHARE))
        team.run(team.seconds_left, ties)

    def _fill(self, seconds: float) -> None:
        for _, share, job in self._filling.ranks(seconds):
            self.team.run(share, job)

    def _choose_work(self, seconds: float) -> None:
        team = self.team
        until = team.seconds_used + seconds
        if self._method is Method.SEARCH:
            self._filling.bound_all_labour(seconds / 10)
            self._fill(until - team.seconds_used)
            return
        self._see_to_stubborn_jobs(seconds / 4)
        self._filling.bound_all_labour(seconds / 10)
        settles_the_rest = self.record.shortest and self._exact_share
        for rank, share, job in self._filling.ranks((until - team.seconds_used) * (0.8 if settles_the_rest else 1)):
            self._fill_rank(rank, share, job)
        if settles_the_rest:
            self._settle_in_turn(until, self.net.ranks)

    def _see_to_stubborn_jobs(self, seconds: float) -> None:
        net, record, hopeless = self.net, self.record, list[int]()
        stubborn = stubborn_jobs(net, record, lambda: self.team.seconds_left)
        if stubborn and self._sees_all_time:
            self.team.run(seconds / 2, None, partial(never_fit, net, stubborn, hopeless))
            record.rule_out(hopeless)
        if stubborn := [job for job in stubborn if job not in hopeless]:
            self.team.run(seconds / 2, None, partial(let_in, net, record, stubborn, seconds / 2))

    def _fill_rank(self, rank: int, seconds: float, job: Job) -> None:
        """CP-SAT takes on all the ranks so far while they are small, and else the few jobs that are left out."""
        team, net, record = self.team, self.net, self.record
        if up_to_rank(net, rank).sum() <= MOST_FOR_A_RANK:
            until = team.seconds_used + seconds
            team.run(min(seconds * (1 - EXACT_SHARE_OF_A_RANK), len(net.ops) / 200), job)
            if record.best.score[rank] > record.floor(rank):
                team.run(until - team.seconds_used, None, partial(self._settle, rank))
            return
        out = np.unique(net.ops["job"][(record.best.starts == NOWHERE) & record.possible & (net.ops["rank"] == rank)])
        jobs = team.hands[-1].dice.permutation(out).tolist() * 3
        team.run(seconds, job, partial(let_in, net, record, jobs, seconds / 2) if len(out) <= FEW_LEFT_OUT else None)

    def _settle(self, figure: int, stint: Stint) -> Iterator[Floor]:
        return Proving(self.net, self.record, stint, stint.seconds).settle(figure, self._sees_all_time)

    def _settle_in_turn(self, until: float, first: int) -> None:
        """CP-SAT alone. Where all the work goes in, the finish is left to a model that knows so."""
        team, record = self.team, self.record
        for figure in range(first, record.figures):
            is_open = record.best.score[figure] > record.floor(figure)
            if is_open and not (figure > self.net.ranks and self._has_all_work):
                share = 0.5 if figure + 1 < record.figures else 1
                team.run((until - team.seconds_used) * share, None, partial(self._settle, figure))

    @property
    def _has_all_work(self) -> bool:
        return bool((self.record.best.starts != NOWHERE)[self.record.possible].all())

    def _shortest(self) -> None:
        team = self.team
        if not self._work_is_settled:
            self._fill(self._first_look())
        if not self._work_is_settled:
            self._choose_work(team.seconds_left / 2)
        self._find_floor()
        self._breed(self._first_look(), 2)
        self._breed(team.seconds_left, ROUNDS)

    def _find_floor(self) -> None:
        known = self.record.floor(self.net.ranks + 1)
        self._note_floor(known or finish_bound(self.net, self.record.best.starts, self.record.finish))

    def _note_floor(self, finish: int) -> None:
        """It holds for the work of the best schedule, and so for every plan only where that is all the work."""
        self._same_work_floor = max(self._same_work_floor, finish)
        if self._has_all_work:
            self.record.add_floor(Floor(self.record.best.score[: self.net.ranks + 1], finish))

    @property
    def _may_shorten(self) -> bool:
        return self.team.seconds_left > 0 and self.record.finish > self._same_work_floor and not self.record.is_optimal

    def _breed(self, seconds: float, rounds: int) -> None:
        if not self._may_shorten:
            return
        team, work = self.team, self.record.best.score[: self.net.ranks + 1]
        breeding, until = Breeding(team, seconds, self._same_work_floor), team.seconds_used + seconds
        turns = self._exact_turns(seconds) if rounds == ROUNDS and self._method is Method.AUTO else []
        while self._may_shorten and team.seconds_used < until and self.record.best.score[: len(work)] == work:
            length, besides = seconds / rounds, None
            if turns and team.seconds_used >= breeding.began + turns[0][0] * seconds:
                _, length, besides = turns.pop(0)
            team.run(min(length, until - team.seconds_used), breeding.work, besides)
            self._note_floor(self._same_work_floor)
            breeding.enough = self._same_work_floor
            breeding.trade()
        if self.record.best.score[: len(work)] != work:  # a shorter plan has made room for more work
            self._same_work_floor = 0
            self._breed(until - team.seconds_used, rounds)

    def _exact_turns(self, seconds: float) -> list[tuple[float, float, Job]]:
        """After which share of the time CP-SAT takes one hand, and for how long."""
        share = self._exact_share / (1 if len(self.team.hands) > 1 else 2)
        if not share:
            return [(0.85, seconds / ROUNDS, partial(tighten_the_end, self.net, self.record, seconds / ROUNDS))]
        return [(0, seconds * share / 2, self._prove_finish), (0.7, seconds * share / 2, self._prove_finish)]

    def _prove_finish(self, stint: Stint) -> None:
        proving = Proving(self.net, self.record, stint, stint.seconds, self._method is Method.FLOW)
        self._same_work_floor = proving.shorten(self._same_work_floor)

    def _exact_alone(self) -> None:
        team = self.team
        if not self._work_is_settled:
            self._settle_in_turn(
                team.seconds_used + team.seconds_left * (0.5 if self.record.shortest else 1 - TIES_SHARE), 0
            )
        if not self.record.shortest:
            team.run(team.seconds_left, partial(break_ties, self.net, self.record))
        elif not self.record.is_optimal:
            work = self.record.best.score[: self.net.ranks + 1]
            self._find_floor()
            team.run(team.seconds_left, None, self._prove_finish)
            if self.record.best.score[: len(work)] == work:
                self._note_floor(self._same_work_floor)
