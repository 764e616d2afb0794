"""The window's actions, and the menus that list them."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import (
    QAbstractItemView,
    QGraphicsView,
    QHeaderView,
    QMenu,
    QMessageBox,
    QTabBar,
    QTextBrowser,
    QWidget,
)

from wrenchplan.files.examples import EXAMPLES
from wrenchplan.files.formats import DATES, PROJECT
from wrenchplan_desktop import theme
from wrenchplan_desktop.help.manual import CONTENTS, FIRST_WEEK, TROUBLESHOOTING
from wrenchplan_desktop.help.viewer import show_help
from wrenchplan_desktop.icons import renew_icons, wear_icon
from wrenchplan_desktop.pages.week.breakdown import ask_to_join
from wrenchplan_desktop.pages.year.view import CallsView
from wrenchplan_desktop.preferences import remember, remembered
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.plain_text import menu_text, message_box
from wrenchplan_desktop.widgets.search_box import SearchBox
from wrenchplan_desktop.window.handing_back import export_upload_sheet, fill_in_list

if TYPE_CHECKING:
    from wrenchplan_desktop.window.main_window import MainWindow


MENDING = "Mends the schedule with the fewest changes of times and names (F9)"
PANES = (QAbstractItemView, CallsView, QGraphicsView, QTextBrowser, QTabBar, SearchBox)


def focus_next_pane(window: QWidget) -> None:
    """Tab stays inside a table, as in Excel. This is the way out of it."""
    shown = (one for one in window.findChildren(QWidget) if one.isVisible() and one.window() is window)
    panes = [one for one in shown if isinstance(one, PANES) and not isinstance(one, QHeaderView)]
    panes.sort(key=lambda pane: pane.mapTo(window, pane.rect().topLeft()).toTuple()[::-1])
    focus = window.focusWidget()
    here = max((n for n, pane in enumerate(panes) if focus and (pane is focus or pane.isAncestorOf(focus))), default=-1)
    if panes:
        panes[(here + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)


class Commands:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        files, stack = window.files, window.document.undo_stack
        self.open = action(window, "&Open or import…", files.choose_and_open, "microsoft-excel", "Ctrl+O")
        self.open.setIconText("Import from Excel, or open a plan")
        self.open.setWhatsThis("A list from SAP or Maximo, a workbook, MS Project or P6")
        self.new = action(window, "&New plan", files.new, "file-plus-outline", "Ctrl+N")
        self.new.setWhatsThis("An empty week, to fill by typing or pasting")
        self.examples = [
            self._example("week", "week", "calendar-week"),
            self._example("shutdown", "shutdown", "factory"),
            self._example("people", "week with people", "account-group-outline"),
            self._example("year", "year", "calendar-refresh-outline"),
        ]
        self.merge = action(
            window, "&Merge a list or workbook…", lambda: files.choose_and_open(True), "call-merge", "Ctrl+Shift+O"
        )
        self.template = action(window, "Save a &blank workbook…", window.outputs.save_template, "table-large-plus")
        self.template.setIconText("Save a blank workbook")
        self.template.setToolTip("To fill in Excel, with help on each heading")
        self.export_dates = action(window, "Export the &dates as CSV…", lambda: window.outputs.export(DATES))
        self.export_upload = action(
            window, "Export an up&load sheet…", lambda: export_upload_sheet(window, window.document)
        )
        self.fill_list = action(window, "&Fill in my list…", lambda: fill_in_list(window, window.document))
        self.export_project = action(window, "Export to MS Pro&ject…", lambda: window.outputs.export(PROJECT))
        self.save = action(window, "&Save", files.save, "content-save-outline", "Ctrl+S")
        self.save_as = action(window, "Save &as…", files.save_as, "", "Ctrl+Shift+S")
        self.export = action(window, "&Export to Excel…", window.outputs.export, "microsoft-excel", "Ctrl+E")
        self.print = action(window, "&Print…", window.show_print, "printer-outline", "Ctrl+P")
        self.pack = action(
            window,
            "Print the week's pac&k",
            lambda: window.pack_notice.print_pack(),
            "file-document-multiple-outline",
            "Ctrl+Shift+P",
        )
        self.pack.setIconText("Print the pack")
        self.pack.setToolTip("Writes the site's chosen reports to one PDF beside the plan (Ctrl+Shift+P)")
        self._outputs = [
            self.export,
            self.export_upload,
            self.fill_list,
            self.export_dates,
            self.export_project,
            self.print,
            self.pack,
        ]
        self.undo = action(window, "&Undo", stack.undo, "undo", "Ctrl+Z")
        self.redo = action(window, "&Redo", stack.redo, "redo", "Ctrl+Y", "Ctrl+Shift+Z")
        self.run = action(window, "&Schedule", window.schedule, "", "F9", "Shift+F9")
        self.run.setIconVisibleInMenu(False)
        wear_icon(self.run, "play", "on_accent")
        self.afresh = action(window, "Schedule &afresh", lambda: window.schedule(afresh=True), "restart", "Ctrl+F9")
        self.afresh.setIconText("Afresh")
        self.afresh.setToolTip("Schedule afresh: the best schedule for the goal, however much that moves (Ctrl+F9)")
        self.breakdown = action(window, "&Breakdown now…", window.ask_for_breakdown, "flash-outline", "Ctrl+B")
        self.breakdown.setIconText("Breakdown now")
        self.join = action(window, "&Join to the real order…", lambda: ask_to_join(window, window.document))
        self.replan = action(window, "Mend the schedule", window.schedule, "calendar-sync-outline")
        self.replan.setIconText("Mend")
        self.replan.setToolTip(MENDING)
        self.stop = action(window, "S&top", window.jobs.stop, "stop", "Esc")
        self.problems = action(window, "&Problems", window.toggle_problems, "check-circle-outline", "F8")
        self.tutorial = action(window, "&Your first week", lambda: show_help(window, FIRST_WEEK), "school-outline")
        self.tutorial.setIconText("New here? Read Your first week. F1 explains any page.")

    def _example(self, name: str, words: str, icon: str) -> QAction:
        made = action(self._window, f"Open the example {words}", lambda: self._window.files.open_example(name), icon)
        made.setWhatsThis(EXAMPLES[name])
        return made

    def fill_menus(self, pages: list[QAction]) -> None:
        window = self._window
        leave = action(window, "E&xit", window.close, "", "Ctrl+Q")
        opening, saving = [self.new, self.open, self.merge], [self.save, self.save_as]
        databases = [window.databases.read, window.databases.refresh, window.databases.publish]
        self._menu("&File", opening, databases, [*self.examples, self.template], saving, self._outputs, [leave])
        self._menu("&Edit", [self.undo, self.redo], [action(window, "&Find", window.search, "magnify", "Ctrl+F")])
        self._menu("&Schedule", [self.run, self.afresh, self.stop], [self.breakdown, self.join])
        next_pane = action(window, "&Next pane", lambda: focus_next_pane(window), "", "F6")
        view = self._menu("&View", pages, [self.problems, next_pane])
        themes, group = view.addMenu("&Theme"), QActionGroup(window)
        for name in theme.THEMES:
            themes.addAction(group.addAction(self._theme_choice(name)))
        page_help = action(window, "&Help for this page", window.show_help, "help-circle-outline", "F1")
        manual = action(window, "&Manual", lambda: show_help(window, CONTENTS), "book-open-outline")
        trouble = action(window, "&When something goes wrong", lambda: show_help(window, TROUBLESHOOTING))
        tips = action(window, "Show the &tips again", lambda: window.first_steps.begin(again=True))
        about = action(window, "&About Wrenchplan", self._show_about)
        self._menu("&Help", [page_help, self.tutorial, manual, trouble], [tips, about])

    def _show_about(self) -> None:
        from importlib.metadata import version

        text = f"Wrenchplan {version('wrenchplan')}\n\nBuilt on Qt, OR-Tools, numba and other free software."
        message_box(self._window, QMessageBox.Icon.Information, text).open()

    def _theme_choice(self, name: str) -> QAction:
        def choose() -> None:
            remember("theme", name)
            theme.apply_theme(name)
            renew_icons(self._window)

        choice = action(self._window, name, choose)
        choice.setCheckable(True)
        choice.setChecked(name == remembered("theme", "System"))
        return choice

    def _menu(self, title: str, *sections: list[QAction]) -> QMenu:
        menu = self._window.menuBar().addMenu(title)
        for section in sections:
            menu.addActions(section)
            menu.addSeparator()
        return menu

    def refresh(self) -> None:
        document, stack = self._window.document, self._window.document.undo_stack
        for one in (self.save, self.save_as, self.merge, *self._outputs):
            one.setEnabled(document.is_open)
        self.run.setEnabled(document.is_open and not self._window.scheduler.is_running)
        self.pack.setEnabled(self.run.isEnabled())
        mends = self._window.scheduler.would_mend
        self.run.setText("&Mend the schedule" if mends else "&Schedule")
        self.run.setIconText("Mend  F9" if mends else "Schedule  F9")
        self.run.setToolTip(MENDING if mends else "Finds the best schedule (F9)")
        self.afresh.setEnabled(self.run.isEnabled())
        self.join.setEnabled(self.run.isEnabled())
        self.breakdown.setEnabled(self.run.isEnabled() and mends)
        self.replan.setEnabled(self.run.isEnabled() and mends)
        self.undo.setEnabled(stack.canUndo())
        self.redo.setEnabled(stack.canRedo())
        self.undo.setText(f"&Undo {menu_text(stack.undoText())}")
        self.redo.setText(f"&Redo {menu_text(stack.redoText())}")
