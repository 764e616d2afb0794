import json
import re
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from tests.builders import DATA
from tests.files.lists import SAP, loaded, work_of, written
from wrenchplan import PlanError, check, load, schedule
from wrenchplan.cli import main
from wrenchplan.files.lists.mapping import ImportMapping, load_mapping, save_mapping
from wrenchplan.schema.spelling.conventions import Conventions


def convert(folder, *words):
    code = main(["convert", *map(str, words), "-o", str(folder / "out.wplan")])
    return load(folder / "out.wplan") if code == 0 else code


def codes(plan):
    return {note.code for note in plan.import_notes} - {"period"}


@pytest.mark.parametrize("name", ["sap-operations.xlsx", "sap-operations-pt.xls", "sap-operations-mhtml.xls"])
def test_each_sap_export_gives_the_known_plan_and_schedules(name):
    plan = load(DATA / name)
    assert work_of(plan) == {
        "4000101/0010": (0.5, "1 ELEC", "Done"),
        "4000101/0020": (4.5, "2 MECH", "Open"),
        "4000101/0030": (0.75, "2 ELEC", "Open"),
        "4000102/0010": (2, "3 MECH", "Open"),
        "4000102/0020": (0, "", "Open"),
        "4000103/0010": (8, "2 MECH", "Suspended"),
        "4000104/0010": (1.5, "1 INST", "Done"),
    }
    assert [(order.description, order.priority, order.due.day) for order in plan.orders[1:3]] == [
        ("=Yearly check", 3, 3),
        ("Revisão da válvula", 2, 29),
    ]
    assert [(tag.id, tag.parent) for tag in plan.tags[:3]] == [
        ("3100", ""),
        ("3100-CW", "3100"),
        ("3100-CW-K204", "3100-CW"),
    ]
    assert [tag.description for tag in plan.tags if tag.description] == [
        "Tower fan",
        "Cooling pump A",
        "Válvula de vapor",
    ]
    assert (schedule(plan, time_limit=0).scheduled, codes(plan) - {"preventive-early"}) == (4, set())


def framed(text):
    rows = [line.split(";") for line in text.splitlines()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["|" + "|".join(map(str.ljust, row, widths)) + "|" for row in rows]
    rule, title = "-" * len(lines[0]), "08.01.2027   Dynamic List Display   {}"
    return "\r\n".join(
        [
            title.format(1),
            rule,
            lines[0],
            rule,
            *lines[1:3],
            rule,
            title.format(2),
            rule,
            lines[0],
            rule,
            *lines[3:],
            "|*" + re.sub(r"[^|]", " ", lines[1][2:-20]) + lines[1][-20:],
            rule,
            "",
        ]
    )


def web_page(text):
    rows = (
        "<tr>" + "".join(f"<td class=x><span>{cell or '&nbsp;'}</span>" for cell in line.split(";"))
        for line in text.splitlines()
    )
    return f"<!DOCTYPE html><style>td {{}}</style><table>{''.join(rows)}</table>"


def old_excel_xml(text):
    cells = (
        [f'<Cell ss:Index="{n}"><Data>{cell}</Data></Cell>' for n, cell in enumerate(line.split(";"), 1) if cell]
        for line in text.splitlines()
    )
    rows = "".join(f"<Row>{''.join(row)}</Row>" for row in cells)
    return f'<?xml version="1.0"?><Workbook><Worksheet><Table>{rows}</Table></Worksheet></Workbook>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(
    "variant",
    [
        lambda text: text.replace(";", "\t"),
        lambda text: text.replace(",", ".").replace(";", ", "),
        lambda text: "sep=;\n" + text,
        lambda text: "Backlog;week 2\n\n" + "".join(f";{line}\n;;\n" for line in text.splitlines()),
        lambda text: text.replace(text[: text.index("\n")], text[: text.index("\n")].upper().replace(";", " ; ")),
        lambda text: text.replace("101;Seal leaking;31-CW-P1;1;REL NMAT;0020", ";;;;;0020"),
        lambda text: text.replace("0,5", "30 min").replace("4,5", "4:30").replace(";8;", ";8h;"),
        lambda text: text.replace("12.01.2027", "12/01/2027").replace("23.02.2027", "23/02/27"),
        lambda text: (
            text.replace("12.01.2027", "1/12/2027").replace("23.02.2027", "2/23/2027").replace("29.01.", "1/29/")
        ),
        lambda text: (
            text.replace("12.01.2027", "12-Jan-27").replace("23.02.2027", "20270223").replace("29.01.2027", "46416")
        ),
        lambda text: text.replace("12.01.2027", "2027-01-12 24:00:00").replace("23.02.2027", "February 23, 2027"),
        framed,
        web_page,
        old_excel_xml,
    ],
)
def test_an_ordinary_variant_gives_the_same_plan(tmp_path, variant, encoding):
    def essence(plan):
        return [replace(one, custom=()) for one in (*plan.orders, *plan.operations, *plan.tags)]

    assert essence(loaded(tmp_path, variant(SAP), encoding=encoding)) == essence(loaded(tmp_path, SAP)) != []


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Revisão da válvula", "cp1252"), ("Wymiana łożysk, część", "cp1250"), ("Prüfung Maß", "cp1252")],
)
def test_a_code_page_is_told_by_its_letters_and_named(tmp_path, text, encoding):
    plan = loaded(tmp_path, SAP.replace("Valve", text), encoding=encoding)
    assert (plan.orders[2].description, codes(plan)) == (text, {"encoding"})


def test_what_is_truly_ambiguous_names_its_cell_and_its_flag(tmp_path, capsys):
    path = written(tmp_path, "ID;Title;Due Date;Estimated Hours\n1;Pump;03/04/2027;1.500\n")
    assert convert(tmp_path, path) == 2
    told = capsys.readouterr().err
    assert all(words in told for words in ("list.csv C2", "--dates", "list.csv D2", "--decimal"))
    plan = convert(tmp_path, path, "--dates", "month-first", "--decimal", "comma")
    assert (plan.orders[0].due, plan.operations[0].duration_hours) == (datetime(2027, 3, 4), 1500)


def test_bad_cells_are_kept_and_all_named_at_their_place_in_the_list(tmp_path):
    plan = loaded(
        tmp_path,
        SAP.replace("4,5", "soon").replace("23.02.", "31.02.").replace(";2;8;", ";2,5;8;").replace(";0,5;", ";#REF!;"),
    )
    places = {str(problem.place) for problem in check(plan) if problem.severity == "error"}
    assert places == {
        "list.csv J2 (Duration (h))",
        "list.csv J3 (Duration (h))",
        "list.csv K4 (Due)",
        "list.csv I5 (Needs)",
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SAP.replace("Fan check", "Fan; check"), "more cells than there are headings"),
        (SAP + '104;"Pump', "never closes"),
        (SAP + "104;Pump;31", "cut off"),
        (web_page(SAP)[:-30], "cut off"),
        ("Name;Colour\nAna;red\n", "neither a workbook in our layout nor a list"),
    ],
)
def test_a_list_that_would_be_misread_is_refused(tmp_path, text, words):
    with pytest.raises(PlanError, match=words):
        loaded(tmp_path, text)


def test_an_order_list_and_an_operation_list_are_joined(tmp_path):
    orders = written(
        tmp_path,
        "Auftrag;Kurztext;Techn. Platz;Eckendtermin;Due time;Systemstatus\n"
        "000101;Pumpe;9001.FAB.CEL01;12.01.2027;14:00:00;FREI FMAT\n102;Ventil;;00000000;;EROF\n",
        "orders.csv",
    )
    book = openpyxl.Workbook()
    for line in (
        ("Order", "Activity", "Work Center", "Work", "Unit", "Number"),
        (101, 20, "M", 1, "D", 2),
        (None, 10, "E", 90, "MIN", 0),
        (103, 10, "M", 1, "STD", 1),
    ):
        book.active.append(line)
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "steps.xlsx")
    plan = convert(tmp_path, tmp_path / "steps.xlsx", orders)
    assert work_of(plan) == {
        "000101/10": (1.5, "1 E", "Suspended"),
        "000101/20": (4, "2 M", "Suspended"),
        "102/0010": (0, "", "Open"),
        "103/10": (1, "1 M", "Open"),
    }
    assert ([order.due for order in plan.orders], plan.operations[1].after) == (
        [datetime(2027, 1, 12, 14), None, None],
        ("10",),
    )
    assert [tag.id for tag in plan.tags] == ["9001", "9001.FAB", "9001.FAB.CEL01"]


def test_maximo_tasks_become_the_operations_of_their_parent(tmp_path):
    plan = loaded(
        tmp_path,
        "wonum,description,status,wopriority,worktype,assetnum,location,parent,taskid,estdur,estlabhrs,targcompdate\n"
        "1000,Overhaul pump,INPRG,2,CM,P-7,BR-300,,,6,10,2027-01-15T16:00:00-05:00\n"
        "1001,Strip,COMP,,,P-7,BR-300,1000,10,2,2,\n"
        "1002,Rebuild,APPR,,,P-7,BR-300,1000,20,4:00,8,\n"
        "1003,Paint,WMATL,4,PM,,BR-300,1000,,3,0,\n",
    )
    assert work_of(plan) == {
        "1000/10": (2, "1 Maintenance", "Done"),
        "1000/20": (4, "2 Maintenance", "Open"),
        "1003/0010": (3, "1 Maintenance", "Suspended"),
    }
    assert (plan.orders[0].status, plan.orders[0].due, plan.operations[1].description) == (
        "Started",
        datetime(2027, 1, 15, 16),
        "Rebuild",
    )
    assert ([tag.id for tag in plan.tags], codes(plan)) == (["BR-300"], set())


def test_a_row_for_each_order_becomes_one_operation(tmp_path):
    plan = loaded(
        tmp_path,
        "ID,Title,Status,Priority,Due Date,Estimated Hours,Location Name,Team Name,Asset Name\n"
        '7,"Fix door, east",In Progress,High,01/20/2027,1.5,Hall 2,Joiners,Door 5\n'
        "8,Lamp,On Hold,low,01/02/2027,2,Hall 2,Sparks,\n"
        "9,Roof,Not approved,Whenever,,3,,Joiners,\n",
    )
    assert work_of(plan) == {
        "7/0010": (1.5, "1 Joiners", "Open"),
        "8/0010": (2, "1 Sparks", "Suspended"),
        "9/0010": (3, "1 Joiners", "Open"),
    }
    assert [(one.status, one.priority) for one in plan.orders] == [("Started", 2), ("Suspended", 4), ("Open", 3)]
    assert (plan.orders[1].due.month, dict(plan.orders[0].custom)["Asset Name"]) == (1, "Door 5")
    assert codes(plan) == {"unknown-status", "unknown-priority"}


def test_a_saved_mapping_reads_a_list_with_strange_headings(tmp_path):
    mapping = ImportMapping(
        (
            {
                "Nr": "order",
                "Was": "order_description",
                "Zeit": "duration",
                "Wer": "trade",
                "Stand": "order_status",
                "X": "skip",
            },
        ),
        statuses={"zu": "Done"},
        conventions=Conventions(decimal="comma"),
        head_counts={"Mech": 4},
    )
    save_mapping(mapping, tmp_path / "map.json")
    assert load_mapping(tmp_path / "map.json") == mapping
    path = written(tmp_path, "Nr;Was;Zeit;Wer;Stand;X\n1;Pumpe;1,250;Mech;;a\n2;Tor;1;Mech;zu;b\n")
    plan = convert(tmp_path, path, "--mapping", tmp_path / "map.json", "--start", "2027-01-13 07:00")
    assert work_of(plan) == {"1/0010": (1.25, "1 Mech", "Open"), "2/0010": (1, "1 Mech", "Done")}
    assert (plan.resources[0].capacity, plan.settings.end, plan.custom_columns) == (
        4,
        datetime(2027, 1, 15),
        {"Orders": ("Stand",)},
    )


def test_a_faulty_mapping_names_its_part(tmp_path):
    (tmp_path / "map.json").write_text(
        json.dumps({"format": "wrenchplan mapping", "version": 1, "statuses": {"A": "Gone"}})
    )
    with pytest.raises(PlanError, match=r'"statuses".*"Gone" is not one of'):
        load_mapping(tmp_path / "map.json")
