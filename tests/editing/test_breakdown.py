from dataclasses import replace
from datetime import datetime

import pytest

from tests.builders import rules_broken
from wrenchplan import check, load, save, schedule
from wrenchplan.editing import EditError
from wrenchplan.editing.breakdown import Breakdown, fitted_in, likely_start
from wrenchplan.editing.joining import joined
from wrenchplan.editing.merging import Merge, Sort
from wrenchplan.editing.week import frozen, rolled, with_progress
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.plan import new_plan
from wrenchplan.model.records import Need, Operation, Order, Person, Resource, Status, Tag
from wrenchplan.model.roster import teams_of

LEAK = Breakdown("P1", "Seal leaks", "1 Fitter", "6", "2027-01-12 09:00")
HOURS_LEFT = {"15 09:00": 6, "15 15:00": 0.5}
FITTER = (Need(1, "Fitter"),)


def on(day, hour, minute=0):
    return datetime(2027, 1, day, hour, minute)


def week(days=4):
    """Ann has a job for each of the first days, which is all that a Load of 80% allows."""
    plan = new_plan(on(6, 0).date())
    plan = replace(
        plan,
        settings=replace(plan.settings, load_percent=80, goal=None),
        tags=(Tag("P1"), Tag("P2")),
        resources=(Resource("Fitter", from_people=True),),
        people=(Person("Ann", "Fitter"),),
        orders=tuple(Order(str(1001 + n), priority=2 + n) for n in range(days)),
        operations=tuple(Operation(str(1001 + n), "10", duration_hours=8, needs=FITTER) for n in range(days)),
    )
    return frozen(schedule(plan, time_limit=0).plan)


def export_of(folder, description):
    rows = ["Order,Operation,Description,TAG,Priority,Duration (h),Needs"]
    rows += (f"1005,{step},{description},P1,1,{hours},1 Fitter" for step, hours in ((10, 1), (20, 5)))
    (folder / "export.csv").write_text("\n".join(rows))
    return import_files([folder / "export.csv"], ImportMapping())[0]


def with_real_order(plan):
    steps = [Operation("1005", name, duration_hours=hours, needs=FITTER) for name, hours in (("1", 1), ("2", 5))]
    order = Order("1005", "Replace leaking seal", "P1", 1)
    return replace(plan, orders=(*plan.orders, order), operations=(*plan.operations, *steps))


@pytest.mark.parametrize("who", ["1 Fitter", "ann", "1 Fitter; Ann"])
def test_it_starts_at_once_interrupts_work_and_uses_the_reserve(who):
    plan = week()
    found = fitted_in(plan, LEAK._replace(who=who))
    spans, steps = found.plan.schedule.spans, found.plan.operations
    assert spans[found.key] == (on(12, 9), on(12, 15, 30))
    assert (found.plan.orders[-1].id, list(teams_of(found.plan)[found.key])) == ("Own-1", ["Ann"])
    assert spans.keys() == {*plan.schedule.spans, found.key}
    assert (steps[0], spans["1001/10"]) == (plan.operations[0], plan.schedule.spans["1001/10"])
    assert (steps[1].status, steps[1].remaining_hours) == (Status.STARTED, 6)
    assert found.table.rows[0][:2] == ("1002/10", "Interrupted")
    assert (found.plan.settings, found.plan.baseline, check(found.plan)) == (plan.settings, plan.baseline, [])


def test_what_drops_out_is_shown_and_what_cannot_fit_is_said():
    found = fitted_in(week(), LEAK._replace(hours="12"))
    assert [row[0] for row in found.table.rows if row[1] == "Dropped"] == ["1004/10"]
    found = fitted_in(week(), LEAK._replace(start="2027-01-15 14:00"))
    assert (found.verdict, found.plan.schedule.spans) == ("Own-1 does not fit", week().schedule.spans)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"who": ""}, "who does it"),
        ({"who": "1 Plumber"}, "Plumber"),
        ({"machine": "P9"}, "no TAG named P9"),
        ({"hours": "0"}, "more than 0"),
        ({"start": "soon"}, "From"),
        ({"start": "2027-02-01 09:00"}, "period is over"),
    ],
)
def test_bad_answers_are_refused(typed, words):
    with pytest.raises(EditError, match=words):
        fitted_in(week(), LEAK._replace(**typed))


def test_a_second_one_follows_the_first_and_an_old_fault_keeps_neither_out():
    plan = week()
    plan = replace(plan, operations=(replace(plan.operations[0], duration_hours=7), *plan.operations[1:]))
    assert check(plan)
    first = fitted_in(plan, LEAK._replace(hours="2"))
    second = fitted_in(first.plan, Breakdown("P2", "Belt torn", "Ann", "2", "2027-01-12 14:00"))
    spans = second.plan.schedule.spans
    assert [spans[key].start for key in ("Own-1/0010", "Own-2/0010")] == [on(12, 9), on(12, 14)]


def test_now_is_the_clocks_only_while_the_period_runs():
    assert [likely_start(week(), now) for now in (on(12, 9, 7), on(20, 9))] == [on(12, 9), on(11, 7)]


def test_joining_keeps_place_people_progress_and_mark(tmp_path):
    found = fitted_in(week(), LEAK)
    plan = with_progress(found.plan, {found.key}, Status.STARTED)
    both = joined(with_real_order(plan), "Own-1", "1005")
    assert [(one.id, one.break_in) for one in both.orders[4:]] == [("1005", True)]
    assert [(one.key, one.duration_hours, one.status) for one in both.operations[4:]] == [("1005/2", 6, "Started")]
    assert both.schedule.spans["1005/2"] == plan.schedule.spans[found.key]
    assert (list(teams_of(both)["1005/2"]), check(both)) == (["Ann"], [])
    save(both, tmp_path / "both.xlsx")
    assert load(tmp_path / "both.xlsx") == both


@pytest.mark.parametrize("is_archived", [False, True])
def test_a_merge_offers_the_join_and_the_next_one_doubles_nothing(is_archived, tmp_path):
    found = fitted_in(week(), LEAK)
    plan = rolled(with_progress(found.plan, {found.key}, Status.DONE)) if is_archived else found.plan
    export = export_of(tmp_path, "Replace leaking seal")
    for offered in ([("Own-1", "1005", True)], []):
        merge = Merge(plan, export)
        assert [(x.ours, x.theirs, x.is_proposed) for x in merge.changes if x.sort is Sort.JOIN] == offered
        plan = merge.applied([one for one in merge.changes if one.is_proposed])
        steps = [one for one in (*plan.operations, *plan.archive) if one.order in ("1005", "Own-1")]
        assert [(one.order, one.duration_hours) for one in steps] == [("1005", 6)]


def test_other_work_on_the_machine_is_offered_without_a_tick(tmp_path):
    merge = Merge(fitted_in(week(), LEAK).plan, export_of(tmp_path, "Paint guard"))
    assert [one.is_proposed for one in merge.changes if one.sort is Sort.JOIN] == [False]


@pytest.mark.parametrize("days", [3, 4])
@pytest.mark.parametrize("start", ["11 07:00", "12 09:00", "13 14:00", "14 07:30", "15 09:00", "15 15:00"])
@pytest.mark.parametrize("hours", ["0.5", "6", "14"])
def test_whenever_it_comes_the_week_stays_valid_and_loses_no_order(days, start, hours):
    plan = week(days)
    fitted = fitted_in(plan, LEAK._replace(start=f"2027-01-{start}", hours=hours))
    assert rules_broken(fitted.plan) == []
    span = fitted.plan.schedule.spans.get(fitted.key)
    assert (span and f"{span.start:%d %H:%M}") == (start if float(hours) <= HOURS_LEFT.get(start, 14) else None)
    assert [one.id for one in fitted.plan.orders] == [*(one.id for one in plan.orders), "Own-1"]
