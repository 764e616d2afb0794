"""Ruin and recreate with whole units, under simulated annealing."""

import math

from wrenchplan.model.clock import HOUR
from wrenchplan.scheduling.kernel.arrays import EFFORT, LIMIT, Instance, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.order_insertion import (
    AS_DATED,
    Insertion,
    Wish,
    date_as,
    insert_unit,
    is_valid,
    remove_unit,
    span_of,
    wish_of,
)
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Floats, Ints
from wrenchplan.scheduling.kernel.ruin import a_rival, force_in, some_slot, some_step
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, below, chance, sort
from wrenchplan.scheduling.kernel.undo_log import MOVE, TOUCHED, UndoLog, begin_move, undo
from wrenchplan.scheduling.objectives.evaluation import Evaluation, accept, keep_if_best, weigh

MOST_REMOVED = 6  # by chance, where the seed is not forced in
FORCED_SHARE = 0.66
MOST_AT_STAKE = 10  # times the seed's own; a move that ejects more is given up
RANK_NOISE = 3  # by how many ranks chance can change the order of insertion


@inlined
def _enlist(instance: Instance, state: State, log: UndoLog, insertion: Insertion, unit: int, count: int) -> int:
    """Lists a unit for this move, once. Returns how many are listed."""
    if unit == NOWHERE or insertion.listed_in[unit] == log.marks[MOVE]:
        return count
    insertion.listed_in[unit] = log.marks[MOVE]
    rank = instance.jobs[instance.units[unit].jobs].rank
    insertion.units[count] = (8 * rank + below(state.rng, 8 * RANK_NOISE)) << INDEX_BITS | unit
    return count + 1


@inlined
def _is_urgent(instance: Instance, unit: int) -> bool:
    return instance.orders[instance.ops[instance.units[unit].ops].order].urgent > 0


@inlined
def _some_slack(instance: Instance, state: State, unit: int, looseness: float) -> int:
    if chance(state.rng) > looseness and not _is_urgent(instance, unit):
        return 0
    return (
        FAR if _is_urgent(instance, unit) or below(state.rng, 4) == 0 else instance.slot_minutes << below(state.rng, 4)
    )


@inlined
def _ruin(
    instance: Instance, state: State, log: UndoLog, insertion: Insertion, stakes: Floats, seed: int, slack: int
) -> Wish:
    """Removes the seed, and clears some room for it around a time. NOWHERE where that is not worth going on with."""
    slot = span_of(instance, state, seed)[0]
    slot = slot if slot != FAR and below(state.rng, 2) else some_slot(instance, state, seed)
    slot = below(state.rng, 1 + below(state.rng, slot + 1)) if _is_urgent(instance, seed) else slot
    remove_unit(instance, state, log, seed)
    if chance(state.rng) < FORCED_SHARE:
        at_stake = force_in(
            instance, state, log, stakes, insertion.best_starts, seed, slot, 0 if slack == FAR else slack
        )
        if at_stake >= 0:
            return wish_of(AS_DATED if at_stake <= MOST_AT_STAKE * stakes[seed] else NOWHERE, 1, slack)
    reach, step = below(state.rng, 8 * HOUR // instance.slot_minutes + 2), some_step(state)
    for _ in range(below(state.rng, MOST_REMOVED + 1)):
        rival = a_rival(instance, state, seed, slot, slot + reach)
        if rival != NOWHERE:
            remove_unit(instance, state, log, rival)
    return wish_of(slot if below(state.rng, 2) else 0 if step > 0 else state.marks[LIMIT], step, slack)


@inlined
def _some_wish(instance: Instance, state: State, log: UndoLog, unit: int, looseness: float) -> Wish:
    """Where it was, or from either end of the period."""
    own, slack = instance.units[unit], _some_slack(instance, state, unit, looseness)
    if log.touched_in[own.jobs] == log.marks[MOVE] and log.old_start[own.ops] != NOWHERE and below(state.rng, 2):
        date_as(instance, state, unit, log.old_start)
        return wish_of(AS_DATED if below(state.rng, 2) else log.old_start[own.ops], 1, slack)
    step = 1 if _is_urgent(instance, unit) else some_step(state)
    return wish_of(0 if step > 0 else state.marks[LIMIT], step, slack)


@inlined
def _list_units(instance: Instance, state: State, log: UndoLog, insertion: Insertion, seed: int, newcomers: int) -> int:
    """Those that were removed, and for each some left-out ones that could take its room. Returns how many."""
    insertion.listed_in[seed], count = log.marks[MOVE], 0
    for job in log.touched[: log.marks[TOUCHED]]:
        count = _enlist(instance, state, log, insertion, instance.jobs[job].unit, count)
    removed = count
    for key in insertion.units[:removed]:
        remove_unit(instance, state, log, key & INDEX_MASK)
    for n in range(removed + (log.old_start[instance.units[seed].ops] != NOWHERE)):
        unit = seed if n == removed else insertion.units[n] & INDEX_MASK
        for _ in range(newcomers):
            count = _enlist(instance, state, log, insertion, a_rival(instance, state, unit, NOWHERE, NOWHERE), count)
    sort(insertion.units, count)
    return count


@compiled
def ruin_and_recreate(
    instance: Instance,
    state: State,
    log: UndoLog,
    evaluation: Evaluation,
    insertion: Insertion,
    seeds: Ints,
    stakes: Floats,
    level: int,
    temperature: float,
    looseness: float,
    newcomers: int,
    effort: int,
    best_score: Ints,
    best_starts: Ints,
) -> None:
    """Anneals one level of the score, and gives up nothing in those before it.

    `looseness` is the share of insertions that may leave steps waiting.
    """
    effort += state.marks[EFFORT]
    while state.marks[EFFORT] < effort:
        state.marks[EFFORT] += 4
        begin_move(log)
        seed = seeds[below(state.rng, len(seeds))]
        wish = _ruin(instance, state, log, insertion, stakes, seed, _some_slack(instance, state, seed, looseness))
        keep = wish[0] != NOWHERE
        if keep:
            count = _list_units(instance, state, log, insertion, seed, newcomers)
            insert_unit(instance, state, log, evaluation, insertion, seed, wish)
            for key in insertion.units[:count]:
                unit = key & INDEX_MASK
                remove_unit(instance, state, log, unit)  # it may have come in with one that waits for it
                insert_unit(
                    instance, state, log, evaluation, insertion, unit, _some_wish(instance, state, log, unit, looseness)
                )
            keep = is_valid(instance, state, log)
        if keep:
            weigh(instance, state, log, evaluation)
            has_gained = False
            for before in range(level):
                keep &= has_gained or evaluation.change[before] <= 0
                has_gained |= evaluation.change[before] < 0
            keep &= has_gained or evaluation.change[level] < -temperature * math.log(chance(state.rng))
        if not keep:
            undo(instance, state, log)
            continue
        accept(evaluation)
        keep_if_best(instance, state, evaluation, best_score, best_starts)
