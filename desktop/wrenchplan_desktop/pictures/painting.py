"""Paints shapes on the screen or into a file."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from wrenchplan_desktop.pictures.shapes import Line, Polyline, Shape, Text, font_of, shortened
from wrenchplan_desktop.theme import Colours

ARROW = 7
SOLID, DASHED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine


def paint_shapes(painter: QPainter, shapes: Iterable[Shape], colours: Colours) -> None:
    def use(edge: str, fill: str = "", width: float = 1, style: Qt.PenStyle = SOLID) -> None:
        pen = QPen(QColor(colours.named(edge)), width, style, Qt.PenCapStyle.FlatCap) if edge else None
        painter.setPen(pen or Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.named(fill)) if fill else Qt.BrushStyle.NoBrush)

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for shape in shapes:
        if isinstance(shape, Text):
            painter.setPen(QColor(colours.named(shape.shade)))
            _paint_text(painter, shape)
        elif isinstance(shape, Polyline):
            use(shape.shade, shape.fill, shape.width, shape.style)
            (painter.drawPolygon if shape.fill else painter.drawPolyline)(shape.points)
        elif isinstance(shape, Line):
            use(shape.shade, "", shape.width, DASHED if shape.is_dashed else SOLID)
            painter.drawPath(shape.path)
            if shape.has_arrow:
                use("", shape.shade)
                tip, angle = shape.points[-1], QLineF(shape.points[-1], shape.points[-2]).angle()
                barbs = (QLineF.fromPolar(ARROW + shape.width, angle + turn).p2() + tip for turn in (-26, 26))
                painter.drawPolygon([tip, *barbs])
        elif shape.edge or shape.fill:
            use(shape.edge, shape.fill, shape.width, DASHED if shape.is_dashed else SOLID)
            painter.drawRoundedRect(shape.bounds, shape.radius, shape.radius)


def _paint_text(painter: QPainter, text: Text) -> None:
    box, before = text.bounds, painter.transform()
    if text.is_turned:
        painter.rotate(-90)
        box = QRectF(-box.bottom(), box.left(), box.height(), box.width())
    painter.setFont(font_of(text.size, text.bold))
    words = shortened(text.text, box.width(), text.size, text.bold)
    painter.drawText(box, text.alignment | Qt.TextFlag.TextDontClip, words)
    if text.is_turned:
        painter.setTransform(before)
