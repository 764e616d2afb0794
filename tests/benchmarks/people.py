"""Teams that stay, judged by the independent tool: aircraft, several skills, and every head of a large plant."""

import json
import tempfile
from pathlib import Path
from statistics import mean

from tests.benchmarks.common import arguments, make_plant, run_wrenchplan
from tests.benchmarks.multi_skill import SHAPES, as_plan, by_cp_sat, made_up_project
from tests.benchmarks.projects import best_known
from tests.benchmarks.workable import run_tool
from wrenchplan import load, save, schedule
from wrenchplan.editing.people import with_capacity_from_people, with_people_for_head_counts

SECONDS, THREADS = 10, 2


def judged(shared, path):
    result, out = schedule(load(path), time_limit=SECONDS, threads=THREADS), path.with_name("scheduled.xlsx")
    save(result.plan, out)
    verdict = json.loads(run_tool(shared, "check_schedule.py", path, out))
    faults = f"{verdict['violations']} violations, {verdict['left']} left"
    return (
        result.makespan_hours,
        f"{result.makespan_hours:g} h, {result.status} after {result.search_seconds:.1f} s, {faults}",
    )


def aircraft(options, path):
    for source, best in best_known(options.shared / "benchmarks" / "aircraft").items():
        run_tool(options.shared, "from_benchmark.py", source, path)
        print(f"{source.stem}: {judged(options.shared, path)[1]}; published {best:g} h", flush=True)


def skills(options, path):
    ratios = []
    for shape in SHAPES:
        for seed in options.seeds:
            save(as_plan(project := made_up_project(shape, seed)), path)
            (ours, words), (theirs, bound) = judged(options.shared, path), by_cp_sat(project, options.peer_seconds)
            ratios += [ours / theirs] if theirs else []
            print(f"{shape}, seed {seed}: {words}; CP-SAT {theirs} h, with a bound of {bound}", flush=True)
    shorter, longer = sum(ratio < 1 for ratio in ratios), sum(ratio > 1 for ratio in ratios)
    print(f"{mean(ratios) - 1:+.1%} against CP-SAT: shorter on {shorter}, longer on {longer}, of {len(ratios)}")


def plant(options, path):
    make_plant(options.shared, path, "--orders", 30_000)
    named = with_capacity_from_people(with_people_for_head_counts(load(path)), True)
    save(named, path.with_name("named.xlsx"))
    out = path.with_name("scheduled.xlsx")
    runs = [
        run_wrenchplan("schedule", one, "-o", out, "--time-limit", 0, "--json")
        for one in (path, path.with_name("named.xlsx"))
    ]
    for people, (output, seconds, megabytes) in zip((0, len(named.people)), runs, strict=True):
        print(f"{people:,} people: {json.loads(output)['labour_hours']:,} h in {seconds:.1f} s and {megabytes:.0f} MB")
    print(f"{runs[1][1] / runs[0][1]:.2f} times as long")


def main():
    parts = {part.__name__: part for part in (aircraft, skills, plant)}
    parser = arguments(__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2], help="of the made-up projects")
    parser.add_argument("--peer-seconds", type=float, default=60)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.parts:
            parts[name](options, Path(folder, "plan.xlsx"))


if __name__ == "__main__":
    main()
