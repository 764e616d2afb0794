"""What stops a job that is left out."""

from wrenchplan.scheduling.constraints.capacity import full_row
from wrenchplan.scheduling.constraints.precedence import predecessors_placed, window
from wrenchplan.scheduling.kernel.arrays import LIMIT, Instance, State
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.insertion import earliest_start, place, remove
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.kernel.serial_generation import place_job, remove_job

FITS, WAITS, NO_TIME, FULL = range(4)
CAUSE, CULPRIT, ROW = range(3)  # the columns of a verdict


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


@inlined
def _diagnose(instance: Instance, state: State, job: int, tally: Ints, verdict: Ints) -> None:
    """Tries the job's missing operations one by one. Where time runs out, blames what held one of them up longest."""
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
            if fullest != NOWHERE:
                cause, culprit, row, longest_wait = FULL, op, fullest, reached - first
        if start == NOWHERE:
            if culprit == NOWHERE:
                cause, culprit = NO_TIME, op
            break
        place(instance, state, op, start)
    for op in range(first_op, end_op):
        if state.not_before[op] == NOWHERE:
            remove(instance, state, op)
    verdict[CAUSE], verdict[CULPRIT], verdict[ROW] = cause, first_op if culprit == NOWHERE else culprit, row


@compiled
def diagnose(instance: Instance, state: State, jobs: Ints, tally: Ints, verdicts: Ints) -> None:
    """A verdict for each job. The state stays as it is."""
    for n in range(len(jobs)):
        if not state.placed[jobs[n]] and place_job(instance, state, jobs[n], 0):
            remove_job(instance, state, jobs[n])
            verdicts[n, CAUSE], verdicts[n, CULPRIT] = FITS, instance.jobs[jobs[n]].ops
        else:
            _diagnose(instance, state, jobs[n], tally, verdicts[n])
