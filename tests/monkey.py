"""Uses the real window at random, with no regard for sense, and notes whatever goes wrong."""

import random
import shutil
import sys
import threading
import traceback
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

from PySide6.QtCore import QEvent, QEventLoop, QPoint, Qt, QTimer, qInstallMessageHandler
from PySide6.QtGui import QAction, QContextMenuEvent, QGuiApplication
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMenuBar,
    QSlider,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from wrenchplan.files.examples import EXAMPLES
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.databases.dialog import DatabaseDialog
from wrenchplan_desktop.document.scheduler import RunChoices
from wrenchplan_desktop.preferences import remember
from wrenchplan_desktop.window.main_window import MainWindow

DATA = Path(__file__).parent / "data"
TEXTS = (
    *("", "0", "1", "2", "7.5", "-3", "1e9", "999999", "yes", "Done", "Started", "Mechanic", "2 Mechanic; 1 Crane"),
    *("2027-01-12", "2027-01-13 09:00", "2072-01-01", "1999-12-31", "07:30", "10", "Total", "<b>x</b>", "=A1", "a/b"),
)
BLOCKS = ("1\t2\n3\t4\n", "\tA\tB\nA\t\t3\nB\t4\t\n", "Order\tDescription\n77\tŁódź\n78\t\n", '"a\nb"\t\t\t\n')
KEYS = tuple(getattr(Qt.Key, f"Key_{name}") for name in "Up Down Left Right Tab Return Space F2 Delete End".split())  # noqa: SIM905
MODIFIERS = (
    *[Qt.KeyboardModifier.NoModifier] * 4,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)
LEFT = Qt.MouseButton.LeftButton
LEFT_ALONE = ("E&xit", "System", "Light", "Dark")  # closing is a move of its own, and a theme only takes time
SLOW = ("Work it out  F5",)
# The offscreen platform about itself; and Qt about a cell's editor that loses the focus after its text was taken.
HARMLESS = ("This plugin does not support", "commitData called with an editor that does not belong")


class Monkey:
    """The moves are seeded, but meet background work at other moments each time. A steady monkey waits for it."""

    def __init__(self, seed, folder, is_steady=False):
        self._is_steady = is_steady
        self.dice, self.folder, self.faults, self.made = random.Random(seed), folder, [], Counter()
        self.trail, self._left, self._depth, self._loop = [], 0, 0, QEventLoop()
        self._moves = {
            self.command: 22, self.click: 22, self.drag: 8, self.key: 10, self.type: 12, self.paste: 3, self.menu: 3,
            self.turn_page: 7, self.undo: 5, self.redo: 2, self.schedule: 2, self.stop: 1.5, self.open_example: 1.2,
            self.open_file: 0.8, self.close_mid_solve: 0.2, self.settle: 4, self.draw_window: 3, self.drag_bar: 3,
        }  # fmt: skip
        # The pack is written unasked: beside the open file or, for an example, into the last folder.
        self._lists = [Path(shutil.copy(path, folder)) for path in sorted(DATA.glob("*.xls*"))]
        remember("folder", str(folder))
        self._new_window()

    def _new_window(self):
        self.window = MainWindow()
        self.window.resize(1366, 740)
        self.window.show()
        self.window.files.open_example("week")
        if self._is_steady:
            self.window.scheduler.choose(RunChoices(seconds=0))

    def play(self, moves):
        with ExitStack() as patches:
            for holder, name, stand_in in (
                (sys, "excepthook", lambda _kind, error, _trace: self._fault(error)),
                (threading, "excepthook", lambda caught: self._fault(caught.exc_value)),
                (QFileDialog, "getOpenFileName", lambda *_: (str(self._some_file()), "")),
                (QFileDialog, "getSaveFileName", lambda *given: (str(self.folder / f"out{Path(given[2]).suffix}"), "")),
                (QPrintDialog, "exec", lambda _: 0),
                (DatabaseDialog, "ask", lambda *_: self._note("connect")),  # what it types could name any server
            ):
                patches.enter_context(patch.object(holder, name, stand_in))
            patches.callback(qInstallMessageHandler, qInstallMessageHandler(self._hear_qt))
            self._left = moves
            QTimer.singleShot(0, self._step)
            self._loop.exec()

    def _fault(self, error):
        self.faults.append(f"{''.join(traceback.format_exception(error, limit=-6))}after {self.trail[-10:]}")

    def _hear_qt(self, _kind, _context, message):
        if not any(words in message for words in HARMLESS):
            self._fault(Warning(message))

    def finish(self):
        self.window.close_without_asking()
        self.window.deleteLater()

    def _step(self):
        """The next is asked for first, since this one may wait in a dialog."""
        dialog = QApplication.activePopupWidget() or QApplication.activeModalWidget()
        if self._left <= 0 and not (dialog or self._depth or self.window.jobs.running):
            self._loop.quit()
            return
        QTimer.singleShot(1 if self._is_steady else self.dice.choice((0, 1, 5, 20)), self._step)
        if self._left <= 0:
            self.window.jobs.stop()
            return dialog and dialog.close()
        if (self._depth and not dialog) or (self._is_steady and self.window.jobs.running):
            return
        self._left -= 1
        self._depth += 1
        try:
            if dialog:
                self.answer(dialog)
            else:
                self.window.activateWindow()
                move = self.dice.choices(list(self._moves), list(self._moves.values()))[0]
                self._note(move.__name__)
                move()
            QApplication.sendPostedEvents(None, QEvent.Type.MetaCall)  # Enter in a cell takes effect by one
        finally:
            self._depth -= 1

    def _note(self, move, about=""):
        self.made[move] += not about
        self.trail = [*self.trail[-20:], f"{move} {about}".strip()]

    def _some_file(self):
        return self.dice.choice([*self._lists, *sorted(self.folder.glob("out.*"))])

    def _widget(self, inside=None):
        kinds = (QAbstractButton, QAbstractScrollArea, QAbstractSpinBox, QComboBox, QLineEdit, QSlider, QTabBar)
        seen = (one for one in (inside or self.window.centralWidget()).findChildren(QWidget) if one.isVisible())
        ready = [one for one in seen if isinstance(one, kinds) and one.isEnabled() and not one.rect().isEmpty()]
        if not ready:
            return inside or self.window
        (one,) = self.dice.choices(ready, [1 + 7 * isinstance(one, QAbstractScrollArea) for one in ready])
        self._note("on", type(one).__name__)
        return one.viewport() if isinstance(one, QAbstractScrollArea) else one

    def _point(self, widget):
        """More often near the top, where the rows are."""
        return QPoint(self.dice.randrange(widget.width() or 1), int(self.dice.random() ** 2 * widget.height()))

    def _focus(self):
        # Kept, as PySide drops its children's wrappers with it.
        self._top = top = QApplication.activePopupWidget() or QApplication.activeModalWidget() or self.window
        return focus if (focus := top.focusWidget()) and focus.isVisible() else top

    def _trigger(self, actions):
        usable = [one for one in actions if one.isEnabled() and one.isVisible() and not one.menu() and one.text()]
        if usable := [one for one in usable if one.text() not in (*LEFT_ALONE, *SLOW * self._is_steady)]:
            self._note("chose", (one := self.dice.choice(usable)).text())
            one.trigger()

    def answer(self, dialog):
        self._note("answer")
        if isinstance(dialog, QMenu):
            dialog.hide()
            self._trigger(dialog.actions())
        elif not isinstance(dialog, QDialog) or self.dice.random() < 0.08:
            QTest.keyClick(self._focus(), self.dice.choice((Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Escape)))
        else:
            self.dice.choice((lambda: self.click(dialog), lambda: self.click(dialog), self.type))()

    def command(self):
        """Mostly of the page that is open, and else of the menus."""
        page = self.window.side_bar.page
        owners = [one for one in (page, *page.findChildren(QWidget)) if one.isVisible()]
        if self.dice.random() < 0.15:
            owners = self.window.findChild(QMenuBar).findChildren(QMenu)
        self._trigger(dict.fromkeys(one for owner in owners for one in owner.actions() if isinstance(one, QAction)))
        for manual in (
            one
            for one in self.window.findChildren(QDialog)
            if not one.isModal() and one.windowType() != Qt.WindowType.Popup
        ):
            manual.close()

    def click(self, inside=None):
        widget = self._widget(inside)
        point = self._point(widget)
        QTest.mouseClick(widget, LEFT, self.dice.choice(MODIFIERS), point)
        if self.dice.random() < 0.2 and isValid(widget) and widget.isVisible():
            QTest.mouseDClick(widget, LEFT, pos=point)

    def drag(self, widget=None, start=None):
        widget = widget or self._widget()
        start, end = start or self._point(widget), self._point(widget)
        QTest.mousePress(widget, LEFT, pos=start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        QTest.mouseRelease(widget, LEFT, pos=end)

    def draw_window(self):
        """Or takes hold of one that is there."""
        page = self.window.schedule_page
        page.group_by.setCurrentText("TAG")
        self._on_chart([line for line in page.table.seen_lines() if page.table.lines.row(line).tag])

    def drag_bar(self):
        table = self.window.schedule_page.table
        self._on_chart([line for line in table.seen_lines() if table.lines.row(line).order])

    def _on_chart(self, lines):
        page = self.window.schedule_page
        self._trigger([self.window.side_bar.choices[page]])
        if lines and page.isVisible() and (line := self.dice.choice(lines)) in page.table.seen_lines():
            chart, box = page.chart.viewport(), page.chart.bar_box(line)
            point = QPoint(
                int(box.center().x()) if box else self._point(chart).x(), int(page.chart.bars().middle(line))
            )
            self.drag(chart, point)
            if self.dice.random() < 0.5:
                self.menu(chart, point)

    def menu(self, widget=None, point=None):
        widget = widget or self._widget()
        point = point or self._point(widget)
        QApplication.sendEvent(
            widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
        )

    def key(self):
        QTest.keyClick(self._focus(), self.dice.choice(KEYS), self.dice.choice(MODIFIERS))

    def type(self):
        self._note("typed", repr(text := self.dice.choice(TEXTS)))
        for letter in [*text, *[Qt.Key.Key_Return] * (self.dice.random() < 0.8)]:
            QTest.keyClick(self._focus(), letter)

    def paste(self):
        QGuiApplication.clipboard().setText(self.dice.choice((*TEXTS, *BLOCKS * 4)))
        QTest.keyClick(self._focus(), Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)

    def turn_page(self):
        self._trigger(self.window.side_bar.choices.values())

    def undo(self):
        self._trigger([self.window.commands.undo])

    def redo(self):
        self._trigger([self.window.commands.redo])

    def schedule(self):
        self._trigger([self.window.commands.run, self.window.commands.afresh])

    def stop(self):
        self.window.commands.stop.trigger()

    def open_example(self):
        self.window.files.open_example(self.dice.choice([*EXAMPLES, *EXAMPLES, *(() if self._is_steady else STUDIES)]))

    def open_file(self):
        self._trigger([self.window.commands.open, self.window.commands.merge])

    def close_mid_solve(self):
        self.window.commands.run.trigger()
        QTest.qWait(self.dice.choice((0, 30, 300)))
        self.finish()
        QApplication.sendPostedEvents(self.window, QEvent.Type.DeferredDelete)
        self._new_window()

    def settle(self):
        for _ in range(40):
            if self.window.jobs.running and not QApplication.activeModalWidget():
                QTest.qWait(10)
