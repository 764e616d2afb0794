"""One trade's or tool's way from the workshop through the jobs and back, from left to right in time."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from wrenchplan.analysis.flow import OUTSIDE, FlowGraph, Move, flow_graph
from wrenchplan.model.clock import DAY
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.words import counted
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.pictures.shapes import CENTRE, SMALL, Box, Line, Picture, Text, widest

MOST_JOBS = 400
CARD, HEIGHT, LANE, TICK, WORKSHOP = 124, 38, 50, 12, 84
START, END = 1, 0  # at one moment, work ends before other work starts


class Extract(NamedTuple):
    """The part of a resource's flow that is shown."""

    resource: str
    midnight: int | None = None  # that begins the day
    tag: str = ""
    order: str = ""
    keys: Collection[str] | None = None


def flow_picture(overview: Overview, extract: Extract) -> Picture:
    backlog = overview.backlog
    booked = next(load.booked for load in overview.loads if load.resource == extract.resource)
    parts = [extract.resource, extract.tag, extract.order]
    if (first := extract.midnight) is not None:
        within = (one for one in booked if one.start < first + DAY and first < one.end)
        booked = [one._replace(start=max(one.start, first), end=min(one.end, first + DAY)) for one in within]
        parts.append(overview.clock.words(first).removesuffix(" 00:00"))
    graph = flow_graph(overview.timeline, overview.roster, extract.resource, booked)
    orders = [backlog.tasks[job.key].order for job in graph.jobs]
    shown = [
        n
        for n, order in enumerate(orders)
        if extract.order in ("", order.id)
        and extract.tag in ("", *backlog.tag_tree.lineage(order.tag))
        and (extract.keys is None or graph.jobs[n].key in extract.keys)
    ]
    picture = Picture(f"Flow of {', '.join(filter(None, parts))}")
    if not shown:
        picture.add_note(0, 0, f"{extract.resource} has no scheduled work here.")
    elif len(shown) > MOST_JOBS:
        picture.add_note(0, 0, f"{counted(len(shown), 'job')} are too many to follow. Choose one day, area or order.")
    else:
        _Drawing(overview, graph, shown).draw(picture, bool(extract.tag or extract.order or extract.keys))
    return picture


class _Drawing:
    def __init__(self, overview: Overview, graph: FlowGraph, shown: Sequence[int]) -> None:
        self._overview, self._jobs, self._shown = overview, graph.jobs, dict.fromkeys(shown)
        self._into = grouped_by(graph.moves, lambda move: move.target)
        self._out_of = grouped_by(graph.moves, lambda move: move.source)
        self._gap = 120 if any(move.names for move in graph.moves) else 56
        self._x = self._positions()
        self._right = max(self._x.values()) + self._gap
        self._boxes: dict[int, QRectF] = {}
        self._lanes = self._lay_in_lanes()

    def _positions(self) -> dict[tuple[int, int], float]:
        """Moments keep their order, and are as far apart as the jobs and arcs between them need."""
        behind: dict[tuple[int, int], list[tuple[tuple[int, int], float]]] = defaultdict(list)
        for n in self._shown:
            job, sources = self._jobs[n], (move.source for move in self._into[n] if move.source in self._shown)
            behind[job.start, START] += [((self._jobs[source].end, END), self._gap) for source in sources]
            behind[job.end, END].append(((job.start, START), CARD))
        x, last = dict[tuple[int, int], float](), WORKSHOP + self._gap - TICK + 30.0
        for moment in sorted(behind):
            x[moment] = last = max([last + TICK, *(x[other] + room for other, room in behind[moment])])
        return x

    def _lay_in_lanes(self) -> int:
        """A job keeps its lane clear as far as its arcs run, and stays in the lane that most of its people are in."""
        taken: list[float] = []  # each lane, up to this x
        lane_of: dict[int, int] = {}
        for n in self._shown:
            left, right = self._x[self._jobs[n].start, START], self._x[self._jobs[n].end, END]
            comes_in = any(move.source not in self._shown for move in self._into[n])
            sources = [lane_of[m.source] for m in sorted(self._into[n], key=lambda m: -m.people) if m.source in lane_of]
            free = [lane for lane, until in enumerate(taken) if until <= left - self._gap and not comes_in]
            lane = min(free, key=lambda lane: [abs(lane - source) for source in sources], default=len(taken))
            lane_of[n] = lane
            goes_out = any(move.target not in self._shown for move in self._out_of[n])
            onward = (self._x[self._jobs[m.target].start, START] - self._gap for m in self._out_of[n])
            taken[lane : lane + 1] = [self._right if goes_out else max(right, *onward)]
            self._boxes[n] = QRectF(left, 48 + lane * LANE, right - left, HEIGHT)
        return len(taken)

    def draw(self, picture: Picture, is_extract: bool) -> None:
        bottom = 44 + self._lanes * LANE
        self._draw_times(picture, bottom)
        for left in (0, self._right + 30):
            picture.add(Box(QRectF(left, 34, WORKSHOP, bottom - 34), "group"))
            picture.add(Text(QRectF(left, 36, WORKSHOP, 22), "Workshop", alignment=CENTRE, bold=True))
            if is_extract:
                picture.add(Text(QRectF(left, 54, WORKSHOP, 16), "or other work", "muted", CENTRE, SMALL))
        labels: list[Box | Text] = []
        for n in self._shown:
            for move in (move for move in self._into[n] if move.source in self._shown):
                labels += self._draw_arc(picture, [move], self._port(move, False), self._port(move, True))
            if come := [move for move in self._into[n] if move.source not in self._shown]:
                end = self._port(come[0], True)
                labels += self._draw_arc(picture, come, QPointF(WORKSHOP, end.y()), end)
            if go := [move for move in self._out_of[n] if move.target not in self._shown]:
                start = self._port(go[0], False)
                labels += self._draw_arc(picture, go, start, QPointF(self._right + 30, start.y()), is_home=True)
        for n, box in self._boxes.items():
            job, overview = self._jobs[n], self._overview
            task = overview.backlog.tasks[job.key]
            when = f"{overview.clock.words(job.start)} to {overview.clock.closing_words(job.end)}"
            about = task.operation.description or task.order.description
            names = ", ".join(name for move in self._into[n] for name in move.names)
            card = Box(box, "selected", target=job.key, tip=(job.key, task.title, when, names))
            picture.add_card(card, job.key, f"{overview.clock.moment(job.start):%H:%M} {about}")
        picture.add(*labels)

    def _draw_times(self, picture: Picture, bottom: float) -> None:
        free_from, day = 0.0, ""
        for (minute, side), x in self._x.items():
            if side == START and x >= free_from:
                *date, time = self._overview.clock.words(minute).split()
                picture.add(Line((QPointF(x, 18), QPointF(x, bottom)), "faint_line"))
                picture.add(Text(QRectF(x + 3, 16, 40, 16), time, "muted", size=SMALL))
                free_from = x + 44
                if day != (day := " ".join(date)):
                    picture.add_note(x + 3, -3, day, "text", bold=True)
                    free_from = x + widest([day], bold=True) + 8

    def _port(self, move: Move, is_end: bool) -> QPointF:
        """Where an arc meets its job. They are spread over its side, in the order of where they lead."""
        own, moves = (move.target, self._into[move.target]) if is_end else (move.source, self._out_of[move.source])
        box = self._boxes[own]

        def leads_to(one: Move) -> tuple[float, int]:
            other = one.source if is_end else one.target
            return (self._boxes[other].top(), other) if other in self._shown else (box.top(), OUTSIDE)

        ports = sorted(set(map(leads_to, moves)))
        y = box.top() + box.height() * (ports.index(leads_to(move)) + 0.5) / len(ports)
        return QPointF(box.left() if is_end else box.right(), y)

    def _draw_arc(
        self, picture: Picture, moves: list[Move], start: QPointF, end: QPointF, is_home: bool = False
    ) -> list[Box | Text]:
        """Returns its label, which lies on top of all arcs."""
        people, names = sum(move.people for move in moves), [name for move in moves for name in move.names]
        words = tuple(
            f"{move.people} from {self._name(move.source)} to {self._name(move.target)}"
            + (f": {', '.join(move.names)}" if move.names else "")
            for move in moves
        )
        turn = QPointF(max(start.x(), end.x() - self._gap), start.y())  # it keeps to its own lane until the last gap
        bend = QPointF((end.x() - turn.x()) * 0.3, 0)
        is_inner = all(move.source in self._shown and move.target in self._shown for move in moves)
        shade, width = "accent" if is_inner else "link", min(0.6 + 0.5 * people, 4)
        picture.add(Line((start, turn), shade, width, tip=words))
        picture.add(Line((turn, turn + bend, end - bend * 3, end), shade, width, has_arrow=True, tip=words))
        text, most = f"{people}: {', '.join(names)}" if names else str(people), self._gap + (-16 if is_inner else 14)
        if names and widest([text], SMALL) + 8 > most:
            text = f"{people}: {', '.join(map(_short_name, names))}"
        room = min(widest([text], SMALL) + 8, most)
        at = QRectF(start.x() + 6 if is_home else end.x() - room - 11, (start if is_home else end).y() - 6.5, room, 13)
        return [Box(at, edge="line", radius=6, tip=words), Text(at.adjusted(3, 0, -3, 0), text, "text", CENTRE, SMALL)]

    def _name(self, job: int) -> str:
        return "the workshop" if job == OUTSIDE else self._jobs[job].key


def _short_name(name: str) -> str:
    """Ana D for Ana Duarte, and #12 for Fitter 12."""
    first, *rest = name.split()
    return name if not rest else f"#{rest[-1]}" if rest[-1].isdigit() else f"{first} {rest[-1][0]}"
