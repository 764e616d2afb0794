"""An order of jobs with the preferences that it goes against, and contradictions as circles."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from wrenchplan.model.words import hours, number
from wrenchplan.studies.sequence import Sequencing
from wrenchplan_desktop.pictures.shapes import CENTRE, SMALL, Box, Line, Picture, Text, widest
from wrenchplan_desktop.pictures.studies import Drawings
from wrenchplan_desktop.widgets.table import RIGHT

WIDEST_CARD, MOST_ARCS, CIRCLES_ACROSS = 260, 300, 2
OVERRULED = Line((), "error", 1.5, has_arrow=True)


def order_picture(answer: Sequencing, order: Sequence[int], about: Mapping[str, str]) -> Picture:
    picture, jobs, values = Picture(f"Order of jobs: {answer.headline}"), answer.jobs, answer.values
    stops = order if answer.depot is None else [*order, *order[:1]]
    notes = [about.get(job, "") for job in jobs]
    width = min(max(widest(jobs, bold=True), widest(notes, SMALL), 70) + 16, WIDEST_CARD)
    height, top = 38 if any(notes) else 28, 0 if answer.has_times else 30
    boxes = [QRectF(30, top + n * (height + 20), width, height) for n in range(len(stops))]
    for n, (job, box) in enumerate(zip(stops, boxes, strict=True)):
        is_depot = job == answer.depot
        card = Box(box, "group" if is_depot else "selected", tip=(jobs[job], notes[job]))
        picture.add_card(card, jobs[job], notes[job])
        place = "" if is_depot else str(n + 1 if answer.depot is None else n)
        picture.add(Text(QRectF(0, box.top(), 24, height), place, "muted", RIGHT))
        if n:
            x = box.left() + 22
            picture.add(Line((QPointF(x, box.top() - 20), QPointF(x, box.top())), has_arrow=True))
        if n and answer.has_times:
            picture.add_note(box.left() + 34, box.top() - 20, f"changeover {hours(values[stops[n - 1], job] * 60)}")
    against = [] if answer.has_times else np.argwhere(np.tril(values[np.ix_(order, order)], -1) > 0.5 + 1e-9).tolist()
    for later, earlier in against[:MOST_ARCS]:
        start, end = (QPointF(boxes[n].right(), boxes[n].center().y() + dy) for n, dy in ((later, -5), (earlier, 5)))
        bow, wish = QPointF(20 + 34 * math.sqrt(later - earlier), 0), values[order[later], order[earlier]]
        words = f"{jobs[order[later]]} is preferred before {jobs[order[earlier]]}"
        if wish < 1:
            words += f" ({number(wish)})"
        picture.add(OVERRULED._replace(points=(start, start + bow, end + bow, end), tip=(words,)))
    if against:
        picture.add_key(0, 0, [("A preference that this order goes against", OVERRULED)])
    elif not answer.has_times:
        picture.add_note(0, 0, "This order goes against no preference.")
    return picture


def circles_picture(answer: Sequencing, about: Mapping[str, str]) -> Picture:
    picture, top = Picture("Preferences that contradict each other"), 30.0
    advice = "An arrow means “is better done before”. Change one in each circle."
    picture.add_note(0, 0, advice if answer.circles else "No preference contradicts the others.")
    width = min(widest(answer.jobs, bold=True) + 14, 130)
    for first in range(0, len(answer.circles), CIRCLES_ACROSS):
        left, row = 0.0, answer.circles[first : first + CIRCLES_ACROSS]
        reach = max(width * 0.6 + 24, max(map(len, row)) * (width + 30) / 2 / math.pi)
        for circle in row:
            rays = (QLineF.fromPolar(reach, 90 - 360 * n / len(circle)).p2() for n in range(len(circle)))
            centres = [QPointF(left + reach + width / 2 + ray.x(), top + 13 + (reach + ray.y()) * 0.8) for ray in rays]
            boxes = [QRectF(at.x() - width / 2, at.y() - 13, width, 26) for at in centres]
            for n, (job, box) in enumerate(zip(circle, boxes, strict=True)):
                name, following = answer.jobs[job], (n + 1) % len(circle)
                words = f"{name} before {answer.jobs[circle[following]]}"
                ends = _edge(box, centres[following]), _edge(boxes[following], centres[n])
                arrow = OVERRULED._replace(points=ends, target=(job, circle[following]))
                picture.add(arrow._replace(tip=(words, "Click for its cell.")))
                picture.add(Box(box, tip=(name, about.get(name, ""))))
                picture.add(Text(box.adjusted(3, 0, -3, 0), name, alignment=CENTRE, bold=True))
            left += 2 * reach + width + 10
        top = picture.bounds.bottom() + 12
    return picture


def _edge(box: QRectF, towards: QPointF) -> QPointF:
    way = towards - box.center()
    share = min((box.width() / 2 + 2) / (abs(way.x()) or 1e-9), (box.height() / 2 + 2) / (abs(way.y()) or 1e-9))
    return box.center() + way * share


def drawings(answer: Sequencing) -> Drawings:
    order = {"Sequence": lambda: order_picture(answer, answer.best[0], {})} if answer.best else {}
    return order | ({"Contradictions": lambda: circles_picture(answer, {})} if answer.circles else {})
