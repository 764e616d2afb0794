"""The rows of lists of orders and of operations are joined into those of Orders and Operations."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise

from wrenchplan.files.grids.grid import ROWS_A_STEP
from wrenchplan.files.lists.carried import said_of_operation, said_of_order
from wrenchplan.files.lists.columns import Columns, Line
from wrenchplan.files.lists.fields import STOP_FIELDS, Said
from wrenchplan.files.lists.given import Column
from wrenchplan.files.lists.hours import NO_HOURS, USUAL_HOURS
from wrenchplan.files.lists.mapping import MATERIAL, WAITING, ImportMapping
from wrenchplan.files.lists.origins import source_of
from wrenchplan.files.lists.trades import ANY_TRADE
from wrenchplan.files.lists.values import Values
from wrenchplan.files.lists.work import Part
from wrenchplan.files.rows import Row
from wrenchplan.model.problems import Problem
from wrenchplan.model.progress import Watch
from wrenchplan.model.records import FINISHED, Cell, Status
from wrenchplan.schema.cells import WAITING_FOR, as_text
from wrenchplan.schema.names import by_number, loosened
from wrenchplan.schema.tables import ORDERS


class OrderRows:
    """What several lists give together. Each row comes with the line of its list."""

    def __init__(self, lists: Sequence[Columns], mapping: ImportMapping, values: Values, watch: Watch) -> None:
        self._lists, self._mapping = lists, mapping
        self._heads, self._steps = heads, steps = _by_order(lists)
        for columns in lists:
            _move_status_to_operations(columns, heads)
        self.stops = {columns: columns.stops(values) for columns in lists if columns.has(*STOP_FIELDS)}
        self.orders, self.operations = list[tuple[Line, Row]](), list[tuple[Line, Row]]()
        self.said_of_orders, self.said_of_operations = list[Said](), list[Said]()
        self._said_of_order, self._said_of_operation = cache(said_of_order), cache(said_of_operation)
        self.has_hours = any(effort.hours for columns in lists for effort in columns.work.efforts)
        self._differing: dict[tuple[Columns, str], list[int]] = defaultdict(list)
        for n, key in enumerate(heads):
            if not n % ROWS_A_STEP:
                watch(n / len(heads))
            self._add(heads[key], steps[key])

    def _add(self, heads: list[Line], steps: list[Line]) -> None:
        lines = heads + [line for line in steps if all(line.columns is not head.columns for head in heads)]
        name = lines[0].columns.orders[lines[0].row]
        order, operations = {"Order": name} | _order_cells(lines, self._differing), list[tuple[Line, Row]]()
        self.orders.append((lines[0], order))
        lists = frozenset(one.columns for one in lines if not one.is_task)
        self.said_of_orders.append(self._said_of_order(lists, "Status" in order))
        for line, row, borrowed in _operation_rows(name, heads, steps):
            if not self.has_hours:
                row["Duration (h)"] = self._mapping.default_hours or USUAL_HOURS
                row.setdefault("Needs", f"1 {ANY_TRADE}")
            operations.append((line, row))
            said = self._said_of_operation(line.columns, bool(steps), borrowed, "Status" in row, self.has_hours)
            self.said_of_operations.append(said)
        _settle_waiting(order, [row for _, row in operations])
        if self.stops:
            _place_stops(order, heads, operations, self.stops)
        self.operations += operations

    def tell_doubts(self, notes: list[Problem]) -> None:
        for (columns, heading), rows in self._differing.items():
            sentence = f"its {heading} differs from that in the order's first row, which is used"
            columns.note("differs", sentence, source_of(columns, ORDERS, heading), rows)
        for columns in self._lists:
            if not self.has_hours:
                columns.work.doubts.pop(NO_HOURS, None)
            columns.work.tell_doubts({line.row for line, _ in self.operations if line.columns is columns})
            notes += columns.sheet.notes()
            _structure_notes(columns, not any(self._lists[0].numbers), self._heads, self._steps)


def _by_order(lists: Sequence[Columns]) -> tuple[dict[str, list[Line]], dict[str, list[Line]]]:
    """The rows that are about an order as a whole, and those that are its operations."""
    heads: dict[str, list[Line]] = {}
    steps: dict[str, list[Line]] = defaultdict(list)
    firsts: dict[tuple[str, str], Line] = {}
    for columns in lists:
        keys, copies = {name: loosened(name) for name in set(columns.orders)}, []
        for n, (name, number) in enumerate(zip(columns.orders, columns.numbers, strict=True)):
            if n in columns.summaries:
                continue
            own, line = heads.setdefault(keys[name], []), Line(columns, n)
            first = firsts.setdefault((keys[name], number), line)
            if first is not line and _as_typed(first) == _as_typed(line):
                copies.append(n)
            else:
                (steps[keys[name]] if number else own).append(line)
        columns.note("copied-row", "the row is the same as an earlier one, and counts once", "", copies)
    return heads, steps


def _as_typed(line: Line) -> list[Cell]:
    return [cells[line.row] for cells in line.columns.sheet.raw.columns]


def _move_status_to_operations(columns: Columns, heads: Mapping[str, list[Line]]) -> None:
    """Where it is not the one that the list of orders gives."""
    if not (all(columns.numbers) and columns.has("order_status")) or columns.has("operation_status"):
        return
    for order, status in set(zip(columns.orders, columns.of_order["Status"], strict=True)):
        of_heads = (head.cells(head.columns.of_order) for head in heads[loosened(order)])
        if status and any(status != own.get("Status", status) for own in of_heads):
            columns.give_statuses_to_steps(range(len(columns.orders)))
            return


def _order_cells(lines: Sequence[Line], differing: dict[tuple[Columns, str], list[int]]) -> Row:
    row: Row = {}
    for n, line in enumerate(lines):
        if not n or line.columns is not lines[n - 1].columns:
            own = line.cells(line.columns.of_order, line.columns.custom_of_order)
            row = ({h: cell for h, cell in own.items() if h != "Status"} if line.is_task else own) | row
        elif not line.is_task:
            for heading, cell in line.cells(line.columns.of_order).items():
                if row.setdefault(heading, cell) != cell and line.columns is lines[0].columns:
                    differing[line.columns, heading].append(line.row)
            if not line.columns.numbers[line.row]:  # its own cells have no operation to go with
                for heading, cell in line.cells(line.columns.custom_of_order).items():
                    if f"; {as_text(cell)}; " not in f"; {as_text(row.setdefault(heading, cell))}; ":
                        row[heading] = f"{as_text(row[heading])}; {as_text(cell)}"
    return row


def _operation_rows(
    order: str, heads: Sequence[Line], steps: list[Line]
) -> Iterator[tuple[Line, Row, tuple[str, ...]]]:
    """With no list of predecessors, they follow each other by number. An order with none is one operation.

    Each comes with the headings under which its own row says of it what other rows say of their order.
    """
    before = None
    for n, line in enumerate(sorted(steps, key=lambda line: by_number(line.columns.numbers[line.row])) or heads):
        columns, borrowed = line.columns, tuple[str, ...]()
        if not steps and columns is not heads[0].columns:
            break
        number = columns.numbers[line.row] or f"{10 * n + 10:04}"
        row = {"Order": order, "Operation": number} | line.cells(
            columns.of_operation, columns.custom_of_operation if steps else {}
        )
        if not steps or line.is_task or any(head.columns is columns for head in heads):
            own, borrowed = line.cells(columns.of_order), ("Description", "Status") if steps else ("Description",)
            row = {heading: own[heading] for heading in borrowed if heading in own} | row
        if columns.has("after", "successor"):
            before = None
        for own in _by_trade(row, columns.work.parts.get(line.row, ()), bool(steps) or len(heads) > 1):
            if before:
                own["After"] = before
            before = own["Operation"]
            yield line, own, borrowed


def _by_trade(row: Row, parts: Sequence[Part], is_step: bool) -> list[Row]:
    """An operation for each trade that has hours. It has the trade's name, which next week's list gives it again."""
    rows = list[Row]()
    for trade, hours, needs in parts:
        name = re.sub("[/;,]", "-", f"{row['Operation']} {trade}" if is_step else trade)
        rows.append(row | {"Operation": name, "Duration (h)": hours, "Needs": needs})
    return rows or [row]


def _settle_waiting(order: Row, operations: Sequence[Row]) -> None:
    """Work that lacks only material is Suspended until there is a date for that."""
    rows = (order, *operations)
    if not (waiting := [row for row in rows if row.get("Status") == WAITING]):
        return
    is_only_cause = all(row.get("Status") != Status.SUSPENDED for row in rows) and order.get("Status") not in FINISHED
    if is_only_cause and not WAITING_FOR.read(order.get("Waiting for")):
        order["Waiting for"] = MATERIAL
    for row in waiting:
        row["Status"] = str(Status.OPEN if is_only_cause and "Ready on" in order else Status.SUSPENDED)


def _place_stops(
    order: Row, heads: Sequence[Line], operations: Sequence[tuple[Line, Row]], stops: Mapping[Columns, Column]
) -> None:
    """On the order where its own row or all its operations say so, else on the operations."""

    def stop_in(line: Line) -> Cell:
        return stops[line.columns][line.row] if line.columns in stops else None

    own = [stop_in(line) for line, _ in operations]
    of_heads = (stop_in(head) for head in heads if len(heads) == 1 or all(head != line for line, _ in operations))
    if whole := next(filter(None, of_heads), own[0] if len(set(own)) == 1 else None):
        order["Stops"] = whole
    for (_, row), cell in zip(operations, own, strict=True):
        if cell and cell != whole:
            row["Stops"] = cell


def _structure_notes(
    columns: Columns, has_orders_list: bool, heads: Mapping[str, list[Line]], steps: Mapping[str, list[Line]]
) -> None:
    unlisted = [steps[key][0] for key, own in heads.items() if not own and has_orders_list]
    repeated = [line for own in heads.values() for above, line in pairwise(own) if above.columns is line.columns]
    for code, lines, message in (
        ("unlisted-order", unlisted, "its order is not in the list of orders, and is made from this row"),
        ("repeated-order", repeated, "its order stands in an earlier row too, with no operation number"),
    ):
        columns.note(code, message, "order", [line.row for line in lines if line.columns is columns])
