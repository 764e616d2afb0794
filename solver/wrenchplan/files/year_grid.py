"""The year as a coloured Excel grid, with one column a week."""

import math
from pathlib import Path

from wrenchplan.analysis.year import WEEKS
from wrenchplan.analysis.year_chart import MARK_WORDS, OUTSIDE_WORDS, Mark, YearChart, dated
from wrenchplan.files.book import Book, Sheet
from wrenchplan.files.report_sheets import FIRST_HEADINGS
from wrenchplan.files.safe_write import write_safely
from wrenchplan.model.calls import midnight
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import Cell

WIDTHS = dict(zip(FIRST_HEADINGS["Year"], (12, 16, 36, 10, 11), strict=True))
FIRST_WEEK, HEADING_ROWS = len(WIDTHS), 3
SIGNS = {Mark.DUE: "●", Mark.MOVED: "◆", Mark.PINNED: "■", Mark.ORDER: "✓"}
FILLS = {Mark.DUE: "#BDD7EE", Mark.MOVED: "#B7E1D3", Mark.PINNED: "#FFE199", Mark.ORDER: "#D9D9D9"}
ALARM = {"bg_color": "#C4162A", "font_color": "#FFFFFF", "bold": True}


def save_year_grid(chart: YearChart, path: Path) -> None:
    book = Book(chart.year.plan.settings.name)
    sheet = book.sheet("Year", WIDTHS, heading_rows=HEADING_ROWS, frozen_columns=FIRST_WEEK)
    _headings(book, sheet, chart)
    row = _routines(book, sheet, chart)
    sheet.autofilter(HEADING_ROWS - 1, 0, row - 1, FIRST_WEEK - 1)
    row = _loads(book, sheet, chart, row + 1)
    key = [(SIGNS[mark], words, book.style(bg_color=FILLS[mark], align="center")) for mark, words in MARK_WORDS.items()]
    key.append(("!", f"{OUTSIDE_WORDS}; overdue; overloaded", book.style(align="center", **ALARM)))
    for n, (sign, words, style) in enumerate(key, row + 1):
        book.write(sheet, n, 0, sign, style)
        book.write(sheet, n, 1, words)
    content = book.content()
    write_safely(path, content)


def _headings(book: Book, sheet: Sheet, chart: YearChart) -> None:
    finite = [hours for hours in (*chart.hours.flat, *chart.year.capacity.flat) if math.isfinite(hours)]
    width = max(4, len(str(round(max(finite, default=0)))) + 1.5)
    for month, first, count in chart.months():
        for week in range(first, first + count):
            column, is_first = FIRST_WEEK + week, week == first
            sheet.set_column(column, column, width, book.style(left=1, left_color="#AAB2BA") if is_first else None)
            book.write(sheet, 0, column, month if is_first else None, book.heading_style(left=is_first))
            book.write(sheet, 1, column, chart.week_number(week), book.heading_style(left=is_first, align="center"))
            day = book.heading_style(left=is_first, align="center", bold=False, font_size=8, num_format="d")
            book.write(sheet, 2, column, midnight(chart.year.mondays[week]), day)


def _routines(book: Book, sheet: Sheet, chart: YearChart) -> int:
    """Returns the first free row."""
    row, top = HEADING_ROWS, book.style(top=1, top_color="#AAB2BA")
    fills = {mark: book.style(bg_color=fill, align="center") for mark, fill in FILLS.items()}
    alarm = book.style(align="center", **ALARM)
    for group in chart.groups:
        for number in group.routines:
            give_way()
            one = chart.year.routines[number]
            cells: tuple[Cell, ...] = (
                one.tag,
                one.id,
                one.description,
                str(one.every or ""),
                chart.labour_hours(number),
            )
            for column, cell in enumerate(cells):
                book.write(sheet, row, column, cell or None, top if number == group.routines[0] else None)
            if number in chart.overdue:
                book.write(sheet, row, 1, one.id, book.style(**ALARM))
                book.explain(sheet, row, 1, f"Overdue since {dated(chart.overdue[number])}")
            for week, calls in chart.cells(number).items():
                mark, is_outside = chart.mark_of(calls)
                sign = f"{len(calls) if len(calls) > 1 else ''}{SIGNS[mark]}{'!' * is_outside}"
                book.write(sheet, row, FIRST_WEEK + week, sign, alarm if is_outside else fills[mark])
            row += 1
    return row


def _loads(book: Book, sheet: Sheet, chart: YearChart, row: int) -> int:
    plain, alarm = book.style(num_format="0", bg_color="#DDE6F0"), book.style(num_format="0", **ALARM)
    for trade, name in enumerate(chart.year.trades):
        book.line(sheet, row, (name, "Work (h)"), 1, book.style(bold=True))
        book.write(sheet, row + 1, 2, "On duty (h)")
        for week in range(WEEKS):
            work, on_duty = float(chart.hours[trade, week]), float(chart.year.capacity[trade, week])
            book.write(
                sheet, row, FIRST_WEEK + week, round(work, 2), alarm if chart.is_overloaded[trade, week] else plain
            )
            if math.isfinite(on_duty):
                book.write(sheet, row + 1, FIRST_WEEK + week, round(on_duty, 2), book.style(num_format="0"))
        row += 2
    return row
