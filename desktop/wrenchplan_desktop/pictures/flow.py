"""One trade's or tool's way from the workshop through the jobs and back, a day at a time and from left to right."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from wrenchplan.analysis.flow import OUTSIDE, FlowGraph, Move, flow_graph
from wrenchplan.model.clock import DAY
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import ResourceKind
from wrenchplan.model.words import counted, day_words
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.pictures.flow_layout import Arrow, Layers, columns_of, in_parts
from wrenchplan_desktop.pictures.shapes import CENTRE, Box, Line, Picture, Text, font_of, widest
from wrenchplan_desktop.widgets.lettering import wrapped

MOST_JOBS = 400
SIZE, LINE, PADDING = 12, 15, 5  # of a box's text
NARROWEST, WIDEST, SIDE = 104, 300, 20  # a job's box, and the workshop's
OUTER_GAP, GAP, WIDEST_GAP = 26, 42, 90
TAIL, HEAD, PORT = 16, 9, 18  # an arrow's straight ends, and the height that it takes at a box
ONWARD, OUTER = Line((), "accent", 1.6, has_arrow=True), Line((), "link", 1.2, is_dashed=True, has_arrow=True)


class Extract(NamedTuple):
    """The part of a resource's flow that is shown."""

    resource: str
    midnight: int | None = None  # that begins the day
    tag: str = ""
    order: str = ""
    keys: Collection[str] | None = None


def flow_picture(overview: Overview, extract: Extract, width: float) -> Picture:
    """Days stand one below the other, and so do the parts of a day that is too long for the width."""
    backlog, clock = overview.backlog, overview.clock
    booked = next(load.booked for load in overview.loads if load.resource == extract.resource)
    day = "" if extract.midnight is None else day_words(clock.moment(extract.midnight))
    picture = Picture(f"Flow of {', '.join(filter(None, (extract.resource, extract.tag, extract.order, day)))}")
    wanted = [
        one
        for one in booked
        if extract.order in ("", (order := backlog.tasks[one.key].order).id)
        and extract.tag in ("", *backlog.tag_tree.lineage(order.tag))
        and (extract.keys is None or one.key in extract.keys)
        and (extract.midnight is None or (one.start < extract.midnight + DAY and extract.midnight < one.end))
    ]
    keys = {one.key for one in wanted}
    if not keys:
        picture.add_note(0, 0, f"{extract.resource} has no scheduled work here.")
        return picture
    if len(keys) > MOST_JOBS:
        picture.add_note(0, 0, f"{counted(len(keys), 'job')} are too many to follow. Choose one day, area or order.")
        return picture
    drawing, top = Picture(), 0.0
    most_columns = max(1, int((width - 2 * (SIDE + OUTER_GAP) + GAP) // (NARROWEST + GAP)))
    for first in clock.midnights(one[:2] for one in wanted) if extract.midnight is None else [extract.midnight]:
        within = (one for one in booked if one.start < first + DAY and first < one.end)
        cut = [one._replace(start=max(one.start, first), end=min(one.end, first + DAY)) for one in within]
        graph = flow_graph(overview.timeline, overview.roster, extract.resource, cut)
        shown = [n for n, job in enumerate(graph.jobs) if job.key in keys]
        parts = list(in_parts(shown, [move[:2] for move in graph.moves], most_columns)) if shown else []
        for n, jobs in enumerate(parts):
            give_way()
            part = f", part {n + 1} of {len(parts)}" if len(parts) > 1 else ""
            drawing.breaks.append(top - 4)
            drawing.add_note(0, top, day_words(clock.moment(first)) + part, "text", bold=True)
            top = _Part(overview, graph, jobs, width, top + 22).draw(drawing) + 16
    is_tool = any(
        one.name == extract.resource and one.kind is not ResourceKind.TRADE for one in overview.plan.resources
    )
    below = _add_legend(picture, drawing, "How many of them go" if is_tool else "How many people go", width)
    picture.place(drawing, QPointF(0, below))
    picture.breaks = [at + below for at in drawing.breaks[1:]]
    return picture


def _add_legend(picture: Picture, drawing: Picture, count_words: str, width: float) -> float:
    """Of what the drawing has. Returns the height that it takes."""
    shades = {shape.shade for shape in drawing.shapes if isinstance(shape, Line)}
    has_other_work = any(isinstance(shape, Text) and shape.is_turned and " " in shape.text for shape in drawing.shapes)
    outer = f"From or to the workshop{' or other work' * has_other_work}"
    entries = [
        (words, line) for words, line in (("On to the next job", ONWARD), (outer, OUTER)) if line.shade in shades
    ]
    x = y = 0.0
    for words, line in (*entries, (count_words, None)):
        room = widest([words], SIZE)
        if x and x + 32 + room > width:
            x, y = 0, y + 20
        if line:
            picture.add(line._replace(points=(QPointF(x + 5, y + 9), QPointF(x + 27, y + 9))))
        else:
            picture.add(Text(QRectF(x + 14, y, 14, 18), "2", alignment=CENTRE, size=SIZE, bold=True))
        picture.add(Text(QRectF(x + 32, y, room, 18), words, size=SIZE))
        x += room + 46
    return y + 24


class _Part:
    """Jobs between the workshop on the left and the workshop on the right."""

    def __init__(self, overview: Overview, graph: FlowGraph, jobs: Sequence[int], width: float, top: float) -> None:
        self._overview, self._jobs, self._top, own = overview, graph.jobs, top, set(jobs)
        self._moves: dict[Arrow, list[Move]] = grouped_by(
            (move for move in graph.moves if move.source in own or move.target in own),
            lambda move: (
                move.source if move.source in own else OUTSIDE,
                move.target if move.target in own else OUTSIDE,
            ),
        )
        arrows = list(self._moves)
        self._columns = columns_of({n: graph.jobs[n].start for n in jobs}, arrows)
        count, inside = max(self._columns.values()) + 1, width - 2 * (SIDE + OUTER_GAP)
        self._gap = min(max((inside - count * 2 * NARROWEST) / count, GAP), WIDEST_GAP)
        self._box_width = min((inside + self._gap) / count - self._gap, WIDEST)
        self._right = self._left(count) - self._gap + OUTER_GAP
        self._at_side = grouped_by(arrows, lambda arrow: arrow[0]), grouped_by(arrows, lambda arrow: arrow[1])
        self._lines = {n: list(self._words(n)) for n in jobs}
        self._heights: dict[int, float] = {
            n: max(len(self._lines[n]) * LINE + 2 * PADDING, *(len(side[n]) * PORT for side in self._at_side))
            for n in jobs
        }
        self._layers = Layers(self._columns, self._heights, arrows)

    def _left(self, column: int) -> float:
        return SIDE + OUTER_GAP + column * (self._box_width + self._gap)

    def _box(self, job: int) -> QRectF:
        column, height = self._columns[job], self._heights[job]
        middle = self._top + self._layers.middles[column][job]
        return QRectF(self._left(column), middle - height / 2, self._box_width, height)

    def _team(self, job: int) -> list[str]:
        return sorted(name for arrow in self._at_side[1][job] for move in self._moves[arrow] for name in move.names)

    def _hours(self, job: int) -> str:
        start, end = (f"{self._overview.clock.moment(minute):%H:%M}" for minute in self._jobs[job][:2])
        return f"{start}–{'24:00' if end == '00:00' else end}"

    def _words(self, job: int) -> Iterator[Text]:
        """A box's lines, as yet without their places."""
        task, room = self._overview.backlog.tasks[self._jobs[job].key], self._box_width - 2 * PADDING
        title, step = task.order.description, task.operation.description
        facts = [self._hours(job), task.key]
        facts = facts if widest([joined := " · ".join(facts)], SIZE) > room else [joined]
        for text, is_bold, most_lines in (
            (title or step, True, 4),
            (step if title and step != title else "", False, 3),
            (", ".join(self._team(job)), False, 4),
            *((fact, False, 1) for fact in facts),
        ):
            for line in wrapped(text, font_of(SIZE, is_bold), room, most_lines) if text else ():
                yield Text(QRectF(), line, size=SIZE, bold=is_bold)

    def draw(self, picture: Picture) -> float:
        """Returns where it ends."""
        names = [self._outside_name(end) for end in (0, 1)]
        height = max(self._layers.height, widest(names, SIZE, True) + 8)
        for left, name in zip((0, self._right), names, strict=True):
            picture.add(Box(QRectF(left, self._top, SIDE, height), "group"))
            words = QRectF(left, self._top, SIDE, min(height, 220))
            picture.add(Text(words, name, alignment=CENTRE, size=SIZE, bold=True, is_turned=True))
        for n, lines in self._lines.items():
            box, task = self._box(n), self._overview.backlog.tasks[self._jobs[n].key]
            tip = task.key, task.title, self._hours(n), ", ".join(self._team(n))
            picture.add(Box(box, "selected", target=task.key, tip=tip))
            first = QRectF(box.left() + PADDING, box.top() + PADDING, box.width() - 2 * PADDING, LINE)
            picture.add(*(line._replace(bounds=first.translated(0, row * LINE)) for row, line in enumerate(lines)))
        for arrow in self._moves:
            self._draw_arrow(picture, arrow)
        return self._top + height

    def _outside_name(self, end: int) -> str:
        ends = {move[end] for arrow in self._at_side[end][OUTSIDE] for move in self._moves[arrow]}
        return "Workshop" if ends == {OUTSIDE} else "Workshop or other work"

    def _port(self, arrow: Arrow, end: int) -> float:
        """Where an arrow meets a job. Arrows are spread over its side, in the order of where they lead."""

        def leads_to(one: Arrow) -> tuple[float, Arrow]:
            route = self._layers.routes[one]
            column, place = (route[-2:] if end else route[1::-1])[0]
            return self._layers.middles[column][place], one

        arrows, box = sorted(self._at_side[end][arrow[end]], key=leads_to), self._box(arrow[end])
        return box.top() + box.height() * (arrows.index(arrow) + 0.5) / len(arrows)

    def _draw_arrow(self, picture: Picture, arrow: Arrow) -> None:
        """It runs level through the columns, and bends only between them."""
        route, moves = self._layers.routes[arrow], self._moves[arrow]
        levels = [
            self._port(arrow, arrow.index(place))
            if isinstance(place, int)
            else self._top + self._layers.middles[column][place]
            for column, place in route
        ]
        start = QPointF(SIDE if arrow[0] == OUTSIDE else self._box(arrow[0]).right(), levels[0])
        end = QPointF(self._right if arrow[1] == OUTSIDE else self._box(arrow[1]).left(), levels[-1])
        points = [start]
        for (column, _), (before, after) in zip(route[1:], pairwise(levels), strict=True):
            left, right = self._left(column) - self._gap + TAIL, self._left(column) - HEAD
            points += _straight(points[-1], QPointF(left, before))
            points += [QPointF((left + right) / 2, before), QPointF((left + right) / 2, after), QPointF(right, after)]
        words = tuple(
            f"{move.people} from {self._name(move.source)} to {self._name(move.target)}"
            + (f": {', '.join(move.names)}" if move.names else "")
            for move in moves
        )
        style = OUTER if OUTSIDE in arrow else ONWARD
        picture.add(style._replace(points=[*points, *_straight(points[-1], end)], tip=words))
        count = str(sum(move.people for move in moves))
        at = QRectF(start.x() + 2, start.y() - LINE, widest([count], SIZE, True), LINE)
        picture.add(Text(at, count, size=SIZE, bold=True))

    def _name(self, job: int) -> str:
        return "the workshop" if job == OUTSIDE else self._jobs[job].key


def _straight(start: QPointF, end: QPointF) -> list[QPointF]:
    """As a piece of a Bézier curve."""
    return [start + (end - start) / 3, end - (end - start) / 3, end]
