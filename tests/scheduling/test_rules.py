"""The priority rule on tiny plans whose answers can be worked out on paper."""

import pytest

from tests.builders import at, op, plan_of, spans_of
from wrenchplan import schedule
from wrenchplan.model.records import Availability, Limit, Order, Resource, Rule, RuleKind, Status, Tag


def placed(plan):
    return spans_of(schedule(plan, time_limit=0).plan)


def test_work_pauses_off_shift():
    plan = plan_of(op("A", 10, "1 F"), resources=[Resource("F", capacity=1, calendar="Day")])
    assert placed(plan) == {"A/10": (8, 24 + 10)}  # 8 h on Monday, 2 h on Tuesday


def test_work_pauses_while_too_few_are_on_duty_and_frees_the_rest():
    away = Availability("F", at(1), at(3), -1)
    plan = plan_of(op("A", 2, "2 F"), op("B", 2, "1 F"), crew={"F": 2}, availability=[away])
    assert placed(plan) == {"A/10": (0, 4), "B/10": (1, 3)}


def test_short_work_waits_for_a_stretch_that_holds_it():
    plan = plan_of(op("A", 3), op("A/20", 2, after="10"), settings={"calendar": "Day", "no_pause_up_to_hours": 2})
    assert placed(plan) == {"A/10": (9, 12), "A/20": (13, 15)}  # and the first step closes up


def test_a_date_between_steps_is_kept_to_the_minute():
    assert placed(plan_of(op("A", 1, earliest_start=at(0.1)))) == {"A/10": (0.1, 1.1)}


def test_orders_go_by_rank():
    orders = [Order("low", priority=2), Order("later", priority=1), Order("due", priority=1, due=at(3))]
    work = [op(name, 1, "1 F") for name in ("low", "later", "due")] + [op("begun", 1, "1 F", status=Status.STARTED)]
    assert placed(plan_of(*work, crew={"F": 1}, orders=orders, end=3)) == {
        "begun/10": (0, 1),
        "due/10": (1, 2),
        "later/10": (2, 3),
    }


@pytest.mark.parametrize(("partial", "expected"), [(False, {}), (True, {"A/10": (0, 2)})])
def test_an_order_goes_in_whole_unless_parts_are_allowed(partial, expected):
    assert (
        placed(plan_of(op("A", 2), op("A/20", 2, after="10"), end=3, settings={"partial_orders": partial})) == expected
    )


def test_a_predecessor_of_lower_rank_comes_in_with_its_successor():
    work = op("A", 1, "1 F"), op("B", 1, "1 F"), op("C", 1, "1 F", after="A/10")
    orders = [Order("A", priority=4), Order("B", priority=2), Order("C", priority=1)]
    assert placed(plan_of(*work, crew={"F": 1}, orders=orders, end=2)) == {"A/10": (0, 1), "C/10": (1, 2)}


def test_start_together_waits_for_the_later_member():
    plan = plan_of(op("A", 1), op("B", 1, earliest_start=at(5)), rules=[Rule(RuleKind.START_TOGETHER, ("A", "B"))])
    assert placed(plan) == {"A/10": (5, 6), "B/10": (5, 6)}


def test_a_member_that_can_never_run_keeps_its_partner_out():
    work = op("A", 1, "9 F"), op("A/20", 1, "9 F"), op("B", 1), op("free", 1)
    rule = Rule(RuleKind.START_TOGETHER, ("A", "B"))
    assert placed(plan_of(*work, crew={"F": 1}, rules=[rule], settings={"partial_orders": True})) == {"free/10": (0, 1)}


def test_one_bad_order_stays_out_with_its_reason():
    plan = plan_of(
        op("big", 1, "6 Welder"),
        op("late", 1),
        op("next", 1, after="big/10"),
        op("first", 100, "8 Welder"),
        op("crowded", 100, "8 Welder"),
        crew={"Welder": 8},
        orders=[Order("big", tag="PQ-2"), Order("late", earliest_start=at(200))],
        tags=[Tag("PQ-2")],
        limits=[Limit("PQ-2", "Welder", None, 4)],
        end=120,
    )
    result = schedule(plan, time_limit=0).plan.schedule
    assert set(result.spans) == {"first/10"}
    assert result.reasons == {
        "big/10": "needs 6 Welder; area PQ-2 allows 4",
        "late/10": "not ready until Tue 19 Jan 08:00, after this week",
        "next/10": "waits for big/10: needs 6 Welder; area PQ-2 allows 4",
        "crowded/10": "needs 8 Welder for 100 h; too few are free this week, as they are booked",
    }


def test_a_missed_deadline_is_named_although_the_step_before_stays_out_too():
    steps = op("A/10", 4, "1 F"), op("A/20", 2, "1 F", after="10", deadline=at(5))
    reasons = schedule(plan_of(*steps, op("B", 1, after="A/20"), crew={"F": 1}), time_limit=0).plan.schedule.reasons
    assert reasons["A/20"] == "cannot be finished by its deadline (Mon 11 Jan 05:00) after the work before it"
    assert reasons["A/10"] == f"operation 20: {reasons['A/20']}"
    assert reasons["B/10"].startswith("waits for A/20")
