"""Exporting the plan, a picture or tables of results: the dialogs, and the background jobs behind them."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from wrenchplan.files.book import save_results
from wrenchplan.files.examples import example
from wrenchplan.files.formats import PROJECT, WORKBOOK, Format, save
from wrenchplan.model.plan import Plan
from wrenchplan.model.results import ResultTable
from wrenchplan.model.size_limits import MOST_CELLS_IN_A_PICTURE, past_limit
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.pictures.grid import grid_picture
from wrenchplan_desktop.pictures.shapes import Picture
from wrenchplan_desktop.pictures.view import PictureView
from wrenchplan_desktop.printing.devices import KINDS, write_picture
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
            refuse = partial(say_not_written, self._window)
            self._jobs.start(title, lambda _: save(plan, path), lambda _: self.said.emit(done), refuse)


def _export_picture(parent: QWidget, document: Document, name: str, picture: Callable[[], Picture]) -> None:
    kinds = [(kind, ending) for ending, kind in KINDS.items()]
    _export(parent, document, f"Save the {name} as a picture", name, kinds, lambda path: write_picture(picture(), path))


def save_view(view: PictureView, document: Document, name: str) -> None:
    picture = view.picture
    _export_picture(view, document, name, lambda: picture)


def save_grid(grid: Grid, document: Document, title: str) -> None:
    model = grid.cells
    if (cells := model.count * len(model.headings)) > MOST_CELLS_IN_A_PICTURE:
        size = past_limit(cells, "cells", MOST_CELLS_IN_A_PICTURE)
        document.refuse(f"The table is too large for a picture: it has {size}. Export the plan to Excel instead.")
        return
    rows, columns = range(model.count), range(len(model.headings))
    lines = [[model.headerData(row, Qt.Orientation.Vertical), *(model.text(row, n) for n in columns)] for row in rows]
    strong = {(row, n) for row in rows for n in columns if model.is_strong(row, n)}
    headings = ["", *model.headings]
    _export_picture(grid, document, title.lower(), lambda: grid_picture(title, [headings, *lines], strong))


def export_results(
    parent: QWidget, document: Document, name: str, tables: Sequence[ResultTable] | Callable[[], Sequence[ResultTable]]
) -> None:
    """Tables that are slow to make come as a function."""

    def write(path: Path) -> None:
        save_results(tables() if callable(tables) else tables, path)

    export_workbook(parent, document, name, write)


def export_workbook(parent: QWidget, document: Document, name: str, write: Callable[[Path], None]) -> None:
    _export(parent, document, "Export the result to Excel", name, [(WORKBOOK.name, WORKBOOK.writes)], write)


def _export(
    parent: QWidget,
    document: Document,
    title: str,
    name: str,
    kinds: list[tuple[str, str]],
    write: Callable[[Path], None],
) -> None:
    if chosen := ask_where(window := parent.window(), document, title, f" {name}", kinds):
        path = chosen[0]
        doing, done, refuse = f"Writing {path.name}", f"Written to {path.name}.", partial(say_not_written, window)
        document.jobs.start(doing, lambda _: write(path), lambda _: document.said.emit(done), refuse)
