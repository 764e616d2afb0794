"""Each term has the same value in the kernel, in CP-SAT, and worked out from the finished schedule."""

import random
import threading
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tests.builders import at, op, plan_of
from tests.random_plans import random_plan, with_random_stops
from wrenchplan import schedule
from wrenchplan.checks.obstacles import obstacles
from wrenchplan.checks.plan_check import data_problems
from wrenchplan.model.backlog import Backlog, finish_of
from wrenchplan.model.figures import downtime_minutes, placed_span, workability_of
from wrenchplan.model.problems import errors_among
from wrenchplan.model.records import Goal, Order
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.subproblem import subproblem_of
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.objectives.goals import TERMS, Level
from wrenchplan.scheduling.objectives.objective import Objective
from wrenchplan.scheduling.objectives.teams import IN_OTHER_TRADES, NAMES_CHANGED, RETURNS_TO_ORDERS, TEAM_CHANGES
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.search.incumbent import Incumbent
from wrenchplan.scheduling.search.workers import TimeSlice, WorkerPool

OF_TEAMS = TEAM_CHANGES, RETURNS_TO_ORDERS, IN_OTHER_TRADES, NAMES_CHANGED  # test_teams.py has these


def daily_overloads(encoding, spans):
    timeline, slot = encoding.timeline, encoding.slot_minutes
    for (trade, share), day in product(timeline.load_shares.items(), range(0, encoding.horizon * slot, 1440)):
        work = sum(
            people
            * max(0, timeline.of(task).between(max(day, spans[task.key][0]), min(day + 1440, spans[task.key][1])))
            for task in encoding.tasks
            for people, name in task.needs
            if name == trade and task.key in spans and not task.order.break_in
        )
        yield max(0, work - timeline.capacity(trade).totals([day, day + 1440])[0] * share // slot * slot)


def from_the_schedule(encoding, spans):
    """In hours or pieces, by name."""
    backlog, slot, tasks = encoding.timeline.backlog, encoding.slot_minutes, encoding.tasks
    beyond = ((encoding.horizon + 1) * slot,) * 2
    orders = {task.order: [spans.get(t.key, beyond) for t in tasks if t.order is task.order] for task in tasks}
    promised = zip(tasks, encoding.ops["promised"].tolist(), strict=True)
    shifts = [abs(spans[task.key][0] - start * slot) for task, start in promised if task.key in spans and start >= 0]
    late = [max(f for _, f in own) - backlog.clock.closing(order.due) for order, own in orders.items() if order.due]
    timeline, costs = encoding.timeline, backlog.tag_tree.stop_cost
    open_ = filter(None, (placed_span([task.key for task in own], spans) for own in backlog.tasks_of.values()))
    nights = [pause for pause in timeline.calendar().pauses(0, timeline.length) if pause[1] - pause[0] >= 240]
    nights = [(start, end) for start, end in nights if start > 0 and end < timeline.length]
    return {
        "labour_left_out": sum(task.labour_minutes for task in tasks if task.key not in spans) / 60,
        "operations_left_out": len(tasks) - len(spans),
        "lateness": sum(max(0, minutes) for minutes in late) / 60,
        "start_times": sum(start for own in orders.values() for start, _ in own) / 60,
        "finish_times": sum(max(finish for _, finish in own) for own in orders.values()) / 60,
        "late_orders": sum(minutes > 0 for minutes in late),
        "waiting": workability_of(timeline, spans).waiting_hours,
        "downtime": sum(costs[tag] * minutes for tag, minutes in downtime_minutes(backlog, spans).items()) / 60,
        "nights_open": sum(first <= start and end <= last for first, last in open_ for start, end in nights),
        "daily_overload": sum(daily_overloads(encoding, spans)) / 60,
        "makespan": finish_of(spans) / 60,
        "operations_moved": np.count_nonzero(shifts),
        "shift": sum(shifts) / 60,
    }


def in_cp_sat(objective, state, free):
    """The least value of the one level, with the free operations held where they are."""
    instance, starts = objective.instance, state.start
    model = Model(subproblem_of(instance, starts, free))
    variables = model.variables
    for one, slot in variables.slot.items():
        variables.model.add(variables.absent(one) == int(starts[one] == NOWHERE))
        if starts[one] != NOWHERE:
            variables.model.add(slot == int(instance.worked[instance.ops["calendar"][one], starts[one]]))
    options = Options(goal=Goal.PRIORITY, time_limit=30, threads=1)
    pool = WorkerPool(Incumbent(objective, objective.solution(state)), options, threading.Event(), print)
    answer = model.solve(TimeSlice(pool, pool.workers[0], 30), 30, objective.expression(variables, 0))
    assert answer.is_final
    return answer.bound


def scheduled_at_random(seed):
    rng = random.Random(seed)
    plan = with_random_stops(rng, random_plan(rng, 10, hours=30), 30)
    load = min(plan.settings.load_percent, rng.choice([30, 100]))
    backlog = Backlog(replace(plan, settings=replace(plan.settings, end=at(31), load_percent=load)))
    if errors_among(data_problems(backlog)):
        return None
    timeline = telling_timeline(backlog)
    encoding, state, stuck = first_plan(Structure(backlog, obstacles(timeline)), timeline)
    encoding.ops["promised"] = [rng.choice([NOWHERE, start, rng.randrange(9)]) for start in state.start]
    free = np.flatnonzero(np.array([rng.random() < 0.7 for _ in encoding.instance.jobs], bool)[encoding.ops["job"]])
    return (encoding, state, free) if stuck == NOWHERE and len(free) else None


@pytest.mark.slow
@pytest.mark.parametrize("term", [term for term in TERMS if term not in OF_TEAMS], ids=lambda term: term.name)
def test_a_term_has_one_value(term):
    above_zero = 0
    for encoding, state, free in filter(None, map(scheduled_at_random, range(90))):
        objective = Objective(encoding.instance, [Level({term: 1})])
        value = objective.values(state)[term.name]
        assert value == pytest.approx(from_the_schedule(encoding, encoding.spans(state.start))[term.name], abs=1e-3)
        assert in_cp_sat(objective, state, free) == objective.solution(state).score[0]
        above_zero += value > 0
    assert above_zero >= 3


def test_the_result_reports_the_goals_terms_by_name():
    # A is 1 h late. B does not fit, and counts as starting one slot of 1 h after the End.
    plan = plan_of(op("A", 3, "1 F"), op("B", 2, "1 F"), crew={"F": 1}, orders=[Order("A", due=at(2))], end=4)
    assert schedule(plan, time_limit=0).terms == {"labour_left_out": 2, "lateness": 1, "start_times": 5}
    assert schedule(plan, goal="Shortest").terms == {
        "labour_left_out": 2,
        "operations_left_out": 1,
        "makespan": 3,
        "waiting": 0,
        "downtime": 0,
    }
