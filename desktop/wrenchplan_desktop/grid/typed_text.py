"""From what is typed or pasted to a cell's text, and from cells to the clipboard."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from wrenchplan.schema import cells
from wrenchplan.schema.cells import Kind
from wrenchplan_desktop.grid.model import Choices
from wrenchplan_desktop.grid.regional import LISTS


def block_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    lines = (row if any(row) or len(row) > 1 else () for row in rows)
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(lines)
    return text.getvalue()


def block_of(text: str) -> list[list[str]]:
    """Excel quotes only cells with a tab or a line break, so one that merely begins with a quote is taken as it is."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]


def split_last(kind: Kind, text: str) -> tuple[str, str]:
    """What stays, and the name that is being typed."""
    pattern = r"(?s)((?:.*;)?\s*(?:\d+\s+)?)(.*)" if kind is cells.NEEDS else r"(?s)((?:.*;)?\s*)(.*)"
    parts = re.fullmatch(pattern, text) if kind in LISTS else None
    return (parts[1], parts[2]) if parts else ("", text)


def completed(kind: Kind, text: str, choices: Choices) -> str:
    """Where only one name begins with what was typed, that name."""

    def complete(item: str) -> str:
        before, typed = split_last(kind, item)
        typed = typed.strip().casefold()
        same = [name for name in choices.names if name.casefold() == typed]
        longer = [name for name in choices.names if name.casefold().startswith(typed)]
        found = same or (longer if not typed[-1:].isdigit() else [])  # order 40 is not short for order 4001
        return before + found[0] if typed and len(found) == 1 else item

    if not choices.is_closed:
        return text
    return ";".join(map(complete, text.split(";"))) if kind in LISTS else complete(text)
