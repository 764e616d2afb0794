"""A person's further trades, where they are written under Trade or under another heading."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.files.table_reader import RawTable
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import Cell
from wrenchplan.model.words import listed
from wrenchplan.schema.cells import as_text, is_empty
from wrenchplan.schema.names import Names
from wrenchplan.schema.tables import PEOPLE

SEVERAL_TRADES = "several-trades"
OTHER_TRADES = PEOPLE.named("Other trades")
_BETWEEN = re.compile(r"[,/+&\n]| and ")


def trades_in(text: str, known: Names) -> list[str]:
    """A semicolon always separates. Other marks do where all the parts are known, as E/I may be a trade's name."""
    if known(text) in known.exact:
        return [known(text)]
    trades = []
    for item in (part.strip() for part in text.split(";")):
        parts = [known(part.strip()) for part in _BETWEEN.split(item) if part.strip()]
        trades += parts if known(item) not in known.exact and known.exact.issuperset(parts) else [known(item)]
    return list(dict.fromkeys(trade for trade in trades if trade))


def with_trades_split(plan: Plan, coming: Iterable[str] = ()) -> Plan:
    """Of several under Trade, the first is the person's own. Those that are `coming` into Resources count as known."""
    exact = {row.name for row in plan.resources}
    known = Names(exact | {name for name in coming if not (";" in name or _BETWEEN.search(name))})
    typed = {name for person in plan.people for name in (person.trade, *person.other_trades)} - exact
    parts = {text: meant for text in typed if (meant := trades_in(text, known)) and (meant[1:] or ";" in text)}
    if not parts:
        return plan
    people, split = list(plan.people), dict[str, None]()
    for row, person in enumerate(people):
        if any(name in parts for name in person.trades):
            own, *others = dict.fromkeys(trade for name in person.trades for trade in parts.get(name, [name]))
            people[row] = replace(person, trade=own, other_trades=tuple(others))
            if parts.get(person.trade, [])[1:]:
                split[f'"{person.trade}" as {own}'] = None
    notes = [note for note in plan.import_notes if note.code != SEVERAL_TRADES or not split]
    if split:
        message = f"a person has one Trade: read {listed(list(split), 3)}, and put the rest under Other trades"
        notes.append(Problem(SEVERAL_TRADES, Severity.WARNING, Place(PEOPLE.sheet, column="Trade"), message))
    return replace(plan, people=tuple(people), import_notes=tuple(notes))


def is_of_trades(cell: Cell, known: Names) -> bool:
    return known.exact.issuperset(trades_in(as_text(cell).strip(), known))


def take_other_heading(raw: RawTable, headings: list[str], known: Names) -> Iterator[Problem]:
    """A column such as Second trade is Other trades, where there is none and it names nothing but trades."""
    for n, heading in enumerate(headings):
        if bare(heading) in meanings("headings_of_people") and OTHER_TRADES.heading not in headings:
            filled = [cell for cell in raw.columns[n] if not is_empty(cell)]
            if filled and all(is_of_trades(cell, known) for cell in filled):
                headings[n] = OTHER_TRADES.heading
                place = Place(PEOPLE.sheet, column=heading, cell=f"{raw.letters[n]}{raw.heading_row}")
                yield Problem("other-words", Severity.WARNING, place, f"read as {OTHER_TRADES.heading}")
