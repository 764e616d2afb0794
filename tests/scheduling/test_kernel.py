import random
import re
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.builders import at, op, plan_of
from tests.made_up_plans import shutdown
from tests.random_plans import random_plan
from wrenchplan import schedule
from wrenchplan.checks.obstacles import obstacles
from wrenchplan.checks.plan_check import data_problems
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.problems import errors_among
from wrenchplan.model.records import Availability, Limit, Rule, RuleKind, Tag
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.constraints.capacity import full_row
from wrenchplan.scheduling.instance.flattening import Flattening
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.compiling import compiled, internal
from wrenchplan.scheduling.kernel.genetic import TIE_BITS, evolve_flat, place_forwards
from wrenchplan.scheduling.kernel.insertion import may_start, scan
from wrenchplan.scheduling.kernel.population import BEST_COST
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.search.genetic import new_population

ROOT = Path(__file__).parents[2]


@given(st.randoms(use_true_random=True), st.sampled_from(["24/7", "Day"]))
def test_the_fast_path_and_the_general_kernel_agree_on_a_lists_length(rng, calendar):
    trades = {f"T{n}": rng.randint(3, 200) for n in range(rng.randint(1, 6))}
    work = [
        op(
            f"W{n}",
            rng.choice([0.25, 1, 2, 15.75, 16, 16.25, 40]),  # 64 slots are what one vector holds
            ";".join(f"{rng.randint(1, most)} {trade}" for trade, most in trades.items() if rng.random() < 0.7),
            " ".join({f"W{rng.randrange(n)}/10" for _ in range(rng.randint(0, min(n, 6)))}),
            setup_hours=rng.choice([0, 0, 1]),
            earliest_start=rng.choice([None, None, at(rng.randint(1, 50))]),
        )
        for n in range(14)
    ]
    timeline = telling_timeline(Backlog(plan_of(*work, crew=trades, settings={"calendar": calendar})))
    encoding, state, _ = first_plan(Structure(timeline.backlog, ()), timeline, at_least=20 * 7 * 24 * 60)
    instance, flattening, blocks = encoding.instance, Flattening(encoding.instance, state), np.arange(14)
    assert flattening.applies
    population = new_population(instance, blocks, 6, rng.randrange(99))
    evolve_flat(flattening.flat(), population, 0, 500)
    assert place_forwards(instance, state, blocks, population.best, 0) == 0
    assert instance.worked[instance.ops["calendar"][0], state.finish.max()] == population.marks[BEST_COST] >> TIE_BITS


@pytest.mark.parametrize("seed", range(30))
def test_a_list_that_meets_the_fast_paths_aim_keeps_pins_deadlines_rules_and_limits(seed):
    rng, plan = random.Random(seed), shutdown(seed, 30, calendar=["24/7", "Day"][seed % 2])
    plan = replace(
        plan,
        orders=tuple(replace(order, tag=rng.choice(["", "A", "A1", "B"])) for order in plan.orders),
        tags=(Tag("A"), Tag("A1", "A"), Tag("B")),
        limits=(Limit("A", "P", 4, 14), Limit("A1", "P", 2), Limit("B", "P", 3, 10), Limit("B", "Q", None, 9)),
        rules=tuple(Rule(RuleKind.NOT_TOGETHER, tuple(f"A{n}" for n in rng.sample(range(30), 3))) for _ in "12"),
        availability=(Availability("R", at(9), at(35), -6),),
    )
    spans, dated = schedule(plan, time_limit=0).plan.schedule.spans, list(plan.operations)
    for n in rng.sample(range(8), 2):
        dated[n] = replace(dated[n], fixed_start=spans[dated[n].key].start)
    dated[9] = replace(dated[9], deadline=spans[dated[9].key].finish + timedelta(hours=30, minutes=1))
    timeline = telling_timeline(Backlog(replace(plan, operations=tuple(dated))))
    encoding, state, _ = first_plan(Structure(timeline.backlog, ()), timeline)
    instance, flattening, blocks = encoding.instance, Flattening(encoding.instance, state), np.arange(30)
    assert flattening.applies
    flat, population, finish = flattening.flat(), new_population(instance, blocks, 8, seed), state.finish.max()
    aim = flattening.aim(flat, finish)
    evolve_flat(flat, population, 0, 20_000)
    if population.marks[BEST_COST] >> TIE_BITS > aim:
        assert schedule(timeline.backlog.plan, time_limit=1, method="cp-sat").makespan_hours == finish
    else:
        assert place_forwards(instance, state, blocks, population.best, 0) == 0
        assert state.finish.max() < finish


@pytest.mark.slow
@pytest.mark.parametrize("step", [1, -1])
def test_the_vector_scan_finds_what_testing_slot_by_slot_finds(step):
    @compiled
    def both_ways(instance, state, op, k, end):
        found, task = scan(instance, state, op, k, end, step), instance.ops[op]
        while (end - k) * step >= 0:
            fits = may_start(instance, op, k)
            for n in range(k, k + task.duration):
                fits = fits and full_row(instance, state, op, instance.slots[task.calendar, n]) == NOWHERE
            if fits:
                return found, instance.slots[task.calendar, k]
            k += step
        return found, NOWHERE

    delayed = 0
    for seed in range(80):
        rng = random.Random(seed)
        plan = replace(random_plan(rng, 40), rules=())
        backlog = Backlog(replace(plan, settings=replace(plan.settings, step_minutes=rng.choice([5, 15, 60]))))
        if errors_among(data_problems(backlog)):
            continue
        timeline = telling_timeline(backlog)
        encoding, state, _ = first_plan(Structure(backlog, obstacles(timeline)), timeline)
        instance = encoding.instance
        for one, task in enumerate(instance.ops):
            last = int(instance.worked[task["calendar"], -1] - task["duration"])
            k, end = sorted(rng.randint(0, max(0, last)) // rng.choice([1, 9]) for _ in range(2))[::step]
            if last >= 0:
                found, expected = both_ways(instance, state, one, k, end)
                assert found == expected
                delayed += found not in (NOWHERE, instance.slots[task["calendar"], k])
    assert delayed > 30


def test_numba_is_below_its_ceiling_and_still_bends_as_the_kernel_needs():
    (wanted,) = (line for line in (ROOT / "pyproject.toml").read_text().splitlines() if '"numba>' in line)
    ceiling = re.search(r"<(\d+)\.(\d+)", wanted).groups()
    assert numba.version_info.short < tuple(map(int, ceiling))
    spare = 0  # which makes these closures, and keeps them out of the cache

    @internal
    def slots_after(instance, slot):
        return instance.worked.shape[1] - 1 - slot + spare

    @compiled
    def total(instance):
        return slots_after(instance, 1) + slots_after(instance, instance.worked[0, 2]) + spare

    timeline = telling_timeline(Backlog(plan_of(op("A", 1), end=9)))
    assert total(first_plan(Structure(timeline.backlog, ()), timeline).encoding.instance) == 8 + 7
    (signature,) = slots_after.signatures  # one for a constant and a narrow number alike
    assert str(signature[0]).startswith("Reference(")
    assert not slots_after.overloads[signature].target_context.enable_nrt
