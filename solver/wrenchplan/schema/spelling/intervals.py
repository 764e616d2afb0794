"""How often something recurs, as people write it."""

import re

from wrenchplan.model.records import Interval, TimeUnit


def written_interval(text: str) -> Interval | None:
    """Takes folded text."""
    found = re.fullmatch(r"([1-9][0-9]{0,3}) ?(day|week|month|year)s?", text)
    return Interval(int(found[1]), TimeUnit(found[2])) if found else None
