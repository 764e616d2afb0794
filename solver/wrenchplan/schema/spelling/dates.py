"""Dates in text, with or without a time."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from wrenchplan.model.clock import HOUR
from wrenchplan.schema.spelling.letters import unaccented
from wrenchplan.schema.spelling.times import CLOCK, minutes_of_day
from wrenchplan.schema.spelling.weekdays import by_beginning, is_weekday

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = "day-first", "month-first", "year-first"
LONGEST = 70
# In English, Portuguese, Spanish, German, French, Polish, Romanian, Italian, Dutch and Turkish, without accents.
_MONTHS = (
    "january janeiro enero januar janner janvier styczen stycznia ianuarie gennaio januari ocak",
    "february fevereiro febrero februar fevrier luty lutego februarie febbraio februari subat",
    "march marco marzo marz maerz mrz mars marzec marca martie maart mrt mart",
    "april abril avril kwiecien kwietnia aprilie aprile nisan",
    "may maio mayo mai maj maja maggio mei mayis",
    "june junho junio juni juin czerwiec czerwca iunie giugno haziran",
    "july julho julio juli juillet lipiec lipca iulie luglio temmuz",
    "august agosto aout sierpien sierpnia augustus agustos",
    "september setembro septiembre setiembre septembre wrzesien wrzesnia septembrie settembre eylul",
    "october outubro octubre oktober octobre pazdziernik pazdziernika octombrie ottobre ekim",
    "november novembro noviembre novembre listopad listopada noiembrie kasim",
    "december dezembro diciembre dezember decembre grudzien grudnia decembrie dicembre aralik",
)
MONTH_OF = {word: n + 1 for word, n in by_beginning([names.split() for names in _MONTHS]).items()}
# CST and IST are left out, as each is the name of several zones.
_ZONES = {
    0: "z utc gmt wet", 1: "west bst cet mez", 2: "cest mesz eet", 3: "eest trt", -3: "brt", -4: "edt", -5: "est cdt",
    -6: "mdt", -7: "mst pdt", -8: "pst",
}  # fmt: skip
_ZONE_HOURS = {name: hours for hours, names in _ZONES.items() for name in names.split()}
_ZONE = rf"(?P<zone>{'|'.join(_ZONE_HOURS)})?(?: ?(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?)?"
_AT = r"(?:at|as|a las?|a|um|o|godz\.?|la|ora|ore|alle|om|saat|-) "
_WITH_TIME = (
    re.compile(rf"(?P<day>.*?[^ ,])(?:[ ,]+(?:{_AT})?|(?<=\d)t|(?<=-\d\d-\d\d)-)(?P<clock>{CLOCK}) ?{_ZONE}", re.ASCII),
    re.compile(
        rf"(?P<day>\d{{8}}(?=[ t]?\d)|[-./\d]{{8,10}}(?=[ t]))[ t]?(?P<clock>\d{{4}}|\d{{6}}) ?{_ZONE}", re.ASCII
    ),
)
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:[ T]([01]\d|2[0-3]):([0-5]\d))?", re.ASCII)
_BEFORE = r"(?:[a-z][a-z-]*[.,]* )?"  # a weekday
_DAY, _MONTH = r"(?P<d>\d\d?)(?:st|nd|rd|th|er|o|°)?", r"(?P<m>[a-z]{3,})"
_DIGITS = re.compile(_BEFORE + r"(\d{1,4})([-./]) ?(\d{1,2})\2 ?(\d{1,4})\.?", re.ASCII)
_NAMED = (
    re.compile(rf"{_BEFORE}{_DAY}[-./ ]*(?:de |of )?{_MONTH}[-./, ]*(?:del? |')?(?P<y>\d{{4}}|\d\d)", re.ASCII),
    re.compile(rf"{_BEFORE}{_MONTH}[-./ ]*{_DAY}[-/, ]+(?P<y>\d{{4}}|\d\d)", re.ASCII),
    re.compile(rf"(?P<y>\d{{4}})[-./ ]+{_MONTH}[-./ ]+{_DAY}", re.ASCII),
)
_AFTER = re.compile(r"(?<=\d)(?: ?r\.?|[ ,]+\(?([a-z]+)\.?\)?)$")  # the Polish for year, or a weekday
_EAST_ASIAN = re.compile(r"(\d{4}) ?年 ?(\d\d?) ?月 ?(\d\d?) ?日")
_NONE = re.compile(r"[-–—]+|0{8}|0+([-./])0+\1(0+)( 00:00(:00)?)?")

Day = tuple[int, int, int]  # year, month and day


class Written(NamedTuple):
    """The day for each order in which the text can be read, and the minutes of the day."""

    days: dict[str, Day]
    minutes: int
    shows_order: bool = False  # it has its day and its month as numbers, before the year
    has_dots: bool = False
    has_short_year: bool = False
    year_first: Day | None = None  # 27-01-13 as 13 January 2027
    offset: int | None = None  # minutes ahead of UTC

    def moment(self, order: str) -> datetime:
        """Raises ValueError for a day that does not exist."""
        return self.on(self.days[order])

    def on(self, day: Day) -> datetime:
        """With its zone, if it names one."""
        zone = None if self.offset is None else timezone(timedelta(minutes=self.offset))
        return datetime(*day, tzinfo=zone) + timedelta(minutes=self.minutes)


def means_no_date(text: str) -> bool:
    """A dash, zeros, or the last day of 9999, which stands for never."""
    if "9999" in text and (written := written_date(text)):
        return (9999, 12, 31) in written.days.values()
    return _NONE.fullmatch(text.strip()) is not None


@lru_cache(maxsize=4096)
def written_date(text: str) -> Written | None:
    if iso := _ISO.fullmatch(text):
        return _only(iso[1], iso[2], iso[3], int(iso[4] or 0) * HOUR + int(iso[5] or 0))
    if len(text := " ".join(text.split())) > LONGEST:
        return None
    if not text.isascii():
        text = _EAST_ASIAN.sub(r"\1-\2-\3 ", unaccented(text)).replace("  ", " ")
    text = text.lower().removesuffix(" a").rstrip("* ")  # P6 marks an actual date so, and a constrained one
    if not (timed := _WITH_TIME[0].fullmatch(text) or _WITH_TIME[1].fullmatch(text)):
        return _day(text, 0)
    minutes = minutes_of_day(timed["clock"])
    written = None if minutes is None else _day(timed["day"], minutes)
    return (
        written._replace(offset=_offset(timed, written.minutes))
        if written and (timed["zone"] or timed["sign"])
        else written
    )


def _offset(timed: re.Match[str], minutes: int) -> int | None:
    if not timed["sign"]:
        return _ZONE_HOURS[timed["zone"]] * HOUR
    offset = int(timed["hours"]) * HOUR + int(timed["minutes"] or 0)
    is_stamp = timed["zone"] or timed["clock"].count(":") == 2 or timed.string[timed.end("day")] == "t"
    if timed["sign"] == "-" and not is_stamp and offset > minutes:  # 08:00-12:00 is a morning
        return None
    return -offset if timed["sign"] == "-" else offset


def _day(text: str, minutes: int) -> Written | None:
    if (after := _AFTER.search(text)) and (not after[1] or is_weekday(after[1])):
        text = text[: after.start()]
    if re.fullmatch(r"(19|2[01])[0-9]{6}", text):
        return _only(text[:4], text[4:6], text[6:], minutes)
    if (parts := _DIGITS.fullmatch(text)) and len(parts[1]) == 4:
        return _only(parts[1], parts[3], parts[4], minutes)
    if parts and len(parts[1]) <= 2 and len(parts[4]) in (2, 4):
        year, first, second = _year(parts[4]), int(parts[1]), int(parts[3])
        both = {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
        possible = {order: one for order, one in both.items() if one[1] <= 12}
        is_short, turned = len(parts[4]) == 2, _year_first(parts[1], second, parts[4])
        return Written(possible or both, minutes, True, parts[2] == ".", is_short, turned)
    for named in filter(None, (pattern.fullmatch(text) for pattern in _NAMED)):
        if month := MONTH_OF.get(named["m"][:4]) or MONTH_OF.get(named["m"][:3]):
            turned = _year_first(named["d"], month, named["y"]) if named.re is _NAMED[0] else None
            written = _only(named["y"], month, named["d"], minutes)
            return written._replace(has_short_year=len(named["y"]) == 2, year_first=turned)
    return None


def _only(year: str, month: int | str, day: str, minutes: int) -> Written:
    return Written(dict.fromkeys((DAY_FIRST, MONTH_FIRST), (_year(year), int(month), int(day))), minutes)


def _year_first(year: str, month: int, day: str) -> Day | None:
    is_possible = len(year) == len(day) == 2 and 1 <= month <= 12 and 1 <= int(day) <= 31
    return (_year(year), month, int(day)) if is_possible else None


def with_nearest_year(text: str, today: date, order: str = "") -> date | None:
    """For a day and a month alone. Two numbers are read only in a given order."""
    if len(text) > LONGEST or written_date(text):
        return None
    text, days = unaccented(text), []
    digits = re.fullmatch(r"[0-9]{1,2}([-./])[0-9]{1,2}\.?", text)
    if not (order if digits else any(word in MONTH_OF for word in re.findall("[a-z]+", text))):
        return None  # nor is "2 settimane" in September
    for year in range(today.year - 1, today.year + 2):
        if written := written_date(f"{text.rstrip('.')}{digits[1] if digits else ' '}{year}"):
            with suppress(ValueError):
                days.append(date(*written.days.get(order, next(iter(written.days.values())))))
    return min(days, key=lambda day: abs(day - today), default=None)


def with_year_added(text: str, today: date, order: str = "") -> tuple[date, str] | None:
    """For a day and a month, with or without a time: the nearest such day, and the text in full."""
    if day := with_nearest_year(text, today, order):
        return day, day.isoformat()
    if len(text) > LONGEST or written_date(text):
        return None
    timed = _WITH_TIME[0].fullmatch(" ".join(unaccented(text).lower().split()))
    if timed and (day := with_nearest_year(timed["day"], today, order)):
        full = f"{day} {timed.string[timed.start('clock') :]}"
        return (day, full) if written_date(full) else None
    return None


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)
