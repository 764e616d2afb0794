import random
from dataclasses import replace
from itertools import product

import pytest

from tests.builders import at, op, plan_of, rules_broken, spans_of, with_spans
from tests.random_plans import scheduled_at_random
from tests.sampling import assert_for_seeds, first_with
from wrenchplan import PlanError, check, example, schedule
from wrenchplan.editing import EditError
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.week import due_by_status_date, frozen, with_progress, with_typed_progress
from wrenchplan.model.records import Availability, Order, Status
from wrenchplan.schema.tables import OPERATIONS


def replan(plan, **options):
    return schedule(plan, replan=True, **{"time_limit": 20, "threads": 1} | options)


def full_day(*new, **tables):
    """One fitter, and four hours that are all promised: A has priority 2, and B and C priority 3."""
    work = op("A", 2, "1 Fitter"), op("B", 1, "1 Fitter"), op("C", 1, "1 Fitter"), *new
    plan = plan_of(*work, crew={"Fitter": 1}, orders=[Order("A", priority=2), Order("U", priority=1)], end=4, **tables)
    return with_spans(plan, {"A/10": (0, 2), "B/10": (2, 3), "C/10": (3, 4)})


def test_urgent_work_takes_the_place_of_the_lowest_rank_and_is_a_break_in():
    result = replan(frozen(full_day(op("U", 1, "1 Fitter", deadline=at(3)))))
    assert spans_of(result.plan) == {"A/10": (0, 2), "U/10": (2, 3), "C/10": (3, 4)}
    assert (result.changes, result.status, result.plan.orders[3].break_in) == (
        ((), ("B/10",), ("U/10",), ()),
        "optimal",
        True,
    )


def test_nothing_is_planned_before_the_status_date_and_started_work_goes_on():
    plan = full_day(op("U", 1, "1 Fitter"), settings={"status_date": at(1)})
    plan = replace(
        plan, operations=(replace(plan.operations[0], status=Status.STARTED, remaining_hours=1), *plan.operations[1:])
    )
    spans = spans_of(replan(plan).plan)
    assert (spans["A/10"], len(spans), spans["U/10"][0] >= 2) == ((1, 2), 3, True)
    assert min(spans_of(schedule(plan, time_limit=1).plan).values())[0] == 1


def test_the_old_backlog_stays_out_with_its_reason():
    plan = schedule(full_day(op("D", 1, "1 Fitter")), time_limit=0).plan
    assert (len(plan.schedule.spans), len(plan.schedule.reasons)) == (3, 1)
    roomier = replace(plan, settings=replace(plan.settings, end=at(9)))
    assert replan(roomier).plan.schedule == plan.schedule


def test_with_nothing_promised_there_is_nothing_to_replan():
    with pytest.raises(PlanError, match="schedule first"):
        replan(plan_of(op("A", 1)))


@pytest.mark.parametrize("seed", range(15))
def test_the_disturbance_is_the_least_that_brute_force_finds(seed):
    dice = random.Random(seed)
    work = [(name, dice.randint(1, 3), dice.randint(1, 2), dice.randint(2, 3)) for name in "ABC"] + [
        ("U", 2, dice.randint(1, 2), 1)
    ]
    operations, away = [op(name, hours, f"{people} Fitter") for name, hours, people, _ in work], dice.randint(1, 5)
    plan = plan_of(
        *operations, crew={"Fitter": 2}, orders=[Order(name, priority=rank) for name, *_, rank in work], end=7
    )
    plan = replace(
        schedule(replace(plan, operations=plan.operations[:3]), time_limit=0).plan, operations=plan.operations
    )
    promised = {key[0]: span[0] for key, span in spans_of(plan).items()}
    assert len(promised) >= 2
    work = [one for one in work if one[0] in promised or one[0] == "U"]

    def cost(starts):
        out = [one for one in work if starts[one[0]] is None]
        shifts = [abs(starts[name] - start) for name, start in promised.items() if starts[name] is not None]
        return (
            *(sum(h * p for _, h, p, own in out if own == rank) for rank in (1, 2, 3)),
            len(out),
            sum(map(bool, shifts)),
            sum(shifts),
        )

    def fits(starts):
        use = [0] * 9
        for name, hours, people, _ in (one for one in work if starts[one[0]] is not None):
            worked = [hour for hour in range(starts[name], 12) if people == 1 or hour != away][:hours]
            if worked[0] != starts[name] or worked[-1] >= 7:
                return False
            use = [used + people * (hour in worked) for hour, used in enumerate(use)]
        return all(used <= 2 - (hour == away) for hour, used in enumerate(use))

    tries = (
        dict(zip((one[0] for one in work), starts, strict=True))
        for starts in product([None, *range(7)], repeat=len(work))
    )
    absent = replace(
        plan,
        availability=(Availability("Fitter", at(away), at(away + 1), -1),),
        settings=replace(plan.settings, step_minutes=60),
    )
    found = {key[0]: span[0] for key, span in spans_of(replan(absent).plan).items()}
    assert cost({name: found.get(name) for name, *_ in work}) == min(map(cost, filter(fits, tries)))


def promised_plan(dice, with_people):
    """A random plan with a schedule, in which priority 1 is free for urgent work."""
    plan = scheduled_at_random(dice, 30, with_people)
    return replace(plan, orders=tuple(replace(one, priority=one.priority + 1) for one in plan.orders))


@pytest.mark.parametrize("seed", range(60))
def test_any_plan_is_left_as_it_is(seed):
    def no_started_work_is_out(plan):  # which a replan brings in at any price
        return not any(one.status is Status.STARTED and one.key in plan.schedule.reasons for one in plan.operations)

    dice = random.Random(seed)
    plan = first_with(no_started_work_is_out, lambda: promised_plan(dice, seed % 3 == 0))
    result = replan(plan, time_limit=0)
    assert result.found
    assert result.plan.schedule.spans.items() >= plan.schedule.spans.items()


def judge_an_upset(seed):
    dice = random.Random(seed)
    plan = promised_plan(dice, seed % 3 == 0)
    upset = replace(
        frozen(plan),
        settings=replace(plan.settings, status_date=at(dice.choice([0, 2, 9]))),
        orders=(*plan.orders, Order("U", priority=1)),
        operations=(*plan.operations, op("U", 2, "2 Fitter")),
        availability=(Availability("Fitter", at(3), at(dice.randint(4, 30)), -1),),
    )
    result = replan(upset, time_limit=0.2)
    assert not result.found or rules_broken(result.plan) == []
    return result.scheduled


@pytest.mark.parametrize("first", range(0, 80, 20))
def test_any_plan_is_mended_after_an_upset(first):
    assert_for_seeds(range(first, first + 20), judge_an_upset, at_least=12)


def test_a_break_in_that_does_not_fit_is_named():
    plan = full_day(op("U", 5, "1 Fitter"))
    result = replan(replace(plan, orders=(*plan.orders[:3], Order("U", priority=1, break_in=True))))
    assert result.scheduled == 3
    assert str(result.changes) == "0 operations moved, 0 dropped and 0 added; the break-in U/10 does not fit"


def test_progress_keeps_the_names_valid_and_typing_it_is_marking_it():
    plan = frozen(schedule(example("people"), time_limit=0).plan)
    plan = replace(plan, settings=replace(plan.settings, status_date=at(24 + 10)))
    for keys, status in zip(due_by_status_date(plan), (Status.DONE, Status.STARTED), strict=True):
        rows = {row: {"Status": status} for row, one in enumerate(plan.operations) if one.key in keys}
        typed = with_typed_progress(plan, with_cells(plan, OPERATIONS, rows), rows)
        plan = with_progress(plan, keys, status)
        assert rows
        assert typed == plan
    assert check(plan) == []


def test_remaining_hours_typed_on_done_work_reopen_it():
    def typed(plan, hours):
        rows = {0: {"Remaining (h)": hours}}
        return with_typed_progress(plan, with_cells(plan, OPERATIONS, rows), rows)

    plan = frozen(with_spans(plan_of(op("A", 4), settings={"status_date": at(1)}), {"A/10": (0, 4)}))
    done = with_progress(plan, ["A/10"], Status.DONE)
    reopened = typed(done, "2")
    step = reopened.operations[0]
    assert (step.status, step.remaining_hours, step.actual_finish) == (Status.STARTED, 2, None)
    assert spans_of(reopened) == spans_of(typed(with_progress(done, ["A/10"], Status.STARTED), "2"))
    assert typed(done, "0").operations[0].status is Status.DONE
    with pytest.raises(EditError, match="Order A is Done"):
        typed(replace(done, orders=(Order("A", status=Status.DONE),)), "2")
