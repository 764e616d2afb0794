"""The goal Shortest on public instances, with PyJobShop beside it: same limit, two threads, gap above best known."""

import json
import math
import sys
from pathlib import Path
from statistics import mean

from tests.benchmarks.common import arguments
from tests.benchmarks.projects import best_known, project_plan, read_project
from wrenchplan import schedule

LIMITS = {"j30": 2, "j60": 5, "j120": 5, "rg300": 10, "mplib": 30}
THREADS = 2


def pyjobshop_makespan(project, seconds):
    from pyjobshop import Model

    durations, demands, successors, capacities = project
    model = Model()
    resources = [model.add_renewable(capacity) for capacity in capacities]
    tasks = [model.add_task() for _ in durations]
    for task, duration, demand, following in zip(tasks, durations, demands, successors, strict=True):
        model.add_mode(task, resources, duration, demand)
        for other in following:
            model.add_end_before_start(task, tasks[other])
    return model.solve(time_limit=seconds, display=False, num_workers=THREADS).objective


def compare(folder, seconds, with_peer):
    for path, best in best_known(folder).items():
        project = read_project(path)
        result = schedule(project_plan(*project), time_limit=seconds, threads=THREADS)
        peer = pyjobshop_makespan(project, seconds) if with_peer else None
        row = {
            "best": best,
            "ours": result.makespan_hours,
            "peer": peer,
            "status": result.status,
            "bound": result.bound,
        }
        print(path.name, json.dumps(row | {"seconds": round(result.search_seconds, 2)}), file=sys.stderr, flush=True)
        yield row | {"seconds": result.search_seconds}


def mean_gap(rows, whose):
    gaps = [row[whose] / row["best"] - 1 for row in rows if math.isfinite(row[whose])]
    return f"{mean(gaps):.2%}" + f" (no schedule for {len(rows) - len(gaps)})" * (len(gaps) < len(rows))


def main():
    parser = arguments(__doc__)
    parser.add_argument("sets", nargs="*", default=list(LIMITS))
    parser.add_argument("--alone", action="store_true", help="leave PyJobShop out")
    options = parser.parse_args()
    for name in options.sets:
        rows = list(compare(Path(options.shared, "benchmarks", name), LIMITS[name], not options.alone))
        at_best, proven = sum(r["ours"] <= r["best"] for r in rows), sum(r["status"] == "optimal" for r in rows)
        print(f"{name}, {len(rows)} instances, {LIMITS[name]} s: {mean_gap(rows, 'ours')}, {at_best} at best known,")
        print(f"  {proven} proven, longest search {max(row['seconds'] for row in rows):.2f} s", flush=True)
        if not options.alone:
            shorter, longer = (sum(sign * row["ours"] < sign * row["peer"] for row in rows) for sign in (1, -1))
            print(f"  PyJobShop {mean_gap(rows, 'peer')}; we are shorter on {shorter}, longer on {longer}", flush=True)


if __name__ == "__main__":
    main()
