"""Opening and saving, whatever the format."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from wrenchplan.files.safe_write import check_writable, replacing
from wrenchplan.files.spreadsheet import is_spreadsheet, read_grids
from wrenchplan.files.workbook_reader import plan_from_grids
from wrenchplan.files.workbook_writer import workbook_bytes
from wrenchplan.files.wplan import is_wplan, plan_from_wplan, wplan_bytes
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError


class Format(NamedTuple):
    """What a format reads and writes. File dialogs are built from these."""

    name: str
    reads: tuple[str, ...]
    writes: str
    to_bytes: Callable[[Plan], bytes]


WPLAN = Format("Wrenchplan plan", (".wplan",), ".wplan", wplan_bytes)
WORKBOOK = Format("Excel workbook", (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), ".xlsx", workbook_bytes)
FORMATS = (WPLAN, WORKBOOK)


def load(path: str | PathLike[str]) -> Plan:
    """Reads a workbook or a .wplan file, whatever its name ends in. Bad cells are kept, for `check` to report."""
    try:
        content = Path(path).read_bytes()
    except FileNotFoundError:
        raise PlanError.about_file(path, "missing-file", "there is no such file") from None
    except OSError as error:
        cause = "it is a folder" if Path(path).is_dir() else error.strerror
        raise PlanError.about_file(path, "cannot-read", f"cannot be read: {cause}") from error
    if is_spreadsheet(content):
        return plan_from_grids(read_grids(content, str(path)), str(path))
    if is_wplan(content):
        return plan_from_wplan(content, str(path))
    message = "this is neither an Excel workbook nor a .wplan file" if content else "the file is empty"
    raise PlanError.about_file(path, "not-a-workbook", message)


def output_format(path: Path) -> Format:
    """The format that the name asks for, once it is clear that the file can be written."""
    for file_format in FORMATS:
        if path.suffix.lower() == file_format.writes:
            check_writable(path)
            return file_format
    endings = " or ".join(file_format.writes for file_format in FORMATS)
    raise PlanError.about_file(path, "cannot-write", f"the name must end in {endings}")


def save(plan: Plan, path: str | PathLike[str]) -> None:
    """Writes a .wplan file or an .xlsx workbook. A file that is already there is replaced only by a whole one."""
    content = output_format(Path(path)).to_bytes(plan)
    with replacing(Path(path)) as temporary:
        temporary.write_bytes(content)
