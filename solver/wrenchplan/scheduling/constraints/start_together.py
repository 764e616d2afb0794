"""Start together: all members start in the same slot, or none is scheduled."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import RuleKind
from wrenchplan.model.words import listed
from wrenchplan.scheduling.constraints.constraint import Constraint, each_its_own_kind, with_fields
from wrenchplan.scheduling.constraints.members import extent, hold_back, members_of_kind, open_rules
from wrenchplan.scheduling.kernel.arrays import HOPELESS, SETTLED, TRY_AGAIN, Instance, State, horizon
from wrenchplan.scheduling.kernel.compiling import internal
from wrenchplan.scheduling.kernel.records import FAR, Ints

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


@internal
def level_starts(instance: Instance, state: State, block: int) -> int:
    """Holds the members of each Start together rule back to the latest of their starts."""
    verdict = SETTLED
    for rule in range(instance.blocks[block].rules, instance.blocks[block].rules_end):
        earliest, latest = FAR, 0  # a member that is left out starts at FAR, and takes the others out with it
        for member in range(instance.rules[rule].members, instance.rules[rule].members_end):
            start = extent(instance, state, member)[0]
            earliest, latest = min(earliest, start), max(latest, start)
        if earliest != latest:
            verdict = TRY_AGAIN
            for member in range(instance.rules[rule].members, instance.rules[rule].members_end):
                if not hold_back(instance, state, member, latest):
                    return HOPELESS
    return verdict


class StartTogether(Constraint):
    is_about_one_operation = False

    def ties(self, backlog: Backlog) -> Iterable[Sequence[str]]:
        rules = [group for group in backlog.groups if group.kind is RuleKind.START_TOGETHER]
        return [[key for keys in group.members for key in keys] for group in rules]

    def encode(self, encoding: Encoding) -> dict[str, Any]:
        bound = [op for op, _ in members_of_kind(encoding, RuleKind.START_TOGETHER)]
        encoding.ops["together"][bound] = encoding.ops["ruled"][bound] = 1
        return {}

    def kinds(self, instance: Instance) -> Ints:
        return each_its_own_kind(instance.ops["together"])

    def add_to_model(self, variables: Variables) -> None:
        for members in open_rules(variables, range(variables.instance.blocks["rules_end"].max(initial=0))):
            _start_together(variables, members)

    def lifted(self, instance: Instance) -> Instance | None:
        blocks = with_fields(instance.blocks, rules=0, rules_end=0)
        return instance._replace(blocks=blocks) if self.kinds(instance).any() else None

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        block = encoding.instance.blocks[encoding.instance.ops["block"][op]]
        names = encoding.structure.groups[block["rules"]].names
        return f"no moment was found at which {listed(names)} can start together"


def _start_together(variables: Variables, members: list[list[int]]) -> None:
    model = variables.model
    moment, happens = model.new_int_var(0, horizon(variables.instance), ""), model.new_bool_var("")
    for ops in members:
        leads = [model.new_bool_var("") for _ in ops]
        model.add_bool_or([~happens, *leads])
        for op, lead in zip(ops, leads, strict=True):
            model.add_implication(variables.present(op), happens)
            model.add_implication(lead, variables.present(op))
            model.add(moment <= variables.moment(op, False)).only_enforce_if(variables.when(op))
            model.add(moment == variables.moment(op, False)).only_enforce_if(lead)
