"""The plan: everything that a workbook holds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from wrenchplan.model.listed import Listed
from wrenchplan.model.problems import Place, Problem
from wrenchplan.model.records import (
    DAY_SHIFTS,
    Absence,
    Archived,
    Assignment,
    Availability,
    CallWeek,
    Cell,
    Earned,
    Goal,
    JobStep,
    Limit,
    Link,
    Missed,
    Operation,
    Order,
    PackReport,
    Person,
    Promise,
    Resource,
    ResourceKind,
    Routine,
    Rule,
    Settings,
    Shift,
    Tag,
    WeekRecord,
    Window,
    coming_week,
)
from wrenchplan.model.schedule import Schedule
from wrenchplan.model.source import Source


class OtherSheet(NamedTuple):
    """A sheet that is kept as its cells: a study's table, or one that the product does not know."""

    name: str
    rows: tuple[tuple[Cell, ...], ...]

    @classmethod
    def of(cls, name: str, lines: Iterable[Sequence[Cell]]) -> "OtherSheet":
        """With no blanks at its ends, as it comes back from a file."""
        rows = []
        for line in lines:
            end = len(line)
            while end and line[end - 1] is None:
                end -= 1
            rows.append(tuple(line[:end]))
        while rows and not rows[-1]:
            rows.pop()
        return cls(name, tuple(rows))

    def written(self, cells: Mapping[tuple[int, int], Cell]) -> "OtherSheet":
        height = max([len(self.rows), *(row + 1 for row, _ in cells)])
        touched = {row: list(self.rows[row]) if row < len(self.rows) else [] for row in {row for row, _ in cells}}
        for (row, column), cell in cells.items():
            touched[row] += [None] * (column + 1 - len(touched[row]))
            touched[row][column] = cell
        lines = (*self.rows, *[()] * (height - len(self.rows)))
        return OtherSheet.of(self.name, (touched.get(row, line) for row, line in enumerate(lines)))


class SheetOrigin(NamedTuple):
    """Where a sheet's records stood in the file: the row of each record (or setting), the letter of each heading."""

    rows: Sequence[int]
    letters: Mapping[str, str]
    setting_cells: Mapping[str, str]
    # For each record of an import: its list, and that list's letters.
    lists: Sequence[tuple[str, Mapping[str, str]]] = ()


@dataclass(frozen=True, slots=True)
class Plan:
    settings: Settings = field(default_factory=Settings)
    orders: tuple[Order, ...] = ()
    operations: tuple[Operation, ...] = ()
    links: tuple[Link, ...] = ()
    rules: tuple[Rule, ...] = ()
    resources: tuple[Resource, ...] = ()
    availability: tuple[Availability, ...] = ()
    calendars: tuple[Shift, ...] = ()
    tags: tuple[Tag, ...] = ()
    limits: tuple[Limit, ...] = ()
    people: tuple[Person, ...] = ()
    absences: tuple[Absence, ...] = ()
    assignments: tuple[Assignment, ...] = ()
    baseline: tuple[Promise, ...] = ()
    archive: tuple[Archived, ...] = ()
    weeks: tuple[WeekRecord, ...] = ()
    scenario: str = "As planned"  # this one's name
    scenarios: tuple["Plan", ...] = ()  # the others
    scenario_place: int = 0  # where this one stands among them
    schedule: Schedule = field(default_factory=Schedule)
    custom_columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    other_sheets: tuple[OtherSheet, ...] = ()
    imported: Mapping[str, str] = field(default_factory=dict, repr=False)  # the last import's fingerprints, for merging
    exported: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)  # of its workbook, as written
    origins: Mapping[str, SheetOrigin] = field(default_factory=dict, compare=False, repr=False)
    import_notes: tuple[Problem, ...] = field(default=(), compare=False, repr=False)
    windows: tuple[Window, ...] = ()
    routines: tuple[Routine, ...] = ()
    job_steps: tuple[JobStep, ...] = ()
    call_weeks: tuple[CallWeek, ...] = ()
    own_names: tuple[str, ...] = ()  # of columns, settings and sheets that are near ours, and meant as they are
    missed: tuple[Missed, ...] = ()
    pack: tuple[PackReport, ...] = ()
    earned: tuple[Earned, ...] = ()
    source: Source | None = None  # the database that it was last read from
    listed: Listed = field(default=Listed(), compare=False, repr=False)
    handed_back: Mapping[str, str] = field(default_factory=dict, repr=False)  # each row of the last upload sheets

    @property
    def goal(self) -> Goal:
        return self.settings.goal or (Goal.PRIORITY if self.settings.end else Goal.SHORTEST)

    def with_schedule(self, schedule: Schedule) -> "Plan":
        """Work that moves loses its names."""
        old, new = self.schedule.spans, schedule.spans
        assignments = tuple(one for one in self.assignments if old.get(one.operation) == new.get(one.operation))
        origins = self.origins if assignments == self.assignments else self.origins_without("Names")
        return replace(self, schedule=schedule, assignments=assignments, origins=origins)

    def origins_without(self, *sheets: str) -> dict[str, SheetOrigin]:
        """For sheets whose rows no longer stand as they did in the file."""
        return {sheet: origin for sheet, origin in self.origins.items() if sheet not in sheets}

    def place(self, sheet: str, index: int | None = None, column: str = "") -> Place:
        """A record's place: its cell in the file that it came from, else its row in an exported workbook."""
        origin = self.origins.get(sheet)
        if index is None:
            return Place(sheet, None, column, origin.setting_cells.get(column, "") if origin else "")
        if origin is None or index >= len(origin.rows):
            return Place(sheet, index, column, f"row {index + 2}")
        source, letters = origin.lists[index] if origin.lists else ("", origin.letters)
        return Place(sheet, index, column, f"{letters.get(column, 'row ')}{origin.rows[index]}", source=source)


def new_plan(today: date) -> Plan:
    """Next week, on a day shift, with nothing in it."""
    return Plan(replace(coming_week(today), calendar=DAY_SHIFTS[0].calendar), calendars=DAY_SHIFTS)


def resource_names(plan: Plan) -> list[str]:
    return list(dict.fromkeys(row.name for row in plan.resources))


def trade_names(plan: Plan) -> list[str]:
    return list(dict.fromkeys(row.name for row in plan.resources if row.kind is ResourceKind.TRADE))
