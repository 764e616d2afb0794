"""The network's boxes and lines as things that the planner can point at. `pictures/network.py` draws them."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPainterPathStroker
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from wrenchplan.analysis.network import Edge, Network, Node, Tie
from wrenchplan_desktop.pictures import shapes
from wrenchplan_desktop.pictures.network import BOX, centre_of, link_shapes, node_shapes, rule_shapes
from wrenchplan_desktop.pictures.network_layout import Layout, Point
from wrenchplan_desktop.pictures.painting import paint_shapes
from wrenchplan_desktop.theme import colours
from wrenchplan_desktop.widgets.plain_text import tip

LEAST_ZOOM_FOR_TEXT = 0.3


class NodeBox(QGraphicsItem):
    def __init__(self, network: Network, node: Node, place: Point) -> None:
        super().__init__()
        self.node, self._network, self.is_in_circle, self.is_dimmed = node, network, False, False
        self._drawn: dict[tuple[str, str], list[shapes.Shape]] = {}
        self.setPos(centre_of(place))
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.setZValue(2)
        about = "" if node.is_folded else node.tasks[0].operation.description
        self.setToolTip(tip(f"{node.order.id} {node.order.description}", about))

    def boundingRect(self) -> QRectF:
        return BOX.adjusted(-5, -5, 5, 5)

    def _dates(self, span: tuple[int, int]) -> str:
        clock = self._network.backlog.clock
        ends = clock.words(span[0]), clock.closing_words(span[1]) if span[1] > span[0] else clock.words(span[1])
        return " – ".join(" ".join((*words[1:3], words[-1])) for words in map(str.split, ends))

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        node, marks = self.node, ("error" if self.is_in_circle else "", "selected" if self.isSelected() else "")
        if marks not in self._drawn:
            dates = [(word, self._dates(span)) for word, span in (("E", node.earliest), ("L", node.latest)) if span]
            self._drawn[marks] = node_shapes(self._network, node, QPointF(), dates, *marks)
        has_text = option.levelOfDetailFromTransform(painter.worldTransform()) >= LEAST_ZOOM_FOR_TEXT
        painter.setOpacity(0.35 if self.is_dimmed else 1)
        paint_shapes(painter, (one for one in self._drawn[marks] if has_text or isinstance(one, shapes.Box)), colours())


class Line(QGraphicsItem):
    """A path with a label, and wide enough to click."""

    ends: set[str]  # the names of its boxes

    def __init__(self, line: shapes.Line | shapes.Polyline, label: list[shapes.Box | shapes.Text]) -> None:
        super().__init__()
        self.path, self._line, self._label, self.is_in_circle = line.path, line, label, False
        self._label_box = label[0].bounds if label else QRectF()
        self._bounds = line.bounds.united(self._label_box).adjusted(-10, -10, 10, 10)
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.setZValue(1 if label else 0)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def shape(self) -> QPainterPath:
        stroker = QPainterPathStroker()
        stroker.setWidth(14)
        outline = stroker.createStroke(self.path)
        outline.addRect(self._label_box)
        outline.setFillRule(Qt.FillRule.WindingFill)
        return outline

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        line = self._line
        if self.is_in_circle or self.isSelected():
            line = line._replace(shade="error" if self.is_in_circle else "accent", width=3)
        paint_shapes(painter, [line, *self._label], colours())


class LinkArrow(Line):
    def __init__(self, network: Network, edge: Edge, layout: Layout) -> None:
        super().__init__(*link_shapes(network, edge, layout))
        self.edge, self.ends = edge, {edge.before, edge.after}
        self.setToolTip(tip(*(f"{link.before} → {link.after}" for link in edge.links[:8])))


class RuleLine(Line):
    def __init__(self, tie: Tie, layout: Layout) -> None:
        super().__init__(*rule_shapes(tie, layout))
        self.tie, self.ends = tie, {tie.one, tie.other}
