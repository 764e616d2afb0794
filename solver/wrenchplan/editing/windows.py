"""The times at which production lets a TAG be stopped. A weekly window gets a calendar of its own."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime, time
from itertools import count, pairwise
from typing import NamedTuple

from wrenchplan.editing import EditError
from wrenchplan.editing.records import with_records
from wrenchplan.model.clock import DAY, HOUR, WEEK, Clock
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import ROUND_THE_CLOCK, Shift, Window
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import day_words, listed
from wrenchplan.model.working_time import Stretch, WorkingTime
from wrenchplan.schema import tables
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.references import mentions, uses_of


class Occurrence(NamedTuple):
    """One stretch of a row of Windows: all of a one-off, or one of the week's."""

    row: int
    span: Stretch


def is_weekly(window: Window) -> bool:
    return window.calendar not in ("", ROUND_THE_CLOCK)


def shifts_of(plan: Plan, window: Window) -> list[Shift]:
    return [shift for shift in plan.calendars if shift.calendar == window.calendar]


def window_words(plan: Plan, window: Window) -> str:
    """Such as "Wed 13 Jan 07:00 to Wed 13 Jan 15:00" or "Every Wed 07:00 to 15:00"."""
    clock, days = Clock(plan.settings), tables.CALENDARS.named("Days").kind
    start = window.start and clock.words(clock.minute(window.start))
    end = window.end and clock.closing_words(clock.closing(window.end))
    period = f"{start} to {end}" if start and end else f"from {start}" if start else f"until {end}" if end else ""
    if not is_weekly(window):
        return period[:1].upper() + period[1:] or "At any time"
    hours = [
        f"{as_text(days.write(one.days)).replace(';', ',') if isinstance(one.days, tuple) else day_words(one.days)} "
        f"{one.start:%H:%M} to {f'{one.end:%H:%M}'.replace('00:00', '24:00')}"
        for one in shifts_of(plan, window)
        if one.start is not None and one.end is not None
    ]
    words = f"Every {listed(hours, 4)}" if hours else f"In the hours of {window.calendar}"
    return f"{words}, {period}" if period else words


def with_window(plan: Plan, tags: Collection[str], span: Stretch, row: int | None = None) -> Plan:
    """A one-off for each TAG, or in place of that row."""
    if span[1] <= span[0]:
        raise EditError("A window must end after it begins.")
    clock = Clock(plan.settings)
    return _with_rows(plan, tags, row, start=clock.moment(span[0]), end=clock.closing_moment(span[1]), calendar="")


def with_weekly_window(
    plan: Plan, tags: Collection[str], days: Collection[int], start: time, end: time, row: int | None = None
) -> Plan:
    """An end at or before the start is on the next day."""
    if not days:
        raise EditError("Tick at least one day.")
    if row is not None and not is_weekly(plan.windows[row]):
        plan = _with_rows(plan, tags, row, start=None, end=None)
    shifts = [Shift("", tuple(sorted(days)), start, end)]
    if row is not None:
        return _with_shifts(plan, row, shifts)
    for tag in tags:
        plan = _with_shifts(_with_rows(plan, [tag], None), len(plan.windows), shifts)
    return plan


def with_window_weekly(plan: Plan, occurrence: Occurrence) -> Plan:
    start, end = occurrence.span
    if end - start >= WEEK:
        raise EditError("A window of a week or more cannot be repeated every week.")
    plan = _with_rows(plan, (), occurrence.row, start=None, end=None)
    return _with_shifts(plan, occurrence.row, _as_shifts(_in_week(plan, [occurrence.span])))


def with_window_moved(plan: Plan, occurrence: Occurrence, span: Stretch) -> Plan:
    """A weekly one moves in every week, and its other days stay. An open end stays open unless it alone is moved."""
    window, clock, old = plan.windows[occurrence.row], Clock(plan.settings), occurrence.span
    if is_weekly(window):
        hours = WorkingTime([*_other_hours(plan, occurrence).stretches(), *_in_week(plan, [span]).stretches()])
        return _with_shifts(plan, occurrence.row, _as_shifts(hours))
    start = clock.moment(span[0]) if window.start or span[1] == old[1] else None
    end = clock.closing_moment(span[1]) if window.end or span[0] == old[0] else None
    return _with_rows(plan, (), occurrence.row, start=start, end=end)


def without_occurrence(plan: Plan, occurrence: Occurrence) -> Plan:
    if is_weekly(plan.windows[occurrence.row]) and (others := _other_hours(plan, occurrence)).total:
        return _with_shifts(plan, occurrence.row, _as_shifts(others))
    return without_window(plan, occurrence.row)


def without_window(plan: Plan, row: int) -> Plan:
    plan = _without_own_calendar(plan, row)
    return with_records(plan, windows=(one for n, one in enumerate(plan.windows) if n != row))


def occurrences(timeline: Timeline, tag: str) -> list[Occurrence]:
    """The TAG's own. Those that reach beyond the timeline are given whole."""
    plan, clock, found = timeline.backlog.plan, timeline.backlog.clock, []
    for row, window in ((row, window) for row, window in enumerate(plan.windows) if window.tag == tag):
        start = clock.minute(window.start) if window.start else -WEEK
        end = clock.closing(window.end) if window.end else timeline.length + WEEK
        if not is_weekly(window):
            found.append(Occurrence(row, (start, end)))
            continue
        hours, monday = _weekly_hours(plan, window).stretches(), _monday(plan)
        weeks = range(monday - WEEK, timeline.length + WEEK, WEEK)
        repeated = WorkingTime((week + first, week + last) for week in weeks for first, last in hours)
        for first, last in timeline.calendar(window.calendar).within(start, end):
            before = repeated.within(-WEEK, 1)[-1:] if first == 0 and repeated.works_at(0) else []
            after = repeated.within(last - 1, last + WEEK)[:1] if last == timeline.length else []
            found.append(Occurrence(row, (before[0][0] if before else first, after[0][1] if after else last)))
    return found


def _with_rows(plan: Plan, tags: Iterable[str], row: int | None, **fields: datetime | str | None) -> Plan:
    def filled(window: Window) -> Window:
        return replace(window, unread=(), **fields)  # type: ignore[arg-type]

    if row is None:
        new = (filled(Window(tag)) for tag in tags)
        return with_records(
            plan, windows=(*plan.windows, *(one for one in new if not fields or one not in plan.windows))
        )
    plan = _without_own_calendar(plan, row) if "calendar" in fields else plan
    return with_records(plan, windows=(filled(one) if n == row else one for n, one in enumerate(plan.windows)))


def _has_own_calendar(plan: Plan, row: int) -> bool:
    """One that was made for this window, and that nothing else has come to use."""
    window = plan.windows[row]
    users = (name for use in uses_of(tables.CALENDARS) for _, name in mentions(plan, use))
    return " window" in window.calendar and sum(name == window.calendar for name in users) == 1


def _without_own_calendar(plan: Plan, row: int) -> Plan:
    if not _has_own_calendar(plan, row):
        return plan
    return with_records(plan, calendars=(one for one in plan.calendars if one.calendar != plan.windows[row].calendar))


def _with_shifts(plan: Plan, row: int, shifts: list[Shift]) -> Plan:
    """Its dated rows are kept. A calendar that others use is left as it is."""
    window = plan.windows[row]
    dated = [one for one in shifts_of(plan, window) if not isinstance(one.days, tuple)]
    name = window.calendar
    if _has_own_calendar(plan, row):
        plan = _without_own_calendar(plan, row)
    else:
        taken = {one.calendar.casefold() for one in plan.calendars}
        names = (f"{window.tag} window" + (f" {n}" if n > 1 else "") for n in count(1))
        name = next(name for name in names if name.casefold() not in taken)
    calendars = (*plan.calendars, *(replace(one, calendar=name) for one in (*shifts, *dated)))
    windows = (replace(one, calendar=name) if n == row else one for n, one in enumerate(plan.windows))
    return with_records(plan, calendars=calendars, windows=windows)


def _monday(plan: Plan) -> int:
    return Clock(plan.settings).first_midnight - plan.settings.start.weekday() * DAY


def _wrapped(stretches: Iterable[Stretch]) -> WorkingTime:
    """In minutes from Monday 00:00. What passes Sunday's end comes round to the start."""
    moved = [(start % WEEK, start % WEEK + end - start) for start, end in stretches]
    twice = WorkingTime([*moved, *((start - WEEK, end - WEEK) for start, end in moved)])
    return WorkingTime(twice.within(0, WEEK))


def _in_week(plan: Plan, spans: Iterable[Stretch]) -> WorkingTime:
    return _wrapped((start - _monday(plan), end - _monday(plan)) for start, end in spans)


def _weekly_hours(plan: Plan, window: Window) -> WorkingTime:
    stretches = []
    for shift in shifts_of(plan, window):
        if isinstance(shift.days, tuple) and shift.start is not None and shift.end is not None:
            start, end = (one.hour * HOUR + one.minute for one in (shift.start, shift.end))
            stretches += [(day * DAY + start, day * DAY + end + (DAY if end <= start else 0)) for day in shift.days]
    return _wrapped(stretches)


def _other_hours(plan: Plan, occurrence: Occurrence) -> WorkingTime:
    window = plan.windows[occurrence.row]
    hours, own = _weekly_hours(plan, window), _in_week(plan, [occurrence.span])
    if own.without(hours).total:
        raise EditError(f"This window comes from a dated row of the calendar {window.calendar}; change it there.")
    return hours.without(own)


def _as_shifts(hours: WorkingTime) -> list[Shift]:
    """A night stays one row, longer stretches are cut at midnight, and days with the same hours share a row."""
    parts: list[Stretch] = []
    for start, end in hours.stretches():
        cuts = [start, *(range((start // DAY + 1) * DAY, end, DAY) if end - start > DAY else ()), end]
        parts += pairwise(cuts)
    by_hours = grouped_by(parts, lambda part: (part[0] % DAY, part[1] % DAY))
    return [
        Shift("", tuple(start // DAY for start, _ in own), time(*divmod(first, HOUR)), time(*divmod(last, HOUR)))
        for (first, last), own in by_hours.items()
    ]
