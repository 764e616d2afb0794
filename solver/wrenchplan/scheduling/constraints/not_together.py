"""Not together: no two members' spans overlap."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import RuleKind
from wrenchplan.model.words import listed
from wrenchplan.scheduling.constraints.constraint import Constraint, each_its_own_kind, with_fields
from wrenchplan.scheduling.constraints.members import extent, members_of_kind, open_rules
from wrenchplan.scheduling.kernel.arrays import CONFLICT_END, CONFLICT_MEMBER, Instance, State
from wrenchplan.scheduling.kernel.calendars import finish_of, starts_by, starts_from
from wrenchplan.scheduling.kernel.compiling import internal
from wrenchplan.scheduling.kernel.records import FAR, Ints

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


@internal
def past_conflict(instance: Instance, state: State, op: int, k: int, step: int) -> int:
    """`k` where a start there breaks no Not together rule, else the next start worth trying in that direction."""
    task = instance.ops[op]
    start = instance.slots[task.calendar, k]
    finish = finish_of(instance, op, start)
    for n in range(task.apart, task.apart_end):
        member = instance.lists[n]
        own_first, own_last = extent(instance, state, member)
        rule = instance.rules[instance.members[member].rule]
        for other in range(rule.members, rule.members_end):
            first, last = extent(instance, state, other)
            if other == member or max(finish, own_last) <= first or last <= min(start, own_first):
                continue
            if step > 0 and last <= own_first:
                return starts_from(instance, op, last, 0)
            if step < 0 and first >= own_last:
                return starts_by(instance, op, FAR, first)
            # The rest of the member lies on the other side of the clash: it has to move as a whole.
            state.marks[CONFLICT_MEMBER], state.marks[CONFLICT_END] = member, last
            return FAR * step
    return k


class NotTogether(Constraint):
    def ties(self, backlog: Backlog) -> Iterable[Sequence[str]]:
        """Placed one by one, two members could each get between the other's operations."""
        return [keys for group in backlog.groups if group.kind is RuleKind.NOT_TOGETHER for keys in group.members]

    def encode(self, encoding: Encoding) -> dict[str, Any]:
        ops, members = encoding.ops, members_of_kind(encoding, RuleKind.NOT_TOGETHER)
        ops["apart"], ops["apart_end"] = encoding.lists.add(members, len(ops))
        ops["ruled"][[op for op, _ in members]] = 1
        return {}

    def kinds(self, instance: Instance) -> Ints:
        return each_its_own_kind(instance.ops["apart_end"] > instance.ops["apart"])

    def add_to_model(self, variables: Variables) -> None:
        instance, model = variables.instance, variables.model
        for members in open_rules(variables, range(instance.blocks["rules_end"].max(initial=0), len(instance.rules))):
            model.add_no_overlap([variables.span(ops).interval for ops in members if ops])

    def lifted(self, instance: Instance) -> Instance | None:
        return (
            instance._replace(ops=with_fields(instance.ops, apart=0, apart_end=0))
            if self.kinds(instance).any()
            else None
        )

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        key, groups = encoding.tasks[op].key, encoding.structure.groups
        rules = [g for g in groups if g.kind is RuleKind.NOT_TOGETHER and any(key in keys for keys in g.members)]
        others = [name for g in rules for name, keys in zip(g.names, g.members, strict=True) if key not in keys]
        return f"must not run together with {listed(others)}, and finds no time apart at which its people are free"
