"""Drives the real window with keys and the mouse. Only the system's file dialogs are answered in advance."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QToolButton

from wrenchplan import save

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
        self.window.activateWindow()  # with no window manager, nothing does this after a dialog
        QApplication.processEvents()
        QTest.keySequence(self.window.focusWidget() or self.window, QKeySequence(keys))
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
        """Takes a standard button, or a button's text."""

        def answer():
            if box := QApplication.activeModalWidget():
                next(one for one in box.buttons() if button in (one.text(), box.standardButton(one))).click()
            else:
                QTimer.singleShot(10, answer)

        answer()

    def open(self, path):
        self.will_choose(path)
        self.press("Ctrl+O")

    def type(self, text):
        """A line break is Enter, and a tab is Tab."""
        for letter in text:
            target = QApplication.activePopupWidget() or self.window.focusWidget()
            target = target.focusWidget() or target if isinstance(target, QDialog) else target
            QTest.keyClick(target, {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(letter, letter))
            QApplication.processEvents()
        self.settle()

    def drag(self, widget, start, end, meanwhile=lambda: None, keys=Qt.KeyboardModifier.NoModifier):
        QTest.mousePress(widget, Qt.MouseButton.LeftButton, keys, start)
        for point in ((start + end) / 2, end):
            at, buttons = (QPointF(point), QPointF(widget.mapToGlobal(point))), Qt.MouseButton
            QApplication.sendEvent(
                widget, QMouseEvent(QEvent.Type.MouseMove, *at, buttons.NoButton, buttons.LeftButton, keys)
            )
        meanwhile()
        QTest.mouseRelease(widget, Qt.MouseButton.LeftButton, keys, end)
        self.settle()

    def choose_from_menu(self, widget, point, text):
        """Right-clicks, and takes the entry that begins so."""
        QTest.mouseClick(widget, Qt.MouseButton.RightButton, pos=point)
        QApplication.sendEvent(
            widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
        )
        menu = QApplication.activePopupWidget()
        entry = next(one for one in menu.actions() if one.text().startswith(text))
        self.click(menu, menu.actionGeometry(entry).center())

    def go_to(self, page):
        bar = self.window.side_bar
        self.click(bar.widgetForAction(bar.choices[page]))
        return page

    def use(self, action):
        """Clicks the action's button, on the open page if several have one."""
        self.click(
            max((one for one in action.associatedObjects() if isinstance(one, QToolButton)), key=QToolButton.isVisible)
        )

    def choose_tab(self, tabs, index):
        self.click(tabs.tabBar(), tabs.tabBar().tabRect(index).center())

    def type_in(self, grid, row, heading, text):
        grid.reveal([column := list(grid.cells.headings).index(heading)])
        self.click_cell(grid, row, column)
        self.type(text)

    def open_plan(self, plan, path):
        save(plan, path)
        self.open(path)

    def bar(self, key):
        page = self.window.schedule_page
        return page.chart.bar_box(page.table.lines.of(key)[0], key)

    def point_at(self, key, hour):
        """On an operation's line of the chart, so many hours after the plan's Start."""
        page = self.window.schedule_page
        return QPoint(
            round(page.chart.scale.x(hour * 60)), round(page.chart.bars().middle(page.table.lines.of(key)[0]))
        )

    def box(self, name):
        canvas = self.window.network_page.canvas
        return canvas.mapFromScene(canvas.box(name).center())

    def press_in_popup(self, keys):
        popup = QApplication.activePopupWidget()
        QTest.keySequence(popup.focusWidget() or popup, QKeySequence(keys))
        self.settle()

    def confirm(self):
        """Takes the main button of the dialog that is open: Fill, Replace or Apply."""
        dialog = QApplication.activeModalWidget()
        button = getattr(dialog, "confirm", None) or next(one for one in dialog.buttons() if one.text() == "Replace")
        assert button.isEnabled()
        self.click(button)
