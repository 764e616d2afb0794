"""With an empty cache: from F9 until a first week is on the chart, and until the better one is. Needs Xvfb and xdotool.

The plan has a new schedule when the window's title says that it is unsaved. Ctrl+S then gives the file to be checked.
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import ImageGrab

from tests.benchmarks.common import arguments, make_plant
from tests.installed.user import User, wait_for
from virtual_display import SCREEN, virtual_display
from wrenchplan import load, save
from wrenchplan.editing.cells import with_settings
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import HOUR

CHART = 760, 220, 1300, 420  # a part of the screen that only the bars change


def processor_seconds(process):
    """Without the compiler's, until that has ended."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")


def measure(user, file, display, options):
    def xdotool(*words):
        return subprocess.run(["xdotool", *words], env=os.environ | {"DISPLAY": display}, capture_output=True).stdout

    def is_titled(pattern):
        assert window.poll() is None, "the window has closed"
        return xdotool("search", "--onlyvisible", "--name", pattern).split()

    def chart():
        return ImageGrab.grab(CHART, xdisplay=display).tobytes()

    def keep(name):
        seconds, used = time.perf_counter() - began, processor_seconds(window) - used_before
        if options.pictures:
            ImageGrab.grab(xdisplay=display).save(options.pictures / f"{file.stem}-{name}.png")
        xdotool("key", "ctrl+s")
        wait_for(lambda: is_titled("^[^*]* Wrenchplan$"), "saving")
        (copy := file.with_stem(name)).write_bytes(file.read_bytes())
        judged, backlog = user.ask("check", copy), Backlog(load(copy))
        assert judged["errors"] == judged["violations"] == []
        hours = sum(backlog.tasks[key].labour_minutes for key in backlog.plan.schedule.spans) / HOUR
        print(f"{file.stem}, {name} week: {seconds:.1f} s ({used:.1f} s of processor), {hours:,} labour hours")

    window = user.start(user.program, file, start_new_session=True)
    try:
        name = re.escape(load(file).settings.name or file.stem).replace("\\ ", " ")
        shown = wait_for(lambda: is_titled(f"({name}|{file.stem}).*Wrenchplan$"), "the plan")[0]
        xdotool("windowmove", shown, "0", "0", "windowsize", shown, *map(str, SCREEN), "windowfocus", shown)
        time.sleep(options.pause)
        empty, used_before, began = chart(), processor_seconds(window), time.perf_counter()
        xdotool("key", "F9")
        wait_for(lambda: is_titled(r"\*") and chart() != empty, "the first week")
        keep("first")
        if not options.first_only:
            wait_for(lambda: is_titled(r"\*"), "the better week")
            keep("better")
    finally:
        os.killpg(window.pid, signal.SIGKILL)
        window.wait()


def make_plan(user, kind, shared, goal):
    file, workbook = user.desk / f"{kind}.wplan", user.desk / "made.xlsx"
    if kind == "example":
        user.ask("example", "week", "-o", file)
        return file
    if kind == "factory":
        subprocess.run([sys.executable, "-B", shared / "tools" / "make_site.py", workbook], check=True)
    else:
        make_plant(shared, workbook)
    save(with_settings(load(workbook), {"Goal": goal}), file)
    return file


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("program", type=Path, help="the installed `wrenchplan`, or the bundle's executable")
    parser.add_argument("--plans", nargs="+", choices=["example", "factory", "plant"], default=["example", "factory"])
    parser.add_argument("--goal", choices=["Workable", "Priority"], default="Workable", help="of the made-up plans")
    parser.add_argument("--first-only", action="store_true", help="do not wait for the better week")
    parser.add_argument("--pause", type=float, default=1.0, help="seconds from the open plan to F9")
    parser.add_argument("--pictures", type=Path, help="a folder for screenshots")
    options = parser.parse_args()
    for kind in options.plans:
        with tempfile.TemporaryDirectory() as place, virtual_display() as display:
            user = User(Path(place), options.program.absolute(), drops_root=False)
            user.environment["DISPLAY"] = display
            measure(user, make_plan(user, kind, options.shared, options.goal), display, options)
