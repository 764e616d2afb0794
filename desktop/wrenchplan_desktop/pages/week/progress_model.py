"""The rows of the Progress tab: operations under headings, each of which can be ticked."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont

from wrenchplan.analysis.missed import reasons_of
from wrenchplan.analysis.progress_list import Entry, share_done
from wrenchplan.editing.cells import cell_text, with_cells
from wrenchplan.editing.recording import with_reasons
from wrenchplan.editing.week import with_typed_progress
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import FINISHED, Status, share_of
from wrenchplan.model.words import day_words
from wrenchplan.schema import cells
from wrenchplan.schema.cells import Kind
from wrenchplan.schema.tables import OPERATIONS
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.model import Choices, GridModel, Mark, Texts
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.table import ALIGNMENT, BACKGROUND, CHECK, DISPLAY, FONT, RIGHT, Index

JOB, WHY = "Job", "Why missed"
TYPED = ("Status", "Remaining (h)", "Actual (h)", "Actual finish")  # columns of Operations
HEADINGS = (JOB, "Operation", "TAG", "People", "Done", *TYPED, WHY)
Places = dict[str, tuple[date, str, Any]]  # by operation: its day, its crew, and what it is sorted by


class Row(NamedTuple):
    entries: Sequence[Entry]
    heading: str = ""  # none for an operation
    depth: int = 0
    is_day: bool = False
    is_order: bool = False
    is_step: bool = False  # below its order's heading


def places_of(entries: Sequence[Entry]) -> Places:
    return {one.task.key: (one.day, one.crew, (one.finish, one.task.row)) for one in entries}


def by_day_and_crew(entries: Sequence[Entry], places: Places) -> list[Row]:
    rows, ordered = [], sorted(entries, key=lambda one: places[one.task.key])
    for day, of_day in grouped_by(ordered, lambda one: places[one.task.key][0]).items():
        rows.append(Row(of_day, day_words(day), is_day=True))
        for crew, own in grouped_by(of_day, lambda one: places[one.task.key][1]).items():
            rows.append(Row(own, crew, 1))
            rows += _orders(own, 2)
    return rows


def _orders(entries: Sequence[Entry], depth: int) -> Iterator[Row]:
    """Each with its steps below it. One row does where a lone step has no words of its own."""
    for name, own in grouped_by(entries, lambda one: one.task.order.id).items():
        task = own[0].task
        if len(own) == 1 and task.title in (task.order.description, task.operation.description):
            yield Row(own, depth=depth)
        else:
            yield Row(own, task.order.description or name, depth, is_order=True)
            yield from (Row([one], depth=depth + 1, is_step=True) for one in own)


def by_order(entries: Sequence[Entry], places: Places) -> list[Row]:
    return list(_orders(sorted(entries, key=lambda one: places[one.task.key][2]), 0))


GROUPINGS: dict[str, Callable[[Sequence[Entry], Places], list[Row]]] = {
    "By day and crew": by_day_and_crew,
    "By order": by_order,
}


def _done_words(entries: Sequence[Entry]) -> str:
    """Of the labour hours. It is rounded down, so that 100% means finished."""
    if all(one.task.status in FINISHED for one in entries):
        return "100%" if any(one.task.status is Status.DONE for one in entries) else ""
    earned = sum(one.labour_hours * share_done(one.task) for one in entries)
    share = share_of(earned, sum(one.labour_hours for one in entries)) or 0
    return f"{min(99, int(100 * share + 1e-6))}%"


class ProgressModel(GridModel):
    ticked = Signal(int)

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent, HEADINGS, document)
        self.rows: list[Row] = []

    def set_rows(self, rows: list[Row]) -> None:
        """Where they are the same rows, the selection stays."""
        before, after = ([one.heading or one.entries[0].task.key for one in own] for own in (self.rows, rows))
        if before == after:
            self.rows = rows
            self.say_all_changed()
        else:
            self.beginResetModel()
            self.rows, self.count = rows, len(rows)
            self.endResetModel()

    def text(self, row: int, column: int) -> str:
        line, heading = self.rows[row], HEADINGS[column]
        if heading == "Done":
            return _done_words(line.entries)
        task, promise = line.entries[0].task, line.entries[0].promise
        if line.heading:
            of_order = {"Operation": task.order.id, "TAG": task.order.tag} if line.is_order else {}
            return line.heading if heading == JOB else of_order.get(heading, "")
        if heading == "Status" and task.status is not task.operation.status:
            return str(task.status)  # its order's
        if heading in TYPED:
            return cell_text(task.operation, OPERATIONS.named(heading))
        job = task.operation.description if line.is_step else task.title
        texts = {JOB: job or task.key, "Operation": task.key, "TAG": task.order.tag, "People": line.entries[0].people}
        return texts.get(heading, promise.reason if promise else "")

    def kind(self, row: int, column: int) -> Kind | None:
        line, heading = self.rows[row], HEADINGS[column]
        if heading == WHY:
            return cells.NAME if any(one.promise for one in line.entries) else None
        return OPERATIONS.named(heading).kind if heading in TYPED and not line.heading else None

    def choices(self, row: int, column: int) -> Choices:
        if HEADINGS[column] == WHY:
            return Choices(reasons_of(self.document.plan), is_closed=False)
        return super().choices(row, column)

    def mark(self, row: int, column: int) -> Mark | None:
        line = self.rows[row]
        problem = self.document.findings.at_cell.get((id(line.entries[0].task.operation), HEADINGS[column]))
        return Mark(problem.severity, problem.message) if problem and not line.heading else None

    def promised(self, row: int) -> list[str]:
        """Those that a reason in this row is for. A heading's passes over what is done."""
        line = self.rows[row]
        own = (one for one in line.entries if one.promise)
        return [one.task.key for one in own if not (line.heading and one.task.status is Status.DONE)]

    def write(self, texts: Texts, name: str = "") -> None:
        reasons, typed = dict[str, str](), defaultdict[str, dict[str, str]](dict)
        for (row, column), text in sorted(texts.items()):
            if HEADINGS[column] == WHY:
                reasons.update(dict.fromkeys(self.promised(row), text))
            else:
                typed[self.rows[row].entries[0].task.key][HEADINGS[column]] = text

        def change(plan: Plan) -> Plan:
            edits = {row: typed[one.key] for row, one in enumerate(plan.operations) if one.key in typed}
            return with_reasons(with_typed_progress(plan, with_cells(plan, OPERATIONS, edits), edits), reasons)

        self.document.attempt(name or f"Edit {HEADINGS[next(iter(texts))[1]]}", change)

    def state(self, row: int) -> Qt.CheckState:
        statuses = {one.task.status for one in self.rows[row].entries} - {Status.CANCELLED}
        if statuses == {Status.DONE}:
            return Qt.CheckState.Checked
        return Qt.CheckState.PartiallyChecked if statuses & {Status.DONE, Status.STARTED} else Qt.CheckState.Unchecked

    def cell(self, row: int, column: int, role: int) -> Any:
        line = self.rows[row]
        if role == CHECK:
            return None if column else self.state(row)
        if role == FONT and line.heading and not (line.is_order and line.depth):
            font = QFont()
            font.setBold(True)
            return font
        if role == BACKGROUND and (mark := self.mark(row, column)):
            shade = QColor(colours().warning if mark.severity == "warning" else colours().error)
            shade.setAlpha(50)
            return shade
        if role == BACKGROUND and line.heading and line.depth < 2:
            return QColor(colours().faint_line if line.is_day else colours().group)
        if role == ALIGNMENT and HEADINGS[column] in ("Done", "Remaining (h)", "Actual (h)"):
            return RIGHT
        if role == DISPLAY and not column:
            return "    " * line.depth + self.text(row, column)
        return super().cell(row, column, role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_first = index.isValid() and not index.column()
        return super().flags(index) | Qt.ItemFlag.ItemIsUserCheckable if is_first else super().flags(index)

    def setData(self, index: Index, value: Any, role: int = DISPLAY) -> bool:
        if role == CHECK:
            self.ticked.emit(index.row())
        return role == CHECK
