"""CP-SAT on the whole plan: it finds what the other searches miss, and proves that there is no more to find."""

from collections.abc import Callable, Iterator

import numpy as np

from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.objectives import Objective, labour_left_out, last_finish, operations_left_out
from wrenchplan.scheduling.kernel.arrays import FAR, NOWHERE, Ints, Net, new_board
from wrenchplan.scheduling.reductions import freely_completable, progressive_pairs
from wrenchplan.scheduling.scope import whole_scope
from wrenchplan.scheduling.search.completing import completed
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

    def choose_work(self, sees_all_time: bool) -> Iterator[Floor]:
        """Settles the score's figures one after another. Unless it `sees_all_time`, it finds but does not prove."""
        net, record = self._net, self._record
        model = Model(whole_scope(net))
        for figure in range(record.figures):
            if figure < net.ranks:
                objective = labour_left_out(model.variables, figure)
            else:
                objective = (operations_left_out if figure == net.ranks else last_finish)(model.variables)
            if self.best.score[figure] > record.floor(figure, self.best.score):
                if figure > net.ranks and (self.best.starts != NOWHERE)[record.possible].all():
                    return  # `shorten` has a much smaller model for this
                model.variables.hint(self.best.starts)
                prefix, answer = (
                    self.best.score[:figure],
                    model.solve(self._stint, self._seconds_left, objective, self._take),
                )
                if sees_all_time and answer.bound < FAR:
                    yield Floor(prefix, answer.bound)
                if not answer.is_final:
                    return
            if figure <= net.ranks:
                model.hold(objective, self.best.score[figure])
        self._stint.end_round()

    def shorten(self, known: int) -> int:
        """For the work of the best schedule: a finish that it cannot beat, which is at least the `known` one."""
        net = self._net
        wanted = np.flatnonzero(self.best.starts != NOWHERE)
        while known < (reached := self.best.score[net.ranks + 1]) and self._seconds_left > 0 and self._stint.goes_on:
            scope = whole_scope(net, wanted, reached - 1)
            objective: Callable[..., Objective] | None = last_finish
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
