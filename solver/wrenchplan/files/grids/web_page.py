"""Tables in HTML, in MHTML, and in Excel's XML of 2003: what SAP and Maximo often save under the name .xls."""

import email
import html
import re
from collections.abc import Iterator
from io import BytesIO
from xml.parsers.expat import ExpatError

from wrenchplan.files.grids.grid import ROWS_A_STEP, Extent, Grid, put, text_cell
from wrenchplan.files.xml_parts import Attributes, attribute, feed, local, new_parser
from wrenchplan.model.pacing import give_way
from wrenchplan.model.problems import PlanError
from wrenchplan.model.progress import Watch
from wrenchplan.model.records import Cell

MOST_SPANNED = 1000
_UNSEEN = re.compile(r"(?is)<!--.*?(?:-->|\Z)|<(style|script|comment)\b.*?(?:</\1>|\Z)")
_ENDLESS_CODE = re.compile(r"&#[0-9]{100,};?")  # html.unescape raises for one
# The standard library's HTML parser takes five times as long, and such lists have millions of cells.
_TAG = re.compile(r"(?i)<(/?)(table|tr|t[dh])\b([^<>]*)>")


class _Table:
    """Takes cells in the order of reading. Tables that follow each other are pages of one list, and make one grid."""

    def __init__(self, file: str) -> None:
        self._file, self._extent, self._grid = file, Extent(file), Grid()
        self._taken_until: dict[int, int] = {}  # the row to which a cell from above takes each column
        self.row, self.column = -1, 0

    def add(self, cell: Cell, across: int = 1, down: int = 1) -> None:
        while self._taken_until.get(self.column, 0) > self.row:
            self.column += 1
        self._extent.reach("", self.row + down - 1, self.column)
        put(self._grid, self.row, self.column, cell)
        if down > 1:
            self._taken_until |= dict.fromkeys(range(self.column, self.column + across), self.row + down)
            for below in range(self.row + 1, self.row + down):
                put(self._grid, below, self.column, cell)
        self.column += across

    def grids(self, is_cut_off: bool) -> dict[str, Grid]:
        if is_cut_off:
            message = "the file is cut off in the middle of its table; export it again"
            raise PlanError.about_file(self._file, "cut-off", message)
        if not self._grid:
            message = "this page holds no table; save it from Excel as .xlsx"
            raise PlanError.about_file(self._file, "not-a-workbook", message)
        return {"": self._grid}


def archived_pages(content: bytes, file: str) -> Iterator[tuple[bytes, str]]:
    """Each with the encoding that it states."""
    try:
        parts = list(email.message_from_bytes(content.lstrip(b"\xef\xbb\xbf \r\n")).walk())
    except RecursionError:
        raise PlanError.about_file(file, "damaged", "the parts of this page are nested hundreds deep") from None
    for part in parts:
        if part.get_content_type() == "text/html" and isinstance(body := part.get_payload(decode=True), bytes):
            yield body, part.get_content_charset("").replace("us-ascii", "").replace("unicode", "")


def page_grids(text: str, file: str, watch: Watch) -> dict[str, Grid]:
    text, table, known = _UNSEEN.sub("", text), _Table(file), dict[str, Cell]()
    depth, opened = 0, None
    for tag in _TAG.finditer(text):
        if opened:
            body, fields, opened = text[opened.end() : tag.start()], opened[3].lower(), None
            cell = known[body] if body in known else known.setdefault(body, _cell(body))
            if "span" in fields:
                table.add(cell, _span(fields, "colspan"), _span(fields, "rowspan"))
            else:
                table.add(cell)
        name = tag[2].lower()
        if name == "table":
            depth += -1 if tag[1] else not tag[3].endswith("/")
        elif name == "tr" and not tag[1]:
            table.row, table.column = table.row + 1, 0
            give_way()
            if not table.row % ROWS_A_STEP:
                watch(tag.end() / len(text))
        elif not tag[1] and table.row >= 0:
            opened = tag
    return table.grids(is_cut_off=depth > 0)


def excel_xml_grids(text: str, file: str, watch: Watch) -> dict[str, Grid]:
    content, parser, table = text.lstrip().encode("utf-8", "replace"), new_parser("utf-8"), _Table(file)
    pieces, merged, first_row, is_aside = list[str](), [1, 1], 0, False

    def start(name: str, attributes: Attributes) -> None:
        nonlocal first_row, is_aside
        name = local(name)
        if name == "Table":
            first_row = table.row + 1
        elif name == "Row":
            table.row, table.column = max(table.row + 1, first_row + int(attribute(attributes, "Index") or 0) - 1), 0
            if not table.row % ROWS_A_STEP:
                watch(parser.CurrentByteIndex / len(content))
        elif name == "Cell":
            pieces.clear()
            is_aside = False
            table.column = max(table.column, int(attribute(attributes, "Index") or 0) - 1)
            further = (int(attribute(attributes, way) or 0) for way in ("MergeAcross", "MergeDown"))
            merged[:] = (min(1 + max(0, count), MOST_SPANNED) for count in further)
        elif name in ("Data", "Comment"):
            is_aside |= name == "Comment"
            parser.CharacterDataHandler = None if is_aside else pieces.append

    def end(name: str) -> None:
        if local(name) == "Data":
            parser.CharacterDataHandler = None
        elif local(name) == "Cell" and table.row >= 0:
            table.add(text_cell("".join(pieces).strip()), *merged)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    try:
        feed(parser, BytesIO(content))
    except PlanError:
        raise
    except (ExpatError, ValueError) as error:
        if b"Workbook>" in content[-100:]:
            message = f"the XML is damaged in line {parser.CurrentLineNumber}; export it again"
            raise PlanError.about_file(file, "damaged", message) from error
        return table.grids(is_cut_off=True)
    return table.grids(is_cut_off=False)


def _cell(body: str) -> Cell:
    lines = (" ".join(re.sub(r"<[^<>]*>", "", line).split()) for line in re.split(r"(?i)<br\b[^<>]*>", body))
    text = _ENDLESS_CODE.sub("\ufffd", "\n".join(lines))
    return text_cell(html.unescape(text).replace("\xa0", " ").strip())


def _span(fields: str, name: str) -> int:
    found = re.search(rf"""{name}=["']?([0-9]{{1,5}})""", fields)
    return max(1, min(int(found[1]), MOST_SPANNED)) if found else 1
