"""The synthetic plant as a week and as a shutdown: quality, memory, the time limit and Stop."""

import json
import tempfile
import threading
import time
from pathlib import Path

from tests.benchmarks.common import arguments, make_plant, run_wrenchplan
from tests.builders import DATA

SECONDS = 30
STOPS = (0.3, 0.7, 1.1, 1.9, 2.6, 3.4)  # seconds into the search


def report(name, path, folder, seconds):
    output, _, megabytes = run_wrenchplan(
        "schedule", path, "-o", folder / "out.wplan", "--time-limit", seconds, "--threads", 2, "--json"
    )
    result = json.loads(output)
    figure = "makespan_hours" if result["goal"] == "Shortest" else "labour_hours"
    print(f"{name}: {result[figure]} h, bound {result['bound']}, {result['status']},", end=" ")
    print(f"{result['search_seconds']} s, {megabytes:.0f} MB")
    if result["goal"] == "Priority":
        print("  by rank:", result["labour_hours_by_rank"], "\n  bounds: ", result["labour_bound_by_rank"], flush=True)


def seconds_to_stop(plan, after):
    """From Stop to the checked result, with progress reported as to the window."""
    from wrenchplan import schedule

    cancel, stopped = threading.Event(), []
    timer = threading.Timer(after, lambda: (stopped.append(time.perf_counter()), cancel.set()))

    def start_timer(progress):
        if progress.stage == "Searching" and not timer.ident:
            timer.start()

    schedule(plan, time_limit=SECONDS, threads=2, progress=start_timer, cancel=cancel)
    timer.cancel()
    return time.perf_counter() - stopped[0] if stopped else 0.0


def main():
    shared = arguments(__doc__).parse_args().shared
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        week, shutdown = (
            make_plant(shared, folder / "week.xlsx"),
            make_plant(shared, folder / "shut.xlsx", "--shutdown"),
        )
        other = make_plant(shared, folder / "other.xlsx", "--shutdown", "--seed", 5)
        report("plastics-45", DATA / "plastics-45.xlsx", folder, 5)
        for label, path in (("week", week), ("shutdown", shutdown)):
            report(label, path, folder, SECONDS)
        from wrenchplan import load, schedule

        for path in (week, other):
            plan = load(path)
            over = max(schedule(plan, time_limit=limit, threads=2).search_seconds - limit for limit in (0.1, 0.5, 2))
            print(
                f"{path.stem}: at most {over:.2f} s over the limit; Stop took",
                [round(seconds_to_stop(plan, s), 2) for s in STOPS],
            )


if __name__ == "__main__":
    main()
