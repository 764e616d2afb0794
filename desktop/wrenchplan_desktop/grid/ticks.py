"""A grid with names down its side, whose cells can be set by a click or a single key."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from wrenchplan_desktop.grid.model import GridModel
from wrenchplan_desktop.grid.painting import BUTTON
from wrenchplan_desktop.grid.view import Grid
from wrenchplan_desktop.widgets.table import LEFT

NARROWEST, WIDEST = 46, 170
TICKED = "✓"
TICK_KEYS = {"1": "1", "x": "1", "X": "1", "0": ""}


class TickGrid(Grid):
    def __init__(self, model: GridModel, name: str) -> None:
        super().__init__(model, name)
        self.verticalHeader().show()
        self.verticalHeader().setDefaultAlignment(LEFT)
        self.verticalHeader().setMaximumWidth(WIDEST + 60)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        model.modelReset.connect(self._lay_columns)

    def _lay_columns(self) -> None:
        for column, heading in enumerate(self.cells.headings):
            self.setColumnWidth(column, min(max(self.fontMetrics().horizontalAdvance(heading) + 18, NARROWEST), WIDEST))

    def _turn(self, row: int, column: int) -> bool:
        following = self.cells.after_click(row, column) if row >= 0 else None
        if following is not None:
            self._write({(row, column): following})
        return following is not None

    def _is_on_button(self, point: QPointF) -> bool:
        index = self.indexAt(point.toPoint())
        is_near = index.isValid() and abs(self.visualRect(index).center().x() - point.x()) <= BUTTON / 2 + 2
        return is_near and self.cells.after_click(index.row(), index.column()) is not None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        is_plain_click = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if is_plain_click and self._is_on_button(event.position()):
            self._turn(self.currentIndex().row(), self.currentIndex().column())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._is_on_button(event.position()):
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        if event.key() == Qt.Key.Key_Space and not event.modifiers() and self._turn(row, column):
            return
        if row >= 0 and event.text() in self.cells.quick_keys and self.cells.kind(row, column):
            self._write(dict.fromkeys(self._selected_cells(), self.cells.quick_keys[event.text()]))
        else:
            super().keyPressEvent(event)
