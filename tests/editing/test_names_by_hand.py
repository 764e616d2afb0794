import random
from dataclasses import replace
from datetime import date

import pytest

from tests.builders import at, op, plan_of
from tests.named_plans import named, rows_of, team
from wrenchplan import check
from wrenchplan.analysis.dates import span_from
from wrenchplan.editing import EditError
from wrenchplan.editing.bars import with_bars_moved
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.drags import BringIn, Resize
from wrenchplan.editing.people import qualifications_of, with_absences, with_qualification_renamed, work_missed
from wrenchplan.editing.reassigning import EMPTY_PLACE, Reassignment, with_names_freed
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import Absence, JobStep, Person, Requirement
from wrenchplan.model.timeline import Timeline
from wrenchplan.schema.tables import OPERATIONS

A, B = "A/10", "B/10"
ANA, BO, CY = (Person(name, "F") for name in ("Ana", "Bo", "Cy"))
WELDER = Person("Wes", "W", other_trades=("F",))
SHIFT_WORKERS = [
    Person(name, "F", calendar=hours) for name, hours in (("Ed", "Early"), ("Eve", "Early"), ("Lu", "Late"))
]


def timeline_of(plan):
    return Timeline(Backlog(plan), 7 * 24 * 60)


def moved(plan, **hours):
    spans = {f"{order}/10": (start * 60, finish * 60) for order, (start, finish) in hours.items()}
    return with_bars_moved(plan, spans, spans)


def violations(plan):
    return {problem.code for problem in check(plan) if problem.severity is not Severity.WARNING}


def test_a_moved_bar_keeps_those_who_are_free_and_the_orders_team_takes_the_other_place():
    people = [ANA, BO, CY, Person("Di", "F")]
    work = {
        op("A", 2, "2 F"): (8, 10, "Ana", "Bo"),
        op("A/20", 1, "1 F", "10"): (32, 33, "Di"),
        op("B", 1, "1 F"): (15, 16, "Bo"),
    }
    plan = moved(named(people, work), A=(14, 16))
    assert rows_of(plan, A) == [("Ana", 14, 16), ("Di", 14, 16)]
    assert check(plan) == []


def test_another_trade_comes_after_the_own_and_nobody_is_taken_who_would_have_to_leave():
    work = {op("A", 2, "1 F"): (8, 10, "Ana"), op("B", 1, "1 F"): (15, 16, "Ana")}
    assert team(moved(named([WELDER, ANA, BO], work), A=(14, 16)), A) == ["Bo"]
    assert team(moved(named([WELDER, ANA], work), A=(14, 16)), A) == ["Wes"]
    assert team(moved(named([ANA], work), A=(14, 16)), A) == []


def test_a_team_mate_changes_trade_where_that_lets_somebody_free_in():
    work = {op("A", 1, "1 F;1 W"): (8, 9, "Ana", "Wes"), op("B", 1, "1 F"): (10, 11, "Ana")}
    assert team(moved(named([ANA, WELDER, Person("Zed", "W")], work), A=(10, 11)), A) == ["Wes", "Zed"]


def test_bars_that_move_together_do_not_take_each_others_people():
    work = {op("A", 1, "1 F"): (8, 9, "Cy"), op("B", 1, "1 F"): (8, 9, "Ana"), op("C", 1, "1 F"): (10, 11, "Cy")}
    plan = moved(named([ANA, BO, CY, Person("Di", "F")], work), A=(10, 11), B=(10, 11))
    assert (team(plan, A), team(plan, B)) == (["Bo"], ["Ana"])


def test_shifts_relieve_each_other_unless_it_is_one_team():
    def across_the_change(**fields):
        return moved(named(SHIFT_WORKERS, {op("A", 4, "1 F", **fields): (6, 10, "Eve")}), A=(12, 16))

    assert rows_of(across_the_change(), A) == [("Eve", 12, 14), ("Lu", 14, 16)]
    assert team(across_the_change(one_team=True), A) == []


def test_a_typed_date_a_new_length_and_an_arrival_are_named_too():
    work = {op("A", 1, "1 F"): (8, 9, "Bo"), op("A/20", 1, "1 F", "10"): (9, 10, "Bo"), op("B", 2, "1 F"): (None, None)}
    plan = named([ANA, BO], work)
    typed = with_cells(plan, OPERATIONS, {1: {"Fixed start": "2027-01-11 16:30"}})
    assert rows_of(typed, "A/20") == [("Bo", 16.5, 17), ("Bo", 32, 32.5)]
    resize = Resize(timeline_of(plan), {A: (480, 540)}, {"A/20": (540, 600)})
    longer = resize.edit(resize.longer_by(60))(plan)
    assert rows_of(longer, A) + rows_of(longer, "A/20") == [("Bo", 8, 10), ("Bo", 10, 11)]
    arrival = BringIn(timeline_of(plan), [B], Backlog(plan).spans(plan.schedule))
    assert rows_of(arrival.edit(arrival.spans_at(480))(plan), B) == [("Ana", 8, 10)]


@pytest.mark.parametrize("seed", range(25))
def test_names_that_a_move_or_a_free_candidate_gives_break_no_rule(seed):
    draw = random.Random(seed)
    people = [
        Person(
            f"P{n}",
            "FW"[n % 2],
            calendar=draw.choice(["Day", "Day", "Early", "Late", "Night"]),
            qualifications=("HV",) * (n < 5),
            other_trades=tuple(draw.sample("FW", draw.randint(0, 1))),
        )
        for n in range(9)
    ]
    asked = [(), (), (Requirement("HV"),), (Requirement("HV", 1),)]
    needs = ["1 F", "1 W", "2 F", "1 F;1 W"]
    work = [
        op(f"O{n}", draw.choice([1, 3, 11]), draw.choice(needs), qualifications=draw.choice(asked), one_team=n == 0)
        for n in range(6)
    ]
    away = [Absence(f"P{n}", at(start := draw.randint(0, 50)), at(start + draw.randint(1, 9) + 0.5)) for n in range(3)]
    plan = named(
        [*people, Person("Xi", "X")],
        dict.fromkeys(work, (None, None)) | {op("Z", 1, "1 X"): (8, 9, "Xi")},
        absences=away,
    )
    of_names = {"name-time", "name-trade", "name-qualification", "name-duty", "name-twice", "name-too-many"}
    for one in [*work, *draw.choices(work, k=8)]:
        timeline = timeline_of(plan)
        if span := span_from(timeline, timeline.backlog.tasks[one.key], draw.randint(0, 50) * 60):
            plan = with_bars_moved(plan, {one.key: span}, ())
            assert not violations(plan) & of_names
    assert len(plan.assignments) > 1
    for row in plan.assignments:
        reassignment = Reassignment(timeline_of(plan), plan, [row.operation], row.person)
        for name, _, objection in reassignment.candidates():
            given = with_names_freed(reassignment.to(name), [row.operation])
            assert bool(violations(given) & of_names) == bool(objection)


def test_candidates_are_qualified_with_the_free_and_the_own_trade_first():
    holders = [
        replace(one, qualifications=("HV",)) for one in (WELDER, ANA, BO, CY, Person("Di", "F"), Person("El", "F"))
    ]
    work = {
        op("A", 2, "2 F", qualifications=(Requirement("HV", 1),)): (8, 10, "Ana", "Flo"),
        op("B", 1, "1 F"): (9, 10, "Bo"),
    }
    plan = named(
        [*holders, Person("Flo", "F"), Person("Gus", "F"), Person("Zed", "W")], work, absences=[Absence("Cy", at(0))]
    )
    reassignment = Reassignment(timeline_of(plan), plan, [A], "Ana")
    assert reassignment.candidates() == [
        ("Di", "", ""),
        ("El", "", ""),
        ("Wes", "F", ""),
        ("Bo", "", "is on B/10 at Mon 11 Jan 09:00"),
        ("Cy", "", "is absent at Mon 11 Jan 08:00"),
    ]
    assert [*map(reassignment.lack, ("Gus", "Zed", "Flo"))] == ["does not hold HV", "is no F", "is on A/10 already"]
    with pytest.raises(EditError, match="Flo is on A/10 already"):
        reassignment.to("Flo")
    assert "name-twice" in violations(reassignment.to("Bo"))
    assert "name-trade" in violations(reassignment.to("Zed"))


def test_a_name_chosen_by_hand_is_fixed_in_place_of_the_old_one_and_stays_when_the_bar_moves():
    work = {op("A", 2, "2 F", fixed_names=("Ana",)): (8, 10, "Ana"), op("B", 1, "1 F"): (15, 16, "Bo")}
    plan = named([ANA, BO, CY], work)
    plan = Reassignment(timeline_of(plan), plan, [A], "Ana").to("Bo")
    plan = Reassignment(timeline_of(plan), plan, [A], EMPTY_PLACE).to("Cy")
    assert (team(plan, A), plan.operations[0].fixed_names, check(plan)) == (["Bo", "Cy"], ("Bo", "Cy"), [])
    assert team(moved(plan, A=(14, 16)), A) == ["Bo", "Cy"]
    assert team(moved(with_names_freed(plan, [A]), A=(14, 16)), A) == ["Ana", "Cy"]


def test_the_next_shift_is_fixed_too_so_that_the_work_does_not_wait():
    plan = named(SHIFT_WORKERS, {op("A", 4, "1 F"): (12, 16, ("Ed", 12, 14), ("Lu", 14, 16))})
    plan = Reassignment(timeline_of(plan), plan, [A], "Ed").to("Eve")
    assert (rows_of(plan, A), check(plan)) == ([("Eve", 12, 14), ("Lu", 14, 16)], [])


def test_the_work_of_a_fixed_name_who_is_absent_can_be_given_to_another():
    plan = named([ANA, BO], {op("A", 2, "1 F", fixed_names=("Ana",)): (8, 10, "Ana")}, absences=[Absence("Ana", at(0))])
    plan = Reassignment(timeline_of(plan), plan, [A], "Ana").to("Bo")
    assert (rows_of(plan, A), check(plan)) == ([("Bo", 8, 10)], [])


def test_a_renamed_qualification_is_followed_by_people_operations_and_job_plans():
    asked = Requirement("HV", 1), Requirement("Heights")
    people, steps = [Person("Ana", "F", qualifications=("HV",))], [JobStep("Switch", "10", qualifications=asked)]
    plan = plan_of(op("A", 1, "1 F", qualifications=asked[:1]), people=people, job_steps=steps)
    plan = with_qualification_renamed(plan, "HV", "High voltage")
    assert plan.job_steps[0].qualifications == (Requirement("High voltage", 1), Requirement("Heights"))
    assert qualifications_of(plan) == ["Heights", "High voltage"]


def test_an_absence_takes_the_shifts_that_begin_on_its_days():
    people = [ANA, Person("Nat", "F", calendar="Night"), Person("Al", "F", calendar="24/7")]
    work = {op("A", 1, "1 F"): (27, 28, "Nat"), op("B", 1, "1 F"): (51, 52, "Nat"), op("C", 1, "1 F"): (32, 33, "Ana")}
    tuesday = date(2027, 1, 12)
    plan = with_absences(named(people, work), ["Ana", "Nat", "Al"], tuesday, tuesday)
    assert [(one.start, one.end) for one in plan.absences] == [(at(24), at(24)), (at(30), at(54)), (at(24), at(24))]
    assert work_missed(plan, plan.absences) == ["C/10", B]
    with pytest.raises(EditError, match="there already"):
        with_absences(plan, ["Ana"], tuesday, tuesday)
    with pytest.raises(EditError, match="before the first"):
        with_absences(plan, ["Ana"], tuesday, date(2027, 1, 11))
