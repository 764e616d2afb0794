"""How the work is shared among the people, and how long their teams can be expected to take."""

from collections import Counter
from typing import NamedTuple

from wrenchplan.analysis.lending import loans_in
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import HOUR
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.roster import Roster, minutes_of
from wrenchplan.model.timeline import Timeline


def hours_by_person(timeline: Timeline, roster: Roster, until: int) -> ResultTable:
    rows: list[tuple[Cell, ...]] = []
    lent, is_shared = Counter[str](), bool(timeline.backlog.staff.shared_trades)
    for loan in loans_in(timeline, roster):
        lent[loan.person] += loan.end - loan.start
    for person in (person for people in timeline.backlog.staff.of_trade.values() for person in people):
        turns = roster.of_person.get(person.name, [])
        named, on_duty = sum(minutes_of(turn.worked) for turn in turns), timeline.duty(person.name).between(0, until)
        load = round(100 * named / on_duty) if on_duty else None
        operations = len({turn.key for turn in turns})
        rows.append((person.name, person.trade, person.crew, operations, named / HOUR, on_duty / HOUR, load))
        rows[-1] += (lent[person.name] / HOUR,) if is_shared else ()
    headings = ("Person", "Trade", "Crew", "Operations", "Named (h)", "On duty (h)", "Load (%)")
    return ResultTable("Hours", (*headings, "In other trades (h)") if is_shared else headings, rows)


class Expectation(NamedTuple):
    key: str
    efficiency_percent: float
    standard_hours: float
    hours: float


def expectations(backlog: Backlog, roster: Roster) -> list[Expectation]:
    """Where they differ from the Duration. A team has the mean pace of its hours, and unnamed places count as 100%.

    Work that has a Remaining is left out, as that is the team's own estimate.
    """
    found, people = [], backlog.staff.people
    for key, task in backlog.tasks.items():
        turns, operation = roster.of_operation.get(key), task.operation
        if turns and task.labour_minutes and operation.remaining_hours is None:
            worked = [(minutes_of(turn.worked), people[turn.person].efficiency_percent) for turn in turns]
            whole = max(task.labour_minutes, sum(minutes for minutes, _ in worked))
            percent = 100 + sum(minutes * (pace - 100) for minutes, pace in worked) / whole
            standard = operation.duration_hours if operation.standard_hours is None else operation.standard_hours
            hours = round(standard * 100 / percent, 2) if percent != 100 else standard
            if abs(hours - operation.duration_hours) * HOUR >= 1:
                found.append(Expectation(key, percent, standard, hours))
    return found
