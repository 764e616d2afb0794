"""Other trades and One team, by every way into a plan and out of it."""

import json
import re

import openpyxl
import pytest

from tests.builders import op, plan_of
from tests.files.lists import loaded
from tests.files.project_samples import read
from tests.files.test_round_trip import FROZEN, through
from tests.files.test_upgrading import by_hand
from wrenchplan import check, example, load, save
from wrenchplan.editing.cells import with_cells
from wrenchplan.files.projects import mspdi_bytes
from wrenchplan.files.projects.exporting.project import project_of
from wrenchplan.model.records import Person, Resource
from wrenchplan.schema import tables

RESOURCES = [("Resource", "Capacity"), ("ELEC", 1), ("INST", 1), ("E/I", 1)]
SHARED = plan_of(
    op("A", 1, "1 INST"),
    resources=[Resource(trade, from_people=True) for trade in ("ELEC", "INST")],
    people=[Person("Ana", "ELEC", other_trades=("INST",)), Person("Bo", "INST")],
)
SEVERAL = pytest.mark.parametrize("text", ["ELEC; INST", "ELEC, INST", "elec/inst", "ELEC & INST", "ELEC;INST;ELEC;"])


def with_people(folder, *rows):
    return by_hand(folder, "Stops", ["no"], Resources=RESOURCES, People=rows)


def trades(plan):
    return [person.trades for person in plan.people]


def codes(plan):
    return [(problem.severity, problem.code) for problem in check(plan)]


@SEVERAL
def test_several_trades_in_a_workbook_are_split_with_a_note(tmp_path, text):
    plan = with_people(tmp_path, ("Person", "Trade", "Other trades"), ("Ana", text), ("Bo", "E/I", text))
    assert trades(plan) == [("ELEC", "INST"), ("E/I", "ELEC", "INST")]
    assert codes(plan) == [("warning", "several-trades")]


@SEVERAL
@pytest.mark.parametrize("row", [1, 2])
def test_so_are_those_that_are_typed_or_pasted(text, row):
    plan = with_cells(SHARED, tables.PEOPLE, {row: {"Person": "Cy", "Trade": text}})
    assert (trades(plan)[row], plan.resources) == (("ELEC", "INST"), SHARED.resources)
    assert codes(plan) == [("warning", "several-trades")]


def test_a_paste_may_bring_the_trades_that_it_combines():
    rows = [{"Person": f"P{n}", "Trade": text} for n, text in enumerate(("MECH/WELD", "WELD", "MECH", "H/V"))]
    plan = with_cells(SHARED, tables.PEOPLE, dict(enumerate(rows, 2)))
    assert trades(plan)[2:] == [("MECH", "WELD"), ("WELD",), ("MECH",), ("H/V",)]
    assert [row.name for row in plan.resources] == ["ELEC", "INST", "MECH", "WELD", "H/V"]


def test_an_unknown_second_trade_is_an_error_and_makes_no_trade():
    plan = with_cells(SHARED, tables.PEOPLE, {2: {"Person": "Cy", "Trade": "ELEC; INSTR"}})
    assert plan.resources == SHARED.resources
    assert str(check(plan)[0]).endswith('(Other trades): "INSTR" is not in the Resources sheet; did you mean "INST"?')


def test_a_saved_trade_with_a_semicolon_stays_and_is_pointed_out(tmp_path):
    plan = plan_of(op("A", 1), crew={"ELEC; INST": 1}, people=[Person("Ana", "ELEC; INST")])
    assert through(plan, tmp_path / "plan.xlsx") == plan
    assert codes(plan) == [("warning", "several-trades")]


def test_another_heading_is_taken_only_for_a_column_of_trades(tmp_path):
    headings = ("Person", "Trade", "Second trade")
    assert trades(with_people(tmp_path, headings, ("Ana", "ELEC", "inst"))) == [("ELEC", "INST")]
    assert with_people(tmp_path, headings, ("Ana", "ELEC", "baker")).people[0].custom == (("Second trade", "baker"),)


def test_a_hand_made_column_of_remarks_under_other_trades_is_kept(tmp_path):
    plan = with_people(tmp_path, ("Person", "Trade", "Other trades"), ("Ana", "ELEC", "ask her"), ("Bo", "INST", "few"))
    assert (plan.people[1].custom, codes(plan)) == ((("Other trades - own", "few"),), [("warning", "set-aside")])


@pytest.mark.parametrize(("cell", "marked"), [("Y", True), ("no", False), ("as last week", False)])
def test_a_list_says_one_team_in_its_own_words(tmp_path, cell, marked):
    plan = loaded(tmp_path, f"Order;Operation;Craft;Hours;Same crew\n1;10;ELEC;2;{cell}\n1;20;ELEC;2;\n")
    assert [(one.one_team, one.unread) for one in plan.operations] == [(marked, ()), (False, ())]


@pytest.mark.parametrize("ending", [".xlsx", ".wplan"])
def test_format_2_keeps_its_own_columns_of_these_names(tmp_path, ending):
    own, path = {"Operations": "One team", "People": "Other trades"}, tmp_path / f"old{ending}"
    if ending == ".wplan":
        document = json.loads((FROZEN / "format-2.wplan").read_bytes())
        for sheet, heading in own.items():
            document[sheet][0][heading] = "ask Bob"
            document.setdefault("custom columns", {}).setdefault(sheet, []).append(heading)
        path.write_text(json.dumps(document))
    else:
        book = openpyxl.load_workbook(FROZEN / "format-2.xlsx")
        for sheet, heading in own.items():
            book[sheet]["AZ1"], book[sheet]["AZ2"] = heading, "ask Bob"
        book.save(path)
    plan = through(load(path), tmp_path / "new.xlsx")
    assert (dict(plan.operations[0].custom)["One team - own"], plan.operations[0].one_team) == ("ask Bob", False)
    assert (dict(plan.people[0].custom)["Other trades - own"], plan.people[0].other_trades) == ("ask Bob", ())


def test_the_template_has_both_columns(tmp_path):
    save(example("template"), tmp_path / "blank.xlsx")
    book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    assert {"Other trades", "One team"} <= {cell.value for name in ("People", "Operations") for cell in book[name][1]}


def test_the_summary_sheet_has_the_team_figures(tmp_path):
    save(load(FROZEN / "format-3.wplan"), tmp_path / "plan.xlsx")
    figures = dict(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values)
    assert (figures["Next steps that keep their team (%)"], figures["Worked in other trades (h)"]) == (50, 1)


def test_ms_project_counts_each_person_once():
    assert [supply.periods[0].units for supply in project_of(SHARED).supplies] == [1, 1]


def test_other_trades_follow_a_resource_that_is_renamed_or_deleted_in_ms_project():
    text = mspdi_bytes(SHARED).decode()
    assert trades(read(text.replace("<Name>INST</Name>", "<Name>I</Name>").encode())) == [("ELEC", "I"), ("I",)]
    without = re.sub(r"<Resource>\s*<UID>2</UID>.*?</Resource>", "", text, flags=re.DOTALL)
    assert trades(read(without.encode())) == [("ELEC",)]


def test_two_crafts_in_a_list_are_both_needed_and_make_no_third(tmp_path):
    plan = loaded(tmp_path, "Order,Craft,Hours\n1,ELEC,2\n2,INST,2\n3,ELEC; INST,2\n")
    assert plan.operations[2].needs == ((1, "ELEC"), (1, "INST"))
    assert [row.name for row in plan.resources] == ["ELEC", "INST"]
