"""Runs a search in rounds. In a round each hand works alone, on its own board, until its stint is over."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from wrenchplan.scheduling.kernel.arrays import EFFORT, Net, new_board
from wrenchplan.scheduling.kernel.journal import new_journal
from wrenchplan.scheduling.options import Options
from wrenchplan.scheduling.search.record import Record

EFFORT_PER_CALL = 40_000  # a few milliseconds, so that Stop is heard at once
EFFORT_PER_SECOND = 8_000_000  # what a repeatable run counts as one second
REPEATABLE_HANDS = 2  # the same on every machine, however many cores it has
WATCH_SECONDS = 0.05


class Hand:
    """What one thread works with."""

    def __init__(self, net: Net, number: int, seed: int) -> None:
        self.number = number
        self.board = new_board(net, seed * 1024 + number)
        self.journal = new_journal(net)

    @property
    def effort(self) -> int:
        return int(self.board.marks[EFFORT])


class Stint:
    """One hand's part in one round."""

    def __init__(self, team: "Team", hand: Hand, seconds: float) -> None:
        self.hand, self.seconds, self._team = hand, seconds, team
        self._began = self._clock()

    def _clock(self) -> float:
        return self.hand.effort / EFFORT_PER_SECOND if self._team.options.repeatable else time.perf_counter()

    @property
    def seconds_used(self) -> float:
        return self._clock() - self._began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.seconds - self.seconds_used)

    @property
    def goes_on(self) -> bool:
        return self.seconds_left > 0 and not self._team.round_is_over

    def end_round(self) -> None:
        """Tells the other hands that there is no more to gain. A repeatable run cannot depend on who hears when."""
        self.seconds = 0.0
        if not self._team.options.repeatable:
            self._team.enough.set()


Job = Callable[[Stint], None]


class Team:
    def __init__(
        self, net: Net, record: Record, options: Options, cancel: threading.Event, watch: Callable[[float], None]
    ) -> None:
        """`watch` is called often, on the thread that runs the rounds, with the share of the limit that is used."""
        self.net, self.record, self.options = net, record, options
        count = REPEATABLE_HANDS if options.repeatable else options.threads
        self.hands = [Hand(net, number, options.seed) for number in range(count)]
        self.enough, self._cancel, self._watch = threading.Event(), cancel, watch
        self._began, self._counted = time.perf_counter(), 0.0

    @property
    def seconds_used(self) -> float:
        return self._counted if self.options.repeatable else time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return 0.0 if self._cancel.is_set() else max(0.0, self.options.time_limit - self.seconds_used)

    @property
    def round_is_over(self) -> bool:
        return self.enough.is_set() or self._cancel.is_set()

    def run(self, seconds: float, job: Job, besides: Sequence[Job] = ()) -> None:
        """Every hand does `job`. The last hand first does the jobs `besides`, within the same time."""
        if not self.seconds_left:
            return
        self.enough.clear()
        stints = [Stint(self, hand, min(seconds, self.seconds_left)) for hand in self.hands]

        def work(stint: Stint) -> None:
            for step in (*(besides if stint is stints[-1] else ()), job):
                if stint.goes_on:
                    step(stint)

        with ThreadPoolExecutor(min(self.options.threads, len(stints)), "search") as threads:
            running = [threads.submit(work, stint) for stint in stints]
            try:
                while wait(running, WATCH_SECONDS, FIRST_EXCEPTION).not_done:
                    for future in running:
                        if future.done():
                            future.result()
                    in_round = stints[0].seconds_used if self.options.repeatable else 0.0
                    self._watch(min(1.0, (self.seconds_used + in_round) / self.options.time_limit))
            finally:
                self.enough.set()
        for future in running:
            future.result()
        self._counted += max(stint.seconds_used for stint in stints)
