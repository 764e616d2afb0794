"""Numbers in text, with a decimal point or comma, groups of thousands, and a minus at either end."""

import re
import unicodedata

_GROUPED = {
    decimal: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{decimal}](\d*))?(e[+-]?\d{{1,3}})?", re.ASCII)
    for decimal, group in ((".", ",'’"), (",", ".'’"))
}
_FRACTION = re.compile(r"([0-9]{0,4}) ?([¼½¾])")
_UNIT = re.compile(r"(?<=[\d¼½¾])\s*[^\W\d¼½¾]{1,8}\.?$|%$")


def readings(text: str) -> dict[str, float]:
    """The number for each decimal mark with which the text is one."""
    if mixed := _FRACTION.fullmatch(text.strip()):
        return dict.fromkeys(_GROUPED, int(mixed[1] or 0) + unicodedata.numeric(mixed[2]))
    digits = "".join(text.split()).replace("−", "-").lower()
    is_negative = digits.startswith("-") or digits.endswith("-")
    digits = digits[1:] if digits.startswith(("-", "+")) else digits.removesuffix("-")
    found = {}
    for decimal, pattern in _GROUPED.items():
        if (parts := pattern.fullmatch(digits)) and (parts[1] or parts[2]):
            value = float(f"{re.sub('[^0-9]', '', parts[1]) or 0}.{parts[2] or 0}{parts[3] or ''}")
            found[decimal] = -value if is_negative and value else value
    return found


def split_unit(text: str) -> tuple[str, str]:
    unit = _UNIT.search(text.strip())
    return (text.strip()[: unit.start()], unit[0].strip()) if unit else (text, "")
