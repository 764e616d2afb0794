"""A task's notes, codes and custom fields as custom columns."""

from collections.abc import Sequence
from itertools import chain, count

from wrenchplan.files.projects.notes import Note, Notes
from wrenchplan.files.projects.project import OWN_FIELDS, Activity
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import folded
from wrenchplan.schema.columns import Table
from wrenchplan.schema.tables import RESULTS

CUT_TEXT = Note("cut-text", "text", "a text that is too long for a cell is cut")
TOO_MANY = Note("many-fields", "field", "a sheet takes only so many custom fields; the rest are left out")
LONGEST_TEXT, MOST_COLUMNS = 30_000, 500


def cell_text(text: str, notes: Notes) -> str:
    if len(text) > LONGEST_TEXT:
        notes.add(CUT_TEXT, text)
    return text[:LONGEST_TEXT].strip()


class CustomFields:
    def __init__(self, table: Table, tasks: Sequence[Activity], notes: Notes) -> None:
        self._notes, self._columns, taken = notes, dict[str, tuple[int, str]](), set[str]()
        for name in dict.fromkeys(name for task in tasks for name, text in task.fields.items() if text.strip()):
            if name in OWN_FIELDS:
                continue
            if len(taken) == MOST_COLUMNS:
                notes.add(TOO_MANY, name)
                continue
            stem = " ".join(name.replace("\ufeff", "").split())[:200].strip() or "Field"
            candidates = chain((stem, f"{stem} - own"), (f"{stem} - own {n}" for n in count(2)))
            heading = next(h for h in candidates if not (folded(h) in taken or table.column(h) or RESULTS.column(h)))
            self._columns[name] = len(taken), heading
            taken.add(folded(heading))
        self.headings = tuple(heading for _, heading in self._columns.values())

    def of(self, task: Activity) -> tuple[tuple[str, Cell], ...]:
        cells = sorted((self._columns[name], text) for name, text in task.fields.items() if name in self._columns)
        return tuple((heading, cell_text(text, self._notes)) for (_, heading), text in cells if text.strip())
