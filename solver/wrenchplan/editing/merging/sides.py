"""The plan's rows beside the file's, and which of their cells the file speaks of at all."""

from collections import defaultdict
from datetime import datetime

from wrenchplan.editing.merging.changes import RESULT_HEADINGS, name_of, order_key
from wrenchplan.editing.merging.completing import completed, is_overrun
from wrenchplan.files.fingerprints import is_as_printed, keyed_rows, part_of_print, printed_rows, reprinted
from wrenchplan.files.importing import Incoming
from wrenchplan.files.lists.hours import USED_UP
from wrenchplan.files.lists.mapping import MATERIAL
from wrenchplan.files.lists.said import Said
from wrenchplan.files.rows import Row
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import TO_DO, ResourceKind, Status
from wrenchplan.model.words import listed
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import OPERATIONS, ORDERS, RECORD_TABLES, SETTINGS, TAGS

DESCRIPTION = frozenset(["Description"])
STATUS, WAITING_FOR = frozenset(["Status"]), "Waiting for"


class Sides:
    def __init__(self, plan: Plan, incoming: Incoming) -> None:
        self.plan, self.incoming = plan, incoming
        self.base = dict(plan.imported if incoming.is_foreign else incoming.plan.exported)
        self.tables = [
            table
            for table in ((SETTINGS, *RECORD_TABLES) if incoming.carried is None else (ORDERS, OPERATIONS, TAGS))
            if incoming.columns is None or table.sheet in incoming.columns
        ]
        self.ours, self.theirs = (
            defaultdict[Table, dict[str, Row]](dict, {table: keyed_rows(one, table) for table in self.tables})
            for one in (plan, incoming.plan)
        )
        self.said: dict[str, Said] = {}  # a row that is not here is spoken of whole
        self.tells_missing_operations = True
        self._completed: dict[str, Row] = {}
        self._noted: dict[tuple[str, Place, str], list[str]] = defaultdict(list)
        if incoming.carried is not None:
            for table in self.tables:
                self.said.update(zip(self.theirs[table], incoming.carried[table.sheet], strict=True))
            self.tells_missing_operations = any(
                one.is_numbered and "Duration (h)" in one.headings for one in incoming.carried[OPERATIONS.sheet]
            )
            self._pass_over_whole_orders()
            self._complete_operations()
            self._keep_waiting()
            self._keep_reopened()
        elif incoming.columns is not None:
            for table in list(self.tables):
                self._keep_to_columns(table, frozenset(incoming.columns[table.sheet]))
            self._add_unlisted_orders()

    def note(self, code: str, table: Table, heading: str, message: str, name: str) -> None:
        self._noted[code, Place(table.sheet, column=heading), message].append(name)

    def notes(self) -> list[Problem]:
        return [
            Problem(code, Severity.WARNING, place, f"{listed(names)}: {message}" if any(names) else message)
            for (code, place, message), names in self._noted.items()
        ]

    def prints(self) -> dict[str, str]:
        """Of this import. What it does not speak of keeps the prints of earlier ones."""
        new = {**self.incoming.plan.imported, **printed_rows(OPERATIONS, self._completed)}
        prints = dict(self.base)
        for table in self.tables:
            for key in self.theirs[table]:
                give_way()
                is_partly = key in self.said and key in self.ours[table]
                prints[key] = (
                    reprinted(prints.get(key, ""), new[key], self.said[key].headings) if is_partly else new[key]
                )
        return prints

    def _keep_to_columns(self, table: Table, headings: frozenset[str]) -> None:
        self.said.update(dict.fromkeys(self.theirs[table], Said(headings)))
        filled = set().union(*self.ours[table].values()) - headings
        if lost := [heading for heading in table.identity if heading in filled]:
            self.tables.remove(table)
            message = "the file lacks this column, so its rows cannot be matched, and the sheet is passed over"
            self.note("missing-column", table, lost[0], message, "")
        elif self.base:  # else it was made by hand, and never had them
            for column in (c for c in table.columns if c.heading in filled - RESULT_HEADINGS):
                self.note("missing-column", table, column.heading, "the file lacks it, so the plan's values stay", "")

    def _add_unlisted_orders(self) -> None:
        for key, row in self.theirs[OPERATIONS].items():
            order = order_key(key)
            if (
                key not in self.ours[OPERATIONS]
                and "Order" in row
                and order not in self.theirs[ORDERS]
                and order not in self.ours[ORDERS]
            ):
                self.theirs[ORDERS][order] = {"Order": row["Order"]}
                message = "not in the Orders sheet, so the order is made from its operation's row"
                self.note("unlisted-order", OPERATIONS, "Order", message, name_of(ORDERS, row))

    def _pass_over_whole_orders(self) -> None:
        """An order's own row stands for an operation only where the plan's was made of such a row too."""
        ours, theirs, of_order = self.ours[OPERATIONS], self.theirs[OPERATIONS], defaultdict[str, list[str]](list)
        made_up = {key for key in theirs if not self.said[key].is_numbered}
        for key in ours if made_up else ():
            of_order[order_key(key)].append(key)
        for key in [key for key in theirs if key in made_up]:
            own = of_order[order := order_key(key)]
            known = [one for one in own if one in self.base] or own
            if not known or (made_up.issuperset(known) and any(self._is_named_as_order(one, order) for one in known)):
                continue
            if (row := theirs.pop(key)).get("Duration (h)"):
                message = "the list's hours for the whole order are passed over, as its operations have their own"
                self.note("order-hours", ORDERS, "", message, name_of(ORDERS, row))

    def _is_named_as_order(self, key: str, order: str) -> bool:
        if key in self.base and order in self.base:
            own, of_order = (part_of_print(self.base[one], DESCRIPTION) for one in (key, order))
            if own == of_order:
                return True
        description = self.ours[ORDERS].get(order, {}).get("Description")
        return bool(description) and self.ours[OPERATIONS][key].get("Description") == description

    def _was(self, table: Table, key: str, heading: str, cell: str | None) -> bool:
        """In the last import."""
        return key in self.base and is_as_printed(table, heading, cell, self.base[key])

    def _keep_waiting(self) -> None:
        """A list's statuses end only a wait that statuses began, and only where they are of the same rows."""
        for key, row in self.theirs[ORDERS].items():
            said = self.said[key]
            if WAITING_FOR in row or "waiting_for" in said.fields or WAITING_FOR not in self.ours[ORDERS].get(key, ()):
                continue
            can_tell = "Status" in said.headings or not self._was(ORDERS, key, "Status", Status.SUSPENDED)
            if not (can_tell and self._was(ORDERS, key, WAITING_FOR, MATERIAL)):
                self.said[key] = said._replace(headings=said.headings - {WAITING_FOR})

    def _keep_reopened(self) -> None:
        """Once the planner has given a Ready on, the wait suspends nothing, and reopening is no edit to defend."""
        start = self.plan.settings.start.date()
        ready = {
            key
            for key, row in self.ours[ORDERS].items()
            # A past date that is left from an earlier wait says nothing of a new one.
            if isinstance(day := row.get("Ready on"), datetime) and (WAITING_FOR in row or day.date() >= start)
        }
        for table in (ORDERS, OPERATIONS) if ready else ():
            for key, row in self.theirs[table].items():
                status = self.ours[table].get(key, {}).get("Status", str(Status.OPEN))
                if (order := order_key(key)) not in ready or status not in TO_DO:
                    continue
                if row.get("Status") == Status.SUSPENDED and WAITING_FOR in self.theirs[ORDERS][order]:
                    if "Ready on" not in self.theirs[ORDERS][order]:  # else it is held for another cause
                        self.theirs[table][key] = row | {"Status": status}
                elif (
                    "Status" in self.said[key].headings
                    and self._was(table, key, "Status", Status.SUSPENDED)
                    and not self._was(ORDERS, order, WAITING_FOR, None)
                ):
                    printed = printed_rows(table, {key: {"Status": status}})[key]
                    self.base[key] = reprinted(self.base[key], printed, STATUS)

    def _complete_operations(self) -> None:
        ours, theirs = self.ours[OPERATIONS], self.theirs[OPERATIONS]
        tools = {row.name for row in self.plan.resources if row.kind is ResourceKind.EQUIPMENT}
        for key in [key for key in theirs if key in ours]:
            give_way()
            row, self.said[key] = completed(ours[key], theirs[key], self.said[key], self.base.get(key), tools)
            if row is not theirs[key]:
                if is_overrun(row, self.said[key]) and not is_overrun(theirs[key], self.said[key]):
                    self.note("overrun", OPERATIONS, "Remaining (h)", USED_UP, name_of(OPERATIONS, row))
                theirs[key] = self._completed[key] = row
