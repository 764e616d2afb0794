"""People for work whose times are settled: a sweep, ejection chains for what it misses, and then annealing."""

import math

from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints
from wrenchplan.scheduling.kernel.team_choice import (
    EJECTED_TEAM,
    HAD_IT,
    IN_ITS_CREW,
    NO_NAME,
    OTHER_TRADE,
    SAME_CREW,
    SAME_PAIR,
    can_keep_team,
    choose_team,
    take_draft,
)
from wrenchplan.scheduling.kernel.team_ejection import take_from_others
from wrenchplan.scheduling.kernel.tools import below, chance
from wrenchplan.scheduling.kernel.turns import (
    book_team,
    book_turn,
    changed_names,
    first_missing,
    has,
    is_borrowed,
    minutes_between,
    newcomers,
    turns_of,
)
from wrenchplan.scheduling.kernel.workforce import (
    BOOKED,
    COUNT,
    END,
    FIRST,
    NOISE,
    OVER_LOAD,
    RETURNS,
    SEAT_OF,
    STAMP,
    STEPS,
    WHO,
    Teams,
    Workforce,
)

# What a naming costs, beside the costs in team_choice.py
TEAM_CHANGE, NEWCOMER, RETURN, MINUTES_BORROWED, MINUTE_OVER_LOAD, UNEVEN = 70, 50, 25, 4, 20, 15
MOST_SWAPPED = 24  # turns


@compiled
def sweep(workforce: Workforce, teams: Teams, first: Ints, end: Ints, ops: Ints, mode: int) -> None:
    """Gives each operation its last team, or else the best. In order of time, people who are alike never run out."""
    for op in ops:
        if teams.booked[op] == BOOKED:
            continue
        if can_keep_team(workforce, teams, op, first[op], end[op], False):
            book_team(workforce, teams, op, 1)
        elif choose_team(workforce, teams, op, first[op], end[op], mode):
            take_draft(workforce, teams, op)


@compiled
def free_people_for(
    workforce: Workforce, teams: Teams, first: Ints, end: Ints, ops: Ints, length: int, steps: int
) -> None:
    """An ejection chain for each operation that has no team."""
    steps += teams.marks[STEPS]
    teams.marks[NOISE] = 0 if length < 10 else EJECTED_TEAM
    for op in ops:
        if teams.booked[op] != BOOKED and teams.marks[STEPS] < steps:
            take_from_others(workforce, teams, op, first[op], end[op], length, FAR)
    teams.marks[NOISE] = 0


@internal
def _team_cost(workforce: Workforce, teams: Teams, op: int) -> int:
    team, new = workforce.teams[op], newcomers(workforce, teams, op)
    cost = TEAM_CHANGE * (new > 0) + NEWCOMER * new + HAD_IT * changed_names(workforce, teams, op)
    for turn in turns_of(workforce, teams.turns, op) if teams.booked[op] == BOOKED else range(0):
        own, is_new_crew, is_new_pair = (
            workforce.people[teams.turns[turn, WHO]],
            turn > team.turns + 1,
            turn > team.turns + 1,
        )
        for before in range(team.turns + 1, turn):
            is_new_crew &= workforce.people[teams.turns[before, WHO]].crew != own.crew
            is_new_pair &= workforce.people[teams.turns[before, WHO]].pair != own.pair
        cost += SAME_CREW * is_new_crew + SAME_PAIR * is_new_pair + NO_NAME * own.has_no_name
        cost += IN_ITS_CREW * (team.crew not in (NOWHERE, own.crew))
        if is_borrowed(workforce, teams, turn):
            minutes = minutes_between(workforce, op, teams.turns[turn, FIRST], teams.turns[turn, END])
            cost += OTHER_TRADE // 2 + minutes // MINUTES_BORROWED
    teams.marks[STEPS] += 8
    return cost


@inlined
def _unevenness(workforce: Workforce, teams: Teams, person: int) -> float:
    return UNEVEN * teams.people[person].minutes ** 2 / workforce.people[person].fair_minutes ** 2


@inlined
def _running_cost(teams: Teams) -> int:
    return RETURN * teams.marks[RETURNS] + MINUTE_OVER_LOAD * teams.marks[OVER_LOAD]


@internal
def _cost_around(workforce: Workforce, teams: Teams, moved: Ints, seen: Ints, one: int, other: int) -> float:
    """Of all that depends on who has these turns."""
    teams.marks[STAMP] += 1
    cost = _running_cost(teams) + _unevenness(workforce, teams, one) + _unevenness(workforce, teams, other)
    for turn in moved:
        team = workforce.teams[workforce.op_of[turn]]
        for n in range(team.followers - 1, team.followers_end):
            op = workforce.op_of[turn] if n < team.followers else workforce.lists[n]
            if seen[op] != teams.marks[STAMP]:
                seen[op] = teams.marks[STAMP]
                cost += _team_cost(workforce, teams, op)
    return cost


@inlined
def _some_turn(workforce: Workforce, teams: Teams, op: int) -> int:
    heading = workforce.teams[op].turns
    is_staffed = teams.booked[op] == BOOKED and teams.turns[heading, COUNT] > 0
    return heading + 1 + below(teams.rng, teams.turns[heading, COUNT]) if is_staffed else NOWHERE


@inlined
def _some_partner(workforce: Workforce, teams: Teams, turn: int) -> int:
    """Often one who is on the step before or after, or who had the work."""
    team, seat = workforce.teams[workforce.op_of[turn]], workforce.seats[teams.turns[turn, SEAT_OF]]
    n = team.followers - 1 + below(teams.rng, team.followers_end - team.followers + 1)
    related = team.sibling if n < team.followers else workforce.lists[n]
    if team.earlier < team.earlier_end and below(teams.rng, 2):
        return workforce.lists[team.earlier + below(teams.rng, team.earlier_end - team.earlier)]
    known = _some_turn(workforce, teams, related) if related != NOWHERE and below(teams.rng, 2) else NOWHERE
    if known != NOWHERE:
        return teams.turns[known, WHO]
    return workforce.lists[seat.holders + below(teams.rng, seat.holders_end - seat.holders)]


@inlined
def _may_take(workforce: Workforce, teams: Teams, turn: int, person: int) -> bool:
    team, duty = workforce.teams[workforce.op_of[turn]], workforce.people[person].duty
    first, end = teams.turns[turn, FIRST], teams.turns[turn, END]
    if not has(workforce.holders, teams.turns[turn, SEAT_OF], person):
        return False
    if end < teams.turns[team.turns, END] and has(workforce.duties, duty, end):
        return False
    return first_missing(workforce, workforce.duties, duty, team.calendar, first, end) == end


@inlined
def _kempe_chain(workforce: Workforce, teams: Teams, moved: Ints, one: int, other: int, first: int, end: int) -> int:
    """Lists both people's turns in the shortest stretch around these slots that cuts none; 0 if they cannot swap."""
    mine, theirs = teams.people[one].first_turn, teams.people[other].first_turn
    count, reached = 0, 0
    while mine != NOWHERE or theirs != NOWHERE:
        if theirs == NOWHERE or (mine != NOWHERE and teams.turns[mine, FIRST] < teams.turns[theirs, FIRST]):
            turn, mine = mine, teams.next_turn[mine]
        else:
            turn, theirs = theirs, teams.next_turn[theirs]
        if teams.turns[turn, FIRST] >= max(reached, end):
            break
        count = 0 if reached <= teams.turns[turn, FIRST] and reached <= first else count
        moved[min(count, MOST_SWAPPED)], count, reached = turn, count + 1, max(reached, teams.turns[turn, END])
        teams.marks[STEPS] += 1
    for turn in moved[: min(count, MOST_SWAPPED)]:
        if not _may_take(workforce, teams, turn, one + other - teams.turns[turn, WHO]):
            return 0
    return count if count <= MOST_SWAPPED else 0


@internal
def _swap(workforce: Workforce, teams: Teams, moved: Ints, one: int, other: int) -> None:
    for turn in moved:
        book_turn(workforce, teams, turn, -1)
    for turn in moved:
        teams.turns[turn, WHO] = one + other - teams.turns[turn, WHO]
        book_turn(workforce, teams, turn, 1)


@compiled
def swap_people(
    workforce: Workforce, teams: Teams, ops: Ints, moved: Ints, seen: Ints, temperature: float, steps: int
) -> float:
    """Two people swap all their work in a stretch of time, again and again. Returns by how much the cost has risen."""
    steps, risen = steps + teams.marks[STEPS], 0.0
    while teams.marks[STEPS] < steps:
        teams.marks[STEPS] += 8
        turn = _some_turn(workforce, teams, ops[below(teams.rng, len(ops))])
        if turn == NOWHERE:
            continue
        one, other, last = teams.turns[turn, WHO], _some_partner(workforce, teams, turn), turn
        while teams.next_turn[last] != NOWHERE and below(teams.rng, 5) < 2:
            last = teams.next_turn[last]
        first, end = teams.turns[turn, FIRST], teams.turns[last, END]
        count = _kempe_chain(workforce, teams, moved, one, other, first, end) if one != other else 0
        if count:
            change = -_cost_around(workforce, teams, moved[:count], seen, one, other)
            _swap(workforce, teams, moved[:count], one, other)
            change += _cost_around(workforce, teams, moved[:count], seen, one, other)
            if change < -temperature * math.log(chance(teams.rng)) - 1e-6:
                risen += change
            else:
                _swap(workforce, teams, moved[:count], one, other)
    return risen
