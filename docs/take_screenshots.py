"""Takes the pictures in docs/pictures again: python docs/take_screenshots.py"""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings
from PySide6.QtWidgets import QApplication

from wrenchplan.editing.cells import with_settings
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.application import prepare
from wrenchplan_desktop.window.main_window import MainWindow

PICTURES = Path(__file__).parent / "pictures"


def settle(window: MainWindow) -> None:
    while window.jobs.running:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def take(window: MainWindow, name: str) -> None:
    settle(window)
    (QApplication.activeModalWidget() or window).grab().save(str(PICTURES / f"{name}.png"))


def open_example(window: MainWindow, name: str) -> None:
    window.document.mark_saved(window.document.plan, Path("example.wplan"))
    window.files.open_example(name)
    settle(window)


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        prepare(QApplication([]))
        window = MainWindow()
        window.resize(1440, 820)
        window.show()
        open_example(window, "week")
        window.side_bar.go_to(window.resources_page)
        take(window, "resources")
        window.schedule()
        take(window, "schedule")
        reasons = window.document.plan.schedule.reasons
        window.document.select([key for key, reason in reasons.items() if reason.startswith("needs")][:1])
        window.schedule_page.why.trigger()
        take(window, "why")
        window.schedule_page.why.trigger()
        window.document.select([])
        window.schedule_page.group_by.setCurrentText("TAG")
        settle(window)
        table, tag = window.schedule_page.table, window.document.plan.windows[0].tag
        line = next(line for line in range(len(table.lines)) if table.lines.row(line).tag == tag)
        table.scrollTo(table.model().index(line - 1, 0), table.ScrollHint.PositionAtTop)
        take(window, "windows")
        window.schedule_page.group_by.setCurrentText("Order")
        window.side_bar.go_to(window.plant_page)
        window.plant_page.tree.choose(tag)
        take(window, "plant")
        window.week_page.freeze.trigger()
        settle(window)
        window.side_bar.go_to(window.reports_page)
        take(window, "reports")
        window.document.attempt("Friday", lambda plan: with_settings(plan, {"Status date": "2027-01-15 07:00"}))
        window.week_page.progress.as_planned.trigger()
        window.side_bar.go_to(window.week_page)
        take(window, "week")
        open_example(window, "people")
        window.schedule()
        window.schedule_page.group_by.setCurrentText("Person")
        settle(window)
        window.schedule_page.one_row.trigger()
        take(window, "people")
        for study in ("sequence", "assign", "crew-size", "training", "risk", "medium-term", "flow-line", "transfer"):
            open_example(window, study)
            if STUDIES[study].is_of_the_plan:
                window.studies_page.panel.work_out.trigger()
            take(window, study)
        open_example(window, "year")
        window.year_page.board.level.trigger()
        take(window, "year")
        open_example(window, "shutdown")
        window.side_bar.go_to(window.network_page)
        take(window, "network")
        window.files.open(Path(__file__).parents[1] / "tests" / "data" / "sap-operations.xlsx")
        take(window, "import")
        window.close_without_asking()


if __name__ == "__main__":
    main()
