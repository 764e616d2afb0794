"""The sheets that show a workbook's schedule. They are made anew each time, and passed over when it is read."""

import textwrap
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from datetime import datetime
from itertools import groupby, zip_longest

from wrenchplan.analysis.headline import headline, named_figures, named_team_figures
from wrenchplan.analysis.load import daily_loads, loads
from wrenchplan.analysis.people_week import Day, PeopleWeek
from wrenchplan.analysis.stop_list import job_words, outages
from wrenchplan.checks.sizes import too_many_pauses
from wrenchplan.files.book import A3, Book
from wrenchplan.files.grids.grid import Grid
from wrenchplan.model.backlog import Backlog, Spans, Task
from wrenchplan.model.clock import DAY, HOUR, WEEK
from wrenchplan.model.figures import figures_of, team_figures_of, workability_of
from wrenchplan.model.paper import PRIORITY_COLOURS
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Cell
from wrenchplan.model.roster import Roster, teams_of
from wrenchplan.model.timeline import Timeline, timeline_for
from wrenchplan.model.words import MONTHS, day_words
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.schema.cells import NEEDS, folded

LOCKED = "This sheet only shows the schedule. To move work, change its Start in the Operations sheet."
FIRST_HEADINGS = {
    "Schedule": ("Start", "Finish", "Order", "Operation", "Job", "Step", "Hours"),
    "Gantt": ("Operation", "Job and step", "Needs"),
    "People week": ("Crew and person", "Trade and hours"),
    "Load": ("Trade or tool", "Figure", "In all"),
    "Stops": ("Stopped TAG", "Machine", "Stopped from", "Running again", "Stop (h)", "Order", "Job"),
    "Summary": ("The schedule in figures", "As exported"),
    "Year": ("TAG", "Routine", "Description", "Every", "One call (h)"),
}
MOMENT = "ddd yyyy-mm-dd hh:mm"
LOAD_BAR = {"type": "data_bar", "bar_color": PRIORITY_COLOURS[2], "min_type": "num", "max_type": "num", "max_value": 1}
MOST_COLUMNS = 170
TEXT_LINE, HIGHEST_ROW = 15, 409  # points
SLOTS = (HOUR // 2, HOUR, 2 * HOUR, 4 * HOUR, 8 * HOUR, DAY, WEEK, 4 * WEEK)


def is_report(name: str, grid: Grid) -> bool:
    wanted = FIRST_HEADINGS.get(name.partition(" (")[0])
    return wanted is not None and bool(grid) and tuple(grid[0][: len(wanted)]) == wanted


def is_chart_sheet(name: str, grid: Grid) -> bool:
    """None of these is ever read as a list. In a large plan the Gantt sheet alone would pass the limit on cells."""
    return not name.startswith("Schedule") and is_report(name, grid)


def write_reports(book: Book, plan: Plan) -> None:
    backlog, taken = Backlog(plan), {folded(sheet.name) for sheet in plan.other_sheets}
    spans = backlog.spans(plan.schedule)
    timeline = timeline_for(backlog, spans)
    if too_many_pauses(timeline, spans):  # the plan's own sheets hold all of it, and the checks say why
        return
    sheets = {
        "Schedule": _schedule,
        "Gantt": _gantt,
        "People week": _people_week,
        "Load": _load,
        "Stops": _stops,
        "Summary": _summary,
    }
    for name, write in sheets.items():
        write(book, f"{name} (Wrenchplan)" if folded(name) in taken else name, timeline, spans)


def _schedule(book: Book, name: str, timeline: Timeline, spans: Spans) -> None:
    plan, teams = timeline.backlog.plan, teams_of(timeline.backlog.plan)
    headings = (*FIRST_HEADINGS["Schedule"], "Needs", "Priority", "TAG", *(["Names"] if teams else []))
    sheet = book.sheet(name, dict(zip(headings, (21, 21, 12, 12, 38, 30, 8, 28, 10, 16, 40), strict=False)), LOCKED)
    for heading, width in (("Hours", 9), ("Priority", 11)):
        sheet.set_column(headings.index(heading), headings.index(heading), width, book.style(align="center"))
    when = book.style(num_format=MOMENT, align="left")
    for row, key in enumerate(sorted(spans, key=spans.__getitem__), 1):
        task = timeline.backlog.tasks[key]
        order, operation = task.order, task.operation
        book.line(sheet, row, plan.schedule.spans[key], style=when)
        cells = (order.id, operation.id, order.description, operation.description, task.minutes / HOUR)
        needs, names = NEEDS.write(operation.needs), "; ".join(teams.get(key, ()))
        book.line(sheet, row, (*cells, needs, order.priority, order.tag, names), 2)
    sheet.autofilter(0, 0, len(spans), len(headings) - 1)


def _slots(timeline: Timeline, busy: WorkingTime) -> tuple[int, list[int]]:
    """The shortest length with which the slots that hold any work fit on a sheet, and their starts."""
    midnight = timeline.backlog.clock.first_midnight
    for length in SLOTS:
        numbers = {
            n for a, b in busy.stretches() for n in range((a - midnight) // length, (b - 1 - midnight) // length + 1)
        }
        if len(numbers) <= (MOST_COLUMNS if length > HOUR // 2 else MOST_COLUMNS // 3):
            break
    return length, [midnight + n * length for n in sorted(numbers)]


def _gantt(book: Book, name: str, timeline: Timeline, spans: Spans) -> None:
    backlog, clock = timeline.backlog, timeline.backlog.clock
    worked = {
        key: timeline.of(backlog.tasks[key]).within(start, finish) or [(max(0, finish - 1), max(1, finish))]
        for key, (start, finish) in spans.items()
        if max(start, finish) <= timeline.length
    }
    length, starts = _slots(timeline, WorkingTime(stretch for own in worked.values() for stretch in own))
    first = len(FIRST_HEADINGS["Gantt"])
    widths = dict(zip(FIRST_HEADINGS["Gantt"], (15, 46, 22), strict=True))
    sheet = book.sheet(name, widths, LOCKED, heading_rows=2, frozen_columns=2)
    moments, column = list(map(clock.moment, starts)), first
    for title, own in groupby(moments, day_words if length < DAY else lambda at: f"{MONTHS[at.month - 1]} {at.year}"):
        for n, moment in enumerate(own):
            style = book.heading_style(left=n == 0)
            sheet.set_column(column, column, 2.6, book.style(left=1, left_color="#AAB2BA") if n == 0 else None)
            book.write(sheet, 0, column, None if n else title, style)
            small = book.heading_style(left=n == 0, font_size=8, bold=False, align="center")
            book.write(sheet, 1, column, None if moment.minute else moment.hour if length < DAY else moment.day, small)
            column += 1
    fills = [book.style(bg_color=colour, top=1, bottom=1, border_color="#FFFFFF") for colour in PRIORITY_COLOURS]

    def begins(tasks: list[Task]) -> tuple[int, int]:
        return min(spans[task.key] for task in tasks)

    orders = filter(None, ([task for task in tasks if task.key in worked] for tasks in backlog.tasks_of.values()))
    for row, task in enumerate((task for tasks in sorted(orders, key=begins) for task in tasks), 2):
        book.line(sheet, row, (task.key, task.title, NEEDS.write(task.operation.needs) or "–"))
        fill = fills[min(max(task.order.priority, 1), len(fills)) - 1]
        covered = (range(bisect_right(starts, start) - 1, bisect_left(starts, end)) for start, end in worked[task.key])
        for slot in set[int]().union(*covered):
            sheet.write_blank(row, first + slot, None, fill)
    legend = "Priority 1 is dark red, 2 orange, 3 blue, 4 and on grey"
    book.write(sheet, 1, 1, legend, book.heading_style(bold=False, font_size=8))


def _people_week(book: Book, name: str, timeline: Timeline, spans: Spans) -> None:
    """A cell for each job, as Excel cuts off a row that is too high. Each crew's week begins a page."""
    period = max(min([0, *(start for start, _ in spans.values())]), -WEEK), timeline.length
    timeline = Timeline(timeline.backlog, timeline.length + DAY)  # to the end of the last shift
    if not (weeks := PeopleWeek(timeline, spans, Roster(timeline, spans), period).crews()):
        return
    weekdays = [day_words(day).split()[0] for day in weeks[0].dates]
    busy = {n for week in weeks for line in week.lines for n, day in enumerate(line.days) if day.entries}
    widths = dict(zip(FIRST_HEADINGS["People week"], (18, 16), strict=True))
    widths |= {weekday: 34 if n in busy else 12 for n, weekday in enumerate(weekdays)}
    sheet, row, breaks = book.sheet(name, widths, LOCKED, frozen_columns=1), 1, []
    for week in weeks:
        breaks.append(row)
        band = book.heading_style(top=2, text_wrap=True, valign="top")
        titles = (week.crew, f"{week.dates[0].year}", *map(day_words, week.dates))
        book.line(sheet, row, titles, style=band)
        sheet.set_row(row, _row_height(titles, widths.values()))
        row += 1
        for line in week.lines:
            cells = [[line.name], [", ".join(line.about)], *map(_day_cells, line.days)]
            height = max(map(len, cells))
            for n, texts in enumerate(zip_longest(*cells, fillvalue="")):
                sheet.set_row(row + n, _row_height(texts, widths.values()))
            for column, own in enumerate(cells):
                is_off = column > 1 and line.days[column - 2].is_off and not line.days[column - 2].entries
                look = {"text_wrap": True, "valign": "top", "left": 1, "right": 1, "bold": not column}
                shade = {"bg_color": "#E9EDF1"} if is_off else {}
                for n in range(height):
                    style = book.style(**look, **shade, top=int(n == 0), bottom=int(n == height - 1))
                    book.write(sheet, row + n, column, own[n] if n < len(own) else None, style)
            row += height
    sheet.set_paper(A3)
    sheet.fit_to_pages(1, 0)
    sheet.set_h_pagebreaks(breaks[1:])


def _row_height(texts: Iterable[str], widths: Iterable[int]) -> int:
    """Not every program fits a row to its wrapped text."""
    lines = (
        sum(len(textwrap.wrap(part, width)) if len(part) > width else 1 for part in text.split("\n"))
        for text, width in zip(texts, widths, strict=False)
    )
    return min(TEXT_LINE * max(lines) + 3, HIGHEST_ROW)


def _day_cells(day: Day) -> list[str]:
    jobs = [f"{one.time}  {one.task.key}  {one.task.order.tag}\n{one.words}".strip() for one in day.entries]
    return [*jobs, day.note] if day.note else jobs


def _load(book: Book, name: str, timeline: Timeline, spans: Spans) -> None:
    days, found = daily_loads(timeline.backlog.clock, loads(timeline, spans, timeline.length), timeline.length)
    years = len({day.year for day in days}) > 1
    titles = [day_words(day) + (f" {day.year}" if years else "") for day in days]
    widths = dict(zip(FIRST_HEADINGS["Load"], (30, 13, 10), strict=True)) | dict.fromkeys(titles, 12 + 4 * years)
    sheet, row = book.sheet(name, widths, LOCKED, frozen_columns=3), 1
    share, top = book.style(num_format="0%", bold=True), book.style(top=1, top_color="#AAB2BA")
    for load in found:
        planned = [sum(load.planned), *load.planned]
        book.line(sheet, row, (load.resource, "Planned (h)", *planned), style=top)
        if load.net is not None:
            net = [sum(load.net), *load.net]
            book.line(sheet, row + 1, ("Available (h)", *net), 1)
            shares: list[Cell] = [used / hours if hours else None for used, hours in zip(planned, net, strict=True)]
            book.line(sheet, row + 2, ("Load", *shares), 1, share)
            sheet.conditional_format(row + 2, 2, row + 2, 2 + len(days), LOAD_BAR)
        row += 1 if load.net is None else 3
        for title, own in (("Lent (h)", load.lent), ("Borrowed (h)", load.borrowed)):
            if any(own):
                book.line(sheet, row, (title, sum(own), *own), 1)
                row += 1
        if load.resource in timeline.load_shares:
            book.line(sheet, row, ("Load allowed", timeline.load_shares[load.resource]), 1, share)
            row += 1


def _stops(book: Book, name: str, timeline: Timeline, spans: Spans) -> None:
    """One row for each order. A stop's hours stand in its first row alone, so that the column adds up."""
    if not (found := outages(timeline, spans)):
        return
    backlog, moment, row = timeline.backlog, timeline.backlog.clock.moment, 0
    headings = (*FIRST_HEADINGS["Stops"], "Job from", "Job to", "Window", "Remarks")
    sheet = book.sheet(name, dict(zip(headings, (16, 26, 21, 21, 11, 12, 38, 21, 21, 32, 32), strict=True)), LOCKED)
    for outage in found:
        for n, (span, stop) in enumerate(outage.work):
            edge, row = {} if n else {"top": 1, "top_color": "#AAB2BA"}, row + 1
            plain, when = book.style(align="left", **edge), book.style(num_format=MOMENT, align="left", **edge)
            whole = (outage.tag, outage.description, moment(outage.start), moment(outage.end))
            own = (stop.order, job_words(backlog, outage, stop), moment(span[0]), moment(span[1]))
            length = None if n else (outage.end - outage.start) / HOUR
            cells: tuple[Cell, ...] = (*whole, length, *own, outage.window, outage.remarks)
            for column, cell in enumerate(cells):
                book.write(sheet, row, column, cell or None, when if isinstance(cell, datetime) else plain)
    sheet.autofilter(0, 0, row, len(headings) - 1)


def _summary(book: Book, name: str, timeline: Timeline, spans: Spans) -> None:
    figures, found = figures_of(timeline.backlog, spans), workability_of(timeline, spans)
    sheet = book.sheet(name, dict(zip(FIRST_HEADINGS["Summary"], (44, 14), strict=True)), LOCKED)
    rows = {
        "Labour planned (h)": figures.labour_hours,
        "Operations scheduled": figures.scheduled,
        "Operations left in the backlog": figures.left,
        "From Start to the last finish (h)": figures.makespan_hours,
        **named_figures(found),
    }
    if timeline.backlog.plan.assignments:
        rows |= named_team_figures(team_figures_of(timeline, spans, Roster(timeline, spans)))
    first = [words] if (words := headline(found)) else []
    book.line(sheet, 1, first, style=book.style(bold=True))
    for row, line in enumerate(rows.items(), 1 + len(first)):
        book.line(sheet, row, line)
