"""What is too large to be drawn. Each trial has a pattern for what must come of it."""

import os
from types import SimpleNamespace

from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QApplication

from tests.limits.large_sheets import long_work
from wrenchplan_desktop.document.document import Findings
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.printing.devices import write_picture
from wrenchplan_desktop.window.exports import save_grid


def too_large_a_table(_):
    said, cells = [], SimpleNamespace(count=3000, headings="ABCDEFG")
    save_grid(SimpleNamespace(cells=cells), SimpleNamespace(refuse=said.append), "Orders")
    return said[0]


def too_long_a_png(folder):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication([])
    write_picture(SimpleNamespace(bounds=QRectF(0, 0, 100_000, 100), title="Long", shapes=[]), folder / "long.png")
    return f"written by {application}"


def long_work_in_the_window(_):
    overview = Overview(long_work(10_000, is_scheduled=True))
    return f"{len(overview.spans)} drawn: {Findings(overview.backlog).problems[0]}"


TRIALS = {
    "too large a table": (too_large_a_table, "it has 21,000 cells, and the limit"),
    "too long a PNG": (too_long_a_png, r"^refused: long.png: not written: .* 70,\d+ by \d+ dots, and the limit"),
    "long work in the window": (long_work_in_the_window, "^0 drawn: .* 19,990,000 pauses"),
}
