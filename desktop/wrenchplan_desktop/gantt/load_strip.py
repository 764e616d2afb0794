"""Paints one resource's use against its capacity, along a chart's time scale."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from wrenchplan.analysis.load import Load
from wrenchplan.model.words import number
from wrenchplan_desktop.gantt.scale import Scale
from wrenchplan_desktop.theme import Colours


def load_words(load: Load) -> str:
    used = number(round(load.used_minutes / 60, 1))
    if load.available_minutes is None:
        return f"{used} h, unlimited"
    share = f" ({load.used_minutes / load.available_minutes:.0%})" if load.available_minutes else ""
    return f"{used} of {number(round(load.available_minutes / 60, 1))} h{share}"


def peak_of(load: Load) -> int:
    return max(1, int(load.used.max()), 0 if load.available_minutes is None else int(load.capacity.max()))


def paint_load(painter: QPainter, load: Load, scale: Scale, top: float, height: float, colours: Colours) -> None:
    first, last = np.searchsorted(load.edges, scale.seen)
    first, last = max(0, first - 1), min(last, len(load.used))
    if first >= last:
        return
    xs = np.clip(scale.xs(load.edges[first : last + 1]), -2, scale.width + 2).round()
    used, capacity = load.used[first:last], np.minimum(load.capacity[first:last], peak_of(load))
    # Steps that fall on one pixel are drawn as their highest.
    kept = np.flatnonzero(np.diff(xs[:-1], prepend=-3))
    over = np.maximum.reduceat(np.where(used > load.capacity[first:last], used, 0), kept)
    within, capacity = np.maximum.reduceat(np.minimum(used, capacity), kept), np.maximum.reduceat(capacity, kept)
    xs, bottom, unit = np.append(xs[kept], xs[-1]), top + height, height / peak_of(load)

    def outline(values: NDArray[np.int64]) -> list[QPointF]:
        changes = np.flatnonzero(np.diff(values, prepend=-1))
        edges = np.append(xs[changes], xs[-1]).repeat(2).tolist()
        return list(map(QPointF, edges, [bottom, *(bottom - values[changes] * unit).repeat(2).tolist(), bottom]))

    painter.setPen(Qt.PenStyle.NoPen)
    for values, shade in ((over, colours.error), (within, colours.load)):
        if values.any():
            painter.setBrush(QColor(shade))
            painter.drawPolygon(outline(values))
    if load.available_minutes is not None:
        painter.setPen(QPen(QColor(colours.muted), 1))
        painter.drawPolyline(outline(capacity))
