"""The shared folder's judge shares no code with the product, and has to accept what the product writes."""

import random
import re
import subprocess
import sys
from collections import Counter
from dataclasses import asdict, replace
from importlib import import_module

import pytest

from tests.builders import with_spans
from tests.random_names import named_by_hand
from tests.random_plans import random_plan, with_shared_people
from tests.random_production import spans_by_hand, with_production
from wrenchplan import load, save, schedule
from wrenchplan.checks.names import name_problems
from wrenchplan.checks.reserve import judged_by_names
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.figures import TeamFigures, figures_of, team_figures_of, workability_of
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import Timeline, timeline_for


def run_tool(shared, name, *arguments):
    done = subprocess.run([sys.executable, "-B", shared / "tools" / name, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def judge(shared, source, folder):
    result = schedule(load(source), time_limit=1)
    assert result.scheduled >= 20
    save(result.plan, folder / "out.xlsx")
    run_tool(shared, "check_schedule.py", source, folder / "out.xlsx")


@pytest.mark.parametrize("name", ["plastics-45", "mine-20"])
def test_published_examples(shared, tmp_path, name):
    judge(shared, shared / "examples" / f"{name}.xlsx", tmp_path)


@pytest.mark.parametrize("goal", [(), ("--shutdown",)])
@pytest.mark.parametrize("seed", ["2", "3"])
def test_synthetic_plants(shared, tmp_path, seed, goal):
    run_tool(shared, "make_plant.py", tmp_path / "plant.xlsx", "--orders", "1500", "--seed", seed, *goal)
    judge(shared, tmp_path / "plant.xlsx", tmp_path)


@pytest.fixture
def tools(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared / "tools")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return import_module("check_schedule"), import_module("measure_week")


def test_the_judge_accepts_teams_of_people_with_several_trades(tools, tmp_path):
    path, named = tmp_path / "plan.xlsx", 0
    for seed in range(60):
        dice = random.Random(seed)
        plan = with_shared_people(dice, random_plan(dice, 25))
        # The judge knows no fixed names, and spreads counted qualifications over several trades in another way.
        plain = (
            replace(
                one,
                fixed_names=(),
                qualifications=one.qualifications * ([name for _, name in one.needs] in (["Fitter"], ["Welder"])),
            )
            for one in plan.operations
        )
        result = schedule(replace(plan, operations=tuple(plain)), time_limit=0.05 * (seed % 2), repeatable=True)
        save(result.plan, path)
        assert tools[0].judge(path, path)["first_violations"] == [], seed
        named += bool(result.scheduled and result.workability.teams.other_trade_hours)
    assert named >= 10


def set_by_hand(seed, path):
    dice = random.Random(seed)
    backlog = Backlog(with_production(dice, random_plan(dice)))
    timeline = Timeline(backlog, backlog.clock.end or 9000)
    spans = spans_by_hand(dice, timeline)
    save(with_spans(backlog.plan, {key: (start / 60, finish / 60) for key, (start, finish) in spans.items()}), path)
    return timeline, spans


def test_both_judges_flag_the_same_breaches_of_what_production_asks(tools, tmp_path):
    theirs, path, seen = tools[0], tmp_path / "plan.xlsx", Counter()
    for seed in range(200):
        timeline, spans = set_by_hand(seed, path)
        problem, their_spans, names = theirs.load(path, path)
        ours, rules = set(), timeline.backlog.plan.rules
        for found in violations(timeline.backlog, spans, timeline):
            first, *others = found.message.split()
            if found.code == "not-ready":
                ours.add(f"{first} starts before its order is ready")
            elif found.code == "window":
                ours.add(f"{first} stops {others[1]} outside its windows")
            elif found.code == "load":
                ours.add(f"{first} is loaded")
            elif found.code == "keep-running":
                ours.add(f"rule Keep running on {'; '.join(rules[found.place.index].members)} is broken")
            seen[found.code] += 1
        assert ours == {
            *(said for said in theirs.broken_dates(problem, their_spans) if said.endswith("is ready")),
            *theirs.broken_stops(problem, their_spans),
            *(said.partition(" past")[0] for said in theirs.broken_loads(problem, their_spans, names)),
        }, seed
    assert min(seen[code] for code in ("not-ready", "window", "load", "keep-running")) >= 10


def test_the_figures_are_those_of_the_independent_measure(tools, tmp_path):
    path, seen = tmp_path / "plan.xlsx", Counter()
    for seed in range(60):
        timeline, spans = set_by_hand(seed, path)
        backlog, theirs, found = timeline.backlog, tools[1].measure(path, path), workability_of(timeline, spans)
        ours = {key: getattr(found, key) for key in ("waiting_hours", "downtime_hours", "stops")}
        ours["labour_hours"] = figures_of(backlog, spans).labour_hours
        # The measure takes an order that is partly in for done, and counts one with nothing to do as due.
        is_in = [{task.key in spans for task in tasks if task.to_do} for tasks in backlog.tasks_of.values()]
        if backlog.clock.end and all(len(own) == 1 for own in is_in):
            ours |= {"urgent_mean_finish_hours": found.priority_1_finish_hours, "on_time": found.on_time_orders}
            ours["due_in_period"] = found.due_orders - len(found.overdue_orders)
        assert ours == pytest.approx({key: theirs[key] for key in ours}), seed
        seen.update(key for key, value in ours.items() if value)
    assert len(seen) == 7
    assert min(seen.values()) >= 3


def named_at_random(theirs, path, count):
    for seed in range(count):
        save(plan := named_by_hand(random.Random(seed)), path)
        backlog = Backlog(plan)
        spans = backlog.spans(plan.schedule)
        yield seed, timeline_for(backlog, spans), spans, theirs.load(path, path)


def test_both_judges_flag_the_same_names(tools, tmp_path):
    theirs, seen = tools[0], Counter()
    for seed, timeline, spans, their_plan in named_at_random(theirs, tmp_path / "plan.xlsx", 400):
        names, ours = timeline.backlog.plan.assignments, set()
        said = [*theirs.broken_names(*their_plan), *theirs.broken_loads(*their_plan)]
        expected = {re.sub(" (at|past) .*", "", sentence) for sentence in said}
        loads = (problem for problem in violations(timeline.backlog, spans, timeline) if problem.code == "load")
        found = [problem for problem in (*name_problems(timeline, spans), *loads) if problem.severity == "violation"]
        if not names:
            assert bool(found) == bool(expected), seed
            continue
        for problem in found:
            key, person = problem.operations[0], problem.place.sheet == "Names" and names[problem.place.index].person
            if problem.code == "load":
                ours.add(f"{re.search('Fitter|Welder', problem.message)[0]} is loaded")
            elif problem.code == "name-twice":
                ours |= {f"{person} is in two places"} if len(set(problem.operations)) > 1 else set()
            elif problem.code == "name-duty":
                ours.add(f"{person} is named for {key} while off duty")
            elif problem.code != "name-time":
                ours.add(f"{key} changes its team" if problem.code == "one-team" else f"{key} has the wrong team")
        seen.update({problem.code for problem in found} or ["valid"])
        if any(one.endswith("wrong team") for one in expected):  # then a trade's work and its people's hours differ
            unshared = {f"{trade} is loaded" for trade in timeline.backlog.trades - judged_by_names(timeline.backlog)}
            ours, expected = ours - unshared, expected - unshared
        assert ours == expected, seed
    codes = ("valid", "load", "one-team", "not-staffed", "name-twice", "name-duty", "name-trade", "name-too-many")
    assert min(seen[code] for code in (*codes, "name-qualification")) >= 3, seen


def test_the_team_figures_are_those_of_the_independent_measure(tools, tmp_path):
    seen = Counter()
    for seed, timeline, spans, their_plan in named_at_random(tools[0], tmp_path / "plan.xlsx", 200):
        expected = tools[1].people_measures(*their_plan)
        found = asdict(team_figures_of(timeline, spans, Roster(timeline, spans)))
        assert {key: found[key] for key in expected} == expected, seed
        seen.update(key for key, value in found.items() if value != getattr(TeamFigures(), key))
    assert min(seen[key] for key in asdict(TeamFigures())) >= 5, seen
