"""Runs a search in rounds. In a round each hand works alone, on its own board, until its stint is over.

A repeatable run counts work instead of seconds, and there nothing that one hand does reaches another within a round.
"""

import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait

import numpy as np

from wrenchplan.scheduling.kernel.arrays import EFFORT, Net, new_board
from wrenchplan.scheduling.kernel.journal import new_journal
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.search.record import Floor, Record

EFFORT_PER_CALL = 30_000  # a few milliseconds, so that Stop is heard at once
EFFORT_PER_SECOND = 7_000_000  # what a repeatable run counts as one second
REPEATABLE_HANDS = 2  # the same on every machine, however many cores it has
WATCH_SECONDS = 0.02
GRACE_SECONDS = 0.05  # for a hand to hand in its best once the run is over


class Hand:
    """What one thread works with."""

    def __init__(self, net: Net, number: int, seed: int) -> None:
        self.number, self.dice = number, np.random.default_rng([abs(seed), number])
        self.board, self.journal = new_board(net, self.new_seed()), new_journal(net)

    @property
    def effort(self) -> int:
        return int(self.board.marks[EFFORT])

    def new_seed(self) -> int:
        return int(self.dice.integers(2**31))


class Stint:
    """One hand's part in one round."""

    def __init__(self, team: "Team", hand: Hand, seconds: float) -> None:
        self.hand, self.seconds, self._team = hand, seconds, team
        self.first_best, self.is_repeatable = team.record.best, team.options.repeatable
        self.solver_threads = 1
        self._began, self._team_began, self._enough = self._clock(), team.seconds_used, team.enough

    def _clock(self) -> float:
        return self.hand.effort / EFFORT_PER_SECOND if self.is_repeatable else time.perf_counter()

    def count(self, seconds: float) -> None:
        """For work that the kernel does not count itself."""
        self.hand.board.marks[EFFORT] += int(seconds * EFFORT_PER_SECOND)

    @property
    def seconds_used(self) -> float:
        return self._clock() - self._began

    @property
    def team_seconds(self) -> float:
        return self._team_began + self.seconds_used

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.seconds - self.seconds_used)

    @property
    def is_called_off(self) -> bool:
        return self._enough.is_set() or self._team.cancel.is_set()

    @property
    def goes_on(self) -> bool:
        return self.seconds_left > 0 and not self.is_called_off

    def end_round(self) -> None:
        """Says that this round has no more to gain."""
        self.seconds = 0.0
        if not self.is_repeatable:
            self._enough.set()


Job = Callable[[Stint], Iterable[Floor] | None]


class Team:
    def __init__(
        self, net: Net, record: Record, options: Options, cancel: threading.Event, watch: Callable[[float], None]
    ) -> None:
        """`watch` is called often, on the thread that runs the rounds, with the share of the limit that is used."""
        self.net, self.record, self.options, self.cancel = net, record, options, cancel
        count = REPEATABLE_HANDS if options.repeatable else options.threads
        self.hands = [Hand(net, number, options.seed) for number in range(count)]
        self.enough, self._watch = threading.Event(), watch
        self._began, self._counted = time.perf_counter(), 0.0

    @property
    def seconds_used(self) -> float:
        return self._counted if self.options.repeatable else time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.cancel.is_set() else max(0.0, self.options.time_limit - self.seconds_used)

    def run(self, seconds: float, job: Job | None, besides: Job | None = None) -> None:
        """Every hand does `job`, and the last one does `besides` first. With no `job`, that one has all the cores."""
        if not self.seconds_left:
            return
        self.enough = threading.Event()
        stints = [Stint(self, hand, min(seconds, self.seconds_left)) for hand in self.hands[0 if job else -1 :]]
        if not job and not self.options.repeatable:
            stints[-1].solver_threads = self.options.threads

        def work(stint: Stint) -> list[Floor]:
            steps = (besides if stint is stints[-1] else None, job)
            return [floor for step in steps if step and stint.goes_on for floor in step(stint) or ()]

        threads = ThreadPoolExecutor(min(self.options.threads, len(stints)), "search")
        running = [threads.submit(work, stint) for stint in stints]
        try:
            self._wait_for(running, stints[0])
        finally:
            self.enough.set()
            threads.shutdown(wait=False)
        # A hand that is deep in building a model is not waited for. It ends by itself, and is not used again.
        for future in filter(wait(running, GRACE_SECONDS).done.__contains__, running):
            for floor in future.result():
                self.record.add_floor(floor)
        self._counted += max(0.001, *(stint.seconds_used for stint in stints))

    def _wait_for(self, running: list[Future[list[Floor]]], first: Stint) -> None:
        while True:
            done, busy = wait(running, WATCH_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not busy or not self.seconds_left:
                return
            self._watch(min(1.0, first.team_seconds / self.options.time_limit))
