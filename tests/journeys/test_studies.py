from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QGuiApplication

from tests.builders import op, plan_of, spans_of, with_spans
from tests.studies.test_training import OILING
from wrenchplan import check, load
from wrenchplan.schema.study_tables import CAPACITY_SHARE, JOB_TYPES, ROUTES, WEIGHTS
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.listing import StudySettings, lines_of
from wrenchplan_desktop.pictures.shapes import Box

OF_SEVERAL_TABLES = list(STUDIES)[2:]


def give_seconds(monkeypatch, name, seconds):
    monkeypatch.setitem(STUDIES, name, STUDIES[name]._replace(seconds=seconds))


@pytest.fixture(autouse=True)
def _searches_that_the_clock_does_not_cut_short(monkeypatch):
    """On the small plans here they end by themselves, so a busy machine gets the same answer."""
    for name in ("crew-size", "training", "level"):
        give_seconds(monkeypatch, name, 3600)
    give_seconds(monkeypatch, "medium-term", 1)
    monkeypatch.setattr("wrenchplan.studies.medium_term.planning.SECONDS_FOR_ALL", 0.1)
    monkeypatch.setattr("wrenchplan.studies.medium_term.SECONDS_TO_SCHEDULE", 0)


def panel_of(planner, name):
    page = planner.go_to(planner.window.studies_page)
    if page.shows_study:
        planner.use(page.back)
    planner.click(page.gallery.buttons[name])
    return page.panel


def four_jobs(planner, tmp_path):
    """Four people do them all on the first day; one more job lasts for four."""
    plan = plan_of(*(op(name, 24, "1 Fitter") for name in "ABCD"), op("E", 96), crew={"Fitter": 4})
    spans = {f"{name}/10": (0, 24) for name in "ABCD"} | {"E/10": (0, 96)}
    planner.open_plan(with_spans(plan, spans), tmp_path / "jobs.wplan")


@pytest.mark.parametrize("name", OF_SEVERAL_TABLES)
def test_each_example_is_answered_drawn_exported_and_printed(planner, tmp_path, monkeypatch, name):
    if name in ("crew-size", "training", "level"):
        give_seconds(monkeypatch, name, 1)  # any answer will do
    planner.window.files.open_example(name)
    planner.settle()
    panel = planner.window.studies_page.panel
    planner.press("F5")
    assert (panel.study.name, panel.result.headline.text()) == (name, panel.answer.headline)
    assert panel.result.pictures
    assert all(view.picture.shapes for view in panel.result.pictures.values())
    for action, file in ((panel.result.save_picture, "a.svg"), (panel.result.save_tables, "a.xlsx")):
        planner.will_choose(tmp_path / file)
        action.trigger()
        planner.settle()
        assert (tmp_path / file).exists()
    planner.use(panel.result.print)
    planner.will_choose(tmp_path / "a.pdf")
    planner.use(planner.window.reports_page.save)
    assert panel.answer.headline in " ".join(PdfReader(tmp_path / "a.pdf").pages[0].extract_text().split())


def test_a_training_is_applied_and_undone_in_one_step(planner, tmp_path):
    planner.open_plan(OILING, tmp_path / "plan.wplan")
    panel, before = panel_of(planner, "training"), planner.window.document.plan
    planner.press("F5")
    assert panel.result.headline.text() == "Train Ann as Oiler: 6 h more work"
    planner.use(panel.result.apply)
    planner.confirm()
    plan = planner.window.document.plan
    assert (plan.people[0].other_trades, len(plan.schedule.spans)) == (("Oiler",), 3)
    planner.press("Ctrl+Z")
    assert planner.window.document.plan == before


def test_a_transfer_is_typed_in_mended_and_saved(planner, tmp_path):
    four_jobs(planner, tmp_path)
    panel = panel_of(planner, "transfer")
    planner.click(panel.empty.buttons[1])
    nodes, arcs = panel.editors["Nodes"], panel.editors["Arcs"]
    planner.type_in(nodes, 0, "Node", "Yard\t5\n")
    planner.type_in(nodes, 1, "Node", "Site\t-3\n")
    planner.choose_tab(panel.tabs, 1)
    QGuiApplication.clipboard().setText("To\tFrom\tCost\nSite\tYard\tdear\n")
    planner.click_cell(arcs, 0)
    planner.press("Ctrl+V")
    assert arcs.table.mark(0, 2).message == '"dear" is not a number'
    planner.choose_tab(panel.tabs, 0)
    planner.click_cell(panel.result.tables["Errors"], 0)
    planner.type("2\n")
    assert panel.result.headline.text() == "Moving 3 units costs 6: the least possible"
    planner.will_choose(tmp_path / "out.xlsx")
    planner.press("Ctrl+E")
    assert load(tmp_path / "out.xlsx") == planner.document.plan
    planner.press("Ctrl+Z")
    assert panel.problems


def test_levelling_applies_in_one_step(planner, tmp_path):
    four_jobs(planner, tmp_path)
    panel, before = panel_of(planner, "level"), planner.document.plan
    assert not panel.result.apply.isEnabled()
    planner.press("F5")
    planner.use(panel.result.apply)
    planner.confirm()
    assert sorted(start for start, _ in spans_of(planner.document.plan).values()) == [0, 0, 24, 48, 72]
    assert (check(planner.document.plan), panel.result.apply.isEnabled()) == ([], False)
    planner.press("Ctrl+Z")
    assert planner.document.plan is before


def test_a_point_on_the_curve_opens_as_a_scenario(planner, tmp_path):
    four_jobs(planner, tmp_path)
    panel = panel_of(planner, "crew-size")
    planner.use(panel.fill)
    planner.type_in(panel.editors["Crew size"], 0, "Fewest", "1\n")
    planner.type_in(panel.editors["Study settings"], 0, "Value", "2027-01-14\n")
    planner.press("F5")
    assert panel.answer.headline == "For Thu 14 Jan 24:00: 1 Fitter"
    view = panel.result.pictures["Curves"]
    dot = next(one for one in view.picture.shapes if isinstance(one, Box) and one.target and one.target[1] == 2)
    planner.click(view.viewport(), view.mapFromScene(dot.bounds.center()))
    planner.confirm()
    plan = planner.document.plan
    assert (plan.scenario, plan.resources[0].capacity, len(plan.schedule.spans), check(plan)) == ("2 Fitter", 2, 5, [])
    assert plan.scenarios[0].resources[0].capacity == 4


def test_the_order_book_is_passed_from_step_to_step(planner):
    planner.window.files.open_example("capacity")
    planner.settle()
    for name in ("capacity", "flow-line"):
        planner.use(panel_of(planner, name).result.apply)
        planner.confirm()
    jobs = {line["Job"]: line for line in lines_of(JOB_TYPES, planner.document.plan, [])}
    assert (jobs["Dairy"]["Least"], jobs["Refinery"]["Most"], jobs["Sugar works"]["Weight"]) == (1, 0, (5,))
    assert {"Dairy", "Sugar works"} <= {name for name, _, _ in panel_of(planner, "portfolio").answer.data["starts"]}


@pytest.mark.parametrize("name", ["flow-line", "portfolio", "risk", "medium-term"])
def test_tables_are_filled_from_the_selected_orders(planner, tmp_path, name):
    four_jobs(planner, tmp_path)
    planner.document.select(["A/10", "B/10"])
    panel = panel_of(planner, name)
    planner.use(panel.fill)
    planner.confirm()
    planner.press("F5")
    assert (panel.problems, panel.answer.found) == ((), True)
    assert {row[0][0] for sheet in planner.document.plan.other_sheets for row in sheet.rows[1:]} >= {"A", "B"}


def test_stop_keeps_the_best_so_far(planner, monkeypatch):
    planner.window.files.open_example("level")
    planner.settle()
    planner.document.change("", replace(planner.document.plan, other_sheets=()))
    monkeypatch.setattr("wrenchplan.studies.level.search.MOVES_AN_OPERATION", 10**9)
    panel = planner.window.studies_page.panel
    monkeypatch.setattr(panel.runner, "_study", panel.study._replace(seconds=3600))
    planner.press("F5", settle=False)
    planner.wait_until(lambda: planner.window.jobs.shown and planner.window.jobs.shown.share)
    planner.press("Esc")
    assert panel.answer.plan.schedule.spans
    assert check(panel.answer.plan) == []


def test_a_percentage_is_typed_with_its_sign(planner, tmp_path):
    four_jobs(planner, tmp_path)
    planner.type_in(panel_of(planner, "medium-term").editors["Study settings"], 2, "Value", "70%\n")
    assert StudySettings(planner.document.plan, [])[CAPACITY_SHARE] == 70


def test_arcs_follow_their_node(planner):
    planner.window.files.open_example("transfer")
    planner.settle()
    panel = panel_of(planner, "transfer")
    headline, nodes = panel.answer.headline, panel.editors["Nodes"]
    planner.type_in(nodes, 0, "Node", "Quay\n")
    assert (panel.problems, panel.answer.headline) == ((), headline)
    assert "Quay" in {line["From"] for line in lines_of(ROUTES, planner.document.plan, [])}
    planner.click_cell(nodes, 0)
    planner.press("Ctrl+-")
    arcs = lines_of(ROUTES, planner.document.plan, problems := [])
    assert (bool(arcs), problems, "Quay" in {line["From"] for line in arcs}) == (True, [], False)


def test_a_studys_unknown_name_leads_to_its_cell(planner, tmp_path):
    sheet = WEIGHTS.sheet_with([("Fitter", 1), ("Fiter", 2)])
    planner.open_plan(plan_of(op("A", 1, "1 Fitter"), crew={"Fitter": 1}, other_sheets=[sheet]), tmp_path / "a.wplan")
    (problem,) = planner.document.findings.problems
    planner.window.problems.chosen.emit(problem)
    planner.settle()
    page = planner.window.studies_page
    assert (page.isVisible(), page.panel.editors["Level"].currentIndex().row()) == (True, 1)


def test_the_two_networks_keep_their_own_tables(planner, tmp_path):
    four_jobs(planner, tmp_path)
    for name in ("dirichlet", "transfer"):
        planner.use(panel_of(planner, name).use_example)
    assert panel_of(planner, "dirichlet").answer.headline == "The total flow is 160 m³/h"
    assert panel_of(planner, "transfer").answer.headline.startswith("Moving 105 t costs")


def test_a_portfolio_is_applied_after_its_preview(planner, tmp_path):
    planner.open_plan(plan_of(*(op(name, 100, "1 Fitter") for name in "AB"), crew={"Fitter": 1}), tmp_path / "a.wplan")
    planner.document.select(["A/10", "B/10"])
    panel = panel_of(planner, "portfolio")
    for step in (panel.fill, panel.result.apply):
        planner.use(step)
        planner.confirm()
    assert sorted(start for start, _ in spans_of(planner.document.plan).values()) == [0, 168]
