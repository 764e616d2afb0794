"""Puts a named schedule together again, where some of its work lacks a team or breaks a Load."""

from collections.abc import Iterable, Iterator

import numpy as np

from wrenchplan.scheduling.compilation.interpreter import IN_HASTE
from wrenchplan.scheduling.kernel.arrays import UNCOVERED, State, new_state
from wrenchplan.scheduling.kernel.insertion import clear
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Table
from wrenchplan.scheduling.kernel.serial_generation import place_near
from wrenchplan.scheduling.kernel.workforce import END
from wrenchplan.scheduling.objectives.objective import Objective, Solution
from wrenchplan.scheduling.priority_rule import jobs_by_rank
from wrenchplan.scheduling.search.completing import complete_for, resume

MANY_OPERATIONS = 20_000  # in a larger plan only the first way is tried


def mended(objective: Objective, starts: Ints, tables: Iterable[Table]) -> Solution | None:
    """The best of a few orders in which to put the jobs back, with each table of turns. None where the pins fail."""
    state = new_state(objective.instance)
    found = [solution for turns in tables for solution in _tries(objective, state, starts, turns)]
    best = min(found, key=lambda one: one.score)
    if best.score[:1] >= (FAR * FAR,):
        return None
    if (best.starts == starts).all():
        return best
    state.teams.turns[:] = best.turns
    return min(best, objective.solution(complete_for(objective, state, best.starts)), key=lambda one: one.score)


def _tries(objective: Objective, state: State, starts: Ints, turns: Table) -> Iterator[Solution]:
    instance = objective.instance
    has_team = (
        (turns[instance.workforce.teams["turns"], END] > 0) | (instance.ops["staffed"] == 0) | (starts == NOWHERE)
    )
    if has_team.all():
        yield objective.solution(resume(instance, state, starts, turns))
        if not state.marks[UNCOVERED]:
            return
    first, is_pinned, by_rank = instance.jobs["ops"], instance.jobs["pinned"] > 0, jobs_by_rank(instance)
    by_rank = by_rank[np.maximum.reduceat(starts, first)[by_rank] != NOWHERE]
    by_time = by_rank[np.lexsort((by_rank, np.minimum.reduceat(starts, first)[by_rank], ~is_pinned[by_rank]))]
    intact = by_rank[np.minimum.reduceat(has_team, first)[by_rank]]
    # First those that keep their place exactly, and then the others as near to it as can be.
    ways = (intact[:0], by_rank), (np.sort(intact), by_rank), (intact, by_rank), (intact[:0], by_time)
    for exactly, others in ways[: 1 if len(starts) > MANY_OPERATIONS else None]:
        state.teams.turns[:] = turns
        clear(instance, state)
        place_near(instance, state, exactly, starts, True)
        place_near(instance, state, others, starts, False)
        state.marks[UNCOVERED] += not state.placed[is_pinned].all()
        yield objective.solution(state)
        if IN_HASTE.get() and not state.marks[UNCOVERED]:
            return
