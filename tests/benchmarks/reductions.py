"""What each reduction buys CP-SAT: proofs and seconds, on made-up shutdowns with and without look-alike orders."""

import random

from tests.builders import op, plan_of
from wrenchplan import schedule
from wrenchplan.scheduling.search import exact_search

SECONDS, PLANS = 2, 20
SETTINGS = {
    "neither": ("cp-sat", lambda _: ()),
    "progressive pairs": ("cp-sat", exact_search.progressive_pairs),
    "free completion": ("free-completion", lambda _: ()),
}


def made_up_shutdown(dice, kinds):
    """Nine orders of three steps, of so many different kinds."""

    def step():
        return dice.randint(1, 9), ";".join(f"{dice.randint(1, 4)} {trade}" for trade in dice.sample("ABC", 2))

    patterns = [[step() for _ in range(3)] for _ in range(kinds)]
    steps = [(order, n, work) for order in range(9) for n, work in enumerate(patterns[order % kinds])]
    operations = [op(f"W{order}/{n}", *work, after=str(n - 1) if n else "") for order, n, work in steps]
    return plan_of(*operations, crew={trade: dice.randint(6, 9) for trade in "ABC"}, settings={"step_minutes": 60})


def main():
    for kinds in (3, 9):
        plans = [made_up_shutdown(random.Random(seed), kinds) for seed in range(PLANS)]
        for name, (method, pairs) in SETTINGS.items():
            exact_search.progressive_pairs = pairs
            results = [schedule(plan, time_limit=SECONDS, method=method, threads=1) for plan in plans]
            proven, seconds = sum(r.status == "optimal" for r in results), sum(r.search_seconds for r in results)
            print(f"{kinds} kinds of order, {name}: {proven} of {PLANS} proven, {seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
