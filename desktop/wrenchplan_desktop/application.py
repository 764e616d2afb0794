"""Starting the application."""

import ctypes
import gc
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLocale, Qt, QTimer
from PySide6.QtWidgets import QApplication

from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.region import use_region
from wrenchplan_desktop import theme
from wrenchplan_desktop.icons import icon
from wrenchplan_desktop.overrides import guard_overrides
from wrenchplan_desktop.preferences import remembered
from wrenchplan_desktop.system_region import region_of
from wrenchplan_desktop.window.main_window import MainWindow

WARM_UP_AFTER_MS = 600  # by when the first page is drawn


COLLECT_EVERY_MS = 2000
MOST_TO_COLLECT = 10_000


def collect_garbage_by_timer(application: QApplication) -> None:
    """Qt objects must die on the window's thread, and Python would collect on any."""
    gc.disable()
    collector = QTimer(application, interval=COLLECT_EVERY_MS)
    collector.timeout.connect(_collect_garbage)
    collector.start()
    application.applicationStateChanged.connect(_collect_all_garbage)


def _collect_garbage() -> None:
    """A plan's worth would stall the window, and waits."""
    if gc.get_count()[0] < MOST_TO_COLLECT and threading.active_count() == 1:
        gc.collect(0)
    gc.freeze()


def _collect_all_garbage(state: Qt.ApplicationState) -> None:
    """While the planner is in another program."""
    if state != Qt.ApplicationState.ApplicationActive and threading.active_count() == 1:
        gc.unfreeze()
        gc.collect()
        if sys.platform == "linux":  # glibc keeps what each worker thread has freed
            with suppress(AttributeError):
                ctypes.CDLL(None).malloc_trim(0)


def run(file: Path | str | None, example: str | None = None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        message = "there is no display to open the window on; `wrenchplan --help` lists what works without one"
        raise PlanError([Problem("no-display", Severity.ERROR, Place(), message)])
    application = QApplication(sys.argv[:1])
    prepare(application)
    with theme.styled_afterwards():
        window = MainWindow()
    sys.excepthook = lambda _kind, error, _trace: window.show_unexpected(error)
    window.first_steps.begin()
    window.show()
    if isinstance(file, str):  # a database's URL
        window.databases.ask_to_read(file)
    elif file:
        window.files.open(file)
    elif example:
        window.files.open_example(example)
    window.files.offer_recovery()
    QTimer.singleShot(WARM_UP_AFTER_MS, window.scheduler.warm_up)
    return application.exec()


def prepare(application: QApplication) -> None:
    application.setApplicationName("Wrenchplan")
    guard_overrides()
    use_region(region_of(QLocale()))
    application.setStyle("Fusion")
    theme.apply_theme(remembered("theme", "System"))
    application.setWindowIcon(icon("wrench-clock", "accent"))
    # The window's thread waits this long for the interpreter each time that a background job holds it.
    # On Windows, CPython waits in whole milliseconds, rounded down: with less, a waiting thread would spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0005)
    collect_garbage_by_timer(application)
