"""The year's chart, read back from paper and from Excel."""

import re
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from tests.printing.test_pages import printed
from wrenchplan import PlanError, example, save
from wrenchplan.analysis.year import Year
from wrenchplan.analysis.year_chart import YearChart
from wrenchplan.cli import main
from wrenchplan.files.year_grid import save_year_grid
from wrenchplan.model.records import CallWeek, Interval, Need, Order, Resource, Routine, TimeUnit

pytestmark = pytest.mark.usefixtures("qapp")


def many(count, trades=1, tags=7):
    plan, names = example("year"), [f"Trade{n}x" for n in range(trades)]
    first = Routine(every=Interval(1, TimeUnit.MONTH), next_due=datetime(2027, 1, 5), duration_hours=2)
    routines = [
        replace(first, id=f"R{n}x", tag=f"T{n % tags}", needs=(Need(1, names[n % trades]),)) for n in range(count)
    ]
    return replace(plan, routines=tuple(routines), resources=tuple(Resource(name, capacity=1) for name in names))


@pytest.mark.parametrize(("count", "trades", "tags"), [(1, 1, 1), (150, 3, 1), (90, 2, 90), (101, 40, 7)])
@pytest.mark.parametrize("paper", ["A4", "A1"])
def test_every_routine_is_printed_once_and_the_weeks_on_every_page(tmp_path, count, trades, tags, paper):
    pages = printed(tmp_path / "a.pdf", many(count, trades, tags), report="year", paper=paper)
    assert sorted(map(int, re.findall(r"R(\d+)x", " ".join(pages)))) == list(range(count))
    assert set(map(int, re.findall(r"Trade(\d+)x", " ".join(pages)))) == set(range(trades))
    assert all("Feb" in page and "Pinned" in page and "52 weeks from Mon 4 Jan 2027" in page for page in pages)
    assert trades > 3 or all("Trade0x" in page for page in pages)


def test_the_filter_chooses_routines(tmp_path):
    (page,) = printed(tmp_path / "a.pdf", example("year"), "boiler", report="year")
    assert "Service burner" in page and "Grease" not in page
    with pytest.raises(PlanError, match="no routine passes"):
        printed(tmp_path / "a.pdf", example("year"), "zebra", report="year")


def test_a_year_with_a_53rd_week_and_an_overdue_routine():
    plan = example("year")
    chart = YearChart(Year(replace(plan, settings=replace(plan.settings, start=datetime(2026, 12, 23, 7)))))
    assert [chart.week_number(week) for week in range(3)] == [52, 53, 1]
    assert chart.months()[:2] == [("Dec 2026", 0, 2), ("Jan 2027", 2, 4)]
    assert {chart.year.routines[n].id: day for n, day in chart.overdue.items()} == {"DCK-1-Q": date(2026, 12, 1)}


def test_the_grid_has_each_mark_and_the_loads(tmp_path):
    plan, day = many(1), datetime
    plan = replace(
        plan,
        routines=(replace(plan.routines[0], description="=1+1", duration_hours=35),),
        orders=(Order("7", routine="R0x", call_due=day(2027, 1, 5)),),
        call_weeks=(
            CallWeek("R0x", day(2027, 2, 5), day(2027, 2, 8)),
            CallWeek("R0x", day(2027, 3, 5), day(2027, 3, 22), True),
        ),
    )
    save_year_grid(YearChart(Year(plan)), tmp_path / "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Year"]
    assert (sheet.freeze_panes, sheet.max_column, sheet["C4"].data_type) == ("F4", 57, "s")
    marks = {week.value: cell.value for week, cell in zip(sheet[2][5:19], sheet[4][5:19], strict=True) if cell.value}
    assert marks == {1: "✓", 6: "◆", 12: "■!", 14: "●"}
    good_friday, usual = 5 + 11, 5 + 13
    assert [sheet[row][n].value for n in (good_friday, usual) for row in (6, 7)] == [35, 32, 35, 40]
    assert (sheet[6][good_friday].font.bold, sheet[6][usual].font.bold) == (True, False)


def test_the_verb_writes_the_levelled_grid_and_never_over_the_plan(tmp_path, capsys):
    save(example("year"), source := tmp_path / "plan.xlsx")
    assert main(["year", str(source), "--grid", str(source)]) == 2
    assert "would replace the plan" in capsys.readouterr().err
    assert main(["year", str(source), "--grid", str(tmp_path / "grid.xlsx"), "--time-limit", "0.5"]) == 0
    assert any("◆" in row[5:] for row in openpyxl.load_workbook(tmp_path / "grid.xlsx")["Year"].values)
    assert main(["check", str(tmp_path / "grid.xlsx")]) == 2  # it is not taken for a list of orders
