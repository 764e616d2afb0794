import json
import random
from itertools import pairwise, permutations

import numpy as np
import pytest

from tests.builders import op, plan_of, spans_of
from tests.studies.tables import answer_of, errors_of, matrix
from wrenchplan import schedule
from wrenchplan.cli import main
from wrenchplan.editing import EditError
from wrenchplan.editing.sequencing import with_order_applied
from wrenchplan.model.plan import OtherSheet
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.sequence.agreement import MOST_ORDERS, agreement, best_orders, gain_of
from wrenchplan.studies.sequence.exact import proven_order


def square(name, lines, jobs=None):
    jobs = jobs or [f"J{n}" for n in range(len(lines))]
    return matrix(name, jobs, jobs, lines)


def random_scores(dice, count):
    upper = np.triu([[dice.choice([0, 0, 0.5, 1, 1]) for _ in range(count)] for _ in range(count)], 1)
    return upper + np.tril(1 - upper.T, -1) + np.eye(count) / 2


def test_the_line_crew_has_its_known_answer(shared, capsys):
    assert main(["study", "sequence", str(shared / "examples" / "line-crew-7.xlsx"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert list(found["scores"].values()) == [4.5, 2.5, 3.5, 4, 4, 3.5, 2.5]
    assert [" ".join(order) for order in found["ranked"]] == ["L1 L4 L5 L3 L6 L7 L2", "L1 L5 L4 L3 L6 L7 L2"]
    assert (found["total"], found["status"], len(found["orders"])) == (15.5, "optimal", 10)
    assert "L4 L5 L1 L3 L6 L7 L2" in map(" ".join, found["orders"])


@pytest.mark.parametrize("seed", range(25))
def test_best_orders_and_contradictions_are_those_of_brute_force(seed):
    dice = random.Random(seed)
    scores = random_scores(dice, dice.randint(1, 6))
    totals = {order: agreement(scores, order) for order in permutations(range(len(scores)))}
    found = answer_of("sequence", square("Preferences", scores.tolist()))
    assert set(found.best) == {order for order, total in totals.items() if total == max(totals.values())}
    assert all(scores[a, b] == 1 for circle in found.circles for a, b in pairwise([*circle, circle[0]]))
    assert bool(found.circles) == (max(totals.values()) < np.triu(np.maximum(scores, scores.T), 1).sum())
    assert found.ranked
    assert all(scores[a].sum() >= scores[b].sum() for order in found.ranked for a, b in pairwise(order))


@pytest.mark.parametrize("seed", range(12))
def test_branch_and_cut_from_a_poor_order_reaches_the_best_of_all_subsets(seed):
    scores = random_scores(random.Random(seed), 14)
    gains = (2 * (scores - scores.T)).astype(np.int64)
    order, is_proven = proven_order(gains, np.arange(14), Effort(60))
    assert is_proven
    assert gain_of(gains, order) == gain_of(gains, np.array(best_orders(scores, Effort(60)).orders[0]))


def test_thirty_jobs_with_no_preference_give_capped_lists():
    found = answer_of("sequence", square("Preferences", [["="] * 30] * 30))
    assert (found.data["total"], found.data["status"]) == (30 * 29 / 4, "optimal")
    assert len(set(found.best)) == len(set(found.ranked)) == MOST_ORDERS


def test_tables_are_averaged_and_a_blank_takes_its_mirrors_opposite():
    ours = square("Preferences", [["-", "<", None], [None, None, "P"], [None, None, None]], "ABC")
    theirs = matrix("Preferences (Bo)", "CBA", "ACB", [[1, None, None], [0, "F", None], [None, None, None]])
    # A-B: 1 and 1. A-C: a half and 0. B-C: 1 and a half.
    assert answer_of("sequence", ours, theirs).data["scores"] == {"A": 1.75, "B": 1.25, "C": 1.5}


@pytest.mark.parametrize("seed", range(30))
def test_the_shortest_route_is_that_of_brute_force(seed):
    dice = random.Random(seed)
    count, has_depot = dice.randint(2, 7), seed % 2
    lines = [[None if dice.random() < 0.3 else dice.randint(0, 20) / 4 for _ in range(count)] for _ in range(count)]
    jobs = [*(f"J{n}" for n in range(count - 1)), "Depot" if has_depot else "Last"]

    def total(order):
        legs = [lines[a][b] for a, b in pairwise([*order, *order[:has_depot]])]
        return None if None in legs else sum(legs)

    least = min({total(order) for order in permutations(range(count))} - {None}, default=None)
    found = answer_of("sequence", square("Changeovers", lines, jobs)).data
    assert (found["total"], found["status"]) == (least, "infeasible" if least is None else "optimal")
    if least is not None:
        assert (sorted(found["order"]), total([*map(jobs.index, found["order"])])) == (sorted(jobs), least)
        assert found["order"][0] == "Depot" or not has_depot


@pytest.mark.parametrize(
    ("sheet", "cells", "words"),
    [
        (matrix("Preferences", "AB", "AC", [[None, "<"], [">", None]]), ["A3", "C1"], "must name the same jobs"),
        (square("Preferences", [[None, "<"], ["<", None]]), ["C2", "B3"], 'contradicts "<" in its mirror cell B3'),
        (square("Preferences", [[None, "soon"], [7, None]]), ["C2", "B3"], '"soon" is not <, > or ='),
        (square("Changeovers", [[None, 1], [-2, None]]), ["B3"], '"-2" is below 0'),
        (square("Changeovers", [[None, 1], [1, None]], "AA"), ["A3", "C1"], "A is already in A2"),
    ],
)
def test_a_fault_is_named_at_its_cell(sheet, cells, words):
    errors = errors_of("sequence", sheet)
    assert [error.place.cell for error in errors] == cells
    assert words in errors[0].message


def test_a_title_an_empty_column_and_totals_are_passed_over():
    lines = [
        ("Round 3",),
        (),
        (None, "Job", "A", "B", "Score"),
        (None, "A", None, ">", 0.5),
        (None, "B", "<", None, 1.5),
    ]
    assert answer_of("sequence", OtherSheet.of("Preferences", lines)).data["order"] == ["B", "A"]


def test_an_order_links_whole_jobs_with_lags_and_replaces_the_last_one():
    plan = plan_of(op("A/1", 1), op("A/2", 2, after="1"), op("B/1", 1), op("B/2", 3), op("C", 1))
    plan = with_order_applied(plan, [("A", "B", 0.5), ("B", "C", 0)])
    assert spans_of(schedule(plan, time_limit=0).plan)["C/10"] == (6.5, 7.5)  # 3 h, the lag, and B's longer branch
    plan = with_order_applied(plan, [("C", "B", 0), ("B", "A", 0)])
    assert len(plan.links) == 4
    assert spans_of(schedule(plan, time_limit=0).plan)["A/2"] == (5, 7)


def test_the_links_of_a_job_that_left_the_table_go_too():
    plan = with_order_applied(plan_of(op("A", 1), op("B", 1), op("C", 1)), [("A", "B", 0), ("B", "C", 0)])
    assert [(link.before, link.after) for link in with_order_applied(plan, [("C", "A", 0)]).links] == [("C/10", "A/10")]


def test_an_order_against_the_plans_own_links_is_refused():
    with pytest.raises(EditError, match="circle"):
        with_order_applied(plan_of(op("A", 1), op("B", 1, after="A/10")), [("B", "A", 0)])
