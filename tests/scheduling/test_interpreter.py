"""The kernel, run as plain Python, does what its machine code does."""

import random
from contextvars import copy_context
from dataclasses import replace
from functools import partial

import pytest
from numba.core.registry import CPUDispatcher

from tests.builders import op, plan_of
from tests.random_plans import random_plan, with_random_stops, with_shared_people
from tests.sampling import assert_for_seeds
from wrenchplan import PlanError, example, schedule
from wrenchplan.model.progress import Stopped
from wrenchplan.model.records import Goal
from wrenchplan.scheduling.compilation.interpreter import IN_HASTE, interpreting
from wrenchplan.scheduling.mending import mend


def both_ways(run):
    def compiled():
        IN_HASTE.set(True)
        return run(time_limit=0)

    expected = copy_context().run(compiled)
    with pytest.MonkeyPatch.context() as patch, interpreting():
        patch.setattr(CPUDispatcher, "__call__", lambda function, *_: pytest.fail(f"{function} ran compiled"))
        found = run(time_limit=0)
    assert replace(found, search_seconds=0) == replace(expected, search_seconds=0)
    return found


def schedules_and_mends_alike(seed):
    dice = random.Random(seed)
    plan = random_plan(dice, 25)
    plan = with_random_stops(dice, plan) if seed % 2 else plan
    plan = with_shared_people(dice, plan, awkward=seed % 5 == 0) if seed % 3 else plan
    plan = replace(plan, settings=replace(plan.settings, goal=dice.choice(list(Goal))))
    try:
        plan = both_ways(partial(schedule, plan)).plan
    except PlanError:
        return False
    if not plan.schedule.spans:
        return False
    longer = (
        replace(one, duration_hours=(one.duration_hours or 0) + dice.choice([0, 0, 2])) for one in plan.operations
    )
    return both_ways(partial(mend, replace(plan, operations=tuple(longer)))).changes is not None


@pytest.mark.slow
@pytest.mark.parametrize("first", (0, 100))
def test_random_plans_are_scheduled_and_mended_alike(first):
    assert_for_seeds(range(first, first + 20), schedules_and_mends_alike, at_least=8)


@pytest.mark.slow
def test_the_example_week_is_scheduled_alike():
    assert both_ways(partial(schedule, example("week"))).scheduled


def test_it_can_be_stopped_within_one_call_of_the_kernel():
    plan = plan_of(*(op(f"A{n}", 1, "1 F") for n in range(50)), crew={"F": 1}, end=60)
    looks = iter(range(30, -1, -1))  # far more than there are calls
    with pytest.raises(Stopped), interpreting(lambda: next(looks) > 0):
        schedule(plan, time_limit=0)
