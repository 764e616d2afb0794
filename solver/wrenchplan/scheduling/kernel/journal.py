"""The record of one move in a search, so that the move can be weighed and taken back."""

from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.kernel.arrays import NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import inlined, internal
from wrenchplan.scheduling.kernel.placing import lift, put

MOVE, TOUCHED, WAITING = range(3)  # places in Journal.marks


@by_reference
class Journal(NamedTuple):
    marks: Ints
    touched: Ints  # the jobs that this move has changed
    touched_in: Ints  # by job: the last move that changed it
    was_placed: Ints  # by job
    old_start: Ints  # by operation
    waiting: Ints  # the jobs that have lost operations and are still to be mended
    waiting_in: Ints  # by job: the move in which it is waiting
    scratch: Ints


def new_journal(net: Net) -> Journal:
    def zeros(count: int) -> Ints:
        return np.zeros(count, np.int64)

    jobs, ops, slots = len(net.jobs), len(net.ops), net.worked.shape[1]
    return Journal(
        zeros(3), zeros(jobs), zeros(jobs), zeros(jobs), zeros(ops), zeros(jobs), zeros(jobs), zeros(ops + slots + 1)
    )


@inlined
def begin_move(journal: Journal) -> None:
    journal.marks[MOVE] += 1
    journal.marks[TOUCHED] = journal.marks[WAITING] = 0


@inlined
def touch(net: Net, board: Board, journal: Journal, job: int) -> None:
    """Call before changing a job."""
    if journal.touched_in[job] != journal.marks[MOVE]:
        journal.touched_in[job] = journal.marks[MOVE]
        journal.touched[journal.marks[TOUCHED]] = job
        journal.marks[TOUCHED] += 1
        journal.was_placed[job] = board.placed[job]
        for op in range(net.jobs[job].ops, net.jobs[job].ops_end):
            journal.old_start[op] = board.start[op]


@inlined
def await_mending(net: Net, board: Board, journal: Journal, job: int) -> None:
    touch(net, board, journal, job)
    if journal.waiting_in[job] != journal.marks[MOVE]:
        journal.waiting_in[job] = journal.marks[MOVE]
        journal.waiting[journal.marks[WAITING]] = job
        journal.marks[WAITING] += 1


@inlined
def next_waiting(net: Net, journal: Journal) -> int:
    """Takes the waiting job that comes first by rank and then by number, so that predecessors go first."""
    best = 0
    for n in range(1, journal.marks[WAITING]):
        job, other = journal.waiting[n], journal.waiting[best]
        if (net.jobs[job].rank, job) < (net.jobs[other].rank, other):
            best = n
    job = journal.waiting[best]
    journal.marks[WAITING] -= 1
    journal.waiting[best] = journal.waiting[journal.marks[WAITING]]
    journal.waiting_in[job] = 0
    return job


@internal
def take_back(net: Net, board: Board, journal: Journal) -> None:
    for n in range(journal.marks[TOUCHED]):
        job = journal.touched[n]
        board.placed[job] = journal.was_placed[job]
        for op in range(net.jobs[job].ops, net.jobs[job].ops_end):
            if board.start[op] != journal.old_start[op]:
                lift(net, board, op)
                if journal.old_start[op] != NOWHERE:
                    put(net, board, op, journal.old_start[op])
