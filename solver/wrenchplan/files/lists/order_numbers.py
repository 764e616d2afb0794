"""Order numbers that a program has mistaken for amounts, and work that has none."""

import re
import zlib
from collections import Counter

from wrenchplan.schema.cells import folded

_EXPONENT = re.compile(r"([1-9](?:[.,][0-9]+)?)[Ee]\+([0-9]{1,2})")


def plain_number(text: str) -> str:
    """A program that took 4000101 for an amount may have written 4000101.0, 4,000,101 or 4.000101E+06."""
    if (parts := _EXPONENT.fullmatch(text)) and len(parts[1]) - 2 == int(parts[2]):
        return re.sub("[.,]", "", parts[1])
    whole = re.fullmatch(r"([0-9]+)[.,]0|([1-9][0-9]{0,2}(?:([.,\xa0\u202f'])[0-9]{3})(?:\3[0-9]{3})+)", text)
    return re.sub("[^0-9]", "", whole[1] or whole[2]) if whole else text


def is_shortened(text: str) -> bool:
    return _EXPONENT.fullmatch(text) is not None


def made_up_number(description: str, made: Counter[str]) -> str:
    """From the description, so that next week's list gives the job the same one in whatever row."""
    made[name := f"New-{zlib.crc32(folded(description).encode(errors='replace')) >> 12:05X}"] += 1
    return name if made[name] == 1 else f"{name}-{made[name]}"
