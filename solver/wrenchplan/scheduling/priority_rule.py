"""The priority rule: fixed starts first, then the orders by rank, each operation at its earliest."""

from typing import NamedTuple

import numpy as np

from wrenchplan.model.clock import LONGEST_PERIOD
from wrenchplan.model.timeline import Timeline
from wrenchplan.scheduling.encoding import Encoding
from wrenchplan.scheduling.horizons import first_timeline, time_for_the_rest
from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Board, Ints, Net, new_board
from wrenchplan.scheduling.kernel.jobs import place_in_turn
from wrenchplan.scheduling.kernel.placing import clear
from wrenchplan.scheduling.structure import Structure

TRIES_FOR_FIXED_STARTS = 20


class FirstPlan(NamedTuple):
    encoding: Encoding
    board: Board
    stuck_job: int  # a job with a fixed start that could not be placed, or NOWHERE


def turns_by_rank(net: Net) -> Ints:
    """Jobs with a fixed start by that start, then the others by rank, and ties in sheet order."""
    first = net.jobs["ops"]
    fixed_at = np.minimum.reduceat(np.where(net.ops["fixed"], net.ops["release"], FAR), first)
    return np.lexsort((np.minimum.reduceat(net.ops["order"], first), net.jobs["rank"], fixed_at))


def apply_rule(net: Net, board: Board) -> int:
    turns = turns_by_rank(net)
    for _ in range(TRIES_FOR_FIXED_STARTS):
        clear(net, board)
        stuck = place_in_turn(net, board, turns)
        if stuck == NOWHERE or stuck == turns[0]:
            break
        turns = np.concatenate(([stuck], turns[turns != stuck]))
    return int(stuck)


def first_plan(structure: Structure, timeline: Timeline, at_least: int = 0) -> FirstPlan:
    """With no End, the horizon grows until whatever is still left out has had all the time that it could use."""
    backlog = structure.backlog
    timeline = first_timeline(structure, timeline)
    timeline = Timeline(backlog, at_least) if at_least > timeline.length else timeline
    while True:
        encoding = Encoding(structure, timeline)
        board = new_board(encoding.net)
        stuck = apply_rule(encoding.net, board)
        if backlog.clock.end is not None or timeline.length >= min(LONGEST_PERIOD, time_for_the_rest(encoding, board)):
            return FirstPlan(encoding, board, stuck)
        timeline = Timeline(backlog, timeline.length * 3)
