from dataclasses import replace
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import op, plan_of
from tests.random_plans import scheduled_at_random
from wrenchplan import PlanError, check, example, load, save, schedule
from wrenchplan.editing.merging import Merge
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.plan import OtherSheet
from wrenchplan.model.records import Order

FROZEN = Path(__file__).parent / "frozen"
ENDINGS = pytest.mark.parametrize("ending", [".xlsx", ".wplan"])


def through(plan, path):
    save(plan, path)
    return load(path)


@ENDINGS
@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
@pytest.mark.slow
def test_any_plan_comes_back_the_same(tmp_path, ending, dice):
    plan = scheduled_at_random(dice, with_people=dice.random() < 0.5)
    assert through(plan, tmp_path / f"plan{ending}") == plan


@ENDINGS
def test_custom_columns_other_sheets_and_awkward_text_are_kept(tmp_path, ending):
    custom = (("Cost", 12.5), ("Raised", datetime(2026, 12, 1, 8)), ("Note", "=1+1"))
    order = Order("007", "=SUM(A1)\nzażółć \x0b <b>", custom=custom)
    plan = replace(
        plan_of(op("007/0010", 1), orders=[order]),
        custom_columns={"Orders": ("Cost", "Raised", "Note", "Empty")},
        other_sheets=(OtherSheet("Notes", (("Call", "stores"),)),),
    )
    assert through(plan, tmp_path / f"plan{ending}") == plan


def test_a_workbook_has_real_dates_and_no_formulas(tmp_path):
    save(schedule(plan_of(op("A", 1, description="=1+1")), time_limit=0).plan, tmp_path / "out.xlsx")
    headings, cells = openpyxl.load_workbook(tmp_path / "out.xlsx")["Operations"].rows
    row = {heading.value: cell for heading, cell in zip(headings, cells, strict=True)}
    assert row["Finish"].value == datetime(2027, 1, 11, 1)
    assert (row["Description"].value, row["Description"].data_type) == ("=1+1", "s")


def test_a_wplan_file_has_one_record_a_line(tmp_path):
    plan = example("week")
    save(plan, tmp_path / "week.wplan")
    lines = (tmp_path / "week.wplan").read_text("utf-8").splitlines()
    assert sum(line.startswith('{"Order"') for line in lines) == len(plan.orders) + len(plan.operations)


@pytest.mark.parametrize(
    "name",
    [f"format-{version}{ending}" for version in (1, 2) for ending in (".xlsx", ".wplan")],
)
def test_every_format_version_opens_whole(name):
    plan = load(FROZEN / name)
    sheets = ["orders", "operations", "links", "rules", "resources", "availability", "calendars", "tags", "limits"]
    assert [len(getattr(plan, sheet)) for sheet in sheets] == [60, 224, 1, 4, 6, 3, 2, 32, 4]
    assert (len(plan.schedule.spans), len(plan.schedule.reasons)) == (115, 107)
    assert plan.orders[0].custom == (("Planner", "Ana"),)
    assert plan.other_sheets == (OtherSheet("Notes", (("Call", "stores"),)),)
    assert check(plan) == []


def test_a_newer_format_is_named_as_such(tmp_path):
    (tmp_path / "new.wplan").write_text('{"format": "wrenchplan", "version": 999}')
    with pytest.raises(PlanError, match="newer Wrenchplan"):
        load(tmp_path / "new.wplan")


def test_a_failed_save_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "plan.wplan").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(PlanError, match="the disk is full"):
        save(example("week"), tmp_path / "plan.wplan")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"plan.wplan": "old"}


@pytest.mark.parametrize("ending", [".xlsx", ".wplan", ".xml"])
def test_routines_with_every_column_come_back_the_same(tmp_path, ending):
    plan = load(FROZEN / "format-3.wplan")
    assert all((plan.routines, plan.job_steps, plan.call_weeks))
    again = through(plan, tmp_path / f"plan{ending}")
    assert (again.routines, again.job_steps, again.call_weeks) == (plan.routines, plan.job_steps, plan.call_weeks)
    assert Merge(plan, import_files([tmp_path / f"plan{ending}"], ImportMapping())[0]).changes == []
