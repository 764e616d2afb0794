"""Linear and whole-number programs, built from arrays. Every program minimises."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from ortools.linear_solver.python import model_builder_helper
from scipy import sparse

from wrenchplan.model.problems import refusal
from wrenchplan.model.progress import Stopped
from wrenchplan.model.timeline import Numbers
from wrenchplan.scheduling.exact.stopping import solved, usable_seconds
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort

EPSILON = 1e-6
helper: Any = model_builder_helper  # its own annotations of arrays are wrong


class Solution(NamedTuple):
    values: Values
    total: float
    bound: float  # no solution has less
    prices: Values  # of the rows of a linear program

    @property
    def is_proven(self) -> bool:
        return self.total - self.bound <= EPSILON * max(1, abs(self.total))


class Program:
    """`variables` and `rows` give the numbers of the new ones, in the shape of their `most`."""

    def __init__(self) -> None:
        self.least, self.most, self.is_whole = np.zeros(0), np.zeros(0), np.zeros(0, bool)
        self.row_least, self.row_most = np.zeros(0), np.zeros(0)
        self._terms: list[list[NDArray[np.generic]]] = [[np.zeros(0, np.int64)] * 2 + [np.zeros(0)]]

    def variables(self, most: ArrayLike, least: ArrayLike = 0, is_whole: bool = False) -> Numbers:
        most, least = np.broadcast_arrays(most, least)
        numbers = len(self.most) + np.arange(most.size).reshape(most.shape)
        self.least, self.most = np.append(self.least, least), np.append(self.most, most)
        self.is_whole = np.append(self.is_whole, np.full(most.size, is_whole))
        return numbers

    def rows(self, most: ArrayLike, least: ArrayLike = -np.inf) -> Numbers:
        most, least = np.broadcast_arrays(most, least)
        numbers = len(self.row_most) + np.arange(most.size).reshape(most.shape)
        self.row_least, self.row_most = np.append(self.row_least, least), np.append(self.row_most, most)
        return numbers

    def add(self, rows: ArrayLike, variables: ArrayLike, factors: ArrayLike = 1.0) -> None:
        self._terms.append([part.ravel() for part in np.broadcast_arrays(rows, variables, factors)])

    def costs(self, *parts: tuple[ArrayLike, ArrayLike]) -> Values:
        """From pairs of variables and their costs."""
        costs = np.zeros(len(self.most))
        for variables, cost in parts:
            np.add.at(costs, *(part.ravel() for part in np.broadcast_arrays(variables, cost)))
        return costs

    def hold(self, costs: Values, most: float) -> int:
        """Keeps an earlier aim at its best, give or take rounding."""
        row = self.rows(most + EPSILON / 1000 * max(1, abs(most)))
        self.add(row, np.arange(len(costs)), costs)
        return int(row)

    def linear(self, costs: Values, effort: Effort, parameters: str = "") -> Solution | None:
        """With no variable kept whole. It runs to its end, unless it is cancelled."""
        if effort.is_cancelled():
            return None
        solver = helper.ModelSolverHelper("glop")
        solver.set_solver_specific_parameters(f"use_dual_simplex:true {parameters}")
        solved(partial(solver.solve, self._model(costs)), effort.is_cancelled, solver.interrupt_solve)
        if solver.status() != helper.SolveStatus.OPTIMAL:
            return None
        total = solver.objective_value()
        return Solution(solver.variable_values(), total, total, solver.dual_values())

    def solved(self, costs: Values, effort: Effort) -> Solution:
        """For a linear program that is known to have a best solution."""
        if solution := self.linear(costs, effort):
            return solution
        if effort.is_cancelled():
            raise Stopped
        sizes = np.abs(np.concatenate([costs, self.row_least, self.row_most, *(term[2] for term in self._terms)]))
        sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
        span = f"from {sizes.min(initial=1):.3g} to {sizes.max(initial=1):.3g}"
        raise refusal("too-large", f"the figures, {span}, differ too much in size to work with; choose other units")

    def whole(self, costs: Values, seconds: float, effort: Effort) -> Solution | None:
        """SCIP cannot be stopped, only left behind, so it gets a second or two at a time."""
        model, solver = self._model(costs), helper.ModelSolverHelper("scip")
        for variable in np.flatnonzero(self.is_whole).tolist():
            model.set_var_integrality(variable, True)
        solver.set_time_limit_in_seconds(max(usable_seconds(seconds), 0.05))
        solver.set_solver_specific_parameters("limits/gap = 0\nmisc/catchctrlc = FALSE")
        try:
            solved(partial(solver.solve, model), effort.is_cancelled)
        except Stopped:
            return None
        if not solver.has_solution():
            return None
        values, total = solver.variable_values(), solver.objective_value()
        bound = total if solver.status() == helper.SolveStatus.OPTIMAL else solver.best_objective_bound()
        return Solution(np.where(self.is_whole, values.round(), values), total, bound, np.zeros(0))

    def _model(self, costs: Values) -> Any:
        rows, variables, factors = map(np.concatenate, zip(*self._terms, strict=True))
        matrix = sparse.csr_matrix((factors, (rows, variables)), (len(self.row_most), len(self.most)))
        matrix.eliminate_zeros()
        model = helper.ModelBuilderHelper()
        model.fill_model_from_sparse_data(self.least, self.most, costs, self.row_least, self.row_most, matrix)
        return model
