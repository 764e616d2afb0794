"""The people as the kernel sees them.

An operation's team has *places*. A *seat* is a kind of place, and its *holders* are those who could fill it. A *turn*
is one person in one place, from a slot up to another; they pause when the operation does. The slots need not be of
equal length, so that any schedule can be named. Sets of slots, and of people, are rows of words with WIDTH bits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, Records, Table, new_rng, record_of

Bits = NDArray[np.uint32]

# The ranges are in `lists`, but for `turns`. `earlier` are the people who had it. `sibling` is the order's last step
# before it that could have the same people, `in_common` how many of them, and `followers` have it as their sibling.
TEAM = record_of(
    "places places_end turns turns_end calendar order one_team crew has_several_trades counts pinned "
    "earlier earlier_end sibling in_common followers followers_end"
)  # `counts`: against Load
SEAT = record_of("holders holders_end trade optional")  # `optional`: the trade has more hands than names
# `pair` is shared by two who work together where they can. `scarcity` is how much other seats want them.
PERSON = record_of("duty trade crew pair scarcity fair_minutes has_no_name")

# The columns of a turn. An operation's first row is a heading, with the number of its turns and its own slots.
WHO, SEAT_OF, FIRST, END = range(4)
COUNT = WHO
UNSTAFFED, UNBOOKED, BOOKED = -1, 0, 1  # the first is for an operation that is placed, and has found no team

_PERSON_STATE = record_of("first_turn minutes bonus listed_in taken_in taken_until")
_TRADE_STATE = record_of("minutes unpinned pending needed_in")
_PLACE_STATE = record_of("until candidate visited_in came_from queue")
_CHAIN_STATE = record_of("stake weight was_booked is_touched is_waiting touched waiting")  # the last two are lists
_CANDIDATE = record_of("person cost until in_own_trade")


@by_reference
class Workforce(NamedTuple):
    teams: Records  # by operation
    seats: Records
    people: Records
    lists: Ints
    op_of: Ints  # by turn
    limits: Ints  # by trade: the minutes that Load allows its own people
    holders: Bits  # by seat
    duties: Bits
    works: Bits  # by calendar
    worked: Table  # [calendar, slot]: working minutes before it
    address: int = 0  # of the machine code that books teams for the kernel; see team_requests.py


@by_reference
class Teams(NamedTuple):
    """Who does what in one schedule. An operation that is taken out keeps its turns, and tries them first."""

    turns: Table
    best_turns: Table  # those of the best schedule that a search has met
    next_turn: Ints  # by turn: each person's are a list in the order of time
    booked: Ints  # by operation
    free: Bits  # by person
    people: Records
    trades: Records
    places: Records  # these three are where a team is chosen
    candidates: Records
    draft: Table
    chain: Records  # by operation: the cost of ejecting from its team. An ejection chain works in this and the next.
    old_turns: Table
    marks: Ints
    rng: NDArray[np.uint64]


# Places in Teams.marks. A search may set NOISE for the choice of people, and a CHAIN_LENGTH by which to free them.
# NEXT_FIRST and NEXT_END are the slots at which the first follower of a team that is being chosen is likely to run.
STAMP, RETURNS, OVER_LOAD, NOISE, CHAIN_LENGTH, NEXT_FIRST, NEXT_END, STEPS = range(8)


def new_teams(workforce: Workforce, seed: int = 0) -> Teams:
    teams, people = workforce.teams, np.zeros(len(workforce.people), _PERSON_STATE)
    people["first_turn"] = NOWHERE
    return Teams(
        turns=no_turns(workforce),
        best_turns=no_turns(workforce),
        next_turn=np.zeros(len(workforce.op_of), np.int64),
        booked=np.zeros(len(teams), np.int64),
        free=workforce.duties[workforce.people["duty"]],
        people=people,
        trades=np.zeros(len(workforce.limits), _TRADE_STATE),
        places=np.zeros((teams["places_end"] - teams["places"]).max(initial=0), _PLACE_STATE),
        candidates=np.zeros(len(people), _CANDIDATE),
        draft=np.zeros(((teams["turns_end"] - teams["turns"]).max(initial=0), 4), np.int32),
        chain=np.zeros(len(teams), _CHAIN_STATE),
        old_turns=no_turns(workforce),
        marks=np.zeros(STEPS + 1, np.int64),
        rng=new_rng(seed),
    )


def no_turns(workforce: Workforce) -> Table:
    return np.zeros((len(workforce.op_of), 4), np.int32)


NOBODY = Workforce._make(
    [
        *(np.zeros(0, kind) for kind in (TEAM, SEAT, PERSON, np.int64, np.int64, np.int64)),
        *(np.zeros((0, 0), kind) for kind in (np.uint32, np.uint32, np.uint32, np.int32)),
        0,
    ]
)
NO_TEAMS = new_teams(NOBODY)  # it stays as it is, so threads may share it
