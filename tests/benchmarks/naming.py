"""Naming the people of the default plant: time, memory, continuity and fairness."""

import random
import resource
import tempfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import mean

from tests.benchmarks.common import arguments, make_plant, milliseconds
from wrenchplan import load, schedule
from wrenchplan.editing.people import with_capacity_from_people, with_people_for_head_counts
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Requirement
from wrenchplan.model.roster import Roster, minutes_of
from wrenchplan.model.timeline import timeline_for
from wrenchplan.scheduling.assignment import with_people_named

QUALIFICATIONS = ("High voltage", "Confined space", "Heights")


def with_people(plan, seed=1):
    """Crews of five. A third hold each qualification, and a tenth of the operations require one."""
    dice, plan = random.Random(seed), with_capacity_from_people(with_people_for_head_counts(plan), True)
    people = (
        replace(
            person,
            crew=f"{person.trade} crew {(int(person.name.split()[-1]) + 4) // 5}",
            efficiency_percent=dice.choice([80, 100, 100, 120]),
            qualifications=tuple(name for name in QUALIFICATIONS if dice.random() < 1 / 3),
        )
        for person in plan.people
    )
    operations = (
        replace(one, qualifications=(Requirement(dice.choice(QUALIFICATIONS), dice.choice([None, 1])),))
        if dice.random() < 0.1 and not one.fixed_start
        else one
        for one in plan.operations
    )
    return replace(plan, people=tuple(people), operations=tuple(operations))


def main():
    shared = arguments(__doc__).parse_args().shared
    with tempfile.TemporaryDirectory() as folder:
        plan = with_people(load(make_plant(shared, Path(folder) / "plant.xlsx")))
    plan, found = replace(schedule(plan, time_limit=5).plan, assignments=()), []
    seconds = milliseconds(lambda: found.extend(with_people_named(plan))) / 1000
    backlog = Backlog(found[0])
    spans = backlog.spans(plan.schedule)
    timeline = timeline_for(backlog, spans)
    roster, kept, gaps = Roster(timeline, spans), [], []
    for tasks in backlog.tasks_of.values():
        for a, b in pairwise(sorted((task for task in tasks if task.key in spans), key=lambda task: spans[task.key])):
            for trade in {need.resource for need in a.operation.needs} & {need.resource for need in b.operation.needs}:
                teams = [{n for n in roster.team(t.key) if backlog.staff.people[n].trade == trade} for t in (a, b)]
                if all(teams) and spans[a.key][1] <= spans[b.key][0]:
                    kept.append(len(teams[0] & teams[1]) / min(map(len, teams)))
    for people in backlog.staff.of_trade.values():
        worked = [sum(minutes_of(turn.worked) for turn in roster.of_person[person.name]) / 60 for person in people]
        gaps.append(mean(abs(hours - mean(worked)) for hours in worked))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{len(plan.people):,} people on {len(spans):,} operations: {seconds:.1f} s, {megabytes:.0f} MB in all")
    print(f"{len(found[0].assignments):,} names, {len(found[1])} teams short")
    print(f"{mean(kept):.0%} of a team stays for its order's next operation of that trade")
    print(f"a person's hours are {mean(gaps):.1f} h from their trade's mean, on average")


if __name__ == "__main__":
    main()
