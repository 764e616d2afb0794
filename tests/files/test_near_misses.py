"""Names that are nearly ours, names that are the planner's own, and the warnings that a plan keeps."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from tests.editing.test_merging import merge_of, proposed
from tests.files.lists import SAP, loaded, written
from tests.files.test_round_trip import through
from wrenchplan import PlanError, check, example, load
from wrenchplan.editing.import_notes import dismissed, mended
from wrenchplan.model.plan import OtherSheet

FAULTS = Path(__file__).parent / "faults"
DAY = datetime(2027, 1, 12, 7)
ENDINGS = (".xlsx", ".wplan")


def near(plan):
    return [one for one in check(plan) if one.code == "near-miss"]


def workbook(folder, sheet, name, value):
    """With one more setting or column, or with no name one more sheet."""
    sheets = {
        "Plan": [["Setting", "Value"], ["Start", datetime(2027, 1, 11, 7)]],
        "Orders": [["Order"], ["1"]],
        "Operations": [["Order", "Operation", "Duration (h)"], ["1", "10", 2], ["1", "20", 1]],
        "Resources": [["Resource"], ["Fitter"]],
        "Tags": [["TAG"], ["P-1"]],
    }
    if not name:
        sheets[sheet] = value
    elif sheet == "Plan":
        sheets[sheet].append([name, value])
    else:
        sheets[sheet][0].append(name)
        sheets[sheet][-1].append(value)
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        list(map(book.create_sheet(title).append, rows))
    book.save(folder / "plan.xlsx")
    return load(folder / "plan.xlsx")


@pytest.mark.parametrize(
    ("name", "meant", "value", "right"),
    [
        ("need-heading", "Needs", lambda plan: plan.operations[1].needs, ((1, "Fitter"),)),
        ("end-date", "End", lambda plan: plan.settings.end, datetime(2027, 1, 11, 15)),
        ("availability-typo", "Availability", lambda plan: [one.change for one in plan.availability], [-1]),
    ],
)
def test_a_near_miss_is_asked_about_until_it_is_mended_or_dismissed(tmp_path, name, meant, value, right):
    plan = load(FAULTS / f"{name}.xlsx")
    for path in (tmp_path / f"plan{ending}" for ending in ENDINGS):
        (note,) = near(plan := through(plan, path))
        assert f'did you mean "{meant}"?' in note.message
        better = through(mended(plan, note), path)
        assert (value(better), near(better), better.other_sheets, better.custom_columns) == (right, [], (), {})
        assert near(through(dismissed(plan, [note]), path)) == []


AWAY = [["Resource", "From", "To", "Change"], ["Fitter", DAY, "13.01.2027", -1]]


@pytest.mark.parametrize(
    ("sheet", "typed", "meant", "value"),
    [
        ("Plan", "Finish", "End", DAY),
        ("Plan", "Period end", "End", "15.01.2027"),
        ("Plan", "Calender", "Calendar", "24/7"),
        ("Plan", "Partial order", "Partial orders", "yes"),
        ("Plan", "Load %", "Load (%)", 90),
        ("Plan", "Step size", "Step (min)", 30),
        ("Plan", "Gaol", "Goal", "Shortest"),
        ("Orders", "Due date", "Due", DAY),
        ("Orders", "Dead-line", "Deadline", DAY),
        ("Orders", "Priorty", "Priority", 1),
        ("Orders", "Earliest", "Earliest start", DAY),
        ("Orders", "Tag no.", "TAG", "P-1"),
        ("Orders", "Stop", "Stops", "x"),
        ("Orders", "Discription", "Description", "Seal"),
        ("Operations", "Predecessors", "After", 10),
        ("Operations", "Trade", "Needs", "fitter"),
        ("Operations", "Setup hours", "Setup (h)", 2),
        ("Operations", "Fixed strat", "Fixed start", DAY),
        ("Resources", "Capcity", "Capacity", 2),
        ("Availabilities", "", "Availability", AWAY),
        ("Availability list", "", "Availability", AWAY),
        ("Link", "", "Links", [["From", "To"], ["1/10", "1/20"]]),
        ("Changovers", "", "Changeovers", [[None, "A"], ["A", 1]]),
    ],
)
def test_a_mend_gives_the_plan_that_the_right_name_gives(tmp_path, sheet, typed, meant, value):
    plan = workbook(tmp_path, sheet, typed, value)
    (note,) = near(plan)
    assert mended(plan, note) == workbook(tmp_path, sheet if typed else meant, typed and meant, value)


@pytest.mark.parametrize(
    ("sheet", "name", "value"),
    [
        ("Plan", "Planner", "Ana"),
        ("Plan", "Date", DAY),
        ("Plan", "Status", "Draft"),
        ("Plan", "Start date", DAY),  # beside a Start
        ("Orders", "Owner", "Ana"),
        ("Orders", "Date", DAY),
        ("Orders", "Steps", 4),
        ("Orders", "Shops", "North"),
        ("Orders", "Status date", DAY),
        ("Orders", "Priority 2", 1),
        ("Orders", "Priority reason", "Leak"),
        ("Orders", "Time", "soon"),
        ("Orders", "Ready", "yes"),
        ("Operations", "Notes", "Fitter"),
        ("Operations", "Need", "a long ladder"),
        ("Operations", "Crew size", 2),
        ("Operations", "Actual start", DAY),
        ("Availability old", "", AWAY),
        ("Link", "", [["Site", "Address"], ["Manuals", "intranet"]]),
        ("Cost", "", [["Part", "Price"], ["Seal", 20]]),
        ("Resource", "", [["Resource", "Capacity"], ["Welder", 1]]),  # beside filled Resources
    ],
)
def test_the_planners_own_names_raise_no_alarm(tmp_path, sheet, name, value):
    assert near(workbook(tmp_path, sheet, name, value)) == []


def test_another_unit_is_not_mended(tmp_path):
    (note,) = near(workbook(tmp_path, "Operations", "Setup (days)", 2))
    assert ("Setup (h)" in note.message, note.meant) == (True, "")


def test_a_needed_column_that_is_misspelt_is_named_in_the_error(tmp_path):
    with pytest.raises(PlanError, match='by "Duraton", did you mean "Duration \\(h\\)"'):
        workbook(tmp_path, "Operations", "", [["Order", "Operation", "Duraton"], ["1", "10", 2]])


@pytest.mark.parametrize("name", ["For merging", "for MERGING"])
def test_an_own_sheet_named_for_merging_is_kept(tmp_path, name):
    plan = replace(example("week"), other_sheets=(OtherSheet(name, (("Ask Ana",),)),))
    back = through(through(plan, tmp_path / "plan.xlsx"), tmp_path / "plan.xlsx")
    assert (back.other_sheets, bool(back.exported)) == (plan.other_sheets, True)


DOUBLED = SAP + SAP.splitlines()[-1] + "\n"


def copied_rows(plan):
    return [str(one.place) for one in check(plan) if one.code == "copied-row"]


@pytest.mark.parametrize("ending", ENDINGS)
def test_import_warnings_are_saved_until_they_are_dismissed(tmp_path, ending):
    plan, path = loaded(tmp_path, DOUBLED), tmp_path / f"plan{ending}"
    back = through(through(plan, path), path)
    assert copied_rows(back) == ["list.csv row 6"]
    assert back.import_notes == tuple(note for note in plan.import_notes if note.code != "period")
    assert through(dismissed(back, back.import_notes), path).import_notes == ()


def test_a_lists_warnings_take_the_place_of_last_weeks_and_of_no_others(tmp_path):
    first = plan = through(loaded(tmp_path, DOUBLED), tmp_path / "first.xlsx")
    routines = written(tmp_path, "Routine,Description,Frequency,Next due,Hours\nPM-1,Grease,4 weeks,2027-01-12,1\n")
    for path in (routines, tmp_path / "first.xlsx"):
        plan = proposed(merge_of(plan, path))
        assert copied_rows(plan) == ["list.csv row 6"]
    plan = proposed(merge_of(plan, written(tmp_path, DOUBLED, "next.csv")))
    assert copied_rows(plan) == ["next.csv row 6"]
    assert copied_rows(proposed(merge_of(plan, written(tmp_path, SAP)))) == []
    assert copied_rows(proposed(merge_of(dismissed(first, first.import_notes), tmp_path / "first.xlsx"))) == []
