import random
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.builders import at, op, plan_of
from tests.random_plans import random_plan
from tests.sampling import assert_for_seeds
from wrenchplan import PlanError, check, example
from wrenchplan.model.records import Order
from wrenchplan.schema.study_tables import EXTRA, ORDER_WINDOWS, STUDY_SETTINGS
from wrenchplan.studies.catalogue import MEDIUM_TERM
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.medium_term.activities import chains, judged, parts_of
from wrenchplan.studies.medium_term.detailing import detailed, operation_shares
from wrenchplan.studies.medium_term.model import extents


@pytest.fixture(autouse=True)
def _no_search_in_detail(monkeypatch):
    monkeypatch.setattr("wrenchplan.studies.medium_term.SECONDS_TO_SCHEDULE", 0)


def by_day(plan, periods, *sheets, **choices):
    figures = [("Periods", periods), ("Period (days)", 1), ("Chain safety", 100), ("Capacity safety", 100)]
    return MEDIUM_TERM.answer(
        replace(plan, other_sheets=(STUDY_SETTINGS.sheet_with(figures), *sheets)), choices, Effort(60)
    )


@pytest.mark.parametrize("shape", ["in", "out", "any"])
@pytest.mark.parametrize("seed", range(40))
def test_a_cut_is_as_good_as_brute_force_finds(seed, shape):
    dice = random.Random(seed)
    lengths = [dice.choice([0, 2, 3, 4, 5, 6, 12]) for _ in range(dice.randint(2, 7 if shape == "any" else 10))]
    arcs = [(dice.randrange(n), n) for n in range(1, len(lengths)) for _ in range(1 + (shape == "any" and n % 2))]
    arcs = list({arc[::-1] if shape == "in" else arc for arc in arcs})
    part = parts_of(lengths, arcs, 10)
    every = (frozenset(cut) for size in range(len(arcs) + 1) for cut in combinations(arcs, size))
    own = frozenset((a, b) for a, b in arcs if part[a] != part[b])
    assert judged(lengths, arcs, own, 10) == min(judged(lengths, arcs, cut, 10) for cut in every)


def test_a_cut_by_hand():
    assert parts_of([6, 3, 4, 5, 12], [(0, 1), (1, 2), (2, 3), (3, 4)], 10) == [0, 0, 2, 2, 4]


@pytest.mark.parametrize("timing", ["late", "early"])
@pytest.mark.parametrize("seed", range(12))
def test_the_plan_is_the_best_of_all_windows(seed, timing):
    """A is two activities in a row, B one that takes two days, and C one. Each has a run of days, in every way."""
    dice = random.Random(seed)
    people, weights, dues = (
        [dice.randint(*ends) for _ in range(n)] for ends, n in (((1, 2), 4), ((1, 9), 3), ((2, 4), 3))
    )
    hours = [20, dice.randint(8, 24), dice.randint(25, 48), dice.randint(4, 24)]
    steps = [
        op(key, h, f"{n} F", "10" * (key == "A/20"))
        for key, h, n in zip(["A/10", "A/20", "B", "C"], hours, people, strict=True)
    ]
    windows = ORDER_WINDOWS.sheet_with(
        (name, None, at(24 * due - 1), w) for name, due, w in zip("ABC", dues, weights, strict=True)
    )
    plan = plan_of(*steps, crew={"F": 2})
    figures = by_day(plan, 4, windows, EXTRA.sheet_with([("F", 2, 5, 7)]), timing=timing).data

    def score(days):
        bounds = [(0, min(1, 24 / h) * (a <= t <= b)) for h, (a, b) in zip(hours, days, strict=True) for t in range(4)]
        load = np.hstack([*(np.eye(4) * h * n for h, n in zip(hours, people, strict=True)), -np.eye(4), -np.eye(4)])
        whole = np.pad(np.kron(np.eye(4), np.ones(4)), ((0, 0), (0, 8)))
        best = linprog(
            [0] * 16 + [2] * 4 + [7] * 4, load, [48] * 4, whole, [1] * 4, bounds + [(0, 5)] * 4 + [(0, None)] * 4
        )
        waits = [due - days[n][0] for due, n in zip(dues, (0, 2, 3), strict=True)]
        return round(best.fun, 3), np.dot(weights, waits if timing == "late" else [days[n][1] + 1 for n in (1, 2, 3)])

    def runs(due, least):
        return [(a, due - 1) if timing == "late" else (0, a + least - 1) for a in range(due - least + 1)]

    ways = [((a, m), (m + 1, b)) for a, b in runs(dues[0], 2) for m in range(a, b)]
    best = min(
        score((*first, second, third)) for first, second, third in product(ways, runs(dues[1], 2), runs(dues[2], 1))
    )
    assert (figures["cost"], figures["work_in_progress"]) == pytest.approx(best, abs=2e-3)


@pytest.mark.parametrize("seed", range(20))
def test_with_resources_ignored_work_in_progress_is_within_a_period_of_the_best(seed):
    """For operations that fill a period without a rest. The detailed best is the order's longest chain."""
    dice, steps, trees = random.Random(seed), [], {}
    for name in "ABC":
        hours, arcs = dice.choice([4, 6, 8, 12, 24]), [(n, dice.randrange(n)) for n in range(1, dice.randint(1, 10))]
        steps += [
            op(f"{name}/{n}", hours, after=" ".join(str(a) for a, b in arcs if b == n)) for n in range(len(arcs) + 1)
        ]
        trees[name] = hours, arcs, dice.randint(1, 9)
    found = by_day(
        plan_of(*steps), 12, ORDER_WINDOWS.sheet_with((name, None, None, tree[2]) for name, tree in trees.items())
    )
    day = {
        task.key: own.argmax()
        for task, own in operation_shares(found.outcome.work.activities, found.outcome.shares, 24 * 60)
    }
    excess = 0
    for name, (hours, arcs, weight) in trees.items():
        starts = [24 * (day[f"{name}/0"] + 1) - hours]
        for n, after in arcs:
            starts.append(min(starts[after], 24 * (day[f"{name}/{n}"] + 1)) - hours)
        assert all(start >= 24 * day[f"{name}/{n}"] for n, start in enumerate(starts))
        excess += weight * (12 * 24 - min(starts) - max(chains([hours] * len(starts), arcs)))
    assert 0 <= excess <= 24 * sum(tree[2] for tree in trees.values())


def judge_links_windows_and_periods(seed):
    plan = random_plan(random.Random(seed), 30)
    if seed % 3:  # with their pins and deadlines, most of these plans are refused
        orders = tuple(replace(one, deadline=None) for one in plan.orders)
        operations = tuple(replace(one, fixed_start=None, deadline=None) for one in plan.operations)
        plan = replace(plan, orders=orders, operations=operations)
    try:
        found = by_day(plan, 14)
    except PlanError as error:
        assert all(one.code.startswith(("short-window", "no-work", "fixed-start")) for one in error.problems)
        return False
    activities, (begins, ends) = found.outcome.work.activities, extents(found.outcome.shares)
    assert found.outcome.shares.sum(axis=1) == pytest.approx(1)
    assert (found.outcome.shares <= activities.most_share[:, None] + 1e-5).all()
    assert (ends[activities.links[:, 0]] < begins[activities.links[:, 1]]).all()
    assert ((found.outcome.work.first <= begins) & (ends <= found.outcome.work.last)).all()
    for period in set(begins.tolist()):
        week = detailed(found.outcome.outlook, activities, found.outcome.shares, found.outcome.overtime, period)
        assert [one for one in check(week) if one.severity == "error" and not one.code.startswith("fixed-start")] == []
    return len(activities.links)


@pytest.mark.parametrize("first", [0, 30])
def test_any_plan_keeps_its_links_and_windows_and_every_period_can_be_scheduled(first):
    assert_for_seeds(range(first, first + 30), judge_links_windows_and_periods, at_least=6)


def test_orders_that_wait_for_each_other_are_cut_where_they_meet():
    found = by_day(plan_of(op("A/1", 1), op("B/1", 1, after="A/1"), op("A/2", 1, after="1 B/1")), 3)
    assert [one["shares"] for one in found.data["activities"]] == np.eye(3).tolist()


def test_bought_hours_become_hands_in_the_detailed_plan():
    plan = plan_of(op("A", 24, "1 F"), op("B", 20, "1 F"), crew={"F": 1})
    found = by_day(plan, 1, EXTRA.sheet_with([("F", 10, 5, 30)]))
    assert (found.data["cost"], found.data["overtime"], found.data["subcontract"]) == (500, {"F": [5]}, {"F": [15]})
    assert ([row.change for row in found.plan.availability], check(found.plan)) == ([1], [])
    assert found.data["does_not_fit"] == []


def test_the_examples_first_week_is_a_valid_schedule(monkeypatch):
    monkeypatch.setattr("wrenchplan.studies.medium_term.planning.SECONDS_FOR_ALL", 0.1)
    found = MEDIUM_TERM.answer(example("medium-term"), {}, Effort(1))
    assert (bool(found.plan.schedule.spans), check(found.plan)) == (True, [])
    assert 0 < found.data["cost_bound"] <= found.data["cost"] + 0.01


@pytest.mark.parametrize(
    ("order", "sheet", "words"),
    [
        (
            Order("A"),
            ORDER_WINDOWS.sheet_with([("A", None, at(1))]),
            "Order windows C2 (Latest finish): the window of order A",
        ),
        (
            Order("A", deadline=at(20)),
            ORDER_WINDOWS.sheet_with([]),
            "Orders row 2 (Deadline): the window of order A is too",
        ),
        (Order("A"), EXTRA.sheet_with([("F", 1, 2)]), "Extra capacity C2 (Most overtime (h)): F is "),
    ],
)
def test_what_is_impossible_has_its_cause_and_place(order, sheet, words):
    with pytest.raises(PlanError) as raised:
        by_day(plan_of(op("A", 40, "1 F"), op("B", 20, "1 F"), crew={"F": 1}, orders=[order]), 2, sheet)
    assert str(raised.value).startswith(words)
