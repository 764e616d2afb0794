"""Labour that no schedule can pass: a linear program that shares each pool's room out among the jobs."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from wrenchplan.model.progress import Stopped
from wrenchplan.scheduling.bounds.supply import Pool, pools
from wrenchplan.scheduling.constraints.reserve import loads_on
from wrenchplan.scheduling.exact.stopping import solved, usable_seconds
from wrenchplan.scheduling.kernel.arrays import Instance
from wrenchplan.scheduling.kernel.records import Floats


class Share(NamedTuple):
    most: int  # labour minutes
    cost: Floats  # by operation: the labour of others that the room it takes could have served


class HoursProgram:
    """An unknown is the share of a job that is done or, with partial orders, of an operation."""

    def __init__(self, instance: Instance, possible: NDArray[np.bool_]) -> None:
        self._instance, ops = instance, instance.ops
        unit = np.arange(len(ops)) if instance.partial else ops["job"]
        self._units = sparse.csr_array((np.ones(len(ops)), (np.arange(len(ops)), unit)))
        self._possible = self._units.T @ ~possible == 0
        found = list(pools(instance))
        for reserve, limit in enumerate(instance.reserves["limit"].tolist()):
            users, amounts = np.array(loads_on(instance, reserve), np.int64).reshape(-1, 2).T
            counts = instance.orders["pinned"][ops["order"][users]] == 0
            found.append(Pool(users[counts], amounts[counts], np.array([limit])))
        rows = np.repeat(np.arange(len(found)), [len(pool.ops) for pool in found])
        users = np.concatenate([unit[:0], *(pool.ops for pool in found)])
        work = np.concatenate([unit[:0], *(pool.amounts for pool in found)]) * ops["duration"][users]
        self._work = sparse.csr_array((work, (rows, users)), (len(found), len(ops)))
        self._room = np.array([pool.room.sum() for pool in found], np.float64)

    def share(self, ranks: range, reached: Sequence[int], seconds: float, is_called_off: Callable[[], bool]) -> Share:
        """The most labour in `ranks`, while each of the first ranks keeps at least what it has `reached`."""
        ops = self._instance.ops
        labour = ops["labour"] * np.isin(ops["rank"], ranks)
        kept = [ops["labour"] * (ops["rank"] == rank) * -1.0 for rank in range(len(reached))]
        use = sparse.vstack([self._work, *(sparse.csr_array(row[None]) for row in kept)], format="csr") @ self._units
        room, gain = np.append(self._room, np.negative(reached)), labour @ self._units
        wanted = np.flatnonzero(self._possible & (np.any([gain, *(row @ self._units for row in kept)], axis=0)))
        prices = np.zeros(len(room))
        if len(wanted) and len(room):
            limit = {"time_limit": max(usable_seconds(seconds), 0.01), "presolve": False}
            solve = partial(optimize.linprog, -gain[wanted], use[:, wanted], room, bounds=(0, 1), options=limit)
            with suppress(Stopped):
                found = solved(solve, is_called_off)
                prices = np.maximum(0, -found.ineqlin.marginals) if found.status == 0 else prices
        # Any prices give a true bound this way, whatever rounding the solver did.
        most = prices @ room + np.maximum(0, gain - prices @ use)[self._possible].sum()
        step = math.gcd(*gain.astype(np.int64).tolist()) or 1
        return Share(math.floor(most / step + 1e-6) * step, prices[: len(self._room)] @ self._work)
