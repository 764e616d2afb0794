"""The key to a Gantt chart's colours and marks."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetrics, QPainter, QPen

from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt import marks
from wrenchplan_desktop.gantt.bars import IN_LINE
from wrenchplan_desktop.theme import Colours

PRIORITIES = ("1", "2", "3", "4+")
SAMPLE_WIDTH, GAP = 16, 10


def legend_of(
    overview: Overview, with_flags: bool = False, with_floats: bool = False, by_person: bool = False
) -> list[str]:
    """The marks that this plan's chart can have, those first that most need explaining."""
    marks_used = {
        "Breaks a rule": with_flags,
        "Absent": by_person and overview.plan.absences,
        "Other trade": by_person and overview.backlog.staff.shared_trades,
        "Due": overview.due,
        "Late": overview.late,
        "Stop": overview.stops_of,
        "Window": overview.released,
        **dict.fromkeys(("No float", "Waits its turn", "Float"), with_floats),
        "Promised": overview.baseline,
        "Break-in": overview.has_break_ins,
        "Status date": overview.clock.now,
        "Pinned": overview.backlog.pinned_orders,
        "Milestone": overview.has_milestones,
        "Link": overview.links_of and not by_person,
    }
    used = {order.priority for order in overview.plan.orders}
    priorities = sorted({PRIORITIES[min(max(one, 1), len(PRIORITIES)) - 1] for one in used})
    priorities[:1] = [f"Priority {first}" for first in priorities[:1]]
    return [*priorities, *(name for name, is_used in marks_used.items() if is_used), "Pause", "Off shift"]


def load_legend_of(overview: Overview) -> list[str]:
    return ["At work", "On duty", *(("Borrowed", "Lent") if any(load.loans for load in overview.loads) else ())]


def legend_width(metrics: QFontMetrics, names: Sequence[str]) -> float:
    return sum(SAMPLE_WIDTH + 6 + metrics.horizontalAdvance(name) + GAP for name in names)


def legend_lines(metrics: QFontMetrics, names: Sequence[str], width: float) -> Iterator[list[str]]:
    line: list[str] = []
    for name in names:
        if line and legend_width(metrics, [*line, name]) - GAP > width:
            yield line
            line = []
        line.append(name)
    yield line


def paint_legend(painter: QPainter, area: QRectF, colours: Colours, names: Sequence[str]) -> None:
    """On one line, from the left, and smaller where they would not all fit."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(area.left(), area.center().y())
    shrink = min(1, area.width() / max(1, legend_width(painter.fontMetrics(), names) - GAP))
    painter.scale(shrink, shrink)
    for name in names:
        width = legend_width(painter.fontMetrics(), [name])
        _paint_sample(painter, name, QRectF(0, -5, SAMPLE_WIDTH, 10), colours)
        painter.setPen(QColor(colours.text))
        painter.drawText(QRectF(SAMPLE_WIDTH + 4, -area.height() / 2, width, area.height()), IN_LINE, name)
        painter.translate(width, 0)
    painter.restore()


def _paint_sample(painter: QPainter, name: str, box: QRectF, colours: Colours) -> None:
    priority = name.removeprefix("Priority ")
    fill = colours.of_priority(PRIORITIES.index(priority) + 1 if priority in PRIORITIES else 3)
    fill = QColor(colours.off_shift) if name == "Off shift" else fill
    painter.setPen(QPen(QColor(colours.text), 2.2) if name == "No float" else QPen(fill.darker(150), 0.8))
    painter.setBrush(fill)
    if name == "Pause":
        marks.paint_pause(painter, box, colours)
    elif name in ("At work", "Borrowed"):
        painter.fillRect(box, QColor(colours.accent if name == "Borrowed" else colours.load))
    elif name == "Lent":
        painter.fillRect(box, QBrush(QColor(colours.muted), Qt.BrushStyle.Dense5Pattern))
    elif name == "On duty":
        painter.setPen(QPen(QColor(colours.muted), 1))
        painter.drawPolyline([box.bottomLeft(), box.topLeft(), box.topRight(), box.bottomRight()])
    elif name == "Link":
        tip = QPointF(box.right(), box.center().y())
        painter.setPen(QPen(QColor(colours.link), 0.9))
        painter.setBrush(QColor(colours.link))
        painter.drawLine(QPointF(box.left(), tip.y()), tip)
        painter.drawPolygon([tip, tip + QPointF(-3.5, 2.2), tip + QPointF(-3.5, -2.2)])
    elif name == "Absent":
        marks.paint_absence(painter, box, colours)
    elif name == "Other trade":
        painter.drawRoundedRect(box.adjusted(0, 0, 0, -2), 2, 2)
        marks.paint_other_trade(painter, box.adjusted(0, 0, 0, -1), colours)
    elif name == "Due":
        marks.paint_due(painter, QPointF(box.center().x(), box.top() + 1), colours, False)
    elif name == "Late":
        marks.paint_lateness(painter, box.left() + 4, box.right(), box.top() + 1, colours)
        marks.paint_due(painter, box.topLeft() + QPointF(4, 1), colours, True)
    elif name == "Stop":
        marks.paint_stop(painter, box, colours)
    elif name == "Window":
        marks.paint_window(painter, box, colours)
    elif name == "Float":
        marks.paint_float(painter, box.translated(0, -3), colours)
    elif name == "Waits its turn":
        painter.setPen(QPen(QColor(colours.text), 1.6, Qt.PenStyle.DashLine))
        painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))
    elif name == "Promised":
        marks.paint_baseline(painter, box.translated(0, -7), colours)
    elif name == "Break-in":
        marks.paint_break_in(painter, box.center(), colours)
    elif name == "Status date":
        marks.paint_status_date(
            painter, QLineF(box.center().x(), box.top() - 2, box.center().x(), box.bottom() + 2), colours
        )
    elif name == "Pinned":
        marks.paint_pin(painter, box.translated(box.width() / 2, 1), colours)
    elif name == "Milestone":
        marks.paint_milestone(painter, box.center(), 6)
    elif name == "Breaks a rule":
        marks.paint_flag(painter, QPointF(box.center()), colours)
    else:
        painter.drawRoundedRect(box, 2, 2)
