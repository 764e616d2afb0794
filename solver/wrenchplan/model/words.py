"""Numbers and lists as they read in a sentence."""

import math
from collections.abc import Sequence
from datetime import date
from typing import SupportsFloat

from wrenchplan.model.records import WEEKDAYS
from wrenchplan.model.region import region

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def number(value: SupportsFloat) -> str:
    plain = f"{float(value):z,.{_decimals(abs(float(value)))}f}".rstrip("0").rstrip(".")
    return plain.translate({ord("."): region().decimal, ord(","): region().thousands}) if region().is_known else plain


def _decimals(size: float) -> int:
    """Two, but below 1 enough for two significant digits, or for three where the number has no more."""
    is_dust = size < 1e-5 and float(f"{size:.9g}") != size  # of floating point, which is never a round number
    if is_dust or not 0 < size < 1:
        return 2
    return (2 if float(f"{size:.3g}") == size else 1) - math.floor(math.log10(size))


def hours(minutes: float) -> str:
    return f"{number(minutes)} min" if 0 < abs(minutes) < 60 else f"{number(minutes / 60)} h"


def day_words(day: date) -> str:
    month = MONTHS[day.month - 1]
    return f"{WEEKDAYS[day.weekday()]} " + (
        f"{month} {day.day}" if region().date_order == "mdy" else f"{day.day} {month}"
    )


def date_digits(day: date) -> str:
    parts = {"d": f"{day.day:02}", "m": f"{day.month:02}", "y": f"{day.year:04}"}
    return region().date_mark.join(parts[part] for part in region().date_order)


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters alone."""
    return text[:1].upper() + text[1:]


def as_sentence(text: str) -> str:
    return f"{capitalised(text)}."


def counted(count: float, noun: str) -> str:
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], at_most: int = 5) -> str:
    if len(names) > at_most:
        return f"{', '.join(names[:at_most])} and {number(len(names) - at_most)} more"
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)
