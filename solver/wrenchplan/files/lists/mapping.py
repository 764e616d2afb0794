"""The planner's answers about a list, which can be saved and used again."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from wrenchplan.files.lists.fields import FIELDS
from wrenchplan.files.safe_write import write_safely
from wrenchplan.files.versions import MAPPING_FORMAT, check_version
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import DAY_SHIFTS, NO_TAG, OWN_TAG, Shift, Status
from wrenchplan.schema import cells
from wrenchplan.schema.cells import CellError, Kind, as_text
from wrenchplan.schema.spelling.conventions import DECIMALS, Conventions
from wrenchplan.schema.spelling.dates import ORDERS

MARK, NO_EFFECT = "wrenchplan mapping", "No effect"
WAITING, MATERIAL = "Waiting for material", "material"  # Suspended, with this under Waiting for
STATUSES = (
    NO_EFFECT,
    Status.OPEN,
    Status.STARTED,
    WAITING,
    Status.SUSPENDED,
    Status.DONE,
    Status.CANCELLED,
)  # the last counts most
NAMED_TAG = "TAG"  # the value is the name of the TAG that stops
STOPS = (NO_TAG, OWN_TAG, NAMED_TAG)
LEAST_OVERLAP = 0.6  # of the headings, for a saved layout to be that of a list

# The field of each column, by its distinct name. None where the planner has not said: a guess is made anew each time.
Layout = Mapping[str, str | None]


@dataclass(frozen=True)
class ImportMapping:
    """Whatever it does not say is as proposed. The week is not saved with it."""

    layouts: tuple[Layout, ...] = ()
    statuses: Mapping[str, str] = field(default_factory=dict)
    priorities: Mapping[str, int] = field(default_factory=dict)
    conventions: Conventions = field(default_factory=Conventions)
    hours_a_day: float | None = None
    head_counts: Mapping[str, int] = field(default_factory=dict)
    shifts: tuple[Shift, ...] = DAY_SHIFTS
    start: datetime | None = None
    end: datetime | None = None
    trades: Mapping[str, str] = field(default_factory=dict)  # other spellings, and the trade that each means
    stops: Mapping[str, str] = field(default_factory=dict)
    preventive_early_days: int | None = None
    default_hours: float | None = None  # of each job, in a list that has no hours at all
    unit: str = ""  # of plain numbers of time. Like the week, it is not saved: the next list may have another.
    holds_guesses: bool = False  # version 1 saved the proposals too, and they cannot be told from answers

    def layout_for(self, names: Sequence[str]) -> Layout:
        def overlap(layout: Layout) -> float:
            return len(layout.keys() & names) / len(layout.keys() | names)

        return max((layout for layout in self.layouts if overlap(layout) >= LEAST_OVERLAP), key=overlap, default={})

    def with_layout(self, layout: Layout) -> "ImportMapping":
        replaced = self.layout_for(list(layout))
        return replace(self, layouts=(layout, *(other for other in self.layouts if other is not replaced)))


def save_mapping(mapping: ImportMapping, path: Path) -> None:
    write_safely(path, mapping_text(mapping).encode("utf-8"))


def mapping_text(mapping: ImportMapping) -> str:
    document = {
        "format": MARK,
        "version": MAPPING_FORMAT,
        "columns": mapping.layouts,
        "statuses": mapping.statuses,
        "priorities": mapping.priorities,
        "stops": mapping.stops,
        **mapping.conventions._asdict(),
        "hours a day": mapping.hours_a_day,
        "default hours": mapping.default_hours,
        "preventive early days": mapping.preventive_early_days,
        "trades": mapping.trades,
        "head counts": mapping.head_counts,
        "shifts": [
            [as_text(cells.DAYS.write(one.days)), as_text(one.start), as_text(one.end)] for one in mapping.shifts
        ],
    }
    return json.dumps(document, ensure_ascii=False, indent=2).encode("utf-8", "backslashreplace").decode() + "\n"


def load_mapping(path: Path) -> ImportMapping:
    try:
        return mapping_from(path.read_bytes(), str(path))
    except OSError as error:
        raise PlanError.about_file(path, "cannot-read", f"cannot be read: {error.strerror}") from error


def mapping_from(content: bytes, path: str) -> ImportMapping:
    try:
        document = json.loads(content)
    except RecursionError:
        raise PlanError.about_file(
            path, "damaged", "this is not a mapping: its brackets are nested hundreds deep"
        ) from None
    except ValueError as error:
        raise PlanError.about_file(path, "damaged", f"this is not a mapping: {error}") from error
    if not isinstance(document, dict) or document.get("format") != MARK:
        raise PlanError.about_file(path, "damaged", "this is not a mapping that the import wizard has saved")
    version = check_version(str(document.get("version", "")), MAPPING_FORMAT, path)
    part = ""

    def read(name: str, take: Any, otherwise: Any) -> Any:
        nonlocal part
        part = name
        return take(document[name]) if document.get(name) not in (None, "", [], {}) else otherwise

    def among(words: Sequence[str]) -> Kind:
        return Kind(lambda word: words[words.index(word)] if word in words else _refuse(word, words))

    def values(kind: Kind) -> Any:
        return lambda given: {name: kind.read(value) for name, value in given.items()}

    def layout(given: dict[str, str | None]) -> Layout:
        return {name: None if field is None else among(list(FIELDS)).read(field) for name, field in given.items()}

    def shift(days: str, start: str, end: str) -> Shift:
        return Shift(DAY_SHIFTS[0].calendar, cells.DAYS.read(days), *map(cells.TIME_OF_DAY.read, (start, end)))

    try:
        return ImportMapping(
            read("columns", lambda given: tuple(map(layout, given)), ()),
            read("statuses", values(among(STATUSES)), {}),
            read("priorities", values(cells.HEAD_COUNT), {}),
            Conventions(
                read("dates", among(ORDERS).read, ""),
                read("decimal", among(list(DECIMALS)).read, ""),
                read("encoding", str, ""),
                read("time_zone", str, ""),
            ),
            read("hours a day", cells.HOURS.read, None) or None,
            read("head counts", values(cells.HEAD_COUNT), {}),
            read("shifts", lambda given: tuple(shift(*one) for one in given), DAY_SHIFTS),
            trades=read("trades", values(cells.NAME), {}),
            stops=read("stops", values(among(STOPS)), {}),
            preventive_early_days=read("preventive early days", cells.HEAD_COUNT.read, None),
            default_hours=read("default hours", cells.HOURS.read, None) or None,
            holds_guesses=version == 1,
        )
    except (AttributeError, IndexError, TypeError, ValueError) as error:
        cause = f": a value {error}" if isinstance(error, CellError) else ""
        raise PlanError.about_file(path, "damaged", f'the part "{part}" cannot be understood{cause}') from error


def _refuse(word: object, words: Sequence[str]) -> None:
    raise CellError(f'"{word}" is not one of {", ".join(filter(None, words))}')
