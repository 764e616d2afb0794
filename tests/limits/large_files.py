"""Small files that ask for much. Each trial has a pattern for what must come of it."""

import json
import struct
import zlib

from tests.files.project_samples import activity, exception, mspdi, standard, tag, task, xer
from tests.limits.spreadsheets import ods, ods_cell, ods_row, xls, xlsb, xlsx, xlsx_parts, xlsx_row, zipped
from wrenchplan import check, load
from wrenchplan.files.lists.mapping import load_mapping
from wrenchplan.model.problems import tally
from wrenchplan.model.size_limits import MOST_BYTES, MOST_OPERATIONS

LAST_ROW, LONG = 1_048_576, 100_000
CSV = "Order;Operation;Duration\n101;10;2\n"
TABLE = "<table><tr><td>Order<td>Operation<td>Duration<tr><td>101<td>10<td>2"
OPENS = "^opened with 1 "
LAUGHS = '<!ENTITY a0 "ha">' + "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(12))


def opening(make):
    def trial(folder):
        content = make()
        (folder / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        plan = load(folder / "file")
        return f"opened with {len(plan.operations)} and {len(plan.scenarios)} scenarios: {tally(check(plan))}"

    return trial


def zip_of_zeros(stated):
    """It repeats one packed block, so that no gigabyte has to be packed."""
    packer, step = zlib.compressobj(1, wbits=-15), 10**7
    packed = (packer.compress(bytes(step)) + packer.flush(zlib.Z_FULL_FLUSH)) * (MOST_BYTES // step + 1) + b"\x03\x00"
    name = b"xl/sharedStrings.xml"
    sizes = struct.pack("<HHHIIIIHH", 20, 0, 8, 0, 0, len(packed), stated, len(name), 0)
    part, listing = b"PK\x03\x04" + sizes + name + packed, b"PK\x01\x02\x14\x00" + sizes + bytes(14) + name
    return part + listing + b"PK\x05\x06" + struct.pack("<4xHHIIH", 1, 1, len(listing), len(part), 0)


def a_huge_file(folder):
    with (folder / "huge").open("wb") as file:
        file.truncate(MOST_BYTES + 1)  # a hole, which takes no room on the disk
    try:
        return str(load(folder / "huge"))
    finally:
        (folder / "huge").unlink()


def a_deep_mapping(folder):
    (folder / "file").write_text('{"format": "wrenchplan mapping", "columns": ' + "[" * LONG)
    return str(load_mapping(folder / "file"))


def wplan(**parts):
    return json.dumps({"format": "wrenchplan", "version": 2, "Plan": {"Start": "2027-01-11"}} | parts)


def with_text(text):
    return wplan(other="?").replace('"other": "?"', text)


def nested_scenarios(depth):
    return (wplan()[:-1] + ', "other scenarios": [') * depth + wplan() + "]}" * depth


def formatted_rows():
    """Every fifth, to keep the test short."""
    return "".join([f'<row r="{n}" s="1" customFormat="1"/>' for n in range(3, LAST_ROW, 5)]) + (
        f'<row r="{LAST_ROW}"><c r="XFD{LAST_ROW}" s="1"/></row>'
    )


def with_strings_counted(count):
    return zipped(xlsx_parts() | {"xl/sharedStrings.xml": f'<sst count="{count}" uniqueCount="{count}"></sst>'})


def far(cell, limit="25,000,000 cells"):
    return f"^refused: file, {cell}: with this cell the sheet spans .* the limit is {limit}"


FILES = {
    "xlsx, a cell in the last corner": (lambda: xlsx(xlsx_row(LAST_ROW, XFD="x")), far("List XFD1048576")),
    "xlsx, a cell that calamine would make room for": (lambda: xlsx(xlsx_row(6000, XFD="x")), far("List XFD6000")),
    "xlsx, a formula in the last corner": (
        lambda: xlsx(f'<row r="{LAST_ROW}"><c r="XFD{LAST_ROW}"><f>A1</f></c></row>'),
        far("List XFD1048576"),
    ),
    "xlsx, a space far below": (lambda: xlsx(xlsx_row(100_000, A=" ")), OPENS),
    "xlsx, formatted to the last row": (lambda: xlsx(formatted_rows()), OPENS),
    "xlsx, merged to the last corner": (
        lambda: xlsx(after=f'<mergeCells><mergeCell ref="A2:XFD{LAST_ROW}"/></mergeCells>'),
        OPENS,
    ),
    "xlsx, entities": (
        lambda: xlsx(xlsx_row(3, A="&a12;"), before=f"<!DOCTYPE worksheet [{LAUGHS}]>"),
        "^refused: file: this is not a workbook that can be read",
    ),
    "xlsx, deep XML": (lambda: xlsx(after="<a>" * LONG + "</a>" * LONG), OPENS),
    "xlsx, a wrong count of texts": (lambda: with_strings_counted(4_000_000_000), OPENS),
    "xlsx, a gigabyte unpacked": (lambda: zip_of_zeros(MOST_BYTES + 1), "unpacks to more than the limit of 1,000 MB"),
    "xlsx, a gigabyte that is not stated": (lambda: zip_of_zeros(100), "unpacks to more than the limit of 1,000 MB"),
    "ods, formatted to the last corner": (lambda: ods(ods_row(ods_cell(times=16_384), times=LAST_ROW - 2)), OPENS),
    "ods, a cell far away": (
        lambda: ods(ods_row(ods_cell(), times=5997), ods_row(ods_cell(times=16_383), ods_cell("x"))),
        far("List XFD6000"),
    ),
    "ods, a value repeated": (lambda: ods(ods_row(ods_cell("x", 90), times=1_000_000)), far("List CL1000002")),
    "xlsb": (xlsb, OPENS),
    "xlsb, a cell far away": (lambda: xlsb((5999, 16_383)), far("List XFD6000")),
    "xls": (xls, OPENS),
    "xls, a cell in two last corners": (lambda: xls((65_535, 255), sheets=2), far("List2 IV65536")),
    "xls, a cell beyond its last column": (lambda: xls((5999, 16_383)), "^refused: file"),
    "text, formatted to the last row": (lambda: CSV + (";" * 29 + "\r\n") * (LAST_ROW - 2), OPENS),
    "text, endless lines": (lambda: CSV + "\n" * 3_000_000 + "x", "3,000,002 lines, and the limit is 2,000,000"),
    "text, one very wide row": (lambda: CSV + ";" * 20_000 + "x\n", far("ACOG3", "16,384 columns")),
    "text, a wide row above many": (lambda: CSV + ";" * 15_000 + "x\n" + "1;2;3\n" * 2000, far("C1667")),
    "text, equal headings": (lambda: CSV.replace("\n", ";Note" * 5000 + "\n", 1), OPENS),
    "text, too many operations": (
        lambda: CSV + "102;10;2\n" * MOST_OPERATIONS,
        "^refused: file row 250002: the list has 250,001 rows, and the limit is 250,000",
    ),
    "text, a long rule": (lambda: "|Order|Operation|Duration|\n|101|10|2|\n" + "-" * LONG + "x\n", OPENS),
    "text, like the head of a mail": (lambda: "a:" + "\n \n" * 1000, "^refused: file"),
    "page, cells across": (lambda: TABLE + "<tr>" + "<td colspan=99999>x" * 1000 + "</table>", far("\\w+3", "16,384")),
    "page, a cell down": (lambda: TABLE + "<td rowspan=999999999>x</table>", "^opened with 1000 "),
    "page, comments left open": (lambda: TABLE + "</table>" + "<!--<style>" * LONG, OPENS),
    "page, a long character code": (lambda: f"{TABLE}<td>&#{'9' * 5000};</table>", OPENS),
    "page, entities": (lambda: f"<!DOCTYPE html [{LAUGHS}]>{TABLE}<td>&a12;</table>", OPENS),
    "page, nested parts": (
        lambda: "MIME-Version: 1.0\n" + "Content-Type: message/rfc822\n\n" * 5000,
        "^refused: file: the parts of this page are nested hundreds deep",
    ),
    "project, entities": (lambda: f"<!DOCTYPE Project [{LAUGHS}]>".encode() + mspdi(task(1, Name="&a12;")), "DOCTYPE"),
    "project, deep XML": (lambda: mspdi(more="<a>" * LONG + "</a>" * LONG), "nested too deeply, more than 60 levels"),
    "project, a deep outline": (lambda: mspdi(task(1, level=101)), "OutlineLevel"),
    "project, endless exceptions": (
        lambda: mspdi(task(1), calendars=[standard(tag("Exceptions", exception("2027-01-01", "2031-12-31") * 1200))]),
        '^refused: file: with "Standard" the calendars',
    ),
    "project, a long calendar": (
        lambda: xer(activity(1), CALENDAR=[{"clndr_id": 1, "clndr_data": "(0||a()(" * LONG}]),
        "^opened with 1 .*1 warning",
    ),
    "wplan, deep JSON": (lambda: with_text('"Orders": ' + "[" * LONG + "]" * LONG), "^refused: file: .*damaged"),
    "wplan, a long number": (lambda: with_text('"Orders": ' + "9" * LONG), "^refused: file: .*damaged"),
    "wplan, scenarios in scenarios": (lambda: nested_scenarios(100), "^opened with 0 and 1 scenarios"),
    "wplan, endless scenarios in scenarios": (lambda: nested_scenarios(20_000), "^refused: file: .*damaged"),
}
TRIALS = {name: (opening(make), pattern) for name, (make, pattern) in FILES.items()} | {
    "a file of a gigabyte": (a_huge_file, "^refused: huge: the file has 1,001 MB, and the limit is 1,000 MB"),
    "a deep mapping": (a_deep_mapping, "^refused: file: this is not a mapping"),
}
