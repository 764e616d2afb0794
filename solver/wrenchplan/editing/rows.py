"""Adding, copying and deleting whole rows, with whatever hangs on them."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from wrenchplan.editing import EditError
from wrenchplan.editing.records import full_name, possible_orders, set_fields, with_records, with_spans
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Status
from wrenchplan.model.words import counted
from wrenchplan.schema import tables
from wrenchplan.schema.columns import Table


def next_name(names: Iterable[str], first: str, step: int = 1) -> str:
    """The number after the highest, in the style of the last name that ends in one."""
    taken = list(names)
    numbered = [match for name in taken if (match := re.fullmatch(r"(.*?)(\d{1,18})", name))]
    if not numbered:
        return first
    stem, digits = numbered[-1].groups()
    highest = max(int(match[2]) for match in numbered if match[1] == stem)
    return f"{stem}{(highest // step + 1) * step:0{len(digits)}}"


def new_order_cells(plan: Plan) -> dict[str, str]:
    return {"Order": next_name((order.id for order in plan.orders), "1001")}


def new_operation_cells(plan: Plan, order: str) -> dict[str, str]:
    """A new operation follows its order's last."""
    own = [operation.id for operation in plan.operations if operation.order == order]
    return {"Order": order, "Operation": next_name(own, "0010", 10), "Duration (h)": "1", "After": "".join(own[-1:])}


def with_order_copied(plan: Plan, row: int) -> Plan:
    """The same steps, links and rules as a fresh job, with no dates or progress. The copy is the last order."""
    source, name = plan.orders[row], new_order_cells(plan)["Order"]
    steps = [operation for operation in plan.operations if operation.order == source.id]
    copy_of = {operation.key: f"{name}/{operation.id}" for operation in steps}
    fresh = {"status": Status.OPEN, "earliest_start": None, "deadline": None}

    def copied(operation: Operation) -> Operation:
        before = (full_name(operation, entry, copy_of) for entry in operation.after)
        after = tuple(key.removeprefix(f"{source.id}/") for key in before if key in copy_of)
        return set_fields(
            operation,
            order=name,
            after=after,
            fixed_start=None,
            remaining_hours=None,
            fixed_names=(),
            actual_hours=None,
            actual_finish=None,
            **fresh,
        )

    links = (link for link in plan.links if link.before in copy_of and link.after in copy_of)
    rules = (rule for rule in plan.rules if rule.members and copy_of.keys() >= set(rule.members))
    return with_records(
        plan,
        orders=(*plan.orders, set_fields(source, id=name, due=None, break_in=False, **fresh)),
        operations=(*plan.operations, *map(copied, steps)),
        links=(*plan.links, *(replace(link, before=copy_of[link.before], after=copy_of[link.after]) for link in links)),
        rules=(*plan.rules, *(replace(rule, members=tuple(map(copy_of.__getitem__, rule.members))) for rule in rules)),
    )


def without_rows(plan: Plan, table: Table, rows: Collection[int]) -> Plan:
    records, rows = getattr(plan, table.field), set(rows)
    if not rows:
        return plan
    fewer = with_records(plan, **{table.field: (record for row, record in enumerate(records) if row not in rows)})
    if table is tables.ORDERS:
        gone = {records[row].id for row in rows} - {order.id for order in fewer.orders}
        fewer = with_records(
            fewer, operations=(operation for operation in plan.operations if operation.order not in gone)
        )
        return _without_references(plan, fewer, gone)
    if table is tables.OPERATIONS:
        return _without_references(plan, fewer, set())
    if table is tables.RESOURCES:
        gone = {records[row].name for row in rows} - {resource.name for resource in fewer.resources}
        if users := [
            (one.key, need.resource) for one in plan.operations for need in one.needs if need.resource in gone
        ]:
            count = sum(name == users[0][1] for _, name in users)
            raise EditError(f"{users[0][1]} is needed by {counted(count, 'operation')}, such as {users[0][0]}.")
        if members := [person for person in plan.people if person.trade in gone]:
            raise EditError(f"{members[0].trade} is the trade of {members[0].name}; change that on the People page.")
        limits, changes = (
            (row for row in rest if row.resource not in gone) for rest in (plan.limits, plan.availability)
        )
        return with_records(fewer, limits=limits, availability=changes)
    if table is tables.PEOPLE:
        return _without_people(fewer, {records[row].name for row in rows} - {person.name for person in fewer.people})
    return fewer


def _without_people(plan: Plan, gone: set[str]) -> Plan:
    return with_records(
        plan,
        operations=(
            set_fields(one, fixed_names=tuple(name for name in one.fixed_names if name not in gone))
            for one in plan.operations
        ),
        absences=(one for one in plan.absences if one.person not in gone),
        postings=(one for one in plan.postings if one.person not in gone),
    )


def _without_references(before: Plan, plan: Plan, orders: set[str]) -> Plan:
    keys = {operation.key for operation in before.operations}
    gone = keys - {operation.key for operation in plan.operations}
    touched, names = possible_orders(gone), gone | orders

    def unlinked(one: Operation) -> Operation:
        if one.order not in touched and gone.isdisjoint(one.after):
            return one
        return set_fields(one, after=tuple(entry for entry in one.after if full_name(one, entry, keys) not in gone))

    rules = ((rule, tuple(name for name in rule.members if name not in names)) for rule in plan.rules)
    return with_records(
        with_spans(plan, dict.fromkeys(gone)),
        operations=map(unlinked, plan.operations),
        postings=(one for one in plan.postings if one.operation not in gone),
        links=(link for link in plan.links if link.before not in gone and link.after not in gone),
        rules=(
            set_fields(rule, members=members) for rule, members in rules if len(members) > 1 or members == rule.members
        ),
    )
