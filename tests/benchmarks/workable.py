"""The goal Workable on synthetic weeks, measured and judged by the independent tools, beside the priority rule."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.common import arguments
from wrenchplan import load, save, schedule

DATA = {
    "plain": ("make_site.py", ["--plain"], 10),
    "site": ("make_site.py", [], 10),
    "plant": ("make_plant.py", [], 30),
}
FIGURES = "labour_hours", "waiting_hours", "downtime_hours", "urgent_mean_finish_hours", "urgent_orders", "on_time"
OF_TEAMS = "same_team_share", "hand_overs", "returns"


def run_tool(shared, name, *words):
    command = [sys.executable, "-B", shared / "tools" / name, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def measured(shared, path, **options):
    result, out = schedule(load(path), threads=2, **options), path.with_name("scheduled.xlsx")
    save(result.plan, out)
    figures, verdict = (
        json.loads(run_tool(shared, tool, path, out)) for tool in ("measure_week.py", "check_schedule.py")
    )
    second = sum(hours for rank, hours in verdict["labour_hours_by_rank"].items() if rank.startswith("2"))
    return {name: figures[name] for name in (*FIGURES, *OF_TEAMS) if name in figures} | {
        "priority_2_hours": second,
        "violations": verdict["violations"],
    }


def main():
    parser = arguments(__doc__)
    parser.add_argument("data", nargs="*", default=list(DATA))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3], help="of the data")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "week.xlsx")
        for name in options.data:
            tool, flags, seconds = DATA[name]
            for seed in options.seeds:
                run_tool(options.shared, tool, path, "--seed", seed, *flags)
                for goal, limit in (("Priority", 0), ("Workable", 0), ("Workable", seconds)):
                    figures = measured(options.shared, path, goal=goal, time_limit=limit)
                    print(f"{name} {seed}, {goal}, {limit} s: {json.dumps(figures)}", flush=True)


if __name__ == "__main__":
    main()
