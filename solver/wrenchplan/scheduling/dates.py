"""Each operation's earliest and latest dates, in slots."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Ints, Net, new_board
from wrenchplan.scheduling.kernel.dating import date_early, date_late


class Dates(NamedTuple):
    start: Ints
    finish: Ints


def earliest_dates(net: Net) -> Dates:
    board = new_board(net, with_room=False)
    date_early(net, board)
    return Dates(board.start, board.finish)


def latest_dates(net: Net, wanted: Ints, finish_by: int) -> Dates:
    board = new_board(net, with_room=False)
    date_late(net, board, wanted, finish_by)
    return Dates(board.start, board.finish)


def possible_operations(net: Net) -> NDArray[np.bool_]:
    """False for those that links and dates alone keep out, and for the rest of their jobs."""
    possible: NDArray[np.bool_] = earliest_dates(net).start != NOWHERE
    return possible if net.partial else np.minimum.reduceat(possible, net.jobs["ops"])[net.ops["job"]]
