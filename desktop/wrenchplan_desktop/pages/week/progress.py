"""The promised and scheduled operations, with what has become of them."""

from PySide6.QtWidgets import QWidget

from wrenchplan.editing.week import as_planned, with_progress
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Status
from wrenchplan.schema import tables
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.sheet import Sheet
from wrenchplan_desktop.grid.view import CellNote
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.search_box import SearchBox

HEADINGS = (
    "Order",
    "Operation",
    "Description",
    "Duration (h)",
    "Status",
    "Remaining (h)",
    "Actual (h)",
    "Actual finish",
    "Start",
)
ADVICE = "Progress also comes in with a newer export: File, Merge a list or workbook."


class ProgressPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.grid = document, Sheet(document, tables.OPERATIONS, HEADINGS)
        self.grid.sheet.shown_rows = self._rows
        self.done = action(self, "Mark done", lambda: self._mark(Status.DONE), "check", "Ctrl+Shift+X")
        self.started = action(self, "Mark started", lambda: self._mark(Status.STARTED), "play-outline")
        self.reopen = action(self, "Mark open", lambda: self._mark(Status.OPEN), "restore")
        self.as_planned = action(self, "All as planned up to the status date", self._mark_as_planned, "check-all")
        bar = ToolBar()
        for one in (self.done, self.started, self.reopen, self.as_planned):
            bar.add(one)
        bar.add_stretch()
        bar.addWidget(SearchBox(document))
        column_of(bar, self.grid, CellNote(ADVICE, self.grid), inside=self, stretching=self.grid)
        self.setFocusProxy(self.grid)

    def _rows(self, plan: Plan) -> list[int]:
        """In the order of their promised starts, so that a row stays where it is once it is done."""
        finishes = ((one.key, one.actual_finish) for one in plan.operations if one.actual_finish)
        starts = {key: finish for key, finish in finishes if finish >= plan.settings.start}
        starts |= {key: span.start for key, span in plan.schedule.spans.items()}
        starts |= {one.key: one.start for one in plan.baseline if one.start}
        rows = ((plan.operations[row].key, row) for row in self._document.filter.rows(plan)[1])
        return [row for _, row in sorted((starts[key], row) for key, row in rows if key in starts)]

    def _mark(self, status: Status) -> None:
        keys = {self._document.plan.operations[row].key for row in self.grid.selected_indices()}
        self._document.attempt(f"Mark {status.lower()}", lambda plan: with_progress(plan, keys, status))

    def _mark_as_planned(self) -> None:
        self._document.attempt("Mark all as planned", as_planned)
