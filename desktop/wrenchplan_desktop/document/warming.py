"""Gets the scheduler ready in the background, before the planner first asks for it."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from wrenchplan.model.pacing import give_way
from wrenchplan_desktop.document.jobs import Job

FIRST_START = "Setting the scheduler up for this computer. This takes about a minute, and happens only once."
EVERY_START = "Setting the scheduler up. This takes about a minute at each start, as no cache folder can be written."


def get_ready(job: Job) -> None:
    with imports_giving_way():
        _compile_and_load(job)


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


def _compile_and_load(job: Job) -> None:
    from wrenchplan.scheduling import warm_up

    try:
        if warm_up.COMPILED_MARK is None:
            job.report(EVERY_START)
        elif not warm_up.is_compiled():
            job.report(FIRST_START)
            _compile_apart(job)
        if not job.cancel.is_set():
            warm_up.warm_up(lambda: not job.cancel.is_set())  # it compiles whatever the cache still lacks
    finally:
        job.report("")


def _compile_apart(job: Job) -> None:
    """In a process of its own, which leaves the window its interpreter and can be ended at any moment."""
    program = [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-P", "-m", "wrenchplan"]
    nowhere, no_console = subprocess.DEVNULL, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    start = partial(subprocess.Popen, stdin=nowhere, stdout=nowhere, stderr=nowhere, creationflags=no_console)
    with suppress(OSError), start([*program, "--compile"]) as compiler:
        while compiler.poll() is None:
            if job.cancel.wait(0.1):
                compiler.terminate()
