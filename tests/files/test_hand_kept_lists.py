"""A list that a planner keeps by hand, with sections, subtotals and whatever came to mind."""

from datetime import date, datetime

import openpyxl
import pytest

from tests.files.lists import loaded, work_of, written
from wrenchplan import load
from wrenchplan.editing.merging import Merge
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping, load_mapping, save_mapping
from wrenchplan.schema.spelling.dates import DAY_FIRST, MONTH_FIRST, with_nearest_year, with_year_added

KEPT = """Dairy backlog;;;;;;;;
WO #;Job;Equip;Craft;Men;Est hrs;Pri;Need by;Notes
PUMP HOUSE;;;;;;;;
11;Align coupling;P-101;Fitter;2 men;1½;Low;5 Jan;Permit needed
12;Change seal;P-102;fitter ;1;2h;Urgent;;Drain first
12;Megger motor;P-102;Elec;a few;3;Urgent;;Lock out
;Fix canteen door;;Fitter;1;4;;;
;Total pump house;;;;10;;;
PACKING;;;;;;;;
13;Move motor;CV-7;Fitter/Electrician;3;4;High;;
14;Rewire isolator;CV-7;Electrician;1;2;High;;
15;Check loop;CV-7;E/I;1;2;High;;
;Subtotal line 2;;;;8;;;
"""


def imported(folder, text=KEPT, **answers):
    return import_files([written(folder, text)], ImportMapping(start=datetime(2026, 12, 28), **answers))[0]


def test_it_is_read_with_no_answers(tmp_path):
    plan = imported(tmp_path).plan
    door = plan.orders[2]
    assert {key: work[:2] for key, work in work_of(plan).items()} == {
        "11/0010": (1.5, "2 Fitter"),
        "12/0010": (2, "1 Fitter"),
        "12/0020": (3, "1 Elec"),
        f"{door.id}/0010": (4, "1 Fitter"),
        "13/0010": (4, "2 Fitter; 1 Electrician"),
        "14/0010": (2, "1 Electrician"),
        "15/0010": (2, "1 E/I"),
    }
    first = plan.orders[0]
    assert (first.description, first.tag, first.priority) == ("Align coupling", "P-101", 4)
    assert (first.due, door.description) == (datetime(2027, 1, 5), "Fix canteen door")
    assert plan.orders[1].custom == (("Notes", "Drain first; Lock out"),)
    told = {note.code: note.place.cell for note in plan.import_notes}
    assert [told[code] for code in ("no-year", "bad-people", "no-order", "several-trades")] == ["H4", "E6", "A7", "D10"]


@pytest.mark.parametrize("people", ["2 or 3", "2-3", "1,5"])
def test_a_head_count_never_becomes_part_of_the_trade(tmp_path, people):
    plan = imported(tmp_path, KEPT.replace("2 men", people)).plan
    assert [cell.heading for cell in plan.operations[0].unread] == ["Needs"]


def test_hours_that_cannot_be_read_keep_their_team(tmp_path):
    first = imported(tmp_path, KEPT.replace("1½", "TBC")).plan.operations[0]
    assert ([cell.value for cell in first.unread], first.needs) == (["TBC"], ((2, "Fitter"),))


def test_a_mapping_joins_spellings_of_a_trade(tmp_path):
    save_mapping(ImportMapping(trades={"ELEC": "Electrician"}), tmp_path / "ours.json")
    plan = imported(tmp_path, trades=load_mapping(tmp_path / "ours.json").trades).plan
    assert [row.name for row in plan.resources] == ["E/I", "Electrician", "Fitter"]


def test_next_week_a_job_is_itself_in_whatever_row(tmp_path):
    plan = imported(tmp_path).plan
    text = KEPT.replace(";Fix canteen", ";Paint rail;;Fitter;1;2;;;\n;Fix canteen").replace("a few;3", "a few;5")
    merge = Merge(plan, imported(tmp_path, text))
    merged = merge.applied(merge.changes)
    assert merged.orders[:-1] == plan.orders and merged.orders[-1].description == "Paint rail"
    assert work_of(merged)["12/0020"][0] == 5


def test_ticks_close_jobs_and_a_predecessor_may_be_a_job(tmp_path):
    text = "Task;Job no.;Hours;Done?;After\nOpen up;J1;1;x;\nClean out;J2;1;No;J1\nDry out;J2;1;No;\nBox up;J3;1;;j2\n"
    plan = loaded(tmp_path, text)
    assert [(order.description, order.status) for order in plan.orders] == [
        ("Open up", "Done"),
        ("Clean out", "Open"),
        ("Box up", "Open"),
    ]
    assert [one.after for one in plan.operations] == [(), ("J1/0010",), (), ("J2/0020",)]


def test_jobs_that_are_only_named_are_their_own_orders(tmp_path):
    assert [order.id for order in loaded(tmp_path, "Job;Hours\nFix the door;2\n").orders] == ["Fix the door"]


def test_a_list_needs_no_order_numbers_unless_it_stands_beside_another(tmp_path):
    rows = [("Task", "Trade", "Hours"), ("Fix the door", "2 Fitter", 2), ("Fix the door", "Fitter x3", 1)]
    book = openpyxl.Workbook()
    for row in (*rows, ("Subtotal doors", None, 3)):
        book.active.append(row)
    book.create_sheet("Empty")
    book.save(tmp_path / "list.xlsx")
    plan = load(tmp_path / "list.xlsx")
    assert [work[:2] for work in work_of(plan).values()] == [(2, "2 Fitter"), (1, "3 Fitter")]
    assert len({order.id for order in plan.orders}) == 2
    for row in (("WO", "Hours"), (7, 4)):
        book["Empty"].append(row)
    book.save(tmp_path / "list.xlsx")
    assert [order.id for order in load(tmp_path / "list.xlsx").orders] == ["7"]


@pytest.mark.parametrize(
    ("text", "order", "day"),
    [
        ("5 Jan", "", date(2027, 1, 5)),
        ("Nov 30th", "", date(2026, 11, 30)),
        ("5.1.", DAY_FIRST, date(2027, 1, 5)),
        ("2/1", MONTH_FIRST, date(2027, 2, 1)),
        ("2/1", "", None),
        ("31 Feb", "", None),
        ("5 Jan 26", "", None),
        ("ASAP", DAY_FIRST, None),
    ],
)
def test_a_date_with_no_year_gets_the_nearest(text, order, day):
    assert with_nearest_year(text, date(2026, 12, 21), order) == day


@pytest.mark.parametrize(
    ("text", "order", "full"),
    [
        ("17 Mar", "", "2027-03-17"),
        ("17 Mar 06:00", "", "2027-03-17 06:00"),
        ("Nov 30th at 2 PM", "", "2026-11-30 2 pm"),
        ("5.1. 24:00", DAY_FIRST, "2027-01-05 24:00"),
        ("2/1 06:00", "", None),
        ("17 Mar 26:00", "", None),
        ("17 Mar 26 06:00", "", None),
    ],
)
def test_a_date_with_no_year_keeps_its_time(text, order, full):
    assert with_year_added(text, date(2026, 12, 21), order) == (full and (date.fromisoformat(full[:10]), full))


def test_a_time_with_no_year_is_imported(tmp_path):
    (tmp_path / "list.csv").write_text("Order,Duration,Trade,Earliest start\n1,2,F,17 Mar 06:00\n", encoding="utf-8")
    plan = load(tmp_path / "list.csv")
    start = plan.orders[0].earliest_start or plan.operations[0].earliest_start
    assert f"{start:%m-%d %H:%M}" == "03-17 06:00"
