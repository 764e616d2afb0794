"""Which training pays, and the other studies where people have several trades."""

import json
import random
import threading
from dataclasses import replace

import pytest

from tests.analysis.test_shared_people import staffed
from tests.builders import at, op, plan_of, rules_broken, spans_of
from tests.studies.test_of_the_plan import answer
from wrenchplan import PlanError, load, save, schedule
from wrenchplan.cli import main
from wrenchplan.model.progress import Stopped
from wrenchplan.model.records import Absence, Goal, Order, Person, Requirement, Resource
from wrenchplan.scheduling.continuing import continued
from wrenchplan.schema.study_tables import AVAILABLE, EXTRA, STUDY_SETTINGS, TRADES, TRAININGS
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.effort import Effort

PEOPLE = (Person("Ann", "Fitter"), Person("Bob", "Fitter"), Person("Cy", "Oiler"))


def backlog(*operations, people=PEOPLE, end=8, **more):
    return staffed(*((one, None) for one in operations), people=people, end=end, **more)


OILING = backlog(op("A", 8, "1 Oiler"), op("B", 6, "1 Oiler"), op("C", 8, "1 Fitter"))


def test_an_idle_fitter_learns_to_oil(tmp_path, capsys):
    save(OILING, tmp_path / "in.xlsx")
    assert (
        main(["study", "training", str(tmp_path / "in.xlsx"), "--json", "--save-plan", str(tmp_path / "a.xlsx")]) == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert found["best"] == {
        "person": "Ann",
        "learns": "Oiler",
        "kind": "trade",
        "alike": ["Bob"],
        "hours_added": 6,
        "hours_saved": 0,
        "verdict": "gains",
    }
    assert (found["candidates"], found["orders_in"], found["orders_out"]) == (2, ["B"], [])
    trained = load(tmp_path / "a.xlsx")
    assert (trained.people[0].other_trades, len(trained.schedule.spans), rules_broken(trained)) == (("Oiler",), 3, [])


def test_a_qualification_that_nobody_holds_counts():
    plan = backlog(op("A", 5, "2 Fitter", qualifications=(Requirement("Rigging", 1),)), op("B", 1, "1 Oiler"))
    assert answer("training", plan).headline == "Train Ann in Rigging: 10 h more work"


def test_a_shutdown_is_judged_by_its_finish():
    found = answer("training", replace(OILING, settings=replace(OILING.settings, end=None)))
    assert found.headline == "Train Ann as Oiler: done 6 h sooner"


def test_higher_ranked_work_counts_before_more_hours():
    work = op("A", 8, "1 Oiler"), op("B", 2, "1 Oiler"), op("C", 8, "2 Fitter")
    found = answer("training", backlog(*work, orders=[Order("A", priority=1), Order("B", priority=2)]))
    assert found.headline == "Train Ann as Oiler: more of the urgent work, though no more hours"
    assert (found.data["orders_in"], found.data["orders_out"]) == (["B"], ["C"])


def test_it_says_when_none_helps_and_why():
    found = answer("training", backlog(op("A", 8, "1 Oiler"), op("B", 1, "1 Fitter")))
    assert (found.words[0], found.plan) == ("All the work that is ready already fits.", None)
    by_capacity = replace(OILING, resources=(OILING.resources[0], Resource("Oiler", capacity=1)))
    found = answer("training", by_capacity)
    assert found.headline == "No single training helps"
    assert "Oiler is not From people, so training adds nobody there. Tick that under Resources." in found.words
    with pytest.raises(PlanError, match="no people to train"):
        answer("training", plan_of(op("A", 1, "1 Fitter"), crew={"Fitter": 1}))


def test_its_sheet_says_who_may_learn_what():
    found = answer("training", OILING, TRAININGS.sheet_with([("oiler", None, "Bob")]))
    assert (found.headline, found.data["candidates"]) == ("Train Bob as Oiler: 6 h more work", 1)
    assert answer("training", OILING, TRAININGS.sheet_with([("Fitter", "Oiler")])).plan is None
    with pytest.raises(PlanError, match=r"A2.*named Oyler"):
        answer("training", OILING, TRAININGS.sheet_with([("Oyler",)]))


def test_a_lucky_search_is_no_gain(monkeypatch):
    """Here each search without training misses an order that fits."""

    def unlucky(plan, **options):
        result = schedule(plan, **options)
        if any(one.other_trades for one in plan.people):
            return result
        spans = {key: span for key, span in result.plan.schedule.spans.items() if key != "B/10"}
        return replace(result, status="feasible", plan=result.plan.with_schedule(replace(plan.schedule, spans=spans)))

    monkeypatch.setattr("wrenchplan.studies.training.race.schedule", unlucky)
    found = answer("training", backlog(op("A", 8, "1 Oiler"), op("B", 1, "1 Fitter")))
    assert (found.headline, found.data["before"]["labour_hours"]) == ("No single training helps", 9)


@pytest.mark.parametrize("goal", [Goal.PRIORITY, Goal.WORKABLE])
def test_a_search_that_goes_on_keeps_the_week_and_adds_to_it(goal):
    plan = replace(OILING, settings=replace(OILING.settings, goal=goal))
    week = schedule(plan, time_limit=0).plan
    same = continued(week, 0.1, 0, threading.Event())
    assert (same.schedule.spans, same.assignments) == (week.schedule.spans, week.assignments)
    fuller = continued(replace(week, people=SHARED), 0.1, 0, threading.Event())
    assert (len(week.schedule.spans), len(fuller.schedule.spans), rules_broken(fuller)) == (2, 3, [])


def test_stop_gives_no_gain_from_half_a_search():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Stopped):
        STUDIES["training"].answer(OILING, {}, Effort(5, cancel))


@pytest.mark.parametrize("seed", range(6))
def test_no_training_beats_the_one_that_is_named(seed):
    dice, goal = random.Random(seed), (Goal.PRIORITY, Goal.SHORTEST)[seed % 2]
    people = [Person(f"P{n}", trade, qualifications=("Q",) * dice.randint(0, 1)) for n, trade in enumerate("XXYZ")]
    asked = [(), (), (Requirement("Q", None),)]
    work = [
        op(name, dice.randint(1, 4), f"1 {dice.choice('XYYZ')}", qualifications=dice.choice(asked)) for name in "ABCDEF"
    ]
    plan = backlog(*work, people=people, end=5 if goal is Goal.PRIORITY else None, settings={"step_minutes": 60})

    def figures(plan):
        return -(result := schedule(plan, time_limit=5)).labour_hours, result.makespan_hours * (goal is Goal.SHORTEST)

    trained = [replace(one, other_trades=(trade,)) for one in people for trade in "XYZ" if trade != one.trade]
    trained += [replace(one, qualifications=("Q",)) for one in people]
    plans = (replace(plan, people=tuple(new if one.name == new.name else one for one in people)) for new in trained)
    before, best, found = figures(plan), min(map(figures, plans)), answer("training", plan).data["best"]
    assert (found and found["hours_added"]) == (None if best == before else before[0] - best[0])
    if found and goal is Goal.SHORTEST:
        assert found["hours_saved"] == before[1] - best[1]


SHARED = (replace(PEOPLE[0], other_trades=("Oiler",)), *PEOPLE[1:])


def test_the_medium_term_lends_hours_before_it_buys_any():
    settings = STUDY_SETTINGS.sheet_with([("Periods", 1), ("Capacity safety (%)", 100)])

    def cost(fitting, oiling):
        work = [
            op(f"{trade}{n}", 84, f"1 {trade}")
            for trade, count in (("Fitter", fitting), ("Oiler", oiling))
            for n in range(count)
        ]
        prices = EXTRA.sheet_with([(trade, 1, 1000) for trade in ("Fitter", "Oiler")])
        return answer("medium-term", backlog(*work, people=SHARED), settings, prices).data["cost"]

    assert [cost(2, 4), cost(4, 4), cost(0, 5)] == pytest.approx([0, 168, 84], abs=0.01)


def test_a_portfolio_is_filled_with_everybody_once():
    plan = backlog(op("A", 10, "1 Fitter"), op("B", 20, "1 Oiler"), people=SHARED)
    sheets = {sheet.name: sheet for sheet in STUDIES["portfolio"].filled(plan, ["A/10", "B/10"])}
    assert {row[0]: row[1].split(";")[0] for row in sheets[AVAILABLE.sheet].rows[1:]} == {
        "Fitter": "168",
        "Oiler": "336",
    }


def test_a_crew_is_cut_by_those_with_one_trade():
    plan = backlog(op("A", 8, "2 Oiler"), op("B", 8, "1 Fitter"), people=SHARED[::-1])
    assert answer("crew-size", plan, TRADES.sheet_with([("Fitter", 1, 2)])).data["curves"]["Fitter"][:2] == [
        [1, 16],
        [2, 24],
    ]


def test_levelling_keeps_one_team():
    """The most even plan would have A run across the change from Ann to Bob."""
    people = (Person("Ann", "Fitter"), Person("Bob", "Fitter"), Person("Cy", "Fitter"))
    away = [Absence("Ann", at(3), at(9)), Absence("Bob", at(0), at(3)), Absence("Cy", at(2), at(9))]
    plan = staffed(
        (op("A", 2, "1 Fitter", one_team=True), 0, "Ann"),
        (op("B", 2, "1 Fitter", fixed_start=at(0)), 0, "Cy"),
        (op("C", 1, "1 Fitter", fixed_start=at(4)), 4, "Bob"),
        people=people,
        absences=away,
        settings={"step_minutes": 60},
    )
    found = answer("level", plan, STUDY_SETTINGS.sheet_with([("Levelling period (h)", 1)]), objective="peak")
    assert rules_broken(found.plan) == []
    assert spans_of(found.plan)["A/10"] != (2, 4)
