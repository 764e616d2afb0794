import json
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

import openpyxl
import pytest

from tests.databases import schemas
from tests.files.handed_back import at, in_a_row, merged, reopened, said
from tests.files.lists import loaded, written
from wrenchplan import PlanError, load, save
from wrenchplan.cli import main
from wrenchplan.editing.scenarios import switched_to, with_copy
from wrenchplan.files.handing_back.upload_sheet import proposed_system, save_upload_sheet, upload_of, with_handed_back
from wrenchplan.model.listed import Listed
from wrenchplan.model.records import Assignment, Operation, Order, Person
from wrenchplan.model.schedule import Schedule, Span

SAP = (
    "Order;Oper./Act.;Suboperation;Work Center;Normal duration;Op.SystemStatus\n"
    "4001;10;;MECH;1;CNF\n4001;20;;MECH;2;REL\n4001;20;10;MECH;1;REL\n4002;10;;MECH;14;REL\n"
)
MAXIMO = (
    "wonum,siteid,description,status,parent,taskid,estdur,schedstart,schedfinish\n"
    "1000,BEDFORD,Pump,APPR,,,3,,\nT1071,BEDFORD,Drain,APPR,1000,10,1,2027-01-11 07:00,2027-01-11 08:00\n"
    "T1072,BEDFORD,Seal,APPR,1000,20,2,2027-01-11 09:00,2027-01-11 10:00\n1001,NASHUA,Fan,APPR,,,4,,\n"
)


def lines_of(plan, folder, **how):
    save_upload_sheet(plan, folder / "upload.csv", **how)
    return (folder / "upload.csv").read_text("utf-8").splitlines()


def keys_of(plan, **how):
    return [row[:2] for row in upload_of(plan, **how).rows]


def with_work(plan, *keys):
    steps = [Operation(*key.split("/"), duration_hours=1) for key in keys]
    orders = [Order(name) for name in {one.order for one in steps} - {one.id for one in plan.orders}]
    return in_a_row(replace(plan, orders=(*plan.orders, *orders), operations=(*plan.operations, *steps)))


def with_people(plan):
    people = Person("Ana", "MECH", personnel_number="1234"), Person("Bo", "MECH", personnel_number="77")
    names = (
        Assignment("4002/10", "Ana", at(3), at(5)),
        Assignment("4002/10", "Bo", at(5), at(17)),
        Assignment("4001/20", "Cy", at(0), at(2)),
    )
    return replace(plan, people=(*people, Person("Cy", "MECH")), assignments=names)


@pytest.mark.parametrize("ending", [".wplan", ".xlsx"])
def test_sap_gets_its_zeros_back_and_the_person_who_stays_longest(tmp_path, ending):
    plan = reopened(with_people(in_a_row(loaded(tmp_path, SAP))), tmp_path, ending)
    assert lines_of(plan, tmp_path) == [
        "Order,Activity,Suboperation,Start date,Start time,Finish date,Finish time,Personnel number,"
        "Other personnel numbers",
        "4001,0020,,2027-01-11,07:00:00,2027-01-11,09:00:00,,",
        "4001,0020,0010,2027-01-11,09:00:00,2027-01-11,10:00:00,,",
        "4002,0010,,2027-01-11,10:00:00,2027-01-12,00:00:00,00000077,00001234",
    ]
    assert said(upload_of(plan), "no-personnel-number").endswith(": Cy")


def test_in_excel_keys_are_text_and_dates_are_dates(tmp_path):
    save_upload_sheet(in_a_row(loaded(tmp_path, SAP.replace("4002", "=4002"))), tmp_path / "upload.xlsx")
    last = openpyxl.load_workbook(tmp_path / "upload.xlsx").active[4]
    dates = [datetime(2027, 1, 11), time(10), datetime(2027, 1, 12), time(0)]
    assert [one.value for one in last] == ["=4002", "0010", None, *dates, None, None]
    assert last[0].data_type == "s"


@pytest.mark.parametrize("ending", [".wplan", ".xlsx"])
def test_maximo_tasks_go_back_under_their_own_numbers(tmp_path, ending):
    plan = reopened(in_a_row(loaded(tmp_path, MAXIMO)), tmp_path, ending)
    plan = merged(plan, written(tmp_path, "Work order,Step,Hours\n1000,010,1\n", "progress.csv"))
    assert lines_of(plan, tmp_path) == [
        "WONUM,SITEID,SCHEDSTART,SCHEDFINISH",
        "1000,BEDFORD,2027-01-11T07:00:00,2027-01-11T10:00:00",
        "T1071,BEDFORD,2027-01-11T07:00:00,2027-01-11T08:00:00",
        "T1072,BEDFORD,2027-01-11T08:00:00,2027-01-11T10:00:00",
        "1001,NASHUA,2027-01-11T10:00:00,2027-01-11T14:00:00",
    ]


def test_a_merged_list_brings_its_tasks_numbers(tmp_path):
    later = written(tmp_path, MAXIMO + "T2000,NASHUA,Belt,APPR,1002,10,1,,\n", "later.csv")
    plan = in_a_row(merged(loaded(tmp_path, MAXIMO), later))
    assert keys_of(plan)[-2:] == [("1002", "NASHUA"), ("T2000", "NASHUA")]


def test_orders_from_a_maximo_database_go_back_without_the_site_in_their_number(tmp_path):
    more = """;
ALTER TABLE WORKORDER ADD SCHEDSTART timestamp;
ALTER TABLE WORKORDER ADD SCHEDFINISH timestamp;
UPDATE WORKORDER SET SCHEDSTART = '2027-01-11 07:00:00', SCHEDFINISH = '2027-01-11 11:00:00' WHERE WONUM = '1003';
UPDATE WORKORDER SET STATUS = 'APPR' WHERE STATUS = 'SIGNED';
INSERT INTO WPLABOR VALUES ('NORTH', '1001', 'MECH', 1, 0)"""
    (tmp_path / "maximo.db").touch()
    plan = load(schemas.filled(f"sqlite:///{tmp_path / 'maximo.db'}", schemas.MAXIMO + more))
    spans = {"NORTH-1001/20": Span(at(0), at(4)), "NORTH-1001/0": Span(at(4), at(13))}
    plan = in_a_row(plan)
    plan = reopened(replace(plan, schedule=Schedule({**plan.schedule.spans, **spans})), tmp_path)
    assert keys_of(plan) == [("1001", "NORTH"), ("1003", "NORTH"), ("1001", "SOUTH")]
    assert keys_of(plan, changed_since="list") == [("1001", "NORTH"), ("1001", "SOUTH")]


def test_a_number_that_a_list_has_at_two_sites_is_not_guessed_at(tmp_path):
    upload = upload_of(in_a_row(loaded(tmp_path, "wonum,siteid,estdur\n7,A,1\n7,B,2\n8,B,1\n")))
    assert [row[:2] for row in upload.rows] == [("8", "B")]
    assert said(upload, "several-sites").endswith(": 7")


def test_a_missing_site_is_said_and_can_be_given(tmp_path):
    plan = in_a_row(loaded(tmp_path, "wonum,estdur\n7,1\n"))
    assert said(upload_of(plan), "no-site").endswith(": 7")
    assert keys_of(plan, site="BEDFORD") == [("7", "BEDFORD")]


@pytest.mark.parametrize("name", ["sap-operations.xlsx", "sap-operations-pt.xls", "sap-operations-mhtml.xls"])
def test_the_system_is_proposed_also_for_a_plan_of_an_earlier_release(name):
    plan = in_a_row(load(Path(__file__).parents[1] / "data" / name))
    older = replace(plan, listed=Listed())
    assert proposed_system(plan) == proposed_system(older) == "SAP"
    assert upload_of(older).rows == upload_of(plan).rows != []


def test_a_list_of_no_known_system_needs_a_choice(tmp_path):
    plan = in_a_row(loaded(tmp_path, "Order,Description,Hours\n7,Pump,1\n,Fan,1\n"))
    with pytest.raises(PlanError, match="choose SAP or Maximo"):
        upload_of(plan)
    upload = upload_of(plan, "sap")
    assert ([row[:2] for row in upload.rows], upload.unknown) == ([("7", "")], [plan.orders[1].id])


def test_work_that_the_system_does_not_know_is_left_out_and_named(tmp_path):
    added = ("4002/20", "Own-1/10", "OIL@270111/10", "9999/10")
    upload = upload_of(with_work(loaded(tmp_path, SAP), *added))
    assert [row[0] for row in upload.rows] == ["4001", "4001", "4002"]
    assert set(upload.unknown) == {"4002/20", "Own-1", "OIL@270111", "9999"}
    assert all(name in said(upload, "not-in-system") for name in upload.unknown)


def test_a_step_added_here_lengthens_its_maximo_order(tmp_path):
    upload = upload_of(with_work(loaded(tmp_path, MAXIMO), "1001/0020"))
    assert (upload.rows[-1], upload.unknown) == (("1001", "NASHUA", at(3), at(8)), [])


def test_rows_that_the_list_has_already_are_left_out_if_wished(tmp_path):
    plan = in_a_row(loaded(tmp_path, MAXIMO))
    assert [key for key, _ in keys_of(plan, changed_since="list")] == ["1000", "T1072", "1001"]
    text = "Order;Oper./Act.;Normal duration;Start date;Start time;Finish date;Finish time\n"
    text += "1;10;1;11.01.2027;07:00:00;11.01.2027;08:00:00\n1;20;1;11.01.2027;08:00:00;13.01.2027;09:00:00\n"
    assert keys_of(in_a_row(loaded(tmp_path, text)), changed_since="list") == [("1", "0020")]


@pytest.mark.parametrize("ending", [".wplan", ".xlsx"])
def test_only_what_changed_since_the_last_sheet(tmp_path, ending):
    plan = with_copy(in_a_row(loaded(tmp_path, SAP)), "Other")
    plan = switched_to(reopened(with_handed_back(plan, upload_of(plan)), tmp_path, ending), 0)
    assert keys_of(plan, changed_since="last") == []
    assert keys_of(with_people(plan), changed_since="last") == [("4002", "0010")]
    spans = {"4001/20": Span(at(0), at(2)), "4001/20.10": Span(at(4), at(5))}
    upload = upload_of(replace(plan, schedule=Schedule(spans)), changed_since="last")
    assert ([row[:3] for row in upload.rows], upload.unchanged) == ([("4001", "0020", "0010")], 1)
    assert said(upload, "withdrawn").endswith(": 4002/10")


def test_a_broken_rule_is_said_and_no_schedule_is_refused(tmp_path):
    plan = loaded(tmp_path, SAP)
    with pytest.raises(PlanError, match="nothing is scheduled"):
        upload_of(plan)
    assert not said(upload_of(in_a_row(plan)), "breaks-rules")
    assert said(upload_of(in_a_row(plan, first_hour=-1)), "breaks-rules")


def test_the_verb(tmp_path, capsys):
    save(in_a_row(loaded(tmp_path, MAXIMO)), plan := tmp_path / "plan.xlsx")
    words = ["handback", str(plan), "--changed-since", "last", "--save-plan", str(plan), "--json", "-o"]
    for count in (3, 0):
        assert main([*words, str(tmp_path / "upload.csv")]) == 0
        result = json.loads(capsys.readouterr().out)
        assert (result["system"], result["written"], result["unchanged"]) == ("Maximo", count, 4 - count)
    before = plan.read_bytes()
    assert [main([*words, str(name)]) for name in (plan, tmp_path / "upload.pdf")] == [2, 2]
    assert plan.read_bytes() == before


@pytest.mark.parametrize("system", ["SAP", "Maximo"])
@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_the_verb_replaces_only_its_own_sheets(tmp_path, capsys, system, ending):
    save(in_a_row(loaded(tmp_path, {"SAP": SAP, "Maximo": MAXIMO}[system])), plan := tmp_path / "plan.wplan")
    words = ["handback", str(plan), "-o", str(tmp_path / f"upload{ending}")]
    no_rows = ["--changed-since", "last"]
    assert [main([*words, *more]) for more in (["--save-plan", str(plan)], no_rows, [])] == [0, 0, 0]
    (export := tmp_path / "export.csv").write_text(MAXIMO)
    (unreadable := tmp_path / "budget.xlsx").write_bytes(b"PK\3\4 cut off")
    save(load(plan), other_plan := tmp_path / "other.xlsx")
    for flag, file in (("-o", export), ("-o", unreadable), ("-o", other_plan), ("--save-plan", export)):
        before = file.read_bytes()
        assert main([*words, flag, str(file)]) == 2
        assert "would replace a file that is not" in capsys.readouterr().err
        assert file.read_bytes() == before
