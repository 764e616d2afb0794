"""A schedule's worth as a row of numbers. The smaller row is the better, compared from the left.

It begins with each rank's labour minutes that are left out. The goal Priority goes on with the minutes of lateness,
then each rank's sum of starts; the goal Shortest with the operations left out, then the last finish.
"""

from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined


def score_length(instance: Instance) -> int:
    return 2 * instance.ranks + 2


@inlined
def counted_start(instance: Instance, start: int) -> int:
    """Work that is left out counts as starting after the horizon."""
    return instance.worked.shape[1] if start == NOWHERE else start


@inlined
def lateness(instance: Instance, state: State, order: int) -> int:
    if instance.orders[order].due == FAR:
        return 0
    finish = 0
    for n in range(instance.orders[order].ops, instance.orders[order].ops_end):
        finish = max(finish, counted_start(instance, state.finish[instance.lists[n]]))
    return max(0, finish * instance.slot_minutes - instance.orders[order].due)


@inlined
def last_finish(finishes: Ints) -> int:
    last = 0
    for finish in finishes:
        last = max(last, finish)
    return last


@compiled
def fill_score(instance: Instance, state: State, shortest: bool, score: Ints) -> None:
    for n in range(len(score)):
        score[n] = 0
    for op in range(len(instance.ops)):
        task, out = instance.ops[op], state.start[op] == NOWHERE
        score[task.rank] += task.labour * out
        if shortest:
            score[instance.ranks] += out
        else:
            score[instance.ranks + 1 + task.rank] += counted_start(instance, state.start[op])
    if shortest:
        score[instance.ranks + 1] = last_finish(state.finish)
    else:
        for order in range(len(instance.orders)):
            score[instance.ranks] += lateness(instance, state, order)
