"""The versions of our two file formats. Every released version must go on opening."""

from wrenchplan.files.cells import HEAD_COUNT, CellError, as_text
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import Cell

WORKBOOK_FORMAT = 1
WPLAN_FORMAT = 1


def check_version(stated: Cell, newest: int, file: str) -> None:
    try:
        version = HEAD_COUNT.read(stated)
    except CellError:
        version = 0
    if version < 1:
        raise PlanError.about_file(file, "bad-version", f'"{as_text(stated)}" is not a format version')
    if version > newest:
        message = f"saved by a newer Wrenchplan (format {version}; this one reads up to {newest}); please upgrade"
        raise PlanError.about_file(file, "too-new", message)
