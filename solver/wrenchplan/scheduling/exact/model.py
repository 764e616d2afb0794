"""A subproblem as a CP-SAT model that keeps every rule exactly, and the solving of it."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ortools.sat.python import cp_model

from wrenchplan.scheduling.constraints import CONSTRAINTS
from wrenchplan.scheduling.exact.cumulative import Cumulatives, Subset
from wrenchplan.scheduling.exact.flow import add_flows
from wrenchplan.scheduling.exact.stopping import solved_by_cp_sat
from wrenchplan.scheduling.exact.subproblem import Subproblem
from wrenchplan.scheduling.exact.variables import Expression, Variables
from wrenchplan.scheduling.kernel.records import FAR, Ints
from wrenchplan.scheduling.search.workers import TimeSlice

SECONDS_PER_DETERMINISTIC_UNIT = 5.0  # roughly what CP-SAT's own measure of work takes on these models


class Answer(NamedTuple):
    starts: Ints | None  # the best schedule that was found
    bound: int  # no schedule in the subproblem has a smaller value; FAR where there is proven to be none at all
    is_final: bool  # the search came to its end


class Model:
    def __init__(
        self, subproblem: Subproblem, *, by_flows: bool = False, in_order: Iterable[tuple[int, int]] = ()
    ) -> None:
        """In each pair of `in_order`, the first operation is made to start no later than the second."""
        self.variables = variables = Variables(subproblem)
        for rule in CONSTRAINTS:
            rule.add_to_model(variables)
        # Flows imply the cumulative limits, but without them a plan of 20 operations can take minutes.
        self._capacity = Cumulatives(variables)
        if by_flows:
            add_flows(variables)
        for first, second in in_order:
            if first in variables.slot and second in variables.slot:
                variables.model.add(variables.slot[first] <= variables.slot[second])

    def hold(self, expression: Expression, at_most: int) -> None:
        self.variables.model.add(expression <= at_most)

    def solve(
        self,
        time_slice: TimeSlice,
        seconds: float,
        objective: Expression = None,
        found: Callable[[Ints], object] = len,
    ) -> Answer:
        """`found` gets each valid schedule as it turns up, on the solver's thread."""
        model, until = self.variables.model, time_slice.seconds_used + seconds
        if objective is not None:
            model.minimize(objective)
        bound, best = 0, None
        while time_slice.goes_on and time_slice.seconds_used < until:
            watcher, solver = _Watcher(self.variables, self._capacity, found), cp_model.CpSolver()
            status = _solve(
                solver, model, watcher, time_slice, min(time_slice.seconds_left, until - time_slice.seconds_used)
            )
            best = best if watcher.starts is None else watcher.starts
            if status == cp_model.INFEASIBLE:
                return Answer(None, FAR, True)
            if objective is not None and math.isfinite(
                solver.best_objective_bound
            ):  # a model short of subsets is a relaxation
                bound = max(bound, math.ceil(solver.best_objective_bound - 1e-6))
            if not watcher.overfilled:
                return Answer(best, bound, status == cp_model.OPTIMAL)
            self._capacity.add(watcher.overfilled)
        return Answer(best, bound, False)


class _Watcher(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables: Variables, capacity: Cumulatives, found: Callable[[Ints], object]) -> None:
        super().__init__()
        self.variables, self._capacity, self._found = variables, capacity, found
        self.starts: Ints | None = None
        self.overfilled: set[Subset] = set()

    def on_solution_callback(self) -> None:
        starts = self.variables.starts(self)
        if subsets := self._capacity.overfilled(starts):
            self.overfilled |= subsets
            self.stop_search()
        else:
            self.starts = starts
            self._found(starts)


def _solve(
    solver: cp_model.CpSolver, model: cp_model.CpModel, watcher: _Watcher, time_slice: TimeSlice, seconds: float
) -> object:
    settings = solver.parameters
    settings.num_workers, settings.random_seed = time_slice.solver_threads, time_slice.worker.new_seed()
    if watcher.variables.subproblem.required:  # where nothing is to be chosen, the linear relaxation only slows it down
        settings.linearization_level = 0
    if len(model.proto.search_strategy):
        settings.num_workers, settings.search_branching = 1, cp_model.FIXED_SEARCH
    seconds /= SECONDS_PER_DETERMINISTIC_UNIT if time_slice.is_repeatable else 1
    status = solved_by_cp_sat(
        solver, model, seconds, lambda: time_slice.is_called_off, watcher, time_slice.is_repeatable
    )
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"the scheduler built a model that CP-SAT refuses: {model.validate()}")
    time_slice.count(
        solver.response_proto.deterministic_time * SECONDS_PER_DETERMINISTIC_UNIT + len(model.proto.constraints) * 1e-4
    )
    return status
