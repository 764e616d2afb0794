"""What a verb shows. Results go to standard output; problems and progress go to standard error."""

import json
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.results import ResultTable, cell_words
from wrenchplan.scheduling.compilation.hooks import HOOKS

DONE, NO_VALID_SCHEDULE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
MOST_WARNINGS = 20


def give(options: Namespace, data: dict[str, Any], text: str) -> None:
    print(json.dumps(data) if options.json else text)


def problem_line(problem: Problem) -> str:
    return f"{problem.severity}: {problem}"


def problem_lists(problems: Iterable[Problem]) -> dict[str, list[dict[str, Any]]]:
    lists: dict[str, list[dict[str, Any]]] = {f"{severity}s": [] for severity in Severity}
    for problem in problems:
        place = problem.place
        where = {"file": place.file or place.source, "sheet": place.sheet, "cell": place.cell, "column": place.column}
        entry = {"code": problem.code, "message": problem.message, **where, "operations": list(problem.operations)}
        lists[f"{problem.severity}s"].append(entry)
    return lists


def tell(problems: Sequence[Problem]) -> None:
    """Every error, and the first of the rest."""
    errors = [problem for problem in problems if problem.severity is Severity.ERROR]
    others = [problem for problem in problems if problem.severity is not Severity.ERROR]
    for problem in errors + others[:MOST_WARNINGS]:
        print(problem_line(problem), file=sys.stderr)
    if len(others) > MOST_WARNINGS:
        print(f"... and {len(others) - MOST_WARNINGS:,} more; `wrenchplan check` lists them all", file=sys.stderr)


def report_failure(options: Namespace, problems: Sequence[Problem]) -> None:
    tell(problems)
    if getattr(options, "json", False):
        print(json.dumps(problem_lists(problems)))


@contextmanager
def stopped_by_interrupt(has_begun: Callable[[], bool] = lambda: True) -> Iterator[threading.Event]:
    """The first Ctrl+C keeps the best result so far. A second one gives up, as does one before the search has begun."""
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, before)
        if not has_begun():
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def interruptible_compiling() -> Iterator[None]:
    usual, HOOKS.while_compiling = HOOKS.while_compiling, _ended_by_interrupt
    try:
        yield
    finally:
        HOOKS.while_compiling = usual


@contextmanager
def _ended_by_interrupt() -> Iterator[None]:
    """The system ends the program. A handler in Python would wait for LLVM, whose callbacks swallow exceptions."""
    if threading.current_thread() is not threading.main_thread() or not callable(signal.getsignal(signal.SIGINT)):
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


class ProgressLine:
    """One line that is written over, on a terminal only."""

    def __init__(self) -> None:
        self.is_seen, self._width = sys.stderr.isatty(), 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self.show("")

    def show(self, text: str) -> None:
        if self.is_seen:
            print(text.ljust(self._width), end="\r", file=sys.stderr, flush=True)
            self._width = len(text)


def table_text(table: ResultTable, most_rows: int) -> str:
    if not table.rows:
        return ""
    lines = [list(map(cell_words, row)) for row in table.rows[:most_rows]]
    if len(table.headings) > 1:
        lines.insert(0, list(table.headings))
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    padded = ("  " + "  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    rest = [f"  ... and {len(table.rows) - most_rows:,} more"] if len(table.rows) > most_rows else []
    return "\n".join([table.title, *padded, *rest])
