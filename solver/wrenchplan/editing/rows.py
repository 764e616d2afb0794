"""Adding, copying and deleting whole rows, with whatever hangs on them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from wrenchplan.editing import EditError
from wrenchplan.editing.records import set_fields, with_records, with_spans
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Status
from wrenchplan.model.words import counted
from wrenchplan.schema import tables
from wrenchplan.schema.columns import OnDelete, Table
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import with_sheets
from wrenchplan.schema.references import Use, full_name, meanings, mentions, records_of, row_names, uses_of, with_names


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
    if not (rows := set(rows)):
        return plan
    names = row_names(plan, table)
    gone = {names[row] for row in rows if row in names} - {name for row, name in names.items() if row not in rows}
    for use in uses_of(table) if gone else ():
        if use.reference.on_delete is not OnDelete.KEEP:
            plan = _without_mentions(plan, use, table, gone, rows)
    if table is tables.OPERATIONS:
        plan = with_spans(plan, dict.fromkeys(gone))
    return without_just_rows(plan, table, rows)


def without_just_rows(plan: Plan, table: Table, rows: Collection[int]) -> Plan:
    """What still names them is left for the checks to report."""
    if not table.field:
        return with_sheets(plan, Listing(table, plan).without_rows(rows))
    return with_records(plan, **{table.field: (one for n, one in enumerate(records_of(plan, table)) if n not in rows)})


def _without_mentions(plan: Plan, use: Use, table: Table, gone: set[str], leaving: set[int]) -> Plan:
    assert isinstance(use.table, Table)  # a matrix keeps its names
    found = [(row, name) for row, name in mentions(plan, use) if use.table is not table or row not in leaving]
    meant = meanings(plan, use, table, {name for _, name in found}) if found else {}
    lost = {name for name, own in meant.items() if own in gone}
    if not (users := [(row, name) for row, name in found if name in lost]):
        return plan
    if use.reference.on_delete is OnDelete.REFUSE:
        first, name = users[0]
        count = counted(sum(other == name for _, other in users), "row")
        example = row_names(plan, use.table).get(first, f"row {first + 2}")
        raise EditError(f"{name} stands under {use.column.heading} in {count} of {use.table.sheet}, such as {example}.")
    rows = {row for row, _ in users}
    if use.reference.on_delete is OnDelete.DROP_NAME:
        plan, left = with_names(plan, use, dict.fromkeys(lost, "")), Counter(r for r, n in found if n not in lost)
        rows = {row for row in rows if left[row] < use.reference.fewest}
    return without_rows(plan, use.table, rows)
