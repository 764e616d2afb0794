"""What there is to say about a table and its columns."""

from dataclasses import dataclass
from functools import cached_property

from wrenchplan.model.records import Record
from wrenchplan.schema.cells import Kind, folded


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    field: str
    kind: Kind
    help: str
    required: bool = False
    width: int = 14
    always_written: bool = False  # even where it holds the default, which a reader of the sheet might not know
    since: int = 1  # the format version that brought it


@dataclass(frozen=True, eq=False)
class Table:
    sheet: str
    field: str  # of Plan
    record: type[Record]
    columns: tuple[Column, ...]
    identity: tuple[str, ...] = ()  # the headings by which a row is known again in a merge
    required: bool = False
    since: int = 1

    @cached_property
    def _by_spelling(self) -> dict[str, Column]:
        without_unit = {_squeezed(column.heading.partition("(")[0]): column for column in self.columns}
        return without_unit | {_squeezed(column.heading): column for column in self.columns}

    def column(self, heading: object) -> Column | None:
        """The column with this heading, in any case or spacing, with or without its unit."""
        return self._by_spelling.get(_squeezed(heading))

    def named(self, heading: str) -> Column:
        return next(column for column in self.columns if column.heading == heading)


def _squeezed(heading: object) -> str:
    return folded(heading).replace(" ", "").replace("_", "")
