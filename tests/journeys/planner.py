"""Drives the real window with keys and the mouse. Only the system's file dialogs are answered in advance."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

PATIENCE_MS = 180_000  # the first schedule may have to compile the kernel


class Planner:
    def __init__(self, window, qtbot, monkeypatch):
        self.window, self.document, self._qtbot, self._monkeypatch = window, window.document, qtbot, monkeypatch

    def wait_until(self, holds):
        self._qtbot.waitUntil(lambda: bool(holds()), timeout=PATIENCE_MS)

    def settle(self):
        QApplication.processEvents()
        self.wait_until(lambda: not self.window.jobs.running)
        QApplication.processEvents()

    def press(self, keys, settle=True):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        if settle:
            self.settle()

    def click(self, widget, point=None, keys=Qt.KeyboardModifier.NoModifier):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, keys, point or widget.rect().center())
        self.settle()

    def click_cell(self, table, row, column=0, keys=Qt.KeyboardModifier.NoModifier):
        index = table.model().index(row, column)
        table.scrollTo(index)
        self.click(table.viewport(), table.visualRect(index).center(), keys)

    def will_choose(self, path):
        for dialog in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(path), ""))

    def will_answer(self, button):
        QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(button).click())

    def open(self, path):
        self.will_choose(path)
        self.press("Ctrl+O")
