import json
import random
from collections import Counter
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from tests.builders import rules_broken
from wrenchplan import PlanError, add_calls, load, save, schedule
from wrenchplan.analysis.measures import measures
from wrenchplan.cli import main
from wrenchplan.editing import EditError
from wrenchplan.editing.calls import with_calls
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.job_plans import with_job_plan_applied, with_job_plan_from
from wrenchplan.editing.merging import Merge
from wrenchplan.editing.rows import new_order_cells, with_order_copied
from wrenchplan.editing.week import frozen, rolled, with_progress
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import (
    CallWeek,
    CountsFrom,
    Interval,
    JobStep,
    Need,
    Operation,
    Order,
    Resource,
    Routine,
    Settings,
    Status,
    Tag,
    TimeUnit,
)
from wrenchplan.model.routines import Programme, monday_of
from wrenchplan.schema.deleting import without_rows
from wrenchplan.schema.tables import OPERATIONS, ORDERS
from wrenchplan.studies import medium_term
from wrenchplan.studies.effort import Effort

MONTH, QUARTER, YEAR = (Interval(n, TimeUnit.MONTH) for n in (1, 3, 12))
WEEK = Interval(1, TimeUnit.WEEK)


def day(month, number, year=2027):
    return datetime(year, month, number)


SERVICE = Routine("S", "Service pump", "P1", MONTH, day(1, 13), duration_hours=2)


def plan_of(*routines, start=None, **tables):
    start = start or day(1, 11)
    return Plan(Settings(start=start, end=start + timedelta(days=4)), routines=routines, tags=(Tag("P1"),), **tables)


def done(plan, order, when):
    rows = [row for row, one in enumerate(plan.operations) if one.order == order]
    return with_cells(plan, OPERATIONS, {row: {"Status": "Done", "Actual finish": f"{when:%Y-%m-%d}"} for row in rows})


def dates(plan, row=0):
    return plan.routines[row].last_done, plan.routines[row].next_due


def merged(plan, tmp_path, *lines):
    (path := tmp_path / "export.csv").write_text("\n".join(["Order,Description,TAG,Due,Status,Duration (h)", *lines]))
    merge = Merge(plan, import_files([path], ImportMapping())[0])
    return merge.applied([one for one in merge.changes if one.is_proposed or one.sort == "missing"])


def test_a_call_becomes_one_order_with_all_that_its_routine_says(tmp_path):
    steps = (JobStep("J", "10", "Isolate", 1), JobStep("J", "20", "Grease", 2, after=("10",)))
    routine = replace(SERVICE, duration_hours=None, job_plan="J", priority=2, stops="yes")
    plan = add_calls(plan_of(routine, job_steps=steps))
    wanted = Order("S@270113", "Service pump", "P1", 2, Status.OPEN, "Preventive", day(1, 7), day(1, 19))
    assert plan.orders == (replace(wanted, stops="yes", routine="S", call_due=day(1, 13)),)
    assert [(one.key, one.after) for one in plan.operations] == [("S@270113/10", ()), ("S@270113/20", ("10",))]
    save(plan, tmp_path / "plan.xlsx")
    assert add_calls(load(tmp_path / "plan.xlsx")).orders == plan.orders
    assert new_order_cells(plan) == {"Order": "1001"}
    assert with_order_copied(plan, 0).orders[1].routine == ""
    with pytest.raises(PlanError, match="has no work"):
        add_calls(plan_of(replace(SERVICE, duration_hours=None)))


def test_a_call_comes_in_its_levelled_or_pinned_week():
    def first_week(week, pinned):
        weeks = (CallWeek("S", day(1, 13), week, pinned),)
        mondays = (day(1, 4) + timedelta(weeks=n) for n in range(-2, 5))
        return next(one for one in mondays if add_calls(plan_of(SERVICE, start=one, call_weeks=weeks)).orders)

    assert [first_week(day(1, n), False).day for n in (4, 18, 25)] == [4, 18, 11]
    assert [first_week(one, True) for one in (day(12, 28, 2026), day(1, 25))] == [day(12, 28, 2026), day(1, 25)]


@pytest.mark.parametrize("counts_from", CountsFrom)
@pytest.mark.parametrize("every", [WEEK, MONTH, YEAR])
def test_a_routine_that_is_years_overdue_gives_one_call(every, counts_from):
    calls = with_calls(plan_of(replace(SERVICE, every=every, next_due=day(3, 2, 2020), counts_from=counts_from)))
    (order,) = calls.plan.orders
    assert calls.overdue == [order.id]
    assert add_calls(calls.plan) == calls.plan
    for plan in (done(calls.plan, order.id, day(1, 12)), without_rows(calls.plan, ORDERS, [0])):
        assert not with_calls(plan).overdue
        assert with_calls(plan).plan.routines[0].next_due >= day(1, 11)


def test_an_overdue_routine_makes_up_for_the_one_that_it_replaces():
    monthly = replace(SERVICE, next_due=day(3, 2, 2020))
    plan = add_calls(add_calls(plan_of(monthly, replace(monthly, id="Q", every=QUARTER, replaces=("S",)))))
    assert [one.id for one in plan.orders] == ["Q@261202"]
    plan = add_calls(done(plan, "Q@261202", day(1, 12)))
    assert (len(plan.orders), dates(plan), dates(plan, 1)) == (1, (day(1, 12), day(2, 2)), (day(1, 12), day(3, 2)))


@pytest.mark.parametrize(("counts_from", "days"), [(CountsFrom.SCHEDULE, (13, 13)), (CountsFrom.COMPLETION, (15, 12))])
def test_the_routine_follows_its_order_even_through_corrections(counts_from, days):
    plan = done(add_calls(plan_of(replace(SERVICE, counts_from=counts_from))), "S@270113", day(1, 15))
    assert dates(plan) == (day(1, 15), day(2, days[0]))
    plan = done(plan, "S@270113", day(1, 12))
    assert dates(plan) == dates(rolled(plan)) == (day(1, 12), day(2, days[1]))
    assert dates(with_progress(plan, ["S@270113/10"], Status.OPEN)) == (None, day(1, 13))


def test_the_31st_comes_back_after_february():
    plan, found = plan_of(replace(SERVICE, next_due=day(1, 31))), []
    for _ in range(21):
        plan = add_calls(plan)
        found += (one.call_due for one in plan.orders)
        plan = rolled(with_progress(plan, [plan.operations[0].key], Status.DONE) if plan.orders else plan)
    assert found == [day(1, 31), day(2, 28), day(3, 31), day(4, 30), day(5, 31)]


def test_moving_next_due_a_little_does_not_double_the_open_call():
    plan = add_calls(plan_of(SERVICE))
    plan = add_calls(replace(plan, routines=(replace(SERVICE, next_due=day(1, 15)),)))
    assert (len(plan.orders), dates(done(plan, "S@270113", day(1, 14)))) == (1, (day(1, 14), day(2, 15)))


@pytest.mark.parametrize("ours", ["not made", "made", "frozen", "archived"])
def test_the_maintenance_systems_order_is_matched_whichever_came_first(ours, tmp_path):
    plan = plan_of(SERVICE) if ours == "not made" else add_calls(plan_of(SERVICE))
    plan = frozen(schedule(plan, time_limit=0).plan) if ours == "frozen" else plan
    plan = rolled(done(plan, "S@270113", day(1, 14))) if ours == "archived" else plan
    others = ("4712,Service pump,P1,2027-01-28,Open,2", "4713,Fix leak,P1,2027-01-13,Open,2")
    plan = add_calls(merged(plan, tmp_path, "4711,service pump,P1,2027-01-15,Open,2", *others))
    assert {one.id: one.call_due for one in plan.orders} == {"4711": day(1, 13), "4712": None, "4713": None}
    assert [task.to_do for task in Backlog(plan).tasks_of["4711"]] == [ours != "archived"]
    assert [one.key for one in plan.baseline] == list(plan.schedule.spans) == ["4711/10"] * (ours == "frozen")
    assert not rules_broken(plan)
    plan = merged(plan, tmp_path, "4711,service pump,P1,2027-01-15,Done,2", *others)
    assert plan.routines[0].next_due == day(2, 13)
    assert len(Backlog(plan).tasks_of["4711"]) == 1


def test_an_order_that_names_its_routine_is_its_call_and_ours_is_never_missing_from_an_export(tmp_path):
    named = plan_of(SERVICE, orders=(Order("4711", routine="S"),), operations=(Operation("4711", "10"),))
    assert [one.call_due for one in add_calls(named).orders] == [day(1, 13)]
    plan = merged(add_calls(plan_of(SERVICE)), tmp_path, "4713,Fix leak,P1,2027-01-13,Open,2")
    assert [one.status for one in (*plan.orders, *plan.operations)] == [Status.OPEN] * 4


def test_compliance_counts_calls_that_are_finished_deleted_or_overdue():
    tight = replace(SERVICE, early_days=1, late_days=1)
    names = ("in time", "early", "late", "open", "deleted")
    plan = add_calls(plan_of(*(replace(tight, id=name) for name in names), SERVICE))
    for name, number in zip(names, (14, 11, 15), strict=False):
        plan = done(plan, f"{name}@270113", day(1, number))
    plan = without_rows(plan, ORDERS, [4])
    assert measures(Backlog(plan)).week.due_calls == 4
    assert rolled(plan).weeks[0].compliance_by_calls == 1 / 5


def test_the_verb_adds_the_calls_once_and_the_function_does_not(tmp_path, capsys):
    save(plan := plan_of(SERVICE, replace(SERVICE, id="Old", next_due=day(1, 1))), path := tmp_path / "plan.xlsx")
    assert not schedule(plan, time_limit=0).plan.orders
    for added, warnings in ((["S@270113", "Old@270101"], 1), ([], 0)):
        assert main(["schedule", str(path), "-o", str(path), "--time-limit", "0", "--json"]) == 0
        found = json.loads(capsys.readouterr().out)
        assert (found["calls_added"], found["scheduled"], len(found["warnings"])) == (added, 2, warnings)


@pytest.mark.parametrize("counts_from", CountsFrom)
def test_the_medium_term_counts_each_calls_hours_once(counts_from):
    weekly = replace(SERVICE, every=WEEK, needs=(Need(1, "Fitter"),), counts_from=counts_from)
    plan = plan_of(weekly, resources=(Resource("Fitter", capacity=1),))
    theirs = Order("4711", "Service pump", "P1", due=day(1, 13)), Operation("4711", "10", "", 2, weekly.needs)
    for one in (plan, add_calls(plan), replace(plan, orders=theirs[:1], operations=theirs[1:])):
        load = medium_term.answer(one, Effort(5)).outcome.load[0]
        assert load.tolist() == pytest.approx([2] * len(load))


def random_routines(dice):
    routines = []
    for machine in range(3):
        first, before = day(1, 18) + timedelta(days=dice.randrange(45)), ()
        chain = dice.choice([(WEEK, Interval(4, TimeUnit.WEEK), Interval(12, TimeUnit.WEEK)), (MONTH, QUARTER, YEAR)])
        for every in dice.choice([chain, chain[:2], [Interval(dice.randint(2, 20), TimeUnit.DAY)]]):
            due = first + timedelta(days=dice.choice([0, 0, 1, 28]))
            early, late = (dice.choice([None, None, 0, 9]) for _ in range(2))
            name = f"{machine} {every}"
            routines.append(replace(SERVICE, id=name, every=every, next_due=due, early_days=early, late_days=late))
            routines[-1], before = replace(routines[-1], replaces=before), (name,)
    return routines


@pytest.mark.parametrize("seed", range(20))
def test_over_many_weeks_no_call_is_lost_or_doubled(seed):
    dice, made = random.Random(seed), Counter()
    plan = plan_of(*random_routines(dice))
    calls = list(Programme(plan).calls(date.min, date(2028, 3, 1)))
    week = {call: monday_of(call.earliest + (call.latest - call.earliest) * dice.random()) for call in calls}
    week = {call: max(monday, plan.settings.start.date()) for call, monday in week.items()}
    rows = (CallWeek(c.routine.id, *(day(d.month, d.day, d.year) for d in (c.due, week[c]))) for c in calls)
    plan = replace(plan, call_weeks=tuple(rows))
    for _ in range(40):
        start, added = plan.settings.start, with_calls(plan)
        made.update((one.call.routine.id, one.call.due, start.date()) for one in added.added.values())
        plan = added.plan
        for order in plan.orders:
            fate, row = dice.random(), [one.id for one in plan.orders].index(order.id)
            if fate < 0.6:
                plan = done(plan, order.id, start + timedelta(days=dice.randrange(5)))
            elif fate < 0.7:
                plan = with_cells(plan, ORDERS, {row: {"Status": dice.choice(["Cancelled", "Done"])}})
            elif fate < 0.75:
                plan = without_rows(plan, ORDERS, [row])
        assert not with_calls(plan).added
        plan = rolled(plan)
    assert made == Counter((c.routine.id, c.due, week[c]) for c in calls if week[c] < plan.settings.start.date())
    assert all(one.next_due > day(6, 1) for one in plan.routines if one.every.days < 31)


@pytest.mark.parametrize("seed", range(5))
def test_counting_from_completion_there_is_one_open_call_at_a_time(seed):
    dice = random.Random(seed)
    plan = plan_of(replace(SERVICE, every=Interval(10, TimeUnit.DAY), counts_from=CountsFrom.COMPLETION))
    due = day(1, 13)
    for _ in range(30):
        plan, start = add_calls(plan), plan.settings.start
        assert [one.call_due for one in plan.orders] == [due] * (due < start + timedelta(weeks=1))
        if plan.orders and dice.random() < 0.5:
            plan = done(plan, plan.orders[0].id, when := start + timedelta(days=dice.randrange(5)))
            due = when + timedelta(days=10)
        plan = rolled(plan)


def test_a_job_plan_is_made_from_an_order_and_applied_to_others():
    orders = (Order("A", tag="P1", stops="P1"), Order("B"), Order("C"))
    steps = (Operation("A", "10", "Strip", 2, status=Status.DONE), Operation("A", "20", "Fit", 3, after=("10", "C/10")))
    plan = plan_of(orders=orders, operations=(*steps, Operation("B", "0010"), Operation("C", "10", "Look", 1)))
    plan = with_job_plan_from(plan, orders[0], " Seal ")
    assert plan.job_steps == (
        JobStep("Seal", "10", "Strip", 2, stops="yes"),
        JobStep("Seal", "20", "Fit", 3, after=("10",), stops="yes"),
    )
    with pytest.raises(EditError, match="already there"):
        with_job_plan_from(plan, orders[0], "seal")
    applied = with_job_plan_applied(plan, ["B", "C"], "Seal").operations[2:]
    assert [(one.key, one.after) for one in applied] == [
        ("C/10", ()), ("B/10", ()), ("B/20", ("10",)), ("C/20", ("10",)), ("C/30", ("20",)),
    ]  # fmt: skip
