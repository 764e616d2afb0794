"""Dates and times in text."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
# How the names begin in English, German, Portuguese, Spanish, French, Italian, Polish and Romanian, without accents.
_MONTHS = (
    "jan ene gen sty ian", "feb fev lut", "mar mrz mae", "apr abr avr kwi", "may mai maj mag", "jun juin giu cze iun",
    "jul juil lug lip iul", "aug ago aou sie", "sep set wrz", "oct okt out ott paz", "nov lis noi", "dec dez dic gru",
)  # fmt: skip
_MONTH_OF = {start: number for number, starts in enumerate(_MONTHS, 1) for start in starts.split()}
_CLOCK = r"(\d{1,2})[:h]([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?"
_WITH_TIME = re.compile(rf"(.*?[^ ,])(?:[ ,]+(?:at )?|(?<=\d)t)({_CLOCK}) ?(?:z|utc|[+-]\d\d:?\d\d)?", re.ASCII)
_DIGITS = re.compile(r"(?:[a-z]{2,12}[.,]* )?(\d{1,4})([-./]) ?(\d{1,2})\2 ?(\d{1,4})\.?", re.ASCII)
_NAMED = (
    re.compile(
        r"(?:[a-z-]+[.,]* )?(?P<d>\d\d?)(?:st|nd|rd|th)?[-./ ]*(?:de )?"
        r"(?P<m>[a-z]{3,})[-./, ]*(?:de )?(?P<y>\d{4}|\d\d)"
    ),
    re.compile(r"(?:[a-z]+[.,]* )?(?P<m>[a-z]{3,})[-./ ]*(?P<d>\d\d?)(?:st|nd|rd|th)?[-/, ]+(?P<y>\d{4})"),
    re.compile(r"(?P<y>\d{4})[-./ ]+(?P<m>[a-z]{3,})[-./ ]+(?P<d>\d\d?)"),
)
_NONE = re.compile(r"0{8}|0+([-./])0+\1(0+)( 00:00(:00)?)?")
LONGEST = 60


class Written(NamedTuple):
    """Year, month and day, for each order in which the text can be read; and the minutes of the day."""

    days: dict[str, tuple[int, int, int]]
    minutes: int
    shows_order: bool = False  # it has its day and its month as numbers, before the year
    has_dots: bool = False

    def moment(self, order: str) -> datetime:
        """Raises ValueError for a day that does not exist."""
        return datetime(*self.days[order]) + timedelta(minutes=self.minutes)


def means_no_date(text: str) -> bool:
    """Zeros, or the last day of 9999, which stands for never."""
    if "9999" in text and (written := written_date(text)):
        return (9999, 12, 31) in written.days.values()
    return _NONE.fullmatch(text.strip()) is not None


def minutes_of_day(text: str) -> int | None:
    clock = re.fullmatch(_CLOCK, text.strip().lower(), re.ASCII)
    if not clock:
        return None
    hour = int(clock[1])
    if clock[4] and 1 <= hour <= 12:
        hour = hour % 12 + (12 if clock[4] == "p" else 0)
    minutes = hour * 60 + int(clock[2]) + (int(clock[3] or 0) >= 30)
    return minutes if minutes <= 24 * 60 else None


def written_date(text: str) -> Written | None:
    """A time zone is passed over: times are the plant's wall clock."""
    if len(text := " ".join(text.casefold().split())) > LONGEST:
        return None
    text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    timed = _WITH_TIME.fullmatch(text)
    day, minutes = (timed[1], minutes_of_day(timed[2])) if timed else (text, 0)
    if minutes is None:
        return None

    def only(year: str, month: int | str, number: str) -> Written:
        return Written(dict.fromkeys((DAY_FIRST, MONTH_FIRST), (_year(year), int(month), int(number))), minutes)

    if re.fullmatch(r"(19|2[01])[0-9]{6}", day):
        return only(day[:4], day[4:6], day[6:])
    if (parts := _DIGITS.fullmatch(day)) and len(parts[1]) == 4:
        return only(parts[1], parts[3], parts[4])
    if parts and len(parts[1]) <= 2 and len(parts[4]) in (2, 4):
        year, first, second = _year(parts[4]), int(parts[1]), int(parts[3])
        both = {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
        possible = {order: one for order, one in both.items() if one[1] <= 12}
        return Written(possible or both, minutes, True, parts[2] == ".")
    for named in filter(None, (pattern.fullmatch(day) for pattern in _NAMED)):
        if month := _MONTH_OF.get(named["m"][:4]) or _MONTH_OF.get(named["m"][:3]):
            return only(named["y"], month, named["d"])
    return None


def with_nearest_year(text: str, today: date, order: str = "") -> date | None:
    """For a day and a month alone. Two numbers are read only in a given order."""
    digits, days = re.fullmatch(r"[0-9]{1,2}([-./])[0-9]{1,2}\.?", text.strip()), []
    if written_date(text) or (digits and not order):
        return None
    for year in range(today.year - 1, today.year + 2):
        if written := written_date(f"{text.strip().rstrip('.')}{digits[1] if digits else ' '}{year}"):
            with suppress(ValueError):
                days.append(date(*written.days.get(order, next(iter(written.days.values())))))
    return min(days, key=lambda day: abs(day - today), default=None)


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)
