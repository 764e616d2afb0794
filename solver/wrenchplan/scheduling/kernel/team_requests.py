"""What the kernel asks about teams while it places work.

It calls `_answer` by its address. So this is compiled once, and only for a plan with people, and not into every search.
"""

import numpy as np

from wrenchplan.scheduling.kernel.compiling import address_of, call_at, inlined, internal
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE
from wrenchplan.scheduling.kernel.simd import WIDTH, high_zeros, low_zeros
from wrenchplan.scheduling.kernel.team_choice import (
    ANY,
    AS_ONE_ORDER,
    FOR_PLACING,
    can_keep_team,
    choose_team,
    take_draft,
)
from wrenchplan.scheduling.kernel.team_ejection import take_from_others
from wrenchplan.scheduling.kernel.turns import book_team, clashes, clear_teams
from wrenchplan.scheduling.kernel.workforce import (
    CHAIN_LENGTH,
    COUNT,
    END,
    FIRST,
    NO_TEAMS,
    NOBODY,
    UNBOOKED,
    UNSTAFFED,
    WHO,
    Teams,
    Workforce,
)

FIND_LATER, FIND_EARLIER, BOOK, RELEASE, CLEAR, DRAFT, IN_THE_WAY = range(7)


@inlined
def ask(workforce: Workforce, teams: Teams, request: int, op: int, first: int, end: int) -> int:
    return call_at(workforce.address, workforce, teams, request, op, first, end)


def address_of_answers() -> int:
    return address_of(_answer, (NOBODY, NO_TEAMS, 0, 0, 0, 0))


def _answer(workforce: Workforce, teams: Teams, request: int, op: int, first: int, end: int) -> int:
    """To FIND: NOWHERE where there is a team, else the next start or the last finish that is worth trying.

    To BOOK: 1 where there is none. To RELEASE: -1 where there was none.
    To DRAFT a team at the cost of others: 1 where there is one. IN_THE_WAY gives one of those, or else books it.
    """
    if request == CLEAR:
        clear_teams(workforce, teams, end)
        return 0
    if request == DRAFT:
        return int(choose_team(workforce, teams, op, first, end, AS_ONE_ORDER))
    if request == IN_THE_WAY:
        return _in_the_way(workforce, teams, op)
    if request == RELEASE:
        had_none = teams.booked[op] == UNSTAFFED
        if not had_none:
            book_team(workforce, teams, op, -1)
        teams.booked[op] = UNBOOKED
        return -1 if had_none else 0
    can_keep = can_keep_team(workforce, teams, op, first, end, True)
    if request == BOOK:
        return _book(workforce, teams, op, first, end, can_keep)
    if can_keep or choose_team(workforce, teams, op, first, end, ANY):
        return NOWHERE
    if teams.marks[CHAIN_LENGTH] and take_from_others(workforce, teams, op, first, end, teams.marks[CHAIN_LENGTH], 0):
        book_team(workforce, teams, op, -1)
        return NOWHERE
    return _next_freed(workforce, teams, op, first) if request == FIND_LATER else _last_taken(workforce, teams, op, end)


@inlined
def _book(workforce: Workforce, teams: Teams, op: int, first: int, end: int, can_keep: bool) -> int:
    if can_keep:
        book_team(workforce, teams, op, 1)
        return 0
    for mode in range(FOR_PLACING, ANY - 1, -1):  # Load can stand in the way of the best
        if choose_team(workforce, teams, op, first, end, mode):
            take_draft(workforce, teams, op)
            return 0
    teams.booked[op] = UNSTAFFED
    return 1


@internal
def _changes(workforce: Workforce, teams: Teams, op: int, word: int, to_free: bool) -> int:
    """A bit for each slot in which one of its holders becomes free, or ceases to be."""
    changes, last_seat = 0, NOWHERE
    for seat in workforce.lists[workforce.teams[op].places : workforce.teams[op].places_end]:
        for n in range(workforce.seats[seat].holders, workforce.seats[seat].holders_end if seat != last_seat else 0):
            free = np.int64(teams.free[workforce.lists[n], word])
            before = free << 1 | (np.int64(teams.free[workforce.lists[n], word - 1]) >> WIDTH - 1 if word else 0)
            changes |= free & ~before if to_free else before & ~free  # type: ignore[assignment]
        last_seat = seat
    return changes & (1 << WIDTH) - 1


@inlined
def _next_freed(workforce: Workforce, teams: Teams, op: int, first: int) -> int:
    for word in range(first // WIDTH, teams.free.shape[1]):
        changes = _changes(workforce, teams, op, word, True) & -1 << max(0, first + 1 - word * WIDTH)
        if changes:
            return word * WIDTH + low_zeros(changes)
    return FAR


@inlined
def _last_taken(workforce: Workforce, teams: Teams, op: int, end: int) -> int:
    for word in range(end // WIDTH, -1, -1):
        changes = _changes(workforce, teams, op, word, False) & (1 << min(WIDTH, end - word * WIDTH)) - 1
        if changes:
            return word * WIDTH + 63 - high_zeros(changes)
    return 0


@inlined
def _in_the_way(workforce: Workforce, teams: Teams, op: int) -> int:
    for new in range(1, 1 + teams.draft[0, COUNT]):
        turn, first, end = (
            teams.people[teams.draft[new, WHO]].first_turn,
            teams.draft[new, FIRST],
            teams.draft[new, END],
        )
        while turn != NOWHERE and teams.turns[turn, FIRST] < end:
            if clashes(workforce, teams, turn, workforce.teams[op].calendar, first, end):
                return workforce.op_of[turn]
            turn = teams.next_turn[turn]
    take_draft(workforce, teams, op)
    return NOWHERE
