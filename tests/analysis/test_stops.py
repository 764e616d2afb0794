"""Explanations, floats, load figures and the list of stops, under what production asks for."""

import random
from collections import Counter
from dataclasses import replace

import openpyxl

from tests.analysis.test_explanations import seen, sentences
from tests.builders import at, op, plan_of, with_spans
from tests.random_plans import TAGS as RANDOM_TAGS
from tests.random_production import with_production
from wrenchplan import load, save
from wrenchplan.analysis.bottlenecks import bottlenecks
from wrenchplan.analysis.comparison import compared
from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.measures import measures
from wrenchplan.analysis.stop_list import outages, stop_table
from wrenchplan.analysis.waiting import why_no_earlier
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Goal, Order, Rule, RuleKind, Tag, Window
from wrenchplan.model.timeline import Timeline

TAGS = [Tag("L2", description="Line 2"), Tag("P1", "L2"), Tag("P2", "L2")]
STANDBY = Rule(RuleKind.KEEP_RUNNING, ("P1", "P2"))
LINE = with_spans(
    plan_of(
        *(op(name, 2) for name in "ABCD"),
        orders=[
            Order("A", stops="P1", waiting_for="parts", ready_on=at(1)),
            Order("B", "=Seal", stops="P2"),
            Order("C", "Belt", stops="L2"),
            Order("D", "Oil", stops="P1"),
        ],
        tags=TAGS,
        rules=[STANDBY],
        windows=[Window("L2", at(8), at(16))],
        end=30,
    ),
    {"B/10": (8, 10), "A/10": (10, 12), "C/10": (13, 15), "D/10": (13, 15)},
)


def test_waiting_for_parts_a_window_and_the_standby():
    assert sentences(LINE, "A/10") == [
        "Its order is waiting for parts until Mon 11 Jan 01:00.",
        "It stops P1, and L2 is not released from Mon 11 Jan 00:00 until Mon 11 Jan 08:00.",
        "It stops P1, and 1 of P1 and P2 must keep running. "
        "None can be spared from Mon 11 Jan 08:00 until Mon 11 Jan 10:00: see B.",
    ]


def test_a_step_waits_so_that_its_order_stays_in_one_piece():
    def last(goal, key):
        work = op("A", 1), op("A/20", 1, after="10", earliest_start=at(6)), op("B", 1)
        plan = plan_of(*work, orders=[Order(name, stops="P1") for name in "AB"], tags=TAGS, settings={"goal": goal})
        return sentences(with_spans(plan, {"A/10": (5, 6), "A/20": (6, 7), "B/10": (5, 6)}), key)[-1]

    assert last(Goal.WORKABLE, "A/10") == (
        "It could start at Mon 11 Jan 00:00, but waits so that its order stays in one piece: "
        "the job would stand idle for 5 h more."
    )
    assert last(Goal.WORKABLE, "B/10").endswith("P1 is stopped no longer than need be: that would add 1 h of downtime.")
    assert last(Goal.PRIORITY, "A/10") == "Nothing keeps it from starting at Mon 11 Jan 00:00."


def test_work_waits_so_that_each_day_keeps_its_reserve():
    def last(hours):
        settings = {"goal": Goal.WORKABLE, "load_percent": 50}
        plan = plan_of(op("A", hours, "1 F"), op("B", 4, "1 F"), crew={"F": 1}, end=47, settings=settings)
        return sentences(with_spans(plan, {"A/10": (0, hours), "B/10": (24, 28)}), "B/10")[-1]

    assert last(9).endswith("but waits so that each day keeps some F hours free for break-ins.")
    assert last(8) == "Nothing keeps it from starting at Mon 11 Jan 08:00."


def valid_at_random(seed):
    """Work that needs nobody, so that only what production asks for is in its way."""
    dice = random.Random(seed)
    work = [op(f"W{n}/{m}", dice.choice([0, 1, 2, 3])) for n in range(7) for m in range(dice.randint(1, 2))]
    plan = plan_of(*work, tags=RANDOM_TAGS, end=23, settings={"step_minutes": 60, "partial_orders": True})
    plan = with_production(dice, plan, 22)
    backlog = Backlog(replace(plan, windows=tuple(replace(window, calendar="") for window in plan.windows)))
    timeline, spans = Timeline(backlog, backlog.clock.end), {}
    for task in [*backlog.tasks.values()] * 4:
        tried = spans | {task.key: (start := dice.randrange(20) * 60, start + task.minutes)}
        spans = spans if violations(backlog, tried, timeline) else tried
    return timeline, spans


def test_an_earlier_start_is_offered_exactly_where_the_judge_finds_one():
    said = Counter()
    for seed in range(60):
        timeline, spans = valid_at_random(seed)
        for key, (start, finish) in spans.items():
            earlier = (spans | {key: (minute, minute + finish - start)} for minute in range(0, start, 60))
            fits = any(not violations(timeline.backlog, one, timeline) for one in earlier)
            last = why_no_earlier(timeline, spans, key)[-1].sentence
            assert last.startswith("Nothing keeps") == fits, (seed, key, last)
            said.update(words for words in ("Nothing keeps", "not released", "can be spared") if words in last)
    assert len(said) == 3


def test_all_work_can_use_up_its_float_at_once_within_windows_and_standby_rules():
    slipping = 0
    for seed in range(150):
        timeline, spans = valid_at_random(seed)
        floats = Floats(timeline, spans, Goal.PRIORITY)
        assert violations(timeline.backlog, floats.latest, timeline) == [], seed
        slipping += sum(bool(floats.minutes[key]) for key in spans if timeline.backlog.tasks[key].stopped_tag)
    assert slipping > 150


def test_float_ends_with_the_window():
    plan = with_spans(LINE, {"B/10": (8, 10), "A/10": (10, 12)})
    assert Floats(*seen(plan), Goal.PRIORITY).latest == {"B/10": (12 * 60, 14 * 60), "A/10": (14 * 60, 16 * 60)}


def test_the_reserve_is_not_idle_and_work_that_waits_for_parts_wants_nobody():
    work = op("A", 4, "1 F"), op("B", 3, "1 F"), op("C", 2, "1 F")
    plan = plan_of(
        *work, crew={"F": 1}, orders=[Order("C", waiting_for="parts")], end=10, settings={"load_percent": 50}
    )
    plan = with_spans(plan, {"A/10": (0, 4)})
    (found,) = bottlenecks(*seen(plan), Floats(*seen(plan), Goal.PRIORITY), Goal.PRIORITY)
    assert found.describe() == "80% of what its Load allows is booked, the backlog wants 3 h more"
    figures = dict(compared([plan])[0].rows)
    assert (figures["Idle labour (h)"], figures["Kept for break-ins (h)"]) == (1, 5)
    assert measures(Backlog(plan)).ready[0].hours == 7


def test_the_list_of_stops():
    timeline, spans = seen(LINE)
    window = "Mon 08:00–16:00"
    assert stop_table(timeline.backlog, outages(timeline, spans)).rows == [
        ("P2", "Mon 08:00–10:00", 2, "B", "=Seal", 3, "throughout", f"L2: {window}", "P1 keeps running"),
        ("P1", "Mon 10:00–12:00", 2, "A", "", 3, "throughout", f"L2: {window}", "P2 keeps running"),
        ("L2 Line 2", "Mon 13:00–15:00", 2, "C", "Belt", 3, "throughout", window, ""),
        (None, None, None, "D", "Oil (stops P1)", 3, "throughout", None, None),
    ]


def test_beyond_one_week_the_list_of_stops_has_dates():
    timeline, spans = seen(replace(LINE, settings=replace(LINE.settings, end=at(200))))
    assert stop_table(timeline.backlog, outages(timeline, spans)).rows[0][1] == "Mon 11 Jan 08:00–10:00"


def test_the_list_of_stops_owns_up_to_broken_rules():
    first, second = outages(*seen(with_spans(LINE, {"B/10": (7, 9), "A/10": (8, 10)})))
    assert first.window == "OUTSIDE the windows of L2"
    assert second.remarks == "TOO FEW of P1 and P2 run for 1 h"


def test_the_workbook_shows_the_stops_and_the_figures_and_does_not_read_them_back(tmp_path):
    save(LINE, tmp_path / "week.xlsx")
    book = openpyxl.load_workbook(tmp_path / "week.xlsx")
    rows = list(book["Stops"].values)[1:]
    assert rows[0][:7] == ("P2", None, at(8), at(10), 2, "B", "=Seal")
    assert book["Stops"]["G2"].data_type == "s"
    assert sum(row[4] or 0 for row in rows) == dict(book["Summary"].values)["Downtime (h)"] == 6
    assert not load(tmp_path / "week.xlsx").other_sheets
