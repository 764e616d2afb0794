"""The record of one move in a search, so that the move can be weighed and taken back."""

from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.insertion import place, remove
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints, Table
from wrenchplan.scheduling.kernel.turns import copy_turns
from wrenchplan.scheduling.kernel.workforce import no_turns

MOVE, TOUCHED, EJECTED = range(3)  # places in UndoLog.marks


@by_reference
class UndoLog(NamedTuple):
    marks: Ints
    touched: Ints  # the jobs that this move has changed
    touched_in: Ints  # by job: the last move that changed it
    was_placed: Ints  # by job
    old_start: Ints  # by operation
    waiting: Ints  # the jobs that have lost operations and are still to be mended
    waiting_in: Ints  # by job: the move in which it is waiting
    scratch: Ints
    old_turns: Table


def new_undo_log(instance: Instance) -> UndoLog:
    def zeros(count: int) -> Ints:
        return np.zeros(count, np.int64)

    jobs, ops, slots = len(instance.jobs), len(instance.ops), instance.worked.shape[1]
    return UndoLog(
        zeros(3),
        zeros(jobs),
        zeros(jobs),
        zeros(jobs),
        zeros(ops),
        zeros(jobs),
        zeros(jobs),
        zeros(ops + slots + 1),
        no_turns(instance.workforce),
    )


@inlined
def begin_move(log: UndoLog) -> None:
    log.marks[MOVE] += 1
    log.marks[TOUCHED] = log.marks[EJECTED] = 0


@inlined
def touch(instance: Instance, state: State, log: UndoLog, job: int) -> None:
    """Call before changing a job."""
    if log.touched_in[job] != log.marks[MOVE]:
        log.touched_in[job] = log.marks[MOVE]
        log.touched[log.marks[TOUCHED]] = job
        log.marks[TOUCHED] += 1
        log.was_placed[job] = state.placed[job]
        for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
            log.old_start[op] = state.start[op]
        if len(log.old_turns):
            copy_turns(
                instance.workforce, state.teams.turns, log.old_turns, instance.jobs[job].ops, instance.jobs[job].ops_end
            )


@inlined
def mark_ejected(instance: Instance, state: State, log: UndoLog, job: int) -> None:
    touch(instance, state, log, job)
    if log.waiting_in[job] != log.marks[MOVE]:
        log.waiting_in[job] = log.marks[MOVE]
        log.waiting[log.marks[EJECTED]] = job
        log.marks[EJECTED] += 1


@inlined
def next_waiting(instance: Instance, log: UndoLog) -> int:
    """Takes the waiting job that comes first by rank and then by number, so that predecessors go first."""
    best = 0
    for n in range(1, log.marks[EJECTED]):
        job, other = log.waiting[n], log.waiting[best]
        if (instance.jobs[job].rank, job) < (instance.jobs[other].rank, other):
            best = n
    job = log.waiting[best]
    log.marks[EJECTED] -= 1
    log.waiting[best] = log.waiting[log.marks[EJECTED]]
    log.waiting_in[job] = 0
    return job


@internal
def undo(instance: Instance, state: State, log: UndoLog) -> None:
    for job in log.touched[: log.marks[TOUCHED] if len(log.old_turns) else 0]:  # so that all the old teams are free
        for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
            if not instance.ops[op].fixed:
                remove(instance, state, op)
                copy_turns(instance.workforce, log.old_turns, state.teams.turns, op, op + 1)
    for n in range(log.marks[TOUCHED]):
        job = log.touched[n]
        state.placed[job] = log.was_placed[job]
        for op in range(instance.jobs[job].ops, instance.jobs[job].ops_end):
            if state.start[op] != log.old_start[op]:
                remove(instance, state, op)
                if log.old_start[op] != NOWHERE:
                    place(instance, state, op, log.old_start[op])
