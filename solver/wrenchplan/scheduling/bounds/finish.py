"""A finish that no schedule of the same work can beat: the critical path, and work against the hours on duty."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.bounds.supply import Pool, pools
from wrenchplan.scheduling.instance.critical_path import earliest_dates, latest_dates
from wrenchplan.scheduling.kernel.arrays import Instance
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints

MOST_EDGES = 24  # dates at which a pool's periods may begin, and as many at which they may end
MOST_LOADS = 16  # the busiest pools are the ones that can bind
MOST_PARTS = 4


class _Load(NamedTuple):
    ops: Ints
    work: Ints
    supplied: Ints  # by slot: all room before it


def finish_bound(instance: Instance, starts: Ints, reached: int) -> int:
    """In slots, for the operations that `starts` holds. They are known to fit by `reached`."""
    wanted, early = starts != NOWHERE, earliest_dates(instance)
    loads = [load for pool in pools(instance) for load in _loads(instance, pool, wanted)]
    loads.sort(key=lambda load: -load.work.sum() / max(1, load.supplied[reached]))

    def may_fit(finish_by: int) -> bool:
        late = latest_dates(instance, starts, finish_by).finish
        return all(_fits(load, early.start[load.ops], late[load.ops]) for load in loads[:MOST_LOADS])

    critical_path = int(early.finish[wanted].max(initial=0))
    return bisect_left(range(reached), True, lo=critical_path, key=may_fit)


def _loads(instance: Instance, pool: Pool, wanted: np.ndarray) -> Iterator[_Load]:
    ops, amounts = pool.ops[wanted[pool.ops]], pool.amounts[wanted[pool.ops]]
    if not len(ops):
        return
    durations = instance.ops["duration"][ops]
    yield _Load(ops, amounts * durations, np.concatenate(([0], np.cumsum(pool.room))))
    # Counted in whole teams, the people who are too few to form another are seen to stand idle.
    most = int(pool.room.max())
    for size in sorted({most // parts + 1 for parts in range(2, MOST_PARTS + 1)} - {1}):
        if amounts.max() >= size:
            yield _Load(ops, amounts // size * durations, np.concatenate(([0], np.cumsum(pool.room // size))))


def _fits(load: _Load, early: Ints, late: Ints) -> bool:
    """Whether each period has room for the work that must lie wholly inside it."""
    begins, ends = _some_of(early), _some_of(late)
    work = np.zeros((len(begins), len(ends)), np.int64)
    np.add.at(work, (np.searchsorted(begins, early, side="right") - 1, np.searchsorted(ends, late)), load.work)
    inside = work[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)
    return bool((inside <= np.maximum(0, load.supplied[ends] - load.supplied[begins, None])).all())


def _some_of(slots: Ints) -> Ints:
    distinct = np.unique(slots)
    return distinct[np.unique(np.linspace(0, len(distinct) - 1, MOST_EDGES).round().astype(np.int64))]
