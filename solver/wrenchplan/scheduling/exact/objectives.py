"""What a model can be asked to make small."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wrenchplan.scheduling.exact.variables import Term, Variables
from wrenchplan.scheduling.kernel.arrays import NOWHERE, horizon


class Objective(NamedTuple):
    term: Term
    figure: Callable[[int], int] = lambda value: value  # the least figure of the score that a value allows


def labour_left_out(variables: Variables, rank: int) -> Objective:
    ops = variables.instance.ops
    return _left_out(variables, ops["labour"] * (ops["rank"] == rank))


def operations_left_out(variables: Variables) -> Objective:
    return _left_out(variables, np.ones(len(variables.instance.ops), np.int64))


def _left_out(variables: Variables, weights: np.ndarray) -> Objective:
    out = int(weights[variables.subproblem.state.start == NOWHERE].sum())
    return Objective(out - sum(int(weights[op]) * variables.present(op) for op in variables.choices if weights[op]))


def last_finish(variables: Variables, at_least: int = 0) -> Objective:
    """Counted in the slots in which anything can work, so that on one calendar it needs no tables."""
    instance, model = variables.instance, variables.model
    works = np.diff(instance.worked[np.unique(instance.ops["calendar"])]).any(axis=0)
    clock = np.concatenate(([0], np.cumsum(works)))
    end = model.new_int_var(int(clock[variables.subproblem.state.finish.max(initial=at_least)]), horizon(instance), "")
    for op, (_, finishes) in variables.dates.items():
        links = instance.links[instance.ops["after"][op] : instance.ops["after_end"][op]]
        later = links["op"][(links["from_finish"] > 0) & (links["lag"] >= 0)].tolist()
        if not any(other in variables.choices and not variables.when(other) for other in later):
            model.add(end >= variables.table(op, clock[finishes])).only_enforce_if(variables.when(op))
    return Objective(end, lambda value: int(np.searchsorted(clock, value)))


def disturbance(variables: Variables, promised: np.ndarray) -> Objective:
    """The number of operations that leave their promised start, and then the slots by which they do."""
    model, far, terms = variables.model, horizon(variables.instance), []
    for op in (op for op in variables.choices if promised[op] != NOWHERE):
        shift, is_moved = model.new_int_var(0, max(far, int(promised[op])), ""), model.new_bool_var("")
        for sign in (1, -1):
            model.add(shift >= sign * (variables.moment(op, False) - int(promised[op]))).only_enforce_if(
                variables.when(op)
            )
        model.add(shift == 0).only_enforce_if(~is_moved)
        terms += [shift, is_moved * far * len(variables.choices)]
    return Objective(sum(terms))
