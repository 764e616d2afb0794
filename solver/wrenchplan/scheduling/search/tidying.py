"""The search among plans with the same hours."""

import numpy as np

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Net
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.kernel.scores import score_length
from wrenchplan.scheduling.kernel.tidying import tidy
from wrenchplan.scheduling.search.completing import completed
from wrenchplan.scheduling.search.record import Entry, Record, entry_of
from wrenchplan.scheduling.search.team import EFFORT_PER_CALL, Hand, Stint

PATIENCE = 10_000  # effort without a gain, for each operation


def tidied(net: Net, hand: Hand, starts: np.ndarray, effort: int) -> Entry:
    lay_out(net, hand.board, starts)
    _tidy(net, hand, effort)
    return entry_of(net, hand.board, False)


def _tidy(net: Net, hand: Hand, effort: int) -> None:
    out = np.minimum.reduceat(hand.board.start, net.jobs["ops"]) == NOWHERE
    # Work that is left out rarely gets in here, so only a part of it is tried each time.
    candidates = np.flatnonzero(~out | (hand.dice.random(len(out)) < 0.2) | (len(out) < 50))
    if len(candidates):
        change, by_order = np.zeros(score_length(net), np.int64), np.zeros(len(net.orders), np.int64)
        tidy(net, hand.board, hand.journal, candidates, effort, change, by_order)


def break_ties(net: Net, record: Record, stint: Stint) -> None:
    hand, score, gained_at = stint.hand, stint.first_best.score, stint.hand.effort
    lay_out(net, hand.board, stint.first_best.starts)
    while stint.goes_on and hand.effort - gained_at < PATIENCE * len(net.ops):
        _tidy(net, hand, EFFORT_PER_CALL)
        stint.count(1e-4)
        if (entry := entry_of(net, hand.board, False)).score < score:
            score, gained_at = entry.score, hand.effort
            record.offer(entry)
    record.offer(completed(net, hand.board, hand.board.start.copy(), False))
