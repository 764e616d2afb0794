"""How one run of the scheduler is to go."""

import math
import os
from collections.abc import Collection
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from wrenchplan.model.records import Goal

DEFAULT_SECONDS = 10.0
MOST_THREADS = 64


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(MOST_THREADS, cores)


class Method(StrEnum):
    AUTO = "auto"
    SEARCH = "search"
    CP_SAT = "cp-sat"
    FLOW = "flow"
    FREE_COMPLETION = "free-completion"


class Selection(NamedTuple):
    """The orders that a run is about. An empty field selects all."""

    priorities: tuple[int, int] | None = None
    types: Collection[str] = ()
    tags: Collection[str] = ()


@dataclass(frozen=True, kw_only=True)
class Options:
    goal: Goal
    time_limit: float
    threads: int = field(default_factory=usable_cores)
    seed: int = 0
    method: Method = Method.AUTO
    repeatable: bool = False
    selection: Selection = field(default_factory=Selection)
    names_people: bool = True  # else only heads are counted, and a schedule with people may hold a little less
    mends: bool = False  # a replan then has the goal of mending

    def __post_init__(self) -> None:
        if not 0 <= self.time_limit < math.inf:
            raise ValueError(f"time_limit must be 0 or more seconds, not {self.time_limit}")
        if self.threads < 1:
            raise ValueError(f"threads must be 1 or more, not {self.threads}")
