"""Fill in my list. The list is read again and matched as for a merge, so its rows may have moved since the import."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from wrenchplan.editing.merging.renumbering import numbered_as_in
from wrenchplan.files.databases.sources import file_or_source
from wrenchplan.files.handing_back.added_columns import BESIDE_OWN, HEADINGS, Filling
from wrenchplan.files.handing_back.bookings import Booking, Bookings, judged, warning
from wrenchplan.files.handing_back.list_copy import filled_copy
from wrenchplan.files.handing_back.upload_sheet import MOST_NAMED
from wrenchplan.files.importing import Lists, finished, read_file, unrecognised
from wrenchplan.files.lists.columns import Columns
from wrenchplan.files.lists.joining import plan_from_lists
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.lists.sheet import ListSheet
from wrenchplan.files.lists.values import Values
from wrenchplan.files.safe_write import check_writable, refuse_same_file, write_safely
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem, refusal, refuse_errors
from wrenchplan.model.progress import Watch, part_of, unwatched
from wrenchplan.model.records import Cell, Operation
from wrenchplan.model.words import counted, listed
from wrenchplan.schema.cells import as_text, folded
from wrenchplan.schema.tables import OPERATIONS


class Filled(NamedTuple):
    rows: int  # of work, in the list
    filled: int  # of those, with dates
    columns: dict[str, str]  # their letters, by sheet
    unlisted: list[str]  # scheduled orders and operations that have no row
    warnings: list[Problem]

    @property
    def summary(self) -> str:
        places = listed([f"{letters} of {sheet}" for sheet, letters in self.columns.items()])
        return f"{self.filled:,} of {counted(self.rows, 'row')} filled in, in columns {places}"


def fill_list(
    plan: Plan,
    source: str | PathLike[str],
    path: str | PathLike[str],
    *,
    mapping: ImportMapping | None = None,
    watch: Watch = unwatched,
) -> Filled:
    """Writes a copy of the list at `source` to `path`, with Start, Finish and Names beside its rows."""
    if not isinstance(file_or_source(source), Path):
        raise refusal("not-a-list", "a database cannot be filled in as a list is; publish to it instead")
    source, path, mapping = Path(source), Path(path), mapping or ImportMapping()
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise PlanError.about_file(path, "cannot-write", "the name must end in .xlsx, or in .xlsm to keep macros")
    refuse_same_file(path, source, "your own list")
    check_writable(path)
    warnings, lists = judged(plan), read_file(source, mapping, part_of(watch, 0, 0.15))
    if not isinstance(lists, Lists):
        message = "this is a plan, not a list of orders; choose the list that was imported"
        raise PlanError.about_file(source, "not-a-list", message)
    names = [sheet.name[len(source.name) + 1 :] for sheet in lists.sheets]
    earlier = list(map(filled_before, lists.sheets))
    sheets = [_as_it_was(sheet, first, mapping) for sheet, first in zip(lists.sheets, earlier, strict=True)]
    refuse_errors(list(unrecognised(Lists(sheets, []), mapping)))
    match = _Match(plan, [sheet for sheet in sheets if sheet.is_list(mapping)], mapping)
    fillings = {
        name: Filling(sheet.raw.heading_row, _headings_for(sheet), match.rows[sheet], first)
        for name, sheet, first in zip(names, sheets, earlier, strict=True)
        if sheet in match.rows
    }
    if not match.met:
        message = "none of its orders is in the plan; choose the list that was imported, and the same mapping"
        raise PlanError.about_file(source, "other-list", message)
    grids = {name: sheet.grid for name, sheet in zip(names, lists.sheets, strict=True)}
    copy = filled_copy(source, grids, fillings, path.suffix.lower() == ".xlsm", part_of(watch, 0.25, 1))
    write_safely(path, copy.content)
    if unlisted := list(match.unlisted()):
        message = f"scheduled, but with no row in the list: {listed(unlisted, MOST_NAMED)}"
        warnings.append(warning("not-in-list", message, unlisted))
    if any(one.earlier for one in fillings.values()):
        warnings.append(warning("filled-before", "the list had Start, Finish and Names already; they are replaced"))
    warnings += (warning("not-kept", loss) for loss in copy.losses)
    bookings = [booking for one in fillings.values() for booking in one.rows.values()]
    return Filled(len(bookings), len(bookings) - bookings.count(None), copy.columns, unlisted, warnings)


def filled_before(sheet: ListSheet) -> int | None:
    """The first of our columns, counted from 1."""
    top = [as_text(cell) for line in sheet.grid[sheet.raw.heading_row - 1 :][:1] for cell in line]
    places = (n + 1 for ours in (BESIDE_OWN, HEADINGS) for n in range(len(top)) if tuple(top[n : n + 3]) == ours)
    return next(places, None)


def _as_it_was(sheet: ListSheet, first: int | None, mapping: ImportMapping) -> ListSheet:
    """Without our columns, which could change how the others are understood."""
    if first is None:
        return sheet
    grid = [[None if first <= n < first + 3 else cell for n, cell in enumerate(line, 1)] for line in sheet.grid]
    return ListSheet(sheet.name, grid, mapping, sheet.is_text, sheet.is_alone)


def _headings_for(sheet: ListSheet) -> tuple[str, ...]:
    return HEADINGS if set(map(folded, HEADINGS)).isdisjoint(map(folded, sheet.raw.headings)) else BESIDE_OWN


class _Match:
    """Each row of the sheets that list work, with what the plan has scheduled for it."""

    def __init__(self, plan: Plan, sheets: Sequence[ListSheet], mapping: ImportMapping) -> None:
        self._plan, self._bookings = plan, Bookings(plan)
        self.met = set[str]()  # the plan's operations that have a row
        read, _, carried = plan_from_lists(sheets, mapping)
        origin, renumbered = read.origins[OPERATIONS.sheet], numbered_as_in(plan, finished(read, carried, ())).plan
        self._made = defaultdict[tuple[str, int], list[Operation]](list)
        self._rows_of = defaultdict[str, set[int]](set)
        for one, row, (name, _) in zip(renumbered.operations, origin.rows, origin.lists, strict=True):
            self._made[name, row].append(one)
            self._rows_of[one.order].add(row)
        self.rows = {
            sheet: dict(self._rows(Columns(sheet, mapping, Values(mapping, False), [])))
            for sheet in sheets
            if not sheet.is_of_routines(mapping) and not sheet.is_of_links(mapping)
        }

    def _rows(self, columns: Columns) -> Iterator[tuple[int, Booking | None]]:
        raw, bookings = columns.sheet.raw, self._bookings
        alike = dict[tuple[Cell, ...], list[Operation]]()  # a row that stands twice was imported once
        for n, (row, cells) in enumerate(zip(raw.rows, zip(*raw.columns, strict=True), strict=True)):
            if n in columns.summaries:
                continue
            made = self._made.get((columns.sheet.name, row)) or alike.get((columns.orders[n], *cells), [])
            alike[columns.orders[n], *cells] = made
            own = bookings.of_order(made[0].order if made else columns.orders[n])
            if number := columns.numbers[n]:
                own = [one for one in own if bookings.number_among(one, {bookings.loose(number)})]
            elif made and len(self._rows_of[made[0].order]) > 1:
                by_id = grouped_by(own, lambda one: bookings.loose(one.id))
                own = [one for theirs in made for one in by_id.get(bookings.loose(theirs.id), ())]
            self.met.update(one.key for one in own)
            yield row, bookings.booking(own)

    def unlisted(self) -> Iterator[str]:
        for order in self._plan.orders:
            keys = [one.key for one in self._bookings.of_order(order.id)]
            left = [key for key in keys if key in self._plan.schedule.spans and key not in self.met]
            yield from [order.id] if left and self.met.isdisjoint(keys) else left
