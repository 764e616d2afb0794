"""Other trades, One team, hand-overs and continuity."""

import random
from dataclasses import replace
from itertools import combinations, permutations, product

import pytest

from tests.builders import at, op, rules_broken, spans_of, with_spans
from tests.random_plans import random_plan, with_shared_people
from tests.scheduling.test_people import HV, fitter, roster_of, scheduled, staffed, teams
from wrenchplan import check, schedule
from wrenchplan.model.matching import most_matched, tightest_unions
from wrenchplan.model.records import Absence, Assignment, Availability, Goal, Order, Person, Requirement, Resource
from wrenchplan.scheduling.assignment import with_people_named

TRADES = [Resource("Fitter", from_people=True), Resource("Welder", from_people=True)]


def within(plan, hours, **settings):
    return replace(plan, settings=replace(plan.settings, end=at(hours), **settings))


def searched(plan, **options):
    return schedule(plan, time_limit=1, repeatable=True, **options)


def codes(plan):
    return [problem.code for problem in check(plan)]


def test_a_second_trade_adds_work_and_its_holder_is_in_one_place():
    work = op("A", 4, "1 Welder"), op("B", 4, "1 Welder"), op("C", 4, "1 Fitter"), op("D", 4, "1 Fitter")
    people = [Person("Wil", "Welder"), fitter("Ana", other_trades=("Welder",))]
    assert schedule(within(staffed(people, *work[:2], resources=TRADES), 4), time_limit=0).labour_hours == 8
    result = searched(staffed(people, *work, resources=TRADES))
    assert (result.makespan_hours, result.status) == (8, "optimal")


def test_people_work_in_their_own_trade_first():
    people = [fitter(name, other_trades=("Welder",)) for name in ("Ana", "Bo")] + [Person("Wil", "Welder")]
    plan = scheduled(
        staffed(people, op("A", 2, "1 Fitter; 1 Welder"), op("B", 2, "1 Welder", "A/10"), resources=TRADES)
    )
    assert teams(plan) == {"A/10": ["Ana", "Wil"], "B/10": ["Wil"]}


def test_hours_in_another_trade_count_against_the_load_of_ones_own():
    people = [Person("Wil", "Welder"), fitter("Ana", other_trades=("Welder",)), fitter("Bo")]
    work = [op(name, 2, "1 Welder") for name in "ABCDEFGHIJ"]
    result = searched(within(staffed(people, *work, resources=TRADES), 8, load_percent=25))
    assert sorted(one.person for one in result.plan.assignments) == ["Ana", "Ana", "Wil"]  # 2 h of 8, and 4 h of 16
    assert all("Load" in reason for reason in result.plan.schedule.reasons.values())


def test_one_team_waits_for_someone_who_can_stay():
    people, away = [fitter("Ana"), fitter("Bo")], [Absence("Ana", at(2), at(9)), Absence("Bo", at(0), at(1))]
    assert spans_of(scheduled(staffed(people, op("A", 4, "1 Fitter"), absences=away))) == {"A/10": (0, 4)}
    plan = scheduled(staffed(people, op("A", 4, "1 Fitter", one_team=True), absences=away))
    assert plan.assignments == (Assignment("A/10", "Bo", at(1), at(5)),)


def needing_a_hand_over(priority=3, **long):
    """Bo is wanted in the first two hours and Ana in the last two, so neither can stay on L."""
    work = (
        op("L", 4, "1 Fitter", **long),
        op("X", 2, "1 Fitter", qualifications=(Requirement("CS"),), deadline=at(2)),
        op("Y", 2, "1 Fitter", qualifications=(HV,), earliest_start=at(2)),
    )
    plan = within(staffed([fitter("Ana", "HV"), fitter("Bo", "CS")], *work), 4)
    return replace(plan, orders=(Order("L", priority=priority), Order("X", priority=1), Order("Y", priority=1)))


def test_a_hand_over_that_buys_a_higher_rank_its_place_is_made_and_flagged():
    result = searched(needing_a_hand_over())
    assert (result.left, [problem.code for problem in result.problems]) == (0, ["hand-over"])
    assert result.workability.teams.hand_overs == 1


@pytest.mark.parametrize(
    ("plan", "why"), [(needing_a_hand_over(1), "unfinished"), (needing_a_hand_over(one_team=True), "One team")]
)
def test_no_other_hand_over_is_made(plan, why):
    result = searched(plan)
    assert (result.left, result.problems, result.status) == (1, (), "feasible")
    assert why in next(iter(result.plan.schedule.reasons.values()))


def pinned(plan):
    starts = {"L": at(0), "X": at(0), "Y": at(2)}
    return replace(plan, operations=tuple(replace(one, fixed_start=starts[one.order]) for one in plan.operations))


def test_pinned_work_is_handed_over_where_it_must_be_and_refused_with_one_team():
    assert [problem.code for problem in searched(pinned(needing_a_hand_over(1))).problems] == ["hand-over"]
    result = searched(pinned(needing_a_hand_over(one_team=True)))
    assert (result.found, result.problems[0].code) == (False, "fixed-start-unmet")


def test_naming_a_schedule_that_was_set_by_hand_hands_over_or_leaves_a_gap():
    spans = {"L/10": (0, 4), "X/10": (0, 2), "Y/10": (2, 4)}
    for one_team, code in ((False, "hand-over"), (True, "not-staffed")):
        plan, problems = with_people_named(with_spans(needing_a_hand_over(one_team=one_team), spans))
        assert ([problem.code for problem in problems], len(plan.schedule.spans)) == ([code], 3)


def test_under_workable_the_schedule_moves_to_keep_a_team():
    """Only Ana can do step 1 and the whole of B. Bo could do step 2 at once, while she goes to B."""
    work = (
        op("A/1", 2, "1 Fitter", qualifications=(HV,)),
        op("A/2", 2, "1 Fitter", "1"),
        op("B", 2, "1 Fitter", qualifications=(HV,)),
    )
    result = searched(within(staffed([fitter("Ana", "HV"), fitter("Bo")], *work), 8), goal="Workable")
    assert teams(result.plan) == {"A/1": ["Ana"], "A/2": ["Ana"], "B/10": ["Ana"]}
    assert (result.terms["team_changes"], result.terms["returns"], result.workability.waiting_hours) == (0, 0, 0)


def test_a_row_does_not_span_a_pause_in_which_its_person_is_elsewhere():
    work = op("A", 2, "2 Fitter", fixed_start=at(0)), op("B", 2, "1 Fitter", fixed_start=at(1))
    plan = scheduled(staffed([fitter("Ana"), fitter("Bo")], *work, absences=[Absence("Bo", at(1), at(3))]))
    rows = [(one.operation, one.start, one.end) for one in plan.assignments if one.person == "Ana"]
    assert rows == [("A/10", at(0), at(1)), ("A/10", at(3), at(4)), ("B/10", at(1), at(3))]


def test_extra_hands_work_without_a_name():
    plan = staffed([fitter("Ana")], op("A", 2, "3 Fitter"), availability=[Availability("Fitter", at(2), at(4), 2)])
    plan = scheduled(plan)
    assert (plan.assignments, codes(plan)) == ((Assignment("A/10", "Ana", at(2), at(4)),), [])


@pytest.mark.parametrize("goal", ["Priority", "Workable"])
def test_after_an_absence_a_replan_changes_only_the_names_that_it_must(goal):
    work = [op(f"{name}/{n}", 2, "2 Fitter", *([str(n - 1)] * (n > 1))) for name in "AB" for n in (1, 2)]
    before = searched(within(staffed([fitter(name) for name in "VWXYZ"], *work), 4), goal=goal).plan
    away = teams(before)["A/1"][0]
    result = searched(replace(before, absences=(Absence(away, at(0)),)), goal=goal, replan=True)
    after = result.plan
    assert result.renamed == ("A/1", "A/2")
    kept = {one for one in before.assignments if one.person != away}
    assert (after.schedule.spans, kept - set(after.assignments), codes(after)) == (before.schedule.spans, set(), [])


def shortest_by_brute_force(hours, asks, people):
    """Some order of the jobs, each as early as its team allows, is a shortest schedule."""
    able = [
        [
            team
            for team in combinations(range(len(people)), len(ask))
            if any(all(q in people[p] for q, p in zip(ask, seated, strict=True)) for seated in permutations(team))
        ]
        for ask in asks
    ]
    best = sum(hours)
    for jobs, chosen in product(permutations(range(len(hours))), product(*able)):
        free = [0] * len(people)
        for job in jobs:
            finish = max(free[person] for person in chosen[job]) + hours[job]
            for person in chosen[job]:
                free[person] = finish
        best = min(best, max(free))
    return best


@pytest.mark.parametrize("seed", range(25))
def test_with_one_team_the_shortest_is_that_of_brute_force(seed):
    dice = random.Random(seed)
    people = [dice.sample("WXYZ", dice.randint(1, 2)) for _ in range(4)]
    asks = [[dice.choice(one) for one in dice.sample(people, dice.randint(1, 2))] for _ in range(5)]
    hours = [dice.randint(1, 5) for _ in asks]
    work = (
        op(
            f"J{n}",
            hours[n],
            f"{len(ask)} Fitter",
            one_team=True,
            qualifications=tuple(Requirement(q, ask.count(q)) for q in sorted(set(ask))),
        )
        for n, ask in enumerate(asks)
    )
    result = searched(staffed([fitter(f"P{n}", *held) for n, held in enumerate(people)], *work))
    assert (result.left, result.makespan_hours) == (0, shortest_by_brute_force(hours, asks, people))


def plan_with_shared_people(seed):
    dice = random.Random(seed)
    return with_shared_people(dice, random_plan(dice, 25), awkward=seed >= 40)


@pytest.mark.parametrize("seed", range(60))
def test_every_goal_and_a_replan_keep_the_rules_for_people(seed):
    goal = list(Goal)[seed % 3]
    result = schedule(plan_with_shared_people(seed), goal=goal, time_limit=0.15 * (seed % 2), repeatable=True)
    plan = replace(
        result.plan,
        absences=(*result.plan.absences, *(Absence(one.person, one.start) for one in result.plan.assignments[:1])),
    )
    again = schedule(plan, goal=goal, time_limit=0.1, repeatable=True, replan=True) if result.scheduled else result
    for found in (result, again):
        assert found.found or seed >= 40  # pins may clash
        assert not found.found or rules_broken(found.plan) == []


def test_in_tight_plans_every_hand_over_is_for_a_higher_rank_or_a_pin():
    seen = 0
    for seed in range(120):
        dice = random.Random(seed)
        people = [fitter(f"P{n}", "XYZ"[n], *dice.sample("XYZ", dice.randint(0, 1))) for n in range(3)]
        work = [op(f"L{n}", dice.randint(4, 6), "1 Fitter", one_team=dice.random() < 0.2) for n in range(2)]
        for n, start in enumerate(dice.sample(range(5), 3)):
            dates = (
                {"fixed_start": at(start)}
                if seed % 4 == n == 0
                else {"earliest_start": at(start), "deadline": at(start + 2)}
            )
            work.append(op(f"S{n}", 2, "1 Fitter", qualifications=(Requirement("XYZ"[n]),), **dates))
        priority = {one.order: dice.randint(1, 3) if one.order[0] == "S" else 3 for one in work}
        plan = replace(
            within(staffed(people, *work), 6), orders=tuple(Order(o, priority=p) for o, p in priority.items())
        )
        result = schedule(plan, goal=list(Goal)[seed % 3], time_limit=0.02 * (seed % 2), repeatable=True)
        for row in result.plan.assignments:
            if row.end < result.plan.schedule.spans[row.operation].finish:
                (other,) = (
                    one.operation for one in result.plan.assignments if (one.person, one.start) == (row.person, row.end)
                )
                pins = {one.key for one in work if one.fixed_start}
                assert priority[other[:2]] < priority[row.operation[:2]] or pins & {other, row.operation}, seed
                assert "hand-over" in [problem.code for problem in result.problems]
                seen += 1
    assert seen >= 3


def test_the_terms_of_teams_are_what_the_names_say():
    above_zero = set()
    for seed in range(40):
        dice = random.Random(seed)
        people = [
            Person(f"P{n}", trade, other_trades=("Fitter", "Welder")[: dice.randint(0, 2)])
            for n, trade in enumerate(["Fitter", "Welder"] * 2)
        ]
        needs = {name: f"1 {dice.choice(['Fitter', 'Fitter', 'Welder'])}" for name in "ABCDE"}
        work = (
            op(
                f"{name}/{n}",
                dice.randint(1, 3),
                needs[name],
                *([str(n - 1)] * (n > 1)),
                setup_hours=dice.randint(0, 1),
            )
            for name in needs
            for n in (1, 2, 3)
        )
        plan = within(staffed(people, *work, resources=TRADES), 12, keep_together_percent=0)
        before = schedule(plan, goal="Workable", time_limit=0.05 * (seed % 2), repeatable=True)
        result = schedule(
            replace(before.plan, absences=(Absence("P0", at(0)),)), goal="Workable", time_limit=0, replan=True
        )
        old, new = teams(before.plan), teams(result.plan)
        expected = {
            "team_changes": sum(new[key] != new[f"{key[0]}/{int(key[2]) - 1}"] for key in new if key[2] != "1"),
            "returns": result.workability.teams.returns,
            "in_other_trades": result.workability.teams.other_trade_hours,
            "names_changed": sum(old[key] != new[key] for key in old.keys() & new.keys()),
        }
        assert {name: result.terms[name] for name in expected} == expected, seed
        above_zero |= {name for name, value in expected.items() if value}
    assert above_zero == expected.keys()


def test_matching_and_halls_sets_agree_with_brute_force():
    verdicts = set()
    for seed in range(200):
        dice = random.Random(seed)
        holders = [set(dice.sample("abcde", dice.randint(1, 3))) for _ in range(4)]
        can = any(len(set(team)) == 4 for team in product(*holders))
        unions, is_all = tightest_unions(dict(enumerate(holders)), dict.fromkeys(range(4), 1))
        assert (most_matched([(own, 1) for own in holders]) == 4, is_all) == (can, True)
        assert all(len(inside) <= len(set().union(*(holders[n] for n in inside))) for inside in unions) == can
        verdicts.add(can)
    assert verdicts == {True, False}


def test_with_too_many_pools_work_still_pauses_exactly_while_its_team_cannot_be_filled(monkeypatch):
    monkeypatch.setattr("wrenchplan.model.matching.MOST_UNIONS", 1)
    people = [fitter("Ana", "X", "Y"), fitter("Bo", "Y", "Z"), fitter("Cy", "Z"), fitter("Di", "Z")]
    work = (
        op("A", 2, "2 Fitter", qualifications=(Requirement("X", 1), Requirement("Y", 1))),
        op("B", 1, "1 Fitter", qualifications=(Requirement("Z"),)),
    )
    plan = scheduled(staffed(people, *work, absences=[Absence("Bo", at(1), at(3))]))
    assert (roster_of(plan)[0].backlog.staff.has_every_pool, spans_of(plan)["A/10"]) == (False, (0, 4))
