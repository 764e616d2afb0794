"""What the studies' dialogs share, and the question before a table is replaced."""

from collections.abc import Callable
from itertools import zip_longest

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialogButtonBox, QMessageBox, QVBoxLayout, QWidget

from wrenchplan.editing import EditError
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.words import listed
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.widgets.dialog import Dialog
from wrenchplan_desktop.widgets.plain_text import message_box

SIZE = QSize(900, 540)


class StudyDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, confirming: str) -> None:
        super().__init__(parent, title, SIZE)
        self.box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self.box.addButton(confirming, QDialogButtonBox.ButtonRole.AcceptRole)
        self.confirm.setDefault(True)
        self.box.accepted.connect(self.accept)
        self.box.rejected.connect(self.reject)

    def lay_out(self, *parts: QWidget) -> None:
        """Above the buttons. The last one gets the spare height."""
        layout = QVBoxLayout(self)
        for part in (*parts, self.box):
            layout.addWidget(part, part is parts[-1])


def _loses_cells(old: OtherSheet, new: OtherSheet | None) -> bool:
    lines = zip_longest(old.rows, new.rows if new else (), fillvalue=())
    return any(was is not None and was != now for line in lines for was, now in zip_longest(*line))


def replace_tables(parent: QWidget, document: Document, name: str, edit: Callable[[Plan], Plan]) -> None:
    """Makes the change, but asks first if a study's table would lose anything by it."""
    try:
        new = {sheet.name: sheet for sheet in edit(document.plan).other_sheets}
    except EditError as error:
        document.refuse(str(error), error.operations)
        return
    lost = [old.name for old in document.plan.other_sheets if _loses_cells(old, new.get(old.name))]
    if not lost:
        document.attempt(name, edit)
        return
    box = message_box(parent, QMessageBox.Icon.Question, f"Replace what is now in {listed(lost)}?")
    box.setInformativeText("Ctrl+Z brings it back.")
    box.addButton("Replace", QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: document.attempt(name, edit))
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.open()
