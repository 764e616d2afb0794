"""Seeded inputs of the sizes that the studies are meant for."""

from itertools import pairwise

import numpy as np

from wrenchplan.model.plan import OtherSheet
from wrenchplan.schema.cells import AMOUNTS
from wrenchplan.schema.study_tables import AVAILABLE, JOB_NEEDS, JOB_TYPES, NODES, ROUTES


def portfolio(seed, room, types=100, resources=20, periods=24):
    """A job takes 1 to 6 periods, and 1 to 9 units of 2 to 5 resources. `room` is about what a period has of each."""
    dice, jobs, needs = np.random.default_rng(seed), [], []
    for job in range(types):
        length, size = int(dice.integers(1, 7)), 0
        for resource in dice.choice(resources, dice.integers(2, 6), replace=False):
            size += (profile := dice.integers(1, 10, length)).sum()
            needs.append((f"J{job}", f"R{resource}", AMOUNTS.write(profile)))
        first = int(dice.integers(1, periods - length - 3))
        last, most = int(dice.integers(first + length + 2, periods + 1)), int(dice.integers(1, 2 + room // 3))
        jobs.append((f"J{job}", round(size * dice.uniform(0.5, 1.5)), 1, first, last, int(dice.random() < 0.15), most))
    available = [
        (f"R{n}", AMOUNTS.write((room * dice.uniform(0.8, 1.2, periods)).round()), round(dice.uniform(0, 0.3), 2))
        for n in range(resources)
    ]
    return AVAILABLE.sheet_with(available), JOB_TYPES.sheet_with(jobs), JOB_NEEDS.sheet_with(needs)


def flow_line(seed, sites=50, trades=10):
    lines = np.random.default_rng(seed).integers(1, 100, (sites, trades)).astype(float).tolist()
    rows = [("Site", *(f"T{n}" for n in range(trades))), *((f"S{n}", *line) for n, line in enumerate(lines))]
    return (OtherSheet.of("Flow line", rows),)


def network(seed, shape, count=10_000):
    """Arcs run both ways: along a "line", in a square "grid", or in a ring that is "tangled" by random arcs."""
    dice, nodes, side = np.random.default_rng(seed), np.arange(count), round(count**0.5)
    further = {"line": nodes[1:2], "grid": nodes[side:], "tangled": (nodes + dice.integers(1, count, count)) % count}
    pairs = [*pairwise(nodes), *zip(nodes, further[shape], strict=False)]
    surplus = dice.integers(-20, 21, count)
    surplus[-1] -= surplus.sum()
    arcs = [
        (
            f"N{a}",
            f"N{b}",
            int(dice.integers(1, 100)),
            None if abs(a - b) == 1 else int(dice.integers(5, 60)),
            resistance,
        )
        for pair, resistance in zip(pairs, dice.uniform(0.1, 10, len(pairs)).round(2).tolist(), strict=True)
        for a, b in (pair, pair[::-1])
    ]
    return NODES.sheet_with((f"N{n}", int(one)) for n, one in enumerate(surplus)), ROUTES.sheet_with(arcs)
