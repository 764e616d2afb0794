"""The time for which TAGs are stopped, by their Stop cost. Work under a stopped TAG adds none."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wrenchplan.model.grouping import grouped_by
from wrenchplan.scheduling.constraints.stops import stop_ops
from wrenchplan.scheduling.kernel.arrays import STOP_COST, Instance, State, horizon
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.term import Term, Unit

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def _downtime(instance: Instance, state: State, order: int) -> int:
    return state.marks[STOP_COST]


def _in_model(variables: Variables, order: int) -> Expression:
    instance, total = variables.instance, 0
    stops = [(tag, stop_ops(instance, stop)) for stop, tag in enumerate(instance.stops["tag"].tolist())]
    of_tag = grouped_by((pair for pair in stops if variables.may_be_placed(pair[1])), lambda pair: pair[0])
    parent, cost = instance.tags["parent"].tolist(), instance.tags["cost"].tolist()
    for slot in range(horizon(instance) if of_tag else 0):
        stopped = {
            tag: variables.any_of(variables.reaches_over(ops, slot, slot) for _, ops in own)
            for tag, own in of_tag.items()
        }
        for tag, is_stopped in stopped.items():
            counts, above = [is_stopped], parent[tag]
            while above != NOWHERE:
                counts, above = [*counts, ~stopped.get(above, ~variables.yes)], parent[above]
            total += cost[tag] * variables.all_of(counts)
    return total


DOWNTIME = Term("downtime", Unit.STOP_COST, _downtime, _in_model, is_by_order=False)
