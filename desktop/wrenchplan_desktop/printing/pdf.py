"""Writes pages to a vector PDF."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from wrenchplan.files.safe_write import replacing
from wrenchplan.model.problems import PlanError
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.gantt.rows import Grouping
from wrenchplan_desktop.printing.gantt_pages import GanttPages

MARGIN_MM = 10
DOTS_PER_PIXEL = 10  # Qt places letters on whole dots


def write_gantt(
    overview: Overview,
    path: Path,
    paper: str,
    grouping: Grouping = Grouping.ORDER,
    goes_on: Callable[[float], bool] = lambda _: True,
) -> int:
    """Returns the number of pages: 0 where `goes_on`, which is told the share that is done, says to stop."""
    if not overview.spans:
        raise PlanError.about_file(path, "nothing-to-print", "not written: nothing is scheduled")
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(overview.plan.settings.name)
    writer.setCreator("Wrenchplan")
    writer.setResolution(96 * DOTS_PER_PIXEL)
    size, margins = QPageSize(QPageSize.PageSizeId[paper]), QMarginsF(*[MARGIN_MM] * 4)
    writer.setPageLayout(QPageLayout(size, QPageLayout.Orientation.Landscape, margins, QPageLayout.Unit.Millimeter))
    chart = GanttPages(overview, grouping, writer.pageLayout().paintRectPixels(96).size().toSizeF())
    with QPainter(writer) as painter:
        painter.scale(DOTS_PER_PIXEL, DOTS_PER_PIXEL)
        for index in range(len(chart.pages)):
            if not goes_on(index / len(chart.pages)):
                return 0
            if index:
                writer.newPage()
            chart.paint(painter, index)
    with replacing(path) as temporary:
        temporary.write_bytes(content.data().data())
    return len(chart.pages)
