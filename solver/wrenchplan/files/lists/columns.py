"""One list's columns become ours: a value for each row, under the headings of Orders and of Operations."""

import zlib
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from wrenchplan.files.lists.dates import with_time
from wrenchplan.files.lists.fields import ACTUAL_FIELDS, FIELDS, KEEP, ROUTINE_FIELDS, STOP_FIELDS, varies
from wrenchplan.files.lists.given import Column, Given
from wrenchplan.files.lists.headings import meaning_of, unit_in, words_of
from wrenchplan.files.lists.hours import OVERRUN, in_minutes
from wrenchplan.files.lists.mapping import MATERIAL, ImportMapping
from wrenchplan.files.lists.outline import summaries_in
from wrenchplan.files.lists.progress import shares_done, with_progress
from wrenchplan.files.lists.sheet import ListSheet
from wrenchplan.files.lists.statuses import rows_of_steps, rows_with_own_status
from wrenchplan.files.lists.values import Values
from wrenchplan.files.lists.work import Work
from wrenchplan.files.rows import Row
from wrenchplan.files.table_reader import distinct
from wrenchplan.files.versions import set_aside
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import OWN_TAG, Status
from wrenchplan.schema.cells import FaultyCell, as_text, folded, stop_word
from wrenchplan.schema.tables import OPERATIONS, ORDERS, RESULTS

KEPT_AS_WELL = (
    *(KEEP, "order_status", "user_status", "operation_status", "main_trade", "parent", *STOP_FIELDS),
    *("done", "cancelled", "start", "finish", "start_time", "finish_time", "percent_done", "outline"),
    *(name for name, field in ROUTINE_FIELDS.items() if not field.of_order),
)
PROGRESS_FIELDS = ("done", "cancelled", "actual_finish", "percent_done")


def made_up_name(prefix: str, description: str, digits: int = 5) -> str:
    """From the description, so that next week's list gives the job the same one in whatever row."""
    return f"{prefix}-{zlib.crc32(folded(description).encode(errors='replace')) >> 32 - 4 * digits:0{digits}X}"


def made_up_number(description: str, made: Counter[str]) -> str:
    made[name := made_up_name("New", description)] += 1
    return name if made[name] == 1 else f"{name}-{made[name]}"


class Columns(Given):
    def __init__(self, sheet: ListSheet, mapping: ImportMapping, values: Values, notes: list[Problem]) -> None:
        super().__init__(sheet, mapping, notes)
        self.numbers = self._operation_numbers()
        self.orders = self._order_numbers()
        self.of_order = {
            FIELDS[field].of_order: cells for field, cells in self._given.items() if FIELDS[field].of_order
        }
        self.of_operation = {
            FIELDS[f].of_operation: cells for f, cells in self._given.items() if FIELDS[f].of_operation
        }
        self.summaries = summaries_in(self)
        self._add_order_columns(values)
        self.work = Work(self, dict(mapping.trades))
        self._add_statuses(values)
        self._add_operation_columns(values)
        self._keep_statuses_to_their_steps()
        self.custom_of_order, self.custom_of_operation = self._custom_columns()

    def _operation_numbers(self) -> list[str]:
        both = zip(self.texts("operation"), self.texts("sub_operation"), strict=True)
        return [f"{main}.{sub}" if main and sub.strip("0") else main for main, sub in both]

    def _order_numbers(self) -> list[str]:
        orders, unnamed, made = self.texts("order"), [], Counter[str]()
        for n, parent in enumerate(self.texts("parent")):
            if parent and self.numbers[n]:
                orders[n] = parent
            elif not orders[n] and self.numbers[n] and n:
                orders[n] = orders[n - 1]
            elif not orders[n]:
                about = as_text(self["order_description"][n] or self["operation_description"][n])
                orders[n] = made_up_number(about, made) if about else f"Row {self.sheet.raw.rows[n]}"
                unnamed.append(n)
        self.note("no-order", "there is no order number, so one is made up", "order", unnamed)
        self._refuse_error_values("order", "operation", "trade", "functional_location", "location")
        return orders

    def _refuse_error_values(self, *fields: str) -> None:
        for field in filter(self.has, fields):
            faulty = [n for n, cell in enumerate(self[field]) if isinstance(cell, FaultyCell)]
            self.note("bad-cell", "the cell holds an error value; correct it in Excel", field, faulty, Severity.ERROR)

    def _add_order_columns(self, values: Values) -> None:
        if self.has("priority", "priority_text"):
            self.of_order["Priority"] = values.priorities(self)
        if self.has("functional_location", "location"):
            places = zip(self.texts("functional_location"), self.texts("location"), strict=True)
            self.of_order["TAG"] = [main or other or None for main, other in places]
        if self.has("waiting_for"):
            ticked = {cell for cell in set(self["waiting_for"]) if stop_word(as_text(cell)) == OWN_TAG}
            self.of_order["Waiting for"] = [MATERIAL if cell in ticked else cell for cell in self["waiting_for"]]
        for heading, field in (("Due", "due_time"), ("Earliest start", "earliest_time")):
            if heading in self.of_order and self.has(field):
                self.of_order[heading] = list(map(cache(with_time), self.of_order[heading], self[field]))

    def _add_statuses(self, values: Values) -> None:
        if self.has("order_status") or (self.has("user_status") and not self.has("operation_status")):
            self.of_order["Status"] = values.statuses(self["order_status"], self["user_status"])
        if self.has("operation_status"):
            user = self.nothing if self.has("order_status") else self["user_status"]
            self.of_operation["Status"] = values.statuses(self["operation_status"], user)
        if self.has(*PROGRESS_FIELDS):
            own = self.of_operation if any(self.numbers) or self.has("operation_status") else self.of_order
            stated = self.of_operation.get("Status") or self.of_order.get("Status", self.nothing)
            own["Status"] = with_progress(self, own.get("Status", self.nothing), stated, values)

    def _keep_statuses_to_their_steps(self) -> None:
        """Whatever the mapping says, so that one finished step never closes an order."""
        if "Status" not in self.of_order:
            return
        has_both, statuses = "Status" in self.of_operation, self.of_order["Status"]
        is_orders = has_both or words_of(self.heading("order_status")).has("order")
        steps = rows_of_steps(self.orders, self.numbers, self["parent"])
        rows = rows_with_own_status(steps, statuses, self["order_status"], is_orders)
        # A column that may speak of steps next week does so now too, or a merge would never clear what it said.
        if rows or (not is_orders and any(self.numbers[own[0]] for own in steps)):
            self.give_statuses_to_steps(rows)

    def give_statuses_to_steps(self, rows: Iterable[int]) -> None:
        of_order, of_operation = self.of_order["Status"], self.of_operation.setdefault("Status", list(self.nothing))
        for n in rows:
            of_order[n], of_operation[n] = None, of_operation[n] or of_order[n]

    def stops(self, values: Values) -> Column:
        """For each row. Where the order's number is left blank, a blank means "as above"."""
        columns = [values.stops(self[field], field == "condition") for field in STOP_FIELDS if self.has(field)]
        found = [next(filter(None, row), None) for row in zip(self.nothing, *columns, strict=True)]
        for n in range(1, len(found)) if columns else ():
            if self.orders[n] == self.orders[n - 1] and all(self[one][n] is None for one in ("order", *STOP_FIELDS)):
                found[n] = found[n - 1]
        return found

    def _add_operation_columns(self, values: Values) -> None:
        own, efforts = self.of_operation, self.work.efforts
        values.trades_met.update(self.work.trades_met)
        if unit_in(self.heading("setup")) == "minutes":
            own["Setup (h)"] = list(map(in_minutes, self["setup"]))
        if self.has("remaining"):
            own["Remaining (h)"] = self.work.in_hours("remaining")
        own["Duration (h)"] = [effort.hours for effort in efforts]
        if not self.has("needs"):
            own["Needs"] = self.work.needs
        if self.has(*ACTUAL_FIELDS):
            own["Actual (h)"] = [effort.actual for effort in efforts]
        if self.has(*ACTUAL_FIELDS, "percent_done") and not self.has("remaining"):
            own["Remaining (h)"] = self._remaining()

    def _remaining(self) -> Column:
        efforts, left = self.work.efforts, list(self.nothing)
        statuses = self.of_operation.get("Status") or self.of_order.get("Status") or [Status.STARTED] * len(efforts)
        for n, (effort, status, share) in enumerate(zip(efforts, statuses, shares_done(self), strict=True)):
            if status != Status.STARTED or not effort.hours or n in self.work.parts:
                continue
            if 0 < share < 1 and isinstance(effort.hours, int | float):
                left[n] = round(effort.hours * (1 - share), 6)
            elif effort.actual:
                left[n] = effort.left
                if effort.left is None:
                    self.work.doubts[OVERRUN].add(n)
        return left

    def _custom_columns(self) -> tuple[dict[str, Column], dict[str, Column]]:
        raw, of_order, of_operation = self.sheet.raw, {}, {}
        kept_fields = {*KEPT_AS_WELL, *self._remarked}
        kept = [n for n, field in enumerate(self.fields) if field in kept_fields]
        names = distinct([_own_heading(raw.headings, n) for n in kept], [raw.letters[n] for n in kept])
        has_head_rows = "" in self.numbers
        for name, n in zip(names, kept, strict=True):
            is_operations = self.fields[n] == "operation_status" and any(self.numbers)
            if has_head_rows or not (is_operations or varies(self["order"], raw.columns[n])):
                of_order[name] = raw.columns[n]
            if any(self.numbers) and self.fields[n] != "parent" and (has_head_rows or name not in of_order):
                of_operation[name] = raw.columns[n]
        return of_order, of_operation


class Line(NamedTuple):
    columns: Columns
    row: int  # counted from the first that holds data

    def cells(self, *columns: Mapping[str, Column]) -> Row:
        n = self.row
        return {heading: cells[n] for own in columns for heading, cells in own.items() if cells[n] is not None}

    @property
    def is_task(self) -> bool:
        """As in Maximo, where it has a description and a status of its own under its order's headings."""
        return bool(self.columns.numbers[self.row]) and self.columns["parent"][self.row] is not None


def _own_heading(headings: list[str], n: int) -> str:
    """One that our own sheets do not use."""
    heading = headings[n]
    if n and meaning_of(heading) == "description":
        heading = f"{headings[n - 1]} {heading.lower()}".strip()
    ours = [column for table in (ORDERS, OPERATIONS, RESULTS) if (column := table.column(heading))]
    if ours and ours[0].since >= 3:  # as it is called in a plan that took it in before the name was ours
        return set_aside(heading, ())
    return f"{heading} in the list" if ours else heading
