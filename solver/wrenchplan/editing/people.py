"""People's trades, qualifications and absences."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime, time

from wrenchplan.editing import EditError
from wrenchplan.editing.records import backlog_of, set_fields, with_records
from wrenchplan.model.clock import DAY, Clock
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Absence, JobStep, Operation, Person, Resource, ResourceKind
from wrenchplan.model.roster import LONGEST_BREAK
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import listed
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.schema.cells import folded
from wrenchplan.schema.names import Names


def qualifications_of(plan: Plan) -> list[str]:
    """All that anybody holds, or any operation or job plan requires."""
    held = {name for person in plan.people for name in person.qualifications}
    steps: list[Operation | JobStep] = [*plan.operations, *plan.job_steps]
    required = {one.qualification for step in steps for one in step.qualifications}
    return sorted(held | required, key=str.casefold)


def with_qualifications(plan: Plan, ticks: Mapping[tuple[int, str], bool]) -> Plan:
    """`ticks` is keyed by the person's row and the qualification."""
    people = list(plan.people)
    for (row, name), holds in ticks.items():
        held = people[row].qualifications
        if holds != (name in held):
            now = (*held, name) if holds else tuple(other for other in held if other != name)
            people[row] = replace(people[row], qualifications=now)
    return with_records(plan, people=people)


def with_other_trades(plan: Plan, ticks: Mapping[tuple[int, str], bool]) -> Plan:
    """`ticks` is keyed by the person's row and the trade."""
    people = list(plan.people)
    for (row, trade), can in ticks.items():
        has = people[row].other_trades
        if trade != people[row].trade and can != (trade in has):
            now = (*has, trade) if can else tuple(other for other in has if other != trade)
            people[row] = replace(people[row], other_trades=now)
    return with_records(plan, people=people)


def with_qualification_renamed(plan: Plan, old: str, new: str) -> Plan:
    new = checked_qualification(plan, new)
    people = (
        set_fields(one, qualifications=tuple(new if name == old else name for name in one.qualifications))
        for one in plan.people
    )

    def renamed(step: Operation | JobStep) -> Operation | JobStep:
        asked = (one._replace(qualification=new) if one.qualification == old else one for one in step.qualifications)
        return set_fields(step, qualifications=tuple(asked))

    operations, steps = map(renamed, plan.operations), map(renamed, plan.job_steps)
    return with_records(plan, people=people, operations=operations, job_steps=steps)


def checked_qualification(plan: Plan, typed: str) -> str:
    name = " ".join(typed.split())
    if not name or ";" in name or "," in name:
        raise EditError("A qualification needs a name, without a comma or a semicolon.")
    if name in qualifications_of(plan):
        raise EditError(f"{name} is already there.")
    return name


def with_trades_added(plan: Plan, trades: Iterable[str]) -> Plan:
    """Those that the plan does not know yet. Their people are their capacity."""
    match = Names(row.name for row in plan.resources)
    unknown = (trade for trade in trades if trade and match(trade) not in match.exact)
    new = {folded(trade): Resource(trade, from_people=True) for trade in unknown}
    plan = with_records(plan, resources=(*plan.resources, *new.values()))
    match = Names(row.name for row in plan.resources)
    people = (
        set_fields(one, trade=match(one.trade), other_trades=tuple(map(match, one.other_trades))) for one in plan.people
    )
    return with_records(plan, people=people)


def with_capacity_from_people(plan: Plan, is_on: bool) -> Plan:
    """For every trade that has people."""
    trades = {person.trade for person in plan.people}
    rows = (
        set_fields(row, from_people=is_on and row.name in trades) if row.kind is ResourceKind.TRADE else row
        for row in plan.resources
    )
    return with_records(plan, resources=rows)


def with_people_for_head_counts(plan: Plan) -> Plan:
    """A numbered person for each place of each trade that has no people yet, for the planner to rename."""
    staffed, numbers, people = {person.trade for person in plan.people}, Counter[str](), list(plan.people)
    for row in plan.resources:
        for _ in range(row.capacity or 0) if row.kind is ResourceKind.TRADE and row.name not in staffed else ():
            numbers[row.name] += 1
            name = f"{row.name} {numbers[row.name]}".replace(";", ",")
            people.append(Person(name, row.name, calendar=row.calendar or plan.settings.calendar))
    if not numbers:
        raise EditError("No trade has a head count and no people yet. Add trades on the Resources page.")
    return with_records(plan, people=people)


def with_absences(plan: Plan, names: Iterable[str], first: date, last: date) -> Plan:
    """For whole days, to which a night shift belongs if it begins on one. The names stay, for a replan to mend."""
    if last < first:
        raise EditError("The last day of the absence is before the first.")
    backlog, added = backlog_of(plan, ()), []
    clock, staff = backlog.clock, backlog.staff
    opens, closes = clock.minute(datetime.combine(first, time())), clock.closing(datetime.combine(last, time()))
    timeline, names = Timeline(backlog, closes + 2 * DAY), [name for name in names if name in staff.people]
    for name in names:
        hours = timeline.calendar(staff.calendar_of(staff.people[name]))
        start, end = (_after_night_shift(hours, midnight) for midnight in (opens, closes))
        if timeline.absent_time(name).between(start, end) < end - start:
            added.append(Absence(name, clock.moment(start), clock.closing_moment(end)))
    if not added:
        raise EditError(f"{listed(names, 3)}: that absence is there already." if names else "Select a person first.")
    return with_records(plan, absences=(*plan.absences, *added))


def _after_night_shift(hours: WorkingTime, midnight: int) -> int:
    """The end of the shift that runs over this midnight. With none, or work round the clock, midnight itself."""
    shifts = WorkingTime((start, end + LONGEST_BREAK) for start, end in hours.within(midnight - DAY, midnight + DAY))
    start, end = shifts.stretch_at(midnight) or (midnight, midnight)
    return max(midnight, end - LONGEST_BREAK) if start < midnight and end - start < DAY else midnight


def work_missed(plan: Plan, absences: Collection[Absence]) -> list[str]:
    """The operations for which people are named during these absences, in order of time."""
    clock, of_person, found = Clock(plan.settings), grouped_by(absences, lambda one: one.person), []
    for row in (row for row in plan.assignments if row.person in of_person):
        for away in of_person[row.person]:
            if not (row.start and row.end and away.start and away.until):
                continue
            if away.start < row.end and clock.minute(row.start) < clock.closing(away.until):
                found.append((row.start, row.operation))
    return list(dict.fromkeys(key for _, key in sorted(found)))
