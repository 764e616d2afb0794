import json
import threading
from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.benchmarks.made_up_studies import network
from tests.studies.tables import answer_of, errors_of, matrix
from wrenchplan.cli import main
from wrenchplan.model.plan import OtherSheet
from wrenchplan.model.progress import Stopped
from wrenchplan.model.results import cell_words
from wrenchplan.schema.study_tables import CONDUCTORS, NODES, ROUTES, SUPPLY_AND_DEMAND
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.transfer import exact


def test_the_known_answers(shared, capsys):
    def published(study, name):
        assert main(["study", study, str(shared / "examples" / f"{name}.xlsx"), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    assert published("transfer", "transfer-6")["cost"] == 73
    found = published("dirichlet", "dirichlet-4")
    assert list(found["potentials"].values()) == [4, 3, 2, 0]
    assert [[row[2] for row in found[key]] for key in ("tensions", "flows")] == [[1, 1, 2, 4, 2], [1, 2, 2, 12, 2]]
    found = published("flow-line", "flow-line-5")
    assert (found["order"], found["total"], found["total_as_listed"]) == (["S4", "S1", "S3", "S2", "S5"], 34, 42)


@pytest.mark.parametrize("as_if_long", [False, True])
@pytest.mark.parametrize("seed", range(150))
def test_a_transfer_is_the_linear_programs_and_its_potentials_prove_it(seed, as_if_long, monkeypatch):
    if as_if_long:
        monkeypatch.setattr(exact, "MOST_FOR_SCALING", -1)
        monkeypatch.delattr(exact, "_by_scaling")
    dice = np.random.default_rng(seed)
    count, unit = int(dice.integers(2, 8)), dice.choice([1, 0.25, 0.001])
    surplus = dice.integers(-6, 9, count) * unit
    ends = np.array([dice.choice(count, 2, replace=False) for _ in range(dice.integers(1, 4 * count))])
    costs, most = dice.integers(0, 9, len(ends)) / 10, dice.choice([0, 2, 5, np.inf, np.inf], len(ends)) * unit
    rows = zip(ends.tolist(), costs.tolist(), most.tolist(), strict=True)
    arcs = ROUTES.sheet_with((f"N{a}", f"N{b}", cost, None if cap == np.inf else cap) for (a, b), cost, cap in rows)
    found = answer_of("transfer", NODES.sheet_with((f"N{n}", one) for n, one in enumerate(surplus.tolist())), arcs)
    out = np.eye(count)[ends[:, 0]].T - np.eye(count)[ends[:, 1]].T
    bounds = [*((0, cap) for cap in most), *((min(0, one), max(0, one)) for one in surplus)]
    prize = np.append(costs, 1000 * (surplus < 0))  # each unit that arrives outweighs any cost
    best = linprog(prize, A_eq=np.hstack([out, -np.eye(count)]), b_eq=np.zeros(count), bounds=bounds).x
    moved = -best[len(ends) :][surplus < 0].sum()
    assert (found.data["cost"], found.data["moved"]) == pytest.approx((costs @ best[: len(ends)], moved), abs=1e-6)
    assert found.found == (moved == pytest.approx(-surplus[surplus < 0].sum()))
    if found.found:
        at = found.potentials
        beyond = np.maximum(0, at[ends[:, 1]] - at[ends[:, 0]] - costs).round(9)
        assert at[surplus > 0].min(initial=0) >= 0
        assert found.data["cost"] == pytest.approx(-surplus @ at - most[beyond > 0] @ beyond[beyond > 0], abs=1e-6)
    else:
        inside = np.isin(np.arange(count), found.short)
        across = most[~inside[ends[:, 0]] & inside[ends[:, 1]]].sum()
        assert sum(found.data["short"].values()) == pytest.approx(-surplus[inside].sum() - across)


@pytest.mark.parametrize(
    "wrong",
    [None, [0, 0, 0], [0, 4, 0], [0, 0, 4], [5, 0, 0], [-1, 5, 0]],
    ids=["no answer", "too little", "a dearer arc", "a dearer need", "more than there is", "backwards"],
)
def test_an_answer_in_floats_that_cannot_be_proven_is_worked_out_again(wrong, monkeypatch):
    monkeypatch.setattr(exact, "MOST_FOR_SCALING", -1)
    monkeypatch.setattr(exact, "_by_simplex", lambda *_: wrong and np.array(wrong))
    nodes = NODES.sheet_with([("A", 4), ("B", -4), ("C", -4)])
    found = answer_of("transfer", nodes, ROUTES.sheet_with([("A", "B", 1), ("A", "B", 2), ("A", "C", 3)]))
    assert found.amounts.tolist() == [4, 0, 0]


def test_along_a_long_line_each_arc_carries_the_surplus_behind_it_and_the_work_can_be_stopped():
    sheets, stop = network(0, "line", 3000), threading.Event()
    found = answer_of("transfer", *sheets)
    forth, back = found.amounts[:-2:2], found.amounts[1:-2:2]
    forth[0], back[0] = forth[0] + found.amounts[-2], back[0] + found.amounts[-1]  # the first pair stands twice
    behind = found.network.surplus.cumsum()[:-1]
    assert (forth == behind.clip(0)).all() and (back == (-behind).clip(0)).all()
    stop.set()
    with pytest.raises(Stopped):
        exact.cheapest_transfer(found.network, Effort(10, stop))


def test_a_table_of_supply_against_demand_is_the_same_problem():
    table = matrix(
        SUPPLY_AND_DEMAND.sheet, ["A", "B", "Demand"], ["X", "A", "Supply"], [[1, 4, 5], [2, None, 6], [7, 3, None]]
    )
    assert answer_of("transfer", table).data["flows"] == [["A", "X", 2], ["A", "A (in)", 3], ["B", "X", 5]]


@pytest.mark.parametrize(
    ("arcs", "words"),
    [
        ([("A", "B", 1, 3), ("C", "B", 1, 2)], "B needs 9; only 5 can come, by A → B and C → B"),
        ([("B", "A", 1)], "B needs 9; no route leads there from any surplus"),
        ([("A", "B", 1), ("C", "B", 1)], "B needs 9; A and C can give 8, and that is all there is"),
    ],
)
def test_needs_that_cannot_be_met_have_their_cause_and_place(arcs, words):
    found = answer_of("transfer", NODES.sheet_with([("A", 5), ("B", -9), ("C", 3)]), ROUTES.sheet_with(arcs))
    assert (found.found, str(found.warnings[0])) == (False, f"Nodes B3 (Surplus): {words}")


@pytest.mark.parametrize(("seed", "count"), [*((seed, 7) for seed in range(25)), (0, 1500)])
def test_a_spreading_flow_keeps_both_laws(seed, count):
    dice = np.random.default_rng(seed)
    ends = [(n, dice.integers(n)) for n in range(1, count)] + [dice.choice(count, 2, False) for _ in range(count)]
    resistances, values = dice.uniform(0.1, 5, len(ends)).tolist(), dice.integers(-9, 9, count)
    is_given = (dice.random(count) < 0.3) * (seed % 2)
    values[-1] -= values.sum()
    nodes = NODES.sheet_with((f"N{n}", *[None] * is_given[n], int(values[n])) for n in range(count))
    arcs = CONDUCTORS.sheet_with((f"N{a}", f"N{b}", one) for (a, b), one in zip(ends, resistances, strict=True))
    found, (tails, heads) = answer_of("dirichlet", nodes, arcs), np.transpose(ends)
    assert found.amounts * resistances == pytest.approx(found.potentials[tails] - found.potentials[heads])
    outflows = np.bincount(tails, found.amounts, count) - np.bincount(heads, found.amounts, count)
    assert np.where(is_given, found.potentials, outflows) == pytest.approx(values, abs=1e-7)
    assert is_given.any() or found.potentials[-1] == 0


@pytest.mark.parametrize(
    ("nodes", "arcs", "words"),
    [
        ([("A", 1), ("B", -1)], [("A", "B", 0)], 'Arcs C2 (Resistance): "0" must be above 0'),
        ([("A", 1), ("B", -1)], [("A", "Z", 1)], 'Arcs B2 (To): "Z" is not in the Nodes sheet'),
        ([("A", 1), ("a ", -1)], [("A", "A", 1)], "Nodes A3 (Node): a is already in A2"),
        ([("A", 2), ("B", -1)], [("A", "B", 1)], "Nodes B3 (Surplus): there is no solution: this column sums to 1"),
        ([("A", 1, 1), ("B", -1)], [("A", "B", 1)], "Nodes C2 (Potential): A has both"),
        ([("C", 0), ("A", 1), ("B", None, 0)], [("A", "B", 1)], "Nodes C2 (Potential): there is no single solution"),
        ([("A", 1), ("B", -1)], [], "Arcs: the sheet Arcs is missing or empty"),
    ],
)
def test_meaningless_networks_are_refused_at_their_cell(nodes, arcs, words):
    assert str(errors_of("dirichlet", NODES.sheet_with(nodes), CONDUCTORS.sheet_with(arcs))[0]).startswith(words)


def test_a_list_may_have_a_title_other_columns_gaps_and_a_total():
    rows = [
        ("Stock",),
        (),
        ("surplus ", "Note", "NODE"),
        ("2", "x", "007"),
        (),
        (-2.0, None, "b"),
        (0.0, None, "Total"),
    ]
    found = answer_of("transfer", OtherSheet.of("nodes", rows), ROUTES.sheet_with([(7, "B", "1,5")]))
    assert (found.data["flows"], found.data["cost"]) == ([["007", "b", 2]], 3)
    assert list(map(str, found.warnings)) == ['nodes B3: the column "Note" is not used']


@pytest.mark.parametrize("seed", range(25))
def test_a_flow_line_is_as_short_as_brute_force_finds(seed):
    def played(order):
        """Each site starts at the first whole time at which it meets no trade still at work."""
        free = np.zeros(durations.shape[1])
        for own in durations[list(order)]:
            start = next(start for start in range(999) if (start + own.cumsum() - own >= free).all())
            free = start + own.cumsum()
        return free[-1]

    dice = np.random.default_rng(seed)
    durations = dice.integers(0, 9, dice.integers(1, 6, 2))
    names = [[f"{kind}{n}" for n in range(size)] for kind, size in zip("ST", durations.shape, strict=True)]
    found = answer_of("flow-line", matrix("Flow line", *names, durations.astype(float).tolist()))
    assert found.data["total"] == played(found.order) == min(map(played, permutations(range(len(durations)))))


@pytest.mark.parametrize(
    ("resistance", "pressure", "row"),
    [
        (0.015, 0.125, ["0.015", "0.125", "8.33"]),
        (2e-7, 1e-6, ["0.0000002", "0.000001", "5"]),
        (3e8, 100, ["300,000,000", "100", "0.00000033"]),
        (0.3, 0, ["0.3", "0", "0"]),
    ],
)
def test_small_numbers_keep_their_digits(resistance, pressure, row):
    nodes = NODES.sheet_with([("A", None, pressure), ("B", None, 0)])
    found = answer_of("dirichlet", nodes, CONDUCTORS.sheet_with([("A", "B", resistance)]))
    assert list(map(cell_words, found.tables[0].rows[0][2:])) == row
    assert found.headline == f"The total flow is {row[2]} units"
    assert f"falls from {row[1]} at A" in found.sentences[1]


def test_rounding_dust_is_not_a_small_number():
    assert [cell_words(one) for one in (0.1 + 0.2 - 0.3, 0.3 - 0.1 - 0.2, 1 / 3, 1 / 30)] == ["0", "0", "0.33", "0.033"]
