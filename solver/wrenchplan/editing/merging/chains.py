"""Keeping an order's operations linked while some come and others go."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from wrenchplan.editing.records import entry_for, set_fields, with_records
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation
from wrenchplan.schema.names import by_number, loosened
from wrenchplan.schema.references import full_name


def with_chained(plan: Plan, new: Collection[str]) -> Plan:
    """Each new operation goes between its neighbours by number, whether or not the list still has those."""
    orders, of_order = {one.order for one in plan.operations if one.key in new}, defaultdict(list)
    for one in (one for one in plan.operations if one.order in orders):
        of_order[one.order].append(one)
    after: dict[str, tuple[str, ...]] = {}
    for steps in of_order.values():
        before = old_before = ""
        for one in sorted(steps, key=lambda one: by_number(one.id)):
            if one.key in new:
                after[one.key] = (before,) if before else ()
            elif before != old_before and old_before:
                linked = (old_before, f"{one.order}/{old_before}")
                after[one.key] = tuple(before if entry in linked else entry for entry in one.after)
            elif before != old_before:
                after[one.key] = (before, *one.after)
            before, old_before = one.id, old_before if one.key in new else one.id
    return with_records(
        plan, operations=(set_fields(one, after=after[one.key]) if one.key in after else one for one in plan.operations)
    )


def with_bridges(plan: Plan, absent: Iterable[Operation]) -> Plan:
    """Whatever follows one of these follows its predecessors instead."""
    if not (gone := {loosened(one.key): one for one in absent}):
        return plan
    keys = {one.key for one in (*plan.operations, *gone.values())}

    def bridged(one: Operation) -> Operation:
        if not any(loosened(full_name(one, entry, keys)) in gone for entry in one.after):
            return one
        found = dict.fromkeys(_predecessors(one, gone, keys))
        return set_fields(one, after=tuple(entry_for(one, key) for key in found if key != one.key))

    return with_records(plan, operations=map(bridged, plan.operations))


def _predecessors(operation: Operation, gone: Mapping[str, Operation], keys: Collection[str]) -> Iterator[str]:
    waiting, seen = [operation], set[str]()
    while waiting:
        one = waiting.pop()
        for key in (full_name(one, entry, keys) for entry in one.after):
            if (loose := loosened(key)) not in gone:
                yield key
            elif loose not in seen:
                seen.add(loose)
                waiting.append(gone[loose])
