"""The boxes and lines of a PERT network, for the editor and for paper."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPolygonF

from wrenchplan.analysis.network import Edge, Network, Node, Surroundings, Tie
from wrenchplan.model.records import FINISHED, LinkType, RuleKind
from wrenchplan.model.words import counted, hours, number
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt.columns import needs_of
from wrenchplan_desktop.pictures.network_layout import Layout, Point, between_the_boxes, laid_out
from wrenchplan_desktop.pictures.shapes import CENTRE, SMALL, Box, Line, Picture, Polyline, Shape, Text, widest
from wrenchplan_desktop.widgets.table import RIGHT

WIDTH, HEIGHT, COLUMN, LINE, BOLD = 204, 88, 264, 112, 2.6
BOX = QRectF(-WIDTH / 2, -HEIGHT / 2, WIDTH, HEIGHT)


def network_pictures(overview: Overview, orders: Iterable[str]) -> Iterator[Picture]:
    """Of each order, with its scheduled dates."""
    around, clock = Surroundings(overview.backlog), overview.clock
    for name in orders:
        network = Network(overview.backlog, name, around=around)
        layout = laid_out(list(network.nodes), [edge[:2] for edge in network.edges])
        picture = Picture(f"{name}  {overview.backlog.orders[name].description}")
        ways: list[tuple[Shape, list[Box | Text]]] = [
            *(link_shapes(network, edge, layout) for edge in network.edges),
            *(rule_shapes(tie, layout) for tie in network.ties),
        ]
        picture.add(*(line for line, _ in ways), *(shape for _, label in ways for shape in label))
        for node in network.nodes.values():
            dates = [("not scheduled" if node.tasks[0].to_do else "", "")]
            if span := overview.spans.get(node.tasks[0].key):
                dates = [("Start", clock.words(span[0])), ("Finish", clock.closing_words(span[1]))]
            picture.add(*node_shapes(network, node, centre_of(layout.places[node.name]), dates))
        yield picture


def centre_of(point: Point) -> QPointF:
    return QPointF(point[0] * COLUMN, point[1] * LINE)


def node_shapes(
    network: Network, node: Node, centre: QPointF, dates: Sequence[tuple[str, str]], edge: str = "", fill: str = ""
) -> list[Shape]:
    """`dates` are the two sides of its last lines. An `edge` or a `fill` marks it out."""
    task, box, is_critical = node.tasks[0], BOX.translated(centre), node.is_critical
    is_done = all(one.status in FINISHED for one in node.tasks)
    fill = fill or ("group" if is_done or node.is_outside else "base")
    shade, width = edge or ("text" if is_critical else "link"), BOLD if edge or is_critical else 1
    frame = Box(box, fill, shade, width, is_dashed=node.is_outside)
    name, about, work = task.key, task.operation.description, f"{hours(task.minutes)}  {needs_of(task)}"
    if node.is_folded:
        name, about, work = node.name, node.order.description, f"{counted(len(node.tasks), 'operation')}, folded"
    elif network.order == node.order.id:
        name = task.operation.id
    else:
        about = about or node.order.description
    slack = str(task.status) if is_done else ""
    if node.slack is not None and not is_done:
        slack = f"float {hours(node.slack)}" if node.slack else "no float"
    lines = [QRectF(box.left() + 12, box.top() + 4 + 16 * n, WIDTH - 18, 16) for n in range(5)]
    shapes: list[Shape] = [frame._replace(bounds=box.translated(3.5, 3.5))] if node.is_folded else []
    shapes += [
        frame,
        Box(QRectF(box.left() + 3, box.top() + 5, 4, HEIGHT - 10), f"priority {node.order.priority}", "", radius=0),
        Text(lines[0].adjusted(0, 0, -widest([slack], SMALL, True), 0), name, size=SMALL, bold=True),
        Text(lines[0], slack, "text" if is_critical else "muted", RIGHT, SMALL, is_critical),
        Text(lines[1], about, size=SMALL),
        Text(lines[2], work, "muted", size=SMALL),
    ]
    for line, (word, when) in zip(lines[3:], dates, strict=False):
        shapes += Text(line, word, "muted", size=SMALL, bold=True), Text(line, when, "muted", RIGHT, SMALL)
    return shapes


def link_shapes(network: Network, edge: Edge, layout: Layout) -> tuple[Line, list[Box | Text]]:
    """The arrow and its label."""
    places = [layout.places[edge.before], *layout.bends.get(edge[:2], ()), layout.places[edge.after]]
    corners = [centre_of(place) + QPointF(side * WIDTH / 2, 0) for place in places for side in (-1, 1)][1:-1]
    points = corners[:1]
    for start, end in pairwise(corners):
        pull = QPointF(max(30, abs(end.x() - start.x()) / 3), 0)
        points += start + pull, end - pull, end
    line = Line(points, "text", BOLD, has_arrow=True) if edge.is_critical else Line(points, width=1.2, has_arrow=True)
    return line, _label(_terms(network, edge), line.path.pointAtPercent(0.5), line.shade)


def _terms(network: Network, edge: Edge) -> str:
    link = edge.links[0]
    if len(edge.links) > 1:
        return counted(len(edge.links), "link")
    operation = network.backlog.tasks[link.after].operation
    lag = operation.setup_hours if link.link_row is None else network.backlog.plan.links[link.link_row].lag_hours
    overlap = operation.overlap_percent if link.link_row is None else 0
    parts = (
        link.type is not LinkType.FS and link.type,
        lag and f"{'+' if lag > 0 else ''}{number(lag)}h",
        overlap and f"{number(overlap)}%",
    )
    return " ".join(str(part) for part in parts if part)


def rule_shapes(tie: Tie, layout: Layout) -> tuple[Polyline, list[Box | Text]]:
    """The line and its label. Not together is dashed, and Start together dotted."""
    way = between_the_boxes(layout.places[tie.one], layout.places[tie.other], (WIDTH / COLUMN, HEIGHT / LINE), tie.row)
    corners, is_apart = list(map(centre_of, way)), tie.kind is RuleKind.NOT_TOGETHER
    shade, style = ("warning", Qt.PenStyle.DashLine) if is_apart else ("accent", Qt.PenStyle.DotLine)
    label = _label(tie.kind.lower(), (corners[-3] + corners[-2]) / 2, shade)
    return Polyline(QPolygonF(corners), shade, 2, style), label


def _label(words: str, centre: QPointF, shade: str) -> list[Box | Text]:
    box = QRectF(0, 0, widest([words], SMALL) + 6, 16)
    box.moveCenter(centre)
    return [Box(box, edge=""), Text(box, words, shade, CENTRE, SMALL)] if words else []
