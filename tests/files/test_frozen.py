"""Samples of each format that we write, as a released version wrote them. They are never rewritten."""

import json
from datetime import datetime, time
from pathlib import Path

import pytest

from tests.builders import rules_broken
from wrenchplan import load, save
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import load_mapping
from wrenchplan.files.versions import MAPPING_FORMAT, WORKBOOK_FORMAT, WPLAN_FORMAT

FROZEN = Path(__file__).parent / "frozen"


def content_of(document):
    """Without its version, and without the empty tables that a later version adds."""
    parts = {name: part for name, part in document.items() if part and name != "version"}
    return parts | {"other scenarios": list(map(content_of, document.get("other scenarios", ())))}


@pytest.mark.parametrize("ending", [".wplan", ".xlsx", ".xml"])
def test_a_plan_with_every_sheet_a_scenario_and_the_studies_opens_whole(tmp_path, ending):
    save(load(FROZEN / f"format-2-studies{ending}"), tmp_path / "again.wplan")
    frozen, again = (
        json.loads(path.read_bytes()) for path in (FROZEN / "format-2-studies.wplan", tmp_path / "again.wplan")
    )
    assert all(frozen.values())
    assert {"Preferences", "Study settings", "Arcs"} < frozen["other sheets"].keys()
    if ending == ".xml":  # opening it is itself an import
        del frozen["last import"], again["last import"]
    assert content_of(again) == content_of(frozen)


def test_every_version_has_its_samples():
    for ending, newest in ((".xlsx", WORKBOOK_FORMAT), (".wplan", WPLAN_FORMAT)):
        assert all((FROZEN / f"format-{n + 1}{ending}").exists() for n in range(newest))


@pytest.mark.parametrize("ending", [".wplan", ".xlsx", ".xml"])
def test_format_3_has_what_production_asks_for(tmp_path, ending):
    plan = load(FROZEN / f"format-3{ending}")
    assert (plan.goal, plan.settings.load_percent, plan.settings.keep_together_percent) == ("Workable", 90, 75)
    assert [(one.stops, one.waiting_for, one.ready_on) for one in plan.orders] == [
        ("yes", "", None),
        ("L1", "seal kit", datetime(2027, 1, 13, 10)),
        ("", "permit", None),
        ("", "", None),
    ]
    assert [one.stops for one in plan.operations] == ["", "no", "", "", "yes", "P1B"]
    assert [(one.tag, one.start, one.end, one.calendar) for one in plan.windows] == [
        ("L1", datetime(2027, 1, 13, 6), datetime(2027, 1, 14), ""),
        ("L1", None, None, "Cleaning"),
    ]
    assert [(one.kind, one.members, one.at_least) for one in plan.rules] == [("Keep running", ("P1A", "P1B", "P1C"), 2)]
    assert ([one.load_percent for one in plan.resources], plan.tags[0].stop_cost) == ([80, None], 2.5)
    assert [(one.name, one.other_trades) for one in plan.people if one.other_trades] == [("Ana", ("Welder",))]
    assert [one.one_team for one in plan.operations] == [True, *[False] * 5]
    oil, strip, walk = plan.routines
    assert (str(oil.every), oil.day_of_month, oil.early_days, oil.late_days, oil.duration_hours) == (
        "1 month",
        31,
        2,
        3,
        1.5,
    )
    assert (strip.last_done, strip.counts_from) == (datetime(2026, 6, 1), "Completion")
    assert (strip.replaces, strip.job_plan, strip.stops) == (("Oil",), "Overhaul", "yes")
    assert (walk.on_days, walk.until, walk.status) == ((0, 3), datetime(2027, 6, 30), "Suspended")
    assert [(one.id, one.after) for one in plan.job_steps] == [("10", ()), ("20", ("10",))]
    assert [(one.routine, one.week, one.pinned) for one in plan.call_weeks] == [("Oil", datetime(2027, 3, 1), True)]
    assert (plan.orders[3].routine, plan.orders[3].call_due) == ("Oil", datetime(2027, 1, 31))
    assert plan.settings.preventive_early_days == 10
    (other,) = plan.scenarios
    assert (other.settings.load_percent, other.windows, other.orders) == (100, plan.windows[:1], plan.orders)
    assert (len(plan.schedule.spans), rules_broken(plan)) == (5, [])
    save(plan, tmp_path / "again.wplan")
    assert load(tmp_path / "again.wplan") == plan


def test_a_mapping_of_version_2_knows_stops_and_waiting(tmp_path):
    (tmp_path / "list.csv").write_text("Job;Where;State;Plant;Comes\n1;P1;TEIL;S;\n2;P1;TEIL;L;2027-01-13\n")
    plan = import_files([tmp_path / "list.csv"], load_mapping(FROZEN / "mapping-2.json"))[0].plan
    assert [(one.status, one.waiting_for, one.ready_on, one.stops) for one in plan.orders] == [
        ("Suspended", "material", None, "yes"),
        ("Open", "material", datetime(2027, 1, 13), ""),
    ]


def test_the_dates_are_written_as_ever(tmp_path):
    save(load(FROZEN / "format-2-studies.wplan"), tmp_path / "dates.csv")
    assert (tmp_path / "dates.csv").read_text("utf-8") == (FROZEN / "dates.csv").read_text("utf-8")


@pytest.mark.parametrize("version", range(1, MAPPING_FORMAT + 1))
def test_a_saved_mapping_still_reads_its_list(tmp_path, version):
    text = "Job;Step;Takes;Who;State;Urgency;Wanted\nŁ1;10;1,500;MECH;WARTE;bald;02/03/2027\n"
    (tmp_path / "list.csv").write_text(text, "cp1250")
    mapping = load_mapping(FROZEN / f"mapping-{version}.json")
    plan = import_files([tmp_path / "list.csv"], mapping)[0].plan
    (order,), (operation,), (trade,), (shift,) = plan.orders, plan.operations, plan.resources, plan.calendars
    assert (order.id, order.status, order.priority, order.due) == ("Ł1", "Suspended", 2, datetime(2027, 2, 3))
    assert (operation.duration_hours, trade.name, trade.capacity, mapping.hours_a_day) == (1.5, "MECH", 4, 7.5)
    assert (shift.days, shift.start, shift.end) == ((0, 1, 2, 3, 4, 5), time(6), time(14))
