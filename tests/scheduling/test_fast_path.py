import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tests.builders import at, op, plan_of
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.flattening import Flattening
from wrenchplan.scheduling.kernel.flat_shortening import TIE_BITS, shorten_flat
from wrenchplan.scheduling.kernel.population import BEST_COST
from wrenchplan.scheduling.kernel.shortening import place_forwards
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.search.breeding import new_population
from wrenchplan.scheduling.structure import Structure


@given(st.randoms(use_true_random=True), st.sampled_from(["24/7", "Day"]))
def test_the_fast_path_and_the_general_kernel_agree_on_a_lists_length(dice, calendar):
    trades = {f"T{n}": dice.randint(3, 200) for n in range(dice.randint(1, 6))}
    work = [
        op(
            f"W{n}",
            dice.choice([0.25, 1, 2, 15.75, 16, 16.25, 40]),  # 64 slots are what one vector holds
            ";".join(f"{dice.randint(1, most)} {trade}" for trade, most in trades.items() if dice.random() < 0.7),
            " ".join({f"W{dice.randrange(n)}/10" for _ in range(dice.randint(0, min(n, 6)))}),
            setup_hours=dice.choice([0, 0, 1]),
            earliest_start=dice.choice([None, None, at(dice.randint(1, 50))]),
        )
        for n in range(14)
    ]
    timeline = telling_timeline(Backlog(plan_of(*work, crew=trades, settings={"calendar": calendar})))
    encoding, board, _ = first_plan(Structure(timeline.backlog, ()), timeline, at_least=20 * 7 * 24 * 60)
    net, flattening, blocks = encoding.net, Flattening(encoding.net, board), np.arange(14)
    assert flattening.applies
    population = new_population(net, blocks, 6, dice.randrange(99))
    shorten_flat(flattening.flat(), population, 0, 500)
    assert place_forwards(net, board, blocks, population.best) == 0
    assert net.worked[net.ops["pattern"][0], board.finish.max()] == population.marks[BEST_COST] >> TIE_BITS
