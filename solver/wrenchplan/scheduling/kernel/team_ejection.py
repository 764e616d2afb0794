"""Ejection chains among teams: an operation takes people from others, which do the same in their turn."""

from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.kernel.team_choice import BY_EJECTING, choose_team, take_draft
from wrenchplan.scheduling.kernel.tools import below
from wrenchplan.scheduling.kernel.turns import book_team, book_turn, clashes, copy_turns
from wrenchplan.scheduling.kernel.workforce import BOOKED, COUNT, END, FIRST, OVER_LOAD, WHO, Teams, Workforce


@inlined
def _touch(workforce: Workforce, teams: Teams, op: int, touched: int) -> int:
    if teams.chain[op].is_touched:
        return touched
    teams.chain[op].is_touched, teams.chain[touched].touched, teams.chain[op].was_booked = 1, op, teams.booked[op]
    copy_turns(workforce, teams.turns, teams.old_turns, op, op + 1)
    return touched + 1


@inlined
def _end_chain(workforce: Workforce, teams: Teams, touched: int, has_failed: bool) -> None:
    for n in range(touched):
        op = teams.chain[n].touched
        teams.chain[op].is_touched = teams.chain[op].is_waiting = teams.chain[op].weight = 0
        if has_failed and teams.booked[op] == BOOKED:
            book_team(workforce, teams, op, -1)
    for n in range(touched if has_failed else 0):
        op = teams.chain[n].touched
        copy_turns(workforce, teams.old_turns, teams.turns, op, op + 1)
        if teams.chain[op].was_booked == BOOKED:
            book_team(workforce, teams, op, 1)


@internal
def take_from_others(
    workforce: Workforce, teams: Teams, op: int, first: int, end: int, length: int, most_over_load: int
) -> bool:
    """Books a team. A chain that grows too long, or leaves too many minutes over Load, is undone.

    An operation weighs more each time that it gets a team, so that the chain does not go round in circles.
    """
    chain, waiting, touched = teams.chain, 0, _touch(workforce, teams, op, 0)
    while length > waiting and choose_team(workforce, teams, op, first, end, BY_EJECTING):
        for new in range(1, 1 + teams.draft[0, COUNT]):
            turn, since, until = (
                teams.people[teams.draft[new, WHO]].first_turn,
                teams.draft[new, FIRST],
                teams.draft[new, END],
            )
            while turn != NOWHERE and teams.turns[turn, FIRST] < until:
                other, following = workforce.op_of[turn], teams.next_turn[turn]
                if clashes(workforce, teams, turn, workforce.teams[op].calendar, since, until):
                    touched = _touch(workforce, teams, other, touched)
                    book_turn(workforce, teams, turn, -1)
                    teams.turns[turn, WHO] = NOWHERE
                    if not chain[other].is_waiting:
                        chain[other].is_waiting, chain[waiting].waiting, waiting = 1, other, waiting + 1
                turn = following
        take_draft(workforce, teams, op)
        if not waiting:
            is_kept = teams.marks[OVER_LOAD] <= most_over_load
            _end_chain(workforce, teams, touched, not is_kept)
            return bool(is_kept)
        chain[op].weight += 1
        n, waiting, length = below(teams.rng, waiting), waiting - 1, length - 1
        op, chain[n].waiting = chain[n].waiting, chain[waiting].waiting
        chain[op].is_waiting, heading = 0, workforce.teams[op].turns
        first, end = teams.turns[heading, FIRST], teams.turns[heading, END]
        book_team(workforce, teams, op, -1)
    _end_chain(workforce, teams, touched, True)
    return False
