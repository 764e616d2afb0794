"""A schedule's figures in plain words, and what is said about the best possible."""

import pytest

from tests.builders import at, op, plan_of, with_spans
from wrenchplan.analysis.comparison import compared
from wrenchplan.analysis.headline import figure_words, headline, left_out_words
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.figures import Workability, workability_of
from wrenchplan.model.records import Goal, Order, Tag
from wrenchplan.model.timeline import timeline_for
from wrenchplan.scheduling.outcome import Result, quality

ORDERS = [
    Order("A", priority=1, tag="Pump", stops="yes", due=at(9)),
    Order("B", priority=1),
    Order("C", priority=1, waiting_for="parts"),
    Order("D", due=at(2)),
    Order("E", due=at(-30)),
]
WEEK = with_spans(
    plan_of(op("A/20", 1), *(op(order.id, 1) for order in ORDERS), orders=ORDERS, tags=[Tag("Pump")], end=20),
    {"A/10": (0, 1), "A/20": (4, 5), "D/10": (2, 3)},
)


def test_the_headline_and_the_figures_of_a_week():
    backlog = Backlog(WEEK)
    spans = backlog.spans(WEEK.schedule)
    found = workability_of(timeline_for(backlog, spans), spans)
    assert (
        headline(found) == "1 urgent order does not fit; 1 urgent order is not ready; 2 are late (1 since before Start)"
    )
    assert left_out_words(found) == "Urgent and left out: B and C. Due and left out: E."
    assert figure_words(found) == [
        "3 h of waiting within jobs",
        "5 h of downtime in 1 stop",
        "priority 1 done after 5 h on average",
        "1 of 2 due orders on time",
        "1 overdue before Start",
    ]


def test_scenarios_are_compared_by_the_same_figures():
    figures = {name: values for name, *values in compared([WEEK, with_spans(WEEK, {"B/10": (0, 1)})])[0].rows}
    assert figures["Waiting within jobs (h)"] == [3, 0]
    assert figures["Downtime (h)"] == [5, 0]
    assert figures["Orders on time"] == [1, 0]


@pytest.mark.parametrize(
    ("found", "words"),
    [
        (Workability(), ""),
        (Workability(urgent_orders=2, due_orders=1), "All urgent work is in, and nothing is late"),
        (Workability(due_orders=1), "Nothing is late"),
        (Workability(late_orders=("A",)), "1 order is late"),
        (Workability(urgent_left_out=("A", "B"), late_orders=("A",)), "2 urgent orders do not fit; 1 is late"),
    ],
)
def test_other_headlines(found, words):
    assert headline(found) == words


@pytest.mark.parametrize(
    ("goal", "bounds", "left_out", "words"),
    [
        (Goal.PRIORITY, (100, 210), (), "at most 10 h short of the best possible in priority 2"),
        (Goal.PRIORITY, (100, 4609), (), "best possible down to priority 1"),
        (Goal.PRIORITY, (900, 4609), (), ""),
        (Goal.WORKABLE, (100, 210), (), ""),
        (Goal.WORKABLE, (100, 210), ("A",), "no more hours of urgent work can fit"),
        (Goal.WORKABLE, (108, 210), ("A",), "at most 8 h short of the best possible in priority 1"),
        (Goal.SHORTEST, (100, 200), (), "at most 2 h longer than the best possible"),
        (Goal.SHORTEST, (100, 900), (), ""),
    ],
)
def test_only_a_bound_that_tells_something_is_told(goal, bounds, left_out, words):
    result = Result(
        status="feasible",
        plan=WEEK,
        goal=goal,
        makespan_hours=40,
        bound=38,
        labour_hours_by_rank={"1 due": 100, "2 due": 200},
        labour_bound_by_rank=dict(zip(("1 due", "2 due"), bounds, strict=True)),
        workability=Workability(urgent_left_out=left_out),
    )
    assert quality(result) == words
