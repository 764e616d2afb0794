"""CP-SAT on the whole plan: it finds what the other searches miss, and proves that there is no more to find."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.objectives import Objective, labour_left_out, last_finish, operations_left_out
from wrenchplan.scheduling.exact.reductions import freely_completable, progressive_pairs
from wrenchplan.scheduling.exact.subproblem import subproblem_of, whole_problem
from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Instance, Ints, new_state
from wrenchplan.scheduling.search.completing import completed, up_to_rank
from wrenchplan.scheduling.search.incumbent import Incumbent, LowerBound, Solution
from wrenchplan.scheduling.search.workers import TimeSlice

# docs/benchmarks.md has the measurements behind these two.
USE_PROGRESSIVE_PAIRS = True
USE_FREE_COMPLETION = False


class ExactSearch:
    """One turn of CP-SAT. It keeps its own best, as another thread's would make a repeatable run differ."""

    def __init__(
        self, instance: Instance, incumbent: Incumbent, time_slice: TimeSlice, seconds: float, by_flows: bool = False
    ) -> None:
        self._instance, self._incumbent, self._time_slice, self._by_flows = instance, incumbent, time_slice, by_flows
        self._until, self.best, self._state = (
            time_slice.seconds_used + seconds,
            time_slice.first_best,
            new_state(instance),
        )

    @property
    def _seconds_left(self) -> float:
        return min(self._time_slice.seconds_left, self._until - self._time_slice.seconds_used)

    def _take(self, starts: Ints) -> None:
        solution: Solution = completed(self._instance, self._state, starts, self._incumbent.shortest)
        self._incumbent.offer(solution)
        self.best = min(self.best, solution, key=lambda one: one.score)

    def settle(self, figure: int, sees_all_time: bool) -> Iterator[LowerBound]:
        """Makes one figure of the score as small as those before it allow. A proof needs `sees_all_time`."""
        instance, nothing = self._instance, np.full(len(self._instance.ops), NOWHERE)
        model = Model(subproblem_of(instance, nothing, np.flatnonzero(up_to_rank(instance, figure))))
        objectives = [labour_left_out(model.variables, rank) for rank in range(min(figure + 1, instance.ranks))]
        objectives += [
            make(model.variables) for make in (operations_left_out, last_finish)[: max(0, figure + 1 - instance.ranks)]
        ]
        prefix = self.best.score[:figure]
        for objective, reached in zip(objectives, prefix, strict=False):
            model.hold(objective, reached)
        model.variables.hint(self.best.starts)
        answer = model.solve(self._time_slice, self._seconds_left, objectives[-1], self._take)
        if sees_all_time and answer.bound < FAR:
            yield LowerBound(prefix, answer.bound)
        if answer.is_final:
            self._time_slice.end_round()

    def shorten(self, known: int) -> int:
        """For the work of the best schedule: a finish that it cannot beat, which is at least the `known` one."""
        instance = self._instance
        wanted = np.flatnonzero(self.best.starts != NOWHERE)
        while (
            known < (reached := self.best.score[instance.ranks + 1])
            and self._seconds_left > 0
            and self._time_slice.goes_on
        ):
            subproblem = whole_problem(instance, wanted, reached - 1)
            objective: Callable[..., Objective] | None = partial(last_finish, at_least=known)
            pairs = (
                list(progressive_pairs(instance)) if USE_PROGRESSIVE_PAIRS and len(wanted) == len(instance.ops) else []
            )
            if USE_FREE_COMPLETION and not pairs and len(wanted) == len(instance.ops):
                subproblem, objective = freely_completable(subproblem), None
            model = Model(subproblem, by_flows=self._by_flows, in_order=pairs)
            answer = model.solve(
                self._time_slice, self._seconds_left, objective and objective(model.variables), self._take
            )
            known = max(known, min(answer.bound, reached))
            if (
                not answer.is_final
                or self.best.score[: instance.ranks + 1] != self._time_slice.first_best.score[: instance.ranks + 1]
            ):
                return known
        if known >= reached:
            self._time_slice.end_round()
        return known
