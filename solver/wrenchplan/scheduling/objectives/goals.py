"""A goal is a list of levels. No gain in one level makes up for a loss in a level before it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from wrenchplan.model.records import Goal
from wrenchplan.scheduling.kernel.arrays import Instance
from wrenchplan.scheduling.kernel.records import Floats
from wrenchplan.scheduling.objectives import prices
from wrenchplan.scheduling.objectives.changes import OPERATIONS_MOVED, SHIFT
from wrenchplan.scheduling.objectives.daily_reserve import DAILY_OVERLOAD
from wrenchplan.scheduling.objectives.downtime import DOWNTIME
from wrenchplan.scheduling.objectives.left_out import LABOUR_LEFT_OUT, OPERATIONS_LEFT_OUT
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.objectives.teams import IN_OTHER_TRADES, NAMES_CHANGED, RETURNS_TO_ORDERS, TEAM_CHANGES
from wrenchplan.scheduling.objectives.term import Term
from wrenchplan.scheduling.objectives.timing import FINISH_TIMES, LATE_ORDERS, LATENESS, START_TIMES
from wrenchplan.scheduling.objectives.waiting import NIGHTS_OPEN, WAITING

Price = float | Callable[[Instance], Floats | float]  # of an hour or a piece; one for all orders, or one for each


class Level(NamedTuple):
    prices: Mapping[Term, Price]
    by_rank: bool = False  # it stands for one level for each rank of order, the highest first
    is_tie_break: bool = False  # it is searched for, but a plan is called optimal without a proof about it


MOST_WORK = Level({LABOUR_LEFT_OUT: 1}, by_rank=True)

URGENT_WORK = Level({LABOUR_LEFT_OUT: prices.if_urgent}, by_rank=True)
WORTH_LESS_COSTS: Mapping[Term, Price] = {
    LABOUR_LEFT_OUT: prices.labour,
    OPERATIONS_LEFT_OUT: prices.operation,
    WAITING: prices.waiting,
    DOWNTIME: prices.downtime,
    NIGHTS_OPEN: prices.night,
    LATE_ORDERS: prices.late_order,
    LATENESS: prices.lateness,
    TEAM_CHANGES: prices.team_change,
    RETURNS_TO_ORDERS: prices.return_to_order,
    IN_OTHER_TRADES: prices.other_trade,
}

GOALS: dict[Goal, tuple[Level, ...]] = {
    Goal.WORKABLE: (
        URGENT_WORK,
        Level({FINISH_TIMES: prices.if_urgent, LATE_ORDERS: prices.late_urgent_order}),
        Level({**WORTH_LESS_COSTS, DAILY_OVERLOAD: prices.overload, START_TIMES: prices.start}),
    ),
    Goal.PRIORITY: (
        MOST_WORK,
        Level({LATENESS: 1}, is_tie_break=True),
        Level({START_TIMES: 1}, by_rank=True, is_tie_break=True),
    ),
    Goal.SHORTEST: (
        MOST_WORK,
        Level({OPERATIONS_LEFT_OUT: 1}),
        Level({MAKESPAN: 1}),
        Level({WAITING: prices.WAITING_HOUR, DOWNTIME: prices.STOPPED_HOUR}, is_tie_break=True),
    ),
}

_PINS = Level({OPERATIONS_LEFT_OUT: prices.if_pinned})
FEWEST_CHANGES = (
    _PINS,
    MOST_WORK,
    Level({OPERATIONS_LEFT_OUT: 1}),
    Level({OPERATIONS_MOVED: 1}),
    Level({SHIFT: 1}),
    Level({NAMES_CHANGED: 1}),
)
FEWEST_WORKABLE_CHANGES = (
    _PINS,
    URGENT_WORK,
    Level(
        {
            **WORTH_LESS_COSTS,
            OPERATIONS_LEFT_OUT: prices.operation_in_replan,
            FINISH_TIMES: prices.urgent_hour,
            OPERATIONS_MOVED: prices.MOVED_OPERATION,
            SHIFT: prices.MOVED_HOUR,
            NAMES_CHANGED: prices.CHANGED_NAME,
        }
    ),
)

_ALL = (*GOALS.values(), FEWEST_CHANGES, FEWEST_WORKABLE_CHANGES)
TERMS = tuple(dict.fromkeys(term for goal in _ALL for level in goal for term in level.prices))
