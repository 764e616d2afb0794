"""Asking where to write a file."""

import re
from pathlib import Path

from PySide6.QtWidgets import QAbstractSpinBox, QFileDialog, QMessageBox, QWidget

from wrenchplan.model.problems import PlanError
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.preferences import remembered
from wrenchplan_desktop.widgets.plain_text import message_box

Button = QMessageBox.StandardButton
LONGEST_STEM = 80  # Windows allows 260 characters for the whole path
_DEVICE = re.compile(r"(?i)^(con|prn|aux|nul|com\d|lpt\d)(?= *\.)")  # no file's name on Windows, whatever its ending


def finish_typing(window: QWidget) -> None:
    """What stands in an open cell editor, or in a number's box, counts as typed."""
    for grid in window.findChildren(Grid):
        grid.finish_typing()
    if isinstance(box := window.focusWidget(), QAbstractSpinBox):
        box.interpretText()


def _fit_for_a_name(text: str) -> str:
    return re.sub(r'[\\/:*?"<>|\s\x00-\x1f]+', " ", text)


def proposed_path(document: Document, name_end: str, ending: str) -> Path:
    """Beside the plan, and named after it."""
    stem = document.path.name.removesuffix(".bak").rpartition(".")[0] if document.path else ""
    stem = stem or _fit_for_a_name(document.name)[:LONGEST_STEM].strip(" .") or "Plan"
    name_end = _fit_for_a_name(name_end).rstrip()
    folder = document.path.parent if document.path else Path(remembered("folder", str(Path.home())))
    return folder / _DEVICE.sub(r"\1 plan", f"{stem.removesuffix(name_end)}{name_end}{ending}")


def ask_where(
    window: QWidget,
    document: Document,
    title: str,
    name_end: str,
    kinds: list[tuple[str, str]],
    usual: Path | None = None,
) -> tuple[Path, int] | None:
    """The file to write, and which of the kinds was chosen. A kind is a name and an ending."""
    finish_typing(window)
    filters = [f"{kind} (*{ending})" for kind, ending in kinds]
    proposed = str(usual or proposed_path(document, name_end, kinds[0][1]))
    name, kind = QFileDialog.getSaveFileName(window, title, proposed, ";;".join(filters))
    if not name:
        return None
    chosen = filters.index(kind) if kind in filters else 0
    if chosen and name == proposed:  # only the kind was changed
        name = str(Path(name).with_suffix(""))
    path = Path(name if name.lower().endswith(tuple(ending for _, ending in kinds)) else name + kinds[chosen][1])
    if path != Path(name) and path.exists():  # the dialog asked about the name as it was typed
        box = message_box(window, QMessageBox.Icon.Question, f"{path.name} already exists. Replace it?")
        box.setStandardButtons(Button.Yes | Button.No)
        if box.exec() != Button.Yes:
            return None
    return path, chosen


def say_not_written(window: QWidget, error: PlanError) -> None:
    message_box(window, QMessageBox.Icon.Warning, str(error)).open()
