"""A row of a wall chart becomes the routines that fall due in its marked weeks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from wrenchplan.files.lists.fields import WEEK_MARKS
from wrenchplan.files.lists.recurrence import patterns
from wrenchplan.files.lists.routine_columns import RoutineColumns
from wrenchplan.files.lists.week_grid import mondays_of
from wrenchplan.files.table_reader import TOTALS
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import Cell, Need, Routine, coming_week
from wrenchplan.model.words import date_digits
from wrenchplan.schema.cells import FaultyCell, as_text, folded
from wrenchplan.schema.spelling.intervals import written_interval
from wrenchplan.schema.spelling.numbers import readings


def mondays_in(columns: RoutineColumns) -> list[date]:
    sheet, start = columns.sheet, (columns.mapping.start or coming_week(date.today()).start).date()
    headings = [one for one, field in zip(sheet.raw.headings, columns.fields, strict=True) if field == WEEK_MARKS]
    mondays, is_stated = mondays_of(headings, [*sheet.raw.titles.values(), sheet.name], start)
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


def routines_of_marks(columns: RoutineColumns, routine: Routine, row: int, mondays: list[date]) -> Iterator[Routine]:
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
        are_hours = all(numbers) and not columns.has("duration", "work") and set(map(as_text, marks.values())) != {"1"}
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
            yield columns.moved_on(one, "", row)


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
            unread=tuple(cell for cell in routine.unread if cell.heading != "Every"),
        )
