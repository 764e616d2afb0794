"""For each rule: a valid schedule is accepted, and the same one broken on purpose is rejected for that rule alone."""

import pytest
from hypothesis import strategies as st

from tests.builders import DATA, at, op, plan_of, rules_broken, with_spans
from tests.random_plans import random_plan
from tests.sampling import assert_for_examples
from wrenchplan import load
from wrenchplan.checks.overloads import bookings, overloads, overloads_of
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Availability, Limit, Link, LinkType, Order, Rule, RuleKind, Status, Tag
from wrenchplan.model.timeline import timeline_for

A, B, C = "A/10", "B/10", "C/10"
AREAS = [Tag("Unit"), Tag("Pump", "Unit"), Tag("Yard")]
IN_AREAS = [Order("A", tag="Pump"), Order("B", tag="Unit"), Order("C", tag="Yard")]


def linked(kind, lag):
    return plan_of(op("A", 3), op("B", 2), links=[Link(A, B, kind, lag)])


def ruled(kind):
    return plan_of(op("A", 1), op("A/20", 1), op("B", 1), rules=[Rule(kind, ("A", "B"))])


def limited(*limits):
    work = op("A", 1, "2 Fitter"), op("B", 1, "2 Fitter"), op("C", 1, "2 Fitter")
    return plan_of(*work, crew={"Fitter": 4}, orders=IN_AREAS, tags=AREAS, limits=limits)


CASES = {
    "before Start": (plan_of(op("A", 1)), {A: (0, 1)}, {A: (-1, 0)}, "outside-period"),
    "after End": (plan_of(op("A", 1), end=5), {A: (4, 5)}, {A: (5, 6)}, "outside-period"),
    "suspended": (plan_of(op("A", 1), op("B", 1, status=Status.SUSPENDED)), {A: (0, 1)}, {B: (0, 1)}, "status"),
    "half an order": (plan_of(op("A", 1), op("A/20", 1)), {A: (0, 1), "A/20": (0, 1)}, {A: (0, 1)}, "partial-order"),
    "remaining": (plan_of(op("A", 4, remaining_hours=1)), {A: (0, 1)}, {A: (0, 4)}, "working-time"),
    "rounding": (plan_of(op("A", 0.3)), {A: (0, 0.5)}, {A: (0, 0.3)}, "working-time"),
    "off shift": (plan_of(op("A", 1, calendar="Day")), {A: (8, 9)}, {A: (7, 9)}, "working-time"),
    "lunch": (plan_of(op("A", 2, calendar="Day")), {A: (11, 14)}, {A: (11, 13)}, "working-time"),
    "no pause": (plan_of(op("A", 2, calendar="Day", no_pause=True)), {A: (10, 12)}, {A: (11, 14)}, "pause"),
    "fixed": (plan_of(op("A", 1, fixed_start=at(3))), {A: (3, 4)}, {A: (2, 3)}, "fixed-start"),
    "fixed left out": (plan_of(op("A", 1, fixed_start=at(3)), op("B", 1)), {A: (3, 4)}, {B: (0, 1)}, "fixed-start"),
    "earliest": (
        plan_of(op("A", 1), orders=[Order("A", earliest_start=at(2))]),
        {A: (2, 3)},
        {A: (1, 2)},
        "earliest-start",
    ),
    "deadline": (plan_of(op("A", 1, deadline=at(3))), {A: (2, 3)}, {A: (3, 4)}, "deadline"),
    "FS": (linked(LinkType.FS, 1), {A: (0, 3), B: (4, 6)}, {A: (0, 3), B: (3, 5)}, "link"),
    "SS": (linked(LinkType.SS, 1), {A: (0, 3), B: (1, 3)}, {A: (0, 3), B: (0, 2)}, "link"),
    "FF": (linked(LinkType.FF, -1), {A: (1, 4), B: (1, 3)}, {A: (1, 4), B: (0, 2)}, "link"),
    "SF": (linked(LinkType.SF, 3), {A: (0, 3), B: (1, 3)}, {A: (0, 3), B: (0, 2)}, "link"),
    "predecessor out": (linked(LinkType.FS, 0), {A: (0, 3)}, {B: (0, 2)}, "missing-predecessor"),
    "setup in the predecessor's working time": (
        plan_of(op("A", 1, calendar="Day"), op("B", 1, after=A, setup_hours=1)),
        {A: (11, 12), B: (14, 15)},
        {A: (11, 12), B: (13, 14)},
        "link",
    ),
    "overlap": (
        plan_of(op("A", 4), op("B", 1, after=A, overlap_percent=50)),
        {A: (0, 4), B: (2, 3)},
        {A: (0, 4), B: (1, 2)},
        "link",
    ),
    "bridge over finished work": (
        plan_of(op("A", 1), op("B", 1, after=A, status=Status.DONE), op("C", 1, after=B)),
        {A: (0, 1), C: (1, 2)},
        {A: (0, 1), C: (0, 1)},
        "link",
    ),
    "not together": (
        ruled(RuleKind.NOT_TOGETHER),
        {A: (0, 1), "A/20": (2, 3), B: (3, 4)},
        {A: (0, 1), "A/20": (2, 3), B: (1, 2)},
        "not-together",
    ),
    "start together": (
        ruled(RuleKind.START_TOGETHER),
        {A: (0, 1), "A/20": (2, 3), B: (0, 1)},
        {A: (0, 1), "A/20": (2, 3), B: (2, 3)},
        "start-together",
    ),
    "capacity": (limited(), {A: (0, 1), B: (0, 1)}, {A: (0, 1), B: (0, 1), C: (0, 1)}, "capacity"),
    "absence": (
        plan_of(
            op("A", 1, "1 F"), op("B", 1, "1 F"), crew={"F": 2}, availability=[Availability("F", at(1), at(2), -1)]
        ),
        {A: (0, 1), B: (0, 1)},
        {A: (1, 2), B: (1, 2)},
        "capacity",
    ),
    "nested Max": (
        limited(Limit("Unit", "Fitter", None, 3)),
        {A: (0, 1), C: (0, 1)},
        {A: (0, 1), B: (0, 1)},
        "area-max",
    ),
    "Min": (limited(Limit("Pump", "Fitter", 2)), {A: (0, 1), C: (0, 1)}, {B: (0, 1), C: (0, 1)}, "area-min"),
}


@pytest.mark.parametrize(("plan", "valid", "broken", "code"), CASES.values(), ids=CASES)
def test_rule(plan, valid, broken, code):
    assert rules_broken(with_spans(plan, valid)) == []
    assert {problem.code for problem in rules_broken(with_spans(plan, broken))} == {code}


def test_the_published_plastics_schedule_is_invalid():
    found = rules_broken(load(DATA / "plastics-45-published.xlsx"))
    assert sum("skipping its setup" in problem.message for problem in found) == 14
    overloads = [problem.message for problem in found if problem.code == "capacity"]
    assert overloads
    assert all(message.startswith("EQ-1 is double-booked") and "12 h in all" in message for message in overloads)


def judge_overloads(dice):
    backlog = Backlog(random_plan(dice, 20))
    spans = {
        key: (start := dice.randrange(-60, 1500, 20), start + dice.randrange(-20, 400, 20))
        for key in backlog.tasks
        if dice.random() < 0.8
    }
    timeline = timeline_for(backlog, spans)
    one_by_one = {
        one
        for resource, booked in bookings(timeline, spans).items()
        for one in overloads_of(timeline, resource, booked)
    }
    assert set(overloads(timeline, spans)) == one_by_one
    return one_by_one


def test_overloads_found_by_columns_are_those_found_booking_by_booking():
    assert_for_examples(st.randoms(use_true_random=True), judge_overloads, examples=100, at_least=30)
