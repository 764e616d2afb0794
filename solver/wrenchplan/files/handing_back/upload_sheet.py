"""The week as a sheet for SAP's or Maximo's loaders."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from wrenchplan.files.book import Book
from wrenchplan.files.formats import as_plain_text
from wrenchplan.files.handing_back.bookings import Booking, judged, warning
from wrenchplan.files.handing_back.upload_rows import Entries, proposed_system
from wrenchplan.files.safe_write import write_safely
from wrenchplan.model.listed import MAXIMO, SAP, SEVERAL_SITES, SYSTEMS, ListedRow
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem, refusal
from wrenchplan.model.words import counted, listed
from wrenchplan.schema.names import loosened

HEADINGS = {
    SAP: (
        *("Order", "Activity", "Suboperation", "Start date", "Start time", "Finish date", "Finish time"),
        *("Personnel number", "Other personnel numbers"),
    ),
    MAXIMO: ("WONUM", "SITEID", "SCHEDSTART", "SCHEDFINISH"),
}
SINCE_LIST, SINCE_LAST = "list", "last"
ACTIVITY_DIGITS, PERSONNEL_DIGITS = 4, 8  # of SAP's fields VORNR and PERNR
MOST_NAMED = 12

Value = str | date | time
_PATTERNS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm:ss", str: "@"}


class Upload(NamedTuple):
    system: str
    rows: list[tuple[Value, ...]]
    unchanged: int  # rows that are left out for that reason
    unknown: list[str]  # scheduled orders and operations that the system has no number for
    warnings: list[Problem]
    handed_back: Mapping[str, str]  # for the plan to remember, once the sheet is written

    @property
    def summary(self) -> str:
        same = f", without {counted(self.unchanged, 'unchanged row')}" if self.unchanged else ""
        return f"{counted(len(self.rows), 'row')} for {self.system}{same}"


def upload_of(plan: Plan, system: str = "", changed_since: str = "", site: str = "") -> Upload:
    """`site` is for the work orders whose list gave none."""
    warnings, system = judged(plan), _known_system(system or proposed_system(plan))
    if changed_since not in ("", SINCE_LIST, SINCE_LAST):
        raise refusal("usage", f'changes are counted since "{SINCE_LIST}" or "{SINCE_LAST}", not "{changed_since}"')
    found, rows, unchanged = Entries(plan, system), list[tuple[Value, ...]](), 0
    numbers = {one.name: _padded(one.personnel_number, PERSONNEL_DIGITS) for one in plan.people}
    handed_back, withdrawn, unnumbered = dict[str, str](), list[str](), dict[str, None]()
    mixed = dict[str, None]()
    for row, booking in found.entries:
        key = f"{system}|{loosened(row.order)}|{loosened(row.operation)}"
        last = plan.handed_back.get(key)
        if not booking:
            if last:
                withdrawn.append(row.wonum or "/".join(filter(None, (row.order, row.operation))))
            continue
        if system == MAXIMO and row.site == SEVERAL_SITES:
            mixed[row.order] = None
            continue
        people = booking.people if system == SAP else ()
        team = [numbers[name] for name in people if numbers.get(name)]
        handed_back[key] = "|".join((booking.start.isoformat(), booking.finish.isoformat(), *sorted(team)))
        is_same = (
            last == handed_back[key] if last and changed_since == SINCE_LAST else _is_as_listed(row, booking, team)
        )
        if changed_since and is_same:
            unchanged += 1
            continue
        unnumbered |= dict.fromkeys(name for name in people if not numbers.get(name))
        maximo = row.wonum or row.order, row.site or site.strip(), booking.start, booking.finish
        rows.append(_for_sap(row, booking, team) if system == SAP else maximo)
    warnings += _warnings(system, rows, found.unknown, withdrawn, list(unnumbered))
    if mixed:
        message = f"left out, as several sites have the number; import one site at a time: {listed(list(mixed))}"
        warnings.append(warning("several-sites", message, mixed))
    return Upload(system, rows, unchanged, found.unknown, warnings, handed_back)


def _known_system(name: str) -> str:
    if system := next((one for one in SYSTEMS if one.lower() == name.lower()), ""):
        return system
    cause = f'"{name}" is not known' if name else "the plan does not show which system it came from"
    raise refusal("no-system", f"{cause}; choose SAP or Maximo (--system)")


def _padded(number: str, digits: int) -> str:
    """With the zeros that Excel may have dropped."""
    return number.zfill(digits) if number.isdecimal() else number


def _is_as_listed(row: ListedRow, booking: Booking, team: Sequence[str]) -> bool:
    is_named_so = row.personnel_number is None or not team or loosened(row.personnel_number) in map(loosened, team)
    return (row.start, row.finish) == (booking.start, booking.finish) and is_named_so


def _for_sap(row: ListedRow, booking: Booking, team: Sequence[str]) -> tuple[Value, ...]:
    activity, _, sub_operation = row.operation.partition(".")
    keys = row.order, _padded(activity, ACTIVITY_DIGITS), _padded(sub_operation, ACTIVITY_DIGITS)
    dates = booking.start.date(), booking.start.time(), booking.finish.date(), booking.finish.time()
    return (*keys, *dates, "".join(team[:1]), " ".join(team[1:]))


def _warnings(
    system: str, rows: Sequence[Sequence[Value]], unknown: list[str], withdrawn: list[str], unnumbered: list[str]
) -> Iterator[Problem]:
    no_site = [str(row[0]) for row in rows if system == MAXIMO and not row[1]]
    no_activity = [str(row[0]) for row in rows if system == SAP and not row[1]]
    for code, names, words in (
        ("not-in-system", unknown, f"left out, as no list from {system} has them"),
        ("withdrawn", withdrawn, f"handed back before and no longer scheduled, so {system} keeps their old dates"),
        ("no-personnel-number", unnumbered, "no Personnel number under People, so not on the sheet"),
        ("no-site", no_site, "no site in the list and none given, so SITEID is blank"),
        ("no-activity", no_activity, "listed without operations, so Activity is blank and the dates are the order's"),
    ):
        if names:
            yield warning(code, f"{words}: {listed(names, MOST_NAMED)}", names)


def _csv_bytes(upload: Upload) -> bytes:
    """With no byte order mark, which a loader would take for a part of the first heading."""
    text = io.StringIO()
    lines = ([as_plain_text(one) if isinstance(one, str) else one.isoformat() for one in row] for row in upload.rows)
    csv.writer(text).writerows([HEADINGS[upload.system], *lines])
    return text.getvalue().encode("utf-8", "replace")


def _xlsx_bytes(upload: Upload) -> bytes:
    book = Book()
    sheet = book.sheet(upload.system, {heading: max(len(heading) + 4, 17) for heading in HEADINGS[upload.system]})
    styles = {kind: book.style(num_format=pattern, align="left") for kind, pattern in _PATTERNS.items()}
    for n, row in enumerate(upload.rows, 1):
        for column, value in enumerate(row):
            if isinstance(value, time):  # as a share of a day, or midnight would bring a date with it
                book.write(sheet, n, column, (value.hour * 60 + value.minute) / (24 * 60), styles[time])
            elif isinstance(value, str | datetime):
                book.write(sheet, n, column, value or None, styles[type(value)])
            else:
                book.write(sheet, n, column, datetime.combine(value, time()), styles[date])
    return book.content()


def write_upload(upload: Upload, path: Path) -> None:
    if not (to_bytes := {".xlsx": _xlsx_bytes, ".csv": _csv_bytes}.get(path.suffix.lower())):
        raise PlanError.about_file(path, "cannot-write", "the name must end in .xlsx or .csv")
    write_safely(path, to_bytes(upload))


def save_upload_sheet(
    plan: Plan, path: str | PathLike[str], *, system: str = "", changed_since: str = "", site: str = ""
) -> Upload:
    """Writes the schedule with SAP's or Maximo's keys and headings, as .xlsx or .csv."""
    upload = upload_of(plan, system, changed_since, site)
    write_upload(upload, Path(path))
    return upload


def with_handed_back(plan: Plan, upload: Upload) -> Plan:
    """In every scenario, as there is only one maintenance system. Orders that have left the plan are forgotten."""
    orders = {loosened(order.id) for one in (plan, *plan.scenarios) for order in one.orders}
    kept = {key: one for key, one in plan.handed_back.items() if key.partition("|")[2].rpartition("|")[0] in orders}
    known = kept | dict(upload.handed_back)
    return replace(plan, handed_back=known, scenarios=tuple(replace(one, handed_back=known) for one in plan.scenarios))
