from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Interval, Order, Routine, Status, TimeUnit
from wrenchplan.model.routines import Programme, due_dates, tolerance
from wrenchplan.schema.cells import INTERVAL

FIRST, LAST = date(2027, 1, 1), date(2027, 12, 31)


def routine(name, every, next_due=None, **fields):
    return Routine(name, every=INTERVAL.read(every), next_due=next_due and datetime.fromisoformat(next_due), **fields)


def days(one, first=FIRST, last=LAST):
    return [str(day) for day in due_dates(one, first, last)]


def calls(*routines, **tables):
    found = list(Programme(Plan(routines=routines, **tables)).calls(FIRST, LAST))
    return {one.id: [call.due.month for call in found if call.routine is one] for one in routines}


def test_months_keep_their_day_or_take_a_shorter_months_last():
    assert days(routine("A", "1 month", "2027-01-31"))[:4] == ["2027-01-31", "2027-02-28", "2027-03-31", "2027-04-30"]
    assert days(routine("A", "1 month", "2027-12-30"), last=date(2028, 3, 31))[2:] == ["2028-02-29", "2028-03-30"]


def test_a_leap_day_comes_back_in_a_leap_year():
    found = days(routine("A", "1 year", "2028-02-29"), last=date(2032, 12, 31))
    assert found == ["2028-02-29", "2029-02-28", "2030-02-28", "2031-02-28", "2032-02-29"]


def test_the_usual_day_holds_until_another_date_is_typed():
    assert days(routine("A", "1 month", "2027-02-28", day_of_month=31))[:2] == ["2027-02-28", "2027-03-31"]
    assert days(routine("A", "1 month", "2027-02-10", day_of_month=31))[:2] == ["2027-02-10", "2027-03-10"]


def test_with_no_next_due_it_counts_from_last_done():
    assert days(routine("A", "6 months", last_done=datetime(2026, 9, 15, 14))) == ["2027-03-15", "2027-09-15"]


def test_days_of_the_week_and_an_end():
    twice = routine("A", "2 weeks", "2027-01-06", on_days=(0, 3), until=datetime(2027, 1, 21))  # from a Wednesday
    assert days(twice) == ["2027-01-07", "2027-01-18", "2027-01-21"]


@pytest.mark.parametrize("status", [Status.SUSPENDED, Status.CANCELLED, Status.DONE])
def test_a_routine_that_is_not_open_never_falls_due(status):
    assert days(routine("A", "1 week", "2027-01-04", status=status)) == []


@pytest.mark.parametrize(
    ("every", "usual"), [("4 days", 0), ("1 week", 1), ("1 month", 6), ("3 months", 18), ("1 year", 28)]
)
def test_the_usual_tolerance(every, usual):
    assert (tolerance(routine("A", every)), tolerance(routine("A", every, early_days=0))) == (
        (usual, usual),
        (0, usual),
    )


def test_a_monthly_and_a_quarterly_service_give_eight_and_four_calls():
    found = calls(routine("M", "1 month", "2027-01-10"), routine("Q", "3 months", "2027-01-12", replaces=("M",)))
    assert found == {"M": [2, 3, 5, 6, 8, 9, 11, 12], "Q": [1, 4, 7, 10]}


def test_in_a_chain_a_call_that_is_dropped_still_replaces_the_next():
    monthly, quarterly = routine("M", "1 month", "2027-01-10"), routine("Q", "3 months", "2027-01-10", replaces=("M",))
    found = calls(monthly, quarterly, routine("Y", "1 year", "2027-07-20", replaces=("Q",)))
    assert found == {"M": [2, 3, 5, 6, 8, 9, 11, 12], "Q": [1, 4, 10], "Y": [7]}


@pytest.mark.parametrize(("due", "is_dropped"), [("2027-01-16", True), ("2027-01-17", False), ("2027-01-04", True)])
def test_the_tolerance_of_the_call_that_is_replaced_decides(due, is_dropped):
    found = calls(routine("M", "1 month", "2027-01-10"), routine("Y", "1 year", due, replaces=("M",)))
    assert (1 not in found["M"]) == is_dropped


def test_a_call_stays_replaced_once_its_replacer_has_moved_on():
    routines = routine("M", "1 month", "2027-01-10"), routine("Q", "3 months", "2027-04-08", replaces=("M",))
    assert calls(*routines)["M"][0] == 1
    assert calls(*routines, orders=(Order("1", routine="Q", call_due=datetime(2027, 1, 8)),))["M"][0] == 2


@given(st.dates(date(1990, 1, 1), LAST), st.integers(1, 14), st.sampled_from(TimeUnit))
def test_a_late_window_on_the_dates_sees_the_same_as_counting_from_the_first(anchor, number, unit):
    one = Routine("A", every=Interval(number, unit), next_due=datetime.combine(anchor, datetime.min.time()))
    first = FIRST + timedelta(days=100)
    assert due_dates(one, first, LAST) == tuple(day for day in due_dates(one, anchor, LAST) if day >= first)
