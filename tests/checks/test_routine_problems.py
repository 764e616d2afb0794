from dataclasses import replace
from datetime import datetime

import pytest

from wrenchplan import check, schedule
from wrenchplan.model.plan import Plan
from wrenchplan.model.preventive import is_preventive
from wrenchplan.model.records import (
    CallWeek,
    Interval,
    JobStep,
    Operation,
    Order,
    Routine,
    Settings,
    Status,
    TimeUnit,
)

WEEK = Settings(start=datetime(2027, 1, 11), end=datetime(2027, 1, 15))
DUE = datetime(2027, 2, 1)
A = Routine("A", every=Interval(1, TimeUnit.MONTH), next_due=DUE, duration_hours=1)
B = replace(A, id="B", replaces=("A",))
STEPS = (JobStep("J", "10"), JobStep("J", "20", after=("10",)))
PIN = CallWeek("A", DUE, datetime(2027, 2, 8), True)
DAILY = replace(A, every=Interval(1, TimeUnit.DAY))

FAULTS = {
    "A → B → A": (
        "error",
        "Replaces",
        {"routines": (replace(A, replaces=("B",)), replace(A, id="B", replaces=("A",)))},
    ),
    "A → A": ("error", "Replaces", {"routines": (replace(A, replaces=("A",)),)}),
    "no date to count from": ("error", "Next due", {"routines": (replace(A, next_due=None),)}),
    "has no work": ("error", "Duration (h)", {"routines": (replace(A, duration_hours=None),)}),
    "both a Duration": ("error", "Duration (h)", {"routines": (replace(A, job_plan="J"),)}),
    "routine A is already": ("error", "Routine", {"routines": (A, A)}),
    "stops its own TAG": ("error", "TAG", {"routines": (replace(A, stops="yes"),)}),
    'no step "10"': ("error", "After", {"job_steps": STEPS[1:]}),
    "10 → 20 → 10": ("error", "After", {"job_steps": (replace(STEPS[0], after=("20",)), STEPS[1])}),
    "step 10 of J is already": ("error", "Operation", {"job_steps": (*STEPS, STEPS[0])}),
    "Tue 26 Jan to Sun 7 Feb": ("warning", "Week", {"call_weeks": (PIN,)}),
    "is already in row 2": ("error", "Call due", {"call_weeks": (replace(PIN, pinned=False),) * 2}),
    "509,600 calls": ("error", "Every", {"routines": tuple(replace(DAILY, id=str(n)) for n in range(1400))}),
}


@pytest.mark.parametrize("words", FAULTS)
def test_each_fault_is_named_once_at_its_cell(words):
    sound = Plan(WEEK, routines=(A,), job_steps=STEPS, call_weeks=(replace(PIN, week=datetime(2027, 1, 25)),))
    assert check(sound) == []
    severity, column, tables = FAULTS[words]
    (problem,) = check(replace(sound, **tables))
    assert (problem.severity, problem.place.column) == (severity, column)
    assert words in problem.message


def test_types_are_told_by_their_words_and_codes():
    assert all(map(is_preventive, ("Preventive", "PM", "pm02", "ZPM3", "Manutenção preventiva", "PM03 - Planned")))
    assert not any(map(is_preventive, ("", "PM01", "CM", "EM", "PM02 Breakdown", "Repair from PM", "Equipment")))


def test_a_preventive_order_waits_until_so_many_days_before_its_due():
    far = Order("far", type="PM", due=DUE)
    orders = (
        far,
        replace(far, id="near", due=datetime(2027, 1, 20, 15)),
        replace(far, id="repair", type="CM"),
        replace(far, id="begun", status=Status.STARTED),
        replace(far, id="call", routine="A", call_due=DUE, earliest_start=WEEK.start),
    )
    free = Plan(WEEK, orders, tuple(Operation(one.id, "10", duration_hours=1) for one in orders))
    held = replace(WEEK, preventive_early_days=7)
    result = schedule(replace(free, settings=held), time_limit=0).plan.schedule
    assert result.spans["near/10"].start == datetime(2027, 1, 13)
    assert result.reasons.keys() == {"far/10"}
    assert "due on Mon 1 Feb, which may be done at most 7 days early, from Mon 25 Jan" in result.reasons["far/10"]
    broken = check(replace(schedule(free, time_limit=0).plan, settings=held))
    assert {one.operations for one in broken if one.code == "earliest-start"} == {("far/10",), ("near/10",)}
