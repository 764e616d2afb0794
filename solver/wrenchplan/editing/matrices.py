"""Changing a study's matrix. Whatever else stands in its sheet, such as a title, stays where it is."""

from collections.abc import Collection, Iterable

from wrenchplan.editing import EditError
from wrenchplan.model.plan import OtherSheet
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import folded
from wrenchplan.schema.matrix import LABEL, Matrix, is_total


def checked_name(typed: str, taken: Iterable[str]) -> str:
    name = " ".join(typed.split())
    if not name or is_total(name):
        raise EditError(f'"{name}" is kept for the sums.' if name else "It needs a name.")
    if folded(name) in map(folded, taken):
        raise EditError(f"{name} is already there.")
    return name


def with_names_added(matrix: Matrix, corner: str, row: str = "", column: str = "", fill: Cell = None) -> OtherSheet:
    rows = matrix.sheet.rows
    below, beside = max(len(rows), matrix.top + 1), max([matrix.left + 1, *map(len, rows)])
    cells: dict[tuple[int, int], Cell] = {(matrix.top, matrix.left): matrix.cell(LABEL, LABEL) or corner}
    if row:
        cells |= {(below, matrix.left): row} | {(below, at): fill for at in matrix.column_at}
    if column:
        cells |= {(matrix.top, beside): column} | {(at, beside): fill for at in matrix.row_at}
    return matrix.sheet.written(cells)


def without_lines(matrix: Matrix, rows: Collection[int], columns: Collection[int]) -> OtherSheet:
    gone, beside = {matrix.row_at[row] for row in rows}, {matrix.column_at[column] for column in columns}
    lines = (line for row, line in enumerate(matrix.sheet.rows) if row not in gone)
    kept = ([cell for n, cell in enumerate(line) if n not in beside] for line in lines)
    return OtherSheet.of(matrix.sheet.name, kept)
