"""What goes wrong with teams. CP-SAT names nobody, so there these terms are 0."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.turns import changed_names, is_borrowed, minutes_between, newcomers, turns_of
from wrenchplan.scheduling.kernel.workforce import BOOKED, END, FIRST, RETURNS
from wrenchplan.scheduling.objectives.term import Term, Unit

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Variables


@inlined
def _named_ops(instance: Instance, order: int) -> range:
    """Places in `lists`."""
    first = instance.orders[order].ops
    return range(first, instance.orders[order].ops_end if len(instance.workforce.teams) else first)


@internal
def _team_changes(instance: Instance, state: State, order: int) -> int:
    count = 0
    for n in _named_ops(instance, order):
        op = instance.lists[n]
        count += newcomers(instance.workforce, state.teams, op) > 0
    return count


@inlined
def _returns(instance: Instance, state: State, order: int) -> int:
    return state.teams.marks[RETURNS]


@internal
def _borrowed(instance: Instance, state: State, order: int) -> int:
    workforce, teams, minutes = instance.workforce, state.teams, 0
    for n in _named_ops(instance, order):
        op = instance.lists[n]
        for turn in turns_of(workforce, teams.turns, op):
            if teams.booked[op] == BOOKED and is_borrowed(workforce, teams, turn):
                minutes += minutes_between(workforce, op, teams.turns[turn, FIRST], teams.turns[turn, END])
    return minutes


@internal
def _names_changed(instance: Instance, state: State, order: int) -> int:
    count = 0
    for n in _named_ops(instance, order):
        op = instance.lists[n]
        count += changed_names(instance.workforce, state.teams, op)
    return count


def _nothing(variables: Variables, order: int) -> Expression:
    return 0


TEAM_CHANGES = Term("team_changes", Unit.COUNT, _team_changes, _nothing)
RETURNS_TO_ORDERS = Term("returns", Unit.COUNT, _returns, _nothing, is_by_order=False)
IN_OTHER_TRADES = Term("in_other_trades", Unit.MINUTES, _borrowed, _nothing)
NAMES_CHANGED = Term("names_changed", Unit.COUNT, _names_changed, _nothing)
