"""What calamine reads as blank or as a plain number: error values, formulas with no result, and percentages.

The same pass tells the `Extent` how far each sheet reaches, before calamine lays it out.
"""

import html
import io
import re
import struct
import zipfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import pairwise

from wrenchplan.files.grids.extent import Extent
from wrenchplan.files.grids.packed_size import ZIP_DAMAGE
from wrenchplan.files.grids.xlsx_marks import is_percent_format, xlsx_marks
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import FaultyCell, Percentage

Marks = Iterator[tuple[str, int, int, Cell]]  # sheet, row and column from 0, and the cell
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
MOST_REPEATS = 1000
ROW, ERROR, FORMULA_ERROR, SHEET = 0, 3, 11, 156  # record types of xlsb
VALUES = range(2, 12)  # those of its cells that are not blank
XLS_SHEET, XLS_VALUES = 0x809, (0x06, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E)  # record types of xls
_ODS_TABLE_OR_ROW = re.compile(r"<table:table(-row)?(?=[\s/>])([^<>]*)>|\Z")


def marks(content: bytes, extent: Extent, unread: Collection[str]) -> Marks:
    if not content.startswith(b"PK"):
        yield from _xls(content, extent)
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "content.xml" in archive.namelist():
                xml = archive.read("content.xml").decode("utf-8", "replace")
                _reach_ods(xml, extent)
                yield from _ods(xml)
            elif "xl/workbook.bin" in archive.namelist():
                yield from _xlsb(archive, extent)
            else:
                yield from xlsx_marks(archive, extent, unread)
    except (*ZIP_DAMAGE, KeyError, struct.error):
        return  # where the damage is in a part that holds cells, calamine says so


def _xls(content: bytes, extent: Extent) -> Marks:
    import xlrd

    stream = None
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception:  # it has many kinds for a file that calamine reads and it does not
        with suppress(Exception):
            stream = xlrd.compdoc.CompDoc(content, logfile=io.StringIO()).get_named_stream("Workbook")
        _reach_xls(stream or b"", extent)
        return
    codes = (book.format_map.get(style.format_key) for style in book.xf_list)
    percent = {n for n, code in enumerate(codes) if code and is_percent_format(code.format_str or "")}
    for sheet in book.sheets():
        for row, line in enumerate(sheet.get_rows()):
            if filled := [column for column, cell in enumerate(line) if cell.value != ""]:
                extent.reach(sheet.name, row, filled[-1])
            for column, cell in enumerate(line):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    yield sheet.name, row, column, FaultyCell(ERRORS.get(cell.value, "#N/A"))
                elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in percent:
                    yield sheet.name, row, column, Percentage(cell.value)


def _reach_xls(stream: bytes, extent: Extent) -> None:
    """For a damaged file, where one wrong byte can put a cell beyond the last column."""
    at, sheet = 0, -1
    while at + 8 <= len(stream):
        kind, length, row, column = struct.unpack_from("<4H", stream, at)
        sheet, at = sheet + (kind == XLS_SHEET), at + 4 + length
        if kind in XLS_VALUES:
            extent.reach(f"sheet {sheet}", row, column)


def _reach_ods(xml: str, extent: Extent) -> None:
    """Row by row, since a loop over every cell would take longer than reading them."""
    sheet, row = "", 0
    for tag, following in pairwise(_ODS_TABLE_OR_ROW.finditer(xml)):
        if not tag[1]:
            name = re.search(r'table:name="([^"]*)"', tag[2])
            sheet, row = html.unescape(name[1]) if name else "", 0
            continue
        row += 1 + _further("rows", tag[2])
        if (last := xml.rfind("office:value-type", tag.end(), following.start())) > 0:
            cells = xml[tag.end() : xml.find(">", last)]
            count = cells.count("<table:table-cell") + cells.count("<table:covered-table-cell")
            extent.reach(sheet, row - 1, max(0, count + _further("columns", cells) - 1))


def _further(what: str, xml: str) -> int:
    return sum(int(times) - 1 for times in re.findall(f'number-{what}-repeated="([1-9][0-9]{{0,19}})"', xml))


def _ods(xml: str) -> Marks:
    if 'value-type="error"' not in xml and 'value-type="percentage"' not in xml:
        return
    sheet, row, column, rows = "", 0, 0, 0
    for tag in re.finditer(r"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*?)?/?>", xml):
        fields = dict(re.findall(r'\s([\w:-]+)="([^"]*)"', tag[2] or ""))
        times = fields.get("table:number-rows-repeated") or fields.get("table:number-columns-repeated", "1")
        count = int(times) if times.isdecimal() and len(times) < 9 else 1
        if tag[1] == "table":
            sheet, row, rows = html.unescape(fields.get("table:name", "")), 0, 0
        elif tag[1] == "table-row":
            row, rows, column = row + rows, count, 0
        else:
            cell: Cell = None
            if fields.get("calcext:value-type") == "error":
                shown = re.match(r"<text:p>([^<]*)", xml[tag.end() : tag.end() + 40])
                cell = FaultyCell(shown[1] if shown else "#N/A")
            elif fields.get("office:value-type") == "percentage" and re.fullmatch(
                r"-?(\d*\.)?\d+", fields.get("office:value", "")
            ):
                cell = Percentage(fields["office:value"])
            for n in range(min(rows * count, MOST_REPEATS) if cell is not None else 0):
                yield sheet, row + n // count, column + n % count, cell
            column += count


def _xlsb(archive: zipfile.ZipFile, extent: Extent) -> Marks:
    relations = re.findall(
        r"<Relationship\b[^<>]*>", archive.read("xl/_rels/workbook.bin.rels").decode("utf-8", "replace")
    )
    parts = {one["Id"]: one["Target"] for one in (dict(re.findall(r'\s(\w+)="([^"]*)"', text)) for text in relations)}
    for sheet in (body for kind, body in _records(archive.read("xl/workbook.bin")) if kind == SHEET):
        end = 12 + 2 * struct.unpack_from("<I", sheet, 8)[0]
        relation, name, row = (
            sheet[12:end].decode("utf-16-le", "replace"),
            sheet[end + 4 :].decode("utf-16-le", "replace"),
            0,
        )
        for kind, body in _records(archive.read(f"xl/{parts[relation].removeprefix('/xl/')}")):
            if kind == ROW:
                row = struct.unpack_from("<I", body)[0]
            elif kind in VALUES:
                column, _, code = struct.unpack_from("<IIB", body)
                extent.reach(name, row, column)
                if kind in (ERROR, FORMULA_ERROR):
                    yield name, row, column, FaultyCell(ERRORS.get(code, "#N/A"))


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each has its type and its length first, at seven bits a byte."""
    at = 0
    while at < len(data):
        head = []
        for _ in range(2):
            number, shift, more = 0, 0, True
            while more and at < len(data) and shift < 28:
                number, more, shift, at = number | (data[at] & 127) << shift, data[at] > 127, shift + 7, at + 1
            head.append(number)
        yield head[0], data[at : at + head[1]]
        at += head[1]
