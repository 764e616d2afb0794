"""What a run of the scheduler reports, while it runs and when it ends."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from wrenchplan.analysis.disturbance import Disturbance
from wrenchplan.analysis.headline import figure_words, headline, left_out_words
from wrenchplan.model.figures import Workability
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Goal
from wrenchplan.model.words import counted, number

Verdict = Literal["optimal", "feasible", "infeasible", "unknown"]

WHEN_DUE = {"due": " (due now)", "later": " (due later)"}
WIDEST_TELLING_GAP = 0.25  # of the figure; a bound that is further off tells a planner nothing


@dataclass(frozen=True, kw_only=True)
class Result:
    """With the status "optimal" or "feasible", `plan` holds the new schedule; else it is as it was given.

    `bound` limits the goal's figure: no schedule that is as good has more labour hours (Priority), or is shorter
    (Shortest). A rank's bound holds while the ranks before it have the hours that they have here. Under Workable only
    the bounds of started and priority 1 work are proven.
    """

    status: Verdict
    plan: Plan
    goal: Goal
    scheduled: int = 0
    left: int = 0
    makespan_hours: float = 0.0
    labour_hours: float = 0.0
    labour_hours_by_rank: dict[str, float] = field(default_factory=dict)
    workability: Workability = field(default_factory=Workability)
    bound: float | None = None
    labour_bound_by_rank: dict[str, float] = field(default_factory=dict)
    terms: dict[str, float] = field(default_factory=dict)  # the goal's, by name
    search_seconds: float = 0.0
    problems: tuple[Problem, ...] = ()
    changes: Disturbance | None = None  # after a replan
    renamed: tuple[str, ...] = ()  # after a replan: the work that has its old time, and other people

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")


class Progress(NamedTuple):
    stage: str
    share_done: float | None  # of the time limit; None before the search
    best: Result | None = None  # only where it is better than the last one reported


def goal_figure(result: Result) -> str:
    if result.goal is Goal.SHORTEST:
        return f"{number(result.makespan_hours)} h from start to finish"
    return f"{number(result.labour_hours)} labour hours"


def quality(result: Result) -> str:
    """What is proven about the best possible; empty where that is nothing worth saying."""
    if result.changes is not None:
        return str(result.changes)
    if result.status == "optimal":
        return "best possible"
    hours = result.labour_hours_by_rank
    if result.goal is Goal.WORKABLE:
        found = result.workability
        if len(found.urgent_left_out) == len(found.urgent_not_ready):
            return ""
        hours = {rank: own for rank, own in hours.items() if rank == "started" or int(rank.split()[0]) <= 1}
    ranks = list(hours)
    for n, rank in enumerate(ranks):
        if (gap := result.labour_bound_by_rank[rank] - hours[rank]) > 0:
            if gap <= WIDEST_TELLING_GAP * hours[rank]:
                return f"at most {number(gap)} h short of the best possible in {_rank_words(rank, ranks)}"
            is_told = result.goal is Goal.PRIORITY and any(hours[above] for above in ranks[:n])
            return f"best possible down to {_rank_words(ranks[n - 1], ranks)}" if is_told else ""
    if result.goal is Goal.WORKABLE:
        return "no more hours of urgent work can fit"
    if result.goal is Goal.PRIORITY:
        return "no more hours can fit"
    longer = result.makespan_hours - (result.bound or 0)
    is_told = 0 < longer <= WIDEST_TELLING_GAP * result.makespan_hours
    return f"at most {number(longer)} h longer than the best possible" if is_told else ""


def _rank_words(rank: str, ranks: list[str]) -> str:
    priority, _, when = rank.partition(" ")
    is_split = f"{priority} due" in ranks and f"{priority} later" in ranks
    return f"priority {priority}{WHEN_DUE[when] if is_split else ''}" if when else "started work"


def summary(result: Result) -> str:
    if not result.found:
        return "No valid schedule exists." if result.status == "infeasible" else "No valid schedule was found."
    if result.changes is not None:
        renamed = f" New names on {counted(len(result.renamed), 'other operation')}." if result.renamed else ""
        return f"Replanned: {result.changes}.{renamed}"
    left = f", {number(result.left)} left in the backlog" if result.left else ""
    figure = ": ".join(filter(None, (goal_figure(result), quality(result))))
    sentences = (headline(result.workability), f"{counted(result.scheduled, 'operation')} scheduled{left}", figure)
    return " ".join(f"{sentence}." for sentence in sentences if sentence)


def details(result: Result) -> str:
    """The figures that follow the summary where there is room."""
    words = "; ".join(figure_words(result.workability))
    return f"{words[0].upper()}{words[1:]}. {left_out_words(result.workability)}".rstrip()
