"""Fixed seeds and a fixed amount of work reach a known quality, and fall short of it with one operator off."""

from dataclasses import replace
from statistics import mean

import pytest

from tests.made_up_plans import shutdown, week, week_with_people
from wrenchplan import schedule
from wrenchplan.model.records import Goal
from wrenchplan.scheduling.search import annealing, genetic, strategy


def on_two_calendars(plan):
    """Which takes it off the fast path."""
    operations = (replace(one, calendar="Day") if n % 9 == 0 else one for n, one in enumerate(plan.operations))
    return replace(plan, operations=tuple(operations))


# The most that each term may have, on average over three seeds.
CASES = {
    "shutdown": (shutdown(2, 120), {"makespan": 175}),
    "shutdown on two calendars": (on_two_calendars(shutdown(2, 120)), {"makespan": 184}),
    "week": (week(1), {"labour_left_out": 891, "lateness": 360}),
    "week with people": (week_with_people(1), {"labour_left_out": 915, "lateness": 340}),
    "workable week": (
        replace(week(1), settings=replace(week(1).settings, goal=Goal.WORKABLE)),
        {"labour_left_out": 915, "waiting": 5},
    ),
}
SWITCHED_OFF = {
    "crossover": (genetic, "WIDEST_SHARE", 0),
    "annealing": (annealing, "anneal", lambda *_: True),
    "ruin and recreate": (strategy, "anneal_units", lambda *_: None),
    "local search": (strategy, "break_ties", lambda _: None),
}


def terms_missed(case):
    plan, most = CASES[case]
    results = [schedule(plan, time_limit=0.3, repeatable=True, method="search", seed=seed) for seed in range(3)]
    reached = {name: mean(result.terms[name] for result in results) for name in most}
    return {name: value for name, value in reached.items() if value > most[name]}


@pytest.mark.parametrize("case", CASES)
def test_the_search_reaches_its_quality(case):
    assert terms_missed(case) == {}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "operator", "term"),
    [
        ("shutdown", "crossover", "makespan"),
        ("shutdown on two calendars", "crossover", "makespan"),
        ("week", "annealing", "labour_left_out"),
        ("week", "local search", "lateness"),
        ("workable week", "ruin and recreate", "labour_left_out"),
        ("week with people", "annealing", "labour_left_out"),
    ],
)
def test_it_falls_short_without_an_operator(monkeypatch, case, operator, term):
    monkeypatch.setattr(*SWITCHED_OFF[operator])
    assert term in terms_missed(case)
