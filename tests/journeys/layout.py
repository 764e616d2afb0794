"""What a planner would see to be wrong with the layout of a window as it stands."""

from collections import defaultdict
from itertools import permutations

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QComboBox,
    QHeaderView,
    QLabel,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QTabBar,
    QWidget,
)

from wrenchplan_desktop.widgets.plain_text import OneLine

# A maximised window's inside on a screen of 1366 by 768 under Windows, in Qt's pixels.
SIZES = {"100%": (1366, 705), "150%": (911, 450)}
SLACK = 2


def layout_faults(window):
    shown = [one for one in window.findChildren(QWidget) if one.isVisible() and one.window() is window]
    faults = [f"{fault}: {_name(widget)}" for widget in shown for fault in _faults_of(widget)]
    return [*faults, *_shared_keys(window, shown)]


def _shared_keys(window, shown):
    """Where two actions could answer to a key, Qt lets neither."""
    owners = defaultdict(list)
    for widget in (window, *shown):
        for action in filter(QAction.isEnabled, widget.actions()):
            scope = window if action.shortcutContext() == Qt.ShortcutContext.WindowShortcut else widget
            for keys in action.shortcuts():
                owners[keys.toString()].append((action, scope))
    for keys, own in owners.items():
        for (one, outer), (other, inner) in permutations(own, 2):
            if one is not other and (outer is inner or outer.isAncestorOf(inner)):
                yield f"{keys} is taken twice: by {one.text()!r} and {other.text()!r}"


def _name(widget):
    text = widget.text() if isinstance(widget, QLabel | QAbstractButton) else ""
    names = (one.accessibleName() for one in (widget, widget.parentWidget()))
    return f"{type(widget).__name__} {text[:60] or next(filter(None, names), '')!r} in {type(widget.parent()).__name__}"


def _faults_of(widget):
    parent = widget.parentWidget()
    is_scrolled = isinstance(parent.parentWidget(), QAbstractScrollArea)
    if isinstance(widget, QAbstractScrollArea) and not isinstance(widget, QHeaderView):
        if (beyond := widget.horizontalScrollBar().maximum()) > 0:
            yield f"scrolls sideways by {beyond}"
        if not isinstance(widget, QScrollArea) and 0 < widget.viewport().height() < widget.fontMetrics().height():
            yield "has no room for a line"
    if widget.objectName() == "qt_toolbar_ext_button":
        yield "the tool bar overflows"
    elif isinstance(widget, QLabel | QAbstractButton | QComboBox | QTabBar):
        if not is_scrolled and not parent.rect().adjusted(-SLACK, -SLACK, SLACK, SLACK).contains(widget.geometry()):
            yield "sticks out"
        if _is_clipped(widget):
            yield "is clipped"
    elif isinstance(widget, QHeaderView) and widget.orientation() == Qt.Orientation.Horizontal and widget.model():
        yield from (f"the heading {text!r} is clipped" for text in _clipped_headings(widget))


def _is_clipped(widget):
    if isinstance(widget, QTabBar):
        return widget.sizeHint().width() > widget.width() + SLACK
    if isinstance(widget, QComboBox):
        widget.initStyleOption(option := QStyleOptionComboBox())
        field = QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField, widget
        return (
            widget.fontMetrics().horizontalAdvance(widget.currentText()) > widget.style().subControlRect(*field).width()
        )
    if not widget.text():
        return False
    if isinstance(widget, QLabel) and widget.wordWrap():
        return widget.heightForWidth(widget.width()) > widget.height() + SLACK
    is_too_wide = widget.sizeHint().width() > widget.width() + SLACK and not isinstance(widget, OneLine)
    return is_too_wide or widget.fontMetrics().height() > widget.height() + SLACK


def _clipped_headings(header):
    """One that is shortened with an ellipsis passes if its tooltip has the rest."""
    wraps = int(header.defaultAlignment()) & int(Qt.TextFlag.TextWordWrap)
    for n in (n for n in range(header.count()) if not header.isSectionHidden(n)):
        text, tooltip = (header.model().headerData(n, header.orientation(), role) for role in (0, 3))
        room = QRect(0, 0, header.sectionSize(n) - 8, header.height())
        needed = header.fontMetrics().boundingRect(room, wraps, str(text or ""))
        is_elided = header.textElideMode() != Qt.TextElideMode.ElideNone and tooltip
        if text and not is_elided and (needed.width() > room.width() or needed.height() > room.height()):
            yield text
