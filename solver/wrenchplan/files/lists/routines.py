"""Lists of routines, of their calls or of marked weeks become routines and job plans."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from wrenchplan.files.lists.carried import said_of_routine
from wrenchplan.files.lists.columns import Line
from wrenchplan.files.lists.fields import RECURRING_FIELDS, WEEK_MARKS, Said
from wrenchplan.files.lists.origins import sheet_origin
from wrenchplan.files.lists.routine_calls import routine_of_calls
from wrenchplan.files.lists.routine_columns import RoutineColumns
from wrenchplan.files.lists.routine_marks import mondays_in, routines_of_marks
from wrenchplan.files.lists.values import Values
from wrenchplan.files.rows import RecordReader, Row
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import SheetOrigin
from wrenchplan.model.records import Cell, JobStep, Routine, UnreadCell
from wrenchplan.model.routines import ONLY_STEP
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.names import by_number, loosened
from wrenchplan.schema.spelling.intervals import written_interval
from wrenchplan.schema.tables import JOB_PLANS, ROUTINES

WORK = frozenset(("Duration (h)", "Needs"))


class Made(NamedTuple):
    record: Any
    columns: RoutineColumns
    row: int


class Routines:
    """What several lists give together."""

    def __init__(self, lists: Sequence[RoutineColumns], values: Values) -> None:
        self._routines, self._steps = list[Made](), list[Made]()
        self._job_plans: set[str] = set()
        self._of_routine, self._of_step = RecordReader(ROUTINES), RecordReader(JOB_PLANS)
        self._used: dict[RoutineColumns, set[int]] = {columns: set() for columns in lists}
        for columns in lists:
            if columns.has(*RECURRING_FIELDS):
                self._take_routines(columns, columns.stops(values))
            else:
                for name, rows in grouped_by(range(len(columns.orders)), _job_plans(columns).__getitem__).items():
                    self._take_steps(columns, name, rows)
        self._name_apart()
        self._settle_job_plans()
        for columns, used in self._used.items():
            columns.tell_doubts(used)

    @property
    def routines(self) -> tuple[Routine, ...]:
        return tuple(one.record for one in self._routines)

    @property
    def job_steps(self) -> tuple[JobStep, ...]:
        return tuple(one.record for one in self._steps)

    def custom_headings(self) -> list[str]:
        of_lists = [
            heading for columns in self._used if columns.has(*RECURRING_FIELDS) for heading in columns.custom_of_order
        ]
        return [*of_lists, *(heading for one in self.routines for heading, _ in one.custom)]

    def origins(self) -> dict[str, SheetOrigin]:
        return {
            table.sheet: sheet_origin(table, [Line(one.columns, one.row) for one in made])
            for table, made in ((ROUTINES, self._routines), (JOB_PLANS, self._steps))
        }

    def carried(self) -> dict[str, list[Said]]:
        said = {columns: said_of_routine(columns) for columns in self._used}
        of_steps = {
            columns: own._replace(
                headings=(own.headings & WORK) | ({"Description", "After"} if any(columns.numbers) else set())
            )
            for columns, own in said.items()
        }
        return {
            ROUTINES.sheet: [said[one.columns] for one in self._routines],
            JOB_PLANS.sheet: [of_steps[one.columns] for one in self._steps],
        }

    def _take_routines(self, columns: RoutineColumns, stops: Sequence[Cell]) -> None:
        mondays = mondays_in(columns) if columns.has(WEEK_MARKS) else []
        for rows in _groups(columns):
            give_way()
            first, cells = rows[0], {**columns.custom_of_order, **columns.of_routine, "Stops": stops}
            row: Row = {"Routine": columns.orders[first]}
            row |= {heading: own[first] for heading, own in cells.items() if own[first] is not None}
            routine = self._of_routine.record(row | _work(columns, first))
            if mondays:
                made = list(routines_of_marks(columns, routine, first, mondays))
            elif columns.has("call_date"):
                made, rows = [routine_of_calls(columns, routine, rows)], rows[:1]
            else:
                made = [_from_first_due(columns, routine, first)]
            if made and (steps := [n for n in rows if columns.numbers[n]] or rows)[1:]:
                name = routine.job_plan or (
                    routine.id if routine.id not in self._job_plans else f"{routine.id} {first}"
                )
                made = [replace(one, job_plan=name, duration_hours=None, needs=()) for one in made]
                self._take_steps(columns, name, steps)
            elif made and made[0].duration_hours == routine.duration_hours:
                self._used[columns].add(first)
            self._routines += (Made(one, columns, first) for one in made)

    def _take_steps(self, columns: RoutineColumns, name: str, rows: Sequence[int]) -> None:
        """With no column of predecessors, they follow each other. Routines that share a job plan repeat its rows."""
        if name in self._job_plans:
            return
        self._job_plans.add(name)
        before = None
        for place, n in enumerate(sorted(rows, key=lambda n: by_number(columns.numbers[n])), 1):
            about = columns["operation_description"][n] or columns["order_description"][n]
            after = columns.of_operation["After"][n] if columns.has("after") else before
            before = columns.numbers[n] or str(10 * place)
            row = {"Job plan": name or None, "Operation": before, "Description": about, "After": after}
            row |= _work(columns, n)
            self._steps.append(Made(self._of_step.record({h: c for h, c in row.items() if c is not None}), columns, n))
        self._used[columns].update(rows)

    def _name_apart(self) -> None:
        """One code may stand for the same job on several machines, or at several intervals."""
        for suffix in (lambda one: one.tag, lambda one: str(one.every or "")):
            places = grouped_by(range(len(self._routines)), lambda n: loosened(self._routines[n].record.id))
            for own in places.values():
                made = [self._routines[n] for n in own]
                for n, one in zip(own, made, strict=True) if len({suffix(one.record) for one in made}) > 1 else ():
                    name = f"{one.record.id} {suffix(one.record)}".strip()
                    replaces = tuple(f"{other} {one.record.tag}" for other in one.record.replaces)
                    is_shared = suffix(one.record) == one.record.tag and all(
                        loosened(other) in places and len(places[loosened(other)]) > 1 for other in one.record.replaces
                    )
                    record = replace(one.record, id=name, replaces=replaces if is_shared else one.record.replaces)
                    self._routines[n] = one._replace(record=record)

    def _settle_job_plans(self) -> None:
        """A list names a job plan without its steps. It gets one, of the hours on which its routines agree."""
        listed = {loosened(name) for name in self._job_plans}
        places = grouped_by(range(len(self._routines)), lambda n: self._routines[n].record.job_plan)
        for name, own in ((name, own) for name, own in places.items() if name):
            first, made = self._routines[own[0]], [self._routines[n] for n in own]
            works = {(one.record.duration_hours, one.record.needs) for one in made}
            is_bad = any(cell.heading in WORK for one in made for cell in one.record.unread)
            if loosened(name) in listed:
                for one in (one for one in made if not one.columns.has("duration", "work")):
                    self._used[one.columns].discard(one.row)
            elif len(works) > 1 or is_bad:
                for n, one in zip(own, made, strict=True):
                    custom = (*one.record.custom, ("Job plan in the list", name))
                    self._routines[n] = one._replace(record=replace(one.record, job_plan="", custom=custom))
                continue
            else:
                about = first.record.description if len({one.record.description for one in made}) == 1 else name
                step = JobStep(name, ONLY_STEP, about, first.record.duration_hours or 0.0, first.record.needs)
                self._steps.append(first._replace(record=step))
            for n, one in zip(own, made, strict=True):
                self._routines[n] = one._replace(record=replace(one.record, duration_hours=None, needs=()))


def _from_first_due(columns: RoutineColumns, routine: Routine, row: int) -> Routine:
    if routine.next_due or routine.last_done or (cell := columns["first_due"][row]) is None:
        return routine
    if isinstance(day := ROUTINES.named("Next due").read(cell), UnreadCell):
        return replace(routine, unread=(*routine.unread, day))
    return columns.moved_on(replace(routine, next_due=day), "first_due", row)


def _job_plans(columns: RoutineColumns) -> list[str]:
    """A blank means "as above"."""
    names = [""]
    for cell in columns["job_plan"]:
        names.append(as_text(cell).strip() or names[-1])
    return names[1:]


def _groups(columns: RoutineColumns) -> list[list[int]]:
    """The rows of each routine: its calls, or its steps."""
    groups, seen, copies = defaultdict[object, list[int]](list), set[tuple[Cell, ...]](), []
    tags, key = columns.of_routine.get("TAG"), tuple[object, ...]()
    for n, line in enumerate(zip(*columns.sheet.raw.columns, strict=True)):
        name, every = loosened(columns.orders[n]), columns.of_routine["Every"][n]
        if not (columns.numbers[n] and every is None and key[:1] == (name,)):  # else it is a step, as above
            marks = (cell for cell, field in zip(line, columns.fields, strict=True) if field == WEEK_MARKS)
            dates = None if columns.has("call_date") else (columns["next_due"][n], *marks)
            key = (name, tags and tags[n], written_interval(as_text(every)) or every, dates)
        if (own := (name, *line)) in seen:
            copies.append(n)
        else:
            seen.add(own)
            groups[key].append(n)
    columns.note("copied-row", "the row is the same as an earlier one, and counts once", "", copies)
    return list(groups.values())


def _work(columns: RoutineColumns, row: int) -> Row:
    return {heading: cell for heading in WORK if (cell := columns.of_operation[heading][row]) is not None}
