from dataclasses import replace
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage

from tests.builders import op, plan_of, spans_of
from tests.named_plans import named
from wrenchplan import example, schedule
from wrenchplan.model.records import Person, Requirement
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.pictures.shapes import Box, Line, Text
from wrenchplan_desktop.pictures.studies.assign import STYLES


def open_study(planner, row):
    page = planner.go_to(planner.window.studies_page)
    page.turn_to(list(STUDIES)[row])
    planner.settle()
    return page.panel


def select_all_orders(planner):
    planner.click_cell(planner.go_to(planner.window.backlog_page).orders, 0)
    planner.press("Ctrl+A")


def cells(grid):
    model = grid.cells
    return [[model.text(row, column) for column in range(len(model.headings))] for row in range(model.count)]


def click_shape(planner, view, target):
    shape = next(one for one in view.picture.shapes if getattr(one, "target", None) == target)
    point = shape.path.pointAtPercent(0.3) if isinstance(shape, Line) else shape.bounds.center()
    view.centerOn(point)
    planner.click(view.viewport(), view.mapFromScene(point))


def texts(view):
    return [shape.text for shape in view.picture.shapes if isinstance(shape, Text)]


@pytest.fixture
def three_jobs(planner, tmp_path):
    people = [Person("Ana", "Fitter", "North", qualifications=("HV",)), Person("Bo", "Fitter", "South")]
    work = op("A", 1, "1 Fitter"), op("B", 2, "1 Fitter", qualifications=(Requirement("HV"),)), op("C", 3, "1 Fitter")
    planner.open_plan(plan_of(*work, crew={"Fitter": 2}, people=people), tmp_path / "plan.wplan")
    select_all_orders(planner)


def test_preferences_are_clicked_typed_and_asked_for_and_then_link_the_jobs(planner, three_jobs):
    panel = open_study(planner, 0)
    planner.use(panel.fill)
    planner.confirm()
    planner.click_cell(panel.editor, 1, 0)  # B before A
    planner.press("Up")
    planner.press("Right")
    planner.press("Right")
    planner.type("<")  # A before C
    assert cells(panel.editor) == [["", ">", "<", "1.5"], ["<", "", "", "2"], [">", "", "", "1"]]
    planner.use(panel.guided)
    planner.click(panel.guide.buttons[">"])  # C before B, which closes a circle
    assert (panel.editor.isVisible(), len(panel.answer.circles)) == (True, 1)
    planner.click_cell(panel.editor, 2, 1)
    assert panel.result.headline.text() == "This sequence keeps all 3 preferences"
    planner.use(panel.result.apply)
    planner.confirm()
    assert spans_of(planner.document.plan) == {"B/10": (0, 2), "A/10": (2, 3), "C/10": (3, 6)}
    planner.press("Ctrl+Z")
    assert planner.document.plan.links == ()


def test_a_second_persons_table_gives_a_consensus(planner, three_jobs):
    panel = open_study(planner, 0)
    planner.use(panel.fill)
    planner.confirm()
    planner.click_cell(panel.editor, 0, 1)
    planner.use(panel.add_person)
    planner.type("Bo\n")
    assert (panel.whose.currentText(), cells(panel.editor)[0]) == ("Preferences Bo", ["", "", "", "1.5"])
    planner.click(panel.whose)
    planner.press_in_popup("Down")
    planner.press_in_popup("Return")
    assert cells(panel.editor)[0] == ["", "0.75", "=", "1.75"]


def test_pasted_changeovers_show_their_faults_and_become_lags(planner, three_jobs):
    panel = open_study(planner, 0)
    panel.options["table"].setCurrentIndex(1)
    QGuiApplication.clipboard().setText("\tA\tB\tC\nA\t\t30 min\t3\nB\t3\t\t-1\nC\t3\t3\t\n")
    planner.use(panel.paste)
    assert not panel.result.apply.isEnabled()
    planner.click_cell(panel.result.tables["Errors"], 0)
    assert (panel.editor.currentIndex().row(), panel.editor.cells.mark(1, 2).message) == (1, 'B, C: "-1" is below 0')
    QGuiApplication.clipboard().setText("9\tn/a\n")
    planner.click_cell(panel.editor, 0, 1)
    planner.press("Ctrl+V")  # values, one of them bad, and no new table
    assert cells(panel.editor)[0] == ["", "9", "n/a"]
    planner.press("Ctrl+Z")
    planner.click_cell(panel.editor, 1, 2)
    planner.type("1\n")
    planner.use(panel.result.apply)
    planner.confirm()
    assert [(link.before, link.lag_hours) for link in planner.document.plan.links] == [("A/10", 0.5), ("B/10", 1)]


def test_the_bipartite_view_follows_ticks_and_clicks_and_its_pairs_are_applied(planner, three_jobs):
    panel = open_study(planner, 1)
    planner.use(panel.fill)
    planner.confirm()
    assert cells(panel.editor) == [["✓", "✓", "✓", "3"], ["✓", "", "✓", "2"], ["2", "1", "2", ""]]
    view = panel.result.pictures["Bipartite graph"]
    assert not any(isinstance(shape, Box) and shape.edge == "error" for shape in view.picture.shapes)
    assert [text for text in texts(view) if text in ("waits", "no crew", *STYLES)] == [
        "waits",
        "Gets the job",
        "Could do it",
    ]
    planner.click_cell(panel.editor, 1, 2)  # South cannot do C after all
    assert "2 jobs (B and C) have only 1 crew (North), so 1 of them must wait." in panel.result.sentences.text()
    first = panel.editor.table.strong
    planner.use(panel.result.next)
    assert first | panel.editor.table.strong == {(0, 1), (0, 2), (1, 0)}
    click_shape(planner, view, (0, 2))
    assert (panel.answer.table.rules, panel.result.step.maximum()) == ({(0, 2): "Force"}, 1)
    click_shape(planner, view, (0, 2))
    assert panel.answer.data["pairs"] == [["North", "B"], ["South", "A"]]
    planner.use(panel.result.apply)
    planner.confirm()
    assert [one.crew for one in planner.document.plan.operations] == ["South", "North", ""]
    planner.press("Ctrl+Z")
    assert [one.crew for one in planner.document.plan.operations] == ["", "", ""]


def test_a_matrix_is_built_renamed_and_cut_down_by_hand(planner):
    planner.press("Ctrl+N")
    panel = open_study(planner, 1)
    panel.options["table"].setCurrentIndex(1)
    planner.click(panel.empty.buttons[2])
    planner.type("Pump\n")
    for name in ("North", "South"):
        planner.use(panel.add_crew)
        planner.type(f"{name}\n")
    planner.click_cell(panel.editor, 0, 0)
    planner.type("5\n4\n")
    panel.editor.rename(1, True)
    planner.type("West\n")
    assert panel.answer.data["pairs"] == [["West", "Pump"]]
    planner.click_cell(panel.editor, 1, 0)
    planner.press("Ctrl+-")
    assert planner.document.plan.other_sheets[0].rows == (("Crew", "Pump"), ("North", 5))


def test_people_are_made_qualified_named_and_shown_by_person(planner, tmp_path):
    work = (op(name, 2, "1 Fitter", qualifications=(Requirement("HV"),)) for name in "AB")
    planner.open_plan(plan_of(*work, crew={"Fitter": 2}), tmp_path / "plan.wplan")
    page = planner.go_to(planner.window.people_page)
    planner.click(page.empty.buttons[2])
    planner.type_in(page.people, 1, "Person", "Bo\n")
    planner.type_in(page.people, 1, "Efficiency (%)", "200\n")
    planner.choose_tab(page.tabs, 1)
    planner.click_cell(page.qualifications, 1, 0)
    planner.press("F9")
    chart = planner.window.schedule_page
    chart.group_by.setCurrentText("Person")
    planner.settle()
    assert [row.name for row in chart.table.lines.outline.rows] == ["Fitter 1", "Bo", "A/10", "B/10"]
    planner.use(planner.go_to(page).apply)
    assert spans_of(planner.document.plan) == {"A/10": (0, 1), "B/10": (2, 3)}
    planner.press("Ctrl+F9")
    assert spans_of(planner.document.plan) == {"A/10": (0, 1), "B/10": (1, 2)}


def test_an_empty_place_is_listed_and_filled_in(planner, three_jobs):
    planner.press("F9")
    planner.document.change(
        "Forget a name", replace(planner.document.plan, assignments=planner.document.plan.assignments[1:])
    )
    page = planner.go_to(planner.window.people_page)
    assert "lacks 1 of its 1 Fitter" in page.short.results.table.rows[0][0]
    planner.use(page.name)
    assert (page.short.results.count, len(planner.document.plan.assignments)) == (0, 3)


def test_a_slow_team_s_expected_hours_are_listed_and_applied(planner, tmp_path):
    people = [Person("Ann", "Fitter", efficiency_percent=50)]
    planner.open_plan(named(people, {op("A", 2, "1 Fitter"): (8, 10, "Ann")}), tmp_path / "plan.wplan")
    page = planner.go_to(planner.window.people_page)
    planner.choose_tab(page.tabs, page.tabs.indexOf(page.hours))
    assert page.hours.by_operation.results.table.rows == [("A/10", 50, 2, 2, 4, "Ann")]
    planner.click_cell(page.hours.by_operation, 0)
    assert planner.document.selection == ("A/10",)
    planner.use(page.apply)
    assert planner.document.plan.operations[0].duration_hours == 4


def test_the_flow_view_shares_its_selection_and_narrows_to_an_order(planner, tmp_path):
    planner.open_plan(schedule(example("people"), time_limit=0).plan, tmp_path / "plan.wplan")
    page = planner.go_to(planner.window.people_page)
    planner.choose_tab(page.tabs, page.tabs.indexOf(page.flow))
    click_shape(planner, page.flow.view, "4001101/0030")
    assert planner.document.selection == ("4001101/0030",)
    planner.click(page.flow.only_order, page.flow.only_order.rect().center(), Qt.KeyboardModifier.NoModifier)
    assert {text.partition("/")[0][-7:] for text in texts(page.flow.view) if "4001" in text} == {"4001101"}
    assert any(text.startswith("Ana Duarte, ") for text in texts(page.flow.view))
    planner.document.select(["4001104/0010"])
    planner.settle()
    assert page.flow.resource.currentText() == "Instrument tech"


@pytest.mark.parametrize("ending", [".png", ".svg", ".pdf"])
def test_every_view_is_saved_as_a_picture(planner, tmp_path, ending):
    def saved(action, word):
        planner.will_choose(path := tmp_path / f"{len(list(tmp_path.iterdir()))}{ending}")
        action.trigger()
        planner.settle()
        if ending == ".png":
            image = QImage(str(path))
            return len({image.pixel(x, y) for x in range(300) for y in range(0, 300, 9)}) > 20
        drawing = ElementTree.parse(path).getroot().itertext() if ending == ".svg" else None
        return word in ("".join(drawing) if drawing else PdfReader(path).pages[0].extract_text())

    planner.open_plan(schedule(example("people"), time_limit=0).plan, tmp_path / "plan.wplan")
    page = planner.go_to(planner.window.people_page)
    planner.choose_tab(page.tabs, page.tabs.indexOf(page.flow))
    assert saved(page.flow.save, "Workshop")
    for row in (0, 1):
        panel = open_study(planner, row)
        planner.click(panel.empty.buttons[3])
        assert saved(panel.result.save_picture, "7103")
        assert saved(panel.save_table, "7103")


def test_the_peoples_week_follows_the_schedule_selects_and_prints(planner, three_jobs):
    window = planner.window
    planner.press("F9")
    window.side_bar.views["People's week"].trigger()
    planner.settle()
    view = window.people_page.week.view
    drawn, crews = set(), window.people_page.week.crew
    assert [crews.itemData(n) for n in range(crews.count())] == ["North", "South"]
    for n in (0, 1):
        crews.setCurrentIndex(n)
        crews.activated.emit(n)
        planner.settle()
        drawn |= {getattr(shape, "target", None) for shape in view.picture.shapes} - {None}
    assert drawn == planner.document.plan.schedule.spans.keys()
    view.clicked.emit(min(drawn))
    assert list(planner.document.selection) == [min(drawn)]
    window.show_print()
    assert window.reports_page.form.report.currentData() == "people-week"
