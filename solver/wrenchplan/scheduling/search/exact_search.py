"""CP-SAT on the whole plan: it finds what the other searches miss, and proves that there is no more to find."""

from collections.abc import Iterator

import numpy as np

from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.reductions import freely_completable, progressive_pairs
from wrenchplan.scheduling.exact.subproblem import subproblem_of, whole_problem
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE
from wrenchplan.scheduling.objectives.makespan import MAKESPAN
from wrenchplan.scheduling.options import Method
from wrenchplan.scheduling.search.completing import with_needed_work
from wrenchplan.scheduling.search.incumbent import LowerBound
from wrenchplan.scheduling.search.workers import TimeSlice


def settle(level: int, sees_all_time: bool, time_slice: TimeSlice) -> Iterator[LowerBound]:
    """Makes one level of the score as small as those before it allow. A proof needs `sees_all_time`."""
    instance, objective, prefix = time_slice.instance, time_slice.objective, time_slice.best.score[:level]
    free = np.flatnonzero(with_needed_work(instance, objective.orders_up_to(level)))
    model = Model(subproblem_of(instance, np.full(len(instance.ops), NOWHERE), free))
    for before, reached in enumerate(prefix):
        model.hold(objective.expression(model.variables, before), reached)
    model.variables.hint(time_slice.best.starts)
    aim = objective.expression(model.variables, level)
    answer = model.solve(time_slice, time_slice.seconds_left, aim, time_slice.offer_completed)
    if sees_all_time and answer.bound < FAR:
        yield LowerBound(prefix, answer.bound)
    if answer.is_final:
        time_slice.end_round()


def shorten(known: int, method: Method, time_slice: TimeSlice) -> int:
    """For the work of the best schedule: a finish that it cannot beat, which is at least the `known` one."""
    instance, level = time_slice.instance, time_slice.objective.level_of(MAKESPAN)
    wanted, work = np.flatnonzero(time_slice.best.starts != NOWHERE), time_slice.best.score[:level]
    may_reduce, completes_freely = len(wanted) == len(instance.ops), method is Method.FREE_COMPLETION
    pairs = list(progressive_pairs(instance)) if may_reduce and not completes_freely else []
    while known < (reached := time_slice.best.score[level]) and time_slice.goes_on:
        subproblem = whole_problem(instance, wanted, reached - 1)
        if may_reduce and completes_freely:  # it can only be asked whether the finish can be met
            model, finish = Model(freely_completable(subproblem)), None
        else:
            model = Model(subproblem, by_flows=method is Method.FLOW, in_order=pairs)
            finish = time_slice.objective.expression(model.variables, level)
            model.variables.model.add(finish >= known)
        answer = model.solve(time_slice, time_slice.seconds_left, finish, time_slice.offer_completed)
        known = max(known, min(answer.bound, reached))
        if not answer.is_final or time_slice.best.score[:level] != work:
            return known
    if known >= reached:
        time_slice.end_round()
    return known
