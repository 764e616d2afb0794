"""Plans of a realistic shape and any size, from a seed."""

import random
from dataclasses import replace

from tests.builders import at, op, plan_of
from wrenchplan.model.records import Absence, Link, Order, Person, Requirement, Resource

HEADS = {"Mechanic": 7, "Electrician": 3, "Rigger": 3}
KINDS_OF_JOB = (
    ((0.5, "1 Electrician"), (3, "2 Mechanic"), (2, "2 Mechanic"), (0.5, "1 Electrician")),
    ((2, "2 Rigger"), (4, "3 Mechanic; 1 Rigger"), (1, "2 Rigger")),
    ((1, "2 Electrician"), (2, "2 Mechanic; 1 Rigger"), (1, "2 Electrician")),
    ((3, "1 Mechanic"),),
    ((2, "2 Electrician"),),
)


def week(seed, orders=90):
    """About twice the work that fits into five day shifts."""
    rng, operations, rows = random.Random(seed), [], []
    for number in range(orders):
        due = at(24 * rng.randint(1, 9)) if rng.random() < 0.4 else None
        rows.append(Order(f"W{number}", priority=rng.choices([1, 2, 3], [1, 3, 8])[0], due=due))
        for n, (hours, needs) in enumerate(rng.choice(KINDS_OF_JOB)):
            operations.append(op(f"W{number}/{n}", hours * rng.choice([1, 1, 1.5, 2]), needs, str(n - 1) if n else ""))
    crew = {trade: heads * max(1, orders // 90) for trade, heads in HEADS.items()}
    return plan_of(*operations, crew=crew, orders=rows, end=4 * 24, settings={"calendar": "Day"})


def week_with_people(seed):
    """The people are the capacity. Some are away for a day, and some work needs a licence."""
    rng, plan = random.Random(seed), week(seed)
    people = tuple(
        Person(f"{trade} {n}", trade, qualifications=("Licence",) if n < 2 else ())
        for trade, heads in HEADS.items()
        for n in range(heads)
    )
    licensed = (Requirement("Licence"),)
    return replace(
        plan,
        people=people,
        absences=tuple(Absence(person.name, at(24 * rng.randrange(5))) for person in rng.sample(people, 3)),
        resources=tuple(Resource(trade, from_people=True) for trade in HEADS),
        operations=tuple(
            replace(one, qualifications=licensed) if one.needs == ((2, "Mechanic"),) and rng.random() < 0.2 else one
            for one in plan.operations
        ),
    )


def shutdown(seed, operations=90, **settings):
    """A network of jobs that each take a good part of several trades."""
    rng = random.Random(seed)
    work = [
        op(f"A{n}", rng.randint(1, 10), ";".join(f"{rng.randint(1, 9)} {t}" for t in rng.sample("PQRS", 3)))
        for n in range(operations)
    ]
    links = [
        Link(f"A{before}/10", f"A{n}/10")
        for n in range(8, operations)
        for before in rng.sample(range(n), rng.randint(1, 2))
    ]
    crew = {trade: rng.randint(18, 24) for trade in "PQRS"}
    return plan_of(*work, crew=crew, links=links, settings={"step_minutes": 60, **settings})
