"""Measuring, shortening and wrapping the texts that we paint ourselves."""

from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt, QThread
from PySide6.QtGui import QFont, QFontMetrics, QFontMetricsF, QPainter, QStaticText, QTextLayout, QTextOption

from wrenchplan_desktop.widgets.table import LEFT

KEPT = 2000  # texts of each font
LAST_LATIN = "\u024f"  # other letters may come from a taller font, whose kept layout would stand lower
ON_ONE_LINE = str.maketrans(dict.fromkeys("\t\r\n\N{LINE SEPARATOR}", " "))


class Lettering:
    """Measures and lays out a recurring text only once, as that takes longer than painting it."""

    def __init__(self, metrics: QFontMetrics) -> None:
        self._metrics, exact = metrics, QFontMetricsF(metrics)
        self.ascent, self.height = metrics.ascent(), metrics.height()
        self._half_height, self._exact_ascent = exact.height() / 2, exact.ascent()
        self.exact_width = lru_cache(KEPT)(exact.horizontalAdvance)
        self.width = lru_cache(KEPT)(lambda text: int(self.exact_width(text) + 0.5))
        self._written: dict[str, QStaticText | None] = {}

    def elided(self, text: str, room: int) -> str:
        is_whole = self.exact_width(text) <= room
        return text if is_whole else self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)

    def write(self, painter: QPainter, left: float, middle: float, text: str) -> None:
        """The layout is kept from the second time on, as keeping it costs more than writing once."""
        top = middle - self._half_height
        if (laid_out := self._written.get(text)) is None:
            if len(self._written) >= KEPT:
                self._written.clear()
            if text not in self._written or max(text, default="") > LAST_LATIN:
                self._written[text] = None
                painter.drawText(QPointF(left, top + self._exact_ascent), text.translate(ON_ONE_LINE))
                return
            self._written[text] = laid_out = QStaticText(text.translate(ON_ONE_LINE))
            laid_out.setTextFormat(Qt.TextFormat.PlainText)
        painter.drawStaticText(QPointF(left, top), laid_out)


_known: dict[object, Lettering] = {}


def lettering_of(painter: QPainter) -> Lettering:
    """For the font that the painter has now."""
    font, metrics = painter.font(), painter.fontMetrics()
    if not QThread.isMainThread():  # a laid-out text belongs to its thread, and printing has its own
        return Lettering(metrics)
    if (key := (font.key(), font.hintingPreference(), metrics.fontDpi())) not in _known:
        _known[key] = Lettering(metrics)
    return _known[key]


def write_line(painter: QPainter, box: QRectF, text: str, alignment: Qt.AlignmentFlag = LEFT) -> None:
    """Shortened to fit."""
    if text:
        metrics, line = QFontMetricsF(painter.font()), " ".join(text.splitlines())
        painter.drawText(box, alignment, metrics.elidedText(line, Qt.TextElideMode.ElideRight, box.width()))


def wrapped(text: str, font: QFont, room: float, most_lines: int) -> list[str]:
    """The last line has all the rest. A word that is too long is broken."""
    text, option = " ".join(text.split()), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout, starts = QTextLayout(text, font), list[int]()
    layout.setTextOption(option)
    layout.beginLayout()
    while len(starts) < most_lines and (line := layout.createLine()).isValid():
        line.setLineWidth(room - 1)
        starts.append(2 * line.textStart())
    layout.endLayout()
    units = text.encode("utf-16-le", "replace")  # as Qt counts
    return [
        units[a:b].decode("utf-16-le", "replace").strip() for a, b in zip(starts, [*starts[1:], None], strict=True)
    ] or [""]


def wrapped_by_words(text: str, fits: Callable[[str], bool], most_lines: int) -> list[str]:
    """The last line has all the rest. A word that is too long stays whole, to be shortened."""
    lines: list[str] = []
    for word in text.split():
        if lines and (len(lines) >= most_lines or fits(f"{lines[-1]} {word}")):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
