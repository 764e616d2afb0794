"""How long an order stands open: in working time with nothing under way, and over nights."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wrenchplan.scheduling.constraints.members import span_of_listed
from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE
from wrenchplan.scheduling.objectives.term import Term, Unit, ops_of

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def waiting_minutes(instance: Instance, state: State, order: int) -> int:
    """The order's operations mostly come in the order of time, so that few sweeps through them are needed."""
    first, end = instance.orders[order].ops, instance.orders[order].ops_end
    minutes, busy_until = 0, NOWHERE
    while True:
        next_start, has_grown = FAR, False
        for n in range(first, end):
            start, finish = state.start[instance.lists[n]], state.finish[instance.lists[n]]
            if start > busy_until:
                next_start = min(next_start, start)
            elif finish > busy_until:
                busy_until, has_grown = finish, True
        if next_start == FAR:
            return minutes
        if not has_grown:
            minutes += (
                0
                if busy_until == NOWHERE
                else instance.moments[next_start].worked - instance.moments[busy_until].worked
            )
            busy_until = next_start


def _waiting_in_model(variables: Variables, order: int) -> Expression:
    ops, total = variables.may_be_placed(ops_of(variables.instance, order)), 0
    for slot, minutes in enumerate(np.diff(variables.instance.moments["worked"]).tolist() if len(ops) > 1 else ()):
        if minutes:
            is_busy = variables.any_of(variables.reaches_over([op], slot, slot) for op in ops)
            total += minutes * variables.all_of((variables.reaches_over(ops, slot, slot), ~is_busy))
    return total


@inlined
def nights_between(instance: Instance, first: int, last: int) -> int:
    return max(0, instance.moments[last].nights_ended - instance.moments[first].nights_begun)


@inlined
def _nights(instance: Instance, state: State, order: int) -> int:
    first, last = span_of_listed(instance, state, instance.orders[order].ops, instance.orders[order].ops_end)
    return 0 if last == NOWHERE else nights_between(instance, first, last)


def _nights_in_model(variables: Variables, order: int) -> Expression:
    instance, ops = variables.instance, ops_of(variables.instance, order)
    evenings = np.searchsorted(instance.moments["nights_begun"], np.arange(1, len(instance.mornings))) - 1
    nights = zip(evenings.tolist(), instance.mornings.tolist(), strict=False)
    return sum(variables.reaches_over(ops, evening, morning - 1) for evening, morning in nights)


WAITING = Term("waiting", Unit.MINUTES, waiting_minutes, _waiting_in_model)
NIGHTS_OPEN = Term("nights_open", Unit.COUNT, _nights, _nights_in_model)
