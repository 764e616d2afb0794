import random
import threading

import pytest

from tests.builders import DATA, at, op, plan_of, spans_of
from tests.random_plans import random_plan
from tests.sampling import assert_for_seeds
from wrenchplan import PlanError, check, example, load, schedule
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Order


def judge_rule_and_search(plan):
    rule, searched = schedule(plan, time_limit=0), schedule(plan, time_limit=0.02)
    for result in (rule, searched):
        if result.found:
            assert {problem.severity for problem in check(result.plan)} <= {"warning"}
            to_do = {key for key, task in Backlog(plan).tasks.items() if task.to_do}
            assert to_do <= {*result.plan.schedule.spans, *result.plan.schedule.reasons}
        else:
            assert result.problems[0].severity == "error"
    if rule.found:
        assert list(searched.labour_hours_by_rank.values()) >= list(rule.labour_hours_by_rank.values())
    return rule.scheduled and searched.scheduled


@pytest.mark.parametrize("size", [5, *(pytest.param(size, marks=pytest.mark.slow) for size in (12, 30))])
def test_random_plans_give_valid_schedules_that_are_no_worse_than_the_rule(size):
    seeds = range(100 * size, 100 * size + 100)
    assert_for_seeds(seeds, lambda seed: judge_rule_and_search(random_plan(random.Random(seed), size)), at_least=50)


@pytest.mark.parametrize(("name", "hours"), [("plastics-45", 100), ("mine-20", 12)])
def test_known_answers(name, hours):
    result = schedule(load(DATA / f"{name}.xlsx"), time_limit=60)
    assert (result.status, result.makespan_hours, result.bound, result.left) == ("optimal", hours, hours, 0)


def test_the_search_finds_hours_that_the_rule_misses():
    # The rule takes the 3 h job first, and then neither 2 h job fits into 4 h.
    plan = plan_of(op("A", 3, "1 F"), op("B", 2, "1 F"), op("C", 2, "1 F"), crew={"F": 1}, end=4)
    assert schedule(plan, time_limit=0).labour_hours == 3
    assert schedule(plan, time_limit=0.5).labour_hours == 4


def test_no_amount_of_low_ranked_work_displaces_higher():
    plan = plan_of(op("A", 1, "1 F"), op("B", 4, "5 F"), crew={"F": 5}, orders=[Order("A", priority=1)], end=4)
    assert set(schedule(plan, time_limit=0.2).plan.schedule.spans) == {"A/10"}


def test_among_equal_plans_less_lateness_comes_before_higher_ranks_earlier():
    orders = [Order("A", priority=2), Order("B", priority=3, due=at(1)), Order("C", priority=1)]
    plan = plan_of(*(op(name, 1, "1 F") for name in "ABC"), crew={"F": 1}, orders=orders, end=9)
    assert spans_of(schedule(plan, time_limit=2).plan) == {"B/10": (0, 1), "C/10": (1, 2), "A/10": (2, 3)}


def test_cancel_keeps_the_best_so_far():
    cancel, seen = threading.Event(), []

    def watch(progress):
        seen.extend([progress.best] if progress.best else [])
        if len(seen) == 2:
            cancel.set()

    result = schedule(example("week"), time_limit=3600, goal="Priority", progress=watch, cancel=cancel)
    first, better, last = (list(one.labour_hours_by_rank.values()) for one in (*seen[:2], result))
    assert first < better <= last


def test_bad_data_raises_with_every_error():
    with pytest.raises(PlanError) as raised:
        schedule(plan_of(op("A", 1, "1 Nobody"), op("B", 1, after="nothing")))
    assert len(raised.value.problems) == 2


def test_clashing_fixed_starts_are_infeasible():
    plan = plan_of(op("A", 2, "1 F", fixed_start=at(1)), op("B", 2, "1 F", fixed_start=at(2)), crew={"F": 1})
    assert schedule(plan).status == "infeasible"


def test_an_empty_plan_is_no_error():
    result = schedule(plan_of())
    assert (result.found, result.scheduled) == (True, 0)
