"""The columns of a list of routines. Hours, trades, TAGs and priorities are read as in a list of orders."""

import re
from collections import defaultdict
from datetime import date
from functools import cache

from wrenchplan.files.lists.columns import Columns, made_up_name
from wrenchplan.files.lists.fields import FIELDS, KEEP, WEEK_MARKS
from wrenchplan.files.lists.given import Column, is_shortened
from wrenchplan.files.lists.mapping import WAITING, ImportMapping
from wrenchplan.files.lists.recurrence import in_days, moved_on
from wrenchplan.files.lists.sheet import ListSheet
from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.files.lists.trades import ANY_TRADE
from wrenchplan.files.lists.values import Values
from wrenchplan.files.table_reader import distinct
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import NO_TAG, OWN_TAG, Cell, CountsFrom, Routine, Status
from wrenchplan.model.routines import monday_of
from wrenchplan.model.size_limits import YEARS
from wrenchplan.model.words import date_digits
from wrenchplan.schema.cells import POSITIVE, CellError, FaultyCell, as_text, is_empty, stop_word
from wrenchplan.schema.spelling.intervals import is_metered, meter_reading, written_interval
from wrenchplan.schema.tables import ROUTINES

_THOUSANDS = re.compile("[.,' ](?=[0-9]{3}(?![0-9]))")  # a meter's 10.000 or 10,000 is ten thousand
_KEPT = (KEEP, "routine_item", "meter_frequency", "meter_rate")


class RoutineColumns(Columns):
    """Its `orders` are the routines' names, which several routines may still share."""

    def __init__(self, sheet: ListSheet, mapping: ImportMapping, values: Values, notes: list[Problem]) -> None:
        super().__init__(sheet, mapping, values, notes)
        self._told: dict[tuple[str, str], tuple[str, list[int]]] = {}
        own = {FIELDS[field].of_routine: cells for field, cells in self._given.items() if FIELDS[field].of_routine}
        own |= {
            heading: self.of_order[heading]
            for heading in ("Description", "TAG", "Priority")
            if heading in self.of_order
        }
        own["Every"] = [self._every(n) for n in range(len(self.orders))]
        if self.has("counts_from"):
            own["Counts from"] = list(map(cache(_counts_from), self["counts_from"]))
        if self.has("replaces"):
            own["Replaces"] = [text.replace(",", ";") or None for text in self.texts("replaces")]
        if self.has("order_status", "active"):
            own["Status"] = list(map(self._status, range(len(self.orders))))
        if self.has("after"):
            self.of_operation["After"] = [text.replace(",", ";") or None for text in self.texts("after")]
        self.of_routine = own

    def tell(self, code: str, message: str, field: str, row: int) -> None:
        """Of several rows with one cause, the first is quoted."""
        self._told.setdefault((code, field), (message, []))[1].append(row)

    def tell_doubts(self, used: set[int]) -> None:
        self.work.tell_doubts(used)
        for (code, field), (message, rows) in self._told.items():
            self.note(code, message, field, sorted(set(rows)))

    def moved_on(self, routine: Routine, field: str, row: int) -> Routine:
        monday = monday_of(self.mapping.start.date() if self.mapping.start else date.today())
        if (moved := moved_on(routine, monday)) is not routine:
            self.tell("past-calls", f"calls before {date_digits(monday)} are taken as done", field, row)
        return moved

    def trade_of(self, row: int) -> str:
        return as_text(self["trade"][row] or self["main_trade"][row]).strip().replace(";", ",") or ANY_TRADE

    def marks(self, row: int, mondays: list[date]) -> dict[date, Cell]:
        columns = (
            cells for field, cells in zip(self.fields, self.sheet.raw.columns, strict=True) if field == WEEK_MARKS
        )
        found = ((monday, cells[row]) for monday, cells in zip(mondays, columns, strict=True) if cells[row] is not None)
        return {monday: cell for monday, cell in found if _is_mark(cell)}

    def _order_numbers(self) -> list[str]:
        plans, items, of_plan = self.texts("routine"), self.texts("routine_item"), defaultdict(set)
        tags = [own or other for own, other in zip(*map(self.texts, ("functional_location", "location")), strict=True)]
        for plan, item in zip(plans, items, strict=True):
            of_plan[plan].add(item)
        names, unnamed = list[str](), []
        for n, (plan, item) in enumerate(zip(plans, items, strict=True)):
            name = f"{plan}/{item}" if plan and item and len(of_plan[plan]) > 1 else plan or item
            if not name and names and self.numbers[n] and self["frequency"][n] is None:
                name = names[-1]
            elif not name:
                name = made_up_name("PM", f"{tags[n]} {as_text(self['order_description'][n])}", 8)
                unnamed += [n] if self.has("routine") else []
            names.append(name)
        self.note("no-order", "the routine has no name, so one is made up", "routine", unnamed)
        self._refuse_error_values("routine", "routine_item", "trade", "functional_location", "location")
        return names

    def _custom_columns(self) -> tuple[dict[str, Column], dict[str, Column]]:
        raw, kept = self.sheet.raw, [n for n, field in enumerate(self.fields) if field in _KEPT]
        headings = [raw.headings[n] + (" in the list" if ROUTINES.column(raw.headings[n]) else "") for n in kept]
        names = distinct(headings, [raw.letters[n] for n in kept])
        return {name: raw.columns[n] for name, n in zip(names, kept, strict=True)}, {}

    def _status(self, row: int) -> Cell:
        status = self.of_order.get("Status", self.nothing)[row]
        if stop_word(as_text(self["active"][row])) == NO_TAG or status == WAITING:
            return str(Status.SUSPENDED)
        if status == Status.DONE:
            message = f'"{self["order_status"][row]}" is taken to speak of the last call, so the routine goes on'
            self.tell("call-done", message, "order_status", row)
        return str(Status.OPEN) if status in (Status.DONE, Status.STARTED, None) else status

    def _keep_statuses_to_their_steps(self) -> None:
        """A routine's steps have no status."""

    def _every(self, row: int) -> Cell:
        """A cell that cannot be read stays, for the checks to report."""
        cell, unit, field = self["frequency"][row], self["frequency_unit"][row], "frequency"
        if isinstance(cell, FaultyCell) or not self.has(field):
            typed = cell or unit
        else:
            typed = None if is_empty(cell) else _with_unit(cell, unit, self.heading(field))
        timed, amount = written_interval(as_text(typed)), meter_reading(as_text(typed))
        if self["meter_frequency"][row] not in (None, 0, "0") and (timed or cell in (None, 0, "0")):
            field, typed = "meter_frequency", timed and typed
            amount = meter_reading(text := as_text(self[field][row])) or text
        if not amount:
            return typed
        if days := self._days_for(amount, row):
            if timed and timed.days <= days:
                return typed
            message = f"every {amount} on the meter is taken as every {in_days(days)}, at the list's rate"
            self.tell("by-meter", message, field, row)
            return str(in_days(days))
        if timed:
            self.tell("no-rate", f"the meter has no rate, so only the interval of {timed} is used", field, row)
        return typed or f"{amount} units"

    def _days_for(self, amount: str, row: int) -> int:
        """Rounded down, as a service may come early but not late."""
        period = next(filter(None, map(written_interval, reversed(_words(self.heading("meter_rate"))))), None)
        try:
            rate = POSITIVE.read(self["meter_rate"][row] or 0) / (period.days if period else 1)
            days = max(1, int(POSITIVE.read(_THOUSANDS.sub("", amount)) / rate + 1e-9))
        except CellError:
            return 0
        return days if days < 365 * len(YEARS) else 0


def _words(heading: str) -> list[str]:
    return [word for word in re.findall(r"[^\W\d_]+", heading[:200]) if len(word) > 1]


@cache
def _unit_in(heading: str) -> str:
    """As in "Interval (weeks)", "Frequency, hours" or "Times per year"."""
    *before, last = ["", *_words(heading)]
    if len(before) < 2 or not (written_interval(f"2 {last}") or is_metered(last)):
        return ""
    return f"per {last}" if re.search(rf"(?i)(\b(per|a|pro|por|par)\s|/)\s*{last}", heading) else last


def _with_unit(cell: Cell, unit: Cell, heading: str) -> str:
    text, word = as_text(cell).strip(), as_text(unit).strip()
    if is_shortened(text):  # 1.2E+01
        text = as_text(float(text.replace(",", ".")))
    if re.fullmatch("[0-9.,]+", word):  # as in Monthly, 2
        text, word = word, text
    return f"{text} {word or _unit_in(heading)}".strip() if re.fullmatch("[0-9.,' ]+", text) else text


def _counts_from(cell: Cell) -> Cell:
    """Maximo asks whether it counts from the last order's target date."""
    if not isinstance(cell, FaultyCell) and (word := stop_word(as_text(cell))):
        return str(CountsFrom.SCHEDULE if word == OWN_TAG else CountsFrom.COMPLETION)
    return meanings("counts_from").get(bare(as_text(cell)), cell)


def _is_mark(cell: Cell) -> bool:
    return not is_empty(cell) and stop_word(as_text(cell)) != NO_TAG and as_text(cell).strip() not in (".", "·")
