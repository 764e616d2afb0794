"""A study's list among the cells of its sheet. Whatever else stands there, such as a title, stays where it is."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property

from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Place
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import as_text, column_letter, is_blank, is_empty
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.matrix import is_total, sheets_of
from wrenchplan.schema.study_tables import FIGURES, STUDY_SETTINGS

ROWS_SEARCHED_FOR_HEADINGS = 30


class Listing:
    """Rows count from 0 below the headings."""

    def __init__(self, table: Table, plan: Plan) -> None:
        self.table, self.sheet = table, next(iter(sheets_of(plan, table.sheet)), table.sheet_with([]))
        lines = [list(map(table.column, line)) for line in self.sheet.rows[:ROWS_SEARCHED_FOR_HEADINGS]] or [[]]
        self.top = max(range(len(lines)), key=lambda row: len(set(lines[row]) - {None}))
        self.column_at = {column.heading: at for at, column in reversed(list(enumerate(lines[self.top]))) if column}
        self.lacking = [one.heading for one in table.columns if one.required and one.heading not in self.column_at]
        self.count = max(0, len(self.sheet.rows) - self.top - 1)

    def cell(self, row: int, heading: str) -> Cell:
        line = self.sheet.rows[self.top + 1 + row] if row < self.count else ()
        return line[at] if (at := self.column_at.get(heading, len(line))) < len(line) else None

    def column(self, row: int, heading: str) -> Column | None:
        """What describes a cell. A setting's value is described by the name beside it."""
        if self.table is STUDY_SETTINGS and heading == "Value":
            return FIGURES.column(self.cell(row, "Setting"))
        return self.table.named(heading)

    @cached_property
    def filled_rows(self) -> list[int]:
        """Without the empty ones and the totals."""
        rows, first = [], self.table.columns[0].heading
        for row in range(self.count):
            give_way()
            name = as_text(self.cell(row, first)).strip()
            is_filled = name or not all(is_blank(self.cell(row, one)) for one in self.column_at)
            if is_filled and not is_total(name):
                rows.append(row)
        return rows

    def texts(self, heading: str) -> dict[int, str]:
        cells = ((row, self.cell(row, heading)) for row in self.filled_rows)
        return {row: as_text(cell).strip() for row, cell in cells if not is_empty(cell)}

    def names(self) -> list[str]:
        return list(self.texts(self.table.columns[0].heading).values())

    def place(self, row: int, heading: str) -> Place:
        letter = column_letter(self.column_at[heading]) if heading in self.column_at else "row "
        return Place(self.sheet.name, row, heading, f"{letter}{self.top + row + 2}")

    def with_cells(self, cells: Mapping[tuple[int, str], Cell]) -> OtherSheet:
        """By row and heading. A column that the sheet lacks is added."""
        new = {heading for _, heading in cells} - self.column_at.keys()
        in_order = (column.heading for column in self.table.columns if column.heading in new)
        added = {heading: at for at, heading in enumerate(in_order, max(map(len, self.sheet.rows), default=0))}
        headings: dict[tuple[int, int], Cell] = {(self.top, at): heading for heading, at in added.items()}
        column_at = self.column_at | added
        return self.sheet.written(
            headings | {(self.top + 1 + row, column_at[heading]): cell for (row, heading), cell in cells.items()}
        )

    def with_rows_added(self, rows: Iterable[Sequence[Cell]]) -> OtherSheet:
        headings, *lines = self.table.sheet_with(rows).rows
        cells: dict[tuple[int, str], Cell] = {}
        for row, line in enumerate(lines, self.count):
            cells |= {(row, str(heading)): cell for heading, cell in zip(headings, line, strict=False)}
        return self.with_cells(cells)

    def without_rows(self, rows: Collection[int]) -> OtherSheet:
        lines = enumerate(self.sheet.rows, -self.top - 1)
        return OtherSheet.of(self.sheet.name, (line for row, line in lines if row not in rows))
