"""What calamine does not tell about an xlsx file: error values, formulas with no result, and percentages."""

import html
import posixpath
import re
import zipfile
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import islice

from wrenchplan.files.grids.extent import Extent
from wrenchplan.files.grids.grid import Grid
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import FaultyCell, Percentage

BUILT_IN_PERCENT_FORMATS = {"9", "10"}

LONGEST_CELL_TAG = 500
BEGINNING = 200_000  # bytes

# Beyond column BZ or row 299,999. A sheet with no such cell is within the limit, and is spared a loop over its cells.
_FAR_CELL = re.compile(r' r="(?:[A-Z]{3}|[C-Z][A-Z]|[A-Z]++(?:[3-9]|[12][0-9])[0-9]{5})')
_FILLED_CELL = re.compile(r' r="([A-Z]{1,7})([0-9]{1,10})"[^<>/]{0,500}+>(?!</)')
_CELL_BODY = re.compile(r"<c ([^<>]*+)(?<!/)>((?:[^<]++|<(?!/?c[ >]))*+)</c>")
_FIRST_TEXTS = re.compile(r'<c r="[ABC]1"[^<>]{0,40} t="s"[^<>]*><v>([0-9]{1,9})</v>')
_TEXT = re.compile("<si>((?:[^<]++|<(?!/?si>))*+)</si>")
_FORMULA = re.compile(r"<f\b[^<>]*?(?:/>|>([^<]*)</f>)")
_NUMBER = re.compile(r"-?(\d*\.)?\d+(E-?\d+)?")
_VALUE = re.compile(r"<v\b[^<>/]*>([^<]*)</v>")


def xlsx_marks(
    archive: zipfile.ZipFile, extent: Extent, unread: Collection[str]
) -> Iterator[tuple[str, int, int, Cell]]:
    percent_styles = _percent_styles(_part(archive, "xl/styles.xml"))
    for sheet, part in _sheet_parts(archive).items():
        xml = "" if sheet in unread else _part(archive, part)
        if _FAR_CELL.search(xml):
            for found in _FILLED_CELL.finditer(xml):
                extent.reach(sheet, int(found[2]) - 1, _column(found[1]))
        for row, column, cell in _marked_cells(xml, percent_styles):
            yield sheet, row, column, cell


def first_rows(archive: zipfile.ZipFile) -> dict[str, Grid]:
    """The texts in A1 to C1 of each sheet, without reading the rest of it."""
    numbers = {
        sheet: list(map(int, _FIRST_TEXTS.findall(_part(archive, part, BEGINNING))))
        for sheet, part in _sheet_parts(archive).items()
    }
    wanted = {number for own in numbers.values() for number in own}
    strings = islice(_TEXT.finditer(_part(archive, "xl/sharedStrings.xml")), max(wanted, default=0) + 1)
    texts = {n: re.sub("<[^<>]*>", "", found[1]) for n, found in enumerate(strings) if n in wanted}
    return {sheet: [[texts.get(number) for number in own]] for sheet, own in numbers.items()}


def _part(archive: zipfile.ZipFile, name: str, most: int = -1) -> str:
    try:
        with archive.open(name) as part:
            return part.read(most).decode("utf-8", "replace")
    except KeyError:
        return ""


def _attributes(text: str) -> dict[str, str]:
    return {name: html.unescape(value) for name, value in re.findall(r'(?<![\w:])([\w:]+)="([^"]*)"', text)}


def _elements(xml: str, name: str) -> list[dict[str, str]]:
    return [_attributes(text) for text in re.findall(rf"<{name}\b([^<>]*)>", xml)]


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    relations = _elements(_part(archive, "xl/_rels/workbook.xml.rels"), "Relationship")
    parts = {r.get("Id"): posixpath.join("/xl", r.get("Target", "")).lstrip("/") for r in relations}
    sheets = _elements(_part(archive, "xl/workbook.xml"), "sheet")
    return {sheet.get("name", ""): parts.get(sheet.get("r:id"), "") for sheet in sheets}


def is_percent_format(code: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)  # a quoted % is only a letter


def _percent_styles(styles: str) -> set[str]:
    formats = BUILT_IN_PERCENT_FORMATS | {
        custom.get("numFmtId", "")
        for custom in _elements(styles, "numFmt")
        if is_percent_format(custom.get("formatCode", ""))
    }
    cell_styles = _elements(styles.partition("<cellXfs")[2].partition("</cellXfs>")[0], "xf")
    return {str(number) for number, style in enumerate(cell_styles) if style.get("numFmtId") in formats}


def _marked_cells(xml: str, percent_styles: set[str]) -> Iterator[tuple[int, int, Cell]]:
    marks = ['t="e"', "<f>", "<f "]
    if percent_styles:  # in a cell that is not empty
        marks.append(f' s="(?:{"|".join(percent_styles)})"[^<>/]*+>(?!</|<c )')
    for mark in (found for sign in marks for found in re.finditer(sign, xml)):
        opening = xml.rfind("<c ", max(0, mark.start() - LONGEST_CELL_TAG), mark.start() + 1)
        found = _CELL_BODY.match(xml, opening) if opening >= 0 else None
        if not found or found.end() < mark.start():
            continue
        attributes, value, formula = _attributes(found[1]), _VALUE.search(found[2]), _FORMULA.search(found[2])
        address = re.fullmatch(r"([A-Z]{1,3})([1-9]\d{0,6})", attributes.get("r", ""))
        kind, stored = attributes.get("t", "n"), value[1] if value else ""
        cell: Cell = None
        if kind == "e":
            cell = FaultyCell(stored or "#N/A")
        elif formula and not stored and kind not in ("str", "inlineStr"):
            cell = FaultyCell("=" + html.unescape(formula[1] or "…"))
        elif kind == "n" and attributes.get("s") in percent_styles and _NUMBER.fullmatch(stored):
            cell = Percentage(stored)
        if address and cell is not None:
            yield int(address[2]) - 1, _column(address[1]), cell


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters))) - 1
