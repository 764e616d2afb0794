"""Which units leave the schedule to make room for one."""

import math

from wrenchplan.scheduling.constraints.capacity import counts_against, full_row, pool_of, short_slots
from wrenchplan.scheduling.constraints.people import note_next_step
from wrenchplan.scheduling.constraints.reserve import count_load
from wrenchplan.scheduling.kernel.arrays import EFFORT, LIMIT, Instance, State
from wrenchplan.scheduling.kernel.calendars import finish_of
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.ejection_chain import make_load_room
from wrenchplan.scheduling.kernel.no_wait import EVERY_STEP, date_together
from wrenchplan.scheduling.kernel.order_insertion import date_as, remove_unit
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Floats, Ints
from wrenchplan.scheduling.kernel.simd import WIDTH, ones
from wrenchplan.scheduling.kernel.team_requests import DRAFT, IN_THE_WAY, RELEASE, ask
from wrenchplan.scheduling.kernel.tools import below, chance, copy
from wrenchplan.scheduling.kernel.undo_log import UndoLog
from wrenchplan.scheduling.kernel.workforce import BOOKED

MOST_TIMES_COMPARED = 8
EVERY_STEP_SHARE, BACKWARD_SHARE = 0.6, 0.2


@inlined
def some_slot(instance: Instance, state: State, unit: int) -> int:
    calendar = instance.ops[instance.units[unit].ops].calendar
    return instance.slots[calendar, below(state.rng, instance.worked[calendar, state.marks[LIMIT]] + 1)]


@inlined
def some_step(state: State) -> int:
    """Placing backwards fills the end of the period, which earliest starts leave ragged."""
    return -1 if chance(state.rng) < BACKWARD_SHARE else 1


@inlined
def _among(state: State, first: int, end: int) -> int:
    return first + below(state.rng, end - first)


@inlined
def _unit_of(instance: Instance, op: int) -> int:
    return instance.jobs[instance.ops[op].job].unit


@internal
def a_rival(instance: Instance, state: State, unit: int, first: int, last: int) -> int:
    """A unit that needs one of this one's machines, or one of its resources between two slots.

    With NOWHERE for those, it is one that is left out.
    """
    task = instance.ops[_among(state, instance.units[unit].ops, instance.units[unit].ops_end)]
    if task.stop != NOWHERE and below(state.rng, 4) == 0:
        stop = instance.stops[task.stop]
        n = _among(state, stop.related, stop.related_end)
        if stop.standbys < stop.standbys_end and below(state.rng, 2):
            rule = instance.standbys[instance.lists[_among(state, stop.standbys, stop.standbys_end)]]
            n = _among(state, rule.stops, rule.stops_end)
        other = instance.lists[instance.members[instance.stops[instance.lists[n]].member].ops]
        return _unit_of(instance, other) if (state.start[other] == NOWHERE) == (first == NOWHERE) else NOWHERE
    if task.needs == task.needs_end:
        return NOWHERE
    pool = instance.rows[instance.needs[_among(state, task.needs, task.needs_end)].pool]
    n = _among(state, pool.users, pool.users_end)
    for _ in range(pool.users_end - pool.users):
        other, n = instance.lists[n], n + 1 if n + 1 < pool.users_end else pool.users
        if (state.start[other] <= last) & (first <= state.finish[other]):
            return _unit_of(instance, other)
    return NOWHERE


@inlined
def _crowding(instance: Instance, state: State, unit: int) -> int:
    """In how many slots, and stretches, its steps find no room at the dates in `state.not_before`."""
    count = 0
    for op in range(instance.units[unit].ops, instance.units[unit].ops_end):
        slot, finish = state.not_before[op], finish_of(instance, op, state.not_before[op])
        while slot < finish:
            mask = instance.works[instance.ops[op].calendar, slot] & ((1 << min(WIDTH, finish - slot)) - 1)
            short = mask & short_slots(instance, state, op, slot)
            count += ones(short) + 4 * (short != 0)
            slot += WIDTH
    return count


@inlined
def _cheapest_in_the_way(instance: Instance, state: State, stakes: Floats, op: int, row: int, slot: int) -> int:
    """The unit that frees this limit for longest, for what is at stake and with some chance."""
    worked, finish = instance.worked[instance.ops[op].calendar], finish_of(instance, op, state.not_before[op])
    pool, chosen, least = pool_of(instance, row), NOWHERE, math.inf
    for other in instance.lists[instance.rows[pool].users : instance.rows[pool].users_end]:
        if (state.start[other] <= slot) & (slot < state.finish[other]):
            is_movable = instance.works[instance.ops[other].calendar, slot] & 1 and not instance.ops[other].fixed
            if is_movable and (row == pool or counts_against(instance, other, row)):
                freed = worked[min(finish, state.finish[other])] - worked[slot]
                cost = stakes[_unit_of(instance, other)] * (2 + chance(state.rng)) / freed
                if cost < least:
                    chosen, least = _unit_of(instance, other), cost
    state.marks[EFFORT] += 2
    return chosen


@inlined
def _eject_for(instance: Instance, state: State, log: UndoLog, stakes: Floats, op: int) -> float:
    calendar, at_stake = instance.ops[op].calendar, 0.0
    first = instance.worked[calendar, state.not_before[op]]
    for slot in instance.slots[calendar, first : first + instance.ops[op].duration]:
        row = full_row(instance, state, op, slot)
        while row != NOWHERE:
            unit = _cheapest_in_the_way(instance, state, stakes, op, row, slot)
            if unit == NOWHERE:
                return math.inf
            remove_unit(instance, state, log, unit)
            row, at_stake = full_row(instance, state, op, slot), at_stake + stakes[unit]
    return at_stake


@internal
def _eject_for_teams(instance: Instance, state: State, log: UndoLog, stakes: Floats, unit: int) -> float:
    """Gives its steps the same people, and ejects whatever else those have to do. The steps keep them to try first."""
    workforce, teams, own, at_stake = instance.workforce, state.teams, instance.units[unit], 0.0
    for op in range(own.ops, own.ops_end):
        if instance.ops[op].staffed and not instance.ops[op].fixed:
            start, finish = state.not_before[op], finish_of(instance, op, state.not_before[op])
            note_next_step(instance, state, op, finish)
            state.marks[EFFORT] += 10
            other = (
                ask(workforce, teams, IN_THE_WAY, op, 0, 0)
                if ask(workforce, teams, DRAFT, op, start, finish)
                else NOWHERE
            )
            while other != NOWHERE and _unit_of(instance, other) != unit and not instance.ops[other].fixed:
                remove_unit(instance, state, log, _unit_of(instance, other))
                at_stake += stakes[_unit_of(instance, other)]
                other = ask(workforce, teams, IN_THE_WAY, op, 0, 0)
    for op in range(own.ops, own.ops_end):
        if teams.booked[op] == BOOKED and not instance.ops[op].fixed:
            ask(workforce, teams, RELEASE, op, 0, 0)
    return at_stake


@internal
def force_in(
    instance: Instance, state: State, log: UndoLog, stakes: Floats, best: Ints, unit: int, slot: int, slack: int
) -> float:
    """Dates a unit as if one of its steps, or all, had the plant to themselves, and ejects what is in their way.

    It takes the least crowded of a few times. Returns what the ejected have at stake, or -1 with no dates.
    """
    first, end, least = instance.units[unit].ops, instance.units[unit].ops_end, FAR
    forced = EVERY_STEP if chance(state.rng) < EVERY_STEP_SHARE else _among(state, first, end)
    for op in range(first, end if len(instance.loads) else 0):
        make_load_room(instance, state, log, op)
        count_load(instance, state, op, 1)
    for op in range(first, end if len(instance.loads) else 0):
        count_load(instance, state, op, -1)
    for _ in range(1 + below(state.rng, MOST_TIMES_COMPARED)):
        step = some_step(state)
        slot = state.marks[LIMIT] if step < 0 and below(state.rng, 4) == 0 else slot
        crowding = (
            _crowding(instance, state, unit) if date_together(instance, state, unit, slot, step, slack, forced) else FAR
        )
        if crowding < least:
            least = crowding
            copy(state.not_before[first:end], best[first:end])
        slot = some_slot(instance, state, unit)
    if least == FAR:
        return -1.0
    date_as(instance, state, unit, best)
    at_stake = _eject_for_teams(instance, state, log, stakes, unit) if len(instance.workforce.teams) else 0.0
    for op in range(first, end):
        at_stake += 0.0 if instance.ops[op].fixed else _eject_for(instance, state, log, stakes, op)
    return at_stake
