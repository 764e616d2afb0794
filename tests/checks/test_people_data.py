import random
from dataclasses import replace
from datetime import time

import pytest

from tests.builders import at, op, plan_of
from tests.random_names import with_shared_people
from tests.random_plans import EVERY_DAY, random_plan
from wrenchplan import check
from wrenchplan.checks.one_team import Stays
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Availability, Person, Resource, ResourceKind, Shift
from wrenchplan.model.seating import seats_to_name
from wrenchplan.model.timeline import telling_timeline

SHIFTS = [Shift("Early", EVERY_DAY, time(6), time(18)), Shift("Night", EVERY_DAY, time(18), time(6))]
ROUND_THE_CLOCK = [Person("Ana", "Fitter", calendar="Early"), Person("Bo", "Fitter", calendar="Night")]


def said(operation, people=ROUND_THE_CLOCK, **tables):
    tables.setdefault("resources", [Resource("Fitter", from_people=True)])
    plan = plan_of(operation, people=people, calendars=SHIFTS, **tables)
    return [f"{problem.severity}, {problem.place.column}: {problem.message}" for problem in check(plan)]


def test_equipment_is_nobodys_other_trade():
    resources = [Resource("Fitter", capacity=1), Resource("Crane", ResourceKind.EQUIPMENT, 1)]
    assert said(op("A", 1), [Person("Ana", "Fitter", other_trades=("Crane",))], resources=resources) == [
        "error, Other trades: Crane is equipment, not a trade"
    ]


def test_another_trade_gives_a_capacity_and_a_place_for_a_fixed_name():
    resources = [Resource(trade, from_people=True) for trade in ("Fitter", "Welder")]
    people = [Person("Ana", "Fitter", other_trades=("Welder",))]
    assert said(op("A", 1, "1 Welder", fixed_names=("Ana",)), people, resources=resources) == []


def test_one_team_has_no_effect_without_people():
    assert said(op("A", 1, "1 Fitter", one_team=True), [], resources=[Resource("Fitter", capacity=1)]) == [
        "warning, One team: One team has no effect on A/10, as nobody in the People sheet can be named for that"
    ]


@pytest.mark.parametrize("end", [None, 120])
def test_no_team_stays_for_longer_than_its_shift(end):
    long = op("A", 13, "1 Fitter", one_team=True)
    assert said(long, end=end) == [
        "warning, One team: A/10 stays in the backlog: takes 13 h with One team, and nobody who can do it is on duty "
        "for more than 12 h of it in a row; split it into shorter operations, or clear One team"
    ]
    assert said(replace(long, duration_hours=12), end=end) == []
    assert said(replace(long, calendar="Early", duration_hours=40), end=end) == []
    assert said(long, end=end, availability=[Availability("Fitter", at(0), at(20), 1)]) == []


def test_a_team_may_stay_for_longer_than_the_weeks_that_are_looked_at():
    assert said(op("A", 2000, "1 Fitter", one_team=True), ROUND_THE_CLOCK[:1]) == []


def test_a_fixed_start_may_leave_no_team_enough_of_its_shift():
    assert said(op("A", 8, "1 Fitter", one_team=True, fixed_start=at(10))) == []
    (error,) = said(op("A", 8, "1 Fitter", one_team=True, fixed_start=at(12)))
    assert error.startswith("error, Fixed start: A/10 is fixed at Mon 11 Jan 12:00, but takes 8 h with One team")


def can_stay(timeline, task):
    staff, works = timeline.backlog.staff, timeline.of(task)
    seats = {seat: n for seat, n in seats_to_name(staff, task.operation) if seat.trade in staff.counted_trades}
    for start in range(task.earliest, timeline.length, 20):
        if (finish := works.finish(start, task.minutes)) is not None:
            parts = works.within(start, finish)
            there = [name for name in staff.people if not any(timeline.duty(name).pauses(*part) for part in parts)]
            if staff.most_seated(seats, there) == sum(seats.values()):
                return True
    return False


def test_no_team_is_said_to_stay_exactly_where_trying_every_start_finds_none():
    seen = []
    for dice in map(random.Random, range(150)):
        plan = with_shared_people(dice, random_plan(dice, 6))
        work = tuple(replace(one, one_team=True, duration_hours=dice.randint(1, 20)) for one in plan.operations)
        plan = replace(plan, operations=work, settings=replace(plan.settings, end=at(61)))
        timeline = telling_timeline(Backlog(plan))
        for task in timeline.backlog.tasks.values():
            if timeline.of(task).finish(task.earliest, task.minutes) is not None:
                seen.append(can_stay(timeline, task))
                assert seen[-1] == (not Stays(timeline).why_no_team(task))
    assert min(map(seen.count, (True, False))) >= 20
