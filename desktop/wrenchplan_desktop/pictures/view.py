"""Shows a picture, fitted to its width. It scrolls and zooms, and tells which shape is clicked."""

from collections.abc import Callable, Collection, Hashable

from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QToolTip

from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.pictures.painting import paint_shapes
from wrenchplan_desktop.pictures.shapes import MARGIN, Box, Line, Picture, Shape
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.actions import action, zoom_actions
from wrenchplan_desktop.widgets.plain_text import tip

ZOOM_STEP, LEAST_ZOOM, MOST_ZOOM = 1.25, 0.1, 3
LEAST_BY_ITSELF = 0.6  # smaller text cannot be read, so the picture scrolls instead
LEAST_ROOM = 320  # the narrowest that a picture is asked to be
REACH = 6  # pixels from a line at which it is hit


class PictureView(QGraphicsView):
    clicked = Signal(object)  # a shape's target

    def __init__(self, name: str) -> None:
        super().__init__()
        self.picture, self._marked = Picture(), frozenset[Hashable]()
        self._under_mouse: Box | Line | None = None
        self._chosen_zoom: float | None = None
        self._pressed_at, self._drawn_room = QPoint(), 0
        self._redraw: Callable[[], object] | None = None
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName(name)
        self.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.viewport().setMouseTracking(True)
        self.zooms = [
            *zoom_actions(self, lambda steps: self.zoom(ZOOM_STEP**steps), local=True),
            action(self, "Show it all", self._fit, "fit-to-screen-outline", "Ctrl+0", local=True),
        ]
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    @property
    def room(self) -> int:
        """A picture whose shapes are no wider than this is shown at its full size."""
        return max(LEAST_ROOM, self._inner_width() - 2 * MARGIN)

    def _inner_width(self) -> int:
        """The scroll bar's place is always kept, or its coming and going would change the picture."""
        return self.width() - self.verticalScrollBar().sizeHint().width() - 6

    def draw_to_fit(
        self, work: Latest, draw: Callable[[float], Picture], then: Callable[[], object] = lambda: None
    ) -> None:
        """Draws in the background for the `room`, and again whenever that changes. `work` serves this view alone."""

        def redraw() -> None:
            room = self.room
            work.ask(lambda: draw(room), take)

        def take(picture: Picture) -> None:
            if self._redraw is redraw:
                self._show(picture)
                then()

        self._redraw = redraw
        redraw()

    def _show(self, picture: Picture) -> None:
        self.picture, self._under_mouse = picture, None
        at_start = [
            bar for bar in (self.horizontalScrollBar(), self.verticalScrollBar()) if bar.value() == bar.minimum()
        ]
        self.setSceneRect(picture.bounds or QRectF(0, 0, 1, 1))
        self._set_zoom()
        for bar in at_start:
            bar.setValue(bar.minimum())

    def mark(self, targets: Collection[Hashable], reveal: bool = False) -> None:
        self._marked = frozenset(targets)
        boxes = (one.bounds for one in self.picture.shapes if isinstance(one, Box) and one.target in self._marked)
        if reveal and (first := next(boxes, None)):
            self.ensureVisible(first)
        self.viewport().update()

    def zoom(self, factor: float) -> None:
        self._chosen_zoom = self.transform().m11() * factor
        self._set_zoom()

    def _fit(self) -> None:
        room, whole = self.maximumViewportSize(), self.sceneRect()
        across, down = (room.width() - 4) / max(1, whole.width()), (room.height() - 4) / max(1, whole.height())
        self._chosen_zoom = min(1, across, down)
        self._set_zoom()

    def _set_zoom(self) -> None:
        to_width = self._inner_width() / max(1, self.sceneRect().width())
        zoom = self._chosen_zoom or (min(1, to_width) if to_width >= LEAST_BY_ITSELF else 1)
        self.setTransform(QTransform.fromScale(*[min(max(zoom, LEAST_ZOOM), MOST_ZOOM)] * 2))
        self.viewport().update()

    def _within(self, area: QRectF) -> list[Shape]:
        return [one for one, at in zip(self.picture.shapes, self.picture.places, strict=True) if area.intersects(at)]

    def drawBackground(self, painter: QPainter, area: QRectF | QRect) -> None:
        painter.fillRect(area, colours().base)
        seen = self._within(QRectF(area).adjusted(-4, -4, 4, 4))
        paint_shapes(painter, seen, colours())
        marked = [one for one in seen if isinstance(one, Box) and one.target is not None and one.target in self._marked]
        paint_shapes(painter, (Box(box.bounds, "", "accent", 3) for box in marked), colours())
        if isinstance(self._under_mouse, Line):
            paint_shapes(painter, [self._under_mouse._replace(shade="text", width=2.5)], colours())

    def shape_at(self, point: QPoint) -> Box | Line | None:
        at, reach = self.mapToScene(point), REACH / self.transform().m11()
        near = self._within(QRectF(at.x() - 1, at.y() - 1, 2, 2))
        told = [one for one in reversed(near) if isinstance(one, Box | Line) and (one.tip or one.target is not None)]
        lines = [(_distance(one, at), n) for n, one in enumerate(told) if isinstance(one, Line)]
        nearest = told[min(lines)[1]] if lines and min(lines)[0] <= reach else None
        return next((one for one in told if isinstance(one, Box)), nearest)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point = event.position().toPoint()
        is_click = event.button() == Qt.MouseButton.LeftButton and (point - self._pressed_at).manhattanLength() < 5
        if is_click and (shape := self.shape_at(point)) and shape.target is not None:
            self.clicked.emit(shape.target)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not event.buttons() and (shape := self.shape_at(event.position().toPoint())) is not self._under_mouse:
            self._under_mouse = shape
            is_target = shape is not None and shape.target is not None
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if is_target else Qt.CursorShape.OpenHandCursor)
            self.viewport().update()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            shape = self.shape_at(event.pos())
            QToolTip.showText(event.globalPos(), tip(*shape.tip) if shape else "", self)
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120))
        else:
            super().wheelEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_at_top = (bar := self.verticalScrollBar()).value() == bar.minimum()
        super().resizeEvent(event)
        self._set_zoom()
        if is_at_top:  # or a new zoom would take the legend out of sight
            bar.setValue(bar.minimum())
        if self._drawn_room != self.room:
            self._drawn_room = self.room
            if self._redraw:
                self._redraw()


def _distance(line: Line, point: QPointF) -> float:
    path, pieces = line.path, 1 if len(line.points) == 2 else 3 * len(line.points)
    nearest = []
    for n in range(pieces):
        start, along = (at := path.pointAtPercent(n / pieces)), path.pointAtPercent((n + 1) / pieces) - at
        share = QPointF.dotProduct(point - start, along) / (QPointF.dotProduct(along, along) or 1)
        nearest.append(QLineF(point, start + along * min(max(share, 0), 1)).length())
    return min(nearest)
