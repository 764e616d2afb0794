"""The TAG tree with its limits and its hours, as one small picture for each line, so that pages break between lines."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF

from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.records import Tag
from wrenchplan.model.words import counted, number
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.pictures.shapes import SMALL, Line, Picture, Text, widest

ROW, INDENT, MOST_INDENTS = 20, 20, 14


def tag_rows(overview: Overview, width: float) -> Iterator[Picture]:
    backlog, limits = overview.backlog, defaultdict(list)
    children = grouped_by(overview.plan.tags, lambda tag: tag.parent if tag.parent in backlog.tag_tree.parent else "")
    for one in overview.plan.limits:
        ends = (f"{word} {value}" for word, value in (("min", one.minimum), ("max", one.maximum)) if value is not None)
        limits[one.tag].append(f"{one.resource} {', '.join(ends)}")
    orders, minutes = Counter[str](), Counter[str]()
    for order, tasks in backlog.tasks_of.items():
        lineage = backlog.tag_tree.lineage(backlog.orders[order].tag)
        orders.update(lineage)
        minutes.update(dict.fromkeys(lineage, sum(task.labour_minutes for task in tasks if task.key in overview.spans)))
    # Each waits with whether the branches above it go on.
    waiting: list[tuple[Tag, tuple[bool, ...]]] = [(tag, ()) for tag in reversed(children[""])]
    while waiting:
        tag, goes_on = waiting.pop()
        below = children.pop(tag.id, [])
        waiting += [(child, (*goes_on, child is not below[-1])[-MOST_INDENTS:]) for child in reversed(below)]
        picture, left = Picture(), len(goes_on) * INDENT
        for depth, is_open in enumerate(goes_on):
            x, is_own = depth * INDENT + 7, depth == len(goes_on) - 1
            if is_open or is_own:
                picture.add(Line((QPointF(x, 0), QPointF(x, ROW if is_open else ROW / 2))))
            if is_own:
                picture.add(Line((QPointF(x, ROW / 2), QPointF(left - 3, ROW / 2))))
        name = QRectF(left, 0, min(widest([tag.id], bold=True), width * 0.3), ROW)
        count, hours = orders[tag.id], minutes[tag.id] / 60
        work = f"{counted(count, 'order')}, {number(hours)} h scheduled" if count else ""
        about = QRectF(name.right() + 8, 0, max(0, width * 0.48 - name.right() - 12), ROW)
        picture.add(Text(name, tag.id, bold=True), Text(about, tag.description))
        picture.add(Text(QRectF(width * 0.48, 0, width * 0.24, ROW), work, size=SMALL))
        picture.add(Text(QRectF(width * 0.72, 0, width * 0.27, ROW), "; ".join(limits[tag.id]), size=SMALL))
        picture.bounds = QRectF(0, 0, width, ROW)
        yield picture
