"""Against the transitive closure, on small graphs with loops and doubled arcs."""

import random
import subprocess
import sys
from itertools import pairwise, product

import numpy as np
import pytest

from tests.sampling import assert_for_seeds
from wrenchplan.model.graph import back_arcs, components, cycles, followers, forward_order, knots, reached

COUNT = 7


def distances(arcs):
    """By at least one arc."""
    steps = np.full((COUNT, COUNT), np.inf)
    for arc in arcs:
        steps[arc] = 1
    for between in range(COUNT):
        steps = np.minimum(steps, steps[:, [between]] + steps[[between]])
    return steps


def judge_a_graph(seed):
    dice = random.Random(seed)
    arcs = [(dice.randrange(COUNT), dice.randrange(COUNT)) for _ in range(dice.randint(2, 12))]
    steps, label, part = distances(arcs), knots(COUNT, arcs), components(COUNT, arcs)
    joined = distances([*arcs, *(arc[::-1] for arc in arcs)])
    for a, b in product(range(COUNT), repeat=2):
        assert (label[a] == label[b]) == (a == b or steps[a, b] + steps[b, a] < np.inf)
        assert (part[a] == part[b]) == (a == b or joined[a, b] < np.inf)
    assert reached([0], dict(enumerate(followers(COUNT, arcs)))) == {0, *np.flatnonzero(steps[0] < np.inf)}
    found = list(cycles(COUNT, arcs))
    assert [path[0] for path in found] == sorted({label.index(label[n]) for n in range(COUNT) if steps[n, n] < np.inf})
    for path in found:
        assert (path[-1], len(path) - 1) == (path[0], steps[path[0], path[0]])
        assert set(pairwise(path)) <= set(arcs)
    closing = back_arcs(COUNT, arcs)
    assert all(label[a] == label[b] for a, b in closing)
    assert len(forward_order(COUNT, [arc for arc in arcs if arc not in closing])) == COUNT
    return found


def test_components_cycles_and_paths():
    assert_for_seeds(range(200), judge_a_graph, at_least=100)


@pytest.mark.slow
def test_an_ordinary_run_imports_neither_networkx_nor_openpyxl(tmp_path):
    script = (
        "import sys; from wrenchplan import *; save(schedule(example('week'), time_limit=0).plan, 'a.xlsx');"
        "print(len(load('a.xlsx').schedule.spans) > 0, {'networkx', 'openpyxl'} & sys.modules.keys())"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "True set()"
