"""A goal is a list of levels. No gain in one level makes up for a loss in a level before it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from wrenchplan.model.records import Goal
from wrenchplan.scheduling.kernel.arrays import Floats, Instance
from wrenchplan.scheduling.objectives.changes import OPERATIONS_MOVED, SHIFT
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT, OPERATIONS_LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.term import Term
from wrenchplan.scheduling.objectives.timing import LATENESS, START_TIMES

Price = float | Callable[[Instance], Floats]  # of an hour or a piece; one for all orders, or one for each


class Level(NamedTuple):
    prices: Mapping[Term, Price]
    by_rank: bool = False  # it stands for one level for each rank of order, the highest first
    is_tie_break: bool = False  # it is searched for, but a plan is called optimal without a proof about it


MOST_WORK = Level({LABOUR_LEFT_OUT: 1}, by_rank=True)

GOALS: dict[Goal, tuple[Level, ...]] = {
    Goal.PRIORITY: (
        MOST_WORK,
        Level({LATENESS: 1}, is_tie_break=True),
        Level({START_TIMES: 1}, by_rank=True, is_tie_break=True),
    ),
    Goal.WORKABLE: (MOST_WORK, Level({LATENESS: 1}, is_tie_break=True)),
    Goal.SHORTEST: (MOST_WORK, Level({OPERATIONS_LEFT_OUT: 1}), Level({MAKESPAN: 1})),
}


def _if_pinned(instance: Instance) -> Floats:
    return np.bincount(instance.ops["order"], instance.jobs["pinned"][instance.ops["job"]], len(instance.orders)).clip(
        max=1
    )


FEWEST_CHANGES = (
    Level({OPERATIONS_LEFT_OUT: _if_pinned}),
    MOST_WORK,
    Level({OPERATIONS_LEFT_OUT: 1}),
    Level({OPERATIONS_MOVED: 1}),
    Level({SHIFT: 1}),
)

TERMS = tuple(
    dict.fromkeys(term for goal in (*GOALS.values(), FEWEST_CHANGES) for level in goal for term in level.prices)
)
