"""Export: the dialogs, and the background jobs behind them."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from wrenchplan.files.examples import example
from wrenchplan.files.formats import PROJECT, WORKBOOK, Format, save
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.window.save_dialog import ask_where, say_not_written

CAUTIONS = {PROJECT: "Its notes hold the whole plan, people and absences included."}


class Outputs(QObject):
    said = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs = window, document, document.jobs

    def export(self, file_format: Format = WORKBOOK) -> None:
        self._write("Export", " scheduled", file_format, lambda: self._document.plan)

    def save_template(self) -> None:
        self._write("Save a blank workbook", " blank", WORKBOOK, lambda: example("template"))

    def _write(self, title: str, name_end: str, file_format: Format, plan_now: Callable[[], Plan]) -> None:
        if chosen := ask_where(self._window, self._document, title, name_end, [(file_format.name, file_format.writes)]):
            plan, path = plan_now(), chosen[0]
            title, done = f"Exporting {path.name}", f"Exported to {path.name}. {CAUTIONS.get(file_format, '')}"
            if unknown := file_format.cannot_carry(plan):
                done += f" {unknown}."
            self._jobs.start(title, lambda _: save(plan, path), lambda _: self.said.emit(done), self._not_written)

    def _not_written(self, error: PlanError) -> None:
        say_not_written(self._window, error)
