"""What a run of the scheduler reports, while it runs and when it ends."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Goal
from wrenchplan.model.words import counted, number

Verdict = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """With the status "optimal" or "feasible", `plan` holds the new schedule; else it is as it was given.

    `bound` limits the goal's figure: no schedule has more labour hours (Priority), or is shorter (Shortest).
    """

    status: Verdict
    plan: Plan
    goal: Goal
    scheduled: int = 0
    left: int = 0
    makespan_hours: float = 0.0
    labour_hours: float = 0.0
    labour_hours_by_rank: dict[str, float] = field(default_factory=dict)
    bound: float | None = None
    search_seconds: float = 0.0
    problems: tuple[Problem, ...] = ()

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")


class Progress(NamedTuple):
    stage: str
    share_done: float | None  # of the time limit; None before the search
    best: Result | None = None  # only where it is better than the last one reported


def headline(result: Result) -> str:
    """The goal's figure."""
    if result.goal is Goal.SHORTEST:
        return f"{number(result.makespan_hours)} h from start to finish"
    return f"{number(result.labour_hours)} labour hours"


def quality(result: Result) -> str:
    """How far from the best possible the schedule can be."""
    if result.status == "optimal":
        return "best possible"
    if result.goal is Goal.SHORTEST:
        gap = result.makespan_hours - (result.bound or 0)
        return f"at most {number(gap)} h longer than the best possible" if gap else "the shortest for this work"
    gap = (result.bound or 0) - result.labour_hours
    return f"at most {number(gap)} h short of the most possible" if gap else "the most hours possible"


def summary(result: Result) -> str:
    if not result.found:
        return "No valid schedule exists." if result.status == "infeasible" else "No valid schedule was found."
    left = f", {result.left:,} left in the backlog" if result.left else ""
    return f"{counted(result.scheduled, 'operation')} scheduled{left}. {headline(result)}: {quality(result)}."
