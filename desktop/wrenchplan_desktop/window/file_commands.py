"""Open, save, export and print: the dialogs, and the background jobs behind them."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from wrenchplan.files.examples import example
from wrenchplan.files.formats import FORMATS, WORKBOOK, WPLAN, load, save
from wrenchplan.model.paper import PAPER_SIZES
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan.model.words import counted
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt.rows import Grouping
from wrenchplan_desktop.preferences import add_recent_file, remember, remembered
from wrenchplan_desktop.printing.pdf import write_gantt
from wrenchplan_desktop.widgets.plain_text import message_box

Button = QMessageBox.StandardButton


class FileCommands(QObject):
    said = Signal(str)
    failed = Signal(str, object)  # a heading, and the problems

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs = window, document, document.jobs

    def choose_and_open(self) -> None:
        endings = " ".join(f"*{ending}" for file_format in FORMATS for ending in file_format.reads)
        kinds = f"Workbooks and plans ({endings});;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", remembered("folder"), kinds)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        self.after_keeping_changes(lambda: self._open(path.name, lambda: load(path), path))

    def open_example(self, name: str) -> None:
        self.after_keeping_changes(lambda: self._open(f"the example {name}", lambda: example(name), None))

    def _open(self, name: str, read: Callable[[], Plan], path: Path | None) -> None:
        replaced = self._document.plan

        def take(overview: Overview) -> None:
            if job.cancel.is_set():
                self.said.emit(f"{name} was not opened.")
            elif self._document.plan is replaced:
                self._take_opened(overview, path)
            else:
                self.after_keeping_changes(lambda: self._take_opened(overview, path))

        def refuse(error: PlanError) -> None:
            self.failed.emit(f"{name} could not be opened.", error.problems)

        job = self._jobs.start(f"Opening {name}", lambda _: Overview(read()), take, refuse, stoppable=True)

    def _take_opened(self, overview: Overview, path: Path | None) -> None:
        if path:
            self._note_file(path)
        self._document.open(overview, path)
        plan = overview.plan
        self.said.emit(f"{counted(len(plan.orders), 'order')} with {counted(len(plan.operations), 'operation')}.")

    def after_keeping_changes(self, then: Callable[[], object]) -> None:
        """Goes on at once where nothing would be lost, and else once the planner has saved or given up the changes."""
        if not self._document.is_modified:
            then()
            return
        box = message_box(self._window, QMessageBox.Icon.Question, f'Save the changes to "{self._document.name}"?')
        box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
        box.setDefaultButton(Button.Save)
        answer = box.exec()
        if answer == Button.Save:
            self.save(then)
        elif answer == Button.Discard:
            then()

    def save(self, then: Callable[[], object] | None = None) -> None:
        """A workbook that was opened is never written over: it may hold things that a plan does not."""
        path = self._document.path
        if path and path.suffix.lower() == WPLAN.writes:
            self._save(path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        if chosen := self._ask_where("Save", "", WPLAN.writes, [WPLAN.name]):
            self._save(chosen[0], then)

    def _save(self, path: Path, then: Callable[[], object] | None) -> None:
        plan = self._document.plan

        def saved(_: None) -> None:
            self._note_file(path)
            self._document.mark_saved(plan, path)
            self.said.emit(f"Saved as {path.name}.")
            if then:
                self.after_keeping_changes(then)

        self._jobs.start(f"Saving {path.name}", lambda _: save(plan, path), saved, self._not_written)

    def export(self) -> None:
        if chosen := self._ask_where("Export to Excel", " scheduled", WORKBOOK.writes, [WORKBOOK.name]):
            plan, path = self._document.plan, chosen[0]
            title, done = f"Exporting {path.name}", f"Exported to {path.name}."
            self._jobs.start(title, lambda _: save(plan, path), lambda _: self.said.emit(done), self._not_written)

    def print_pdf(self, grouping: Grouping) -> None:
        plan = self._document.plan
        if not plan.schedule.spans:
            self.said.emit("There is nothing to print yet. Press F9 to schedule.")
            return
        papers = sorted(PAPER_SIZES, key=lambda paper: paper != remembered("paper", "A3"))
        chosen = self._ask_where("Print the Gantt chart to PDF", " Gantt", ".pdf", [f"PDF on {p}" for p in papers])
        if not chosen:
            return
        path, paper = chosen[0], papers[chosen[1]]
        remember("paper", paper)

        def work(job: Job) -> int:
            def goes_on(share: float) -> bool:
                job.report(job.title, share)
                return not job.cancel.is_set()

            return write_gantt(Overview(plan), path, paper, grouping, goes_on)

        def done(pages: int) -> None:
            self.said.emit(f"{counted(pages, 'page')} written to {path.name}." if pages else "Printing was stopped.")

        self._jobs.start(f"Printing {path.name}", work, done, self._not_written, stoppable=True)

    def _ask_where(self, title: str, name_end: str, ending: str, kinds: list[str]) -> tuple[Path, int] | None:
        """The file to write, and which of the kinds was chosen."""
        document = self._document
        stem = document.path.stem if document.path else re.sub(r'[\\/:*?"<>|\s]+', " ", document.name).strip()
        folder = document.path.parent if document.path else Path(remembered("folder", str(Path.home())))
        filters = [f"{kind} (*{ending})" for kind in kinds]
        proposed = str(folder / f"{stem.removesuffix(name_end)}{name_end}{ending}")
        name, kind = QFileDialog.getSaveFileName(self._window, title, proposed, ";;".join(filters))
        if not name:
            return None
        path = Path(name if name.lower().endswith(ending) else name + ending)
        if path != Path(name) and path.exists():  # the dialog asked about the name as it was typed
            box = message_box(self._window, QMessageBox.Icon.Question, f"{path.name} already exists. Replace it?")
            box.setStandardButtons(Button.Yes | Button.No)
            if box.exec() != Button.Yes:
                return None
        return path, filters.index(kind) if kind in filters else 0

    def _not_written(self, error: PlanError) -> None:
        message_box(self._window, QMessageBox.Icon.Warning, str(error)).open()

    def _note_file(self, path: Path) -> None:
        add_recent_file(path)
        remember("folder", str(path.absolute().parent))
