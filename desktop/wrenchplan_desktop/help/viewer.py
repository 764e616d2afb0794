"""The manual in a window of its own, which can stay open beside the plan."""

import re
from collections.abc import Iterator

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextLength,
    QTextTable,
    QTextTableFormat,
)
from PySide6.QtWidgets import QDialog, QLineEdit, QTextBrowser, QWidget

from wrenchplan_desktop.help.manual import CONTENTS, anchor_of, linked_from, manual_folder, page_text
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of

SIZE, MARGIN, PICTURE_WIDTH = QSize(860, 760), 20, 780


def show_help(parent: QWidget, topic: str) -> "HelpWindow":
    """A dialog that holds the window up gets its own."""
    viewer = parent.findChild(HelpWindow, options=Qt.FindChildOption.FindDirectChildrenOnly) or HelpWindow(parent)
    viewer.show()
    viewer.turn_to(topic)
    viewer.raise_()
    viewer.activateWindow()
    return viewer


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Wrenchplan manual")
        self.trail: list[str] = []
        self.text, self.search, bar = QTextBrowser(openLinks=False), QLineEdit(), ToolBar()
        self.back = action(self, "Back", self._go_back, "arrow-left", "Alt+Left")
        bar.add(self.back)
        bar.add(action(self, "Contents", lambda: self.turn_to(CONTENTS), "book-open-outline", "Alt+Home"))
        bar.add_stretch()
        bar.addWidget(self.search)
        action(self, "Find", self.search.setFocus, "", "Ctrl+F")
        self.search.setMaximumWidth(240)
        self.search.setPlaceholderText("Find on this page")
        self.search.returnPressed.connect(self._find)
        self.text.anchorClicked.connect(self._follow)
        column_of(bar, self.text, inside=self)
        self.resize(SIZE.boundedTo(self.screen().availableSize() * 0.9))

    def turn_to(self, topic: str) -> None:
        if self.trail[-1:] != [topic]:
            self.trail.append(topic)
        self.back.setEnabled(len(self.trail) > 1)
        page, _, anchor = topic.partition("#")
        document = self.text.document()
        # After code in a heading, Qt forgets that it is one.
        document.setMarkdown(re.sub(r"(?m)^#+ .*", lambda heading: heading[0].replace("`", ""), page_text(page)))
        document.setDocumentMargin(MARGIN)
        _dress(document, page)
        headings = (block for block in _blocks(document) if block.blockFormat().headingLevel())
        wanted = next((block for block in headings if anchor_of(block.text()) == anchor), document.begin())
        self.text.moveCursor(QTextCursor.MoveOperation.End)  # coming from below leaves the heading at the top
        self.text.setTextCursor(QTextCursor(wanted))
        self.text.setFocus()

    def _follow(self, link: QUrl) -> None:
        page = linked_from(self.trail[-1].partition("#")[0], link.path())
        if page.endswith(".md") and (manual_folder() / page).is_file():
            self.turn_to(f"{page}#{link.fragment()}".rstrip("#"))

    def _go_back(self) -> None:
        self.trail.pop()
        self.turn_to(self.trail[-1])

    def _find(self) -> None:
        if not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return map(document.findBlockByNumber, range(document.blockCount()))


def _dress(document: QTextDocument, page: str) -> None:
    """Qt's Markdown is cramped, its tables have heavy borders, and its pictures come at their full size."""
    for block in _blocks(document):
        cursor, spacing = QTextCursor(block), block.blockFormat()
        if not (cursor.currentTable() or spacing.nonBreakableLines()):
            spacing.setTopMargin(18 if spacing.headingLevel() else 4)
            spacing.setBottomMargin(8)
            cursor.setBlockFormat(spacing)
        for part in block.textFormats():
            if name := part.format.toImageFormat().name():
                picture = QImage(manual_folder() / linked_from(page, name))
                width = min(PICTURE_WIDTH, picture.width())
                scaled = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), scaled)
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            look = table.format()
            look.setBorderCollapse(True)
            look.setBorder(1)
            look.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
            look.setBorderBrush(QColor(colours().line))
            look.setCellPadding(5)
            look.setTopMargin(6)
            look.setBottomMargin(10)
            look.setWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
            table.setFormat(look)
    document.markContentsDirty(0, document.characterCount())
