"""A list's own words for trades."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache

from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.names import loosened

ANY_TRADE = "Maintenance"
_BETWEEN = re.compile(r"[/+&,]| and ")
_COUNTED = re.compile(r"(?i)(?P<before>[1-9][0-9]?) ?[x× ] ?(?P<a>[^\W\d]\D*)|(?P<b>\D+?) [x×] ?(?P<after>[1-9][0-9]?)")


def with_count_apart(trade: str, people: Cell) -> tuple[str, Cell]:
    """As in "2 Fitters" or "Fitter x2". A column of people comes first."""
    if parts := _COUNTED.fullmatch(trade):
        return parts["a"] or parts["b"], people or int(parts["before"] or parts["after"])
    return trade, people


class Trades:
    def __init__(self, typed: Iterable[str], same_as: Mapping[str, str]) -> None:
        spellings = Counter(typed).most_common()
        self._usual = {loosened(name): name.replace(";", ",") for name, _ in reversed(spellings)}
        self._same_as = {loosened(name): other for name, other in same_as.items()}
        self.meant = cache(self._meant)
        self.needs = cache(self._needs)

    @property
    def met(self) -> list[str]:
        return list(self._usual.values())

    def _meant(self, typed: str) -> list[str]:
        """Fitter/Welder is two trades only where the list also has each alone: E/I may be a trade's name."""
        parts = [loosened(part) for part in _BETWEEN.split(typed)]
        if loosened(typed) in self._same_as or not all(part in self._usual for part in parts):
            parts = [loosened(typed)]
        return list(dict.fromkeys(self._same_as.get(part) or self._usual[part] for part in parts))

    def _needs(self, people: Cell, typed: str) -> str:
        """Several trades share the people."""
        trades = self.meant(typed)
        if not isinstance(people, int) or len(trades) == 1:
            return f"{as_text(people)} {trades[0]}"
        each, extra = divmod(max(people, len(trades)), len(trades))
        return "; ".join(f"{each + (n < extra)} {trade}" for n, trade in enumerate(trades))
