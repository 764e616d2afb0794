"""Any file of tables as plain grids of cells. Its first bytes tell its format, whatever its name ends in."""

import re

from wrenchplan.files.encoding import EncodingError, decoded
from wrenchplan.files.grids.grid import Extent, Grid, Unwanted
from wrenchplan.files.xml_parts import root_tag
from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.progress import Watch, unwatched

ZIP_MARK, OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
FIRST_LETTERS, LONGEST_EXAMPLE = 4000, 40


def read_grids(
    content: bytes,
    file: str,
    notes: list[Problem],
    encoding: str = "",
    watch: Watch = unwatched,
    is_unwanted: Unwanted = lambda *_: False,
) -> dict[str, Grid]:
    """Each sheet from cell A1, with None for a blank. A text file's one sheet has no name.

    Of an xlsx sheet that `is_unwanted`, only the first cells are read.
    """
    if content.startswith((ZIP_MARK, OLD_EXCEL_MARK)):
        from wrenchplan.files.grids.spreadsheet import spreadsheet_grids

        return spreadsheet_grids(content, file, watch, is_unwanted)
    if not content.strip():
        raise PlanError.about_file(file, "not-a-workbook", "the file is empty")
    if re.match(rb"(?i)(\xef\xbb\xbf)?\s*([a-z-]+:.*\n([ \t].*\n)*){0,9}mime-version:", content[:4000]):
        from wrenchplan.files.grids.web_page import archived_pages, page_grids

        pages = (_text(page, file, notes, encoding or stated) for page, stated in archived_pages(content, file))
        return page_grids("".join(pages), file, watch)
    text = _text(content, file, notes, encoding)
    if root_tag(text[:FIRST_LETTERS])[0] == "Workbook":
        from wrenchplan.files.grids.web_page import excel_xml_grids

        return excel_xml_grids(text, file, watch)
    if re.match(r"(?i)\s*<(\?xml|!doctype|!--|html|head|meta|body|table|style|div)", text[:400]):
        from wrenchplan.files.grids.web_page import page_grids

        return page_grids(text, file, watch)
    from wrenchplan.files.grids.separated import separated_grid

    grid, extent = separated_grid(text, file, watch), Extent(file)
    for row, line in enumerate(grid):  # one long row widens all the others, once they are a table
        if line:
            extent.reach("", row, len(line) - 1)
    return {"": grid}


def _text(content: bytes, file: str, notes: list[Problem], encoding: str) -> str:
    try:
        text, guessed, example = decoded(content, encoding)
    except EncodingError as error:
        raise PlanError.about_file(file, "encoding", str(error)) from error
    if text.count("\0", 0, 2000) > min(len(text), 2000) / 100 or text.startswith("%PDF"):
        raise PlanError.about_file(file, "not-a-workbook", "this is neither a workbook, a list nor a plan")
    if guessed:
        first = next((n for n, letter in enumerate(example) if not letter.isascii()), 0)
        shown = example[max(0, first - LONGEST_EXAMPLE // 2) :][:LONGEST_EXAMPLE]
        message = f'read as {guessed}, which gives "{shown}"; if that is wrong, choose the encoding (--encoding)'
        notes.append(Problem("encoding", Severity.WARNING, Place(file=file), message))
    return text.rstrip("\x1a\0")
