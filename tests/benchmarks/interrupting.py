"""How soon each long study ends after Ctrl+C. It is pressed once the command has worked for some seconds, on Linux."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.common import arguments, make_plant
from tests.benchmarks.made_up_studies import flow_line, network, portfolio
from tests.benchmarks.workable import run_tool
from tests.studies.tables import matrix
from wrenchplan import Plan, example, save


def processor_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def interrupted(words, after):
    command = [sys.executable, "-m", "wrenchplan", *map(str, words), "--time-limit", "600"]
    with tempfile.TemporaryFile("w+") as output, subprocess.Popen(command, stdout=output, stderr=output) as process:
        while process.poll() is None and processor_seconds(process) < after:
            time.sleep(0.02)
        if process.poll() is not None:
            return f"done before, with code {process.returncode}"
        used, began = processor_seconds(process), time.perf_counter()
        process.send_signal(signal.SIGINT)
        _, status, usage = os.wait4(process.pid, 0)
        clock, used = time.perf_counter() - began, usage.ru_utime + usage.ru_stime - used
        output.seek(0)
        first = next((line for line in output if not line.startswith("warning")), "").strip()[:70]
        return f"{clock:.1f} s ({used:.1f} s of processor time), code {os.waitstatus_to_exitcode(status)}: {first}"


def square(sheet, count, values):
    names = [f"J{n}" for n in range(count)]
    return (matrix(sheet, names, names, values.astype(float).tolist()),)


def commands(shared, folder):
    def saved(plan):
        save(plan, folder / "plan.wplan")
        return folder / "plan.wplan"

    def of_sheets(study, sheets):
        return "study", study, saved(Plan(other_sheets=sheets))

    def routines():
        run_tool(shared, "make_routines.py", folder / "routines.xlsx", "--machines", 2000)
        return "year", folder / "routines.xlsx"

    dice = np.random.default_rng(0)
    places, wins = dice.integers(0, 900, (150, 2)), np.triu(dice.integers(0, 2, (60, 60)), 1)
    distances = np.abs(places[:, None] - places).sum(axis=2)
    return {
        "changeovers": lambda: of_sheets("sequence", square("Changeovers", 150, distances)),
        "preferences": lambda: of_sheets("sequence", square("Preferences", 60, wins + np.tril(1 - wins.T, -1))),
        "assign": lambda: of_sheets("assign", square("Costs", 1000, dice.integers(1, 9, (1000, 1000)))),
        "flow-line": lambda: of_sheets("flow-line", flow_line(1, 200)),
        "portfolio": lambda: of_sheets("portfolio", portfolio(1, 100)),
        "transfer": lambda: of_sheets("transfer", network(1, "line")),
        "dirichlet": lambda: of_sheets("dirichlet", network(1, "grid", 40_000)),
        "medium-term": lambda: ("study", "medium-term", make_plant(shared, folder / "plant.xlsx")),
        "risk": lambda: ("study", "risk", make_plant(shared, folder / "stop.xlsx", "--shutdown")),
        **{
            name: lambda name=name: ("study", name, saved(example(name))) for name in ("crew-size", "training", "level")
        },
        "year": routines,
    }


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--only", nargs="+")
    parser.add_argument("--after", type=float, nargs="+", default=[4, 8])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        for name, make in commands(options.shared, Path(temporary)).items():
            if name in (options.only or [name]):
                words = make()
                for after in options.after:
                    print(f"{name}, after {after:g} s: {interrupted(words, after)}", flush=True)
