"""A spreadsheet file as plain grids of cells."""

import io
from datetime import date, datetime, time
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError

from wrenchplan.files.hidden_cells import hidden_cells
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import Cell

Grid = list[list[Cell]]
ZIP_MARK = b"PK\x03\x04"
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"


def is_spreadsheet(content: bytes) -> bool:
    return content.startswith((ZIP_MARK, OLD_EXCEL_MARK))


def read_grids(content: bytes, file: str) -> dict[str, Grid]:
    """Each sheet from cell A1. Blank cells are None."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = {
            name: [list(map(_cell, line)) for line in book.get_sheet_by_name(name).to_python(skip_empty_area=False)]
            for name in book.sheet_names
        }
    except CalamineError as error:
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content:
            message = "the workbook is protected by a password; save a copy without one"
            raise PlanError.about_file(file, "password", message) from error
        message = "this is not a workbook that can be read; it may be damaged or cut off"
        raise PlanError.about_file(file, "not-a-workbook", message) from error
    if content.startswith(ZIP_MARK):
        for sheet, row, column, cell in hidden_cells(content):
            if (grid := grids.get(sheet)) is not None:
                grid += [[] for _ in range(row + 1 - len(grid))]
                grid[row] += [None] * (column + 1 - len(grid[row]))
                grid[row][column] = cell
    return grids


def _cell(value: Any) -> Cell:
    if value == "":
        return None
    return datetime.combine(value, time()) if type(value) is date else value
