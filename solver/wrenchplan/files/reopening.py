"""A list suspends an order that waits for material. The planner's giving it a Ready on reopens it."""

from collections.abc import Collection
from dataclasses import replace

from wrenchplan.files.fingerprints import is_as_printed, key_of
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import Operation, Order, Status
from wrenchplan.model.words import listed
from wrenchplan.schema.tables import OPERATIONS, ORDERS


def reopened(plan: Plan, dated: Collection[str]) -> Plan:
    """After these orders' Ready on was typed. An operation that the planner has suspended stays so."""
    ready = {one.id for one in plan.orders if one.id in dated and one.ready_on and one.waiting_for}
    if not ready:
        return plan

    def order(one: Order) -> Order:
        return replace(one, status=Status.OPEN) if one.id in ready and one.status is Status.SUSPENDED else one

    def operation(one: Operation) -> Operation:
        if one.order not in ready or one.status is not Status.SUSPENDED:
            return one
        printed = plan.imported.get(key_of(OPERATIONS, {"Order": one.order, "Operation": one.id}), "")
        return replace(one, status=Status.OPEN) if is_as_printed(OPERATIONS, "Status", one.status, printed) else one

    return replace(plan, orders=tuple(map(order, plan.orders)), operations=tuple(map(operation, plan.operations)))


def reopened_in_excel(plan: Plan) -> Plan:
    """Where Ready on has changed since the workbook was written, and the Status has not."""

    def is_newly_dated(order: Order) -> bool:
        printed = plan.exported.get(key_of(ORDERS, {"Order": order.id}), "")
        is_as_written = is_as_printed(ORDERS, "Ready on", order.ready_on, printed)
        return not is_as_written and is_as_printed(ORDERS, "Status", order.status, printed)

    new = reopened(plan, {one.id for one in plan.orders if one.ready_on and is_newly_dated(one)})
    if not (names := [now.id for was, now in zip(plan.orders, new.orders, strict=True) if was is not now]):
        return new
    message = f"{listed(names)}: no longer Suspended, as a Ready on has been given"
    note = Problem("reopened", Severity.WARNING, Place(ORDERS.sheet, column="Status"), message)
    return replace(new, import_notes=(*plan.import_notes, note))
