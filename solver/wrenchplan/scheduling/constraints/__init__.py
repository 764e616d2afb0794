"""One module for each rule: its arrays, its test in the kernel, its CP-SAT constraint and its reason in words."""

from collections.abc import Collection

import numpy as np

from wrenchplan.scheduling.constraints.capacity import Capacity
from wrenchplan.scheduling.constraints.constraint import Constraint
from wrenchplan.scheduling.constraints.keep_running import KeepRunning
from wrenchplan.scheduling.constraints.no_pause import NoPause
from wrenchplan.scheduling.constraints.not_together import NotTogether
from wrenchplan.scheduling.constraints.people import LoadByName, People
from wrenchplan.scheduling.constraints.precedence import Precedence
from wrenchplan.scheduling.constraints.reserve import Reserve
from wrenchplan.scheduling.constraints.start_together import StartTogether
from wrenchplan.scheduling.constraints.stops import Stops
from wrenchplan.scheduling.constraints.windows import Windows
from wrenchplan.scheduling.kernel.arrays import Instance
from wrenchplan.scheduling.kernel.records import Ints

PRECEDENCE, CAPACITY, NO_PAUSE, NOT_TOGETHER = Precedence(), Capacity(), NoPause(), NotTogether()
# They are encoded in this order. Where several keep work out, the first of them is given as the reason.
CONSTRAINTS = (
    PRECEDENCE,
    CAPACITY,
    NO_PAUSE,
    Stops(),
    Windows(),
    KeepRunning(),
    NOT_TOGETHER,
    StartTogether(),
    Reserve(),
    People(),
    LoadByName(),
)


def kinds(instance: Instance, but: Collection[Constraint] = ()) -> Ints:
    """By rule and operation; see `Constraint.kinds`."""
    return np.stack([rule.kinds(instance) for rule in CONSTRAINTS if rule not in but])
