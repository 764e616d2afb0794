"""The exact models: branch and cut for the best agreement, and CP-SAT's circuit for the shortest route."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp
from ortools.sat.python import cp_model

from wrenchplan.model.timeline import Numbers
from wrenchplan.scheduling.exact.stopping import solved, solved_by_cp_sat
from wrenchplan.scheduling.options import usable_cores
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.sequence.agreement import gain_of, improved

EPSILON = 1e-6
CIRCLES_A_ROUND = 12  # for each job


def proven_order(gains: Numbers, order: Numbers, effort: Effort) -> tuple[Numbers, bool]:
    """The best order that is found from this one on, and whether it is proven."""
    program, most = _Pairs(gains), gain_of(gains, order)
    branches: list[dict[tuple[int, int], int]] = [{}]
    while branches and not effort.is_over():
        settled = branches.pop()
        before = program.best(settled, most + 2, effort)  # two orders' gains differ by an even number
        if before is None:
            continue
        rounded = improved(gains, np.argsort(-before.sum(axis=1), kind="stable"), effort)
        if gain_of(gains, rounded) > most:
            order, most = rounded, gain_of(gains, rounded)
        doubt = np.triu(np.minimum(before, 1 - before), 1)
        if doubt.max() > EPSILON:
            a, b = divmod(int((doubt * (1 + np.abs(gains)) * (doubt > EPSILON)).argmax()), len(gains))
            branches += [settled | {(a, b): 0}, settled | {(a, b): 1}]
    return order, not branches and not program.has_failed and not effort.is_over()


class _Pairs:
    """A linear program of "a comes before b". A circle of three is forbidden once it turns up."""

    def __init__(self, gains: Numbers) -> None:
        self.solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_dual_simplex:true use_preprocessing:false")
        self._gains, self._upper, self.has_failed = gains, np.triu_indices(len(gains), 1), False
        self._before = {pair: solver.NumVar(0, 1, "") for pair in map(tuple, np.transpose(self._upper).tolist())}
        self._settled: dict[tuple[int, int], int] = {}
        self._dice = np.random.default_rng(0)
        for pair, before in self._before.items():
            solver.Objective().SetCoefficient(before, 2 * int(gains[pair]))
        solver.Objective().SetOffset(-int(gains[self._upper].sum()))
        solver.Objective().SetMaximization()

    def best(self, settled: dict[tuple[int, int], int], at_least: int, effort: Effort) -> Values | None:
        """None where no order with these pairs settled gains as much."""
        for pair in self._settled.keys() | settled.keys():
            self._before[pair].SetBounds(settled.get(pair, 0), settled.get(pair, 1))
        self._settled = settled
        while (status := solved(self.solver.Solve, effort.is_over, self.solver.InterruptSolve)) == self.solver.OPTIMAL:
            if effort.is_over() or self.solver.Objective().Value() < at_least - 0.01 - abs(at_least) * 1e-9:
                return None
            before = np.zeros(self._gains.shape)
            before[self._upper] = [one.solution_value() for one in self._before.values()]
            before += np.tril(1 - before.T, -1)
            if not self._forbid_circles(before):
                return before
        self.has_failed |= status != pywraplp.Solver.INFEASIBLE
        return None

    def _forbid_circles(self, before: Values) -> bool:
        around = before[:, :, None] + before[None] + before.T[:, None]
        circles = np.argwhere(around > 2 + EPSILON)
        circles = self._dice.permutation(circles[circles[:, 0] == circles.min(axis=1)])
        worst = np.argsort(-around[tuple(circles.T)].round(2), kind="stable")[: CIRCLES_A_ROUND * len(before)]
        for circle in circles[worst].tolist():
            a, b, c = sorted(circle)
            limit = self.solver.Constraint(0, 1)
            for pair, sign in (((a, b), 1), ((b, c), 1), ((a, c), -1)):
                limit.SetCoefficient(self._before[pair], sign)
        return len(circles) > 0


def shortest_circuit(
    lengths: Numbers, allowed: NDArray[np.bool_], hint: list[int] | None, seconds: float, effort: Effort
) -> tuple[list[int] | None, bool]:
    """A round trip from stop 0 over the allowed arcs, and whether the search came to its end."""
    model = cp_model.CpModel()
    taken = {(a, b): model.new_bool_var("") for a, b in np.argwhere(allowed).tolist()}
    model.add_circuit([(a, b, arc) for (a, b), arc in taken.items()])
    model.minimize(cp_model.LinearExpr.weighted_sum(list(taken.values()), lengths[allowed].tolist()))
    hinted = set(pairwise([*hint, 0])) if hint else set()
    for pair, arc in taken.items() if hint else ():
        model.add_hint(arc, pair in hinted)
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.linearization_level, settings.cp_model_probing_level = usable_cores(), 2, 0
    if usable_cores() > 1:
        settings.subsolvers.append("max_lp")  # the default search has no subtour cuts, and proves far less
    status = solved_by_cp_sat(solver, model, seconds, effort.is_over)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE
    following, trip = dict(pair for pair, arc in taken.items() if solver.value(arc)), [0]
    while following[trip[-1]]:
        trip.append(following[trip[-1]])
    return trip, status == cp_model.OPTIMAL
