import io
import json
import re
import zipfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from PIL import Image

from tests.files.handed_back import at, in_a_row, merged, reopened, said
from tests.files.lists import written
from wrenchplan import PlanError, load, save
from wrenchplan.cli import main
from wrenchplan.editing.list_filling import fill_list
from wrenchplan.model.records import Assignment, Operation, Order, Person
from wrenchplan.model.schedule import Schedule

DATA = Path(__file__).parents[1] / "data"
HEADINGS = ["Order", "Operation", "Description", "Trade", "Hours"]
ROWS = [
    ["Backlog of the north plant"],
    [],
    HEADINGS,
    [4001, 10, "Drain", "Fitter", 1],
    [None, 20, "=no formula", "Fitter", 2],
    ["Total", None, None, None, 3],
    [4002, 10, "Belt", "Fitter", 4],
]
NOTHING = (None, None, None)


def workbook(path, rows=ROWS, more=lambda book, sheet: None):
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet("Backlog")
        for n, row in enumerate(rows):
            sheet.write_row(n, 0, row)
        more(book, sheet)
    return path


def added(path, first=6):
    sheet = openpyxl.load_workbook(path).worksheets[0]
    return list(sheet.iter_rows(min_col=first, max_col=first + 2, values_only=True))


def filled(source, plan=None, name="copy.xlsx"):
    return fill_list(plan or in_a_row(load(source)), source, source.with_name(name)), source.with_name(name)


@pytest.mark.parametrize("ending", [".wplan", ".xlsx"])
def test_rows_are_found_after_saving_and_merging_a_list_in_another_order(tmp_path, ending):
    source = workbook(tmp_path / "list.xlsx")
    later = written(tmp_path, "Order,Operation,Trade,Hours\n4003,0010,Fitter,1\n04002,0010,Fitter,5\n")
    plan = in_a_row(merged(reopened(load(source), tmp_path, ending), later))
    plan = replace(plan, people=(Person("=Ana", "Fitter"),), assignments=(Assignment("4001/20", "=Ana", at(1), at(3)),))
    before = source.read_bytes()
    result, copy = filled(source, reopened(plan, tmp_path, ending))
    assert added(copy) == [
        *(NOTHING, NOTHING, ("Start", "Finish", "Names")),
        *((at(0), at(1), None), (at(1), at(3), "=Ana"), NOTHING, (at(3), at(8), None)),
    ]
    sheet = openpyxl.load_workbook(copy).active
    assert (sheet["H5"].data_type, sheet["C5"].data_type, sheet["C5"].value) == ("s", "s", "=no formula")
    assert (result.summary, result.unlisted) == ("3 of 3 rows filled in, in columns F to H of Backlog", ["4003"])
    assert source.read_bytes() == before


def test_a_second_filling_uses_the_same_columns_and_clears_what_is_out(tmp_path):
    plan = in_a_row(load(source := workbook(tmp_path / "list.xlsx")))
    _, copy = filled(source, plan)
    later = replace(plan, schedule=Schedule({"4002/10": in_a_row(plan, 24).schedule.spans["4002/10"]}))
    result, again = filled(copy, later, "again.xlsx")
    assert added(again)[2:] == [("Start", "Finish", "Names"), NOTHING, NOTHING, NOTHING, (at(27), at(31), None)]
    assert openpyxl.load_workbook(again).active.max_column == 8
    assert said(result, "filled-before")


@pytest.mark.parametrize("columns", [5, 4, 3])
def test_a_filled_list_imports_as_the_same_work(tmp_path, columns):
    rows = [
        ["Order", "Description", "Priority", "Hours", "Trade"],
        [1, "Pump", 1, 2, "Fitter"],
        [2, "Fan", 2, 3, "Fitter"],
    ]
    plan = in_a_row(load(source := workbook(tmp_path / "list.xlsx", [row[:columns] for row in rows])))
    trade, spans = plan.resources[0].name, plan.schedule.spans
    names = tuple(Assignment(key, "Ana Lima", *span) for key, span in spans.items())
    _, copy = filled(source, replace(plan, people=(Person("Ana Lima", trade),), assignments=names))
    again = load(copy)
    assert again.operations == plan.operations
    assert [replace(one, custom=()) for one in again.orders] == list(plan.orders)


def test_the_lists_own_start_stays(tmp_path):
    source = workbook(tmp_path / "list.xlsx", [["Order", "Hours", "Start"], [1, 2, "soon"]])
    _, copy = filled(source)
    _, again = filled(copy, in_a_row(load(source), 1), "again.xlsx")
    assert added(again, 3) == [("Start", "Start (Wrenchplan)", "Finish (Wrenchplan)"), ("soon", at(1), at(3))]


def test_an_orders_own_row_spans_its_operations_on_any_sheet(tmp_path):
    def orders(book, _):
        sheet = book.add_worksheet("Orders list")
        for n, row in enumerate([["Order", "Order description", "Priority"], [4002, "Fan", 1], [4001, "Pump", 2]]):
            sheet.write_row(n, 0, row)

    result, copy = filled(workbook(tmp_path / "list.xlsx", more=orders))
    sheet = openpyxl.load_workbook(copy)["Orders list"]
    assert list(sheet.iter_rows(min_row=2, min_col=4, max_col=5, values_only=True)) == [(at(0), at(4)), (at(4), at(7))]
    assert result.columns == {"Backlog": "F to H", "Orders list": "D to F"}


def test_one_row_an_order_spans_the_steps_added_here_and_those_of_its_trades(tmp_path):
    rows = [["Order", "Description", "Fitter hours", "Welder hours"], [1, "Pump", 1, 2], [2, "Fan", 3, None]]
    plan = load(source := workbook(tmp_path / "list.xlsx", rows))
    steps = Operation("2", "0020", duration_hours=1), Operation("Own-1", "10", duration_hours=1)
    plan = replace(plan, orders=(*plan.orders, Order("Own-1")), operations=(*plan.operations, *steps))
    result, copy = filled(source, in_a_row(plan))
    assert (added(copy, 5)[1:], result.unlisted) == ([(at(0), at(3), None), (at(3), at(7), None)], ["Own-1"])


@pytest.mark.parametrize(
    "rows",
    [
        [["Order", "Description", "Hours"], [1, "Drain", 1], [1, "Weld", 2], [1, "Test", 3]],
        [["Description", "Location", "Hours"], ["Oil", "P1", 1], ["Oil", "P2", 2], ["Oil", "P3", 3]],
    ],
)
def test_rows_with_made_up_numbers_go_by_content(tmp_path, rows):
    plan = reopened(in_a_row(load(workbook(tmp_path / "list.xlsx", rows))), tmp_path)
    _, copy = filled(workbook(tmp_path / "sorted.xlsx", [rows[0], rows[3], rows[2]]), plan)
    assert added(copy, 4)[1:] == [(at(3), at(6), None), (at(1), at(3), None)]


def test_a_row_that_stands_twice_is_filled_twice(tmp_path):
    rows = [["Order", "Description", "Hours"], [1, "Drain", 1], [1, "Weld", 2], [1, "Drain", 1]]
    _, copy = filled(workbook(tmp_path / "list.xlsx", rows))
    assert [row[:2] for row in added(copy, 4)[1:]] == [(at(0), at(1)), (at(1), at(3)), (at(0), at(1))]


def dressed(book, sheet):
    sheet.write_row(2, 0, HEADINGS, book.add_format({"bold": True, "bg_color": "#FFFF00"}))
    sheet.write_formula("E6", "=SUM(E4:E5)", None, 3)
    sheet.write_formula("A7", "=A4+1", None, 4002)
    sheet.merge_range("A1:J1", ROWS[0][0], book.add_format())
    sheet.set_column("F:XFD", None, None, {"hidden": True})
    sheet.autofilter("A3:E7")
    sheet.print_area("A1:E7")
    sheet.freeze_panes(3, 0)
    sheet.conditional_format("E4:E7", {"type": "2_color_scale"})
    other = book.add_worksheet("Notes")
    other.write_formula("A1", '="a<"&Backlog!C4', None, "a<Drain")
    other.write_formula("A2", "=DATE(2027,1,11)", book.add_format({"num_format": "dd.mm.yy"}), 46398)
    other.write_rich_string("A3", "plain ", book.add_format({"bold": True}), "bold")


def test_formatting_formulas_and_their_results_and_other_sheets_stay(tmp_path):
    plan = in_a_row(load(source := workbook(tmp_path / "list.xlsx", more=dressed)))
    result, copy = filled(filled(source, plan)[1], plan, "again.xlsx")
    book, results = openpyxl.load_workbook(copy, rich_text=True), openpyxl.load_workbook(copy, data_only=True)
    sheet = book["Backlog"]
    assert (sheet["E6"].value, results["Backlog"]["E6"].value, sheet["F7"].value) == ("=SUM(E4:E5)", 3, at(3))
    assert [one.value for one in results["Notes"]["A"]] == ["a<Drain", datetime(2027, 1, 11), "plain bold"]
    assert book["Notes"]["A3"].value[1].font.b
    assert (sheet["H3"].font.b, sheet["H3"].fill.fgColor.rgb) == (True, "FFFFFF00")
    assert (sheet.auto_filter.ref, sheet.print_area, sheet.freeze_panes) == ("A3:H7", "'Backlog'!$A$1:$H$7", "A4")
    assert [(one.min, one.max) for one in sheet.column_dimensions.values() if one.hidden] == [(9, 16384)]
    assert not said(result, "not-kept")


def test_results_that_depend_on_the_old_dates_are_not_kept(tmp_path):
    def more(_, sheet):
        sheet.write_row("F3", ["Start", "Finish", "Names"])
        sheet.write_formula("G1", "=MAX(G4:G7)", None, 1)

    result, copy = filled(workbook(tmp_path / "list.xlsx", more=more))
    assert openpyxl.load_workbook(copy, data_only=True).active["G1"].value is None
    assert "stored results" in said(result, "not-kept")


def test_a_table_takes_the_columns_in(tmp_path):
    def more(_, sheet):
        sheet.add_table("A1:E2", {"columns": [{"header": one} for one in HEADINGS]})

    _, copy = filled(workbook(tmp_path / "list.xlsx", ROWS[2:4], more))
    (table,) = openpyxl.load_workbook(copy).active.tables.values()
    assert (table.ref, table.autoFilter.ref) == ("A1:H2", "A1:H2")
    assert table.column_names == [*HEADINGS, "Start", "Finish", "Names"]


def decorated(book, sheet):
    Image.new("RGB", (8, 8), "red").save(picture := io.BytesIO(), "PNG")
    sheet.insert_image("A10", "logo.png", {"image_data": picture})
    sheet.insert_textbox("C10", "Ask production")
    sheet.add_sparkline("A2", {"range": "E4:E5"})
    (chart := book.add_chart({"type": "column"})).add_series({"values": "=Backlog!$E$4:$E$5"})
    sheet.insert_chart("A18", chart)


def test_what_is_lost_is_said_and_only_that(tmp_path):
    result, _ = filled(workbook(tmp_path / "list.xlsx", more=decorated))
    lost, charts = (one.message for one in result.warnings)
    assert lost == "the copy could not keep: shapes and text boxes (1 of 1); sparklines (1 of 1)"
    assert "charts are drawn anew" in charts


def test_a_sparkline_is_not_read_as_the_last_cells_formula(tmp_path):
    source = workbook(tmp_path / "list.xlsx", more=lambda *both: (dressed(*both), decorated(*both)))
    assert load(source).operations[-1].duration_hours == 4


@pytest.mark.parametrize(
    ("part", "old", "new", "loss"),
    [
        ("xl/workbook.xml", rb"<calcPr[^>]*>", b"", ""),
        ("xl/workbook.xml", rb"\$A\$1:\$E\$7", b"$A:$E", ""),
        ("xl/worksheets/sheet1.xml", rb'<autoFilter ref="A3:E7"', b'<autoFilter ref="A:E"', ""),
        ("xl/worksheets/sheet1.xml", rb"<dimension[^>]*>", b"", ""),
        ("xl/styles.xml", rb'patternType="gray125"', b'patternType="odd"', "formatting cannot be read"),
    ],
)
def test_workbooks_as_other_programs_write_them(tmp_path, part, old, new, loss):
    usual, source = workbook(tmp_path / "usual.xlsx", more=dressed), tmp_path / "list.xlsx"
    with zipfile.ZipFile(usual) as before, zipfile.ZipFile(source, "w") as after:
        assert re.search(old, before.read(part))
        for name in before.namelist():
            after.writestr(name, re.sub(old, new, before.read(name)) if name == part else before.read(name))
    result, copy = filled(source)
    assert added(copy)[6] == (at(3), at(7), None)
    assert loss in said(result, "not-kept") if loss else not result.warnings


def test_macros_stay_in_an_xlsm_copy(tmp_path):
    source = workbook(tmp_path / "list.xlsm", more=lambda book, _: book.add_vba_project(io.BytesIO(b"macro"), True))
    assert "macros (1 of 1)" in said(filled(source)[0], "not-kept")
    result, copy = filled(source, name="copy.xlsm")
    with zipfile.ZipFile(copy) as archive:
        assert (archive.read("xl/vbaProject.bin"), result.warnings) == (b"macro", [])


@pytest.mark.parametrize("name", ["sap-operations.xlsx", "sap-operations-pt.xls", "sap-operations-mhtml.xls"])
def test_any_export_gets_a_copy_that_holds_the_same_work(tmp_path, name):
    plan = in_a_row(load(DATA / name))
    result = fill_list(plan, DATA / name, tmp_path / "copy.xlsx")
    assert (result.filled, result.unlisted) == (len(plan.schedule.spans), [])
    assert bool(said(result, "not-kept")) == name.endswith(".xls")
    again = load(tmp_path / "copy.xlsx").operations
    assert [replace(one, custom=()) for one in again] == [replace(one, custom=()) for one in plan.operations]
    assert {one.key: dict(one.custom).get("Start in the list") for one in again if one.key in plan.schedule.spans} == {
        key: span.start for key, span in plan.schedule.spans.items()
    }


def test_a_text_file_keeps_its_rows_zeros_and_text(tmp_path):
    source = written(
        tmp_path, 'Week 2\n\nOrder;Operation;Description;Hours\n7;0010;"=1+1\nmore\x07";1\n\n7;0020;Test;2\n'
    )
    sheet = openpyxl.load_workbook(filled(source)[1]).active
    assert [one.value for one in sheet[4]] == ["7", "0010", "=1+1\nmore ", "1", at(0), at(1), None]
    assert (sheet["C4"].data_type, sheet["E6"].value) == ("s", at(1))


def test_the_original_and_the_wrong_files_are_refused(tmp_path):
    plan = in_a_row(load(source := workbook(tmp_path / "list.xlsx")))
    before, copy = source.read_bytes(), tmp_path / "copy.xlsx"
    save(plan, tmp_path / "plan.xlsx")
    (tmp_path / "link.xlsx").hardlink_to(source)
    for given, target, words in (
        (source, source, "would replace your own list"),
        (source, tmp_path / "link.xlsx", "would replace your own list"),
        (source, tmp_path / "copy.csv", "must end in .xlsx"),
        (source, tmp_path / "copy.xlsm", "has no macros"),
        (tmp_path / "plan.xlsx", copy, "this is a plan"),
        (f"sqlite:///{tmp_path / 'cmms.db'}", copy, "a database cannot be filled in"),
        (tmp_path / "gone.xlsx", copy, "no such file"),
        (written(tmp_path, "Order,Hours\n9,1\n"), copy, "none of its orders"),
        (written(tmp_path, "Fruit,Colour\nPear,green\n", "fruit.csv"), copy, "its headings are"),
    ):
        with pytest.raises(PlanError, match=words):
            fill_list(plan, given, target)
    assert (source.read_bytes(), copy.exists()) == (before, False)


def test_the_verb(tmp_path, capsys):
    save(in_a_row(load(source := workbook(tmp_path / "list.xlsx"))), plan := tmp_path / "plan.xlsx")
    assert main(["fill", str(plan), str(source), "--json", "-o", str(tmp_path / "copy.xlsx")]) == 0
    assert json.loads(capsys.readouterr().out)["filled"] == 3
    assert main(["fill", str(plan), str(source), "-o", str(plan)]) == 2


def test_the_verb_replaces_only_its_own_copies(tmp_path, capsys):
    save(in_a_row(load(source := workbook(tmp_path / "list.xlsx"))), plan := tmp_path / "plan.wplan")
    before, words = (other := workbook(tmp_path / "other.xlsx")).read_bytes(), ["fill", str(plan), str(source), "-o"]
    assert [main([*words, str(tmp_path / name)]) for name in ("copy.xlsx", "copy.xlsx", "other.xlsx")] == [0, 0, 2]
    assert "not an earlier filled-in copy" in capsys.readouterr().err
    assert other.read_bytes() == before
