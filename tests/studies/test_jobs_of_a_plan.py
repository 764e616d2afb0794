"""The assign and sequence studies where the jobs are a plan's orders, and the preview of an answer."""

import random
import threading
from dataclasses import replace
from itertools import pairwise, permutations

import pytest

from tests.builders import at, op, plan_of, rules_broken, spans_of
from tests.studies.test_assign import complete, random_lines, table
from tests.studies.test_sequence import square
from wrenchplan import example, schedule
from wrenchplan.editing import EditError
from wrenchplan.editing.assigning import places_filled_by_crews, with_crews_applied, with_jobs_to_assign
from wrenchplan.editing.sequencing import unlinked, with_jobs_to_order, with_order_applied, with_sequence_applied
from wrenchplan.editing.study_jobs import jobs_named
from wrenchplan.model.records import Order, Person, Tag
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.preview import preview

TEN = [str(4001101 + n) for n in range(10)]


def answered(study, plan, **choices):
    return STUDIES[study].answer(plan, choices, Effort(60))


def previewed(before, after):
    return preview(before, after, threading.Event())


@pytest.mark.parametrize("seed", range(80))
def test_urgent_jobs_get_a_crew_first_as_by_brute_force(seed):
    lines = random_lines(dice := random.Random(seed))
    orders = [Order(f"J{n}", priority=dice.randint(1, 3)) for n in range(len(lines[0]))]
    plan = plan_of(*(op(one.id, 1) for one in orders), orders=orders, other_sheets=[table("Costs", lines)])
    for objective, figure in {"cost": sum, "profit": lambda own: -sum(own), "longest": max}.items():
        worth = {
            pairs: (sorted(orders[job].priority for _, job in pairs), round(figure([lines[c][j] for c, j in pairs]), 6))
            for pairs in complete(lines)
        }
        found = answered("assign", plan, objective=objective).assignments
        assert sorted(map(tuple, found)) == sorted(pairs for pairs in worth if worth[pairs] == min(worth.values()))


@pytest.mark.parametrize("kind", ["Qualifications", "Costs"])
def test_the_weeks_first_ten_orders_go_to_the_right_trades(kind):
    plan = example("people")
    found = answered("assign", with_jobs_to_assign(plan, kind, jobs_named(plan, TEN)))
    able = {job: {found.table.crews[n] for n in found.table.allowed[:, j].nonzero()[0]} for j, job in enumerate(TEN)}
    assert (able["4001102"], able["4001108"]) == ({"Fabrication"}, {"Red", "Blue", "Green"})
    waiting = {row[0]: row[-1] for row in found.tables[0].rows if row[-1]}
    assert list(waiting) == ["4001104", "4001107", "4001108", "4001110"]
    assert waiting["4001104"] == "Instruments has 4001105"
    assert any(one.startswith("1 job of priority 1 must still wait") for one in found.sentences)
    assert ("h in all" in found.headline) == (kind == "Costs")


def test_a_short_check_between_two_long_steps_is_not_the_main_trade():
    people = [Person("Ana", "Fitter", "Red"), Person("Bo", "Wirer", "Blue")]
    steps = op("A/1", 8, "1 Fitter"), op("A/2", 1, "1 Wirer"), op("A/3", 8, "1 Fitter")
    plan = plan_of(*steps, crew={"Fitter": 1, "Wirer": 1}, people=people)
    pairs = answered("assign", with_jobs_to_assign(plan, "Qualifications", jobs_named(plan, "A"))).data["pairs"]
    assert [one.crew for one in with_crews_applied(plan, "A", pairs).operations] == ["Red", "", "Red"]


def test_applied_crews_swap_people_and_move_nothing():
    people = [Person("Ana", "Fitter", "Red"), Person("Bo", "Fitter", "Blue")]
    plan = plan_of(op("A", 2, "1 Fitter"), op("B", 2, "1 Fitter"), crew={"Fitter": 2}, people=people)
    plan = schedule(plan, time_limit=0).plan
    other = {"Ana": "Blue", "Bo": "Red"}[next(one.person for one in plan.assignments if one.operation == "A/10")]
    found = previewed(plan, with_crews_applied(plan, "A", [[other, "A"]]))
    assert (places_filled_by_crews(found.scheduled, "A"), spans_of(found.scheduled)) == ((1, 1), spans_of(plan))


@pytest.mark.parametrize("seed", range(30))
def test_changeovers_follow_the_tags_and_equals_keep_their_order(seed):
    dice, units = random.Random(seed), {f"{area}{n}": area for area in "NS" for n in range(2)}
    tags = [Tag("N"), Tag("S"), *(Tag(unit, area) for unit, area in units.items())]
    orders = [Order(f"J{n}", tag=dice.choice(list(units))) for n in range(dice.randint(3, 7))]
    plan, names = plan_of(*(op(one.id, 1) for one in orders), orders=orders, tags=tags), [one.id for one in orders]

    def hours(sequence):
        return sum(0.25 * (a.tag != b.tag) + 0.25 * (a.tag[0] != b.tag[0]) for a, b in pairwise(sequence))

    best = min(permutations(orders), key=hours)  # the first among equals
    found = answered("sequence", with_jobs_to_order(plan, "Changeovers", jobs_named(plan, names))).data
    assert (found["order"], found["total"]) == ([one.id for one in best], hours(best))


@pytest.mark.parametrize(("sheet", "cell"), [("Changeovers", 0), ("Preferences", None)])
@pytest.mark.parametrize("count", [5, 30])
def test_a_table_that_says_nothing_keeps_its_order(sheet, cell, count):
    found = answered("sequence", plan_of(other_sheets=[square(sheet, [[cell] * count] * count)]))
    assert found.best[0] == tuple(range(count))
    assert found.headline.endswith("the jobs stay as they are listed")


@pytest.mark.parametrize("kind", ["Preferences", "Changeovers"])
def test_the_weeks_first_ten_orders_in_sequence_can_be_scheduled(kind):
    plan = example("people")
    found = answered("sequence", with_jobs_to_order(plan, kind, jobs_named(plan, TEN)))
    linked = with_sequence_applied(plan, found.names(found.best[0]), found.changeover)
    assert unlinked(linked, TEN) == ["4001104", "4001106", "4001109"]
    assert schedule(linked, time_limit=0).found


def test_a_fixed_start_stays_in_the_sequence_where_it_can_be_met():
    plan = plan_of(op("A", 2), op("B", 1, fixed_start=at(1)), op("C", 1, fixed_start=at(5)), op("D", 1))
    linked = with_sequence_applied(plan, "ABCD", lambda a, b: 0)
    assert [(link.before, link.after) for link in linked.links] == [("A/10", "C/10"), ("C/10", "D/10")]
    with pytest.raises(EditError, match="Put those first"):
        with_sequence_applied(plan, "AB", lambda a, b: 0)


def test_a_preview_names_what_drops_out_and_refuses_a_dead_end():
    plan = plan_of(op("A", 3), op("B", 3), op("C", 1, fixed_start=at(1)), orders=[Order("B", priority=1)], end=5)
    plan = schedule(plan, time_limit=0).plan
    tight = previewed(plan, with_order_applied(plan, [("A", "B", 0)]))
    assert tight.verdict == "The plan can still be scheduled, but 1 order would drop out, of priority 1"
    assert (tight.sentences[0], [row[0] for row in tight.table.rows]) == ("Links: 1 row added.", ["B"])
    assert rules_broken(tight.scheduled) == []
    dead_end = previewed(plan, with_order_applied(plan, [("A", "C", 0)]))
    assert (dead_end.can_apply, bool(dead_end.table.rows)) == (False, True)
    assert not previewed(plan, replace(plan)).can_apply
