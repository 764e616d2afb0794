"""A table with Excel's keys: type to edit, Enter and Tab move on, copy, paste, fill down."""

from collections.abc import Collection, Iterator

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QGuiApplication, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QMenu, QTableView, QWidget

from wrenchplan.schema.cells import folded
from wrenchplan_desktop.document.jobs import window_first
from wrenchplan_desktop.grid.cell_editor import ENTER, CellDelegate, CellEditor
from wrenchplan_desktop.grid.model import GridModel
from wrenchplan_desktop.grid.painting import paint_cells
from wrenchplan_desktop.grid.regional import first_day_of, plain_text
from wrenchplan_desktop.grid.typed_text import block_of, block_text
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import OneLine, restyle
from wrenchplan_desktop.widgets.table import Index, Table, selected_ranges

OTHER_WORDS = {"name": "person", "employee": "person", "craft": "trade", "team": "crew", "shift": "calendar"}
ONLY_THESE = QItemSelectionModel.SelectionFlag.ClearAndSelect
ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
}
Hint = QAbstractItemDelegate.EndEditHint


class Grid(Table):
    said = Signal(str)  # about the current cell

    def __init__(self, model: GridModel, name: str) -> None:
        super().__init__()
        self.cells, self._fills_selection = model, False
        self._jump: QModelIndex | None = None  # where the arrow key that is being handled leads
        self.setModel(model)
        self.setAccessibleName(name)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # so that Qt scrolls its picture
        self.setItemDelegate(CellDelegate(self, model, self._commit))
        self.setTabKeyNavigation(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        triggers = QTableView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.cell_actions: list[QAction] = [
            action(self, "Cu&t", self._cut, "content-cut", "Ctrl+X", local=True),
            action(self, "&Copy", self.copy, "content-copy", "Ctrl+C", local=True),
            action(self, "Copy with &headings", lambda: self.copy(True), "", "Ctrl+Shift+C", local=True),
            action(self, "&Paste", self.paste, "content-paste", "Ctrl+V", local=True),
            action(self, "C&lear", self._clear, "", "Del", local=True),
            action(self, "Fill &down", self._fill_down, "arrow-expand-down", "Ctrl+D", local=True),
            action(self, "Set all &selected cells…", self._edit_all, "", "Ctrl+Return", local=True),
        ]
        self.line_actions: list[QAction] = []  # on whole rows and columns
        self.selectionModel().currentChanged.connect(self._say_mark)
        model.dataChanged.connect(self._say_mark)

    def paintEvent(self, event: QPaintEvent) -> None:
        window_first()
        with QPainter(self.viewport()) as painter:
            paint_cells(painter, self, self.cells, event.rect())

    def _say_mark(self) -> None:
        index = self.currentIndex()
        mark = self.cells.mark(index.row(), index.column()) if index.isValid() else None
        self.said.emit(mark.message if mark else "")

    def shown_columns(self) -> list[int]:
        return [column for column in range(self.cells.columnCount()) if not self.isColumnHidden(column)]

    def offered_columns(self) -> list[int]:
        """With those that are hidden only until they are needed."""
        return self.shown_columns()

    def reveal(self, columns: Collection[int]) -> None:
        for column in columns:
            self.setColumnHidden(column, False)

    def selected_rows(self) -> list[int]:
        return sorted({row for part in selected_ranges(self) for row in range(part.top(), part.bottom() + 1)})

    def _selected_columns(self) -> list[int]:
        parts = selected_ranges(self)
        return [n for n in self.shown_columns() if any(part.left() <= n <= part.right() for part in parts)]

    def _selected_cells(self) -> Iterator[tuple[int, int]]:
        """Without the empty last row, unless it is all that is selected."""
        shown, end = self.shown_columns(), self.cells.count - self.cells.can_grow
        for part in selected_ranges(self):
            columns = [column for column in shown if part.left() <= column <= part.right()]
            yield from ((row, column) for row in range(part.top(), min(part.bottom() + 1, end)) for column in columns)

    def go_to(self, row: int, column: int) -> None:
        self.reveal([column])
        self.selectionModel().setCurrentIndex(self.cells.index(row, column), ONLY_THESE)
        self.scrollTo(self.currentIndex())

    def select_block(self, rows: range, first_column: int, last_column: int) -> None:
        last_row = min(rows[-1], self.cells.count - 1)
        corners = self.cells.index(rows[0], first_column), self.cells.index(last_row, last_column)
        self.selectionModel().select(QItemSelection(*corners), ONLY_THESE)

    def _write(self, texts: dict[tuple[int, int], str], name: str = "", is_pasted: bool = False) -> None:
        kinds = ((cell, self.cells.kind(min(cell[0], self.cells.count - 1), cell[1])) for cell in texts)
        first_day = first_day_of(self.cells.document.plan.settings)
        if writable := {
            cell: plain_text(kind, texts[cell], first_day) if is_pasted else texts[cell] for cell, kind in kinds if kind
        }:
            self.cells.write(writable, name)

    def _commit(self, index: Index, text: str, is_changed: bool) -> None:
        if self._fills_selection and len(self.selected_rows()) > 1:
            self._write({cell: text for cell in self._selected_cells() if cell[1] == index.column()}, "Set many cells")
        elif is_changed:
            self._write({(index.row(), index.column()): text})

    def _editor(self) -> CellEditor | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, CellEditor) else None

    def _begin_typing(self) -> None:
        if self.cells.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable and not self._editor():
            self.edit(self.currentIndex())

    def finish_typing(self) -> bool:
        if editor := self._editor():
            self.commitData(editor)
            self.closeEditor(editor, Hint.NoHint)
        return editor is not None

    def _edit_all(self) -> None:
        """As in Excel, this may also end the typing."""
        self._fills_selection = True
        if not self.finish_typing():
            self._begin_typing()
            self._fills_selection = self._editor() is not None

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, Hint.NoHint)
        moves = {
            Hint.SubmitModelCache: Qt.Key.Key_Down,
            Hint.EditNextItem: Qt.Key.Key_Tab,
            Hint.EditPreviousItem: Qt.Key.Key_Backtab,
        }
        filled, self._fills_selection = self._fills_selection, False
        self.cells.try_text(-1, -1, None)
        if hint in moves and not filled:
            self._press(moves[hint])

    def _press(self, key: Qt.Key) -> None:
        super().keyPressEvent(QKeyEvent(QKeyEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER and self.state() != QTableView.State.EditingState:
            self._press(Qt.Key.Key_Up if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else Qt.Key.Key_Down)
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._begin_typing()
            if editor := self._editor():
                editor.pick()
        elif event.key() in ARROWS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            if self.currentIndex().isValid() and not self._editor():
                self._jump = self._edge(*ARROWS[event.key()])
                keys = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
                super().keyPressEvent(QKeyEvent(event.type(), event.key(), keys))
                self._jump = None
        else:
            super().keyPressEvent(event)

    def moveCursor(self, cursorAction: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        return super().moveCursor(cursorAction, modifiers) if self._jump is None else self._jump

    def _edge(self, down: int, right: int) -> QModelIndex:
        """As in Excel: the last cell of this filled run, or else the next filled cell, or else the table's edge."""
        row, column, shown = self.currentIndex().row(), self.currentIndex().column(), self.shown_columns()
        if down:
            rows = range(row + down, self.cells.count - self.cells.can_grow if down > 0 else -1, down)
            way = [(n, column) for n in rows]
        else:
            way = [(row, n) for n in shown[::right] if (n - column) * right > 0]
        place = row, column
        is_in_run = bool(way and self.cells.text(*place) and self.cells.text(*way[0]))
        for cell in way:
            is_filled = bool(self.cells.text(*cell))
            if is_in_run and not is_filled:
                break
            place = cell
            if is_filled and not is_in_run:
                break
        return self.cells.index(*place)

    def copy(self, with_headings: bool = False) -> None:
        columns, end = self._selected_columns(), self.cells.count - self.cells.can_grow
        rows = [[self.cells.shown(row, column) for column in columns] for row in self.selected_rows() if row < end]
        headings = [[self.cells.headings[column] for column in columns]] if with_headings else []
        QGuiApplication.clipboard().setText(block_text(headings + rows))

    def _cut(self) -> None:
        self.copy()
        self._clear("Cut")

    def _clear(self, name: str = "Clear cells") -> None:
        self._write(dict.fromkeys(self._selected_cells(), ""), name)

    def _fill_down(self) -> None:
        cells = sorted(self._selected_cells())
        if cells:
            top = cells[0][0] - (cells[0][0] == cells[-1][0] > 0)  # a single row takes from the one above
            texts = {(row, column): self.cells.text(top, column) for row, column in cells if row > top}
            self._write(texts, "Fill down")

    def paste(self) -> None:
        """One cell fills the whole selection. A first line of our headings says where each column goes."""
        block = block_of(QGuiApplication.clipboard().text())
        rows, columns = self.selected_rows(), self._selected_columns()
        if not (block and rows and columns):
            return
        if len(block) == len(block[0]) == 1 and len(rows) * len(columns) > 1:
            self._write(dict.fromkeys(self._selected_cells(), block[0][0]), "Paste", is_pasted=True)
            return
        by_heading = {folded(heading): column for column, heading in enumerate(self.cells.headings)}
        by_heading = {word: by_heading[ours] for word, ours in OTHER_WORDS.items() if ours in by_heading} | by_heading
        by_heading = {name.partition(" (")[0]: column for name, column in by_heading.items()} | by_heading
        has_headings = len(block) > 1 and all(folded(heading) in by_heading for heading in block[0])
        if has_headings:
            targets = [by_heading[folded(heading)] for heading in block.pop(0)]
        else:
            targets = [column for column in self.shown_columns() if column >= columns[0]]
            if any(text.strip() for line in block for text in line[len(targets) :]):  # so it has a workbook's columns
                targets = [column for column in self.offered_columns() if column >= columns[0]]
        lines = range(rows[0], rows[0] + len(block))
        is_too_long = not self.cells.can_grow and lines.stop > self.cells.count
        if is_too_long or any(text.strip() for line in block for text in line[len(targets) :]):
            self.cells.document.refuse("Nothing was pasted, as the block reaches beyond the table.")
            return
        texts = {
            (row, column): text
            for row, line in zip(lines, block, strict=True)
            for column, text in zip(targets, line, strict=False)
        }
        self._write(texts, "Paste", is_pasted=True)
        self.reveal({column for (_, column), text in texts.items() if text.strip()})
        self.select_block(lines, min(column for _, column in texts), max(column for _, column in texts))

    def fill_menu(self, menu: QMenu, column: int) -> None:
        menu.addActions(self.cell_actions)
        if self.line_actions:
            menu.addSeparator()
            menu.addActions(self.line_actions)

    def show_menu(self, at: QPoint, column: int) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu, max(0, column))
        menu.popup(at)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.show_menu(event.globalPos(), self.currentIndex().column())


class CellNote(OneLine):
    """The line below a page's grids that says what is wrong with the current cell."""

    def __init__(self, advice: str, *grids: Grid) -> None:
        super().__init__("muted")
        self._advice = advice
        self.setContentsMargins(10, 3, 10, 3)
        self.setText(advice)
        for grid in grids:
            grid.said.connect(lambda message, grid=grid: self._say(grid, message))

    def advise(self, advice: str) -> None:
        if advice != self._advice:
            self._advice = advice
            self.setText(advice)

    def _say(self, grid: Grid, message: str) -> None:
        focus = self.window().focusWidget()
        if focus is not None and (focus is grid or grid.isAncestorOf(focus)):
            self.setText(message or self._advice)
            restyle(self, "error" if message else "muted")
