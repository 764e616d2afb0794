"""Printing from the command line, with no window."""

import sys
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from wrenchplan.model.plan import Plan
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.printing.pdf import write_gantt


def print_gantt(plan: Plan, path: Path, paper: str) -> int:
    if QGuiApplication.instance() is None:
        # Elsewhere the system's own platform needs no display, and the offscreen one finds no fonts.
        QGuiApplication(["wrenchplan", *(("-platform", "offscreen") if sys.platform == "linux" else ())])
    return write_gantt(Overview(plan), path, paper)
