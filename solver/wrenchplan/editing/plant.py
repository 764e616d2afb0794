"""The TAG tree, its limits, and the machines that must keep running."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from enum import Enum, auto

from wrenchplan.editing import EditError
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.records import with_records
from wrenchplan.editing.rows import next_name
from wrenchplan.model.areas import TagTree
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Rule, RuleKind, Tag
from wrenchplan.schema import tables
from wrenchplan.schema.deleting import without_rows


class ItsOrders(Enum):
    MOVE_UP = auto()
    LOSE_THEIR_TAG = auto()
    ARE_DELETED = auto()


def with_new_tag(plan: Plan, parent: str) -> Plan:
    """The new TAG is the last."""
    stem = f"{parent}-" if parent else "AREA-"
    name = next_name(
        (tag.id for tag in plan.tags if tag.id.removeprefix(stem).isdecimal() and tag.id.startswith(stem)), f"{stem}1"
    )
    return with_records(plan, tags=(*plan.tags, Tag(name, parent)))


def with_tag_moved(plan: Plan, tag: str, parent: str) -> Plan:
    tree = TagTree(plan.tags)
    for name in (tag, parent or tag):
        if name not in tree.parent:
            raise EditError(f"There is no TAG {name} any more.")
    if tag in tree.lineage(parent):
        raise EditError(f"{tag} cannot become a part of itself.")
    if tree.parent[tag] == parent:
        return plan
    return with_records(plan, tags=(replace(one, parent=parent) if one.id == tag else one for one in plan.tags))


def branch_of(plan: Plan, tag: str) -> set[str]:
    tree = TagTree(plan.tags)
    return {other for other in tree.parent if tag in tree.lineage(other)}


def without_tag(plan: Plan, tag: str, orders: ItsOrders) -> Plan:
    """Deletes the TAG with all below it, and their limits."""
    branch = branch_of(plan, tag)
    parent = TagTree(plan.tags).parent[tag] if orders is ItsOrders.MOVE_UP else ""
    if orders is ItsOrders.ARE_DELETED:
        plan = without_rows(plan, tables.ORDERS, [row for row, order in enumerate(plan.orders) if order.tag in branch])
    moved = (replace(one, tag="" if parent in branch else parent) if one.tag in branch else one for one in plan.orders)
    rows = [row for row, one in enumerate(plan.tags) if one.id in branch]
    return without_rows(with_records(plan, orders=moved), tables.TAGS, rows)


def with_standby(plan: Plan, tags: Collection[str], at_least: int = 1) -> Plan:
    """A Keep running rule, in place of any with the same members."""
    members, tree = tuple(dict.fromkeys(filter(None, tags))), TagTree(plan.tags)
    if len(members) <= at_least:
        raise EditError(f"Select {at_least + 1} or more TAGs that stand in for each other, with Ctrl+click.")
    for tag in members:
        if above := [other for other in tree.lineage(tag)[1:] if other in members]:
            raise EditError(f"{tag} is a part of {above[0]}, and cannot stand in for it.")
    rules, count = list(plan.rules), None if at_least == 1 else at_least
    for row, rule in enumerate(rules):
        if rule.kind is RuleKind.KEEP_RUNNING and set(rule.members) == set(members):
            rules[row] = replace(rule, at_least=count)
            return with_records(plan, rules=rules)
    return with_records(plan, rules=(*rules, Rule(RuleKind.KEEP_RUNNING, members, count)))


def with_limits(plan: Plan, edits: Mapping[tuple[str, str], Mapping[str, str]]) -> Plan:
    """Takes the Min and Max typed for each (TAG, resource). A limit with neither is no longer listed."""
    rows = {(limit.tag, limit.resource): row for row, limit in enumerate(plan.limits)}
    cells = {
        rows.get(pair, len(plan.limits) + n): {"TAG": pair[0], "Resource": pair[1], **texts}
        for n, (pair, texts) in enumerate(edits.items())
        if pair in rows or any(texts.values())
    }
    plan = with_cells(plan, tables.LIMITS, cells)
    edited = ((row, limit) for row, limit in enumerate(plan.limits) if (limit.tag, limit.resource) in edits)
    empty = (row for row, one in edited if one.minimum is one.maximum is None and not (one.unread or one.custom))
    return without_rows(plan, tables.LIMITS, list(empty))
