"""The workbook as others get it, and as it comes back."""

import csv
import io
import os
import shutil
import subprocess
from dataclasses import replace
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import op, plan_of, with_spans
from tests.files.test_round_trip import through
from tests.random_plans import scheduled_at_random
from wrenchplan import PlanError, check, example, load, save, schedule
from wrenchplan.editing.merging import Merge
from wrenchplan.files.importing import Incoming
from wrenchplan.model.plan import OtherSheet
from wrenchplan.model.records import Order
from wrenchplan.schema.tables import RECORD_TABLES

PIECES = [
    "007",
    "=",
    "+",
    "-",
    "@",
    "'",
    '"',
    "ż",
    "ã",
    "ț",
    "\n",
    "\r",
    "\t",
    "\x0b",
    "\x01",
    "_x0041_",
    "<r>",
    "</r>",
    "&",
    " ",
    "1e3",
    "TRUE",
    "#N/A",
    "😀",
    "1/2",
]
AWKWARD = st.lists(st.sampled_from(PIECES) | st.text(max_size=2), min_size=1, max_size=4).map("".join).filter(str.strip)
CELLS = AWKWARD | st.sampled_from(
    [12.5, 0.1 + 0.2 - 4e-17, True, datetime(2027, 1, 2, 3, 4), time(7, 30), timedelta(hours=30)]
)


@settings(max_examples=60)
@given(
    st.randoms(use_true_random=True),
    st.lists(AWKWARD, min_size=4, max_size=4),
    st.lists(CELLS, min_size=len(RECORD_TABLES), max_size=len(RECORD_TABLES)),
)
@pytest.mark.slow
def test_every_sheet_comes_back_the_same_with_awkward_text(tmp_path, dice, texts, cells):
    plan = scheduled_at_random(dice, with_people=True)
    noted = {
        t.field: tuple(replace(one, custom=(("Note", cell),)) for one in getattr(plan, t.field))
        for t, cell in zip(RECORD_TABLES, cells, strict=True)
    }
    noted["orders"] += (Order(f"0{texts[0]}0", texts[1], type=texts[2].strip()),)
    plan = replace(
        plan,
        **noted,
        settings=replace(plan.settings, name=texts[3]),
        custom_columns={table.sheet: ("Note",) for table in RECORD_TABLES},
        other_sheets=(OtherSheet.of("Schedule", [texts, (), (None, *cells)]),),
        imported={"Orders|1": "abcdefgh"},
    )
    assert through(plan, tmp_path / "plan.xlsx") == plan
    assert through(plan, tmp_path / "plan.wplan") == plan
    assert all(
        cell.data_type != "f"
        for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")
        for row in sheet
        for cell in row
    )


@given(AWKWARD.map(str.strip))
def test_text_is_no_formula_in_the_csv(tmp_path, name):
    plan = plan_of(replace(op("A", 1, "2 Fitter"), order=name), crew={"Fitter": 2})
    save(with_spans(plan, {f"{name}/10": (7, 8)}), tmp_path / "dates.csv")
    rows = list(csv.reader(io.StringIO((tmp_path / "dates.csv").read_bytes().decode("utf-8-sig"), newline="")))
    assert rows == [
        ["Order", "Operation", "Start", "Finish", "Work centre"],
        ["'" * (name[0] in "=+-@") + name, "10", "2027-01-11 07:00", "2027-01-11 08:00", "Fitter"],
    ]


def test_the_sheets_are_ready_to_read_fill_and_print(tmp_path):
    plan = plan_of(op("A", 3, "2 Fitter"), crew={"Fitter": 4}, end=20, settings={"calendar": "Day"})
    save(with_spans(plan, {"A/10": (10, 14)}), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    orders = book["Orders"]
    assert (orders.freeze_panes, orders.auto_filter.ref, orders.print_title_rows) == ("A2", "A1:O2", "$1:$1")
    assert all(cell.comment for cell in orders[1])
    assert {rule.formula1[:9] for rule in orders.data_validations.dataValidation} == {
        "Routines!",
        "Tags!$A$2",
        '"Open,Sta',
        '"yes,no"',
    }
    assert [cell.value for cell in book["Schedule"][2]][:4] == [
        datetime(2027, 1, 11, 10),
        datetime(2027, 1, 11, 14),
        "A",
        "10",
    ]
    assert [row[2].value for row in book["Load"].iter_rows(min_row=2)] == [6, 32, 6 / 32]
    hours, bar = (row[3:] for row in book["Gantt"].iter_rows(min_row=2))
    assert [hour.value for hour, cell in zip(hours, bar, strict=True) if cell.fill.patternType and hour.value] == [
        10,
        11,
        13,
    ]


def test_the_blank_template_opens_without_a_problem(tmp_path):
    assert check(through(example("template"), tmp_path / "blank.xlsx")) == []


@pytest.fixture(scope="module")
def libreoffice(tmp_path_factory):
    if not (shutil.which("soffice") or os.environ.get("WRENCHPLAN_FULL_CHECKS")):
        pytest.skip("LibreOffice is not installed")
    profile = tmp_path_factory.mktemp("profile").as_uri()

    def saved_again(ending, *paths):
        folder = paths[0].parent / "again"
        command = [
            "soffice",
            f"-env:UserInstallation={profile}",
            "--headless",
            "--convert-to",
            ending,
            "--outdir",
            folder,
        ]
        subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
        return [folder / f"{path.stem}.{ending}" for path in paths]

    return saved_again


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
@pytest.mark.slow
def test_libreoffice_saves_the_same_plan_and_its_error_cells_are_seen(tmp_path, libreoffice, ending):
    plan = schedule(example("people"), time_limit=0).plan
    plan = replace(plan, orders=(replace(plan.orders[0], description="=1+1 zażółć\n0010"), *plan.orders[1:]))
    save(plan, tmp_path / "good.xlsx")
    book = openpyxl.load_workbook(tmp_path / "good.xlsx")
    book["Operations"]["G2"], book["Operations"]["H3"], book["Operations"]["H3"].number_format = "=1/0", 0.25, "0%"
    book.save(tmp_path / "bad.xlsx")
    good, bad = map(load, libreoffice(ending, tmp_path / "good.xlsx", tmp_path / "bad.xlsx"))
    assert good == plan
    assert (bool(good.exported), Merge(plan, Incoming(good)).changes) == (True, [])
    assert [(one.place.cell, one.message[:9]) for one in check(bad) if one.severity == "error"] == [("G2", '"#DIV/0!"')]
    assert bad.operations[1].overlap_percent == 25


@pytest.mark.parametrize(
    ("hinder", "words"),
    [
        (lambda path: path.with_name(f"~${path.name}").touch(), "open in Excel"),
        (lambda path: path.chmod(0o444), "read-only"),
    ],
)
def test_a_target_that_is_in_use_or_read_only_stays_intact(tmp_path, hinder, words):
    (tmp_path / "plan.xlsx").write_text("old")
    hinder(tmp_path / "plan.xlsx")
    with pytest.raises(PlanError, match=words):
        save(example("week"), tmp_path / "plan.xlsx")
    assert (tmp_path / "plan.xlsx").read_text() == "old"


def test_a_cut_off_or_protected_workbook_is_named_as_such(tmp_path):
    save(example("week"), tmp_path / "plan.xlsx")
    protected = (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le")).ljust(1024, b"\0")
    for content, words in (((tmp_path / "plan.xlsx").read_bytes()[:9000], "is cut off"), (protected, "password")):
        (tmp_path / "bad.xlsx").write_bytes(content)
        with pytest.raises(PlanError, match=words):
            load(tmp_path / "bad.xlsx")
