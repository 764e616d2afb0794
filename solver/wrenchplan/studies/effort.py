"""How long a study may take."""

import threading
import time
from collections.abc import Callable

from wrenchplan.model.pacing import give_way
from wrenchplan.scheduling.exact.stopping import usable_seconds

SECONDS_BETWEEN_REPORTS = 0.3


class Effort:
    """Once the time is up or `cancel` is set, a study gives the best that it has. A quick one reports nothing."""

    def __init__(
        self, seconds: float, cancel: threading.Event | None = None, report: Callable[[float], object] | None = None
    ) -> None:
        self._seconds = usable_seconds(seconds) if seconds > 0 else 0.0
        self.cancel, self._report = cancel or threading.Event(), report
        self.is_searching = False  # until the study first asks whether to go on, it reads and has nothing to give
        self._began = self._reported = time.perf_counter()

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._began + self._seconds - time.perf_counter())

    def restart(self) -> None:
        """After compiling, which is no part of the time."""
        self._began = time.perf_counter()

    def is_cancelled(self) -> bool:
        """For work that has nothing to give before its end."""
        self.is_over()
        return self.cancel.is_set()

    def is_over(self) -> bool:
        give_way()
        self.is_searching = True
        left, now = self.seconds_left, time.perf_counter()
        if self._report and left and now - self._reported > SECONDS_BETWEEN_REPORTS:
            self._reported = now
            self._report(1 - left / self._seconds)
        return self.cancel.is_set() or not left
