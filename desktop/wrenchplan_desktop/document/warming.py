"""Gets the scheduler ready in the background, before the planner first asks for it."""

import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from wrenchplan.model.pacing import give_way
from wrenchplan.model.progress import Stopped
from wrenchplan.scheduling.compilation.hooks import HOOKS, HOW_LONG
from wrenchplan_desktop.document.jobs import Job, Jobs

FIRST_START = f"Setting the scheduler up for this computer. This takes {HOW_LONG}, and happens only once."
EVERY_START = f"Setting the scheduler up. This takes {HOW_LONG} at each start, as the cache cannot be written."
WAITING = f"Waiting until the scheduler is set up for this computer, which takes {HOW_LONG}. Esc stops waiting."
LOOK_EVERY_SECONDS = 0.02


class Warming:
    def __init__(self, jobs: Jobs) -> None:
        self._jobs, self.done = jobs, threading.Event()
        self.compiles = False  # else the code is only loaded, which takes a moment
        self._job: Job | None = None
        jobs.start("", self._get_ready, lambda _: None)

    def _get_ready(self, job: Job) -> None:
        self._job, usual, HOOKS.before_loading = job, HOOKS.before_loading, self._hold_back
        try:
            with imports_giving_way():
                self._compile_and_load(job)
        finally:
            HOOKS.before_loading = usual
            self.done.set()
            job.report("")

    def _compile_and_load(self, job: Job) -> None:
        from wrenchplan.scheduling import warm_up
        from wrenchplan.scheduling.compilation import cache

        def goes_on() -> bool:
            if cache.write_failed.is_set():
                job.report(EVERY_START)
            return not job.cancel.is_set()

        self.compiles = not cache.is_complete()
        if self.compiles:
            job.report(FIRST_START if cache.CACHE_FOLDER else EVERY_START)
            if cache.CACHE_FOLDER:
                _compile_apart(job)
        if goes_on():
            warm_up.warm_up(goes_on)  # it compiles whatever the cache still lacks

    def _hold_back(self, module: str) -> None:
        """Other jobs would compile the same code once more, with no word of why and no way to stop them."""
        job = next((job for job, its in self._jobs.running.copy().items() if its is threading.current_thread()), None)
        if not job or job is self._job or not (self.compiles and module.startswith("wrenchplan.scheduling.")):
            return
        title, share, stoppable, job.stoppable = job.title, job.share, job.stoppable, True
        job.report(WAITING)
        if not self.wait(job):
            raise Stopped
        job.stoppable = stoppable
        job.report(title, share)

    def wait(self, job: Job, until_it_compiles: bool = False) -> bool:
        """False where the job is stopped first."""
        while not (self.done.is_set() or job.cancel.is_set() or (until_it_compiles and self.compiles)):
            self.done.wait(LOOK_EVERY_SECONDS)
        return not job.cancel.is_set()


class _GivingWay:
    """Loading the solvers takes seconds of the interpreter's time. Between modules, the window can have its turn."""

    def find_spec(self, *_: object) -> None:
        give_way()


@contextmanager
def imports_giving_way() -> Iterator[None]:
    finder: Any = _GivingWay()
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        # A new list, as another import may be going through the old one.
        sys.meta_path = [other for other in sys.meta_path if other is not finder]


def _compile_apart(job: Job) -> None:
    """In a process of its own, which leaves the window its interpreter and can be ended at any moment."""
    program = [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-P", "-m", "wrenchplan"]
    nowhere, no_console = subprocess.DEVNULL, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    start = partial(subprocess.Popen, stdin=nowhere, stdout=nowhere, stderr=nowhere, creationflags=no_console)
    with suppress(OSError), start([*program, "--compile"]) as compiler:
        while compiler.poll() is None:
            if job.cancel.wait(0.1):
                compiler.terminate()
