"""Small lists as planners and their systems write them, each with its right values."""

import pytest

from tests.files.test_recognition import jobs, links, read, told


def statuses(folder, heading, *cells):
    rows = "".join(f"{n},Fix pump {n},1,Fitter,{cell}\n" for n, cell in enumerate(cells, 71))
    plan = read(folder, f"Order,Description,Hours,Trade,{heading}\n{rows}")
    return " ".join(job[-1] for job in jobs(plan)), plan


@pytest.mark.parametrize(
    ("heading", "cells", "right"),
    [
        ("Cancelled", "x|", "Cancelled Open"),
        ("Storniert", "ja|nein", "Cancelled Open"),
        ("Date cancelled", "2026-12-15|", "Cancelled Open"),
        ("Date cancelled", "46371|", "Cancelled Open"),
        ("Status,Date rejected", "Approved,2026-12-15|,2026-12-15", "Open Cancelled"),
        ("Signed off", "2026-12-15|", "Done Open"),
        ("Date fixed", "2026-12-15|", "Done Open"),
        ("Fixed date", "2026-12-15|", "Open Open"),
        ("Actual end", "15-Dec-26|N/A|NULL|TBC", "Done Open Open Open"),
        ("Closed date", "2026-12-15|1970-01-01 00:00|0000-00-00|1/1/1900", "Done Open Open Open"),
        ("Outcome", "Job done|Awaiting access|Open", "Done Open Open"),
        ("Open/Closed", "Closed|Open", "Done Open"),
        ("Status", "COMPLETED_ON_TIME|Cancelled by requester|Complete by Friday", "Done Cancelled Open"),
    ],
)
def test_work_that_is_over_is_not_scheduled(tmp_path, heading, cells, right):
    assert statuses(tmp_path, heading, *cells.split("|"))[0] == right


@pytest.mark.parametrize(("heading", "cells"), [("Open", "Yes|No"), ("Zzz", "Closed|With Ann|With Bob")])
def test_an_unused_column_that_may_close_work_is_named(tmp_path, heading, cells):
    assert told(statuses(tmp_path, heading, *cells.split("|"))[1]) == [("unused-column", heading)]


@pytest.mark.parametrize(
    ("headings", "cells", "hours"),
    [
        ("From,To,Duration", "2027-01-06,2027-01-12,5", 40),
        ("Datum von,Datum bis,Dauer", "14.01.2027,15.01.2027,2", 16),
        ("From,Until", "2027-01-05 08:00,2027-01-05 11:00", 3),
        ("Das,Às", "08:00,11:00", 3),
        ("Start,End", "0700,0830", 1.5),
        ("Start,Stop", "7.00,8.30", 1.5),
        ("start_time,end_time,duration", "2027-01-04 08:00,2027-01-04 09:30,5400", 1.5),
        ("Tempo stimato,U.M.", "90,min", 1.5),
        ("Duration,Zzz", "2,days", 16),
        ("From,To,Duration", "Store,Area 2,2", 2),
    ],
)
def test_hours_follow_the_columns_beside_them(tmp_path, headings, cells, hours):
    plan = read(tmp_path, f"Order,Description,Trade,{headings}\n71,Fix the fan,Fitter,{cells}\n")
    assert jobs(plan) == [("71", hours, "1 Fitter", "Open")]


@pytest.mark.parametrize(
    ("cells", "right"),
    [
        ("2 Fitters + 1 Rigger", "2 Fitters; 1 Rigger"),
        ("Fitter and 2 Riggers", "1 Fitter; 2 Riggers"),
        ("1 Mechanical|2 Electrical|3 Civil", "1 1 Mechanical|1 2 Electrical|1 3 Civil"),
    ],
)
def test_a_number_beside_a_trade(tmp_path, cells, right):
    rows = "".join(f"{n},Fix pump {n},4,{cell}\n" for n, cell in enumerate(cells.split("|"), 71))
    assert [job[2] for job in jobs(read(tmp_path, f"Order,Description,Duration,Trade\n{rows}"))] == right.split("|")


@pytest.mark.parametrize("cells", ["Emergency (10)|Low (2)", "5 - ASAP|1 - When possible"])
def test_the_words_turn_a_scale(tmp_path, cells):
    assert [order.priority for order in statuses(tmp_path, "Priority", *cells.split("|"))[1].orders] == [1, 4]


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("Order,Activity,Hours\n1,Renew 2 belts,3\n2,PM 500h,1\n", {"1/0010": "Renew 2 belts", "2/0010": "PM 500h"}),
        (
            "Order,Description,Step,Hours\n1,Pump leaks,Take it out,3\n1,Pump leaks,Fit a seal,1\n",
            {"1/0010": "Take it out", "1/0020": "Fit a seal"},
        ),
        (
            "Order,Step,Description,Hours\n1,Step 1,Isolate,3\n1,Step 2,Repair,1\n",
            {"1/Step 1": "Isolate", "1/Step 2": "Repair"},
        ),
    ],
)
def test_a_step_has_a_text_or_a_number(tmp_path, text, right):
    assert {one.key: one.description for one in read(tmp_path, text).operations} == right


def test_predecessor_details_give_links(tmp_path):
    text = "Activity ID,Activity Name,Duration,Predecessor Details\nA10,Pour it,2d,\nA20,Set it,4h,A10: SS 2h\n"
    assert links(read(tmp_path, text)) == [("A10/0010", "A20/0010", "SS", 2)]


def test_two_jobs_may_be_linked_at_both_ends(tmp_path):
    text = "ID,Task Name,Duration,Predecessors\n1,Dig it,2d,\n2,Lay it,2d,1SS+2h;1FF+1h\n"
    assert links(read(tmp_path, text)) == [("1/0010", "2/0010", "FF", 1), ("1/0010", "2/0010", "SS", 2)]


@pytest.mark.parametrize(
    ("headings", "rows", "left"),
    [
        ("Duration,Remaining", "90,45|30,|45,", 0.75),
        ("Duration,Unit,Remaining", "90,MIN,45|3,H,2", 0.75),
        ("Duration,Remaining,Start,Finish", "3,2,2027-01-11,2027-01-13|2,2,2027-01-14,2027-01-15", 16),
        ("Duration (days),Remaining (h)", "3,2|2,2", 2),
        ("Duration (min),Actual duration", "90,30|60,", 1),
        ("Duration (days),Actual work", "3,2|2,", 22),
    ],
)
def test_progress_with_no_unit_has_that_of_the_duration(tmp_path, headings, rows, left):
    lines = "".join(f"{n},Fix pump {n},Started,{row}\n" for n, row in enumerate(rows.split("|"), 71))
    assert read(tmp_path, f"Order,Description,Status,{headings}\n{lines}").operations[0].remaining_hours == left


@pytest.mark.parametrize(
    ("headings", "cells", "actual"),
    [
        ("Actual duration", "3", 3),
        ("Actual duration (min)", "180", 3),
        ("Work,Actual duration", "16,3", 3),
        ("Duración real", "3", 3),
        ("Actual work", "3", 1.5),
        ("Actual duration,Actual work", "0,3", 1.5),
    ],
)
def test_actual_work_is_shared_among_the_people_and_an_actual_duration_is_not(tmp_path, headings, cells, actual):
    text = f"Order,Description,Status,People,Duration,{headings}\n71,Fix pump,Started,2,8,{cells}\n"
    step = read(tmp_path, text).operations[0]
    assert (step.actual_hours, step.remaining_hours) == (actual, 8 - actual)
