"""Fixed starts that placing one operation after another cannot keep: CP-SAT keeps them, or proves that nothing can."""

from typing import NamedTuple

from wrenchplan.checks.obstacles import obstacles
from wrenchplan.model.backlog import Backlog, Spans
from wrenchplan.model.clock import LONGEST_PERIOD
from wrenchplan.model.problems import PlanError
from wrenchplan.model.timeline import Timeline, telling_timeline
from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.exact.subproblem import whole_problem
from wrenchplan.scheduling.instance.encoding import Encoding
from wrenchplan.scheduling.instance.horizons import time_for_any_schedule
from wrenchplan.scheduling.instance.structure import Structure
from wrenchplan.scheduling.kernel.records import NOWHERE
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.search.workers import TimeSlice
from wrenchplan.scheduling.selection import needed_for_pins

MOST_CHOICES = 20_000_000  # operations times slots, in one model


class Feasibility(NamedTuple):
    spans: Spans | None  # of the pinned orders and what they need
    is_impossible: bool = False


def keep_fixed_starts(backlog: Backlog, time_slice: TimeSlice, seconds: float) -> Feasibility:
    """Looks at the pinned orders and what they need alone, as all other work can stay out."""
    until, needed = time_slice.seconds_used + seconds, needed_for_pins(backlog)
    telling = telling_timeline(backlog)
    others = [key for key, task in backlog.tasks.items() if task.order.id not in needed]
    structure = Structure(backlog, {*obstacles(telling), *others})
    encoding, state, stuck = first_plan(structure, telling)
    if stuck == NOWHERE:
        return Feasibility(encoding.spans(state.start))
    enough = backlog.clock.end or time_for_any_schedule(structure)
    while len(encoding.tasks) * encoding.horizon <= MOST_CHOICES:
        answer = Model(whole_problem(encoding.instance)).solve(time_slice, until - time_slice.seconds_used)
        if answer.starts is not None:
            return Feasibility(encoding.spans(answer.starts))
        if not answer.is_final or encoding.timeline.length >= min(enough, LONGEST_PERIOD):
            return Feasibility(None, answer.is_final)
        try:
            encoding = Encoding(structure, Timeline(backlog, enough))
        except PlanError:  # too long a period for so fine a grid
            break
    return Feasibility(None)
