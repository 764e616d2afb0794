"""Which orders and operations the pages show."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from wrenchplan.editing.cells import cell_text
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Order, Record
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import OPERATIONS, ORDERS


class Filter(NamedTuple):
    """Every word of `text` must be found in an operation or its order. `columns` has the values that are ticked."""

    text: str = ""
    columns: Mapping[tuple[str, str], frozenset[str]] = MappingProxyType({})  # by sheet and heading

    @property
    def is_on(self) -> bool:
        return bool(self.text.strip() or self.columns)

    def _passes(self, table: Table) -> Callable[[Record], bool]:
        own = {heading: values for (sheet, heading), values in self.columns.items() if sheet == table.sheet}
        tests = [(table.column(heading) or heading, values) for heading, values in own.items()]
        return (lambda record: all(cell_text(record, column) in values for column, values in tests)) if tests else bool

    def rows(self, plan: Plan) -> tuple[list[int], list[int]]:
        """The rows of Orders and of Operations that pass."""
        if not self.is_on:
            return list(range(len(plan.orders))), list(range(len(plan.operations)))
        words, order_passes, step_passes = self.text.casefold().split(), self._passes(ORDERS), self._passes(OPERATIONS)
        order_texts, step_texts = (_ORDER_TEXTS.of(plan.orders), _STEP_TEXTS.of(plan.operations)) if words else ([], [])
        passing = ((row, order) for row, order in enumerate(plan.orders) if order_passes(order))
        missing = {order.id: [word for word in words if word not in order_texts[row]] for row, order in passing}
        steps = [
            row
            for row, step in enumerate(plan.operations)
            if (wanted := missing.get(step.order)) is not None
            and (not wanted or (wanted[0] in step_texts[row] and all(map(step_texts[row].__contains__, wanted))))
            and step_passes(step)
        ]
        names = {plan.operations[row].order for row in steps}
        if step_passes is bool:  # an order with no operations can still be found by its own text
            names.update(name for name, wanted in missing.items() if not wanted)
        return [row for row, order in enumerate(plan.orders) if order.id in names], steps


def _custom_text(record: Record) -> str:
    return " ".join([str(value) for _, value in record.custom]) if record.custom else ""


def _order_text(order: Order) -> str:
    return f"{order.id} {order.description} {order.tag} {order.type} {order.status} {_custom_text(order)}".casefold()


def _operation_text(one: Operation) -> str:
    needs = " ".join([need.resource for need in one.needs] + [name for name, _ in one.qualifications])
    return f"{one.order}/{one.id} {one.description} {needs} {one.crew} {_custom_text(one)}".casefold()


class _Texts:
    """Remembers the last table's searchable texts, so that only the first letter typed has to make them."""

    def __init__(self, text: Callable[[Any], str]) -> None:
        self._text = text
        self._last: tuple[tuple[Record, ...], list[str]] = ((), [])

    def of(self, records: tuple[Record, ...]) -> list[str]:
        last = self._last  # read once, as both threads search
        if last[0] is not records:
            self._last = last = records, list(map(self._text, records))
        return last[1]


_ORDER_TEXTS, _STEP_TEXTS = _Texts(_order_text), _Texts(_operation_text)
