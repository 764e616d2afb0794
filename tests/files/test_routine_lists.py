# ruff: noqa: E501
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, timedelta
from random import Random

import openpyxl
import pytest

from tests.editing.test_merging import proposed
from tests.files.lists import SAP, written
from wrenchplan import check, load, save, schedule
from wrenchplan.editing.merging import Merge
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping, load_mapping, save_mapping
from wrenchplan.model.records import JobStep, Need
from wrenchplan.model.routines import Programme

START = ImportMapping(start=datetime(2027, 1, 4, 7))
PMS = """PM,Description,Asset,Frequency,Frequency Units,Next Due Date,Estimated Hours,Craft
PM-21,Grease kiln rollers,KL-1,1,WEEKS,2027-01-06,1,MECH
PM-22,Thermal scan of switchroom,SW-3,6,MONTHS,2027-05-17,4,ELEC
PM-23,Strip boiler for inspection,BL-2,1,YEARS,2027-10-11,24,MECH
"""
MAXIMO = """PM;Description;Location;Status;Frequency;Frequency Units;Estimated Next Due Date;Last Completion Date;Job Plan
1001;Pump service;P1;ACTIVE;3;MONTHS;2027-02-01;2026-11-02;JP-PUMP
1002;Pump service;P2;INACTIVE;3;MONTHS;;2026-12-01;JP-PUMP
"""
IP24 = """Maintenance Plan;Maintenance item;Maintenance item text;Call number;Scheduled start date;Completion date;Order;Work center
500;71;Oil change;1;30.11.2026;02.12.2026;4000101;MECH
500;71;Oil change;2;31.12.2026;;4000155;MECH
500;71;Oil change;3;31.01.2027;;;MECH
501;72;Test trip;7;07.01.2027;;;INST
501;72;Test trip;8;04.02.2027;;;INST
501;73;Clean probe;7;07.01.2027;;;INST
501;73;Clean probe;8;04.02.2027;;;INST
"""


def incoming(folder, text, mapping=START):
    return import_files([written(folder, text)], mapping)[0]


def read(folder, text, mapping=START):
    return incoming(folder, text, mapping).plan


def summary(plan):
    return {one.id: (str(one.every), one.next_due and f"{one.next_due:%Y-%m-%d}") for one in plan.routines}


def errors(plan):
    return [(one.place.cell, one.message) for one in check(plan) if one.severity == "error"]


def notes(plan):
    return {one.code for one in plan.import_notes} - {"period"}


def test_a_list_of_pms_gives_routines_and_no_orders(tmp_path):
    plan = read(tmp_path, PMS)
    assert summary(plan) == {
        "PM-21": ("1 week", "2027-01-06"),
        "PM-22": ("6 months", "2027-05-17"),
        "PM-23": ("1 year", "2027-10-11"),
    }
    assert [(one.tag, one.duration_hours, one.needs) for one in plan.routines[1:2]] == [("SW-3", 4, (Need(1, "ELEC"),))]
    assert (plan.orders, [one.name for one in plan.resources], errors(plan)) == ((), ["ELEC", "MECH"], [])


@pytest.mark.parametrize(
    "text",
    [
        "Ref;Task;Equipment;How often;Due date;Hours;Trade\nA1;Grease the fan;K1;Quarterly;2027-02-01;2;MECH",
        "Schedule;What to do;Machine;Service interval (months);Next service;Hrs\nA1;Grease the fan;K1;3;2027-02-01;2",
        "Check;Activity;TAG;Rhythm;Last serviced;Hours\nA1;Grease the fan;K1;3 monthly;2026-11-01;2",
        "ID;Title;Asset;Interval;Unit;Next due;Duration;Status\nA1;Grease the fan;K1;3;Months;2027-02-01;2;Completed",
        "Plano;Descrição;Equipamento;Periodicidade;Próxima execução;Duração\nA1;Grease the fan;K1;trimestral;01.02.2027;2",
        "Wartungsplan;Kurztext;Equipment;Zyklus;Einheit;Nächster Termin;Dauer\nA1;Grease the fan;K1;3;MON;01.02.2027;2",
        "PM No;Name;Asset;Times per year;Due;Hours;Work Order\nA1;Grease the fan;K1;4;2027-02-01;2;",
        "Code;Name;Asset;Repeats;Interval;Next;Hours\nA1;Grease the fan;K1;Monthly;3;2027-02-01;2",
    ],
)
def test_the_kind_is_told_whatever_the_headings(tmp_path, text):
    plan = read(tmp_path, text)
    (routine,) = plan.routines
    assert (routine.id, routine.description, routine.tag, routine.duration_hours) == ("A1", "Grease the fan", "K1", 2)
    assert [str(call.due) for call in Programme(plan).calls(date(2027, 1, 1), date(2027, 6, 1))] == [
        "2027-02-01",
        "2027-05-01",
    ]


@pytest.mark.parametrize(
    ("text", "routines"),
    [
        ("Work Order;Title;PM;Frequency;Next due;Hours\n1;Oil;PM-1;monthly;2027-02-01;1\n2;Leak;;;;2", ["PM-1", ""]),
        ("Order;Title;Maintenance Plan;Call number;Scheduled start date;Work\n1;Oil;500;3;2027-01-05;1", ["500"]),
        ("ID;Title;Status;Frequency;Due Date;Hours\n1;Oil;In Progress;Monthly;2027-01-05;1", [""]),
        ("ID;Title;Frequency;Due Date;Hours\n1;Oil;Monthly;2027-01-05;1\n2;Leak;One-off;2027-01-05;1", ["", ""]),
        ("Code;Description;Planned date;Hours\nA;Fix the door;2027-01-05;1", [""]),
        ("Description;Warranty;Last updated;Hours\nFix the door;2 years;2027-01-05;1", [""]),
        ("ID;Title;Status;Start date;Frequency;Recurrence Type;Hours\n1;Oil;Open;2027-01-05;1;WEEKLY;1", [""]),
        ("Order;Title;Maintenance Plan;Start date\n1;Oil;500;2027-01-05\n2;Oil;500;2027-02-05", ["500", "500"]),
        ("Order;Title;PM;Hours\n1;Oil;yes;1\n2;Leak;no;1", ["", ""]),
    ],
)
def test_a_list_of_orders_stays_one(tmp_path, text, routines):
    plan = read(tmp_path, text)
    assert ([one.routine for one in plan.orders], plan.routines) == (routines, ())


def test_a_frequency_that_cannot_be_read_names_its_cell(tmp_path):
    rows = "".join(f"P{n};Oil;{every};2027-02-01;1\n" for n, every in enumerate(["3M", "bimonthly", "500 h", "", "6"]))
    found = errors(read(tmp_path, "PM;Title;Frequency;Next due;Hours\n" + rows))
    assert [cell for cell, _ in found] == ["C3", "C4", "C5", "C6"]
    assert "goes by a meter" in found[1][1]


def test_a_meter_with_a_rate_becomes_an_interval(tmp_path):
    plan = read(
        tmp_path,
        "PM;Title;Frequency;Frequency Units;Meter frequency;Hours per week;Next due;Hours\n"
        "A;Oil;500;HOURS;;112;2027-02-01;1\nB;Oil;1;YEARS;2000;140;2027-02-01;1\nC;Oil;1;MONTHS;2000;140;2027-02-01;1\n"
        "D;Oil;0;DAYS;280;140;2027-02-01;1\nE;Oil;1;MONTHS;200;;2027-02-01;1\n",
    )
    assert [str(one.every) for one in plan.routines] == ["31 days", "100 days", "1 month", "2 weeks", "1 month"]
    assert (notes(plan), errors(plan)) == ({"by-meter", "no-rate"}, [])


def test_maximos_list_names_job_plans_and_suspends(tmp_path):
    plan = read(tmp_path, MAXIMO)
    assert [(one.status, one.job_plan, one.last_done.day) for one in plan.routines] == [
        ("Open", "JP-PUMP", 2),
        ("Suspended", "JP-PUMP", 1),
    ]
    assert (plan.job_steps, notes(plan), errors(plan)) == (
        (JobStep("JP-PUMP", "10", "Pump service"),),
        {"no-hours"},
        [],
    )


def test_a_list_of_job_plans_gives_them_their_steps(tmp_path):
    steps = "Job Plan;Step;Task description;Hours;Craft\nJP-PUMP;10;Isolate;1;ELEC\n;20;Strip;4;MECH\n"
    plan = import_files([written(tmp_path, MAXIMO), written(tmp_path, steps, "steps.csv")], START)[0].plan
    assert [(one.job_plan, one.id, one.duration_hours, one.after) for one in plan.job_steps] == [
        ("JP-PUMP", "10", 1, ()),
        ("JP-PUMP", "20", 4, ("10",)),
    ]
    assert (notes(plan), errors(plan)) == (set(), [])


def test_rows_with_one_name_are_steps_or_machines(tmp_path):
    plan = read(
        tmp_path,
        "PM;Title;Asset;Frequency;Next due;Hours;Craft\nA;Isolate;P1;3M;2027-02-01;1;ELEC\nA;Strip;P1;3M;2027-02-01;4;MECH\n"
        "B;Oil;P1;1M;2027-02-01;1;MECH\nB;Oil;P2;1M;2027-02-01;1;MECH\nB;Oil;P2;1M;2027-02-01;1;MECH\n",
    )
    assert [(one.id, one.job_plan) for one in plan.routines] == [("A", "A"), ("B P1", ""), ("B P2", "")]
    assert ([one.duration_hours for one in plan.job_steps], notes(plan), errors(plan)) == ([1, 4], {"copied-row"}, [])


@pytest.mark.parametrize("heading", ["Scheduled start date", "Start date"])
def test_saps_calls_give_a_routine_for_each_item(tmp_path, heading):
    plan = read(tmp_path, IP24.replace("Scheduled start date", heading))
    assert summary(plan) == {
        "500": ("1 month", "2026-12-31"),
        "501/72": ("4 weeks", "2027-01-07"),
        "501/73": ("4 weeks", "2027-01-07"),
    }
    assert ([one.last_done for one in plan.routines], errors(plan)) == ([datetime(2026, 12, 2), None, None], [])


def test_calls_that_show_no_interval_are_errors_unless_there_is_a_cycle(tmp_path):
    head = "MntPlan;Item short text;Plan date;Scheduling status"
    rows = ["1;Oil;2026-12-03;Completed", "1;Oil;2027-01-07;Skipped", "1;Oil;2027-02-01;Hold", "2;Test;2027-03-01;Hold"]
    assert [cell for cell, _ in errors(read(tmp_path, "\n".join([head, *rows])))] == ["C2", "C5"]
    plan = read(tmp_path, "\n".join([f"{head};Cycle;Unit", *(f"{row};1;MON" for row in rows)]))
    assert summary(plan) == {"1": ("1 month", "2027-02-01"), "2": ("1 month", "2027-03-01")}
    assert plan.routines[0].last_done == datetime(2026, 12, 3)


def test_atlas_recurs_on_weekdays_until_its_end(tmp_path):
    plan = read(
        tmp_path,
        "ID,Title,Starts On,Priority,Estimated Duration,Asset Name,Frequency,Recurrence Type,Recurrence Based On,"
        'Days Of Week,Ends On\n1,Check belts,2026-12-14,HIGH,1,C1,2,WEEKLY,SCHEDULED_DATE,"MONDAY,THURSDAY",2027-01-26\n'
        "2,Test alarm,2026-08-31,LOW,1,C1,6,MONTHLY,COMPLETED_DATE,,\n",
    )
    calls = Programme(plan).calls(date(2026, 1, 1), date(2027, 12, 31))
    assert [f"{one.due:%m-%d}" for one in calls] == ["01-11", "01-14", "01-25", "02-28", "08-31"]
    assert [(one.priority, one.counts_from) for one in plan.routines] == [(2, "Schedule"), (4, "Completion")]


def chart(rows, headings=None, title="Plan 2027\n"):
    weeks = range(1, 53)
    lines = [["TAG", "Task", "Hours", *(headings or weeks)]]
    lines += [["P1", name, 2, *(marks.get(week, "") for week in weeks)] for name, marks in rows.items()]
    return title + "\n".join(";".join(map(str, line)) for line in lines)


def marked(weeks, mark="x"):
    return dict.fromkeys(weeks, mark)


def weeks_due(plan):
    found = defaultdict(list)
    for call in Programme(plan).calls(date(2027, 1, 4), date(2028, 1, 2)):
        found[call.routine.description].append(call.due.isocalendar().week)
    return {name: sorted(weeks) for name, weeks in found.items()}


MONDAYS = [date(2027, 1, 4) + timedelta(weeks=n) for n in range(52)]


@pytest.mark.parametrize(
    "headings",
    [
        None,
        *([form.format(n + 1) for n in range(52)] for form in ("W{}", "KW {:02}", "2027-W{:02}")),
        *([f"{day:{form}}" for day in MONDAYS] for form in ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d-%b", "w/c %d.%m.")),
    ],
)
@pytest.mark.parametrize("title", ["Printed 2026-03-02\n", "Plan 2027\n", "Plan 2027\n;;;Jan;;;;Feb\n"])
def test_a_chart_is_read_by_week_numbers_or_dates(tmp_path, headings, title):
    plan = read(tmp_path, chart({"Grease fan": marked(range(2, 53, 4)), "Strip fan": marked([30])}, headings, title))
    assert list(summary(plan).values()) == [("4 weeks", "2027-01-11"), ("1 year", "2027-07-26")]
    assert errors(plan) == []


def test_a_charts_headings_may_take_several_rows_and_its_foot_a_total(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["TAG", "Task", "Trade", "January"])
    book.active.append([None, None, None, *range(1, 53)])
    book.active.append([None, None, None, *MONDAYS])
    book.active.append(["P1", "Grease fan", "MECH", *[None, 2.5] * 26])
    book.active.append([None, "Total hours", None, *[0, 2.5] * 26])
    book.save(tmp_path / "chart.xlsx")
    (routine,) = import_files([tmp_path / "chart.xlsx"], START)[0].plan.routines
    assert (str(routine.every), routine.next_due, routine.duration_hours) == ("2 weeks", datetime(2027, 1, 11), 2.5)


def test_a_years_first_week_may_begin_in_december(tmp_path):
    headings = [f"{date(2029, 12, 31) + timedelta(weeks=n):%d %b}" for n in range(52)]
    plan = read(tmp_path, chart({"Grease fan": marked([2])}, headings, "Plan 2030\n"))
    assert plan.routines[0].next_due == datetime(2030, 1, 7)


def test_letters_in_one_row_are_routines_that_replace_each_other(tmp_path):
    marks = marked(range(1, 53, 4), "M") | marked(range(1, 53, 12), "Q") | marked([25], "A")
    plan = read(tmp_path, chart({"Service fan": marks}))
    assert weeks_due(plan) == {f"Service fan ({m})": sorted(w for w in marks if marks[w] == m) for m in "AQM"}
    assert ([str(one.every) for one in plan.routines], errors(plan)) == (["1 year", "12 weeks", "4 weeks"], [])


def test_any_row_keeps_exactly_its_weeks(tmp_path):
    dice = Random(1)
    rows = {f"Job {n} here": marked(dice.sample(range(1, 53), dice.randint(1, 52))) for n in range(60)}
    rows["By the month"] = marked(date(2027, month, 15).isocalendar().week for month in range(1, 13))
    rows["In summer"] = marked(range(20, 36, 2))
    plan = read(tmp_path, chart(rows))
    assert weeks_due(plan) == {name: sorted(marks) for name, marks in rows.items()}
    assert (str(plan.routines[-2].every), errors(plan)) == ("1 month", [])
    assert notes(plan) == {"uneven-marks", "ended-marks"}


def merged(plan, folder, text, mapping=START):
    return proposed(Merge(plan, incoming(folder, text, mapping)))


@pytest.mark.parametrize("text", [PMS, MAXIMO, IP24, chart({"Grease fan": marked([1, 5, 7, 20])})])
def test_a_list_merges_once_and_leaves_the_orders_alone(tmp_path, text):
    before = read(tmp_path, SAP)
    merge = Merge(before, incoming(tmp_path, text))
    plan = proposed(merge)
    assert {one.sort for one in merge.changes} == {"new"}
    assert (plan.orders, plan.routines, errors(plan)) == (before.orders, read(tmp_path, text).routines, [])
    save(plan, tmp_path / "plan.wplan")
    assert Merge(load(tmp_path / "plan.wplan"), incoming(tmp_path, text)).changes == []


def with_first(plan, **fields):
    return replace(plan, routines=(replace(plan.routines[0], **fields), *plan.routines[1:]))


@pytest.mark.parametrize("has_prints", [True, False])
def test_a_merge_does_not_turn_next_due_back(tmp_path, has_prints):
    plan = with_first(read(tmp_path, PMS), next_due=datetime(2027, 1, 20))
    plan = plan if has_prints else replace(plan, imported={})
    merge = Merge(plan, incoming(tmp_path, PMS.replace("01-06,1,", "01-13,3,").replace("05-17", "05-24")))
    first, second, _ = merge.applied(merge.changes).routines
    assert (first.next_due, first.duration_hours, second.next_due) == (datetime(2027, 1, 20), 3, datetime(2027, 5, 24))


def test_a_later_last_done_moves_next_due_on(tmp_path):
    text = "PM;Title;Frequency;Last done;Hours\nA;Oil;weekly;{};1"
    plan = with_first(read(tmp_path, text.format("2027-01-01")), next_due=datetime(2027, 1, 15))
    days = [merged(plan, tmp_path, text.format(f"2027-01-{day:02}")).routines[0].next_due.day for day in (1, 4, 15)]
    assert days == [15, 15, 22]


def test_the_same_chart_in_a_later_week_drops_no_call(tmp_path):
    plan = read(tmp_path, text := chart({"Grease fan": marked(range(2, 53, 4))}))
    assert merged(plan, tmp_path, text, ImportMapping(start=datetime(2027, 3, 1))).routines == plan.routines


def test_a_charts_row_that_changes_leaves_nothing_twice(tmp_path):
    plan = read(tmp_path, chart({"Grease fan": marked([1, 5, 7, 20, 22])}))
    for weeks in (range(2, 53, 4), [3, 4, 9]):
        plan = merged(plan, tmp_path, chart({"Grease fan": marked(weeks)}))
        assert weeks_due(plan) == {"Grease fan": list(weeks)}


def test_a_code_is_matched_whether_or_not_other_machines_share_it(tmp_path):
    one = "PM;Title;Asset;Frequency;Next due;Hours\nB;Oil;P1;1M;2027-02-01;1\n"
    both = one + "B;Oil;P2;1M;2027-02-01;1\n"
    for first, second in ((one, both), (both, one)):
        assert [one.tag for one in merged(read(tmp_path, first), tmp_path, second).routines] == ["P1", "P2"]


@pytest.mark.parametrize("heading", ["Job", "Activity", "Task description"])
def test_words_describe_the_routine(tmp_path, heading):
    plan = read(tmp_path, f"Asset;{heading};Frequency;Next due;Hours\nK1;Grease;W;2027-01-06;1")
    assert [(one.id[:3], one.description) for one in plan.routines] == [("PM-", "Grease")]


def test_the_planners_own_steps_stay(tmp_path):
    steps = (JobStep("JP-PUMP", "1", "Isolate", 1), JobStep("JP-PUMP", "2", "Strip", 4))
    plan = replace(read(tmp_path, MAXIMO), job_steps=steps)
    assert merged(plan, tmp_path, MAXIMO).job_steps == steps
    plan = with_first(replace(read(tmp_path, PMS), job_steps=steps), job_plan="JP-PUMP", duration_hours=None, needs=())
    assert merged(plan, tmp_path, PMS.replace("01-06,1,", "01-06,3,")).routines == plan.routines


def test_a_saved_mapping_reads_strange_headings(tmp_path):
    layout = {"a": "routine", "b": "frequency", "c": "next_due", "d": "duration"}
    save_mapping(START.with_layout(layout), tmp_path / "site.json")
    plan = read(tmp_path, "a;b;c;d\nR1;2W;2027-02-01;1", load_mapping(tmp_path / "site.json"))
    assert summary(plan) == {"R1": ("2 weeks", "2027-02-01")}


def test_preventive_orders_that_are_due_much_later_get_a_proposal(tmp_path):
    text = "Order;Title;Order Type;Maintenance Plan;Due;Hours\n1;Oil;PM02;500;2027-02-20;1\n2;Leak;PM01;;2027-02-20;1"
    plan = read(tmp_path, text)
    assert (notes(plan), plan.settings.preventive_early_days) == ({"preventive-early"}, None)
    plan = read(tmp_path, text, replace(START, preventive_early_days=7))
    assert (notes(plan), list(schedule(plan, time_limit=0).plan.schedule.spans)) == (set(), ["2/0010"])
    assert notes(read(tmp_path, text.replace("02-20", "01-12"))) == set()
