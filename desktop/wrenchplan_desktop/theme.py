"""Colours and the style sheet."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from wrenchplan.model.paper import PRIORITY_COLOURS


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    text: str
    muted: str
    line: str
    faint_line: str
    off_shift: str
    group: str
    selected: str
    accent: str
    on_accent: str
    error: str
    warning: str
    link: str
    load: str
    released: str
    stopped: str
    priorities: tuple[str, ...]

    def named(self, shade: str) -> str:
        return str(getattr(self, shade))

    def of_priority(self, priority: int) -> QColor:
        return QColor(self.priority_shade(priority))

    def priority_shade(self, priority: int) -> str:
        return self.priorities[min(max(priority, 1), len(self.priorities)) - 1]


LIGHT = Colours(
    window="#f3f5f7",
    base="#ffffff",
    text="#1d2630",
    muted="#5f6b78",
    line="#cdd4db",
    faint_line="#e9edf0",
    off_shift="#e9edf1",
    group="#f1f4f7",
    selected="#d8e8f8",
    accent="#1d63a8",
    on_accent="#ffffff",
    error="#c4162a",
    warning="#9a6200",
    link="#76828f",
    load="#7fb2dd",
    released="#12806a",
    stopped="#5d4a8c",
    priorities=PRIORITY_COLOURS,
)
DARK = Colours(
    window="#242a31",
    base="#1b2026",
    text="#e4e8ec",
    muted="#9aa6b2",
    line="#414a55",
    faint_line="#282f37",
    off_shift="#111519",
    group="#262d35",
    selected="#28455f",
    accent="#6db1ee",
    on_accent="#10202f",
    error="#ff7b87",
    warning="#e8b653",
    link="#8a96a3",
    load="#3f7db3",
    released="#4fc7ad",
    stopped="#b9a6ec",
    priorities=("#d9503c", "#eb9a3f", "#6aa5d8", "#77838e"),
)
PAPER = replace(LIGHT, text="#000000", muted="#444c55", line="#aab2ba", faint_line="#dde2e6", link="#55606b")
THEMES = ("System", "Light", "Dark")

_STYLE = """
QToolTip {{ background: {base}; color: {text}; border: 1px solid {line}; padding: 4px; }}
QToolBar {{ border: 0; spacing: 4px; padding: 4px 6px; background: {window}; }}
QToolButton {{ border: 1px solid transparent; border-radius: 4px; padding: 4px 6px; }}
QToolButton:hover, QToolButton:checked {{ background: {selected}; }}
QToolButton:focus {{ border-color: {accent}; }}
QToolButton#main {{ background: {accent}; color: {on_accent}; font-weight: 600; padding: 4px 12px; }}
QToolButton#main:focus {{ border-color: {text}; }}
QToolButton#main:disabled {{ background: {line}; color: {muted}; }}
QToolBar#sideBar {{ border-right: 1px solid {line}; padding: 4px 2px; spacing: 1px; }}
QToolBar#sideBar QToolButton {{ padding: 2px 4px; }}
QLabel#sideHeading {{ color: {muted}; border-top: 1px solid {line}; margin-top: 6px; padding: 6px 2px 2px; }}
QToolBar#slim {{ border-bottom: 1px solid {line}; padding: 0 6px; }}
QPushButton#choice {{ background: {base}; border: 1px solid {line}; border-radius: 6px; text-align: left; }}
QPushButton#choice:hover, QPushButton#choice:focus {{ border-color: {accent}; background: {selected}; }}
QPushButton#link {{ border: 0; color: {accent}; text-decoration: underline; padding: 0 4px; }}
QPushButton#link:focus {{ background: {selected}; }}
QLabel#muted {{ color: {muted}; }}
QLabel#refusal {{ color: {base}; background: {error}; font-weight: 600; }}
QFrame#notice, QLabel#trayWords {{ background: {selected}; border-bottom: 1px solid {line}; }}
QDialog#inPlace {{ border: 1px solid {accent}; }}
QTabBar::tab {{ padding: 6px 14px; border: 0; border-bottom: 2px solid transparent; color: {muted}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus, QTabBar::tab:hover {{ background: {selected}; }}
QTreeView::item {{ padding: 3px 0; }}
QLabel#error, QLineEdit#error {{ color: {error}; }}
QTableView, QTreeView, QGraphicsView {{ border: 0; border-top: 1px solid {line}; }}
QListView, QMenu QTreeView {{ border: 1px solid {link}; }}
QCheckBox::indicator:unchecked, QListView::indicator:unchecked, QTreeView::indicator:unchecked {{
    border: 1px solid {link}; background: {base}; width: 12px; height: 12px; }}
QRadioButton::indicator:unchecked {{
    border: 1px solid {link}; border-radius: 7px; background: {base}; width: 12px; height: 12px; }}
QListView#plain {{ border: 0; border-top: 1px solid {line}; }}
QListView#plain::item {{ padding: 3px 4px; }}
QListView#plain::item:selected {{ background: {selected}; color: {text}; }}
QToolButton#headline {{ padding: 0 4px; }}
QToolButton#headline:disabled {{ color: {text}; }}
QListView#questions {{ border: 0; border-right: 1px solid {line}; }}
QListView#questions::item {{ padding: 8px 6px; }}
QTableView#results::item {{ padding: 0 4px; }}
QTableView#results::item:selected {{ background: {selected}; color: {text}; }}
QScrollArea#preview {{ border: 0; }}
QScrollArea#preview QLabel {{ background: {line}; color: {text}; }}
QTableView {{ gridline-color: {faint_line}; }}
QHeaderView {{ background: {window}; }}
QHeaderView::section {{ background: {window}; color: {muted}; border: 0; border-right: 1px solid {line};
    border-bottom: 1px solid {line}; padding: 3px 6px; }}
QHeaderView#names::section {{ color: {text}; }}
QSplitter::handle {{ background: {line}; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: 0; }}
"""

_current = [LIGHT]


def colours() -> Colours:
    return _current[0]


def apply_theme(name: str) -> None:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current[0] = now = DARK if name == "Dark" or (name == "System" and system_is_dark) else LIGHT
    role, palette = QPalette.ColorRole, QPalette(QColor(now.window), QColor(now.window))
    texts = (role.Text, role.WindowText, role.ButtonText, role.HighlightedText, role.ToolTipText)
    shades = {role.Base: now.base, role.AlternateBase: now.group, role.Highlight: now.selected, role.Link: now.accent}
    shades |= {role.Accent: now.accent, role.PlaceholderText: now.muted, **dict.fromkeys(texts, now.text)}
    for part, shade in shades.items():
        palette.setColor(part, QColor(shade))
    for part in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(now.link))
    QApplication.setPalette(palette)
    _set_style_sheet(_STYLE.format(**vars(now)))


@contextmanager
def styled_afterwards() -> Iterator[None]:
    """For building many widgets: Qt styles each anew whenever it, or one around it, is put into a layout."""
    _set_style_sheet("")
    try:
        yield
    finally:
        _set_style_sheet(_STYLE.format(**vars(colours())))


def _set_style_sheet(text: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.setStyleSheet(text)


def pixel_font(size: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    return font
