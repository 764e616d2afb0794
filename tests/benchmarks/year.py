"""Levelling a synthetic preventive programme: each trade's peak against its bound, and ten times the size."""

import json
import tempfile
from pathlib import Path

from tests.benchmarks.common import arguments, run_wrenchplan
from tests.benchmarks.workable import run_tool


def measured(shared, path, machines, seed):
    run_tool(shared, "make_routines.py", path, "--machines", machines, "--seed", seed)
    output, seconds, megabytes = run_wrenchplan("year", path, "--time-limit", 5, "--json")
    found = json.loads(output)
    peaks = (f"{trade} {peak:g} ({found['bound'][trade]:g})" for trade, peak in found["peak"].items())
    misses = sum(peak > max(1.02 * found["bound"][t], found["bound"][t] + 3) for t, peak in found["peak"].items())
    print(f"{len(found['calls']):,} calls, seed {seed}: {seconds:.1f} s, {megabytes:.0f} MB, {misses} off target")
    print(
        f"  peak (bound): {', '.join(peaks)}; the highest before was {max(found['peak_before'].values()):g}", flush=True
    )
    return seconds


def main():
    parser = arguments(__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "routines.xlsx")
        measured(options.shared, path, 20, 1)  # it compiles
        small = [measured(options.shared, path, 600, seed) for seed in options.seeds]
        large = measured(options.shared, path, 6000, options.seeds[0])
        print(f"ten times the size takes {large / small[0]:.1f} times as long")


if __name__ == "__main__":
    main()
