import random
from itertools import combinations

import networkx as nx
import pytest

from tests.builders import op, plan_of
from wrenchplan.editing.links import Terms, terms_of, without_operations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Link, LinkType


def deleted(plan, keys):
    rows = [row for row, one in enumerate(plan.operations) if one.key in keys]
    return without_operations(plan, rows)


def ordered_pairs(plan):
    return set(nx.transitive_closure(nx.DiGraph([link[:2] for link in Backlog(plan).typed_dependencies])).edges)


@pytest.mark.parametrize("seed", range(40))
def test_what_is_left_keeps_just_the_order_that_it_had(seed):
    dice, keys = random.Random(seed), [f"W{n // 3}/{n}" for n in range(9)]
    pairs = dice.sample(list(combinations(keys, 2)), 12)
    work = (op(key, 1, after=" ".join(before for before, after in pairs[3:] if after == key)) for key in keys)
    plan, gone = plan_of(*work, links=[Link(*pair) for pair in pairs[:3]]), set(dice.sample(keys, 3))
    assert ordered_pairs(deleted(plan, gone)) == {pair for pair in ordered_pairs(plan) if gone.isdisjoint(pair)}


@pytest.mark.parametrize(
    ("first", "last", "closed"), [("SS", "FS", "SS"), ("FS", "FF", "FF"), ("FS", "SS", "FS"), ("FF", "SS", None)]
)
def test_the_new_link_leaves_as_the_first_did_and_arrives_as_the_last(first, last, closed):
    links = [Link("A/10", "B/10", LinkType(first), 1), Link("B/10", "C/10", LinkType(last), 2)]
    plan = deleted(plan_of(op("A", 1), op("B", 1), op("C", 1), links=links), {"B/10"})
    assert terms_of(plan, "A/10", "C/10") == (closed and Terms(LinkType(closed), 2))


def test_a_circle_is_not_closed_again():
    plan = plan_of(op("A", 1, after="C/10"), op("B", 1, after="A/10"), op("C", 1, after="B/10"))
    assert [one.after for one in deleted(plan, {"B/10"}).operations] == [("C/10",), ()]
