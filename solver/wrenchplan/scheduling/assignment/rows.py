"""From turns to rows of Names, and back. Turns come as rows of an operation and the columns of a turn."""

from collections import defaultdict
from datetime import datetime
from functools import cache

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.records import Assignment
from wrenchplan.model.roster import row_spans
from wrenchplan.scheduling.assignment.encoding import PeopleEncoding
from wrenchplan.scheduling.kernel.records import Ints
from wrenchplan.scheduling.kernel.simd import WIDTH
from wrenchplan.scheduling.kernel.workforce import END, FIRST, WHO


def earlier_turns(people: PeopleEncoding, first: Ints, end: Ints) -> Ints:
    """Of operations on which people relieved one another, where those rows still fill every place at these slots."""
    teams, turns = people.workforce.teams, list[tuple[int, ...]]()
    for op in np.flatnonzero(
        (teams["earlier_end"] - teams["earlier"] > teams["places_end"] - teams["places"]) & (first < end)
    ).tolist():
        turns += _as_turns(people, op, int(first[op]), int(end[op]))
    return np.array(turns, np.int64).reshape(-1, 5)


def _as_turns(people: PeopleEncoding, op: int, first: int, end: int) -> list[tuple[int, ...]]:
    workforce, team, clock = people.workforce, people.workforce.teams[op], people.timeline.backlog.clock
    slots = first + np.flatnonzero(np.diff(workforce.worked[team["calendar"], first : end + 1]))
    there: dict[int, NDArray[np.bool_]] = defaultdict(lambda: np.zeros(len(slots), np.bool_))
    for row in (row for row in people.earlier[people.tasks[op].key] if row.start and row.end):
        since, until = (clock.minute(moment) for moment in (row.start, row.end) if moment)
        there[people.number[row.person]] |= (since <= people.edges[slots]) & (people.edges[slots] < until)
    bounds = np.append(slots, end)
    runs = [
        (since, person, until)
        for person, flags in there.items()
        for since, until in bounds[np.flatnonzero(np.diff(flags, prepend=False, append=False))].reshape(-1, 2).tolist()
    ]
    holders, turns = workforce.seats["holders_end"] - workforce.seats["holders"], list[tuple[int, ...]]()
    for seat in sorted(workforce.lists[team["places"] : team["places_end"]].tolist(), key=holders.__getitem__):
        at = first
        while at < end:
            able = [
                run for run in runs if run[0] == at and workforce.holders[seat, run[1] // WIDTH] >> run[1] % WIDTH & 1
            ]
            if not able:
                return []
            runs.remove(able[0])
            turns.append((op, able[0][1], seat, at, able[0][2]))
            at = able[0][2]
    is_sound = team["turns"] + len(turns) < team["turns_end"] and not team["one_team"]
    return turns if is_sound else []


def assignments_of(people: PeopleEncoding, turns: Ints) -> tuple[Assignment, ...]:
    timeline, staff, moment = (
        people.timeline,
        people.timeline.backlog.staff,
        cache(people.timeline.backlog.clock.moment),
    )
    turns = turns[turns[:, 1 + WHO] < len(people.names)]
    ops, who, starts, ends = (
        turns[:, 0],
        turns[:, 1 + WHO],
        people.edges[turns[:, 1 + FIRST]],
        people.edges[turns[:, 1 + END]],
    )
    calendars = [staff.calendar_of(person) for person in people.records]
    in_turn = np.lexsort((starts, who, ops))
    ops, who, starts, ends = ops[in_turn], who[in_turn], starts[in_turn], ends[in_turn]
    goes_on = (np.diff(ops) == 0) & (np.diff(who) == 0) & (starts[1:] == ends[:-1])  # in another place
    begins, finishes = np.append(True, ~goes_on)[: len(ops)], np.append(~goes_on, True)[: len(ops)]
    ops, who, starts, ends = ops[begins], who[begins], starts[begins], ends[finishes]
    known: dict[object, list[tuple[datetime, datetime]]] = {}
    rows = []
    for op, person, start, end in np.stack((ops, who, starts, ends), axis=1).tolist():
        task, name = people.tasks[op], people.names[person]
        key = timeline.of(task), calendars[person], start, end
        if key not in known:
            known[key] = [(moment(a), moment(b)) for a, b in row_spans(timeline, key[0], name, start, end)]
        rows += [(task.row, since, person, task.key, until) for since, until in known[key]]
    return tuple(Assignment(key, people.names[person], since, until) for _, since, person, key, until in sorted(rows))
