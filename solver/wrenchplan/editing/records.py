"""Putting records into a plan."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from wrenchplan.files.rows import custom_headings
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Record
from wrenchplan.model.schedule import Schedule, Span
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import RECORD_TABLES

R = TypeVar("R", bound=Record)

_SHEETS = {table.field: table.sheet for table in RECORD_TABLES}


def with_records(plan: Plan, **tables: Iterable[Any]) -> Plan:
    """Where rows come or go, the cells that a problem names are those of an exported workbook from then on."""
    new: dict[str, Any] = {field: tuple(records) for field, records in tables.items()}
    moved = {_SHEETS[field] for field, records in new.items() if len(records) != len(getattr(plan, field))}
    return replace(plan, **new, origins=plan.origins_without(*moved))


def with_custom_columns_listed(plan: Plan, table: Table) -> Plan:
    """After records have come in with custom fields that the sheet had no column for."""
    custom = custom_headings(plan, table)
    return replace(plan, custom_columns={**plan.custom_columns, table.sheet: custom}) if custom else plan


def set_fields(record: R, **fields: Any) -> R:
    """The same object where nothing differs."""
    is_same = all(getattr(record, name) == value for name, value in fields.items())
    return record if is_same else replace(record, **fields)


def possible_orders(keys: Iterable[str]) -> set[str]:
    """An order's name may hold a slash, so a full name alone does not tell which it is."""
    return {key[:end] for key in keys for end, letter in enumerate(key) if letter == "/"}


def with_operations_changed(plan: Plan, keys: Collection[str], change: Callable[[Operation], Operation]) -> Plan:
    orders = possible_orders(keys)
    operations = (change(one) if one.order in orders and one.key in keys else one for one in plan.operations)
    return with_records(plan, operations=operations)


def with_spans(plan: Plan, spans: dict[str, Span | None], reason: str = "") -> Plan:
    """An operation whose span is None leaves the schedule."""
    dated, reasons = dict(plan.schedule.spans), dict(plan.schedule.reasons)
    for key, span in spans.items():
        reasons.pop(key, None)
        if span:
            dated[key] = span
        else:
            dated.pop(key, None)
            reasons.update({key: reason} if reason else {})
    return plan.with_schedule(Schedule(dated, reasons))


def backlog_of(plan: Plan, orders: Collection[str]) -> Backlog:
    """The rules' view of just these orders, which is quick however large the plan is."""
    operations = tuple(operation for operation in plan.operations if operation.order in orders)
    return Backlog(
        replace(plan, orders=tuple(order for order in plan.orders if order.id in orders), operations=operations)
    )


def entry_for(operation: Operation, key: str) -> str:
    """How an operation's After names another."""
    number = key.removeprefix(f"{operation.order}/")
    return key if "/" in number else number
