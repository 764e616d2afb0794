"""Readiness, the reserve, windows and Keep running: what the judge flags, and what can never be scheduled."""

import random
from dataclasses import replace
from itertools import product

import pytest

from tests.builders import at, op, plan_of, with_spans
from tests.random_plans import random_plan
from tests.random_production import with_production
from tests.sampling import assert_for_seeds
from wrenchplan import check
from wrenchplan.checks.obstacles import obstacles
from wrenchplan.checks.violations import faults_of_span, violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Order, Resource, Rule, RuleKind, Tag, Window
from wrenchplan.model.timeline import telling_timeline

A, A2, B, C = "A/10", "A/20", "B/10", "C/10"
TAGS = [Tag("L2"), Tag("P1", "L2"), Tag("P2", "L2"), Tag("Motor", "P1")]
WEDNESDAY = [Window("L2", at(56), at(64))]
STANDBY = Rule(RuleKind.KEEP_RUNNING, ("P1", "P2"))
STOPPING = [Order("A", tag="Motor", stops="yes"), Order("B", stops="P2"), Order("C", stops="L2")]


def stopping(*operations, **tables):
    return plan_of(*operations, **{"orders": STOPPING, "tags": TAGS, "end": 144} | tables)


def loaded(*operations, **tables):
    return plan_of(*operations, crew={"Fitter": 1}, end=10, settings={"load_percent": 50}, **tables)


def flagged(plan, spans):
    backlog = Backlog(plan)
    found = violations(backlog, backlog.spans(with_spans(plan, spans).schedule))
    return [(problem.code, problem.place.sheet, problem.operations, problem.message) for problem in found]


def reasons(plan):
    return {key: obstacle.reason for key, obstacle in obstacles(telling_timeline(Backlog(plan))).items()}


def test_work_that_is_not_ready_is_flagged():
    plan = plan_of(op("A", 1), orders=[Order("A", waiting_for="parts")])
    said = "A/10 is scheduled while its order is waiting for parts"
    assert flagged(plan, {A: (0, 1)}) == [("not-ready", "Operations", (A,), said)]
    plan = plan_of(op("A", 1), orders=[Order("A", waiting_for="parts", ready_on=at(5))])
    said = "A/10 starts before its order is ready: it is waiting for parts until Mon 11 Jan 05:00"
    assert flagged(plan, {A: (4, 5)}) == [("not-ready", "Operations", (A,), said)]
    assert not flagged(plan, {A: (5, 6)})


def test_the_load_points_at_the_least_important_work():
    work, spans = (op("A", 3, "1 Fitter"), op("B", 3, "1 Fitter")), {A: (0, 3), B: (3, 6)}
    said = "Fitter has 6 h of planned work, and a Load of 50% allows 5 h"
    assert flagged(loaded(*work, orders=[Order("A", priority=4)]), spans) == [("load", "Plan", (A,), said)]
    assert not flagged(loaded(*work, orders=[Order("B", break_in=True)]), spans)
    assert not flagged(loaded(*work, resources=[Resource("Fitter", capacity=1, load_percent=60)]), spans)
    pinned = [replace(one, fixed_start=at(spans[one.key][0])) for one in work]
    assert not flagged(loaded(*pinned), spans)
    assert flagged(loaded(work[0], pinned[1]), spans) == [("load", "Plan", (A,), said)]


def test_the_whole_stop_lies_in_one_window():
    plan = stopping(op("A", 1), op("A/20", 1), windows=[*WEDNESDAY, Window("L2", at(66), at(70))])
    assert not flagged(plan, {A: (56, 57), A2: (63, 64)})
    said = (
        "A stops Motor from Wed 13 Jan 08:00 to Wed 13 Jan 17:00, and L2 is not released for 1 h from Wed 13 Jan 16:00"
    )
    assert flagged(plan, {A: (56, 57), A2: (64, 65)}) == [("window", "Operations", (A2,), said)]
    assert [found[:3] for found in flagged(plan, {A: (56, 57), A2: (66, 67)})] == [("window", "Operations", (A, A2))]
    assert not flagged(replace(plan, windows=(*plan.windows, Window("P1", at(1), at(4)))), {A: (1, 2), A2: (3, 4)})


def test_keep_running_rests_while_the_whole_line_stands():
    plan = stopping(op("A", 2), op("B", 2), op("C", 1), rules=[STANDBY])
    assert not flagged(plan, {A: (0, 2), B: (2, 4)})
    said = "1 of P1 and P2 must keep running, and A and B stop P1 and P2 for 1 h from Mon 11 Jan 01:00"
    assert flagged(plan, {A: (0, 2), B: (1, 3)}) == [("keep-running", "Rules", (A, B), said)]
    assert not flagged(plan, {A: (0, 2), B: (1, 3), C: (1, 2)})


NEVER = {
    "waiting for parts": plan_of(op("A", 1), orders=[Order("A", waiting_for="parts")]),
    "waiting for a permit until Tue 19 Jan 00:00, after this week": stopping(
        op("A", 1), orders=[Order("A", waiting_for="a permit", ready_on=at(192))]
    ),
    "L2 has no window this week": stopping(op("A", 1), windows=[Window("L2", at(200), at(210))]),
    "L2 is released for 8 h on Wed 13 Jan, and this job needs 10 h": stopping(
        op("A", 4), op("A/20", 2, after="10", stops="no"), op("A/30", 4, after="20"), windows=WEDNESDAY
    ),
    "L2 is released for 8 h on Wed 13 Jan; this job needs 8 h, and can be worked on for 7 h of them": stopping(
        op("A", 8, calendar="Day"), windows=WEDNESDAY
    ),
    "L2 is released for 4 h on Mon 11 Jan at best, and this job needs 5 h": stopping(
        op("A", 5), windows=[Window("L2", calendar="Day")], end=None
    ),
    "L2 is released only when this job cannot be worked on": stopping(
        op("A", 1, calendar="Day"), windows=[Window("L2", at(1), at(5))]
    ),
    "L2 has no window from Thu 14 Jan 08:00 on, when this job is ready": stopping(
        op("A", 1, earliest_start=at(80)), windows=WEDNESDAY
    ),
    "needs 6 h of Fitter; a Load of 50% allows 5 h": loaded(op("A", 3, "1 Fitter"), op("A/20", 3, "1 Fitter")),
    "stops Motor, and P1 and P2 must keep running": stopping(op("A", 1), rules=[replace(STANDBY, at_least=2)]),
}


@pytest.mark.parametrize("reason", NEVER)
def test_work_that_can_never_go_in_is_told_why(reason):
    assert reasons(NEVER[reason])[A] == reason


def test_work_that_might_fit_is_not_ruled_out():
    assert not reasons(stopping(op("A", 6), op("A/20", 6), windows=WEDNESDAY))
    assert not reasons(stopping(op("A", 6), op("A/20", 4, after="10", overlap_percent=50), windows=WEDNESDAY))
    assert not reasons(stopping(op("A", 900, calendar="Day"), windows=[Window("L2", at(9))], end=None))
    assert not reasons(stopping(op("A", 1), op("C", 1), rules=[replace(STANDBY, at_least=2)]))
    partly = stopping(op("A", 6), op("A/20", 9, after="10"), windows=WEDNESDAY, settings={"partial_orders": True})
    assert list(reasons(partly)) == [A2]


def sound_spans(timeline, task):
    spans = ((start, timeline.of(task).finish(start, task.minutes)) for start in range(0, 601, 60))
    return [span for span in spans if span[1] is not None and not any(faults_of_span(timeline, task, *span))]


def test_no_valid_schedule_holds_work_that_was_ruled_out():
    def judge(seed):
        dice = random.Random(seed)
        plan = with_production(dice, random_plan(dice, 3, 9, whole_hours=True), 9)
        backlog = Backlog(replace(plan, settings=replace(plan.settings, end=at(10))))
        timeline = telling_timeline(backlog)
        blocked = obstacles(timeline)
        if not any(one.code in ("window", "no-window", "load", "keep-running") for one in blocked.values()):
            return False
        choices = [[None, *sound_spans(timeline, task)] for task in backlog.tasks.values()]
        for chosen in product(*choices):
            spans = {key: span for key, span in zip(backlog.tasks, chosen, strict=True) if span}
            assert blocked.keys().isdisjoint(spans) or violations(backlog, spans, timeline), (spans, blocked)
        return True

    assert_for_seeds(range(100), judge, at_least=20)


def pin(key, hours, start):
    return op(key, hours, fixed_start=at(start))


ERROR, WARNING = "error", "warning"
DOUBTS = {
    "To is not after From": (stopping(op("A", 1), windows=[Window("L2", at(9), at(8))]), ERROR, "Windows", "To"),
    "the last window of L2 ended Sun 10 Jan 24:00": (
        stopping(op("A", 1), windows=[Window("L2", at(-99), at(-90)), Window("L2", at(-30), at(-24))]),
        *(WARNING, "Windows", "To"),
    ),
    "3 must keep running, and the rule has only 2 members": (
        stopping(op("A", 1), rules=[replace(STANDBY, at_least=3)]),
        *(ERROR, "Rules", "At least"),
    ),
    "with none to spare": (stopping(op("A", 1), rules=[replace(STANDBY, at_least=2)]), WARNING, "Rules", "At least"),
    "P1 is in this rule twice": (
        stopping(op("A", 1), rules=[replace(STANDBY, members=("P1", "P2", "P1"))]),
        *(ERROR, "Rules", "Members"),
    ),
    "At least has no effect on Not together": (
        plan_of(op("A", 1), op("B", 1), rules=[Rule(members=("A", "B"), at_least=1)]),
        *(WARNING, "Rules", "At least"),
    ),
    "A stops its own TAG and has none": (plan_of(op("A", 1, stops="yes")), WARNING, "Operations", "Stops"),
    "Load is 0%": (plan_of(op("A", 1), end=9, settings={"load_percent": 0}), ERROR, "Plan", "Load (%)"),
    "Load is 120%": (
        plan_of(op("A", 1), resources=[Resource("Fitter", capacity=1, load_percent=120)]),
        *(ERROR, "Resources", "Load (%)"),
    ),
    "as the plan has no End": (plan_of(op("A", 1), settings={"load_percent": 80}), WARNING, "Plan", "Load (%)"),
    "Keep together is 101%": (
        plan_of(op("A", 1), settings={"keep_together_percent": 101}),
        *(ERROR, "Plan", "Keep together (%)"),
    ),
    "Stop cost of L2 is -1": (plan_of(op("A", 1), tags=[Tag("L2", stop_cost=-1)]), ERROR, "Tags", "Stop cost"),
    "with its fixed start, A stops Motor from Mon 11 Jan 01:00": (
        stopping(pin("A", 1, 1), windows=WEDNESDAY),
        *(ERROR, "Operations", "Fixed start"),
    ),
    "but cannot be scheduled (waiting for parts)": (
        plan_of(pin("A", 1, 1), orders=[Order("A", waiting_for="parts")]),
        *(ERROR, "Operations", "Fixed start"),
    ),
    "but starts before its order is ready": (
        plan_of(pin("A", 1, 1), orders=[Order("A", ready_on=at(2))]),
        *(ERROR, "Operations", "Fixed start"),
    ),
    "with their fixed starts, 1 of P1 and P2 must keep running": (
        stopping(pin("A", 2, 1), pin("B", 2, 2), rules=[STANDBY]),
        *(ERROR, "Operations", "Fixed start"),
    ),
    "unless a TAG above them all is stopped then": (
        stopping(pin("A", 2, 1), pin("B", 2, 2), op("C", 1), rules=[STANDBY]),
        *(WARNING, "Operations", "Fixed start"),
    ),
}


@pytest.mark.parametrize("words", DOUBTS)
def test_the_impossible_and_the_doubtful_are_reported_at_their_cell(words):
    plan, *expected = DOUBTS[words]
    (problem,) = check(plan)
    assert words in problem.message
    assert [problem.severity, problem.place.sheet, problem.place.column] == expected


def test_sound_stops_raise_no_doubt_even_where_a_tag_has_an_orders_name():
    work = pin("A", 2, 56), pin("B", 2, 57), pin("C", 1, 57), op("P1", 1)
    assert not check(stopping(*work, rules=[STANDBY], windows=[Window("L2", at(-9), at(-8)), *WEDNESDAY]))
