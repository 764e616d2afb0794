"""Names, lists of them and choices in a cell."""

import math
import re
from collections.abc import Iterable

from wrenchplan.model.records import NO_TAG, OWN_TAG, Cell, Need, Requirement
from wrenchplan.schema.cells.values import (
    CellError,
    Kind,
    as_text,
    folded,
    is_empty,
)
from wrenchplan.schema.spelling.yes_no import yes_or_no

# A name may hold a comma, so one separates only what looks like numbers: 0010, 0020 and 10,20, but not 1,5.
_NUMBERS_APART = re.compile(r",\s|\s[&+]\s|[\n，、]|(?<=\d\d),(?=\d\d|[^\s,]+/)")


def read_name(cell: Cell) -> str:
    return as_text(cell).strip()


def read_yes_or_no(cell: Cell) -> bool:
    if (meant := yes_or_no(as_text(cell))) is None:
        raise CellError("is neither yes nor no")
    return meant


def read_tick(cell: Cell) -> float:
    try:
        return 1.0 if read_yes_or_no(cell) else math.nan
    except CellError:
        raise CellError("is not a tick: write 1, x or yes, or else 0, no or nothing") from None


def stop_word(text: str) -> str:
    """OWN_TAG or NO_TAG, where it is a usual spelling of yes or no."""
    meant = yes_or_no(re.sub(r"^([01])[.,]0$", r"\1", text.strip()))
    return "" if meant is None else OWN_TAG if meant else NO_TAG


def read_stops(cell: Cell) -> str:
    """Other spellings stay until the TAGs are known, since one may be called 1 or X."""
    name = "" if is_empty(cell) else read_name(cell)
    return stop_word(name) if folded(name) in (OWN_TAG, NO_TAG, "true", "false") else name


def read_waiting_for(cell: Cell) -> str:
    """Any text keeps an order in the backlog, so one that says there is nothing to wait for must not."""
    text = read_name(cell)
    return "" if is_empty(cell) or yes_or_no(text) is False or folded(text) in ("nothing", "n/a", "ready") else text


def _items(cell: Cell) -> tuple[str, ...]:
    return tuple(item for part in as_text(cell).replace("；", ";").split(";") if (item := part.strip()))


def read_names(cell: Cell) -> tuple[str, ...]:
    names: list[str] = []
    for item in _items(cell):
        parts = [item] if item.isalnum() else [one.strip() for one in _NUMBERS_APART.split(item.rstrip(","))]
        names += parts if parts[1:] and all(" " not in one and re.search(r"\d", one) for one in parts) else [item]
    return tuple(names)


def read_needs(cell: Cell) -> tuple[Need, ...]:
    needs: dict[str, Need] = {}
    for item in _items(cell):
        parts = re.fullmatch(r"(\d{1,6})\s+(.+)", item, re.DOTALL)
        if not parts and re.match(r"[-+]?\d", item):
            raise CellError("is not a list of whole numbers and names such as 2 Mechanic; 1 Crane")
        need = Need(int(parts[1]), parts[2]) if parts else Need(1, item)
        if needs.setdefault(need.resource, need) is not need:
            raise CellError(f"names {need.resource} twice")
    return tuple(needs.values())


def read_qualifications(cell: Cell) -> tuple[str, ...]:
    return _items(re.sub("[,，、]", ";", as_text(cell)))


def read_requirements(cell: Cell) -> tuple[Requirement, ...]:
    found: dict[str, Requirement] = {}
    for item in read_qualifications(cell):
        parts = re.fullmatch(r"(.+)[(（]([1-9１-９]\d{0,3})[)）]", item, re.DOTALL)
        one = Requirement(parts[1].rstrip(), int(parts[2])) if parts else Requirement(item)
        if found.setdefault(one.qualification, one) is not one:
            raise CellError(f"names {one.qualification} twice")
    return tuple(found.values())


def requirements_cell(requirements: tuple[Requirement, ...]) -> str:
    return "; ".join(f"{name} ({people})" if people else name for name, people in requirements)


def one_of(choices: Iterable[str]) -> Kind:
    by_word = {folded(choice): choice for choice in choices}

    def read(cell: Cell) -> str:
        if folded(cell) not in by_word:
            raise CellError(f"is not one of {', '.join(by_word.values())}")
        return by_word[folded(cell)]

    return Kind(read, str, tuple(map(str, by_word.values())))


def some_of(choices: Iterable[str]) -> Kind:
    each = one_of(choices)

    def read(cell: Cell) -> tuple[str, ...]:
        try:
            return tuple(map(each.read, _items(as_text(cell).replace(",", ";"))))
        except CellError as error:
            raise CellError(f"has a part that {error}") from None

    return Kind(read, "; ".join)
