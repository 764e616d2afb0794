"""The shapes of a picture. Lengths are in pixels, and a shade is the name of one of the theme's colours."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainterPath, QPolygonF

from wrenchplan_desktop.theme import pixel_font
from wrenchplan_desktop.widgets.table import LEFT

TEXT, SMALL = 13, 11  # font sizes
MARGIN = 14
CENTRE = Qt.AlignmentFlag.AlignCenter


def font_of(size: int, bold: bool = False) -> QFont:
    font = pixel_font(size, bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # or a search of the PDF for "fit" would not find it
    return font


def widest(texts: Sequence[str], size: int = TEXT, bold: bool = False) -> float:
    metrics = QFontMetricsF(font_of(size, bold))
    return max(map(metrics.horizontalAdvance, sorted(texts, key=len)[-20:]), default=0) + 2


def shortened(text: str, room: float, size: int = TEXT, bold: bool = False) -> str:
    return QFontMetricsF(font_of(size, bold)).elidedText(" ".join(text.splitlines()), Qt.TextElideMode.ElideRight, room)


class Box(NamedTuple):
    bounds: QRectF
    fill: str = "base"
    edge: str = "link"
    width: float = 1
    radius: float = 4
    target: Hashable = None  # what a click on it means
    tip: tuple[str, ...] = ()
    is_dashed: bool = False


class Text(NamedTuple):
    bounds: QRectF
    text: str
    shade: str = "text"
    alignment: Qt.AlignmentFlag = LEFT
    size: int = TEXT
    bold: bool = False
    is_turned: bool = False  # it reads upwards


class Polyline(NamedTuple):
    points: QPolygonF
    shade: str = "link"
    width: float = 1
    style: Qt.PenStyle = Qt.PenStyle.SolidLine
    fill: str = ""

    @property
    def path(self) -> QPainterPath:
        path = QPainterPath()
        path.addPolygon(self.points)
        return path

    @property
    def bounds(self) -> QRectF:
        return self.points.boundingRect().adjusted(-1, -1, 1, 1)


class Line(NamedTuple):
    """Two points give a straight line, and each three after the first a Bézier curve."""

    points: Sequence[QPointF]
    shade: str = "link"
    width: float = 1
    is_dashed: bool = False
    has_arrow: bool = False
    target: Hashable = None
    tip: tuple[str, ...] = ()

    @property
    def path(self) -> QPainterPath:
        path = QPainterPath(self.points[0])
        if len(self.points) == 2:
            path.lineTo(self.points[1])
        for n in range(1, len(self.points) - 2, 3):
            path.cubicTo(self.points[n], self.points[n + 1], self.points[n + 2])
        return path

    @property
    def bounds(self) -> QRectF:
        return self.path.boundingRect().adjusted(-5, -5, 5, 5)


Shape = Box | Text | Line | Polyline


@dataclass
class Picture:
    """Later shapes lie on top."""

    title: str = ""
    shapes: list[Shape] = field(default_factory=list)
    places: list[QRectF] = field(default_factory=list)  # of each shape
    bounds: QRectF = field(default_factory=QRectF)
    breaks: list[float] = field(default_factory=list)  # heights at which a page can end without cutting anything

    def add(self, *shapes: Shape) -> None:
        for shape in shapes:
            self.shapes.append(shape)
            self.places.append(shape.bounds)
            self.bounds |= self.places[-1].adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)

    def place(self, other: "Picture", by: QPointF) -> None:
        """Adds its shapes, moved."""
        for shape in other.shapes:
            if isinstance(shape, Line):
                self.add(shape._replace(points=[point + by for point in shape.points]))
            elif isinstance(shape, Polyline):
                self.add(shape._replace(points=shape.points.translated(by)))
            else:
                self.add(shape._replace(bounds=shape.bounds.translated(by)))

    def add_card(self, box: Box, name: str) -> None:
        self.add(box, Text(box.bounds.adjusted(7, 2, -5, -2), name, bold=True))

    def add_note(self, x: float, y: float, text: str, shade: str = "muted", bold: bool = False) -> None:
        self.add(Text(QRectF(x, y, widest([text], bold=bold), 20), text, shade, bold=bold))

    def add_key(self, x: float, y: float, entries: Sequence[tuple[str, Line]]) -> None:
        """Each line stands for its kind."""
        for words, line in entries:
            sample = line._replace(points=(QPointF(x, y + 9), QPointF(x + 22, y + 9)))
            self.add(sample, Text(box := QRectF(x + 27, y, widest([words], SMALL), 18), words, "muted", size=SMALL))
            x = box.right() + 12
