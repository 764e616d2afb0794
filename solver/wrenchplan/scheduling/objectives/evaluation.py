"""A schedule's score in the kernel: one number for each level of the goal, and what a move does to them."""

from collections.abc import Callable
from typing import NamedTuple

from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.by_reference import by_reference
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints
from wrenchplan.scheduling.kernel.tools import copy, fill, first_difference
from wrenchplan.scheduling.kernel.turns import keep_best_turns
from wrenchplan.scheduling.kernel.undo_log import MOVE, TOUCHED, UndoLog
from wrenchplan.scheduling.objectives.goals import TERMS


@by_reference
class Evaluation(NamedTuple):
    """A column is one term in one level. A row is an order; the last is the whole plan."""

    term: Ints  # by column: its place in TERMS
    level: Ints  # [row, column]
    price: Ints  # [row, column]
    cost: Ints  # [row, column], as the score has them
    trial: Ints  # the same, after the last move that was weighed
    weighed: Ints  # the rows that this move touches, up to a NOWHERE
    weighed_in: Ints  # by row: the last move that touched it
    score: Ints
    change: Ints


def _dispatcher(first: int, end: int) -> Callable[[int, Instance, State, int], int]:
    """numba has no lists of functions, so a term is found by halving the range of their numbers."""
    middle, own = (first + end) // 2, TERMS[first].value
    if first == middle:

        def value(term: int, instance: Instance, state: State, order: int) -> int:
            return own(instance, state, order)

    else:
        lower, upper = _dispatcher(first, middle), _dispatcher(middle, end)

        def value(term: int, instance: Instance, state: State, order: int) -> int:
            return lower(term, instance, state, order) if term < middle else upper(term, instance, state, order)

    value.__name__ = value.__qualname__ = f"value_of_terms_{first}_to_{end}"  # the linker tells them apart by name
    return inlined(value)


_value = _dispatcher(0, len(TERMS))


@internal
def weigh_row(instance: Instance, state: State, evaluation: Evaluation, row: int) -> None:
    """Adds to `change` what has happened to one row."""
    for column in range(len(evaluation.term)):
        if evaluation.price[row, column]:
            cost = evaluation.price[row, column] * _value(evaluation.term[column], instance, state, row)
            evaluation.trial[row, column] = cost
            evaluation.change[evaluation.level[row, column]] += cost - evaluation.cost[row, column]


@compiled
def evaluate(instance: Instance, state: State, evaluation: Evaluation) -> None:
    fill(evaluation.change, 0)
    for row in range(len(instance.orders) + 1):
        weigh_row(instance, state, evaluation, row)
        evaluation.weighed[row], evaluation.weighed_in[row] = row, 0
    evaluation.weighed[-1] = NOWHERE
    accept(evaluation)


@internal
def weigh(instance: Instance, state: State, log: UndoLog, evaluation: Evaluation) -> int:
    """Leaves in `change` what the move in the log does to the score. Below 0 where that is a gain."""
    fill(evaluation.change, 0)
    evaluation.weighed[0], count = len(instance.orders), 1
    weigh_row(instance, state, evaluation, len(instance.orders))
    for n in range(log.marks[TOUCHED]):
        for op in range(instance.jobs[log.touched[n]].ops, instance.jobs[log.touched[n]].ops_end):
            order = instance.ops[op].order
            has_changed = state.start[op] != log.old_start[op] or instance.ops[op].staffed > 0
            if has_changed and evaluation.weighed_in[order] != log.marks[MOVE]:
                evaluation.weighed[count], evaluation.weighed_in[order], count = order, log.marks[MOVE], count + 1
                weigh_row(instance, state, evaluation, order)
    evaluation.weighed[count] = NOWHERE
    for change in evaluation.change:
        if change != 0:
            return change
    return 0


@internal
def accept(evaluation: Evaluation) -> None:
    """Keeps the move that was weighed last."""
    for row in evaluation.weighed:
        if row == NOWHERE:
            break
        copy(evaluation.trial[row], evaluation.cost[row])
    for level in range(len(evaluation.score)):
        evaluation.score[level] += evaluation.change[level]


@inlined
def keep_if_best(instance: Instance, state: State, evaluation: Evaluation, best_score: Ints, best_starts: Ints) -> None:
    if first_difference(evaluation.score, best_score) < 0:
        copy(evaluation.score, best_score)
        copy(state.start, best_starts)
        keep_best_turns(instance.workforce, state.teams)
