"""A study's sheet with headings across the top, and one thing in each row."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import CellError, Kind, as_text, column_letter, folded, is_blank
from wrenchplan.schema.matrix import TITLE_ROWS, is_empty, is_total, sheets_of
from wrenchplan.schema.names import Names


class Field(NamedTuple):
    heading: str
    kind: Kind
    help: str
    default: Any = None
    is_required: bool = False
    names: Callable[[Plan], Iterable[str]] | None = None  # the only ones that it may hold


class ListForm(NamedTuple):
    sheet: str
    fields: tuple[Field, ...]
    identity: int = 1  # so many of the first fields tell the rows apart; 0 where rows may repeat

    def sheet_with(self, rows: Iterable[Sequence[Cell]]) -> OtherSheet:
        """With numbers as a workbook gives them back."""
        lines = ([float(cell) if type(cell) is int else cell for cell in row] for row in rows)
        return OtherSheet.of(self.sheet, [[field.heading for field in self.fields], *lines])

    def names(self, plan: Plan) -> list[str]:
        """Those in its first column."""
        listing = Listing(self, plan)
        names = (as_text(listing.cell(row, 0)).strip() for row in range(listing.count))
        return [name for name in names if name and not is_total(name)]


class Line(dict[str, Any]):
    """A row's values by heading."""

    __slots__ = ("listing", "row")
    listing: "Listing"
    row: int

    def place(self, heading: str = "") -> Place:
        return self.listing.place(self.row, self.listing.number.get(heading, 0))

    def problem(self, heading: str, code: str, message: str, severity: Severity = Severity.ERROR) -> Problem:
        return Problem(code, severity, self.place(heading), message)


def _spellings(heading: str) -> set[str]:
    return {folded(text).replace(" ", "") for text in (heading, heading.partition("(")[0])}


class Listing:
    """Rows count from 0 below the headings, and fields as in the form."""

    def __init__(self, form: ListForm, plan: Plan) -> None:
        self.form, self.sheet = form, next(iter(sheets_of(plan, form.sheet)), form.sheet_with([]))
        self.number = {field.heading: n for n, field in enumerate(form.fields)}
        spelt = {text: n for n, field in enumerate(form.fields) for text in _spellings(field.heading)}
        lines = [[spelt.get(folded(c).replace(" ", "")) for c in line] for line in self.sheet.rows[:TITLE_ROWS]] or [[]]
        self.top = max(range(len(lines)), key=lambda row: len(set(lines[row]) - {None}))
        self.column_at = {n: column for column, n in reversed(list(enumerate(lines[self.top]))) if n is not None}
        self.count = max(0, len(self.sheet.rows) - self.top - 1)

    def cell(self, row: int, field: int) -> Cell:
        line = self.sheet.rows[self.top + 1 + row] if row < self.count else ()
        return line[at] if (at := self.column_at.get(field, len(line))) < len(line) else None

    def place(self, row: int, field: int) -> Place:
        letter = column_letter(self.column_at[field]) if field in self.column_at else "row "
        return Place(self.sheet.name, row, self.form.fields[field].heading, f"{letter}{self.top + row + 2}")

    def with_cells(self, cells: Mapping[tuple[int, int], Cell]) -> OtherSheet:
        """By row and field. A column that the sheet lacks is added."""
        lacking = sorted({field for _, field in cells} - self.column_at.keys())
        added = {field: max(map(len, self.sheet.rows), default=0) + n for n, field in enumerate(lacking)}
        headings: dict[tuple[int, int], Cell] = {(self.top, at): self.form.fields[n].heading for n, at in added.items()}
        column_at = self.column_at | added
        return self.sheet.written(
            headings | {(self.top + 1 + row, column_at[n]): cell for (row, n), cell in cells.items()}
        )

    def with_rows_added(self, rows: Iterable[Sequence[Cell]]) -> OtherSheet:
        lines = self.form.sheet_with(rows).rows[1:]
        return self.with_cells(
            {(self.count + row, n): cell for row, line in enumerate(lines) for n, cell in enumerate(line)}
        )

    def without_rows(self, rows: Collection[int]) -> OtherSheet:
        lines = enumerate(self.sheet.rows, -self.top - 1)
        return OtherSheet.of(self.sheet.name, (line for row, line in lines if row not in rows))

    def lines(self, plan: Plan, problems: list[Problem]) -> list[Line]:
        """Those with a faulty cell are left out."""
        if not (self.count and self._has_its_headings(problems)):
            return []
        known = {n: Names(field.names(plan)) for n, field in enumerate(self.form.fields) if field.names}
        found, first = [], dict[tuple[str, ...], Line]()
        for row in range(self.count):
            give_way()
            cells = [self.cell(row, n) for n in range(len(self.form.fields))]
            if all(map(is_blank, cells)) or (isinstance(cells[0], str) and is_total(cells[0])):
                continue
            line, faults = Line(), len(problems)
            line.listing, line.row = self, row
            for n, (field, cell) in enumerate(zip(self.form.fields, cells, strict=True)):
                try:
                    line[field.heading] = read_cell(field, cell, known.get(n))
                except CellError as error:
                    problems.append(line.problem(field.heading, "bad-cell", str(error)))
            if len(problems) == faults:
                names = [str(line[field.heading]) for field in self.form.fields[: self.form.identity]]
                if names and (other := first.setdefault(tuple(map(folded, names)), line)) is not line:
                    message = f"{', '.join(names)} is already in {other.place().cell}"
                    problems.append(line.problem("", "duplicate", message))
                else:
                    found.append(line)
        return found

    def _has_its_headings(self, problems: list[Problem]) -> bool:
        for column, cell in enumerate(self.sheet.rows[self.top]):
            if not is_blank(cell) and column not in self.column_at.values():
                place = Place(self.sheet.name, cell=f"{column_letter(column)}{self.top + 1}")
                problems.append(Problem("idle-column", Severity.WARNING, place, f'the column "{cell}" is not used'))
        lacking = [one for n, one in enumerate(self.form.fields) if one.is_required and n not in self.column_at]
        place = Place(self.sheet.name, cell=f"row {self.top + 1}")
        problems += (
            Problem("missing-column", Severity.ERROR, place, f"there is no column headed {field.heading}")
            for field in lacking
        )
        return not lacking


def read_cell(field: Field, cell: Cell, known: Names | None = None) -> Any:
    if is_empty(cell):
        if field.is_required:
            raise CellError(f"{field.heading} is missing")
        return field.default
    try:
        value = field.kind.read(cell)
    except CellError as error:
        raise CellError(f'"{as_text(cell)[:60]}" {error}') from None
    if known and (value := known(value)) not in known.exact:
        raise CellError(f'there is no {field.help} named "{value}"')
    return value


def lines_of(form: ListForm, plan: Plan, problems: list[Problem]) -> list[Line]:
    return Listing(form, plan).lines(plan, problems)


def needed_lines(form: ListForm, plan: Plan, problems: list[Problem]) -> list[Line]:
    faults = len(problems)
    if not (lines := lines_of(form, plan, problems)) and all(p.severity != Severity.ERROR for p in problems[faults:]):
        headings = ", ".join(field.heading for field in form.fields)
        message = f"the sheet {form.sheet} is missing or empty; its columns are {headings}"
        problems.append(Problem("missing-sheet", Severity.ERROR, Place(form.sheet), message))
    return lines
