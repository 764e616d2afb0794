"""The best team for one operation at one time.

The sets of people who can be seated at once form a matroid. So taking the cheapest first, and reseating along
augmenting paths, fills every place that can be filled. Somebody leaves a job only by going off duty.
"""

from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE
from wrenchplan.scheduling.kernel.tools import below
from wrenchplan.scheduling.kernel.turns import book_team, clashes, first_missing, has, minutes_between, turns_of
from wrenchplan.scheduling.kernel.workforce import (
    BOOKED,
    COUNT,
    END,
    FIRST,
    NEXT_END,
    NEXT_FIRST,
    NOISE,
    SEAT_OF,
    STAMP,
    STEPS,
    WHO,
    Teams,
    Workforce,
)

# What is asked for. The first two keep to Load.
ANY = 0  # whether there is a team at all
FOR_PLACING = 1  # the best for a schedule in the making
FOR_NAMING = 2  # the best where the times are settled
ONLY_EARLIER = 3  # only people who had the work before
BY_EJECTING = 4  # at the cost of other teams
AS_ONE_ORDER = 5  # that too, and with the same people for the order's next step

# What speaks for a person: they had the work, had it in their last shift, are on the step before or after, and so on
HAD_IT, BACK_ON_IT, IN_ITS_CREW, ON_SIBLING, SAME_CREW, SAME_PAIR, LAST_TIME = 1000, 380, 300, 150, 40, 9, 8
# What speaks against them
EJECTED_TEAM, LEAVES_EARLY, NO_NAME, BUSY_LATER, OTHER_TRADE = 2000, 400, 350, 120, 100
MOST_SCARCITY, LEAVES_A_GAP, BUSIEST = 30, 10, 8


@inlined
def _favour_team(workforce: Workforce, teams: Teams, op: int, bonus: int) -> None:
    for turn in turns_of(workforce, teams.turns, op):
        if teams.turns[turn, WHO] != NOWHERE:
            teams.people[teams.turns[turn, WHO]].bonus += bonus


@internal
def _favour_known(workforce: Workforce, teams: Teams, op: int, sign: int, on_sibling: int) -> None:
    team = workforce.teams[op]
    _favour_team(workforce, teams, op, sign * LAST_TIME)
    for n in range(team.earlier, team.earlier_end):
        teams.people[workforce.lists[n]].bonus += sign * HAD_IT
    for n in range(team.followers - 1, team.followers_end):
        other = team.sibling if n < team.followers else workforce.lists[n]
        if other != NOWHERE and teams.booked[other] == BOOKED:
            _favour_team(workforce, teams, other, sign * on_sibling)


@inlined
def _keeps_load(workforce: Workforce, teams: Teams, op: int, person: int, minutes: int) -> bool:
    trade, team = workforce.people[person].trade, workforce.teams[op]
    is_over = teams.trades[trade].minutes + teams.trades[trade].pending + minutes > workforce.limits[trade]
    return not (is_over and team.counts > 0 and (teams.trades[trade].unpinned > 0 or team.pinned == 0))


@inlined
def _stays_until(workforce: Workforce, teams: Teams, op: int, person: int, at: int, end: int, ejects: bool) -> int:
    """`at` for one who cannot come, or who would have to leave while on duty."""
    team, duty = workforce.teams[op], workforce.people[person].duty
    if ejects:
        until = first_missing(workforce, workforce.duties, duty, team.calendar, at, end)
    else:
        until = first_missing(workforce, teams.free, person, team.calendar, at, end)
    return at if at < until < end and (team.one_team or has(workforce.duties, duty, until)) else until


@inlined
def _cost_of(workforce: Workforce, teams: Teams, op: int, person: int, at: int, mode: int) -> int:
    own, state, crew = workforce.people[person], teams.people[person], workforce.teams[op].crew
    cost = own.scarcity + NO_NAME * own.has_no_name - state.bonus - IN_ITS_CREW * (crew != NOWHERE and crew == own.crew)
    if mode == FOR_PLACING:
        cost += LEAVES_A_GAP * (at > 0 and has(teams.free, person, at - 1))
        end = teams.marks[NEXT_END]
        if end:
            calendar = workforce.teams[workforce.lists[workforce.teams[op].followers]].calendar
            cost += BUSY_LATER * (
                first_missing(workforce, teams.free, person, calendar, teams.marks[NEXT_FIRST], end) < end
            )
    else:
        cost += BUSIEST * state.minutes // own.fair_minutes
    return cost + (below(teams.rng, teams.marks[NOISE]) if teams.marks[NOISE] else 0)


@inlined
def _ejection_cost(workforce: Workforce, teams: Teams, op: int, person: int, at: int, until: int) -> int:
    cost, turn = 0, teams.people[person].first_turn
    while turn != NOWHERE and teams.turns[turn, FIRST] < until:
        if teams.turns[turn, END] > at and clashes(workforce, teams, turn, workforce.teams[op].calendar, at, until):
            other = teams.chain[workforce.op_of[turn]]
            cost += EJECTED_TEAM * (1 + other.weight) + other.stake
        turn = teams.next_turn[turn]
        teams.marks[STEPS] += 1
    return cost


@inlined
def _seat_of(workforce: Workforce, op: int, place: int) -> int:
    return workforce.lists[workforce.teams[op].places + place]


@inlined
def _list_candidates(
    workforce: Workforce, teams: Teams, op: int, places: range, at: int, end: int, mode: int, call: int
) -> int:
    """For those of the places that are vacant. Returns how many there are."""
    teams.marks[STAMP] += 1
    count, last_seat, stamp = 0, NOWHERE, teams.marks[STAMP]
    for place in places:
        teams.places[place].candidate = NOWHERE
        if teams.places[place].until <= at:
            teams.trades[workforce.seats[_seat_of(workforce, op, place)].trade].needed_in = stamp
    for place in places:
        if teams.places[place].until > at or _seat_of(workforce, op, place) == last_seat:
            continue
        last_seat = _seat_of(workforce, op, place)
        seat = workforce.seats[last_seat]
        ejects = mode >= BY_EJECTING and not seat.optional
        teams.marks[STEPS] += seat.holders_end - seat.holders
        for person in workforce.lists[seat.holders : seat.holders_end]:
            state = teams.people[person]
            if not (ejects or has(teams.free, person, at)) or state.listed_in == stamp:
                continue
            if (state.taken_in == call and state.taken_until > at) or (mode == ONLY_EARLIER and state.bonus < HAD_IT):
                continue
            state.listed_in, until = stamp, _stays_until(workforce, teams, op, person, at, end, ejects)
            if until > at:
                candidate, count = teams.candidates[count], count + 1
                candidate.person, candidate.until, candidate.cost = person, until, LEAVES_EARLY * (until < end)
                candidate.in_own_trade = mode != ANY and teams.trades[workforce.people[person].trade].needed_in == stamp
                if mode != ANY:
                    candidate.cost += _cost_of(workforce, teams, op, person, at, mode)
                    candidate.cost += OTHER_TRADE * (1 - candidate.in_own_trade) - BACK_ON_IT * (state.taken_in == call)
                if ejects:
                    candidate.cost += _ejection_cost(workforce, teams, op, person, at, until)
                if ejects and mode == AS_ONE_ORDER and teams.marks[NEXT_END]:
                    follower, later = workforce.lists[workforce.teams[op].followers], teams.marks[NEXT_FIRST]
                    stays = _stays_until(workforce, teams, follower, person, later, teams.marks[NEXT_END], True)
                    candidate.cost += _ejection_cost(workforce, teams, follower, person, later, stays)
                    candidate.cost += 10 * EJECTED_TEAM * (stays < teams.marks[NEXT_END])
                    candidate.cost += 10 * EJECTED_TEAM * (until < end)
    return count


@inlined
def _seat(workforce: Workforce, teams: Teams, op: int, places: range, at: int, newcomer: int) -> bool:
    """Seats one more candidate, by breadth-first search through those who could move over."""
    teams.marks[STAMP] += 1
    moving, came_from, queued, looked_at = newcomer, NOWHERE, 0, 0
    only = (
        workforce.people[teams.candidates[newcomer].person].trade
        if teams.candidates[newcomer].in_own_trade
        else NOWHERE
    )
    while True:
        for place in places:
            state, seat = teams.places[place], _seat_of(workforce, op, place)
            if (
                state.until > at
                or state.visited_in == teams.marks[STAMP]
                or only not in (NOWHERE, workforce.seats[seat].trade)
            ):
                continue
            if has(workforce.holders, seat, teams.candidates[moving].person):
                state.visited_in, state.came_from = teams.marks[STAMP], came_from
                if state.candidate == NOWHERE:
                    while teams.places[place].came_from != NOWHERE:
                        teams.places[place].candidate = teams.places[teams.places[place].came_from].candidate
                        place = teams.places[place].came_from
                    teams.places[place].candidate = newcomer
                    return True
                teams.places[queued].queue, queued = place, queued + 1
        if looked_at == queued:
            return False
        came_from, looked_at = teams.places[looked_at].queue, looked_at + 1
        moving = teams.places[came_from].candidate


@inlined
def _fill(workforce: Workforce, teams: Teams, op: int, places: range, at: int, count: int, mode: int) -> int:
    """Seats the cheapest candidates. Returns how many places stay vacant."""
    vacant, first = 0, NOWHERE
    for place in places:
        vacant += teams.places[place].until <= at
    while vacant:
        best, least = NOWHERE, FAR
        for n in range(count):
            cost = teams.candidates[n].cost
            if first != NOWHERE and cost < FAR:
                own, lead = workforce.people[teams.candidates[n].person], workforce.people[first]
                cost -= SAME_CREW * (own.crew == lead.crew) + SAME_PAIR * (own.pair == lead.pair)
            if cost < least:
                best, least = n, cost
                if mode == ANY and cost == 0:
                    break
        if best == NOWHERE:
            break
        teams.marks[STEPS] += 8 + count // 2
        candidate = teams.candidates[best]
        minutes = minutes_between(workforce, op, at, candidate.until)
        if mode <= FOR_PLACING and not _keeps_load(workforce, teams, op, candidate.person, minutes):
            candidate.cost = FAR
        elif _seat(workforce, teams, op, places, at, best):
            teams.trades[workforce.people[candidate.person].trade].pending += minutes
            candidate.cost, vacant = FAR, vacant - 1
            first = candidate.person if first == NOWHERE and mode != ANY else first
        elif candidate.in_own_trade and workforce.teams[op].has_several_trades:
            candidate.cost, candidate.in_own_trade = candidate.cost + OTHER_TRADE, 0
        else:
            candidate.cost = FAR
    return vacant


@inlined
def _clear_pending(teams: Teams) -> None:
    for trade in range(len(teams.trades)):
        teams.trades[trade].pending = 0


@internal
def choose_team(workforce: Workforce, teams: Teams, op: int, first: int, end: int, mode: int) -> bool:
    """Leaves the turns in `teams.draft`. Optional places are filled only where the times are settled."""
    team, size, needed = workforce.teams[op], workforce.teams[op].places_end - workforce.teams[op].places, 0
    for place in range(size):
        needed += not workforce.seats[_seat_of(workforce, op, place)].optional
        teams.places[place].until = first
    size = needed if mode <= FOR_PLACING else size
    teams.marks[STAMP] += 1
    call, at, turns, is_filled = teams.marks[STAMP], first, 0, True
    on_sibling = 50 * EJECTED_TEAM if mode == AS_ONE_ORDER else ON_SIBLING
    _clear_pending(teams)
    if mode != ANY:
        _favour_known(workforce, teams, op, 1, on_sibling)
    while at < end and is_filled:
        for part in range(1 + (needed < size)):
            places = range(needed * part, size if part else needed)
            count = _list_candidates(workforce, teams, op, places, at, end, mode, call)
            is_filled &= _fill(workforce, teams, op, places, at, count, mode) == 0 or (
                part > 0 and mode != ONLY_EARLIER
            )
            for place in places:
                state = teams.places[place]
                if state.candidate == NOWHERE:
                    state.until = end if state.until <= at else state.until
                elif is_filled:
                    person, state.until = (
                        teams.candidates[state.candidate].person,
                        teams.candidates[state.candidate].until,
                    )
                    teams.people[person].taken_in, teams.people[person].taken_until, turns = (
                        call,
                        state.until,
                        turns + 1,
                    )
                    teams.draft[turns, WHO], teams.draft[turns, SEAT_OF] = person, _seat_of(workforce, op, place)
                    teams.draft[turns, FIRST], teams.draft[turns, END] = at, state.until
        at = end
        for place in range(size):
            at = min(at, teams.places[place].until)
    if mode != ANY:
        _favour_known(workforce, teams, op, -1, on_sibling)
    teams.draft[0, COUNT], teams.draft[0, FIRST], teams.draft[0, END] = turns, first, end
    return is_filled and team.turns + turns < team.turns_end


@inlined
def take_draft(workforce: Workforce, teams: Teams, op: int) -> None:
    for turn in range(teams.draft[0, COUNT] + 1):
        for column in range(4):
            teams.turns[workforce.teams[op].turns + turn, column] = teams.draft[turn, column]
    book_team(workforce, teams, op, 1)


@internal
def can_keep_team(workforce: Workforce, teams: Teams, op: int, first: int, end: int, keeps_load: bool) -> bool:
    """Whether the turns that it last had are for these slots, and their people are still free."""
    team, turns = workforce.teams[op], teams.turns
    if turns[team.turns, FIRST] != first or turns[team.turns, END] != end:
        return False
    _clear_pending(teams)
    for turn in turns_of(workforce, turns, op):
        person, since, until = turns[turn, WHO], turns[turn, FIRST], turns[turn, END]
        minutes = minutes_between(workforce, op, since, until)
        if first_missing(workforce, teams.free, person, team.calendar, since, until) < until:
            return False
        if keeps_load and not _keeps_load(workforce, teams, op, person, minutes):
            return False
        teams.trades[workforce.people[person].trade].pending += minutes
    return True
