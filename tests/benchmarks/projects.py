"""Project scheduling instances as plans. One time unit is one hour."""

import csv

from tests.builders import op, plan_of
from wrenchplan.model.records import Link

FORMATS = {".sm": "psplib", ".rcp": "patterson", ".txt": "mplib"}


def project_plan(durations, demands, successors, capacities):
    operations = [
        op(f"A{n}", duration, ";".join(f"{amount} R{r}" for r, amount in enumerate(demand) if amount))
        for n, (duration, demand) in enumerate(zip(durations, demands, strict=True))
    ]
    links = [Link(f"A{n}/10", f"A{after}/10") for n, following in enumerate(successors) for after in following]
    crew = {f"R{r}": capacity for r, capacity in enumerate(capacities)}
    return plan_of(*operations, crew=crew, links=links, settings={"step_minutes": 60})


def read_project(path):
    """Durations, demands, successors and capacities."""
    import psplib

    instance = psplib.parse(path, FORMATS[path.suffix])
    modes = [activity.modes[0] for activity in instance.activities]
    successors = [activity.successors for activity in instance.activities]
    return [m.duration for m in modes], [m.demands for m in modes], successors, [r.capacity for r in instance.resources]


def best_known(folder):
    """The shortest known length of each instance in a folder."""
    with (folder / "bounds.csv").open(newline="") as file:
        return {folder / row["instance"]: float(row["upper"]) for row in csv.DictReader(file)}
