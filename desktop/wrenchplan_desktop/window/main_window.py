"""The main window. It joins the document, the pages and the panels, and does nothing else itself."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QMessageBox

from wrenchplan.files.error_log import logged
from wrenchplan.model.problems import Problem, Severity, errors_among
from wrenchplan.model.records import Goal
from wrenchplan_desktop.databases.commands import DatabaseCommands
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Jobs
from wrenchplan_desktop.document.scheduler import Scheduler
from wrenchplan_desktop.help.first_steps import FirstSteps
from wrenchplan_desktop.help.manual import topic_of_study
from wrenchplan_desktop.help.viewer import show_help
from wrenchplan_desktop.pages.backlog.page import BacklogPage
from wrenchplan_desktop.pages.network.page import NetworkPage
from wrenchplan_desktop.pages.people.absences import AbsenceNotice
from wrenchplan_desktop.pages.people.page import PeoplePage
from wrenchplan_desktop.pages.plant.page import PlantPage
from wrenchplan_desktop.pages.reports.pack_notice import PackNotice
from wrenchplan_desktop.pages.reports.page import ReportsPage
from wrenchplan_desktop.pages.resources.page import ResourcesPage
from wrenchplan_desktop.pages.schedule.page import SchedulePage
from wrenchplan_desktop.pages.start import StartPage
from wrenchplan_desktop.pages.studies.page import StudiesPage
from wrenchplan_desktop.pages.week.breakdown import BreakdownForm
from wrenchplan_desktop.pages.week.calls import CallsOffer
from wrenchplan_desktop.pages.week.page import WeekPage
from wrenchplan_desktop.pages.year.page import YearPage
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.layouts import column_of, splitter
from wrenchplan_desktop.widgets.notice_bar import NoticeBar
from wrenchplan_desktop.widgets.plain_text import message_box
from wrenchplan_desktop.widgets.search_box import SearchBox
from wrenchplan_desktop.window.commands import Commands
from wrenchplan_desktop.window.exports import Outputs
from wrenchplan_desktop.window.plan_files import PlanFiles
from wrenchplan_desktop.window.problems_panel import ProblemsPanel
from wrenchplan_desktop.window.save_dialog import finish_typing
from wrenchplan_desktop.window.side_bar import PAGES, SideBar
from wrenchplan_desktop.window.status_bar import StatusBar
from wrenchplan_desktop.window.views import add_views

USUAL_SIZE = QSize(1500, 900)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.jobs = Jobs(self)
        self.document = document = Document(self.jobs)
        self.scheduler = Scheduler(document)
        self.files, self.outputs = PlanFiles(self, document), Outputs(self, document)
        self.databases = DatabaseCommands(self, document, self.scheduler, self.files.importer)
        self.commands = commands = Commands(self)
        self.status = StatusBar(self.jobs, commands.stop, commands.problems)
        self.problems, self.notice = ProblemsPanel(document), NoticeBar()
        self.first_steps = FirstSteps(document, commands.tutorial.trigger)
        self._may_close = self._is_newly_opened = self._shows_unexpected = False
        self.calls_offer = CallsOffer(document, self._show_calls, self.schedule)
        self.pack_notice = PackNotice(document, self._show_pack)
        self._add_pages()
        panes = splitter(Qt.Orientation.Vertical, (self.side_bar.stack, 500), (self.problems, 170))
        self.absence_notice = AbsenceNotice(document, commands.replan.trigger, self._show_operations)
        notices = (self.notice, self.databases.notice, self.pack_notice, self.absence_notice, self.calls_offer)
        self.setCentralWidget(column_of(*notices, self.first_steps, panes))
        self.menuBar().setCornerWidget(self.databases.bar)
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

    def _add_pages(self) -> None:
        document, commands = self.document, self.commands
        self.start_page = StartPage(
            [commands.open, commands.new, *commands.examples],
            [self.databases.read, commands.template],
            [commands.tutorial],
        )
        self.backlog_page, self.network_page = BacklogPage(document), NetworkPage(document)
        self.schedule_page = SchedulePage(
            document,
            self.scheduler,
            [commands.run, commands.afresh, commands.breakdown],
            [commands.export, commands.print, commands.pack],
        )
        self.plant_page, self.resources_page = PlantPage(document), ResourcesPage(document)
        self.people_page, self.studies_page = PeoplePage(document, self.schedule), StudiesPage(document)
        self.week_page = WeekPage(
            document, self.scheduler, [commands.breakdown, commands.replan], self.calls_offer, commands.pack
        )
        self.reports_page = ReportsPage(document)
        self.year_page = YearPage(document, commands.merge)
        self.side_bar = SideBar(self)
        pages = (
            *(self.start_page, self.backlog_page, self.schedule_page, self.network_page, self.plant_page),
            *(self.resources_page, self.people_page, self.studies_page, self.week_page, self.year_page),
            self.reports_page,
        )
        for page, facts in zip(pages, PAGES, strict=True):
            self.side_bar.add_page(page, facts)
        self.people_page.week.bar.add(commands.print)
        add_views(
            self.side_bar, self.schedule_page, self.network_page, self.plant_page, self.people_page, self.studies_page
        )
        commands.fill_menus([*self.side_bar.choices.values(), self.side_bar.views_menu.menuAction()])

    def _connect(self) -> None:
        document = self.document
        for changed in (document.changed, document.saved, document.undo_stack.indexChanged, self.scheduler.changed):
            changed.connect(self._refresh)
        mouse = self.schedule_page.mouse
        for said in (document.said, self.files.said, self.outputs.said, self.scheduler.said, mouse.said):
            said.connect(self.status.say)
        for failed in (self.files.failed, self.scheduler.failed, self.databases.failed):
            failed.connect(self._show_failure)
        self.jobs.stopped.connect(lambda title: self.status.say(f"{title} was stopped.") if title else None)
        self.files.warned.connect(self.notice.tell)
        document.refused.connect(lambda message, _: self.status.say(message, is_refusal=True))
        document.changed.connect(self.status.forget_refusal)
        document.opened.connect(self._show_opened)
        document.problems_changed.connect(self._show_problems)
        for pointed_at in (self.problems.chosen, document.pointed_at):
            pointed_at.connect(self._go_to)
        document.example_wanted.connect(self.files.open_example)
        self.files.example_chosen.connect(self.studies_page.turn_to)
        document.print_wanted.connect(self.reports_page.show_study)
        document.print_wanted.connect(lambda: self.side_bar.go_to(self.reports_page))
        self.files.database_chosen.connect(self.databases.ask_to_read)
        self.start_page.file_chosen.connect(self.files.open)

    def _refresh(self) -> None:
        document = self.document
        self.commands.refresh()
        for page, choice in self.side_bar.choices.items():
            choice.setEnabled(document.is_open or page is self.start_page)
        for view in self.side_bar.views.values():
            view.setEnabled(document.is_open)
        title = document.name + (f" ({document.plan.scenario})" if document.plan.scenarios else "")
        name = f"{' '.join(title.split()).replace('[*]', '[*][*]')}[*] – " if document.is_open else "[*]"
        self.setWindowTitle(f"{name}Wrenchplan")
        self.setWindowModified(document.is_modified)

    def schedule(self, afresh: bool = False) -> None:
        """Mends the schedule, once there is one."""
        finish_typing(self)
        if self.side_bar.page is self.week_page and self.scheduler.would_mend and not afresh:
            self.week_page.show_changes()
        else:
            self.side_bar.go_to(self.schedule_page)
        self.scheduler.start(afresh)

    def ask_for_breakdown(self) -> None:
        finish_typing(self)
        self.scheduler.warm_up()
        BreakdownForm(self, self.document).open()

    def show_print(self) -> None:
        """The report that goes with the page that is open."""
        finish_typing(self)
        form, page = self.reports_page.form, self.side_bar.page
        is_shutdown = page is self.week_page and self.document.plan.goal is Goal.SHORTEST
        report = self.week_page.shutdown.report if is_shutdown else self.side_bar.facts[page].report
        if report := "people-week" if self.people_page.week.isVisible() else report:
            form.report.setCurrentIndex(form.report.findData(report))
        if page is self.schedule_page and self.schedule_page.grouping != "Order":
            form.grouping.setCurrentText(self.schedule_page.grouping)
        if page is self.reports_page:
            self.reports_page.print.trigger()
        self.side_bar.go_to(self.reports_page)

    def search(self) -> None:
        if self.document.is_open and not self.side_bar.page.findChild(SearchBox):
            self.side_bar.go_to(self.backlog_page)
        if box := self.side_bar.page.findChild(SearchBox):
            box.setFocus()
            box.field.selectAll()

    def show_help(self) -> None:
        page = self.side_bar.page
        is_study = page is self.studies_page and self.studies_page.shows_study
        topic = topic_of_study(self.studies_page.study.question) if is_study else self.side_bar.facts[page].topic
        show_help(self, topic)

    def toggle_problems(self) -> None:
        self._show_problems()
        self.problems.setVisible(not self.problems.isVisible())
        (self.problems if self.problems.isVisible() else self.side_bar.page).setFocus()

    def _show_opened(self) -> None:
        self._is_newly_opened = True
        self.problems.hide()
        self.notice.hide()
        for one in QApplication.topLevelWidgets():
            if one.isVisible() and one.windowType() == Qt.WindowType.Popup:
                one.close()  # a form or menu about the plan that was open before
        plan = self.document.plan
        if not plan.schedule.spans and self.studies_page.turn_to_filled():
            self.side_bar.go_to(self.studies_page)
        elif not plan.schedule.spans and len(plan.routines) > len(plan.orders):
            self.side_bar.go_to(self.year_page)
        else:
            self.side_bar.go_to(self.schedule_page if plan.orders else self.backlog_page)

    def _show_problems(self) -> None:
        findings = self.document.findings
        self.problems.show_findings(self.commands.problems)
        if self._is_newly_opened and findings.plan is self.document.plan:
            self._is_newly_opened = False
            if errors_among(findings.problems) or findings.flagged or any(one.meant for one in findings.problems):
                self.problems.show()

    def _show_failure(self, heading: str, problems: Sequence[Problem]) -> None:
        self.status.say(heading, is_refusal=True)
        self.problems.set_problems(problems, heading)
        self.problems.show()

    def _show_pack(self) -> None:
        self.reports_page.show_pack()
        self.side_bar.go_to(self.reports_page)

    def _show_calls(self) -> None:
        self.side_bar.go_to(self.week_page)
        self.week_page.tabs.setCurrentWidget(self.week_page.calls)

    def _show_operations(self, keys: Sequence[str]) -> None:
        self.side_bar.go_to(self.schedule_page)
        self.document.select(keys)

    def _go_to(self, problem: Problem) -> None:
        """A broken rule is seen on the chart, and faulty data in its cell."""
        homes: dict[str, Any] = {sheet: page for page, facts in self.side_bar.facts.items() for sheet in facts.sheets}
        page = homes.get(problem.place.sheet) if self.document.is_open and not problem.place.file else None
        if problem.operations and (
            not page or (problem.severity is Severity.VIOLATION and page is not self.people_page)
        ):
            self._show_operations(problem.operations)
        elif page:
            self.side_bar.go_to(page)
            page.show_place(problem.place)

    def show_unexpected(self, error: BaseException) -> None:
        text = f"{logged(error)}\n\nYour plan is still open, and a copy is kept for recovery."
        self.files.autosave.catch_up()
        if not self._shows_unexpected:  # an error in painting would otherwise pile up boxes
            self._shows_unexpected = True
            box = message_box(self, QMessageBox.Icon.Critical, text)
            box.finished.connect(lambda: setattr(self, "_shows_unexpected", False))
            box.open()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.files.look_for_changes_on_disk()
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.side_bar.fit(event.size())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open(*(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing(self)
        if self.document.is_modified and not self._may_close:
            event.ignore()
            self.files.after_keeping_changes(lambda: QTimer.singleShot(0, self.close_without_asking))
            return
        remember("window", bytes(self.saveGeometry().toHex().data()).decode())
        self.jobs.close()
        self.files.close()
        self.document.undo_stack.blockSignals(True)  # it would signal once more as it is destroyed

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()
