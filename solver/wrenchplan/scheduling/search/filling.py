"""The search for the most labour hours, one rank after another."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from wrenchplan.scheduling.bounds.hours import HoursProgram
from wrenchplan.scheduling.kernel.arrays import NOWHERE, Floats, new_board
from wrenchplan.scheduling.kernel.filling import fill
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.search.completing import completed, up_to_rank
from wrenchplan.scheduling.search.record import Floor, entry_of
from wrenchplan.scheduling.search.team import EFFORT_PER_CALL, Job, Stint, Team

FIRST_HEAT = 0.15  # of a typical job's labour: the loss that a move may risk at first
FIRST_THRIFT = 0.7  # how much of the room's shadow price counts against a job at first
URGE_KEPT = 0.85  # from one call of the kernel to the next
NEXT_RANKS_SHARE = 0.5  # each rank that is not settled gets this much of the time of the one before
SECONDS_BETWEEN_OFFERS = 0.3
LP_SHARE = 0.2  # of a rank's time


class Filling:
    def __init__(self, team: Team, is_bounded: bool) -> None:
        """`is_bounded` says that the horizon is the plan's End, and not just as far as the engine looks."""
        self.team, self.net, self.record, self._is_bounded = team, team.net, team.record, is_bounded
        self._labour = np.bincount(self.net.ops["rank"], self.net.ops["labour"], self.net.ranks).astype(np.int64)
        self._costs: dict[tuple[int, ...], Floats] = {}

    @cached_property
    def _program(self) -> HoursProgram:
        return HoursProgram(self.net, self.record.possible)

    def ranks(self, seconds: float) -> Iterator[tuple[int, float, Job]]:
        """Each rank that may still gain, with its share of the time that is then left and the job that fills it."""
        team, record = self.team, self.record
        until = team.seconds_used + seconds
        for rank in range(self.net.ranks):
            out = (record.best.starts == NOWHERE) & record.possible
            missing = np.bincount(self.net.ops["rank"][out], minlength=self.net.ranks)[rank:]
            if missing[0] and team.seconds_left:
                weights = missing**0.25 * NEXT_RANKS_SHARE ** np.cumsum(missing > 0)
                share = weights[0] / weights.sum()
                cost = self._price(rank, (until - team.seconds_used) * share * LP_SHARE)
                if record.best.score[rank] > record.floor(rank):
                    yield rank, (until - team.seconds_used) * share, partial(self._fill_rank, rank, cost)

    def _reached(self, ranks: int) -> list[int]:
        return list((self._labour[:ranks] - self.record.best.score[:ranks]).tolist())

    def _allowed(self, seconds: float) -> float:
        return np.inf if self.team.options.repeatable else min(max(seconds, 0.1), self.team.seconds_left)

    def _price(self, rank: int, seconds: float) -> Floats:
        """Notes the rank's bound, and returns the shadow price of each operation's room."""
        prefix = self.record.best.score[:rank]
        if self._is_bounded and prefix not in self._costs:
            most, self._costs[prefix] = self._program.share(
                range(rank, rank + 1), self._reached(rank), self._allowed(seconds)
            )
            self.record.add_floor(Floor(prefix, int(self._labour[rank]) - most))
        return self._costs.get(prefix, np.zeros(len(self.net.ops)))

    def bound_all_labour(self, seconds: float) -> None:
        """A plan that is as good has the proven ranks' hours, and no fewer in the next."""
        if self._is_bounded and self.team.seconds_left:
            reached = self._reached(min(self.record.proven() + 1, self.net.ranks))
            most = self._program.share(range(self.net.ranks), reached, self._allowed(seconds)).most
            self.record.most_labour = min(self.record.most_labour, most)

    def _fill_rank(self, rank: int, cost: Floats, stint: Stint) -> None:
        net, hand, record = self.net, stint.hand, self.record
        best_starts = np.where(up_to_rank(net, rank), stint.first_best.starts, NOWHERE)
        lay_out(net, hand.board, best_starts)
        left_out, urge = np.zeros((3, net.ranks), np.int64), np.zeros(len(net.jobs))
        left_out[:2] = entry_of(net, hand.board, False).score[: net.ranks]
        labour, own = net.ops["labour"] + 1.0, net.ops["rank"] == rank
        typical = labour[own].sum() / len(np.unique(net.ops["job"][own]))
        candidates = np.unique(net.ops["job"][(net.ops["rank"] <= rank) & record.possible])
        enough = (*stint.first_best.score[:rank], record.floor(rank, stint.first_best.score))
        spare, began = new_board(net), stint.seconds_used
        offered_at = began
        while stint.goes_on:
            left = stint.seconds_left / max(stint.seconds - began, 1e-9)
            worth, heat = (labour - cost * FIRST_THRIFT * left) * own, typical * FIRST_HEAT * left
            moves = candidates, worth, urge, rank, heat, EFFORT_PER_CALL
            if fill(net, hand.board, hand.journal, *moves, left_out, best_starts):
                best_starts = hand.board.start
                stint.end_round()
            elif tuple(left_out[1, : rank + 1]) == enough:
                stint.end_round()
            elif stint.seconds_used - offered_at > SECONDS_BETWEEN_OFFERS * max(1, len(net.ops) / 10_000):
                offered_at = stint.seconds_used
                record.offer(completed(net, spare, best_starts, record.shortest))
            urge *= URGE_KEPT
        record.offer(completed(net, spare, best_starts, record.shortest))
