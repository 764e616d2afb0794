"""The work that stays in the backlog."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.term import Term, Unit, ops_of

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def _labour(instance: Instance, state: State, order: int) -> int:
    minutes = 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        if state.start[instance.lists[n]] == NOWHERE:
            minutes += instance.ops[instance.lists[n]].labour
    return minutes


def _labour_in_model(variables: Variables, order: int) -> Expression:
    ops = ops_of(variables.instance, order)
    return sum(int(variables.instance.ops["labour"][op]) * variables.absent(op) for op in ops)


@inlined
def _operations(instance: Instance, state: State, order: int) -> int:
    count = 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        count += state.start[instance.lists[n]] == NOWHERE
    return count


def _operations_in_model(variables: Variables, order: int) -> Expression:
    return sum(map(variables.absent, ops_of(variables.instance, order)))


LABOUR_LEFT_OUT = Term("labour_left_out", Unit.MINUTES, _labour, _labour_in_model)
OPERATIONS_LEFT_OUT = Term("operations_left_out", Unit.COUNT, _operations, _operations_in_model)


LEFT_OUT = LABOUR_LEFT_OUT, OPERATIONS_LEFT_OUT
