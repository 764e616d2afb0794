"""Runs a search in rounds. In a round each worker works alone, on its own state, until its time slice is over.

A repeatable run counts work instead of seconds, and there nothing that one worker does reaches another within a round.
"""

import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from functools import cached_property

import numpy as np

from wrenchplan.scheduling.kernel.arrays import EFFORT, Instance, State, new_state
from wrenchplan.scheduling.kernel.flat import Counts
from wrenchplan.scheduling.kernel.records import Ints, Table
from wrenchplan.scheduling.kernel.undo_log import new_undo_log
from wrenchplan.scheduling.objectives.objective import Solution
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.search.completing import complete_for
from wrenchplan.scheduling.search.incumbent import Incumbent, LowerBound

EFFORT_PER_CALL = 30_000  # a few milliseconds, so that Stop is heard at once
EFFORT_PER_SECOND = 7_000_000  # what a repeatable run counts as one second
REPEATABLE_WORKERS = 2  # the same on every machine, however many cores it has
WATCH_SECONDS, SECONDS_BETWEEN_OFFERS = 0.02, 0.3
GRACE_SECONDS = 0.05  # for a worker to hand in its best once the run is over


class Worker:
    """What one thread works with."""

    def __init__(self, instance: Instance, number: int, seed: int) -> None:
        self._instance = instance
        self.number, self.rng = number, np.random.default_rng([abs(seed), number])
        self.state, self.log = new_state(instance, self.new_seed()), new_undo_log(instance)

    @cached_property
    def spare(self) -> State:
        """For completing a schedule while the search keeps its own state."""
        return new_state(self._instance)

    @property
    def effort(self) -> int:
        return int(self.state.marks[EFFORT])

    def new_seed(self) -> int:
        return int(self.rng.integers(2**31))


class TimeSlice:
    """One worker's part in one round."""

    def __init__(self, pool: "WorkerPool", worker: Worker, seconds: float) -> None:
        self.worker, self.seconds, self._pool = worker, seconds, pool
        self.is_repeatable = pool.options.repeatable
        self.best = pool.incumbent.best  # its own, as another thread's would make a repeatable run differ
        self.incumbent, self.objective, self.instance = pool.incumbent, pool.incumbent.objective, pool.instance
        self.solver_threads = 1
        self._began, self._pool_began, self._enough = self._clock(), pool.seconds_used, pool.enough

    def _clock(self) -> float:
        return self.worker.effort / EFFORT_PER_SECOND if self.is_repeatable else time.perf_counter()

    def offer(self, solution: Solution) -> None:
        self.incumbent.offer(solution)
        self.best = min(self.best, solution, key=lambda one: one.score)

    def offer_completed(self, starts: Ints, turns: Table | None = None) -> None:
        if turns is not None:
            self.worker.spare.teams.turns[:] = turns
        self.offer(self.objective.solution(complete_for(self.objective, self.worker.spare, starts)))

    def count(self, seconds: float) -> None:
        """For work that the kernel does not count itself."""
        self.worker.state.marks[EFFORT] += int(seconds * EFFORT_PER_SECOND)

    @property
    def seconds_used(self) -> float:
        return self._clock() - self._began

    @property
    def pool_seconds(self) -> float:
        return self._pool_began + self.seconds_used

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.seconds - self.seconds_used)

    @property
    def is_called_off(self) -> bool:
        return self._enough.is_set() or self._pool.cancel.is_set()

    @property
    def goes_on(self) -> bool:
        return self.seconds_left > 0 and not self.is_called_off

    def end_round(self) -> None:
        """Says that this round has no more to gain."""
        self.seconds = 0.0
        if not self.is_repeatable:
            self._enough.set()


Search = Callable[[TimeSlice], Iterable[LowerBound] | None]


class WorkerPool:
    def __init__(
        self,
        incumbent: Incumbent,
        options: Options,
        cancel: threading.Event,
        watch: Callable[[float], None] = lambda _: None,
    ) -> None:
        """`watch` is called often, on the thread that runs the rounds, with the share of the limit that is used."""
        self.instance, self.incumbent = incumbent.objective.instance, incumbent
        self.options, self.cancel = options, cancel
        count = REPEATABLE_WORKERS if options.repeatable else options.threads
        self.workers = [Worker(self.instance, number, options.seed) for number in range(count)]
        # The blocks of a genetic algorithm's last population, and its lists, the best first
        self.parents: tuple[Ints, list[Counts]] = np.zeros(0, np.int64), []
        self.enough, self._watch = threading.Event(), watch
        self._began, self._counted = time.perf_counter(), 0.0

    @property
    def seconds_used(self) -> float:
        return self._counted if self.options.repeatable else time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.cancel.is_set() else max(0.0, self.options.time_limit - self.seconds_used)

    def run(self, seconds: float, search: Search | None, besides: Search | None = None) -> None:
        """All do `search`, and the last worker does `besides` first. With no `search`, that one has all the cores."""
        if not self.seconds_left:
            return
        self.enough = threading.Event()
        time_slices = [
            TimeSlice(self, worker, min(seconds, self.seconds_left)) for worker in self.workers[0 if search else -1 :]
        ]
        if not search and not self.options.repeatable:
            time_slices[-1].solver_threads = self.options.threads

        def work(time_slice: TimeSlice) -> list[LowerBound]:
            steps = (besides if time_slice is time_slices[-1] else None, search)
            return [bound for step in steps if step and time_slice.goes_on for bound in step(time_slice) or ()]

        threads = ThreadPoolExecutor(min(self.options.threads, len(time_slices)), "search")
        running = [threads.submit(copy_context().run, work, time_slice) for time_slice in time_slices]
        try:
            self._wait_for(running, time_slices[0])
        finally:
            self.enough.set()
            threads.shutdown(wait=False)
        # A worker that is deep in building a model is not waited for. It ends by itself, and is not used again.
        for future in filter(wait(running, GRACE_SECONDS).done.__contains__, running):
            for bound in future.result():
                self.incumbent.add_bound(bound)
        self._counted += max(0.001, *(time_slice.seconds_used for time_slice in time_slices))

    def _wait_for(self, running: list[Future[list[LowerBound]]], first: TimeSlice) -> None:
        while True:
            done, busy = wait(running, WATCH_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not busy or not self.seconds_left:
                return
            self._watch(min(1.0, first.pool_seconds / self.options.time_limit))
