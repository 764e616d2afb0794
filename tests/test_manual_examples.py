"""The worked examples of "Min and Max by example", read from the page's own tables."""

import re

import pytest
from openpyxl import Workbook

from tests.test_manual import DOCS, PAGES
from wrenchplan import PlanError, load, schedule

SECTIONS = dict(re.findall(r"(?ms)^##+ (.*?)\n(.*?)(?=^#|\Z)", PAGES[DOCS / "learning" / "min-and-max.md"]))
TABLE = r"((?:\|.*\n)+)"


def rows_of(table):
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines() if "---" not in line]


def sheets_of(section):
    return dict(re.findall(rf"Sheet \*\*(\w+)\*\*\n\n{TABLE}", section))


@pytest.mark.parametrize("heading", [heading for heading, section in SECTIONS.items() if section.strip()])
@pytest.mark.slow
def test_the_times_and_messages_are_the_products(heading, tmp_path):
    section, book = SECTIONS[heading], Workbook(write_only=True)
    for name, table in (sheets_of(SECTIONS["The plant of these examples"]) | sheets_of(section)).items():
        sheet = book.create_sheet(name)
        for row in rows_of(table):
            sheet.append(row)
    book.save(tmp_path / "example.xlsx")
    try:
        result = schedule(load(tmp_path / "example.xlsx"), time_limit=1, repeatable=True)
        spans, problems = result.plan.schedule.spans, result.problems
    except PlanError as error:
        spans, problems = {}, error.problems
    times = re.search(rf"\| operation \| starts \| finishes \|\n{TABLE}", section)
    quoted = set(re.findall(r"(?m)^> (.+)", section))
    assert times or quoted
    assert quoted <= {problem.message for problem in problems}
    if times:
        assert rows_of(times[1]) == [
            [key, f"{one.start:%a %H:%M}", f"{one.finish:%a %H:%M}"] for key, one in sorted(spans.items())
        ]
