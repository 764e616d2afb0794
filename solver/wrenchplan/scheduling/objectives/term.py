"""One named quantity of a schedule that a goal can ask to be small."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from wrenchplan.model.clock import HOUR
from wrenchplan.scheduling.constraints.stops import COST_STEPS
from wrenchplan.scheduling.kernel.arrays import Instance, State

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


class Unit(Enum):
    """Of a term's values in the engine. Prices and results have hours for all but a count."""

    COUNT, MINUTES, SLOTS, STOP_COST = range(4)  # the last is slots, times a Stop cost in its steps


class Term(NamedTuple):
    """Both functions give one order's part of it: a whole number that is never below 0.

    The expression may exceed the true value, as long as making it small leads there.
    """

    name: str
    unit: Unit
    value: Callable[[Instance, State, int], int]
    expression: Callable[[Variables, int], Expression]
    is_by_order: bool = True  # else it is of the whole plan, and the order means nothing

    def scale(self, instance: Instance) -> float:
        """What a value of 1 is in prices and results."""
        slot = instance.slot_minutes / HOUR
        return {Unit.COUNT: 1, Unit.MINUTES: 1 / HOUR, Unit.SLOTS: slot, Unit.STOP_COST: slot / COST_STEPS}[self.unit]


def ops_of(instance: Instance, order: int) -> list[int]:
    return list(instance.lists[instance.orders["ops"][order] : instance.orders["ops_end"][order]].tolist())
