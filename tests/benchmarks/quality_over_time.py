"""Draws docs/pictures/quality-over-time.png: each point is a run of its own with that time limit."""

import tempfile
from pathlib import Path
from statistics import mean

from matplotlib.figure import Figure

from tests.benchmarks.common import arguments, make_plant
from tests.benchmarks.projects import best_known, project_plan, read_project
from tests.benchmarks.shortest import THREADS, pyjobshop_makespan
from wrenchplan import load, schedule

PICTURE = Path(__file__).parents[2] / "docs" / "pictures" / "quality-over-time.png"
PROJECT_LIMITS, PLANT_LIMITS = (0.25, 0.5, 1, 2), (0.5, 1, 2, 4, 8)
EVERY = 6  # of the j120 instances


def main():
    shared = arguments(__doc__).parse_args().shared
    known = [
        (read_project(path), best) for path, best in list(best_known(shared / "benchmarks" / "j120").items())[::EVERY]
    ]
    solvers = {
        "Wrenchplan": lambda project, limit: (
            schedule(project_plan(*project), time_limit=limit, threads=THREADS).makespan_hours
        ),
        "PyJobShop": pyjobshop_makespan,
    }
    figure = Figure((9, 3.2), layout="constrained")
    projects, plant = figure.subplots(1, 2)
    for name, solve in solvers.items():
        gaps = [100 * mean(solve(project, limit) / best - 1 for project, best in known) for limit in PROJECT_LIMITS]
        projects.plot(PROJECT_LIMITS, gaps, "o-", label=name)
    projects.set(
        title=f"{len(known)} j120 instances", xlabel="time limit (s)", ylabel="above best known (%)", ylim=(0, None)
    )
    projects.legend()
    with tempfile.TemporaryDirectory() as folder:
        week = load(make_plant(shared, Path(folder, "week.xlsx")))
    ranks = [schedule(week, time_limit=limit, threads=THREADS).labour_hours_by_rank for limit in (0, *PLANT_LIMITS)]
    hours = [sum(hours for rank, hours in one.items() if not rank.startswith("4")) for one in ranks]
    plant.plot((0, *PLANT_LIMITS), hours, "o-")
    plant.set(title="The synthetic plant's week", xlabel="time limit (s)", ylabel="labour hours, priorities 1 to 3")
    figure.savefig(PICTURE, dpi=100)


if __name__ == "__main__":
    main()
