"""A window that edits a plan and is then killed: `python -m tests.journeys.doomed_window FOLDER editing|saving`."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

from wrenchplan.editing.cells import with_settings
from wrenchplan_desktop.window.main_window import MainWindow


def main(folder, moment):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder / "settings"))
    application, window = QApplication([]), MainWindow()
    autosave, replace = window.files.autosave, Path.replace

    def edit():
        window.document.change("Rename", with_settings(window.document.plan, {"Name": "Edited"}))
        autosave.timer.start(50)

    def die_before_replacing(temporary, target):
        if target.name == "plan.wplan":
            os._exit(9)
        return replace(temporary, target)

    def watch():
        if autosave.copy.exists() and moment == "editing":
            os._exit(9)
        elif autosave.copy.exists():
            Path.replace = die_before_replacing
            window.files.save()

    window.document.opened.connect(lambda: QTimer.singleShot(0, edit))
    window.files.open(folder / "plan.wplan")
    watcher = QTimer(interval=20)
    watcher.timeout.connect(watch)
    watcher.start()
    application.exec()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
