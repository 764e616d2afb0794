"""Compiling the kernel, or loading it from the cache, before any time limit starts to run."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Operation, Order
from wrenchplan.model.timeline import telling_timeline
from wrenchplan.scheduling.dates import earliest_dates, latest_dates
from wrenchplan.scheduling.kernel.blame import blame
from wrenchplan.scheduling.kernel.compiling import CACHE_FOLDER
from wrenchplan.scheduling.kernel.filling import fill
from wrenchplan.scheduling.kernel.journal import new_journal
from wrenchplan.scheduling.kernel.justifying import slide_early
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.kernel.population import new_population
from wrenchplan.scheduling.kernel.shortening import shorten
from wrenchplan.scheduling.kernel.tidying import tidy
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.search.record import entry_of
from wrenchplan.scheduling.structure import Structure

COMPILED_MARK = CACHE_FOLDER / "complete"


@cache
def _calls() -> list[Callable[[], object]]:
    """One call of each compiled function, on a plan of one operation and with nothing to do."""
    backlog = Backlog(Plan(orders=(Order("1"),), operations=(Operation("1", "10", duration_hours=1),)))
    encoding, board, _ = first_plan(Structure(backlog, ()), telling_timeline(backlog))
    net, journal, row, rows = encoding.net, new_journal(encoding.net), np.zeros(1, np.int64), np.zeros((3, 1), np.int64)
    return [
        lambda: entry_of(net, board, False),
        lambda: blame(net, board, 0, row),
        lambda: earliest_dates(net),
        lambda: latest_dates(net, row, 0),
        lambda: lay_out(net, board, row),
        lambda: slide_early(net, board, row),
        lambda: fill(net, board, journal, row, np.zeros(1), 0, 0.0, 0, 0, rows, row),
        lambda: tidy(net, board, journal, row, 0, row, row),
        lambda: shorten(net, board, new_population(1, 1, 1, 0), row, row, rows, 0),
    ]


def warm_up(goes_on: Callable[[], bool] = lambda: True) -> None:
    for call in _calls():
        if goes_on():
            call()


def is_compiled() -> bool:
    return COMPILED_MARK.exists()


def compile_all() -> None:
    warm_up()
    with suppress(OSError):
        COMPILED_MARK.touch()


if __name__ == "__main__":
    compile_all()
