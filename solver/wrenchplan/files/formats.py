"""Opening and saving, whatever the format."""

import csv
import io
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from wrenchplan.files.databases.addresses import SQLITE_ENDINGS
from wrenchplan.files.databases.sources import file_or_source
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.projects import mspdi_bytes, unknown_to_project
from wrenchplan.files.safe_write import check_writable, write_safely
from wrenchplan.files.workbook_writer import workbook_bytes
from wrenchplan.files.wplan import wplan_bytes
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.problems import Place, PlanError, Problem, Severity, refusal
from wrenchplan.model.words import listed

CSV_HEADINGS = ("Order", "Operation", "Start", "Finish", "Work centre")


def as_plain_text(text: str) -> str:
    """Excel would run it as a formula, were there no apostrophe before it."""
    return f"'{text}" if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else text


def dates_csv_bytes(plan: Plan) -> bytes:
    """The schedule as a flat list, for loading back into the maintenance system."""
    if not plan.schedule.spans:
        message = "nothing is scheduled, and a .csv file holds only the scheduled dates"
        raise refusal("no-schedule", message)
    text, trades = io.StringIO(), set(trade_names(plan))
    writer = csv.writer(text)
    writer.writerow(CSV_HEADINGS)
    for operation in plan.operations:
        if span := plan.schedule.spans.get(operation.key):
            centre = next((need.resource for need in operation.needs if need.resource in trades), "")
            dates = (moment.isoformat(" ", "minutes") for moment in span)
            writer.writerow(map(as_plain_text, (operation.order, operation.id, *dates, centre)))
    return text.getvalue().encode("utf-8-sig", "replace")


class Format(NamedTuple):
    """What a format reads and writes. File dialogs are built from these."""

    name: str
    reads: tuple[str, ...]
    writes: str
    to_bytes: Callable[[Plan], bytes]
    cannot_carry: Callable[[Plan], str] = lambda plan: ""


WPLAN = Format("Wrenchplan plan", (".wplan",), ".wplan", wplan_bytes)
WORKBOOK = Format("Excel workbook", (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), ".xlsx", workbook_bytes)
DATES = Format(
    "Dates for the maintenance system",
    (".csv", ".txt", ".tsv", ".htm", ".html", ".mht", ".mhtml"),
    ".csv",
    dates_csv_bytes,
)
PROJECT = Format("MS Project XML", (".xml", ".xer"), ".xml", mspdi_bytes, unknown_to_project)
FORMATS = (WPLAN, WORKBOOK, DATES, PROJECT)
ANY_ENDING = " ".join(
    f"*{ending}" for endings in (*(one.reads for one in FORMATS), SQLITE_ENDINGS) for ending in endings
)


def load(path: str | PathLike[str]) -> Plan:
    """Reads a plan, a workbook, another system's file, or a database's file or URL. `check` reports its bad cells."""
    return import_files([file_or_source(path)], ImportMapping())[0].plan


def output_format(path: Path) -> Format:
    """The format that the name asks for, once it is clear that the file can be written."""
    for file_format in FORMATS:
        if path.suffix.lower() == file_format.writes:
            check_writable(path)
            return file_format
    endings = listed([file_format.writes for file_format in FORMATS]).replace(" and ", " or ")
    raise PlanError.about_file(path, "cannot-write", f"the name must end in {endings}")


def not_carried(plan: Plan, path: Path) -> list[Problem]:
    """What to say once the plan has been saved there."""
    sentences = (one.cannot_carry(plan) for one in FORMATS if one.writes == path.suffix.lower())
    return [Problem("not-carried", Severity.WARNING, Place(file=str(path)), one) for one in sentences if one]


def save(plan: Plan, path: str | PathLike[str]) -> None:
    """Writes the format that the name ends in. A file that is already there is replaced only by a whole one."""
    content = output_format(Path(path)).to_bytes(plan)
    write_safely(Path(path), content)
