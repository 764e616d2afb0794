"""A list of a routine's calls gives its dates, and its interval where the list does not."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime

from wrenchplan.files.lists.dates import moment_in
from wrenchplan.files.lists.recurrence import interval_between, with_usual_day
from wrenchplan.files.lists.routine_columns import RoutineColumns
from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.model.calls import midnight
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import Routine, Status, UnreadCell
from wrenchplan.model.routines import later
from wrenchplan.schema.cells import as_text

FEWEST_TO_AGREE = 3  # of the calls to come, where those that are done fell otherwise


def routine_of_calls(columns: RoutineColumns, routine: Routine, rows: Sequence[int]) -> Routine:
    """The first call that is still to do gives Next due, and the last that is done Last done."""
    states, done = dict[date, str](), list[datetime]()
    unread = tuple(cell for cell in routine.unread if cell.heading != "Last done")
    # A plan's last completion may stand in all its rows, and then closes only the calls before it.
    is_shared = len(rows) > 1 and len({columns["last_done"][n] for n in rows}) == 1
    for n in rows:
        words = bare(as_text(columns["call_status"][n]))
        state = next((state for part, state in meanings("calls").items() if part in words), Status.OPEN)
        due, finished = moment_in(columns["call_date"][n]), moment_in(columns["last_done"][n])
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
        next_due=midnight(first) if first else None,
        last_done=max(done, default=None),
        status=Status.SUSPENDED if {states[day] for day in coming} == {Status.SUSPENDED} else routine.status,
        unread=unread,
    )
    return with_usual_day(routine, max((day.day for day in days), default=1))
