import json
from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

from tests.files.lists import SAP, loaded, work_of, written
from wrenchplan import check, example, load, save, schedule
from wrenchplan.cli import main
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.links import with_link
from wrenchplan.editing.merging import Merge
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.schema import tables
from wrenchplan.schema.deleting import without_rows

NEXT_WEEK = (
    SAP.replace(";0,5;", ";1;")
    .replace(";4,5;", ";6;")
    .replace("CRTD", "TECO")
    .replace("103;Valve;31-ST-V1;2;REL;0010;Overhaul;MECH", "104;Tank;31-TK;2;REL;0010;Weld;WELD")
    .replace(";0020;", ";20;")
)


def merge_of(plan, path):
    return Merge(plan, import_files([path], ImportMapping())[0])


def seen(merge):
    return {(str(one.sort), one.name, one.heading) for one in merge.changes if one.heading != "System status"}


def proposed(merge):
    return merge.applied([change for change in merge.changes if change.is_proposed])


@pytest.fixture
def worked_on(tmp_path):
    """Last week's import, with the planner's own duration, pin, link, limit and order."""
    plan = with_cells(
        loaded(tmp_path, SAP), tables.OPERATIONS, {0: {"Fixed start": "2027-01-12 08:00"}, 1: {"Duration (h)": "5"}}
    )
    plan = with_cells(
        with_link(plan, "103/0010", "101/0020"), tables.LIMITS, {0: {"TAG": "31", "Resource": "MECH", "Max": "2"}}
    )
    return with_cells(with_cells(plan, tables.ORDERS, {3: {"Order": "OWN"}}), tables.RESOURCES, {0: {"Capacity": "7"}})


def test_next_weeks_list_is_previewed_and_local_work_survives(tmp_path, worked_on):
    merge = merge_of(worked_on, written(tmp_path, NEXT_WEEK))
    assert seen(merge) == {
        ("changed", "101/0010", "Duration (h)"),
        ("conflicts", "101/0020", "Duration (h)"),
        ("closed", "102", "Status"),
        ("missing", "103", "Status"),
        ("new", "104", ""),
        ("new", "104/0010", ""),
        ("new", "31-TK", ""),
    }
    plan = proposed(merge)
    assert work_of(plan) == work_of(worked_on) | {
        "101/0010": (1, "1 ELEC", "Open"),
        "102/0010": (2, "3 MECH", "Done"),
        "104/0010": (8, "2 WELD", "Open"),
    }
    assert (plan.operations[0].fixed_start, plan.operations[1].after) == (
        datetime(2027, 1, 12, 8),
        ("0010", "103/0010"),
    )
    assert (plan.limits, plan.resources[0].capacity, plan.resources[-1].name) == (worked_on.limits, 7, "WELD")
    assert {sort for sort, *_ in seen(merge_of(plan, tmp_path / "list.csv"))} == {"kept", "missing"}


@pytest.mark.parametrize("ending", [".xlsx", ".wplan"])
def test_the_command_line_merges_as_its_flags_say(tmp_path, worked_on, capsys, ending):
    save(
        replace(worked_on, settings=replace(worked_on.settings, start=datetime(2027, 1, 11), end=None)),
        tmp_path / f"plan{ending}",
    )
    words = [
        "convert",
        str(written(tmp_path, NEXT_WEEK)),
        "--into",
        str(tmp_path / f"plan{ending}"),
        "-o",
        str(tmp_path / "out.wplan"),
        "--json",
    ]
    assert main(words) == 0
    result = json.loads(capsys.readouterr().out)
    assert (
        result["merged"]["conflicts"],
        result["warnings"][0]["code"],
        work_of(load(tmp_path / "out.wplan"))["101/0020"][0],
    ) == (1, "conflict", 5)
    assert main([*words, "--prefer", "file", "--missing", "done"]) == 0
    work = work_of(load(tmp_path / "out.wplan"))
    assert (work["101/0020"][0], work["103/0010"][2]) == (6, "Done")


def test_an_inserted_operation_takes_its_place_in_the_chain(tmp_path):
    plan = loaded(tmp_path, SAP)
    plan = proposed(
        merge_of(plan, written(tmp_path, SAP + "101;Seal leaking;31-CW-P1;1;REL NMAT;0015;Drain;MECH;1;1;12.01.2027\n"))
    )
    assert [(one.id, one.after) for one in plan.operations[:3]] == [
        ("0010", ()),
        ("0015", ("0010",)),
        ("0020", ("0015",)),
    ]


def test_a_list_of_orders_alone_leaves_their_operations_as_they_are(tmp_path):
    plan = loaded(tmp_path, SAP)
    merged = proposed(merge_of(plan, written(tmp_path, "Order;System status\n101;TECO\n102;REL\n103;REL\n")))
    assert (merged.operations, merged.orders[0].status, merged.orders[0].due) == (
        plan.operations,
        "Done",
        plan.orders[0].due,
    )


def test_our_workbook_comes_back_from_excel(tmp_path):
    plan = schedule(example("people"), time_limit=0).plan
    save(plan, tmp_path / "sent.xlsx")
    assert merge_of(plan, tmp_path / "sent.xlsx").changes == []
    book = openpyxl.load_workbook(tmp_path / "sent.xlsx")
    steps, start = book["Operations"], plan.schedule.spans["4001101/0050"].start + timedelta(days=1)
    column = {cell.value: cell.column for cell in steps[1]}
    steps.cell(6, column["Start"], start)
    steps.cell(3, column["Description"], "Theirs")
    steps.cell(4, column["Description"], "Theirs")
    book["Limits"].delete_rows(2)
    book["Plan"]["B2"] = "Renamed"
    book.save(tmp_path / "back.xlsx")
    ours = with_cells(plan, tables.OPERATIONS, {2: {"Description": "Ours"}, 7: {"Duration (h)": "4"}})
    ours = without_rows(ours, tables.RULES, [0])
    merge = merge_of(ours, tmp_path / "back.xlsx")
    assert {str(one.sort) for one in merge.changes if one.table is tables.NAMES} <= {"kept"}  # of the longer bar
    assert [str(one.sort) for one in merge.changes if one.table is not tables.NAMES] == [
        "changed",
        "changed",
        "conflicts",
        "pins",
        "kept",
        "kept",
        "deleted",
    ]
    merged = proposed(merge)
    assert [one.description for one in merged.operations[1:3]] == ["Theirs", "Ours"]
    assert (merged.operations[4].fixed_start, merged.schedule.spans["4001101/0050"].start) == (start, start)
    assert (merged.settings.name, merged.limits, merged.rules, merged.operations[7]) == (
        "Renamed",
        plan.limits[1:],
        ours.rules,
        ours.operations[7],
    )
    changed = set(merged.assignments) ^ set(ours.assignments)
    assert {one.operation for one in changed} == {"4001101/0050"}
    assert {one.start for one in changed.intersection(merged.assignments)} == {start}
    assert not [problem for problem in check(merged) if problem.severity == "error"]
