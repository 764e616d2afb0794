"""How late work is done. What is left out counts as starting and finishing one slot after the horizon."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wrenchplan.scheduling.kernel.arrays import Instance, State, horizon
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE
from wrenchplan.scheduling.objectives.term import Term, Unit, ops_of

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def _counted(instance: Instance, slot: int) -> int:
    return instance.worked.shape[1] if slot == NOWHERE else slot


def _counted_in_model(variables: Variables, ops: list[int], finish: bool) -> Expression:
    """At least the latest of these operations' starts or finishes."""
    model, beyond = variables.model, horizon(variables.instance) + 1
    latest = model.new_int_var(0, beyond, "")
    for op in ops:
        model.add(latest >= beyond * variables.absent(op))
    for op in variables.may_be_placed(ops):
        model.add(latest >= variables.moment(op, finish)).only_enforce_if(variables.when(op))
    return latest


@inlined
def _finish(instance: Instance, state: State, order: int) -> int:
    finish = 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        finish = max(finish, _counted(instance, state.finish[instance.lists[n]]))
    return finish


def _finish_in_model(variables: Variables, order: int) -> Expression:
    return _counted_in_model(variables, ops_of(variables.instance, order), True)


@inlined
def _lateness(instance: Instance, state: State, order: int) -> int:
    return max(0, _finish(instance, state, order) * instance.slot_minutes - instance.orders[order].due)


def _lateness_in_model(variables: Variables, order: int) -> Expression:
    instance, minutes = variables.instance, variables.model.new_int_var(0, FAR, "")
    finish = _finish_in_model(variables, order)
    variables.model.add(minutes >= finish * instance.slot_minutes - int(instance.orders["due"][order]))
    return minutes


@inlined
def _is_late(instance: Instance, state: State, order: int) -> int:
    return int(_lateness(instance, state, order) > 0)


def _is_late_in_model(variables: Variables, order: int) -> Expression:
    is_late = variables.model.new_bool_var("")
    variables.model.add(_lateness_in_model(variables, order) == 0).only_enforce_if(~is_late)
    return is_late


@inlined
def _starts(instance: Instance, state: State, order: int) -> int:
    total = 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        total += _counted(instance, state.start[instance.lists[n]])
    return total


def _starts_in_model(variables: Variables, order: int) -> Expression:
    return sum(_counted_in_model(variables, [op], False) for op in ops_of(variables.instance, order))


LATENESS = Term("lateness", Unit.MINUTES, _lateness, _lateness_in_model)
LATE_ORDERS = Term("late_orders", Unit.COUNT, _is_late, _is_late_in_model)
FINISH_TIMES = Term("finish_times", Unit.SLOTS, _finish, _finish_in_model)
START_TIMES = Term("start_times", Unit.SLOTS, _starts, _starts_in_model)
