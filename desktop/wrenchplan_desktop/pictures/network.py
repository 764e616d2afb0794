"""The boxes, lines and legend of a PERT network, for the editor and for paper."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPolygonF

from wrenchplan.analysis.network import Edge, Network, Node, PlanDates, Tie
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import FINISHED, LinkType, RuleKind
from wrenchplan.model.words import counted, hours, number
from wrenchplan_desktop.gantt.columns import needs_of
from wrenchplan_desktop.pictures.network_grid import Cell, Cells, in_cells, rows_of
from wrenchplan_desktop.pictures.network_ways import COLUMN, GAP, HEIGHT, ROW, ROW_GAP, WIDTH, Point, middle_of, ways_of
from wrenchplan_desktop.pictures.shapes import CENTRE, TEXT, Box, Line, Picture, Polyline, Shape, Text, widest
from wrenchplan_desktop.widgets.lettering import wrapped_by_words
from wrenchplan_desktop.widgets.table import RIGHT

LINE, BOLD, BEND = 17, 3, 10
CRITICAL = "stopped"  # a shade that is neither the selection's nor a problem's
RULE_STYLES = {
    RuleKind.NOT_TOGETHER: ("warning", 2, Qt.PenStyle.DashLine),
    RuleKind.START_TOGETHER: ("released", 2, Qt.PenStyle.DotLine),
}


class Way:
    """A link or a rule as it is drawn."""

    def __init__(self, joins: Edge | Tie, corners: list[Point]) -> None:
        give_way()
        self.joins, self.ends = joins, {joins[0], joins[1]}
        self.corners = QPolygonF([QPointF(*corner) for corner in corners])
        self.bounds = self.corners.boundingRect().adjusted(-GAP, -GAP, GAP, GAP)
        self.is_critical = isinstance(joins, Edge) and joins.is_critical

    @cached_property
    def line(self) -> Line | Polyline:
        if isinstance(self.joins, Tie):
            return Polyline(self.corners, *RULE_STYLES[self.joins.kind])
        shade, width = (CRITICAL, 2.2) if self.is_critical else ("link", 1.2)
        return Line(_rounded(self.corners.toList()), shade, width, not self.joins.links, has_arrow=True)


class Drawing:
    """A network, laid out in so many columns."""

    def __init__(self, network: Network, columns: int, cells: Cells | None = None) -> None:
        self.network, self.columns, self.cells = network, columns, cells or cells_of(network, columns)
        self.name_at = {cell: name for name, cell in self.cells.items()}
        self.bounds = QRectF(0, 0, columns * COLUMN + GAP, rows_of(self.cells) * ROW + ROW_GAP)
        corners = ways_of(self.cells, [edge[:2] for edge in network.edges], [tie[:2] for tie in network.ties])
        joins: list[Edge | Tie] = [*network.edges, *network.ties]
        self.ways = sorted(map(Way, joins, corners), key=lambda way: way.is_critical)
        self.legend = _legend(network)

    def box(self, name: str) -> QRectF:
        return box_at(self.cells[name])


def cells_of(network: Network, columns: int) -> Cells:
    is_by_order = network.order is None and not network.critical_only
    order_of = {name: node.order.id if is_by_order else "" for name, node in network.nodes.items()}
    return in_cells(order_of, [edge[:2] for edge in network.edges], [tie[:2] for tie in network.ties], columns)


def box_at(cell: Cell) -> QRectF:
    x, y = middle_of(cell)
    return QRectF(x - WIDTH / 2, y - HEIGHT / 2, WIDTH, HEIGHT)


def columns_in(width: float) -> int:
    return max(1, int((width - GAP) // COLUMN))


def network_pictures(dates: PlanDates, orders: Iterable[str], width: float) -> Iterator[Picture]:
    """Of each order. The first has the legend above it."""
    columns = columns_in(width + COLUMN / 2)  # a picture may shrink a little
    drawings = {name: Drawing(Network(dates, name), columns) for name in orders}
    samples = {words: sample for one in drawings.values() for words, sample in one.legend.items()}
    legend = legend_picture(dates.meaning, samples, width - 2 * GAP)
    for n, (name, drawing) in enumerate(drawings.items()):
        picture = Picture(f"{name}  {dates.backlog.orders[name].description}")
        if not n:
            picture.place(legend, QPointF(GAP, ROW_GAP / 2 - legend.bounds.bottom()))
        picture.add(*(way.line for way in drawing.ways), *label_shapes(drawing.network, drawing.ways))
        for node in drawing.network.nodes.values():
            picture.add(*node_shapes(drawing.network, node, drawing.box(node.name)))
        picture.breaks = [row * ROW + ROW_GAP - 4 for row in range(1, rows_of(drawing.cells))]
        yield picture


def frame_of(node: Node, box: QRectF) -> Box:
    fill = "group" if node.slack is None else "base"
    shade, width = CRITICAL if node.is_critical else "link", BOLD if node.slack == 0 else 1.2
    return Box(box, fill, shade, width, is_dashed=node.is_outside)


def float_words(node: Node, dates: PlanDates) -> str:
    """Its float, or why it has none to count."""
    if node.slack is not None:
        return f"float {hours(node.slack)}" if node.slack else "no float"
    if not any(task.to_do for task in node.tasks):
        return str(next((task for task in node.tasks if task.status not in FINISHED), node.tasks[0]).status)
    if dates.is_scheduled:
        return "not scheduled"
    return "after the End" if node.span else "cannot start"


def node_words(network: Network, node: Node) -> tuple[str, str, str, list[tuple[str, str]]]:
    """Its name, title, work and dates."""
    task, clock, dates = node.tasks[0], network.backlog.clock, []
    name, title, work = task.key, task.title, ", ".join(filter(None, (hours(task.minutes), needs_of(task))))
    if node.is_folded:
        name, title = node.name, node.order.description
        work = f"{counted(len(node.tasks), 'operation')}, priority {node.order.priority}"
    elif network.order == node.order.id:
        name, title = task.operation.id, task.operation.description or title
    elif len(network.backlog.tasks_of[node.order.id]) > 1:  # its order's steps would all begin alike
        title = ": ".join(dict.fromkeys(filter(None, (task.operation.description, node.order.description))))
    for word, span in (("Finish", node.span), ("Finish by", node.latest)):
        if span:
            dates.append((word, clock.closing_words(span[1]) if span[1] > span[0] else clock.words(span[1])))
    return name, title, work, [("Start", clock.words(node.span[0])), *dates] if node.span else []


def node_shapes(network: Network, node: Node, box: QRectF) -> list[Shape]:
    """The letters keep their size, so a smaller box says less: the dates go first, then the work, float and title."""
    frame, is_bold, inside = frame_of(node, box), node.slack == 0, box.adjusted(6, 0, -4, 0)
    made: list[Shape] = [frame._replace(bounds=box.translated(3, 3), width=1), frame] if node.is_folded else [frame]
    (name, title, work, dates), slack = node_words(network, node), float_words(node, network.dates)
    count = int((box.height() - 4) // LINE)
    top = box.center().y() - count * LINE / 2
    lines = [QRectF(inside.left(), top + LINE * n, inside.width(), LINE) for n in range(count)]
    if widest([name], bold=is_bold) > inside.width() and not node.is_folded:
        step = node.tasks[0].operation.id
        name, title = (step, title) if count >= 7 else (node.order.id, f"{step} {title}")
    made.append(Text(lines[0], name, "text", bold=is_bold))
    if count >= 7:
        if widest([f"{name} {slack}"], bold=is_bold) > inside.width() and node.slack is None:
            dates = [*dates, (slack, "")]
        else:
            beside = lines[0].adjusted(0, 0, -widest([slack], bold=is_bold), 0)
            made[-1:] = Text(beside, name, bold=is_bold), Text(lines[0], slack, "text", RIGHT, bold=is_bold)
    elif count >= 3:
        made.append(Text(lines.pop(), slack, "text" if is_bold else "muted", bold=is_bold))
    texts = _wrapped(title, inside.width(), len(lines[1:3]))
    if count >= 5:  # long needs take the line that a short title leaves
        needs = [work] if widest([work]) <= inside.width() else _wrapped(work, inside.width(), 3 - len(texts))
        texts += [""] * (3 - len(texts) - len(needs)) + needs
    made += (Text(line, words) for line, words in zip(lines[1:], texts, strict=False) if words)
    for line, (word, when) in zip(lines[4:], dates, strict=False) if count >= 7 else ():
        made += Text(line, word, "muted"), Text(line, when, "text", RIGHT)
    return made


def _wrapped(text: str, room: float, most_lines: int) -> list[str]:
    return wrapped_by_words(text, lambda line: widest([line]) <= room, most_lines)


def _rounded(corners: list[QPointF]) -> list[QPointF]:
    """As Bézier curves."""
    first, last = corners[0], corners[-1]
    if len(corners) == 2:
        return [first, first + QPointF(GAP / 3, 0), last - QPointF(GAP * 2 / 3, 0), last]
    points = [first]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        into, out = (
            (side := QLineF(corner, other)).pointAt(min(0.5, BEND / (side.length() or 1))) for other in (before, after)
        )
        points += points[-1], into, into, corner, corner, out
    return [*points, points[-1], points[-1], last]


def link_terms(network: Network, edge: Edge) -> list[str]:
    if len(edge.links) != 1:
        return []
    link = edge.links[0]
    operation = network.backlog.tasks[link.after].operation
    lag = operation.setup_hours if link.link_row is None else network.backlog.plan.links[link.link_row].lag_hours
    overlap = operation.overlap_percent if link.link_row is None else 0
    parts = (
        link.type is not LinkType.FS and link.type,
        lag and f"{'+' if lag > 0 else ''}{number(lag)} h",
        overlap and f"{number(overlap)}%",
    )
    return [str(part) for part in parts if part]


def label_shapes(network: Network, ways: Iterable[Way]) -> Iterator[Shape]:
    """The links' terms stand before the box that they reach, above the arrows. Equal ones stand there once."""
    terms, tips = defaultdict[str, dict[str, None]](dict), dict[str, QPointF]()
    for way in ways:
        if isinstance(edge := way.joins, Edge) and (words := link_terms(network, edge)):
            terms[edge.after] |= dict.fromkeys(words)
            tips[edge.after] = min(tips.get(edge.after, way.corners.last()), way.corners.last(), key=QPointF.y)
    for name, tip in tips.items():
        for n, term in enumerate(reversed(terms[name])):
            width = min(widest([term]), GAP - 2)
            box = QRectF(tip.x() - width - 2, tip.y() - 5 - LINE * (n + 1), width, LINE)
            yield from (Box(box, edge=""), Text(box, term, "text", CENTRE))


def _legend(network: Network) -> dict[str, Shape]:
    """A sample of each mark that is used."""
    nodes, edges, box = network.nodes.values(), network.edges, QRectF(1, 3, 22, 12)
    ends = [QPointF(0, 9), QPointF(24, 9)]
    uncounted = "Not scheduled, or done" if network.dates.is_scheduled else "Done, or cannot be done in the period"
    marks: list[tuple[str, Shape, bool]] = [
        ("No float", Box(box, edge=CRITICAL, width=BOLD), any(node.slack == 0 for node in nodes)),
        (
            "Sets the finish, but a wait leaves it float",
            Box(box, edge=CRITICAL, width=1.2),
            any(node.is_critical and node.slack for node in nodes),
        ),
        ("Critical path", Line(ends, CRITICAL, 2.2, has_arrow=True), any(x.is_critical and x.links for x in edges)),
        ("Waits its turn", Line(ends, CRITICAL, 2.2, True, True), any(not edge.links for edge in edges)),
        ("Link", Line(ends, width=1.2, has_arrow=True), any(not edge.is_critical for edge in edges)),
        (uncounted, Box(box, "group"), any(node.slack is None for node in nodes)),
        ("Another order", Box(box, is_dashed=True), any(node.is_outside for node in nodes)),
        *(
            (str(kind), Polyline(QPolygonF(ends), *style), any(tie.kind is kind for tie in network.ties))
            for kind, style in RULE_STYLES.items()
        ),
    ]
    return {words: sample for words, sample, is_used in marks if is_used}


def legend_picture(meaning: str, legend: dict[str, Shape], width: float) -> Picture:
    picture, x, y = Picture(), 0.0, 0.0
    for words, sample in legend.items():
        text = QRectF(29, 0, widest([words], TEXT), LINE + 1)
        if x and x + text.right() > width:
            x, y = 0, y + LINE + 1
        picture.place(Picture(shapes=[sample, Text(text, words)]), QPointF(x, y))
        x += text.right() + 14
    for n, line in enumerate(_wrapped(meaning, width, 9), bool(legend)):
        picture.add(Text(QRectF(0, y + (LINE + 1) * n, width, LINE + 1), line))
    return picture
