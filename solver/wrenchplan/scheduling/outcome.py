"""What a run of the scheduler reports, while it runs and when it ends."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from wrenchplan.analysis.disturbance import Disturbance
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Goal
from wrenchplan.model.words import counted, number

Verdict = Literal["optimal", "feasible", "infeasible", "unknown"]

WHEN_DUE = {"due": " (due now)", "later": " (due later)"}


@dataclass(frozen=True, kw_only=True)
class Result:
    """With the status "optimal" or "feasible", `plan` holds the new schedule; else it is as it was given.

    `bound` limits the goal's figure: no schedule that is as good has more labour hours (Priority), or is shorter
    (Shortest). A rank's bound holds while the ranks before it have the hours that they have here.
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
    labour_bound_by_rank: dict[str, float] = field(default_factory=dict)
    terms: dict[str, float] = field(default_factory=dict)  # the goal's, by name
    search_seconds: float = 0.0
    problems: tuple[Problem, ...] = ()
    changes: Disturbance | None = None  # after a replan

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
    if result.changes is not None:
        return str(result.changes)
    if result.status == "optimal":
        return "best possible"
    gaps = {rank: result.labour_bound_by_rank[rank] - hours for rank, hours in result.labour_hours_by_rank.items()}
    rank = next((rank for rank, gap in gaps.items() if gap > 0), None)
    if rank is None:
        longer = result.makespan_hours - (result.bound or 0)
        return (
            f"at most {number(longer)} h longer than the best possible" if longer > 0 else "not proven to be the best"
        )
    priority, _, when = rank.partition(" ")
    is_split = f"{priority} due" in gaps and f"{priority} later" in gaps
    work = f"priority {priority}{WHEN_DUE[when] if is_split else ''}" if when else "started work"
    return f"at most {number(gaps[rank])} h short of the best possible in {work}"


def summary(result: Result) -> str:
    if not result.found:
        return "No valid schedule exists." if result.status == "infeasible" else "No valid schedule was found."
    if result.changes is not None:
        return f"Replanned: {result.changes}."
    left = f", {number(result.left)} left in the backlog" if result.left else ""
    return f"{counted(result.scheduled, 'operation')} scheduled{left}. {headline(result)}: {quality(result)}."
