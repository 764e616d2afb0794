"""Gets the scheduler ready in the background, before the planner first asks for it."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from wrenchplan.model.pacing import give_way
from wrenchplan_desktop.document.jobs import Job

FIRST_START = "Setting the scheduler up for this computer. This takes about a minute, and happens only once."


def get_ready(job: Job) -> None:
    with _imports_giving_way():
        _compile_and_load(job)


class _GivingWay:
    """Loading the solvers takes seconds of the interpreter's time. Between modules, the window can have its turn."""

    def find_spec(self, *_: object) -> None:
        give_way()


@contextmanager
def _imports_giving_way() -> Iterator[None]:
    finder: Any = _GivingWay()
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path = [
            other for other in sys.meta_path if other is not finder
        ]  # another import may be going through it


def _compile_and_load(job: Job) -> None:
    """Compiles in a process of its own, which leaves the window its interpreter and can be ended at any moment."""
    from wrenchplan.scheduling import warm_up

    try:
        if not warm_up.is_compiled():
            job.report(FIRST_START)
            with subprocess.Popen([sys.executable, "-m", warm_up.__name__]) as compiler:
                while compiler.poll() is None:
                    if job.cancel.wait(0.1):
                        compiler.terminate()
    finally:
        job.report("")
    warm_up.warm_up(lambda: not job.cancel.is_set())
