import random

import pytest

from tests.benchmarks.reductions import made_up_shutdown
from tests.builders import at, op, plan_of
from wrenchplan import PlanError, example, schedule
from wrenchplan.model.records import Order, Tag

PLAN = plan_of(
    op("A", 1),
    op("B", 1),
    op("C", 1, after="B/10"),
    op("pinned", 1, fixed_start=at(1)),
    orders=[Order("A", tag="P1", priority=1, type="PM01"), Order("B", priority=4), Order("C", priority=2, type="PM02")],
    tags=[Tag("Unit"), Tag("P1", "Unit")],
)


@pytest.mark.parametrize(
    ("selection", "orders"),
    [
        ({"priorities": (1, 1)}, "A"),
        ({"tags": ["Unit"]}, "A"),
        ({"types": ["pm02"]}, "BC"),
        ({"priorities": (2, 3), "tags": ["P1"]}, ""),
    ],
)
def test_a_run_takes_the_selected_orders_what_they_wait_for_and_the_pins(selection, orders):
    result = schedule(PLAN, time_limit=0.1, **selection).plan.schedule
    assert set(result.spans) == {f"{order}/10" for order in (*orders, "pinned")}
    assert set(result.reasons.values()) == {"not selected for this run"}


def test_a_selection_that_names_nothing_is_refused():
    with pytest.raises(PlanError, match='no TAG "Moon"'):
        schedule(PLAN, tags=["Moon"])


@pytest.mark.parametrize("plan", [example("week"), made_up_shutdown(random.Random(1), 9)], ids=["Priority", "Shortest"])
@pytest.mark.slow
def test_a_repeatable_run_gives_the_same_plan_on_any_number_of_threads(plan):
    first, second, third = (schedule(plan, time_limit=0.4, repeatable=True, seed=5, threads=n) for n in (2, 2, 1))
    assert first.scheduled > 0
    assert first.plan == second.plan == third.plan != schedule(plan, time_limit=0).plan
