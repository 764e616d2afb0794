"""Printing the week's pack in one click, and the strip that says where it went."""

from collections.abc import Callable
from functools import partial
from itertools import chain, count
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from wrenchplan.model.paper import PACK, PrintOptions
from wrenchplan.model.problems import PlanError
from wrenchplan.model.progress import part_of
from wrenchplan.model.words import as_sentence, counted
from wrenchplan_desktop.document.document import Document, Findings
from wrenchplan_desktop.document.filtering import Filter
from wrenchplan_desktop.document.jobs import Job
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.pages.reports.printer import send_to_printer
from wrenchplan_desktop.printing.devices import write_pages
from wrenchplan_desktop.printing.job import NOTHING, Pages, PrintJob, nothing_to_print
from wrenchplan_desktop.printing.pack import PackPages, cautions
from wrenchplan_desktop.widgets.notice_bar import NoticeBar
from wrenchplan_desktop.window.save_dialog import ask_where, finish_typing, proposed_path

SHARE_FOR_LAYOUT = 0.3


def _unused(path: Path) -> Path:
    """An earlier pack is the record of what was handed out, and may be open in a viewer."""
    numbered = (path.with_stem(f"{path.stem} ({n})") for n in count(2))
    return next(one for one in chain([path], numbered) if not one.exists())


class PackNotice(NoticeBar):
    def __init__(self, document: Document, show_choice: Callable[[], object]) -> None:
        super().__init__()
        self._document, self._show_choice = document, show_choice
        self._job: Job | None = None
        document.changed.connect(self.hide)  # its pages are then those of another plan

    def print_pack(self) -> None:
        finish_typing(self.window())
        self._write(proposed_path(self._document, self._name_end, ".pdf"), _unused)

    @property
    def _name_end(self) -> str:
        return f" pack {self._document.plan.settings.start:%Y-%m-%d}"

    def _write_elsewhere(self) -> None:
        if chosen := ask_where(self.window(), self._document, "Save the pack", self._name_end, [("PDF", ".pdf")]):
            self._write(chosen[0], Path)

    def _open(self, path: Path) -> None:
        self.show()  # for the printer, once it has been looked through
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute())):
            self._document.refuse(f"No program on this computer opens {path.name}.")

    def _write(self, wanted: Path, settled: Callable[[Path], Path]) -> None:
        document = self._document
        plan, shown, found = document.plan, document.overview, document.findings

        def work(job: Job) -> tuple[Pages, Path, list[str]]:
            if not plan.schedule.spans:
                raise nothing_to_print("nothing is scheduled. Press F9 first")
            overview = shown if shown.plan is plan else Overview(plan)
            flagged = (found if found.plan is plan else Findings(overview.backlog)).flagged
            laying_out = part_of(job.watch, 0, SHARE_FOR_LAYOUT)
            pages = PackPages(PrintJob(overview, PrintOptions(PACK), Filter(), flagged, laying_out))
            broken = [f"a rule is broken for {counted(len(flagged), 'operation')}; F8 lists them"] if flagged else []
            warnings = broken + cautions(pages)
            return pages, write_pages(pages, settled(wanted), part_of(job.watch, SHARE_FOR_LAYOUT, 1))[0], warnings

        def take(made: tuple[Pages, Path, list[str]]) -> None:
            pages, path, warnings = made
            if document.plan is not plan:
                warnings = ["the plan has been changed since", *warnings]
            answers: dict[str, Callable[[], object]] = {
                "Open it": partial(self._open, path),
                "To the printer…": partial(send_to_printer, self.window(), document, pages),
                "Choose the reports": self._show_choice,
            }
            written = (
                f"{counted(len(pages), 'page')} written to {path.name}, in the folder {path.absolute().parent.name}"
            )
            self.tell(" ".join(map(as_sentence, [written, *warnings])), answers)

        def refuse(error: PlanError) -> None:
            if error.problems[0].message.startswith(NOTHING):
                document.refuse(as_sentence(error.problems[0].message))
            else:
                self.tell(str(error), {"Save it elsewhere…": self._write_elsewhere})

        if self._job not in document.jobs.running:
            self.hide()
            self._job = document.jobs.start("Printing the pack", work, take, refuse, stoppable=True)
