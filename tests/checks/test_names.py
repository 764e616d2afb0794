from dataclasses import replace

import pytest

from tests.builders import at, op, plan_of, with_spans
from wrenchplan import check
from wrenchplan.analysis.headline import figure_words
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.figures import TeamFigures, Workability, team_figures_of
from wrenchplan.model.records import Absence, Assignment, Availability, Order, Person, Requirement, Resource
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import timeline_for
from wrenchplan.scheduling.making_room import make_room

PEOPLE = (
    Person("Ana", "ELEC", other_trades=("INST",), qualifications=("HV",)),
    Person("Bo", "ELEC"),
    Person("Cy", "INST"),
    Person("Di", "MECH", other_trades=("ELEC",)),
)
TRADES = tuple(Resource(trade, from_people=True) for trade in ("ELEC", "INST", "MECH"))


def named(work, *names, **tables):
    """Takes each operation with its start and finish. A name with no hours is there for all of it."""
    spans = {operation.key: span for operation, *span in work}
    rows = (Assignment(key, name, *map(at, hours or spans[key])) for key, name, *hours in names)
    tables = {"people": PEOPLE, "resources": TRADES, "assignments": rows, **tables}
    return with_spans(plan_of(*(operation for operation, *_ in work), **tables), spans)


def said(plan):
    return [f"{problem.severity}: {problem.message}" for problem in check(plan)]


def test_a_team_is_right_where_its_people_can_be_matched_to_its_places():
    work = [(op("A/1", 2, "1 ELEC; 1 INST"), 0, 2)]
    assert said(named(work, ("A/1", "Ana"), ("A/1", "Di"))) == []
    assert said(named(work, ("A/1", "Bo"), ("A/1", "Di"))) == [
        "violation: A/1 needs 1 ELEC, and 2 are named at Mon 11 Jan 00:00",
        "violation: A/1 lacks 1 of its 1 INST for 2 h from Mon 11 Jan 00:00: Ana and Cy are free, "
        "so name the people again",
    ]


def test_a_short_team_is_only_a_warning_where_the_people_are_not_the_capacity():
    plan = named(
        [(op("A/1", 2, "2 ELEC"), 0, 2)], ("A/1", "Bo"), resources=[Resource(t.name, capacity=2) for t in TRADES]
    )
    assert [(problem.severity, problem.code) for problem in check(plan)] == [("warning", "not-staffed")]


def test_work_at_the_same_time_shares_the_unnamed_hands():
    work = [(op("A/1", 2, "1 MECH"), 0, 2), (op("B/1", 2, "1 MECH"), 1, 3), (op("C/1", 1, "1 INST"), 0, 1)]
    hired = [Availability("MECH", at(0), at(9), 1)]
    assert said(named(work, ("C/1", "Cy"), ("B/1", "Di"), availability=hired)) == []
    assert said(named(work, ("C/1", "Cy"), availability=hired)) == [
        "violation: B/1 lacks 1 of its 1 MECH for 1 h from Mon 11 Jan 01:00: Di is free, so name the people again"
    ]


@pytest.mark.parametrize("trade", ["ELEC", "INST"])
def test_someone_with_two_trades_takes_the_place_that_no_unnamed_hand_can(trade):
    work = [(op("A/1", 2, "1 ELEC; 1 INST"), 0, 2)]
    assert said(named(work, ("A/1", "Ana"), availability=[Availability(trade, at(0), at(9), 1)])) == []


def test_an_unnamed_hand_holds_no_qualification():
    work = [(op("A/1", 2, "2 ELEC", qualifications=(Requirement("HV", 1),)), 0, 2)]
    hired = [Availability("ELEC", at(0), at(9), 1)]
    assert said(named(work, ("A/1", "Ana"), availability=hired)) == []
    assert [problem.code for problem in check(named(work, ("A/1", "Bo"), availability=hired))] == ["not-staffed"]


def test_a_schedule_with_no_names_is_one_problem_and_can_be_built_on():
    plan = named([(op("A/1", 2, "1 ELEC"), 0, 2), (op("B/1", 2, "1 INST"), 0, 2)])
    assert said(plan) == ['violation: nobody is named for this schedule yet; use "Name people", or schedule again']
    plan = replace(plan, orders=(*plan.orders, Order("C")), operations=(*plan.operations, op("C/1", 1, "1 MECH")))
    assert "C/1" in make_room(Backlog(plan), "C").plan.schedule.spans


def test_one_team_may_not_change_even_when_someone_goes_off_duty():
    names, away = (("A/1", "Bo", 0, 1), ("A/1", "Ana", 1, 2)), [Absence("Bo", at(1))]
    assert said(named([(op("A/1", 2, "1 ELEC"), 0, 2)], *names, absences=away)) == []
    assert said(named([(op("A/1", 2, "1 ELEC", one_team=True), 0, 2)], *names, absences=away)) == [
        "violation: A/1 is marked One team, and Bo leaves it at Mon 11 Jan 01:00"
    ]


def test_a_hand_over_says_for_which_job():
    work = [(op("A/1", 2, "1 ELEC"), 0, 2), (op("B/1", 1, "1 INST"), 1, 2)]
    names = ("A/1", "Ana", 0, 1), ("A/1", "Bo", 1, 2)
    assert said(named(work, *names, ("B/1", "Ana"), orders=[Order("B", priority=1)])) == [
        "warning: Ana leaves A/1 unfinished at Mon 11 Jan 01:00, for B/1 (priority 1 against priority 3)"
    ]
    assert said(named(work, *names, ("B/1", "Cy"))) == [
        "warning: Ana leaves A/1 unfinished at Mon 11 Jan 01:00, while still on duty and with no other job"
    ]


def test_a_row_may_span_a_pause_in_which_the_person_is_elsewhere():
    work = [(op("A/1", 2, "1 ELEC", calendar="Day"), 11, 14), (op("B/1", 1, "1 ELEC"), 12, 13)]
    assert said(named(work, ("A/1", "Bo"), ("B/1", "Bo"))) == []


def test_hours_count_against_each_persons_own_trade():
    work, period = [(op("A/1", 8, "1 INST"), 0, 8)], {"end": 10, "settings": {"load_percent": 50}}
    assert said(named(work, ("A/1", "Ana"), **period)) == []
    plan = named(work, ("A/1", "Cy"), **period)
    assert said(plan) == [
        "violation: the people whose own trade is INST have 8 h of planned work, and a Load of 50% allows 5 h"
    ]
    backlog = Backlog(plan)
    assert violations(backlog, backlog.spans(plan.schedule)) == []


def test_the_team_figures():
    work = [(op(f"A/{n}", 1, "1 ELEC"), 2 * n, 2 * n + 1) for n in range(3)] + [(op("B/1", 1, "1 ELEC; 1 INST"), 1, 2)]
    backlog = Backlog(named(work, ("A/0", "Ana"), ("A/1", "Ana"), ("A/2", "Bo"), ("B/1", "Ana"), ("B/1", "Di")))
    spans = backlog.spans(backlog.plan.schedule)
    timeline = timeline_for(backlog, spans)
    assert team_figures_of(timeline, spans, Roster(timeline, spans)) == TeamFigures(0.5, 0, 1, 2)


def test_the_team_figures_are_worded_only_where_people_are_named():
    assert figure_words(Workability(teams=TeamFigures(0.9, 1, 2, 3.5)))[1:] == [
        "90% of next steps keep their team",
        "1 hand-over",
        "2 returns to an order",
        "3.5 h in other trades",
    ]
    assert figure_words(Workability())[1:] == []
