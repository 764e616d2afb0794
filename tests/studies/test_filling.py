"""The studies that stand alone, with their tables filled from a plan."""

from dataclasses import replace
from functools import cache

import pytest

from tests.builders import at, op, plan_of, rules_broken, with_spans
from tests.studies.tables import answer_of
from wrenchplan import example, schedule
from wrenchplan.editing.order_book import with_orders_put_off
from wrenchplan.model.records import Order, Person, Resource
from wrenchplan.schema.matrix import Matrix, sheets_of, with_sheets
from wrenchplan.schema.study_tables import CONDUCTORS, NODES, STUDY_SETTINGS
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.effort import Effort


def filled(study, plan):
    return with_sheets(plan, *STUDIES[study].filled(plan, [one.key for one in plan.operations]))


def answer(study, plan):
    return STUDIES[study].answer(filled(study, plan), {}, Effort(2))


@cache
def people():
    return schedule(example("people"), time_limit=0).plan


def lending_plan():
    """In ten hours, two fitters and a welder who can also fit have 12 h of fitting scheduled."""
    steps = op("A", 6, "2 Fitter"), op("B", 4, "1 Welder"), op("C", 10, "2 Fitter")
    crew = [Person("Ann", "Fitter"), Person("Bob", "Fitter"), Person("Cy", "Welder", other_trades=("Fitter",))]
    trades = [Resource(name, from_people=True) for name in ("Fitter", "Welder")]
    return with_spans(plan_of(*steps, resources=trades, people=crew, end=10), {"A/10": (0, 6)})


def test_a_flow_line_has_the_trades_in_working_order():
    plan = filled("flow-line", people())
    matrix = Matrix(*sheets_of(plan, "Flow line"))
    assert set(matrix.columns) == {"Scaffolder", "Electrician", "Instrument tech", "Welder", "Mechanic"}
    assert matrix.columns.index("Scaffolder") < matrix.columns.index("Welder")
    row = matrix.rows.index("4001142")  # locks on, three steps of fitting, locks off
    hours = {trade: matrix.cell(row, n) for n, trade in enumerate(matrix.columns) if matrix.cell(row, n)}
    assert hours == {"Electrician": 1, "Mechanic": 11}


def test_a_portfolio_does_a_short_urgent_order_before_a_long_one_and_puts_that_off():
    plan = plan_of(
        op("Long", 160, "1 Fitter"), op("Urgent", 40, "1 Fitter"), op("Stuck", 1, "1 Fitter"), crew={"Fitter": 1}
    )
    orders = Order("Long", priority=3), Order("Urgent", priority=1), Order("Stuck", waiting_for="parts")
    plan = with_spans(replace(plan, orders=orders), {"Long/10": (0, 160)})
    found = answer("portfolio", plan)
    assert found.data["starts"] == [["Urgent", 1, 1], ["Long", 2, 1]]
    assert found.tables[-1].rows == [("Stuck", "waiting for parts")]
    applied = with_orders_put_off(plan, found.opens)
    assert ([one.earliest_start for one in applied.orders], applied.schedule.spans) == ([at(168), None, None], {})


def test_an_order_that_cannot_be_on_time_is_still_done():
    plan = plan_of(op("A", 160, "1 Fitter"), op("B", 160, "1 Fitter"), crew={"Fitter": 1})
    plan = replace(plan, orders=(Order("A", priority=2, due=at(167)), Order("B", priority=1, due=at(167))))
    assert answer("portfolio", plan).data["starts"] == [["B", 1, 1], ["A", 2, 1]]


def test_the_portfolio_of_a_real_week_leaves_a_plan_that_keeps_the_rules():
    found = answer("portfolio", people())
    assert {found.opens[one.id] for one in people().orders if one.priority == 1} == {people().settings.start}
    assert rules_broken(with_orders_put_off(people(), found.opens)) == []


def test_capacity_accepts_what_is_scheduled_and_counts_a_person_with_two_trades_once():
    found = answer("capacity", lending_plan()).data
    assert found["orders"] == {"A": "accepted", "B": "fits", "C": "does not fit"}
    assert (found["value"], found["room"]) == (30, {"Fitter (h)": 18, "Welder (h)": 10})


def test_the_schedule_of_a_real_week_fits_its_own_capacity():
    verdicts = answer("capacity", people()).verdicts
    scheduled = {key.partition("/")[0] for key in people().schedule.spans}
    assert {order for order, verdict in verdicts.items() if verdict == "accepted"} == scheduled
    assert verdicts["4001117"] == "does not fit"  # it waits for its motor


def test_a_transfer_lends_the_spare_hours_and_hires_the_rest():
    found = answer("transfer", lending_plan())
    assert found.data["flows"] == [["Welder", "Fitter", 6], ["Hired in", "Fitter", 6]]
    assert not any("Left over" in sentence for sentence in found.sentences)


def test_filling_a_transfer_keeps_a_flow_that_stood_in_its_sheets_and_other_settings():
    sheets = NODES.sheet_with([("A", None, 6), ("B", -2)]), CONDUCTORS.sheet_with([("A", "B", 0.5)])
    plan = filled("transfer", with_sheets(lending_plan(), *sheets, STUDY_SETTINGS.sheet_with([("Runs", 5)])))
    assert answer_of("dirichlet", *plan.other_sheets).data == answer_of("dirichlet", *sheets).data
    assert answer_of("transfer", *plan.other_sheets).data["moved"] == pytest.approx(12)
    assert ("Runs", 5) in sheets_of(plan, "Study settings")[0].rows


def test_filling_the_quarter_keeps_a_due_date_soft():
    plan = plan_of(op("A", 200, "1 Fitter"), crew={"Fitter": 1}, orders=[Order("A", due=at(100))])
    assert "cannot be done when due" in answer("medium-term", plan).words[-1]
