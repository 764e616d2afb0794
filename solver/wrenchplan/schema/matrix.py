"""A sheet with names down its first column and across its first row."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Place, Problem, Severity, refusal, refuse_errors
from wrenchplan.model.records import Cell
from wrenchplan.model.size_limits import MOST_MATRIX_NAMES
from wrenchplan.model.words import listed
from wrenchplan.schema.cells import CellError, as_text, column_letter, folded, is_blank, is_empty
from wrenchplan.schema.names import Names
from wrenchplan.schema.study_tables import is_sheet_of

Values = NDArray[np.float64]
LABEL = -1  # in place of a row or a column: the line that holds the names
TITLE_ROWS = 8
# What may follow Total in the name of a sum. With any other word, as in "Total overhaul", it names a job.
_SUMMED = (
    "h|hrs|hour|min|minute|day|week|time|duration|work|labou?r|load|cost|price|profit|value|amount|quantity|unit|score|"
    "supply|demand|need|needed|required|available|capacity|people|crew|job|order|row|column|all|per|by|of|for|in"
)
_TOTAL = re.compile(rf"(?:(?:grand )?totals?|sum|score)(?:\W+(?:{_SUMMED})s?)*(?: ?\([^()]{{1,4}}\))?\W*")


class Matrix:
    """Rows and columns count from 0, without the names, titles, empty lines and totals."""

    def __init__(self, sheet: OtherSheet) -> None:
        self.sheet, lines = sheet, sheet.rows
        firsts = [next((n for n, cell in enumerate(line) if not is_blank(cell)), None) for line in lines]
        used = [row for row, first in enumerate(firsts) if first is not None]
        counts = {row: sum(not is_blank(cell) for cell in lines[row]) for row in used[:TITLE_ROWS]}
        wide = (row for row, count in counts.items() if count + bool(firsts[row]) > max(1, max(counts.values()) / 2))
        self.top = next(wide, used[0] if used else 0)
        self.left = min((firsts[row] or 0 for row in used if row >= self.top), default=0)
        below = [row for row in used if row > self.top]
        beside = [n for n in _filled_columns(lines[self.top :]) if n > self.left]
        self.row_at = [row for row in below if not is_total(self._text(row, self.left))]
        self.column_at = [n for n in beside if not is_total(self._text(self.top, n))]
        self.rows = [self._text(row, self.left) for row in self.row_at]
        self.columns = [self._text(self.top, n) for n in self.column_at]

    def _cell(self, row: int, column: int) -> Cell:
        lines = self.sheet.rows
        return lines[row][column] if row < len(lines) and column < len(lines[row]) else None

    def _text(self, row: int, column: int) -> str:
        return as_text(self._cell(row, column)).strip()

    def position(self, row: int, column: int) -> tuple[int, int]:
        return self.top if row == LABEL else self.row_at[row], self.left if column == LABEL else self.column_at[column]

    def cell(self, row: int, column: int) -> Cell:
        return self._cell(*self.position(row, column))

    def with_cells(self, cells: Mapping[tuple[int, int], Cell]) -> OtherSheet:
        return self.sheet.written({self.position(*at): cell for at, cell in cells.items()})

    def address(self, row: int, column: int) -> str:
        line, letter = self.position(row, column)
        return f"{column_letter(letter)}{line + 1}"

    def problem(self, row: int, column: int, code: str, message: str, severity: Severity = Severity.ERROR) -> Problem:
        return Problem(code, severity, Place(self.sheet.name, cell=self.address(row, column)), message)

    @cached_property
    def column_of_row(self) -> list[int | None]:
        """In a table of jobs against jobs."""
        return _matched(self.rows, self.columns)

    @cached_property
    def row_of_column(self) -> list[int | None]:
        return _matched(self.columns, self.rows)

    def size_problems(self) -> Iterator[Problem]:
        for what, names, at in (
            ("rows", self.rows, (MOST_MATRIX_NAMES, LABEL)),
            ("columns", self.columns, (LABEL, MOST_MATRIX_NAMES)),
        ):
            if len(names) > MOST_MATRIX_NAMES:
                message = f"the table has {len(names):,} {what}, and the limit is {MOST_MATRIX_NAMES:,}"
                yield self.problem(*at, "too-large", message)

    def name_problems(self, is_square: bool) -> Iterator[Problem]:
        for is_row, names in ((True, self.rows), (False, self.columns)):
            first: dict[str, tuple[int, int]] = {}
            for n, name in enumerate(names):
                at = (n, LABEL) if is_row else (LABEL, n)
                if not name:
                    yield self.problem(*at, "no-name", f"this {'row' if is_row else 'column'} has no name")
                elif first.setdefault(folded(name), at) != at:
                    yield self.problem(*at, "duplicate", f"{name} is already in {self.address(*first[folded(name)])}")
                elif is_square and (self.column_of_row if is_row else self.row_of_column)[n] is None:
                    opposite = "across the top" if is_row else "down the side"
                    message = f'"{name}" is not among the jobs {opposite}; rows and columns must name the same jobs'
                    yield self.problem(*at, "unknown-name", message)

    def values(self, read: Callable[[Cell], float], problems: list[Problem], is_square: bool = False) -> Values:
        """Not a number where a cell is blank or a dash, on a square table's diagonal, or faulty."""
        values = np.full((len(self.rows), len(self.columns)), np.nan)
        known: dict[Cell, float] = {None: np.nan}
        for row, at in enumerate(self.row_at):
            give_way()
            line = self.sheet.rows[at]
            cells = [line[n] if n < len(line) else None for n in self.column_at]
            if is_square and (own := self.column_of_row[row]) is not None:
                cells[own] = None
            faults = {}
            for cell in set(cells).difference(known):
                try:
                    known[cell] = np.nan if is_empty(cell) else read(cell)
                except CellError as error:
                    faults[cell] = f'"{as_text(cell)[:60]}" {error}'
            values[row] = [known.get(cell, np.nan) for cell in cells]
            for column in (column for column, cell in enumerate(cells if faults else ()) if cell in faults):
                message = f"{self.rows[row]}, {self.columns[column]}: {faults[cells[column]]}"
                problems.append(self.problem(row, column, "bad-cell", message))
        return values


def _filled_columns(lines: Iterable[Sequence[Cell]]) -> list[int]:
    filled, first_gap = set[int](), 0
    for line in lines:
        filled.update(n for n in range(first_gap, len(line)) if n not in filled and not is_blank(line[n]))
        while first_gap in filled:
            first_gap += 1
    return sorted(filled)


def is_total(name: str) -> bool:
    return _TOTAL.fullmatch(folded(name)[:100]) is not None


def _matched(names: Sequence[str], others: Sequence[str]) -> list[int | None]:
    match, number = Names(others), {name: n for n, name in reversed(list(enumerate(others)))}
    return [number.get(match(name)) if name else None for name in names]


def sheets_of(plan: Plan, kind: str) -> list[OtherSheet]:
    return [sheet for sheet in plan.other_sheets if is_sheet_of(sheet.name, kind)]


def with_sheets(plan: Plan, *sheets: OtherSheet) -> Plan:
    """Each takes the place of the one with its name. An empty one is removed."""
    new = {folded(sheet.name): sheet for sheet in sheets}
    kept = [new.pop(folded(sheet.name), sheet) for sheet in plan.other_sheets]
    emptied = [sheet for sheet in sheets if not sheet.rows]
    return replace(plan, other_sheets=tuple(sheet for sheet in (*kept, *new.values()) if sheet not in emptied))


def chosen_matrices(plan: Plan, wanted: str | None, *kinds: str) -> tuple[str, list[Matrix], list[Problem]]:
    """The kind that is `wanted`, else the first that is filled in; its sheets; and a warning about the rest."""
    kinds = tuple(kind for kind in kinds if wanted is None or folded(kind) == wanted)
    found = {kind: [one for one in map(Matrix, sheets_of(plan, kind)) if one.rows and one.columns] for kind in kinds}
    filled = [kind for kind in kinds if found[kind]]
    if not filled:
        message = f"there is no sheet named {' or '.join(kinds)} with names down column A and across row 1"
        raise refusal("missing-sheet", message)
    refuse_errors(problem for matrix in found[filled[0]] for problem in matrix.size_problems())
    message = f"{filled[0]} is used, and {listed(filled[1:])} is not; choose the table (--table)"
    warnings = [Problem("two-tables", Severity.WARNING, Place(), message)] if filled[1:] else []
    return filled[0], found[filled[0]], warnings
