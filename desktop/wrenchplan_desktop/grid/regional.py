"""A cell's text as the planner's computer writes it, and back to the plain form that the plan holds."""

import re
from datetime import date, timedelta

from wrenchplan.model.records import Settings
from wrenchplan.model.region import region
from wrenchplan.model.words import date_digits
from wrenchplan.schema import cells
from wrenchplan.schema.cells import Kind, as_text
from wrenchplan.schema.spelling.dates import DAY_FIRST, MONTH_FIRST, with_year_added
from wrenchplan.schema.spelling.letters import narrow
from wrenchplan.schema.spelling.numbers import readings
from wrenchplan.schema.spelling.ranges import days_in, written_ranges
from wrenchplan.schema.spelling.weekdays import written_weekdays

LISTS = (cells.NAMES, cells.NEEDS, cells.QUALIFICATIONS, cells.REQUIREMENTS)
_WITHOUT_DECIMALS = frozenset((None, cells.TEXT, cells.NAME, cells.TIME_OF_DAY, *LISTS))
_PLAIN_DATE = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})( [0-9:]+)?")
_TYPED_DATE = re.compile(r"\s*([0-9]{1,2})[-/.](\d{1,2})[-/.]([0-9]{4}|[0-9]{2})(\s.*)?")
_WEEKDAY = re.compile(r"(?i)\s*([^\W\d]{2,12})[.,]?(?: +(?:at +)?(\d\d?[:.h]\d\d(?: ?[ap]m)?|\d\d? ?[ap]m))?\s*")
_PLAIN_NUMBERS = re.compile(r"[-0-9.; ]+")
_MARKED_NUMBER = re.compile(r"(?<![0-9.,])[0-9]{1,15}(?:[.,][0-9]{1,20}){1,6}(?![0-9.,])")


def regional_text(kind: Kind | None, text: str) -> str:
    if not region().is_known or kind in _WITHOUT_DECIMALS:
        return text
    if kind not in cells.DATE_KINDS:
        return text.replace(".", region().decimal) if _PLAIN_NUMBERS.fullmatch(text) else text
    try:
        parts = _PLAIN_DATE.fullmatch(text)
        return date_digits(date.fromisoformat(parts[1])) + (parts[2] or "") if parts else text
    except ValueError:  # it stays as it was typed, and is marked as an error
        return text


def first_day_of(settings: Settings) -> date:
    """Of the seven days that a weekday's name can mean: the plan's first, or in a longer plan those that lie ahead."""
    start, today = settings.start.date(), (settings.status_date or settings.start).date()
    return max(start, min(today, settings.end.date() - timedelta(days=6)) if settings.end else today)


def named_day(text: str, first_day: date) -> str:
    """The date that "Thu" or "Thu 14:00" means, with its time. Nothing for any other text."""
    parts = _WEEKDAY.fullmatch(text)
    meanings = written_weekdays(parts[1]) if parts else set()
    if not parts or len(meanings) != 1 or len(days := meanings.pop()) != 1:
        return ""
    day = first_day + timedelta(days=(days[0] - first_day.weekday()) % 7)
    if not parts[2]:
        return day.isoformat()
    try:
        return f"{day} {cells.TIME_OF_DAY.read(parts[2]):%H:%M}" if parts[2] != "24:00" else f"{day} 24:00"
    except cells.CellError:
        return ""


def plain_text(kind: Kind | None, text: str, first_day: date | None = None) -> str:
    """Excel copies dates and numbers as this computer writes them, too. A weekday counts from `first_day`."""
    if first_day and kind in (cells.MOMENT, cells.CLOSING_MOMENT) and (named := named_day(text, first_day)):
        return named
    if kind in cells.DATE_KINDS + cells.NUMBER_KINDS:
        text = narrow(text)
    if kind is cells.DAYS and len(days_in(ranges := written_ranges(text, date.today(), _order_of(text)))) > 1:
        return "; ".join(f"{first} to {last}" for first, last in ranges)
    if kind in cells.DATE_KINDS and (dated := with_year_added(text, date.today(), _order_of(text))):
        return dated[1]
    if not region().is_known or kind in _WITHOUT_DECIMALS:
        return text
    return _plain_date(text) if kind in cells.DATE_KINDS else _MARKED_NUMBER.sub(_plain_number, text)


def _plain_number(found: re.Match[str]) -> str:
    value = readings(found[0]).get(region().decimal)
    return found[0] if value is None else as_text(value)


def _order_of(text: str) -> str:
    """Nothing, where the region does not say."""
    has_foreign_dots = "." in text.strip()[:3] and region().date_mark != "."
    return DAY_FIRST if has_foreign_dots else {"dmy": DAY_FIRST, "mdy": MONTH_FIRST}.get(region().date_order, "")


def _plain_date(text: str) -> str:
    parts = _TYPED_DATE.fullmatch(text)
    if not parts:
        return text
    if region().date_order == "ymd":
        is_short = len(parts[1]) == len(parts[3]) == 2
        return f"20{parts[1]}-{parts[2]:0>2}-{parts[3]}{parts[4] or ''}" if is_short else text
    day, month = parts.group(1, 2) if _order_of(text) == DAY_FIRST else parts.group(2, 1)
    year = parts[3] if len(parts[3]) == 4 else f"20{parts[3]}"
    return text if int(month) > 12 else f"{year}-{month:0>2}-{day:0>2}{parts[4] or ''}"
