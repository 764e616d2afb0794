import random
from dataclasses import replace
from datetime import time

import pytest

from tests.builders import at, op, plan_of, with_spans
from wrenchplan.analysis.load import loads
from wrenchplan.checks.violations import violations
from wrenchplan.editing import EditError, windows
from wrenchplan.editing.closing_up import closed_up
from wrenchplan.editing.drags import BringIn, Move
from wrenchplan.editing.plant import with_standby
from wrenchplan.editing.trial import try_out
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import DAY, HOUR, WEEK
from wrenchplan.model.records import Order, Resource, Rule, RuleKind, Shift, Status, Tag, Window
from wrenchplan.model.timeline import Timeline

TAGS = Tag("LINE"), Tag("P1", "LINE"), Tag("P2", "LINE")
STANDBY = Rule(RuleKind.KEEP_RUNNING, ("P1", "P2"))


def seen(plan, length=WEEK):
    backlog = Backlog(plan)
    return Timeline(backlog, length), backlog.spans(plan.schedule)


def in_hours(spans):
    return {key: (start / HOUR, finish / HOUR) for key, (start, finish) in spans.items()}


def pumps(*more, a=None, **tables):
    work = op("A/10", 1, "1 F"), op("A/20", 2, "1 F", "10"), op("B", 3, "1 F"), *more
    orders = Order("A", tag="P1", stops="yes", **a or {}), Order("B", tag="P2", stops="yes")
    tables.setdefault("crew", {"F": 2})
    return plan_of(*work, orders=orders, end=120, settings={"calendar": "Day"}, tags=TAGS, **tables)


@pytest.mark.parametrize("seed", range(40))
def test_a_window_made_weekly_and_moved_is_released_at_those_hours_in_every_week(seed):
    dice, plan = random.Random(seed), pumps()
    plan = replace(plan, settings=replace(plan.settings, start=at(dice.randrange(168)), end=None))
    start, shift = dice.randrange(WEEK // 15) * 15, dice.randrange(WEEK // 15) * 15
    length = dice.choice((15, 8 * HOUR, DAY, 60 * HOUR, 6 * DAY))
    plan = windows.with_window(plan, ["P1"], (start, start + length))
    plan = windows.with_window_weekly(plan, *windows.occurrences(seen(plan)[0], "P1"))
    held = dice.choice(windows.occurrences(seen(plan)[0], "P1"))
    plan = windows.with_window_moved(plan, held, (held.span[0] + shift, held.span[1] + shift))
    released = seen(plan, 3 * WEEK)[0].released("P1")
    assert all(released.works_at(n) == ((n - start - shift) % WEEK < length) for n in range(0, 3 * WEEK, 15))


def test_a_calendar_that_others_use_is_copied_and_never_changed():
    plan = pumps(windows=[Window("P1", calendar="Day")])
    monday_morning = windows.occurrences(seen(plan)[0], "P1")[0]
    edited = windows.without_occurrence(plan, monday_morning)
    assert edited.calendars[:2] == plan.calendars
    assert windows.window_words(edited, *edited.windows) == "Every Mon-Fri 13:00 to 17:00 and Tue-Fri 08:00 to 12:00"
    assert windows.without_window(plan, 0).calendars == windows.without_window(edited, 0).calendars == plan.calendars


def test_what_makes_no_sense_is_refused():
    dated = pumps(windows=[Window("P1", calendar="X")], calendars=[Shift("X", at(0).date(), time(8), time(9))])
    for edit, words in (
        (lambda: windows.with_window(pumps(), ["P1"], (60, 60)), "end after it begins"),
        (lambda: windows.with_weekly_window(pumps(), ["P1"], [], time(8), time(9)), "at least one day"),
        (lambda: windows.without_occurrence(dated, *windows.occurrences(seen(dated)[0], "P1")), "dated row"),
        (lambda: with_standby(pumps(), ["LINE", "P1"]), "P1 is a part of LINE"),
    ):
        with pytest.raises(EditError, match=words):
            edit()


@pytest.mark.parametrize(
    ("given", "start"),
    [
        ({}, 8),
        ({"a": {"ready_on": at(24)}}, 32),
        ({"rules": [STANDBY]}, 11),
        ({"windows": [Window("P1", at(9), at(11)), Window("P1", at(57), at(65))]}, 57),
    ],
)
def test_an_order_is_brought_in_where_production_first_allows_it(given, start):
    timeline, spans = seen(with_spans(pumps(**given), {"B/10": (8, 11)}))
    arrived = BringIn(timeline, ["A/10"], spans).first_allowed()
    assert arrived["A/10"][0] == start * HOUR
    assert violations(timeline.backlog, spans | arrived) == []


@pytest.mark.parametrize("seed", range(10))
def test_a_drag_is_flagged_exactly_where_the_judge_would_flag_it(seed):
    dice, verdicts = random.Random(seed), set()
    rules = {"rules": [STANDBY], "windows": [Window("LINE", at(8), at(dice.randrange(60, 90)))]}
    plan = pumps(a={"ready_on": at(dice.randrange(9, 12))}, **rules)
    timeline, spans = seen(with_spans(plan, {"A/10": (13, 14), "A/20": (14, 16), "B/10": (32, 35)}))
    move = Move(timeline, {"A/10": spans["A/10"]}, timeline.backlog.tasks["A/10"], int, {"A/20": spans["A/20"]})
    for hour in range(8, 100):
        moved = move.spans_at(hour * HOUR)
        judged = violations(timeline.backlog, spans | moved)
        assert try_out(timeline, spans, [], {}, moved).flagged == {key for one in judged for key in one.operations}
        verdicts |= {one.code for one in judged}
    assert verdicts == {"not-ready", "window", "keep-running"}


def test_steps_on_other_shifts_are_pushed_so_that_their_links_hold():
    shifts = Shift("Day", (0, 1), time(8), time(16)), Shift("Short", (0, 1), time(8), time(20))
    resources = Resource("F", capacity=1, calendar="Day"), Resource("E", capacity=1, calendar="Short")
    plan = plan_of(op("A/10", 2, "1 F"), op("A/20", 1, "1 E", "10"), calendars=shifts, resources=resources)
    timeline, spans = seen(with_spans(plan, {"A/10": (8, 10), "A/20": (10, 11)}))
    move = Move(timeline, {"A/10": spans["A/10"]}, timeline.backlog.tasks["A/10"], int, {"A/20": spans["A/20"]})
    assert in_hours(move.spans_at(15 * HOUR)) == {"A/10": (15, 33), "A/20": (33, 34)}


def close_up(plan, spans):
    timeline, spans = seen(with_spans(plan, spans))
    return in_hours(closed_up(timeline, spans, loads(timeline, spans, WEEK), {}, "A"))


def test_closing_up_finds_the_first_place_where_people_are_free():
    spans = {"A/10": (8, 9), "B/10": (9, 12), "A/20": (32, 34)}
    assert close_up(pumps(), spans) == {"A/10": (8, 9), "A/20": (9, 11)}
    assert close_up(pumps(crew={"F": 1}), spans) == {"A/10": (13, 14), "A/20": (14, 16)}


def test_closing_up_keeps_pins_work_that_has_begun_and_the_turns_of_unlinked_steps():
    plan, spans = pumps(), {"A/10": (8, 9), "A/20": (33, 35)}
    first, second, _ = plan.operations
    for operations, closed in (
        ((first, replace(second, fixed_start=at(33))), {"A/10": (32, 33), "A/20": (33, 35)}),
        ((replace(first, status=Status.STARTED), second), {"A/20": (9, 11)}),
        ((first, replace(second, after=())), {"A/10": (8, 9), "A/20": (9, 11)}),
    ):
        assert close_up(replace(plan, operations=operations), spans) == closed
    with pytest.raises(EditError, match="no waiting"):
        close_up(plan, {"A/10": (11, 12), "A/20": (13, 15)})
