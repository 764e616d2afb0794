"""What production asks for, drawn at random for a random plan, and schedules set by hand with no care for it."""

from dataclasses import replace

from tests.builders import at
from tests.random_plans import TAGS
from wrenchplan.model.records import Rule, RuleKind, Window

NAMES = [tag.id for tag in TAGS]


def with_production(dice, plan, hours=60):
    def sometimes(chance, value, otherwise=None):
        return value if dice.random() < chance else otherwise

    def window():
        start = dice.randint(1, hours - 2)
        period = sometimes(0.8, at(start)), sometimes(0.8, at(start + dice.randint(1, hours // 3)))
        return Window(dice.choice(NAMES), *period, dice.choice(["", "", "Day", "Late"]))

    def standby():
        members = dice.sample(NAMES[1:], dice.randint(2, 3))
        return Rule(RuleKind.KEEP_RUNNING, tuple(members), dice.choice([None, len(members) - 1, len(members)]))

    orders = (
        replace(
            order,
            stops=dice.choice(["", "yes" if order.tag else "no", *dice.sample(NAMES, 2)]),
            waiting_for=sometimes(0.1, "parts", ""),
            ready_on=sometimes(0.15, at(dice.randint(1, hours))),
            break_in=sometimes(0.1, True, False),
        )
        for order in plan.orders
    )
    return replace(
        plan,
        settings=replace(plan.settings, load_percent=dice.choice([100, 50, 20, 10])),
        orders=tuple(orders),
        operations=tuple(
            replace(one, stops=sometimes(0.15, dice.choice(["no", *NAMES]), "")) for one in plan.operations
        ),
        resources=tuple(replace(row, load_percent=sometimes(0.15, dice.choice([5, 30]))) for row in plan.resources),
        windows=tuple(window() for _ in range(dice.randint(0, 4))),
        rules=(*(r for r in plan.rules if r.kind is not RuleKind.KEEP_RUNNING), *(standby() for _ in range(2))),
    )


def spans_by_hand(dice, timeline, hours=60):
    """Most of the work, each operation in its own working time."""
    spans = {}
    for key, task in timeline.backlog.tasks.items():
        works, start = timeline.of(task), dice.randrange(hours - 10) * 60
        start = works.next_start(start) if task.minutes else start
        finish = None if start is None else works.finish(start, task.minutes)
        if task.to_do and finish is not None and dice.random() < 0.9:
            spans[key] = (start, finish)
    return spans
