"""A list's own words for statuses, priorities and trades."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cache

from wrenchplan.files.lists.mapping import NAMED_TAG, NO_EFFECT, STATUSES, ImportMapping
from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.model.records import FINISHED, OWN_TAG, Cell, Order, Status
from wrenchplan.schema.cells import FaultyCell, as_text, folded, is_empty, stop_word
from wrenchplan.schema.names import Names, loosened
from wrenchplan.schema.spelling.dates import written_date

USUAL_PRIORITY = Order().priority
LONGEST_CODE, DENIALS = 4, frozenset(("not", "no", "non"))
OF_CONDITION = " (system condition)"
TICKS = frozenset(("yes", "y", "x", "true", "1", "done", "ok", "✓", "✔", "ja", "sim", "si", "sí", "tak"))
ANY_TRADE = "Maintenance"
_BETWEEN = re.compile(r"[/+&,;]| and ")
_COUNTED = re.compile(r"(?i)(?P<before>[1-9][0-9]?) ?[x× ] ?(?P<a>[^\W\d]\D*)|(?P<b>\D+?) [x×] ?(?P<after>[1-9][0-9]?)")


class Values:
    """Translates, and counts what it meets, for the planner to see and correct."""

    def __init__(self, mapping: ImportMapping, has_routines: bool = False) -> None:
        self._mapped = {bare(code): status for code, status in mapping.statuses.items()}
        of_routines = meanings("routine_statuses") if has_routines else {}
        self._statuses = of_routines | meanings("statuses") | meanings("sap_statuses") | self._mapped
        self._priorities = {word: int(n) for word, n in meanings("priorities").items()}
        self._priorities |= {bare(word): number for word, number in mapping.priorities.items()}
        self.codes_met, self.priorities_met = Counter[str](), Counter[str]()
        self.trades_met: set[str] = set()
        self._stops = {folded(text): meaning for text, meaning in mapping.stops.items()}
        self.stops_met, self.tags = Counter[str](), Names(())

    def status_of(self, code: str) -> str | None:
        return self._statuses.get(bare(code))

    def priority_of(self, text: str) -> int | None:
        number = re.match(r"(?i)(?:p|prio\w*)?\s*([0-9]{1,4})(?![0-9])", text)
        return self._priorities.get(bare(text), int(number[1]) if number else None)

    def stop_of(self, text: str) -> str | None:
        if mapped := self._stops.get(folded(text)):
            return mapped
        if text.endswith(OF_CONDITION):  # each site has its own letters, so its N or X is no yes or no
            code = re.sub(r"[.,]0$", "", text.removesuffix(OF_CONDITION))
            return (meanings("conditions") | meanings("stops")).get(bare(code))
        return stop_word(text) or (
            NAMED_TAG if self.tags(text) in self.tags.exact else meanings("stops").get(bare(text))
        )

    def stops(self, cells: list[Cell], are_conditions: bool) -> list[Cell]:
        """No becomes a blank: it is the systems' default, and on an operation it would undo its order's yes."""
        found: dict[Cell, Cell] = {}
        for cell, count in Counter(cells).items():
            if isinstance(cell, FaultyCell):
                found[cell] = cell
            elif not is_empty(cell):
                name = as_text(cell).strip()
                self.stops_met[text := name + OF_CONDITION if are_conditions else name] += count
                found[cell] = {OWN_TAG: OWN_TAG, NAMED_TAG: name}.get(self.stop_of(text) or "")
        return list(map(found.get, cells))

    def codes_in(self, text: str, *, are_own: bool = False) -> list[str]:
        """SAP gives a list of short codes. Other systems give one phrase, whose single words mean nothing."""
        if self.status_of(text):
            return [text]
        if all(map(self.status_of, parts := [part.strip() for part in re.split("[,;/]", text)])):
            return parts
        words = [word for word in re.split(r"[\s,;/]+", text) if bare(word)]
        if not words or any(len(bare(word)) > LONGEST_CODE or bare(word) in DENIALS for word in words):
            return [text]
        of_sap = sum(bare(word) in meanings("sap_statuses") for word in words)
        has_plain_words = any(bare(word) in meanings("statuses") for word in words)
        are_codes = (are_own or of_sap or not has_plain_words) if text.isupper() else 2 * of_sap >= len(words)
        return words if are_codes else [text]

    def _user_codes(self, text: str) -> list[str]:
        """A site invents these, so its CONF or CAN closes no work until the planner says so."""
        return [
            f"{code} (user status)"
            if len(code) <= LONGEST_CODE and self.status_of(code) in FINISHED and bare(code) not in self._mapped
            else code
            for code in self.codes_in(text, are_own=True)
        ]

    def statuses(self, system: list[Cell], user: list[Cell]) -> list[Cell]:
        """One for each row, of all that its cells say."""
        found: dict[tuple[Cell, ...], Cell] = {}
        for cells, count in Counter(zip(system, user, strict=True)).items():
            texts = zip((self.codes_in, self._user_codes), (as_text(cell).strip() for cell in cells), strict=True)
            codes = [code for split, text in texts if text for code in split(text)]
            self.codes_met.update(dict.fromkeys(codes, count))
            status = max((self.status_of(code) or NO_EFFECT for code in codes), key=STATUSES.index, default=NO_EFFECT)
            faulty = next((cell for cell in cells if isinstance(cell, FaultyCell)), None)
            found[cells] = faulty or (None if not codes else str(Status.OPEN if status == NO_EFFECT else status))
        return [found[cells] for cells in zip(system, user, strict=True)]

    def priorities(self, cells: list[Cell]) -> list[Cell]:
        found: dict[Cell, Cell] = {None: None}
        for cell, count in Counter(cells).items():
            if isinstance(cell, FaultyCell):
                found[cell] = cell
            elif cell is not None:
                self.priorities_met[text := as_text(cell).strip()] += count
                found[cell] = USUAL_PRIORITY if (number := self.priority_of(text)) is None else number
        return [found[cell] for cell in cells]


def with_ticks(statuses: list[Cell], ticks: list[Cell]) -> list[Cell]:
    def is_ticked(cell: Cell) -> bool:
        return isinstance(cell, datetime) or folded(as_text(cell)) in TICKS or bool(written_date(as_text(cell)))

    ticked = set(filter(is_ticked, set(ticks)))
    return [str(Status.DONE) if tick in ticked else status for status, tick in zip(statuses, ticks, strict=True)]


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
