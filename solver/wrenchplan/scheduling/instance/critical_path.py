"""Each operation's earliest and latest dates, in slots."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import Instance, new_state
from wrenchplan.scheduling.kernel.critical_path import backward_pass, forward_pass
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints


class Dates(NamedTuple):
    start: Ints
    finish: Ints


def earliest_dates(instance: Instance) -> Dates:
    state = new_state(instance, with_capacity=False)
    forward_pass(instance, state)
    return Dates(state.start, state.finish)


def latest_dates(instance: Instance, wanted: Ints, finish_by: int) -> Dates:
    state = new_state(instance, with_capacity=False)
    backward_pass(instance, state, wanted, finish_by)
    return Dates(state.start, state.finish)


def possible_operations(instance: Instance) -> NDArray[np.bool_]:
    """False for those that links and dates alone keep out, and for the rest of their jobs."""
    possible: NDArray[np.bool_] = earliest_dates(instance).start != NOWHERE
    return possible if instance.partial else np.minimum.reduceat(possible, instance.jobs["ops"])[instance.ops["job"]]
