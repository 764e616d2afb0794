"""The one way to call a solver: with a time limit that it understands, and so that it can be stopped."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any, TypeVar

from wrenchplan.model.progress import Stopped

POLL_SECONDS = 0.02
LEAST_SECONDS, MOST_SECONDS = 0.001, 1e9
T = TypeVar("T")


def usable_seconds(seconds: float) -> float:
    """CP-SAT refuses a limit that is negative or no number, and other solvers take 0 for no limit."""
    return min(seconds, MOST_SECONDS) if seconds > LEAST_SECONDS else LEAST_SECONDS


def solved(solve: Callable[[], T], is_called_off: Callable[[], bool], stop: Callable[[], object] | None = None) -> T:
    """On a thread of its own, as Ctrl+C is heard only while the main thread runs Python.

    `stop` is called again and again, as CP-SAT forgets one that comes before the solve has begun.
    A solver that has no `stop` is left to end by itself, and Stopped is raised.
    """
    if not stop and is_called_off():
        raise Stopped
    running = Future[T]()  # made beforehand, as Ctrl+C can come while the thread starts
    try:
        Thread(target=_fulfil, args=(running, solve), name="solver").start()
        # On Windows nothing interrupts a wait that has no time-out.
        while wait([running], POLL_SECONDS).not_done and not is_called_off():
            pass
    except BaseException:
        running.cancel()  # which holds only if the solve has not begun
        raise
    finally:
        while stop and not running.done():
            stop()
            wait([running], POLL_SECONDS)
    if not running.done():
        raise Stopped
    return running.result()


def _fulfil(future: Future[T], solve: Callable[[], T]) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(solve())
        except BaseException as error:
            future.set_exception(error)


def solved_by_cp_sat(
    solver: Any,
    model: Any,
    seconds: float,
    is_called_off: Callable[[], bool],
    watcher: Any = None,
    counts_work: bool = False,
) -> object:
    """Its status. With `counts_work`, the seconds are CP-SAT's deterministic ones."""
    solver.parameters.catch_sigint_signal = False
    limit = "max_deterministic_time" if counts_work else "max_time_in_seconds"
    setattr(solver.parameters, limit, usable_seconds(seconds))
    return solved(lambda: solver.solve(model, watcher), is_called_off, solver.stop_search)
