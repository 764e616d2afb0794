"""The judge of who is named for what. It shares no code with the naming.

Whole columns of numbers tell which rows are wrong, and only those are put into words.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from wrenchplan.checks.reserve import broken_load, judged_by_names
from wrenchplan.checks.short_teams import NOT_STAFFED, Shortages
from wrenchplan.model.backlog import Spans
from wrenchplan.model.pacing import give_way, no_collecting
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.roster import Roster, furthest_before, rows_of
from wrenchplan.model.seating import fits
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import listed

HAND_OVER = "hand-over"


@no_collecting()
def name_problems(timeline: Timeline, spans: Spans) -> Iterator[Problem]:
    """Violations, and warnings of hand-overs and of short teams in trades that are not From people."""
    return iter(list(_problems(Roster(timeline, spans), spans)) if timeline.backlog.staff.people else ())


def _problems(roster: Roster, spans: Spans) -> Iterator[Problem]:
    for check in (_off_duty, _two_places, _without_a_place, _changed_teams):
        yield from check(roster)
    yield from _wrong_times(roster, spans)
    shortages = Shortages(roster)
    yield from shortages.problems()
    yield from _broken_loads(roster, spans, shortages.unnamed_minutes)
    yield from _hand_overs(roster)


def bars_further_work(problem: Problem) -> bool:
    """Whether a schedule with this problem is no base to build on. Missing names are not such: dates stand without."""
    return problem.severity is not Severity.WARNING and problem.code != NOT_STAFFED


def _about(roster: Roster, row: int, code: str, message: str, *others: str) -> Problem:
    give_way()
    plan = roster.timeline.backlog.plan
    severity = Severity.WARNING if code == HAND_OVER else Severity.VIOLATION
    operations = (plan.assignments[row].operation, *others)
    return Problem(code, severity, plan.place("Names", row, "Person"), message, operations)


def _named(roster: Roster, row: int) -> str:
    assignment = roster.timeline.backlog.plan.assignments[row]
    return f"{assignment.person} is named for {assignment.operation}"


def _wrong_times(roster: Roster, spans: Spans) -> Iterator[Problem]:
    is_wrong = (roster.start < roster.task_start[roster.task]) | (roster.end > roster.task_finish[roster.task])
    is_wrong |= np.bincount(roster.worked[0], minlength=len(roster.row)) == 0
    for row, task in rows_of(roster.row[is_wrong], roster.task[is_wrong]):
        fault = " at a time when it does not run" if roster.tasks[task].key in spans else ", which is not scheduled"
        yield _about(roster, row, "name-time", _named(roster, row) + fault)


def _off_duty(roster: Roster) -> Iterator[Problem]:
    timeline, (turn, starts, ends) = roster.timeline, roster.worked
    off = np.flatnonzero(roster.duties.between(roster.person[turn], starts, ends) < ends - starts)
    off = off[np.unique(turn[off], return_index=True)[1]]
    for row, person, start, end in rows_of(roster.row[turn[off]], roster.person[turn[off]], starts[off], ends[off]):
        at = timeline.backlog.clock.words(timeline.duty(roster.people[person].name).pauses(start, end)[0][0])
        yield _about(roster, row, "name-duty", f"{_named(roster, row)}, and is not on duty at {at}")


def _two_places(roster: Roster) -> Iterator[Problem]:
    backlog, (turn, starts, ends) = roster.timeline.backlog, roster.worked
    order = np.lexsort((ends, starts, roster.person[turn]))
    turn, starts, ends = turn[order], starts[order], ends[order]
    busy_until = furthest_before(roster.person[turn], ends)
    busy_with = np.maximum.accumulate(np.arange(len(turn)) * (ends > busy_until))
    twice = np.flatnonzero(starts < busy_until)
    twice = twice[np.unique(turn[twice], return_index=True)[1]]
    for row, other, start in rows_of(roster.row[turn[twice]], roster.task[turn[busy_with[twice - 1]]], starts[twice]):
        named, busy = backlog.plan.assignments[row], roster.tasks[other].key
        both = f"twice for {busy}" if busy == named.operation else f"for both {busy} and {named.operation}"
        yield _about(roster, row, "name-twice", f"{named.person} is named {both} at {backlog.clock.words(start)}", busy)


def _without_a_place(roster: Roster) -> Iterator[Problem]:
    """Tells each fault of a row, or of an operation's team, once."""
    teams, stints, faults = roster.teams, roster.stints, dict[object, Problem]()
    wrong = np.flatnonzero(np.array([None in seating.trades for seating in teams.seatings], bool)[teams.kind])
    moments = roster.moments(teams.task[wrong], teams.begun[wrong])
    for n, number, kind, minute in rows_of(wrong, teams.task[wrong], teams.kind[wrong], moments):
        task, seating, members = (roster.tasks[number], teams.seatings[kind], teams.stints_of(n))
        at, needs = roster.timeline.backlog.clock.words(minute), {name: n for n, name in task.operation.needs if n}
        people = roster.people_of(n)
        for row, person, trade in zip(stints.row[members].tolist(), people, seating.trades, strict=True):
            if trade:
                continue
            own = [trade for trade in person.trades if trade in needs]
            of_all = [name for name, some in task.operation.qualifications if not some]
            about: object = row
            if not own:
                code, message = "name-trade", f"{_named(roster, row)}, which needs no {' or '.join(person.trades)}"
            elif lacking := [name for name in of_all if name not in person.qualifications]:
                code, message = "name-qualification", f"{_named(roster, row)}, and does not hold {listed(lacking)}"
            elif seat := next((seat for seat in seating.empty if seat.trade in own and not fits(person, seat)), None):
                about, wanted = (number, seat), listed(sorted(seat.qualifications.difference(person.qualifications)))
                code, message = "name-qualification", f"too few of those named for {task.key} at {at} hold {wanted}"
            else:
                pairs = zip(people, seating.trades, strict=True)
                count = sum(taken in own if taken else bool(set(own) & set(one.trades)) for one, taken in pairs)
                about, wanted = (number, *own), listed([f"{needs[trade]} {trade}" for trade in own])
                code, message = "name-too-many", f"{task.key} needs {wanted}, and {count} are named at {at}"
            faults.setdefault(about, _about(roster, row, code, message))
    yield from faults.values()


def _changed_teams(roster: Roster) -> Iterator[Problem]:
    stints, clock = roster.stints, roster.timeline.backlog.clock
    is_one_team = np.array([task.operation.one_team for task in roster.tasks], bool)[stints.task]
    leaves = stints.left < roster.task_minutes[stints.task]
    changes = np.flatnonzero(is_one_team & (leaves | (stints.begun > 0)))
    done = np.where(stints.begun > 0, stints.begun, stints.left)
    changes = changes[np.lexsort((stints.begun[changes], done[changes]))]
    first = changes[np.unique(stints.task[changes], return_index=True)[1]]
    for n, at in rows_of(first, roster.moments(stints.task[first], done[first])):
        who = f"{roster.people[stints.person[n]].name} {'joins' if stints.begun[n] else 'leaves'} it"
        message = f"{roster.tasks[stints.task[n]].key} is marked One team, and {who} at {clock.words(at)}"
        yield _about(roster, int(stints.row[n]), "one-team", message)


def _hand_overs(roster: Roster) -> Iterator[Problem]:
    backlog, stints, (leaving, moments) = roster.timeline.backlog, roster.stints, roster.hand_overs
    turn, starts, ends = roster.worked
    own = np.isin(roster.person[turn], stints.person[leaving])
    work = defaultdict(list)
    for person, *stretch in rows_of(roster.person[turn[own]], ends[own], starts[own], roster.task[turn[own]]):
        work[person].append(stretch)
    for row, number, person, at in rows_of(stints.row[leaving], stints.task[leaving], stints.person[leaving], moments):
        task = roster.tasks[number]
        if task.operation.one_team:  # told as a violation
            continue
        leaves = f"{roster.people[person].name} leaves {task.key} unfinished at {backlog.clock.words(at)}"
        if other := next((roster.tasks[n] for end, start, n in work[person] if start <= at < end), None):
            ranks = (f"priority {one.order.priority}" for one in (other, task))
            message = f"{leaves}, for {other.key} ({' against '.join(ranks)})"
            yield _about(roster, row, HAND_OVER, message, other.key)
        else:
            yield _about(roster, row, HAND_OVER, f"{leaves}, while still on duty and with no other job")


def _broken_loads(roster: Roster, spans: Spans, unnamed: Mapping[str, Counter[int]]) -> Iterator[Problem]:
    timeline, stints = roster.timeline, roster.stints
    trades = sorted(judged_by_names(timeline.backlog)) if timeline.backlog.clock.end else []
    number = {trade: n for n, trade in enumerate(trades)}
    own = np.array([number.get(person.trade, -1) for person in roster.people], np.int64)[stints.person]
    counts = np.array([not task.order.break_in for task in roster.tasks], bool)
    for n, trade in enumerate(trades):
        minutes = np.bincount(stints.task, (stints.left - stints.begun) * (own == n), len(counts)).astype(np.int64)
        for task, more in unnamed.get(trade, {}).items():
            minutes[task] += more
        if minutes[counts].sum() > timeline.load_limit(trade):
            used = np.flatnonzero(minutes * counts)
            by_key = {roster.tasks[task].key: more for task, more in rows_of(used, minutes[used])}
            yield from broken_load(timeline, spans, trade, by_key)
