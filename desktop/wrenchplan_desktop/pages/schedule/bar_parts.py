"""Which part of a bar the pointer is on."""

from enum import Enum, auto

from PySide6.QtCore import QPointF, Qt

from wrenchplan_desktop.pages.schedule.chart import Chart

EDGE, KNOB = 5, 7  # pixels


class Part(Enum):
    NOTHING = auto()
    BAR = auto()
    END = auto()
    KNOB = auto()  # after the bar, from where a link is drawn
    LEFT_OUT = auto()


CURSORS = {
    Part.BAR: Qt.CursorShape.OpenHandCursor,
    Part.END: Qt.CursorShape.SizeHorCursor,
    Part.KNOB: Qt.CursorShape.CrossCursor,
    Part.LEFT_OUT: Qt.CursorShape.OpenHandCursor,
}


def part_at(chart: Chart, point: QPointF) -> tuple[int, Part, str]:
    """The line, the part and, where the line holds many, the operation."""
    line, key, x, lines = chart.line_at(point), chart.operation_at(point), point.x(), chart.table.lines
    if line < 0 or (row := lines.row(line)).order is None:
        return line, Part.BAR if key else Part.NOTHING, key
    if not key and lines.has_steps(line):
        boxes = chart.bars().step_boxes(line).items()
        key = next((key for key, box in boxes if box.right() < x <= box.right() + 2 * KNOB + 2), "")
    box, task = chart.bar_box(line, key), chart.overview.backlog.tasks[key] if key else row.task
    if box is None:
        return line, Part.LEFT_OUT if any(one.to_do for one in lines.tasks_under(line)) else Part.NOTHING, ""
    if task and box.right() + 2 < x <= box.right() + 2 * KNOB + 2:
        return line, Part.KNOB, key
    if task and task.minutes and box.right() - min(EDGE, box.width() / 3) <= x <= box.right() + 2:
        return line, Part.END, key
    return line, Part.BAR if box.left() - EDGE <= x <= box.right() + 2 else Part.NOTHING, key
