"""Crew size, levelling and risk."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import stats

from tests.builders import at, op, plan_of, rules_broken, spans_of, with_spans
from tests.random_plans import scheduled_at_random
from wrenchplan import PlanError, check, example, schedule
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import WEEK
from wrenchplan.model.records import Order, Resource
from wrenchplan.model.timeline import Timeline
from wrenchplan.schema.study_tables import DOUBTS, STUDY_SETTINGS, TRADES
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.risk import new_run
from wrenchplan.studies.risk.simulating import chain_of, simulate


def answer(study, plan, *sheets, seconds=60, **choices):
    return STUDIES[study].answer(replace(plan, other_sheets=sheets), choices, Effort(seconds))


def scheduled_plan(seed):
    return scheduled_at_random(random.Random(seed), 30, with_people=seed % 4 == 0)


def small_jobs(seed):
    """Hours and people of four jobs, of which B waits for A; and the plan of them."""
    dice = random.Random(seed)
    work = [(dice.randint(1, 3), dice.randint(1, 3)) for _ in range(4)]
    steps = [
        op(name, hours, f"{people} Fitter", "A/10" * (name == "B"))
        for name, (hours, people) in zip("ABCD", work, strict=True)
    ]
    return work, plan_of(*steps, crew={"Fitter": 5}, settings={"step_minutes": 60})


def uses(work, finish):
    """The head count by hour, for every way to do the work by then."""
    for starts in product(*(range(finish - hours + 1) for hours, _ in work)):
        if starts[1] >= starts[0] + work[0][0]:
            yield [
                sum(n for (hours, n), s in zip(work, starts, strict=True) if s <= t < s + hours) for t in range(finish)
            ]


@pytest.mark.parametrize("seed", range(6))
def test_the_curve_and_the_fewest_people_are_those_of_brute_force(seed):
    work, plan = small_jobs(seed)
    peaks = {finish: min(map(max, uses(work, finish)), default=99) for finish in range(1, 1 + sum(h for h, _ in work))}
    date = work[0][0] + work[1][0] + 1
    found = answer(
        "crew-size",
        plan,
        TRADES.sheet_with([("Fitter", 1, 9, 100)]),
        STUDY_SETTINGS.sheet_with([("Finish by", at(date))]),
    )
    curve = [[n, min(t for t in peaks if peaks[t] <= n)] for n in range(max(n for _, n in work), 10)]
    assert (found.data["curves"], found.data["fewest"]) == ({"Fitter": curve}, {"Fitter": peaks[date]})
    assert found.data["one_more"]["Fitter"] == {"hours": dict(curve)[5] - dict(curve)[6], "cost": 100}
    assert (check(found.plan), found.plan.resources[0].capacity) == ([], peaks[date])


def test_a_week_is_weighed_by_its_hours_and_people_come_and_go_by_name():
    found = answer("crew-size", example("people"), TRADES.sheet_with([("Mechanic", 8, 10)]), seconds=6)
    (points,) = found.curves.values()
    assert [point.people for point in points] == [8, 9, 10]
    assert points[0].hours < points[2].hours
    assert points[2].scenario().people[-1].name == "Extra Mechanic 1"
    assert all(problem.severity == "warning" for point in points for problem in check(point.scenario()))


def test_the_gain_of_one_more_counts_from_the_open_schedule_where_that_does_more():
    """By priority the one fitter does A and leaves B, but the planner has put B in."""
    plan = plan_of(op("A", 4, "1 Fitter"), op("B", 8, "1 Fitter"), crew={"Fitter": 1}, end=8)
    plan = with_spans(replace(plan, orders=(Order("A", priority=1), Order("B"))), {"B/10": (0, 8)})
    found = answer("crew-size", plan, TRADES.sheet_with([("Fitter", 1, 2)]), measure="hours")
    assert (found.data["curves"], found.data["one_more"]["Fitter"]["hours"]) == ({"Fitter": [[1, 8], [2, 12]]}, 4)
    assert found.sentences[0] == "The present 1 Fitter do 8 labour hours, as in the open schedule."


def test_levelling_moves_only_what_gains():
    steps = op("A", 24, "1 Fitter"), op("B", 24, "1 Fitter"), op("C", 1, "1 Welder"), op("D", 5), op("E", 48)
    plan = plan_of(*steps, crew={"Fitter": 2, "Welder": 1})
    spans = {"A/10": (0, 24), "B/10": (0, 24), "C/10": (3, 4), "D/10": (7, 12), "E/10": (0, 48)}
    found = answer("level", with_spans(plan, spans))
    assert (found.data["before"], found.data["after"], found.data["moved"] in (["A/10"], ["B/10"])) == (6, 4, True)
    again = answer("level", found.plan)
    assert (again.headline, again.data["moved"]) == ("Levelling gains nothing here", [])
    assert again.plan.schedule == found.plan.schedule


def test_levelling_allows_the_load_of_the_whole_period():
    work = op("A", 24, "1 Fitter"), op("B", 24, "1 Fitter"), op("E", 48)
    plan = plan_of(*work, crew={"Fitter": 2}, end=168, settings={"load_percent": 20})
    found = answer("level", with_spans(plan, {"A/10": (0, 24), "B/10": (0, 24), "E/10": (0, 48)}))
    assert (found.data["before"], found.data["after"]) == (4, 2)
    assert max(finish for _, finish in spans_of(found.plan).values()) == 48


def test_the_allowance_counts_only_working_time():
    plan = plan_of(op("A", 8, "1 Fitter"), resources=[Resource("Fitter", capacity=1, calendar="Day")])
    found = answer("risk", plan, DOUBTS.sheet_with([("A/10", 8, 11)]))
    assert found.data["p80_hours"] - found.data["planned_hours"] > 15
    assert found.data["allowance_hours"] == pytest.approx(stats.beta(1, 5, 0, 3).ppf(0.8), abs=0.1)


def test_a_date_that_no_head_count_meets_is_said():
    found = answer(
        "crew-size",
        plan_of(op("A", 5, "1 Fitter"), crew={"Fitter": 1}),
        STUDY_SETTINGS.sheet_with([("Finish by", at(4))]),
    )
    assert (found.found, found.plan, found.headline) == (False, None, "These head counts cannot meet Mon 11 Jan 04:00")


@pytest.mark.parametrize("objective", ["changes", "peak"])
@pytest.mark.parametrize("seed", range(15))
def test_levelling_finds_what_brute_force_does(seed, objective):
    work, plan = small_jobs(seed)
    plan = schedule(
        replace(plan, operations=(*plan.operations, op("E", 7)), orders=(*plan.orders, Order("E"))), time_limit=0
    ).plan
    period, finish = 1 + seed % 2, round(max(finish for _, finish in spans_of(plan).values()))

    def score(use):
        heads = [max(use[n : n + period]) for n in range(0, finish, period)]
        return max(heads) if objective == "peak" else np.abs(np.diff([0, *heads, 0])).sum()

    found = answer("level", plan, STUDY_SETTINGS.sheet_with([("Levelling period", period)]), objective=objective)
    assert found.data["bound"] <= found.data["after"] == min(score(use) for use in uses(work, finish) if max(use) <= 5)


@pytest.mark.parametrize("seed", range(80))
def test_a_levelled_schedule_is_valid_with_the_same_work_and_no_later(seed, monkeypatch):
    monkeypatch.setattr("wrenchplan.studies.level.search.MOVES_AN_OPERATION", 300)
    plan = scheduled_plan(seed)
    found = answer("level", plan, STUDY_SETTINGS.sheet_with([("Levelling period", 4)]))
    before, after = plan.schedule.spans, found.plan.schedule.spans
    assert rules_broken(found.plan) == []
    assert (after.keys(), found.data["after"] <= found.data["before"]) == (before.keys(), True)
    assert max(span.finish for span in after.values()) <= max(span.finish for span in before.values())


@pytest.mark.parametrize("seed", range(150))
def test_with_the_planned_durations_a_run_gives_the_planned_times(seed):
    backlog = Backlog(scheduled_plan(seed))
    spans = backlog.spans(backlog.plan.schedule)
    chain, tasks = chain_of(Timeline(backlog, 20 * WEEK), spans)
    run, room = new_run(chain), np.zeros(len(tasks), np.int64)
    simulate(chain, run, np.array([[task.minutes for task in tasks]]), room.copy(), room)
    assert {t.key: (a, b) for t, a, b in zip(tasks, run.start.tolist(), run.finish.tolist(), strict=True)} == spans


def test_the_chances_are_those_of_an_independent_simulation():
    """One fitter hands over from A to B, beside C."""
    plan = plan_of(op("A", 10, "1 Fitter"), op("B", 10, "1 Fitter"), op("C", 21), crew={"Fitter": 1})
    plan = with_spans(plan, {"A/10": (0, 10), "B/10": (10, 20), "C/10": (0, 21)})
    doubts = DOUBTS.sheet_with([("A/10", 8, 24), ("B/10", 10, 10), ("C/10", 15, 27)])
    found = answer("risk", plan, doubts, STUDY_SETTINGS.sheet_with([("Runs", 20_000), ("Finish by", at(24.5))])).data
    a, c = stats.beta(1.5, 4.5, 8, 16).rvs(200_000, 1), stats.beta(3, 3, 15, 12).rvs(200_000, 2)
    finishes = np.maximum(a + 10, c)
    assert [found["p50_hours"], found["p80_hours"]] == pytest.approx(np.percentile(finishes, [50, 80]), abs=0.1)
    assert found["chance"] == pytest.approx((finishes <= 24.5).mean(), abs=0.015)
    first = (a + 10 > c).mean()
    assert found["critical"] == pytest.approx({"A/10": first, "B/10": first, "C/10": 1 - first}, abs=0.015)


def test_an_overrun_goes_on_in_the_next_shift():
    plan = plan_of(op("A", 8, "1 Fitter"), resources=[Resource("Fitter", capacity=1, calendar="Day")])
    found = answer("risk", plan, DOUBTS.sheet_with([("A/10", 8, 11)]))
    assert 24 + 8 < found.data["p50_hours"] < found.data["p80_hours"] < 24 + 11


@pytest.mark.parametrize(
    ("study", "sheet", "words"),
    [
        ("risk", DOUBTS.sheet_with([("A/10", 6, 9)]), "Risk B2 (Optimistic (h)): 6 h is above the duration of A/10"),
        ("risk", DOUBTS.sheet_with([("Z/10", 1, 9)]), 'Risk A2 (Operation): there is no operation "Z/10"'),
        ("risk", STUDY_SETTINGS.sheet_with([("Runs", 0)]), 'Study settings B2 (Value): Runs: "0" must be above 0'),
        (
            "level",
            STUDY_SETTINGS.sheet_with([("Levelng", 8)]),
            'Study settings A2 (Setting): "Levelng" is not a setting',
        ),
        (
            "crew-size",
            TRADES.sheet_with([("Fitter", 5, 2)]),
            "Crew size B2 (Fewest): Fitter's Fewest is above its Most",
        ),
        ("crew-size", STUDY_SETTINGS.sheet_with([("Finish by", at(-50))]), "Study settings B2 (Value): this is before"),
    ],
)
def test_meaningless_input_is_refused_at_its_cell(study, sheet, words):
    with pytest.raises(PlanError) as raised:
        answer(study, plan_of(op("A", 5, "1 Fitter"), crew={"Fitter": 1}), sheet)
    assert str(raised.value).startswith(words)


def test_a_schedule_that_breaks_a_rule_is_not_studied():
    plan = with_spans(plan_of(op("A", 2, "1 F"), op("B", 2, "1 F"), crew={"F": 1}), {"A/10": (0, 2), "B/10": (0, 2)})
    with pytest.raises(PlanError, match="mend that, or schedule again"):
        answer("level", plan)
