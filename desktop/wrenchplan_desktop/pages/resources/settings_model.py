"""The plan's settings as a grid."""

from PySide6.QtCore import QObject

from wrenchplan.editing.cells import cell_text, with_settings
from wrenchplan.schema.cells import Kind
from wrenchplan.schema.tables import SETTINGS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.choices import choices_for
from wrenchplan_desktop.grid.model import Choices, GridModel, Mark, Texts

VALUE = 1


class SettingsModel(GridModel):
    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent, ("Setting", "Value", "What it does"), document)
        self.count = len(SETTINGS.columns)
        document.changed.connect(self.say_all_changed)
        document.problems_changed.connect(self.say_all_changed)

    def text(self, row: int, column: int) -> str:
        setting = SETTINGS.columns[row]
        return (setting.heading, cell_text(self.document.plan.settings, setting), setting.help)[column]

    def hint(self, row: int, column: int) -> str:
        return {"End": "open-ended", "Goal": self.document.plan.goal}.get(SETTINGS.columns[row].heading, "")

    def kind(self, row: int, column: int) -> Kind | None:
        return SETTINGS.columns[row].kind if column == VALUE else None

    def choices(self, row: int, column: int) -> Choices:
        return choices_for(self.document.plan, SETTINGS, SETTINGS.columns[row], None)

    def mark(self, row: int, column: int) -> Mark | None:
        problem = self.document.findings.at_cell.get((id(self.document.plan.settings), SETTINGS.columns[row].heading))
        return Mark(problem.severity, problem.message) if problem and column == VALUE else None

    def write(self, texts: Texts, name: str = "") -> None:
        typed = {SETTINGS.columns[row].heading: text for (row, _), text in texts.items()}
        self.document.attempt(name or f"Edit {next(iter(typed))}", lambda plan: with_settings(plan, typed))
