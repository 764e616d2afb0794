"""Input at the edges, where a study could give a plausible and wrong answer."""

from dataclasses import replace

import openpyxl
import pytest

from tests.builders import at, op, plan_of
from wrenchplan import Plan, PlanError, example, load, save
from wrenchplan.cli import main
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import OtherSheet
from wrenchplan.schema.study_tables import (
    AVAILABLE,
    EXTRA,
    JOB_NEEDS,
    JOB_TYPES,
    NODES,
    ORDER_WINDOWS,
    ROUTES,
    STUDY_SETTINGS,
    TRADES,
)
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.portfolio.filling import filled

BY_NOON = STUDY_SETTINGS.sheet_with([("Finish by", at(12))])


def answer(name, plan, *sheets):
    return STUDIES[name].answer(replace(plan, other_sheets=sheets or plan.other_sheets), {}, Effort(20))


def refusal(*given):
    with pytest.raises(PlanError) as refused:
        answer(*given)
    return refused.value.problems[0]


def test_work_that_the_present_crew_cannot_do_counts():
    found = answer("crew-size", plan_of(op("A", 8, "3 M"), op("B", 2, "1 M"), crew={"M": 2}), BY_NOON)
    assert found.data["fewest"] == {"M": 3}
    assert "The present 2 M are too few for 1 operation." in found.sentences


def test_the_fewest_may_lie_far_below_the_present_crew():
    plan = plan_of(*(op(name, 12, "1 M") for name in "ABC"), crew={"M": 20})
    assert answer("crew-size", plan, BY_NOON).data["fewest"] == {"M": 3}


@pytest.mark.parametrize(("rates", "fewest"), [((900, 100), {"M": 1, "W": 2}), ((100, 900), {"M": 2, "W": 1})])
def test_the_dearer_trade_gives_up_people(rates, fewest):
    """Two jobs of M and then two of W, each of 3 h, take 6 h. One trade short they take 9 h, and with both 12 h."""
    steps = [op(f"{n}/10", 3, "1 M") for n in "AB"] + [op("C/10", 0, "", "A/10 B/10"), op("D/10", 3, "1 W", "C/10")]
    plan = plan_of(*steps, op("E/10", 3, "1 W", "C/10"), crew={"M": 2, "W": 2})
    trades = TRADES.sheet_with(zip("MW", (1, 1), (2, 2), rates, strict=True))
    assert answer("crew-size", plan, trades, STUDY_SETTINGS.sheet_with([("Finish by", at(9))])).data["fewest"] == fewest


def test_risk_names_the_work_that_it_is_without():
    found = answer("risk", plan_of(op("A", 8, "3 M"), op("B", 2, "1 M"), crew={"M": 2}))
    assert "without 1 operation left in the backlog: A/10" in found.words[-1]


@pytest.mark.slow
def test_no_work_is_planned_in_the_week_before_its_monday():
    found = answer("medium-term", plan := example("medium-term"))
    tasks, clock = (backlog := Backlog(plan)).tasks, backlog.clock
    assert any(task.order.earliest_start for task in tasks.values())
    assert found.data["activities"]
    for activity in found.data["activities"]:
        first = next(n for n, share in enumerate(activity["shares"]) if share)
        opens = tasks[activity["operations"][0]].order.earliest_start or clock.start
        assert opens.date() < clock.moment((first + 1) * 7 * 24 * 60).date()


@pytest.mark.parametrize("window", [(at(96), at(25)), (at(24), at(47))])
def test_a_window_can_be_too_short_inside_one_period(window):
    problem = refusal(
        "medium-term", plan_of(op("A", 30, "1 M"), crew={"M": 2}), ORDER_WINDOWS.sheet_with([("A", *window)])
    )
    assert (problem.code, problem.place.cell) == ("short-window", "C2")


def test_subcontracting_needs_a_price():
    problem = refusal(
        "medium-term", plan_of(op("A", 3, "1 M"), crew={"M": 2}), EXTRA.sheet_with([("M", 2, 0, None, 9)])
    )
    assert (problem.code, problem.place.cell) == ("no-price", "D2")


def test_a_job_that_was_just_typed_is_asked_for_its_needs():
    sheets = AVAILABLE.sheet_with([("R", "4; 4")]), JOB_NEEDS.sheet_with([("A", "R", 1)])
    problem = refusal("portfolio", Plan(), JOB_TYPES.sheet_with([("A",), ("B",)]), *sheets)
    assert (problem.code, problem.place.cell) == ("no-needs", "A3")


def test_an_order_of_several_weeks_fills_the_portfolio_as_such():
    plan = plan_of(op("A", 200, "1 M"), crew={"M": 1})  # a week has 168 h
    assert answer("portfolio", plan, *filled(plan, ["A/10"])).tables[0].rows[0][:4] == ("A", 1, "11 Jan", 2)


@pytest.mark.parametrize("total", ["Total", "Totals:", "Grand total", "Total hours", "Total (h)", "Total cost per job"])
def test_only_a_row_of_totals_is_passed_over(total):
    names = ["Total overhaul", "Total loss survey"]
    lines = [("Job", *names, total), (names[0], None, 1, 1), (names[1], 2, None, 2), (total, 2, 1, 3)]
    assert answer("sequence", Plan(), OtherSheet.of("Changeovers", lines)).data["order"] == names
    nodes = NODES.sheet_with([(names[0], 1), (names[1], -1), (total, 5)])
    assert answer("transfer", Plan(), nodes, ROUTES.sheet_with([(*names, 4)])).headline.startswith(
        "Moving 1 unit costs 4"
    )


def test_an_arc_to_the_row_of_totals_is_an_error():
    sheets = NODES.sheet_with([("A", 1), ("Total", -1)]), ROUTES.sheet_with([("A", "Total", 1)])
    assert refusal("transfer", Plan(), *sheets).place.cell == "B2"


def test_a_small_figure_does_not_read_as_nought():
    sheets = NODES.sheet_with([("A", 1), ("B", -1)]), ROUTES.sheet_with([("A", "B", 0.004)])
    assert answer("transfer", Plan(), *sheets).headline == "Moving 1 unit costs 0.004: the least possible"


def test_the_answer_never_replaces_its_tables(tmp_path):
    save(example("transfer"), path := tmp_path / "moves.xlsx")
    assert main(["study", "transfer", str(path), "-o", str(path)]) == 2
    assert load(path).other_sheets == example("transfer").other_sheets


def test_a_sheet_edited_in_excel_is_a_change_in_a_merge(tmp_path, capsys):
    plan, ours, theirs = example("transfer"), tmp_path / "ours.wplan", tmp_path / "theirs.xlsx"
    save(plan, ours)
    save(plan, theirs)
    book = openpyxl.load_workbook(theirs)
    book["Nodes"]["B2"] = 77
    book.save(theirs)
    assert main(["convert", str(theirs), "--into", str(ours), "-o", str(ours)]) == 0
    assert "Merged: 1 changed." in capsys.readouterr().out
    assert load(ours).other_sheets[0].rows[1][1] == 77
