"""CP-SAT on the whole plan: it finds what the other searches miss, and proves that there is no more to find."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.objectives import Objective, labour_left_out, last_finish, operations_left_out
from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Ints, Net, new_board
from wrenchplan.scheduling.reductions import freely_completable, progressive_pairs
from wrenchplan.scheduling.scope import scope_of, whole_scope
from wrenchplan.scheduling.search.completing import completed, up_to_rank
from wrenchplan.scheduling.search.record import Entry, Floor, Record
from wrenchplan.scheduling.search.team import Stint

# docs/benchmarks.md has the measurements behind these two.
USE_PROGRESSIVE_PAIRS = True
USE_FREE_COMPLETION = False


class Proving:
    """One turn of CP-SAT. It keeps its own best, as another thread's would make a repeatable run differ."""

    def __init__(self, net: Net, record: Record, stint: Stint, seconds: float, by_flows: bool = False) -> None:
        self._net, self._record, self._stint, self._by_flows = net, record, stint, by_flows
        self._until, self.best, self._board = stint.seconds_used + seconds, stint.first_best, new_board(net)

    @property
    def _seconds_left(self) -> float:
        return min(self._stint.seconds_left, self._until - self._stint.seconds_used)

    def _take(self, starts: Ints) -> None:
        entry: Entry = completed(self._net, self._board, starts, self._record.shortest)
        self._record.offer(entry)
        self.best = min(self.best, entry, key=lambda one: one.score)

    def settle(self, figure: int, sees_all_time: bool) -> Iterator[Floor]:
        """Makes one figure of the score as small as those before it allow. A proof needs `sees_all_time`."""
        net, nothing = self._net, np.full(len(self._net.ops), NOWHERE)
        model = Model(scope_of(net, nothing, np.flatnonzero(up_to_rank(net, figure))))
        objectives = [labour_left_out(model.variables, rank) for rank in range(min(figure + 1, net.ranks))]
        objectives += [
            make(model.variables) for make in (operations_left_out, last_finish)[: max(0, figure + 1 - net.ranks)]
        ]
        prefix = self.best.score[:figure]
        for objective, reached in zip(objectives, prefix, strict=False):
            model.hold(objective, reached)
        model.variables.hint(self.best.starts)
        answer = model.solve(self._stint, self._seconds_left, objectives[-1], self._take)
        if sees_all_time and answer.bound < FAR:
            yield Floor(prefix, answer.bound)
        if answer.is_final:
            self._stint.end_round()

    def shorten(self, known: int) -> int:
        """For the work of the best schedule: a finish that it cannot beat, which is at least the `known` one."""
        net = self._net
        wanted = np.flatnonzero(self.best.starts != NOWHERE)
        while known < (reached := self.best.score[net.ranks + 1]) and self._seconds_left > 0 and self._stint.goes_on:
            scope = whole_scope(net, wanted, reached - 1)
            objective: Callable[..., Objective] | None = partial(last_finish, at_least=known)
            pairs = list(progressive_pairs(net)) if USE_PROGRESSIVE_PAIRS and len(wanted) == len(net.ops) else []
            if USE_FREE_COMPLETION and not pairs and len(wanted) == len(net.ops):
                scope, objective = freely_completable(scope), None
            model = Model(scope, by_flows=self._by_flows, in_order=pairs)
            answer = model.solve(self._stint, self._seconds_left, objective and objective(model.variables), self._take)
            known = max(known, min(answer.bound, reached))
            if not answer.is_final or self.best.score[: net.ranks + 1] != self._stint.first_best.score[: net.ranks + 1]:
                return known
        if known >= reached:
            self._stint.end_round()
        return known
