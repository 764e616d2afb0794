"""Past a limit comes a clear refusal, and below it no mistake exhausts memory."""

import json
import pickle
import re
import zipfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from tests.builders import op, plan_of
from tests.limits import damaged_workbooks, large_files, large_pictures, large_plans, large_sheets
from tests.limits.capped import on_linux, outcomes
from tests.limits.small_plan import small_plan
from tests.limits.spreadsheets import xlsx_row, zipped
from wrenchplan import PlanError, check, load, save
from wrenchplan.model import size_limits
from wrenchplan.model.plan import OtherSheet
from wrenchplan.schema.cells import MOMENT, CellError

MODULES = (large_files, large_plans, large_sheets, large_pictures, damaged_workbooks)
TRIALS = {name: module for module in MODULES for name in module.TRIALS}
# Each row of the manual's page, with its limit and a trial that passes it
STATED = {
    "Operations": ("MOST_OPERATIONS", "too many operations"),
    "Years from Start": ("MOST_YEARS", "Plan None End 2072-01-15"),
    "Levels of TAGs": ("MOST_TAG_LEVELS", "too deep a TAG"),
    "Members of one rule": ("MOST_MEMBERS", "too many members"),
    "People": ("MOST_PEOPLE", "too many people"),
    "Reports in the print pack": ("MOST_PACK_REPORTS", "too many reports"),
    "Shifts of weekly windows and of people with absences": ("MOST_OWN_SHIFTS", "weekly windows for five years"),
    "Pauses in the scheduled work": ("MOST_PAUSES", "long work"),
    "Entries in the scheduler's tables": ("MOST_SLOT_CELLS", "five years by the minute, with many trades"),
    "Calls of the routines in a year": ("MOST_CALLS", "too many calls in a year"),
    "Calls from Next due to the end of the period": ("MOST_CALLS_TO_LIST", "due since 1950"),
    "Days that a call may be early, or late": ("MOST_TOLERANCE_DAYS", "too wide a tolerance"),
    "Steps of one job plan": ("MOST_STEPS", "too long a job plan"),
    "Rows, and columns, of a study's table that has names across its top": ("MOST_MATRIX_NAMES", "too high a matrix"),
    "Rows of Means, and of Kinds of work": ("MOST_MEANS", "too many means"),
    "Rows of the Order book": ("MOST_ORDER_BOOK_ROWS", "too long an order book"),
    "Rows of any other sheet of a study": ("MOST_STUDY_ROWS", "too many nodes"),
    "Entries of the study *Which jobs go in which period?*": ("MOST_PORTFOLIO_CELLS", "too large a portfolio"),
    "Periods of the overtime study": ("MOST_PERIODS", "too many periods"),
    "Periods in which the head count is levelled": ("MOST_LEVELLING_PERIODS", "too many levelling periods"),
    "Runs of the risk study": ("MOST_RUNS", "too many runs"),
    "A date's year": ("YEARS", "Orders 0 Due 2702-01-13"),
    "Hours, a lag or a head count": ("LARGEST_NUMBER", "Operations 2 Duration (h) 1000000"),
    "An amount in a study": ("LARGEST_AMOUNT", "too large an amount"),
    "Megabytes in a file, packed or unpacked": ("MOST_MEGABYTES", "a file of a gigabyte"),
    "Rows of a sheet, or lines of text": ("MOST_ROWS", "text, endless lines"),
    "Columns of a sheet": ("MOST_COLUMNS", "text, one very wide row"),
    "Cells in a file": ("MOST_CELLS", "xlsx, a cell in the last corner"),
    "Levels of XML in an MS Project file": ("DEEPEST_XML", "project, deep XML"),
    "Levels of an outline or WBS": ("DEEPEST_OUTLINE", "project, a deep outline"),
    "Days in a project's calendar exceptions": ("MOST_EXCEPTION_DAYS", "project, endless exceptions"),
    "Megabytes in one cell of a database": ("MOST_CELL_MEGABYTES", "a huge cell"),
    "Tables and views among which the work is looked for": ("MOST_TABLES", "too many tables"),
    "Cells of a table that is saved as a picture": ("MOST_CELLS_IN_A_PICTURE", "too large a table"),
    "Dots along one side of a PNG": ("LONGEST_PNG_SIDE", "too long a PNG"),
    "Dots in a PNG": ("MOST_PNG_DOTS", "too long a PNG"),
}


@pytest.fixture(scope="module")
def outcomes_of(tmp_path_factory):
    return cache(lambda module: outcomes(module.__name__, tmp_path_factory.mktemp("trials")))


@on_linux
@pytest.mark.parametrize("name", TRIALS)
def test_under_a_cap_on_memory(outcomes_of, name):
    words = outcomes_of(TRIALS[name])[name]
    assert not words.startswith("crashed")
    assert re.search(TRIALS[name].TRIALS[name][1], words)


def figure_of(name):
    limit = getattr(size_limits, name)
    return f"{limit:,}" if isinstance(limit, int) else f"{limit[0]} to {limit[-1]}"


@on_linux
@pytest.mark.parametrize(("limit", "name"), STATED.values())
def test_a_refusal_states_its_limit(outcomes_of, limit, name):
    figure = {"5": "five years"}.get(figure_of(limit), figure_of(limit)).replace(" to ", " and ")
    assert re.search(rf"(?<![\d,]){figure}(?!,?\d)", outcomes_of(TRIALS[name])[name])


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "reference" / "limits.md").read_text("utf-8")
    stated = dict(re.findall(r"(?m)^\| ([A-Z][^|]*) \| ([0-9][^|]*) \|", page))
    names = [name for name in vars(size_limits) if name.isupper() and not name.endswith("_BYTES")]
    assert {STATED[what][0]: figure for what, figure in stated.items()} == {name: figure_of(name) for name in names}


@pytest.mark.parametrize("ending", [".xlsx", ".wplan"])
def test_a_plan_past_a_limit_still_opens_whole(tmp_path, ending):
    plan = large_plans.with_tag_levels(size_limits.MOST_TAG_LEVELS + 1)
    save(plan, tmp_path / f"plan{ending}")
    assert load(tmp_path / f"plan{ending}") == plan
    assert [problem.code for problem in check(plan)] == ["too-large"]


def test_our_gantt_sheet_does_not_count_against_the_limit_and_the_planners_own_is_kept(tmp_path):
    plan = replace(small_plan(), other_sheets=(OtherSheet("Gantt", (("Mine",), ("too",))),))
    save(plan, tmp_path / "plan.xlsx")
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    gantt, far = "xl/worksheets/sheet2.xml", xlsx_row(250_000, FQ="x").encode()
    parts[gantt] = parts[gantt].replace(b"</sheetData>", far + b"</sheetData>")
    (tmp_path / "plan.xlsx").write_bytes(zipped(parts))
    assert load(tmp_path / "plan.xlsx") == plan


def test_a_refusal_can_come_back_from_another_process():
    error = PlanError.about_file("file", "too-large", "too large")
    assert pickle.loads(pickle.dumps(error)).problems == error.problems


def test_the_last_second_of_the_last_year_does_not_round_out_of_it():
    with pytest.raises(CellError, match="not between the years"):
        MOMENT.read("2199-12-31 23:59:59")


def test_half_a_letter_does_not_stop_a_workbook_from_being_saved(tmp_path):
    save(plan_of(op("A", 1, description="cut \ud83d")), tmp_path / "plan.xlsx")
    assert load(tmp_path / "plan.xlsx").operations[0].description == "cut \ufffd"


def test_a_sheet_name_that_would_damage_the_workbook_is_refused(tmp_path):
    with pytest.raises(PlanError, match="Excel does not allow this name"):
        save(replace(plan_of(op("A", 1)), other_sheets=(OtherSheet("a\x01", ()),)), tmp_path / "plan.xlsx")


def test_a_number_that_no_cell_holds_is_damage(tmp_path):
    document = {"format": "wrenchplan", "version": 2, "Orders": [{"Order": "A", "Cost": 10**400}]}
    (tmp_path / "plan.wplan").write_text(json.dumps(document))
    with pytest.raises(PlanError, match='the part "Orders" of the file is damaged'):
        load(tmp_path / "plan.wplan")


def test_a_code_that_is_no_encoding_is_named(tmp_path):
    (tmp_path / "list.mht").write_text('MIME-Version: 1.0\nContent-Type: text/html; charset="undefined"\n\n<table>')
    with pytest.raises(PlanError, match='"undefined" is not an encoding'):
        load(tmp_path / "list.mht")
