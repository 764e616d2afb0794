"""The judge of who is named for what. It shares no code with the naming."""

from collections.abc import Iterator
from itertools import pairwise

from wrenchplan.model.backlog import Spans, Task
from wrenchplan.model.pacing import give_way
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.roster import Roster, Turn
from wrenchplan.model.staff import Seat
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours, listed

NOT_STAFFED = "not-staffed"


def name_problems(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    """Violations, and a warning for each team that is short."""
    backlog = timeline.backlog
    if not backlog.staff.people:
        return
    roster = Roster(timeline, spans)
    for turns in roster.of_person.values():
        for turn in turns:
            yield from (_about(timeline, turn, *fault) for fault in _own_faults(timeline, spans, turn))
        yield from _two_places(timeline, turns)
    teams = [problem for key in spans for problem in _team_problems(timeline, roster, backlog.tasks[key], spans[key])]
    if not roster.of_person and any(problem.message.endswith(_NAME_AGAIN) for problem in teams):
        message = 'nobody is named for this schedule yet; use "Name people", or schedule again'
        teams = [Problem(NOT_STAFFED, Severity.WARNING, Place("Names"), message)]
    yield from teams


def _about(timeline: Timeline, turn: Turn, code: str, message: str, *others: str) -> Problem:
    place = timeline.backlog.plan.place("Names", turn.row, "Person")
    return Problem(code, Severity.VIOLATION, place, message, (turn.key, *others))


def _own_faults(timeline: Timeline, spans: Spans, turn: Turn) -> Iterator[tuple[str, str]]:
    give_way()
    backlog = timeline.backlog
    person, operation = backlog.staff.people[turn.person], backlog.tasks[turn.key].operation
    named, span = f"{person.name} is named for {turn.key}", spans.get(turn.key)
    if not span:
        yield "name-time", f"{named}, which is not scheduled"
    elif not turn.worked or turn.start < span[0] or turn.end > span[1]:
        yield "name-time", f"{named} at a time when it does not run"
    if all(need.resource != person.trade for need in operation.needs):
        yield "name-trade", f"{named}, which needs no {person.trade}"
    lacking = [name for name, some in operation.qualifications if not some and name not in person.qualifications]
    if lacking:
        yield "name-qualification", f"{named}, and does not hold {listed(lacking)}"
    duty = timeline.duty(person.name)
    if off := [pause for start, end in turn.worked for pause in duty.pauses(start, end)]:
        yield "name-duty", f"{named}, and is not on duty at {backlog.clock.words(off[0][0])}"


def _two_places(timeline: Timeline, turns: list[Turn]) -> Iterator[Problem]:
    busy_until, busy, told = 0, turns[0], set()
    for start, end, n in sorted((*stretch, n) for n, turn in enumerate(turns) for stretch in turn.worked):
        if start < busy_until and n not in told:
            told.add(n)
            both = f"twice for {busy.key}" if busy.key == turns[n].key else f"for both {busy.key} and {turns[n].key}"
            message = f"{busy.person} is named {both} at {timeline.backlog.clock.words(start)}"
            yield _about(timeline, turns[n], "name-twice", message, busy.key)
        if end > busy_until:
            busy_until, busy = end, turns[n]


def _team_problems(timeline: Timeline, roster: Roster, task: Task, span: tuple[int, int]) -> Iterator[Problem]:
    """Looks at each stretch of work in which the team stays the same, and tells each fault once."""
    backlog, people = timeline.backlog, timeline.backlog.staff.people
    turns, works = roster.of_operation.get(task.key, []), timeline.of(task)
    wanted = {trade: amount for amount, trade in task.operation.needs if trade in backlog.staff.of_trade}
    edges = sorted({*span, *(edge for turn in turns for edge in turn[:2] if span[0] < edge < span[1])})
    faults: dict[str, Problem] = {}
    short: dict[str, list[tuple[int, int, list[str]]]] = {}
    for start, end in pairwise(edges) if wanted else ():
        if not (worked := works.within(start, end)):
            continue
        team, at = [turn for turn in turns if turn.start <= start < turn.end], worked[0][0]
        for trade, amount in wanted.items():
            own = [turn for turn in team if people[turn.person].trade == trade]
            if len(own) > amount:
                message = f"{task.key} needs {amount} {trade}, and {len(own)} are named at {backlog.clock.words(at)}"
                faults.setdefault(trade, _about(timeline, own[-1], "name-too-many", message))
            elif len(own) < amount:
                short.setdefault(trade, []).append((at, works.between(start, end), [turn.person for turn in own]))
        for name, some in task.operation.qualifications if team else ():
            without = sum(name not in people[turn.person].qualifications for turn in team)
            if some and without > task.people - _holders_due(timeline, task, name):
                message = f"too few of those named for {task.key} at {backlog.clock.words(at)} hold {name}"
                faults.setdefault(f"{name};", _about(timeline, team[0], "name-qualification", message))
    yield from faults.values()
    for trade, gaps in short.items():
        at, _, team_then = gaps[0]
        message = (
            f"{task.key} lacks {wanted[trade] - len(team_then)} of its {wanted[trade]} {trade} for "
            f"{hours(sum(gap[1] for gap in gaps))} from {backlog.clock.words(at)}: "
            f"{_why_short(timeline, roster, task, trade, at, team_then)}"
        )
        place = backlog.plan.place("Operations", task.row, "Needs")
        yield Problem(NOT_STAFFED, Severity.WARNING, place, message, (task.key,))


def _holders_due(timeline: Timeline, task: Task, qualification: str) -> int:
    seats = timeline.backlog.staff.seats(task.operation)
    return sum(count for seat, count in seats.items() if qualification in seat.qualifications)


_NAME_AGAIN = "free, so name the people again"


def _why_short(timeline: Timeline, roster: Roster, task: Task, trade: str, at: int, team: list[str]) -> str:
    staff = timeline.backlog.staff
    seats = {seat: count for seat, count in staff.seats(task.operation).items() if seat.trade == trade}
    unfilled = (seat for seat, count in seats.items() if len(staff.holders(seat).intersection(team)) < count)
    seat = next(unfilled, Seat(trade, frozenset.intersection(*(seat.qualifications for seat in seats))))
    others = sorted(staff.holders(seat).difference(team))
    on_duty = [name for name in others if timeline.duty(name).works_at(at)]
    if not on_duty:
        return f"no {'other ' if team else ''}{seat} is {'on duty then' if others else 'in the People sheet'}"
    turns = ((name, turn) for name in on_duty for turn in roster.of_person.get(name, ()) if turn.start <= at < turn.end)
    doing = {name: turn.key for name, turn in turns if any(start <= at < end for start, end in turn.worked)}
    if free := [name for name in on_duty if name not in doing]:
        return f"{listed(free, 2)} {'is' if len(free) == 1 else 'are'} {_NAME_AGAIN}"
    return f"every {'other ' if team else ''}{seat} on duty is at work, on {listed(sorted(set(doing.values())), 3)}"
