"""Puts pages on a printer, and pages or a picture into PDF, PNG or SVG files."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import groupby
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo
from PySide6.QtSvg import QSvgGenerator

from wrenchplan.files.safe_write import check_writable, write_safely
from wrenchplan.model.problems import PlanError
from wrenchplan.model.progress import Stopped, Watch, part_of
from wrenchplan.model.size_limits import LONGEST_PNG_SIDE, MOST_PNG_DOTS
from wrenchplan_desktop.pictures.painting import paint_shapes
from wrenchplan_desktop.pictures.shapes import MARGIN, Picture, Text, widest
from wrenchplan_desktop.printing.job import Bookmark, Pages, nothing_to_print
from wrenchplan_desktop.theme import PAPER

ENDINGS = {".pdf": "PDF", ".png": "PNG pictures", ".svg": "SVG drawings"}
KINDS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF"}  # of one picture
PDF_DPI = 960  # Qt places letters on whole dots
PNG_DPI, LEAST_PNG_SCALE = 200, 0.7
POINTS_AN_INCH, PIXELS_AN_INCH = 72, 96
TITLE, TITLE_ROOM = 16, 28


@contextmanager
def _written_to(path: Path) -> Iterator[QBuffer]:
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    yield content
    write_safely(path, bytes(content.data().data()))


def _pdf(content: QBuffer, title: str, layout: QPageLayout) -> QPdfWriter:
    writer = QPdfWriter(content)
    writer.setTitle(title)
    writer.setCreator("Wrenchplan")
    writer.setResolution(PDF_DPI)
    writer.setPageLayout(layout)
    return writer


def _svg(content: QBuffer, size: QSizeF, dpi: int) -> QSvgGenerator:
    drawing = QSvgGenerator()
    drawing.setOutputDevice(content)
    drawing.setResolution(dpi)
    drawing.setSize(size.toSize())
    drawing.setViewBox(QRectF(0, 0, size.width(), size.height()))
    return drawing


def _image(size: QSizeF) -> QImage:
    image = QImage(size.toSize(), QImage.Format.Format_RGB32)
    image.fill(PAPER.base)
    return image


def _paint_all(
    pages: Pages, device: QPagedPaintDevice, sheets: Sequence[tuple[int, QPageLayout]], watch: Watch, name: object
) -> None:
    """Each sheet is a page's index, and the paper to put it on."""
    painter = QPainter()
    device.setPageLayout(sheets[0][1])
    if not painter.begin(device):
        raise PlanError.about_file(
            name, "cannot-print", "it does not answer; check that it is switched on and connected"
        )
    try:
        for n, (index, layout) in enumerate(sheets):
            watch(n / len(sheets))
            if n and layout.pageSize() != sheets[n - 1][1].pageSize():
                device.setPageLayout(layout)
            elif n and layout != sheets[n - 1][1]:
                device.setPageOrientation(layout.orientation())
            if n and not device.newPage():
                raise PlanError.about_file(name, "cannot-print", f"it stopped at page {index + 1}")
            room, size = device.pageLayout().paintRectPixels(device.logicalDpiX()).size(), pages.job_of(index).size
            zoom = min(room.width() / size.width(), room.height() / size.height())
            painter.save()
            painter.scale(zoom, zoom)
            pages.paint(painter, index)
            painter.restore()
    except Stopped:
        if isinstance(device, QPrinter):
            device.abort()
        raise
    finally:
        painter.end()


def _asked_for(printer: QPrinter, count: int) -> list[int]:
    """The pages of the dialog, in its order. Copies are made here only where the printer's driver makes none."""
    ranges = printer.pageRanges()
    indices = [index for index in range(count) if ranges.isEmpty() or ranges.contains(index + 1)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        indices.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    return indices * copies if printer.collateCopies() else [index for index in indices for _ in range(copies)]


def _papers(printer: QPrinter, pages: Pages, indices: Sequence[int]) -> Iterator[tuple[int, QPageLayout]]:
    """The dialog is about the first page's paper. Other paper is used if the dialog's is unchanged and it is there."""
    chosen, first = printer.pageLayout(), pages.job_of(0).layout
    is_unchanged = chosen.pageSize().isEquivalentTo(first.pageSize())
    stocked = QPrinterInfo(printer).supportedPageSizes()
    for index in indices:
        own, layout = pages.job_of(index).layout, QPageLayout(chosen)
        if own.orientation() != first.orientation():
            layout.setOrientation(own.orientation())
        is_stocked = not stocked or any(map(own.pageSize().isEquivalentTo, stocked))
        if is_unchanged and is_stocked and own.pageSize() != first.pageSize():
            layout.setPageSize(own.pageSize(), chosen.minimumMargins())
        yield index, layout


def print_on(printer: QPrinter, pages: Pages, watch: Watch) -> int:
    if not (indices := _asked_for(printer, len(pages))):
        raise nothing_to_print(f"the last page is page {len(pages)}")
    name = printer.printerName() or printer.outputFileName()
    sheets, sent = list(_papers(printer, pages, indices)), 0
    is_file = printer.outputFormat() == QPrinter.OutputFormat.PdfFormat
    # A real printer keeps one size of paper for a whole job.
    for _, same_paper in groupby(sheets, lambda sheet: is_file or sheet[1].pageSize()):
        part = list(same_paper)
        _paint_all(pages, printer, part, part_of(watch, sent / len(sheets), (sent + len(part)) / len(sheets)), name)
        sent += len(part)
    return sent


def sheet_points(pages: Pages, index: int) -> QSizeF:
    return pages.job_of(index).layout.fullRect(QPageLayout.Unit.Point).size()


def _add_bookmarks(content: QBuffer, bookmarks: Sequence[Bookmark]) -> None:
    from pypdf import PdfWriter

    writer, marked = PdfWriter(BytesIO(content.data().data()), incremental=True), BytesIO()
    for title, page in bookmarks:
        writer.add_outline_item(title=title, page_number=page)
    writer.page_mode = "/UseOutlines"
    writer.write(marked)
    content.close()
    content.setData(marked.getvalue())


def _paint_sheet(pages: Pages, index: int, device: QPaintDevice, dots_a_point: float) -> None:
    job = pages.job_of(index)
    with QPainter(device) as painter:
        painter.scale(dots_a_point, dots_a_point)
        painter.fillRect(QRectF(0, 0, *sheet_points(pages, index).toTuple()), PAPER.base)
        painter.translate(job.layout.paintRect(QPageLayout.Unit.Point).topLeft())
        painter.scale(job.points_a_unit, job.points_a_unit)
        pages.paint(painter, index)


def page_image(pages: Pages, index: int, dots_a_point: float) -> QImage:
    sheet = sheet_points(pages, index)
    dots_a_point = min(dots_a_point, math.sqrt(MOST_PNG_DOTS / sheet.width() / sheet.height()))
    _paint_sheet(pages, index, image := _image(sheet * dots_a_point), dots_a_point)
    return image


def write_pages(pages: Pages, path: Path, watch: Watch) -> list[Path]:
    """A picture holds one page, so where there are several each has its number in its name."""
    check_writable(path)
    if path.suffix.lower() == ".pdf":
        title = f"{pages.job.overview.plan.settings.name} {pages.title}".strip()
        with _written_to(path) as content:
            sheets = [(index, pages.job_of(index).layout) for index in range(len(pages))]
            _paint_all(pages, _pdf(content, title, sheets[0][1]), sheets, watch, path)
            if bookmarks := list(pages.bookmarks()):
                _add_bookmarks(content, bookmarks)
        return [path]
    digits = len(str(len(pages)))
    paths = [path.with_stem(f"{path.stem}-{n + 1:0{digits}}") if len(pages) > 1 else path for n in range(len(pages))]
    for index, own in enumerate(paths):
        watch(index / len(pages))
        with _written_to(own) as content:
            if path.suffix.lower() == ".png":
                page_image(pages, index, PNG_DPI / POINTS_AN_INCH).save(content, "PNG")  # type: ignore[call-overload]
            else:
                _paint_sheet(pages, index, _svg(content, sheet_points(pages, index), POINTS_AN_INCH), 1)
    return paths


def write_picture(picture: Picture, path: Path) -> None:
    """On a page of its own size, so that nothing shrinks."""
    left, top = picture.bounds.left() + MARGIN, picture.bounds.top() - TITLE_ROOM + MARGIN
    title = Text(QRectF(left, top, widest([picture.title], TITLE, True), 22), picture.title, size=TITLE, bold=True)
    area = picture.bounds | title.bounds.adjusted(-MARGIN, -MARGIN, MARGIN, 0)

    def paint(device: QPaintDevice, scale: float) -> None:
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            painter.translate(-area.topLeft())
            painter.fillRect(area, PAPER.base)
            paint_shapes(painter, [title, *picture.shapes], PAPER)

    with _written_to(path) as content:
        if path.suffix.lower() == ".png":
            width, height = area.size().toTuple()
            scale = min(2, math.sqrt(MOST_PNG_DOTS / width / height), LONGEST_PNG_SIDE / max(width, height))
            if scale < LEAST_PNG_SCALE:
                message = (
                    f"not written: too large for a PNG, as it takes {width * LEAST_PNG_SCALE:,.0f} by "
                    f"{height * LEAST_PNG_SCALE:,.0f} dots, and the limit is {LONGEST_PNG_SIDE:,} a side and "
                    f"{MOST_PNG_DOTS:,} in all; choose SVG or PDF"
                )
                raise PlanError.about_file(path, "too-large", message)
            paint(image := _image(area.size() * scale), scale)
            image.save(content, "PNG")  # type: ignore[call-overload]
        elif path.suffix.lower() == ".svg":
            paint(_svg(content, area.size(), PIXELS_AN_INCH), 1)
        else:
            points = QSizeF(*(math.ceil(side * POINTS_AN_INCH / PIXELS_AN_INCH) for side in area.size().toTuple()))
            paper = QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
            layout = QPageLayout(paper, QPageLayout.Orientation.Portrait, QMarginsF())
            paint(_pdf(content, picture.title, layout), PDF_DPI / PIXELS_AN_INCH)
