"""The plan as the kernel sees it.

Time runs in slots of equal length. A *calendar* is a set of working slots, shared by all operations that can work
at the same times. A *block* is operations that are placed in one go, because a rule ties them. A *job* is blocks
that are scheduled together or not at all. A *unit* is an order with any that must go with it: one job or, with partial
orders, several. These are numbered so that each is a range of the one before, and so that every link points forward.
A pair of fields `x`, `x_end` is a range in the array `x`.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.simd import WIDTH

Records = NDArray[Any]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Table = NDArray[np.int32]

NOWHERE = -1
FAR = 1_000_000_000
SETTLED, TRY_AGAIN, HOPELESS = range(3)  # how a try at placing a block ends
ALWAYS = 0  # the calendar in which every slot works


def _record(fields: str) -> np.dtype[Any]:
    return np.dtype([(name, np.int64) for name in fields.split()])


OP = _record(
    "duration calendar release deadline no_pause fixed together needs needs_end before before_end after after_end "
    "apart apart_end block job order rank labour ruled before_pin promised stop loads loads_end lag_before lag_after"
)  # `ruled`: a rule binds it to others, so it is never placed alone. The lags are its longest, in minutes.
LINK = _record("op lag calendar from_finish to_finish")  # `op` is the other end; the lag counts in `calendar`
NEED = _record("row amount pool")  # `pool` is the row at the top of its chain
# One limit on a resource. Use climbs from an area's row to its parent's, except for what the area's Min already
# claims there: the room above `threshold`.
ROW = _record("parent threshold users users_end")
MEMBER = _record("ops ops_end rule")  # `ops` is a range in `lists`
RULE = _record("members members_end")
BLOCK = _record("ops ops_end rules rules_end")  # its Start together rules
JOB = _record("ops ops_end blocks blocks_end before before_end after after_end rank pinned ruled labour unit")
UNIT = _record("ops ops_end jobs jobs_end")
ORDER = _record("ops ops_end due rank urgent started pinned")  # `due` is in minutes
# `released` and `running` are calendars: the TAG's windows, and the time between them. The ranges are in `lists`: its
# Keep running rules, their rows of `State.tallies` that it counts in, and the stops that it could share downtime with.
STOP = _record("member tag released running standbys standbys_end rows rows_end related related_end")
TAG = _record("parent cost")  # of the TAGs that work stops; the cost is in hundredths
STANDBY = _record("rows rows_end most_stopped stops stops_end")  # a row for each member, and at `rows_end` for its rest
LOAD = _record("reserve amount")
RESERVE = _record("row limit")  # of one trade, in people times slots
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
    pulled: Ints  # the jobs that the last call of `place_with_predecessors` placed
    seen: Ints  # by job

    @property
    def remaining(self) -> Table:
        return self.profile[:, :-WIDTH]


# Places in State.marks. EFFORT counts work done, the same on any machine. The last three are running totals.
# UNCOVERED counts the slots in which Keep running is broken, as removing a stop that made it rest can do.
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
    )


def new_rng(seed: int) -> NDArray[np.uint64]:
    return np.random.SeedSequence(abs(seed)).generate_state(1, np.uint64).astype(np.uint64)


def horizon(instance: Instance) -> int:
    return int(instance.capacity.shape[1])


def ranges(owners: Sequence[int] | Ints, count: int) -> tuple[Ints, Ints]:
    """Where each owner's entries begin and end, in a list that is sorted by owner."""
    edges = np.searchsorted(np.asarray(owners, np.int64), np.arange(count + 1))
    return edges[:-1], edges[1:]


def records(dtype: np.dtype[Any], count: int, **columns: Any) -> Records:
    give_way()
    table = np.zeros(count, dtype)
    for name, column in columns.items():
        if isinstance(column, tuple):
            table[name], table[f"{name}_end"] = column
        else:
            table[name] = column
    return table


class Lists:
    """Gathers the lists of numbers that records point to."""

    def __init__(self, parts: Iterable[Ints] = ()) -> None:
        self.parts = [np.zeros(0, np.int64), *parts]

    def add(self, pairs: Collection[tuple[int, int]], owners: int) -> tuple[Ints, Ints]:
        """Takes (owner, number) pairs, and returns each owner's range."""
        table = np.unique(np.array(list(pairs), np.int64).reshape(-1, 2), axis=0)
        offset = sum(map(len, self.parts))
        self.parts.append(table[:, 1])
        first, end = ranges(table[:, 0], owners)
        return first + offset, end + offset

    def joined(self) -> Ints:
        return np.concatenate(self.parts)
