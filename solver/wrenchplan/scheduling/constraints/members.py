"""The members of a rule: sets of operations that span from their first start to their last finish."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from wrenchplan.model.records import RuleKind
from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


@inlined
def span_of_listed(instance: Instance, state: State, since: int, until: int) -> tuple[int, int]:
    """From the first start to the last finish of a range in `lists`; (FAR, NOWHERE) while none of it is placed."""
    first, last = FAR, NOWHERE
    for n in range(since, until):
        op = instance.lists[n]
        if state.start[op] != NOWHERE:
            first, last = min(first, state.start[op]), max(last, state.finish[op])
    return first, last


@inlined
def extent(instance: Instance, state: State, member: int) -> tuple[int, int]:
    return span_of_listed(instance, state, instance.members[member].ops, instance.members[member].ops_end)


@internal
def hold_back(instance: Instance, state: State, member: int, until: int) -> bool:
    """Lets none of a member's operations start before `until` in the next try. False where a fixed start does."""
    for n in range(instance.members[member].ops, instance.members[member].ops_end):
        op = instance.lists[n]
        if instance.ops[op].fixed and state.start[op] < until:
            return False
        state.not_before[op] = max(state.not_before[op], until)
    return True


def member_ops(instance: Instance, member: int) -> list[int]:
    return list(instance.lists[instance.members["ops"][member] : instance.members["ops_end"][member]].tolist())


def members_of_kind(encoding: Encoding, kind: RuleKind) -> list[tuple[int, int]]:
    """Each operation in a rule of this kind, with its member."""
    structure = encoding.structure
    members = [(group.kind, keys) for group in structure.groups for keys in group.members]
    return [(structure.number[key], n) for n, (own, keys) in enumerate(members) if own is kind for key in keys]


def open_rules(variables: Variables, rules: Iterable[int]) -> Iterator[list[list[int]]]:
    """For each of these rules that has a free operation: each member's operations that are, or may be, placed."""
    instance = variables.instance
    for rule in rules:
        lists = [member_ops(instance, member) for member in range(*instance.rules[rule].tolist())]
        if any(op in variables.subproblem.choices for ops in lists for op in ops):
            yield [variables.may_be_placed(ops) for ops in lists]
