"""What stands beside the year: one week's calls, or what levelling has found."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QPushButton, QTabWidget, QVBoxLayout, QWidget

from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import date_digits
from wrenchplan.studies.year import LevelYear
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.results_table import ResultsTable

MOST_LOAD_LINES = 8


class Panel(QWidget):
    closed = Signal()

    def __init__(self, body: QWidget) -> None:
        super().__init__()
        self.title, self.text = label(bold=True, wrap=True), label("", "muted", wrap=True)
        self._buttons, layout = QHBoxLayout(), QVBoxLayout(self)
        layout.setContentsMargins(8, 8, 4, 4)
        layout.addWidget(self.title)
        layout.addWidget(self.text)
        layout.addWidget(body, 1)
        layout.addLayout(self._buttons)
        self._buttons.addStretch(1)
        self.close_button = self.add_button("Close", self.closed.emit)
        self.hide()

    def add_button(self, text: str, does: Callable[[], object]) -> QPushButton:
        self._buttons.insertWidget(1, button := QPushButton(text))
        button.clicked.connect(lambda: does())
        return button


class WeekPanel(Panel):
    call_chosen = Signal(int)

    def __init__(self) -> None:
        self.table, self._calls = ResultsTable("The week's calls", "No call is in this week."), list[int]()
        super().__init__(self.table)
        for chosen in (self.table.clicked, self.table.activated):
            chosen.connect(lambda index: self.call_chosen.emit(self._calls[index.row()]))

    def show_week(self, loads: list[str], calls: list[int], table: ResultTable) -> None:
        self._calls = calls
        self.title.setText(table.title)
        self.text.setText("\n".join(loads[:MOST_LOAD_LINES] + ["…"] * (len(loads) > MOST_LOAD_LINES)))
        self.table.set_table(table)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.set_characters((12, 6, 12))


class LevelPanel(Panel):
    applied = Signal()

    def __init__(self) -> None:
        self.tabs = QTabWidget(documentMode=True)
        super().__init__(self.tabs)
        self.peaks, self.dates = ResultsTable("Peaks"), ResultsTable("First dates", "No date would change.")
        self.overloaded = ResultsTable("Overloaded", "No week is overloaded.")
        for table in (self.dates, self.peaks, self.overloaded):
            self.tabs.addTab(table, table.accessibleName())
            table.horizontalHeader().setResizeContentsPrecision(0)  # the rows in view
        self.apply = self.add_button("Apply", self.applied.emit)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def show_found(self, found: LevelYear, is_proposal: bool) -> None:
        trades, overloaded, *dates = found.tables
        peaks = {
            "Trade": "Trade",
            "Peak before (h)": "Before",
            "Peak after (h)": "After",
            "Least possible (h)": "Bound",
        }
        note = "Peaks are in hours a week." + ("" if found.bound is None else " None can be lower than its bound.")
        if dates and found.plan.call_weeks:
            note += " They count every call in its due week, where the chart keeps those that were moved."
        self.title.setText(found.headline)
        self.text.setText(" ".join([*found.sentences, note]))
        self.peaks.set_table(_brief(trades, peaks))
        names = {"Week": "Week", "Trade": "Trade", "Work (h)": "Work", "On duty (h)": "On duty"}
        self.overloaded.set_table(_brief(overloaded, names))
        for table in dates:
            self.dates.set_table(_brief(table, {"Routine": "Routine", "Next due": "Next due", "New date": "New date"}))
        for view, names_at in ((self.dates, 0), (self.peaks, 0), (self.overloaded, 1)):
            view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            if view.results.headings:
                view.horizontalHeader().setSectionResizeMode(names_at, QHeaderView.ResizeMode.Stretch)
        self.tabs.setTabVisible(0, bool(dates))
        self.tabs.setCurrentIndex(0 if dates else 1)
        self.apply.setVisible(is_proposal)
        self.close_button.setText("Discard" if is_proposal else "Close")


def _brief(table: ResultTable, headings: dict[str, str]) -> ResultTable:
    """Some of its columns, under shorter headings."""
    kept = {table.headings.index(heading): short for heading, short in headings.items() if heading in table.headings}
    rows = [
        tuple(date_digits(cell) if isinstance(cell, date) else cell for cell in map(row.__getitem__, kept))
        for row in table.rows
    ]
    return ResultTable(table.title, tuple(kept.values()), rows)
