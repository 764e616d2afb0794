from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from tests.builders import at, op, spans_of
from tests.named_plans import named, rows_of, team
from wrenchplan.model.records import Absence, Order, Person
from wrenchplan_desktop.pictures.shapes import Line, Text

A, B = "A/10", "B/10"
PEOPLE = [
    Person("Ana", "Fitter", "North"),
    Person("Bo", "Fitter", "North"),
    Person("Wes", "Welder", "South: 1/2", other_trades=("Fitter",)),
    Person("Zed", "Welder"),
    Person("Cy", "Fitter"),
]
WORK = {op("A", 3, "1 Fitter"): (8, 11, "Ana"), op("B", 3, "1 Fitter"): (9, 12, "Bo")}


@pytest.fixture
def page(planner, tmp_path):
    planner.open_plan(named(PEOPLE, WORK), tmp_path / "a.wplan")
    page = planner.window.schedule_page
    page.group_by.setCurrentText("Person")
    planner.settle()
    page.one_row.trigger()
    return page


def line_of(page, name):
    return next(line for line in range(len(page.table.lines)) if page.table.lines.row(line).name == name)


def on_line(page, name, hour):
    return QPoint(round(page.chart.scale.x(hour * 60)), round(page.chart.bars().middle(line_of(page, name))))


def test_a_job_goes_straight_to_another_line_in_one_step_and_is_freed_again(planner, page):
    chart, before, said = page.chart.viewport(), planner.document.plan, []

    def look():
        said.append(planner.window.status.text.text())

    for name in ("Bo", "Zed"):
        planner.drag(chart, on_line(page, "Ana", 9), on_line(page, name, 9), lambda: (look(), planner.press("Esc")))
    assert planner.document.plan is before
    planner.drag(chart, on_line(page, "Ana", 9), on_line(page, "Wes", 9) + QPoint(6, 0), look)
    assert said == ["Bo is on B/10 at Mon 11 Jan 09:00", "Zed is no Fitter", "Wes can take A/10, as Fitter"]
    plan = planner.document.plan
    assert (rows_of(plan, A), plan.schedule) == ([("Wes", 8, 11)], before.schedule)
    assert (plan.operations[0].fixed_names, plan.operations[0].fixed_start) == (("Wes",), None)
    assert "Wes (as Fitter, fixed)" in page.chart.tip_of(line_of(page, "Wes"), A)
    assert planner.document.undo_stack.count() == 1
    planner.choose_from_menu(chart, on_line(page, "Wes", 9), "Free the fixed names")
    assert (planner.document.plan.operations[0].fixed_names, team(planner.document.plan, A)) == ((), ["Wes"])


def test_a_slanting_drag_moves_it_too_and_a_level_one_keeps_the_name(planner, page):
    planner.drag(page.chart.viewport(), on_line(page, "Ana", 9), on_line(page, "Bo", 33))
    assert (rows_of(planner.document.plan, A), planner.document.undo_stack.count()) == ([("Bo", 32, 35)], 1)
    planner.drag(page.chart.viewport(), on_line(page, "Bo", 10), on_line(page, "Bo", 58))
    plan = planner.document.plan
    assert (team(plan, B), spans_of(plan)[B][0] // 24, plan.operations[1].fixed_names) == (["Bo"], 2, ())


def test_a_drop_against_the_rules_is_flagged_and_both_jobs_stay_in_sight(planner, page):
    planner.drag(page.chart.viewport(), on_line(page, "Ana", 9), on_line(page, "Bo", 9))
    assert {A, B} <= planner.document.findings.flagged.keys()
    (_, first, _), (_, second, _) = page.chart.bars().turn_boxes(line_of(page, "Bo"))
    assert second.top() > first.top()


def test_assign_to_lists_those_who_are_free_in_any_grouping(planner, page):
    page.group_by.setCurrentText("Order")
    planner.settle()
    planner.click(page.chart.viewport(), planner.point_at(A, 9))
    planner.press("Ctrl+Shift+A")
    people = QApplication.activePopupWidget().people
    listed = [people.item(n).text().split("  ·  ")[:2] for n in range(people.count())]
    assert listed == [["Cy", "Fitter"], ["Wes", "as Fitter (own trade: Welder)"]]
    planner.type("south\n")
    assert team(planner.document.plan, A) == ["Wes"]


def test_an_absence_from_the_chart_shows_what_it_affects_until_it_is_undone(planner, page):
    notice = planner.window.absence_notice
    planner.choose_from_menu(page.chart.viewport(), on_line(page, "Ana", 14), "Absent on Mon 11 Jan")
    assert planner.document.plan.absences == (Absence("Ana", at(0), at(0)),)
    assert notice.text.text() == "The absence of Ana affects 1 operation: A/10."
    assert [(key, is_there) for key, _, is_there in page.chart.bars().turn_boxes(line_of(page, "Ana"))] == [(A, False)]
    planner.click(notice.buttons["Show them"])
    assert (planner.document.selection, notice.isVisible()) == ((A,), True)
    planner.press("Ctrl+Z")
    assert (planner.document.plan.absences, notice.isVisible()) == ((), False)


def test_someone_is_absent_today_and_a_replan_finds_another(planner, tmp_path):
    planner.open_plan(named(PEOPLE, WORK, settings={"status_date": at(7)}), tmp_path / "a.wplan")
    sheet = planner.go_to(planner.window.people_page).people
    planner.click_cell(sheet, 0)
    planner.choose_from_menu(sheet.viewport(), sheet.visualRect(sheet.currentIndex()).center(), "Absent today")
    planner.click(planner.window.absence_notice.buttons["Mend the schedule"])
    plan = planner.document.plan
    assert (rows_of(plan, A), rows_of(plan, B)) == ([("Cy", 8, 11)], [("Bo", 9, 12)])
    assert not planner.window.absence_notice.isVisible()


def test_an_absence_until_a_date_is_asked_for(planner, page):
    people = planner.go_to(planner.window.people_page)
    planner.click_cell(people.people, 1)
    planner.use(people.absent)
    planner.type(f"\t{at(48):%d %b %Y}\n")
    assert planner.document.plan.absences == (Absence("Bo", at(0), at(48)),)


def test_other_trades_are_typed_ticked_and_drawn(planner, page):
    people = planner.go_to(planner.window.people_page)
    planner.type_in(people.people, 0, "Other trades", "we\n")
    planner.choose_tab(people.tabs, 1)
    matrix = people.qualifications.matrix
    for row, heading in ((3, "As Fitter"), (2, "As Fitter"), (1, "As Fitter")):
        planner.click_cell(people.qualifications, row, matrix.headings.index(heading))
    assert [one.other_trades for one in planner.document.plan.people] == [("Welder",), (), (), ("Fitter",), ()]
    assert [matrix.text(row, 0) for row in range(6)] == ["Own", "Own", "", "✓", "Own", "4"]
    planner.choose_tab(people.tabs, 2)
    shapes = people.skills.view.picture.shapes
    dashed = {one.tip for one in shapes if isinstance(one, Line) and one.is_dashed and one.tip}
    assert dashed == {("Ana", "Other trade: Welder"), ("Zed", "Other trade: Fitter")}
    assert "Qualification" not in [one.text for one in shapes if isinstance(one, Text)]


def test_one_team_is_typed_in_the_backlog(planner, page):
    backlog = planner.go_to(planner.window.backlog_page)
    backlog.of_all.setChecked(True)
    planner.type_in(backlog.operations, 0, "One team", "yes\n")
    assert planner.document.plan.operations[0].one_team


def test_the_crews_weeks_go_to_excel_with_their_partners(planner, tmp_path):
    planner.open_plan(named(PEOPLE, {op("A", 1, "2 Fitter"): (8, 9, "Ana", "Wes")}), tmp_path / "a.wplan")
    reports = planner.go_to(planner.window.reports_page)
    reports.form.report.setCurrentIndex(reports.form.report.findData("crew-week"))
    planner.wait_until(reports.to_excel.isVisible)
    planner.will_choose(tmp_path / "crews.xlsx")
    planner.use(reports.to_excel)
    assert {sheet.title: sheet["H2"].value for sheet in openpyxl.load_workbook(tmp_path / "crews.xlsx")} == {
        "North": "Ana; with Wes (South: 1/2, as Fitter)",
        "South  1 2": "Wes (as Fitter); with Ana (North)",
    }


def test_a_long_headline_cuts_off_nothing(planner, tmp_path):
    work = WORK | {op(name, 1, "1 Fitter"): (None, None) for name in "CDE"}
    orders = Order("C", priority=1), Order("D", priority=1, waiting_for="parts"), Order("E", due=at(-48))
    plan = named(PEOPLE, work, orders=orders)
    planner.open_plan(replace(plan, assignments=plan.assignments[1:]), tmp_path / "a.wplan")
    details = planner.window.schedule_page.summary.details
    assert details.fontMetrics().horizontalAdvance(details.text()) <= details.width()
    assert planner.window.commands.problems.iconText().endswith("; 3 orders late or left out")
