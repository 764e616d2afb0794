"""The versions of our file formats. Every released version must go on opening."""

from collections.abc import Collection
from itertools import count

from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import HEAD_COUNT, CellError, as_text, folded

WORKBOOK_FORMAT = 3
WPLAN_FORMAT = 3
MAPPING_FORMAT = 2


def check_version(stated: Cell, newest: int, file: str) -> int:
    try:
        version = HEAD_COUNT.read(stated)
    except CellError:
        version = 0
    if version < 1:
        raise PlanError.about_file(file, "bad-version", f'"{as_text(stated)}" is not a format version')
    if version > newest:
        message = f"saved by a newer Wrenchplan (format {version}; this one reads up to {newest}); please upgrade"
        raise PlanError.about_file(file, "too-new", message)
    return int(version)


def set_aside(name: str, taken: Collection[str]) -> str:
    """A new name for the planner's own sheet or column, where a later format gives its name a meaning."""
    candidates = (f"{name.strip()} - own{f' {n}' if n > 1 else ''}" for n in count(1))
    return next(one for one in candidates if folded(one) not in map(folded, taken))
