"""What follows what in a list: its predecessors become After, or rows of Links where they have a type or a lag."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

from wrenchplan.files.lists.columns import Columns, Line
from wrenchplan.files.lists.given import Given
from wrenchplan.files.lists.headings import unit_in
from wrenchplan.files.lists.hours import USUAL_DAY, hours_in, is_bare_number
from wrenchplan.files.lists.link_notation import Predecessor, link_type_in, names_in, readings_of
from wrenchplan.files.rows import Row
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import LinkType
from wrenchplan.schema.cells import PERCENT, CellError, as_text, is_empty
from wrenchplan.schema.names import loosened

Job = list[Row]  # the operations that one name stands for, in their order


def _key(row: Row) -> str:
    return f"{row['Order']}/{row['Operation']}"


class Links:
    """Rewrites the operations' After. A name may be a step of the same order, an order, a summary row or a text."""

    def __init__(self, operations: Sequence[tuple[Line, Row]], lists: Sequence[Columns], tables: Sequence[Given]):
        self._lists = lists
        self._steps, self._orders = defaultdict[str, Job](list), defaultdict[str, Job](list)
        self._after, self._links = defaultdict[str, dict[str, None]](dict), dict[tuple[str, str, LinkType], Row]()
        for line, row in operations:
            number = line.columns.numbers[line.row] or row["Operation"]
            self._steps[loosened(f"{row['Order']}/{number}")].append(row)
            self._orders[loosened(str(row["Order"]))].append(row)
        for columns in (one for one in lists if one.has("after", "successor")):
            self._take(columns, columns.orders, columns.numbers)
        for table in tables:
            self._take(table, table.texts("successor"), [""] * len(table.nothing), ("after",))
        for _, row in operations:
            if names := self._after.get(_key(row)):
                row["After"] = "; ".join(dict.fromkeys([*filter(None, [as_text(row.get("After"))]), *names]))
        self.rows = list(self._links.values())

    @cached_property
    def _by_other_names(self) -> dict[str, list[Job]]:
        found: dict[str, list[Job]] = {}
        for job in self._orders.values():
            text = loosened(as_text(job[0].get("Description")))
            found[text] = [] if text in found else [job]
        for columns in self._lists:
            for n, parts in columns.summaries.items():
                found[loosened(columns.orders[n])] = [self._orders[loosened(columns.orders[part])] for part in parts]
        return found

    def _jobs(self, name: str, order: str = "") -> list[Job]:
        key = loosened(name)
        job = (order and self._steps.get(loosened(f"{order}/{name}"))) or self._orders.get(key) or self._steps.get(key)
        return [job] if job else [job for job in self._by_other_names.get(key, ()) if job]

    def _take(
        self, given: Given, orders: list[str], numbers: list[str], fields: Sequence[str] = ("after", "successor")
    ) -> None:
        unknown, unitless = list[int](), list[int]()
        cells = ((field, *cell) for field in filter(given.has, fields) for cell in enumerate(given.texts(field)))
        for field, n, text in (cell for cell in cells if not is_empty(cell[2])):
            own = self._jobs(numbers[n], orders[n]) if numbers[n] else self._jobs(orders[n])
            for typed, one, others in self._named_in(given, n, text, numbers[n] and orders[n]):
                unitless += [n] * (is_bare_number(one.lag) and not given.has("lag"))
                try:
                    self._join(given, *((others, own) if field == "after" else (own, others)), one)
                except CellError as error:
                    given.note("bad-cell", f'the lag "{one.lag}" {error}', field, [n], Severity.ERROR)
                if own and not others and field == "after" and len(fields) > 1:
                    self._after[_key(own[0][0])][typed] = None  # for the checks to report
                elif not (own and others):
                    unknown.append(n)
        given.note("unknown-link", "the link is left out, as its job is not in the list", fields[-1], unknown)
        given.note("no-unit", "the lag has no unit, and is taken as hours", "after", unitless)

    def _named_in(self, given: Given, n: int, text: str, order: str) -> Iterator[tuple[str, Predecessor, list[Job]]]:
        kind, lag = link_type_in(as_text(given["link_type"][n])), as_text(given["lag"][n])
        for typed in [text] if self._jobs(text, order) else names_in(text):
            # Only a text that is no name as it stands can have a type or a lag in it.
            readings = (
                [Predecessor(typed, kind or LinkType.FS, lag)] if self._jobs(typed, order) else readings_of(typed)
            )
            known = ((one, jobs) for one in readings if (jobs := self._jobs(one.name, order)))
            yield typed, *next(known, (Predecessor(typed), []))

    def _join(self, given: Given, earlier: list[Job], later: list[Job], link: Predecessor) -> None:
        for before, after in product(earlier, later):
            first, second = before[-link.type.from_finish], after[-link.type.to_finish]
            if not (lag := _lag_of(given, link.lag, first)) and link.type is LinkType.FS:
                is_own = first["Order"] == second["Order"]
                self._after[_key(second)][str(first["Operation"]) if is_own else _key(first)] = None
            else:
                row: Row = {"From": _key(first), "To": _key(second), "Type": str(link.type), "Lag (h)": lag}
                self._links[_key(first), _key(second), link.type] = row


def _lag_of(given: Given, text: str, before: Row) -> float:
    sign, amount = -1 if text[:1] in ("-", "−") else 1, text.lstrip("+-− ")
    if amount.endswith("%") and isinstance(hours := before.get("Duration (h)"), int | float):
        return float(sign * hours * PERCENT.read(amount) / 100)
    unit, day = unit_in(given.heading("lag")), given.mapping.hours_a_day or USUAL_DAY
    return sign * round(hours_in(amount or None, unit, day)[0] or 0, 6)
