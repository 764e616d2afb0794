"""What planners type into our workbook in place of its own words and units."""

from collections.abc import Callable, Iterator

from wrenchplan.files.lists.fields import unit_in
from wrenchplan.files.lists.hours import in_minutes
from wrenchplan.files.lists.mapping import NO_EFFECT, STATUSES, WAITING, ImportMapping
from wrenchplan.files.lists.values import Values
from wrenchplan.files.table_reader import RawTable
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import Cell, Status
from wrenchplan.model.words import listed
from wrenchplan.schema import cells
from wrenchplan.schema.cells import CellError
from wrenchplan.schema.columns import Table


def take_minutes_as_hours(table: Table, raw: RawTable) -> None:
    """Beside a Duration (h), a Duration (min) is a column of the planner's own."""
    for n, heading in enumerate(raw.headings):
        column = table.column(heading.partition("(")[0]) if unit_in(heading) == "minutes" else None
        if (
            column
            and column.kind in (cells.HOURS, cells.SIGNED_HOURS)
            and column not in map(table.column, raw.headings)
        ):
            raw.headings[n], raw.columns[n] = column.heading, list(map(in_minutes, raw.columns[n]))


def take_known_words(table: Table, raw: RawTable) -> Iterator[Problem]:
    """A word that is not known stays, and is reported as a bad cell."""
    values = Values(ImportMapping())

    def status(text: str) -> Cell:
        meant = [values.status_of(code) or "" for code in values.codes_in(text)]
        if "" in meant or set(meant) == {NO_EFFECT}:
            return None
        strongest = max(meant, key=STATUSES.index)
        return str(Status.SUSPENDED if strongest == WAITING else strongest)

    def priority(text: str) -> Cell:
        return values.priority_of(text) if any(map(str.isalpha, text)) else None

    meanings: dict[str, Callable[[str], Cell]] = {"Status": status, "Priority": priority}
    for n, column in enumerate(map(table.column, raw.headings)):
        if not column or column.heading not in meanings:
            continue
        taken: dict[Cell, Cell] = {}
        for text in (cell for cell in dict.fromkeys(raw.columns[n]) if type(cell) is str):
            try:
                column.kind.read(text)
            except CellError:
                if (meant := meanings[column.heading](text.strip())) is not None:
                    taken[text] = meant
        if taken:
            place = Place(table.sheet, column=column.heading, cell=raw.cell(n, raw.columns[n].index(next(iter(taken)))))
            words = listed([f'"{text}" as {meant}' for text, meant in taken.items()])
            yield Problem("other-words", Severity.WARNING, place, f"read {words}")
            raw.columns[n] = [taken.get(cell, cell) for cell in raw.columns[n]]
