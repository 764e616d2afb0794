"""Paints a grid's cells, and opens their editors."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QDate, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from wrenchplan.model.problems import Severity
from wrenchplan_desktop.grid.cell_editor import CellEditor
from wrenchplan_desktop.grid.model import GridModel
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.table import LEFT, RIGHT, Index

NARROWEST_EDITOR = 110


class CellDelegate(QStyledItemDelegate):
    def __init__(
        self,
        view: QTableView,
        model: GridModel,
        usual_day: Callable[[], QDate],
        commit: Callable[[Index, str, bool], None],
    ) -> None:
        """`commit` gets the cell, its text, and whether that differs from what stood there."""
        super().__init__(view)
        self._view, self._model, self._usual_day, self._commit = view, model, usual_day, commit
        self._slanted = QFont(view.font())
        self._slanted.setItalic(True)
        self._original = ""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, row, column, box, shades = self._model, index.row(), index.column(), option.rect, colours()
        text, mark, state = model.text(row, column), model.mark(row, column), option.state
        if state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, shades.selected)
        elif model.kind(row, column) is None:
            painter.fillRect(box, shades.group)
        if mark:
            self._paint_mark(
                painter, box, QColor(shades.warning if mark.severity is Severity.WARNING else shades.error)
            )
        if shown := text or model.hint(row, column):
            painter.setPen(shades.text if text else shades.muted)
            painter.setFont(option.font if text else self._slanted)
            shown = option.fontMetrics.elidedText(
                shown.replace("\n", " "), Qt.TextElideMode.ElideRight, box.width() - 10
            )
            painter.drawText(
                box.adjusted(6, 0, -6 * model.is_number(row, column), 0),
                RIGHT if model.is_number(row, column) else LEFT,
                shown,
            )
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(QColor(shades.accent), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(1, 1, -1, -1))

    def _paint_mark(self, painter: QPainter, box: QRect, shade: QColor) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(shade)
        painter.drawPolygon([box.topLeft(), box.topLeft() + QPoint(9, 0), box.topLeft() + QPoint(0, 9)])
        shade.setAlpha(40)
        painter.fillRect(box, shade)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        row, column = index.row(), index.column()
        kind = self._model.kind(row, column)
        assert kind is not None
        editor = CellEditor(parent, kind, self._model.choices(row, column), self._usual_day())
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
