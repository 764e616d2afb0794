"""How much a schedule differs from the promised one, in the work that is in both."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from wrenchplan.scheduling.kernel.arrays import Instance, State, horizon
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.term import Term, Unit, ops_of

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def _shift_of(instance: Instance, state: State, op: int) -> int:
    if state.start[op] == NOWHERE or instance.ops[op].promised == NOWHERE:
        return 0
    return abs(state.start[op] - instance.ops[op].promised)


def _shifts_in_model(variables: Variables, order: int) -> Iterator[Expression]:
    for op in variables.may_be_placed(ops_of(variables.instance, order)):
        if (promised := int(variables.instance.ops["promised"][op])) != NOWHERE:
            shift = variables.model.new_int_var(0, max(horizon(variables.instance), promised), "")
            for sign in (1, -1):
                apart = sign * (variables.moment(op, False) - promised)
                variables.model.add(shift >= apart).only_enforce_if(variables.when(op))
            yield shift


@inlined
def _moved(instance: Instance, state: State, order: int) -> int:
    count = 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        count += _shift_of(instance, state, instance.lists[n]) > 0
    return count


def _moved_in_model(variables: Variables, order: int) -> Expression:
    count: Expression = 0
    for shift in _shifts_in_model(variables, order):
        is_moved = variables.model.new_bool_var("")
        variables.model.add(shift == 0).only_enforce_if(~is_moved)
        count += is_moved
    return count


@inlined
def _shift(instance: Instance, state: State, order: int) -> int:
    slots = 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        slots += _shift_of(instance, state, instance.lists[n])
    return slots


OPERATIONS_MOVED = Term("operations_moved", Unit.COUNT, _moved, _moved_in_model)
SHIFT = Term("shift", Unit.SLOTS, _shift, lambda variables, order: sum(_shifts_in_model(variables, order)))
