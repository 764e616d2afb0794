"""The main window. It joins the document, the pages and the panels, and does nothing else itself."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QMessageBox

from wrenchplan.files.error_log import logged
from wrenchplan.model.problems import Problem, errors_among, tally
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Jobs
from wrenchplan_desktop.document.scheduler import Scheduler
from wrenchplan_desktop.pages.schedule.page import SchedulePage
from wrenchplan_desktop.pages.start.page import StartPage
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.theme import wear_icon
from wrenchplan_desktop.widgets.layouts import splitter
from wrenchplan_desktop.widgets.plain_text import message_box
from wrenchplan_desktop.window.commands import Commands
from wrenchplan_desktop.window.file_commands import FileCommands
from wrenchplan_desktop.window.problems_panel import ICONS, ProblemsPanel
from wrenchplan_desktop.window.side_bar import SideBar
from wrenchplan_desktop.window.status_bar import StatusBar

USUAL_SIZE = QSize(1500, 900)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.jobs = Jobs(self)
        self.document = document = Document(self.jobs)
        self.scheduler, self.files = Scheduler(document), FileCommands(self, document)
        self.commands = commands = Commands(self)
        self.status, self.problems = StatusBar(self.jobs, commands.stop, commands.problems), ProblemsPanel()
        self._may_close = self._is_newly_opened = self._shows_unexpected = False

        self.start_page = StartPage([*commands.examples, commands.open])
        self.schedule_page = SchedulePage(document, self.scheduler, commands.run, [commands.export, commands.print_pdf])
        self.side_bar = SideBar(self)
        self.side_bar.add_page(self.start_page, "Start", "home-outline")
        self.side_bar.add_page(self.schedule_page, "Schedule", "chart-gantt")
        commands.fill_menus(list(self.side_bar.choices.values()))
        self.setCentralWidget(splitter(Qt.Orientation.Vertical, (self.side_bar.stack, 500), (self.problems, 170)))
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.problems.hide()
        if not self.restoreGeometry(QByteArray.fromHex(remembered("window").encode())):
            room = self.screen().availableSize()
            self.resize(USUAL_SIZE.boundedTo(room * 0.9))
            if room.width() < USUAL_SIZE.width() and QGuiApplication.platformName() != "offscreen":
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self._connect()
        self._refresh()
        self._show_problems()
        self.side_bar.go_to(self.start_page)

    def _connect(self) -> None:
        document = self.document
        for changed in (document.changed, document.saved, document.undo_stack.indexChanged, self.scheduler.changed):
            changed.connect(self._refresh)
        for source in (self.files, self.scheduler):
            source.said.connect(self.status.say)
            source.failed.connect(self._show_failure)
        document.opened.connect(self._show_opened)
        document.problems_changed.connect(self._show_problems)
        self.problems.chosen.connect(self._go_to)
        self.start_page.file_chosen.connect(self.files.open)

    def _refresh(self) -> None:
        document = self.document
        self.commands.refresh()
        for page, choice in self.side_bar.choices.items():
            choice.setEnabled(document.is_open or page is self.start_page)
        name = f"{' '.join(document.name.split()).replace('[*]', '[*][*]')}[*] – " if document.is_open else "[*]"
        self.setWindowTitle(f"{name}Wrenchplan")
        self.setWindowModified(document.is_modified)

    def schedule(self) -> None:
        self.side_bar.go_to(self.schedule_page)
        self.scheduler.start()

    def print_pdf(self) -> None:
        self.files.print_pdf(self.schedule_page.grouping)

    def toggle_problems(self) -> None:
        self._show_problems()
        self.problems.setVisible(not self.problems.isVisible())
        self.problems.setFocus()

    def _show_opened(self) -> None:
        self._is_newly_opened = True
        self.problems.hide()
        self.side_bar.go_to(self.schedule_page)

    def _show_problems(self) -> None:
        problems = self.document.problems
        self.problems.set_problems(problems)
        self.commands.problems.setIconText(tally(problems))
        wear_icon(self.commands.problems, *(ICONS[problems[0].severity] if problems else ("check-circle-outline",)))
        if self._is_newly_opened and self.document.is_settled and self.document.overview.plan is self.document.plan:
            self._is_newly_opened = False
            if errors_among(problems) or self.document.flagged:
                self.problems.show()

    def _show_failure(self, heading: str, problems: Sequence[Problem]) -> None:
        self.status.say(heading)
        self.problems.set_problems(problems, heading)
        self.problems.show()

    def _go_to(self, problem: Problem) -> None:
        if problem.operations:
            self.side_bar.stack.setCurrentWidget(self.schedule_page)
            self.side_bar.choices[self.schedule_page].setChecked(True)
            self.document.select(problem.operations)

    def show_unexpected(self, error: BaseException) -> None:
        text = f"{logged(error)}\n\nYour plan is still open. Save it before you go on."
        if not self._shows_unexpected:  # an error in painting would otherwise pile up boxes
            self._shows_unexpected = True
            box = message_box(self, QMessageBox.Icon.Critical, text)
            box.finished.connect(lambda: setattr(self, "_shows_unexpected", False))
            box.open()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open(next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.document.is_modified and not self._may_close:
            event.ignore()
            self.files.after_keeping_changes(lambda: QTimer.singleShot(0, self.close_without_asking))
            return
        remember("window", bytes(self.saveGeometry().toHex().data()).decode())
        self.jobs.close()

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()
