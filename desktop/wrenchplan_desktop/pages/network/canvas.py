"""The network on screen: zoom, pan, selection, and the drag from one box to another."""

from collections.abc import Collection
from itertools import pairwise

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGraphicsScene, QGraphicsView

from wrenchplan.analysis.network import Network
from wrenchplan_desktop.pages.network.shapes import Line, LinkArrow, NodeBox, RuleLine
from wrenchplan_desktop.pictures.network_layout import Layout
from wrenchplan_desktop.theme import colours

SMALLEST, LARGEST, SMALLEST_READABLE = 0.08, 2.5, 0.8
ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class Canvas(QGraphicsView):
    linked = Signal(str, str)
    opened = Signal()  # the selection is to be edited
    picked = Signal()  # the planner changed the selection

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName("PERT network")
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.boxes, self.lines = dict[str, NodeBox](), list[Line]()
        self.chosen: list[str] = []  # nodes, in the order in which they were picked
        self.chosen_line: Line | None = None
        self.empty_text = ""
        self._cursor: str | None = None
        self._pressed: tuple[NodeBox, QPoint] | None = None
        self._pulled_to: QPointF | None = None

    def show_network(self, network: Network, layout: Layout) -> None:
        self._pressed = self._pulled_to = self.chosen_line = None
        self.scene().clear()
        self.boxes = {name: NodeBox(network, node, layout.places[name]) for name, node in network.nodes.items()}
        self.lines = [LinkArrow(network, edge, layout) for edge in network.edges]
        self.lines += [RuleLine(tie, layout) for tie in network.ties]
        for item in (*self.boxes.values(), *self.lines):
            self.scene().addItem(item)
        self.scene().setSceneRect(self._content().adjusted(-300, -200, 300, 200))
        self.choose(self.chosen)

    def _content(self) -> QRectF:
        return self.scene().itemsBoundingRect().adjusted(-20, -20, 20, 20)

    def choose(self, names: Collection[str], line: Line | None = None) -> None:
        self.chosen, self.chosen_line = [name for name in names if name in self.boxes], line
        self._cursor = self.chosen[-1] if self.chosen else None
        self.scene().clearSelection()
        items: list[QGraphicsItem] = [line] if line else [self.boxes[name] for name in self.chosen]
        for item in items:
            item.setSelected(True)
        self.viewport().update()

    def show_circle(self, names: list[str]) -> None:
        steps = set(pairwise(names))
        for name, box in self.boxes.items():
            box.is_in_circle = name in names
        for line in self.lines:
            line.is_in_circle = isinstance(line, LinkArrow) and line.edge[:2] in steps
        self.viewport().update()

    def zoom(self, factor: float) -> None:
        wanted = min(max(self.transform().m11() * factor, SMALLEST), LARGEST)
        self.setTransform(QTransform.fromScale(wanted, wanted))

    def fit(self, at_least: float = SMALLEST) -> None:
        content, room = self._content(), self.viewport().size()
        fitting = min(1.15, room.width() / content.width(), room.height() / content.height())
        self.zoom(max(fitting, at_least) / self.transform().m11())
        self.centerOn(content.center())
        if fitting < at_least:  # too large to read at one look: begin at its start
            self.centerOn(content.left() + room.width() / at_least / 2, min(self.boxes.values(), key=NodeBox.x).y())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            under = self.mapToScene(event.position().toPoint())
            self.zoom(1.2 ** (event.angleDelta().y() / 120))
            drift = under - self.mapToScene(event.position().toPoint())
            self.centerOn(self.mapToScene(self.viewport().rect().center()) + drift)
        else:
            super().wheelEvent(event)

    def _pick(self, item: QGraphicsItem | None, adding: bool) -> None:
        if isinstance(item, NodeBox):
            name = item.node.name
            others = [other for other in self.chosen if other != name] if adding else []
            self.choose(others if adding and name in self.chosen else [*others, name])
            self._cursor = name
        elif not adding:
            self.choose((), item if isinstance(item, Line) else None)
        self.picked.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        item = self.itemAt(event.position().toPoint())
        self.show_circle([])
        is_left = event.button() == Qt.MouseButton.LeftButton
        if is_left or not (item and item.isSelected()):
            self._pick(item, bool(event.modifiers() & ADDING))
        if isinstance(item, NodeBox) and is_left:
            self._pressed = item, event.position().toPoint()
        elif item is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._pressed and (point - self._pressed[1]).manhattanLength() > QApplication.startDragDistance():
            self._pulled_to = self.mapToScene(point)
            self.ensureVisible(QRectF(self._pulled_to, self._pulled_to), 12, 12)
            self.viewport().update()
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, was_pulled = self._pressed, self._pulled_to is not None
        target = self.itemAt(event.position().toPoint())
        self._pressed = self._pulled_to = None
        self.viewport().update()
        if pressed and was_pulled and isinstance(target, NodeBox) and target is not pressed[0]:
            self.linked.emit(pressed[0].node.name, target.node.name)
        elif target is None and not pressed:
            super().mouseReleaseEvent(event)
        else:
            self.setDragMode(QGraphicsView.DragMode.NoDrag)  # ends a pan that came to rest over a box
            self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._pick(self.itemAt(event.position().toPoint()), False)
        self.opened.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Arrows go from box to box. With Ctrl they leave the selection alone, and Space then adds to it."""
        key = Qt.Key(event.key())
        if key in ARROWS and self.boxes:
            box = self._next_box(*ARROWS[key])
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self._cursor = box.node.name
            else:
                self._pick(box, bool(event.modifiers() & ADDING))
            self.ensureVisible(box)
            self.viewport().update()
        elif key == Qt.Key.Key_Space and self._cursor in self.boxes:
            self._pick(self.boxes[self._cursor], True)
        else:
            super().keyPressEvent(event)

    def _next_box(self, across: int, down: int) -> NodeBox:
        if self._cursor not in self.boxes:
            return min(self.boxes.values(), key=lambda box: (box.x(), box.y()))
        here = self.boxes[self._cursor]

        def distance(box: NodeBox) -> float:
            step = box.pos() - here.pos()
            ahead, aside = step.x() * across + step.y() * down, abs(step.x() * down + step.y() * across)
            return ahead + 3 * aside if ahead > 1 else float("inf")

        return min((here, *self.boxes.values()), key=distance)

    def drawForeground(self, painter: QPainter, rect: QRectF | object) -> None:
        painter.setPen(QPen(QColor(colours().accent), 2))
        if self._pressed and self._pulled_to is not None:
            painter.drawLine(QLineF(self._pressed[0].pos(), self._pulled_to))
        if self.hasFocus() and self._cursor in self.boxes:
            painter.drawRoundedRect(self.boxes[self._cursor].sceneBoundingRect(), 8, 8)
        if not self.boxes:
            painter.resetTransform()
            painter.setPen(colours().muted)
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.empty_text)
