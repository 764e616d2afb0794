"""The week's way back to the maintenance system as a file: an upload sheet, or the planner's own list filled in."""

from datetime import date, datetime, time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from wrenchplan.files.formats import DATES, WORKBOOK
from wrenchplan.files.handing_back.upload_rows import proposed_system
from wrenchplan.files.handing_back.upload_sheet import (
    HEADINGS,
    SINCE_LAST,
    SINCE_LIST,
    Upload,
    Value,
    upload_of,
    with_handed_back,
    write_upload,
)
from wrenchplan.files.safe_write import refuse_same_file
from wrenchplan.model.listed import MAXIMO, SYSTEMS
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import as_sentence, date_digits
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job, Latest
from wrenchplan_desktop.importing.importer import LAST_LIST, last_mapping
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.dialog import Dialog
from wrenchplan_desktop.widgets.plain_text import label, message_box
from wrenchplan_desktop.widgets.results_table import ResultsTable
from wrenchplan_desktop.window.save_dialog import ask_where, finish_typing, say_not_written

if TYPE_CHECKING:  # openpyxl is slow to load
    from wrenchplan.editing.list_filling import Filled

ROWS = {
    "All scheduled work": "",
    "Only what differs from the imported list": SINCE_LIST,
    "Only what has changed since it was last handed back": SINCE_LAST,
}
NOTE_LINES = 4


def _shown(value: Value) -> Cell:
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return date_digits(value) if isinstance(value, date) and not isinstance(value, datetime) else value


def _has_schedule(window: QWidget, document: Document) -> bool:
    finish_typing(window)
    if not document.plan.schedule.spans:
        document.refuse("Nothing is scheduled, so there are no dates to hand back. Press F9 to schedule.")
    return bool(document.plan.schedule.spans)


def _spare_own_files(path: Path, document: Document) -> None:
    if document.path:
        refuse_same_file(path, document.path, "the file that the plan came from")
    if last := remembered(LAST_LIST):
        refuse_same_file(path, Path(last), "your own list")


class UploadDialog(Dialog):
    """Shows the very rows that will be written."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, "Export an upload sheet", QSize(880, 520))
        self._window, self._document, self._previews = window, document, Latest(document.jobs)
        self._upload: Upload | None = None
        self._asked = 0  # only the answer to the last question is shown
        self.system, self.rows, self.site = QComboBox(), QComboBox(), QLineEdit(remembered("Maximo site"))
        self.system.addItems(SYSTEMS)
        self.system.setPlaceholderText("Choose the maintenance system")
        self.system.setCurrentIndex(self.system.findText(proposed_system(document.plan) or remembered("system")))
        self.rows.addItems(list(ROWS))
        self.site.setPlaceholderText("For work orders whose list gave none")
        self.table, self.summary = ResultsTable("The sheet's rows"), label(bold=True)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("What to know of this sheet")
        self.notes.setFixedHeight(NOTE_LINES * self.fontMetrics().lineSpacing() + 12)
        self.remembers = QCheckBox("&Remember these rows as handed back")
        self.remembers.setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.save = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        layout, self._form = QVBoxLayout(self), QFormLayout()
        for name, field in (("&For", self.system), ("R&ows", self.rows), ("&Site", self.site)):
            self._form.addRow(name, field)
        layout.addLayout(self._form)
        for widget in (self.summary, self.table, self.notes, self.remembers, buttons):
            layout.addWidget(widget, widget is self.table)
        for changed in (self.system.currentIndexChanged, self.rows.currentIndexChanged, self.site.textChanged):
            changed.connect(self._ask)
        buttons.accepted.connect(self._write)
        buttons.rejected.connect(self.reject)
        document.changed.connect(self._ask)
        self._ask()

    def done(self, result: int) -> None:
        self._asked += 1
        super().done(result)

    def _ask(self) -> None:
        plan, system = self._document.plan, self.system.currentText()
        since, site = ROWS[self.rows.currentText()], self.site.text()
        self._upload, self._asked = None, (asked := self._asked + 1)
        self._form.setRowVisible(self.site, system == MAXIMO)
        self.save.setEnabled(False)

        def work() -> tuple[Upload | PlanError, ResultTable]:
            try:
                upload = upload_of(plan, system, since, site)
            except PlanError as error:
                return error, ResultTable("", (), ())
            return upload, ResultTable("", HEADINGS[system], [list(map(_shown, row)) for row in upload.rows])

        if system:
            self._previews.ask(work, lambda found: self._show(*found) if asked == self._asked else None)
        else:
            self.summary.setText("The plan does not show which system it came from.")
            self.notes.hide()

    def _show(self, found: Upload | PlanError, table: ResultTable) -> None:
        self.table.set_table(table)
        if isinstance(found, Upload):
            self._upload, summary, problems = found, found.summary, found.warnings
        else:
            summary, problems = "No sheet can be made", list(found.problems)
        self.summary.setText(summary)
        self.notes.setPlainText("\n".join(as_sentence(str(one)) for one in problems))
        self.notes.setVisible(bool(problems))
        self.save.setEnabled(bool(self._upload and self._upload.rows))

    def _write(self) -> None:
        upload, document, remembers = self._upload, self._document, self.remembers.isChecked()
        kinds = [(WORKBOOK.name, WORKBOOK.writes), ("Text with commas", DATES.writes)]
        if not (upload and (chosen := ask_where(self, document, self.windowTitle(), f" for {upload.system}", kinds))):
            return
        path, opening = chosen[0], document.opening
        try:
            _spare_own_files(path, document)
        except PlanError as error:
            say_not_written(self, error)
            return

        def done(_: None) -> None:
            if remembers and document.opening == opening:
                document.change("Remember what was handed back", with_handed_back(document.plan, upload))
            document.said.emit(f"{upload.summary}: written to {path.name}.")

        remember("system", upload.system)
        remember("Maximo site", self.site.text())
        refuse = partial(say_not_written, self._window)
        document.jobs.start(f"Writing {path.name}", lambda _: write_upload(upload, path), done, refuse)
        self.accept()


def export_upload_sheet(window: QWidget, document: Document) -> None:
    if _has_schedule(window, document):
        UploadDialog(window, document).open()


def fill_in_list(window: QWidget, document: Document) -> None:
    if not _has_schedule(window, document):
        return
    endings = " ".join(f"*{ending}" for ending in (*WORKBOOK.reads, *DATES.reads))
    proposed, kinds = remembered(LAST_LIST) or remembered("folder"), f"Lists ({endings});;All files (*)"
    if not (name := QFileDialog.getOpenFileName(window, "Which list is to be filled in?", proposed, kinds)[0]):
        return
    source, outputs = Path(name), [(WORKBOOK.name, WORKBOOK.writes)]
    if source.suffix.lower() == ".xlsm":
        outputs.insert(0, ("Excel workbook with macros", ".xlsm"))
    beside = source.with_name(f"{source.stem} filled in{outputs[0][1]}")
    if not (chosen := ask_where(window, document, "Save the filled-in copy", "", outputs, beside)):
        return
    plan, path, mapping = document.plan, chosen[0], last_mapping()
    try:
        _spare_own_files(path, document)
    except PlanError as error:
        say_not_written(window, error)
        return

    def work(job: Job) -> "Filled":
        from wrenchplan.editing.list_filling import fill_list

        return fill_list(plan, source, path, mapping=mapping, watch=job.watch)

    def done(result: "Filled") -> None:
        document.said.emit(said := f"{result.summary}: written to {path.name}.")
        if result.warnings:
            text = "\n\n".join([said, *(as_sentence(str(one)) for one in result.warnings)])
            message_box(window, QMessageBox.Icon.Information, text).open()

    document.jobs.start(f"Filling in {source.name}", work, done, partial(say_not_written, window), stoppable=True)
