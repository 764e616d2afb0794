"""The goal Priority: the most labour hours, one rank after another, and then the tie-breaks."""

from functools import partial

import numpy as np

from wrenchplan.scheduling.dates import earliest_dates
from wrenchplan.scheduling.kernel.arrays import NOWHERE, Board, Floats, Ints, Net, new_board
from wrenchplan.scheduling.kernel.filling import fill
from wrenchplan.scheduling.kernel.jobs import place_in_turn
from wrenchplan.scheduling.kernel.justifying import slide_early
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.kernel.scores import score_length
from wrenchplan.scheduling.kernel.tidying import tidy
from wrenchplan.scheduling.priority_rule import turns_by_rank
from wrenchplan.scheduling.search.record import entry_of
from wrenchplan.scheduling.search.team import EFFORT_PER_CALL, Stint, Team

SHARE_FOR_TIES = 0.1
OFFERS_IN_A_STINT = 10


class PrioritySearch:
    def __init__(self, team: Team, shortest: bool = False) -> None:
        self.team, self.net, self.shortest = team, team.net, shortest
        self.turns = turns_by_rank(self.net)
        undated = earliest_dates(self.net).start == NOWHERE
        reduction = np.minimum if self.net.partial else np.maximum
        self.possible = ~reduction.reduceat(undated, self.net.jobs["ops"])

    def run(self) -> None:
        self.fill_ranks(self.team.seconds_left * (1 - SHARE_FOR_TIES))
        self.team.run(self.team.seconds_left, self._break_ties)

    def fill_ranks(self, seconds: float) -> None:
        team = self.team
        until = team.seconds_used + seconds
        for rank in range(self.net.ranks):
            missing = self._missing_jobs()
            if missing[rank]:
                weights = np.sqrt(missing[rank:]) * 0.5 ** np.cumsum(missing[rank:] > 0)
                team.run((until - team.seconds_used) * weights[0] / weights.sum(), partial(self._fill_rank, rank))

    def _missing_jobs(self) -> Ints:
        out = (self.team.record.best.starts == NOWHERE) & self.possible[self.net.ops["job"]]
        return np.bincount(self.net.ops["rank"][out], minlength=self.net.ranks)

    def _fill_rank(self, rank: int, stint: Stint) -> None:
        net, board = self.net, stint.hand.board
        best_starts = without_ranks_after(net, self.team.record.best.starts, rank)
        lay_out(net, board, best_starts)
        left_out = np.zeros((3, net.ranks), np.int64)
        left_out[:2] = entry_of(net, board, False).score[: net.ranks]
        candidates = np.flatnonzero(self.possible & (net.jobs["rank"] <= rank))
        worth: Floats = (net.ops["labour"] + 1.0) * (net.ops["rank"] <= rank)
        typical = worth.sum() / len(candidates)
        spare, offered = new_board(net), 0
        while stint.goes_on:
            share = stint.seconds_used / stint.seconds
            heat = typical * 0.1 * (1 - share)
            if fill(
                net, board, stint.hand.journal, candidates, worth, rank, heat, 3, EFFORT_PER_CALL, left_out, best_starts
            ):
                best_starts = board.start
                stint.end_round()
            elif int(share * OFFERS_IN_A_STINT) > offered:
                offered += 1
                self._offer_filled(spare, best_starts)
        self._offer_filled(spare, best_starts)

    def _offer_filled(self, board: Board, starts: Ints) -> None:
        """Closes the gaps, and gives what is then free to the work that is left out, by rank."""
        lay_out(self.net, board, starts)
        place_in_turn(self.net, board, self.turns)
        slide_early(self.net, board, np.zeros(len(starts), np.int64))
        place_in_turn(self.net, board, self.turns)
        self.team.record.offer(entry_of(self.net, board, self.shortest))

    def _break_ties(self, stint: Stint) -> None:
        net, board, record = self.net, stint.hand.board, self.team.record
        lay_out(net, board, record.best.starts)
        candidates = np.flatnonzero(self.possible)
        change, by_order = np.zeros(score_length(net), np.int64), np.zeros(len(net.orders), np.int64)
        score, gained_at, patience = record.best.score, stint.hand.effort, 20_000 * len(net.ops)
        while len(candidates) and stint.goes_on and stint.hand.effort - gained_at < patience:
            tidy(net, board, stint.hand.journal, candidates, EFFORT_PER_CALL, change, by_order)
            entry = entry_of(net, board, False)
            if entry.score < score:
                score, gained_at = entry.score, stint.hand.effort
                record.offer(entry)
        self._offer_filled(board, board.start.copy())


def without_ranks_after(net: Net, starts: Ints, rank: int) -> Ints:
    """The schedule without its lower ranks, but for what is pinned and what the rest waits for."""
    kept = ((net.jobs["rank"] <= rank) | (net.jobs["pinned"] > 0)).tolist()
    for job in np.flatnonzero(net.jobs["before_end"] > net.jobs["before"])[::-1].tolist():
        if kept[job]:
            for before in net.lists[net.jobs["before"][job] : net.jobs["before_end"][job]].tolist():
                kept[before] = True
    return np.where(np.array(kept)[net.ops["job"]], starts, NOWHERE)
