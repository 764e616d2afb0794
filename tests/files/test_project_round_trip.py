"""Our MS Project XML reads back as the plan that it was, but for what has been edited since."""

import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wrenchplan
from tests.builders import at, op, plan_of, with_spans
from tests.files.project_plans import scheduled_random_plan
from tests.files.project_samples import after, exception, notes, read, scheduled, tag, task, without_kept_plan
from tests.files.test_frozen import FROZEN
from tests.random_plans import random_plan
from wrenchplan.cli import main
from wrenchplan.files.projects import is_project, mspdi_bytes, plan_from_project
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import (
    Interval,
    JobStep,
    Limit,
    Link,
    LinkType,
    Need,
    Order,
    Resource,
    Routine,
    Rule,
    Shift,
    Status,
    Tag,
    TimeUnit,
    Window,
)
from wrenchplan.schema.study_tables import WEIGHTS

PLAN = with_spans(
    plan_of(
        op("A/10", 1.9, "2 Fitter", no_pause=True),
        op("A/20", 2, "1 Fitter", "10", setup_hours=1),
        op("B/10", 1),
        op("C/10", 1),
        orders=[Order("A", "Pump", "Yard", 7), Order("C", status=Status.DONE)],
        resources=[Resource("Fitter", capacity=2, calendar="Day"), Resource("Fitter", capacity=1)],
        tags=[Tag("Yard")],
        limits=[Limit("Yard", "Fitter", maximum=2)],
        rules=[Rule(members=("A", "B"))],
        links=[Link("A/10", "A/20", LinkType.SS)],
    ),
    {"A/10": (8, 10), "A/20": (11, 13)},
)


def edited(record, old, new, plan=PLAN):
    """PLAN, after an edit to the first element that begins with `record`. A is task 1, B is 4 and C is 6."""
    text = mspdi_bytes(plan).decode()
    start = text.index(record)
    changed = text[:start] + re.sub(old, new, text[start:], count=1, flags=re.DOTALL)
    assert changed != text
    return read(changed.encode())


def with_operation(index, **fields):
    operations = list(PLAN.operations)
    operations[index] = replace(operations[index], **fields)
    return replace(PLAN, operations=tuple(operations))


@pytest.mark.parametrize("seed", range(40))
def test_random_plans_read_back_equal(seed):
    plan = scheduled_random_plan(seed)
    back = plan_from_project(mspdi_bytes(plan), "ours")
    assert back == plan
    assert not back.import_notes


@pytest.mark.parametrize("seed", range(10))
def test_plans_with_no_schedule_read_back_equal(seed):
    plan = random_plan(random.Random(seed))
    assert plan_from_project(mspdi_bytes(plan), "ours") == plan


@pytest.mark.parametrize("name", ["week", "shutdown", "people", "sequence"])
def test_the_examples_read_back_equal(name):
    content = mspdi_bytes(wrenchplan.example(name))
    assert is_project(content)
    assert plan_from_project(content, "ours") == wrenchplan.example(name)


@pytest.mark.parametrize("seed", range(25))
def test_the_native_fields_alone_hold_the_work_and_its_schedule(seed):
    plan = scheduled_random_plan(seed)
    back = read(without_kept_plan(mspdi_bytes(plan)))

    def work(one):
        tasks = Backlog(one).tasks.items()
        return {key: (t.minutes, set(t.operation.needs), t.order.tag, t.status) for key, t in tasks if t.to_do}

    assert work(back) == work(plan)
    assert back.schedule.spans == plan.schedule.spans
    scheduled(back)


@settings(max_examples=60)
@given(st.text(st.sampled_from("a_x0D <&>]\"'\x00\x07\r\n\t\x85é😀\ufffe") | st.characters(), max_size=12))
def test_text_stays_text(text):
    text = f"=_x000D_{text}."
    plan = plan_of(replace(op("A", 1), description=text), orders=[Order("A", text)], settings={"name": text})
    content = mspdi_bytes(plan)
    assert ElementTree.fromstring(content).tag.endswith("Project")
    assert plan_from_project(content, "ours") == plan
    assert plan_from_project(without_kept_plan(content), "ours").operations[0].description == text


def test_unscheduled_work_is_marked_and_has_no_dates():
    written = re.search("<Task><UID>5<.*?</Task>", mspdi_bytes(PLAN).decode(), re.DOTALL)[0]
    assert "<Value>not scheduled</Value>" in written
    assert "Start>" not in written


def test_the_date_that_ms_project_gives_unscheduled_work_does_not_schedule_it():
    dates = "<Start>2027-01-{0}T08:00:00</Start><Finish>2027-01-{0}T09:00:00</Finish><Duration>"
    assert edited("<Task><UID>5<", "<Duration>", dates.format(11)) == PLAN
    assert edited("<Task><UID>5<", "<Duration>", dates.format(12)).schedule.spans["B/10"] == (at(32), at(33))


@pytest.mark.parametrize(
    ("record", "old", "new", "fields"),
    [
        ("<Task><UID>2<", "<Name>A/10", "<Name>Drain", {"description": "Drain"}),
        ("<Task><UID>2<", "<Duration>PT2H", "<Duration>PT3H", {"duration_hours": 3}),
        (
            "<Task><UID>2<",
            "<CalendarUID>",
            "<Deadline>2027-01-12T00:00:00</Deadline><CalendarUID>",
            {"deadline": at(0)},
        ),
        ("<Assignment>", "<Units>2", "<Units>1", {"needs": (Need(1, "Fitter"),)}),
    ],
)
def test_an_edited_field_wins_and_the_rest_stays(record, old, new, fields):
    assert edited(record, old, new) == with_operation(0, **fields)


def test_progress_that_is_entered_wins():
    plan = edited("<Task><UID>2<", "<PercentComplete>0", "<PercentComplete>100")
    assert plan == with_spans(with_operation(0, status=Status.DONE), {"A/20": (11, 13)})


def test_work_that_is_opened_again_opens_its_order():
    plan = edited("<Task><UID>7<", "<PercentComplete>100", "<PercentComplete>0")
    assert Backlog(plan).tasks["C/10"].status is Status.OPEN


def test_an_edited_link_replaces_the_one_that_was_written():
    plan = edited("<Task><UID>3<", "<LinkLag>600", "<LinkLag>300")
    assert plan == replace(with_operation(1, after=()), links=(*PLAN.links, Link("A/10", "A/20", lag_hours=0.5)))
    plan = edited("<Task><UID>3<", "<PredecessorLink>.*?</PredecessorLink>", "")
    assert plan == replace(with_operation(1, after=()), links=())


def test_a_deleted_order_leaves_its_rules():
    plan = edited("<Task><UID>4<", "(<Task>.*?</Task>\n){2}", "")
    assert ([order.id for order in plan.orders], plan.rules) == (["A", "C"], ())
    assert notes(plan).keys() == {"removed", "rules-cut"}


def test_a_new_task_joins_its_order():
    plan = edited("</Tasks>", "</Tasks>", task(8, 4, after(3), level=2) + "</Tasks>")
    assert plan.operations[:3] == PLAN.operations[:3]
    assert (plan.operations[4].key, plan.links[-1]) == ("C/8", Link("A/20", "C/8"))
    assert [task.status for task in Backlog(plan).tasks_of["C"]] == [Status.DONE, Status.OPEN]


def test_a_renamed_resource_keeps_its_shifts_and_limits():
    plan = edited("<Resource>", "<Name>Fitter", "<Name>Mechanic")
    assert plan.resources == tuple(replace(row, name="Mechanic") for row in PLAN.resources)
    assert (plan.limits[0].resource, plan.operations[0].needs) == ("Mechanic", (Need(2, "Mechanic"),))


def test_a_renamed_resource_is_renamed_where_ms_project_never_saw_it():
    def needing(name):
        needs = (Need(1, name),)
        return {
            "routines": (
                Routine("R1", every=Interval(1, TimeUnit.WEEK), next_due=at(0), duration_hours=1, needs=needs),
            ),
            "job_steps": (JobStep("Service", "10", "", 1, needs),),
            "other_sheets": (WEIGHTS.sheet_with([[name, 2]]),),
        }

    plan = edited("<Resource>", "<Name>Fitter", "<Name>Mechanic", replace(PLAN, **needing("Fitter")))
    assert plan.routines[0].needs == (Need(1, "Mechanic"),)
    assert (plan.job_steps, plan.other_sheets) == tuple(needing("Mechanic").values())[1:]


def test_a_deleted_calendar_stays_while_a_window_uses_it():
    sundays = Shift("Sundays", (6,), at(8).time(), at(16).time())
    plan = replace(PLAN, calendars=(*PLAN.calendars, sundays), windows=(Window("Yard", calendar="Sundays"),))
    assert edited("<Calendars>", "<Calendar><UID>[0-9]+</UID><Name>Sundays.*?</Calendar>", "", plan) == plan


def test_resource_names_are_written_without_the_signs_that_ms_project_refuses():
    names = ["Silva, Ana", "Silva Ana", "Silva,Ana", "Crane [50 t]", "Crane (50 t)", ","]
    work = replace(op("A", 1), needs=tuple(Need(1, name) for name in names))
    plan = plan_of(work, resources=[Resource(name, capacity=1) for name in names])
    content = mspdi_bytes(plan)
    written = [one.text for one in ElementTree.fromstring(content).iterfind(".//{*}Resource/{*}Name")]
    assert written == ["Silva Ana (2)", "Silva Ana", "Silva Ana (3)", "Crane (50 t) (2)", "Crane (50 t)", "Resource"]
    assert read(content) == plan
    assert read(without_kept_plan(content)).operations[0].needs == work.needs
    assert read(content.replace(b"<Name>Silva Ana (2)", b"<Name>Ana")).resources[0].name == "Ana"


def test_edited_units_replace_a_resources_shifts():
    plan = edited("<Resource>", "<MaxUnits>3", "<MaxUnits>5")
    assert plan.resources == (Resource("Fitter", capacity=5),)
    assert notes(plan).keys() == {"one-shift"}


def test_a_new_holiday_reaches_its_calendar():
    holiday = tag("Exceptions", exception("2027-01-13", "2027-01-13"))
    plan = edited("<Name>Day<", "</Calendar>", f"{holiday}</Calendar>")
    assert plan == replace(PLAN, calendars=(*PLAN.calendars, Shift("Day", at(48).date())))


def test_a_damaged_kept_plan_is_told_and_the_rest_is_read():
    plan = edited("[Wrenchplan plan]", "\n.{40}", "\n")
    assert "kept-plan" in notes(plan)
    assert plan.schedule.spans == PLAN.schedule.spans


def test_an_order_with_no_operations_stays_an_order():
    plan = replace(random_plan(random.Random(1)), operations=(), links=(), rules=())
    back = read(without_kept_plan(mspdi_bytes(plan)))
    assert ([order.id for order in back.orders], back.operations) == ([order.id for order in plan.orders], ())


def test_an_operation_with_no_place_in_the_outline_is_refused():
    with pytest.raises(PlanError, match=r"Operations row 3.*A/10 has no order or number, or stands twice"):
        mspdi_bytes(plan_of(op("A", 1), op("A", 2)))


def test_the_export_says_what_ms_project_will_not_obey(tmp_path, capsys):
    assert main(["convert", str(FROZEN / "format-3.wplan"), "-o", str(path := tmp_path / "plan.xml")]) == 0
    assert (
        "or obey Stops, Windows, Keep running, Waiting for, Load (%), Preventive early, Stop cost and Routines"
        in capsys.readouterr().err
    )
    assert "<ConstraintDate>2027-01-13T10:00:00<" in path.read_text("utf-8")  # Ready on
    assert main(["convert", str(path), "-o", str(tmp_path / "plan.xlsx")]) == 0
    assert "MS Project" not in capsys.readouterr().err
