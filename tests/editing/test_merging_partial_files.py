"""Merging files that say less than the plan knows."""

from datetime import datetime

import openpyxl
import pytest

from tests.builders import op, plan_of
from tests.editing.test_closing_chains import ordered_pairs
from tests.editing.test_merging import merge_of, proposed, seen
from tests.files.lists import SAP, loaded, work_of, written
from wrenchplan import check, load, save, schedule
from wrenchplan.cli import main
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.merging import Sort
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.records import Link
from wrenchplan.schema import tables

STEPS = "Order;Activity;Work Center;Number;Work\n"
CHAIN = STEPS + "1;0010;M;2;4\n1;0020;M;2;4\n1;0030;M;2;4\n"


def merged(folder, plan, text):
    return proposed(merge_of(plan, written(folder, text)))


def links(plan):
    return {one.id: one.after for one in plan.operations}


@pytest.fixture
def plan(tmp_path):
    return loaded(tmp_path, SAP)


@pytest.fixture
def scheduled(tmp_path):
    found = import_files([written(tmp_path, CHAIN)], ImportMapping(start=datetime(2027, 1, 11, 7)))
    return schedule(found[0].plan, time_limit=0).plan


@pytest.fixture
def from_excel(tmp_path, scheduled):
    def edited(edit):
        save(scheduled, tmp_path / "sent.xlsx")
        book = openpyxl.load_workbook(tmp_path / "sent.xlsx")
        edit(book)
        book.save(tmp_path / "back.xlsx")
        return merge_of(scheduled, tmp_path / "back.xlsx")

    return edited


@pytest.mark.parametrize(
    ("headings", "done", "begun"),
    [("", "", ""), (";Work", ";0,5", ";9"), (";Work Center;Number;Work", ";ELEC;1;0,5", ";MECH;2;9")],
)
def test_a_list_brings_progress(tmp_path, plan, headings, done, begun):
    text = f"Order;Activity;System status;Actual work;Actual finish{headings}\n"
    after = merged(tmp_path, plan, f"{text}101;10;CNF REL;1;13.01.2027 09:30{done}\n101;20;PCNF REL;3;{begun}\n")
    assert [(one.status, one.actual_hours, one.remaining_hours, one.actual_finish) for one in after.operations[:2]] == [
        ("Done", 1, None, datetime(2027, 1, 13, 9, 30)),
        ("Started", 1.5, 3, None),
    ]
    assert (after.orders, work_of(after)["101/0020"][:2]) == (plan.orders, (4.5, "2 MECH"))


def test_an_actual_duration_is_not_shared_among_the_plans_people(tmp_path, plan):
    step = merged(tmp_path, plan, "Order;Activity;Status;Actual duration\n101;20;PCNF;3\n").operations[1]
    assert (step.status, step.actual_hours, step.remaining_hours) == ("Started", 3, 1.5)


def test_remaining_hours_and_maximos_tasks_bring_progress(tmp_path):
    text = "wonum,status,parent,taskid,estdur,remdur\n7,APPR,,,4,\nT1,APPR,7,10,4,\n"
    step = merged(tmp_path, loaded(tmp_path, text), text.replace("APPR,7,10,4,", "INPRG,7,10,4,1")).operations[0]
    assert (step.status, step.remaining_hours) == ("Started", 1)


def test_an_orders_hours_replace_only_those_that_came_from_such_a_row(tmp_path, plan):
    text = "Order;Description;Main WorkCtr;Work\n101;Seal leaking;MECH;12\n102;Fan check;MECH;1\n9;Roof;M;3\n"
    merge = merge_of(plan, written(tmp_path, text))
    assert (proposed(merge).operations[:4], [note.code for note in merge.notes]) == (plan.operations, ["order-hours"])
    assert not [one for one in merge.changes if one.sort is Sort.MISSING and one.table is tables.OPERATIONS]
    later = merged(tmp_path, proposed(merge), text.replace("Roof;M;3", "Whole roof;M;5"))
    assert work_of(merged(tmp_path, later, text.replace("Roof;M;3", "Whole roof;M;6")))["9/0010"][0] == 6


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("Normal duration", "3", (3, "2 MECH")),
        ("Work", "6", (3, "2 MECH")),
        ("Work Center;Work", "WELD;6", (3, "2 WELD")),
        ("Number;Work", "3;6", (2, "3 MECH")),
    ],
)
def test_what_a_list_lacks_comes_from_the_plan(tmp_path, plan, heading, cell, expected):
    assert work_of(merged(tmp_path, plan, f"Order;Activity;{heading}\n101;20;{cell}\n"))["101/0020"][:2] == expected


@pytest.mark.parametrize(
    "narrow", ["Order;System status\n101;REL\n102;CRTD\n", "Order;Activity;Duration\n101;10;0,5\n"]
)
def test_a_narrow_list_keeps_what_earlier_lists_said(tmp_path, plan, narrow):
    between = merged(tmp_path, with_cells(plan, tables.OPERATIONS, {0: {"Needs": "3 ELEC"}}), narrow)
    assert seen(merge_of(between, written(tmp_path, SAP.replace("12.01.", "19.01.").replace(";0,5;", ";1;")))) == {
        ("changed", "101", "Due"),
        ("changed", "101/0010", "Duration (h)"),
        ("kept", "101/0010", "Needs"),
    }


def test_a_missing_operation_stays_in_its_chain(tmp_path):
    after = merged(tmp_path, loaded(tmp_path, CHAIN), STEPS + "1;0005;M;2;4\n1;0015;M;2;4\n1;0030;M;2;4\n")
    assert links(after) == {"0005": (), "0010": ("0005",), "0015": ("0010",), "0020": ("0015",), "0030": ("0020",)}


def test_a_new_operation_that_is_not_taken_leaves_the_chain_whole(tmp_path):
    text = "Order;Activity;Work;After\n1;10;1;\n1;20;1;10\n"
    merge = merge_of(loaded(tmp_path, text), written(tmp_path, text.replace("1;20;1;10", "1;15;1;10\n1;20;1;15")))
    assert links(merge.applied([one for one in merge.changes if one.sort is not Sort.NEW])) == {"10": (), "20": ("10",)}


def test_the_period_can_be_moved_with_a_merge(tmp_path, scheduled):
    save(scheduled, path := tmp_path / "plan.wplan")
    words = ["convert", str(tmp_path / "list.csv"), "--into", str(path), "-o", str(path), "--start", "2027-01-18 07:00"]
    assert main(words) == 0
    assert (load(path).settings.start, load(path).settings.end) == (datetime(2027, 1, 18, 7), datetime(2027, 1, 22))


def test_a_row_deleted_in_excel_is_bridged(from_excel):
    assert links(proposed(from_excel(lambda book: book["Operations"].delete_rows(3)))) == {
        "0010": (),
        "0030": ("0010",),
    }


def linked_chain(links):
    """A, B and C follow each other, by these rows of Links or else by After."""
    steps = (("A", "B"), ("B", "C"))
    work = (op(late, 1, after="" if late in links else f"{early}/10") for early, late in steps)
    rows = [Link(f"{early}/10", f"{late}/10") for early, late in steps if late in links]
    return plan_of(op("A", 1), *work, links=rows)


@pytest.mark.parametrize("linked", ["", "B", "C", "BC"])
def test_a_chain_through_links_holds_when_a_step_is_deleted(tmp_path, linked):
    save(plan := linked_chain(linked), path := tmp_path / "sent.xlsx")
    book = openpyxl.load_workbook(path)
    book["Operations"].delete_rows(3)
    book.save(path)
    assert ordered_pairs(proposed(merge_of(plan, path))) == {("A/10", "C/10")}


@pytest.mark.parametrize("linked", ["", "B", "C", "BC"])
@pytest.mark.parametrize("ending", [".xlsx", ".xml"])
@pytest.mark.parametrize("unticked", ["B", "B/10"])
def test_a_chain_through_links_holds_when_a_new_step_is_not_taken(tmp_path, linked, ending, unticked):
    save(linked_chain(linked), path := tmp_path / f"sent{ending}")
    merge = merge_of(plan_of(op("Z", 1)), path)
    plan = merge.applied([one for one in merge.changes if one.name not in (unticked, "Z", "Z/10")])
    assert ordered_pairs(plan) == {("A/10", "C/10")}
    assert (plan.links, plan.operations[-1].after) == ((), ("A/10",))


def test_a_new_operation_brings_its_order(from_excel):
    after = proposed(from_excel(lambda book: book["Operations"].append([77, 10, "New", 1, "1 M"])))
    assert (work_of(after)["77/10"], after.import_notes[0].code) == ((1, "1 M", "Open"), "unlisted-order")


def test_columns_settings_and_sheets_that_the_workbook_lacks_stay(from_excel, scheduled):
    def cut(book):
        book["Operations"].delete_cols(5, 2)
        book["Plan"].delete_rows(4, 4)
        for name in set(book.sheetnames) - {"Plan", "Orders", "Operations", "For merging"}:
            del book[name]

    merge = from_excel(cut)
    assert (merge.changes, proposed(merge)) == ([], scheduled)
    assert {"Needs", "After"} <= {note.place.column for note in merge.notes}


@pytest.mark.parametrize(
    ("typed", "pinned", "words"),
    [
        (datetime(2027, 1, 13), datetime(2027, 1, 13, 7), ""),
        ("13.01.2027 08:00", datetime(2027, 1, 13, 8), ""),
        (datetime(2027, 1, 11), None, ""),
        (datetime(2027, 1, 16), None, "no working time on 2027-01-16"),
        ("Tuesday", None, '1/0030: "Tuesday" is not a date'),
    ],
)
def test_an_edited_start_pins_in_working_time_or_is_named(from_excel, typed, pinned, words):
    def edit(book):
        book["Operations"].cell(4, [cell.value for cell in book["Operations"][1]].index("Start") + 1, typed)

    after = proposed(merge := from_excel(edit))
    assert (after.operations[2].fixed_start, merge.counts()["pins"]) == (pinned, bool(pinned))
    assert words in " ".join(problem.message for problem in check(after))
