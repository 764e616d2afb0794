"""The work by which days are loaded past Load (%), so that the reserve is spread over them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wrenchplan.scheduling.constraints.reserve import loads_on
from wrenchplan.scheduling.kernel.arrays import OVER_DAY_LIMITS, Instance, State, horizon
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import FAR
from wrenchplan.scheduling.objectives.term import Term, Unit

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def _over_limits(instance: Instance, state: State, order: int) -> int:
    return state.marks[OVER_DAY_LIMITS]


def _in_model(variables: Variables, order: int) -> Expression:
    instance, model, overloads = variables.instance, variables.model, []
    for (reserve, day), limit in np.ndenumerate(instance.day_limits):
        people, edges = dict(loads_on(instance, reserve)), np.searchsorted(instance.moments["day"], [day, day + 1])
        over, work = model.new_int_var(0, FAR, ""), []
        for op in variables.may_be_placed(people):
            worked, duration = (
                instance.worked[instance.ops["calendar"][op]].astype(np.int64),
                int(instance.ops["duration"][op]),
            )
            first, end = worked[edges.clip(max=horizon(instance))]
            in_day = (np.minimum(worked + duration, end) - np.maximum(worked, first)).clip(0)
            slots = model.new_int_var(0, duration, "")
            model.add(slots >= variables.at_start(op, in_day)).only_enforce_if(variables.when(op))
            work.append(people[op] * slots)
        model.add(over >= sum(work) - int(limit))
        overloads.append(over)
    return sum(overloads)


DAILY_OVERLOAD = Term("daily_overload", Unit.SLOTS, _over_limits, _in_model, is_by_order=False)
