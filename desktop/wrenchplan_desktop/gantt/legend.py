"""The key to a Gantt chart's colours and marks."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt import marks
from wrenchplan_desktop.gantt.bars import IN_LINE
from wrenchplan_desktop.theme import Colours

PRIORITIES = ("Priority 1", "2", "3", "4+")
SAMPLE_WIDTH, GAP = 16, 12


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
        **dict.fromkeys(("Critical", "Hand-over", "Float"), with_floats),
        "Promised": overview.baseline,
        "Break-in": overview.has_break_ins,
        "Status date": overview.clock.now,
        "Pinned": overview.backlog.pinned_orders,
        "Milestone": overview.has_milestones,
    }
    return [*PRIORITIES, *(name for name, is_used in marks_used.items() if is_used), "Pause", "Off shift"]


def legend_width(painter: QPainter, names: Sequence[str]) -> float:
    return sum(SAMPLE_WIDTH + 6 + painter.fontMetrics().horizontalAdvance(name) + GAP for name in names)


def paint_legend(painter: QPainter, area: QRectF, colours: Colours, names: Sequence[str]) -> None:
    """As many entries as fit, from the left."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    x = area.left()
    for name in names:
        width = painter.fontMetrics().horizontalAdvance(name) + 2
        if x + SAMPLE_WIDTH + 4 + width > area.right():
            break
        _paint_sample(painter, name, QRectF(x, area.center().y() - 5, SAMPLE_WIDTH, 10), colours)
        painter.setPen(QColor(colours.muted))
        painter.drawText(QRectF(x + SAMPLE_WIDTH + 4, area.top(), width, area.height()), IN_LINE, name)
        x += SAMPLE_WIDTH + 4 + width + GAP
    painter.restore()


def _paint_sample(painter: QPainter, name: str, box: QRectF, colours: Colours) -> None:
    fill = colours.of_priority(PRIORITIES.index(name) + 1 if name in PRIORITIES else 3)
    fill = QColor(colours.off_shift) if name == "Off shift" else fill
    painter.setPen(QPen(QColor(colours.text), 2.2) if name == "Critical" else QPen(fill.darker(150), 0.8))
    painter.setBrush(fill)
    if name == "Pause":
        marks.paint_pause(painter, box, colours)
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
    elif name == "Hand-over":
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
