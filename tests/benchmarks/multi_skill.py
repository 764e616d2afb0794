"""Made-up projects in which people have several skills, and the textbook CP-SAT model of them as a yardstick."""

import random
from datetime import datetime
from typing import NamedTuple

from ortools.sat.python import cp_model

from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Goal, Need, Operation, Order, Person, Requirement, Resource, Settings

# Jobs, skills and people; the skills that a job needs; the most people for each; the chance to hold a skill.
SHAPES = {
    "few skills, 20 people": (40, 4, 20, (1, 4), 3, 0.5),
    "few skills, 40 people": (40, 4, 40, (3, 4), 5, 0.5),
    "few skills, 60 people": (40, 4, 60, (4, 4), 7, 0.4),
    "many skills, 30 jobs": (30, 12, 14, (2, 5), 2, 0.35),
    "most skills, 10 people": (30, 15, 10, (1, 4), 2, 0.4),
    "many skills, 60 jobs": (60, 8, 15, (1, 3), 3, 0.4),
}


class Project(NamedTuple):
    hours: list[int]
    needs: list[dict[int, int]]  # skill: people
    after: list[list[int]]
    skills: list[set[int]]  # by person


def made_up_project(shape, seed):
    jobs, skills, people, kinds, most, chance = SHAPES[shape]
    dice = random.Random(f"{shape} {seed}")
    held = [{s for s in range(skills) if dice.random() < chance} or {dice.randrange(skills)} for _ in range(people)]
    needs = []
    while len(needs) < jobs:  # drawn from a team that can do it
        team, wanted = dice.sample(held, people), {}
        for skill in dice.sample(range(skills), dice.randint(*kinds)):
            for person in [one for one in team if skill in one][: dice.randint(1, most)]:
                team.remove(person)
                wanted[skill] = wanted.get(skill, 0) + 1
        needs += [wanted] if wanted else []
    after = [dice.sample(range(max(0, n - 14), n), dice.randint(1, 2)) if n > 3 else [] for n in range(jobs)]
    return Project([dice.randint(1, 10) for _ in range(jobs)], needs, after, held)


def as_plan(project):
    operations = (
        Operation(
            f"A{n}",
            "10",
            duration_hours=hours,
            needs=(Need(sum(needs.values()), "Technician"),),
            qualifications=tuple(Requirement(f"S{skill}", count) for skill, count in needs.items()),
            after=tuple(f"A{before}/10" for before in after),
            no_pause=True,
            one_team=True,
        )
        for n, (hours, needs, after) in enumerate(zip(*project[:3], strict=True))
    )
    return Plan(
        settings=Settings(start=datetime(2027, 1, 11), step_minutes=60, goal=Goal.SHORTEST),
        orders=tuple(Order(f"A{n}") for n in range(len(project.hours))),
        operations=tuple(operations),
        resources=(Resource("Technician", from_people=True),),
        people=tuple(
            Person(f"T{n}", "Technician", qualifications=tuple(f"S{skill}" for skill in sorted(skills)))
            for n, skills in enumerate(project.skills)
        ),
    )


def by_cp_sat(project, seconds, threads=2):
    """The best makespan that it finds, and its bound."""
    model, horizon = cp_model.CpModel(), sum(project.hours)
    starts, end = [model.new_int_var(0, horizon, "") for _ in project.hours], model.new_int_var(0, horizon, "")
    jobs = [model.new_fixed_size_interval_var(start, n, "") for start, n in zip(starts, project.hours, strict=True)]
    of_person = [[] for _ in project.skills]
    for job, (hours, needs, after) in enumerate(zip(*project[:3], strict=True)):
        model.add(end >= starts[job] + hours)
        for before in after:
            model.add(starts[job] >= starts[before] + project.hours[before])
        uses = [{skill: model.new_bool_var("") for skill in held & needs.keys()} for held in project.skills]
        for skill, count in needs.items():
            model.add(sum(own[skill] for own in uses if skill in own) == count)
        for person, own in enumerate(uses):
            is_on = model.new_bool_var("")
            model.add(sum(own.values()) == is_on)
            of_person[person].append(model.new_optional_fixed_size_interval_var(starts[job], hours, is_on, ""))
    for intervals in of_person:
        model.add_no_overlap(intervals)
    model.add_cumulative(jobs, [sum(needs.values()) for needs in project.needs], len(project.skills))
    for skill in set().union(*project.skills):
        holders = sum(skill in held for held in project.skills)
        model.add_cumulative(jobs, [needs.get(skill, 0) for needs in project.needs], holders)
    model.minimize(end)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    is_found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if is_found else None, round(solver.best_objective_bound)
