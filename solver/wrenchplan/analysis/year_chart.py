"""What the year's chart shows, on the screen, on paper and in Excel: routines by TAG, each call's mark, and loads."""

from collections.abc import Collection, Sequence
from copy import copy
from datetime import date, timedelta
from enum import IntEnum
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.year import Year
from wrenchplan.model.areas import TagTree
from wrenchplan.model.clock import HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.results import ResultTable
from wrenchplan.model.routines import first_due
from wrenchplan.model.words import MONTHS, counted, day_words, number


class Mark(IntEnum):
    DUE = 0
    MOVED = 1
    PINNED = 2
    ORDER = 3


MARK_WORDS = {Mark.DUE: "In its due week", Mark.MOVED: "Moved", Mark.PINNED: "Pinned", Mark.ORDER: "Already an order"}
OUTSIDE_WORDS = "Outside its tolerance or window"


class Group(NamedTuple):
    tag: str
    title: str
    routines: list[int]  # by their number in the year


def dated(day: date) -> str:
    return f"{day_words(day)} {day.year}"


def matching_routines(plan: Plan, text: str) -> list[int]:
    """The rows in which every word is found. The TAGs above a routine's own count too, so an area can be asked for."""
    rows = list(range(len(plan.routines)))
    for word in text.casefold().split():
        texts = _searched_texts(plan)
        rows = [row for row in rows if word in texts[row]]
    return rows


_last_searched: list[tuple[object, list[str]]] = [(None, [])]  # so that only the first letter typed has to make them


def _searched_texts(plan: Plan) -> list[str]:
    known, texts = _last_searched[0]
    if known != (given := (plan.routines, plan.tags, plan.job_steps)):
        tree, about = TagTree(plan.tags), {tag.id: f"{tag.id} {tag.description}" for tag in plan.tags}
        steps, texts = grouped_by(plan.job_steps, lambda step: step.job_plan), []
        place = cache(lambda tag: " ".join([about.get(above, above) for above in tree.lineage(tag)]))
        for one in plan.routines:
            give_way()
            needs = [*one.needs, *(need for step in steps.get(one.job_plan, ()) for need in step.needs)]
            more = " ".join([need.resource for need in needs] + [str(value) for _, value in one.custom])
            texts.append(
                f"{one.id} {one.description} {one.every or ''} {one.job_plan} {place(one.tag)} {more}".casefold()
            )
        _last_searched[0] = given, texts
    return texts


class YearChart:
    """`words` choose the routines that are shown. The loads are always those of them all."""

    def __init__(self, year: Year, words: str = "") -> None:
        self.words, self.groups = words, _groups(year, words)
        self._first_call: list[int] = np.searchsorted(year.routine, np.arange(len(year.routines) + 1)).tolist()
        self.overdue = _overdue(year)  # by routine: since when
        self._take(year)

    def _take(self, year: Year) -> None:
        self.year, self.hours = year, year.hours()
        self.is_overloaded = self.hours > year.capacity + 1e-6
        kinds = [year.is_order, year.is_pinned, year.week != year.due_week]
        self.marks = np.select(kinds, [Mark.ORDER.value, Mark.PINNED.value, Mark.MOVED.value], Mark.DUE.value)
        self.is_outside = (year.allowed >> year.week & 1 == 0) | year.lacks_window

    def after_pinning(self, plan: Plan, call: int, week: int, is_pinned: bool) -> "YearChart":
        """The chart of a plan that differs in this alone, far sooner than a new one."""
        chart, year = copy(self), copy(self.year)
        year.plan, year.week, year.is_pinned = plan, year.week.copy(), year.is_pinned.copy()
        year.week[call], year.is_pinned[call] = week, is_pinned
        chart._take(year)
        return chart

    def lines(self, folded: Collection[str] = ()) -> list[int]:
        """From the top down: a routine's number, or `~n` for the heading of group n."""
        lines = []
        for n, group in enumerate(self.groups):
            lines.append(~n)
            lines += () if group.tag in folded else group.routines
        return lines

    def calls_of(self, routine: int) -> range:
        return range(self._first_call[routine], self._first_call[routine + 1])

    def cells(self, routine: int) -> dict[int, list[int]]:
        """Its calls by week."""
        calls, found = self.calls_of(routine), dict[int, list[int]]()
        for call, week in zip(calls, self.year.week[calls.start : calls.stop].tolist(), strict=True):
            found.setdefault(week, []).append(call)
        return found

    def mark_of(self, calls: Sequence[int]) -> tuple[Mark, bool]:
        """For calls that share a cell: the most telling mark, and whether any is outside its tolerance or window."""
        return Mark(max(self.marks[call] for call in calls)), any(self.is_outside[call] for call in calls)

    def group_counts(self, group: Group) -> tuple[list[int], set[int]]:
        """Its number of calls in each week, and the weeks in which one is outside its tolerance or window."""
        calls = np.array([call for routine in group.routines for call in self.calls_of(routine)], np.int64)
        weeks = self.year.week[calls]
        return np.bincount(weeks).tolist(), set(weeks[self.is_outside[calls]].tolist())

    def months(self) -> list[tuple[str, int, int]]:
        """Each with its first week and their number. A week belongs to the month of its Thursday."""
        thursdays = [monday + timedelta(days=3) for monday in self.year.mondays]
        found, first = list[tuple[str, int, int]](), 0
        for (year, month), days in groupby(thursdays, lambda day: (day.year, day.month)):
            count = len(list(days))
            found.append((MONTHS[month - 1] + (f" {year}" if month == 1 or not first else ""), first, count))
            first += count
        return found

    def week_number(self, week: int) -> int:
        return self.year.mondays[week].isocalendar().week

    def week_words(self, week: int) -> str:
        return f"Week {self.week_number(week)}, from {dated(self.year.mondays[week])}"

    def labour_hours(self, routine: int) -> float:
        return round(float(self.year.minutes[routine].sum()) / HOUR, 2)

    def load_words(self, trade: int, week: int) -> str:
        work, on_duty = self.hours[trade, week], self.year.capacity[trade, week]
        of = f" of {number(on_duty)} h on duty" if np.isfinite(on_duty) else ""
        over = f", {number(work - on_duty)} h too many" if self.is_overloaded[trade, week] else ""
        return f"{self.year.trades[trade]}: {number(work)} h{of}{over}"

    def routine_words(self, routine: int) -> list[str]:
        one = self.year.routines[routine]
        lines = [f"{one.id} {one.description}".strip(), f"Every {one.every}" if one.every else ""]
        return [*lines, f"Overdue since {dated(self.overdue[routine])}" if routine in self.overdue else ""]

    def call_words(self, number_of_call: int) -> list[str]:
        year, (routine, due, earliest, latest) = self.year, self.year.calls[number_of_call]
        minutes = zip(year.trades, year.minutes[year.routine[number_of_call]].tolist(), strict=True)
        lines = [
            f"{routine.id} {routine.description}".strip(),
            f"Due {dated(due)}",
            f"May be done from {day_words(earliest)} to {day_words(latest)}" if earliest < latest else "No tolerance",
            ", ".join(f"{trade} {number(own / HOUR)} h" for trade, own in minutes if own),
            self.state_words(number_of_call),
        ]
        return list(filter(None, lines))

    def state_words(self, call: int) -> str:
        year, mark = self.year, Mark(self.marks[call])
        late = int(year.week[call] - year.due_week[call])
        parts = ["Pinned"] if mark is Mark.PINNED else []
        if mark is Mark.ORDER:
            parts.append(f"Order {year.programme.orders[year.calls[call].routine.id, year.calls[call].due]}")
        if late:
            parts.append(f"{counted(abs(late), 'week')} {'later' if late > 0 else 'earlier'}")
        return ", ".join(filter(None, [*parts, self.fault_in(call, int(year.week[call]))]))

    def fault_in(self, call: int, week: int) -> str:
        """What is wrong with the call in that week, if anything."""
        year = self.year
        if not year.first_week[call] <= week <= year.last_week[call]:
            return "outside its tolerance"
        return "no window to stop it" if year.lacks_window[call] or not year.allowed[call] >> week & 1 else ""

    def week_table(self, week: int) -> tuple[list[int], ResultTable]:
        """The week's calls, of the routines that are shown and in their order."""
        year, in_week = self.year, np.flatnonzero(self.year.week == week).tolist()
        by_routine = grouped_by(in_week, lambda call: int(year.routine[call]))
        calls = [call for group in self.groups for routine in group.routines for call in by_routine.get(routine, ())]
        rows = []
        for call in calls:
            give_way()
            routine, due, *_ = year.calls[call]
            about = "; ".join(filter(None, (f"{routine.id} {routine.description}".strip(), self.state_words(call))))
            rows.append((day_words(due), self.labour_hours(int(year.routine[call])), about))
        return calls, ResultTable(self.week_words(week), ("Due", "h", "Routine"), rows)


def _groups(year: Year, words: str) -> list[Group]:
    """In the order of the TAG tree. Unknown TAGs follow, and last the routines with none."""
    tags, found = year.plan.tags, {year.plan.routines[row].id for row in matching_routines(year.plan, words)}
    shown = [n for n, routine in enumerate(year.routines) if routine.id in found]
    tree, place = TagTree(tags), {tag.id: n for n, tag in enumerate(tags)}
    by_tag, groups = grouped_by(shown, lambda n: year.routines[n].tag), []
    for tag in sorted(
        by_tag, key=lambda tag: (not tag, [place.get(one, len(tags)) for one in tree.lineage(tag)[::-1]])
    ):
        about = tags[place[tag]].description if tag in place else ""
        groups.append(Group(tag, f"{tag}  {about}".strip() or "No TAG", by_tag[tag]))
    return groups


def _overdue(year: Year) -> dict[int, date]:
    """Routines with a call that fell due before the year, and so has no week in it."""
    found, monday = {}, year.mondays[0]
    for n, routine in enumerate(year.routines):
        give_way()
        if (first := first_due(routine)) and first < monday:
            for call in year.programme.calls_of(routine, first, monday - timedelta(days=1))[:1]:
                found[n] = call.due
    return found
