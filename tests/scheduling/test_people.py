import random
from collections import Counter
from dataclasses import replace
from itertools import permutations

import pytest

from tests.builders import at, op, plan_of, spans_of, with_spans
from tests.random_plans import random_plan, with_random_people
from tests.sampling import assert_for_seeds, first_with
from wrenchplan import check, schedule
from wrenchplan.analysis.flow import OUTSIDE, flow_graph
from wrenchplan.analysis.people_hours import expectations
from wrenchplan.checks.overloads import bookings
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.names import with_expected_hours
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Absence, Assignment, Person, Requirement, Resource
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import timeline_for
from wrenchplan.scheduling.assignment import with_people_named
from wrenchplan.schema import tables
from wrenchplan.schema.deleting import without_rows

HV, CS = Requirement("HV"), Requirement("CS")


def fitter(name, *qualifications, **fields):
    return Person(name, "Fitter", qualifications=qualifications, **fields)


def staffed(people, *operations, **tables):
    tables.setdefault("resources", [Resource("Fitter", from_people=True)])
    return plan_of(*operations, people=people, **tables)


def scheduled(plan):
    return schedule(plan, time_limit=0).plan


def teams(plan):
    return {
        key: sorted({one.person for one in plan.assignments if one.operation == key}) for key in plan.schedule.spans
    }


def roster_of(plan):
    backlog = Backlog(plan)
    spans = backlog.spans(plan.schedule)
    timeline = timeline_for(backlog, spans)
    return timeline, spans, Roster(timeline, spans)


def test_capacity_comes_from_the_people_less_their_absences():
    plan = staffed([fitter("Ana"), fitter("Bo")], op("A", 4, "2 Fitter"), absences=[Absence("Bo", at(1), at(3))])
    assert spans_of(scheduled(plan)) == {"A/10": (0, 6)}  # 1 h, the pause of 2 h, and 3 h


@pytest.mark.parametrize("method", ["search", "cp-sat"])
def test_one_holder_of_two_qualifications_does_one_job_at_a_time(method):
    people = [fitter("Ana", "HV", "CS"), fitter("Bo"), fitter("Cy")]
    work = op("A", 2, "1 Fitter", qualifications=(HV,)), op("B", 3, "1 Fitter", qualifications=(CS,))
    result = schedule(staffed(people, *work), time_limit=5, method=method)
    assert (result.makespan_hours, result.status, teams(result.plan)) == (
        5,
        "optimal",
        {"A/10": ["Ana"], "B/10": ["Ana"]},
    )


def test_work_that_nobody_is_qualified_for_stays_out_with_its_reason():
    plan = scheduled(staffed([fitter("Ana", "HV"), fitter("Bo")], op("A", 2, "2 Fitter", qualifications=(HV,))))
    assert plan.schedule.reasons == {"A/10": "needs 2 Fitter with HV; at most 1 available"}


def judge_four_jobs_at_once(seed):
    dice = random.Random(seed)
    people = [fitter(f"P{n}", *(q for q in "XYZ" if dice.random() < 0.55)) for n in range(5)]
    asks = [dice.sample("XYZ", dice.randint(0, 2)) for _ in range(4)]
    work = [op(f"J{n}", 1, "1 Fitter", qualifications=tuple(map(Requirement, ask))) for n, ask in enumerate(asks)]
    plan = with_spans(staffed(people, *work), {one.key: (0, 1) for one in work})
    can = any(
        all(set(a) <= set(p.qualifications) for a, p in zip(asks, team, strict=False))
        for team in permutations(people, 4)
    )
    assert all(p.severity != "violation" for p in check(plan) if p.code != "not-staffed") == can
    if can:
        named, unfilled = with_people_named(plan)
        assert (len(named.assignments), unfilled) == (4, [])
    return can


def test_jobs_may_run_at_once_exactly_where_brute_force_can_staff_them():
    assert assert_for_seeds(range(40), judge_four_jobs_at_once, at_least=10) <= 35  # some can, and some cannot


def random_plan_with_names(seed, counted=True):
    dice = random.Random(seed)
    return first_with(
        lambda plan: len({one.operation for one in plan.assignments}) >= 2,
        lambda: scheduled(with_random_people(dice, random_plan(dice, 25), counted)),
    )


@pytest.mark.parametrize("seed", range(60))
def test_where_the_people_are_the_capacity_every_team_is_filled(seed):
    plan = random_plan_with_names(seed)
    assert [problem for problem in check(plan) if problem.code.startswith(("name-", "not-staffed"))] == []
    assert with_people_named(plan)[0] == plan


@pytest.mark.parametrize("seed", range(40))
def test_flow_is_conserved_at_every_job_with_all_some_or_no_names(seed):
    plan = random_plan_with_names(seed, counted=seed % 2)
    assert all(problem.severity == "warning" for problem in check(plan))
    for assignments in (plan.assignments, plan.assignments[::2], ()):
        timeline, spans, roster = roster_of(replace(plan, assignments=assignments))
        by_resource = bookings(timeline, spans)
        assert any(by_resource.values())
        for resource, booked in by_resource.items():
            jobs, moves = flow_graph(timeline, roster, resource, booked)
            assert {job.key for job in jobs} == {booking.key for booking in booked}
            for n, job in enumerate(jobs):
                come, go = ([move for move in moves if move[side] == n] for side in (1, 0))
                assert sum(move.people for move in come) == sum(move.people for move in go) == job.amount
                assert Counter(name for m in come for name in m.names) == Counter(name for m in go for name in m.names)
            assert all(jobs[a].end <= jobs[b].start for a, b, *_ in moves if OUTSIDE not in (a, b))


def test_a_team_stays_through_its_order_and_the_load_is_shared():
    people = [fitter(name) for name in ("Ana", "Bo", "Cy", "Di")]
    work = op("A/1", 2, "2 Fitter"), op("A/2", 2, "2 Fitter", "1"), op("B", 4, "2 Fitter", "A/2")
    assert teams(scheduled(staffed(people, *work))) == {
        "A/1": ["Ana", "Bo"],
        "A/2": ["Ana", "Bo"],
        "B/10": ["Cy", "Di"],
    }


def test_a_crew_is_named_together_and_for_its_own_work():
    people = [fitter(name, crew=crew) for name, crew in zip("ABCD", ("Red", "Blue", "Red", "Blue"), strict=True)]
    plan = staffed(people, op("X", 2, "2 Fitter"), op("Y", 2, "2 Fitter", crew="Red"))
    assert teams(scheduled(plan)) == {"X/10": ["B", "D"], "Y/10": ["A", "C"]}


def test_a_long_job_is_handed_from_shift_to_shift():
    people = [fitter("Ana", calendar="Day"), fitter("Bo")]
    plan = staffed(people, op("A", 6, "1 Fitter", earliest_start=at(8)), absences=[Absence("Bo", at(0), at(12))])
    assert scheduled(plan).assignments == (
        Assignment("A/10", "Ana", at(8), at(12)),
        Assignment("A/10", "Bo", at(12), at(14)),
    )


def test_a_fixed_name_is_kept_and_keeps_its_jobs_apart():
    work = (op(name, 2, "1 Fitter", fixed_names=("Bo",)) for name in "AB")
    plan = scheduled(staffed([fitter("Ana"), fitter("Bo")], *work))
    assert (teams(plan), spans_of(plan)["B/10"]) == ({"A/10": ["Bo"], "B/10": ["Bo"]}, (2, 4))


def test_work_waits_for_its_fixed_name_who_is_then_no_holder_for_other_work():
    work = op("A", 2, "1 Fitter", fixed_names=("Ana",)), op("B", 2, "1 Fitter", qualifications=(HV,))
    plan = scheduled(staffed([fitter("Ana", "HV"), fitter("Bo")], *work, absences=[Absence("Ana", at(0))]))
    assert (spans_of(plan), teams(plan)["A/10"]) == ({"A/10": (24, 26), "B/10": (26, 28)}, ["Ana"])


def test_a_name_typed_by_hand_outlasts_scheduling_renaming_and_not_its_person():
    plan = scheduled(staffed([fitter("Ana"), fitter("Bo")], op("A", 2, "1 Fitter")))
    plan = with_cells(with_cells(plan, tables.NAMES, {0: {"Person": "Bo"}}), tables.PEOPLE, {1: {"Person": "Bob"}})
    assert teams(scheduled(replace(plan, assignments=()))) == {"A/10": ["Bob"]}
    plan = without_rows(plan, tables.PEOPLE, [1])
    assert (plan.assignments, plan.operations[0].fixed_names) == ((), ())


def test_what_cannot_be_staffed_is_listed_with_its_reason():
    plan = staffed(
        [fitter("Ana")], op("A", 2, "1 Fitter"), op("B", 1, "1 Fitter"), resources=[Resource("Fitter", capacity=2)]
    )
    assert [problem.message for problem in schedule(plan, time_limit=0).problems] == [
        "B/10 lacks 1 of its 1 Fitter for 1 h from Mon 11 Jan 00:00: every Fitter on duty is at work, on A/10"
    ]


@pytest.mark.parametrize(
    ("names", "code"),
    [
        ([("A", "Ana", 0, 2), ("B", "Ana", 1, 3)], "name-twice"),
        ([("A", "Bo", 0, 2)], "name-qualification"),
        ([("B", "Bo", 1, 3), ("B", "Cy", 1, 2)], "name-qualification"),
        ([("B", "Cy", 1, 3)], "name-duty"),
        ([("B", "Bo", 1, 4)], "name-time"),
        ([("B", "Wel", 1, 3)], "name-trade"),
        ([("A", "Ana", 0, 2), ("A", "Di", 1, 2)], "name-too-many"),
    ],
)
def test_the_checker_judges_names(names, code):
    people = [fitter("Ana", "HV"), fitter("Bo"), fitter("Cy"), fitter("Di", "HV"), Person("Wel", "Welder")]
    plan = plan_of(
        op("A", 2, "1 Fitter", qualifications=(HV,)),
        op("B", 2, "2 Fitter", qualifications=(Requirement("HV", 1),)),
        crew={"Fitter": 4, "Welder": 1},
        people=people,
        absences=[Absence("Cy", at(2), at(3))],
        assignments=[Assignment(f"{order}/10", name, at(start), at(end)) for order, name, start, end in names],
    )
    problems = check(with_spans(plan, {"A/10": (0, 2), "B/10": (1, 3)}))
    assert [problem.code for problem in problems if problem.severity == "violation"] == [code]


def test_expected_hours_are_applied_once():
    people = [fitter("Ana", efficiency_percent=150), fitter("Bo")]
    plan = scheduled(staffed(people, op("A", 5, "2 Fitter"), op("B", 1, "1 Fitter", "A/10", fixed_names=("Bo",))))
    for expected_hours in ([4], []):  # 5 h at a mean of 125%
        timeline, _, roster = roster_of(plan)
        expected = expectations(timeline.backlog, roster)
        assert [one.hours for one in expected] == expected_hours
        plan = scheduled(with_expected_hours(plan, expected))
        assert (spans_of(plan)["B/10"], plan.operations[0].standard_hours) == ((4, 5), 5)
