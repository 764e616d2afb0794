"""What stops a job that is left out."""

from wrenchplan.scheduling.constraints.capacity import full_row
from wrenchplan.scheduling.constraints.precedence import predecessors_placed, window
from wrenchplan.scheduling.kernel.arrays import LIMIT, NOWHERE, Instance, Ints, State
from wrenchplan.scheduling.kernel.compiling import compiled, internal
from wrenchplan.scheduling.kernel.insertion import earliest_start, place, remove

NO_TIME, WAITS, FULL, APART, TIED = range(5)


@internal
def _fullest_row(instance: Instance, state: State, op: int, first: int, end: int, tally: Ints) -> int:
    """The limit that most often leaves no room in these working slots."""
    for row in range(len(tally)):
        tally[row] = 0
    fullest = NOWHERE
    for k in range(first, end if instance.ops[op].duration else first):
        row = full_row(instance, state, op, instance.slots[instance.ops[op].calendar, k])
        if row != NOWHERE:
            tally[row] += 1
            if fullest == NOWHERE or tally[row] > tally[fullest]:
                fullest = row
    return fullest


@compiled
def diagnose(instance: Instance, state: State, job: int, tally: Ints) -> tuple[int, int, int]:
    """Tries the job's missing operations one by one. Returns a cause, the operation, and for FULL the row.

    Where time runs out, the cause is whatever held an earlier operation up longest.
    """
    cause, culprit, row, longest_wait = NO_TIME, NOWHERE, NOWHERE, 0
    first_op, end_op = instance.jobs[job].ops, instance.jobs[job].ops_end
    for op in range(first_op, end_op):
        state.not_before[op] = state.start[op]
    for op in range(first_op, end_op):
        task = instance.ops[op]
        if state.start[op] != NOWHERE:
            continue
        if not predecessors_placed(instance, state, op):
            cause, culprit = WAITS, op
            break
        first, last = window(instance, state, op, task.release, state.marks[LIMIT])
        start = earliest_start(instance, state, op, task.release)
        reached = last + 1 if start == NOWHERE else instance.worked[task.calendar, start]
        if reached > first and (start == NOWHERE or reached - first > longest_wait):
            fullest = _fullest_row(instance, state, op, first, min(reached, last) + task.duration, tally)
            if fullest != NOWHERE or task.apart < task.apart_end:
                cause, culprit, row, longest_wait = APART if fullest == NOWHERE else FULL, op, fullest, reached - first
        if start == NOWHERE:
            culprit = op if culprit == NOWHERE else culprit
            break
        place(instance, state, op, start)
    else:
        cause, culprit = TIED, first_op
        for op in range(first_op, end_op):
            if instance.ops[op].together or (instance.ops[op].ruled and not instance.ops[culprit].together):
                culprit = op
    for op in range(first_op, end_op):
        if state.not_before[op] == NOWHERE:
            remove(instance, state, op)
    return cause, culprit, row
