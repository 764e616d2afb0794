"""No pause: the operation runs in one stretch of its calendar."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from wrenchplan.scheduling.constraints.constraint import Constraint
from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import Ints

if TYPE_CHECKING:
    from wrenchplan.scheduling.instance.encoding import Encoding


@inlined
def pauses_wrongly(instance: Instance, op: int, k: int) -> bool:
    """Whether a start in this working slot would pause an operation that must not pause."""
    task = instance.ops[op]
    if not task.no_pause or task.duration < 2:
        return False
    return instance.slots[task.calendar, k + task.duration - 1] - instance.slots[task.calendar, k] >= task.duration


class NoPause(Constraint):
    def encode(self, encoding: Encoding) -> dict[str, Any]:
        encoding.ops["no_pause"] = [task.no_pause for task in encoding.tasks]
        return {}

    def kinds(self, instance: Instance) -> Ints:
        ops, works = instance.ops, np.diff(instance.worked, prepend=0) > 0
        has_pauses = (works[:, 1:] & ~works[:, :-1]).sum(axis=1) > 1
        return np.asarray(ops["no_pause"] * (ops["duration"] > 1) * has_pauses[ops["calendar"]], np.int64)

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        return f"cannot be finished {encoding.in_time(op)} in one stretch"
