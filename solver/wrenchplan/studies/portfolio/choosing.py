"""How many of each job start in each period: a linear bound, a short exact search, and then annealing."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from wrenchplan.model.timeline import Numbers
from wrenchplan.scheduling.options import usable_cores
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import DUST, Program
from wrenchplan.studies.portfolio.inputs import Book

SECONDS_FOR_THE_WHOLE, SECONDS_FOR_A_PART, JOBS_IN_A_PART, MOST_SEARCHES = 1.5, 0.4, 12, 4


class Choice(NamedTuple):
    counts: Values
    lacking: Values  # by resource and period, where the least numbers cannot be met
    bound: float
    is_proven: bool


class _Model:
    """Some starts are open, and the others have the counts that are `kept`."""

    def __init__(self, book: Book, kept: Values, open_: Numbers, may_lack: bool) -> None:
        self.program = program = Program()
        done, use = np.bincount(book.job, kept, len(book.jobs)), book.use.reshape(len(kept), -1)
        self.counts = program.variables((book.most - done)[book.job[open_]], is_whole=True)
        self.jobs = program.rows(book.most - done, book.least - done)
        self.cells = program.rows(book.available.ravel() - kept @ use)
        self.lacking = program.variables(np.full(len(self.cells), np.inf if may_lack else 0))
        start, cell = np.nonzero(use[open_])
        program.add(self.jobs[book.job[open_]], self.counts)
        program.add(self.cells[cell], self.counts[start], use[open_[start], cell])
        program.add(self.cells, self.lacking, -1)


def best_choice(book: Book, effort: Effort) -> Choice:
    counts, is_proven = _least_lacking(book, effort)
    if (lacking := _lacking(book, counts)).any():
        return Choice(counts, lacking, np.inf, is_proven)
    gains = book.weight + book.use.sum(axis=2) @ book.idle_costs  # what a job uses no longer stands idle
    model = _Model(book, 0 * counts, np.arange(len(counts)), False)
    costs = model.program.costs((model.counts, -gains))
    relaxed = model.program.solved(costs, effort)
    bound, found = -relaxed.total, model.program.whole(costs, min(SECONDS_FOR_THE_WHOLE, effort.seconds_left))
    if found and not _lacking(book, found.values[model.counts]).any():
        bound, counts = min(bound, -found.bound), max(counts, found.values[model.counts], key=gains.dot)
    if bound - gains @ counts > DUST * max(1, abs(bound)) and not effort.is_over():
        from wrenchplan.studies.portfolio.annealing import annealed

        prices = -relaxed.prices[model.cells]
        margins = gains - book.use.reshape(len(gains), -1) @ prices + relaxed.prices[model.jobs][book.job]
        with ThreadPoolExecutor() as pool:
            seeds = range(min(usable_cores(), MOST_SEARCHES))
            searches = [pool.submit(annealed, book, gains, counts, prices, margins, seed, effort) for seed in seeds]
        counts = max(
            counts, *(one.result() for one in searches if not _lacking(book, one.result()).any()), counts, key=gains.dot
        )
    all_idle = float(book.idle_costs @ book.available.sum(axis=1))
    return Choice(counts, lacking, bound - all_idle, bound - gains @ counts <= DUST * max(1, abs(bound)))


def _lacking(book: Book, counts: Values) -> Values:
    over = np.tensordot(counts, book.use, 1) - book.available
    return np.where(over > DUST * np.maximum(1, book.available), over, 0)


def _least_lacking(book: Book, effort: Effort) -> tuple[Values, bool]:
    """Only the least numbers, placed so that as little as possible is lacking; and whether none can lack nothing."""
    book, counts, dice = book._replace(most=book.least), np.zeros(len(book.job)), np.random.default_rng(0)
    counts[np.searchsorted(book.job, np.arange(len(book.jobs)))] = book.least
    needed = jobs = np.flatnonzero(book.least)
    while _lacking(book, counts).any():
        is_open = np.isin(book.job, jobs)
        model = _Model(book, counts * ~is_open, np.flatnonzero(is_open), True)
        seconds = SECONDS_FOR_THE_WHOLE if jobs is needed else SECONDS_FOR_A_PART
        found = model.program.whole(model.program.costs((model.lacking, 1)), seconds)
        if found and found.total <= _lacking(book, counts).sum() + DUST:
            counts[is_open] = found.values[model.counts]
        if (is_proven := bool(found and jobs is needed and found.bound > DUST)) or effort.is_over():
            return counts, is_proven
        jobs = dice.choice(needed, JOBS_IN_A_PART)
    return counts, False
