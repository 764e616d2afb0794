"""The reports of a shutdown that is under way."""

from collections.abc import Iterator

from wrenchplan.analysis.earned_hours import earned_history
from wrenchplan.analysis.look_ahead import HEADINGS, HELD_UP, LookAhead, next_shift, shift_words
from wrenchplan.analysis.outlook import Outlook
from wrenchplan.analysis.work_lists import TICK_BOX, TO_FILL_IN
from wrenchplan.model.results import ResultTable
from wrenchplan_desktop.pictures import s_curve
from wrenchplan_desktop.pictures.shapes import Picture
from wrenchplan_desktop.printing.flowing_pages import PICTURE_ROOM, Block, NewPage
from wrenchplan_desktop.printing.job import PrintJob, nothing_to_print


def _outlook(job: PrintJob) -> Outlook:
    from wrenchplan.scheduling.forecast import outlook_of

    if isinstance(outlook := outlook_of(job.overview.plan), str):
        raise nothing_to_print(outlook)
    return outlook


def status_report(job: PrintJob) -> Iterator[Block]:
    outlook = _outlook(job)
    clock = outlook.clock
    yield from s_curve.charts(outlook, job.size.width() * PICTURE_ROOM)
    yield outlook.chain_table()
    undated = [(task.key, task.title, task.order.tag, outlook.why_undated(task)) for task in outlook.undated]
    yield ResultTable("Work with no date", ("Operation", "Job", "TAG", "Why"), undated)
    rows = []
    for one in earned_history(outlook.plan)[1:]:
        minute = clock.minute(one.status_date or clock.start)
        rows.append(
            (clock.words(minute), outlook.planned.at(minute), one.earned_hours, one.added_hours, one.added_done_hours)
        )
    headings = ("Status date", "Planned (h)", "Earned (h)", "Added (h)", "Added, done (h)")
    yield ResultTable("Hours at each status date", headings, rows)


def look_ahead_sheets(job: PrintJob) -> Iterator[Block]:
    """For the next shift or, with a range of days, for each shift that starts in it."""
    outlook, first, last = _outlook(job), job.options.first_day, job.options.last_day
    ahead, clock, kept = LookAhead(outlook), outlook.clock, {task.key for task in job.filtered}
    shifts = [shift] if (shift := next_shift(ahead.shifts, clock.now)) else []
    if first or last:
        days = ((one, clock.moment(one.start).date()) for one in ahead.shifts)
        shifts = [one for one, day in days if (first or day) <= day <= (last or day)]
    if not shifts:
        raise nothing_to_print("no shift with work to do starts on those days" if first or last else "no shift is left")
    for shift in shifts:
        yield NewPage(f"Look-ahead: {shift_words(outlook, shift)}")
        head, finish = Picture(), clock.closing_words(outlook.finish)
        promised = clock.closing_words(outlook.promised_finish)
        head.add_note(
            0, 0, f"Progress up to {clock.words(clock.now)}. Forecast finish {finish}, promised {promised}.", "text"
        )
        parts = [(part.title, [row for row in part.rows if row[1] in kept]) for part in ahead.sheet(shift)]
        empty = [] if any(rows for _, rows in parts) else ["There is no work in this shift."]
        for n, words in enumerate([*outlook.warnings(), *empty], 1):
            head.add_note(0, 18 * n, words, "text")
        yield head
        for title, rows in parts:
            about = slice(title == HELD_UP, None)  # such work has no time in this shift
            headings = (TICK_BOX, *HEADINGS[about], TO_FILL_IN[-1])
            yield ResultTable(title, headings, [(None, *row[about], None) for row in rows])
