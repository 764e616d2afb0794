"""Qt renders text that looks like HTML. These keep a user's text as it was typed."""

import html

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget


def label(text: str = "", style: str = "", *, size: float = 1.0, bold: bool = False, wrap: bool = False) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setObjectName(style)
    font = made.font()
    font.setPointSizeF(font.pointSizeF() * size)
    font.setBold(bold)
    made.setFont(font)
    return made


def restyle(widget: QWidget, style: str) -> None:
    """Such as "error" or "muted", from the theme."""
    widget.setObjectName(style)
    widget.style().polish(widget)


def tip(*lines: str) -> str:
    """A tooltip, with its first line in bold where there are several."""
    parts = [html.escape(line).replace("\n", "<br>") for line in lines if line]
    if len(parts) > 1:
        parts[0] = f"<b>{parts[0]}</b>"
    return f"<qt>{'<br>'.join(parts)}</qt>" if parts else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def message_box(parent: QWidget, kind: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(kind, "Wrenchplan", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


class OneLine(QLabel):
    """A label that shortens its text rather than widen the window."""

    def __init__(self, style: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setObjectName(style)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.splitlines()))
        self.setToolTip(tip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        with QPainter(self) as painter:
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width() + 2)
            painter.drawText(area, self.alignment(), text)
