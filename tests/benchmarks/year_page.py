"""How long the window's thread is busy on a large Year page: from the input to the finished repaint."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from tests.benchmarks.common import arguments, milliseconds, open_window
from tests.benchmarks.editing import longest_stall, report


def measure(path):
    from PySide6.QtWidgets import QApplication

    from wrenchplan_desktop.document.filtering import Filter

    window, settle = open_window(path)
    document, board = window.document, window.year_page.board
    window.side_bar.go_to(window.year_page)
    settle()
    calls, bar = board.calls, board.calls.verticalScrollBar()
    print(f"{len(calls.chart.year.routines)} routines, {len(calls.chart.year.calls)} calls")

    def timed(call):
        took = milliseconds(lambda: (call(), QApplication.processEvents()))
        settle()
        return took

    def in_background(name, call):
        began = time.perf_counter()
        stall = max(milliseconds(call), longest_stall(window, lambda: not window.jobs.running))
        print(f"{name}: {time.perf_counter() - began:.1f} s, longest stall {stall:.0f} ms", flush=True)
        settle()

    def scroll(name):
        report(name, [timed(partial(bar.setValue, bar.maximum() * n // 60)) for n in range(1, 61)])

    scroll("Scroll")
    in_background("Level", board.level.trigger)
    scroll("Scroll, levelled")
    calls.go_to_call(calls.chart.calls_of(0)[0])
    report("Pin", [timed(board.later.trigger) for _ in range(5)])
    in_background("Undo", document.undo_stack.undo)
    in_background("List a week", lambda: calls.week_clicked.emit(1))
    in_background("Search", lambda: document.set_filter(Filter("motor")))
    in_background("Clear the search", lambda: document.set_filter(Filter()))
    report("Collapse all", [timed(board.collapse.trigger)])
    scroll("Scroll, collapsed")
    report("Show the routines", [timed(lambda: window.year_page.tabs.setCurrentIndex(1))])
    report("Search them", [timed(partial(document.set_filter, Filter(text))) for text in ("m", "mo", "mot")])
    window.close_without_asking()


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--machines", default="6000")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        made, tool = Path(folder) / "routines.xlsx", options.shared / "tools" / "make_routines.py"
        subprocess.run([sys.executable, "-B", tool, made, "--machines", options.machines], check=True)
        measure(made)
