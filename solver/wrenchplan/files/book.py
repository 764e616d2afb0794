"""An xlsx file in the making. Text is always written as text."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

import xlsxwriter

from wrenchplan.files.safe_write import check_writable, write_safely
from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable, cell_words

LONGEST_TEXT = 32_767  # Excel's limit
WIDEST, WIDEST_ON_A4 = 110, 190  # characters
A3, A4 = 8, 9
PATTERNS = {"day": "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", time: "hh:mm", timedelta: "[h]:mm"}
_HALF_LETTER = re.compile("[\ud800-\udfff]")  # as left by a program that cut a text short; UTF-8 cannot hold one
_NOT_IN_A_NAME = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")

Sheet = Any  # XlsxWriter has no types


class Book:
    def __init__(self, title: str = "") -> None:
        self._content, self._title = io.BytesIO(), " ".join(filter(str.isprintable, title.split()))[:80]
        self._book = xlsxwriter.Workbook(self._content, {"in_memory": True, "nan_inf_to_errors": True})
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}
        self._dated = {kind: self.style(num_format=pattern, align="left") for kind, pattern in PATTERNS.items()}
        self._problems: list[Problem] = []

    def style(self, **properties: object) -> Any:
        if (key := tuple(properties.items())) not in self._styles:
            self._styles[key] = self._book.add_format(properties)
        return self._styles[key]

    def heading_style(self, **properties: object) -> Any:
        return self.style(**{"bold": True, "bg_color": "#DDE6F0", "bottom": 1} | properties)

    def plain_sheet(self, name: str, rows: Iterable[Iterable[Cell]]) -> Sheet:
        sheet = None
        with suppress(xlsxwriter.exceptions.XlsxInputError):
            sheet = None if _NOT_IN_A_NAME.search(name) else self._book.add_worksheet(name)
        if sheet is None:
            self._problems.append(
                Problem("cannot-write", Severity.ERROR, Place(name), "Excel does not allow this name for a sheet")
            )
            sheet = self._book.add_worksheet()
        for row, line in enumerate(rows):
            self.line(sheet, row, line)
        return sheet

    def sheet(
        self, name: str, widths: Mapping[str, int], locked: str = "", heading_rows: int = 1, frozen_columns: int = 0
    ) -> Sheet:
        """With its headings frozen, and repeated on every printed page. `locked` says why it cannot be edited."""
        sheet = self.plain_sheet(name, ())
        for n, (heading, width) in enumerate(widths.items()):
            sheet.set_column(n, n, width)
            for row in range(heading_rows):
                self.write(sheet, row, n, None if row else heading, self.heading_style())
        sheet.freeze_panes(heading_rows, frozen_columns)
        sheet.repeat_rows(0, heading_rows - 1)
        if frozen_columns:
            sheet.repeat_columns(0, frozen_columns - 1)
        sheet.set_landscape()
        sheet.set_paper(A3 if sum(widths.values()) > WIDEST_ON_A4 or heading_rows > 1 else A4)
        sheet.set_margins(0.4, 0.4, 0.7, 0.7)
        sheet.fit_to_pages(1 + sum(widths.values()) // (2 * WIDEST_ON_A4), 0)
        sheet.set_header(f"&L&B {self._title.replace('&', '&&')}&R&A")
        sheet.set_footer("&L&D&RPage &P of &N")
        if locked:
            sheet.protect("", dict.fromkeys(("autofilter", "format_columns", "format_rows", "format_cells"), True))
            sheet.set_tab_color("#1D63A8")
            self.explain(sheet, 0, 0, locked)
        return sheet

    def explain(self, sheet: Sheet, row: int, column: int, text: str) -> None:
        sheet.write_comment(row, column, text, {"author": "Wrenchplan", "width": 260, "height": 70, "font_size": 10})

    def results(self, table: ResultTable) -> None:
        sheet = self.sheet(table.title, {})
        for n, heading in enumerate(table.headings):
            longest = max((len(cell_words(row[n])) for row in table.rows[:500]), default=0)
            sheet.set_column(n, n, min(max(len(heading), longest) + 3, WIDEST))
        self.line(sheet, 0, table.headings, style=self.heading_style())
        for row, line in enumerate(table.rows, 1):
            self.line(sheet, row, line)

    def line(self, sheet: Sheet, row: int, cells: Iterable[Cell], first: int = 0, style: Any = None) -> None:
        for column, cell in enumerate(cells, first):
            if cell is not None and cell != "":
                self.write(sheet, row, column, cell, style)

    def write(self, sheet: Sheet, row: int, column: int, cell: Cell, style: Any = None) -> None:
        if isinstance(cell, str):
            cell = cell if cell.isascii() else _HALF_LETTER.sub("\ufffd", cell)
            if cell.startswith("<r>") and cell.endswith("</r>"):  # XlsxWriter would take it for its own markup
                failed = sheet.write_rich_string(
                    row, column, cell[:1], cell[1:2], cell[2:], *([style] if style else [])
                )
            else:
                failed = sheet.write_string(row, column, cell, style)  # never a formula, whatever it starts with
        elif isinstance(cell, bool):
            failed = sheet.write_boolean(row, column, cell, style)
        elif isinstance(cell, int | float):
            failed = sheet.write_number(row, column, cell, style)
        elif cell is None:
            failed = sheet.write_blank(row, column, None, style)
        else:
            kind = "day" if isinstance(cell, datetime) and cell.time() == time() else type(cell)
            is_styled = style is not None and style.num_format != "General"
            failed = sheet.write_datetime(row, column, cell, style if is_styled else self._dated[kind])
        if failed and len(self._problems) < 20:
            place = Place(sheet.name, cell=f"{xlsxwriter.utility.xl_col_to_name(column)}{row + 1}")
            longest = f"{LONGEST_TEXT:,} characters that an Excel cell holds"
            limit = "rows or columns of an Excel sheet" if failed == -1 else longest
            self._problems.append(Problem("cannot-write", Severity.ERROR, place, f"this goes beyond the {limit}"))

    def content(self) -> bytes:
        if self._problems:
            raise PlanError(self._problems)
        self._book.close()
        return self._content.getvalue()


def check_results_name(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise PlanError.about_file(path, "cannot-write", "the name must end in .xlsx")
    check_writable(path)


def save_results(tables: Sequence[ResultTable], path: Path) -> None:
    """Tables of results as a workbook of their own."""
    book = Book()
    for table in tables:
        book.results(table)
    content = book.content()
    write_safely(path, content)
