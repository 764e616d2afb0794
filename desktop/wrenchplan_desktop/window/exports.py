"""Saving a picture or some tables of results: the dialog, and the background job behind it."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from wrenchplan.files.book import save_results
from wrenchplan.files.formats import WORKBOOK
from wrenchplan.model.results import ResultTable
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.pictures.grid import grid_picture
from wrenchplan_desktop.pictures.shapes import Picture
from wrenchplan_desktop.printing.devices import KINDS, write_picture
from wrenchplan_desktop.window.save_dialog import ask_where, say_not_written

MOST_CELLS_IN_A_PICTURE = 20_000


def export_picture(parent: QWidget, document: Document, name: str, picture: Callable[[], Picture]) -> None:
    kinds = [(kind, ending) for ending, kind in KINDS.items()]
    _export(parent, document, f"Save the {name} as a picture", name, kinds, lambda path: write_picture(picture(), path))


def save_grid(grid: Grid, document: Document, title: str) -> None:
    model = grid.cells
    if model.count * len(model.headings) > MOST_CELLS_IN_A_PICTURE:
        document.refuse("The table is too large for a picture; export the plan to Excel instead.")
        return
    rows, columns = range(model.count), range(len(model.headings))
    lines = [[model.headerData(row, Qt.Orientation.Vertical), *(model.text(row, n) for n in columns)] for row in rows]
    strong = {(row, n) for row in rows for n in columns if model.is_strong(row, n)}
    headings = ["", *model.headings]
    export_picture(grid, document, title.lower(), lambda: grid_picture(title, [headings, *lines], strong))


def export_results(parent: QWidget, document: Document, name: str, tables: Sequence[ResultTable]) -> None:
    kinds = [(WORKBOOK.name, WORKBOOK.writes)]
    _export(parent, document, "Export the result to Excel", name, kinds, lambda path: save_results(tables, path))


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
        document.jobs.start(
            f"Writing {path.name}",
            lambda _: write(path),
            lambda _: document.said.emit(f"Written to {path.name}."),
            lambda error: say_not_written(window, error),
        )
