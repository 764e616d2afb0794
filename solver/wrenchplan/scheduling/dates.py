"""Each operation's earliest and latest dates, in slots."""

from typing import NamedTuple

from wrenchplan.scheduling.kernel.arrays import Ints, Net, new_board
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
