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
from tests.limits import damaged_workbooks, large_files, large_plans
from tests.limits.capped import on_linux, outcomes
from tests.limits.small_plan import small_plan
from tests.limits.spreadsheets import xlsx_row, zipped
from wrenchplan import PlanError, check, load, save
from wrenchplan.model import size_limits
from wrenchplan.model.plan import OtherSheet
from wrenchplan.schema.cells import MOMENT, CellError

TRIALS = {name: module for module in (large_files, large_plans, damaged_workbooks) for name in module.TRIALS}
STATED = {
    "Operations": "MOST_OPERATIONS",
    "Years from Start": "MOST_YEARS",
    "Levels of TAGs": "MOST_TAG_LEVELS",
    "Members of one rule": "MOST_MEMBERS",
    "Calls of the routines in a year": "MOST_CALLS",
    "Entries in the scheduler's tables": "MOST_SLOT_CELLS",
    "Rows, and columns, of a study's matrix": "MOST_MATRIX_NAMES",
    "Periods of the medium term": "MOST_PERIODS",
    "Runs of the risk study": "MOST_RUNS",
    "A date's year": "YEARS",
    "Hours, a lag or a head count": "LARGEST_NUMBER",
    "An amount in a study": "LARGEST_AMOUNT",
    "Megabytes in a file, packed or unpacked": "MOST_MEGABYTES",
    "Rows of a sheet, or lines of text": "MOST_ROWS",
    "Columns of a sheet": "MOST_COLUMNS",
    "Cells in a file": "MOST_CELLS",
    "Levels of XML in an MS Project file": "DEEPEST_XML",
    "Levels of an outline or WBS": "DEEPEST_OUTLINE",
    "Days in a project's calendar exceptions": "MOST_EXCEPTION_DAYS",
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


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "reference" / "limits.md").read_text("utf-8")
    stated = dict(re.findall(r"(?m)^\| ([A-Z][^|]*) \| ([0-9][^|]*) \|", page.partition("\n## ")[0]))
    limits = {name: value for name, value in vars(size_limits).items() if name.isupper() and name != "MOST_BYTES"}
    words = {name: f"{one:,}" if isinstance(one, int) else f"{one[0]} to {one[-1]}" for name, one in limits.items()}
    assert {STATED[what]: figure for what, figure in stated.items()} == words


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
