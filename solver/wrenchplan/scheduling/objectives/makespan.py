"""The last finish."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.objectives.term import Term, Unit

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def last_finish(instance: Instance, state: State, order: int) -> int:
    last = 0
    for finish in state.finish:
        last = max(last, finish)
    return last


def _in_model(variables: Variables, order: int) -> Expression:
    """Counted first in the slots in which anything can work, so that on one calendar it needs no tables."""
    instance, model = variables.instance, variables.model
    works = np.diff(instance.worked[np.unique(instance.ops["calendar"])]).any(axis=0)
    clock = np.concatenate(([0], np.cumsum(works)))
    placed = int(variables.subproblem.state.finish.max(initial=0))
    least, most = clock[[placed, max([placed, *(finishes[-1] for _, finishes in variables.dates.values())])]].tolist()
    end = model.new_int_var(least, most, "")
    for op, (_, finishes) in variables.dates.items():
        links = instance.links[instance.ops["after"][op] : instance.ops["after_end"][op]]
        later = links["op"][(links["from_finish"] > 0) & (links["lag"] >= 0)].tolist()
        if not any(other in variables.choices and not variables.when(other) for other in later):
            model.add(end >= variables.table(op, clock[finishes])).only_enforce_if(variables.when(op))
    paused = np.searchsorted(clock, np.arange(least, most + 1)) - np.arange(least, most + 1)
    slots = end + int(paused[0])
    for n in np.flatnonzero(np.diff(paused)).tolist():
        is_after = model.new_bool_var("")
        model.add(end <= least + n).only_enforce_if(~is_after)
        model.add(end > least + n).only_enforce_if(is_after)
        slots += int(paused[n + 1] - paused[n]) * is_after
    return slots


MAKESPAN = Term("makespan", Unit.SLOTS, last_finish, _in_model, is_by_order=False)
