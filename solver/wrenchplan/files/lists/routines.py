"""Lists of routines, of their calls or of marked weeks become routines and job plans."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any, NamedTuple

from wrenchplan.files.lists.fields import FIELDS, RECURRING_FIELDS, STOP_FIELDS, WEEK_MARKS, Said
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.lists.recurrence import interval_between, moved_on, patterns, with_usual_day
from wrenchplan.files.lists.routine_columns import RoutineColumns
from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.files.lists.values import Values
from wrenchplan.files.lists.week_grid import mondays_of
from wrenchplan.files.rows import RecordReader, Row
from wrenchplan.files.table_reader import TOTALS
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import SheetOrigin
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import Cell, JobStep, Need, Routine, Status, UnreadCell, coming_week
from wrenchplan.model.routines import ONLY_STEP, later, monday_of
from wrenchplan.model.words import date_digits
from wrenchplan.schema.cells import FaultyCell, as_text, folded
from wrenchplan.schema.names import by_number, loosened
from wrenchplan.schema.spelling.intervals import written_interval
from wrenchplan.schema.spelling.numbers import readings
from wrenchplan.schema.tables import JOB_PLANS, ROUTINES

WORK = frozenset(("Duration (h)", "Needs"))
FEWEST_TO_AGREE = 3  # of the calls to come, where those that are done fell otherwise
_SOURCES = {
    "Routine": ("routine", "routine_item"),
    "Every": RECURRING_FIELDS,
    "Next due": ("next_due", "first_due", "call_date"),
    "Duration (h)": ("duration", "work"),
    "Needs": ("needs", "people", "trade"),
    "TAG": ("functional_location", "location"),
    "Priority": ("priority",),
    "Status": ("order_status",),
    "Stops": STOP_FIELDS,
    "Operation": ("operation",),
    "After": ("after",),
}


class Made(NamedTuple):
    record: Any
    columns: RoutineColumns
    row: int


class Routines:
    """What several lists give together."""

    def __init__(self, lists: Sequence[RoutineColumns], mapping: ImportMapping, values: Values) -> None:
        self._start = (mapping.start or coming_week(date.today()).start).date()
        self._past = monday_of(mapping.start.date() if mapping.start else date.today())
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
        of_list = {columns: (columns.sheet.name, _letters(columns)) for columns in self._used}
        return {
            table.sheet: SheetOrigin(
                [one.columns.sheet.raw.rows[one.row] for one in made], {}, {}, [of_list[one.columns] for one in made]
            )
            for table, made in ((ROUTINES, self._routines), (JOB_PLANS, self._steps))
        }

    def carried(self) -> dict[str, list[Said]]:
        said = {columns: _said(columns) for columns in self._used}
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
        mondays = self._mondays(columns) if columns.has(WEEK_MARKS) else []
        for rows in _groups(columns):
            give_way()
            first, cells = rows[0], {**columns.custom_of_order, **columns.of_routine, "Stops": stops}
            row: Row = {"Routine": columns.orders[first]}
            row |= {heading: own[first] for heading, own in cells.items() if own[first] is not None}
            routine = self._of_routine.record(row | _work(columns, first))
            if mondays:
                made = list(self._of_marks(columns, routine, first, mondays))
            elif columns.has("call_date"):
                made, rows = [_of_calls(columns, routine, rows)], rows[:1]
            else:
                made = [self._from_first_due(columns, routine, first)]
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
            row = {"Job plan": name or None, "Operation": before, "Description": about, "After": after} | _work(
                columns, n
            )
            self._steps.append(Made(self._of_step.record({h: c for h, c in row.items() if c is not None}), columns, n))
        self._used[columns].update(rows)

    def _from_first_due(self, columns: RoutineColumns, routine: Routine, row: int) -> Routine:
        if routine.next_due or routine.last_done or (cell := columns["first_due"][row]) is None:
            return routine
        if isinstance(day := ROUTINES.named("Next due").read(cell), UnreadCell):
            return replace(routine, unread=(*routine.unread, day))
        return self._moved_on(columns, replace(routine, next_due=day), "first_due", row)

    def _moved_on(self, columns: RoutineColumns, routine: Routine, field: str, row: int) -> Routine:
        if (moved := moved_on(routine, self._past)) is not routine:
            columns.tell("past-calls", f"calls before {date_digits(self._past)} are taken as done", field, row)
        return moved

    def _mondays(self, columns: RoutineColumns) -> list[date]:
        sheet = columns.sheet
        headings = [one for one, field in zip(sheet.raw.headings, columns.fields, strict=True) if field == WEEK_MARKS]
        mondays, is_stated = mondays_of(headings, [*sheet.raw.titles.values(), sheet.name], self._start)
        if not mondays:
            message = "the weeks' headings must all be week numbers, or else dates that are seven days apart"
            columns.note("bad-weeks", message, WEEK_MARKS, [0][: len(columns.orders)], Severity.ERROR)
        elif not is_stated and columns.orders:
            message = (
                f'the weeks have no year, so "{headings[0]}" is taken as the week of {date_digits(mondays[0])}; '
                "for another year, write it above the headings"
            )
            columns.tell("no-year", message, WEEK_MARKS, 0)
        return mondays

    def _of_marks(self, columns: RoutineColumns, routine: Routine, row: int, mondays: list[date]) -> Iterator[Routine]:
        marks, is_stated = columns.marks(row, mondays), columns.of_routine["Every"][row] is not None
        numbers = [readings(as_text(cell)) for cell in marks.values()]
        if faulty := [cell for cell in marks.values() if isinstance(cell, FaultyCell)]:
            columns.note("bad-cell", f'a week holds "{faulty[0]}"; correct it in Excel', "", [row], Severity.ERROR)
        elif marks and all(numbers) and not is_stated and _is_total(columns, row):
            columns.tell("total-row", "the row is passed over as a total", "", row)
        elif not marks and not is_stated:
            columns.tell("no-marks", "no week is marked, so the row is passed over", "", row)
        elif not marks or (is_stated and not routine.every):
            yield routine
        else:
            are_hours = (
                all(numbers) and not columns.has("duration", "work") and set(map(as_text, marks.values())) != {"1"}
            )
            by_mark = grouped_by(sorted(marks), lambda monday: _mark(marks[monday], are_hours))
            found = patterns(tuple((mark, tuple(own)) for mark, own in by_mark.items()), routine.every, max(mondays))
            if len(found) > len(by_mark):
                message = f"the marks are not evenly spaced, so they become {len(found)} routines that end with them"
                columns.tell("uneven-marks", message, "", row)
            elif any(one.until for one in found):
                columns.tell("ended-marks", "the marks end before the weeks do, and so does the routine", "", row)
            elif routine.every and len(found) == 1 and found[0].every != routine.every:
                message = f"the marks are not every {routine.every}; theirs is used, {found[0].every}"
                columns.tell("other-interval", message, "frequency", row)
            texts = (as_text(cell).strip() for cell in marks.values() if not are_hours)
            if remark := next((text for text in texts if text[3:] and not written_interval(text)), ""):
                columns.tell("remark-as-mark", f'"{remark[:40]}" in a week is taken as a mark', "", row)
            if are_hours:
                columns.tell("marks-as-hours", "the numbers in the weeks are taken as one person's hours", "", row)
            for pattern, one in zip(found, _as_marked(routine, found), strict=True):
                if are_hours:
                    hours = abs(next(iter(readings(pattern.description).values())))
                    one = replace(one, duration_hours=hours, needs=(Need(1, columns.trade_of(row)),))
                yield self._moved_on(columns, one, "", row)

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


def _without(routine: Routine, *headings: str) -> tuple[UnreadCell, ...]:
    return tuple(cell for cell in routine.unread if cell.heading not in headings)


def _of_calls(columns: RoutineColumns, routine: Routine, rows: Sequence[int]) -> Routine:
    """The first call that is still to do gives Next due, and the last that is done Last done."""
    states, done, unread = dict[date, str](), list[datetime](), _without(routine, "Last done")
    # A plan's last completion may stand in all its rows, and then closes only the calls before it.
    is_shared = len(rows) > 1 and len({columns["last_done"][n] for n in rows}) == 1
    for n in rows:
        words = bare(as_text(columns["call_status"][n]))
        state = next((state for part, state in meanings("calls").items() if part in words), Status.OPEN)
        due, finished = columns.day("call_date", n), columns.day("last_done", n)
        for field, day in (("call_date", due), ("last_done", finished)):
            if not day and (columns[field][n] is not None or field == "call_date"):
                message = f'"{as_text(columns[field][n])}" is not a date such as 2027-01-31'
                columns.note("bad-cell", message, field, [n], Severity.ERROR)
        if due:
            is_done = state == Status.DONE or (finished and not (is_shared and due > finished))
            states[due.date()] = Status.DONE if is_done else state
            done += [finished or due] if is_done or finished else []
    days = sorted(states)
    coming = [day for day in days if states[day] in (Status.OPEN, Status.SUSPENDED)]
    every = routine.every
    if columns.of_routine["Every"][rows[0]] is None:
        every = interval_between(days) or (interval_between(coming) if len(coming) >= FEWEST_TO_AGREE else None)
        cause = "has only one call" if len(days) < 2 else "has calls that are not evenly spaced"
        message = f"{routine.id} {cause}, so its interval is not known; export the cycle and its unit too"
        unread = tuple(cell for cell in unread if cell.heading != "Every")
        unread += () if every else (UnreadCell("Every", None, message),)
    first = coming[0] if coming else later(days[-1], every) if days and every else None
    routine = replace(
        routine,
        every=every,
        next_due=datetime.combine(first, time()) if first else None,
        last_done=max(done, default=None),
        status=Status.SUSPENDED if {states[day] for day in coming} == {Status.SUSPENDED} else routine.status,
        unread=unread,
    )
    return with_usual_day(routine, max((day.day for day in days), default=1))


def _is_total(columns: RoutineColumns, row: int) -> bool:
    cells = (
        own[row] for own, field in zip(columns.sheet.raw.columns, columns.fields, strict=True) if field != WEEK_MARKS
    )
    texts = [folded(cell) for cell in cells if isinstance(cell, str)]
    return not texts or (len(texts) < 3 and any(not TOTALS.isdisjoint(re.split(r"\W+", text)) for text in texts))


def _mark(cell: Cell, is_hours: bool) -> str:
    """Only a mark that says how often tells one job from another: x, 1 and a tick are all the same."""
    text = as_text(cell).strip().upper()
    return text if is_hours or written_interval(text) else ""


def _as_marked(routine: Routine, found: Sequence[Routine]) -> Iterator[Routine]:
    marks, counts, names = Counter(one.description for one in found), Counter[str](), {}
    for one in found:
        counts[mark := one.description] += 1
        parts = (routine.id, mark if len(marks) > 1 else "", f"({counts[mark]})" if marks[mark] > 1 else "")
        names[one.id] = " ".join(filter(None, parts))
    for one in found:
        mark = one.description
        yield replace(
            routine,
            id=names[one.id],
            description=f"{routine.description} ({mark})" if len(marks) > 1 and mark else routine.description,
            every=one.every,
            next_due=one.next_due,
            until=one.until or routine.until,
            early_days=one.early_days if routine.early_days is None else routine.early_days,
            late_days=one.late_days if routine.late_days is None else routine.late_days,
            replaces=(*routine.replaces, *map(names.__getitem__, one.replaces)),
            unread=_without(routine, "Every"),
        )


def _letters(columns: RoutineColumns) -> dict[str, str]:
    sources = {field.of_routine: (name,) for name, field in FIELDS.items() if field.of_routine} | _SOURCES
    found = {heading: next(filter(columns.has, fields), None) for heading, fields in sources.items()}
    return {heading: columns.sheet.raw.letters[columns.fields.index(f)] for heading, f in found.items() if f}


def _said(columns: RoutineColumns) -> Said:
    headings = {*columns.of_routine, *columns.custom_of_order}
    if columns.has("first_due", "call_date", WEEK_MARKS):
        headings |= {"Next due", "Day of month"}
    if columns.has("call_date"):
        headings |= {"Last done", "Status"}
    if columns.has(WEEK_MARKS):
        headings |= {"Until", "Replaces", "Early (days)", "Late (days)"}
    if columns.has(*STOP_FIELDS):
        headings.add("Stops")
    if columns.has("duration", "work"):
        headings |= {"Duration (h)", "Job plan"}
    if columns.has("needs") or (columns.has("duration", "work") and columns.has("trade", "main_trade")):
        headings.add("Needs")
    return Said(frozenset(headings), frozenset(columns.fields))
