"""Fits a matrix's columns to its grid, and the jobs' titles to its headers."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QTableView

from wrenchplan_desktop.grid.ticks import NARROWEST, WIDEST
from wrenchplan_desktop.pages.studies.matrix_model import MatrixModel
from wrenchplan_desktop.widgets.lettering import wrapped_by_words

PAD, ROW_PAD = 10, 18
MOST_TITLE_LINES = 3
FOR_A_TITLE, FOR_A_ROW_TITLE, ENOUGH_FOR_A_ROW = 8, 42, 24  # digits


class FittedHeaders(QObject):
    def __init__(self, grid: QTableView, model: MatrixModel) -> None:
        super().__init__(grid)
        self._grid, self._model, self._width, self.wanted_width = grid, model, 0, 0
        style = "QHeaderView::section { color: palette(text); %s }"
        grid.verticalHeader().setStyleSheet(style % "")
        grid.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        grid.horizontalHeader().setStyleSheet(style % "padding: 3px 1px;")
        grid.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideNone)
        grid.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        model.modelReset.connect(self._fit)

    def follow_width(self) -> None:
        if self._width != self._grid.width():
            self._fit()

    def _fit(self) -> None:
        """Names get their width first. The titles share what is left."""
        grid, model, measure = self._grid, self._model, self._grid.fontMetrics().horizontalAdvance
        rows, digit = [f"{name}  {model.title(name)}".rstrip() for name in model.matrix.rows], measure("0")
        least = [min(max(measure(name) + PAD, NARROWEST), WIDEST) for name in model.headings]
        wanted = [
            max(own, FOR_A_TITLE * digit * bool(model.title(name)))
            for own, name in zip(least, model.headings, strict=True)
        ]
        least_side = min(max(map(measure, (*model.matrix.rows, model.form.total))), WIDEST) + ROW_PAD
        wanted_side = max(least_side, min(max(map(measure, rows), default=0) + ROW_PAD, FOR_A_ROW_TITLE * digit))
        self._width, self.wanted_width = (
            grid.width(),
            max(least_side, min(wanted_side, ENOUGH_FOR_A_ROW * digit)) + sum(wanted),
        )
        spare = grid.width() - grid.verticalScrollBar().sizeHint().width() - 4 - least_side - sum(least)
        if spare < 0:  # it scrolls anyway
            side, widths = min(wanted_side, max(least_side, grid.width() // 4)), wanted
        else:
            for_columns = min(sum(wanted) - sum(least), spare // 2)
            side = min(wanted_side, least_side + spare - for_columns)
            titled = [bool(model.title(name)) for name in model.headings]
            more = min((spare + least_side - side) // max(1, sum(titled)), FOR_A_TITLE * digit)
            widths = [own + more * has_title for own, has_title in zip(least, titled, strict=True)]
        grid.verticalHeader().setFixedWidth(side)
        for column, width in enumerate(widths):
            grid.setColumnWidth(column, width)
        model.labels = rows, [self._label(*one) for one in zip(model.matrix.columns, widths, strict=False)]
        lines = max((label.count("\n") + 1 for label in model.labels[1]), default=1)
        grid.horizontalHeader().setFixedHeight(lines * grid.fontMetrics().lineSpacing() + 10)
        grid.updateGeometries()
        for header in (grid.horizontalHeader(), grid.verticalHeader()):
            header.viewport().update()

    def _label(self, name: str, width: int) -> str:
        metrics, room = self._grid.fontMetrics(), width - PAD

        def fits(line: str) -> bool:
            return metrics.horizontalAdvance(line) <= room

        lines = name, *wrapped_by_words(self._model.title(name), fits, MOST_TITLE_LINES)
        return "\n".join(
            one if fits(one) else metrics.elidedText(one, Qt.TextElideMode.ElideRight, room) for one in lines
        )
