"""Started work in a shutdown that is scheduled afresh."""

import random
from dataclasses import replace

import pytest

from tests.builders import at, op, plan_of, rules_broken, spans_of
from tests.random_plans import random_plan, with_random_people
from wrenchplan import schedule
from wrenchplan.model.records import Assignment, Goal, Person, Resource, Status


def afresh(plan):
    plan = schedule(plan, time_limit=0.3, repeatable=True).plan
    assert rules_broken(plan) == []
    return plan


def held_up(**tables):
    """A/10 could run at any time before A/20 is ready. B and then C take as long as A does, with an hour to spare."""
    return plan_of(
        op("A/10", 2, "1 F", status=Status.STARTED),
        op("A/20", 2, "1 F", after="10", earliest_start=at(20)),
        op("B/10", 4, "1 F"),
        op("B/20", 15, after="10"),
        **tables,
    )


def test_it_goes_on_at_once():
    spans = spans_of(afresh(held_up(crew={"F": 1})))
    assert (spans["A/10"], max(finish for _, finish in spans.values())) == ((0, 2), 22)


@pytest.mark.parametrize("name", ["Ann", "Bob"])
def test_it_goes_on_with_the_same_person(name):
    plan = held_up(resources=[Resource("F", from_people=True)], people=[Person("Ann", "F"), Person("Bob", "F")])
    plan = afresh(replace(plan, assignments=(Assignment("A/10", name),)))
    assert spans_of(plan)["A/10"] == (0, 2)
    assert [one.person for one in plan.assignments if one.operation == "A/10"] == [name]


def test_it_pauses_where_that_shortens_the_shutdown():
    started = op("A", 2, "1 F", status=Status.STARTED), op("C", 2, "1 G", status=Status.STARTED)
    others = op("B/10", 4, "1 F"), op("B/20", 10, after="10")
    spans = spans_of(afresh(plan_of(*started, *others, crew={"F": 1, "G": 1})))
    assert (spans["B/20"], spans["C/10"]) == ((4, 14), (0, 2))


@pytest.mark.slow
def test_it_never_costs_work_or_time(monkeypatch):
    moved = 0
    for seed in range(60):
        dice = random.Random(seed)
        plan = with_random_people(dice, random_plan(dice)) if seed % 2 else random_plan(dice)
        steps = (replace(one, status=Status.STARTED) if dice.random() < 0.4 else one for one in plan.operations)
        plan = replace(plan, operations=tuple(steps), settings=replace(plan.settings, goal=Goal.SHORTEST))
        with monkeypatch.context() as patch:
            patch.setattr("wrenchplan.scheduling.run.without_pauses", lambda _objective, _tasks, solution: solution)
            paused = schedule(plan, time_limit=0)
        result = schedule(plan, time_limit=0)
        assert result.found == paused.found, seed
        if result.found:
            assert (result.scheduled, rules_broken(result.plan)) == (paused.scheduled, []), seed
            assert result.makespan_hours <= paused.makespan_hours, seed
            moved += spans_of(result.plan) != spans_of(paused.plan)
    assert moved
