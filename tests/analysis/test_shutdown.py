import random
from dataclasses import replace
from datetime import time

import openpyxl
import pytest

from tests.builders import at, op, plan_of, with_spans
from tests.editing.test_merging import merge_of, proposed
from tests.random_plans import random_plan, with_random_people
from wrenchplan import check, example, load, save, schedule
from wrenchplan.analysis.earned_hours import earned_history, scope_of
from wrenchplan.analysis.look_ahead import LookAhead, next_shift, shift_words
from wrenchplan.editing import breakdown
from wrenchplan.editing.cells import with_settings
from wrenchplan.editing.week import as_planned, frozen, with_day_done
from wrenchplan.model.records import Earned, Goal, Order, Resource, Shift, Status
from wrenchplan.scheduling.forecast import forecast_schedule, outlook_of

LIFTED = ("deadline", "fixed-start", "partial-order")
ALL_WEEK = tuple(range(7))
TWO_SHIFTS = [Shift("Days", ALL_WEEK, time(6), time(18)), Shift("Nights", ALL_WEEK, time(18), time(6))]


def shutdown(calendars=TWO_SHIFTS):
    """Open (8 h of labour), weld (6 h) and close (4 h), from 06:00 to 18:00. The welder then does B (3 h)."""
    work = [op("A", 4, "2 Fitter"), op("A/20", 6, "1 Welder", "10"), op("A/30", 2, "2 Fitter", "20")]
    names = dict.fromkeys(row.calendar for row in calendars)
    crew = [Resource(trade, capacity=n, calendar=name) for trade, n in (("Fitter", 2), ("Welder", 1)) for name in names]
    plan = plan_of(*work, op("B", 3, "1 Welder"), resources=crew, calendars=calendars)
    return frozen(with_spans(plan, {"A/10": (6, 10), "A/20": (10, 16), "A/30": (16, 18), "B/10": (16, 19)}))


def dated(plan, hour):
    return with_settings(plan, {"Status date": f"{at(hour):%Y-%m-%d %H:%M}"})


def changed(plan, key, **fields):
    return replace(plan, operations=tuple(replace(one, **fields) if one.key == key else one for one in plan.operations))


def with_found_work(plan, hours=5):
    return replace(plan, orders=(*plan.orders, Order("F")), operations=(*plan.operations, op("F", hours, "1 Welder")))


def slipped():
    """At 12:00, the weld has 7 h to go instead of 4."""
    return changed(as_planned(dated(shutdown(), 12)), "A/20", remaining_hours=7)


def test_planned_hours_follow_the_working_time():
    planned = outlook_of(shutdown()).planned
    assert [planned.at(60 * hour) for hour in (0, 8, 12, 17, 19, 99)] == [0, 4, 10, 17, 21, 21]
    plan = plan_of(op("A", 8, "1 Fitter"), resources=[Resource("Fitter", capacity=1, calendar="Day")])
    planned = outlook_of(frozen(with_spans(plan, {"A/10": (8, 17)}))).planned
    assert [planned.at(60 * hour) for hour in (12, 13, 14)] == [4, 4, 5]


@pytest.mark.parametrize(
    ("fields", "earned", "cancelled"),
    [
        ({}, 10, 0),
        ({"remaining_hours": 7}, 8, 0),
        ({"status": Status.DONE, "duration_hours": 20, "actual_hours": 30}, 14, 0),
        ({"status": Status.SUSPENDED, "remaining_hours": 1}, 13, 0),
        ({"status": Status.CANCELLED}, 8, 6),
    ],
)
def test_an_operation_earns_no_more_than_was_promised(fields, earned, cancelled):
    assert scope_of(changed(as_planned(dated(shutdown(), 12)), "A/20", **fields)) == (21, earned, cancelled, 0, 0)


def test_added_work_is_counted_apart_and_what_was_never_in_is_not():
    plan = with_found_work(shutdown())
    assert scope_of(plan) == (21, 0, 0, 5, 0)
    assert scope_of(changed(plan, "F/10", status=Status.DONE, actual_finish=at(11))) == (21, 0, 0, 5, 5)
    assert scope_of(changed(plan, "F/10", status=Status.DONE)).added == 0
    assert scope_of(replace(plan, schedule=replace(plan.schedule, reasons={"F/10": "no parts"}))).added == 0


@pytest.mark.parametrize("ending", ["wplan", "xlsx"])
def test_earlier_status_dates_keep_their_hours(tmp_path, ending):
    plan = with_found_work(as_planned(dated(as_planned(dated(shutdown(), 8)), 12)))
    plan = as_planned(dated(dated(dated(plan, 17), 1), 17))  # with a mistyped date in between
    save(plan, path := tmp_path / f"a.{ending}")
    found = [(one.status_date, one.earned_hours, one.added_hours) for one in earned_history(load(path))]
    assert found == [(at(0), 0, 0), (at(8), 4, 0), (at(12), 10, 5), (at(17), 17, 5)]
    assert frozen(replace(plan, baseline=())).earned == ()


def test_ticking_a_day_done_moves_the_status_date_and_keeps_the_hours():
    plan = with_day_done(as_planned(dated(shutdown(), 8)), {"A/10", "A/20"})
    assert [(one.status_date, one.earned_hours) for one in earned_history(plan)[1:]] == [(at(8), 4), (at(16), 14)]


def test_a_breakdown_that_moves_the_status_date_keeps_the_hours(monkeypatch):
    """It does so when the mended schedule is valid from the breakdown on, but not together with the past."""
    monkeypatch.setattr(breakdown, "_with_the_past", lambda plan, *_: changed(plan, "A/20", duration_hours=9))
    monkeypatch.setattr(breakdown, "SECONDS_FOR_A_TRY", 0)
    leak = breakdown.Breakdown("", "Leak", "1 Welder", "1", f"{at(12):%Y-%m-%d %H:%M}")
    plan = breakdown.fitted_in(as_planned(dated(shutdown(), 8)), leak).plan
    assert (plan.settings.status_date, plan.earned) == (at(12), (Earned(at(8), 4, 0, 0),))


def test_a_merge_that_moves_the_status_date_keeps_the_hours(tmp_path):
    plan = as_planned(dated(shutdown(), 8))
    save(plan, path := tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(path)
    next(row for row in book["Plan"].rows if row[0].value == "Status date")[1].value = at(12)
    book.save(path)
    assert [(one.status_date, one.earned_hours) for one in proposed(merge_of(plan, path)).earned] == [(at(8), 4)]


def test_the_forecast_follows_a_slip_before_the_schedule_is_mended():
    outlook = outlook_of(slipped())
    assert (outlook.finish, outlook.promised_finish) == (22 * 60, 19 * 60)
    assert [(task.key, cause) for task, cause in outlook.driving_chain()] == [
        ("A/20", "Under way, with 7 h to go."),
        ("B/10", "Welder from A/20."),
    ]
    assert "not mended yet" in next(outlook.warnings())
    assert outlook.still_to_earn.at(outlook.finish) == 21
    assert outlook_of(with_found_work(slipped())).finish == 27 * 60


@pytest.mark.parametrize("fields", [{}, {"deadline": at(19)}, {"fixed_start": at(16)}])
def test_a_limit_that_is_missed_does_not_make_the_forecast_earlier(fields):
    assert outlook_of(changed(slipped(), "A/30", **fields)).spans["A/30"] == (19 * 60, 21 * 60)


def test_work_with_no_progress_is_forecast_from_the_status_date():
    assert outlook_of(dated(changed(shutdown(), "A/10", fixed_start=at(6)), 9)).finish == 22 * 60


def test_blocked_work_leaves_the_finish_open():
    outlook = outlook_of(changed(slipped(), "A/20", status=Status.SUSPENDED))
    assert (outlook.is_open_ended, [task.key for task in outlook.undated]) == (True, ["A/20", "A/30"])
    ahead = LookAhead(outlook)
    assert [(row[1], row[-1][:8]) for row in ahead.sheet(ahead.shifts[0])[-1].rows] == [
        ("A/20", "Blocked:"),
        ("A/30", "Blocked:"),
    ]


def test_there_is_no_forecast_without_a_baseline_or_with_errors():
    assert "not frozen" in outlook_of(replace(shutdown(), baseline=()))
    assert "without errors" in outlook_of(changed(shutdown(), "A/10", after=("30",)))


def test_the_look_ahead_of_a_day_and_a_night():
    ahead = LookAhead(outlook_of(slipped()))
    day, night = (
        {part.title: [row[:2] for row in part.rows] for part in ahead.sheet(one) if part.rows} for one in ahead.shifts
    )
    assert day == {"Goes on": [("12:00–18:00", "A/20")], "Late or blocked": [("", "A/30"), ("", "B/10")]}
    assert sorted(night["Must finish"]) == [("18:00–19:00", "A/20"), ("19:00–21:00", "A/30"), ("19:00–22:00", "B/10")]
    assert [next_shift(ahead.shifts, 60 * hour).name for hour in (7, 17, 18)] == ["Days", "Nights", "Nights"]


@pytest.mark.parametrize(
    ("rows", "shifts"),
    [
        ([(6, 12), (13, 18)], ["06:00–18:00", "06:00–18:00"]),
        ([(6, 14), (14, 22), (22, 6)], ["06:00–14:00", "14:00–22:00", "22:00–06:00"]),
        ([(6, 14), (14, 22), (22, 0), (0, 6)], ["06:00–14:00", "14:00–22:00", "22:00–06:00"]),
        ([(0, 8), (8, 16), (16, 0)], ["00:00–08:00", "08:00–16:00", "16:00–24:00"]),
    ],
)
def test_shifts_are_those_of_the_calendar(rows, shifts):
    plan = shutdown([Shift("Site", ALL_WEEK, time(start), time(end)) for start, end in rows])
    outlook = outlook_of(dated(with_found_work(plan, 20), 6))
    assert [shift_words(outlook, one)[-11:] for one in LookAhead(outlook).shifts][: len(shifts)] == shifts


def test_mending_a_running_shutdown_gives_the_forecast():
    plan = as_planned(dated(frozen(schedule(example("shutdown"), time_limit=0).plan), 24 * 57 + 14))
    plan = dated(plan, 24 * 57 + 15)
    mended = schedule(plan, replan=True, time_limit=0).plan
    assert mended.schedule.spans == forecast_schedule(plan).spans != plan.schedule.spans
    assert not outlook_of(mended).moved


def test_random_forecasts_are_valid_and_their_sheets_hold_all_work():
    judged = 0
    for seed in range(60):
        dice = random.Random(seed)
        plan = random_plan(dice)
        plan = with_random_people(dice, plan) if seed % 3 == 0 else plan
        plan = schedule(replace(plan, settings=replace(plan.settings, end=None, goal=Goal.SHORTEST)), time_limit=0).plan
        if not plan.schedule.spans:
            continue
        plan = frozen(plan)
        unchanged = forecast_schedule(plan).spans
        extra = [one for one in plan.operations if one.key in unchanged.keys() - plan.schedule.spans.keys()]
        assert all(one.status is Status.STARTED or one.fixed_start for one in extra)
        assert extra or unchanged == plan.schedule.spans
        late = replace(plan, settings=replace(plan.settings, status_date=plan.settings.start + (at(3) - at(0))))
        outlook = outlook_of(late)
        assert all(start >= 180 for start, _ in outlook.spans.values())
        assert not [
            one for one in check(replace(outlook.backlog.plan, assignments=())) if one.code in ("link", "capacity")
        ]
        assert not outlook.spans or outlook.spans[outlook.driving_chain()[-1][0].key][1] == outlook.finish
        ahead, tasks = LookAhead(outlook), outlook.backlog.tasks
        on_sheets = {row[1] for shift in ahead.shifts for part in ahead.sheet(shift)[:3] for row in part.rows}
        assert on_sheets >= {key for key in outlook.spans if tasks[key].labour_minutes}
        judged += bool(outlook.moved)
    assert judged > 20
