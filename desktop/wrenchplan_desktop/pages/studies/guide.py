"""Fills a preference table by asking about one pair of jobs at a time."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from wrenchplan.editing.sequencing import open_pairs
from wrenchplan.model.words import counted
from wrenchplan.schema.study_tables import EITHER, FIRST, LATER
from wrenchplan_desktop.pages.studies.matrix_model import MatrixModel
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import OneLine, label, menu_text

LONGEST_LINE = 60


class Guide(QWidget):
    finished = Signal()

    def __init__(self, table: MatrixModel) -> None:
        super().__init__()
        self._table, self._skipped = table, set[tuple[int, int]]()
        self.pair: tuple[int, int] | None = None
        self.buttons, self.left = {sign: QPushButton() for sign in (FIRST, LATER, EITHER)}, OneLine("muted")
        self.buttons[EITHER].setText("3   No preference")
        self.skip, layout, foot = QPushButton("Ask later"), QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(24, 24, 24, 24)
        layout.addWidget(label("Which is better done first?", size=1.3, bold=True))
        for key, (sign, button) in enumerate(self.buttons.items(), 1):
            button.setObjectName("choice")
            button.setMinimumSize(100, 56)
            button.clicked.connect(lambda _=False, sign=sign: self._answer(sign))
            action(self, sign, button.click, "", str(key), sign, local=True)
            layout.addWidget(button)
        foot.addWidget(self.left, 1)
        foot.addWidget(self.skip)
        layout.addLayout(foot)
        layout.addStretch(1)
        self.skip.clicked.connect(self._skip)
        self.setFocusProxy(self.buttons[EITHER])

    def ask_next(self) -> None:
        matrix, pairs = self._table.matrix, open_pairs(self._table.matrix)
        if self._skipped.issuperset(pairs):
            self._skipped.clear()
        self.pair = next((pair for pair in pairs if pair not in self._skipped), None)
        if self.pair is None:
            self.finished.emit()
            return
        for key, sign, name in ((1, FIRST, matrix.rows[self.pair[0]]), (2, LATER, matrix.columns[self.pair[1]])):
            words = " ".join(f"{name} {self._table.about.get(name, '')}".split())[:LONGEST_LINE]
            self.buttons[sign].setText(f"{key}   {menu_text(words)}")
        self.left.setText(f"{counted(len(pairs), 'pair')} to go. Ctrl+Z takes an answer back.")

    def _answer(self, sign: str) -> None:
        if self.pair:
            self._table.write({self.pair: sign}, "Answer a pair")

    def _skip(self) -> None:
        if self.pair:
            self._skipped.add(self.pair)
            self.ask_next()
