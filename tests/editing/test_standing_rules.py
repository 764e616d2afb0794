"""What the planner says of stops and waiting lasts through next week's export."""

from dataclasses import replace
from datetime import datetime, time

import openpyxl
import pytest

from tests.builders import at, spans_of
from tests.editing.test_merging import merge_of, proposed
from tests.files.lists import work_of, written
from tests.files.test_round_trip import through
from wrenchplan import check, load, save, schedule
from wrenchplan.editing.cells import with_cells, with_settings
from wrenchplan.editing.merging import Sort
from wrenchplan.editing.week import rolled
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.records import Shift
from wrenchplan.schema import tables

# The status is the order's; its task's too; or only the operation's.
LISTS = pytest.mark.parametrize(
    "text",
    [
        "Order;Description;System status;Activity;Work\n1;Pump;{} PRC;10;2\n",
        "wonum;parent;taskid;status;estdur\n1;;;{0};2\n11;1;10;{0};2\n",
        "Order;Activity;Operation status;Work\n1;10;{};2\n",
    ],
)
WEDNESDAY = {0: {"Ready on": "2027-01-13"}}


def imported(folder, text, **answers):
    return import_files([written(folder, text)], ImportMapping(start=at(7), **answers))[0].plan


def merged(folder, plan, text):
    merge = merge_of(plan, written(folder, text))
    assert Sort.CONFLICT not in {one.sort for one in merge.changes}
    return through(proposed(merge), folder / "plan.wplan")


def state(plan):
    return work_of(plan)["1/10"][2], plan.orders[0].waiting_for


@LISTS
def test_a_ready_on_reopens_the_order_through_later_merges(tmp_path, text):
    plan = imported(tmp_path, text.format("REL MSPT"))
    assert state(plan) == ("Suspended", "material")
    plan = with_cells(plan, tables.ORDERS, WEDNESDAY)
    for status, expected in [
        ("REL MSPT", ("Open", "material")),
        ("CRTD MSPT", ("Open", "material")),
        ("REL", ("Open", "")),
    ]:
        plan = merged(tmp_path, rolled(plan), text.format(status))
        assert (state(plan), plan.orders[0].ready_on) == (expected, at(48))
    for _ in range(2):  # the old date says nothing of a new shortage
        plan = merged(tmp_path, plan, text.format("REL MSPT"))
        assert state(plan) == ("Suspended", "material")


@LISTS
@pytest.mark.parametrize(("status", "expected"), [("REL MSPT LKD", "Suspended"), ("TECO MSPT", "Done")])
def test_another_cause_still_holds_a_reopened_order(tmp_path, text, status, expected):
    plan = with_cells(imported(tmp_path, text.format("REL MSPT")), tables.ORDERS, WEDNESDAY)
    assert state(merged(tmp_path, plan, text.format(status)))[0] == expected


@LISTS
def test_the_wait_ends_when_the_list_says_so(tmp_path, text):
    assert state(merged(tmp_path, imported(tmp_path, text.format("REL MSPT")), text.format("REL"))) == ("Open", "")


@LISTS
def test_a_ready_on_that_is_typed_in_excel_reopens_it_too(tmp_path, text):
    save(plan := imported(tmp_path, text.format("REL MSPT")), path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    book["Orders"].cell(2, [cell.value for cell in book["Orders"][1]].index("Ready on") + 1, at(48))
    book.save(path)
    for one in (load(path), proposed(merge_of(plan, path))):
        assert state(one) == state(merged(tmp_path, one, text.format("REL MSPT"))) == ("Open", "material")


def test_what_the_planner_has_suspended_stays_so(tmp_path):
    text = "Order;Description;System status;Activity;Work\n1;Pump;REL MSPT;10;2\n"
    plan = with_cells(imported(tmp_path, text), tables.OPERATIONS, {0: {"Status": "Suspended"}})
    plan = with_cells(plan, tables.ORDERS, WEDNESDAY)
    assert (plan.orders[0].status, plan.operations[0].status) == ("Open", "Suspended")
    plan = with_cells(plan, tables.ORDERS, {0: {"Status": "Suspended"}})
    assert merged(tmp_path, through(plan, tmp_path / "plan.xlsx"), text).orders[0].status == "Suspended"


@pytest.mark.parametrize("text", ["Order;Status;Hours\n1;WMATL;2\n", "Order;Waiting for;Hours\n1;permit;2\n"])
def test_a_list_of_progress_ends_no_wait(tmp_path, text):
    plan = imported(tmp_path, text)
    after = merged(tmp_path, plan, "Order;Activity;Operation status\n1;10;REL\n")
    assert after.orders[0].waiting_for == plan.orders[0].waiting_for != ""


def export(*rows):
    headings = "Order;Functional location;System status;System condition;Work center;Hours\n"
    return headings + "".join(f"{row};MECH;4\n" for row in rows)


@pytest.fixture
def next_week(tmp_path):
    first = export("1;L1-PA;REL;0", "2;L1-PB;REL;", "3;L2-M1;REL;1", "4;L3-M1;REL;")
    plan = imported(tmp_path, first, head_counts={"MECH": 4})
    plan = replace(plan, calendars=(*plan.calendars, Shift("Cleaning", (2,), time(7), time(12))))
    plan = with_settings(plan, {"Load (%)": "90"})
    for table, edits in {
        tables.ORDERS: {1: {"Stops": "yes"}, 2: {"Waiting for": "permit"}, 3: {"Ready on": "2027-01-21"}},
        tables.WINDOWS: {0: {"TAG": "L2", "Calendar": "Cleaning"}, 1: {"TAG": "L3", "To": "2027-01-14"}},
        tables.RULES: {0: {"Rule": "Keep running", "Members": "L1-PA; L1-PB"}},
        tables.TAGS: {0: {"Stop cost": "5"}},
        tables.RESOURCES: {0: {"Load (%)": "80"}},
    }.items():
        plan = with_cells(plan, table, edits)
    second = export("1;L1-PA;REL;0", "2;L1-PB;REL;1", "3;L2-M1;REL;1", "4;L3-M1;REL;", "5;L2-M9;REL;0", "6;L3-M9;REL;0")
    return plan, merged(tmp_path, through(rolled(plan), tmp_path / "week.xlsx"), second)


def test_what_was_typed_is_there_next_week(next_week):
    before, plan = next_week
    assert (plan.windows, plan.rules, plan.resources) == (before.windows, before.rules, before.resources)
    assert (plan.settings.load_percent, plan.tags[0].stop_cost) == (90, 5)
    assert [one.stops for one in plan.orders] == ["yes", "yes", "", "", "yes", "yes"]
    assert (plan.orders[2].waiting_for, plan.orders[3].ready_on) == ("permit", datetime(2027, 1, 21))


def test_next_weeks_orders_obey_the_rules(next_week):
    plan = schedule(next_week[1], time_limit=0).plan
    spans = {key[0]: tuple(hour - 7 * 24 for hour in span) for key, span in spans_of(plan).items()}
    assert spans.keys() == {"1", "2", "4", "5"}  # 3 waits for its permit, and the window of 6 is past
    assert spans["1"][1] <= spans["2"][0] or spans["2"][1] <= spans["1"][0]
    assert spans["4"][0] >= 72  # Thursday
    assert 48 + 7 <= spans["5"][0] < spans["5"][1] <= 48 + 12  # Wednesday morning
    assert "L3 has no window" in plan.schedule.reasons["6/0010"]
    assert "past-windows" in {one.code for one in check(plan)}
