"""The goal Workable, and rules 7 and 8, in the engine."""

import random
from dataclasses import replace

import pytest

from tests.builders import DATA, at, op, plan_of, spans_of, with_spans
from tests.made_up_plans import week
from tests.random_plans import random_plan, with_random_stops
from wrenchplan import check, load, schedule
from wrenchplan.model.records import Availability, Goal, Order, Resource, Rule, RuleKind, Status, Tag, Window

PUMPS = Tag("Line"), Tag("PA", "Line"), Tag("PB", "Line")
STANDBY = Rule(RuleKind.KEEP_RUNNING, ("PA", "PB"))
WORKABLE = {"goal": Goal.WORKABLE}


def scheduled(plan, **options):
    return schedule(plan, **{"time_limit": 1, "repeatable": True, **options})


def stopping(name, tag, **fields):
    return Order(name, tag=tag, stops="yes", **fields)


def in_pieces(**settings):
    """A's steps fit only around the pins, with 6 h between them."""
    work = (
        op("A/1", 1, "1 E"),
        op("A/2", 1, "1 F", "1"),
        op("X", 7, "1 E", fixed_start=at(1)),
        op("Y", 7, "1 F", fixed_start=at(0)),
    )
    return plan_of(*work, crew={"E": 1, "F": 1}, end=8, settings=WORKABLE | settings)


@pytest.mark.parametrize("options", [{"time_limit": 0}, {}, {"method": "cp-sat"}])
def test_a_first_step_waits_for_the_second(options):
    work = op("A/1", 1, "1 E"), op("A/2", 2, "1 F", "1"), op("B", 5, "1 F", fixed_start=at(0))
    result = scheduled(plan_of(*work, crew={"E": 1, "F": 1}, end=9, settings=WORKABLE), **options)
    assert spans_of(result.plan) == {"A/1": (4, 5), "A/2": (5, 7), "B/10": (0, 5)}


def test_the_control_runs_from_keeping_jobs_together_to_filling_every_hour():
    together, filled = scheduled(in_pieces()), scheduled(in_pieces(keep_together_percent=0))
    assert "fill every hour" in together.plan.schedule.reasons["A/1"]
    assert (filled.left, filled.terms["waiting"]) == (0, 6)


def test_an_urgent_order_goes_in_even_in_pieces():
    plan = in_pieces(keep_together_percent=100)
    assert scheduled(replace(plan, orders=(Order("A", priority=1), *plan.orders[1:]))).left == 0


def test_urgent_orders_finish_as_early_as_they_can():
    orders = [Order(name, priority=1) for name in "AB"] + [Order("C", priority=2, due=at(1))]
    plan = plan_of(
        op("A", 3, "1 F"), op("B", 1, "1 F"), op("C", 1, "1 F"), crew={"F": 1}, orders=orders, end=9, settings=WORKABLE
    )
    assert spans_of(scheduled(plan).plan) == {"B/10": (0, 1), "A/10": (1, 4), "C/10": (4, 5)}


def test_an_urgent_order_keeps_its_due_date_before_a_shorter_one_goes_first():
    orders = Order("A", priority=1, due=at(3)), Order("B", priority=1)
    plan = plan_of(op("A", 3, "1 F"), op("B", 1, "1 F"), crew={"F": 1}, orders=orders, end=9, settings=WORKABLE)
    assert spans_of(scheduled(plan).plan) == {"A/10": (0, 3), "B/10": (3, 4)}


def test_a_started_step_goes_on_at_once():
    work = op("A/1", 1, "1 E", status=Status.STARTED), op("A/2", 2, "1 F", "1"), op("B", 5, "1 F", fixed_start=at(0))
    assert spans_of(scheduled(plan_of(*work, crew={"E": 1, "F": 1}, end=9, settings=WORKABLE)).plan)["A/1"] == (0, 1)


def test_within_a_rank_what_is_due_sooner_goes_in():
    orders = Order("A", due=at(24 * 25)), Order("B", due=at(24 * 3))
    plan = plan_of(op("A", 4, "1 F"), op("B", 4, "1 F"), crew={"F": 1}, orders=orders, end=5, settings=WORKABLE)
    assert set(scheduled(plan).plan.schedule.spans) == {"B/10"}


def test_work_on_one_machine_shares_a_stop():
    work = op("A", 2, "1 E"), op("B", 3, "1 F"), op("C", 4, "1 F", fixed_start=at(0))
    orders = stopping("A", "PA"), stopping("B", "PA")
    result = scheduled(plan_of(*work, crew={"E": 1, "F": 1}, orders=orders, tags=PUMPS, end=12, settings=WORKABLE))
    assert (result.left, result.terms["downtime"]) == (0, 3)


def test_a_short_job_is_not_split_overnight():
    work = op("A", 6, "1 F", fixed_start=at(8)), op("B", 4, "1 F")
    plan = plan_of(*work, crew={"F": 1}, end=47, settings=WORKABLE | {"calendar": "Day"})
    assert spans_of(scheduled(plan, time_limit=0).plan)["B/10"] == (32, 36)


def test_a_costly_stop_does_not_keep_its_own_order_out():
    tags = (Tag("Kiln", stop_cost=500),)
    plan = plan_of(
        op("A", 12, "1 F"),
        crew={"F": 1},
        orders=[stopping("A", "Kiln")],
        tags=tags,
        end=71,
        settings=WORKABLE | {"calendar": "Day"},
    )
    assert scheduled(plan).left == 0


def test_the_reserve_is_spread_over_the_days():
    work = (op(f"W{n}", 2, "1 F") for n in range(20))
    result = scheduled(
        plan_of(*work, crew={"F": 1}, end=71, settings=WORKABLE | {"calendar": "Day", "load_percent": 75})
    )
    assert (result.labour_hours, result.terms["daily_overload"]) == (18, 0)


def test_shortest_closes_up_with_the_finish_held():
    work = op("A/1", 1, "1 E"), op("A/2", 2, "1 F", "1"), op("B", 5, "1 F", fixed_start=at(0))
    for limit in (0, 1):
        result = scheduled(plan_of(*work, crew={"E": 1, "F": 1}), time_limit=limit)
        assert (result.makespan_hours, result.terms["waiting"]) == (7, 0)


@pytest.mark.slow
def test_a_shutdown_waits_less_for_the_search_and_with_no_end_workable_takes_all_work():
    plan = load(DATA / "plastics-45.xlsx")
    first, searched = scheduled(plan, time_limit=0), scheduled(plan, time_limit=5)
    assert searched.makespan_hours == 100
    assert searched.terms["waiting"] < first.terms["waiting"]
    assert scheduled(plan, goal="Workable", time_limit=0).left == 0


def test_a_replan_keeps_an_order_in_one_piece():
    work = op("A/1", 1, "1 E"), op("A/2", 2, "1 F", "1"), op("B", 1, "1 E")
    plan = with_spans(
        plan_of(*work, crew={"E": 1, "F": 1}, end=12, settings=WORKABLE),
        {"A/1": (0, 1), "A/2": (1, 3), "B/10": (9, 10)},
    )
    plan = replace(plan, availability=(Availability("F", at(0.5), at(6), -1),))
    assert spans_of(scheduled(plan, replan=True).plan) == {"A/1": (5, 6), "A/2": (6, 8), "B/10": (9, 10)}


@pytest.mark.parametrize("goal", Goal)
def test_standby_machines_are_stopped_together_only_while_their_line_is(goal):
    orders = stopping("A", "PA"), stopping("B", "PB"), stopping("L", "Line", priority=4)
    work = op("A", 3, "1 F"), op("B", 3, "1 F"), op("L", 4, "1 F")
    plan = plan_of(*work, crew={"F": 3}, orders=orders, tags=PUMPS, rules=[STANDBY], end=5, settings={"goal": goal})
    assert scheduled(plan).left == 0
    alone = scheduled(replace(plan, orders=orders[:2], operations=work[:2]))
    (reason,) = alone.plan.schedule.reasons.values()
    assert "1 of PA and PB must keep running" in reason


@pytest.mark.parametrize("goal", Goal)
def test_a_whole_stop_lies_in_one_window(goal):
    windows = Window("Line", at(1), at(3)), Window("Line", at(5), at(9))
    work = op("A/1", 1, "1 F", stops="no"), op("A/2", 2, "1 F", "1"), op("A/3", 1, "1 F", "2")
    plan = plan_of(
        *work, crew={"F": 1}, orders=[stopping("A", "PA")], tags=PUMPS, windows=windows, end=12, settings={"goal": goal}
    )
    assert spans_of(scheduled(plan, time_limit=0).plan)["A/2"] == (5, 7)


def test_a_break_in_uses_the_reserve():
    plan = plan_of(
        op("A", 5, "1 F"), op("B", 2, "1 F"), crew={"F": 1}, end=10, settings=WORKABLE | {"load_percent": 50}
    )
    reason = scheduled(plan).plan.schedule.reasons["B/10"]
    assert reason == "needs 2 h of F; Load is set to 50% to keep a reserve, so no more can be planned"
    assert scheduled(replace(plan, orders=(Order("A"), Order("B", break_in=True)))).left == 0


@pytest.mark.parametrize(
    ("load", "needs", "cause"),
    [(50, "2 F", "Load is set to 50%"), (90, "2 F", "too few are free"), (50, "1 F; 1 Crane", "too few are free")],
)
def test_the_load_is_named_where_no_other_arrangement_of_the_people_would_help(load, needs, cause):
    work = op("A", 9, "1 F; 1 Crane", fixed_start=at(0)), op("B", 2, needs)
    resources = Resource("F", capacity=2, load_percent=load), Resource("Crane", capacity=1)
    assert cause in scheduled(plan_of(*work, resources=resources, end=10), time_limit=0).plan.schedule.reasons["B/10"]


def test_an_order_that_a_rule_keeps_out_is_not_told_that_people_are_short():
    work = op("A", 7, "1 F", fixed_start=at(0)), op("B", 2, "1 E"), op("C", 1, "1 E", fixed_start=at(2))
    plan = plan_of(*work, crew={"E": 1, "F": 1}, rules=[Rule(RuleKind.NOT_TOGETHER, ("A", "B"))], end=8)
    assert scheduled(plan).plan.schedule.reasons["B/10"].startswith("must not run together with A")


def without_rules(kind):
    return lambda plan, _: replace(plan, rules=tuple(rule for rule in plan.rules if rule.kind is not kind))


def with_enough(plan, reason):
    rows = (replace(row, capacity=500) if f" {row.name} for " in reason else row for row in plan.resources)
    return replace(plan, resources=tuple(rows))


LIFTS = {
    "must not run together": without_rules(RuleKind.NOT_TOGETHER),
    "must keep running": without_rules(RuleKind.KEEP_RUNNING),
    "is released only": lambda plan, _: replace(plan, windows=()),
    "Load is set": lambda plan, _: replace(plan, settings=replace(plan.settings, load_percent=100)),
    "too few are free": with_enough,
}


@pytest.mark.slow
def test_lifting_the_named_cause_lets_the_order_in_or_changes_the_reason():
    seen = dict.fromkeys(LIFTS, 0)
    for seed in range(400):
        rng = random.Random(seed)
        plan = with_random_stops(rng, random_plan(rng, 25, hours=16), 16)
        plan = replace(plan, limits=(), operations=tuple(replace(one, fixed_start=None) for one in plan.operations))
        result = schedule(plan, time_limit=0, goal="Priority")
        spans, reasons = result.plan.schedule.spans, result.plan.schedule.reasons
        pinned = (
            replace(one, fixed_start=spans[one.key].start) if one.key in spans else one for one in plan.operations
        )
        pinned = replace(plan, operations=tuple(pinned))
        for words, key in {words: key for key, reason in reasons.items() for words in LIFTS if words in reason}.items():
            after = schedule(LIFTS[words](pinned, reasons[key]), time_limit=0, goal="Priority")
            if after.found and after.plan.schedule.spans.keys() - spans.keys() <= {
                k for k in reasons if k[:3] == key[:3]
            }:
                assert after.plan.schedule.reasons.get(key) != reasons[key]
                seen[words] += 1
    assert min(seen.values()) >= 2, seen


@pytest.mark.slow
def test_random_plans_with_every_rule_give_valid_schedules_and_replans():
    judged = 0
    for seed in range(90):
        rng = random.Random(seed)
        plan = with_random_stops(rng, random_plan(rng, rng.choice([5, 12, 30])))
        settings = replace(
            plan.settings, goal=rng.choice([Goal.WORKABLE, *Goal]), keep_together_percent=rng.choice([0, 50])
        )
        result = schedule(replace(plan, settings=settings), time_limit=0.02, repeatable=True, method="search")
        if result.found and result.scheduled:
            absence = Availability("Fitter", at(rng.randint(0, 9)), at(20), -1)
            mended = schedule(replace(result.plan, availability=(absence,)), time_limit=0.02, replan=True)
            for one in (one for one in (result, mended) if one.found):
                assert {problem.severity for problem in check(one.plan)} <= {"warning"}
                judged += 1
    assert judged > 70


@pytest.mark.slow
def test_a_made_up_week_has_no_waiting_and_nearly_the_priority_rules_hours():
    rule, result = schedule(week(3), time_limit=0), scheduled(week(3), goal="Workable")
    assert rule.workability.waiting_hours > 100
    assert result.workability.waiting_hours <= 10
    assert result.labour_hours > 0.97 * rule.labour_hours
    assert result.workability.priority_1_finish_hours <= rule.workability.priority_1_finish_hours
