"""Random plans that mix all the rules. Their data is sound, though they may have no valid schedule."""

from dataclasses import replace
from datetime import time

from tests.builders import MONDAY, at
from tests.sampling import first_with
from wrenchplan import schedule
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import (
    Absence,
    Availability,
    Goal,
    Limit,
    Link,
    LinkType,
    Need,
    Operation,
    Order,
    Person,
    Requirement,
    Resource,
    ResourceKind,
    Rule,
    RuleKind,
    Settings,
    Shift,
    Status,
    Tag,
    Window,
)

EVERY_DAY = tuple(range(7))
TAGS = (Tag("Plant"), Tag("A", "Plant"), Tag("A1", "A"), Tag("B", "Plant"), Tag("Yard"))


def random_plan(dice, most_operations=12, hours=60, whole_hours=False):
    """Calendars change every few hours, so that even a period of a few hours meets them."""

    def sometimes(chance, value, otherwise=None):
        return value if dice.random() > 1 - chance else otherwise

    def moment():
        return at(dice.randint(1, hours) + (0 if whole_hours else sometimes(0.1, 1 / 3, 0)))

    def status():
        return sometimes(0.12, dice.choice(list(Status)), Status.OPEN)

    calendars = [
        *(Shift("Day", EVERY_DAY, time(a), time(b)) for a, b in ((1, 4), (5, 9), (13, 18))),
        *(Shift("Late", EVERY_DAY, time(a), time(b)) for a, b in ((3, 7), (8, 11), (21, 1))),
        *sometimes(0.2, [Shift("Day", at(24).date())], []),
    ]
    resources = [
        Resource("Fitter", capacity=dice.randint(2, 5), calendar=dice.choice(["", "Day"])),
        *sometimes(0.5, [Resource("Fitter", capacity=dice.randint(1, 2), calendar="Late")], []),
        Resource("Welder", capacity=sometimes(0.9, dice.randint(1, 3)), calendar=dice.choice(["", "Late", "24/7"])),
        Resource("Crane", ResourceKind.EQUIPMENT, 1, "24/7"),
    ]
    absences = [
        Availability(dice.choice(["Fitter", "Welder"]), *sorted((start, at(dice.randint(1, hours)))), change)
        for start, change in ((moment(), dice.choice([-2, -1, 1])) for _ in range(dice.randint(0, 2)))
    ]
    limits = [
        Limit(tag, "Fitter", sometimes(0.5, dice.randint(1, most)), sometimes(0.5, dice.randint(most, most + 2)))
        for tag, most in (("A1", 1), ("A", 2), ("B", 2), ("Plant", 4))
        if dice.random() > 0.65
    ]
    orders, operations, count = [], [], dice.randint(min(3, most_operations), most_operations)
    while len(operations) < count:
        order = Order(
            f"W{len(orders)}",
            tag=dice.choice(["", *(tag.id for tag in TAGS)]),
            priority=dice.randint(1, 3),
            status=status(),
            earliest_start=sometimes(0.1, moment()),
            due=sometimes(0.4, moment()),
            deadline=sometimes(0.1, moment()),
        )
        orders.append(order)
        for number in range(min(dice.randint(1, 3), count - len(operations))):
            wanted = ((0.7, Need(dice.randint(1, 3), "Fitter")), (0.3, Need(1, "Welder")), (0.25, Need(1, "Crane")))
            earlier = [operation.key for operation in operations[-3:]]
            operation = Operation(
                order.id,
                str(number),
                duration_hours=dice.choice([1, 1, 2, 2, 3, 0] if whole_hours else [1, 2, 3, 0.4, 1.5, 6, 0]),
                needs=tuple(need for chance, need in wanted if sometimes(chance, True)),
                after=sometimes(0.6, (str(number - 1),), ()) if number else sometimes(0.1, tuple(earlier[:1]), ()),
                setup_hours=sometimes(0.2, 1, 0),
                overlap_percent=sometimes(0.2, dice.choice([50, 100]), 0),
                earliest_start=sometimes(0.05, moment()),
                fixed_start=sometimes(0.05, moment()),
                deadline=sometimes(0.08, moment()),
                status=status(),
                remaining_hours=sometimes(0.1, 1),
                calendar=sometimes(0.12, dice.choice(["Day", "Late", "24/7"]), ""),
                no_pause=sometimes(0.15, True, False),
            )
            operations.append(operation)
    keys = [operation.key for operation in operations]
    links = [
        Link(*(keys[n] for n in sorted(dice.sample(range(count), 2))), dice.choice(list(LinkType)), dice.randint(-2, 2))
        for _ in range(dice.randint(0, 1 + count // 4))
    ]
    rules = []
    for _ in range(dice.randint(0, 1 + count // 5) if len(orders) > 1 else 0):
        chosen = dice.sample(orders, dice.randint(2, min(3, len(orders))))
        members = (
            sometimes(0.5, order.id, dice.choice([k for k in keys if k.startswith(f"{order.id}/")])) for order in chosen
        )
        rules.append(Rule(sometimes(0.4, RuleKind.START_TOGETHER, RuleKind.NOT_TOGETHER), tuple(members)))
    settings = Settings(
        start=MONDAY,
        end=sometimes(0.7, at(hours + 1)),
        step_minutes=60 if whole_hours else dice.choice([15, 30, 60]),
        goal=dice.choice([None, Goal.PRIORITY, Goal.SHORTEST]),
        calendar=dice.choice(["24/7", "Day"]),
        partial_orders=sometimes(0.3, True, False),
        no_pause_up_to_hours=sometimes(0.3, 2, 0),
    )
    return replace(
        Plan(settings, tuple(orders), tuple(operations), tuple(links), tuple(rules), tuple(resources)),
        availability=tuple(absence for absence in absences if absence.start < absence.end),
        calendars=tuple(calendars),
        tags=TAGS,
        limits=tuple(limits),
    )


def with_random_people(dice, plan, counted=True):
    """With `counted`, the people are the capacity."""
    skills = ("HV", "CS", "Heights")
    people = tuple(
        Person(
            f"{trade} {n}",
            trade,
            dice.choice(["", "Red", "Blue"]),
            dice.choice(["", "Day", "Late", "24/7"]),
            dice.choice([80.0, 100.0, 125.0]),
            tuple(skill for skill in skills if dice.random() < 0.6),
        )
        for trade, most in (("Fitter", 8), ("Welder", 3))
        for n in range(dice.randint(most // 2, most))
    )
    away = ((person, dice.randint(1, 40)) for person in dice.sample(people, 2))
    operations = (
        replace(
            operation,
            fixed_start=None,
            qualifications=tuple(Requirement(s, dice.choice([None, 1])) for s in skills if dice.random() < 0.25),
            fixed_names=tuple(person.name for person in dice.sample(people, dice.choice([0, 0, 0, 0, 1, 3]))),
        )
        for operation in plan.operations
    )
    return replace(
        plan,
        people=people,
        absences=tuple(Absence(person.name, at(hour), at(hour + dice.randint(1, 9))) for person, hour in away),
        operations=tuple(operations),
        resources=tuple(replace(row, from_people=counted and row.name != "Crane") for row in plan.resources),
        availability=() if counted else plan.availability,
    )


def with_shared_people(dice, plan, awkward=False):
    """Some have a second trade, some work needs One team, and some plans keep a reserve.

    An `awkward` plan keeps its pins and its Availability, and its trades need not be From people.
    """
    named, other = with_random_people(dice, plan), {"Fitter": ("Welder",), "Welder": ("Fitter",)}
    operations = (
        replace(one, one_team=dice.random() < 0.3, fixed_start=old.fixed_start if awkward else None)
        for one, old in zip(named.operations, plan.operations, strict=True)
    )
    typed = {trade for trade in other if awkward and dice.random() < 0.3}
    return replace(
        named,
        settings=replace(plan.settings, load_percent=dice.choice([100, 100, 10, 30])),
        people=tuple(replace(one, other_trades=other[one.trade] * (dice.random() < 0.4)) for one in named.people),
        operations=tuple(operations),
        resources=tuple(replace(row, from_people=row.from_people and row.name not in typed) for row in named.resources),
        availability=plan.availability if awkward else (),
    )


def scheduled_at_random(dice, most_operations=12, with_people=False, **options):
    """A random plan in which the priority rule has scheduled some work that needs people."""

    def draw():
        plan = random_plan(dice, most_operations, **options)
        return schedule(with_random_people(dice, plan) if with_people else plan, time_limit=0)

    return first_with(lambda result: result.labour_hours, draw).plan


def with_random_stops(rng, plan, hours=60):
    """Rules 7 and 8: stops, windows, standby machines, readiness and a reserve."""

    def sometimes(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    def window(tag):
        start = rng.randint(0, hours - 2)
        edges = at(start), at(rng.randint(start + 1, hours))
        return Window(tag, *sometimes(0.7, edges, (None, None)), sometimes(0.4, rng.choice(["Day", "Late"]), ""))

    tags = ["Plant", "A", "A1", "A1", "B", "B", "Yard"]
    orders = (
        replace(
            order,
            stops=sometimes(0.75, rng.choice([*tags, "yes" if order.tag else "B"]), ""),
            waiting_for=sometimes(0.08, "parts", ""),
            ready_on=sometimes(0.1, at(rng.randint(1, hours))),
            break_in=sometimes(0.1, True, False),
        )
        for order in plan.orders
    )
    pairs = (("A", "B"), ("A1", "B"), ("A1", "B", "Yard"), ("A", "Yard"))
    standbys = (
        Rule(RuleKind.KEEP_RUNNING, tags, rng.randint(1, len(tags) - 1))
        for tags in rng.sample(pairs, rng.randint(0, 2))
    )
    return replace(
        plan,
        settings=replace(plan.settings, load_percent=sometimes(0.4, rng.choice([15, 40, 80]), 100)),
        orders=tuple(orders),
        operations=tuple(replace(one, stops=sometimes(0.15, rng.choice([*tags, "no"]), "")) for one in plan.operations),
        rules=(*plan.rules, *standbys),
        tags=tuple(replace(tag, stop_cost=rng.choice([0, 0.5, 1, 1, 6])) for tag in plan.tags),
        windows=tuple(window(rng.choice(tags)) for _ in range(rng.randint(0, 3))),
    )
