"""Opens a grid's cell editors, and takes their text."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QDate, QRect
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from wrenchplan_desktop.grid.cell_editor import CellEditor
from wrenchplan_desktop.grid.model import GridModel
from wrenchplan_desktop.widgets.table import Index

NARROWEST_EDITOR = 110


class CellDelegate(QStyledItemDelegate):
    def __init__(
        self,
        view: QTableView,
        model: GridModel,
        commit: Callable[[Index, str, bool], None],
    ) -> None:
        """`commit` gets the cell, its text, and whether that differs from what stood there."""
        super().__init__(view)
        self._view, self._model, self._commit = view, model, commit
        self._original = ""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        row, column = index.row(), index.column()
        kind = self._model.kind(row, column)
        assert kind is not None
        first_day = QDate(*self._model.document.plan.settings.start.timetuple()[:3])
        editor = CellEditor(parent, kind, self._model.choices(row, column), first_day)
        self._original = self._model.text(row, column)
        editor.begin_with(self._original)
        editor.textEdited.connect(lambda text: self._model.try_text(row, column, text))
        editor.finished.connect(lambda with_tab: self._finish(editor, with_tab))
        return editor

    def _finish(self, editor: CellEditor, with_tab: bool) -> None:
        self.commitData.emit(editor)
        hints = QStyledItemDelegate.EndEditHint
        self.closeEditor.emit(editor, hints.EditNextItem if with_tab else hints.SubmitModelCache)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Left empty: Qt calls this whenever the model changes, which would wipe what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, CellEditor)
        text, is_changed = editor.value, editor.value != self._original
        self._original = text
        self._commit(index, text, is_changed)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        box = QRect(option.rect)
        box.setWidth(max(box.width(), NARROWEST_EDITOR))
        box.moveRight(min(box.right(), max(option.rect.right(), self._view.viewport().width() - 1)))
        editor.setGeometry(box)
