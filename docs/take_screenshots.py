"""Takes the pictures in docs/pictures again: python docs/take_screenshots.py"""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from wrenchplan.editing.cells import with_settings
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.application import prepare
from wrenchplan_desktop.document.scheduler import RunChoices
from wrenchplan_desktop.window.main_window import MainWindow

PICTURES = Path(__file__).parent / "pictures"
LAPTOP_WINDOW = 1366, 705
STUDY_WINDOW = 1366, 900  # high enough that no answer scrolls
STUDIES_WITH_TABLES = "sequence", "assign", "transfer"
STUDIES_BY_ANSWER = "crew-size", "training", "risk", "medium-term", "flow-line"


def settle(window: MainWindow) -> None:
    while window.jobs.running:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def take(window: MainWindow, name: str) -> None:
    settle(window)
    (QApplication.activeModalWidget() or window).grab().save(str(PICTURES / f"{name}.png"))


def without_empty_foot(image: QImage) -> QImage:
    """The last lines of pixels may be a frame, so the empty line is taken from above them."""
    margin = 12
    lines = [image.copy(0, y, image.width(), 1) for y in range(image.height() - margin)]
    last = max(y for y, line in enumerate(lines) if line != lines[-1])
    return image.copy(0, 0, image.width(), last + margin)


def take_study(window: MainWindow, name: str) -> None:
    """Only the study's panel: the viewer shows a picture 780 pixels wide."""
    open_example(window, name)
    panel = window.studies_page.panel
    if STUDIES[name].is_of_the_plan:
        panel.work_out.trigger()
    settle(window)
    shown = panel.panes if name in STUDIES_WITH_TABLES else panel.result
    without_empty_foot(shown.grab().toImage()).save(str(PICTURES / f"{name}.png"))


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
        window.resize(*LAPTOP_WINDOW)
        window.show()
        open_example(window, "week")
        window.side_bar.go_to(window.resources_page)
        take(window, "resources")
        window.scheduler.choose(RunChoices(repeatable=True))  # or a busy computer would show a poorer week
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
        window.scheduler.choose(RunChoices())
        window.schedule()
        window.schedule_page.group_by.setCurrentText("Person")
        settle(window)
        window.schedule_page.one_row.trigger()
        take(window, "people")
        window.resize(*STUDY_WINDOW)
        for study in (*STUDIES_WITH_TABLES, *STUDIES_BY_ANSWER):
            take_study(window, study)
        window.resize(*LAPTOP_WINDOW)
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
