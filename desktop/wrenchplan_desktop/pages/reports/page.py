"""The Reports page: the settings, a live preview, and the ways to a printer or a file."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QImage, QPixmap, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QSpinBox, QWidget

from wrenchplan.editing.pack import options_of, pack_of, place_in, row_for, with_report
from wrenchplan.model.paper import PACK, REPORTS, WITH_FILTER
from wrenchplan.model.problems import Place
from wrenchplan.model.progress import Watch
from wrenchplan.model.records import PackReport
from wrenchplan.model.words import as_sentence, counted, number
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.filtering import Filter
from wrenchplan_desktop.document.jobs import Job, Jobs, Latest
from wrenchplan_desktop.pages.reports.options_form import OptionsForm
from wrenchplan_desktop.pages.reports.pack_list import PackList
from wrenchplan_desktop.pages.reports.printer import send_to_printer
from wrenchplan_desktop.printing.devices import ENDINGS, page_image, sheet_points, write_pages
from wrenchplan_desktop.printing.job import Pages, PrintJob, StudyResult
from wrenchplan_desktop.printing.pack import cautions, laid_out
from wrenchplan_desktop.printing.reports import crew_sheets
from wrenchplan_desktop.widgets.actions import ToolBar, action, zoom_actions
from wrenchplan_desktop.widgets.layouts import column_of, scrolled
from wrenchplan_desktop.widgets.notice_bar import NoticeBar
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.search_box import SearchBox
from wrenchplan_desktop.widgets.while_shown import WhileShown
from wrenchplan_desktop.window.exports import export_results
from wrenchplan_desktop.window.save_dialog import ask_where, say_not_written

BORDER, ZOOM_STEP, MOST_ZOOM = 12, 1.5, 12
PATIENCE_MS = 400  # for so long the old page stays, so that nothing flickers


class Preview(QScrollArea):
    """One page of a print. Only that page is drawn, and in the background, so a long print takes no more memory."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(widgetResizable=True)
        self.sheet, self._work = label("", "muted", size=1.1, wrap=True), Latest(jobs)
        self._shown: tuple[Pages, int] | None = None
        self._zoom = 1.0  # against the whole page
        self.setObjectName("preview")
        self.setAccessibleName("Preview")
        self.sheet.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setWidget(self.sheet)

    def say(self, text: str) -> None:
        self._shown = None
        self.sheet.setMinimumSize(0, 0)
        self.sheet.setText(text)

    def show_page(self, pages: Pages, index: int) -> None:
        self._shown = shown = pages, index
        room, sheet, ratio = self.maximumViewportSize(), sheet_points(pages, index), self.devicePixelRatioF()
        fit = min((room.width() - 2 * BORDER) / sheet.width(), (room.height() - 2 * BORDER) / sheet.height())
        dots = max(0.05, fit) * self._zoom * ratio

        def take(image: QImage) -> None:
            if self._shown is shown:
                image.setDevicePixelRatio(ratio)
                self.sheet.setPixmap(QPixmap.fromImage(image))
                self.sheet.setMinimumSize(image.deviceIndependentSize().toSize() if self._zoom > 1 else QSize(0, 0))

        self._work.ask(lambda: page_image(pages, index, dots), take)

    def zoom(self, factor: float) -> None:
        self._zoom = min(max(1, self._zoom * factor), MOST_ZOOM)
        if self._shown:
            self.show_page(*self._shown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._zoom == 1:
            self.zoom(1)


class ReportsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.form, self.preview = document, OptionsForm(), Preview(document.jobs)
        self.pages: Pages | None = None
        self._laying_out: Job | None = None
        self._result: StudyResult | None = None
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._say_if_busy)
        self.number = QSpinBox(minimum=1, prefix="Page ")
        self.number.setAccessibleName("Page")
        self.print = action(self, "Print…", self._print)
        self.save = action(self, "Save as PDF or pictures…", self._save, "file-pdf-box")
        self.to_excel = action(self, "Export to Excel…", self._export, "microsoft-excel")
        self.to_pack = action(self, "Add to the pack", self._add_to_pack, "playlist-plus")
        self.to_pack.setToolTip("Prints this report, with these settings, whenever the week's pack is printed")
        self.pack, self.notice = PackList(document), NoticeBar()
        bar, middle = ToolBar(), QWidget()
        bar.add(self.print).setObjectName("main")
        bar.add(self.save)
        bar.add(self.to_pack)
        bar.add(self.to_excel)
        bar.addSeparator()
        bar.add(action(self, "Previous page", self.number.stepDown, "chevron-left", "PgUp"), with_text=False)
        bar.addWidget(self.number)
        bar.add(action(self, "Next page", self.number.stepUp, "chevron-right", "PgDown"), with_text=False)
        for one in zoom_actions(self, lambda steps: self.preview.zoom(ZOOM_STEP**steps)):
            bar.add(one, with_text=False)
        bar.add_stretch()
        bar.addWidget(SearchBox(document))
        beside = QHBoxLayout(middle)
        beside.setContentsMargins(0, 0, 0, 0)
        beside.addWidget(options := scrolled(column_of(self.form, self.pack, stretching=self.pack)))
        options.setFixedWidth(self.form.sizeHint().width() + options.verticalScrollBar().sizeHint().width())
        beside.addWidget(self.preview, 1)
        column_of(bar, self.notice, middle, inside=self)
        self.setFocusProxy(self.form.report)
        self.number.valueChanged.connect(self._show_page)
        self.pack.chosen.connect(self._show_row)
        WhileShown(self, self._lay_out, document.overview_changed, document.filter_changed, self.form.changed)

    def show_study(self, result: StudyResult) -> None:
        self._result = result
        self.form.offer(result.study.name, result.study.question)

    def show_pack(self) -> None:
        self.form.report.setCurrentIndex(self.form.report.findData(PACK))

    def show_place(self, place: Place) -> None:
        self.show_pack()
        self.pack.rows.setCurrentRow(place.index or 0)

    def _show_row(self, row: PackReport) -> None:
        self._document.set_filter(Filter(row.filter))
        self.form.show_options(options_of(row))

    @property
    def _row(self) -> PackReport:
        options = self.form.options
        return row_for(options, self._document.filter.text if options.report in WITH_FILTER else "")

    def _add_to_pack(self) -> None:
        document, row = self._document, self._row
        if document.filter.columns and row.report in WITH_FILTER:
            document.refuse("The pack keeps a filter's words, not ticks in columns. Clear those, and type the words.")
        else:
            document.attempt(self.to_pack.text(), lambda plan: with_report(plan, row))
            document.set_filter(Filter())
            self.show_pack()
            self.pack.rows.setCurrentRow(place_in(pack_of(document.plan), row) or 0)

    def _lay_out(self) -> None:
        report, is_new = self.form.options.report, place_in(pack_of(self._document.plan), self._row) is None
        self.pack.setVisible(report == PACK)
        self.to_pack.setVisible(report in REPORTS)
        self.to_pack.setText("Add to the pack" if is_new else "Update the pack")
        document, overview = self._document, self._document.overview
        self.form.set_days(
            overview.clock.moment(overview.first_minute).date(), overview.clock.moment(overview.last_minute - 1).date()
        )
        flagged = document.findings.flagged if document.findings.plan is overview.plan else None
        result = self._result
        given = overview, self.form.options, document.filter, flagged

        def work(job: Job) -> tuple[Pages, list[str]]:
            pages = laid_out(PrintJob(*given, watch=job.check, result=result))
            return pages, cautions(pages)

        def take(pages: Pages | None, remarks: list[str]) -> None:
            if job is self._laying_out:
                self._set_pages(pages)
                words = " ".join(map(as_sentence, remarks))
                if not pages:
                    self.preview.say(words)
                self.notice.tell(words) if pages and words else self.notice.hide()

        if self._laying_out:
            self._laying_out.cancel.set()
        self._set_pages(None)
        self._laying_out = job = document.jobs.start(
            "", work, lambda made: take(*made), lambda error: take(None, [str(error.problems[0])])
        )
        self._patience.start()

    def _say_if_busy(self) -> None:
        if self._laying_out in self._document.jobs.running:
            self.preview.say("Laying out the pages…")

    def _set_pages(self, pages: Pages | None) -> None:
        self.pages = pages
        for one in (self.print, self.save, self.number):
            one.setEnabled(pages is not None)
        self.to_excel.setVisible(pages is not None and pages.job.options.report == "crew-week")
        if pages:
            self.number.setSuffix(f" of {number(len(pages))}")
            self.number.setMaximum(len(pages))
            self._show_page()
            if (points := pages.job.options.points) < self.form.options.points:
                self._document.said.emit(f"The font is {points:g} pt, so that nothing is cut off on this paper.")

    def _show_page(self) -> None:
        if self.pages:
            self.preview.show_page(self.pages, self.number.value() - 1)

    def _save(self) -> None:
        kinds = [(kind, ending) for ending, kind in ENDINGS.items()]
        if (pages := self.pages) and (
            chosen := ask_where(self.window(), self._document, "Save the pages", f" {pages.title.rstrip('?')}", kinds)
        ):
            path = chosen[0]
            self._start(
                f"Writing {path.name}",
                lambda watch: f"{counted(len(pages), 'page')} written to {write_pages(pages, path, watch)[0].name}.",
            )

    def _export(self) -> None:
        if pages := self.pages:
            export_results(self, self._document, "crews", lambda: crew_sheets(pages.job))

    def _print(self) -> None:
        if self.pages:
            send_to_printer(self.window(), self._document, self.pages)

    def _start(self, title: str, work: Callable[[Watch], str]) -> None:
        refused = partial(say_not_written, self.window())
        self._document.jobs.start(title, lambda job: work(job.watch), self._document.said.emit, refused, stoppable=True)
