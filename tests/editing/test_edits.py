from contextlib import suppress
from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import at, op, plan_of, spans_of
from tests.random_plans import random_plan, scheduled_at_random
from wrenchplan import check, example, load, save, schedule
from wrenchplan.editing import EditError
from wrenchplan.editing.bars import with_bars_moved, without_bars
from wrenchplan.editing.cells import cell_text, with_cells, with_settings
from wrenchplan.editing.links import Terms, with_link, with_rule, without_link
from wrenchplan.editing.plant import ItsOrders, with_limits, with_new_tag, with_tag_moved, without_tag
from wrenchplan.editing.rows import with_order_copied
from wrenchplan.editing.scenarios import all_scenarios, with_copy
from wrenchplan.editing.week import rolled, with_progress
from wrenchplan.model.records import Link, LinkType, RuleKind, Status
from wrenchplan.schema import tables
from wrenchplan.schema.deleting import without_rows
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Jobs
from wrenchplan_desktop.document.overview import Overview

TEXTS = (
    "",
    "2",
    "0",
    "-1",
    "x/y",
    "W0",
    "W1/0",
    "Fitter",
    "Day",
    "A",
    "Done",
    "2027-01-11 05:00",
    "08:00",
    "=1",
    "Mon-Fri",
)


def careful_edit(dice, plan):
    """An edit that has to leave all references whole."""
    keys, fresh = [one.key for one in plan.operations], f"N{dice.randrange(10**6)}"
    table = dice.choice([tables.ORDERS, tables.OPERATIONS, tables.TAGS, tables.RESOURCES])
    records = getattr(plan, table.field)
    if len(keys) < 2 or not records or not plan.tags:
        return with_new_tag(plan, "")
    row, tag, other = dice.randrange(len(records)), dice.choice(plan.tags).id, dice.choice(plan.tags).id
    calendar = {
        n: {"Calendar": fresh} for n, shift in enumerate(plan.calendars) if shift.calendar == plan.calendars[0].calendar
    }
    return dice.choice(
        [
            lambda: with_cells(plan, table, {row: {table.columns[table is tables.OPERATIONS].heading: fresh}}),
            lambda: with_cells(plan, tables.CALENDARS, calendar),
            lambda: without_rows(plan, table, [row]),
            lambda: with_order_copied(plan, dice.randrange(len(plan.orders))),
            lambda: with_link(plan, *dice.sample(keys, 2), Terms(dice.choice(list(LinkType)), dice.randint(-1, 1), 50)),
            lambda: without_link(plan, *dice.sample(keys, 2)),
            lambda: with_rule(plan, RuleKind.NOT_TOGETHER, dice.sample(keys, 2)),
            lambda: with_new_tag(plan, tag),
            lambda: with_tag_moved(plan, tag, other),
            lambda: without_tag(plan, tag, dice.choice(list(ItsOrders))),
            lambda: with_bars_moved(plan, {keys[0]: (60, 120)}, keys[:1]),
            lambda: without_bars(plan, keys[:2]),
        ]
    )()


def any_edit(dice, plan):
    table, text = dice.choice(tables.RECORD_TABLES), dice.choice(TEXTS)
    row = dice.randint(0, len(getattr(plan, table.field)))
    return dice.choice(
        [
            lambda: careful_edit(dice, plan),
            lambda: with_cells(plan, table, {row: {dice.choice(table.columns).heading: text}}),
            lambda: with_settings(plan, {dice.choice(tables.SETTINGS.columns).heading: text}),
            lambda: with_limits(plan, {("A", "Fitter"): {dice.choice(["Min", "Max"]): text}}),
        ]
    )()


@settings(max_examples=60)
@given(st.randoms(use_true_random=True))
@pytest.mark.slow
def test_any_edits_undone_give_the_first_plan_and_redone_the_last(qtbot, tmp_path, dice):
    jobs = Jobs()
    document, first = Document(jobs), schedule(random_plan(dice), time_limit=0).plan
    document.open(Overview(first), None)
    save(first, tmp_path / "first.wplan")  # a copy that no edit can reach
    for n in range(12):
        document.attempt(f"Edit {n}", lambda plan: any_edit(dice, plan))
    last = document.plan
    document.undo_stack.setIndex(0)
    assert document.plan == load(tmp_path / "first.wplan")
    document.undo_stack.setIndex(document.undo_stack.count())
    assert document.plan == last
    qtbot.waitUntil(lambda: not jobs.running)
    assert document.findings.plan is last  # whatever was typed, the views and the checks coped with it
    jobs.close()


@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
@pytest.mark.slow
def test_references_follow_renaming_and_deleting(dice):
    plan = first = scheduled_at_random(dice)
    for _ in range(8):
        with suppress(EditError):
            plan = careful_edit(dice, plan)
        assert not [problem for problem in check(plan) if problem.code in ("unknown-name", "duplicate", "cycle")]
        assert {*plan.schedule.spans, *plan.schedule.reasons} <= {one.key for one in plan.operations}
    assert plan != first  # not every edit was refused


@given(st.randoms(use_true_random=True))
def test_retyping_what_a_cell_shows_changes_nothing(dice):
    plan = random_plan(dice)
    for table in tables.RECORD_TABLES:
        rows = {
            n: {c.heading: cell_text(one, c) for c in table.columns} for n, one in enumerate(getattr(plan, table.field))
        }
        assert with_cells(replace(plan, **{table.field: ()}), table, rows) == plan


def test_a_name_that_is_taken_is_refused():
    with pytest.raises(EditError, match="B is already there"):
        with_cells(plan_of(op("A", 1), op("B", 1)), tables.ORDERS, {0: {"Order": "B"}})


def test_a_bar_follows_its_duration_pin_and_status():
    plan = schedule(plan_of(op("A", 2), op("B", 1), op("C", 1), settings={"calendar": "Day"}), time_limit=0).plan
    edits = {0: {"Duration (h)": "5"}, 1: {"Fixed start": str(at(15))}, 2: {"Status": "Done"}}
    assert spans_of(with_cells(plan, tables.OPERATIONS, edits)) == {"A/10": (8, 14), "B/10": (15, 16)}


def test_one_links_terms_leave_the_operations_other_links_alone():
    plan = with_link(
        plan_of(op("A/1", 4), op("A/2", 1), op("A/3", 1, after="1 2")), "A/1", "A/3", Terms(LinkType.FS, 0.5, 50)
    )
    assert (plan.operations[2].after, plan.operations[2].setup_hours) == (("2",), 0)
    assert plan.links == (Link("A/1", "A/3", LinkType.FS, 0.5 - 2),)


@pytest.mark.parametrize("status", [Status.STARTED, Status.DONE])
def test_an_operation_whose_order_is_missing_can_be_marked(status):
    plan = with_settings(schedule(example("week"), time_limit=0).plan, {"Status date": "2027-01-13 09:00"})
    assert plan.schedule.spans
    plan = with_cells(plan, tables.OPERATIONS, {0: {"Order": "Mistyped"}})
    assert with_progress(plan, [plan.operations[0].key], status).operations[0].status is status


def test_a_trade_that_takes_anothers_name_adds_up_with_it(tmp_path):
    plan = plan_of(op("A", 2, "1 Elec; 2 Fitter"), op("B", 2, "2 Fitter"), crew={"Elec": 1, "Fitter": 3})
    plan = schedule(with_cells(plan, tables.RESOURCES, {0: {"Resource": "Fitter"}}), time_limit=0).plan
    assert (plan.operations[0].needs, sorted(spans_of(plan).values())) == (((3, "Fitter"),), [(0, 2), (2, 4)])
    save(plan, tmp_path / "a.wplan")
    assert load(tmp_path / "a.wplan") == plan


@pytest.mark.parametrize(("name", "next_name"), [("Week 53", "Week 1"), ("Outage week 3", "Outage week 4")])
def test_the_weeks_number_rolls_on_with_the_year(name, next_name):
    plan = example("week")
    last = replace(plan.settings, name=name, start=datetime(2026, 12, 28), end=datetime(2027, 1, 1))
    assert rolled(replace(plan, settings=last)).settings.name == next_name


def test_a_week_that_is_rolled_on_from_a_later_scenario_can_be_copied():
    plan = with_copy(rolled(with_copy(example("week"), "One more fitter")), "Overtime")
    assert [one.scenario for one in all_scenarios(plan)] == ["As planned", "Overtime"]
