"""Plans with people of several trades, dated and named by hand: mostly well, and sometimes with no care."""

from dataclasses import replace

from tests.builders import at, with_spans
from tests.random_plans import random_plan
from tests.random_production import spans_by_hand
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Absence, Assignment, Person, Requirement
from wrenchplan.model.timeline import Timeline

TRADES, SKILLS = ("Fitter", "Welder"), ("HV", "CS")


def with_shared_people(dice, plan):
    def some(names, chance):
        return tuple(name for name in names if dice.random() < chance)

    calendars, counted = dice.choice([[""], ["", "Day", "Late", "24/7"]]), some(TRADES, 0.8)
    people = [
        Person(f"{trade} {n}", trade, "", dice.choice(calendars), 100, some(SKILLS, 0.7), some([other], 0.4))
        for trade, other in (TRADES, TRADES[::-1])
        for n in range(dice.randint(3, 7))
    ]
    away = [(person.name, dice.randint(1, 40)) for person in dice.sample(people, 2)]
    operations = (
        replace(
            one,
            qualifications=tuple(Requirement(skill, dice.choice([None, 1])) for skill in some(SKILLS, 0.15)),
            one_team=dice.random() < 0.2,
        )
        if any(need.resource in counted for need in one.needs)
        else one
        for one in plan.operations
    )
    return replace(
        plan,
        settings=replace(plan.settings, load_percent=dice.choice([100, 100, 10, 3])),
        orders=tuple(replace(order, break_in=dice.random() < 0.1) for order in plan.orders),
        operations=tuple(operations),
        people=tuple(people),
        absences=tuple(Absence(name, at(hour), at(hour + dice.randint(1, 9))) for name, hour in away),
        resources=tuple(replace(row, from_people=row.name in counted) for row in plan.resources),
        availability=(),
        limits=(),
    )


def _names(dice, timeline, spans):
    """Each place goes to anybody who is free and able, for one stretch of work or for all of it."""
    staff, rows = timeline.backlog.staff, []
    for key, span in spans.items():
        task = timeline.backlog.tasks[key]
        parts = timeline.of(task).within(*span)
        for start, end in parts if dice.random() < 0.5 else [span] * bool(parts):
            worked = timeline.of(task).within(start, end)
            for seat in staff.seats(task.operation).elements():
                busy = {name for _, name, first, last in rows if first < end and start < last}
                free = sorted(staff.holders(seat) - busy)
                if free := [name for name in free if not any(timeline.duty(name).pauses(*part) for part in worked)]:
                    rows.append((key, dice.choice(free), start, end))
    return rows


def _mutated(dice, rows, names):
    n = dice.randrange(len(rows))
    key, name, start, end = rows[n]
    other, middle = dice.choice(names), (start + end) // 2
    changes = (
        [],
        [(key, other, start, end)],
        [rows[n], (key, other, start, end)],
        [(key, name, start, middle), (key, other, middle, end)],
        [(key, name, start, middle), (key, name, middle, end)],
    )
    return [*rows[:n], *dice.choice(changes), *rows[n + 1 :]]


def named_by_hand(dice):
    backlog = Backlog(with_shared_people(dice, random_plan(dice, 8)))
    timeline = Timeline(backlog, backlog.clock.end or 9000)
    spans = spans_by_hand(dice, timeline)
    rows = _names(dice, timeline, spans)
    for _ in range(dice.choice([0, 1, 1, 3]) if rows else 0):
        rows = _mutated(dice, rows, list(backlog.staff.people)) or rows
    plan = with_spans(backlog.plan, {key: (start / 60, finish / 60) for key, (start, finish) in spans.items()})
    names = (Assignment(key, name, at(start / 60), at(end / 60)) for key, name, start, end in rows)
    return replace(plan, assignments=tuple(names))
