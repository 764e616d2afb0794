"""wrenchplan schedule"""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from wrenchplan.cli.output import DONE, NO_VALID_SCHEDULE, give, problem_lists, tell
from wrenchplan.files.formats import load, output_format, save
from wrenchplan.scheduling.engine import schedule
from wrenchplan.scheduling.options import DEFAULT_SECONDS
from wrenchplan.scheduling.outcome import Progress, headline, summary

KEYS = (
    "status",
    "goal",
    "scheduled",
    "left",
    "makespan_hours",
    "labour_hours",
    "labour_hours_by_rank",
    "bound",
    "labour_bound_by_rank",
)


def run(options: Namespace) -> int:
    output_format(options.output)
    plan = load(options.file)
    with _stopped_by_interrupt() as cancel, _ProgressLine() as line:
        result = schedule(
            plan,
            time_limit=DEFAULT_SECONDS if options.time_limit is None else options.time_limit,
            threads=options.threads,
            seed=options.seed,
            goal=options.goal,
            method=options.method,
            repeatable=options.repeatable,
            priorities=options.priorities,
            types=options.type,
            tags=options.tag,
            progress=line.show if sys.stderr.isatty() else None,
            cancel=cancel,
        )
    tell(result.problems)
    if result.found:
        save(result.plan, options.output)
    data = {key: getattr(result, key) for key in KEYS} | {"search_seconds": round(result.search_seconds, 3)}
    text = summary(result) + (f"\nWritten to {options.output}" if result.found else "")
    give(options, data | problem_lists(result.problems), text)
    return DONE if result.found else NO_VALID_SCHEDULE


@contextmanager
def _stopped_by_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl+C keeps the best schedule so far. A second one gives up."""
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)


class _ProgressLine:
    def __init__(self) -> None:
        self._best, self._width = "", 0

    def __enter__(self) -> "_ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._write("")

    def show(self, progress: Progress) -> None:
        if progress.best:
            self._best = f": {headline(progress.best)} so far"
        self._write(
            f"{progress.stage}{'' if progress.share_done is None else f' {progress.share_done:.0%}'}{self._best}"
        )

    def _write(self, text: str) -> None:
        print(text.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._width = len(text)
