"""The plan as the kernel sees it.

Time runs in slots of equal length. A *calendar* is a set of working slots, shared by all operations that can work
at the same times. A *block* is operations that are placed in one go, because a rule ties them. A *job* is blocks
that are scheduled together or not at all. A *unit* is an order with any that must go with it: one job or, with partial
orders, several. These are numbered so that each is a range of the one before, and so that every link points forward.
A pair of fields `x`, `x_end` is a range in the array `x`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, Records, Table, new_rng, record_of
from wrenchplan.scheduling.kernel.simd import WIDTH
from wrenchplan.scheduling.kernel.workforce import NO_TEAMS, NOBODY, Teams, Workforce, new_teams

SETTLED, TRY_AGAIN, HOPELESS = range(3)  # how a try at placing a block ends
ALWAYS = 0  # the calendar in which every slot works


OP = record_of(
    "duration calendar release deadline no_pause fixed together needs needs_end before before_end after after_end "
    "apart apart_end block job order rank labour ruled before_pin promised stop loads loads_end lag_before lag_after "
    "staffed"
)  # `ruled`: a rule binds it to others, so it is never placed alone. The lags are its longest, in minutes.
# `staffed`: it is placed only together with a team from the `workforce`.
LINK = record_of("op lag calendar from_finish to_finish")  # `op` is the other end; the lag counts in `calendar`
NEED = record_of("row amount pool")  # `pool` is the row at the top of its chain
# One limit on a resource. Use climbs from an area's row to its parent's, except for what the area's Min already
# claims there: the room above `threshold`.
ROW = record_of("parent threshold users users_end")
MEMBER = record_of("ops ops_end rule")  # `ops` is a range in `lists`
RULE = record_of("members members_end")
BLOCK = record_of("ops ops_end rules rules_end")  # its Start together rules
JOB = record_of("ops ops_end blocks blocks_end before before_end rank pinned ruled unit")
UNIT = record_of("ops ops_end jobs jobs_end")
ORDER = record_of("ops ops_end due rank urgent started pinned")  # `due` is in minutes
# `released` and `running` are calendars: the TAG's windows, and the time between them. The ranges are in `lists`: its
# Keep running rules, their rows of `State.tallies` that it counts in, and the stops that it could share downtime with.
STOP = record_of("member tag released running standbys standbys_end rows rows_end related related_end")
TAG = record_of("parent cost")  # of the TAGs that work stops; the cost is in hundredths
STANDBY = record_of(
    "rows rows_end most_stopped stops stops_end"
)  # a row for each member, and at `rows_end` for its rest
LOAD = record_of("reserve amount")
RESERVE = record_of("row limit")  # of one trade, in people times slots
# What has passed before a slot: the plan's working minutes and its nights. And the slot's day, with that day's end.
MOMENT = np.dtype([(name, np.int32) for name in ("worked", "nights_begun", "nights_ended", "day", "day_end")])


@by_reference
class Instance(NamedTuple):
    """What never changes during a search. Threads share it."""

    ops: Records
    links: Records
    needs: Records
    rows: Records
    members: Records
    rules: Records
    blocks: Records
    jobs: Records
    units: Records
    orders: Records
    stops: Records
    tags: Records
    standbys: Records
    loads: Records
    reserves: Records
    day_limits: Ints  # [reserve, day]: the day's share of its limit
    moments: Records  # by slot
    mornings: Ints  # the slots at which the nights end
    lists: Ints  # every list of numbers that a record points to
    worked: Table  # [calendar, t]: working slots before slot t
    slots: Table  # [calendar, k]: the k-th working slot, or the horizon
    works: NDArray[np.uint32]  # [calendar, t]: a bit for each of the WIDTH slots from t on that works
    capacity: Table  # [row, slot]: what is free while nothing is placed
    slot_minutes: int
    ranks: int
    partial: bool
    keep_together: float  # from 0 to 1
    workforce: Workforce = NOBODY  # with which only heads are counted


@by_reference
class State(NamedTuple):
    """One thread's schedule in the making."""

    start: Ints  # NOWHERE for an operation that is not placed
    finish: Ints
    profile: Table  # [row, slot]: the capacity that is still free, and WIDTH slots of padding
    tallies: Ints  # [row, slot]: each TAG's stops, then the cost of those below each, then the standbys' rows
    load: Ints  # [reserve, place]: all that counts, what of it is not pinned, and then each day's
    placed: Ints  # by job
    not_before: Ints  # by operation: where a block's next try may begin
    marks: Ints
    rng: NDArray[np.uint64]
    pulled: Ints  # the jobs that the last call of `missing_predecessors` listed
    seen: Ints  # by job
    teams: Teams

    @property
    def remaining(self) -> Table:
        return self.profile[:, :-WIDTH]


# Places in State.marks. EFFORT counts work done, the same on any machine. The last three are running totals.
# UNCOVERED counts the slots in which Keep running is broken, as removing a stop that made it rest can do,
# and the operations that were placed where they find no team. A state is valid only while it is 0.
LIMIT, CONFLICT_MEMBER, CONFLICT_END, VISIT, EFFORT, UNCOVERED, STOP_COST, OVER_DAY_LIMITS = range(8)
ALL_LOAD, UNPINNED_LOAD, FIRST_DAY = range(3)  # places in State.load


def new_state(instance: Instance, seed: int = 0, with_capacity: bool = True) -> State:
    ops, jobs = len(instance.ops), len(instance.jobs)
    tallies = (
        max(2 * len(instance.tags), instance.standbys["rows_end"].max(initial=0) + 1) if len(instance.stops) else 0
    )
    return State(
        start=np.full(ops, NOWHERE, np.int64),
        finish=np.full(ops, NOWHERE, np.int64),
        profile=np.pad(instance.capacity[: None if with_capacity else 0], ((0, 0), (0, WIDTH))),
        tallies=np.zeros((tallies if with_capacity else 0, horizon(instance)), np.int64),
        load=np.zeros((len(instance.reserves), FIRST_DAY + instance.day_limits.shape[1]), np.int64),
        placed=np.zeros(jobs, np.int64),
        not_before=np.zeros(ops, np.int64),
        marks=np.array([horizon(instance), NOWHERE, 0, 0, 0, 0, 0, 0], np.int64),
        rng=new_rng(seed),
        pulled=np.zeros(jobs, np.int64),
        seen=np.zeros(jobs, np.int64),
        teams=new_teams(instance.workforce, seed) if has_people(instance) else NO_TEAMS,
    )


def has_people(instance: Instance) -> bool:
    return len(instance.workforce.teams) > 0


def horizon(instance: Instance) -> int:
    return int(instance.capacity.shape[1])
