"""A shutdown against its baseline: the S-curve, what drives the finish, and the next shift."""

from typing import NamedTuple

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QComboBox, QTabWidget

from wrenchplan.analysis.look_ahead import HEADINGS, LookAhead, next_shift, shift_words
from wrenchplan.model.plan import Plan
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import as_sentence
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.pictures.s_curve import s_curve
from wrenchplan_desktop.pictures.view import PictureView
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.layouts import ContentOrEmpty, EmptyState, column_of
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.results_table import ResultsTable
from wrenchplan_desktop.widgets.while_shown import WhileShown
from wrenchplan_desktop.window.exports import save_view

SHIFTS_OFFERED = 21


class _Found(NamedTuple):
    ahead: LookAhead
    chain: ResultTable


def _found(plan: Plan) -> _Found | str:
    from wrenchplan.scheduling.forecast import outlook_of

    outlook = outlook_of(plan)
    return outlook if isinstance(outlook, str) else _Found(LookAhead(outlook), outlook.chain_table())


class ShutdownPanel(ContentOrEmpty):
    def __init__(self, document: Document) -> None:
        self.tabs = QTabWidget(documentMode=True)
        super().__init__(self.tabs, EmptyState("S-curve, forecast and look-ahead", "", ()))
        self._document = document
        self._ahead: LookAhead | None = None
        self._finding, self._drawing, self._listing = (Latest(document.jobs) for _ in range(3))
        self.curve, self.shift = PictureView("S-curve"), QComboBox()
        self.chain = ResultsTable("What drives the finish", "No work is left that has a date.")
        self.sheet = ResultsTable("Look-ahead", "There is no work in this shift.")
        self._notes = [label("", "muted", wrap=True) for _ in range(2)]
        for note in self._notes:
            note.setMargin(6)
        self.shift.setAccessibleName("Shift")
        self.tabs.addTab(self.curve, "S-curve")
        self.tabs.addTab(column_of(self._notes[0], self.chain), "What drives the finish")
        self.tabs.addTab(column_of(self.shift, self._notes[1], self.sheet), "Look-ahead")
        action(self.curve, "Save as a picture…", lambda: save_view(self.curve, document, "S-curve"), "image-outline")
        self.shift.activated.connect(self._list_shift)
        self.chain.clicked.connect(lambda index: self._select(self.chain, index))
        self.sheet.clicked.connect(lambda index: self._select(self.sheet, index))
        self.show_content(False)
        WhileShown(self, self._refresh, document.overview_changed)

    @property
    def report(self) -> str:
        """The one that prints what is shown."""
        return "look-ahead" if self.tabs.currentWidget().isAncestorOf(self.sheet) else "shutdown"

    def _refresh(self) -> None:
        plan = self._document.overview.plan
        self._finding.ask(lambda: _found(plan), self._show)

    def _show(self, found: _Found | str) -> None:
        self.show_content(not isinstance(found, str))
        if isinstance(found, str):
            self.empty.text.setText(as_sentence(found))
            return
        before, self._ahead, outlook = self._ahead, found.ahead, found.ahead.outlook
        self.curve.draw_to_fit(self._drawing, lambda width: s_curve(outlook, width))
        self.chain.set_table(found.chain)
        for note in self._notes:
            note.setText(" ".join(outlook.warnings()))
            note.setVisible(bool(note.text()))
        chosen, shifts, now = self.shift.currentText(), found.ahead.shifts[:SHIFTS_OFFERED], outlook.clock.now
        self.shift.clear()
        self.shift.addItems([shift_words(outlook, shift) for shift in shifts])
        kept = self.shift.findText(chosen) if before and before.outlook.clock.now == now else -1
        if shift := next_shift(shifts, now):
            self.shift.setCurrentIndex(kept if kept >= 0 else shifts.index(shift))
        self._list_shift()

    def _list_shift(self) -> None:
        ahead, chosen = self._ahead, self.shift.currentIndex()

        def table() -> ResultTable:
            parts = ahead.sheet(ahead.shifts[chosen]) if ahead and chosen >= 0 else ()
            return ResultTable(
                "Look-ahead", ("What", *HEADINGS), [(one.title, *row) for one in parts for row in one.rows]
            )

        self._listing.ask(table, self.sheet.set_table)

    def _select(self, view: ResultsTable, index: QModelIndex) -> None:
        table = view.results.table
        self._document.select([str(table.rows[index.row()][table.headings.index("Operation")])])
