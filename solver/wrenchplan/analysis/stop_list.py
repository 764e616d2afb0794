"""For the meeting with production: which machine stops when, for how long, and for which orders."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from wrenchplan.checks.stops import members_stopped_by, too_few_running
from wrenchplan.model.backlog import Backlog, Spans, Stop
from wrenchplan.model.clock import DAY, HOUR, WEEK
from wrenchplan.model.figures import stop_spans, stopped_times
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import counted, hours, listed
from wrenchplan.model.working_time import Stretch, WorkingTime


class Outage(NamedTuple):
    """An unbroken time for which a TAG stands still, with all the work that is done under cover of it."""

    start: int
    end: int
    tag: str
    description: str
    work: list[tuple[Stretch, Stop]]
    window: str
    remarks: str


def outages(timeline: Timeline, spans: Spans) -> list[Outage]:
    """From first to last. A stop that lies wholly within that of a TAG above it is listed under that one."""
    backlog = timeline.backlog
    placed = {stop: span for stop, span in stop_spans(backlog, spans).items() if span[0] < span[1]}
    stopped, descriptions = stopped_times(backlog, spans), {tag.id: tag.description for tag in backlog.plan.tags}

    def covering(pair: tuple[Stretch, Stop]) -> tuple[int, int, str]:
        (start, end), tag = pair[0], pair[1].tag
        for above in backlog.tag_tree.lineage(tag):
            if above in stopped and (around := stopped[above].stretch_at(start)) and end <= around[1]:
                (start, end), tag = around, above
        return start, end, tag

    found = []
    standbys = _Standbys(backlog, placed)
    for (start, end, tag), work in sorted(
        grouped_by(sorted((s, stop) for stop, s in placed.items()), covering).items()
    ):
        remarks = [*_shared_with_above(backlog, stopped, tag, start, end), *standbys.remarks(tag, start, end)]
        remarks += (
            f"{stop.order} is outside the windows of {stop.tag}"
            for span, stop in work
            if stop.tag != tag and _is_outside(timeline, stop.tag, *span)
        )
        window = _window_words(timeline, tag, start, end)
        found.append(Outage(start, end, tag, descriptions.get(tag, ""), work, window, "; ".join(remarks)))
    return found


def stop_table(backlog: Backlog, found: Sequence[Outage]) -> ResultTable:
    """For reading: what holds for a whole stop stands in its first row alone."""
    rows: list[Sequence[Cell]] = []
    for outage in found:
        machine = " ".join(filter(None, (outage.tag, outage.description)))
        whole = (machine, _period_words(backlog, outage.start, outage.end), (outage.end - outage.start) / HOUR)
        for n, (span, stop) in enumerate(outage.work):
            when = "throughout" if span == outage[:2] else _period_words(backlog, *span)
            own = (stop.order, job_words(backlog, outage, stop), backlog.orders[stop.order].priority, when)
            rows.append((None, None, None, *own, None, None) if n else (*whole, *own, outage.window, outage.remarks))
    headings = ("Machine", "Stopped", "Hours", "Order", "Job", "Pri.", "Worked on", "Window", "Remarks")
    return ResultTable(
        f"{counted(len(found), 'stop')} of {counted(len({one.tag for one in found}), 'TAG')}", headings, rows
    )


def job_words(backlog: Backlog, outage: Outage, stop: Stop) -> str:
    title = backlog.orders[stop.order].description or backlog.tasks[stop.operations[0]].title
    return title if stop.tag == outage.tag else f"{title} (stops {stop.tag})".lstrip()


def _moment_words(backlog: Backlog, words: str) -> str:
    """Within one week, the weekday says enough."""
    weekday, *_, time = words.split()
    end = backlog.clock.end
    return f"{weekday} {time}" if end is not None and end - backlog.clock.first_midnight <= WEEK else words


def _period_words(backlog: Backlog, start: int, end: int) -> str:
    clock = backlog.clock
    first, last = clock.words(start), clock.closing_words(end)
    if start >= 0 and end <= (clock.end or 0):
        first, last = _moment_words(backlog, first), _moment_words(backlog, last)
    is_one_day = (start - clock.first_midnight) // DAY == (end - 1 - clock.first_midnight) // DAY
    return f"{first}–{last.split()[-1]}" if is_one_day else f"{first} – {last}"


def _is_outside(timeline: Timeline, tag: str, start: int, end: int) -> bool:
    return bool(timeline.released(tag).pauses(max(0, start), min(end, timeline.length)))


def _window_words(timeline: Timeline, tag: str, start: int, end: int) -> str:
    backlog, governing = timeline.backlog, timeline.governing_tag(tag)
    if governing is None:
        return "any time"
    window = timeline.released(tag).stretch_at(max(0, start))
    if window is None or _is_outside(timeline, tag, start, end):
        return f"OUTSIDE the windows of {governing}"
    is_cut_off = window[1] >= min(timeline.length, backlog.clock.end or timeline.length)
    opening = _moment_words(backlog, backlog.clock.words(window[0]))
    when = f"from {opening} on" if is_cut_off else _period_words(backlog, *window)
    return when if governing == tag else f"{governing}: {when}"


def _shared_with_above(
    backlog: Backlog, stopped: Mapping[str, WorkingTime], tag: str, start: int, end: int
) -> Iterator[str]:
    for above in backlog.tag_tree.lineage(tag)[1:]:
        if above in stopped and (minutes := stopped[above].between(start, end)):
            yield f"{hours(minutes)} of it while {above} is stopped"


class _Standbys:
    def __init__(self, backlog: Backlog, placed: Mapping[Stop, Stretch]) -> None:
        self._backlog = backlog
        self._short = {standby: too_few_running(backlog, standby, placed) for standby in backlog.standbys}
        members = {member for standby in backlog.standbys for member in standby.members}
        within = ((tag, span) for stop, span in placed.items() for tag in backlog.tag_tree.lineage(stop.tag))
        by_member = grouped_by((pair for pair in within if pair[0] in members), lambda pair: pair[0])
        self._down = {member: WorkingTime(span for _, span in by_member.get(member, ())) for member in members}

    def remarks(self, tag: str, start: int, end: int) -> Iterator[str]:
        for standby, short in self._short.items():
            if not members_stopped_by(self._backlog, standby, tag):
                continue
            if minutes := short.between(start, end):
                yield f"TOO FEW of {listed(standby.members)} run for {hours(minutes)}"
            elif running := [member for member in standby.members if not self._down[member].between(start, end)]:
                yield f"{listed(running)} {'keep' if running[1:] else 'keeps'} running"
