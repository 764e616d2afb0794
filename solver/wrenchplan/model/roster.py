"""The plan's names in minutes, by operation and by person."""

from collections import defaultdict
from typing import NamedTuple

from wrenchplan.model.backlog import Spans
from wrenchplan.model.clock import HOUR
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.working_time import Stretch, WorkingTime

LONGEST_BREAK = 2 * HOUR  # after a longer pause, it is another shift


class Turn(NamedTuple):
    """One row of Names."""

    start: int
    end: int
    key: str
    person: str
    row: int
    worked: list[Stretch]  # without the operation's pauses


class Roster:
    """Rows that name nobody, or no operation, are passed over here and reported by the checks."""

    def __init__(self, timeline: Timeline, spans: Spans) -> None:
        backlog, turns = timeline.backlog, []
        for row, assignment in enumerate(backlog.plan.assignments):
            give_way()
            task = backlog.tasks.get(assignment.operation)
            if task and assignment.start and assignment.end and assignment.person in backlog.staff.people:
                start, end = backlog.clock.minute(assignment.start), backlog.clock.minute(assignment.end)
                first, last = spans.get(task.key, (0, 0))
                worked = timeline.of(task).within(max(start, first), min(end, last))
                turns.append(Turn(start, end, task.key, assignment.person, row, worked))
        self.of_operation: dict[str, list[Turn]] = defaultdict(list)
        self.of_person: dict[str, list[Turn]] = defaultdict(list)
        for turn in sorted(turns):
            self.of_operation[turn.key].append(turn)
            self.of_person[turn.person].append(turn)

    def team(self, key: str) -> list[str]:
        return list(dict.fromkeys(turn.person for turn in self.of_operation.get(key, ())))


def row_spans(timeline: Timeline, works: WorkingTime, name: str, start: int, end: int) -> list[Stretch]:
    """The rows of Names for someone who does all of an operation's work between two moments.

    A row spans only a short break of their own calendar, in which they cannot be elsewhere.
    """
    stretches, staff = works.within(start, end), timeline.backlog.staff
    rows = stretches[:1]
    for first, last in stretches[1:]:
        paused = rows[-1][1]
        if first - paused > LONGEST_BREAK or timeline.calendar(staff.calendar_of(staff.people[name])).between(
            paused, first
        ):
            rows.append((first, last))
        else:
            rows[-1] = rows[-1][0], last
    return rows


def teams_of(plan: Plan) -> dict[str, dict[str, None]]:
    """The names on each operation."""
    teams: dict[str, dict[str, None]] = defaultdict(dict)
    for assignment in plan.assignments:
        teams[assignment.operation][assignment.person] = None
    return dict(teams)


def minutes_of(stretches: list[Stretch]) -> int:
    return sum([end - start for start, end in stretches])
