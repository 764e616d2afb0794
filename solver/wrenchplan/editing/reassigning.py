"""Giving someone's part in some operations to somebody else."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from wrenchplan.analysis.teams import places_of, seated
from wrenchplan.editing import EditError
from wrenchplan.editing.records import set_fields, with_operations_changed, with_records
from wrenchplan.editing.staffing import Diaries, rows_for
from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Assignment, Operation
from wrenchplan.model.staff import Seat
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import listed
from wrenchplan.model.working_time import Stretch, WorkingTime

EMPTY_PLACE = ""  # in place of the name of the one who leaves


class Part(NamedTuple):
    """What is handed over of one operation."""

    task: Task
    places: list[Seat]  # as if no name were fixed
    worked: WorkingTime
    mates: list[list[str]]  # each of the teams that stay meanwhile


class Candidate(NamedTuple):
    name: str
    other_trade: str  # in which they would work, if it is not their own
    objection: str  # empty where they are free


class Reassignment:
    def __init__(self, timeline: Timeline, plan: Plan, keys: Iterable[str], leaving: str) -> None:
        """Takes those operations in which `leaving` has a part. The timeline may lag behind moves of bars."""
        self._timeline, self._staff, self._plan, self.leaving = timeline, timeline.backlog.staff, plan, leaving
        own = dict.fromkeys(key for key in keys if key in plan.schedule.spans)
        self._rows = grouped_by((row for row in plan.assignments if row.operation in own), lambda row: row.operation)
        self._diaries = Diaries(timeline, (row for row in plan.assignments if row.operation not in own))
        self.parts = [part for key in own if (part := self._part(timeline.backlog.tasks[key]))]
        changing = {part.task.key for part in self.parts}
        for row in (row for key in own.keys() - changing for row in self._rows[key]):
            self._diaries.add(row)

    def _minutes(self, row: Assignment) -> Stretch:
        minute = self._timeline.backlog.clock.minute
        return (minute(row.start), minute(row.end)) if row.start and row.end else (0, 0)

    def _part(self, task: Task) -> Part | None:
        first, last = map(self._timeline.backlog.clock.minute, self._plan.schedule.spans[task.key])
        rows = [(*self._minutes(row), row.person) for row in self._rows[task.key]]
        places = places_of(self._staff, replace(task.operation, fixed_names=()))
        works = self._timeline.of(task)
        # It pauses for their absence only while it waits for them.
        if self.leaving in task.operation.fixed_names and self.leaving in self._staff.people:
            own = (row[:2] for row in rows if row[2] == self.leaving)
            away = WorkingTime(own).shared_with(self._timeline.absent_time(self.leaving))
            hours = self._timeline.calendar(self._staff.calendar_of(self._staff.people[self.leaving]))
            works = WorkingTime([*works.within(first, last), *away.shared_with(hours).stretches()])
        worked, mates = list[Stretch](), list[list[str]]()
        for start, end in pairwise(sorted({first, last, *(e for row in rows for e in row[:2] if first < e < last)})):
            team = list(dict.fromkeys(name for begins, ends, name in rows if begins <= start < ends))
            if (self.leaving in team if self.leaving else len(team) < len(places)) and works.between(start, end):
                worked += works.within(start, end)
                mates.append([name for name in team if name != self.leaving])
        return Part(task, places, WorkingTime(worked), mates) if worked else None

    def _lack(self, part: Part, name: str) -> str:
        """Why they cannot take the place, were they free."""
        staff, person = self._staff, self._staff.people[name]
        for mates in part.mates:
            if name in mates:
                return f"is on {part.task.key} already"
            taken = seated(staff, part.places, mates)
            if len(seated(staff, part.places, [*mates, name])) == len(taken):
                empty = [seat for n, seat in enumerate(part.places) if n not in taken]
                lacking = [
                    sorted(seat.qualifications - {*person.qualifications})
                    for seat in empty
                    if seat.trade in person.trades
                ]
                if lacking:
                    return f"does not hold {listed(min(lacking, key=len))}"
                return (
                    f"is no {' or '.join(dict.fromkeys(seat.trade for seat in empty))}" if empty else "is one too many"
                )
        return ""

    def lack(self, name: str) -> str:
        return next(filter(None, (self._lack(part, name) for part in self.parts)), "")

    def worked(self, part: Part, moved: Spans | None) -> WorkingTime:
        """When the part is worked, were the bars moved so."""
        span = moved.get(part.task.key) if moved else None
        return WorkingTime(self._timeline.of(part.task).within(*span)) if span else part.worked

    def hindrance(self, name: str, moved: Spans | None = None) -> str:
        """Why they are not free."""
        words, duty = self._timeline.backlog.clock.words, self._timeline.duty(name)
        for part in self.parts:
            worked = self.worked(part, moved)
            if off := worked.without(duty).starts:
                is_absent = self._timeline.absent_time(name).works_at(off[0])
                return f"is {'absent' if is_absent else 'off duty'} at {words(off[0])}"
            staying = (clash for clash in self._diaries.clashes(name, worked) if clash.key not in (moved or ()))
            if clash := min(staying, default=None):
                return f"is on {clash.key} at {words(clash.start)}"
        return ""

    def other_trade(self, name: str) -> str:
        staff = self._staff
        for part in self.parts:
            for n, sitter in seated(staff, part.places, [*part.mates[0], name]).items():
                if sitter == name and part.places[n].trade != staff.people[name].trade:
                    return part.places[n].trade
        return ""

    def candidates(self) -> list[Candidate]:
        """All who are qualified: the free ones first, and among them the own trade."""
        staff = self._staff
        able = {name for part in self.parts[:1] for seat in set(part.places) for name in staff.holders(seat)}
        others = dict.fromkeys(one.name for one in self._plan.people if one.name in able and one.name != self.leaving)
        names = (name for name in others if not self.lack(name))
        found = (Candidate(name, self.other_trade(name), self.hindrance(name)) for name in names)
        return sorted(found, key=lambda one: (bool(one.objection), bool(one.other_trade)))

    def _relief(self, part: Part, name: str) -> list[str]:
        """Those who hold the place on the other shifts. Work waits for its fixed names, so they are fixed too."""
        timeline, people, found = self._timeline, self._staff.people, []
        span = map(timeline.backlog.clock.minute, self._plan.schedule.spans[part.task.key])
        rest = WorkingTime(timeline.of(part.task).within(*span)).without(part.worked).without(timeline.duty(name))
        meanwhile = {self.leaving, name, *(mate for mates in part.mates for mate in mates)}
        for row in (row for row in self._rows[part.task.key] if row.person in people and row.person not in meanwhile):
            if rest.between(*self._minutes(row)) and not {*people[name].trades}.isdisjoint(people[row.person].trades):
                found.append(row.person)
                rest = rest.without(timeline.duty(row.person))
        return found

    def to(self, name: str) -> Plan:
        """The name becomes a fixed name. What breaks a rule is allowed here, and flagged by the checker."""
        if not self.parts:
            raise EditError(f"{self.leaving} has no part in it." if self.leaving else "It has no empty place.")
        for part in (part for part in self.parts if any(name in mates for mates in part.mates)):
            raise EditError(f"{name} is on {part.task.key} already.")
        parts = {part.task.key: part for part in self.parts}

        def fixed(one: Operation) -> Operation:
            kept = (other for other in one.fixed_names if other != self.leaving)
            return replace(one, fixed_names=tuple(dict.fromkeys((*kept, name, *self._relief(parts[one.key], name)))))

        rows = [row for row in self._plan.assignments if row.person != self.leaving or row.operation not in parts]
        rows += (row for part in self.parts for row in rows_for(self._timeline, part.task, name, part.worked))
        return with_records(with_operations_changed(self._plan, parts, fixed), assignments=rows)


def with_names_freed(plan: Plan, keys: Collection[str]) -> Plan:
    """The people stay on the work, but the next run may choose others."""
    return with_operations_changed(plan, keys, lambda one: set_fields(one, fixed_names=()))
