"""Simulated annealing on the counts of starts. It may overuse a resource for a while, at a price that rises."""

import math
import time
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from wrenchplan.model.timeline import Numbers
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.records import NOWHERE, new_rng
from wrenchplan.scheduling.kernel.tools import below, chance, copy
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.portfolio.inputs import Book

# The heat and the doubt are shares of a mean gain, and the surcharge is in mean gains for a unit of use.
FIRST_TEMPERATURE, LAST_TEMPERATURE, MOST_DOUBT, SURCHARGE = 0.15, 0.02, 0.3, 1.5
PRICES_RISE_FROM, RISE_IN_ALL = 0.6, 56.0  # a share of the time; the logarithm of the rise over all the time
MOVES_A_CALL, TRIES_FOR_A_RIVAL, SLACK = 50_000, 12, 1e-7


@by_reference
class Starts(NamedTuple):
    """A cell is one resource in one period. Start n uses the `cells` from `first_cell[n]` up to the next one's."""

    likely: Numbers
    gains: Values
    job: Numbers
    least: Numbers
    most: Numbers
    first_cell: Numbers
    cells: Numbers
    amounts: Values
    first_user: Numbers
    users: Numbers


@by_reference
class State(NamedTuple):
    counts: Values
    done: Values  # by job
    over: Values  # by cell
    prices: Values
    best: Values
    best_gain: Values
    rng: NDArray[np.uint64]


@inlined
def _use(starts: Starts, state: State, start: int, sign: int) -> tuple[float, int]:
    """What that adds to the price of overuse, and to the number of overused cells."""
    price, overused = 0.0, 0
    if start != NOWHERE:
        for n in range(starts.first_cell[start], starts.first_cell[start + 1]):
            cell = starts.cells[n]
            before = state.over[cell]
            state.over[cell] = after = before + sign * starts.amounts[n]
            price += state.prices[cell] * (max(after, 0.0) - max(before, 0.0))
            overused += (after > SLACK) - (before > SLACK)
    return price, overused


@inlined
def _rival(starts: Starts, state: State, start: int, shares_a_cell: bool) -> int:
    """A chosen start that uses one of its cells, or else one of the same job at about its time."""
    first, end = starts.first_cell[start], starts.first_cell[start + 1]
    cell, rival = starts.cells[first + below(state.rng, end - first)], start
    for _ in range(TRIES_FOR_A_RIVAL):
        if shares_a_cell:
            users = starts.first_user[cell + 1] - starts.first_user[cell]
            rival = starts.users[starts.first_user[cell] + below(state.rng, users)]
        else:
            rival = min(max(start + below(state.rng, 13) - 6, 0), len(starts.job) - 1)
        if state.counts[rival] > 0:
            break
    return rival


@compiled
def _anneal(starts: Starts, state: State, temperature: float, moves: int, gain: float, overused: int) -> None:
    for _ in range(moves):
        new, old, kind = starts.likely[below(state.rng, len(starts.likely))], NOWHERE, below(state.rng, 8)
        if kind == 0:
            new, old = NOWHERE, new
        elif kind > 1:
            old = _rival(starts, state, new, kind > 3)
        if new == old or (old != NOWHERE and state.counts[old] == 0):
            continue
        is_full = new != NOWHERE and state.done[starts.job[new]] >= starts.most[starts.job[new]]
        is_needed = old != NOWHERE and state.done[starts.job[old]] <= starts.least[starts.job[old]]
        if (is_full or is_needed) and (min(new, old) == NOWHERE or starts.job[new] != starts.job[old]):
            continue
        more = starts.gains[new] * (new != NOWHERE) - starts.gains[old] * (old != NOWHERE)
        (price, cells), (refund, freed) = _use(starts, state, new, 1), _use(starts, state, old, -1)
        if more - price - refund <= temperature * math.log(chance(state.rng)):
            _use(starts, state, new, -1)
            _use(starts, state, old, 1)
            continue
        gain, overused = gain + more, overused + cells + freed
        for start, sign in ((new, 1), (old, -1)):
            if start != NOWHERE:
                state.counts[start] += sign
                state.done[starts.job[start]] += sign
        if overused == 0 and gain > state.best_gain[0]:
            state.best_gain[0] = gain
            copy(state.counts, state.best)


def annealed(
    book: Book, gains: Values, counts: Values, prices: Values, margins: Values, seed: int, effort: Effort
) -> Values:
    """From valid `counts`, with the linear program's `prices` of the cells and `margins` of the starts."""
    use: Any = sparse.csr_array(book.use.reshape(len(gains), -1))
    mean = float(np.abs(gains).mean())
    is_likely = (margins > -MOST_DOUBT * mean) | (counts > 0)
    users = (use * is_likely[:, None]).tocsc()
    users.eliminate_zeros()
    starts = Starts(
        np.flatnonzero(is_likely), gains, book.job, book.least, book.most,
        use.indptr.astype(np.int64), use.indices.astype(np.int64), use.data,
        users.indptr.astype(np.int64), users.indices.astype(np.int64),
    )  # fmt: skip
    state = State(
        counts.copy(),
        np.bincount(book.job, counts, len(book.jobs)).astype(float),
        use.T @ counts - book.available.ravel(),
        prices + SURCHARGE * mean * len(gains) / use.sum(),
        counts.copy(),
        np.array([gains @ counts]),
        new_rng(seed),
    )
    _anneal(starts, state, 1.0, 0, 0.0, 0)  # it compiles
    began, seconds, share = time.perf_counter(), effort.seconds_left, 0.0
    while not effort.is_over():
        is_overused = state.over > SLACK
        temperature = mean * FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** share
        _anneal(starts, state, temperature, MOVES_A_CALL, float(gains @ state.counts), int(is_overused.sum()))
        before, share = share, (time.perf_counter() - began) / seconds
        if share > PRICES_RISE_FROM:
            state.prices[state.over > SLACK] *= math.exp(RISE_IN_ALL * min(share - before, 0.05))
    return state.best
