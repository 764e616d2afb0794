import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.builders import at, op, plan_of, spans_of, with_spans
from tests.random_plans import scheduled_at_random
from tests.sampling import first_with
from wrenchplan import check, schedule
from wrenchplan.analysis.bottlenecks import bottlenecks
from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.flow import WORKSHOP, handovers
from wrenchplan.analysis.waiting import why_no_earlier
from wrenchplan.checks.overloads import bookings
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Goal, Limit, Order, Rule, RuleKind, Tag
from wrenchplan.model.timeline import timeline_for
from wrenchplan.scheduling.making_room import make_room


def seen(plan):
    backlog = Backlog(plan)
    spans = backlog.spans(plan.schedule)
    return timeline_for(backlog, spans), spans


def sentences(plan, key):
    return [cause.sentence for cause in why_no_earlier(*seen(plan), key)]


# One crane: A, then B, and C follows B. D has 6 - 1 = 5 h to spare.
QUEUE = with_spans(
    plan_of(
        op("A", 2, "1 Crane"),
        op("B", 3, "1 Crane"),
        op("C", 1, "1 F", "B/10"),
        op("D", 1, "1 F"),
        crew={"Crane": 1, "F": 2},
    ),
    {"A/10": (0, 2), "B/10": (2, 5), "C/10": (5, 6), "D/10": (0, 1)},
)


def test_the_critical_chain_runs_through_hand_overs_and_links():
    floats = Floats(*seen(QUEUE), Goal.SHORTEST)
    assert floats.minutes == {"A/10": 0, "B/10": 0, "C/10": 0, "D/10": 5 * 60}
    assert {(arc.before, arc.after, arc.resource) for arc in floats.chain} == {
        ("A/10", "B/10", "Crane"),
        ("B/10", "C/10", ""),
    }


def test_bottlenecks_are_ranked():
    ranked = bottlenecks(*seen(QUEUE), Floats(*seen(QUEUE), Goal.SHORTEST), Goal.SHORTEST)
    assert [(one.resource, one.describe()) for one in ranked] == [
        ("Crane", "83% booked, 3 h of critical work queues for it"),
        ("F", "17% booked"),
    ]


def test_why_an_operation_starts_no_earlier():
    assert sentences(QUEUE, "C/10") == ["It follows B/10, which finishes Mon 11 Jan 05:00."]
    assert sentences(QUEUE, "B/10") == [
        "The plan starts Mon 11 Jan 00:00.",
        "No Crane is free from Mon 11 Jan 00:00 until Mon 11 Jan 02:00: see A/10.",
    ]


def test_waiting_for_a_shift_an_area_and_a_rule():
    plan = plan_of(
        op("A", 1, "1 F", calendar="Day"),
        op("B", 1, "1 F", calendar="Day", earliest_start=at(2)),
        op("C", 1, calendar="Day"),
        crew={"F": 5},
        orders=[Order(name, tag="U") for name in "AB"],
        tags=[Tag("U")],
        limits=[Limit("U", "F", None, 1)],
        rules=[Rule(RuleKind.NOT_TOGETHER, ("B", "C"))],
    )
    assert sentences(with_spans(plan, {"A/10": (8, 9), "C/10": (9, 10), "B/10": (10, 11)}), "B/10") == [
        "Its earliest start is Mon 11 Jan 02:00.",
        "From then, it cannot be worked on until Mon 11 Jan 08:00.",
        "Area U is at its Max of 1 F from Mon 11 Jan 08:00 until Mon 11 Jan 09:00: see A/10.",
        "It must not run together with C, which lasts until Mon 11 Jan 10:00.",
    ]


def judge_earlier_starts(seed):
    dice, verdicts = random.Random(seed), set()
    plan = first_with(lambda plan: not plan.rules, lambda: scheduled_at_random(dice, 8, hours=30, whole_hours=True))
    timeline, spans = seen(plan)
    for key in dice.sample(sorted(spans), min(2, len(spans))):  # gaps, for others to move into
        fewer = {other: span for other, span in spans.items() if other != key}
        for moved, (start, _) in fewer.items():
            task, known = timeline.backlog.tasks[moved], len(violations(timeline.backlog, fewer, timeline))
            if any(link.before == key for link in timeline.backlog.dependencies):
                continue
            earlier = ({**fewer, moved: (t, timeline.of(task).finish(t, task.minutes))} for t in range(0, start, 60))
            fits = any(len(violations(timeline.backlog, one, timeline)) == known for one in earlier)
            last = why_no_earlier(timeline, fewer, moved)[-1].sentence
            assert last.startswith(("Nothing keeps", "It could start")) == fits
            verdicts.add(fits)
    return verdicts


@pytest.mark.slow
def test_an_earlier_start_is_offered_exactly_where_the_checker_finds_one():
    verdicts = Counter(verdict for seed in range(100) for verdict in judge_earlier_starts(seed))
    assert min(verdicts[True], verdicts[False]) >= 5


@given(st.randoms(use_true_random=True))
@pytest.mark.slow
def test_flow_is_conserved_at_every_job(dice):
    timeline, spans = seen(scheduled_at_random(dice, 20))
    by_resource = bookings(timeline, spans)
    assert by_resource
    for resource, booked in by_resource.items():
        arriving, leaving = Counter(), Counter()
        for before, after, people in handovers(timeline, resource, booked, set()):
            leaving[before] += people
            arriving[after] += people
        assert arriving == leaving
        assert arriving[WORKSHOP]
        assert all(arriving[booking.key] >= booking.amount for booking in booked)


@given(st.randoms(use_true_random=True))
def test_with_steady_crews_all_work_can_use_up_its_float_at_once(dice):
    work = [
        op(
            f"W{n}",
            dice.randint(1, 5),
            f"{dice.randint(1, 3)} F",
            f"W{dice.randrange(n)}/10" * dice.randint(0, 1) if n else "",
        )
        for n in range(10)
    ]
    plan = schedule(plan_of(*work, crew={"F": 4}, settings={"calendar": "Day"}), time_limit=0).plan
    timeline, spans = seen(plan)
    floats = Floats(timeline, spans, Goal.SHORTEST)
    assert len(floats.latest) == len(work)
    assert violations(timeline.backlog, floats.latest) == []
    assert max(finish for _, finish in floats.latest.values()) == max(finish for _, finish in spans.values())
    assert min(spans[key][0] for key in floats.critical) == 8 * 60  # the chain reaches back to the first shift


def test_the_lowest_ranked_work_leaves_to_make_room():
    orders = [Order("A", priority=1), Order("B", priority=2), Order("C", priority=3), Order("D", priority=4)]
    plan = plan_of(
        op("A", 2, "1 F"), op("B", 2, "1 F"), op("C", 2, "1 F"), op("D", 2, "1 F"), crew={"F": 1}, orders=orders, end=6
    )
    room = make_room(Backlog(schedule(plan, time_limit=0).plan), "D")
    assert room.sentence == "It would fit if C (priority 3) left, with 2 h of labour."
    assert spans_of(room.plan) == {"A/10": (0, 2), "B/10": (2, 4), "D/10": (4, 6)}
    assert check(room.plan) == []


def test_no_room_helps_an_order_that_needs_more_than_there_are():
    plan = schedule(plan_of(op("A", 1, "1 F"), op("B", 1, "3 F"), crew={"F": 2}, end=6), time_limit=0).plan
    assert plan.schedule.spans.keys() == {"A/10"}
    assert make_room(Backlog(plan), "B") == ("Taking other work out would not let it in.", (), None)


def test_no_room_is_made_before_there_is_a_schedule():
    plan = plan_of(
        op("A/10", 1, "1 F", fixed_start=at(1)), op("A/20", 1, "1 F"), op("B", 1, "1 F"), crew={"F": 1}, end=6
    )
    assert make_room(Backlog(plan), "B").plan is None
