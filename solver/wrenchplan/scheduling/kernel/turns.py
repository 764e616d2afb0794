"""Booking people's turns, with the running totals that follow from them."""

import numpy as np

from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import NOWHERE, Table
from wrenchplan.scheduling.kernel.simd import WIDTH, low_zeros
from wrenchplan.scheduling.kernel.tools import fill
from wrenchplan.scheduling.kernel.workforce import (
    BOOKED,
    COUNT,
    END,
    FIRST,
    OVER_LOAD,
    RETURNS,
    SEAT_OF,
    STEPS,
    UNBOOKED,
    WHO,
    Bits,
    Teams,
    Workforce,
)


@inlined
def working_bits(workforce: Workforce, calendar: int, word: int, first: int, end: int) -> int:
    low, high = max(first - word * WIDTH, 0), min(end - word * WIDTH, WIDTH)
    return workforce.works[calendar, word] & ((1 << high) - (1 << low))


@inlined
def first_missing(workforce: Workforce, bits: Bits, row: int, calendar: int, first: int, end: int) -> int:
    """The first working slot between these that the row lacks, or `end`."""
    for word in range(first // WIDTH, (end - 1) // WIDTH + 1):
        missing = working_bits(workforce, calendar, word, first, end) & ~np.int64(bits[row, word])
        if missing:
            return word * WIDTH + low_zeros(missing)
    return end


@inlined
def has(bits: Bits, row: int, n: int) -> bool:
    return bits[row, n // WIDTH] >> n % WIDTH & 1 > 0


@inlined
def turns_of(workforce: Workforce, turns: Table, op: int) -> range:
    heading = workforce.teams[op].turns
    return range(heading + 1, heading + 1 + turns[heading, COUNT])


@inlined
def minutes_between(workforce: Workforce, op: int, first: int, end: int) -> int:
    return workforce.worked[workforce.teams[op].calendar, end] - workforce.worked[workforce.teams[op].calendar, first]


@inlined
def clashes(workforce: Workforce, teams: Teams, turn: int, calendar: int, first: int, end: int) -> bool:
    """Whether the turn works in one of the calendar's slots between these."""
    first, end, own = max(first, teams.turns[turn, FIRST]), min(end, teams.turns[turn, END]), workforce.op_of[turn]
    for word in range(first // WIDTH, (end - 1) // WIDTH + 1 if first < end else 0):
        if working_bits(workforce, calendar, word, first, end) & workforce.works[workforce.teams[own].calendar, word]:
            return True
    return False


@inlined
def _order_of(workforce: Workforce, turn: int) -> int:
    return NOWHERE if turn == NOWHERE else workforce.teams[workforce.op_of[turn]].order


@inlined
def _link(workforce: Workforce, teams: Teams, turn: int, sign: int) -> None:
    """Into the person's list, or out of it. A return is a change of order that leads to one they have been on."""
    person, order = teams.people[teams.turns[turn, WHO]], _order_of(workforce, turn)
    before, after, is_new, other = NOWHERE, NOWHERE, True, person.first_turn
    while other != NOWHERE and (is_new or after == NOWHERE):
        if other != turn:
            is_new &= _order_of(workforce, other) != order
            if after == NOWHERE and teams.turns[other, FIRST] > teams.turns[turn, FIRST]:
                after = other
            elif after == NOWHERE:
                before = other
        other = teams.next_turn[other]
        teams.marks[STEPS] += 1
    teams.next_turn[turn] = after
    if before == NOWHERE:
        person.first_turn = turn if sign > 0 else after
    else:
        teams.next_turn[before] = turn if sign > 0 else after
    last, following = _order_of(workforce, before), _order_of(workforce, after)
    changes = (last != order) + (following != order) - (last != following)
    teams.marks[RETURNS] += sign * (changes - is_new - (max(before, after) == NOWHERE))


@inlined
def _over_load(workforce: Workforce, teams: Teams, trade: int) -> int:
    return min(max(0, teams.trades[trade].minutes - workforce.limits[trade]), teams.trades[trade].unpinned)


@internal
def book_turn(workforce: Workforce, teams: Teams, turn: int, sign: int) -> None:
    op, person = workforce.op_of[turn], teams.turns[turn, WHO]
    first, end, team = teams.turns[turn, FIRST], teams.turns[turn, END], workforce.teams[op]
    for word in range(first // WIDTH, (end - 1) // WIDTH + 1):
        teams.free[person, word] ^= working_bits(workforce, team.calendar, word, first, end)
    _link(workforce, teams, turn, sign)
    minutes, trade = sign * minutes_between(workforce, op, first, end), workforce.people[person].trade
    teams.people[person].minutes += minutes
    if team.counts:
        teams.marks[OVER_LOAD] -= _over_load(workforce, teams, trade)
        teams.trades[trade].minutes += minutes
        teams.trades[trade].unpinned += 0 if team.pinned else minutes
        teams.marks[OVER_LOAD] += _over_load(workforce, teams, trade)


@internal
def book_team(workforce: Workforce, teams: Teams, op: int, sign: int) -> None:
    for turn in turns_of(workforce, teams.turns, op):
        if teams.turns[turn, WHO] != NOWHERE:
            book_turn(workforce, teams, turn, sign)
    teams.booked[op] = BOOKED if sign > 0 else UNBOOKED


@internal
def clear_teams(workforce: Workforce, teams: Teams, slots: int) -> None:
    """Nobody is booked beyond so many slots."""
    for person in range(len(teams.people)):
        teams.people[person].first_turn, teams.people[person].minutes = NOWHERE, 0
        for word in range(min(slots // WIDTH + 1, teams.free.shape[1])):
            teams.free[person, word] = workforce.duties[workforce.people[person].duty, word]
    for trade in range(len(teams.trades)):
        teams.trades[trade].minutes = teams.trades[trade].unpinned = 0
    fill(teams.booked, UNBOOKED)
    teams.marks[RETURNS] = teams.marks[OVER_LOAD] = 0


@internal
def copy_turns(workforce: Workforce, source: Table, target: Table, first_op: int, end_op: int) -> None:
    for op in range(first_op, min(end_op, len(workforce.teams))):
        heading = workforce.teams[op].turns
        for turn in range(heading, heading + 1 + source[heading, COUNT]):
            for column in range(4):
                target[turn, column] = source[turn, column]


@inlined
def keep_best_turns(workforce: Workforce, teams: Teams) -> None:
    copy_turns(workforce, teams.turns, teams.best_turns, 0, len(workforce.teams))


@inlined
def is_on(workforce: Workforce, teams: Teams, op: int, person: int) -> bool:
    is_found = False
    for turn in turns_of(workforce, teams.turns, op):
        is_found |= teams.turns[turn, WHO] == person
    return is_found


@inlined
def newcomers(workforce: Workforce, teams: Teams, op: int) -> int:
    """How many of its team could have been on its sibling too, and were not. One who relieves another counts too."""
    team, reliefs = workforce.teams[op], 0
    if team.sibling == NOWHERE or teams.booked[op] != BOOKED or teams.booked[team.sibling] != BOOKED:
        return 0
    count = team.in_common
    for own in (team, workforce.teams[team.sibling]):
        count = min(count, teams.turns[own.turns, COUNT])
        reliefs = max(reliefs, teams.turns[own.turns, COUNT] - (own.places_end - own.places))
    for turn in turns_of(workforce, teams.turns, op):
        count -= is_on(workforce, teams, team.sibling, teams.turns[turn, WHO])
    return max(0, count + reliefs)


@inlined
def is_borrowed(workforce: Workforce, teams: Teams, turn: int) -> bool:
    return workforce.people[teams.turns[turn, WHO]].trade != workforce.seats[teams.turns[turn, SEAT_OF]].trade


@inlined
def changed_names(workforce: Workforce, teams: Teams, op: int) -> int:
    team, count = workforce.teams[op], 0
    for n in range(team.earlier, team.earlier_end if teams.booked[op] == BOOKED else 0):
        count += not is_on(workforce, teams, op, workforce.lists[n])
    return count
