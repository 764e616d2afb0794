"""Ruin and recreate with whole units, under simulated annealing."""

import math

from wrenchplan.model.clock import HOUR
from wrenchplan.scheduling.constraints.reserve import count_load
from wrenchplan.scheduling.kernel.arrays import EFFORT, FAR, LIMIT, NOWHERE, UNCOVERED, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.ejection_chain import make_load_room, make_room
from wrenchplan.scheduling.kernel.order_insertion import Insertion, date_together, insert_unit, remove_unit
from wrenchplan.scheduling.kernel.serial_generation import missing_predecessors
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, below, chance, copy, first_difference, sort
from wrenchplan.scheduling.kernel.undo_log import MOVE, TOUCHED, UndoLog, begin_move, undo
from wrenchplan.scheduling.objectives.evaluation import Evaluation, accept, weigh

MOST_REMOVED = 4  # at random; those in the way of a forced step come on top
NEWCOMERS_FOR_EACH = 4  # left-out units that are tried for each one that is removed


@internal
def _insert_with_predecessors(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    insertion: Insertion,
    unit: int,
    slot: int,
    slack: int,
) -> None:
    for job in range(instance.units[unit].jobs, instance.units[unit].jobs_end):
        if instance.jobs[job].before < instance.jobs[job].before_end:
            count = missing_predecessors(instance, state, job)
            copy(state.pulled[:count], insertion.predecessors)
            for before in insertion.predecessors[:count]:
                other = instance.jobs[before].unit
                if other != unit and not state.placed[before]:
                    remove_unit(instance, state, log, other)
                    insert_unit(instance, state, log, evaluation, insertion, other, 0, slack, True)
    insert_unit(instance, state, log, evaluation, insertion, unit, slot, slack, False)


@internal
def _is_valid(instance: Instance, state: State, log: UndoLog) -> bool:
    """Whether nothing that other work needs, and no pinned job, has stayed out."""
    for job in log.touched[: log.marks[TOUCHED]]:
        if instance.jobs[job].pinned and not state.placed[job]:
            return False
        for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
            for n in range(instance.ops[op].after, instance.ops[op].after_end if state.start[op] == NOWHERE else 0):
                if state.start[instance.links[n].op] != NOWHERE:
                    return False
    return state.marks[UNCOVERED] == 0


@compiled
def reinsert_each(
    instance: Instance, state: State, log: UndoLog, evaluation: Evaluation, insertion: Insertion, units: Ints
) -> None:
    """Takes each unit out and puts it in at its best, in turn, where that leaves the score no worse."""
    for unit in units:
        own, slot = instance.units[unit], 0
        begin_move(log)
        if state.placed[own.jobs]:
            slot = NOWHERE
            for op in range(own.ops, own.ops_end):
                state.not_before[op] = max(0, state.start[op])
        remove_unit(instance, state, log, unit)
        _insert_with_predecessors(instance, state, log, evaluation, insertion, unit, slot, FAR)
        if _is_valid(instance, state, log) and weigh(instance, state, log, evaluation) <= 0:
            accept(evaluation)
        else:
            undo(instance, state, log)


@inlined
def _enlist(instance: Instance, state: State, log: UndoLog, insertion: Insertion, unit: int, count: int) -> int:
    """Lists a unit for this move, by its rank and a little chance. Returns how many are listed."""
    if insertion.listed_in[unit] == log.marks[MOVE]:
        return count
    insertion.listed_in[unit] = log.marks[MOVE]
    rank = instance.jobs[instance.units[unit].jobs].rank
    insertion.units[count] = (8 * rank + below(state.rng, 12)) << INDEX_BITS | unit
    return count + 1


@internal
def _a_rival(instance: Instance, state: State, unit: int, first: int, last: int) -> int:
    """A unit that needs one of this one's resources between two slots or, with NOWHERE for those, is left out."""
    task = instance.ops[
        instance.units[unit].ops + below(state.rng, instance.units[unit].ops_end - instance.units[unit].ops)
    ]
    users, users_end = 0, 0
    if task.stop != NOWHERE and below(state.rng, 4) == 0:
        stop = instance.stops[task.stop]
        users, users_end = stop.related, stop.related_end
        if stop.standbys < stop.standbys_end:
            rule = instance.standbys[
                instance.lists[stop.standbys + below(state.rng, stop.standbys_end - stop.standbys)]
            ]
            users, users_end = rule.stops, rule.stops_end
        other = instance.lists[
            instance.members[instance.stops[instance.lists[users + below(state.rng, users_end - users)]].member].ops
        ]
        return (
            instance.jobs[instance.ops[other].job].unit
            if (state.start[other] == NOWHERE) == (first == NOWHERE)
            else NOWHERE
        )
    if task.needs == task.needs_end:
        return NOWHERE
    pool = instance.rows[instance.needs[task.needs + below(state.rng, task.needs_end - task.needs)].pool]
    n = pool.users + below(state.rng, pool.users_end - pool.users)
    for _ in range(pool.users_end - pool.users):
        other = instance.lists[n]
        n = n + 1 if n + 1 < pool.users_end else pool.users
        if (state.start[other] <= last) & (first <= state.finish[other]):
            return instance.jobs[instance.ops[other].job].unit
    return NOWHERE


@inlined
def _first_start(instance: Instance, starts: Ints, unit: int) -> int:
    first = FAR
    for start in starts[instance.units[unit].ops : instance.units[unit].ops_end]:
        first = first if start == NOWHERE else min(first, start)
    return NOWHERE if first == FAR else first


@inlined
def _force_in(instance: Instance, state: State, log: UndoLog, unit: int, slot: int, slack: int) -> bool:
    """Dates a unit as if one of its steps had the plant to itself, and ejects what is in that step's way."""
    own = instance.units[unit]
    forced = own.ops + below(state.rng, own.ops_end - own.ops)
    for op in range(own.ops, own.ops_end if len(instance.loads) else 0):
        make_load_room(instance, state, log, op)
        count_load(instance, state, op, 1)
    for op in range(own.ops, own.ops_end if len(instance.loads) else 0):
        count_load(instance, state, op, -1)
    if instance.ops[forced].fixed or not date_together(instance, state, unit, slot, slack, forced):
        return False
    return make_room(
        instance, state, log, forced, instance.worked[instance.ops[forced].calendar, state.not_before[forced]]
    )


@inlined
def _some_slack(instance: Instance, state: State, looseness: float) -> int:
    if chance(state.rng) > looseness:
        return 0
    return FAR if below(state.rng, 4) == 0 else instance.slot_minutes << below(state.rng, 4)


@inlined
def _move(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    insertion: Insertion,
    seed: int,
    looseness: float,
) -> None:
    """Clears some room around a time for the seed, and fills it with the seed, those removed, and left-out work."""
    was_at, count, slack = _first_start(instance, state.start, seed), 0, _some_slack(instance, state, looseness)
    calendar = instance.ops[instance.units[seed].ops].calendar
    k = below(state.rng, instance.worked[calendar, state.marks[LIMIT]] + 1)
    slot = was_at if was_at != NOWHERE and below(state.rng, 2) else instance.slots[calendar, k]
    if instance.orders[instance.ops[instance.units[seed].ops].order].urgent:
        slot, slack = below(state.rng, 1 + below(state.rng, slot + 1)), FAR
    insertion.listed_in[seed] = log.marks[MOVE]
    remove_unit(instance, state, log, seed)
    if below(state.rng, 3) and _force_in(instance, state, log, seed, slot, 0 if slack == FAR else slack):
        slot = state.not_before[instance.units[seed].ops]
    else:
        reach = below(state.rng, 8 * HOUR // instance.slot_minutes + 2)
        for _ in range(below(state.rng, MOST_REMOVED + 1)):
            rival = _a_rival(instance, state, seed, slot, slot + reach)
            if rival != NOWHERE:
                remove_unit(instance, state, log, rival)
        slot = slot if below(state.rng, 2) else 0
    for job in log.touched[: log.marks[TOUCHED]]:
        count = _enlist(instance, state, log, insertion, instance.jobs[job].unit, count)
    for n in range(count):
        remove_unit(instance, state, log, insertion.units[n] & INDEX_MASK)
    removed = count
    for n in range(NEWCOMERS_FOR_EACH * (removed + (was_at != NOWHERE))):
        left = seed if n >= NEWCOMERS_FOR_EACH * removed else insertion.units[n % removed] & INDEX_MASK
        newcomer = _a_rival(instance, state, left, NOWHERE, NOWHERE)
        if newcomer != NOWHERE:
            count = _enlist(instance, state, log, insertion, newcomer, count)
    _insert_with_predecessors(instance, state, log, evaluation, insertion, seed, slot, slack)
    sort(insertion.units, count)
    for key in insertion.units[:count]:
        unit, slot = key & INDEX_MASK, 0
        if log.touched_in[instance.units[unit].jobs] == log.marks[MOVE] and below(state.rng, 2):
            slot = max(0, _first_start(instance, log.old_start, unit))
        is_urgent = instance.orders[instance.ops[instance.units[unit].ops].order].urgent
        slack = FAR if is_urgent else _some_slack(instance, state, looseness)
        remove_unit(instance, state, log, unit)
        _insert_with_predecessors(instance, state, log, evaluation, insertion, unit, slot, slack)


@compiled
def ruin_and_recreate(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    insertion: Insertion,
    seeds: Ints,
    level: int,
    temperature: float,
    looseness: float,
    effort: int,
    best_score: Ints,
    best_starts: Ints,
) -> None:
    """Anneals one level of the score, and gives up nothing in those before it. `looseness` is the share of insertions
    that may leave steps waiting.
    """
    effort += state.marks[EFFORT]
    while state.marks[EFFORT] < effort:
        state.marks[EFFORT] += 4
        begin_move(log)
        _move(instance, state, log, evaluation, insertion, seeds[below(state.rng, len(seeds))], looseness)
        keep = _is_valid(instance, state, log)
        if keep and weigh(instance, state, log, evaluation) > 0:
            for before in range(level):
                keep &= evaluation.change[before] == 0
            keep &= 0 < evaluation.change[level] < -temperature * math.log(chance(state.rng))
        if not keep:
            undo(instance, state, log)
            continue
        accept(evaluation)
        if first_difference(evaluation.score, best_score) < 0:
            copy(evaluation.score, best_score)
            copy(state.start, best_starts)
