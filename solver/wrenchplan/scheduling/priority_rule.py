"""The priority rule: fixed starts first, then the orders by rank, each operation at its earliest."""

from typing import NamedTuple

import numpy as np

from wrenchplan.model.clock import DAY, LONGEST_PERIOD, WEEK
from wrenchplan.model.timeline import Timeline, last_dated_minute
from wrenchplan.scheduling.encoding import Encoding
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


def first_plan(structure: Structure, timeline: Timeline) -> FirstPlan:
    """With no End, the horizon grows until whatever is still left out has had all the time that it could use."""
    backlog = structure.backlog
    if backlog.clock.end is None:
        pins = [timeline.of(t).finish(t.fixed, t.minutes) or 0 for t in structure.tasks if t.fixed is not None]
        timeline = Timeline(backlog, max([0, *pins, *(task.earliest for task in structure.tasks)]) + 2 * WEEK)
    while True:
        encoding = Encoding(structure, timeline)
        board = new_board(encoding.net)
        stuck = apply_rule(encoding.net, board)
        if backlog.clock.end is not None or timeline.length >= min(LONGEST_PERIOD, _time_wanted(encoding, board)):
            return FirstPlan(encoding, board, stuck)
        timeline = Timeline(backlog, timeline.length * 3)


def _time_wanted(encoding: Encoding, board: Board) -> int:
    """Minutes by which all that is left out would fit, one operation after another, if it can fit at all."""
    net, timeline = encoding.net, encoding.timeline
    out = np.flatnonzero(board.start == NOWHERE)
    if not len(out):
        return 0
    plain_from = last_dated_minute(timeline.backlog)
    ready = max(plain_from, int(board.finish.max()) * net.slot_minutes) + DAY
    if timeline.length < ready + WEEK:
        return ready + WEEK
    longest_lag = np.zeros(len(net.ops), np.int64)
    incoming = net.links[: len(net.links) // 2]
    np.maximum.at(longest_lag, incoming["op"], incoming["lag"] * net.slot_minutes)
    weeks = 1
    for task, start, lag in zip(encoding.tasks, board.start.tolist(), longest_lag.tolist(), strict=True):
        if weekly := timeline.of(task).between(plain_from, plain_from + WEEK):
            weeks += 1 + (task.minutes + lag) // weekly if start == NOWHERE else lag // weekly
    last_deadline = int(net.ops["deadline"][out].max()) * net.slot_minutes
    return min(ready + weeks * WEEK, last_deadline)
