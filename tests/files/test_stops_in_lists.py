"""Other systems' ways to say that work stops a machine, or waits."""

from datetime import datetime

import pytest

from tests.builders import DATA
from tests.files.lists import loaded, written
from wrenchplan import check, load
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping


def with_column(folder, heading, cells, **answers):
    text = f"Order;Functional location;Hours;{heading}\n" + "".join(f"{n};L1-P1;2;{c}\n" for n, c in enumerate(cells))
    return import_files([written(folder, text)], ImportMapping(**answers))[0].plan


def stops(records):
    return [one.stops for one in records]


def notes(plan):
    return [one.code for one in plan.import_notes if one.code != "period"]


def waits(plan):
    return [(one.status, one.waiting_for, one.ready_on) for one in plan.orders]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("System condition", ["0", "1", ""]),
        ("Anlagenzustand", ["außer Betrieb", "in Betrieb", ""]),
        ("System condition", ["0.0", "1.0", ""]),
        ("downtime", ["1", "0", ""]),
        ("downtime", ["1.0", "0.0", ""]),
        ("Shutdown required?", ["Y", "N", "-"]),
        ("Stops", ["x", "no", ""]),
        ("downtime;reqasstdwntime", ["1;0", "0;0", ";"]),
        ("downtime;reqasstdwntime", ["0;1", "0;0", ";"]),
    ],
)
def test_the_usual_columns_give_stops(tmp_path, heading, cells):
    plan = with_column(tmp_path, heading, cells)
    assert (stops(plan.orders), stops(plan.operations), notes(plan)) == (["yes", "", ""], [""] * 3, [])


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Downtime", ["1", "0", "2,5"]),
        ("Downtime (h)", ["1", "0"]),
        ("Shutdown", ["SD-2027", "SD-2028"]),
        ("Stops", ["ask Bob first", "only on Sundays", "yes"]),
    ],
)
def test_hours_lost_and_remarks_are_only_kept(tmp_path, heading, cells):
    plan = with_column(tmp_path, heading, cells)
    assert {*stops(plan.orders)} == {""}
    assert [one.custom[0][1] for one in plan.orders] == cells


def test_a_sites_own_values_are_shown_and_can_be_mapped(tmp_path):
    plan = with_column(tmp_path, "System condition", ["X", "0"])
    assert (stops(plan.orders), notes(plan)) == (["", "yes"], ["unknown-stop"])
    plan = with_column(tmp_path, "System condition", ["X", "0"], stops={"X (system condition)": "yes"})
    assert (stops(plan.orders), notes(plan)) == (["yes", "yes"], [])


def test_stops_may_name_a_tag(tmp_path):
    plan = with_column(tmp_path, "Stops", ["l1", "L2", "L3"], stops={"L2": "TAG"})
    assert (stops(plan.orders), notes(plan)) == (["L1", "L2", ""], ["unknown-stop"])
    assert "unknown-name" not in {one.code for one in check(plan)}


def test_a_stop_is_the_orders_unless_its_operations_differ(tmp_path):
    rows = ["1;10;0", "1;20;0", "2;10;1", "2;20;0", "3;10;0", ";20;"]
    plan = loaded(tmp_path, "Order;Activity;System condition;Work\n" + "".join(f"{row};2\n" for row in rows))
    assert (stops(plan.orders), stops(plan.operations)) == (["yes", "", "yes"], ["", "", "", "yes", "", ""])


def test_a_maximo_task_does_not_undo_its_orders_flag(tmp_path):
    text = "wonum,parent,taskid,estdur,downtime\n1,,,4,Y\n11,1,10,2,N\n2,,,4,N\n21,2,10,2,N\n22,2,20,2,Y\n"
    plan = loaded(tmp_path, text)
    assert (stops(plan.orders), stops(plan.operations)) == (["yes", ""], ["", "", "yes"])


def test_missing_material_suspends_an_order_and_says_why(tmp_path):
    plan = with_column(
        tmp_path, "Status", ["REL MSPT", "WMATL", "Awaiting parts", "REL MSPT LKD", "TECO MSPT", "REL NMAT"]
    )
    assert [wait[:2] for wait in waits(plan)] == [
        *[("Suspended", "material")] * 3,
        *((status, "") for status in ("Suspended", "Done", "Open")),
    ]
    assert waits(load(DATA / "sap-operations-mhtml.xls"))[2] == ("Suspended", "material", None)


def test_a_date_for_the_parts_opens_the_order(tmp_path):
    cells = ["WMATL;;13.01.2027", "WMATL;seal kit;TBC", "WAPPR;;13.01.2027", "APPR;permit;", "APPR;x;-", "APPR;no;"]
    plan, day = with_column(tmp_path, "Status;Waiting for;Parts ETA", cells), datetime(2027, 1, 13)
    assert waits(plan) == [
        ("Open", "material", day),
        ("Suspended", "seal kit", None),
        ("Suspended", "", day),
        ("Open", "permit", None),
        ("Open", "material", None),
        ("Open", "", None),
    ]
    assert (notes(plan), dict(plan.orders[1].custom)["Parts ETA"]) == (["no-ready-date"], "TBC")


def test_what_a_saved_mapping_says_still_holds(tmp_path):
    layout = {"Order": "order", "Functional location": "location", "Hours": "duration", "Downtime": ""}
    plan = with_column(tmp_path, "Downtime;Status", ["Y;REL MSPT"], layouts=(layout,), statuses={"MSPT": "No effect"})
    assert (stops(plan.orders), waits(plan)) == ([""], [("Open", "", None)])
