"""A claimed optimum is optimal, a bound never passes the optimum, and "infeasible" is true."""

import random
from dataclasses import replace

import pytest

from tests.brute_force import best_spans, score
from tests.builders import DATA, at, op, plan_of, spans_of
from tests.random_plans import random_plan, with_random_stops
from tests.sampling import assert_for_seeds
from wrenchplan import PlanError, load, schedule
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.figures import figures_of
from wrenchplan.model.records import Goal, Limit, Order, Rule, RuleKind, Tag
from wrenchplan.scheduling.search import exact_search


def assert_honest(plan, result, best):
    backlog = Backlog(plan)
    if not result.found:
        assert best is None
        assert result.status == "infeasible"
        return
    if best is None:
        assert plan.settings.end is None  # where brute force looks at the first few starts only
        return
    ours, figures = score(backlog, backlog.spans(result.plan.schedule)), figures_of(backlog, best)
    if result.status == "optimal":
        assert ours <= score(backlog, best)
    if ours >= score(backlog, best):
        assert (
            result.bound <= figures.makespan_hours
            if plan.goal is Goal.SHORTEST
            else result.bound >= figures.labour_hours
        )
        differing = (
            rank for rank, hours in figures.labour_hours_by_rank.items() if hours != result.labour_hours_by_rank[rank]
        )
        assert (rank := next(differing, None)) is None or result.labour_bound_by_rank[
            rank
        ] >= figures.labour_hours_by_rank[rank]


def tiny_plan(seed, with_stops):
    rng = random.Random(seed)
    plan = random_plan(rng, 4, hours=7, whole_hours=True)
    return with_random_stops(rng, plan, 7) if with_stops else plan


def check_seed(seed, with_stops=False):
    plan = tiny_plan(seed, with_stops)
    best = best_spans(plan)
    assert_honest(plan, schedule(plan, time_limit=0), best)
    for method in ("auto", "cp-sat"):
        result = schedule(plan, time_limit=5, method=method, seed=seed)
        assert_honest(plan, result, best)
        assert result.status != "feasible" or (with_stops and plan.settings.end is None)  # too many weeks to try
    return best and result.scheduled


@pytest.mark.parametrize("first", range(0, 120, 20))
def test_against_brute_force(first):
    assert_for_seeds(range(first, first + 20), check_seed, at_least=8)


@pytest.mark.parametrize("first", range(200, 320, 30))
def test_rules_7_and_8_against_brute_force(first):
    assert_for_seeds(range(first, first + 30), lambda seed: check_seed(seed, with_stops=True), at_least=8)


@pytest.mark.slow
def test_the_workable_search_finds_what_cp_sat_proves_to_be_best():
    def same_terms(seed):
        plan = tiny_plan(seed, with_stops=True)
        plan = replace(plan, settings=replace(plan.settings, goal=Goal.WORKABLE, end=at(8)))
        proven, searched = schedule(plan, method="cp-sat"), schedule(plan, repeatable=True)
        assert proven.status != "feasible"
        return proven.scheduled and proven.terms == searched.terms

    assert_for_seeds(range(60), same_terms, at_least=30)


def small_project(dice, twins):
    """Orders of up to three steps on one calendar. With `twins`, they are cut from one pattern."""

    def step():
        return dice.randint(1, 4), f"{dice.randint(1, 3)} F" + dice.choice(["", "; 1 Crane"])

    pattern, operations = [step() for _ in range(3)] * 2, []
    for order in "ABCD":
        first = dice.randrange(3)
        steps = pattern[first : first + dice.randint(1, 3)] if twins else [step() for _ in range(dice.randint(1, 3))]
        operations += [op(f"{order}/{n}", *work, after=str(n - 1) if n else "") for n, work in enumerate(steps)]
    orders = [Order(name, earliest_start=at(dice.choice([0, 0, 2]))) for name in "ABCD"]
    return plan_of(
        *operations, crew={"F": dice.randint(3, 4), "Crane": 1}, orders=orders, settings={"step_minutes": 60}
    )


@pytest.mark.parametrize("seed", range(25))
def test_reductions_and_the_flow_model_keep_the_optimum(monkeypatch, seed):
    plan = small_project(random.Random(seed), twins=seed % 3)
    results = [schedule(plan, time_limit=60, method=name) for name in ("cp-sat", "free-completion", "flow", "auto")]
    monkeypatch.setattr(exact_search, "progressive_pairs", lambda _: ())
    unreduced = schedule(plan, time_limit=60, method="cp-sat")
    assert {(result.status, result.makespan_hours) for result in results} == {("optimal", unreduced.makespan_hours)}


def test_free_completion_fixes_what_is_out_of_the_way_and_leaves_the_rest(monkeypatch):
    # The crane's job meets nobody. The rule takes 7 h for the fitters' three, and 5 h is the best.
    work = op("A", 2, "1 F"), op("B", 2, "1 F"), op("C/1", 3, "1 F"), op("C/2", 2, after="1"), op("D", 1, "1 Crane")
    plan, choices, reduce = plan_of(*work, crew={"F": 2, "Crane": 1}), [], exact_search.freely_completable

    def watched(subproblem):
        choices.append([len(own) for own in reduce(subproblem).choices.values()])
        return reduce(subproblem)

    monkeypatch.setattr(exact_search, "freely_completable", watched)
    result = schedule(plan, method="free-completion")
    assert (result.status, result.makespan_hours) == ("optimal", 5)
    assert choices[0][-1] == 1
    with pytest.raises(PlanError, match="needs the goal Shortest"):
        schedule(plan, method="free-completion", goal="Priority")


def test_the_flow_method_solves_the_mine_and_says_what_it_cannot_take():
    result = schedule(load(DATA / "mine-20.xlsx"), method="flow", time_limit=30)
    assert (result.status, result.makespan_hours) == ("optimal", 12)
    with pytest.raises(PlanError, match="one calendar"):
        schedule(plan_of(op("A", 1), op("B", 1, calendar="Day")), method="flow")


def test_six_mechanics_take_the_mine_14_hours():
    plan = load(DATA / "mine-20.xlsx")
    rows = tuple(replace(row, capacity=6) if row.name.startswith("Mech") else row for row in plan.resources)
    result = schedule(replace(plan, resources=rows), time_limit=60)
    assert (result.status, result.makespan_hours) == ("optimal", 14)


def test_cp_sat_keeps_minimums_that_only_a_part_of_the_areas_overfills():
    # Of 6, A and B keep 2 each, so A and C together get 4. A's 3 and C's 2 cannot meet, though all 6 are there.
    work = op("A", 2, "3 F"), op("C", 2, "2 F"), op("B", 1, "1 F")
    orders, tags = [Order(name, tag=name) for name in "ABC"], [Tag(name) for name in "ABC"]
    plan = plan_of(*work, crew={"F": 6}, orders=orders, tags=tags, limits=[Limit("A", "F", 2), Limit("B", "F", 2)])
    result = schedule(plan, method="cp-sat")
    assert (result.status, result.makespan_hours) == ("optimal", 4)


def crossed(**last):
    """Placing A/1 first takes the fitter from A/2, which must go first to let its long wait run."""
    return op("A/1", 2, "1 F"), op("A/2", 1, "1 F"), op("A/3", 2, after="2"), op("A/4", 1, after="1 3", **last)


@pytest.mark.parametrize("date", [{"fixed_start": at(3)}, {"deadline": at(4)}])
@pytest.mark.parametrize("others", [0, 400])
@pytest.mark.slow
def test_dates_that_defeat_the_priority_rule_are_kept(date, others):
    plan = plan_of(*crossed(**date), *(op(f"X{n}", 1, "1 F") for n in range(others)), crew={"F": 1}, end=12)
    spans = spans_of(schedule(plan, time_limit=3, repeatable=True).plan)
    assert [spans[f"A/{n}"] for n in "1234"] == [(1, 3), (0, 1), (1, 3), (3, 4)]


def test_a_start_together_that_defeats_the_priority_rule_is_kept():
    # Only A/2 can lead A beside B; A/1 takes both fitters, and is placed first by the rule.
    work = op("A/1", 1, "2 F"), op("A/2", 1, "1 F"), op("B", 1, "1 F")
    plan = plan_of(*work, crew={"F": 2}, rules=[Rule(RuleKind.START_TOGETHER, ("A", "B"))], end=5)
    assert spans_of(schedule(plan, time_limit=5).plan) == {"A/2": (0, 1), "B/10": (0, 1), "A/1": (1, 2)}


@pytest.mark.parametrize("end", [None, 48])
def test_no_schedule_comes_with_just_the_demands_that_clash(end):
    # 3 h of one fitter's work cannot come before a start at 02:00. Nothing else has a part in that.
    work = (
        op("A/1", 2, "1 F"),
        op("A/2", 1, "1 F"),
        op("A/3", 1, "1 W", after="1 2", fixed_start=at(2), deadline=at(30)),
    )
    result = schedule(
        plan_of(*work, op("B", 1, "1 W", fixed_start=at(9)), crew={"F": 1, "W": 1}, end=end), time_limit=30
    )
    assert result.status == "infeasible"
    assert [problem.message for problem in result.problems if problem.severity == "error"] == [
        "No schedule can keep all of the following together; relax any one of them",
        "A/3 is fixed at Mon 11 Jan 02:00: move or remove the fixed start",
        "A/3 comes after 1: remove the link, or let them overlap",
        "A/3 comes after 2: remove the link, or let them overlap",
        "there are only so many of F: bring in more",
    ]
