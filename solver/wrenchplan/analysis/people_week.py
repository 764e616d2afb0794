"""The week for the workshop's wall: people down, days across, and the jobs in the cells."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

from wrenchplan.analysis.lending import trades_worked
from wrenchplan.analysis.work_lists import TICK_BOX, TO_FILL_IN, Work, about_work, by_person, shifts_in, teams_in
from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import trade_names
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.roster import Roster, minutes_of
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import day_words, hours
from wrenchplan.model.working_time import Stretch, WorkingTime

LONGEST_SHIFT = 16 * HOUR  # anything longer is several shifts end to end, and is cut at midnight
LONGEST_TITLE, LONGEST_STEP = 70, 50  # characters in a cell
OFF, ABSENT, NO_TRADE = "Off", "Absent", "No trade"


class Entry(NamedTuple):
    """A line's part in one operation on one day."""

    time: str
    work: Work
    hands: int = 0  # of work that has no names

    @property
    def task(self) -> Task:
        return self.work.task

    @property
    def minutes(self) -> int:
        return minutes_of(self.work.worked) * max(1, self.hands)

    @property
    def words(self) -> str:
        """Title and step are shortened apart, so that a long title leaves room for the step."""
        order, trade = self.task.order, self.work.other_trade
        texts = {order.description: LONGEST_TITLE} | {self.task.operation.description: LONGEST_STEP}
        title = ": ".join(_shortened(text, most) for text, most in texts.items() if text)
        remark = f"({self.work.who})" if self.hands else f"(as {trade})" if trade else ""
        return " ".join(filter(None, ("BREAK-IN" if order.break_in else "", title, remark)))


class Day(NamedTuple):
    entries: list[Entry]
    absence: str = ""
    rest: str = ""  # the hours that are free, and those that the filter hides
    is_off: bool = False  # or absent for all of the shift

    @property
    def note(self) -> str:
        return ", ".join(filter(None, (self.absence, self.rest))) or (OFF if self.is_off and not self.entries else "")


class Line(NamedTuple):
    name: str
    trade: str
    days: list[Day]
    is_person: bool

    @property
    def about(self) -> list[str]:
        planned = sum(entry.minutes for day in self.days for entry in day.entries)
        return list(filter(None, (self.trade, hours(planned))))

    @property
    def has_work(self) -> bool:
        return any(day.entries for day in self.days)


class CrewWeek(NamedTuple):
    crew: str
    dates: list[date]
    lines: list[Line]

    @property
    def period(self) -> str:
        return " to ".join(dict.fromkeys(map(day_words, (self.dates[0], self.dates[-1])))) + f" {self.dates[-1].year}"


def _shortened(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


class PeopleWeek:
    """For the days between two minutes. Work that is not `kept` is not listed, and its hours are not called free."""

    def __init__(
        self, timeline: Timeline, spans: Spans, roster: Roster, period: Stretch, kept: Collection[str] | None = None
    ) -> None:
        self._timeline, self._spans, self._roster = timeline, spans, roster
        self._backlog, self._clock = timeline.backlog, timeline.backlog.clock
        self._kept, self._tasks = spans if kept is None else kept, [self._backlog.tasks[key] for key in spans]
        last = max(period[1], period[0] + 1)
        self._midnights = self._clock.midnights([(period[0], last)])
        self._free_within = self._clock.now, self._clock.end or timeline.length
        self._known_edges: dict[WorkingTime, list[int]] = {}

    def crews(self) -> list[CrewWeek]:
        """Seven days at a time. Weeks with no work are left out, and so are the crews that a filter leaves none."""
        lines = grouped_by([*self._people(), *self._unnamed()], lambda pair: pair[0])
        has_people = {crew: any(line.is_person for _, line in own) for crew, own in lines.items()}
        dates, found = [self._clock.moment(at).date() for at in self._midnights], list[CrewWeek]()
        is_whole = all(key in self._kept for key in self._spans)
        for first in range(0, len(dates), 7):
            days, week = slice(first, first + 7), list[CrewWeek]()
            for crew in sorted(lines, key=lambda crew: (not has_people[crew], crew.casefold())):
                own = [line._replace(days=line.days[days]) for _, line in lines[crew]]
                own = [one for one in own if one.is_person or one.has_work or any(day.rest for day in one.days)]
                if any(line.has_work or (line.is_person and is_whole) for line in own):
                    week.append(CrewWeek(crew, dates[days], own))
            found += week if any(line.has_work for one in week for line in one.lines) else []
        return found

    def person_sheets(self) -> Iterator[ResultTable]:
        """Each person's week, to be ticked off."""
        headings = ("Day", TICK_BOX, "Time", "Operation", "Job", "TAG", "Pri.", "Hours", "With", TO_FILL_IN[0])
        for week in self.crews():
            for line in (line for line in week.lines if line.is_person and line.has_work):
                rows: list[tuple[Cell, ...]] = []
                for today, day in zip(week.dates, line.days, strict=True):
                    own = [(None, one.time, *about_work(self._backlog, one.work)) for one in day.entries]
                    if words := day.absence if day.entries or day.is_off else day.note:
                        own.append(("–", None, None, words, None, None, None, None))
                    rows += [(None if n else day_words(today), *row, None) for n, row in enumerate(own)]
                yield ResultTable(f"{line.name}, {week.period}", headings, rows)

    def _edges(self, calendar: WorkingTime) -> list[int]:
        """Where one day ends and the next begins. A night shift belongs to the day on which it starts."""
        if calendar not in self._known_edges:
            shifts = ((own[0][0], own[-1][1]) for own in shifts_in(list(calendar.stretches())))
            short = WorkingTime(shift for shift in shifts if shift[1] - shift[0] <= LONGEST_SHIFT)
            midnights = [*self._midnights, self._midnights[-1] + DAY]
            self._known_edges[calendar] = [(short.stretch_at(at - 1) or (at, at))[1] for at in midnights]
        return self._known_edges[calendar]

    def _time(self, day: int, start: int, end: int) -> str:
        """After midnight it names the day, which is no longer the column's."""
        begins, ends = self._clock.words(start), self._clock.closing_words(end)
        weekday = f"{begins.split()[0]} " if start >= self._midnights[day] + DAY else ""
        return weekday + begins[-5:] + (f"–{ends[-5:]}" if end > start else "")

    def _entries(self, works: list[tuple[Work, int]], edges: list[int]) -> list[list[Entry]]:
        days: list[list[Entry]] = [[] for _ in self._midnights]
        for work, hands in works:
            give_way()
            (start, _), (_, end) = work.worked[0], work.worked[-1]
            first, last = bisect_right(edges, start) - 1, bisect_right(edges, max(start, end - 1))
            if start == end == edges[-1] == self._clock.end:  # a milestone that closes the period
                first -= 1
            worked = WorkingTime(work.worked)
            for day in range(max(0, first), min(last, len(days))):
                own = worked.within(edges[day], edges[day + 1]) if end > start else work.worked
                for shift in shifts_in(own):
                    days[day].append(
                        Entry(self._time(day, shift[0][0], shift[-1][1]), work._replace(worked=shift), hands)
                    )
        return [sorted(own, key=lambda one: (one.work.worked[0], one.task.key)) for own in days]

    def _day(self, entries: list[Entry], free: float, absence: str = "", is_off: bool = False) -> Day:
        hidden = sum(one.minutes for one in entries if one.task.key not in self._kept)
        rest = (f"{hours(hidden)} other work" if hidden else "", f"{hours(free)} free" if free >= 1 else "")
        return Day(
            [one for one in entries if one.task.key in self._kept], absence, ", ".join(filter(None, rest)), is_off
        )

    def _still_open(self, minute: int) -> int:
        """Hours before the status date or after End are not free."""
        return min(max(minute, self._free_within[0]), self._free_within[1])

    def _people(self) -> Iterator[tuple[str, Line]]:
        timeline, staff = self._timeline, self._backlog.staff
        works = by_person(timeline, self._spans, self._roster, self._tasks) if staff.people else {}
        for person in (one for one in self._backlog.plan.people if staff.people.get(one.name) is one):
            calendar, own = timeline.calendar(staff.calendar_of(person)), works.get(person.name, [])
            edges, duty, days = self._edges(calendar), timeline.duty(person.name), []
            missed = calendar.shared_with(timeline.absent_time(person.name))
            idle = duty.without(WorkingTime(stretch for work in own for stretch in work.worked))
            for day, entries in enumerate(self._entries([(work, 0) for work in own], edges)):
                whole = edges[day], edges[day + 1]
                is_off, away = not duty.between(*whole), missed.within(*whole)
                times = ", ".join(self._time(day, part[0][0], part[-1][1]) for part in _unbroken(away, duty))
                absence = "" if not away else ABSENT if is_off else f"{ABSENT} {times}"
                days.append(self._day(entries, idle.between(*map(self._still_open, whole)), absence, is_off))
            yield person.crew or person.trade, Line(person.name, person.trade, days, True)

    def _unnamed_work(self) -> dict[str, dict[str, list[tuple[Work, int]]]]:
        """By trade and crew. Open places go with the named people of their trade, or else with the operation's Crew."""
        staff, found = self._backlog.staff, defaultdict[str, dict[str, list[tuple[Work, int]]]](dict)
        for task in self._tasks:
            needs = [need for need in task.operation.needs if need.amount and need.resource in self._backlog.trades]
            for worked, team in teams_in(self._timeline, self._roster, task, self._spans[task.key]):
                trades = trades_worked(staff, task.operation, team)
                for amount, trade in needs:
                    named = [staff.people[name] for name in team if trades[name] == trade]
                    if (hands := amount - len(named)) > 0:
                        crew = named[0].crew or named[0].trade if named else task.operation.crew
                        work = Work(worked, task, f"{hands} {trade}")
                        found[trade].setdefault(crew or self._home_of(trade), []).append((work, hands))
                if not needs:
                    crew = task.operation.crew or self._home_of("")
                    found[""].setdefault(crew, []).append((Work(worked, task, ""), 0))
        return found

    def _home_of(self, trade: str) -> str:
        staff = self._backlog.staff
        crews = {person.crew or person.trade for person in staff.of_trade.get(trade, ())}
        return crews.pop() if len(crews) == 1 else "Not named" if staff.people else "Trades"

    def _unnamed(self) -> Iterator[tuple[str, Line]]:
        """A trade's free hours stand on one of its lines, so that they are not counted twice."""
        timeline, work_of = self._timeline, self._unnamed_work()
        about = "not named" if self._backlog.staff.people else ""
        for trade in dict.fromkeys(trade_names(self._backlog.plan)):
            capacity, hands, crews = timeline.capacity(trade), timeline.unnamed_hands(trade), work_of[trade]
            on_duty = capacity.where(capacity.values > 0)
            edges, home = self._edges(on_duty), self._home_of(trade)
            cuts = [self._still_open(edge) for edge in edges]
            free = hands.totals(cuts) * (not capacity.is_unlimited)
            for work, count in (one for own in crews.values() for one in own):
                worked = WorkingTime(work.worked)
                for day in range(max(0, bisect_right(edges, work.worked[0][0]) - 1), len(free)):
                    if edges[day] >= work.worked[-1][1]:
                        break
                    free[day] -= count * worked.between(cuts[day], cuts[day + 1])
            home = next(iter(crews)) if len(crews) == 1 else home
            for crew in dict.fromkeys([home, *crews]):
                days = [
                    self._day(own, free[n] if crew == home else 0, is_off=not on_duty.between(edges[n], edges[n + 1]))
                    for n, own in enumerate(self._entries(crews.get(crew, []), edges))
                ]
                yield crew, Line(trade, about, days, False)
        for crew, works in work_of[""].items() if not self._backlog.staff.people else ():  # drying takes nobody
            entries = self._entries(works, self._edges(WorkingTime([])))
            yield crew, Line(NO_TRADE, "", [self._day(own, 0) for own in entries], False)


def _unbroken(away: list[Stretch], duty: WorkingTime) -> list[list[Stretch]]:
    """An absence over a break is one absence."""
    parts: list[list[Stretch]] = []
    for stretch in away:
        if parts and not duty.between(parts[-1][-1][1], stretch[0]):
            parts[-1].append(stretch)
        else:
            parts.append([stretch])
    return parts
