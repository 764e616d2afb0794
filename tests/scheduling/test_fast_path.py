import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tests.builders import at, op, plan_of
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.instance.flattening import Flattening
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.genetic import TIE_BITS, evolve_flat, place_forwards
from wrenchplan.scheduling.kernel.population import BEST_COST
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.search.genetic import new_population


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
